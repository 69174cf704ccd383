"""Poles, jumps and gaps in a function's domain.

No bound rests on telling them apart: a flaw that is overlooked here, the segments either cover
or fail at.
"""

import math
from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

from .. import enclosures as E
from ..functions import Function
from .doubles import are_neighbours, median, shorter
from .goals import Cause, Goal, Unattainable

_BITS = 160
_DIGITS = 20
_MOST_ENCLOSURES = 1000
_PAST_DOUBLES = 400  # places, beyond the least double
_LARGEST = Fraction(2) ** 1023
# Towards a pole, even a logarithm's, the value grows by half from the one distance to the other.
_FAR, _NEAR, _GROWTH = Fraction(1, 2**20), Fraction(1, 2**44), Fraction(3, 2)
# A jump is so many times what the function changes by over the next few doubles. A root is not.
_ABRUPT, _FEW = 16, 8


class Span(NamedTuple):
    """What a function's values lie between."""

    low: Fraction
    high: Fraction
    is_continuous: bool

    @property
    def least(self) -> Fraction:
        """Of their sizes."""
        return max(self.low, -self.high, Fraction(0))


def span_of(function: Function, start: float, stop: float) -> Span | None:
    """By one run in intervals; None if that does not show the function to be defined and finite."""
    values: list[E.Enclosure] = []
    whole = E.interval(Fraction(start), _BITS)[0], E.interval(Fraction(stop), _BITS)[1]
    try:
        function.program.run(whole, _BITS, values)
    except (E.Undefined, E.Unsettled, E.OutOfRange):
        return None
    low, high = E.interval(values[-1], _BITS)
    return Span(_outward(low, -1), _outward(high, 1), function.program.is_continuous(values))


def _outward(end: E.Bound, side: int) -> Fraction:
    """An end may be too small to be written as a fraction."""
    if end[1] and E.magnitude(end) < -4 * _PAST_DOUBLES:
        return Fraction(side, 10**_PAST_DOUBLES)
    return E.fraction(end)


def rough_value(function: Function, x: float | Fraction) -> Fraction | None:
    """To a few digits more than a double has; None if it is undefined."""
    try:
        value = function.significant(Fraction(x), _DIGITS)
    except E.OutOfRange:
        with suppress(E.OutOfRange):
            if function.units(Fraction(x), _PAST_DOUBLES) == 0:
                return Fraction(function.sign(Fraction(x)) or 0, 10**_PAST_DOUBLES)
        raise Unattainable(Cause.TOO_LARGE, float(x)) from None
    return None if value is None else Fraction(value)


def checked_value(function: Function, goal: Goal, x: float) -> Fraction:
    """The same, where it must be one that a double can hold."""
    value = rough_value(function, x)
    if value is None or abs(value) >= _LARGEST:
        cause = Cause.UNDEFINED if value is None else Cause.TOO_LARGE
        raise Unattainable(Cause.POLE if _is_pole(function, goal, x) else cause, x)
    return value


def check_range(function: Function, goal: Goal) -> bool:
    """Whether the function is shown to have a value at every double of the range.

    Raises `Unattainable` at the first flaw that is found.
    """
    checked_value(function, goal, goal.start)
    pending = [(goal.start, goal.stop)]
    for _ in range(_MOST_ENCLOSURES):
        if not pending:
            break
        start, stop = pending.pop()
        span = span_of(function, start, stop)
        if span and (span.is_continuous or span.high - span.low <= _allowed(goal, span.least)):
            continue
        if are_neighbours(start, stop):
            check_neighbours(function, goal, start, stop)
        else:
            middle = 0.0 if start < 0 < stop else median(start, stop)
            pending += [(middle, stop), (start, middle)]
    checked_value(function, goal, goal.stop)
    return not pending


def check_neighbours(function: Function, goal: Goal, start: float, stop: float) -> None:
    """Between two doubles, where no enclosure shows the function to be continuous."""
    where = shorter(start, stop)
    try:
        before, after = (checked_value(function, goal, x) for x in (start, stop))
    except Unattainable as flaw:
        # The double of 89.9 may lie just beyond an edge at that decimal.
        is_edge = flaw.cause is Cause.UNDEFINED and (
            flaw.where != where or rough_value(function, Fraction(repr(where))) is not None
        )
        raise Unattainable(Cause.EDGE if is_edge else flaw.cause, where) from None
    if _is_pole(function, goal, where):
        raise Unattainable(Cause.POLE, where)
    step, gap = abs(after - before), stop - start
    if step > _allowed(goal, min(abs(before), abs(after))):
        # The very next double is passed over: sign(x) gets from −1 to 1 in two steps.
        beside = start - _FEW * gap, start - gap, stop + gap, stop + _FEW * gap
        inside = (min(max(x, goal.start), goal.stop) for x in beside)
        a, b, c, d = (checked_value(function, goal, x) for x in inside)
        if step > _ABRUPT * max(abs(b - a), abs(d - c)):
            raise Unattainable(Cause.JUMP, where)


def _allowed(goal: Goal, size: Fraction) -> Fraction:
    return goal.within * size if goal.relative else goal.within


def _is_pole(function: Function, goal: Goal, x: float) -> bool:
    width = goal.stop - goal.start
    for side in (-1, 1):
        reach = side * Fraction(min(abs(x), width) if abs(x) > math.ulp(0) else width)
        with suppress(Unattainable):
            far, near = (rough_value(function, Fraction(x) + reach * k) for k in (_FAR, _NEAR))
            if far and near and abs(near) > _GROWTH * abs(far):
                return True
    return False
