"""From a file to its columns, cell by cell: all that the analysis takes from the proofreader."""

import os
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple, TypedDict, cast

from ..appendix.definitions import Changes
from ..exact.rounding import nearest, to_decimal
from ..geodesy.ellipsoids import Ellipsoid
from ..geodesy.formulas import At
from ..notation.numbers import Given
from ..proofread.check import proofread
from ..proofread.description.documents import Stated
from ..proofread.description.truth import Truth
from ..proofread.figures.entries import Entry
from ..proofread.findings import DIFFERENCED, DOUBTFUL, EXACT, CheckedColumn, CheckedTable, Verdict
from ..proofread.page import Box, Line
from ..proofread.readers import load
from ..proofread.report import Report
from ..proofread.scans.parts import MAX_HELD_BYTES
from ..proofread.sources import Pages, Sources
from .methods.series import GUARD, Series

Columns = str | os.PathLike[str] | Iterable[str]


class Options(TypedDict, total=False):
    """Those keywords of `check` that the analysis only hands on."""

    start: Given | None
    stop: Given | None
    step: Given | None
    places: int | None
    digits: int | None
    unit: str
    notation: str
    pages: Pages | None
    regions: str | Iterable[str]


class Told(NamedTuple):
    """What the user says of a table."""

    stated: Stated | None = None
    columns: Columns | None = None
    ellipsoid: Ellipsoid | str | None = None
    at: Mapping[str, object] | None = None
    start: Given | None = None
    stop: Given | None = None
    step: Given | None = None
    places: int | None = None
    digits: int | None = None
    unit: str = ""
    notation: str = ""
    pages: Pages | None = None
    regions: str | Iterable[str] = ()


def read(source: Sources, told: Told, tolerance: int = 1, **hints: Any) -> Report:
    """As `check`, but a table of which nothing is known is not refused."""
    at = cast(At, told.at or {})
    span = told.start, told.stop, told.step
    return proofread(
        source,
        told.stated,
        Changes(*span, told.places, told.unit, at, told.notation, digits=told.digits),
        columns=told.columns,
        ellipsoid=told.ellipsoid,
        tolerance=tolerance,
        pages=told.pages,
        regions=[told.regions] if isinstance(told.regions, str) else [*told.regions],
        **hints,
    )


def hints_from(report: Report) -> dict[str, Any]:
    """For `read`: another witness is like this one, unless its figures plainly say otherwise."""
    from ..proofread.guess.catalogue.source import Source

    quantities = (column.truth.quantity for column in report.columns if column.truth)
    sources = (Source(q.formula, q.variable, (*q.at.items(),), q.name) for q in quantities)
    return {"likely_ellipsoids": (report.ellipsoid,), "likely_sources": (*dict.fromkeys(sources),)}


class _Held(NamedTuple):
    name: str
    data: bytes

    def read(self, size: int) -> bytes:
        return self.data


def held(source: Sources) -> Sources:
    """The same, to be read more than once, though it come through a pipe."""
    given: Any = source
    is_one = isinstance(source, str | bytes | os.PathLike) or hasattr(source, "read")
    kept: list[Any] = [given] if is_one else [*given]
    for at, each in enumerate(kept):
        is_path = isinstance(each, str | os.PathLike)
        if not (is_path and (os.path.isfile(each) or os.path.isdir(each))):
            kept[at] = _Held(*load(each, MAX_HELD_BYTES))
    return kept


class PrintedCell(NamedTuple):
    written: str  # its argument
    text: str
    line: Line
    box: Box | None
    entry: Entry
    verdict: Verdict | None  # None if it cannot be recomputed

    @property
    def is_right(self) -> bool:
        return self.verdict is not None and self.verdict.status == EXACT

    @property
    def correct(self) -> Decimal | None:
        verdict = self.verdict
        if not verdict or verdict.correct is None:
            return None
        if verdict.finding:
            return verdict.finding.correct
        return to_decimal(verdict.correct, verdict.places)


