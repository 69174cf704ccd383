"""Quantities as polynomials in doubles: what a user asks for, what they get, and why not."""

import math
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from decimal import ROUND_CEILING, Context, Decimal
from fractions import Fraction
from functools import cached_property
from numbers import Integral
from typing import NamedTuple

from ..errors import InputError, quoted, unknown
from ..exact.approximation.attempts import approximated
from ..exact.approximation.flaws import rough_value
from ..exact.approximation.goals import Cause, Goal, Unattainable
from ..exact.approximation.horner import Piece
from ..exact.approximation.pieces import MOST_DEGREE, MOST_PIECES
from ..exact.expressions import PI, VARIABLE, Expr
from ..exact.functions import Function
from ..formulas.units import ANGLE_UNITS, find_unit, length_unit
from ..formulas.variables import Variable
from ..geodesy.ellipsoids import Ellipsoid
from ..geodesy.formulas import At, Formula, argument_of, formulas_of
from ..notation.angles import GON, is_bare, is_marked, parse_angle
from ..notation.numbers import Given, parse_amount, parse_number

ANGLES = ("degrees", "radians", "gon")
_SPELLINGS = {"deg": "degrees", "rad": "radians"}
_SMALL_LENGTHS = {"mm": Fraction(1, 1000), "cm": Fraction(1, 100)}  # for an accuracy only
_LARGEST = 10**300  # leaves room for the difference of two arguments
_SMALLEST = Fraction(1, _LARGEST)  # of a bound, which a double must hold to all its digits
_MOST_FORMULAS = 20


class Request(NamedTuple):
    """As the user gave it."""

    what: str | Iterable[str]
    start: Given
    stop: Given
    within: Given
    relative: bool = False
    pieces: int | None = None
    angles: str = ""
    ellipsoid: Ellipsoid = Ellipsoid()
    unit: str = ""
    at: At | None = None


class Approximant(NamedTuple):
    """The polynomials for one formula."""

    formula: Formula
    bound: Decimal
    pieces: tuple[Piece, ...]
    function: Function

    @property
    def degree(self) -> int:
        return len(self.pieces[0].coefficients) - 1


class _InGon(Variable):
    def measured(self, value: Expr) -> Expr:
        return value * (PI / 200)


class _InRadians(Variable):
    def measured(self, value: Expr) -> Expr:
        return value


