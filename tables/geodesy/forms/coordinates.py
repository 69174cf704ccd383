"""The forms of Soldner coordinates, by either method, beside the rigorous construction."""

from ...errors import InputError
from . import geodesics, loewe
from . import soldner as jordan
from .earth import Earth
from .model import Form, Given, Result, Solved, angle, metres
from .reals import Real, hypot, wrapped

METHODS = {
    "jordan": ("Jordan’s series", "Jordan, § 78"),
    "loewe": ("Loewe’s scheme", "Loewe, § 34"),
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
    convert = loewe.to_soldner if method == "loewe" else jordan.to_soldner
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
    convert = loewe.to_geographic if method == "loewe" else jordan.to_geographic
    phi, l, gamma, steps = convert(earth, origin_latitude, x, y)
    true_phi, true_l, true_gamma = geodesics.geographic(earth, origin_latitude, x, y)
    if abs(phi) > 90:
        raise InputError(jordan.DIVERGES)
    longitude = origin_longitude + l
    # Counted as the origin's is: from 0° to 360° if that lies beyond 180°.
    longitude = wrapped(longitude, 0 if origin_longitude > 180 else -180)
    results = [
        Result("latitude", "φ", angle(phi), true_phi),
        Result("longitude", "longitude", angle(longitude), longitude - l + true_l),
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


def _origin(latitude: Real, longitude: Real) -> list[Given]:
    return [
        Given("origin_latitude", "origin’s latitude", angle(latitude)),
        Given("origin_longitude", "origin’s longitude", angle(longitude)),
    ]
