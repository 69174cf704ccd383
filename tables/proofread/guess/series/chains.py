"""Figures that equal a known function at successive round arguments, wherever they stand.

They need no rows, no columns and no printed argument, so they find what no grid could be made of.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import cache
from math import log2
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ....geodesy.ellipsoids import Ellipsoid
from ...figures.samples import EXACT, FLOAT_NOISE, NEAR, Floats, Sample
from .. import prices
from ..catalogue import catalogue
from ..catalogue.source import ANGLE, NUMBER, Source
from ..layout.model import Argument, Column, Table
from .columns import entries_of
from .evidence import evidence, surprises
from .fits import Fit, is_fair
from .gaps import WINDOW, followed, leaves_smoothly, miss, usual_lag
from .models import Model
from .pool import Loose, Pool
from .scales import DEGREES, NUMBERS
from .survey import Series, Survey

Ints = NDArray[np.intp]

_SHORTEST = 5
_FEWEST_DIGITS = 3
_MOST_ROWS_HIT = 40  # A figure that is right for more arguments says nothing of its own.
_LEAST_STEP = 3  # units of the last place
_BEST_OF_A_FUNCTION = 12
_ROUNDING = (
    1.2  # bits of a figure that its differences leave open, but a nearly straight line does not
)
_WHOLE = 0.7  # of a chain's arguments must have their figure


class _Range(NamedTuple):
    """The arguments unit·n for n below `count`, and the multiples of the unit that are steps."""

    unit: Fraction
    length: int
    strides: tuple[int, ...]


_ANGLES = _Range(Fraction(1, 60), 5401, (1, 2, 5, 6, 10, 15, 20, 30, 60, 300, 600))
_LATITUDES = _Range(Fraction(1, 6), 541, (1, 3, 6, 30, 60))
_WHOLE_NUMBERS = _Range(Fraction(1), 2001, (1, 5, 10))
_HUNDREDTHS = _Range(Fraction(1, 100), 1001, (1, 2, 5, 10, 20, 50))
_LONG_RANGES = {
    "log10(x)": _Range(Fraction(1), 110_001, (1, 10, 100)),
    "10^x": _Range(Fraction(1, 10_000), 10_001, (1, 10, 100)),
}


class _Chain(NamedTuple):
    bits: float  # a rough count, by which the chains are ranked
    price: float  # of saying that there is a chain, and where in the function's range
    source: Source
    step: Fraction
    start: Fraction
    figures: list[Loose]


class _Keys(NamedTuple):
    """Figures by what a function's values are matched on: their digits, or their decimals."""

    figures: list[Loose]
    keys: Floats
    units: Floats
    firsts: Ints
    lasts: Ints


def chains(pool: Pool, ellipsoid: Ellipsoid, smooth: list[set[int]]) -> Iterator[Survey]:
    """`smooth` are the words of each column that is known to be of one function."""
    free = [
        f for f in pool.figures if pool.is_free(f) and f.significant >= _FEWEST_DIGITS and f.value
    ]
    if len(free) < _SHORTEST:
        return
    keys = {is_log: _keys(free, is_log) for is_log in (False, True)}
    found = [
        chain
        for source, grid in _ranges()
        for chain in _chains_of(source, grid, keys[source.formula.is_log], ellipsoid, len(free))
    ]
    named: set[Source] = set()
    for chain in sorted(found, key=lambda chain: -chain.bits):
        price = prices.HINTED if chain.source in named else chain.source.price
        if chain.bits - price > prices.MARGIN and all(map(pool.is_free, chain.figures)):
            before = set(pool.taken)
            survey, places = _completed(chain, pool, ellipsoid)
            if (
                survey
                and _holds(survey, chain.price + price + _bits_of_lags(places))
                and not _only_touches(pool.taken - before, smooth)
            ):
                named.add(chain.source)
                yield survey
            else:
                pool.taken = before


@cache
def _ranges() -> list[tuple[Source, _Range]]:
    found = []
    for source in (*catalogue(ANGLE), *catalogue(NUMBER)):
        if source.price > prices.USUAL or source.formula.text == "x":
            continue
        if source.kind == ANGLE:
            slow = source.is_geodetic or "ellip" in source.formula.text
            found.append((source, _LATITUDES if slow else _ANGLES))
        elif long := _LONG_RANGES.get(source.formula.text):
            found.append((source, long))
        elif source.variable.name == "x":
            algebraic = source.function(Ellipsoid()).program.is_algebraic
            found += [(source, _WHOLE_NUMBERS)] * (algebraic or source.formula.text == "ln(x)")
            found.append((source, _HUNDREDTHS))
    return found


