"""What a word's column tells of it: that it is only dirt, or only a piece of a figure."""

import re
from bisect import bisect
from collections.abc import Iterator

import numpy as np

from .leaves import HEIGHT
from .phrases import Print, phrase_at
from .readings import digits_in, is_figure
from .words import Read, edges_of, read_as_figure

_ONE_SIGN = 1.5 * HEIGHT  # No single sign is wider.
_THINNEST = 0.3 * HEIGHT  # Even a 1 has a flag or serifs, which make it wider than a rule.
_SPACE = 1.6 * HEIGHT  # No gap within a figure is wider, even where a point is lost.
_ROWS = 4  # So many rows above and below a word show its column,
REACH = 2 * _ROWS * HEIGHT  # and they stand within this distance.
_INTO_GLYPH = 0.3 * HEIGHT
_LIKE_DIGITS = re.compile(r"[\d.,OoIl]*[SsZz][\d.,SsZzOoIl]*")  # an old-style 8, 5 or 2


def without_dirt(on: Print, reads: list[Read]) -> list[Read]:
    """A speck, a page's edge or a piece of a rule is read as some sign, most often as 1.

    Such a sign is kept only if it stands in a column of figures or close beside another word,
    or if it is plainly read and has a digit's shape.
    """
    lone = np.array([*map(_is_lone_sign, reads)], bool)
    figure = np.array([is_figure(read.text) for read in reads], bool) & ~lone
    left, right, y = edges_of(reads) * HEIGHT

    def is_print(at: int) -> bool:
        _, doubtful, place = reads[at]
        across, down = np.maximum(left - place.right, place.left - right), abs(y - place.middle)
        in_column = figure & (across < 0) & (down < REACH)
        beside = ~lone & (across < HEIGHT / 2) & (down < HEIGHT / 2)
        width, height = place.right - place.left, place.bottom - place.top
        if on.walls[place.top : place.bottom, max(0, place.left - 2) : place.right + 2].any():
            return bool(in_column.any()) and width > _THINNEST
        is_plain = not doubtful and width > _THINNEST and 0.6 < height / HEIGHT < 1.2
        return is_plain or bool((in_column | beside).any())

    return [read for at, read in enumerate(reads) if not lone[at] or is_print(at)]


def _is_lone_sign(read: Read) -> bool:
    """Whether it is one sign, and no sure digit from 2 to 0, plus, minus or ditto mark."""
    width = read.place.right - read.place.left
    is_unsure = read.doubtful or re.fullmatch(r"[^02-9+″-]\.?", read.text)
    is_sliver = width < _THINNEST and read.text.isalnum()
    return is_sliver or bool(is_unsure and width < _ONE_SIGN)


def whole_figures(on: Print, rows: list[list[Read]]) -> Iterator[list[Read]]:
    """A gap parts no figure where the rows around it have none; its pieces are read anew as one.

    Such gaps are left by an old-style 1, a lost point or a broken digit. Between figures,
    a word such as Soo is read anew too.
    """
    lefts = [[read.place.left for read in row] for row in rows]

    def figure_at(row: int, x: float) -> Read | None:
        read = rows[row][max(0, bisect(lefts[row], x) - 1)]
        return read if read.place.left <= x < read.place.right and digits_in(read.text) else None

    def is_split(row: int, a: Read, b: Read) -> bool:
        start, end = a.place.right, b.place.left
        if abs(a.place.middle - b.place.middle) > HEIGHT / 2 or end < start - _INTO_GLYPH:
            return False  # Small type in a margin may have two lines beside one row.
        if end - start > _SPACE or on.walls[int(a.place.middle), start - 1 : end + 1].any():
            return False
        if not digits_in(a.text + b.text) or re.search(r"[^\W\d]{3}", f"{a.text} {b.text}"):
            return False
        near = range(max(0, row - _ROWS), min(len(rows), row + _ROWS + 1))
        pairs = ((figure_at(n, start - _INTO_GLYPH), figure_at(n, end + _INTO_GLYPH)) for n in near)
        whole = [one is two for one, two in pairs if one and two]
        return sum(whole) > len(whole) / 2

    def is_among_figures(row: int, read: Read) -> bool:
        x = (read.place.left + read.place.right) / 2
        return 0 < row < len(rows) - 1 and all(figure_at(row + side, x) for side in (-1, 1))

    for at, row in enumerate(rows):
        cells = [[row[0]]]
        for read in row[1:]:
            if is_split(at, cells[-1][-1], read):
                cells[-1].append(read)
            else:
                cells.append([read])
        mended: list[Read] = []
        for pieces in cells:
            like_digits = _LIKE_DIGITS.fullmatch(pieces[0].text) and is_among_figures(at, pieces[0])
            mended += _as_one(on, pieces) if len(pieces) > 1 or like_digits else pieces
        yield mended


def _as_one(on: Print, pieces: list[Read]) -> list[Read]:
    widest = max((piece.place for piece in pieces), key=lambda place: place.right - place.left)
    place = phrase_at(on, pieces[0].place.left, pieces[-1].place.right, widest.middle)
    whole = read_as_figure(on, place) if place else None
    return [whole] if whole and is_figure(whole.text) else pieces
