"""From a file to its columns, cell by cell: all that the analysis takes from the proofreader."""

import os
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

from ..formulas.variables import Variable
from ..geodesy.ellipsoids import Ellipsoid
from ..geodesy.formulas import Formula
from ..notation.numbers import Given
from ..proofread.check import require_cells, study
from ..proofread.figures.entries import Entry
from ..proofread.findings import DIFFERENCED, DOUBTFUL, EXACT, CheckedColumn, Verdict
from ..proofread.guess.request import Columns, Request
from ..proofread.judge.truth import Truth
from ..proofread.page import Box, Line
from ..proofread.readers import load
from ..proofread.report import Report, report_on
from ..proofread.scans.parts import MAX_HELD_BYTES
from ..proofread.sources import Pages, Sources


class Told(NamedTuple):
    """What the user says of a table. The names are those of `check`."""

    stated: str | os.PathLike[str] | None = None
    start: Given | None = None
    stop: Given | None = None
    step: Given | None = None
    places: int | None = None
    unit: str = ""
    columns: Columns | None = None
    ellipsoid: Ellipsoid | str | None = None
    at: Mapping[str, object] | None = None
    pages: Pages | None = None


def read(
    source: Sources,
    told: Told,
    *,
    tolerance: int = 0,
    required: bool = True,
    like: Report | None = None,
    likely: Sequence[Ellipsoid] | None = None,
) -> Report:
    """As `check`, which refuses a table of which nothing is known only if that is `required`.

    A table is taken to be `like` another, unless its figures plainly say otherwise. With `likely`,
    the ellipsoid is still to be found, and several may fit equally well.
    """
    request = Request.of(told.columns, told.ellipsoid, told.at)
    if like:
        known = (each.function.truth.model.source for each in columns_of(like) if each.function)
        request = replace(
            request,
            likely_ellipsoids=(like.ellipsoid,),
            likely_sources=tuple(dict.fromkeys(known)),
        )
    if likely is not None:
        request = replace(request, likely_ellipsoids=tuple(likely), ties=True)
    report = report_on(study(source, request, told.pages), tolerance)
    if required:
        require_cells(report)
    return report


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


@dataclass(frozen=True)
class TrueFunction:
    """What a column should hold: (sign · formula + some whole number) · 10^power."""

    truth: Truth = field(compare=False)
    formula: Formula
    variable: Variable
    at: tuple[tuple[str, str], ...]
    ellipsoid: Ellipsoid
    power: int
    sign: int
    unsigned: bool
    base: int = 10

    @classmethod
    def of(cls, truth: Truth) -> "TrueFunction":
        source, model = truth.source, truth.model
        printing = model.power, model.sign, model.unsigned
        return cls(truth, source.formula, source.variable, source.at, model.ellipsoid, *printing)

    def on(self, ellipsoid: Ellipsoid) -> "TrueFunction":
        return self.of(Truth(replace(self.truth.model, ellipsoid=ellipsoid)))

    def units(self, x: Fraction, places: int) -> int | None:
        """Certified, and without the whole numbers that a table adds to its logarithms."""
        return self.truth.bare(x, places)

    def prepare(self, arguments: Sequence[Fraction], places: int) -> None:
        self.truth.prepare(arguments, places)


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


@dataclass(eq=False)
class PrintedColumn:
    """A column by its arguments, over all the tables of a file that continue it."""

    checked: CheckedColumn  # its first part
    function: TrueFunction | None
    cells: dict[Fraction, PrintedCell] = field(default_factory=dict)
    parts: list[CheckedColumn] = field(default_factory=list)

    @property
    def name(self) -> str:
        return self.checked.quantity or self.checked.name

    @property
    def is_differences(self) -> bool:
        return self.name.startswith("diff_") and not self.function

    @cached_property
    def step(self) -> Fraction:
        steps = Counter(b - a for a, b in pairwise(sorted(self.cells)))
        return steps.most_common(1)[0][0] if steps else Fraction(0)


def columns_of(report: Report) -> list[PrintedColumn]:
    """Without the cells that a scan leaves doubtful."""
    columns: dict[object, PrintedColumn] = {}
    for table in (table for table in report.tables if table.rows):
        survey = table.rows[0].survey
        written = [row.written for row in table.rows]
        for at, (series, checked) in enumerate(zip(survey.series, table.columns, strict=True)):
            if checked.repeats_argument or series.skipped or checked.wordy:
                continue
            function = TrueFunction.of(Truth(series.model)) if series.model else None
            key = (series.model, checked.places) if function else len(columns)
            column = columns.setdefault(key, PrintedColumn(checked, function))
            column.parts.append(checked)
            cells = zip(survey.table.columns[at].cells, series.entries.cells, strict=True)
            for index, (row, (cell, entry)) in enumerate(zip(table.rows, cells, strict=True)):
                x, verdict = row.argument, checked.verdicts[index] if checked.verdicts else None
                if x is None or not (cell and entry) or (verdict and verdict.status == DOUBTFUL):
                    continue
                verdict = None if verdict and verdict.status == DIFFERENCED else verdict
                box = cell.box if cell.line.placed else None
                printed = PrintedCell(written[index], cell.text, cell.line, box, entry, verdict)
                # Of a doubled row, the faulty one is the one to show.
                if x not in column.cells or not printed.is_right:
                    column.cells[x] = printed
    return [column for column in columns.values() if column.cells]
