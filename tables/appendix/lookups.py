"""A worked look-up: reading a table between two of its rows."""

from bisect import bisect_right
from fractions import Fraction
from typing import NamedTuple

from ..exact.rounding import to_units
from .definitions import Column
from .tables import Table


class Lookup(NamedTuple):
    """The figures are in units of the column's last place."""

    column: Column
    argument: Fraction
    row: int  # the one at or before the argument
    entry: int
    fraction: Fraction  # of the step
    difference: int
    proportional: int
    curvature: int  # the term of the second difference, where three rows are evenly spaced
    result: int
    direct: int
    negative: bool


def lookup(table: Table) -> Lookup | None:
    """At the definition's example, or else in the middle of the table."""
    arguments = table.arguments
    column = next((c for c in table.columns if c.role == "value" and not c.constant), None)
    x = table.definition.example
    if x is None or not arguments[0] <= x <= arguments[-1]:
        before, *after = arguments[(len(arguments) - 1) // 2 :][:2]
        x = before + (after[0] - before) * 2 / 5 if after else before
    row = bisect_right(arguments, x) - 1
    if column is None or (entry := table.cells[column.name][row]) is None:
        return None
    signs = table.companion(column, "sign")
    negative = signs is not None and table.cells[signs.name][row] == -1
    direct = table.function(column).units(x, column.places)
    following = table.cells[column.name][row + 1 : row + 3]
    if x == arguments[row] or direct is None or following[0] is None:
        return Lookup(
            column, arguments[row], row, entry, Fraction(0), 0, 0, 0, entry, entry, negative
        )
    step = arguments[row + 1] - arguments[row]
    p, difference, curvature = (x - arguments[row]) / step, following[0] - entry, 0
    if (
        following[1:]
        and following[1] is not None
        and arguments[row + 2] == arguments[row] + 2 * step
    ):
        curvature = to_units(p * (p - 1) / 2 * (following[1] - following[0] - difference), 0)
    proportional = to_units(p * difference, 0)
    result = entry + proportional + curvature
    return Lookup(
        column, x, row, entry, p, difference, proportional, curvature, result, direct, negative
    )
