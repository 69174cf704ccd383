"""The two problems of a line: by the book or rigorously, between latitudes or between points."""

from dataclasses import replace

from ....errors import InputError
from ....languages import phrase
from ..arithmetic.earth import Earth
from ..arithmetic.reals import Real, wrapped
from ..methods import TRUE_GEODESIC
from ..model import RIGOROUS, Form, Given, Result, Solved, Step, angle, azimuth, metres
from . import geodesics, indirect, mid_latitude

_PLACES = 5  # of the seconds, which Vincenty prints: 0.3 mm on the ground
_AT_POLE = phrase("At the pole, an azimuth counts from the meridian of that point’s longitude.")
_TWO_LINES = phrase("another line between these points is as short; its azimuths are different")
_LONGEST = 10**9  # metres: up to here a float resolves the last place of a result many times over
_WORN = phrase("the line runs so often round the earth that the last places of the result are lost")


def inverse(
    earth: Earth,
    method: str,
    latitude1: Real,
    latitude2: Real,
    longitude: Real | None = None,
    longitude1: Real | None = None,
    longitude2: Real | None = None,
) -> Form:
    phi1 = Given("latitude1", "φ₁", angle(latitude1))
    phi2 = Given("latitude2", "φ₂", angle(latitude2))
    if longitude is None and longitude1 is not None and longitude2 is not None:
        longitude = longitude2 - longitude1
        given = [phi1, _longitude(1, longitude1), phi2, _longitude(2, longitude2)]
    elif longitude is not None and longitude1 is None and longitude2 is None:
        given = [phi1, phi2, Given("longitude", "l", angle(longitude))]
    else:
        raise InputError("give either longitude, the difference, or longitude1 and longitude2")
    if method != RIGOROUS:
        return mid_latitude.inverse(earth, given, latitude1, latitude2, longitude)

    l = wrapped(longitude)
    s, alpha1, alpha2 = geodesics.inverse(earth, latitude1, latitude2, l)
    if not s:
        alpha1 = alpha2 = Real(0)
    results = [
        Result("distance", "s", metres(s), s),
        Result("azimuth1", "α₁", azimuth(alpha1, _PLACES), alpha1),
        Result("azimuth2", "α₂", azimuth(alpha2, _PLACES), alpha2),
        Result("convergence", "Δα", angle(turn := wrapped(alpha2 - alpha1), _PLACES), turn),
    ]
    twofold = s and geodesics.has_twin(latitude1, latitude2, l, alpha1, alpha2)
    note = _note(latitude1, latitude2) if s else mid_latitude.NO_AZIMUTH
    title = phrase("Distance and azimuths by the true geodesic")
    return _rigorous(earth, "inverse", title, given, results, note, (_TWO_LINES,) * bool(twofold))


def direct(
    earth: Earth,
    method: str,
    latitude1: Real,
    azimuth1: Real,
    distance: Real,
    longitude1: Real | None = None,
    near_latitude: Real | None = None,
    near_azimuth: Real | None = None,
) -> Form:
    """`near_latitude` and `near_azimuth` are approximations to φ₂ and α₂, for the first round."""
    given = [
        Given("latitude1", "φ₁", angle(latitude1)),
        *([] if longitude1 is None else [_longitude(1, longitude1)]),
        Given("azimuth1", "α₁", angle(azimuth1)),
        Given("distance", "s", metres(distance)),
    ]
    if near_latitude is not None:
        given.append(Given("near_latitude", phrase("approximate φ₂"), angle(near_latitude)))
    if near_azimuth is not None:
        given.append(Given("near_azimuth", phrase("approximate α₂"), angle(near_azimuth)))
    if method == RIGOROUS:
        phi2, l, alpha2 = geodesics.direct(earth, latitude1, azimuth1, distance)
        results = [
            Result("latitude", "φ₂", angle(phi2, _PLACES), phi2),
            Result("longitude", "l", angle(wrapped(l), _PLACES), wrapped(l)),
            Result("azimuth2", "α₂", azimuth(alpha2, _PLACES), alpha2),
        ]
        title, worn = phrase("The far end of a line by the true geodesic"), distance > _LONGEST
        form = _rigorous(earth, "direct", title, given, results, _note(latitude1), (_WORN,) * worn)
    else:
        near = near_latitude, near_azimuth
        form = indirect.direct(earth, given, latitude1, azimuth1, distance, *near)
    return form if longitude1 is None else _with_far_longitude(form, longitude1)


def _longitude(point: int, value: Real) -> Given:
    return Given(f"longitude{point}", "λ" + "₁₂"[point - 1], angle(value))


def _with_far_longitude(form: Form, longitude1: Real) -> Form:
    latitude, l, alpha2 = form.solved.results
    far = l.counted_from(longitude1, "longitude2", "λ₂")
    return replace(form, methods=[replace(form.solved, results=[latitude, l, far, alpha2])])


def _note(*latitudes: Real) -> str:
    return _AT_POLE if any(abs(latitude) >= 90 for latitude in latitudes) else ""


def _rigorous(
    earth: Earth,
    problem: str,
    title: str,
    given: list[Given],
    results: list[Result],
    note: str,
    cautions: tuple[str, ...],
) -> Form:
    solved = Solved(TRUE_GEODESIC, results, Real(0))
    steps = [Step("", [], note=note)] if note else []
    source, on = geodesics.SOURCE, earth.ellipsoid
    return Form(problem, title, source, on, given, steps, [solved], TRUE_GEODESIC, cautions)
