"""A variable of a formula, and how its values are read and written."""

import re
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from ..errors import InputError, quoted
from ..exact.expressions import INFINITE, INFINITY, PI, Expr
from ..exact.rounding import exact_places
from ..notation.angles import format_angle, is_marked, parse_angle, parse_latitude
from ..notation.numbers import Given, intended, parse_amount, typed
from .units import length_unit


class Variable(NamedTuple):
    name: str  # in formulas, where an angle is in radians
    kind: str  # latitude, angle or number; as an argument an angle is a Fraction of degrees
    column: str  # its heading in data files
    label: str
    tex: str
    meaning: str = ""
    unit: str = ""
    implies: tuple[tuple[str, str], ...] = ()  # values of other variables, unless they are given
    antilog: Fraction | None = None  # if x is given as a logarithm, the variable is antilog·10ˣ

    @property
    def is_angle(self) -> bool:
        return self.kind != "number"

    @property
    def limits(self) -> tuple[int | None, int | None]:
        """The least and the greatest value that it takes, where there is one."""
        return (-90, 90) if self.kind == "latitude" else (0 if self.unit else None, None)

    def measured(self, value: Expr) -> Expr:
        """A value of it as a formula sees it."""
        if value.op == "const" and value.number == INFINITY:
            return INFINITE
        if self.antilog:
            return self.antilog * 10**value
        return value * (PI / 180) if self.is_angle else value

    def stands_for(self, other: "Variable") -> bool:
        """There is only one latitude, whatever a table calls it."""
        return self.name == other.name or self.kind == other.kind == "latitude"

    def as_written(self, *values: Given | None) -> "Variable":
        """A variable for any number becomes an angle where a value of it is written as one."""
        is_any_number = self.kind == "number" and self.meaning in ("", PLAIN_NUMBER.meaning)
        if not is_any_number or self.unit or not any(map(is_marked, values)):
            return self
        return self._replace(kind="angle")

    def parse(self, given: Given, gon: bool = False) -> Fraction:
        """A value as the user gives it. With `gon`, an angle without marks is in gon."""
        if self.kind == "latitude":
            return parse_latitude(given, gon)
        value = self._quantity(given, gon)
        self._check_sign(value, given)
        return value

    def is_infinite(self, given: Given) -> bool:
        """Whether this is ∞, which a plain number may be, for degrees of freedom."""
        if self.is_angle or self.unit or not isinstance(given, str | float | Decimal):
            return False
        return str(given).strip().removeprefix("+").lower() in ("inf", "infinity", "∞")

    def parse_step(self, given: Given, gon: bool = False) -> Fraction:
        return self._quantity(intended(given), gon)

    def read(self, given: Given) -> tuple["Variable", Fraction]:
        """As `parse`, but exactly whatever is given: the variable may change to suit it."""
        if self.is_infinite(given):
            return self, INFINITY
        if self.is_angle or not (isinstance(given, str) and re.match(r"\s*l", given)):
            return self, self.parse(given)
        amount = parse_amount(given)
        factor = self._factor(amount.unit, given) * (-1 if amount.n else 1)
        self._check_sign(factor, given)
        return self._replace(antilog=factor), amount.number

    def _quantity(self, given: Given, gon: bool) -> Fraction:
        if self.is_angle:
            return parse_angle(given, gon=gon)
        if self.unit == "″" and isinstance(given, str):  # as `written` gives it
            given = given.strip().removesuffix("″")
        amount = parse_amount(given)
        return self._factor(amount.unit, given) * amount.value()

    def _factor(self, unit: str, given: Given) -> Fraction:
        if unit and self.unit not in _METRES:
            raise InputError(f"{quoted(given)} is not a number; write it like 1234.5")
        return length_unit(unit).exact / _METRES[self.unit] if unit else Fraction(1)

    def _check_sign(self, value: Fraction, given: Given) -> None:
        if self.unit and value < 0:
            raise InputError(f"{self.name} cannot be negative, as {quoted(given)} is")

    def written(self, value: Fraction) -> str:
        if value == INFINITY:
            return "inf"
        if self.antilog:
            return f"log {typed(value)}{'n' * (self.antilog < 0)}"
        if self.is_angle:
            return (
                format_angle(value)
                if exact_places(value * 3600) is not None
                else typed(value) + "°"
            )
        return typed(value) + (f" {self.unit}" if self.unit in _METRES else self.unit)


_METRES = {"m": 1, "km": 1000}
PLAIN_NUMBER = Variable("x", "number", "x", "x", "x", "a number")
