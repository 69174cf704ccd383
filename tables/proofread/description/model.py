"""A description: a table's definition, with what a printed copy of it adds."""

from bisect import bisect_right
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from ...appendix.axes import Axis
from ...appendix.definitions import Column, Definition
from ...exact.expressions import INFINITY
from ...exact.functions import Function
from ...exact.tabulation import Grid
from ...formulas.variables import Variable
from ...geodesy.ellipsoids import Ellipsoid
from ...geodesy.formulas import Formula

SKIPPED = "-"  # among a region's columns


class Printing(NamedTuple):
    """printed = (sign · value + added) · 10^power."""

    power: int = 0
    added: int = 0  # to a logarithm
    sign: int = 1
    unsigned: bool = False  # the column prints sizes, and seldom or never a minus
    mantissa: bool = False  # the column prints no characteristic
    sixtieths: int = 0  # the figures count this sexagesimal place: 1 for minutes, 2 for seconds
    radians: bool = False  # the value is an angle in radians, and the figures are of degrees


@dataclass(frozen=True)
class Quantity:
    """What a column holds: a formula of the argument, and how it is printed."""

    name: str
    label: str
    formula: Formula
    variable: Variable
    at: Mapping[str, str] = field(default_factory=dict)
    ellipsoid: Ellipsoid | None = None  # if the formula depends on one
    printing: Printing = field(default_factory=Printing)
    constant: str = ""  # within the formula, if it was fitted to the figures

    def function(self, formula: Formula | None = None) -> Function:
        """Of the formula, or of another under the same settings."""
        return (formula or self.formula).function(self.ellipsoid, self.variable, self.at)


@dataclass(frozen=True)
class DescribedColumn:
    name: str
    quantity: Quantity | None  # without one, it is tested by its differences
    defined: Column  # as the definition has it
    stated: frozenset[str] = frozenset()  # the fields of `Printing` that are not worked out
    per: Fraction | None = None  # its differences are for so much of the argument, not for a step


@dataclass(frozen=True)
class Range:
    """The arguments that a table may have: those of an axis, or any within what is stated."""

    axis: Axis | None = None
    start: Fraction | None = None
    stop: Fraction | None = None
    step: Fraction | None = None

    def __contains__(self, x: Fraction) -> bool:
        if self.axis:
            grid = self.axis.grids[self._grid_at(x)]
            row = (x - grid.start) / grid.step
            return row.denominator == 1 and 0 <= row < grid.rows
        if x == INFINITY:
            return False
        if (self.start is not None and x < self.start) or (self.stop is not None and x > self.stop):
            return False
        origin = self.stop if self.start is None else self.start
        return not (self.step and origin is not None and (x - origin) % self.step)

    def following(self, x: Fraction, side: int) -> Fraction | None:
        """The next greater argument after one of ours, or with a side of −1 the next smaller."""
        if not self.axis:
            return x + side * self.step if self.step and x + side * self.step in self else None
        at, grids = self._grid_at(x), self.axis.grids
        if grids[at].start <= (y := x + side * grids[at].step) <= _last(grids[at]):
            return y
        if not 0 <= at + side < len(grids):
            return None
        return grids[at + 1].start if side > 0 else _last(grids[at - 1])

    def between(self, first: Fraction, last: Fraction) -> Iterator[Fraction]:
        """Without these two, and only as far as a step is stated."""
        x = self.following(first, 1)
        while x is not None and x < last:
            yield x
            x = self.following(x, 1)

    @cached_property
    def _starts(self) -> list[Fraction]:
        return [grid.start for grid in self.axis.grids] if self.axis else []

    def _grid_at(self, x: Fraction) -> int:
        return max(0, bisect_right(self._starts, x) - 1)


def _last(grid: Grid) -> Fraction:
    return grid.at(grid.rows - 1)


class Region(NamedTuple):
    """Where a table stands. What is left empty may be anything."""

    page: int = 0
    lines: range | None = None
    box: str = ""
    columns: tuple[str, ...] = ()  # the names of what a line holds, in order


def has_whole_blocks(order: Sequence[str], argument: str) -> bool:
    """Whether a region names no column more often than the argument."""
    return all(order.count(name) <= max(1, order.count(argument)) for name in {*order} - {SKIPPED})


class Reading(NamedTuple):
    """What a person says of a cell."""

    argument: Fraction
    column: str
    reads: str = ""  # without it, and unless it is illegible, there is only a note
    illegible: bool = False
    note: str = ""
    page: int = 0  # and line, for a cell that is printed twice
    line: int = 0
    unsure: bool = False  # what stands there may not be this cell, so it is not judged


@dataclass(frozen=True)
class DescribedTable:
    """Unless its `range` has an axis, that of its `definition` only says how arguments look."""

    definition: Definition
    range: Range
    columns: tuple[DescribedColumn, ...]
    regions: tuple[Region, ...] = ()
    readings: tuple[Reading, ...] = ()
    is_kind_stated: bool = False  # of its argument

    @property
    def variable(self) -> Variable:
        return self.definition.axis.variable


@dataclass(frozen=True)
class Description:
    name: str  # as the user gave it
    tables: tuple[DescribedTable, ...]

    @property
    def boxes(self) -> list[str]:
        """Those of its regions, each once."""
        return [*dict.fromkeys(r.box for table in self.tables for r in table.regions if r.box)]
