"""Two versions of a table against each other and against the truth."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from ..errors import InputError
from ..exact.rounding import nearest, to_decimal
from ..geodesy.ellipsoids import Ellipsoid
from .chance import Evidence, Pair, evidence
from .checking import Report, report_on
from .entries import Entry
from .findings import EXACT, UNREADABLE, CheckedColumn, Verdict
from .layout.model import Cell
from .reading import Source
from .recognition.matching import Model
from .recognition.requests import SKIP, Columns, Request
from .studying import Study, study
from .truth import Truth

STATUSES = ("introduced", "corrected", "inherited", "changed", "missing")


@dataclass(frozen=True, slots=True)
class Disagreement:
    argument: str
    quantity: str
    original: str | None  # as it stands in the file
    reprint: str | None
    correct: Decimal | None  # on the reprint's scale; None if it cannot be computed
    status: str
    original_line: int | None
    reprint_line: int | None
    label: str = ""
    remark: str = ""


@dataclass(frozen=True)
class Comparison:
    """What `compare` found. `original` and `reprint` are the reports on each file alone."""

    original: Report
    reprint: Report
    quantities: list[str]
    cells: int
    findings: list[Disagreement]
    chance: Evidence
    notes: list[str]

    @property
    def summary(self) -> dict[str, int]:
        counts = Counter(finding.status for finding in self.findings)
        return {"cells": self.cells} | {status: counts[status] for status in STATUSES}


class _Reading(NamedTuple):
    cell: Cell
    entry: Entry
    verdict: Verdict | None
    written: str


@dataclass
class _Series:
    """A column by its arguments, over all the tables of a file that continue it."""

    column: CheckedColumn
    model: Model | None
    ellipsoid: Ellipsoid
    differences: bool
    cells: dict[Fraction, _Reading] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return self.column.quantity or self.column.name


def compare(
    original: Source,
    reprint: Source,
    *,
    columns: Columns | None = None,
    reprint_columns: Columns | None = None,
    ellipsoid: Ellipsoid | str | None = None,
    at: Mapping[str, object] | None = None,
) -> Comparison:
    """Compare two versions of a table. `columns` is for both, unless `reprint_columns` is given."""
    first = study(original, Request.of(columns, ellipsoid, at))
    request = Request.of(columns if reprint_columns is None else reprint_columns, ellipsoid, at)
    # A reprint is taken to be on its original's ellipsoid unless its figures plainly say otherwise.
    second = study(reprint, replace(request, likely_ellipsoid=first.choice.ellipsoid))
    reports = report_on(first, 0), report_on(second, 0)
    _adopt_arguments(first, second)
    _adopt_arguments(second, first)
    ours, theirs = _series(first, reports[0]), _series(second, reports[1])
    matched = list(_matched(ours, theirs))
    if not any(a.cells.keys() & b.cells.keys() for a, b, _ in matched):
        raise InputError(
            f"{first.name} and {second.name} have no cell in common: no column of one "
            "matches the other's at the same arguments; name them with --columns"
        )
    findings: list[tuple[Fraction, Disagreement]] = []
    pairs: list[Pair] = []
    notes = list(_notes(ours, theirs, matched, reports))
    for a, b, power in matched:
        findings += _disagreements(a, b, power, pairs, notes)
    findings.sort(key=lambda item: item[0])
    cells = sum(len(a.cells.keys() & b.cells.keys()) for a, b, _ in matched)
    names = [a.name for a, _, _ in matched]
    return Comparison(*reports, names, cells, [f for _, f in findings], evidence(pairs), notes)


def _adopt_arguments(known: Study, other: Study) -> None:
    """A table that nothing explains takes its argument as the other version does."""
    scale = next((s.scale for s in known.surveys if any(c.model for c in s.columns)), None)
    for found in other.surveys:
        if scale and not found.table.angle and not any(column.model for column in found.columns):
            values = (row.argument.value for row in found.table.rows)
            found.scale, found.arguments = (
                scale,
                [None if x is None else scale.value(x) for x in values],
            )


def _series(studied: Study, report: Report) -> list[_Series]:
    result: list[_Series] = []
    checked = {id(table.rows[0].line): table for table in report.tables}
    tables = iter(report.tables)
    for found in studied.surveys:
        if id(found.table.rows[0].line) not in checked:
            continue
        table = next(tables)
        for at, (given, column) in enumerate(zip(found.columns, table.columns, strict=True)):
            if given.repeats or given.wanted == SKIP or not given.sample.rows:
                continue
            series = next(
                (
                    s
                    for s in result
                    if given.model and s.model == given.model and s.column.places == column.places
                ),
                None,
            )
            if series is None:
                series = _Series(column, given.model, report.ellipsoid, bool(given.differences))
                result.append(series)
            for row, (x, entry) in enumerate(
                zip(found.arguments, given.entries.cells, strict=True)
            ):
                if x is not None and entry:
                    verdict = column.verdicts[row] if column.verdicts else None
                    reading = _Reading(
                        found.table.rows[row].cells[at], entry, verdict, found.scale.written(x)
                    )
                    # Of a doubled row, the faulty one is the one to show.
                    if x not in series.cells or (verdict and verdict.finding):
                        series.cells[x] = reading
    return result


def _matched(ours: list[_Series], theirs: list[_Series]) -> Iterator[tuple[_Series, _Series, int]]:
    """Pairs of columns, with the power of ten from the first's figures to the second's."""
    left, right = list(ours), list(theirs)
    options = []
    for i, a in enumerate(ours):
        for j, b in enumerate(theirs):
            likeness, power = _likeness(a, b)
            known = a.column.quantity and b.column.quantity
            same = known and (a.name, a.column.at) == (b.name, b.column.at)
            if same and not (a.differences and _step(a) != _step(b)):
                options.append((2 + likeness, -abs(i - j), i, j, power))
            elif not known and (
                likeness > 0.3 or (a.column.heading == b.column.heading != "" and likeness)
            ):
                options.append((likeness, -abs(i - j), i, j, power))
    chosen = []
    for *_, i, j, power in sorted(options, reverse=True):
        if any(s is ours[i] for s in left) and any(s is theirs[j] for s in right):
            left, right = (
                [s for s in left if s is not ours[i]],
                [s for s in right if s is not theirs[j]],
            )
            chosen.append((i, j, power))
    return ((ours[i], theirs[j], power) for i, j, power in sorted(chosen))


def _step(series: _Series) -> Fraction:
    steps = Counter(b - a for a, b in pairwise(sorted(series.cells)))
    return steps.most_common(1)[0][0] if steps else Fraction(0)


def _likeness(a: _Series, b: _Series) -> tuple[float, int]:
    common = [x for x in a.cells if x in b.cells]
    entries = [(a.cells[x].entry, b.cells[x].entry) for x in common[:: len(common) // 60 + 1]]
    entries = [(p, q) for p, q in entries if p.figure and q.figure and p.value and q.value]
    if not entries:
        return 0.0, 0
    by_size = round(median(math.log10(abs(q.value)) - math.log10(abs(p.value)) for p, q in entries))
    shares = {power: sum(abs(_gap(p, q, power)) <= 2 for p, q in entries) for power in (by_size, 0)}
    power = max(shares, key=shares.__getitem__)
    return shares[power] / len(entries), power


def _gap(a: Entry, b: Entry, power: int) -> int:
    """Between two figures, in units of the coarser's last place. An exact half agrees both ways."""
    shift = b.places + power - a.places
    fine, coarse = (b.units, a.units) if shift > 0 else (a.units, b.units)
    unit: int = 10 ** abs(shift)
    one: int = 10 ** max(0, min(a.places, b.places))
    if not power and (a.units < 0) != (b.units < 0) and abs(fine - coarse * unit) > 9 * one * unit:
        fine, coarse = (
            fine % (10 * one * unit),
            coarse % (10 * one),
        )  # a logarithm with and without its tens
    return 0 if 2 * abs(fine - coarse * unit) <= unit else nearest(fine, unit) - coarse


