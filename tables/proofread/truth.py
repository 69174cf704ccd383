"""A column's right figures, certified, on the scale on which the column prints them."""

from collections.abc import Iterable
from fractions import Fraction
from itertools import pairwise

from ..errors import InputError
from ..exact.tabulation import Grid, tabulate
from ..geodesy.ellipsoids import Ellipsoid
from ..notation.numbers import tens_added
from .recognition.models import Model

_FEWEST = 16  # evenly spaced rows that are worth tabulating together


class Truth:
    def __init__(self, model: Model, ellipsoid: Ellipsoid):
        self.model = model
        self.source = model.source.in_unit(model.unit) if model.unit else model.source
        self._function = self.source.function(ellipsoid)
        self._number = model.source.number and model.source.number.function(ellipsoid)
        self._known: dict[int, dict[Fraction, int | None]] = {}

    def prepare(self, arguments: Iterable[Fraction], places: int) -> None:
        """Compute the evenly spaced stretches as a table is generated."""
        known = self._known.setdefault(places, {})
        ordered = sorted(x for x in dict.fromkeys(arguments) if self.source.has_argument(x))
        steps = [b - a for a, b in pairwise(ordered)]
        start = 0
        for end in range(1, len(steps) + 1):
            if end == len(steps) or steps[end] != steps[start]:
                if end - start >= _FEWEST and places + self.model.power >= 0:
                    grid = Grid(ordered[start], steps[start], end - start + 1)
                    cells = tabulate(self._function, grid, places + self.model.power)
                    known.update(zip(ordered[start : end + 1], cells, strict=True))
                start = end

    def bare(self, x: Fraction, places: int) -> int | None:
        """Without the whole numbers that a table adds to its logarithms."""
        known = self._known.setdefault(places, {})
        try:
            units = known[x]
        except KeyError:
            try:
                units = (
                    self._function.units(x, places + self.model.power)
                    if self.source.has_argument(x)
                    else None
                )
            except InputError:  # past the evaluator's limits: an absurd argument
                units = None
            known[x] = units
        if units is None:
            return None
        return abs(units) if self.model.unsigned else self.model.sign * units

    def units(self, x: Fraction, places: int, near: int | None = None) -> int | None:
        """`near` is the printed figure: a logarithm is right with its tens or without them."""
        units = self.bare(x, places)
        one: int = 10 ** max(0, places + self.model.power)
        if units is None or not self.model.is_log:
            return units
        if self.model.mantissa and (near is None or 0 <= near < one):
            return units % one
        plain = units + self.model.offset * one
        if self.model.power or places < 0:
            return plain
        least = units + (self.model.offset % 10 - 10 * (self.model.offset % 10 > 5)) * one
        book = least + tens_added(least, places) * one
        if near is None or book == plain:
            return book if self.model.offset >= 10 else plain
        # A figure with a misprinted characteristic goes by the rest of its column.
        nearest = min((plain, book), key=lambda option: abs(option - near))
        return nearest if abs(nearest - near) < one else book if self.model.offset > 0 else plain

    def is_negative(self, x: Fraction) -> bool:
        """Whether this is the logarithm of a negative number."""
        if not self._number:
            return False
        estimate = self._number.estimate(float(x))
        quantity = self.source.formula.quantity
        if estimate > 0 and quantity and not quantity.changes_sign:
            return False
        return self._number.sign(x) == -1
