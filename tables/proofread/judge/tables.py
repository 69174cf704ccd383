"""A transcript, judged. Nothing is guessed here, and no verdict is taken back."""

from bisect import bisect_left
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

import numpy as np

from ...exact.rounding import to_decimal
from ...notation.numbers import plain, shortest
from ..findings import MISSING, WRONG, CheckedColumn, CheckedRow, CheckedTable, Finding
from ..grid import Grid
from ..transcript import ArgumentFault, Gap, TranscribedColumn, Transcript
from .cells import Judge
from .columns import cells_judged
from .corrections import written
from .doubts import doubted
from .faults import find_fault, find_runs

_NEAR = 3  # rows
_ARGUMENT_PLACES = 10  # for one that has no end in decimals


@np.errstate(all="ignore")
def judged(table: Transcript, tolerance: int) -> CheckedTable:
    columns = [checked_column(table, at, tolerance) for at in range(len(table.columns))]
    rows = [CheckedRow(table, at) for at in range(len(table.arguments))]
    for at, faults in table.faults.items():
        rows[at] = CheckedRow(table, at, tuple(finding_on_argument(table, at, f) for f in faults))
    grid = Grid(table) if table.gaps and any(w.box for w in table.lines[0].placed or ()) else None
    for gap in table.gaps:
        columns[gap.column].missing.append(_missing(table, columns[gap.column], gap, grid))
    return CheckedTable(table.meaning, table.heading, rows, columns, table)


def checked_column(table: Transcript, at: int, tolerance: int) -> CheckedColumn:
    """Without its unsure cells, and with the errors that belong together gathered."""
    own, cells = table.columns[at], cells_judged(table, at, tolerance)
    column = replace(cells, verdicts=cells.verdicts[:], faults=[], missing=[])
    for row in own.unsure if column.verdicts else ():
        column.verdicts[row] = None
    if own.role == "values" and own.truth:
        find_fault(column, table.arguments, own.truth, tolerance)
        find_runs(column)
    if own.wrong_scale and (first := next((p for p in enumerate(column.verdicts) if p[1]), None)):
        row, verdict = first
        assert verdict
        judge = Judge(table, own, column, lambda *_: None, tolerance)
        verdict = judge.faulted(row, verdict._replace(status=WRONG), "wrong_scale", own.wrong_scale)
        assert verdict.finding
        count = column.summary.cells
        column.faults.append(replace(verdict.finding, units_off=None, passes=False, count=count))
        column.remark = "so the figures say, whatever unit is named"
    return column


def finding_on_argument(table: Transcript, row: int, fault: ArgumentFault) -> Finding:
    (cell, kind, remark, read), x, variable = fault, table.arguments[row], table.variable
    assert x is not None
    finding = Finding(
        cell.line.number,
        table.written(x),
        variable.column if variable else "argument",
        cell.text,
        Decimal(shortest(table.printed(x), _ARGUMENT_PLACES)),
        None,
        kind,
        read,
        remark=remark,
        page=cell.line.page,
        label=variable.label if variable else "argument",
        box=cell.box,
    )
    return doubted(finding) if cell.is_unproven else finding


def due(table: Transcript, own: TranscribedColumn, x: Fraction) -> tuple[Decimal | None, str]:
    """The right figure of a cell that was not found, and that written like a figure beside it."""
    places = own.entries.places
    right = own.truth.units(x, places) if own.truth else None
    if right is None:
        return None, ""
    after = bisect_left(table.x, float(x))
    near = sorted(
        range(max(0, after - _NEAR), min(after + _NEAR, len(table.x))),
        key=lambda row: abs(row - after),
    )
    model = next((row for row in near if (e := own.entries.cells[row]) and e.figure), None)
    if model is None:
        return to_decimal(right, places), plain(right * 10 ** max(0, -places), max(0, places))
    return to_decimal(right, places), written(right, places, own.entries, model).lstrip("*")


def _missing(table: Transcript, column: CheckedColumn, gap: Gap, grid: Grid | None) -> Finding:
    own, place = table.columns[gap.column], gap.place
    correct, read = due(table, own, gap.x)
    spot = grid.of_gap(own.cells, gap) if grid else None
    return Finding(
        place.line.number if place else 0,
        table.written(gap.x),
        column.quantity or column.name,
        "",
        correct,
        None,
        MISSING,
        read,
        page=spot.line.page if spot else place.line.page if place else "",
        label=column.name,
        column=column.number,
        box=spot.box if spot else None,
    )
