"""The little tables of proportional parts that stand in the margin of a page of logarithms.

Each has a difference for its head, and under it the tenths of that: 1 43, 2 87, … 9 391. They keep
their own line spacing, so they are taken off the page before its rows are sought.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import takewhile

from ...figures.cells import Cell
from ...page import Line, Word
from .model import Argument, Column, Table

_FIGURE = re.compile(r"\d{1,4}(?:[.,·]\d)?")
_FEWEST = 6  # of the nine parts must be what the head makes them
_LINES_APART = 3  # at most, from one part to the next
_SIDE_BY_SIDE = 3  # little tables may share one column of tenths
_CELL = 4  # the width that a file's own cell is given, so that it can be treated as a word
_MOST_DIGITS = 5  # of a head
_MOST_LINES = 20_000

_Pair = tuple[int, Word, Word]  # the line's index, the number of tenths, and the part


def without_margins(lines: list[Line]) -> tuple[list[Line], list[Table]]:
    """The parts make one table, whose argument is each one's exact value."""
    if len(lines) > _MOST_LINES:
        return lines, []
    words = [*map(_words, lines)]
    pairs = [[*_pairs(at, own)] for at, own in enumerate(words)]
    taken: dict[int, set[Word]] = {}
    rows: list[tuple[Argument, Cell]] = []
    firsts = [pair for own in pairs for pair in own if pair[1].text == "1"]
    # A part belongs to the nearest column of tenths.
    for first in sorted(firsts, key=lambda pair: (pair[0], pair[2].left - pair[1].left)):
        parts = [] if first[2] in taken.get(first[0], ()) else [*_below(first, pairs)]
        heads = [*_heads(first, words)] if len(parts) >= _FEWEST else []
        if not heads:
            continue
        at, head = min(heads, key=lambda each: sorted(_misses(each[1], parts))[_FEWEST - 1])
        if int(head.text) >= 10 and sorted(_misses(head, parts))[_FEWEST - 1] < 1:
            taken.setdefault(at, set()).add(head)
            for index, number, part in parts:
                taken.setdefault(index, set()).update((number, part))
                x, line = _exact(head, number), lines[index]
                cell = Cell(part.text, line, part.left, part.right)
                rows.append((Argument(line, None, x, x), cell))
    if not rows or sum(map(len, taken.values())) > sum(map(len, words)) / 2:
        return lines, []
    table = Table(
        [row[0] for row in rows],
        [Column("", [row[1] for row in rows])],
        "proportional parts in the margin",
        margin=True,
    )
    return [_without(x, taken[at]) if at in taken else x for at, x in enumerate(lines)], [table]


def _words(line: Line) -> list[Word]:
    if line.cells is None:
        return line.words()
    return [Word(text, _CELL * at, _CELL * at + 1) for at, text in enumerate(line.cells) if text]


def _without(line: Line, taken: set[Word]) -> Line:
    if line.cells is None:
        return line.without(taken)
    gone = {word.left // _CELL for word in taken}
    return replace(line, cells=tuple(text * (at not in gone) for at, text in enumerate(line.cells)))


def _pairs(at: int, words: list[Word]) -> Iterator[_Pair]:
    for index, number in enumerate(words):
        if len(number.text) == 1 and number.text in "123456789":
            beside = words[index + 1 : index + 1 + _SIDE_BY_SIDE]
            for part in takewhile(lambda word: _FIGURE.fullmatch(word.text), beside):
                yield at, number, part


def _exact(head: Word, tenths: Word) -> Fraction:
    return _number(head) * int(tenths.text) / 10


def _misses(head: Word, parts: list[_Pair]) -> list[Fraction]:
    return [abs(_number(part) - _exact(head, tenths)) for _, tenths, part in parts]


def _number(word: Word) -> Fraction:
    return Fraction(re.sub("[,·]", ".", word.text))


def _below(first: _Pair, pairs: list[list[_Pair]]) -> Iterator[_Pair]:
    last: _Pair | None = first
    while last:
        yield last
        following = (
            pair for own in pairs[last[0] + 1 : last[0] + 1 + _LINES_APART] for pair in own
        )
        last = next(filter(partial(_is_under, last), following), None)


def _is_under(above: _Pair, pair: _Pair) -> bool:
    (_, number, part), (_, own_number, own_part) = above, pair
    return (
        abs(own_number.right - number.right) < 1
        and 0 < int(own_number.text) - int(number.text) < 3
        and own_part.left <= part.right
        and part.left <= own_part.right
    )


def _heads(first: _Pair, words: Sequence[list[Word]]) -> Iterator[tuple[int, Word]]:
    at, number, part = first
    for above in range(at - 1, max(-1, at - 1 - _LINES_APART), -1):
        for word in words[above]:
            is_above = word.right > number.left - 1 and word.left < part.right + 1
            if is_above and word.text.isdecimal() and len(word.text) <= _MOST_DIGITS:
                yield above, word
