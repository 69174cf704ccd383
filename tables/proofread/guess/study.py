"""From a file to its tables, each with what explains it."""

import warnings
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from ...errors import InputError, InputWarning
from ...geodesy.ellipsoids import Ellipsoid
from ..figures.cells import Cells
from ..page import Document, Line
from .catalogue.headings import ellipsoids_named
from .layout.arguments import goes_evenly
from .layout.margins import without_margins
from .layout.model import Column
from .layout.passages import Surroundings
from .layout.streams import single_cells
from .layout.tables import concatenated
from .request import Request
from .rivals import best_reading
from .series.columns import survey_of
from .series.gleaning import gleaned
from .series.parts import survey_of_margin
from .series.placement import rearranged
from .series.repairs import repaired
from .series.survey import Survey, lines_of
from .worth import (
    CLEARLY_BETTER,
    ENOUGH,
    ENOUGH_IF_LONG,
    LONG,
    MOST,
    MUCH_BETTER,
    SAMPLE,
    accounted,
    digits_in,
    digits_on,
    worth_of,
)

_MOST_PASSAGES = 400  # of different make
_FEWEST_ROWS = 4  # of a table that nothing explains; fewer are named as lines


@dataclass(frozen=True)
class Study:
    name: str
    document: Document
    lines: Sequence[Line]
    surveys: list[Survey]
    partial: list[Line]  # lines of which only some figures were found to be of a series
    request: Request

    @property
    def ellipsoid(self) -> Ellipsoid:
        """That of the most cells."""
        used: Counter[Ellipsoid] = Counter()
        for survey in self.surveys:
            for series in survey.series:
                if series.model and series.model.source.is_geodetic:
                    used[series.model.ellipsoid] += len(survey.arguments)
        request = self.request
        likely = request.ellipsoid or request.declared_ellipsoid
        return (
            used.most_common(1)[0][0]
            if used
            else likely or next(iter(request.likely_ellipsoids), Ellipsoid())
        )


@contextmanager
def naming(name: str) -> Iterator[None]:
    """Put the file's name before whatever goes wrong with it."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


@np.errstate(all="ignore")  # Poles and overflows are met on the way, and are NaN there.
def study_of(name: str, document: Document, request: Request) -> Study:
    with warnings.catch_warnings():
        # Every formula is tried with an angle for its argument, though it was not meant for one.
        warnings.simplefilter("ignore", InputWarning)
        return _study_of(name, document, request.with_stamp(document, name))


def _study_of(name: str, document: Document, request: Request) -> Study:
    top = "\n".join(line.text[:300] for page in document.pages[:1] for line in page.lines[:30])
    request = replace(
        request, likely_ellipsoids=(*ellipsoids_named(top), *request.likely_ellipsoids)
    )
    best: tuple[float, Study] | None = None
    for pages in (document.pages, *document.rivals):
        lines, margins = without_margins([line for page in pages for line in page.lines])
        surveys = _surveys(lines, request) + [survey_of_margin(table) for table in margins]
        worth = sum(map(worth_of, surveys))
        is_cut = any(line.cells for line in lines[:SAMPLE])
        # A cut that did not give the cells of its own reading has a case to answer.
        is_idle = best and not any(map(_has_own_cells, best[1].surveys))
        lead = MUCH_BETTER if is_cut else 1 / CLEARLY_BETTER if is_idle else CLEARLY_BETTER
        if is_cut and not any(
            _has_own_cells(v) or any(s.is_clean for s in v.series) for v in surveys
        ):
            worth = 0  # The halves of figures are smooth too.
        if best is None or worth > best[0] * lead or not (is_cut or best[0]):
            best = (
                worth,
                Study(name, replace(document, pages=pages, rivals=()), lines, surveys, [], request),
            )
        enough = digits_on(lines) * (ENOUGH_IF_LONG if len(lines) > LONG else ENOUGH)
        # Cut at its decimal commas, a table may still be smooth, and its mantissas be known.
        if is_cut and len(lines) <= LONG and not any(map(_has_own_cells, surveys)):
            continue
        if worth > enough or (
            not is_cut and sum(map(accounted, surveys)) > MOST * digits_on(lines)
        ):
            break
    assert best
    study = best[1]
    surveys = [rearranged(repaired(survey)) for survey in study.surveys]
    if not request.declared_rows:
        surveys, partial = gleaned(surveys, study.lines, study.ellipsoid, not request.entries)
        study = replace(study, partial=partial)
    tables = [survey for survey in surveys if _is_a_table(survey, request)]
    tables = [survey for survey in tables if len(survey.arguments) > 2] or tables
    surveys = tables if any(map(worth_of, tables)) else surveys
    return replace(study, surveys=surveys)


def _has_own_cells(survey: Survey) -> bool:
    return any(cell and cell.is_own for c in survey.table.columns for cell in c.cells[:SAMPLE])


def _is_a_table(survey: Survey, request: Request) -> bool:
    """A few lines of a note, or a page's constants, can be put into rows too."""
    rows, regular, axis = len(survey.arguments), survey.table.regular, request.declared_axis
    if survey.table.margin:
        return True
    if axis and rows < 2 * _FEWEST_ROWS:
        own = set(islice(axis, LONG))
        return (
            survey.is_known
            and sum(x in own for x in survey.arguments) > rows / 2
            and _mostly_known(survey)
            and rows >= min(3, axis.rows)
        )
    if worth_of(survey):
        return regular or _mostly_known(survey) or (rows >= 2 * _FEWEST_ROWS and not axis)
    return rows >= _FEWEST_ROWS and regular and not axis


