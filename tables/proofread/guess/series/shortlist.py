"""A first look through the whole catalogue, for the few functions that have a column's shape."""

from collections.abc import Collection, Iterator
from fractions import Fraction
from functools import lru_cache
from math import log10
from typing import NamedTuple

import numpy as np

from ....formulas.units import UNITS
from ....geodesy.ellipsoids import Ellipsoid
from ...figures.samples import NEAR, Floats, Mask, Sample, lower
from ..catalogue import families
from ..catalogue.source import Family, Source
from ..prices import HINTED
from .models import conversion, unit_price, wrapped

OTHER_UNITS = ("", *(unit for unit in UNITS if unit != "m"))
OTHER_SIZE = 2e-3  # Ellipsoids differ in size by less; a scale that is further off is another one.
OTHER_SHAPE = 0.03  # of a function's range; no ellipsoid and no drift bends it by more
MOST_ADDED = 45  # to a logarithm

_KEPT = 5
UNSPOILT = 0.4  # of the cells are taken to be free of misprints
_WEIGHT = 8  # cells; the shape counts as much as so many of them
_PROBES = 3  # cells by which a family's member is picked
_UNIT_PRICES = np.array([unit_price(unit) for unit in OTHER_UNITS])


class _Traits(NamedTuple):
    is_log: Mask
    factors: Floats  # the logarithm of each unit's, for each function
    prices: Floats


def shortlist(
    sample: Sample,
    sources: tuple[Source, ...],
    ellipsoid: Ellipsoid,
    x: Floats,
    hinted: Collection[Source] = (),
) -> list[Source]:
    """`x` are the arguments that the table's columns share, the sample's among them."""
    if not sources:
        return []
    values = _matrix(sources, x.tobytes(), ellipsoid)[:, np.searchsorted(x, sample.x)]
    is_log, factors, prices = _traits(sources)
    if hinted:
        prices = np.where([source in hinted for source in sources], HINTED, prices)
    bits = np.full(len(sources), np.inf)
    bits[~is_log] = _as_multiples(sample, np.abs(values[~is_log]), factors[~is_log])
    for power in powers_of_a_logarithm(sample):
        for sign in (1, -1):
            own = _as_logarithms(sample, sign * values[is_log], power, sign * factors[is_log])
            bits[is_log] = np.fmin(bits[is_log], own + 3 * (sign < 0))
    bits = np.where(np.isnan(bits), np.inf, bits + prices)
    return [sources[at] for at in np.argsort(bits, kind="stable")[:_KEPT] if np.isfinite(bits[at])]


def powers_of_a_logarithm(sample: Sample) -> list[int]:
    """It is printed as it is, in units of the seventh place, or without its point."""
    full = sample.digits[sample.moduli == 0]
    digits = int(lower(full, 0.5)) if len(full) else 0
    bare = [] if sample.pointed else [digits, digits - 1, digits - 2]
    size = float(np.abs(sample.values).max())
    powers = [0] * sample.pointed + [p for p in bare if p > 1 and 10.0 ** min(p, 99) < 1e4 * size]
    powers += [7] * (size < 2e8 and lower(sample.units, 0.5) > 1e-6)
    return [p for p in dict.fromkeys(powers) if 10.0**p >= 100 * sample.units.max()]


@lru_cache(maxsize=64)
def _matrix(sources: tuple[Source, ...], packed: bytes, ellipsoid: Ellipsoid) -> Floats:
    x = np.frombuffer(packed)
    return np.array([source.estimates(x, ellipsoid) for source in sources])


@lru_cache(maxsize=16)
def _traits(sources: tuple[Source, ...]) -> _Traits:
    factors = [
        [log10(conversion(source, unit * any(source.dimension))) for unit in OTHER_UNITS]
        for source in sources
    ]
    is_log = np.array([source.formula.is_log for source in sources])
    return _Traits(is_log, np.array(factors), np.array([source.price for source in sources]))


