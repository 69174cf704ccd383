"""A table's unexplained columns, tested by their differences as they are printed."""

from dataclasses import replace
from itertools import accumulate

from ...figures.cells import Cells
from ...judge.smooth_columns import tested_by_differences
from ...transcript import Smoothness
from .table_guess import TableGuess


def with_smoothness(guess: TableGuess) -> TableGuess:
    if guess.table.loose and not (guess.table.regular or guess.is_known):
        return guess  # Neither rows nor arguments are sure, so a break in the run proves nothing.
    series = list(guess.series)
    is_orderly = guess.table.regular and not guess.table.loose
    for at, (column, own) in enumerate(guess.columns):
        if not (own.is_settled or column.echo or column.part):
            smooth = tested_by_differences(own.entries, guess.x, only_slips=not is_orderly)
            if smooth and guess.table.loose:
                smooth = _without_carries(smooth, column.cells)
            sound = len({*smooth.tested} - {*smooth.suspects}) if smooth else 0
            share = sound / max(1, sum(map(bool, own.entries.cells)))
            series[at] = replace(own, smooth=smooth, share=share)
    return replace(guess, series=series)


def _without_carries(smooth: Smoothness, cells: Cells) -> Smoothness:
    """Two figures taken for one, or a group taken for a figure, jump where there is a carry."""
    jumps = set()
    for row, size in smooth.suspects.items():
        words = cell.text.split() if (cell := cells[row]) else []
        units = [10**n for n in accumulate(sum(map(str.isdigit, word)) for word in words[::-1])]
        if abs(size) in units or (
            len(words) > 1 and abs(size) < units[0] and _ends_evenly(cells, row)
        ):
            jumps.add(row)
    return smooth._replace(
        tested=[row for row in smooth.tested if row not in jumps],
        suspects={row: size for row, size in smooth.suspects.items() if row not in jumps},
    )


def _ends_evenly(cells: Cells, row: int) -> bool:
    """Whether its last word lies midway between those above and below, and so holds no slip."""
    ends = [cell.text.split()[-1] for cell in cells[max(0, row - 1) : row + 2] if cell]
    if len(ends) < 3 or not all(end.isdecimal() and len(end) < 10 for end in ends):
        return False
    above, own, below = map(int, ends)
    return 2 * own == above + below
