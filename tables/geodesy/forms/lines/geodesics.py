"""The rigorous counterparts on the ellipsoid, by GeographicLib.

They are floats, from series in the flattening; docs/solving.md says how good they are. No figure
of one of the book's methods comes from here.
"""

from fractions import Fraction
from functools import lru_cache
from math import copysign
from typing import Any

from ....errors import InputError
from ...ellipsoids import Ellipsoid
from ..arithmetic.earth import Earth
from ..arithmetic.reals import Real, sin, wrapped

SOURCE = "GeographicLib: Karney, J. Geodesy 87 (2013)"
_FLATTEST = Fraction(1, 20)
_SAME_AZIMUTH = Fraction(1, 10**10)  # the last place of a result


@lru_cache(16)
def _geodesic(ellipsoid: Ellipsoid) -> Any:
    from geographiclib.geodesic import Geodesic

    earth = Earth(ellipsoid)
    if earth("f") > _FLATTEST:
        raise InputError("the true geodesic is known only up to a flattening of 1/20")
    if not Fraction(1, 1000) <= earth("a") <= 10**12:
        raise InputError("a form needs an ellipsoid with a from 0.001 m to 1e12 m")
    return Geodesic(float(earth("a")), float(earth("f")))


def _real(x: float) -> Real:
    return Real(Fraction(x))


def inverse(earth: Earth, phi1: Real, phi2: Real, l: Real) -> tuple[Real, Real, Real]:
    """s, α₁ and α₂."""
    line = _geodesic(earth.ellipsoid).Inverse(float(phi1), 0, float(phi2), float(l))
    return _real(line["s12"]), wrapped(_real(line["azi1"]), 0), wrapped(_real(line["azi2"]), 0)


def has_twin(phi1: Real, phi2: Real, l: Real, alpha1: Real, alpha2: Real) -> bool:
    """Whether a second line is as short: one turned about the centre, or mirrored east to west."""
    opposite = not phi1 + phi2
    if max(abs(phi1), abs(phi2)) >= 90:
        return opposite
    turned = opposite and abs(wrapped(alpha1 - alpha2)) > _SAME_AZIMUTH
    return turned or (abs(l) >= 180 and abs(sin(alpha1)) > _SAME_AZIMUTH)


def direct(earth: Earth, phi1: Real, alpha1: Real, s: Real) -> tuple[Real, Real, Real]:
    """φ₂, l and α₂; l counts on past 180°."""
    geodesic = _geodesic(earth.ellipsoid)
    wanted = geodesic.STANDARD | geodesic.LONG_UNROLL
    line = geodesic.Direct(float(phi1), 0, float(alpha1), float(s), wanted)
    return _real(line["lat2"]), _real(line["lon2"]), wrapped(_real(line["azi2"]), 0)


def soldner(earth: Earth, phi0: Real, phi: Real, l: Real) -> tuple[Real, Real, Real]:
    """x, y and the convergence."""
    geodesic = _geodesic(earth.ellipsoid)
    # The line from the point's mirror image to the point crosses the meridian at a right angle.
    across = geodesic.InverseLine(float(phi), -float(l), float(phi), float(l))
    foot = across.Position(across.s13 / 2)["lat2"] if l else float(phi)
    x = copysign(geodesic.Inverse(float(phi0), 0, foot, 0)["s12"], foot - float(phi0))
    turn = (across.Position(across.s13)["azi2"] - across.azi1) / 2 if l else 0
    return _real(x), _real(across.s13 / 2 * l.sign), _real(turn)


def geographic(earth: Earth, phi0: Real, x: Real, y: Real) -> tuple[Real, Real, Real]:
    """φ, λ from the origin's meridian, and the convergence."""
    foot, _, _ = direct(earth, phi0, Real(0), x)
    phi, l, alpha = direct(earth, foot, Real(90), y)
    return phi, l, alpha - 90
