"""What every reader makes of a file: pages of lines, with their words or their cells."""

import re
from collections.abc import Collection
from dataclasses import dataclass, replace
from typing import NamedTuple

MAX_COLUMNS = 400

# In widths of a digit. A space within a figure is at most one; two spaces always part two cells.
WIDE_GAP = 1.5

_COMBINING = re.compile("[\u0300-\u036f]")  # a bar or a dot takes no column
_WORD = re.compile(r"[^\s|]+")


class Box(NamedTuple):
    """In pixels of the image, as a viewer shows it."""

    left: int
    top: int
    right: int
    bottom: int


class Word(NamedTuple):
    """`left` and `right` run along the upright line, in widths of one of the page's digits."""

    text: str
    left: float
    right: float
    ruled: bool = False  # a rule stands between this word and the one before
    box: Box | None = None
    doubtful: bool = False  # the image does not settle that it reads so
    unproven: bool = False  # read well enough to confirm a figure, but not to accuse one


@dataclass(frozen=True, slots=True, eq=False)
class Line:
    """A line of text; a row of a file that has `cells`; or a line of `placed` words."""

    number: int
    typed: str  # empty where it has cells or placed words
    cells: tuple[str, ...] | None = None
    page: str = ""  # "page 3" or "sheet Radii", where a line number alone would not find it
    placed: tuple[Word, ...] | None = None

    @classmethod
    def of_cells(cls, number: int, cells: list[str], page: str = "") -> "Line":
        return cls(number, "", tuple(" ".join(cell.split()) for cell in cells), page)

    @classmethod
    def of_words(cls, number: int, words: list[Word], page: str = "") -> "Line":
        return cls(number, "", None, page, tuple(words))

    @property
    def text(self) -> str:
        if self.cells is not None:
            return "  ".join(filter(None, self.cells))
        return self.typed if self.placed is None else " ".join(word.text for word in self.placed)

    def without(self, taken: Collection[Word]) -> "Line":
        """With all the other words in their places."""
        if self.placed is not None:
            return replace(self, placed=tuple(word for word in self.placed if word not in taken))
        gone = iter(word in taken for word in self.words())
        typed = _WORD.sub(lambda m: " " * len(m[0]) if next(gone) else m[0], self.text.expandtabs())
        return replace(self, typed=typed)

    def words(self) -> list[Word]:
        """In text, a word's place is its column, and a bar is a rule."""
        if self.placed is not None:
            return list(self.placed)
        text = self.text.expandtabs()
        words, end, marks = [], 0, 0
        for found in _WORD.finditer(text):
            left = found.start() - marks
            marks += 0 if found[0].isascii() else len(_COMBINING.findall(found[0]))
            words.append(
                Word(found[0], left, found.end() - marks, "|" in text[end : found.start()])
            )
            end = found.end()
        return words


@dataclass(frozen=True, slots=True, eq=False)
class Page:
    """A page, a sheet of a workbook, or a whole text."""

    name: str  # as in its lines
    lines: list[Line]
    trouble: str = ""  # why it could not be read
    scanned: bool = False  # its words are some OCR's, which may have misread them
    picture: object = None  # what a report needs to show a scanned page
    number: int = 0  # counted from 1 through all the files
    region: int = 0  # which of the given regions it is, counted from 1; 0 for a whole page


@dataclass(frozen=True, slots=True)
class Document:
    pages: list[Page]
    # Other ways to cut the same text into cells: a comma may part them, or mark the decimals.
    rivals: tuple[list[Page], ...] = ()
    stamp: str = ""  # the definition that one of our exports carries, as JSON
    ends_abruptly: bool = False  # no line end after the last line


class Query(NamedTuple):
    """A cell of a scanned page that is to be cut anew, whole, and read again as one word."""

    line: Line
    left: float  # of the cell as its column stands there, in the measure of `Word`
    right: float
    words: tuple[Word, ...]  # what was read there; none if the cell is missing
    expected: str  # what it should read, in the table's notation; empty if that is not known
    may_tell: bool = False  # read anew, it may change what the page is taken for
    # For a row that was missed: it lies this `share` of the way from `line` `towards` another.
    # A half is midway, and -1 is as far on the other side of `line`.
    towards: Line | None = None
    share: float = 0
