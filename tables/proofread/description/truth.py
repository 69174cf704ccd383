"""A column's right figures, certified, on the scale on which the column prints them."""

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction

from ...errors import InputError
from ...exact.functions import Function
from ...exact.tabulation import Grid, tabulate
from ...geodesy.formulas import Formula
from ...notation.numbers import tens_added
from .model import Quantity
from .quantities import limit_of

_TIE_DIGITS = 30  # A value that is a half to so many more places is taken for a tie.
_FEWEST = 16  # evenly spaced rows that are worth tabulating together


class Truth:
    def __init__(self, quantity: Quantity):
        self.quantity, self.printing = quantity, quantity.printing
        self.is_log = quantity.formula.is_log
        self._function = quantity.function()
        sixtieths, radians = self.printing.sixtieths, self.printing.radians
        if sixtieths or radians:
            measure = Formula(f"60^({sixtieths})" + "*180/pi" * radians).function()
            self._function = Function(self._function.expr * measure.expr)
        number = quantity.formula.number()
        self._number = number and quantity.function(number)
        self._limit = limit_of(quantity.variable, quantity.ellipsoid is not None)
        # By the places and the argument's denominator, then its numerator: a Fraction is slow
        # to hash, and a key for each cell would be a tenth of a long table's memory.
        self._known: dict[tuple[int, int], dict[int, int | None]] = defaultdict(dict)

    def prepare(self, arguments: Sequence[Fraction | None], places: int) -> None:
        """Compute the evenly spaced stretches as a table is generated."""
        for stretch in even_stretches(arguments) if places + self.printing.power >= 0 else ():
            first, last = stretch[0], stretch[-1]
            if max(-first, last) <= self._limit:
                grid = Grid(first, stretch[1] - first, len(stretch))
                try:
                    cells = tabulate(self._function, grid, places + self.printing.power)
                except InputError:
                    continue
                for x, units in zip(stretch, cells, strict=True):
                    self._known[places, x.denominator][x.numerator] = units

    def bare(self, x: Fraction, places: int) -> int | None:
        """Without the whole numbers that a table adds to its logarithms."""
        computed = self._known[places, x.denominator]
        try:
            units = computed[x.numerator]
        except KeyError:
            try:
                known = abs(x) <= self._limit
                units = self._function.units(x, places + self.printing.power) if known else None
            except InputError:  # past the evaluator's limits: an absurd argument
                units = None
            computed[x.numerator] = units
        if units is None:
            return None
        return abs(units) if self.printing.unsigned else self.printing.sign * units

    def units(self, x: Fraction, places: int, near: int | None = None) -> int | None:
        """`near` is the printed figure: a logarithm is right with its tens or without them."""
        units, printing = self.bare(x, places), self.printing
        if printing.unsigned and units and (near or 0) < 0 and self._function.sign(x) == -1:
            units = -units
        if units is not None and near in (units - 1, units + 1) and not self.is_log:
            # Books round an exact tie up, and we round it to even; neither is wrong.
            tie = (units + near) * 10**_TIE_DIGITS // 2
            return near if self.bare(x, places + _TIE_DIGITS) == tie else units
        if (
            units is None
            or not self.is_log
            or (units == near and not (printing.added or printing.mantissa))
        ):
            return units
        one: int = 10 ** max(0, places + printing.power)
        if printing.mantissa:
            return units % one if near is None or 0 <= near < one or near != units else units
        plain = units + printing.added * one
        if places + printing.power <= 0:
            return plain
        least = units + (printing.added % 10 - 10 * (printing.added % 10 > 5)) * one
        book = least + tens_added(least, places + printing.power) * one
        if near is None or book == plain:
            return book if printing.added >= 10 and least < 0 else plain
        # A figure with a misprinted characteristic goes by the rest of its column.
        nearest = min((plain, book), key=lambda option: abs(option - near))
        return nearest if abs(nearest - near) < one else book if printing.added > 0 else plain

    def is_negative(self, x: Fraction) -> bool:
        """Whether this is the logarithm of a negative number."""
        quantity = self.quantity.formula.quantity
        if not self._number or (
            quantity and not quantity.changes_sign and self._number.estimate(float(x)) > 0
        ):
            return False
        return self._number.sign(x) == -1


def even_stretches(arguments: Sequence[Fraction | None]) -> list[list[Fraction]]:
    """Each rising, and long enough."""
    distinct = {(x.numerator, x.denominator): x for x in arguments if x is not None}
    ordered = sorted(distinct, key=lambda pair: pair[0] / pair[1])
    stretches, start, step = [], 0, (0, 1)
    for at in range(1, len(ordered) + 1):
        if at < len(ordered):
            (a, b), (c, d) = ordered[at - 1], ordered[at]
            own = c * b - a * d, b * d
            if own[0] * step[1] == step[0] * own[1]:
                continue
        if at - start > _FEWEST and step[0] > 0:
            stretches.append([distinct[pair] for pair in ordered[start:at]])
        start, step = at - 1, own if at < len(ordered) else step
    return stretches
