"""Pages of sines whose rows give only the minutes, and whose columns may be of several degrees.

The degree stands somewhere above or below, often beside its complement and its supplement. The
figures say which is meant, even where none is printed. So it is with gon and their hundredths.
"""

import re
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

import numpy as np

from ...figures.samples import NEAR, Floats, Mask, Sample, rough, spread_rows
from ..catalogue import classic_sources
from ..catalogue.classic import CIRCULAR
from ..catalogue.source import ANGLE, JORDANS
from ..layout.model import Argument, Column, Table
from ..series.models import wrapped
from ..series.table_guess import TableGuess

_PROBES, _FEWEST_PROBES = 12, 6  # rows
_MOST = 0.6  # of them; the others may be misprinted
_FEWEST_PLACES = 4  # In fewer, some degree of some function would suit any even run of figures.
_USUAL = {form.format(name) for name in CIRCULAR for form in ("{}(phi)", "log10({}(phi))")}


class _Measure(NamedTuple):
    parts: int  # of a degree or gon, as the rows count them
    quadrant: int


_MINUTES, _DEGREES, _CENTIGON = _Measure(60, 90), _Measure(1, 90), _Measure(100, 100)


def by_degrees(guess: TableGuess) -> list[Table]:
    """A table for each degree that its columns are of; none if it is no such page."""
    table = guess.table
    is_explained = all(s.is_clean or not any(s.entries.cells) for s in guess.series)
    if not table.regular or table.across or is_explained:
        return []
    printed = rough([row.value for row in table.arguments])
    # Minutes with their mark count in degrees; minutes and seconds look like degrees and minutes.
    measures = (_DEGREES, _MINUTES) if table.angle else (_MINUTES, _CENTIGON)
    return next(filter(None, ([*_tables(guess, printed, each)] for each in measures)), [])


def _tables(guess: TableGuess, printed: Floats, measure: _Measure) -> Iterator[Table]:
    table, within = guess.table, (printed >= 0) & (printed <= measure.parts)
    x = np.where(within, printed / measure.parts, np.nan)
    rows = spread_rows(x, _PROBES) if within.mean() > _MOST else []
    named = {int(n) for line in table.title for n in re.findall(r"\b\d\d?\b", line.text[:200])}
    found = [_degree_of(Sample.of(s.entries, x, rows), measure, named) for s in guess.series]
    degree = next((own for own in found if own is not None), None)
    if degree is None:
        return
    # Differences and repeated minutes go with the column before them.
    degrees = [degree := degree if own is None else own for own in found]
    groups = groupby(zip(degrees, table.columns, strict=True), key=lambda pair: pair[0])
    for number, (degree, own) in enumerate(groups):
        yield _at_degree(table, [column for _, column in own], degree, measure, not number)


def _degree_of(sample: Sample, measure: _Measure, named: set[int]) -> int | None:
    """By the decimals alone, since the books add tens to a logarithm and leave out the point.

    The rarer functions, which may be for 100 feet, are tried only at the degrees that are named.
    """
    if len(sample.x) < _FEWEST_PROBES:
        return None
    is_usual, true = _functions(sample.x.tobytes(), measure.quadrant)
    is_tried = is_usual[:, None] | np.isin(np.arange(measure.quadrant), [*named])
    whole = np.ones(len(sample.x))
    ones = (
        (whole, 100 * whole) if sample.pointed else (10**sample.digits, 10 ** (sample.digits - 1))
    )
    for one in ones:
        if np.median(one / sample.units) > 10**_FEWEST_PLACES / 2:
            misses = np.abs(wrapped(sample.values / one - true, 1.0)) * one / sample.units
            shares = ((misses <= NEAR).mean(axis=2) * is_tried).max(axis=0)
            if shares.max() > _MOST:
                return int(shares.argmax())
    return None


@lru_cache(maxsize=8)
def _functions(packed: bytes, quadrant: int) -> tuple[Mask, Floats]:
    """Which are the usual ones; and their values, by function, degree and row."""
    x = (np.arange(quadrant)[:, None] + np.frombuffer(packed)) * 90 / quadrant
    sources = [source for source in classic_sources(ANGLE) if np.isinf(source.reach)]
    values = [source.estimates(x.ravel(), JORDANS).reshape(x.shape) for source in sources]
    return np.array([source.formula.text in _USUAL for source in sources]), np.array(values)


def _at_degree(
    table: Table, columns: list[Column], degree: int, measure: _Measure, is_first: bool
) -> Table:
    """The printed minutes belong to the first table alone, so that a misprint is said once."""

    def moved(row: Argument) -> Argument:
        printed, value = (x if x is None else degree + x / measure.parts for x in row[2:4])
        own = row._replace(printed=printed, value=value)
        return own if is_first else Argument(row.line, None, value, value)

    def echoed(column: Column) -> Column:
        if not (echo := column.echo):
            return column
        slope = echo.slope * Fraction(measure.parts)
        return replace(column, echo=echo._replace(slope=slope, offset=echo.offset - slope * degree))

    gon = measure is _CENTIGON
    arguments, columns = [*map(moved, table.arguments)], [*map(echoed, columns)]
    return replace(table, arguments=arguments, columns=columns, angle=not gon, gon=gon)