def _is_lacking(
    x: Fraction, series: _Series, ends: tuple[Fraction, Fraction], step: Fraction
) -> bool:
    """Whether a version that covers this range in such steps ought to have the row."""
    return ends[0] <= x <= ends[1] and bool(step) and (x - next(iter(series.cells))) % step == 0


def _disagreements(
    a: _Series, b: _Series, power: int, pairs: list[Pair], notes: list[str]
) -> Iterator[tuple[Fraction, Disagreement]]:
    steps = {id(series): _step(series) for series in (a, b)}
    ends = {}
    for series, other in ((a, b), (b, a)):
        # A range that is just one row short has lost that row.
        low, high, step = min(series.cells), max(series.cells), steps[id(series)]
        ends[id(series)] = (
            low - step * (min(other.cells) == low - step and not series.differences),
            high + step * (max(other.cells) == high + step and not series.differences),
        )
    coarser = a if a.column.places <= b.column.places + power else b
    truth = Truth(coarser.model, coarser.ellipsoid) if coarser.model else None
    hidden = 0
    for x in sorted(a.cells.keys() | b.cells.keys()):
        old, new = a.cells.get(x), b.cells.get(x)
        remark = ""
        if old and new:
            status, remark = _status(old, new, power, a, b)
            hidden += status is None and not _is_right(old) and bool(old.verdict and new.verdict)
            if truth and (pair := _pair(old, new, status, x, truth, id(a))):
                pairs.append(pair)
        else:
            present, lacking = old or new, b if old else a
            assert present
            wrong = present.verdict is not None and not _is_right(present)
            expected = _is_lacking(x, lacking, ends[id(lacking)], steps[id(lacking)])
            status = "missing" if wrong or expected else None
            remark = (
                f"not in the {'reprint' if old else 'original'}"
                + ", and wrong where it stands" * wrong
            )
        if status:
            judged = next((r.verdict for r in (new, old) if r and r.verdict), None)
            correct = (
                None
                if not judged or judged.correct is None
                else to_decimal(judged.correct, judged.places)
            )
            some = old or new
            assert some
            yield x, Disagreement(
                some.written, a.name, old.cell.text if old else None, new.cell.text if new else None,
                correct, status, old.cell.line.number if old else None,
                new.cell.line.number if new else None, a.column.name, remark,
            )  # fmt: skip
    if hidden:
        notes.append(
            f"{a.name}: {hidden:,} of the original's errors lie beyond the reprint's last place."
        )


