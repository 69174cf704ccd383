"""Errors that belong together: a fault of the whole column, said once, and runs."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise
from statistics import median, mode

import numpy as np

from ...geodesy.ellipsoids import Ellipsoid
from ..description.quantities import metres
from ..description.truth import Truth
from ..figures.samples import best_range
from ..findings import UNREADABLE, CheckedColumn, Finding, Verdict
from .kinds import WITHOUT_SIZE
from .patterns import bias, drift, lean, runs

_GUARD = 6  # further places, for where within its last place a figure lies
_LEAST_SCALE = 3e-7  # No unit of length is mistaken by less; that is a drift of the computing.
_GROSS = 20  # units of the last place
_FEWEST = 5  # cells that it takes to call something a column's fault


def _error(verdict: Verdict | None) -> int | None:
    if verdict is None or verdict.status == UNREADABLE:
        return None
    if verdict.finding and verdict.finding.kind in WITHOUT_SIZE:
        return None
    return verdict.error


def find_fault(
    column: CheckedColumn,
    arguments: Sequence[Fraction | None],
    truth: Truth,
    tolerance: int,
) -> None:
    if len(column.verdicts.findings()) < _FEWEST - 1:
        return
    cells = [
        (x, row, verdict)
        for row, (x, verdict) in enumerate(zip(arguments, column.verdicts, strict=True))
        if x is not None and verdict and _error(verdict) is not None
    ]
    # Rows that have slipped together say so themselves. One alone may be a neighbour's by chance.
    slipped = {row for row, f in column.verdicts.findings().items() if _has_slipped(f)}
    cells = [c for c in cells if not (c[1] in slipped and {c[1] - 1, c[1] + 1} & slipped)]
    errors = [verdict.error or 0 for *_, verdict in cells]
    if sum(map(bool, errors)) < max(_FEWEST - 1, 0.15 * len(errors)):
        return
    cells.sort(key=lambda cell: cell[:2])
    errors = [verdict.error or 0 for *_, verdict in cells]
    fine = [
        truth.units(x, verdict.places + _GUARD, (verdict.correct or 0) * 10**_GUARD) or 0
        for x, _, verdict in cells
    ]
    verdicts = [verdict for *_, verdict in cells]
    kind, remark = "truncated", "the figures are cut off after the last place, not rounded"
    members = _cut_off(verdicts, fine)
    if not members:
        kind = "wrong_scale"
        members, remark = _wrong_characteristic(verdicts, truth)
    if not members:
        members, remark, kind = _wrong_scale(verdicts, fine, truth)
    if not members:
        kind, remark = "drift", ""
        members = drift([float(x) for x, *_ in cells], errors) or lean(errors)
        members = members or bias(_fine_errors(verdicts, fine))
    members = _widened(members, errors) if kind == "drift" else members
    rows = [
        row
        for (_, row, verdict), member in zip(cells, members, strict=False)
        if member and verdict.finding
    ]
    findings = {
        row: verdict.finding
        for row in rows
        if (verdict := column.verdicts[row]) and verdict.finding
    }
    if len(findings) < _FEWEST - 1:
        return
    worst = max(findings.values(), key=lambda finding: abs(finding.units_off or 0))
    if kind == "drift":
        size = (
            "many units"
            if worst.units_off is None
            else f"{worst.units_off:+} unit{'s' * (abs(worst.units_off) > 1)}"
        )
        if column.unit and not (truth.is_log or column.power):
            fine_errors = zip(_fine_errors(verdicts, fine), members, strict=True)
            most = max(abs(error) for error, member in fine_errors if member) * 10.0 ** -min(
                column.places, 250
            )
            size += f" (up to {Decimal(f'{most:.2g}'):f} {column.unit})"
        remark = f"the figures drift from the right ones, by {size} at {worst.argument}" + (
            f", {remark}" if remark else ""
        )
    for row, finding in findings.items():
        verdict = column.verdicts[row]
        assert verdict
        column.verdicts[row] = verdict._replace(finding=replace(finding, kind=kind))
    passes = worst.units_off is not None and abs(worst.units_off) <= tolerance
    column.faults.append(
        replace(worst, kind=kind, remark=remark, count=len(findings), passes=passes)
    )


def _has_slipped(finding: Finding) -> bool:
    """Where a column changes by a few units a row, any small error gives a neighbour's figure."""
    return finding.kind == "neighbouring_row" and abs(finding.units_off or 0) > _FEWEST


def _widened(members: list[bool], errors: Sequence[float]) -> list[bool]:
    """With the cells whose errors carry on from those of a neighbour that belongs to the fault."""
    members = list(members)
    for rows in (range(len(members)), range(len(members) - 1, -1, -1)):
        for before, row in pairwise(rows):
            step, size = abs(errors[row] - errors[before]), abs(errors[before])
            members[row] |= members[before] and size > 0 and step <= 1 + min(size, 10) * 0.7
    return members


def _fine_errors(verdicts: list[Verdict], fine: list[int]) -> list[float]:
    """Against the unrounded values."""
    gaps = ((v.printed or 0) * 10**_GUARD - value for v, value in zip(verdicts, fine, strict=True))
    return [max(-(10**99), min(10**99, gap)) / 10**_GUARD for gap in gaps]