@dataclass(eq=False)
class PrintedColumn:
    """A column by its arguments, over all the tables of a file that continue it."""

    checked: CheckedColumn  # its first part
    truth: Truth | None
    is_differences: bool
    cells: dict[Fraction, PrintedCell] = field(default_factory=dict)
    doubtful: set[Fraction] = field(default_factory=set)  # in a scan; they are not among `cells`

    @property
    def name(self) -> str:
        return self.checked.quantity or self.checked.name

    @cached_property
    def step(self) -> Fraction:
        steps = Counter(b - a for a, b in pairwise(sorted(self.cells)))
        return steps.most_common(1)[0][0] if steps else Fraction(0)

    def fine(self, x: Fraction) -> int | None:
        """A cell's true value with `GUARD` more places, and without any tens added."""
        verdict = self.cells[x].verdict
        return self.truth.bare(x, verdict.places + GUARD) if self.truth and verdict else None

    def bare(self, x: Fraction) -> int | None:
        """A cell's figure, without what the table adds to its logarithms or leaves out of them."""
        verdict, fine = self.cells[x].verdict, self.fine(x)
        if not verdict or verdict.printed is None or verdict.correct is None or fine is None:
            return None
        added = verdict.correct - nearest(fine, 10**GUARD)
        return verdict.printed - added * (abs(added) > 1)  # One unit is a tie, rounded otherwise.

    def series(self, arguments: Iterable[Fraction]) -> Series | None:
        """Of those of these cells that have a figure and a true value."""
        if not self.truth:
            return None
        arguments = sorted(arguments)
        self.truth.prepare(arguments, self.checked.places + GUARD)
        cells = [
            (x, printed, verdict)
            for x in arguments
            if (verdict := self.cells[x].verdict) and (printed := self.bare(x)) is not None
        ]
        return Series(
            [x for x, _, _ in cells],
            [printed for _, printed, _ in cells],
            [verdict.places for _, _, verdict in cells],
            self.truth.bare,
            self.truth.printing.sixtieths,
            all((verdict.correct or 0) >= 0 for _, _, verdict in cells),
        )


def columns_of(report: Report, others: Sequence[Report] = ()) -> list[PrintedColumn]:
    """`others` are witnesses of the same table."""
    columns: dict[object, PrintedColumn] = {}
    for table in report.tables:
        arguments = _arguments(table, others)
        written = [row.written for row in table.rows]
        for checked, own in zip(table.columns, table.transcript.columns, strict=True):
            if own.role in ("argument", "words") or own.remark.startswith("skipped"):
                continue
            truth = checked.truth if own.role == "values" else None
            key = _identity(truth, checked) if truth else len(columns)
            column = columns.setdefault(
                key, PrintedColumn(checked, truth, own.role == "differences")
            )
            cells = zip(arguments, own.cells, own.entries.cells, strict=True)
            for index, (x, cell, entry) in enumerate(cells):
                verdict = checked.verdicts[index] if checked.verdicts else None
                if x is not None and verdict and verdict.status == DOUBTFUL:
                    column.doubtful.add(x)
                if x is None or not (cell and entry) or (verdict and verdict.status == DOUBTFUL):
                    continue
                verdict = None if verdict and verdict.status == DIFFERENCED else verdict
                box = cell.box if cell.line.placed else None
                printed = PrintedCell(written[index], cell.text, cell.line, box, entry, verdict)
                # Of a doubled row, the faulty one is the one to show.
                if x not in column.cells or not printed.is_right:
                    column.cells[x] = printed
    return [column for column in columns.values() if column.cells]


def _identity(truth: Truth, checked: CheckedColumn) -> object:
    q = truth.quantity
    return q.formula, q.variable, (*q.at.items(),), q.ellipsoid, q.printing, checked.places


def _arguments(table: CheckedTable, others: Sequence[Report]) -> list[Fraction | None]:
    """Only a function tells what bare numbers mean. Without one, another witness may tell."""
    own = table.transcript.arguments
    if any(column.truth for column in table.columns):
        return own
    known = (t for report in others for t in report.tables if any(c.truth for c in t.columns))
    meant = {
        t.transcript.printed(x): x for t in known for x in t.transcript.arguments if x is not None
    }
    if len(meant.keys() & own) <= len({*meant.values()} & {*own}):
        return own
    return [None if x is None else meant.get(x) for x in own]
