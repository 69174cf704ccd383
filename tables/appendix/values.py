"""Values of some quantities, at one argument or at many in any order."""

from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from functools import cache
from itertools import compress, count, repeat
from operator import is_
from typing import TYPE_CHECKING, NamedTuple

from ..errors import InputError, UndefinedError
from ..exact import enclosures as E
from ..exact import expressions as X
from ..exact.functions import Function, bits_for
from ..exact.rounding import checked_precision, to_decimal
from ..geodesy.ellipsoids import Ellipsoid
from ..geodesy.formulas import At, Formula, argument_of, formulas_of
from ..notation.numbers import Given
from ..notation.sixtieths import SEXAGESIMAL, checked_sixtieths
from .roundings import in_sixtieths

if TYPE_CHECKING:
    from ..exact.scattered import Cells, Scattered
    from ..formulas.arguments import Arguments

_Columns = tuple[tuple[Function, int], ...]  # each with its places
_COMMON = 16  # values of one magnitude that make it worth looking for the others
_REMEMBERED = 32  # polynomials for so many variables, magnitudes and signs


class Value(NamedTuple):
    formula: Formula
    figure: Decimal
    negative: bool  # whether it is the logarithm of a negative number's size


class Figures(NamedTuple):
    """One formula at many arguments. A cell is None where it is undefined or has no argument."""

    formula: Formula
    cells: "Cells"
    places: int | list[int]  # to so many digits, each row has its own

    def decimals(self) -> list[Decimal | None]:
        places = repeat(self.places) if isinstance(self.places, int) else self.places
        pairs = zip(self.cells, places, strict=False)
        return [None if units is None else to_decimal(units, n) for units, n in pairs]


