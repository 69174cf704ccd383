"""From a file to its tables, each with its argument, its quantities and the ellipsoid."""

import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace

from ..appendix.catalogue import NAMES, built_in
from ..appendix.definitions import Definition
from ..appendix.stamps import table_of
from ..errors import InputError
from ..geodesy.ellipsoids import Ellipsoid
from . import reading
from .headings import ellipsoids_named
from .layout import layouts
from .layout.model import NO_ROW, Layout
from .layout.words import looks_like_row
from .reading.document import Document
from .recognition.columns import Survey
from .recognition.deciding import Choice, decide, hold_characteristics
from .recognition.repairs import repair_arguments
from .recognition.requests import Request
from .recognition.sources import of_definition
from .recognition.surveying import survey

_MOST_TABLES = 60  # of different make in one file


@dataclass
class Study:
    name: str
    document: Document
    layout: Layout
    surveys: list[Survey]
    choice: Choice
    request: Request


@contextmanager
def naming(name: str) -> Iterator[None]:
    """Put the file's name before whatever goes wrong with it."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def study(source: reading.Source, request: Request) -> Study:
    name, data = reading.load(source)
    with naming(name):
        document = reading.read(data)
        request = _with_stamp(request, document, name)
        titles = "\n".join(line.text[:300] for line in document.versions[0][:30])
        named = [*ellipsoids_named(titles), *filter(None, [request.likely_ellipsoid])]
        first = request.ellipsoid or request.declared_ellipsoid or next(iter(named), Ellipsoid())
        layout, surveys = _best_reading(document, request, first)
        if all(found.complaint for found in surveys) and request.entries:
            # Columns that are wrongly named tell nothing of the layout; find it without them.
            layout, free = _best_reading(document, replace(request, entries=[], words=[]), first)
            surveys = [survey(found.table, request, first) or found for found in free]
        if all(found.complaint for found in surveys):
            raise next(found.complaint for found in surveys if found.complaint)
        choice = decide(surveys, request, named)
        # A few stray lines that nothing explains are named as lines, not as a table.
        if any(found.is_known and not _is_stray(found) for found in surveys):
            for found in list(filter(_is_stray, surveys)):
                surveys.remove(found)
                layout.unused += [(row.line, NO_ROW) for row in found.table.rows]
        for found in surveys:
            repair_arguments(found, choice.ellipsoid, layout.unused)
            hold_characteristics(found, choice.ellipsoid)
    return Study(name, document, layout, surveys, choice, request)


def _is_stray(found: Survey) -> bool:
    digits = sum(sum(column.sample.digits) for column in found.columns if column.model)
    return len(found.arguments) < 4 and digits < 5


def _with_stamp(request: Request, document: Document, name: str) -> Request:
    if document.stamp and not request.sources:
        with suppress(InputError):  # Without it, the table is worked out like any other.
            table = table_of(document.stamp, name)
            sources = of_definition(replace(table.definition, columns=tuple(table.columns)))
            return replace(
                request,
                sources=sources,
                declared_ellipsoid=table.ellipsoid,
                declared_rows=table.axis.rows,
            )
    if not request.sources and (definition := _by_title(document)):
        return replace(
            request, sources=of_definition(definition), declared_rows=definition.axis.rows
        )
    return request


def _by_title(document: Document) -> Definition | None:
    """Our tables for the terminal carry no stamp, but begin with their title."""
    first = document.versions[0][0].text if document.versions[0] else ""
    if not re.match(r"[A-Z][a-z']+,? ", first):
        return None
    title = re.sub(r" \([^()]*\)$", "", first[:300])
    return next((table for table in map(built_in, NAMES) if table.title == title), None)


def _best_reading(
    document: Document, request: Request, first: Ellipsoid
) -> tuple[Layout, list[Survey]]:
    """Of the ways to read the file, the one under which most of its digits are accounted for."""

    def surveyed(layout: Layout) -> list[Survey]:
        largest = sorted(layout.tables, key=lambda table: -len(table.rows))[:_MOST_TABLES]
        kept = {id(table) for table in largest}
        found = [
            survey(table, request, first) if id(table) in kept else None for table in layout.tables
        ]
        for table, result in zip(layout.tables, found, strict=True):
            if result is None:
                layout.unused += [(row.line, NO_ROW) for row in table.rows]
        return [result for result in found if result]

    best, most, settled = None, (-1.0, 0.0), False

    enough = 0.6 if document.commas else 0.2  # of the digits, to believe the file's own cells

    def is_settled() -> bool:
        return settled

    for layout, whole in layouts(document, is_settled):
        if best and best[0].firm and not layout.firm and (settled or most[0] > enough):
            break
        surveys = surveyed(layout)
        if not surveys:
            continue
        digits = sum(len(re.findall(r"\d", line.text)) for line in layout.lines)
        lost = sum(looks_like_row(line) or len(line.text.split()) == 1 for line, _ in layout.unused)
        lost += sum(found.arguments.count(None) for found in surveys)
        rows = sum(len(found.table.rows) for found in surveys)
        lost *= rows != request.declared_rows  # then the rest is text around our own table
        score = sum(found.explained() for found in surveys) / max(1, digits), rows / (rows + lost)
        if score[0] > 1.02 * most[0] + 1e-9 or (not most[0] and score[1] > most[1] + 0.3):
            best, most = (layout, surveys, whole), score
            main = [found for found in surveys if len(found.arguments) > 0.05 * rows]
            whole_enough = lost <= 0.05 * rows and not any(found.complaint for found in main)
            settled = whole_enough and all(found.is_beyond_doubt for found in main)
            fits = [column.fit for found in main for column in found.columns]
            if whole_enough and min(fits, default=0) > 0.8 and score[0] > 0.3:
                break
    if best is None:
        raise InputError("no table was found in it: no lines with an argument and figures")
    layout, surveys, whole = best
    entire = whole()
    if entire is not layout:
        surveys = surveyed(entire)
    if not surveys:
        raise InputError("no table was found in it: its rows do not go on as they begin")
    return entire, surveys
