"""Cutting a table into sheets: rows in groups, groups in blocks, blocks side by side.

Widths are in ems, in which a digit is half a unit wide, and heights are in points.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from ..appendix.axes import Axis
from ..notation.angles import GON

LINE = 482  # the width of the text, and the heights that a sheet may take
FIRST_SHEET, FULL_SHEET = 645, 700
_HEAD, GROUP_GAP, BLOCK_GAP = 50, 3.5, 2.0
_SIZES = (10, 9, 8)
_PADDING = 1.0  # between columns, at the least
WIDEST = LINE / _SIZES[-1]
_NARROW = {".": 0.28, " ": 0.22, "·": 0.28, "-": 0.78, "−": 0.78, "′": 0.28}

Group = range
Block = list[Group]


def width(text: str) -> float:
    return 0.5 * len(text) + sum((w - 0.5) * text.count(c) for c, w in _NARROW.items())


class Frame(NamedTuple):
    """How a set of columns fills the line."""

    blocks: int
    size: int  # of the type
    padding: float


def panels(lead: float, widths: Sequence[Sequence[float]]) -> Iterator[range]:
    """Runs of columns that fit the line beside the argument. A column keeps its companions."""
    needs = [sum(w + _PADDING for w in column) for column in widths]
    room = WIDEST - lead - _PADDING
    fair = sum(needs) / -(-sum(needs) // room) if needs else 0
    first, used = 0, 0.0
    for i, need in enumerate(needs):
        if used and (used + need > room or used + need / 2 > fair + 1):
            yield range(first, i)
            first, used = i, 0.0
        used += need
    yield range(first, len(needs))


def frame(widths: Sequence[float], rows: int, blocks: int = 0) -> Frame:
    tight = sum(widths) + _PADDING * len(widths)
    fitting = int((LINE / 9 + BLOCK_GAP) // (tight + BLOCK_GAP))
    blocks = max(1, min(blocks or fitting, fitting + 1, -(-rows // 20)))
    total = blocks * (tight + BLOCK_GAP) - BLOCK_GAP
    size = next((size for size in _SIZES if size * total <= LINE), _SIZES[-1])
    slack = max(0, LINE / size - total - 0.5) / (blocks * len(widths))
    return Frame(blocks, size, _PADDING + min(slack, 3.0))


def groups(axis: Axis) -> list[Group]:
    """A group begins at each round argument: a whole degree, if the step is 10′."""
    if axis.rows <= 7:
        return [range(axis.rows)]
    starts, first = {0, axis.rows}, 0
    for grid in axis.grids:
        unit = _round_unit(axis, grid.step) if grid.rows > 1 else None
        if unit is None:
            starts.update(row for row in range(first, first + grid.rows) if row % 10 == 0)
        else:
            starts.update(first + i for i, x in enumerate(grid.arguments()) if x % unit < grid.step)
        first += grid.rows
    return [range(*ends) for ends in pairwise(sorted(starts))]


def _round_unit(axis: Axis, step: Fraction) -> Fraction | None:
    scale = Fraction(1)
    if axis.gon:
        scale = GON
    elif axis.variable.is_angle and step < 1:
        units = (Fraction(1, 360), Fraction(1, 60), Fraction(1, 6), Fraction(1))
        if found := next((unit for unit in units if 4 <= unit / step <= 12), None):
            return found
        scale = Fraction(1, 3600) if step < Fraction(1, 3600) else scale
    while scale > step:
        scale /= 10
    while scale * 10 <= step:
        scale *= 10
    return next((scale * n for n in (5, 10, 50, 100) if 5 <= scale * n / step <= 12), None)


def rows_per_block(axis: Axis) -> int:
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