class Values:
    """In the notation sexagesimal, a figure counts units of the last of `sixtieths` places."""

    def __init__(
        self,
        what: str | Iterable[str],
        ellipsoid: Ellipsoid,
        places: int | None = None,
        digits: int | None = None,
        unit: str = "",
        at: At | None = None,
        notation: str = "plain",
    ) -> None:
        places, self._digits = checked_precision(places, digits)
        self.formulas = [f.for_notation(notation) for f in formulas_of(what, unit, at)]
        self.variable = argument_of(self.formulas, at)
        self._places = [f.places if places is None else places for f in self.formulas]
        self._numbers = {f: number for f in self.formulas if (number := f.number())}
        variables = {name for formula in self.formulas for name in formula.variables}
        self._all_fixed = bool(variables) and variables <= set(at or ())
        self._function = cache(lambda f, variable: f.function(ellipsoid, variable, at))
        self.sixtieths = None
        if notation == SEXAGESIMAL:
            count = self.sixtieths = checked_sixtieths(places, digits)
            self._places, unscaled = [0] * len(self.formulas), self._function
            self._function = cache(lambda f, variable: in_sixtieths(unscaled(f, variable), count))
        self._sign = cache(lambda function: Function(X.sign(function.expr)))
        self._positive: dict[Function, tuple[Fraction, Fraction]] = {}
        self._scattered: dict[_Columns, Scattered] = {}
        for formula in self.formulas:  # what is wrong with one shows before any argument is read
            self._function(formula, self.variable)

    def at(self, argument: Given | None) -> list[Value]:
        """`argument` may be None for constants."""
        if argument is None and any(self.variable.name in f.variables for f in self.formulas):
            raise InputError(f"the argument is missing: give {self.variable.meaning}")
        variable, x = self.variable, Fraction(0)
        if argument is not None:
            self._check_free()
            variable, x = variable.as_written(argument).read(argument)
        values = []
        for formula, places in zip(self.formulas, self._places, strict=True):
            function = self._function(formula, variable)
            if self._digits is not None:
                figure = function.significant(x, self._digits)
            else:
                figure = function.rounded(x, places)
            if figure is None:
                where = "" if argument is None else f" at {variable.written(x)}"
                raise UndefinedError(f"{formula.text} is undefined{where}")
            number = self._numbers.get(formula)
            negative = number is not None and self._function(number, variable).sign(x) == -1
            values.append(Value(formula, figure, negative))
        return values

    def read(self, given: Sequence[Given]) -> "list[Arguments]":
        """For `figures` and `negatives`. A row that is "" has no argument."""
        from ..formulas.arguments import arguments_of

        self._check_free()
        return list(arguments_of(given, self.variable))

    def figures(self, parts: "list[Arguments]", rows: int) -> list[Figures]:
        """The figures that `at` gives, far faster."""
        if self._digits is not None:
            return [self._significant(f, parts, rows, self._digits) for f in self.formulas]
        columns: list[Cells] = [[None] * rows for _ in self.formulas]
        for part in parts:
            functions = [self._function(formula, part.variable) for formula in self.formulas]
            found = self._units(tuple(zip(functions, self._places, strict=True)), part)
            if len(part.rows) == rows:
                columns = found
                break
            for column, cells in zip(columns, found, strict=True):
                for row, units in zip(part.rows, cells, strict=True):
                    column[row] = units
        return list(map(Figures, self.formulas, columns, self._places))

    def negatives(self, formula: Formula, parts: "list[Arguments]") -> set[int]:
        """The rows in which the formula is the logarithm of a negative number's size."""
        rows: set[int] = set()
        for part in parts if formula in self._numbers else ():
            function = self._function(self._numbers[formula], part.variable)
            if not self._is_positive(function, part):
                (signs,) = self._units(((self._sign(function), 0),), part)
                rows.update(row for row, sign in zip(part.rows, signs, strict=True) if sign == -1)
        return rows

    def _is_positive(self, function: Function, part: "Arguments") -> bool:
        """Whether one interval shows it, for these arguments and all before them."""
        known = self._positive.get(function, ())
        low, high = min([part.low, *known]), max([part.high, *known])
        if (low, high) != known and high != X.INFINITY:
            with suppress(E.Undefined, E.Unsettled, E.OutOfRange):
                span = E.interval(low, bits := bits_for(0))[0], E.interval(high, bits)[1]
                if E.certain_sign(function.enclose(span, bits)) == 1:
                    self._positive[function] = low, high
        return self._positive.get(function) == (low, high)

    def _check_free(self) -> None:
        if self._all_fixed:
            raise InputError(
                "--at has fixed every variable, so there is no place for an argument; call that x"
            )

    def _units(self, columns: _Columns, part: "Arguments") -> "list[Cells]":
        if part.low == X.INFINITY:  # It has a part to itself, for no polynomial reaches it.
            return [[f.units(part.low, places)] * len(part.rows) for f, places in columns]
        found = self._by_polynomials(columns, part.numerators, part.denominator)
        for (function, places), cells in zip(columns, found, strict=True):
            direct = cache(function.units)  # an argument may stand many times
            for i in () if all(cells) else list(compress(count(), map(is_, cells, repeat(None)))):
                cells[i] = direct(part.at(i), places)
        return found

    def _by_polynomials(
        self, columns: _Columns, numerators: list[int], denominator: int
    ) -> "list[Cells]":
        from ..exact.scattered import Scattered

        if columns not in self._scattered:
            if len(self._scattered) >= _REMEMBERED:
                self._scattered.clear()
            self._scattered[columns] = Scattered(columns)
        return self._scattered[columns].units(numerators, denominator)

    def _significant(
        self, formula: Formula, parts: "list[Arguments]", rows: int, digits: int
    ) -> Figures:
        """Values of one magnitude have the same places, and so can be found together."""
        cells: Cells = [None] * rows
        places, least = [0] * rows, 10 ** (digits - 1)
        for part in parts:
            function, met = self._function(formula, part.variable), Counter[int]()
            for i, row in enumerate(part.rows):
                if cells[row] is not None:
                    continue
                if (figure := function.significant(part.at(i), digits)) is None:
                    continue
                n = places[row] = -int(figure.as_tuple().exponent)
                cells[row] = int(Fraction(figure) * Fraction(10) ** n)
                met[n] += 1
                if met[n] == _COMMON:
                    rest = [j for j in range(i, len(part.rows)) if cells[part.rows[j]] is None]
                    numerators = [part.numerators[j] for j in rest]
                    (found,) = self._by_polynomials(((function, n),), numerators, part.denominator)
                    for j, units in zip(rest, found, strict=True):
                        if units and least < abs(units) < 10 * least:
                            cells[part.rows[j]], places[part.rows[j]] = units, n
        return Figures(formula, cells, places)
