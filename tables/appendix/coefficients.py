"""The coefficients of a rounded form, read in our printed tables as `lookup` reads them."""

from dataclasses import replace
from fractions import Fraction
from functools import lru_cache

from ..exact.rounding import to_units
from ..geodesy.ellipsoids import Ellipsoid
from ..geodesy.forms.arithmetic.earth import Reading
from .catalogue import built_in
from .interpolations import Interpolation, Place, interpolated, place_of
from .tables import Table

# The tables that have each column, Jordan's before Loewe's and the finer step first.
_TABLES = {
    **dict.fromkeys(("log_k1", "log_k2"), ("principal-coefficients", "mid-latitude")),
    **{f"log_k{n}": ("mid-latitude",) for n in range(3, 9)},
    **dict.fromkeys(("log_r", "log_N", "log_V2"), ("radii",)),
    **dict.fromkeys(("log_q", "log_second_lon"), ("loewe-1",)),
    "log_excess_factor": ("excess",),
    "additament_angle": ("additaments-angle",),
    "meridian_arc": ("meridian-arcs", "loewe-1"),
}


@lru_cache(128)
def _column_alone(name: str, column: str, ellipsoid: Ellipsoid) -> Table:
    definition = built_in(name)
    columns = tuple(x for x in definition.columns if x.name == column)
    return Table(replace(definition, columns=columns), ellipsoid)


def _holding(column: str, x: Fraction, first: str) -> str:
    """The table whose range has this argument; empty if none has."""
    names = filter(None, (first, *_TABLES.get(column, ())))
    return next((n for n in names if built_in(n).axis.first <= x <= built_in(n).axis.last), "")


def _at(table: Table, x: Fraction) -> tuple[Place, Interpolation]:
    place = place_of(table.axis, x)
    return place, interpolated(table, table.columns[0], place)


class PrintedTables:
    """`first` names a table to try before the usual ones."""

    def read(self, on: Ellipsoid, column: str, x: Fraction, first: str = "") -> Reading | None:
        """None for the logarithm of 0 or of infinity."""
        name = _holding(column, x, first)
        table = _column_alone(name or first or _TABLES[column][0], column, on)
        entry = _at(table, x)[1].result if name else None
        if entry is None or entry.units is None:  # beyond the rows, or across a change of sign
            alone = Place(x, [x], Fraction(0), None)
            name, entry = "", interpolated(table, table.columns[0], alone).direct
        if entry.units is None:
            return None
        return Reading(Fraction(entry.units, 10 ** table.columns[0].places), entry.negative, name)

    def argument(
        self, on: Ellipsoid, column: str, figure: Fraction, near: Fraction, first: str = ""
    ) -> Reading | None:
        """The table read backwards, between the rows on either side of `near`, if it has them."""
        if not (name := _holding(column, near, first)):
            return None
        table = _column_alone(name, column, on)
        place, found = _at(table, near)
        if found.difference is None or found.entries[0].units is None:
            return Reading(near, False, name)  # it stands in a row
        rest = figure * 10 ** table.columns[0].places - found.entries[0].units
        p = rest / found.difference
        curvature = to_units(p * (p - 1) / 2 * (found.second_difference or 0), 0)
        before, after = place.rows
        return Reading(
            before + (after - before) * (rest - curvature) / found.difference, False, name
        )
