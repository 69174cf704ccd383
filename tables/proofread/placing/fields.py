"""One place in the rows of a table, and what its cells have looked like."""

import re
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from ..figures.cells import Cell
from ..figures.shapes import form_of, unlike
from ..page import Line
from .likeness import LIKE, Likeness, Manner, Target
from .words import Span

_LAST_PLACES = re.compile(r"[.,·]?0{1,2}")
_MOST_SHAPES = 12


@dataclass(eq=False)
class Field:
    """A place in the row: that of the argument, or of a column's figure at x + `offset`."""

    target: Target | None
    offset: Fraction = Fraction(0)
    manner: Manner = field(default_factory=Manner)
    gap: int = 0  # other words before it
    shapes: set[str] = field(default_factory=set)  # the masks of its sound cells
    last: Cell | None = None  # where it stood in the row before

    def learn(self, span: Span) -> None:
        self.last = span.cell
        if len(self.shapes) < _MOST_SHAPES:
            self.shapes.add(span.mask)

    def strangeness(self, span: Span) -> float:
        if span.mask in self.shapes:
            return 0.0
        return _strangeness(span.mask, *self.shapes)

    def is_too_long(self, span: Span) -> bool:
        """Whether it has more words than any cell so far."""
        return all(span.mask.count(" ") > mask.count(" ") for mask in self.shapes)

    def begins_so(self, span: Span) -> bool:
        """Whether it has a known shape but for some last places."""
        rests = (mask.removeprefix(span.mask) for mask in self.shapes if mask.startswith(span.mask))
        return bool(self.target) and any(_LAST_PLACES.fullmatch(rest) for rest in rests)

    def is_in_line(self, cell: Cell) -> bool:
        last = self.last
        return bool(last and last.left < cell.right and cell.left < last.right)


class Placed(NamedTuple):
    span: Span
    start: int  # among the row's words
    likeness: Likeness


def is_the_whole(longer: Placed, part: Placed, own: Field, has_spare: bool) -> bool:
    """Whether a figure takes in the word before it, or the one after."""
    span, like = longer.span, longer.likeness
    is_better = like.bits > part.likeness.bits
    if span.is_apart:
        return False
    if longer.start < part.start:
        return is_better or (span.mask in own.shapes and like.bits > LIKE / 2)
    has_stray_space = (has_columns(span.cell.line) or span.is_its_line) and any(
        mask.replace(" ", "") == span.mask.replace(" ", "") for mask in own.shapes
    )
    if has_stray_space or span.mask in own.shapes:
        return like.bits > LIKE
    # The next word may be the very digits that follow, by chance.
    return is_better and like.is_right and (has_spare or part.span.mask not in own.shapes)


@lru_cache(maxsize=8192)
def _strangeness(mask: str, *shapes: str) -> float:
    return min((unlike(form_of(mask), form_of(shape)) for shape in shapes), default=0.0)


def has_columns(line: Line) -> bool:
    """With single spaces, a word's place on the line says nothing of its column."""
    return line.placed is not None or "  " in line.typed or "\t" in line.typed
