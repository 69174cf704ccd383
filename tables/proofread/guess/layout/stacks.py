"""Tables that come column after column, as text does when it is copied from a PDF.

A run of arguments is followed by its figures, one column after another. Then the next block may
follow in the same way.
"""

from collections.abc import Iterator
from functools import partial
from itertools import groupby, islice

from ...figures.cells import MOST, Cell, Cells
from ...figures.shapes import form_of
from ...figures.words import is_figure
from ...page import Line
from .arguments import goes_evenly
from .joins import figures_of
from .model import Grid
from .streams import figure_words, one_cell

_FEWEST_ROWS = 4
_MOST_LINES = 30_000
_START = 400  # lines, among which the first run of arguments must be seen
_TRIED = 3  # Headings, such as rates of interest, may go evenly too.
_ODD = 0.09  # One in eleven would be the arguments of rows of ten.


def stacked(lines: list[Line]) -> Iterator[Grid]:
    if len(lines) > _MOST_LINES:
        return
    seen: list[list[Cell]] = []
    for cut in (_grouped, figure_words):
        if next(_runs([cell for line in lines[:_START] for cell in cut(line)]), None):
            cells = [cell for line in lines for cell in cut(line)]
            if cells not in seen:
                seen.append(cells)
                yield from islice(filter(None, map(_grid, islice(_runs(cells), _TRIED))), 1)


def _grouped(line: Line) -> list[Cell]:
    whole = one_cell(line)
    return whole or [cell for cell in figures_of(line) if is_figure(cell.text)]


def _runs(cells: list[Cell]) -> Iterator[list[list[Cell]]]:
    """Arguments and other figures in turn, from each run that may be the first arguments."""

    def shape(cell: Cell) -> tuple[str, int]:
        form = form_of(cell.text)
        return form.marks.lstrip("-"), form.places

    alike = [(key, [*run]) for key, run in groupby(cells, shape)]
    for at, (key, run) in enumerate(alike):
        if len(run) >= _FEWEST_ROWS and goes_evenly(run):
            turns = groupby(alike[at:], partial(_has_shape, key))
            yield [[cell for _, run in turn for cell in run] for _, turn in turns]


def _has_shape(shape: object, run: tuple[object, list[Cell]]) -> bool:
    return run[0] == shape


def _is_even(column: Cells) -> bool:
    """Whether the places of its figures hardly change back and forth."""
    places = [form_of(cell.text).places for cell in column if cell]
    odd = sum(a == c != b for a, b, c in zip(places, places[1:], places[2:], strict=False))
    return odd < _ODD * len(places)


def _grid(runs: list[list[Cell]]) -> Grid | None:
    width, odd = divmod(len(runs[1]), len(runs[0])) if len(runs) > 1 else (0, 0)
    if odd or not width:
        return None
    arguments: list[Cell] = []
    columns: list[Cells] = [[] for _ in range(width)]
    strays: list[Cell] = []
    for before, figures in zip(runs[::2], runs[1::2], strict=False):
        rows, odd = divmod(len(figures), width)
        if odd or rows > len(before):
            strays += figures
            continue
        # What stands before its own arguments repeats those of the last block, in the margin.
        arguments += before[-rows:]
        for at, column in enumerate(columns):
            column += figures[at * rows : (at + 1) * rows]
    if len(arguments) * (1 + width) < MOST * sum(map(len, runs)):
        return None
    if not all(map(_is_even, columns)):
        return None  # The run was the heads of a table by double entry, and rows follow.
    lines = [cell.line for cell in arguments]
    return Grid(
        lines, [[*arguments], *columns], "one column after another", False, ("",), tuple(strays)
    )
