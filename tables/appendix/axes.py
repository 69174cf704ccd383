"""The argument of a table: its values, and how they are written."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import accumulate

from ..errors import InputError, caution, quoted
from ..exact.expressions import INFINITY
from ..exact.rounding import exact_places, nearest, to_units
from ..exact.tabulation import Grid
from ..formulas.variables import Variable
from ..notation.angles import GON, dms, fields_needed
from ..notation.columns import Pattern, dms_column, stepped_column
from ..notation.numbers import Given, book_logarithm, book_number, intended, plain, shortest, typed
from ..notation.sixtieths import MOST_SIXTIETHS, exact_sixtieths, sexagesimal

MOST_ROWS = 10_000_000
_FINEST = 100  # places of an argument
_ROUNDED = 12  # places of one that has no end, such as 1/3
_LARGEST_UNDER = 10**9  # of such a fraction, so that those places tell the rows apart


def grid_of(variable: Variable, start: Given, stop: Given, step: Given, gon: bool = False) -> Grid:
    """From `start` up to `stop` at most."""
    if variable.is_infinite(start) and variable.is_infinite(stop):
        return Grid(INFINITY, Fraction(1), 1)
    if variable.is_infinite(stop):
        raise InputError("a range must end; a definition can have inf as the last of its values")
    first, last = (variable.parse(intended(end), gon) for end in (start, stop))
    width = variable.parse_step(step, gon)
    if width <= 0:
        raise InputError("the step must be greater than 0")
    if last < first:
        raise InputError(
            f"the range runs backwards from {quoted(start)} to {quoted(stop)}; swap them"
        )
    return Grid(first, width, (last - first) // width + 1)


def usual_step(variable: Variable, start: Given | None, stop: Given | None) -> int:
    """The step of a table by a number, where none is given: 1, if that leads from end to end."""
    if start is None or stop is None:
        raise InputError(f"a table by {variable.name} needs its range: --from and --to")
    if (variable.parse(intended(stop)) - variable.parse(intended(start))).denominator != 1:
        raise InputError(f"steps of 1 do not lead from {start} to {stop}; give --step")
    return 1


@dataclass(frozen=True)
class Axis:
    variable: Variable
    grids: tuple[Grid, ...]  # ascending, with no value twice
    gon: bool = False
    is_log: bool = False
    sexagesimal: bool = False  # written as 0;30

    @classmethod
    def of(
        cls,
        variable: Variable,
        grids: Sequence[Grid],
        gon: bool = False,
        is_log: bool = False,
        sexagesimal: bool = False,
    ) -> "Axis":
        """Ranges that follow each other; where two meet, the value stands once."""
        joined: list[Grid] = []
        for grid in grids:
            end = joined[-1].at(joined[-1].rows - 1) if joined else grid.start - 1
            if grid.start < end:
                raise InputError("the arguments must ascend")
            if grid.start > end or grid.rows > 1:
                joined.append(grid if grid.start > end else grid.part(1, grid.rows))
        axis = cls(variable, tuple(joined), gon, is_log, sexagesimal)
        if axis.last == INFINITY and (axis.rows == 1 or is_log or sexagesimal):
            raise InputError("inf can only follow other arguments, which are plain numbers")
        if axis.rows > MOST_ROWS:
            raise InputError(f"that is more than {MOST_ROWS:,} rows, the limit; take a larger step")
        if sexagesimal:
            if gon or is_log or None in map(exact_sixtieths, axis._generators):
                raise InputError(
                    f"arguments in sixtieths must end within {MOST_SIXTIETHS} places, "
                    "and be neither gon nor logarithms"
                )
            return axis
        if axis.places > _FINEST or (not axis._is_exact and axis._denominator > _LARGEST_UNDER):
            raise InputError(
                f"a table's arguments must be simple fractions or have at most {_FINEST} places"
            )
        if not axis._is_exact:
            caution(
                "the arguments have no end in decimals; they are printed rounded, and used exactly"
            )
        return axis

    @property
    def rows(self) -> int:
        return sum(grid.rows for grid in self.grids)

    @property
    def first(self) -> Fraction:
        return self.grids[0].start

    @property
    def last(self) -> Fraction:
        return self.grids[-1].at(self.grids[-1].rows - 1)

    @property
    def finite(self) -> "Axis":
        """Without a last row for ∞, towards which nothing is interpolated or plotted."""
        return replace(self, grids=self.grids[:-1]) if self.last == INFINITY else self

    def __iter__(self) -> Iterator[Fraction]:
        return (x for grid in self.grids for x in grid.arguments())

    def row_at(self, x: Fraction) -> int:
        """The last row whose argument is at most x, which is not before the first."""
        i = bisect_right(self.grids, x, key=lambda grid: grid.start) - 1
        grid = self.grids[i]
        return self._first_rows[i] + min(grid.rows - 1, (x - grid.start) // grid.step)

    @cached_property
    def _first_rows(self) -> list[int]:
        return [0, *accumulate(grid.rows for grid in self.grids)]

    @property
    def in_degrees(self) -> bool:
        """Whether it is printed in degrees, minutes and seconds."""
        return self.variable.is_angle and not (self.gon or self.sexagesimal)

    @property
    def has_text(self) -> bool:
        """Whether a data file has it as it is written, before its plain numbers."""
        return self.variable.is_angle or self.sexagesimal

    @cached_property
    def sixtieths(self) -> int:
        return max(exact_sixtieths(x) or 0 for x in self._generators)

    @cached_property
    def _generators(self) -> list[Fraction]:
        return [x for grid in self.grids for x in (grid.start, grid.step)[: min(grid.rows, 2)]]

    def _places(self, scale: Fraction | int) -> int | None:
        places = [exact_places(x * scale) for x in self._generators]
        return None if None in places else max(filter(None, places), default=0)

    @cached_property
    def places(self) -> int:
        """Of the seconds, if the argument is an angle."""
        return self._places(self._scale) or (0 if self._is_exact else _ROUNDED)

    @property
    def _scale(self) -> int:
        return 3600 if self.variable.is_angle else 1

    @property
    def _is_exact(self) -> bool:
        return self._places(self._scale) is not None

    @property
    def _denominator(self) -> int:
        return max((x * self._scale).denominator for x in self._generators)

    @cached_property
    def fields(self) -> int:
        return fields_needed(*self._generators)

    @cached_property
    def decimals(self) -> list[tuple[str, Fraction, int]]:
        """The argument's columns of plain numbers in a data file: name, scale and places."""
        name = self.variable.column
        ending = "_deg" if self.variable.is_angle else "_decimal" * self.sexagesimal
        scales = {name + ending: Fraction(1)}
        if self.gon:
            scales[f"{name}_gon"] = 1 / GON
        exact = {name: self._places(scale) for name, scale in scales.items()}
        rounded = self.places + 10 * self._is_exact
        if self.sexagesimal:  # two decimals tell any two sixtieths apart
            rounded = max(rounded, 2 * self.sixtieths)
        return [(n, scales[n], rounded if p is None else p) for n, p in exact.items()]

    @property
    def names(self) -> list[str]:
        """The argument's columns in a data file."""
        return [self.variable.column] * self.has_text + [d[0] for d in self.decimals]

    def data(self, grid: Grid) -> list[Pattern]:
        """Those columns for some rows."""
        if grid.start == INFINITY:
            return [Pattern("%s", [["inf"]])]
        columns = [stepped_column(*grid.times(scale), places) for _, scale, places in self.decimals]
        if self.sexagesimal:
            columns.insert(0, Pattern("%s", [[*map(self.printed, grid.arguments())]]))
        elif self.variable.is_angle and self._is_exact:
            columns.insert(0, dms_column(grid.times(3600 * 10**self.places)[0], self.places))
        elif self.variable.is_angle:
            angles = [dms(self._seconds(x), self.places, "dms") for x in grid.arguments()]
            columns.insert(0, Pattern("%s", [angles]))
        return columns

    def parse(self, given: Given, gon: bool) -> Fraction:
        """An argument as it is typed; a negative logarithm also as it is printed, with its ten."""
        x = self.variable.parse(intended(given), gon)
        return x - 10 if self.is_log and self.last < 0 < x else x

    def printed(self, x: Fraction) -> str:
        """An argument as it stands on a page."""
        if x == INFINITY:
            return "∞"
        if self.sexagesimal:
            return sexagesimal(to_units(x * 60**self.sixtieths, 0), self.sixtieths)
        if self.in_degrees:
            return dms(self._seconds(x), self.places, fields=self.fields)
        _, scale, places = self.decimals[-1]
        units = to_units(x * scale, places)
        if self.gon:
            return plain(units, places) + "g"
        return book_logarithm(units, places) if self.is_log else book_number(units, places)

    def written(self, x: Fraction) -> str:
        """Any value of the argument, or a step, as it is typed."""
        if x == INFINITY:
            return "inf"
        if self.sexagesimal and (places := exact_sixtieths(x)) is not None:
            return sexagesimal(int(x * 60**places), places)
        if self.gon and exact_places(x / GON) is not None:
            return shortest(x / GON) + "g"
        return self.variable.written(x) if self.variable.is_angle else typed(x)

    def _seconds(self, x: Fraction) -> int:
        return nearest(x.numerator * 3600 * 10**self.places, x.denominator)
