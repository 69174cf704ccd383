"""Fits that misprints do not disturb. They are estimates, and so in floats."""

from typing import NamedTuple

import numpy as np

from .scoring import is_hit
from .series import Floats

ROUNDING = 12**-0.5  # the standard error of a correctly rounded figure
_OUTLIER = 4.5  # standard errors
_MEDIAN_TO_SIGMA = 1.4826  # of a normal distribution's sizes
_MOST_ALIKE = 0.95  # the correlation of neighbours
_ROUNDS = 12


class Solution(NamedTuple):
    steps: Floats
    covariance: Floats

    @property
    def errors(self) -> Floats:
        return np.sqrt(np.diag(self.covariance))


def robust_fit(residuals: Floats, slopes: Floats) -> Solution | None:
    """The steps for which residuals − slopes·steps is least; None if the slopes do not fix them.

    Least absolute deviations find the cells that agree, and least squares are fitted to those.
    """
    norms = np.abs(slopes).max(axis=0)
    if not (np.isfinite(norms).all() and norms.all()):
        return None
    design: Floats = slopes / norms
    steps: Floats = np.zeros(slopes.shape[1])
    misses: Floats = residuals
    sigma = _scatter(misses)
    for at in range(_ROUNDS):
        if at < _ROUNDS - 3:
            weights = 1 / np.maximum(np.abs(misses), sigma)
        else:
            weights = (np.abs(misses) <= _OUTLIER * sigma).astype(np.float64)
        normal = design.T @ (design * weights[:, None])
        try:
            inverse = np.linalg.inv(normal)
        except np.linalg.LinAlgError:
            return None
        steps += inverse @ (design.T @ (weights * misses))
        misses = np.asarray(residuals - design @ steps)
        sigma = _scatter(misses)
    if not (np.isfinite(steps).all() and (np.diag(inverse) > 0).all()):
        return None
    sigma = max(ROUNDING, float(np.sqrt(np.average(misses**2, weights=weights))))
    # Errors that run alike from row to row fix the steps less well than their number suggests.
    kept = misses[weights > 0]
    alike = float(np.clip(kept[1:] @ kept[:-1] / (kept @ kept or 1), 0, _MOST_ALIKE))
    sigma *= ((1 + alike) / (1 - alike)) ** 0.5
    return Solution(steps / norms, sigma**2 * inverse / np.outer(norms, norms))


def _scatter(misses: Floats) -> float:
    return max(ROUNDING, _MEDIAN_TO_SIGMA * float(np.median(np.abs(misses))))


def best_range(misses: Floats, slopes: Floats, spare: int = 0) -> tuple[float, float]:
    """The values of t for which the most of misses − t·slopes are within half a unit.

    With `spare`, also the adjoining values, for which so many fewer are.
    """
    used = (slopes != 0) & np.isfinite(misses)
    if not used.any():
        return 0.0, 0.0
    ends = np.sort([(misses[used] + side) / slopes[used] for side in (-0.5, 0.5)], axis=0).ravel()
    order = np.argsort(ends, kind="stable")
    counts = np.cumsum(np.where(order < used.sum(), 1, -1))
    at, fewer = counts.argmax(), np.flatnonzero(counts < max(1, counts.max() - spare))
    first, last = fewer[fewer < at].max(initial=-1) + 1, fewer[fewer > at].min()
    return float(ends[order[first]]), float(ends[order[last]])


def sharpened(misses: Floats, slopes: Floats, covariance: Floats) -> Floats:
    """Further steps, which reproduce more cells than least squares do, where that is possible."""
    steps = np.zeros(slopes.shape[1])
    for turn in range(_ROUNDS * (len(steps) - 1) * 3 + 1):
        left = misses - slopes @ steps
        near = np.flatnonzero(~is_hit(left) & (np.abs(left) < 1))
        # The cheapest way to move one cell; in turn, each of those that are just missed.
        cell = near[turn % len(near)] if len(near) else np.abs(slopes[:, 0]).argmax()
        direction = covariance @ slopes[cell]
        steps = steps + direction * sum(best_range(left, slopes @ direction)) / 2
        if not len(near):
            break
    return steps