@dataclass
class Approximations:
    """With `spreadsheet`, the bounds hold in its arithmetic too."""

    request: Request
    spreadsheet: bool = False
    formulas: list[Formula] = field(init=False)

    def __post_init__(self) -> None:
        """All that is wrong with the request shows here, before any search."""
        request = self.request
        self.formulas = formulas_of(request.what, request.unit, request.at)
        if not 1 <= len(self.formulas) <= _MOST_FORMULAS:
            raise InputError(f"name from 1 to {_MOST_FORMULAS} quantities or formulas")
        _check_pieces(request.pieces)
        self.variable = argument_of(self.formulas, request.at)
        if not any(
            self.variable.name in f.variables - set(request.at or ()) for f in self.formulas
        ):
            text = quoted(self.formulas[0].text)
            raise InputError(f"{text} has no argument; 'hilfstafeln value' gives a constant")
        self.angles = _angles(request, self.variable)
        if self.angles:
            self.variable = self.variable.as_written("0°")
        # The unit tells them apart where functions are remembered by their variable.
        kind = {"gon": _InGon, "radians": _InRadians}.get(self.angles)
        argument = kind(*self.variable._replace(unit=self.angles)) if kind else self.variable
        self._argument = argument
        self.functions = [
            f.function(request.ellipsoid, argument, request.at) for f in self.formulas
        ]
        self.start, self.stop = self._end(request.start, min), self._end(request.stop, max)
        if not self.start < self.stop:
            ends = f"from {str(request.start).strip()} to {str(request.stop).strip()}"
            raise InputError(f"the range {ends} is empty or runs backwards")
        self._withins = [_within(request, formula) for formula in self.formulas]

    @cached_property
    def approximants(self) -> list[Approximant]:
        return list(map(self._approximant, self.formulas, self.functions, self._withins))

    @property
    def argument_unit(self) -> str:
        return self.angles or self.variable.unit

    @cached_property
    def uses_ellipsoid(self) -> bool:
        """Whether another one would change any step."""
        other = Ellipsoid("a=1 rf=7")
        theirs = (f.function(other, self._argument, self.request.at) for f in self.formulas)
        return any(
            a.program.steps != b.program.steps for a, b in zip(self.functions, theirs, strict=True)
        )

    def written(self, x: float) -> str:
        """An argument, for a reader."""
        unit = {"degrees": "°", "radians": " rad", "": ""}.get(self.argument_unit)
        return repr(x).removesuffix(".0") + (f" {self.argument_unit}" if unit is None else unit)

    def _end(self, given: Given, outermost: Callable[..., float]) -> float:
        """The double that a program has for this end, unless a function has no value there."""
        exact = self._exact(given)
        if abs(exact) > _LARGEST:
            raise InputError(f"{quoted(given)} is too large; the limit for an argument is 1e300")
        nearest = float(exact)
        doubles = [nearest]
        if self.angles == "radians" and not is_bare(given):  # however the program converts it
            degrees = float(self.variable.parse(given))
            doubles += degrees * math.pi / 180, degrees / 180 * math.pi, math.radians(degrees)
        end: float = outermost(doubles)
        if outermost(end, exact) != exact and not self._is_defined(end) and self._is_defined(exact):
            while outermost(end, exact) != exact:
                end = math.nextafter(end, -outermost(-math.inf, math.inf))
        return end

    def _exact(self, given: Given) -> Fraction:
        """In the argument's unit. Radians of so many degrees are cut off far past a double."""
        if self.angles != "radians":
            value = self.variable.parse(given, gon=self.angles == "gon")
            return value / GON if self.angles == "gon" else value
        if not is_bare(given):
            radians = Function(VARIABLE * (PI / 180)).significant(self.variable.parse(given), 40)
            return Fraction(radians or 0)
        value = parse_number(given)
        if self.variable.kind == "latitude" and abs(value) > math.nextafter(math.pi / 2, 2):
            raise InputError(
                f"the latitude {quoted(given)} is in radians, and lies beyond the pole; "
                "for degrees write it like 45°"
            )
        return value

    def _is_defined(self, x: float | Fraction) -> bool:
        try:
            return all(rough_value(function, x) is not None for function in self.functions)
        except Unattainable:
            return True

    def _approximant(self, formula: Formula, function: Function, within: Fraction) -> Approximant:
        request = self.request
        # A hair less, so that the bound still holds as the double nearest to its decimal.
        within *= 1 - (hair := Fraction(1, 2**50))
        goal = Goal(
            self.start, self.stop, within, request.relative, request.pieces, self.spreadsheet
        )
        try:
            pieces, bound = approximated(function, goal)
        except Unattainable as refusal:
            raise InputError(self._refusal(formula, refusal)) from None
        stated = _rounded_up(max(bound / (1 - hair), _SMALLEST), within / (1 - hair))
        return Approximant(formula, stated, pieces, function)

    def _refusal(self, formula: Formula, refusal: Unattainable) -> str:
        request, name, where = self.request, quoted(formula.text), self.written(refusal.where)
        one_side = "keep the range to one side of it"
        defined = "keep the range to where it has one"
        asked = f"{name} within {str(request.within).strip()}"
        asked += " in a spreadsheet" * self.spreadsheet
        best = "narrow the range, or allow a far larger error"
        if refusal.best:
            unit = "" if request.relative else f" {formula.unit}".rstrip()
            best = f"the best that can be had is {_short(refusal.best)}{unit}"
        if request.pieces is None:
            pieces = f"more pieces than the limit of {MOST_PIECES}; {best}"
        else:
            count = f"{request.pieces} piece{'s' * (request.pieces > 1)}"
            pieces = f"more than {count} of a degree up to {MOST_DEGREE}; with so few, {best}"
        return {
            Cause.UNDEFINED: f"{name} has no value at {where}; {defined}",
            Cause.EDGE: f"{name} has no value just beyond {where}; {defined}",
            Cause.POLE: f"{name} has a pole at {where}, which no polynomial follows; {one_side}",
            Cause.JUMP: f"{name} jumps at {where}, which no polynomial follows; {one_side}",
            Cause.ZERO: f"{name} is zero at {where}, where an error cannot be relative; "
            f"{one_side}, or bound the absolute error",
            Cause.TOO_LARGE: f"{name} is too large for a double at {where}; take its logarithm",
            Cause.TOO_SMALL: f"{name} is too small for a double at {where}; take its logarithm",
            Cause.NO_DISCS: f"no bound can be proved for {name}, since one of its functions has "
            "none between two arguments; take a table of it",
            Cause.EFFORT: f"no bound for {name} is found past {where} within the limit of effort: "
            "it needs too many pieces, or is not shown to be smooth there; end the range earlier",
            Cause.SEARCH: f"{asked} is not found within the limit of effort; {best}",
            Cause.ROUNDING: f"doubles cannot hold {asked}; {best}",
            Cause.PIECES: f"{asked} needs {pieces}",
        }[refusal.cause]


