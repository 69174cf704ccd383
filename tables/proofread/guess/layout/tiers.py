"""Tables with several lines to each argument: sine, cosine and tangent, or √n and √10n."""

from dataclasses import replace
from itertools import pairwise

from ...figures.cells import Cells
from .model import Grid

_MOST_TIERS, _MOST_LINES = 6, 2000
_FEWEST_ARGUMENTS = 4
_FULL = 0.7  # of the cells; lines of differences between the rows have far fewer


def tiers_in(arguments: Cells) -> int:
    """How many lines each argument has. It may stand in any of them."""
    rows = [row for row, cell in enumerate(arguments[:_MOST_LINES]) if cell]
    gaps = {b - a for a, b in pairwise(rows)}
    count = gaps.pop() if len(gaps) == 1 and len(rows) >= _FEWEST_ARGUMENTS else 1
    return count if count <= _MOST_TIERS and len(arguments) == count * len(rows) else 1


def tiers_of(grid: Grid) -> list[Grid]:
    """A grid for each of an argument's lines; none if it has only one."""
    first, *others = grid.columns
    if (count := tiers_in(first)) == 1:
        return []
    if sum(sum(map(bool, column)) for column in others) < _FULL * len(others) * len(first):
        return []
    arguments: Cells = [*filter(None, first)]
    return [
        replace(
            grid,
            lines=grid.lines[tier::count],
            columns=[arguments, *(column[tier::count] for column in others)],
            description=f"{grid.description}, {count} lines to a row",
        )
        for tier in range(count)
    ]
