"""The forms of Soldner coordinates, by either method, beside the rigorous construction."""

from ....errors import InputError
from ..arithmetic.earth import Earth
from ..arithmetic.reals import Real, hypot, wrapped
from ..lines import geodesics
from ..model import RIGOROUS, Form, Given, Result, Solved, angle, metres
from . import jordan, loewe
from .jordan import Converted

METHODS = {
    "jordan": ("Jordan’s series", "Jordan, § 78"),
    "loewe": ("Loewe’s scheme", "Loewe, § 34"),
    RIGOROUS: (geodesics.NAME, geodesics.SOURCE),
}


def soldner(
    earth: Earth,
    latitude: Real,
    longitude: Real,
    origin_latitude: Real,
    origin_longitude: Real,
    method: str,
) -> Form:
    l = wrapped(longitude - origin_longitude)
    if abs(l) >= 90:
        raise InputError(
            "the point is 90° or more from the origin's meridian, so x runs over the pole"
        )
    convert = {"jordan": jordan.to_soldner, "loewe": loewe.to_soldner}.get(method, _true_soldner)
    x, y, gamma, steps = convert(earth, origin_latitude, latitude, l)
    true_x, true_y, true_gamma = geodesics.soldner(earth, origin_latitude, latitude, l)
    results = [
        Result("x", "x", metres(x), true_x),
        Result("y", "y", metres(y), true_y),
        Result("convergence", "γ", angle(gamma, 3), true_gamma),
    ]
    given = [
        Given("latitude", "φ", angle(latitude)),
        Given("longitude", "longitude", angle(longitude)),
    ]
    name, source = METHODS[method]
    return Form(
        "soldner",
        f"Soldner coordinates by {name}",
        source,
        earth.ellipsoid,
        given + _origin(origin_latitude, origin_longitude),
        steps,
        [Solved(method, name, results, hypot(x - true_x, y - true_y))],
        geodesics.NAME,
    )


def geographic(
    earth: Earth, x: Real, y: Real, origin_latitude: Real, origin_longitude: Real, method: str
) -> Form:
    series = {"jordan": jordan.to_geographic, "loewe": loewe.to_geographic}
    convert = series.get(method, _true_geographic)
    phi, l, gamma, steps = convert(earth, origin_latitude, x, y)
    true_phi, true_l, true_gamma = geodesics.geographic(earth, origin_latitude, x, y)
    if abs(phi) > 90:
        raise InputError(jordan.DIVERGES)
    east = Result("l", "l", angle(l), true_l)
    results = [
        Result("latitude", "φ", angle(phi), true_phi),
        east.counted_from(origin_longitude, "longitude", "longitude"),
        Result("convergence", "γ", angle(gamma, 3), true_gamma),
    ]
    deviation, _, _ = geodesics.inverse(earth, phi, true_phi, true_l - l)
    given = [Given("x", "x", metres(x)), Given("y", "y", metres(y))]
    name, source = METHODS[method]
    return Form(
        "geographic",
        f"Latitude and longitude from Soldner coordinates by {name}",
        source,
        earth.ellipsoid,
        given + _origin(origin_latitude, origin_longitude),
        steps,
        [Solved(method, name, results, deviation)],
        geodesics.NAME,
    )


def _true_soldner(earth: Earth, phi0: Real, phi: Real, l: Real) -> Converted:
    if abs(phi) >= 90:
        raise InputError("the point is a pole, where the grid has no convergence")
    return Converted(*geodesics.soldner(earth, phi0, phi, l), [])


def _true_geographic(earth: Earth, phi0: Real, x: Real, y: Real) -> Converted:
    earth.check_arc(earth("meridian_arc", phi0) + x)
    phi, l, gamma = geodesics.geographic(earth, phi0, x, y)
    if abs(l) >= 90:
        raise InputError("y leads 90° or more from the origin's meridian, where ordinates cross")
    return Converted(phi, l, gamma, [])


def _origin(latitude: Real, longitude: Real) -> list[Given]:
    return [
        Given("origin_latitude", "origin’s latitude", angle(latitude)),
        Given("origin_longitude", "origin’s longitude", angle(longitude)),
    ]
