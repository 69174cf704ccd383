"""A function at evenly spaced arguments."""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from . import enclosures as E
from .functions import Function, bits_for


class Grid(NamedTuple):
    """The arguments start, start + step, …; the step is positive."""

    start: Fraction
    step: Fraction
    rows: int

    def at(self, row: int) -> Fraction:
        return self.start + row * self.step

    def part(self, first: int, rows: int) -> "Grid":
        return Grid(self.at(first), self.step, min(rows, self.rows - first))

    def arguments(self) -> Iterator[Fraction]:
        return map(self.at, range(self.rows))


def tabulate(function: Function, grid: Grid, places: int) -> list[int | None]:
    """`function.units` at every argument."""
    return [function.units(x, places) for x in grid.arguments()]


def sign_runs(function: Function, grid: Grid) -> Iterator[tuple[int | None, int]]:
    """The signs down the grid, as (sign, rows). One interval settles a whole run of them."""
    if grid.rows <= 2:
        yield from ((function.sign(x), 1) for x in grid.arguments())
        return
    bits = bits_for(0)
    span = E.interval(grid.start, bits)[0], E.interval(grid.at(grid.rows - 1), bits)[1]
    try:
        sign = E.certain_sign(function.enclose(span, bits))
    except E.Undefined:
        yield None, grid.rows
        return
    except E.Unsettled:
        sign = None
    if sign is not None:
        yield sign, grid.rows
    else:
        half = grid.rows // 2
        yield from sign_runs(function, grid.part(0, half))
        yield from sign_runs(function, grid.part(half, grid.rows))
