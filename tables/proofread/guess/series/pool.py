"""The figures of a file in the order of reading, with no idea of rows or columns."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ....notation.printed import Figure, read_figure
from ...figures.cells import Cell
from ...figures.samples import FLOAT_NOISE
from ...figures.words import masked
from ...page import Line
from ..layout.joins import are_groups

_MOST_GROUPS = 3
_MOST_DIGITS = 40


class Loose(NamedTuple):
    """A word, or a few neighbours, read as one figure. Rival readings share their words."""

    cell: Cell
    figure: Figure
    first: int  # among the file's words
    last: int

    @property
    def value(self) -> float:
        return self.figure.units() / 10.0**self.figure.places

    @property
    def unit(self) -> float:
        """Of its last place, or of the last that floats can see."""
        return max(10.0**-self.figure.places, FLOAT_NOISE * abs(self.value))

    @property
    def significant(self) -> int:
        return len(self.figure.digits.lstrip("0") if self.figure.pointed else self.figure.digits)


class Pool:
    def __init__(self, lines: Sequence[Line]) -> None:
        self.figures: list[Loose] = []
        self.starting: dict[int, list[Loose]] = defaultdict(list)
        self.words: list[Cell] = []
        self.taken: set[int] = set()
        self._of_line: dict[Line, range] = {}
        for line in lines:
            start = len(self.words)
            self.words += [
                Cell(word.text.rstrip(",;"), line, word.left, word.right, word.ruled)
                for word in line.words()
                if "0" in masked(word.text)
            ]
            self._of_line[line] = range(start, len(self.words))
            for first in self._of_line[line]:
                self._read(first)

    def _read(self, first: int) -> None:
        cell = self.words[first]
        for last in range(first, min(first + _MOST_GROUPS, len(self.words))):
            if last > first:
                word = self.words[last]
                if not (cell.is_close_to(word) and are_groups(cell.text, word.text)):
                    break
                cell = cell.joined(word)
            readings = {read_figure(cell.text, mark) for mark in ("", ",")}
            for figure in sorted(filter(None, readings)):
                if (
                    len(figure.digits) <= _MOST_DIGITS
                    and abs(figure.places) < 40
                    and not figure.angle
                ):
                    self.figures.append(Loose(cell, figure, first, last))
                    self.starting[first].append(self.figures[-1])

    def places_of(self, cell: Cell) -> list[int]:
        """The words of a cell that a grid has cut."""
        own = self._of_line.get(cell.line, range(0))
        if not cell.is_own:
            return [at for at in own if cell.left <= self.words[at].left < cell.right]
        before = " ".join((cell.line.cells or ())[: int(cell.left)])
        start = own.start + len(re.findall(r"[^\s|]*\d[^\s|]*", before))
        return [
            *range(start, min(own.stop, start + len(re.findall(r"[^\s|]*\d[^\s|]*", cell.text))))
        ]

    def take(self, cells: Iterable[Cell | None]) -> None:
        for cell in filter(None, cells):
            self.taken.update(at for part in cell.parts for at in self.places_of(part))

    def is_free(self, loose: Loose) -> bool:
        return self.taken.isdisjoint(range(loose.first, loose.last + 1))

    def claim(self, loose: Loose) -> None:
        self.taken.update(range(loose.first, loose.last + 1))
