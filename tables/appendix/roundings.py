"""How a cell is rounded: to decimal places, to significant digits, or to sixtieths."""

from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import Literal, NamedTuple

from ..exact.functions import Function
from ..exact.rounding import to_decimal


class Rounded(NamedTuple):
    """A figure: so many units of its last place."""

    units: int
    places: int  # less than 0 where the last significant digit stands before the units
    base: int = 10

    @property
    def unit(self) -> Fraction:
        return Fraction(self.base) ** -self.places

    @property
    def value(self) -> Fraction:
        return self.units * self.unit

    @property
    def number(self) -> Decimal | Fraction:
        """For programs. Most sixtieths have no end in decimals."""
        return to_decimal(self.units, self.places) if self.base == 10 else self.value

    def in_places(self, places: int) -> int:
        """The units of a decimal figure in so many places, which are no fewer than its own."""
        return int(self.units * 10 ** (places - self.places))


class Rounding(NamedTuple):
    kind: Literal["places", "digits", "sixtieths"]
    length: int  # how many of them

    def of(self, function: Function, x: Fraction) -> Rounded | None:
        """The correctly rounded value at x; None where there is none."""
        if self.kind == "digits":
            if (figure := function.significant(x, self.length)) is None:
                return None
            places = -int(figure.as_tuple().exponent)
            return Rounded(int(Fraction(figure) * Fraction(10) ** places), places)
        counted, places = self.in_decimals(function)
        units = counted.units(x, places)
        base = 60 if self.kind == "sixtieths" else 10
        return None if units is None else Rounded(units, self.length, base)

    def in_decimals(self, function: Function) -> tuple[Function, int]:
        """A function, and the decimal places at which it has the same units. Not for digits."""
        if self.kind == "sixtieths":
            return in_sixtieths(function, self.length), 0
        return function, self.length


@lru_cache(512)
def in_sixtieths(function: Function, places: int) -> Function:
    """The function in units of its last sixtieth, so that it is rounded to a whole number."""
    return Function(function.expr * 60**places)
