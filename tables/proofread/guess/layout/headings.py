"""The heading of each column of a grid, from the lines above it."""

from collections.abc import Sequence
from statistics import median

from ...figures.cells import Cell
from ...figures.words import is_blank, phrases_of
from ...page import Line
from .model import Grid

_MOST_LINES = 3


def headings_of(grid: Grid, above: Sequence[Line]) -> list[str]:
    count = len(grid.columns)
    if grid.headings:
        return [*grid.headings, *[""] * count][:count]
    rows: list[list[Cell]] = []
    for line in [line for line in above if not is_blank(line.text)][: -_MOST_LINES - 1 : -1]:
        phrases = phrases_of(line)
        if phrases and not phrases[0].left and len({phrase.text for phrase in phrases}) == 1:
            del phrases[1:]  # A title that spans several cells stands in each of them.
        is_text = line.cells is None and line.placed is None and not rows
        if len(phrases) == 1 and is_text:
            words = [Cell(word.text, line, word.left, word.right) for word in line.words()]
            # Rates or angles may stand over all the columns but the argument's.
            is_scale = len(words) == count - 1 > 1 and all(w.text[0].isdigit() for w in words)
            if is_scale or len(words) == count:
                phrases = [Cell("", line)] * is_scale + words
        if len(phrases) < 2 and any(len(row) > 1 for row in rows):
            break  # the title
        rows.append(phrases)
    while rows and len(rows[-1]) < 2:
        rows.pop()
    parts: list[list[str]] = [[] for _ in grid.columns]
    extents = [_extent([cell for cell in column[:20] if cell]) for column in grid.columns]
    own_cells = any(cell.is_own for cell in grid.columns[0][:20] if cell)
    for phrases in reversed(rows):
        for at, phrase in enumerate(phrases):
            if len(phrases) == count and not (own_cells and phrase.line.cells):
                parts[at].append(phrase.text)
            elif not grid.loose and own_cells == (phrase.line.cells is not None):
                apart = [max(phrase.left - right, left - phrase.right) for left, right in extents]
                if min(apart) < (0 if own_cells else 2):
                    parts[apart.index(min(apart))].append(phrase.text)
    return [" ".join(part) for part in parts]


def _extent(cells: list[Cell]) -> tuple[float, float]:
    if not cells:
        return -1e9, -1e9
    return median(cell.left for cell in cells), median(cell.right for cell in cells)
