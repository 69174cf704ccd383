"""Cells, the grids in which they stand, and the tables that a grid holds."""

from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from ...page import WIDE_GAP, Box, Line, Word


class Cell(NamedTuple):
    """A word, or a few that belong together."""

    text: str
    line: Line
    left: float = 0
    right: float = 0
    ruled: bool = False
    start: "Cell | None" = None  # its first part, if that stands on an earlier line

    @property
    def is_own(self) -> bool:
        return isinstance(self, OwnCell)

    def is_close_to(self, following: "Cell") -> bool:
        """Whether no more than a space stands between them."""
        gap = following.left - self.right
        return following.line is self.line and gap < WIDE_GAP and not following.ruled

    def is_followed_by(self, digits: int) -> bool:
        """Whether a group of so many digits stands just after it."""
        after = (w.text for w in self.line.words() if 0 <= w.left - self.right < WIDE_GAP)
        return any(text.isdecimal() and len(text) == digits for text in after)

    def joined(self, following: "Cell") -> "Cell":
        text = f"{self.text} {following.text}"
        if following.line is not self.line:
            return following._replace(text=text, start=self)
        return self._replace(text=text, right=following.right)

    def cut(self, space: int) -> tuple["Cell", "Cell | None"]:
        """In two at this index of its text, unless it is no space between words of one line."""
        if space < 0 or self.start or self.is_own:
            return self, None
        head, tail = self.text[:space], self.text[space + 1 :]
        first = self._replace(text=head, right=self.left + len(head))
        return first, Cell(tail, self.line, self.right - len(tail), self.right)

    @property
    def parts(self) -> tuple["Cell", ...]:
        """One for each of its lines."""
        return (*self.start.parts, self) if self.start else (self,)

    @property
    def words(self) -> tuple[Word, ...]:
        """On a page whose words have places."""
        placed = self.line.placed or ()
        return tuple(w for w in placed if self.left <= (w.left + w.right) / 2 <= self.right)

    @property
    def box(self) -> Box | None:
        boxes = [word.box for word in self.words if word.box]
        if not boxes:
            return None
        lefts, tops, rights, bottoms = zip(*boxes, strict=True)
        return Box(min(lefts), min(tops), max(rights), max(bottoms))

    @property
    def is_doubtful(self) -> bool:
        return self.line.placed is not None and any(word.doubtful for word in self.words)

    @property
    def is_unproven(self) -> bool:
        return any(word.doubtful or word.unproven for word in self.words)


class OwnCell(Cell):
    """A cell of a file that has them. Its index is its place."""

    __slots__ = ()


Cells = list[Cell | None]


@dataclass(frozen=True)
class Grid:
    lines: list[Line]  # where each row begins
    columns: list[Cells]
    description: str
    loose: bool = False  # only the order of the words says in which column each stands
    headings: tuple[str, ...] = ()  # where they do not stand above their columns
    strays: tuple[Cell, ...] = ()  # words in its rows that are of no column


class Argument(NamedTuple):
    """Values are as printed: an angle in degrees, or a number whose meaning is still open."""

    line: Line
    cell: Cell | None
    printed: Fraction | None
    value: Fraction | None  # the same, unless the rows around it plainly say otherwise
    damage: str = ""
    inherited: bool = False  # part of it, such as the degree, is taken from a row above


class Echo(NamedTuple):
    """A column that repeats the argument, as its complement or in another unit."""

    slope: Fraction
    offset: Fraction
    values: list[float]  # NaN where there is none
    play: float  # by how much its rounding may miss
    angle: bool


@dataclass(frozen=True)
class Column:
    heading: str
    cells: Cells
    echo: Echo | None = None
    part: int = 0  # its number among the proportional parts of a table by double entry


@dataclass(frozen=True)
class Table:
    """One row for each argument, however the page was set."""

    arguments: list[Argument]
    columns: list[Column]
    description: str
    argument_heading: str = ""
    title: tuple[Line, ...] = ()  # the lines above it, its headings among them
    heads: tuple[Line, ...] = ()  # those headings that have figures, as by double entry
    angle: bool = False  # the arguments have the marks or the fields of one
    gon: bool = False
    regular: bool = False  # the arguments go by round steps
    counted: bool = False  # no argument could be read, so the rows are just counted
    margin: bool = False  # of proportional parts, whose exact values are its arguments
    across: int = 0  # by double entry: so many arguments to a printed row
    loose: bool = False
    strays: tuple[Cell, ...] = ()
