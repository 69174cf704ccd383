"""The way back from a value to the argument at which a quantity has it."""

import re
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from ..errors import InputError, UndefinedError, caution, quoted
from ..exact import expressions as X
from ..exact.expressions import Expr
from ..exact.functions import Function
from ..exact.roots import Bracket, root_digits, root_units, roots
from ..exact.rounding import checked_precision, to_decimal
from ..formulas.units import ANGLE_UNITS
from ..formulas.variables import Variable
from ..geodesy.ellipsoids import Ellipsoid
from ..geodesy.formulas import At, Formula, argument_of, formulas_of
from ..notation.angles import is_marked, parse_angle
from ..notation.numbers import Given, parse_amount
from ..notation.sixtieths import checked_sixtieths

_PLACES, _PLACES_OF_SECONDS = 10, 5
_SHOWN_DIGITS = 8  # of a solution that is named in a message
_TENS = (10, 20)  # that the book adds to a logarithm without saying so


class _Range(NamedTuple):
    start: Given
    stop: Given


def _usual_ranges(variable: Variable) -> list[_Range]:
    """In the order of search. Most quantities are alike in the north and the south."""
    if variable.kind == "latitude":
        return [_Range("0°", "90°"), _Range("-90°", "0°")]
    if variable.is_angle:
        return [_Range(f"{x}°", f"{x + 90}°") for x in (0, 90, -90, -180)]
    if variable.unit == "m":
        return [_Range("0", "10000 km")]  # a quarter of the way round the earth
    return [_Range("0" if variable.unit else "-1e30", "1e30")]


class Inverse:
    """With `seconds`, an angle is given in seconds of arc, and else in degrees.

    With `sexagesimal`, a figure counts units of the last of `sixtieths` places.
    """

    def __init__(
        self,
        what: str,
        ellipsoid: Ellipsoid,
        places: int | None = None,
        digits: int | None = None,
        unit: str = "",
        at: At | None = None,
        start: Given | None = None,
        stop: Given | None = None,
        seconds: bool = False,
        sexagesimal: bool = False,
    ) -> None:
        places, self._digits = checked_precision(places, digits)
        formulas = formulas_of(what, unit, at)
        if len(formulas) != 1:
            raise InputError("only one quantity can be inverted at a time")
        self.formula, self._ellipsoid, self._at = formulas[0], ellipsoid, at
        self.variable = argument_of(formulas, at).as_written(start, stop)
        if self.variable.name not in self.formula.variables - set(at or ()):
            raise InputError(f"{quoted(self.formula.text)} has no argument to solve for")
        if seconds and not (self.variable.is_angle and digits is None):
            raise InputError("dms is for an argument that is an angle, to so many places")
        self._places = (_PLACES_OF_SECONDS if seconds else _PLACES) if places is None else places
        self._scale = Fraction((3600 if seconds else 1) * 10**self._places)
        self.sixtieths = checked_sixtieths(places, digits) if sexagesimal else None
        if self.sixtieths is not None:
            self._places, self._scale = 0, Fraction(60**self.sixtieths)

        self._ranges = _usual_ranges(self.variable)
        self._whole = _Range(
            min((r.start for r in self._ranges), key=self.variable.parse)
            if start is None
            else start,
            max((r.stop for r in self._ranges), key=self.variable.parse) if stop is None else stop,
        )
        if start is not None or stop is not None:
            self._ranges = [self._whole]
        if self.variable.parse(self._whole.start) >= self.variable.parse(self._whole.stop):
            raise InputError(f"the range {_written(self._whole)} is empty or runs backwards")
        self._expression(self.formula)  # what is wrong with it shows before any value is read

    def at(self, value: Given) -> Decimal:
        """Raises `UndefinedError` unless just one solution is found."""
        difference, bits, target = self._equation(value)
        equation = f"{self.formula.text} = {str(value).strip()}"
        doubt, where = None, _written(self._whole)
        for tens in (0, *(_TENS if self.formula.is_log and 0 <= target < 10 else ())):
            function = Function(difference + tens)
            for searched in self._ranges:
                low, high = map(self.variable.parse, searched)
                found, unsure, overflows = roots(function, low, high, bits)
                if overflows:
                    where = f"{_written(self._whole)}, as far as its steps stay below 1e10000"
                if tens and found:
                    caution(f"{str(value).strip()} is read as the book prints it, less {tens}")
                if len(found) > 1:
                    two = " and ".join(self._shown(function, root) for root in found[:2])
                    raise UndefinedError(
                        f"{equation} has several solutions {_written(searched)}, such as {two}; "
                        "narrow the range with --from and --to"
                    )
                if found:
                    return self._figure(function, found[0])
                if doubt is None and unsure is not None and not tens:
                    doubt = self._shown(function, Bracket(unsure, unsure))
        if doubt is None:
            raise UndefinedError(f"{equation} has no solution {where}")
        raise UndefinedError(f"{equation}: no solution found {where}, nor ruled out near {doubt}")

    def _figure(self, function: Function, root: Bracket) -> Decimal:
        if self._digits is not None:
            return root_digits(function, root, self._digits)
        return to_decimal(root_units(function, root, self._scale), self._places)

    def _shown(self, function: Function, root: Bracket) -> str:
        text = f"{root_digits(function, root, _SHOWN_DIGITS):g}"
        return (
            re.sub(r"\.0*(?=e|$)|(\.[0-9]*?)0+(?=e|$)", r"\1", text) + "°" * self.variable.is_angle
        )

    def _expression(self, formula: Formula) -> Expr:
        return formula.function(self._ellipsoid, self.variable, self._at).expr

    def _equation(self, value: Given) -> tuple[Expr, int, Fraction]:
        """The formula less the value, the bits that the value has, and the number in it."""
        formula = self.formula
        if is_marked(value):
            degrees = parse_angle(value)
            half_turn = (ANGLE_UNITS | {"′": 10_800}).get(formula.unit) or X.PI
            return (
                self._expression(formula) - X.lift(half_turn) * (degrees / 180),
                X.size(degrees),
                degrees,
            )
        text = str(value).strip()
        amount = parse_amount(f"log {text}" if formula.is_log and text[:1] != "l" else value)
        if amount.unit:
            formula = Formula.listed([f"{formula.text}:{amount.unit}"], at=self._at)[0]
        expression, target = self._expression(formula), X.lift(amount.number)
        if amount.is_log and not formula.is_log:
            target = (-1 if amount.n else 1) * 10**target
        elif amount.n:
            if not (number := formula.number()):
                raise InputError(
                    f"{formula.text} is the logarithm of no negative number; try log_x"
                )
            expression = X.provided(expression, -self._expression(number))
        return expression - target, X.size(amount.number), amount.number


def _written(searched: _Range) -> str:
    return f"from {str(searched.start).strip()} to {str(searched.stop).strip()}"
