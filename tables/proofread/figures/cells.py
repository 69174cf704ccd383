"""A cell of a printed table: its text, and where it stands."""

from typing import NamedTuple

from ..page import WIDE_GAP, Box, Line, Word

# Shares of a column's cells. Some may be damaged, so no rule asks for all.
MOST, NEARLY_ALL = 0.7, 0.85


class Cell(NamedTuple):
    """A word, or a few that belong together."""

    text: str
    line: Line
    left: float = 0
    right: float = 0
    ruled: bool = False
    start: "Cell | None" = None  # its first part, if that stands on an earlier line
    spot: Box | None = None  # where it stands on a scan, if no word was read there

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
            return self.spot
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


class SettledCell(Cell):
    """A cell whose text a person has given."""

    __slots__ = ()
    is_doubtful = is_unproven = False


Cells = list[Cell | None]


def side_by_side(left: Cells, right: Cells) -> Cells:
    """Two columns as one, for as many rows as the shorter has."""
    return [a.joined(b) if a and b else a or b for a, b in zip(left, right, strict=False)]
