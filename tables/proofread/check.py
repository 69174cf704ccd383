"""Proofreading a transcription or a scan, of a table that is stated or that must be guessed."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any, cast

from ..appendix.definitions import Changes
from ..errors import InputError
from ..geodesy.ellipsoids import Ellipsoid
from ..geodesy.formulas import At
from ..notation.numbers import Given
from .description.documents import (
    Stated,
    as_angle,
    described,
    of_stamp,
    on_ellipsoid,
    with_arguments,
)
from .description.model import DescribedTable, Description
from .figures.cells import Cell
from .findings import some_of
from .page import Document, Page
from .placing.files import Placement, lines_in, placed
from .placing.habits import learn_habits
from .placing.likeness import LIKE
from .placing.queries import queries_for
from .report import NEXT_STEP, Report, report_on
from .scans.regions import Region
from .sources import Pages, Progress, Sources, read_sources
from .transcript import TranscribedFile, Transcript

if TYPE_CHECKING:
    from .guess.request import Columns, Request

# If so few of a stated table's figures are right, the guesser is asked whether it is another,
# and believed if it makes so many exact.
_FEW, _NEARLY_ALL = 0.25, 0.8
_PLAIN = 250  # bits of likeness, as of a dozen right figures; chance gives half as many
_LONG = 500  # cells
# Where the top of the page has such a thing, the x of sin(x) is more likely an angle than not.
_AN_ANGLE, _TOP = re.compile(r"\d ?[°º]|\dd\d+m"), 50
_CLOSE = 16  # bits: no two functions of the catalogue share five digits by chance


class Refusal(InputError):
    """The pages were read, but cannot be checked. They may still be worth a transcription."""

    pages: list[Page]
    report: Report | None = None  # if a table was found, of which nothing is known

    def description(self) -> str:
        from .describing import description_of

        return self.report.description() if self.report else description_of("The file", [], [])


def check(
    source: Sources,
    *,
    stated: Stated | None = None,
    start: Given | None = None,
    stop: Given | None = None,
    step: Given | None = None,
    places: int | None = None,
    digits: int | None = None,
    unit: str = "",
    notation: str = "",
    columns: "Columns | None" = None,
    ellipsoid: Ellipsoid | str | None = None,
    tolerance: int = 1,
    at: Mapping[str, object] | None = None,
    pages: Pages | None = None,
    regions: str | Iterable[str] = (),
    progress: Progress | None = None,
) -> Report:
    """Proofread a table, given as a path, as bytes or as an open file; or several, as one book.

    `stated` says what the table is, as for `table`, and so do `start` to `notation`. Without it
    the table is guessed; `columns` and `ellipsoid` then overrule what would be worked out. An
    error of `tolerance` units in the last place is listed but passes. `pages` chooses, as in
    "3-7,12", and `regions` are boxes on a scan, as in "10%,5%,90%,60%". `progress` is told how
    many pages are read, and how many there are.
    """
    if type(tolerance) is not int or tolerance < 0:
        raise InputError("the tolerance is a whole number of units in the last place, 0 or more")
    changes = Changes(start, stop, step, places, unit, cast(At, at or {}), notation, digits=digits)
    report = proofread(
        source,
        stated,
        changes,
        columns=columns,
        ellipsoid=ellipsoid,
        tolerance=tolerance,
        pages=pages,
        regions=[regions] if isinstance(regions, str) else [*regions],
        progress=progress,
    )
    require_cells(report)
    return report


def proofread(
    source: Sources,
    stated: Stated | None,
    changes: Changes,
    *,
    columns: "Columns | None" = None,
    ellipsoid: Ellipsoid | str | None = None,
    tolerance: int = 1,
    pages: Pages | None = None,
    regions: Sequence[str] = (),
    progress: Progress | None = None,
    **hints: Any,
) -> Report:
    """As `check`, but a table of which nothing is known is no refusal. `hints` go to `Request`."""
    boxes = [str(Region.parse(box)) for box in regions]
    if stated is None:
        from .guess.queries import queries_on
        from .guess.request import Request

        if replace(changes, at={}) != Changes():
            raise InputError("a range, places, a unit or a notation need --as, to say of what")
        request = replace(Request.of(columns, ellipsoid, changes.at), **hints)
        queries = partial(queries_on, request=request)
    elif columns is not None:
        raise InputError("give --as or --columns, not both")
    else:
        given = None if ellipsoid is None else Ellipsoid(ellipsoid)
        description = described(stated, changes, given, boxes)
        boxes = description.boxes
        queries = partial(queries_for, description=description)
    name, document = read_sources(source, pages, queries, progress, [*map(Region.parse, boxes)])
    try:
        if stated is not None:
            file = _stated(name, document, description)
        elif request == Request() and (own := of_stamp(document.stamp)):
            file = _stated(name, document, own)
        else:
            file = _guessed(name, document, request, tolerance)
        document = replace(document, pages=file.pages)  # One way to cut the lines is now chosen.
        return report_on(replace(file, boxes=boxes), tolerance)
    except InputError as error:
        step = f"; {NEXT_STEP}" * (stated is None and "no table was found" in str(error))
        guess = error.report if isinstance(error, Refusal) else None
        raise _refusal(f"{name}: {error}{step}", document.pages, guess) from None


def _guessed(name: str, document: Document, request: "Request", tolerance: int) -> TranscribedFile:
    from .guess.file_guess import guess_file
    from .guess.files import transcribed

    return transcribed(guess_file(name, document, request), tolerance)


def _stated(name: str, document: Document, description: Description) -> TranscribedFile:
    file = TranscribedFile(name, document.pages, [], [], Ellipsoid(), "no column depends on it")
    guess = _Guess(name, document)
    for table in description.tables:
        table, found = _placed(table, document, description.boxes, guess)
        file.stray_readings += found.stray_readings
        if not found.transcript:
            file.absent.append(table.definition.title)
            continue
        for column in found.transcript.columns:
            if column.truth and not column.differences:
                learn_habits(found.transcript, column)
        file.tables.append(found.transcript)
        file.pages, file.unused = found.pages, file.unused | found.unused
        if used := next(
            (e for c in table.columns if c.quantity and (e := c.quantity.ellipsoid)), None
        ):
            is_given = any(own.definition.ellipsoid == used for own in description.tables)
            usual = "as none is stated" if used == Ellipsoid() else "from the figures"
            file.ellipsoid, file.ellipsoid_reason = used, "as given" if is_given else usual
    if not file.tables:
        is_empty = not any(
            lines_in(table, document.pages, description.boxes) for table in description.tables
        )
        cause = "its regions hold no line of this file" if is_empty else guess.nearest()
        on = some_of(
            [*dict.fromkeys(e.name for t in description.tables if (e := t.definition.ellipsoid))]
        )
        what = description.name + f" on {on}" * bool(on)
        raise _refusal(f"{what} is not in it: {cause}", document.pages, guess.report)
    file.lines = [line for page in file.pages for line in page.lines]
    taken = {line for table in file.tables for line in table.lines} if file.unused else set()
    file.unused = {line: why for line, why in file.unused.items() if line not in taken}
    file.stated_as, file.ends_abruptly = description.name, document.ends_abruptly
    return file


class _Guess:
    """What the guesser takes a file for, where a stated table is not plainly in it."""

    def __init__(self, name: str, document: Document) -> None:
        self._name, self._document = name, document
        self._report: list[Report | None] = []

    @property
    def report(self) -> Report | None:
        from .guess.request import Request

        if not self._report:
            self._report = [None]
            with suppress(InputError):
                self._report = [report_on(_guessed(self._name, self._document, Request(), 1), 1)]
        return self._report[0]

    def nearest(self) -> str:
        tables = self.report.tables if self.report else []
        columns = [(t, c) for t in tables for c in t.columns if c.truth]
        if not columns:
            return (
                "no figures come near it, and no other table is recognised; if they are far off, "
                "say which they are with a [[region]] and its columns, as --describe writes it"
            )
        table = columns[0][0]
        names = [str(c.quantity) + f" in {c.unit}" * bool(c.unit) for t, c in columns if t is table]
        rows = [row for row in table.rows if row.argument is not None]
        ellipsoid = f" on {columns[0][1].ellipsoid}" * bool(columns[0][1].ellipsoid)
        return (
            f"the nearest is {some_of(names)}{ellipsoid}, from {rows[0].written} to "
            f"{rows[-1].written}; --describe table.toml writes that out, to be edited for --as"
        )

    def gainsays(self, table: DescribedTable, found: Transcript) -> bool:
        """Whether the placed figures are of another known function, or pieces of such figures."""
        formulas = {column.quantity.formula.text for column in table.columns if column.quantity}
        known: dict[tuple[str, int], list[tuple[Cell, bool]]] = defaultdict(list)
        for column in self.report.columns if self.report else ():
            is_clean = column.summary.exact > _NEARLY_ALL * column.summary.cells
            if column.truth and column.transcribed and is_clean and not column.constant:
                is_other = column.truth.quantity.formula.text not in formulas
                for cell in filter(None, column.transcribed.cells):
                    known[cell.line.page, cell.line.number].append((cell, is_other))
        cells = [cell for column in found.columns for cell in column.cells if cell]
        taken = (
            any(
                theirs.left < cell.right
                and cell.left < theirs.right
                and (is_other or theirs.text != cell.text)
                for theirs, is_other in known[cell.line.page, cell.line.number]
            )
            for cell in cells
        )
        return 2 * sum(taken) > len(cells)


def _placed(
    table: DescribedTable, document: Document, boxes: list[str], guess: _Guess
) -> tuple[DescribedTable, Placement]:
    """With what is not stated worked out: the kind of argument, its range, and the ellipsoid."""
    rival = None if table.range.axis else as_angle(table)
    top = (line.text[:_TOP] for page in document.pages[:1] for line in page.lines[:_TOP])
    if rival and any(map(_AN_ANGLE.search, top)):
        table, rival = rival, table
    found = placed(table, document, boxes)

    def consider(other: DescribedTable | None) -> None:
        nonlocal table, found
        better = other and placed(other, document, boxes)
        if other and better and better.bits - found.bits > LIKE * (found.named - better.named):
            table, found = other, better

    is_fixed = any(region.columns for region in table.regions)
    if is_fixed or not all(column.quantity for column in table.columns):
        return table, found
    if found.bits < _PLAIN or (found.right < _FEW and found.bits < LIKE * found.cells):
        consider(rival)
    if not found.transcript and not table.range.axis and guess.report:
        rows = (row for own in guess.report.tables for row in own.rows)
        consider(with_arguments(table, [row.argument for row in rows if row.argument is not None]))
    quantities = [column.quantity for column in table.columns if column.quantity]
    is_geodetic = any(quantity.ellipsoid for quantity in quantities)
    if is_geodetic and not table.definition.ellipsoid and found.right < _FEW and guess.report:
        consider(on_ellipsoid(table, guess.report.ellipsoid))
    is_off = found.right < _FEW and found.bits < _CLOSE * found.cells
    # In a long table no other function stays so near, unless both are as flat as log M and log N.
    is_weak = found.bits < _PLAIN / 2 or (is_off and (is_geodetic or found.cells < _LONG))
    if found.transcript and is_weak and guess.gainsays(table, found.transcript):
        found = found._replace(transcript=None)
    return table, found


def _refusal(message: str, pages: list[Page], report: Report | None = None) -> Refusal:
    refusal = Refusal(message)
    refusal.pages, refusal.report = pages, report
    return refusal


def require_cells(report: Report) -> None:
    summary = report.summary
    misfits = any(column.misfit for column in report.columns)
    if summary.cells + summary.differenced + summary.doubtful or misfits:
        return
    if report.stated_as:
        raise _refusal(
            f"{report.file}: nothing could be checked; if a column's differences do not settle, "
            f"give it a formula in {report.stated_as}",
            report.pages,
            report,
        )
    from .guess.catalogue import untried

    count = len(report.unchecked_columns)
    cause = "no table was found in it: no column holds figures"
    if count:
        cause = (
            "nothing could be checked: "
            + (f"none of its {count} columns is" if count > 1 else "its column is not")
            + " a known function, or smooth enough for a check by differences"
        )
    message = "; ".join(filter(None, [f"{report.file}: {cause}", NEXT_STEP, untried()]))
    raise _refusal(message, report.pages, report)
