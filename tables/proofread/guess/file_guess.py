"""From a file to its tables, each with what explains it."""

import warnings
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from ...errors import InputWarning
from ...geodesy.ellipsoids import Ellipsoid
from ..page import Document, Line
from .catalogue.headings import ellipsoids_named
from .layout.arguments import goes_evenly
from .layout.margins import without_margins
from .layout.passages import Surroundings
from .layout.streams import single_cells
from .layout.tables import concatenated
from .mending.arguments import with_arguments_mended
from .mending.lost_cells import with_lost_cells
from .mending.shifted_cells import with_cells_shifted
from .request import Request
from .rivals import best_reading
from .scores import (
    CLEARLY_BETTER,
    LONG,
    MOST,
    MUCH_BETTER,
    SAMPLE,
    digits_in,
    enough_for,
    explained_digits,
    score_of,
)
from .series.columns import guess_table
from .series.parts import guess_margin
from .series.table_guess import TableGuess, lines_of

_MOST_PASSAGES = 400  # of different make
_MOST_TABLES = 3  # in one passage
_MOST_EXPECTED = 8  # functions
_FEWEST_ROWS = 4  # of a table that nothing explains; fewer are named as lines


@dataclass(frozen=True)
class FileGuess:
    name: str
    document: Document
    lines: Sequence[Line]
    guesses: list[TableGuess]
    partial: list[Line]  # lines in which only some of the figures have found a column
    request: Request

    @property
    def ellipsoid(self) -> Ellipsoid:
        """That of the most cells."""
        used: Counter[Ellipsoid] = Counter()
        for guess in self.guesses:
            for series in guess.series:
                if series.model and series.model.source.is_geodetic:
                    used[series.model.ellipsoid] += len(guess.arguments)
        request = self.request
        likely = request.ellipsoid or request.declared_ellipsoid
        likely = likely or next(iter(request.likely_ellipsoids), Ellipsoid())
        return max(used, key=used.__getitem__, default=likely)


@np.errstate(all="ignore")  # Poles and overflows are met on the way, and are NaN there.
def guess_file(name: str, document: Document, request: Request) -> FileGuess:
    with warnings.catch_warnings():
        # Every formula is tried with an angle for its argument, though it was not meant for one.
        warnings.simplefilter("ignore", InputWarning)
        request = request.with_stamp(document, name)
        top = "\n".join(x.text[:300] for page in document.pages[:1] for x in page.lines[:30])
        likely = (*ellipsoids_named(top), *request.likely_ellipsoids)
        return _mended(_best_cut(name, document, replace(request, likely_ellipsoids=likely)))


def _best_cut(name: str, document: Document, request: Request) -> FileGuess:
    """Of the ways to cut the file's lines into cells, or to leave them whole."""
    best, most = None, 0.0
    for pages in (document.pages, *document.rivals):
        lines, margins = without_margins([line for page in pages for line in page.lines])
        guesses = _guesses_in(lines, request) + [guess_margin(table) for table in margins]
        is_cut = any(line.cells for line in lines[:SAMPLE])
        is_halved = is_cut and _may_be_halves(guesses, is_rival=best is not None)
        score = 0 if is_halved else sum(map(score_of, guesses))
        # An earlier cut keeps its advantage only if its tables were made of the cells that it gave.
        was_used = best and any(map(_has_own_cells, best.guesses))
        lead = MUCH_BETTER if is_cut else CLEARLY_BETTER if was_used else 1 / CLEARLY_BETTER
        if best is None or score > most * lead or not (is_cut or most):
            chosen = replace(document, pages=pages, rivals=())
            best, most = FileGuess(name, chosen, lines, guesses, [], request), score
        # Cut at its decimal commas, a table may still be smooth, and its mantissas be known.
        if is_cut and len(lines) <= LONG and not any(map(_has_own_cells, guesses)):
            continue
        is_explained = not is_cut and sum(map(explained_digits, guesses)) > MOST * digits_in(lines)
        if is_explained or score > enough_for(lines):
            break
    assert best
    return best


def _may_be_halves(guesses: list[TableGuess], is_rival: bool) -> bool:
    """A cut at the decimal commas halves the figures, and the halves are smooth too. Its cells
    then hold spaces, between the end of one figure and the start of the next."""
    if any(series.is_clean for guess in guesses for series in guess.series):
        return False
    smooth = (c for g in guesses for c, s in g.columns if s.smooth and is_rival)
    has_spaces = any(all(" " in x.text for x in c.cells[:SAMPLE] if x) for c in smooth)
    return has_spaces or not any(map(_has_own_cells, guesses))


