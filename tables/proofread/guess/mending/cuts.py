"""Moving the cut between two columns, where only a space parts them.

A space may stand between two figures or within one. The cut is best where the functions fit best.
"""

from collections.abc import Iterator
from dataclasses import replace

from ...figures.cells import MOST, Cells, side_by_side
from ..layout.joins import are_groups
from ..layout.model import Column
from ..request import Request
from ..scores import score_of
from ..series.columns import guess_table
from ..series.table_guess import TableGuess

_SAMPLE = 40
_MOST_TRIED = 8

_Cut = list[Cells]


def with_cuts_moved(guess: TableGuess, request: Request) -> TableGuess:
    if request.entries or not guess.is_known:
        return guess
    at = tried = 0
    while at < len(guess.series) and tried < _MOST_TRIED:
        columns = guess.table.columns
        for cut in _other_cuts(guess, at):
            tried += 1
            new = [Column(columns[at].heading * (not n), cells) for n, cells in enumerate(cut)]
            table = replace(guess.table, columns=[*columns[:at], *new, *columns[at + 2 :]])
            other = guess_table(table, request, thorough=False)
            if _clean(other) > _clean(guess) and score_of(other) > score_of(guess):
                guess, at = other, at - 1
                break
        at += 1
    return guess


def _clean(guess: TableGuess) -> float:
    """How many of its columns are right as they stand, less a half for each of the others."""
    return sum(1 if series.is_clean else -0.5 for series in guess.series)


def _other_cuts(guess: TableGuess, at: int) -> Iterator[_Cut]:
    """Each stands for this column and the next, if there is one."""
    columns, series = guess.table.columns[at : at + 2], guess.series[at : at + 2]
    if all(s.is_clean for s in series) or any(c.echo or c.part for c in columns):
        return
    first, *others = (column.cells for column in columns)
    heads, tails = zip(
        *(c.cut(c.text.rfind(" ")) if c else (None, None) for c in first), strict=True
    )
    # A function that nearly fits may have been given a word too many.
    too_long = series[0].model and not series[0].is_clean and _mostly([*map(bool, tails)], first)
    for second in others:
        pairs = [(a, b) for a, b in zip(first[:_SAMPLE], second, strict=False) if a and b]
        if _mostly([a.is_close_to(b) for a, b in pairs], first) and not series[1].is_clean:
            if series[0].model or _mostly([are_groups(a.text, b.text) for a, b in pairs], first):
                yield [side_by_side(first, second)]
            if too_long:
                yield [[*heads], side_by_side([*tails], second)]
    if too_long:
        yield [[*heads], [*tails], *others]


def _mostly(marks: list[bool], cells: Cells) -> bool:
    return sum(marks[:_SAMPLE]) > MOST * sum(map(bool, cells[:_SAMPLE]))