def _bits(
    sample: Sample, free: Floats, fixed: Floats, apart: Floats, size: float, spread: Floats
) -> Floats:
    """For the errors under the best scale and for that scale, or for those under a plain one.

    `apart` is how far the best scale is from each unit's, and `size` turns that into units of the
    last place. The bits are infinite for a function that has not the figures' shape.
    """
    count = max(min(2, len(sample.x)), int(UNSPOILT * len(sample.x)) + 1)
    sizes = [
        np.sort(np.abs(wrapped(m, sample.moduli) / sample.units), axis=1)[:, :count]
        for m in (free, fixed)
    ]
    shape, plain = (np.log2(1 + own).mean(axis=1) * min(_WEIGHT, len(sample.x)) for own in sizes)
    scale = (np.log2(1 + apart * size) + _UNIT_PRICES).min(axis=1)
    allowed = NEAR + OTHER_SHAPE * spread * (apart.min(axis=1) * size < OTHER_SIZE * size + NEAR)
    has_shape = (sizes[0][:, -1] <= allowed) | (sizes[1][:, -1] <= NEAR)
    return np.where(has_shape, np.fmin(shape + scale, plain), np.inf)


def _spread(values: Floats) -> Floats:
    return np.asarray(np.fmax.reduce(values, axis=1) - np.fmin.reduce(values, axis=1))


def _medians(rows: Floats) -> Floats:
    return np.sort(rows, axis=1)[:, (rows.shape[1] - 1) // 2, None]


def _as_multiples(sample: Sample, values: Floats, factors: Floats) -> Floats:
    printed, sizes = np.abs(sample.values), np.abs(sample.values) / sample.units
    large = sizes >= lower(sizes, 0.5) / 2
    ratio = _medians(printed[large] / values[:, large])
    apart = np.abs(wrapped(np.log10(ratio) - factors, 1.0)) * np.log(10)
    free, fixed = (printed - each * values for each in (ratio, 10 ** np.round(np.log10(ratio))))
    spread = _spread(ratio * values) / lower(sample.units, 0.5)
    return _bits(sample, free, fixed, apart, lower(sizes, 0.8), spread)


def _as_logarithms(sample: Sample, values: Floats, power: int, factors: Floats) -> Floats:
    one = 10.0**power
    miss = wrapped(sample.values / one - values, 1.0)
    # The misses run round from 0.5 to −0.5, so their median is taken again, about the first one.
    about = _medians(miss)
    shift = about + _medians(wrapped(miss - about, 1.0))
    free, fixed = (wrapped(miss - each, 1.0) * one for each in (shift, 0.0))
    size = one / lower(sample.units, 0.5)
    apart = np.abs(wrapped(shift - factors, 1.0))
    bits = _bits(sample, free, fixed, apart, size, _spread(values) * size)
    # The decimals alone are easily matched by chance; the whole part must be possible too.
    largest = np.fmax.reduce(np.abs(values), axis=1) + MOST_ADDED
    return np.where(lower(np.abs(sample.values), 0.5) / one < largest, bits, np.inf)


def members(sample: Sample, kind: str, ellipsoid: Ellipsoid, only: str) -> Iterator[Source]:
    """Of each family, the one whose parameter suits a few of the cells, if one does."""
    count = len(sample.x)
    probes = sorted({count - 1 - at * count // (_PROBES + 1) for at in range(_PROBES)})
    for family in families(kind):
        if only in ("", family.variable.name):
            values = np.array([_across(family, float(sample.x[at]), ellipsoid) for at in probes])
            printed = sample.values[probes, None]
            if family.parameter.name == "i":  # The capital may be 100 or 1,000.
                values = values * 10 ** np.round(np.log10(np.abs(printed / values))).clip(0, 6)
            errors = np.abs(values - printed) / sample.units[probes, None]
            errors = np.where(np.isnan(errors), np.inf, errors)
            best = int(np.argmin(np.log2(1 + errors).sum(axis=0)))
            if errors[:, best].min() < NEAR:
                yield family.member(family.values[best])


@lru_cache(maxsize=1024)
def _across(family: Family, x: float, ellipsoid: Ellipsoid) -> Floats:
    return family.across(Fraction(x).limit_denominator(10**6), ellipsoid)
