"""The columns of two versions of a table, paired by quantity or, failing that, by their figures."""

import math
from collections import Counter
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from ..exact.rounding import nearest
from ..proofread.figures.cells import Cell
from ..proofread.figures.entries import Entry
from ..proofread.findings import DIFFERENCED, DOUBTFUL, EXACT, CheckedColumn, Verdict
from ..proofread.guess.series.models import Model
from ..proofread.guess.study import Study
from ..proofread.report import Report


class Reading(NamedTuple):
    cell: Cell
    entry: Entry
    verdict: Verdict | None
    written: str  # its argument

    @property
    def is_right(self) -> bool:
        return self.verdict is not None and self.verdict.status == EXACT


@dataclass(eq=False)
class Version:
    """One file's version of a column, by its arguments, over all the tables that continue it."""

    column: CheckedColumn
    model: Model | None
    differences: bool
    cells: dict[Fraction, Reading] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return self.column.quantity or self.column.name

    @cached_property
    def step(self) -> Fraction:
        steps = Counter(b - a for a, b in pairwise(sorted(self.cells)))
        return steps.most_common(1)[0][0] if steps else Fraction(0)


class Couple(NamedTuple):
    old: Version
    new: Version
    power: int  # of ten, from the old figures to the new


def versions_of(studied: Study, report: Report) -> list[Version]:
    result: dict[object, Version] = {}
    surveys = (survey for survey in studied.surveys if not survey.complaint)
    for found, table in zip(surveys, report.tables, strict=True):
        for at, (given, column) in enumerate(zip(found.series, table.columns, strict=True)):
            if column.repeats_argument or given.skipped or column.wordy:
                continue
            series = result.setdefault(
                (given.model, column.places) if given.model else len(result),
                Version(column, given.model, bool(given.differences)),
            )
            for index, (row, entry) in enumerate(zip(table.rows, given.entries.cells, strict=True)):
                x = found.arguments[index]
                if x is None or entry is None:
                    continue
                verdict = column.verdicts[index] if column.verdicts else None
                cell = found.table.columns[at].cells[index]
                if not cell or (verdict and verdict.status == DOUBTFUL):
                    continue
                verdict = None if verdict and verdict.status == DIFFERENCED else verdict
                reading = Reading(cell, entry, verdict, row.written)
                # Of a doubled row, the faulty one is the one to show.
                if x not in series.cells or not reading.is_right:
                    series.cells[x] = reading
    return [series for series in result.values() if series.cells]


def couples(ours: list[Version], theirs: list[Version]) -> list[Couple]:
    options = []
    for i, old in enumerate(ours):
        for j, new in enumerate(theirs):
            likeness, power = _likeness(old, new)
            if old.column.quantity and new.column.quantity:
                same = (old.name, old.column.at) == (new.name, new.column.at)
                if same and not (old.differences and old.step != new.step):
                    options.append((2 + likeness, -abs(i - j), i, j, power))
            elif likeness > 0.3 or (
                (likeness or not (old.model or new.model))
                and old.column.heading == new.column.heading != ""
                and (likeness or old.step == new.step)
            ):
                options.append((likeness, -abs(i - j), i, j, power))
    chosen: dict[int, Couple] = {}
    for *_, i, j, power in sorted(options, reverse=True):
        if i not in chosen and all(couple.new is not theirs[j] for couple in chosen.values()):
            chosen[i] = Couple(ours[i], theirs[j], power)
    return [chosen[i] for i in sorted(chosen)]


def _likeness(old: Version, new: Version) -> tuple[float, int]:
    """The share of the common cells that nearly agree, and under which power of ten."""
    common = [x for x in old.cells if x in new.cells]
    entries = [(old.cells[x].entry, new.cells[x].entry) for x in common[:: len(common) // 60 + 1]]
    entries = [(p, q) for p, q in entries if p.figure and q.figure and p.value and q.value]
    if not entries:
        return 0.0, 0
    by_size = round(median(math.log10(abs(q.value)) - math.log10(abs(p.value)) for p, q in entries))
    shares = {
        power: sum(abs(gap(p.units, p.places, q.units, q.places + power)) <= 2 for p, q in entries)
        for power in (by_size, 0)
    }
    power = max(shares, key=shares.__getitem__)
    return shares[power] / len(entries), power


def gap(a: int, a_places: int, b: int, b_places: int) -> int:
    """Between two figures, in units of the coarser's last place. An exact half agrees both ways."""
    fine, coarse = (b, a) if b_places > a_places else (a, b)
    unit: int = 10 ** abs(b_places - a_places)
    one: int = 10 ** max(0, min(a_places, b_places))
    if (a < 0) != (b < 0) and nearest(abs(fine - coarse * unit), one * unit) == 10:
        fine, coarse = fine % (10 * one * unit), coarse % (10 * one)  # with and without its tens
    return 0 if 2 * abs(fine - coarse * unit) <= unit else nearest(fine, unit) - coarse
