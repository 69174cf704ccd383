"""A table that was computed with another value of a constant."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from math import log2
from typing import NamedTuple

import numpy as np

from .familiar import Familiar
from .fitting import ROUNDING, best_range, robust_fit, sharpened
from .scoring import is_hit
from .series import FittedConstant, Floats, Replay, Series, cutting

_PRICE = 5.0  # bits, for the method and the constant, besides its digits
_CUT_OFF_PRICE = 4.0
_NUDGE = 1e-6  # of a constant, for the slopes
_STEPS = 8  # of Gauss and Newton
_SUITS = 3  # uncertainties
_SHARP = 0.8  # If so many cells are reproduced, they bound a constant better than least squares.


class Constant(NamedTuple):
    name: str
    value: float  # with which the series' true values are computed
    familiar: Sequence[Familiar] = ()
    is_open: bool = False  # nobody says that this value is the right one


class Adjustable(NamedTuple):
    """Constants that are fitted together. `shifts` is what changes of them do to the values."""

    constants: tuple[Constant, ...]
    shifts: Callable[[Floats], Floats]
    price: float = 0.0  # beyond the usual one


def of_any_function(series: Series, familiar: Sequence[Familiar] = ()) -> list[Adjustable]:
    """A factor and a term. `familiar` are factors; a named constant that does as well wins."""
    factor, term = Constant("factor", 1, familiar), Constant("added term", 0)
    return [
        Adjustable((factor,), lambda change: change[0] * series.values, 1),
        Adjustable((term,), lambda change: change[0] * series.ones, 3),
    ]


def fitted(series: Series, adjustable: Adjustable) -> Iterator[Replay]:
    """With the values that fit best, and with a familiar one that suits; rounded, and cut off."""
    for cut_off in False, True:
        cut = cutting(series.signs) * cut_off
        if not (found := _fit(series.residuals - cut, adjustable)):
            continue
        changes, errors, is_sharp = found
        constants = tuple(
            FittedConstant(c.name, c.value + change, error, None if c.is_open else c.value)
            for c, change, error in zip(
                adjustable.constants, changes.tolist(), errors.tolist(), strict=True
            )
        )
        first, fit = adjustable.constants[0], constants[0]
        base = 0.0 if first.is_open else _PRICE + adjustable.price
        base += _CUT_OFF_PRICE * cut_off
        digits = 0 if first.is_open else 2 + log2(1 + abs(changes[0]) / errors[0])
        suiting = [
            each
            for each in first.familiar
            if abs(each.value - fit.estimate) <= _SUITS * fit.uncertainty
        ]
        parameters = {"estimate": fit.estimate, "uncertainty": fit.uncertainty}
        parameters |= {c.name: c.estimate for c in constants if c.right is None}
        replay = Replay(
            "constant",
            adjustable.shifts(changes) + cut,
            base + digits,
            parameters,
            cut_off=cut_off,
            constants=constants,
        )
        if len(constants) == 1 and suiting and not is_sharp:
            # Its figures could not tell the familiar value from the estimate.
            replay = replace(replay, constants=(fit._replace(familiar=suiting[0].name),))
        yield replay
        for each in suiting[:3] if len(constants) == 1 else ():
            yield replace(
                replay,
                shifts=adjustable.shifts(np.array([each.value - first.value])) + cut,
                # It saves the digits of the estimate, which for an open constant are not counted.
                price=base + log2(1 + suiting.index(each)) - 6 * first.is_open,
                parameters=parameters | {"familiar": each.value},
                constants=(fit._replace(familiar=each.name),),
            )


def _fit(residuals: Floats, adjustable: Adjustable) -> tuple[Floats, Floats, bool] | None:
    """The changes of the constants, their uncertainties, and whether most cells are reproduced."""
    nudges = np.array([_NUDGE * (abs(c.value) or 1) for c in adjustable.constants])
    changes, shifts = np.zeros(len(nudges)), np.zeros(len(residuals))
    for _ in range(_STEPS):
        moved = [adjustable.shifts(changes + nudge) for nudge in np.diag(nudges)]
        slopes = np.nan_to_num((np.array(moved) - shifts).T / nudges, posinf=0, neginf=0)
        if not (found := robust_fit(residuals - shifts, slopes)):
            return None
        solution = found
        changes = changes + solution.steps
        expected, shifts = shifts + slopes @ solution.steps, adjustable.shifts(changes)
        if not np.isfinite(shifts).all():
            return None
        if np.abs(shifts - expected).max() < ROUNDING / 100:
            break
    misses = residuals - shifts
    if is_hit(misses).mean() < _SHARP:
        return changes, solution.errors, False
    steps = sharpened(misses, slopes, solution.covariance)
    if len(steps) > 1:
        return changes + steps, solution.errors, True
    left = np.abs(misses - slopes @ steps)
    # Where there are misprints, the very cell that bounds the range may be one.
    low, high = best_range(misses, slopes[:, 0], spare=int(not is_hit(left).all()))
    noise = 1e-15 * abs(adjustable.constants[0].value + changes[0])  # of floats
    reach = max(high - steps[0], steps[0] - low, noise)
    # Cells that are only just missed show that the values scatter, and then bound nothing.
    if (~is_hit(left) & (left < 0.75)).sum() > 1 or not reach:
        return changes, solution.errors, False
    return changes + steps, np.array([reach]), True
