"""Moving a row's words to their columns, where the grid could go only by their order.

With a cell empty, a figure can slip into its neighbour's place. Once the functions are known, they
show where it belongs, and it must not be accused for standing where we put it.
"""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from functools import cache, reduce
from itertools import islice

import numpy as np

from ....notation.printed import read_figure
from ...figures.cells import Cell, Cells
from ...figures.entries import Entries, read_entries
from ...figures.samples import NEAR, Mask, Sample
from ...figures.shapes import OTHER_KIND, Form, form_of, unlike
from ..series.columns import with_columns
from ..series.models import Model
from ..series.table_guess import TableGuess

_MOST_ROWS = 60  # With more rows in disorder, the layout as a whole is wrong.
_FEW_COLUMNS = 3  # And so it is if most columns, and so many more, are unexplained.
_MOST_TESTED = 5000  # rows; a longer table was made by a program, and has no slips of place
_CONTEXT = 4  # cells from the top of a column, which show how it is written
# What a cell counts: for being right, for staying in a column of no function, and otherwise.
_RIGHT, _STAYS, _ODD = 1.0, 0.4, -0.1
_FOR_A_BIT = 0.1  # and what it loses for each bit by which its shape is odd there
_CLEARLY = 0.3  # by which other cells must score more
# A word that is given no place: a cell, such as the next row's argument, or just a piece of one.
_LEFT_OVER, _PIECE_LEFT_OVER = -1.5, -0.7
_LARGEST_CHARACTERISTIC = 40  # Jordan adds at most four tens.
_MOST_GROUPS = 5  # words of one figure


def with_cells_shifted(guess: TableGuess) -> TableGuess:
    table = guess.table
    explained = sum(bool(series.model or series.differences) for series in guess.series)
    is_past_mending = len(table.columns) > _FEW_COLUMNS + 2 * explained
    if not (guess.is_known and table.loose) or table.across or is_past_mending:
        return guess
    wrong = Counter(row for at in range(len(table.columns)) for row in _wrong(guess, at))

    def is_suspect(row: int) -> bool:
        cells = [column.cells[row] for column in table.columns]
        odd = max(_oddness(column.cells, row, column.cells[row]) for column in table.columns)
        is_plain = all(cell and " " not in cell.text for cell in cells) and not odd
        return wrong[row] > is_plain or odd > OTHER_KIND

    usable = (row for row, x in enumerate(guess.arguments[:_MOST_TESTED]) if x is not None)
    rows = islice(filter(is_suspect, usable), _MOST_ROWS)
    return _with_rows(guess, {row: cells for row in rows if (cells := _best_cells(guess, row))})


def _wrong(guess: TableGuess, at: int) -> set[int]:
    """The rows in which a column's function does not explain its cell."""
    series = guess.series[at]
    if not series.model:
        return set()
    pairs = zip(guess.arguments[:_MOST_TESTED], series.entries.cells, strict=False)
    rows = [row for row, (x, entry) in enumerate(pairs) if entry and x is not None]
    sample = Sample.of(series.entries, guess.x, rows)
    return {*rows} - {*sample.rows[_explained(series.model, sample)].tolist()}


def _with_rows(guess: TableGuess, better: dict[int, Cells]) -> TableGuess:
    """Words that have lost their place become strays."""
    if not better:
        return guess
    table = guess.table
    columns = [
        replace(
            column, cells=[better[r][at] if r in better else c for r, c in enumerate(column.cells)]
        )
        for at, column in enumerate(table.columns)
    ]
    placed = [cell for cells in better.values() for cell in cells if cell]
    before = [word for c in table.columns for row in better for word in _words(c.cells[row])]
    strays = tuple(w for w in (*table.strays, *before) if not any(_covers(c, w) for c in placed))
    return with_columns(replace(guess, table=replace(table, strays=strays)), columns)


def _covers(cell: Cell, word: Cell) -> bool:
    return cell.line is word.line and cell.left <= word.left <= cell.right


def _words(cell: Cell | None) -> list[Cell]:
    if not cell:
        return []
    head, tail = cell.cut(cell.text.find(" "))
    return [head, *_words(tail)]


