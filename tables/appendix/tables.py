"""A definition on an ellipsoid: the cells, computed as they are asked for."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from itertools import chain, islice, pairwise, repeat, starmap, zip_longest
from typing import NamedTuple

from ..errors import InputError, quoted
from ..exact.expressions import lift
from ..exact.functions import Function
from ..exact.rounding import to_decimal
from ..exact.tabulation import Grid, entries, sign_runs
from ..geodesy.ellipsoids import Ellipsoid
from ..geodesy.formulas import Formula
from ..notation.sixtieths import SEXAGESIMAL
from .definitions import Column, Definition
from .roundings import Rounded

Cells = list[int | None]  # a column's figures in units of its last place; None where undefined
Numbers = tuple[Decimal | Fraction | None, ...]
Progress = Callable[[int], None]

_GUARD = 4  # further places, which show for all but one entry in 10,000 which way it was rounded
MOST_IN_DIGITS = 1_000_000  # cells; they are found one by one, and all kept


class Chunk(NamedTuple):
    """Some consecutive rows."""

    grid: Grid
    cells: dict[str, Cells]


class Table:
    """`columns` holds the defined ones, each followed by its signs and differences, if any.

    A column in significant digits has the `places` of its finest cell, so that all its cells are
    in one unit; `own_places` has those to which each is rounded.
    """

    def __init__(self, definition: Definition, ellipsoid: Ellipsoid | None = None) -> None:
        self.definition = definition
        self.axis = definition.axis
        self.ellipsoid = ellipsoid or definition.ellipsoid or Ellipsoid()
        self.progress: Progress = lambda rows: None
        self._excesses: dict[str, list[int]] = {}
        self._significant: dict[str, list[Rounded | None]] = {}
        if self.axis.rows * sum(c.digits > 0 for c in definition.columns) > MOST_IN_DIGITS:
            raise InputError(
                f"a table has {MOST_IN_DIGITS:,} cells in digits at most; ask for places"
            )
        defined = [self._with_finest_places(c) if c.digits else c for c in definition.columns]
        columns = [added for column in defined for added in self._with_additions(column)]
        signs = {column.name for column in columns if column.role == "sign"}
        self.columns = [c for c in columns if c.role == "sign" or c.name not in signs]
        names = self.names
        if twice := next((name for name in names if names.count(name) > 1), None):
            raise InputError(f"two columns would be named {quoted(twice)}; leave one out")

    @property
    def names(self) -> list[str]:
        """The head of a data file."""
        return self.axis.names + [column.name for column in self.columns]

    def function(self, column: Column) -> Function:
        return column.formula.function(self.ellipsoid, self.axis.variable, column.at)

    def counted(self, column: Column) -> tuple[Function, int]:
        """A function, and the decimal places in whose last the column's cells count."""
        function = self.function(column)
        return (function, column.places) if column.digits else column.rounding.in_decimals(function)

    def companion(self, column: Column, role: str) -> Column | None:
        """The column that holds another's signs or differences."""
        return next((c for c in self.columns if (c.of, c.role) == (column.name, role)), None)

    def own_places(self, column: Column, row: int) -> int:
        """The places of one cell. A difference has those of the finer of its two entries."""
        if not column.digits:
            return column.places
        figures = self._significant[column.of or column.name][row : row + 1 + bool(column.of)]
        return max((figure.places for figure in figures if figure and figure.units), default=0)

    def figures(self, column: Column, cells: Cells, first: int = 0) -> list[Rounded | None]:
        """Some cells of a column, from the row `first` on, each with its own places."""
        rows = ((units, self.own_places(column, row)) for row, units in enumerate(cells, first))
        return [
            None if units is None else Rounded(units // 10 ** (column.places - n), n, column.base)
            for units, n in rows
        ]

    def rounded(self, column: Column, row: int) -> Rounded | None:
        return self.figures(column, [self.cells[column.name][row]], row)[0]

    def numbers(self, column: Column, cells: Cells, first: int = 0) -> Numbers:
        """The same for programs: Decimals, or for sixtieths Fractions."""
        if column.rounding.kind == "places":
            return tuple(None if x is None else to_decimal(x, column.places) for x in cells)
        return tuple(x and x.number for x in self.figures(column, cells, first))

    def fits_floats(self, column: Column) -> bool:
        """Whether a float keeps every digit of the column."""
        figures = self._significant[column.name] if column.digits and not column.of else None
        if figures is None:
            return all(abs(units) < 10**15 for units in self.cells[column.name] if units)
        return column.digits <= 15 and all(abs(x.places) < 290 for x in figures if x)

    def row_of(self, chunk: Chunk) -> int:
        """The first row of a chunk."""
        return self.axis.row_at(chunk.grid.start)

    def chunks(self) -> Iterator[Chunk]:
        """The whole table in constant memory."""
        if "cells" in self.__dict__:
            first = 0
            for grid in self._pieces():
                rows = slice(first, first := first + grid.rows)
                yield Chunk(grid, {name: cells[rows] for name, cells in self.cells.items()})
            return
        values = {c.name: self._entries(c) for c in self.columns if c.role == "value"}
        for grid, following in zip_longest(self._pieces(), islice(self._pieces(), 1, None)):
            yield self._chunk(grid, values, following)
            self.progress(grid.rows)

    @cached_property
    def cells(self) -> dict[str, Cells]:
        """The whole table at once."""
        whole: dict[str, Cells] = {column.name: [] for column in self.columns}
        for chunk in self.chunks():
            for name, cells in chunk.cells.items():
                whole[name] += cells
        return whole

    @cached_property
    def arguments(self) -> list[Fraction]:
        return list(self.axis)

    def excesses(self, column: Column) -> list[int]:
        """For each row, 1 if the entry is above the true value, −1 if below, else 0."""
        if column.name not in self._excesses:
            function, places = self.counted(column)
            finer = (x for g in self.axis.grids for x in entries(function, g, places + _GUARD))
            rows = zip(self.axis, self.cells[column.name], finer, strict=True)
            self._excesses[column.name] = [_excess(function, places, *row) for row in rows]
        return self._excesses[column.name]

    def _pieces(self) -> Iterator[Grid]:
        digits = max(16, *(column.places for column in self.columns))
        rows = max(1, 2**16 // digits if digits < 200 else 2**20 // digits**2)
        return (g.part(first, rows) for g in self.axis.grids for first in range(0, g.rows, rows))

    def _entries(self, column: Column) -> Iterator[int | None]:
        if column.digits:
            return (x and x.in_places(column.places) for x in self._significant[column.name])
        function, places = self.counted(column)
        return chain.from_iterable(entries(function, g, places) for g in self.axis.grids)

    def _entry(self, column: Column, x: Fraction) -> int | None:
        figure = column.rounding.of(self.function(column), x)
        return figure and figure.in_places(column.places)

    def _with_finest_places(self, column: Column) -> Column:
        function, rounding = self.function(column), column.rounding
        figures = self._significant[column.name] = [rounding.of(function, x) for x in self.axis]
        return replace(column, places=max([0, *(figure.places for figure in figures if figure)]))

    def _chunk(
        self, grid: Grid, values: dict[str, Iterator[int | None]], following: Grid | None
    ) -> Chunk:
        cells: dict[str, Cells] = {}
        for column in self.columns:
            if column.role == "value":
                cells[column.name] = list(islice(values[column.name], grid.rows))
            elif column.role == "sign":
                runs = sign_runs(self.function(column), grid)
                cells[column.name] = list(chain.from_iterable(starmap(repeat, runs)))
            else:  # of the printed entries, as in any printed table
                after = self._entry(column, following.start) if following else None
                cells[column.name] = [
                    None if x is None or y is None else y - x
                    for x, y in pairwise([*cells[column.of], after])
                ]
        return Chunk(grid, cells)

    def _with_additions(self, column: Column) -> Iterator[Column]:
        yield column
        added = replace(column, of=column.name, differences=False, heading="")
        added = replace(added, leading=0, mantissa=False, raised=False, foot="")
        if (number := column.formula.number()) and self._needs_signs(column, number):
            name = "sign_" + column.name.removeprefix("log_")
            whole = replace(added, places=0, digits=0, notation="plain")
            yield replace(whole, name=name, formula=number, role="sign")
        if column.differences:
            notation = SEXAGESIMAL if column.notation == SEXAGESIMAL else "plain"
            yield replace(added, name=f"diff_{column.name}", notation=notation, role="difference")

    def _needs_signs(self, column: Column, number: Formula) -> bool:
        if number.quantity and number.quantity.changes_sign:
            return True  # in every range, so that programs can count on the column
        function = number.function(self.ellipsoid, self.axis.variable, column.at)
        return any(sign == -1 for grid in self.axis.grids for sign, _ in sign_runs(function, grid))


def _excess(
    function: Function, places: int, x: Fraction, entry: int | None, finer: int | None
) -> int:
    if entry is None or finer is None:
        return 0
    if gap := entry * 10**_GUARD - finer:
        return 1 if gap > 0 else -1
    return Function(lift(Fraction(entry, 10**places)) - function.expr).sign(x) or 0