def _cut_off(verdicts: list[Verdict], fine: list[int]) -> list[bool]:
    cut = [abs(value) // 10**_GUARD * (-1 if value < 0 else 1) for value in fine]
    members = [verdict.printed == value for verdict, value in zip(verdicts, cut, strict=True)]
    # The cells where cutting off and rounding differ tell the two apart.
    telling = [
        (v.printed == value, v.error == 0)
        for v, value in zip(verdicts, cut, strict=True)
        if value != v.correct
    ]
    for_it, against = (sum(side) for side in zip(*telling, strict=True)) if telling else (0, 0)
    against += sum(
        abs(v.error or 0) == 1 and not member for v, member in zip(verdicts, members, strict=True)
    )
    return (
        members
        if for_it >= _FEWEST - 1 and against <= for_it / 5 and sum(members) > len(members) / 2
        else []
    )


def _wrong_characteristic(verdicts: list[Verdict], truth: Truth) -> tuple[list[bool], str]:
    if not truth.is_log or truth.printing.power:
        return [], ""
    shifts = [Fraction(v.error or 0) / Fraction(10) ** v.places for v in verdicts]
    shift = mode(map(round, shifts))
    members = [
        abs(own - shift) * 10**v.places <= 1 for own, v in zip(shifts, verdicts, strict=True)
    ]
    if not shift or sum(members) < 0.4 * len(members):
        return [], ""
    return members, (
        f"the characteristic is {abs(shift)} too {'large' if shift > 0 else 'small'}; if that is "
        f"meant, name the column as {truth.quantity.formula.text}{shift:+} with --columns or --as"
    )


def _wrong_scale(
    verdicts: list[Verdict], fine: list[int], truth: Truth
) -> tuple[list[bool], str, str]:
    """The cells that are right under another factor, what that is, and the kind of fault."""
    formula = truth.quantity.formula
    length = formula.has_length or bool((number := formula.number()) and number.has_length)
    if (truth.is_log and not length) or max(map(abs, fine)) > 10**100 or len(fine) < 6:
        return [], "", ""
    errors = _fine_errors(verdicts, fine)
    slopes = np.array([1.0 if truth.is_log else value / 10**_GUARD for value in fine])
    scale = sum(best_range(np.array(errors), slopes)) / 2
    rescaled = (errors - scale * slopes).tolist()
    exact, before = (sum(abs(e) <= 0.5 for e in each) / len(fine) for each in (rescaled, errors))
    # A table that was computed by hand is often a unit off, which a gross error dwarfs.
    is_gross = np.quantile(np.abs(rescaled), 0.8) <= 1 and np.median(np.abs(errors)) > _GROSS
    if (exact < 0.6 and not is_gross) or exact - before < max(0.2, _FEWEST / len(fine)):
        return [], "", ""
    # The rows that are right as they stand must be right under the new scale too, or it is a run.
    spoilt = sum(abs(a) <= 0.5 and abs(b) > 1.5 for a, b in zip(errors, rescaled, strict=True))
    if before > 0.6 or spoilt > 0.1 * len(fine):
        return [], "", ""
    if truth.is_log:
        places = median(v.places for v in verdicts) + truth.printing.power
        scale = 10 ** min(1.0, scale * 10.0**-places) - 1
    members = _widened([abs(error) <= 1.5 for error in rescaled], rescaled)
    large = "large" if scale > 0 else "small"
    if abs(scale) < _LEAST_SCALE:
        return members, f"as if they were all {abs(scale):.1e} of themselves too {large}", "drift"
    share = f"{abs(scale) * 1e6:.3g} parts in a million"
    share = share if abs(scale) < 1e-3 else f"{Decimal(f'{abs(scale) * 100:.3g}'):f}%"
    remark = (
        f"the scale is off, not the cells: they are {share} too "
        f"{large}, and then {round(exact * len(fine))} of {len(fine)} are exact"
    )
    unit = formula.conversion
    if unit and unit.name != "km" and formula.unit == unit.name and scale > -1:
        size = metres(unit.name, truth.quantity.ellipsoid or Ellipsoid())
        remark += f"; as if 1 {unit.name} were {size / (1 + scale):.7g} m"
    return members, remark, "wrong_scale"


def find_runs(column: CheckedColumn) -> None:
    if len(column.verdicts.findings()) < 3:
        return
    rows = [row for row, verdict in enumerate(column.verdicts) if verdict]
    verdicts = [verdict for verdict in column.verdicts if verdict]
    faults = {fault.kind for fault in column.faults}
    errors = [None if v.finding and v.finding.kind in faults else _error(v) for v in verdicts]
    for run in runs(errors):
        findings = [finding for at in run if (finding := verdicts[at].finding)]
        # Where a column has slipped by a row, the last has no neighbour to show it.
        if sum(finding.kind != "neighbouring_row" for finding in findings) <= (len(run) > 4):
            continue
        remark = f"{len(run)} rows, from {findings[0].argument} to {findings[-1].argument}"
        for at, finding in zip(run, findings, strict=True):
            column.verdicts[rows[at]] = verdicts[at]._replace(
                finding=replace(finding, kind="run", remark=remark)
            )