def _best_cells(guess: TableGuess, row: int) -> Cells | None:
    """The row's words in the cells that make the most of them right, if those are others."""
    now = [column.cells[row] for column in guess.table.columns]
    own = [cell for cell in now if cell]

    @cache
    def score(at: int, cell: Cell) -> float:
        model = guess.series[at].model
        if model and _is_right(guess, row, at, cell):
            return _RIGHT
        stays = not model and cell == now[at]
        odd = _oddness(guess.table.columns[at].cells, row, cell)
        return (_STAYS if stays else _ODD) - _FOR_A_BIT * odd

    words = [stray for stray in guess.table.strays if _touches(stray, own[0], own[-1])]
    spare = {*words}
    for at, cell in enumerate(now):
        pieces = [cell] if cell and score(at, cell) == _RIGHT else _words(cell)
        words += pieces
        # Where leading digits may be left out, a figure is right without its misprinted ones.
        if len(pieces) > 1 and not guess.series[at].entries.abbreviated:
            spare.update(pieces)
    words.sort(key=lambda cell: (cell.line.number, cell.left))

    @cache
    def best(at: int, first: int) -> tuple[float, tuple[Cell | None, ...]]:
        options = []
        if first < len(words):
            total, rest = best(at, first + 1)
            options.append(
                (total + (_PIECE_LEFT_OVER if words[first] in spare else _LEFT_OVER), rest)
            )
        if at == len(now):
            return max(options, default=(0.0, ()))
        total, rest = best(at + 1, first)
        options.append((total, (None, *rest)))
        for stop in range(first + 1, min(first + _MOST_GROUPS, len(words)) + 1):
            cell = reduce(Cell.joined, words[first:stop])
            if stop > first + 1 and not words[stop - 2].is_close_to(words[stop - 1]):
                break
            if stop == first + 1 or cell in own or read_figure(cell.text):
                total, rest = best(at + 1, stop)
                options.append((total + score(at, cell), (cell, *rest)))
        return max(options, key=lambda option: option[0])

    def count_right(cells: Iterable[Cell | None]) -> int:
        return sum(score(at, cell) == _RIGHT for at, cell in enumerate(cells) if cell)

    total, chosen = best(0, 0)
    is_better = total > sum(score(at, cell) for at, cell in enumerate(now) if cell) + _CLEARLY
    # A misprint must not be made to vanish by dropping the piece that holds it.
    is_complete = all(word in own or any(_covers(c, word) for c in chosen if c) for word in words)
    return (
        [*chosen] if is_better and (is_complete or count_right(chosen) > count_right(now)) else None
    )


def _around(cells: Cells, row: int) -> list[Form]:
    near = (*cells[max(0, row - _CONTEXT) : row], *cells[row + 1 : row + 1 + _CONTEXT])
    return [form_of(cell.text) for cell in near if cell]


def _oddness(cells: Cells, row: int, cell: Cell | None) -> float:
    """Bits by which the cell's shape differs from those around this row of a column."""
    if not cell:
        return 0.0
    own = form_of(cell.text)
    return min((unlike(own, form) for form in _around(cells, row)), default=0.0)


def _touches(stray: Cell, first: Cell, last: Cell) -> bool:
    within = stray.line is first.line and first.left < stray.left < last.right
    return within or (
        stray.line is last.line and stray.left > last.left and last.is_close_to(stray)
    )


def _is_right(guess: TableGuess, row: int, at: int, cell: Cell) -> bool:
    column, model = guess.table.columns[at], guess.series[at].model
    assert model
    entry = guess.series[at].entries.cells[row]
    if cell != column.cells[row]:
        context = [other.text for other in column.cells[:_CONTEXT] if other]
        entry = read_entries([*context, cell.text], column.heading).cells[-1]
    sample = Sample.of(Entries([entry]), guess.x[row : row + 1], [0])
    return bool(_explained(model, sample).any())


def _explained(model: Model, sample: Sample) -> Mask:
    """A logarithm may have tens added to it, but not a neighbour's digits set before it."""
    near = np.abs(model.errors(sample)) <= NEAR
    if model.is_log:
        near &= np.abs(sample.values) < _LARGEST_CHARACTERISTIC * 10.0**model.power
    return near
