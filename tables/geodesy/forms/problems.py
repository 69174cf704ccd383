"""The six problems, what each is given, and how that is read.

The command line, the library, a batch file and the published figures all come through `solve`.
"""

import re
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Literal, NamedTuple

from ...errors import InputError, quoted, unknown
from ...notation.angles import parse_angle, parse_latitude
from ...notation.numbers import Given, parse_number
from ..ellipsoids import Ellipsoid
from ..variables import LATITUDE_OF_SIDES, VARIABLES
from . import coordinates
from .earth import Earth
from .indirect import direct
from .mid_latitude import inverse
from .model import Form
from .reals import Real, from_logarithm
from .resection import resection
from .triangle import triangle


class Parameter(NamedTuple):
    key: str
    kind: Literal["latitude", "longitude", "angle", "length", "coordinate", "method"]
    meaning: str
    aliases: str = ""  # other headings of its column in a batch file
    default: str | None = None
    optional: bool = False

    @property
    def required(self) -> bool:
        return self.default is None and not self.optional

    @property
    def is_length(self) -> bool:
        return self.kind in ("length", "coordinate")

    def parse(self, given: Given) -> Real | str:
        if self.kind == "method":
            if (method := str(given).strip().lower()) not in coordinates.METHODS:
                raise unknown("method", method, coordinates.METHODS, "choose jordan or loewe")
            return method
        if self.kind == "latitude":
            return Real(parse_latitude(given))
        if self.is_length:
            return _length(given, self.kind == "coordinate")
        degrees = parse_angle(given, "EW" if self.kind == "longitude" else "")
        if abs(degrees) > 360:
            raise InputError(f"{quoted(given)} is more than a whole turn; the limit is ±360°")
        return Real(degrees)


def _length(given: Given, signed: bool) -> Real:
    """Metres; also "132 km", or a logarithm as the book gives it: "log 5.121 6103·1"."""
    if logarithm := re.fullmatch(r"\s*log\s*([0-9][.,][0-9 ·]+)", str(given)):
        return from_logarithm(parse_number(re.sub("[ ·]", "", logarithm[1]) + "e0"))
    length = VARIABLES["s"].parse_step(given)
    if length < 0 and not signed:
        raise InputError(f"a length cannot be negative, as {quoted(given)} is")
    if abs(length) > Fraction(10**13):
        raise InputError(f"{quoted(given)} is past the limit of 1e13 m")
    return Real(length)


class Problem(NamedTuple):
    name: str
    summary: str
    method: Callable[..., Form]
    parameters: tuple[Parameter, ...]
    results: tuple[str, ...]


P = Parameter
_FROM = P("latitude1", "latitude", "the latitude of the first point", "lat1 phi1 φ1")
_MEAN = P("latitude", "latitude", "the mean latitude, for the radius", "lat", LATITUDE_OF_SIDES)
_SYSTEM = (
    P("origin_latitude", "latitude", "the origin's latitude", "lat0 latitude0 phi0 φ0 origin_lat"),
    P("origin_longitude", "longitude", "the origin's longitude", "lon0 longitude0 origin_lon"),
    P("method", "method", "jordan (§ 78) or loewe (his § 34)", "", "jordan"),
)
_LINE = (
    _FROM,
    P("latitude2", "latitude", "the latitude of the second point", "lat2 phi2 φ2"),
    P("longitude", "longitude", "the second point's longitude less the first's", "dlon l"),
)
_RAY = (
    _FROM._replace(aliases=_FROM.aliases + " lat"),
    P("azimuth1", "angle", "the azimuth there, from north through east", "azimuth azi1 alpha1 α1"),
    P("distance", "length", "the length of the line, in metres", "s s12"),
    P("near_latitude", "latitude", "an approximation to the far latitude", optional=True),
    P("near_azimuth", "angle", "an approximation to the far azimuth", optional=True),
)
_TRIANGLE = (
    *(P(side, "length", f"the side {side}, in metres", optional=True) for side in "abc"),
    P("alpha", "angle", "the angle opposite a", "α", optional=True),
    P("beta", "angle", "the angle opposite b", "β", optional=True),
    P("gamma", "angle", "the angle opposite c", "γ", optional=True),
    _MEAN,
)
_RESECTION = (
    P("a", "length", "the side AM, in metres", "am"),
    P("b", "length", "the side MB, in metres", "mb"),
    P("gamma", "angle", "the angle BMA, on the side of P", "γ"),
    P("alpha", "angle", "the measured angle APM", "α"),
    P("beta", "angle", "the measured angle MPB", "β"),
    _MEAN,
)
_POINT = (
    P("latitude", "latitude", "the point's latitude", "lat phi φ"),
    P("longitude", "longitude", "the point's longitude, east positive", "lon long"),
)
_PLANE = (
    P("x", "coordinate", "metres north of the origin", "north northing"),
    P("y", "coordinate", "metres east of the origin's meridian", "east easting"),
)

PROBLEMS = {
    problem.name: problem
    for problem in (
        Problem(
            "inverse",
            "distance and azimuths between two points (§ 77)",
            inverse,
            _LINE,
            ("distance", "azimuth1", "azimuth2", "convergence"),
        ),
        Problem(
            "direct",
            "the far end of a line, by the indirect solution (§ 77)",
            direct,
            _RAY,
            ("latitude", "longitude", "azimuth2"),
        ),
        Problem(
            "triangle",
            "a triangle from a side and its angles, or two sides and the angle between (§§ 40–44)",
            triangle,
            _TRIANGLE,
            ("a", "b", "c", "alpha", "beta", "gamma", "excess", "misclosure"),
        ),
        Problem(
            "resection",
            "a new point P from the angles to three known points A, M and B (§ 43 III)",
            resection,
            _RESECTION,
            ("phi", "psi", "pa", "pm", "pb"),
        ),
        Problem(
            "soldner",
            "Soldner coordinates from latitude and longitude (§ 78)",
            coordinates.soldner,
            _POINT + _SYSTEM,
            ("x", "y", "convergence"),
        ),
        Problem(
            "geographic",
            "latitude and longitude from Soldner coordinates (§ 78)",
            coordinates.geographic,
            _PLANE + _SYSTEM,
            ("latitude", "longitude", "convergence"),
        ),
    )
}


def solve(name: str, given: Mapping[str, Given | None], ellipsoid: Ellipsoid) -> Form:
    problem, values = PROBLEMS[name], {}
    for parameter in problem.parameters:
        value = parameter.default if given.get(parameter.key) is None else given[parameter.key]
        if value is not None:
            try:
                values[parameter.key] = parameter.parse(value)
            except InputError as error:
                raise InputError(f"{parameter.key}: {error}") from None
        elif parameter.required:
            raise InputError(f"{parameter.key} is missing: {parameter.meaning}")
    try:
        return problem.method(Earth(ellipsoid), **values)
    except ArithmeticError:
        raise InputError(f"these figures are too extreme for the {name} form") from None