def _keys(figures: list[Loose], is_log: bool) -> _Keys:
    rows = []
    for loose in figures:
        figure, size = loose.figure, int(loose.figure.digits)
        if not is_log:
            unit = 10.0 ** (1 - len(str(size)))
            rows.append((loose, size * unit, max(unit, FLOAT_NOISE * size * unit)))
        else:  # Without a point it may have a characteristic, or none.
            count = len(figure.digits)
            for places in (figure.places,) if figure.pointed else (count, count - 1):
                if places >= _FEWEST_DIGITS:
                    rows.append(
                        (
                            loose,
                            figure.units(places) % 10**places / 10**places,
                            max(10.0**-places, FLOAT_NOISE),
                        )
                    )
    own = [row[0] for row in rows]
    keys, units = (np.array([row[at] for row in rows], float) for at in (1, 2))
    return _Keys(
        own,
        keys,
        units,
        np.array([f.first for f in own], np.intp),
        np.array([f.last for f in own], np.intp),
    )


@cache
def _sorted_keys(source: Source, grid: _Range, ellipsoid: Ellipsoid) -> tuple[Floats, Ints]:
    values = source.estimates(
        np.arange(grid.length, dtype=np.float64) * float(grid.unit), ellipsoid
    )
    with np.errstate(all="ignore"):
        sizes = np.abs(values)
        keys = values % 1 if source.formula.is_log else sizes / 10 ** np.floor(np.log10(sizes))
    order = np.argsort(keys)
    return keys[order], order


