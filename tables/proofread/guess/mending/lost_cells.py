"""Cells of a known column that its grid has missed, as where a converter has merged two rows."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import compress
from typing import TypeVar

import numpy as np

from ...figures.arguments import usual_step
from ...figures.cells import NEARLY_ALL, Cell
from ...figures.samples import NEAR, Sample, lower
from ...page import Line
from ..layout.model import Argument
from ..series.columns import with_columns
from ..series.models import Model
from ..series.table_guess import Series, TableGuess, lines_of
from .loose_figures import Words, further_figures

T = TypeVar("T")

_FEWEST = 4  # cells that it takes to say where others stand
_MOST_ROWS_TO_A_CELL = 3  # A column with more gaps does not say where its figures stand.
_LONGEST = 420_000  # characters; a longer file was made by a program, and its grid is sound


def with_lost_cells(
    guesses: list[TableGuess], lines: Sequence[Line]
) -> tuple[list[TableGuess], list[Line]]:
    """And the lines in which only some of the figures have found a column."""
    if not any(g.is_known for g in guesses) or sum(len(line.text) for line in lines) > _LONGEST:
        return guesses, []
    used = lines_of(guesses)
    is_left = any(sum(map(str.isdigit, x.text[:200])) > 2 for x in lines if x not in used)
    if not is_left and all(
        s.is_recomputed or c.echo or _is_smooth(g, s) for g in guesses for c, s in g.columns
    ):
        return guesses, []
    words = Words(lines)
    for guess in guesses:
        usable = [x is not None for x in guess.arguments]
        if guess.is_known or any(_is_smooth(guess, series) for series in guess.series):
            words.take(row.cell for row in compress(guess.table.arguments, usable))
        for column, series in guess.columns:
            if series.is_settled or (guess.is_known and (column.echo or column.part)):
                words.take(compress(column.cells, usable))
    before = set(words.taken)
    guesses = [_filled_in(guess, words) for guess in guesses]
    found = words.taken - before
    if not found:
        return guesses, []
    kept = [rest for guess in guesses if (rest := _without(guess, words, found))]
    for guess in kept:
        words.take(cell for column in guess.table.columns for cell in column.cells)
        words.take(row.cell for row in guess.table.arguments)
    touched = {words.cells[at].line for at in found}
    cells = (cell for guess in guesses for column in guess.table.columns for cell in column.cells)
    had_a_column = {at for cell in cells if cell for at in words.of(cell)}
    partial = [
        word.line
        for at, word in enumerate(words.cells)
        if at not in words.taken and (word.line in touched or at in had_a_column)
    ]
    return kept, list(dict.fromkeys(partial))


def _is_smooth(guess: TableGuess, series: Series) -> bool:
    """Throughout, and by a regular argument."""
    return bool(series.smooth) and series.share > NEARLY_ALL and guess.table.regular


def _filled_in(guess: TableGuess, words: Words) -> TableGuess:
    for at, series in enumerate(guess.series if guess.table.regular else ()):
        # A fitted constant is known to hold only for the cells that it was fitted to.
        model = series.model
        if model and not (model.constant or series.damaged or series.entries.abbreviated):
            guess = _column_filled_in(guess, at, model, words)
    return guess


def _column_filled_in(guess: TableGuess, at: int, model: Model, words: Words) -> TableGuess:
    """Here an argument is counted in steps, k, from that of the first sound cell."""
    step = abs(usual_step(guess.arguments))
    usable = np.flatnonzero(np.isfinite(guess.x)).tolist()
    sample = Sample.of(guess.series[at].entries, guess.x, usable)
    sound = set(sample.rows[np.abs(model.errors(sample)) <= NEAR].tolist())
    if not (sound and step):
        return guess
    origin, places, movable = guess.arguments[min(sound)] or Fraction(0), {}, {}
    for row in usable:
        k, cell = (
            ((guess.arguments[row] or 0) - origin) / step,
            guess.table.columns[at].cells[row],
        )
        if cell and k.denominator == 1 and (own := words.of(cell)):
            # Where cells were merged, a figure that is wrong in its place may be right in another.
            if row not in sound and cell.line.cells is not None and not cell.is_own:
                movable[int(k)] = row, own
            else:
                places[int(k)] = own[0]
    if len(places) < _FEWEST or max(places) - min(places) > _MOST_ROWS_TO_A_CELL * len(places):
        return guess

    @cache
    def true(k: int) -> float:
        return float(model.predicted(np.array([float(origin + k * step)]))[0])

    freed = {word for _, own in movable.values() for word in own}
    words.taken -= freed
    found = further_figures(words, places, true, int(lower(sample.digits, 0.5)), model.is_log)
    moved = {row for k, (row, own) in movable.items() if k in found or own[0] in words.taken}
    words.taken |= freed
    cells = {origin + k * step: figure.cell for k, figure in found.items()}
    return _with_cells(guess, at, cells, moved) if cells else guess


def _with_cells(
    guess: TableGuess, at: int, cells: dict[Fraction, Cell], emptied: set[int]
) -> TableGuess:
    """With more cells in one column, and a row for each that has none yet."""
    table, more = guess.table, dict(cells)
    own = list(table.columns[at].cells)
    for row, x in enumerate(guess.arguments):
        if x is not None and (row in emptied or not own[row]):
            own[row] = more.pop(x, None)
    arguments = [*guess.arguments, *more]
    sign = -1 if usual_step(arguments) < 0 else 1
    order = sorted((sign * x, row) for row, x in enumerate(arguments) if x is not None)

    def ordered(old: list[T], new: Iterable[T]) -> list[T]:
        every = [*old, *new]
        return [every[row] for _, row in order]

    columns = [replace(c, cells=ordered(c.cells, [None] * len(more))) for c in table.columns]
    columns[at] = replace(columns[at], cells=ordered(own, more.values()))
    for number, column in enumerate(columns):
        if echo := column.echo:
            values = ordered(echo.values, [0.0] * len(more))
            columns[number] = replace(column, echo=echo._replace(values=values))
    rows = ordered(table.arguments, (Argument(c.line, None, None, None) for c in more.values()))
    table = replace(table, arguments=rows)
    return with_columns(replace(guess, table=table, arguments=ordered(arguments, ())), columns)


def _without(guess: TableGuess, words: Words, found: set[int]) -> TableGuess | None:
    """Less the cells of its unexplained columns that a function has explained since. A column
    that loses most of its cells was none."""
    columns, series = list(guess.table.columns), guess.series
    for at, (column, own) in enumerate(guess.columns):
        cells = [c if c and found.isdisjoint(words.of(c)) else None for c in column.cells]
        if not own.is_recomputed and cells != column.cells:
            is_lost = sum(map(bool, cells)) < sum(map(bool, column.cells)) / 2
            columns[at] = replace(column, cells=[None] * len(cells) if is_lost else cells)
    if columns == guess.table.columns:
        return guess
    if not any(s.differences for s in series):  # These know their column by its number.
        filled = [any(column.cells) for column in columns]
        columns, series = [*compress(columns, filled)], [*compress(series, filled)]
    guess = with_columns(replace(guess, series=series), columns)
    return guess if any(s.model or s.smooth for s in guess.series) else None
