"""Correctly rounded values of an expression: raise the precision until both ends round alike."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from typing import Any

from ..errors import InputError
from . import enclosures as E
from .enclosures import Enclosure
from .expressions import INFINITY, Expr, at_infinity
from .programs import Program
from .rounding import MOST_PLACES, nearest, to_decimal, to_units
from .settling import MARGIN, Settling

MOST_BITS = 1 << 18


def bits_for(places: int) -> int:
    """The precision of the first try."""
    return (max(places, 0) * 10 // 3 + 64) // 16 * 16 + 16


class Function:
    """An expression as a function of its variable. Each method gives None where it is undefined."""

    def __init__(self, expr: Expr) -> None:
        self.expr = expr
        self.program = Program(expr)
        self._estimate: Callable[[float], float] | None = None

    def units(self, x: Fraction, places: int) -> int | None:
        """The value times 10^places, rounded to the nearest integer, a tie to the even one."""
        for value, last in self._enclosures(x, bits_for(places)):
            if not isinstance(value, tuple):
                return to_units(value, places)
            low, high = _bound_units(value[0], places), _bound_units(value[1], places)
            if low == high:
                return low
            if last and high - low == 1:
                return high if low & 1 else low
        return None

    def rounded(self, x: Fraction, places: int) -> Decimal | None:
        units = self.units(x, places)
        return None if units is None else to_decimal(units, places)

    def sign(self, x: Fraction, most_bits: int = MOST_BITS) -> int | None:
        for value, _ in self._enclosures(x, bits_for(0), most_bits):
            if (sign := E.certain_sign(value)) is not None:
                return sign
        return None

    def significant(self, x: Fraction, digits: int) -> Decimal | None:
        """The value rounded to so many significant digits."""
        for value, _ in self._enclosures(x, bits_for(digits)):
            if not value:
                return Decimal(0)
            least, most = sorted(map(E.magnitude, E.interval(value, 8)))
            if E.certain_sign(value) and most - least <= 1:
                break
        else:
            return None
        if least < -E.LARGEST_MAGNITUDE:
            raise E.out_of_range()
        # Start with a place or two too many, and drop them until the digits are few enough.
        places = min(digits + 1 - least * 30103 // 100000, 2 * MOST_PLACES + 2)
        while True:
            # What is known may do: to so many places, a very small value would take long.
            ends = {_bound_units(end, places) for end in value} if isinstance(value, tuple) else ()
            units = min(ends) if len(ends) == 1 else self.units(x, places)
            if units is None or abs(units) < 10**digits:
                return None if units is None else to_decimal(units, places)
            places -= 1

    def enclose(self, x: Enclosure, bits: int) -> Enclosure:
        """One enclosure, also over a whole interval. Raises `Undefined` or `Unsettled`."""
        values: list[Enclosure] = []
        self.program.run(x, bits, values)
        return values[-1]

    def estimate(self, x: float) -> float:
        """A quick float, NaN where undefined. For guessing only: it never decides a digit."""
        if self._estimate is None:
            from .estimates import estimator

            self._estimate = estimator(self.program.steps)
        return self._estimate(x)

    def estimates(self, x: Any) -> Any:
        """`estimate` at each element of a numpy array."""
        from .estimates import array_estimates

        return array_estimates(self.program.steps, x)

    def _enclosures(
        self, x: Fraction, first: int, most: int = MOST_BITS
    ) -> Iterator[tuple[Enclosure, bool]]:
        """Ever narrower enclosures, none if undefined. One that may settle a tie is marked."""
        if x == INFINITY:
            yield from Function(at_infinity(self.expr))._enclosures(Fraction(0), first, most)
            return
        bits = first
        while bits <= most:
            try:
                with suppress(E.Unsettled):
                    yield self.enclose(x, bits), False
                if bits >= 2 * first + MARGIN:
                    settling = Settling(bits, first)
                    with suppress(E.Unsettled):
                        yield settling.run(self.program, x)
                    if settling.is_hopeless(most):
                        break
            except E.Undefined:
                return
            bits *= 2
        raise InputError("the value lies too near a tie, a zero or a pole to be decided")


def _bound_units(x: E.Bound, places: int) -> int:
    sign, mantissa, exponent, _ = x
    if E.magnitude(x) < -4 * max(places, 0) - 2:
        return 0
    numerator = (-int(mantissa) if sign else int(mantissa)) << max(exponent, 0)
    denominator = 1 << max(-exponent, 0)
    if places < 0:
        return nearest(numerator, denominator * 10**-places)
    return nearest(numerator * 10**places, denominator)
