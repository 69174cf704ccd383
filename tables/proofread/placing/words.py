"""The words of a line that hold digits, and the runs of them that may be one figure."""

import re
from collections.abc import Iterator
from functools import lru_cache, reduce
from itertools import pairwise

from ...notation.printed import BAR, read_figure
from ..figures.cells import Cell, OwnCell
from ..figures.words import ANGLE_GAP, is_infinite, masked, without_units, words_of
from ..page import Line

_MOST_GROUPS = 8  # of one figure: 35 places in fives
_MOST_FIELDS = 4  # of an angle or a figure in sixtieths, which may stand further apart
_LONGEST = 300  # characters of a cell; a longer one is prose
# What a program's source sets around its numbers: {0.5f, 0.25f}
# A pair of round brackets is left, since it may be a minus.
_CODE = re.compile(
    r"^(?:\w* ?= ?)?[{\[(]+(?![^(]*\)\W?\d|[\d.,]+\)$)|[fFL]?[)}\]]*[,;}\]][,;)}\]]*$"
)
_BETWEEN_TAGS = re.compile(r"(?:^|(?<=>))[^<>]+(?=<|$)")
_A_LIST = re.compile(r"\d(?:[fFL]?, +[-+]?[\d.]{1,40}){3}")
_UNOPENED = re.compile(r"^([^(]*\d)\)+$")
_ALIKE = re.compile(r"(0{4,})(?: \1)+")
_IN_FIELDS = re.compile(r"[-−]?0{1,3}(?:[.°ᵖp′'’]? 00?){1,3}(?:[.,]0{1,2})?[′'’″\"]?")


class Span:
    """One word, or a few neighbours taken together."""

    __slots__ = ("cell", "figures", "is_apart", "length", "mask", "word")

    def __init__(self, word: "Word", cells: list[Cell]) -> None:
        self.word, self.length = word, len(cells)
        self.cell = reduce(Cell.joined, cells)
        self.mask = masked(self.cell.text)
        # Whether a rule or a wide gap stands within it.
        self.is_apart = any(not a.is_close_to(b) for a, b in pairwise(cells))
        self.figures: dict[object, object] = {}  # as it reads under each notation

    @property
    def is_its_line(self) -> bool:
        """Whether it is several words, and the line has nothing else."""
        return self.length > 1 and self.cell.text == self.cell.line.text.strip()


class Word:
    __slots__ = ("_spans", "cell", "following")

    def __init__(self, cell: Cell, following: "Word | None") -> None:
        self.cell, self.following = cell, following
        self._spans: list[Span] = []

    @property
    def spans(self) -> list[Span]:
        """Those that begin here, the shortest first."""
        if not self._spans:
            cells, word = [self.cell], self.following
            self._spans = [Span(self, cells)]
            while word and _may_join(cells, word.cell):
                cells.append(word.cell)
                self._spans.append(Span(self, cells))
                word = word.following
        return self._spans


def _may_join(cells: list[Cell], cell: Cell) -> bool:
    before = cells[-1]
    is_close = before.is_close_to(cell)
    if len(cells) >= (_MOST_GROUPS if is_close else _MOST_FIELDS):
        return False
    # Leading digits, degrees and sixtieths may stand in columns of their own.
    is_short = len(before.text) <= len("6.804") and cell.left - before.right <= 2 * ANGLE_GAP
    return (is_close or is_short) and _is_one(masked(" ".join(c.text for c in (*cells, cell))))


@lru_cache(maxsize=8192)
def _is_one(mask: str) -> bool:
    if BAR in mask.partition(" ")[2]:
        return False
    if re.search(r"[-−+](?! ?[0]0$)", mask[1:]):
        return False
    if re.fullmatch(r"[-−]?[0 ]* (?:00?|0{4,})[.,·][0 ]+", mask) and not _IN_FIELDS.fullmatch(mask):
        return False  # Only thousands stand before the group that has the point.
    if re.search(r"['′’] 0+[.,]0{3,}$", mask):
        return False  # Seconds that have so many places have their mark too.
    if re.search(r"[.,·]0+ 0{6,} ", mask):
        return False  # Where there are several groups, they are short.
    is_in_fields = _IN_FIELDS.fullmatch(mask)
    return bool(is_in_fields or read_figure(without_units(mask).replace("0", "1")))


def words_in(line: Line) -> list[Word]:
    cells = _own_cells(line) if line.cells is not None else _words(line)
    words: list[Word] = []
    following = None
    for cell in reversed([*cells]):
        if "0" in masked(cell.text) or is_infinite(cell.text):
            words.append(following := Word(cell, following))
        else:
            following = None
    return words[::-1]


def _words(line: Line) -> Iterator[Cell]:
    for cell in words_of(line):
        if "<" not in cell.text or ">" not in cell.text:
            yield _bare(cell)
            continue
        for found in _BETWEEN_TAGS.finditer(cell.text):
            left, right = cell.left + found.start(), cell.left + found.end()
            yield _bare(Cell(found[0], line, left, right, ruled=True))


def _bare(cell: Cell) -> Cell:
    return cell if cell.text[-1].isdigit() and cell.text[0].isdigit() else _without_code(cell)


def _without_code(cell: Cell) -> Cell:
    return cell._replace(text=_UNOPENED.sub(r"\1", _CODE.sub("", cell.text)) or cell.text)


def _own_cells(line: Line) -> list[Cell]:
    """A cell into which a converter has put several figures is taken apart."""
    cells: list[Cell] = []
    for at, text in enumerate(line.cells or ()):
        is_a_list = ", " in text and bool(_A_LIST.search(text))
        pieces = text.split() if is_a_list or (" " in text and len(text) < _LONGEST) else []
        are_two = is_a_list or (sum("." in p for p in pieces) > 1 and not _is_one(masked(text)))
        # 0414 0453 may be two figures, or the groups of one.
        may_be_two = bool(pieces) and _ALIKE.fullmatch(masked(text))
        if are_two or may_be_two:
            width = 1 / len(pieces)
            cells += (
                _bare(Cell(piece, line, at + n * width, at + (n + 1) * width, are_two or not n))
                for n, piece in enumerate(pieces)
            )
        elif text:
            cells.append(_bare(OwnCell(text, line, at, at + 1, True)))
    return cells
