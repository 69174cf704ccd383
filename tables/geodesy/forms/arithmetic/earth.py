"""The tables' quantities, as a form looks them up."""

from functools import lru_cache

from ....errors import InputError
from ....exact.functions import Function
from ....formulas.units import Unit
from ...ellipsoids import Ellipsoid
from ...formulas import Formula
from .reals import BITS, Real, raised, settled


@lru_cache(256)
def _function(name: str, ellipsoid: Ellipsoid) -> Function:
    return Formula(name).function(ellipsoid)


class Earth:
    def __init__(self, ellipsoid: Ellipsoid) -> None:
        self.ellipsoid = ellipsoid

    def __call__(self, name: str, argument: Real | None = None) -> Real:
        """A quantity at its argument: earth("k1", φ)."""
        x = Real(0) if argument is None else argument
        return Real(_function(name, self.ellipsoid).enclose(x.enclosure, BITS))

    @property
    def is_sphere(self) -> bool:
        return not self("e2")

    def metres(self, unit: Unit) -> Real:
        """Of a unit of length, which may depend on the ellipsoid."""
        return self(unit.metres) if unit.metres[0].isalpha() else Real(unit.exact)

    def additament(self, s: Real, r: Real) -> Real:
        """Of a side on the sphere of radius r, in units of the 7th place."""
        return self("additament_angle", abs(s) / r / self("deg"))

    def restoring_additament(self, reduced: Real, r: Real) -> Real:
        """Of the side s, from s′: the table is entered with s′, and again with the s it gives."""
        return self.additament(raised(reduced, self.additament(reduced, r)), r)

    def check_arc(self, B: Real) -> None:
        if abs(B) >= self("meridian_arc", Real(90)):
            raise InputError("x reaches the pole or runs over it; take an origin nearer the point")

    def latitude_of_arc(self, B: Real, near: Real) -> Real:
        """The latitude whose meridian arc is B, by Newton's method."""
        self.check_arc(B)

        def step(phi: Real) -> Real:
            better = phi + (B - self("meridian_arc", phi)) / self("degree_lat", phi)
            return max(Real(-90), min(better, Real(90)))

        return settled(step, near, "no footpoint is found for this x; the ellipsoid is too flat")
