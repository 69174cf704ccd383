"""The tables' quantities, as a form looks them up."""

from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple, Protocol

from ....errors import InputError
from ....exact.functions import Function
from ....formulas.units import Unit
from ...ellipsoids import Ellipsoid
from ...formulas import Formula
from ...quantities import QUANTITIES
from .pen import ROUNDED, UNROUNDED
from .reals import BITS, Real, from_logarithm, log10, raised, settled

_ARC = "meridian_arc"
_ODD = (_ARC, "q")  # south of the equator these change their sign, and the others stay


class Reading(NamedTuple):
    figure: Fraction
    negative: bool  # whether it is the logarithm of a negative number
    table: str  # empty where no rows give it, so that it was computed to the table's places


class Tables(Protocol):
    """The printed tables, which are defined in a later layer: appendix/coefficients.py."""

    def read(self, on: Ellipsoid, column: str, x: Fraction, first: str = "") -> Reading | None: ...

    def argument(
        self, on: Ellipsoid, column: str, figure: Fraction, near: Fraction, first: str = ""
    ) -> Reading | None: ...


@lru_cache(256)
def _function(name: str, ellipsoid: Ellipsoid) -> Function:
    return Formula(name).function(ellipsoid)


class Earth:
    """With `tables`, the form is worked as by hand: it reads in them, and its pen rounds."""

    def __init__(self, ellipsoid: Ellipsoid, tables: Tables | None = None) -> None:
        self.ellipsoid, self._tables = ellipsoid, tables
        self.pen = UNROUNDED if tables is None else ROUNDED
        self.tables_read: set[str] = set()
        self.computed: set[str] = set()  # the symbols of what the tables did not give

    def __call__(self, name: str, argument: Real | None = None) -> Real:
        """A quantity at its argument, never rounded: earth("k1", φ)."""
        x = Real(0) if argument is None else argument
        return Real(_function(name, self.ellipsoid).enclose(x.enclosure, BITS))

    def read(self, name: str, phi: Real, first: str = "") -> Real:
        """A coefficient at its latitude, for a line of the form. `first` is the table to try."""
        if self._tables is None:
            return self(name, phi)
        column = name if name == _ARC else f"log_{name}"
        reading = self._tables.read(self.ellipsoid, column, abs(phi.fraction), first)
        if reading is None:
            return self(name, phi)
        self._record(name, reading.table)
        value = Real(reading.figure) if name == _ARC else from_logarithm(reading.figure)
        return -value if reading.negative != (name in _ODD and phi < 0) else value

    def _record(self, name: str, table: str) -> None:
        if table:
            self.tables_read.add(table)
        else:
            self.computed.add(QUANTITIES[name].label)

    @property
    def is_sphere(self) -> bool:
        return not self("e2")

    def metres(self, unit: Unit) -> Real:
        """Of a unit of length, which may depend on the ellipsoid."""
        return self(unit.metres) if unit.metres[0].isalpha() else Real(unit.exact)

    def additament(self, s: Real, r: Real) -> Real:
        """Of a side on the sphere of radius r, in units of the 7th place."""
        name = "additament_angle"
        if self._tables and s and abs(s) < r:
            log_sigma = self.pen.number(log10(self.pen.log(abs(s)) / r), 8)
            if reading := self._tables.read(self.ellipsoid, name, log_sigma.fraction):
                self._record(name, reading.table)
                return Real(reading.figure)
        return self.pen.number(self(name, abs(s) / r / self("deg")), 1)

    def restoring_additament(self, reduced: Real, r: Real) -> Real:
        """Of the side s, from s′: the table is entered with s′, and again with the s it gives."""
        return self.additament(raised(reduced, self.additament(reduced, r)), r)

    def check_arc(self, B: Real) -> None:
        if abs(B) >= self("meridian_arc", Real(90)):
            raise InputError("x reaches the pole or runs over it; take an origin nearer the point")

    def latitude_of_arc(self, B: Real, near: Real, first: str = "") -> Real:
        """The latitude whose meridian arc is B: by Newton's method, or back through the table."""
        self.check_arc(B)

        def step(phi: Real) -> Real:
            better = phi + (B - self("meridian_arc", phi)) / self("degree_lat", phi)
            return max(Real(-90), min(better, Real(90)))

        phi = settled(step, near, "no footpoint is found for this x; the ellipsoid is too flat")
        if self._tables is None:
            return phi
        arc, about = abs(B.fraction), abs(phi.fraction)
        reading = self._tables.argument(self.ellipsoid, _ARC, arc, about, first)
        self._record(_ARC, reading.table if reading else "")
        return phi.sign * Real(reading.figure) if reading else phi
