"""Reading a table between two of its rows, from the printed entries alone.

templates/html/lookup.js does the same in the browser, and the tests hold the two together.
"""

from fractions import Fraction
from typing import NamedTuple

from ..errors import InputError
from ..exact.expressions import lift
from ..exact.functions import Function
from ..exact.rounding import to_units
from .axes import Axis
from .definitions import Column
from .tables import Table


class Entry(NamedTuple):
    """A figure in units of its last place; None where there is none."""

    units: int | None = None
    negative: bool = False  # whether it is the logarithm of a negative number
    places: int | None = None  # its own, if the column is in significant digits


class Place(NamedTuple):
    """Where an argument lies among the rows."""

    argument: Fraction
    rows: list[Fraction]  # the row that it stands in, or the two that it lies between
    fraction: Fraction  # of the step
    third: Fraction | None  # the next row, or else the one before, if it is a step away


class Interpolation(NamedTuple):
    """All but the entries and the direct value are None where the rows give no result."""

    column: Column
    entries: list[Entry]
    direct: Entry
    result: Entry = Entry()
    difference: int | None = None
    proportional: int | None = None
    second_difference: int | None = None
    curvature: int | None = None  # the second difference times p(p − 1)/2
    places: int | None = None  # of these four, if the column is in significant digits


def place_of(axis: Axis, x: Fraction) -> Place:
    axis = axis.finite
    if not axis.first <= x <= axis.last:
        ends = " to ".join(map(axis.printed, (axis.first, axis.last)))
        raise InputError(f"{axis.written(x)} is outside the table, which runs from {ends}")
    row = axis.row_at(x)
    before = _argument(axis, row)
    if x == before:
        return Place(x, [x], Fraction(0), None)
    after = _argument(axis, row + 1)
    step = after - before
    even = ((row + 2, after + step), (row - 1, before - step))
    third = next((y for i, y in even if 0 <= i < axis.rows and _argument(axis, i) == y), None)
    return Place(x, [before, after], (x - before) / step, third)


def _argument(axis: Axis, row: int) -> Fraction:
    for grid in axis.grids:
        if row < grid.rows:
            break
        row -= grid.rows
    return grid.at(row)


def example_of(table: Table) -> Place:
    """The definition's example, or else an argument in the middle of the table."""
    axis, x = table.axis.finite, table.definition.example
    if x is None or not axis.first <= x <= axis.last:
        middle = (axis.rows - 1) // 2
        before, after = (_argument(axis, min(row, axis.rows - 1)) for row in (middle, middle + 1))
        x = before + (after - before) * 2 / 5
    return place_of(axis, x)


def interpolated(table: Table, column: Column, place: Place) -> Interpolation:
    """Each term is rounded to the table's last place, as a computer by hand would round it.

    In significant digits that is the place of the finer of the two entries.
    """
    function, signs = table.function(column), table.companion(column, "sign")

    def entry(x: Fraction) -> Entry:
        negative = signs is not None and table.function(signs).sign(x) == -1
        figure = column.rounding.of(function, x)
        if figure and figure.places > column.places:  # nearer to zero than any row
            return Entry(function.units(x, column.places), negative, column.places)
        own = figure.places if figure and column.digits else None
        return Entry(figure and figure.in_places(column.places), negative, own)

    entries, direct = [*map(entry, place.rows)], entry(place.argument)
    first, last = entries[0], entries[-1]
    if len(entries) == 1:
        return Interpolation(column, entries, direct, first)
    if first.units is None or last.units is None or first.negative != last.negative:
        return Interpolation(column, entries, direct)
    p, difference = place.fraction, last.units - first.units
    places = max((e.places for e in entries if e.units and e.places is not None), default=None)
    unit = 1 if places is None else 10 ** (column.places - places)
    proportional = to_units(p * difference / unit, 0) * unit
    second = curvature = None
    if place.third is not None:
        third = entry(place.third)
        if third.units is not None and third.negative == first.negative:
            near, far = (last.units, first.units)[:: 1 if place.third > place.argument else -1]
            second = third.units - 2 * near + far
            curvature = to_units(p * (p - 1) / 2 * second / unit, 0) * unit
    result = Entry(first.units + proportional + (curvature or 0), first.negative, places)
    result = _in_digits(result, column)
    return Interpolation(
        column, entries, direct, result, difference, proportional, second, curvature, places
    )


def _in_digits(entry: Entry, column: Column) -> Entry:
    """With no more significant digits than the column has."""
    if not entry.units or entry.places is None:
        return entry
    figure = column.rounding.of(
        Function(lift(Fraction(entry.units, 10**column.places))), Fraction()
    )
    if figure is None or figure.places >= entry.places:
        return entry
    return Entry(figure.in_places(column.places), entry.negative, figure.places)