def _check_pieces(pieces: object) -> None:
    is_whole = isinstance(pieces, Integral) and not isinstance(pieces, bool)
    if pieces is not None and not (is_whole and pieces in range(1, MOST_PIECES + 1)):
        raise InputError(f"pieces must be a whole number from 1 to {MOST_PIECES}")


def _angles(request: Request, variable: Variable) -> str:
    """The unit of the argument; empty if it is no angle."""
    asked = _SPELLINGS.get(request.angles, request.angles)
    if not asked:
        return ANGLES[0] if variable.as_written(request.start, request.stop).is_angle else ""
    if asked not in ANGLES:
        raise unknown("unit of angle", str(asked), ANGLES, f"choose from {', '.join(ANGLES)}")
    if not variable.as_written("0°").is_angle:
        raise InputError(f"the argument {variable.name} is no angle, so it cannot be in {asked}")
    return asked


def _within(request: Request, formula: Formula) -> Fraction:
    """In the unit of the formula's value. It may be given in another one: 0.1mm, or 0.001″."""
    given, unit = request.within, formula.unit
    factor: Fraction | None = Fraction(1)
    if is_marked(given):
        within = parse_angle(given)
        factor = Fraction(half, 180) if (half := ANGLE_UNITS.get(unit)) else None
    else:
        amount = parse_amount(given)
        within = amount.value()
        if amount.unit:
            metres = _SMALL_LENGTHS.get(amount.unit) or length_unit(amount.unit).exact
            ours = find_unit(unit)
            factor = metres / ours.exact if ours else None
    has_unit = is_marked(given) or bool(re.search("[a-z]$", str(given).strip()))
    if has_unit and (factor is None or formula.is_log or request.relative):
        what = "a relative error" if request.relative else quoted(formula.text)
        raise InputError(
            f"{what} is not measured in the unit of {quoted(given)}; give a bare number"
        )
    within *= factor or 1
    if not _SMALLEST <= within < (1 if request.relative else _LARGEST):
        most = "1" if request.relative else "1e300"
        raise InputError(f"the accuracy must be at least 1e-300 and less than {most}, such as 1e-9")
    return within


def _short(accuracy: Fraction) -> str:
    return f"{float(accuracy):g}".replace("e-0", "e-")


def _rounded_up(bound: Fraction, most: Fraction) -> Decimal:
    """To two digits, or to as many as keep it from passing `most`."""
    for digits in range(2, 20):
        context = Context(digits, ROUND_CEILING, traps=[])
        figure = context.divide(Decimal(bound.numerator), Decimal(bound.denominator))
        if figure <= most:
            break
    return figure.normalize(context)