def _has_own_cells(guess: TableGuess) -> bool:
    return any(cell and cell.is_own for c in guess.table.columns for cell in c.cells[:SAMPLE])


def _mended(file: FileGuess) -> FileGuess:
    """With its grids corrected by their functions, and without what is no table."""
    guesses = [with_cells_shifted(with_arguments_mended(guess)) for guess in file.guesses]
    partial = file.partial
    if not file.request.declared_rows:
        guesses, partial = with_lost_cells(guesses, file.lines)
    tables = [guess for guess in guesses if _is_a_table(guess, file.request)]
    tables = [guess for guess in tables if len(guess.arguments) > 2] or tables
    return replace(file, guesses=tables if any(map(score_of, tables)) else guesses, partial=partial)


def _is_a_table(guess: TableGuess, request: Request) -> bool:
    """A few lines of a note, or a page's constants, can be put into rows too."""
    rows, regular, axis = len(guess.arguments), guess.table.regular, request.declared_axis
    if guess.table.margin:
        return True
    if axis and rows < 2 * _FEWEST_ROWS:
        own = set(islice(axis, LONG))
        return (
            guess.is_known
            and sum(x in own for x in guess.arguments) > rows / 2
            and _mostly_known(guess)
            and rows >= min(3, axis.rows)
        )
    if score_of(guess):
        return regular or _mostly_known(guess) or (rows >= 2 * _FEWEST_ROWS and not axis)
    return rows >= _FEWEST_ROWS and regular and not axis


def _mostly_known(guess: TableGuess) -> bool:
    every = sum(digits_in(column.cells) for column in guess.table.columns)
    return explained_digits(guess, smooth=False) > every / 2


def _guesses_in(lines: list[Line], request: Request) -> list[TableGuess]:
    around = Surroundings(lines)
    largest = {id(p) for p in sorted(around.passages, key=len, reverse=True)[:_MOST_PASSAGES]}
    guesses: list[TableGuess] = []
    waiting: list[Line] = []
    for passage in around.passages:
        turns = _MOST_TABLES if id(passage) in largest else 0
        if not waiting and passage is not around.passages[-1] and _only_arguments(passage):
            waiting = passage  # for the columns that follow
            continue
        passage, waiting = waiting + passage, []
        # What one grid leaves of a passage may be another table, with no heading between them.
        for turn in range(turns):
            found = best_reading(passage, around, request)
            if turn and sum(map(explained_digits, found)) < MOST * digits_in(passage):
                break
            guesses += found
            request = _expecting(request, found)
            taken = lines_of(found)
            passage = [line for line in passage if line not in taken]
            if not taken or len(passage) < _FEWEST_ROWS:
                break
    return _joined_over_pages(guesses, request)


def _expecting(request: Request, found: list[TableGuess]) -> Request:
    """The functions and ellipsoids of one table are likely in the next."""
    every = (series.model for guess in found for series in guess.series)
    models = [m for m in every if m and not (m.constant or m.source.settings)]
    sources = [*(m.source for m in models), *request.likely_sources]
    ellipsoids = [m.ellipsoid for m in models if m.source.is_geodetic]
    return replace(
        request,
        likely_sources=tuple(dict.fromkeys(sources))[:_MOST_EXPECTED],
        likely_ellipsoids=tuple(dict.fromkeys([*ellipsoids, *request.likely_ellipsoids])),
    )


def _only_arguments(passage: list[Line]) -> bool:
    cells = single_cells(passage[:SAMPLE])
    return len(cells) >= _FEWEST_ROWS and goes_evenly(cells) and bool(single_cells(passage))


def _joined_over_pages(guesses: list[TableGuess], request: Request) -> list[TableGuess]:
    """Pages that hold the same functions are one table, whose faults are then said once."""
    groups: dict[object, list[TableGuess]] = {}
    for guess in guesses:
        is_on_a_page = guess.table.arguments[0].line.placed is not None
        may_join = guess.is_known and is_on_a_page and guess.scale.shift <= 0
        groups.setdefault(_make_of(guess) if may_join else id(guess), []).append(guess)
    joined = []
    for group in groups.values():
        whole = group[1:] and guess_table(concatenated([s.table for s in group]), request)
        joined += [whole] if whole and whole.is_known else group  # as copies of a page are not
    return joined


def _make_of(guess: TableGuess) -> object:
    """What two pages of one table have in common."""
    make: list[object] = [guess.scale, guess.table.across]
    for column, series in guess.columns:
        m, places = series.model, series.entries.places
        function = m and (m.source.quantity, m.unit, m.power, m.ellipsoid, places)
        make.append((function, bool(series.differences), bool(column.echo), column.part))
    return tuple(make)
