"""Errors without a method: scatter, a smooth drift, or a random walk. A method must beat these."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from .fitting import robust_fit
from .scoring import Trial, is_hit, scored, tried
from .series import Floats, Mask, Replay, Series

UNEXPLAINED = "unexplained"
SCATTER, BIAS, DRIFT, WALK = "scatter", "bias", "drift", "walk"

_DEGREES = (0, 1, 2, 3, 4, 6, 9, 13)
_CELLS_TO_A_COEFFICIENT = 5
_PRICE = 3.0  # bits, for the kind of pattern, and again for each coefficient besides its digits
_WALK_WINDOW = 5  # cells; their median follows a walk, and ignores two misprints


class Pattern(NamedTuple):
    """The errors that are not misprints, in units of the last place."""

    size: float  # their root mean square; rounding alone gives 0.29
    largest: float
    bias: float  # their mean
    runs: int  # of errors of one sign
    expected_runs: float  # if the same signs were shuffled
    longest_run: int


def patternless(series: Series) -> Iterator[Trial]:
    yield tried(series, Replay(UNEXPLAINED, np.zeros(len(series)), _PRICE, variant=SCATTER))
    for shifts, price, degree in _curves(series.x, series.residuals):
        yield tried(series, Replay(UNEXPLAINED, shifts, price, variant=DRIFT if degree else BIAS))
    if len(series) > 2 * _WALK_WINDOW:
        yield _walk(series)


def patternless_bits(x: Floats, residuals: Floats) -> float:
    """What it takes to state these errors, at the least, if no method gives them."""
    ties = np.zeros(len(x), bool)
    curves = [(np.zeros(len(x)), 0.0, 0), *_curves(x, residuals)]
    return min(price + scored(residuals - shifts, ties).bits for shifts, price, _ in curves)


def _curves(x: Floats, residuals: Floats) -> Iterator[tuple[Floats, float, int]]:
    for degree in _DEGREES:
        if len(x) < _CELLS_TO_A_COEFFICIENT * (degree + 1):
            break
        design = np.polynomial.legendre.legvander(2 * (x - x[0]) / (x[-1] - x[0]) - 1, degree)
        if found := robust_fit(residuals, design):
            digits = np.log2(1 + np.abs(found.steps) / found.errors).sum()
            yield design @ found.steps, _PRICE * (degree + 2) + float(digits), degree


def _walk(series: Series) -> Trial:
    """Each error is stated by its difference from the one before."""
    residuals = series.residuals
    steps = scored(np.diff(residuals, prepend=0), series.ties)
    padded = np.pad(residuals, _WALK_WINDOW // 2, "reflect")
    medians = np.median(sliding_window_view(padded, _WALK_WINDOW), axis=1)
    # A misprint is a step away and a step back; a single step only moves the walk.
    stands_out = np.abs(residuals - medians) > 1 + 3 * steps.scatter
    misprints = (steps.misprints | np.roll(steps.misprints, -1)) & stands_out
    replay = Replay(UNEXPLAINED, medians, _PRICE, variant=WALK)
    return Trial(replay, _PRICE + steps.bits, steps.scatter, misprints, is_hit(residuals))


def pattern_of(residuals: Floats, misprints: Mask) -> Pattern:
    errors = residuals[~misprints]
    signs = np.sign(errors[errors != 0])
    if not len(signs):
        return Pattern(0.0, 0.0, 0.0, 0, 0.0, 0)
    lengths = np.diff(np.flatnonzero(np.diff(signs, prepend=0, append=0)))
    above, below = int((signs > 0).sum()), int((signs < 0).sum())
    return Pattern(
        float(np.sqrt(np.mean(errors**2))),
        float(errors[np.abs(errors).argmax()]),
        float(errors.mean()),
        len(lengths),
        1 + 2 * above * below / len(signs),  # Wald and Wolfowitz
        int(lengths.max()),
    )
