"""Where the cells of a scanned table stand, or would stand, judging by those that were found."""

from fractions import Fraction
from itertools import product
from statistics import median
from typing import NamedTuple

from .figures.cells import Cell, Cells
from .page import Box, Line
from .transcript import Gap, Transcript

_NEIGHBOURS = 6  # rows above and below that show where a column stands


class Spot(NamedTuple):
    """The place of a cell. In a row that was missed it is given as in a `Query`."""

    line: Line
    left: float
    right: float
    box: Box | None
    towards: Line | None = None
    share: float = 0


class Grid:
    """The rows of a transcript in their order, with a place kept for each that is missing."""

    def __init__(self, table: Transcript) -> None:
        self._table, self._stride = table, table.across or 1
        lacking = {gap.x for gap in table.gaps}.difference(table.arguments)
        rows: list[tuple[Fraction | None, int | None]] = [
            (x, row) for row, x in enumerate(table.arguments)
        ]
        if lacking:  # Only a stated table has gaps, and its rows are in rising order.
            rows = sorted([*rows, *((x, None) for x in lacking)], key=lambda pair: pair[0] or 0)
        self._rows = [row for _, row in rows]
        self._of_row = {row: at for at, row in enumerate(self._rows)}
        self._of_argument = {x: at for at, (x, _) in enumerate(rows)}

    def around(self, cells: Cells, row: int, length: int) -> Spot | None:
        """The place of a row's cell, widened to its column's figures of about this length."""
        cell, at = cells[row], self._of_row[row]
        if not cell:
            return self._in_line(cells, at, self._table.lines[row])
        near = [other for _, other in self._near(cells, at) if _in_line(cell, other)]
        alike = [other.left for other in near if abs(len(other.text) - length) < 2]
        left = min(cell.left, median(alike or [cell.left]))
        right = max(cell.right, median([other.right for other in near] or [cell.right]))
        return Spot(cell.line, left, right, cell.box)

    def of_gap(self, cells: Cells, gap: Gap) -> Spot | None:
        at = self._of_argument[gap.x]
        if gap.place:
            return self._in_line(cells, at, gap.place.line, gap.place)
        row, columns = self._rows[at], self._table.columns
        if row is not None and any(cell.words for own in columns if (cell := own.cells[row])):
            return self._in_line(cells, at, self._table.lines[row])
        return self._missed(cells, at)

    def beyond(self, cells: Cells, side: int) -> list[Spot]:
        """The places in the line before the first argument, or with a side of 1 after the last."""
        first = len(self._rows) if side > 0 else -self._stride
        spots = (self._missed(cells, first + n) for n in range(self._stride))
        return [spot for spot in spots if spot]

    def _near(self, cells: Cells, at: int, reach: int = _NEIGHBOURS) -> list[tuple[int, Cell]]:
        """The found cells above and below, each with its distance in lines; the nearest first."""
        steps = (side * n for n in range(1, reach + 1) for side in (-1, 1))
        places = ((n, at + n * self._stride) for n in steps)
        rows = ((n, self._rows[place]) for n, place in places if 0 <= place < len(self._rows))
        found = ((n, cells[row]) for n, row in rows if row is not None)
        return [(n, cell) for n, cell in found if cell and cell.words]

    def _in_line(self, cells: Cells, at: int, line: Line, place: Cell | None = None) -> Spot | None:
        near = [cell for _, cell in self._near(cells, at) if cell.line.page == line.page]
        # At the end of a block the next rows stand elsewhere, and in far lines.
        near.sort(key=lambda cell: abs(cell.line.number - line.number))
        model = place or next(iter(near), None)
        if not model:
            return None
        near = [cell for cell in near if _in_line(model, cell)] or [model]
        left, right = median(c.left for c in near), median(c.right for c in near)
        return Spot(line, left, right, Cell("", line, left, right).box or _moved(near[0], line))

    def _missed(self, cells: Cells, at: int) -> Spot | None:
        """From the two nearest cells that stand in one column of a page, best one on each side."""
        near = self._near(cells, at) or self._near(cells, at, len(self._rows))
        near += self._near(cells, at, 2 * abs(near[0][0])) if near else []
        pairs = [
            (abs(m) + abs(n), m, a, n, b)
            for (m, a), (n, b) in product(near[: 4 * _NEIGHBOURS], repeat=2)
            if abs(m) <= abs(n) and m != n and a.line is not b.line and _in_line(a, b)
        ]
        if not pairs:
            return None
        _, m, a, n, b = min(pairs, key=lambda pair: pair[0])
        share, box = m / (m - n), None
        if a.box and b.box:
            sides = zip(a.box, b.box, strict=True)
            box = Box(*(max(0, round(own + share * (other - own))) for own, other in sides))
        return Spot(a.line, min(a.left, b.left), max(a.right, b.right), box, b.line, share)


def _in_line(a: Cell, b: Cell) -> bool:
    return a.line.page == b.line.page and a.left < b.right and b.left < a.right


def _moved(cell: Cell, line: Line) -> Box | None:
    """The cell's box in another line: as far as two words of those lines stand apart."""
    pairs = [
        (abs(a.left - b.left) + abs(a.right - b.right), a.box, b.box)
        for a, b in product(cell.line.words(), line.words())
        if a.box and b.box
    ]
    if not (pairs and cell.box):
        return None
    _, a, b = min(pairs)
    across, down = (b.right - a.right), (b.top + b.bottom - a.top - a.bottom) // 2
    return Box(*(max(0, side + by) for side, by in zip(cell.box, (across, down) * 2, strict=True)))
