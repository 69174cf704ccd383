"""The cells of a scanned table that deserve a second look: all that are missing or differ."""

import re
from collections.abc import Iterator

from .figures.cells import Cell
from .findings import CheckedColumn, CheckedTable
from .grid import Grid, Spot
from .judge.tables import due
from .page import Query
from .transcript import Gap, Transcript


def queries_in(checked: CheckedTable) -> Iterator[Query]:
    table = checked.transcript
    grid = Grid(table)
    for column in checked.columns:
        yield from _of_column(table, grid, column)
    for row, own in enumerate(checked.rows):
        cell = table.cells[row]
        for finding in own.findings:
            if cell and finding.printed == cell.text:
                expected = _as_printed(finding.read, cell.text)
                yield from _asked(grid.around(table.cells, row, len(expected)), expected, cell)
    # A row that was missed needs its argument too. So does one beyond the first or the last.
    for x in {gap.x for gap in table.gaps if not gap.place}.difference(table.arguments):
        yield from _asked(grid.of_gap(table.cells, Gap(x, 0)), "")
    for side, end in (-1, table.arguments[0]), (1, table.arguments[-1]):
        if table.stated and end is not None and table.stated.range.following(end, side) is not None:
            for cells in table.cells, *(column.cells for column in table.columns):
                for spot in grid.beyond(cells, side):
                    yield from _asked(spot, "")


def _of_column(table: Transcript, grid: Grid, column: CheckedColumn) -> Iterator[Query]:
    own = table.columns[column.number - 1]
    cells = own.cells
    # Unless the table is stated, a figure is only due in each row of a column that has most.
    is_full = not table.stated and sum(map(bool, cells)) > len(cells) / 2
    for row, verdict in enumerate(column.verdicts):
        cell, x = cells[row], table.arguments[row]
        if cell and (not verdict or verdict.finding):
            expected = verdict.finding.read if verdict and verdict.finding else ""
            yield from _asked(grid.around(cells, row, len(expected or cell.text)), expected, cell)
        elif not cell and is_full and x is not None:
            yield from _asked(grid.around(cells, row, 0), due(table, own, x)[1])
    for gap in table.gaps:
        if gap.column == column.number - 1:
            yield from _asked(grid.of_gap(cells, gap), due(table, own, gap.x)[1])


def _asked(spot: Spot | None, expected: str, cell: Cell | None = None) -> Iterator[Query]:
    if spot:
        words = cell.words if cell else ()
        yield Query(
            spot.line, spot.left, spot.right, words, expected, True, spot.towards, spot.share
        )


def _as_printed(argument: str, printed: str) -> str:
    """Without the degree, if the cell has only the minutes; and with 0′, if it has both."""
    degrees, mark, minutes = argument.partition("°")
    fields = len(re.findall(r"\d+", printed))
    if not mark or ("°" in printed and fields == 1):
        return argument
    if fields > 1:
        return f"{degrees}° {minutes or '0′'}"
    return (minutes or "0′") if fields == 1 and (minutes or "′" in printed) else degrees