def _mostly_known(survey: Survey) -> bool:
    every = sum(digits_in(column.cells) for column in survey.table.columns)
    return accounted(survey, smooth=False) > every / 2


def _surveys(lines: list[Line], request: Request) -> list[Survey]:
    around = Surroundings(lines)
    largest = {id(p) for p in sorted(around.passages, key=len, reverse=True)[:_MOST_PASSAGES]}
    surveys: list[Survey] = []
    waiting: list[Line] = []
    for passage in around.passages:
        large = id(passage) in largest
        if not waiting and passage is not around.passages[-1] and _only_arguments(passage):
            waiting = passage  # for the columns that follow
            continue
        passage, waiting = waiting + passage, []
        # What one grid leaves of a passage may be another table, with no heading between them.
        for turn in range(3 * large):
            found = _following(passage, surveys, around, request) or best_reading(
                passage, around, request
            )
            if turn and sum(map(accounted, found)) < MOST * digits_on(passage):
                break
            surveys += found
            models = [
                s.model
                for survey in found
                for s in survey.series
                if s.model and not (s.model.constant or s.model.source.settings)
            ]
            request = replace(
                request,
                likely_sources=tuple(
                    dict.fromkeys([*(m.source for m in models), *request.likely_sources])
                )[:8],
                likely_ellipsoids=tuple(
                    dict.fromkeys(
                        [
                            *(m.ellipsoid for m in models if m.source.is_geodetic),
                            *request.likely_ellipsoids,
                        ]
                    )
                ),
            )
            taken = lines_of(found)
            passage = [line for line in passage if line not in taken]
            if not taken or len(passage) < _FEWEST_ROWS:
                break
    return _joined_over_pages(surveys, request)


def _only_arguments(passage: list[Line]) -> bool:
    cells = single_cells(passage[:SAMPLE])
    return len(cells) >= _FEWEST_ROWS and goes_evenly(cells) and bool(single_cells(passage))


def _joined_over_pages(surveys: list[Survey], request: Request) -> list[Survey]:
    """Pages that hold the same functions are one table, whose faults are then said once."""
    groups: dict[object, list[Survey]] = {}
    for survey in surveys:
        table = survey.table
        columns = [
            (
                s.model
                and (
                    s.model.source.quantity,
                    s.model.unit,
                    s.model.power,
                    s.model.ellipsoid,
                    s.entries.places,
                ),
                bool(s.differences),
                bool(c.echo),
                c.part,
            )
            for s, c in zip(survey.series, table.columns, strict=True)
        ]
        paged = (
            survey.is_known
            and table.arguments[0].line.placed is not None
            and not survey.scale.shift > 0
        )
        groups.setdefault(
            (survey.scale, table.across, *columns) if paged else id(survey), []
        ).append(survey)
    joined = []
    for group in groups.values():
        whole = group[1:] and survey_of(concatenated([s.table for s in group]), request)
        joined += [whole] if whole and whole.is_known else group  # as copies of a page are not
    return joined


def _following(
    passage: list[Line], before: list[Survey], around: Surroundings, request: Request
) -> list[Survey]:
    """A column that has no arguments, because it follows the table whose rows it belongs to."""
    if not before or not _FEWEST_ROWS <= len(passage) <= len(before[-1].arguments) <= LONG:
        return []
    cells: Cells = [*single_cells(passage)]
    if not cells:
        return []
    table = before[-1].table
    heading = "".join(line.text.strip() for line in around.above(passage[0])[-1:])
    column = Column(heading, cells + [None] * (len(table.arguments) - len(cells)))
    survey = survey_of(replace(table, columns=[*table.columns, column], loose=False), request)
    if (
        not (survey.series[-1].model or len(cells) == len(table.arguments))
        or survey.series[-1].entries.cells[0] is None
    ):
        return []
    before.pop()
    return [survey]
