"""Following a known function through the words of a file, with no idea of rows or columns."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from math import isfinite
from typing import NamedTuple

from ....notation.printed import Figure, read_figure
from ...figures.cells import Cell
from ...figures.samples import EXACT, FLOAT_NOISE
from ...figures.words import masked
from ...judge.kinds import slip
from ...page import Line
from ..layout.joins import are_groups

_MOST_GROUPS = 3  # words of one figure
_MOST_DIGITS = 40
_WINDOW = 60  # words from one figure of a column to the next, at most
_LONGEST_GAP = 12  # arguments in a row for which nothing is found
_NEAR = 3  # words
_FEWEST_DIGITS = 3  # Shorter figures are too often right by chance, unless they stand in place.
_WITH_A_DIGIT = re.compile(r"[^\s|]*\d[^\s|]*")


class LooseFigure(NamedTuple):
    """A word, or a few neighbours, read as one figure. Rival readings share their words."""

    cell: Cell
    figure: Figure
    words: range  # counted through the file

    @property
    def significant(self) -> int:
        return len(self.figure.digits.lstrip("0") if self.figure.pointed else self.figure.digits)

    def miss(self, true: float, is_log: bool) -> float:
        """In units of its last place, or of the last that floats can see. A logarithm may have
        tens added."""
        value = self.figure.units() / 10.0**self.figure.places
        apart = (value - true + 5) % 10 - 5 if is_log and self.figure.pointed else value - true
        return abs(apart) / max(10.0**-self.figure.places, FLOAT_NOISE * abs(value))


class Words:
    """Those of a file that hold digits, in the order of reading."""

    def __init__(self, lines: Sequence[Line]) -> None:
        self.cells: list[Cell] = []
        self.taken: set[int] = set()  # the numbers of those that belong to some cell
        self._of_line: dict[Line, range] = {}
        for line in lines:
            start = len(self.cells)
            self.cells += [
                Cell(word.text.rstrip(",;"), line, word.left, word.right, word.ruled)
                for word in line.words()
                if "0" in masked(word.text)
            ]
            self._of_line[line] = range(start, len(self.cells))
        self._figures: dict[int, list[LooseFigure]] = defaultdict(list)

    def figures_at(self, first: int) -> list[LooseFigure]:
        """Those that begin with this word, the shortest first."""
        if first not in self._figures and 0 <= first < len(self.cells):
            self._figures[first] = [*self._read(first)]
        return self._figures[first]

    def _read(self, first: int) -> Iterator[LooseFigure]:
        cell = self.cells[first]
        for last, word in enumerate(self.cells[first : first + _MOST_GROUPS], first):
            if last > first:
                if not (cell.is_close_to(word) and are_groups(cell.text, word.text)):
                    break
                cell = cell.joined(word)
            for figure in sorted(filter(None, {read_figure(cell.text, m) for m in ("", ",")})):
                if max(len(figure.digits), abs(figure.places)) <= _MOST_DIGITS and not figure.angle:
                    yield LooseFigure(cell, figure, range(first, last + 1))

    def of(self, cell: Cell) -> list[int]:
        """The numbers of the words of a cell that a grid has cut."""
        own = self._of_line.get(cell.line, range(0))
        if not cell.is_own:
            return [at for at in own if cell.left <= self.cells[at].left < cell.right]
        before = len(_WITH_A_DIGIT.findall(" ".join((cell.line.cells or ())[: int(cell.left)])))
        return [*own[before : before + len(_WITH_A_DIGIT.findall(cell.text))]]

    def take(self, cells: Iterable[Cell | None]) -> None:
        for cell in filter(None, cells):
            self.taken.update(at for part in cell.parts for at in self.of(part))

    def free_at(self, first: int) -> list[LooseFigure]:
        own = () if first in self.taken else self.figures_at(first)
        return [figure for figure in own if self.taken.isdisjoint(figure.words)]


def further_figures(
    words: Words, known: dict[int, int], true: Callable[[int], float], digits: int, is_log: bool
) -> dict[int, LooseFigure]:
    """More figures of a column whose kth stands at the word `known[k]` and has so many digits.

    First come those that are right, wherever they stand nearby. What then stands in a gap is
    taken however damaged, if its place leaves no doubt.
    """
    places, found = dict(known), {}
    periods = Counter(known[k + 1] - at for k, at in known.items() if k + 1 in known)
    period = max(periods, key=periods.__getitem__, default=1)  # words from a figure to the next

    def right(k: int, last: int) -> Iterator[LooseFigure]:
        due = places[last] + (k - last) * period
        window = range(min(places[last], due) - _WINDOW, max(places[last], due) + _WINDOW)
        for at in sorted(window, key=lambda at: abs(at - due)):
            for loose in words.free_at(at):
                least = 1 if at == due else max(_FEWEST_DIGITS, digits - 1)
                # A short figure must be the value itself, with its final zeros dropped.
                is_short = loose.significant < digits - 1 and len(loose.figure.digits) < digits
                most = 1e-6 if is_short else EXACT
                if loose.significant >= least and loose.miss(true(k), is_log) <= most:
                    yield loose

    for side in (1, -1):
        k = last = min(places) if side > 0 else max(places)
        while abs(k - last) <= _LONGEST_GAP or min(places) < k < max(places):
            k += side
            is_sought = k not in places and abs(k - last) <= _LONGEST_GAP and isfinite(true(k))
            if is_sought and (loose := next(right(k, last), None)):
                found[k], places[k] = loose, loose.words[0]
                words.taken.update(loose.words)
            last = k if k in places else last
    for k in range(min(places) - 1, max(places) + 2):
        is_sought = k not in places and isfinite(true(k))
        if is_sought and (loose := next(_in_gap(words, places, k, period, true(k)), None)):
            found[k] = loose
            words.taken.update(loose.words)
    return found


def _in_gap(
    words: Words, places: dict[int, int], k: int, period: int, value: float
) -> Iterator[LooseFigure]:
    """What stands just where both neighbours put it; or near them, and is a slip from right."""
    sides = [side for side in (-1, 1) if k + side in places]
    due = [places[k + side] - side * period for side in sides]
    lengths = {len(f.cell.text) for side in sides for f in words.figures_at(places[k + side])}
    near = [at + more for at in due for more in range(-_NEAR, _NEAR + 1)] if len(due) > 1 else []
    for at in dict.fromkeys(due + near):
        for loose in reversed(words.free_at(at)):
            digits = loose.figure.digits
            right = f"{abs(value) * 10.0**loose.figure.places:.0f}".zfill(len(digits))
            is_a_slip = len(digits) > _FEWEST_DIGITS and slip(digits, right) != "other"
            if len(loose.cell.text) in lengths and (due.count(at) > 1 or is_a_slip):
                yield loose
