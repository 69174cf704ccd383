"""The numbers that a form computes with: the tables' enclosures, at one fixed precision.

Angles are in degrees. A zero stays an exact zero, so due north and the equator need no care.
"""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache

from ....errors import InputError
from ....exact import enclosures as E
from ....exact.enclosures import Enclosure
from ....exact.rounding import to_units

BITS = 160
_TIE = Fraction(1, 10**15)  # of a unit of the last place: no precision would settle an exact tie
# An iteration that a form shows round by round, and one that it does not.
MOST_ROUNDS = 40
_MOST_STEPS = 100
_SETTLED_PLACES = 24


class Real:
    __slots__ = ("enclosure",)

    def __init__(self, value: Enclosure | int) -> None:
        self.enclosure: Enclosure = Fraction(value) if isinstance(value, int) else value

    def __add__(self, other: Number) -> Real:
        return _apply(E.add, self, other)

    __radd__ = __add__

    def __sub__(self, other: Number) -> Real:
        return _apply(E.sub, self, other)

    def __rsub__(self, other: Number) -> Real:
        return _apply(E.sub, other, self)

    def __mul__(self, other: Number) -> Real:
        return _apply(E.mul, self, other)

    __rmul__ = __mul__

    def __truediv__(self, other: Number) -> Real:
        return _apply(E.div, self, other)

    def __rtruediv__(self, other: Number) -> Real:
        return _apply(E.div, other, self)

    def __pow__(self, exponent: int) -> Real:
        return _apply(E.power, self, exponent)

    def __neg__(self) -> Real:
        return 0 - self

    def __abs__(self) -> Real:
        return _apply(E.absolute, self)

    def __lt__(self, other: Number) -> bool:
        return (self - other).sign < 0

    def __gt__(self, other: Number) -> bool:
        return (self - other).sign > 0

    def __le__(self, other: Number) -> bool:
        return not self > other

    def __ge__(self, other: Number) -> bool:
        return not self < other

    def __bool__(self) -> bool:
        return self.sign != 0

    def __float__(self) -> float:
        return float(self._ends()[0])

    @property
    def sign(self) -> int:
        """0 for what cannot be told from zero."""
        return E.certain_sign(self.enclosure) or 0

    def units(self, places: int) -> int:
        """The value times 10^places, correctly rounded; a tie goes to even."""
        low, high = self._ends()
        least, most = to_units(low, places), to_units(high, places)
        if least != most and (high - low) * 10**places > _TIE:
            raise InputError("a figure of this form needs more than the 48 digits that it carries")
        return most if least & 1 else least

    def cut(self, places: int = _SETTLED_PLACES) -> Real:
        """An exact decimal near the value, for the next round of an iteration to start from."""
        return Real(Fraction(to_units(self._ends()[0], places), 10**places))

    @property
    def fraction(self) -> Fraction:
        """The value if it is exact, and else a decimal near it: to enter a table with."""
        return (self.cut() if isinstance(self.enclosure, tuple) else self)._ends()[0]

    def _ends(self) -> tuple[Fraction, Fraction]:
        if isinstance(self.enclosure, tuple):
            return _fraction(self.enclosure[0]), _fraction(self.enclosure[1])
        return self.enclosure, self.enclosure


Number = Real | Fraction | int


def _fraction(bound: E.Bound) -> Fraction:
    if E.magnitude(bound) > E.LARGEST_MAGNITUDE:
        raise E.out_of_range()
    if E.magnitude(bound) < -E.LARGEST_MAGNITUDE:
        return Fraction(0)
    return E.fraction(bound)


def _apply(operation: Callable[..., Enclosure], *operands: Number) -> Real:
    enclosures = (x.enclosure if isinstance(x, Real) else Fraction(x) for x in operands)
    return Real(operation(BITS, *enclosures))


def sin(x: Real) -> Real:
    return _apply(E.sinpi, x / 180)


def cos(x: Real) -> Real:
    return sin(x + 90)


def tan(x: Real) -> Real:
    return sin(x) / cos(x)


def atan2(y: Real, x: Real) -> Real:
    """From −180° excluded to 180°; 0° where both vanish."""
    if not y and x <= 0:
        return Real(180 if x else 0)
    return 180 * _apply(E.atan2pi, y, x)


def sqrt(x: Real) -> Real:
    return _apply(E.sqrt, x) if x else Real(0)


def hypot(x: Real, y: Real) -> Real:
    return sqrt(x**2 + y**2)


def log10(x: Real) -> Real:
    return Real(_log10(x.enclosure))


@lru_cache(256)  # a form prints many a logarithm twice or more
def _log10(x: Enclosure) -> Enclosure:
    return E.log10(BITS, x)


_SEVENTH = _apply(E.ln, 10) / 10**7


def raised(x: Real, units: Real) -> Real:
    """The number whose logarithm exceeds that of x by so many units of the 7th place."""
    return x * _apply(E.exp, units * _SEVENTH)


def from_logarithm(logarithm: Fraction) -> Real:
    return _apply(E.power, 10, logarithm)


def wrapped(angle: Real, least: int = -180) -> Real:
    """The same direction, from `least` to a whole turn more."""
    turns: int = (angle - least).units(_SETTLED_PLACES) // (360 * 10**_SETTLED_PLACES)
    return angle - 360 * turns


def settled(step: Callable[[Real], Real], start: Real, failure: str) -> Real:
    """The value that `step` gives back, to 20 places; `failure` is the error if none is found."""
    for _ in range(_MOST_STEPS):
        following = step(start).cut()
        if abs(following - start) < Fraction(1, 10**20):
            return following
        start = following
    raise InputError(failure)
