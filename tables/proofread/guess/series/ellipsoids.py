"""A column's figures on every ellipsoid at once, from its values on four."""

from dataclasses import replace
from functools import cache

import numpy as np

from ....geodesy.ellipsoids import Ellipsoid
from ....geodesy.formulas import Formula
from ...figures.samples import Floats, Sample
from .models import Model

# Among the usual ellipsoids, and a step away in size and to both sides in shape.
_A, _E2, _STEP = 6378000.0, 0.0067, 1e-4
_PROBES = [
    Ellipsoid(f"a={_A * (1 + size * _STEP):.1f} es={_E2 + shape * _STEP:.4f}")
    for size, shape in ((0, 0), (1, 0), (0, 1), (0, -1))
]


@cache
def constants_of(ellipsoid: Ellipsoid) -> tuple[float, float]:
    a, e2 = (Formula(name).function(ellipsoid).estimate(0) for name in ("a", "e2"))
    return a, e2


def sensitivities(model: Model, sample: Sample) -> Floats:
    """By how many units each figure grows with a/a₀, with e², and with half the square of e²."""
    plain = replace(model, mantissa=False)
    middle, larger, flatter, rounder = (
        replace(plain, ellipsoid=e).predicted(sample.x) for e in _PROBES
    )
    changes = np.array([larger - middle, (flatter - rounder) / 2, flatter + rounder - 2 * middle])
    slopes = np.nan_to_num(changes / sample.units).T
    noise = np.abs(slopes).max(axis=0) < 1e-3
    return np.asarray(np.where(noise, 0, slopes) / [_STEP, _STEP, _STEP**2])


def rough_errors(model: Model, sample: Sample, ellipsoids: list[Ellipsoid]) -> Floats:
    """A row of errors for each ellipsoid, good enough to tell which deserve a closer look."""
    a, e2 = np.array([constants_of(ellipsoid) for ellipsoid in ellipsoids]).T
    by_size, by_shape, bend = sensitivities(model, sample).T
    size, shape = (a / _A - 1)[:, None], (e2 - _E2)[:, None]
    change = shape * by_shape + shape**2 / 2 * bend
    if model.is_log:
        change += np.log1p(size) / np.log1p(_STEP) * _STEP * by_size
    else:  # It goes with a power of a.
        values = (
            np.nan_to_num(replace(model, ellipsoid=_PROBES[0]).predicted(sample.x)) / sample.units
        )
        power = np.nan_to_num(np.round(by_size @ values / (values @ values)))
        change += ((1 + size) ** power - 1) * (values + change)
    return np.asarray(replace(model, ellipsoid=_PROBES[0]).errors(sample) - change)
