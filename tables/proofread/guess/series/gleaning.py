"""What the grids have left: more cells of the series that they found, and chains."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import compress
from typing import TypeVar

import numpy as np

from ....geodesy.ellipsoids import Ellipsoid
from ...figures.arguments import usual_step
from ...figures.cells import Cell
from ...figures.samples import NEAR, Sample, lower
from ...page import Line
from ..layout.model import Argument
from .chains import chains
from .columns import entries_of
from .gaps import followed
from .models import Model
from .pool import Pool
from .smooth_columns import with_smoothness
from .survey import Series, Survey, lines_of

T = TypeVar("T")

_FEWEST = 4  # cells that it takes to say where others stand
_THROUGHOUT = 0.85  # of the cells
_MOST_WORDS = 60_000  # A longer file was made by a program, and has its grid.


def gleaned(
    surveys: list[Survey], lines: Sequence[Line], ellipsoid: Ellipsoid, search: bool
) -> tuple[list[Survey], list[Line]]:
    """The surveys with what was found; and the lines of which only a part has found its series."""
    used = lines_of(surveys)
    explained = all(
        s.model or s.differences or s.parts or c.echo or _is_smooth(v, s)
        for v in surveys
        for s, c in zip(v.series, v.table.columns, strict=True)
    )
    left = [
        line for line in lines if line not in used and sum(map(str.isdigit, line.text[:200])) > 2
    ]
    if (explained and not left) or sum(
        len(line.text) for line in lines[:_MOST_WORDS]
    ) > 7 * _MOST_WORDS:
        return surveys, []
    pool = Pool(lines)
    for survey in surveys:
        if survey.is_known or any(_is_smooth(survey, series) for series in survey.series):
            pool.take(
                row.cell
                for row, x in zip(survey.table.arguments, survey.arguments, strict=True)
                if x is not None
            )
        for series, column in zip(survey.series, survey.table.columns, strict=True):
            if (
                series.model
                or series.differences
                or series.misfit
                or series.skipped
                or (survey.is_known and (column.echo or column.part))
            ):
                pool.take(
                    cell
                    for cell, x in zip(column.cells, survey.arguments, strict=True)
                    if x is not None
                )
    before = set(pool.taken)
    surveys = [_filled_in(survey, pool) for survey in surveys]
    smooth = [
        {word for cell in column.cells if cell for word in pool.places_of(cell)}
        for survey in surveys
        for column, series in zip(survey.table.columns, survey.series, strict=True)
        if _is_smooth(survey, series)
    ]
    found = list(chains(pool, ellipsoid, smooth)) if search else []
    stolen = pool.taken - before
    if not stolen:
        return surveys, []
    kept = [rest for survey in surveys if (rest := _without(survey, pool, stolen))]
    for survey in kept:
        pool.take(cell for column in survey.table.columns for cell in column.cells)
        pool.take(row.cell for row in survey.table.arguments)
    touched = {pool.words[at].line for at in stolen}
    cells = (cell for survey in surveys for column in survey.table.columns for cell in column.cells)
    had_a_place = {at for cell in cells if cell for at in pool.places_of(cell)}
    partial = [
        word.line
        for at, word in enumerate(pool.words)
        if at not in pool.taken and (word.line in touched or at in had_a_place)
    ]
    return kept + found, list(dict.fromkeys(partial))


def _is_smooth(survey: Survey, series: Series) -> bool:
    """Throughout, and by a regular argument."""
    return bool(series.smooth) and series.share > _THROUGHOUT and survey.table.regular


def _filled_in(survey: Survey, pool: Pool) -> Survey:
    """With the cells of rows that a converter has merged, split or moved."""
    for at, series in enumerate(survey.series if survey.table.regular else ()):
        # A fitted constant is known to hold only for the cells that it was fitted to.
        model = series.model
        if model and not (model.constant or series.damaged or series.entries.abbreviated):
            survey = _column_filled_in(survey, at, model, pool)
    return survey


def _column_filled_in(survey: Survey, at: int, model: Model, pool: Pool) -> Survey:
    step = abs(usual_step([x for x in survey.arguments if x is not None]))
    usable = np.flatnonzero(np.isfinite(survey.x)).tolist()
    sample = Sample.of(survey.series[at].entries, survey.x, usable)
    sound = set(sample.rows[np.abs(model.errors(sample)) <= NEAR].tolist())
    if not (sound and step):
        return survey
    origin = survey.arguments[min(sound)] or Fraction(0)
    places, loose = {}, {}
    for row, (x, cell) in enumerate(
        zip(survey.arguments, survey.table.columns[at].cells, strict=True)
    ):
        if (
            x is not None
            and cell
            and (k := (x - origin) / step).denominator == 1
            and (words := pool.places_of(cell))
        ):
            # Where cells were merged, a figure that is wrong in its place may be right in another.
            if row not in sound and cell.line.cells is not None and not cell.is_own:
                loose[int(k)] = row, words
            else:
                places[int(k)] = words[0]
    if len(places) < _FEWEST or max(places) - min(places) > 3 * len(places):
        return survey

    @cache
    def predicted(k: int) -> float:
        return float(model.predicted(np.array([float(origin + k * step)]))[0])

    pool.taken -= {word for _, words in loose.values() for word in words}
    found = followed(pool, places, predicted, int(lower(sample.digits, 0.5)), model.is_log)
    moved = {row for k, (row, words) in loose.items() if k in found or words[0] in pool.taken}
    pool.taken |= {word for _, words in loose.values() for word in words}
    cells = {origin + k * step: figure.cell for k, figure in found.items()}
    return _with_cells(survey, at, cells, moved) if cells else survey


def _with_cells(survey: Survey, at: int, cells: dict[Fraction, Cell], emptied: set[int]) -> Survey:
    """With more cells in one column, and a row for each that has none yet."""
    table, more = survey.table, dict(cells)
    own = list(table.columns[at].cells)
    for row, x in enumerate(survey.arguments):
        if x is not None and (row in emptied or not own[row]):
            own[row] = more.pop(x, None)
    arguments = [*survey.arguments, *more]
    sign = -1 if usual_step([x for x in arguments if x is not None]) < 0 else 1
    order = sorted((sign * x, row) for row, x in enumerate(arguments) if x is not None)

    def ordered(old: list[T], new: Iterable[T]) -> list[T]:
        every = [*old, *new]
        return [every[row] for _, row in order]

    columns = []
    for number, column in enumerate(table.columns):
        filled = (
            ordered(own, more.values())
            if number == at
            else ordered(column.cells, [None] * len(more))
        )
        echo = column.echo and column.echo._replace(
            values=ordered(column.echo.values, [0.0] * len(more))
        )
        columns.append(replace(column, cells=filled, echo=echo))
    rows = ordered(
        table.arguments, (Argument(cell.line, None, None, None) for cell in more.values())
    )
    series = [
        replace(s, entries=entries_of(c)) for s, c in zip(survey.series, columns, strict=True)
    ]
    table = replace(table, arguments=rows, columns=columns)
    return with_smoothness(
        replace(survey, table=table, arguments=ordered(arguments, ()), series=series)
    )


def _without(survey: Survey, pool: Pool, stolen: set[int]) -> Survey | None:
    """Less the cells of its unexplained columns that a function has explained since."""
    columns, series, changed = list(survey.table.columns), list(survey.series), False
    for at, (column, own) in enumerate(zip(columns, series, strict=True)):
        if not (own.model or own.differences or own.parts):
            cells = [
                cell if cell and stolen.isdisjoint(pool.places_of(cell)) else None
                for cell in column.cells
            ]
            if cells != column.cells:
                mostly = sum(map(bool, cells)) < sum(map(bool, column.cells)) / 2
                columns[at] = replace(column, cells=[None] * len(cells) if mostly else cells)
                series[at], changed = replace(own, entries=entries_of(columns[at])), True
    if not changed:
        return survey
    if not any(s.differences for s in series):  # These know their column by its number.
        filled = [any(column.cells) for column in columns]
        columns, series = [*compress(columns, filled)], [*compress(series, filled)]
    survey = with_smoothness(
        replace(survey, table=replace(survey.table, columns=columns), series=series)
    )
    return survey if any(s.model or s.smooth for s in survey.series) else None
