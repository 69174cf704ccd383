"""A table that was computed with logarithms of a few places."""

from collections.abc import Iterator, Sequence
from math import log, log10
from typing import NamedTuple

import numpy as np

from .scoring import is_hit
from .series import Floats, Replay, Series

RESULT, FACTORS, FACTORS_AND_SUM, ANTILOGARITHMS = "result", "factors", "sum", "antilogarithms"

_PLACES = range(2, 14)  # Floats do not hold a longer logarithm.
_PRICE = 6.0  # bits, for the method and its places
_VISIBLE = 0.02  # units; a smaller effect changes one figure in a hundred at most
_FARTHEST = 3  # units of the logarithm, which the errors of its terms may add up to


class Factor(NamedTuple):
    exponent: float
    logarithms: Floats  # of its size, at each argument


def with_logarithms(
    series: Series, products: Sequence[Sequence[Factor]] = (), scale: float | None = None
) -> Iterator[Replay]:
    """`products` are the ways to take the function apart.

    If the column is itself the logarithm of that product, `scale` is what 1 is printed as.
    """
    units = series.ones
    sizes = np.abs(series.values)
    whole = np.log10(np.where(sizes > 0, sizes, units) / units)
    effects = log(10) * sizes if scale is None else abs(scale) * units
    for places in _PLACES:
        unit = 10.0**-places
        # They must change some figures, and cannot have given many more digits than they have.
        if effects.max() * unit < _VISIBLE or np.median(effects) * unit > 10**4:
            continue
        errors = [] if scale else [(RESULT, _rounding(whole, unit))]
        for factors in products:
            own = np.sum([f.exponent * _rounding(f.logarithms, unit) for f in factors], axis=0)
            errors.append((FACTORS, own))
            if not scale and any(factor.exponent % 1 for factor in factors):
                errors.append((FACTORS_AND_SUM, own + _rounding(whole + own, unit)))
        for at, (variant, error) in enumerate(errors):
            shifts = scale * units * error if scale else series.values * np.expm1(log(10) * error)
            yield Replay("logarithms", shifts, _PRICE + at, {"places": places}, variant)
        if not scale and np.median(effects) * unit > 1:
            yield _antilogarithms(series, whole, places)


def _rounding(logarithms: Floats, unit: float) -> Floats:
    """A half goes up. Halving a logarithm often gives one, which floats may just miss."""
    return np.nan_to_num(np.floor(logarithms / unit + 0.5005) * unit - logarithms)


def _antilogarithms(series: Series, whole: Floats, places: int) -> Replay:
    """Whatever the factors were, each figure belongs to a short logarithm near the true one."""
    unit = 10.0**-places
    offsets = np.arange(-_FARTHEST, _FARTHEST + 1)
    errors = _rounding(whole, unit) + offsets[:, None] * unit
    shifts = series.values * np.expm1(log(10) * errors)
    misses = series.residuals - shifts
    chosen = np.where(is_hit(misses), np.abs(errors), np.inf).argmin(axis=0)
    chosen[~is_hit(misses).any(axis=0)] = _FARTHEST
    # It pays for saying which logarithm each figure belongs to.
    counts = np.bincount(chosen)
    counts = counts[counts > 0]
    choices = -(counts * np.log2(counts / len(series))).sum()
    price = _PRICE + float(choices) + len(counts) * log10(len(series)) / log10(4)
    own = shifts[chosen, np.arange(len(series))]
    return Replay("logarithms", own, price, {"places": places}, ANTILOGARITHMS)
