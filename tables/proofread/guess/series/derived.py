"""Columns that have no function of their own, but hold differences or proportional parts."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from ...figures.samples import Sample, lower
from ...transcript import Differences
from ..catalogue.headings import is_difference
from ..request import DIFFERENCE, OPEN
from .differences import differences
from .parts import proportional_parts
from .search import SAMPLE, Asked
from .smooth_columns import with_smoothness
from .table_guess import Series, TableGuess

_TELLING = 100  # units
_MOST_TRIED = 4  # columns whose differences it may hold
_NEAREST = 0.1  # of its cells, by which another than the nearest must explain more
_MOSTLY = 0.7  # of a column must be differences, for that to go before a function of its own


def with_derived(guess: TableGuess, columns: list[Asked]) -> TableGuess:
    """With the columns of differences and of proportional parts, and those that are just smooth."""
    series = list(guess.series)
    for at, (column, own) in enumerate(zip(columns, series, strict=True)):
        asked = column.wanted == DIFFERENCE
        hinted = own.model and own.model.source.is_hinted and not own.model.constant
        is_function = hinted or (_is_usual(own) and own.exact == 1 and not asked)
        is_open = column.wanted in (OPEN, DIFFERENCE)
        if is_function or not is_open or column.column.echo or column.column.part:
            continue
        manner = _differences_in(guess, series, at, asked or is_difference(column.column.heading))
        if manner and (not own.model or own.model.constant or manner.share > _MOSTLY):
            series[at] = Series(own.entries, differences=manner, share=manner.share)
    series = proportional_parts(replace(guess, series=_without_doubles(series, columns)))
    return with_smoothness(replace(guess, series=series))


def _without_doubles(series: list[Series], columns: list[Asked]) -> list[Series]:
    """No table prints the same column twice, so the poorer of two belongs to another block."""

    def kind(own: Series) -> object:
        manner = own.differences
        return own.model or (manner and (manner.of, manner.power, manner.per)), own.entries.places

    best: dict[object, Series] = {}
    for own in sorted(series, key=lambda own: (own.is_clean, own.share), reverse=True):
        best.setdefault(kind(own), own)
    doubles = {
        at
        for at, (own, column) in enumerate(zip(series, columns, strict=True))
        if column.wanted == OPEN
        and best[kind(own)] is not own
        and (own.differences or (own.model and not own.is_clean))
    }
    # A second column of differences that follows an unknown column belongs to that one.
    seen: set[int] = set()
    for at, (before, own) in enumerate(pairwise(series), 1):
        if own.differences and columns[at].wanted == OPEN:
            if own.differences.of in seen and not (before.model or before.differences):
                doubles.add(at)
            seen.add(own.differences.of)
    doubles |= {
        at for at, own in enumerate(series) if own.differences and own.differences.of in doubles
    }
    return [Series(own.entries) if at in doubles else own for at, own in enumerate(series)]


def _is_usual(series: Series) -> bool:
    """J₁ is very nearly the difference of J₀, and the cosine that of the sine."""
    model = series.model
    return bool(
        model and not (model.is_log or model.power or model.constant or model.source.is_geodetic)
    )


def _differences_in(
    guess: TableGuess, series: list[Series], at: int, named: bool
) -> Differences | None:
    """`named` says that its heading or the user calls the column differences."""
    entries = series[at].entries
    filled = [row for row, x in enumerate(guess.arguments) if x is not None and entries.cells[row]]
    sample = Sample.of(entries, guess.x, filled[:: len(filled) // SAMPLE + 1])
    known = [of for of, other in enumerate(series) if other.model and of != at]
    nearest = sorted(known, key=lambda of: (of > at, abs(of - at)))[:_MOST_TRIED]
    if len(sample.x) and lower(np.abs(sample.values / sample.units), 0.5) < _TELLING:
        # Small numbers are the differences of many things; these must stand beside their column.
        plain = (n for n, s in enumerate(series) if n != at and not s.differences)
        others = (n for n in plain if not guess.table.columns[n].echo)
        beside = min(others, key=lambda n: (n > at, abs(n - at)), default=None)
        nearest = [of for of in nearest if of == beside]
    tried = (differences(guess, of, sample) for of in nearest if len(sample.x))
    if found := [manner for manners in tried for manner in manners]:
        return max(found, key=lambda manner: manner.share + _NEAREST * (manner.of == nearest[0]))
    if not (named and nearest[:1] == [at - 1]) or guess.series[at].model:
        return None
    power = series[at - 1].entries.places - entries.places
    is_signed = (sample.values < 0).any()
    return Differences(at - 1, 1, int(is_signed), power, None, 0.0) if power >= 0 else None
