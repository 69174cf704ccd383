"""A reprint against its original: what it has inherited, introduced and corrected."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from ...proofread.findings import UNREADABLE
from ...proofread.report import Report
from ..reading import PrintedCell, PrintedColumn
from .alignment import Version, Versions, agree
from .chance import Evidence
from .readings import Readings, last_number, misprint_in

STATUSES = ("introduced", "corrected", "inherited", "changed", "missing")
ROLES = ("original", "reprint")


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
    cells: tuple[PrintedCell | None, ...] = field(default=(None, None), repr=False, compare=False)


class SideBySide(NamedTuple):
    """A column of both, whole."""

    original: PrintedColumn
    reprint: PrintedColumn
    statuses: dict[Fraction, str]


@dataclass(frozen=True)
class Comparison:
    """What `compare` found in two files. `original` and `reprint` are the reports on each alone."""

    original: Report
    reprint: Report
    quantities: list[str]
    cells: int
    findings: list[Disagreement]
    chance: Evidence
    notes: list[str]
    columns: list[SideBySide] = field(default_factory=list, repr=False, compare=False)

    @property
    def summary(self) -> dict[str, int]:
        counts = Counter(finding.status for finding in self.findings)
        return {"cells": self.cells} | {status: counts[status] for status in STATUSES}


def comparison_of(
    reports: Sequence[Report], groups: list[Versions], readings: Readings
) -> Comparison:
    pairs = [(group[0], group[1]) for group in groups if len(group) == 2]
    notes = [*_notes(reports, groups, readings)]
    findings: list[tuple[Fraction, Disagreement]] = []
    columns = []
    for old, new in pairs:
        own = dict(_disagreements(old, new))
        findings += own.items()
        columns.append(SideBySide(old.column, new.column, {x: f.status for x, f in own.items()}))
        hidden = sum(
            not cell.is_right and bool(cell.verdict and other.verdict) and x not in own
            for x, cell in old.column.cells.items()
            if (other := new.column.cells.get(x))
        )
        if hidden:
            notes.append(
                f"{old.column.name}: {hidden:,} of the original's errors lie beyond the reprint's "
                "last place."
            )
    findings += _misprinted_arguments(reports)
    return Comparison(
        reports[0],
        reports[1],
        [old.column.name for old, _ in pairs],
        sum(len(old.column.cells.keys() & new.column.cells.keys()) for old, new in pairs),
        [finding for _, finding in sorted(findings, key=lambda item: item[0])],
        readings.evidence(0, 1),
        notes,
        columns,
    )


def _lacking(column: PrintedColumn, other: PrintedColumn) -> set[Fraction]:
    """The other's rows that a column of this range and step ought to have too."""
    low, high, step = min(column.cells), max(column.cells), column.step
    if not column.is_differences:  # A range that is just one row short has lost that row.
        low -= step * (min(other.cells) == low - step)
        high += step * (max(other.cells) == high + step)
    absent = other.cells.keys() - column.cells.keys()
    return {x for x in absent if low <= x <= high and step and (x - low) % step == 0}


def _disagreements(one: Version, other: Version) -> Iterator[tuple[Fraction, Disagreement]]:
    a, b = one.column, other.column
    lacking = _lacking(a, b) | _lacking(b, a)
    doubtful = (a.doubtful - a.cells.keys()) | (b.doubtful - b.cells.keys())
    for x in sorted((a.cells.keys() | b.cells.keys()) - doubtful):
        old, new = a.cells.get(x), b.cells.get(x)
        some = old or b.cells[x]
        if old and new:
            status, remark = _status(one, other, x)
        else:
            wrong = some.verdict is not None and not some.is_right
            status = "missing" if wrong or x in lacking else None
            remark = f"not in the {ROLES[bool(old)]}" + ", and wrong where it stands" * wrong
        if status:
            rights = (cell.correct for cell in (new, old) if cell and cell.correct is not None)
            finding = Disagreement(
                some.written,
                a.name,
                old.text if old else None,
                new.text if new else None,
                next(rights, None),
                status,
                old.line.number if old else None,
                new.line.number if new else None,
                a.checked.name,
                remark,
                (old, new),
            )
            yield x, finding


def _status(one: Version, other: Version, x: Fraction) -> tuple[str | None, str]:
    old, new = one.column.cells[x], other.column.cells[x]
    if old.is_right and new.is_right:
        return None, ""
    same = agree(one, other, x)
    if not (old.verdict and new.verdict):
        known = old if old.verdict else new if new.verdict else None
        if same:
            return "inherited" if known and not known.is_right else None, ""
        if known and known.is_right:
            return "introduced" if known is old else "corrected", ""
        return "changed", "" if known else "which is right cannot be computed"
    if old.is_right:
        return "introduced", "by rounding the original's figure again" * same
    if new.is_right:
        finer = old.verdict.places + one.power > new.verdict.places + other.power
        return None if same and finer and old.verdict.status != UNREADABLE else "corrected", ""
    return "inherited" if same else "changed", ""


def _misprinted_arguments(reports: Sequence[Report]) -> Iterator[tuple[Fraction, Disagreement]]:
    ours, theirs = (
        {row.argument: row for table in report.tables for row in table.rows} for report in reports
    )
    for x, old in ours.items():
        if x is None or (new := theirs.get(x)) is None:
            continue
        a, b = misprint_in(old), misprint_in(new)
        if some := a or b:
            status = "corrected" if a else "introduced"
            if a and b:
                same = last_number(a.printed) == last_number(b.printed)
                status = "inherited" if same else "changed"
            finding = Disagreement(
                some.argument,
                some.quantity,
                old.printed,
                new.printed,
                some.correct,
                status,
                old.line.number,
                new.line.number,
                some.label,
                "misprinted argument",
            )
            yield x, finding


def _notes(reports: Sequence[Report], groups: list[Versions], readings: Readings) -> Iterator[str]:
    if reports[0].ellipsoid != reports[1].ellipsoid and all(report.columns for report in reports):
        yield "The two rest on different ellipsoids; each is judged on its own."
    for at, role in enumerate(ROLES):
        if alone := [group[at].column.name for group in groups if group.keys() == {at}]:
            yield f"Only in the {role}, and not compared: {', '.join(alone)}."
    for a, b in ((group[0].column, group[1].column) for group in groups if len(group) == 2):
        old, new = (len(p.cells.keys() - q.cells.keys() - q.doubtful) for p, q in ((a, b), (b, a)))
        if doubtful := len(a.doubtful | b.doubtful):
            yield f"{a.name}: cells that are doubtful in a scan, and not compared, {doubtful:,}."
        if old or new:
            yield f"{a.name}: cells only in the original, {old:,}; only in the reprint, {new:,}."
        if not (a.checked.quantity or b.checked.quantity):
            yield f"{a.name} cannot be recomputed; its two versions are compared with each other."
        ours, theirs = ({fault.kind for fault in each.checked.faults} for each in (a, b))
        for role, own, kinds in ("original", a, theirs), ("reprint", b, ours):
            for fault in (fault for fault in own.checked.faults if fault.kind not in kinds):
                yield f"{a.name}: in the {role} alone, {fault.remark}."
        named = [{readings.method_of(each)} - {None} for each in (a, b)]
        for kind in sorted(map(str, named[0] & named[1] or ours & theirs)):
            words = kind.replace("_", " ")
            yield f"{a.name}: both have one fault of method ({words}), which is no sign of copying."
