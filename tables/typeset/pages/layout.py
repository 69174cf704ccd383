"""Cutting a table into sheets: rows in groups, groups in blocks, blocks side by side.

Widths are in ems, in which a digit is half a unit wide, and heights are in points.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import pairwise
from math import fsum
from typing import NamedTuple

from ...appendix.axes import Axis
from ...appendix.layouts import PAPERS, Layout
from ...errors import InputError
from ...notation.angles import GON

GROUP_GAP, BLOCK_GAP = 3.5, 2.0
ROWS_ACROSS, ROWS_SEMI = 50, 60  # to a sheet of double entry, and to a semi-quadrantal one
_POINTS = 72.27 / 25.4  # in a millimetre
_A4 = PAPERS["a4"]
_MARGINS = (20, 25, 19)  # in mm on A4: at the sides, the top and the foot
_LEAST_OUTER = 0.75  # of the margin at the side: what is left for trimming and for the thumb
_SLACK, _TITLE = 19, 55  # of the height: what a sheet leaves free, and what the title takes
_HEAD, _CAPTION, _FOOT = 50, 12, 22  # each head and foot with a note under it
_PADDING, _RULED_PADDING = 1.0, 0.7  # between columns, at the least
_TIGHTEST = 9  # points from row to row, unless the definition asks for more rows
_SMALLEST = 4  # type that can still be read
_NARROW = {".": 0.28, ",": 0.28, " ": 0.22, "·": 0.28, "-": 0.78, "−": 0.78, "′": 0.28}

Group = range
Block = list[Group]


def width(text: str) -> float:
    return 0.5 * len(text) + fsum((w - 0.5) * text.count(c) for c, w in _NARROW.items())


class Frame(NamedTuple):
    """How a set of columns fills the line."""

    blocks: int
    size: int  # of the type
    padding: float


class Area:
    """The part of a sheet of paper that is printed on. A small sheet has small margins."""

    def __init__(self, layout: Layout) -> None:
        self.paper = paper = layout.paper
        self.padding = _RULED_PADDING if layout.is_ruled else _PADDING
        scale = min(1, paper.width / _A4.width, paper.height / _A4.height)
        side, self.top, self.foot = (round(margin * scale) for margin in _MARGINS)
        # A gutter moves the type outward; only a wide one shortens the line.
        self.outer = max(side - layout.gutter / 2, side * _LEAST_OUTER)
        self.inner, self.side = self.outer + layout.gutter, self.outer + layout.gutter / 2
        self.line = int((paper.width - 2 * self.side) * _POINTS) - 1
        self.full_sheet = int((paper.height - self.top - self.foot) * _POINTS) - _SLACK
        self.first_sheet = self.full_sheet - _TITLE
        self.sizes = (10, 9, 8) if paper.width >= _A4.width else (10, 9, 8, 7, 6)
        self.widest = self.line / self.sizes[-1]

    def fitting(self, rows: int) -> int:
        """So many rows, or fewer by tens if the paper is too short for them."""
        room = int((self.first_sheet - _HEAD) / (_TIGHTEST + GROUP_GAP / 5))
        return rows if rows <= room else max(room // 10 * 10, 10)

    def panels(self, lead: float, widths: Sequence[Sequence[float]]) -> Iterator[range]:
        """Runs of columns that fit the line beside the argument. A column keeps its companions."""
        needs = [fsum(w + self.padding for w in column) for column in widths]
        room = max(self.widest - lead - self.padding, self.padding)
        fair = fsum(needs) / -(-fsum(needs) // room) if needs else 0
        first, used = 0, 0.0
        for i, need in enumerate(needs):
            if used and (used + need > room or used + need / 2 > fair + 1):
                yield range(first, i)
                first, used = i, 0.0
            used += need
        yield range(first, len(needs))

    def frame(self, widths: Sequence[float], rows: int, blocks: int, margin: float) -> Frame:
        """`margin` is the width of what stands once beside the blocks."""
        tight = fsum(widths) + self.padding * len(widths)
        fitting = int((self.line / 9 - margin + BLOCK_GAP) // (tight + BLOCK_GAP))
        blocks = max(1, min(blocks or fitting, fitting + 1, -(-rows // 20)))
        total = blocks * (tight + BLOCK_GAP) - BLOCK_GAP + margin
        size = next((size for size in self.sizes if size * total <= self.line), self.sizes[-1])
        slack = max(0, self.line / size - total - 0.5) / (blocks * len(widths))
        return Frame(blocks, size, self.padding + min(slack, 3.0))


def trim(has_caption: bool, is_semi_quadrantal: bool) -> int:
    """The height of what a sheet has besides its heads and rows.

    The heads of double entry have no notes, which leaves room for its feet.
    """
    return 2 * _CAPTION + _FOOT if is_semi_quadrantal else _CAPTION * has_caption


def groups(axis: Axis, size: int = 0) -> list[Group]:
    """A group begins at each round argument: a whole degree, if the step is 10′."""
    if axis.rows <= 7 and not size:
        return [range(axis.rows)]
    starts, first = {0, axis.rows}, 0
    for grid in axis.grids:
        unit = None
        if grid.rows > 1:
            unit = size * grid.step or _round_unit(axis, grid.step)
        if unit is None:
            starts.update(i for i in range(first, first + grid.rows) if i % (size or 10) == 0)
        else:
            starts.update(first + i for i, x in enumerate(grid.arguments()) if x % unit < grid.step)
        first += grid.rows
    return [range(*ends) for ends in pairwise(sorted(starts))]


def _round_unit(axis: Axis, step: Fraction) -> Fraction | None:
    scale = Fraction(1)
    if axis.gon:
        scale = GON
    elif (axis.variable.is_angle or axis.sexagesimal) and step < 1:
        units = (Fraction(1, 360), Fraction(1, 60), Fraction(1, 6), Fraction(1))
        if found := next((unit for unit in units if 4 <= unit / step <= 12), None):
            return found
        scale = Fraction(1, 3600) if step < Fraction(1, 3600) else scale
    while scale > step:
        scale /= 10
    while scale * 10 <= step:
        scale *= 10
    return next((scale * n for n in (5, 10, 50, 100) if 5 <= scale * n / step <= 12), None)


def usual_rows(axis: Axis) -> int:
    """Sixty, where that makes a whole degree or minute; else as many as read with ease."""
    whole = axis.variable.is_angle and axis.grids[0].step in (Fraction(1, 60), Fraction(1, 3600))
    return 60 if whole else 54


def sheets(grouped: list[Group], blocks: int, most: int) -> list[list[Block]]:
    """The blocks of the last sheet are made equally long."""
    packed = _packed(grouped, most)
    full = (len(packed) - 1) // blocks * blocks
    last = _shared([group for block in packed[full:] for group in block], blocks)
    if any(rows_in(block) > most + 1 for block in last):
        last = packed[full:]
    return [packed[i : i + blocks] for i in range(0, full, blocks)] + [last]


def closed_sheets(axis: Axis, grouped: list[Group], most: int) -> list[list[Block]]:
    """Sheets of one block that end with the row that the next begins with, as 0′ to 60′ do."""
    grid, last = axis.grids[0], axis.rows - 1
    span = grid.step * most
    # Where so many rows make a degree or a part of one, a sheet begins at a round argument.
    early = int(grid.start % span / grid.step) if len(axis.grids) == 1 and 1 % span == 0 else 0
    ends = [0, *range(most - early, last, most), last]
    starts = [group.start for group in grouped]
    planned = []
    for first, closing in pairwise(ends):
        inner = starts[bisect_right(starts, first) : bisect_left(starts, closing + 1)]
        planned.append([[range(*pair) for pair in pairwise([first, *inner, closing + 1])]])
    return planned


def rows_in(block: Block) -> int:
    return block[-1].stop - block[0].start


def _shared(grouped: list[Group], blocks: int) -> list[Block]:
    """Each block takes its share of the rows that are left, and ten at the least."""
    if not grouped or blocks == 1:
        return [grouped] if grouped else []
    share = max(10, (rows_in(grouped) - 1) / blocks)
    taken = sum(group.start - grouped[0].start < share for group in grouped)
    taken += sum(map(len, grouped[taken:])) == 1
    return [grouped[:taken], *_shared(grouped[taken:], blocks - 1)]


def _packed(grouped: list[Group], most: int) -> list[Block]:
    blocks: list[Block] = [[]]
    for group in grouped:
        closes = group is grouped[-1] and len(group) == 1  # 90° gets no block to itself
        if blocks[-1] and group.stop - blocks[-1][0].start > most and not closes:
            blocks.append([])
        blocks[-1].append(group)
    return blocks


def leading(blocks: Sequence[Block], height: float, size: int) -> float:
    """The distance between rows at which the longest block fills the height, or nearly."""
    return min(
        1.45 * size,
        *((height - _HEAD - GROUP_GAP * (len(b) - 1)) / rows_in(b) for b in blocks),
    )


def size_for(leading: float, size: int) -> int:
    """Smaller type, if the rows are too close for this."""
    if leading < _SMALLEST:
        raise InputError("the rows do not fit the paper; give fewer 'rows' under [layout]")
    return size if leading > size else min(size - 1, int(leading))