def _chains_of(
    source: Source, grid: _Range, keys: _Keys, ellipsoid: Ellipsoid, choices: int
) -> list[_Chain]:
    known, order = _sorted_keys(source, grid, ellipsoid)
    low, high = (np.searchsorted(known, keys.keys + side * 0.5001 * keys.units) for side in (-1, 1))
    counts = np.where(high - low <= _MOST_ROWS_HIT * grid.strides[1], high - low, 0)
    figures = np.repeat(np.arange(len(counts)), counts)
    rows = order[
        np.repeat(low, counts)
        + np.arange(counts.sum())
        - np.repeat(np.cumsum(counts) - counts, counts)
    ]
    words = int(keys.lasts.max(initial=0)) + WINDOW + 2
    runs: list[tuple[int, int, int, Ints]] = []
    for stride in grid.strides:
        kept = rows % stride == 0
        if kept.sum() < _SHORTEST:
            continue
        places = rows[kept] // stride * words + keys.firsts[figures[kept]]
        by_place = np.argsort(places)
        places, own = places[by_place], figures[kept][by_place]
        for side in (1, -1):
            after = places + side * words + keys.lasts[own] - keys.firsts[own] + 1
            links = np.minimum(np.searchsorted(places, after), len(places) - 1)
            linked = (
                (places[links] >= after)
                & (places[links] < after + WINDOW)
                & (keys.keys[own[links]] != keys.keys[own])
            )
            runs += [
                (len(run), side * stride, int(places[run[0]] // words) * stride, own[run])
                for run in _runs(np.where(linked, links, -1))
            ]
    found = []
    for _, stride, first, own in sorted(runs, key=lambda run: -run[0])[:_BEST_OF_A_FUNCTION]:
        members = [keys.figures[at] for at in own]
        values = keys.keys[own] if source.formula.is_log else np.array([f.value for f in members])
        units = keys.units[own] if source.formula.is_log else np.array([f.unit for f in members])
        bits = np.maximum(
            0, surprises(np.arange(len(own), dtype=float), values, units) - _ROUNDING
        ).sum()
        lags = np.diff(keys.firsts[own])
        bits -= np.log2(1 + np.abs(lags - np.median(lags))).clip(max=log2(WINDOW) / 2).sum() / 2
        if not source.formula.is_log:
            true = source.estimates(np.array([float(first * grid.unit)]), ellipsoid)[0]
            bits -= prices.POWER_OF_TEN * (not 0.5 < abs(values[0] / true) < 2)
        price = prices.CHAIN + log2(grid.length / abs(stride))
        bits += 3 * log2(len(own)) - price - log2(choices) / 2
        step, start = stride * grid.unit, first * grid.unit
        found.append(_Chain(float(bits), price, source, step, start, members))
    return [chain for chain in found if chain.bits > prices.MARGIN]


def _holds(survey: Survey, price: float) -> bool:
    """Whether its figures, now read together as a column, still are the function's."""
    series = survey.series[0]
    assert series.model
    sample = Sample.of(series.entries, survey.x, range(len(survey.x)))
    if len(sample.x) < _SHORTEST:
        return False
    errors = series.model.errors(sample)
    near, bits = np.abs(errors) <= NEAR, evidence(sample, errors) - price
    # Figures that go up one by one are arguments, though some function may pass through them.
    is_a_count = (np.abs(np.diff(sample.values)) < (_LEAST_STEP - 0.5) * sample.units[1:]).all()
    is_proven = near.mean() >= _WHOLE and bits > (
        0 if (np.abs(errors) <= EXACT).all() else prices.MARGIN
    )
    return is_proven and not is_a_count and is_fair(Fit(series.model, bits, near), sample)


def _bits_of_lags(places: dict[int, int]) -> float:
    """What it takes to say where its figures stand. Among many numbers, any curve finds its own."""
    lags = Counter(places[k + 1] - at for k, at in places.items() if k + 1 in places)
    return sum(count * log2(lags.total() / count) for count in lags.values())


def _only_touches(words: set[int], smooth: list[set[int]]) -> bool:
    return any(0 < len(words & column) < _WHOLE * len(column) for column in smooth)


def _runs(links: Ints) -> Iterator[list[int]]:
    """Each longest path along the links, if it is long enough."""
    is_head = links >= 0
    is_head[links[links >= 0]] = False
    heads = reached = np.flatnonzero(is_head)
    for _ in range(_SHORTEST - 1):
        going = links[reached] >= 0
        heads, reached = heads[going], links[reached[going]]
    following = links.tolist() if len(heads) else []
    for head in heads.tolist():
        run = [head]
        while following[run[-1]] >= 0:
            run.append(following[run[-1]])
        yield run


def _model(chain: _Chain, ellipsoid: Ellipsoid) -> Model:
    """With the power of ten and the characteristic that most of its figures have."""
    model = Model(chain.source, ellipsoid)
    true = model.predicted(
        np.array([float(chain.start + k * chain.step) for k in range(len(chain.figures))])
    )
    printed = np.array([loose.value for loose in chain.figures])
    if not model.is_log:
        power = round(float(np.median(np.log10(np.abs(printed / true)))))
        return replace(model, power=power, unsigned=bool((printed > 0).all() and (true < 0).any()))
    middle = chain.figures[len(printed) // 2].figure
    powers = (0,) if middle.pointed else (len(middle.digits), len(middle.digits) - 1)
    power = min(powers, key=lambda p: np.median(np.abs((printed / 10.0**p - true + 0.5) % 1 - 0.5)))
    offset = round(float(np.median(printed / 10.0**power - true)))
    mantissa = bool((printed < 10.0**power).all() and offset % 10)
    return replace(model, power=power, offset=0 if mantissa else offset, mantissa=mantissa)


def _completed(
    chain: _Chain, pool: Pool, ellipsoid: Ellipsoid
) -> tuple[Survey | None, dict[int, int]]:
    """And for each of its arguments whose figure is right, the word at which that stands."""
    model = _model(chain, ellipsoid)
    if chain.source.formula.text == "log10(x)":
        # The mantissas are the same for 37 and 3700; a characteristic says which is meant.
        while model.offset % 10 > 5 or (model.mantissa and not chain.step % 10):
            chain = chain._replace(start=chain.start / 10, step=chain.step / 10)
            model = _model(chain, ellipsoid)

    @cache
    def predicted(k: int) -> float:
        return float(model.predicted(np.array([float(chain.start + k * chain.step)]))[0])

    members = {k: f for k, f in enumerate(chain.figures) if miss(f, predicted(k), model.is_log) < 1}
    if len(members) < _SHORTEST:
        return None, {}
    for loose in members.values():
        pool.claim(loose)
    digits = int(np.median([loose.significant for loose in members.values()]))
    places = {k: loose.first for k, loose in members.items()}
    members |= followed(pool, places, predicted, digits, model.is_log)
    right = {k: f.first for k, f in members.items() if miss(f, predicted(k), model.is_log) <= EXACT}
    if (
        leaves_smoothly(pool, right, predicted, model.is_log)
        or len(right) < _WHOLE * (max(members) - min(members))
        or not usual_lag(right)
    ):
        return None, {}
    cells = [members[k].cell for k in sorted(members)]
    values: list[Fraction | None] = [chain.start + k * chain.step for k in sorted(members)]
    arguments = [Argument(cell.line, None, x, x) for cell, x in zip(cells, values, strict=True)]
    column = Column("", [*cells])
    table = Table(
        arguments, [column], "figures found by their values", angle=model.source.kind == ANGLE
    )
    series = Series(entries_of(column), model, share=len(right) / len(members))
    return Survey(table, DEGREES if table.angle else NUMBERS, values, [series]), right
