"""The forms of Soldner coordinates, by either method, beside the rigorous construction."""

from ....errors import InputError
from ....languages import phrase
from ..arithmetic.earth import Earth
from ..arithmetic.reals import Real, hypot, wrapped
from ..lines import geodesics
from ..methods import JORDAN, LOEWE, TRUE_GEODESIC
from ..model import RIGOROUS, Form, Given, Result, Solved, angle, metres
from . import jordan, loewe
from .jordan import Converted

METHODS = {
    "jordan": (JORDAN, "Jordan, § 78"),
    "loewe": (LOEWE, "Loewe, § 34"),
    RIGOROUS: (TRUE_GEODESIC, geodesics.SOURCE),
}
_TO_SOLDNER = {
    "jordan": phrase("Soldner coordinates by Jordan’s series"),
    "loewe": phrase("Soldner coordinates by Loewe’s scheme"),
    RIGOROUS: phrase("Soldner coordinates by the true geodesic"),
}
_TO_GEOGRAPHIC = {
    "jordan": phrase("Latitude and longitude from Soldner coordinates by Jordan’s series"),
    "loewe": phrase("Latitude and longitude from Soldner coordinates by Loewe’s scheme"),
    RIGOROUS: phrase("Latitude and longitude from Soldner coordinates by the true geodesic"),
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
        Given("longitude", phrase("longitude"), angle(longitude)),
    ]
    by, source = METHODS[method]
    return Form(
        "soldner",
        _TO_SOLDNER[method],
        source,
        earth.ellipsoid,
        given + _origin(origin_latitude, origin_longitude),
        steps,
        [Solved(by, results, hypot(x - true_x, y - true_y))],
        TRUE_GEODESIC,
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
        east.counted_from(origin_longitude, "longitude", phrase("longitude")),
        Result("convergence", "γ", angle(gamma, 3), true_gamma),
    ]
    deviation, _, _ = geodesics.inverse(earth, phi, true_phi, true_l - l)
    given = [Given("x", "x", metres(x)), Given("y", "y", metres(y))]
    by, source = METHODS[method]
    return Form(
        "geographic",
        _TO_GEOGRAPHIC[method],
        source,
        earth.ellipsoid,
        given + _origin(origin_latitude, origin_longitude),
        steps,
        [Solved(by, results, deviation)],
        TRUE_GEODESIC,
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
        Given("origin_latitude", phrase("origin’s latitude"), angle(latitude)),
        Given("origin_longitude", phrase("origin’s longitude"), angle(longitude)),
    ]
