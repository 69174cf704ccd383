"""From a file to its columns, cell by cell: all that the analysis takes from the proofreader."""

import os
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

from ..exact.rounding import nearest, to_decimal
from ..formulas.variables import Variable
from ..geodesy.ellipsoids import Ellipsoid
from ..geodesy.formulas import Formula
from ..notation.numbers import Given
from ..proofread.check import require_cells, study
from ..proofread.figures.entries import Entry
from ..proofread.findings import DIFFERENCED, DOUBTFUL, EXACT, CheckedColumn, Verdict
from ..proofread.guess.request import Columns, Request
from ..proofread.guess.series.scales import Scale
from ..proofread.guess.study import Study
from ..proofread.judge.truth import Truth
from ..proofread.page import Box, Line
from ..proofread.readers import load
from ..proofread.report import Report, report_on
from ..proofread.scans.parts import MAX_HELD_BYTES
from ..proofread.sources import Pages, Sources
from .methods.series import GUARD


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
    likely: Sequence[Ellipsoid] | None = None,
) -> Report:
    """As `check`, which refuses a table of which nothing is known only if that is `required`.

    With `likely`, the ellipsoid is still to be found, and several may fit equally well.
    """
    request = Request.of(told.columns, told.ellipsoid, told.at)
    if likely is not None:
        request = replace(request, likely_ellipsoids=tuple(likely), ties=True)
    report = report_on(study(source, request, told.pages), tolerance)
    if required:
        require_cells(report)
    return report


def read_alike(sources: Sequence[Sources], told: Sequence[Told]) -> list[Report]:
    """Witnesses of one table. Each is taken to be like the first, unless it plainly is not."""
    studies: list[Study] = []
    for source, own in zip(sources, told, strict=True):
        request = Request.of(own.columns, own.ellipsoid, own.at)
        for first in studies[:1]:
            models = (s.model for survey in first.surveys for s in survey.series if s.model)
            request = replace(
                request,
                likely_ellipsoids=(first.ellipsoid,),
                likely_sources=tuple(dict.fromkeys(model.source for model in models)),
            )
        studies.append(study(source, request, own.pages))
    scale = next((s.scale for each in studies for s in each.surveys if s.is_known), None)
    return [report_on(_with_scale(each, scale) if scale else each, 0) for each in studies]


def _with_scale(found: Study, scale: Scale) -> Study:
    """A table of no known function takes its argument as another witness does."""
    surveys = list(found.surveys)
    for at, survey in enumerate(surveys):
        if not (survey.table.angle or survey.table.counted or survey.is_known):
            values = (row.value for row in survey.table.arguments)
            arguments = [None if x is None else scale.value(x) for x in values]
            surveys[at] = replace(survey, scale=scale, arguments=arguments)
    return replace(found, surveys=surveys)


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
    function: TrueFunction | None
    cells: dict[Fraction, PrintedCell] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return self.checked.quantity or self.checked.name

    @property
    def is_differences(self) -> bool:
        return self.name.startswith("diff_") and not self.function

    def added(self, x: Fraction) -> int:
        """What the table adds to a logarithm or leaves out of it, in units of the last place."""
        verdict = self.cells[x].verdict
        if not (self.function and verdict) or verdict.correct is None:
            return 0
        fine = self.function.units(x, verdict.places + GUARD) or 0
        added = verdict.correct - nearest(fine, self.function.base**GUARD)
        return added if abs(added) > 1 else 0  # One unit is a tie that went the other way.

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