def _is_right(reading: _Reading) -> bool:
    return reading.verdict is not None and reading.verdict.status == EXACT


def _agree(old: _Reading, new: _Reading, power: int, a: _Series, b: _Series) -> bool:
    """Whether the two say the same, as far as both go."""
    if not (old.entry.figure and new.entry.figure):
        return old.cell.text == new.cell.text or (old.entry.infinite and new.entry.infinite)
    if bool(old.entry.damage) != bool(new.entry.damage):
        return False
    if old.entry.figure.n != new.entry.figure.n and not (
        old.verdict and new.verdict and _is_right(old) == _is_right(new)
    ):
        return False
    ours, theirs = old.verdict, new.verdict
    if (
        ours
        and theirs
        and a.model
        and b.model
        and ours.error is not None
        and theirs.error is not None
    ):
        if a.model.unit not in ("", "km", "m", b.model.unit) or b.model.unit not in (
            "",
            "km",
            "m",
            a.model.unit,
        ):
            return False  # in different units, no error is the same
        if (
            (a.model.offset, a.model.sign) != (b.model.offset, b.model.sign)
            or old.entry.tail
            or new.entry.tail
        ):
            # Without what each adds or leaves out.
            bare = [
                Entry(
                    "",
                    None,
                    model.sign
                    * ((v.printed or 0) - model.offset * 10 ** max(0, v.places + model.power)),
                    v.places,
                )
                for v, model in ((ours, a.model), (theirs, b.model))
            ]
            shift = b.model.power - a.model.power if a.model.is_log else power
            return _gap(bare[0], bare[1], shift) == 0
    return _gap(old.entry, new.entry, power) == 0


def _status(
    old: _Reading, new: _Reading, power: int, a: _Series, b: _Series
) -> tuple[str | None, str]:
    agree = _agree(old, new, power, a, b)
    if not (old.verdict and new.verdict):
        known = old if old.verdict else new if new.verdict else None
        if agree:
            return ("inherited" if known and not _is_right(known) else None), ""
        if known and _is_right(known):
            return "introduced" if known is old else "corrected", ""
        return "changed", "" if known else "which is right cannot be computed"
    if _is_right(old) and _is_right(new):
        return None, ""
    if _is_right(old):
        return "introduced", "by rounding the original's figure again" * agree
    if _is_right(new):
        finer = old.verdict.places > new.verdict.places + power and old.verdict.status != UNREADABLE
        return None if agree and finer else "corrected", ""
    return "inherited" if agree else "changed", ""


def _pair(
    old: _Reading, new: _Reading, status: str | None, x: Fraction, truth: Truth, column: int
) -> Pair | None:
    """The cell as evidence of copying. A fault of method, such as cutting off, is none."""
    ours, theirs = old.verdict, new.verdict
    if not (ours and theirs) or ours.error is None or theirs.error is None:
        return None
    if any(
        v.finding and v.finding.kind in ("truncated", "drift", "wrong_scale")
        for v in (ours, theirs)
    ):
        return None
    errors = [v.error or 1000 * (v.status != EXACT) for v in (ours, theirs)]
    if status is None:
        errors = [0, 0]
    elif status == "inherited":
        errors = [min(errors, key=abs)] * 2
    elif errors[0] == errors[1]:
        errors[1] += 1000
    finer = truth.bare(x, min(ours.places, theirs.places) + 1) or 0
    return Pair(errors[0], errors[1], column, {4: 1, 5: 2, 6: 3}.get(finer % 10, 0))


def _notes(
    ours: list[_Series],
    theirs: list[_Series],
    matched: list[tuple[_Series, _Series, int]],
    reports: tuple[Report, Report],
) -> Iterator[str]:
    if reports[0].ellipsoid != reports[1].ellipsoid and all(report.columns for report in reports):
        yield "The two rest on different ellipsoids; each is judged on its own."
    paired = {id(series) for a, b, _ in matched for series in (a, b)}
    for version, columns in (("original", ours), ("reprint", theirs)):
        if alone := [series.name for series in columns if id(series) not in paired]:
            yield f"Only in the {version}, and not compared: {', '.join(alone)}."
    for a, b, _ in matched:
        only = len(a.cells.keys() - b.cells.keys()), len(b.cells.keys() - a.cells.keys())
        if any(only):
            yield f"{a.name}: {only[0]:,} cells are only in the original, {only[1]:,} only in the reprint."
        if not (a.column.quantity or b.column.quantity):
            yield f"{a.name} cannot be recomputed; the two versions of it are compared with each other."
        if shared := {f.kind for f in a.column.faults} & {f.kind for f in b.column.faults}:
            fault = shared.pop().replace("_", " ")
            yield f"{a.name}: both have the same fault of method ({fault}), which is no proof of copying."
