"""The six problems: what each is given, and what it finds.

The command line, the library, a batch file and the published figures all come through `solve`.
"""

from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from typing import NamedTuple

from ...errors import InputError
from ...languages import phrase
from ...notation.numbers import Given
from ..ellipsoids import Ellipsoid
from ..variables import LATITUDE_OF_SIDES
from .coordinates import conversions
from .inputs.parameters import Inputs, Parameter
from .inputs.terms import AXES, Frame, Kind
from .lines import inverse_and_direct
from .model import RIGOROUS, Form, Rounded
from .triangles.resection import resection
from .triangles.three_methods import triangle


class Problem(NamedTuple):
    name: str
    summary: str
    form: Callable[..., Form]
    parameters: tuple[Parameter, ...]
    results: Mapping[str, Kind]

    @property
    def kinds(self) -> dict[str, Kind]:
        return {parameter.key: parameter.kind for parameter in self.parameters}


P = Parameter
POINTS = "longitude1", "longitude2"


def _word(key: str, meaning: str, *choices: str) -> Parameter:
    return P(key, "word", meaning, default=choices[0], choices=choices)


def _start(aliases: str) -> Parameter:
    meaning = "the longitude of the first point"
    return P("longitude1", "longitude", meaning, f"lon1 long1 λ1 {aliases}", optional=True)


_FROM = P("latitude1", "latitude", "the latitude of the first point", "lat1 phi1 φ1")
_MERIDIAN = P(
    "longitudes_from",
    "word",
    "the meridian of longitudes: greenwich, ferro, paris, or its longitude from Greenwich",
    optional=True,
)
_OF_LINES = (
    _word("method", "jordan (§ 77), or rigorous for a line of any length", "jordan", RIGOROUS),
    _word("azimuths_from", "north, through east, or south, through west", "north", "south"),
    _MERIDIAN,
)
_ON_SPHERE = (
    P("latitude", "latitude", "the mean latitude, for the radius", "lat", LATITUDE_OF_SIDES),
    _word("method", "jordan, or rigorous for the closed formulas alone", "jordan", RIGOROUS),
)
_SYSTEM = (
    P("origin_latitude", "latitude", "the origin's latitude", "lat0 latitude0 phi0 φ0 origin_lat"),
    P("origin_longitude", "longitude", "the origin's longitude", "lon0 longitude0 origin_lon"),
    P("false_x", "offset", "the x of the origin", "false_northing", optional=True),
    P("false_y", "offset", "the y of the origin", "false_easting", optional=True),
    _word("method", "jordan (§ 78), loewe (his § 34) or rigorous", *conversions.METHODS),
    _word("axes", f"where x and y run: {', '.join(AXES)}", *AXES),
    _MERIDIAN,
)
_LINE = (
    _FROM,
    _start(""),
    P("latitude2", "latitude", "the latitude of the second point", "lat2 phi2 φ2"),
    P("longitude2", "longitude", "the second point's longitude", "lon2 long2 λ2", optional=True),
    P("longitude", "difference", "the second point's longitude less the first's", "dlon l"),
)
_RAY = (
    _FROM._replace(aliases=_FROM.aliases + " lat"),
    _start("lon"),
    P("azimuth1", "azimuth", "the azimuth there", "azimuth azi1 alpha1 α1"),
    P("distance", "length", "the length of the line, in metres", "s s12"),
    P("near_latitude", "latitude", "an approximation to the far latitude", optional=True),
    P("near_azimuth", "azimuth", "an approximation to the far azimuth", optional=True),
)
_TRIANGLE = (
    *(P(side, "length", f"the side {side}, in metres", optional=True) for side in "abc"),
    P("alpha", "angle", "the angle opposite a", "α", optional=True),
    P("beta", "angle", "the angle opposite b", "β", optional=True),
    P("gamma", "angle", "the angle opposite c", "γ", optional=True),
)
_RESECTION = (
    P("a", "length", "the side AM, in metres", "am"),
    P("b", "length", "the side MB, in metres", "mb"),
    P("gamma", "angle", "the angle BMA, on the side of P", "γ"),
    P("alpha", "angle", "the measured angle APM", "α"),
    P("beta", "angle", "the measured angle MPB", "β"),
)
_POINT = (
    P("latitude", "latitude", "the point's latitude", "lat phi φ"),
    P("longitude", "longitude", "the point's longitude, east positive", "lon long"),
)
_PLANE = (
    P("x", "x", "the abscissa, along the origin's meridian", "north northing"),
    P("y", "y", "the ordinate, across it", "east easting"),
)

PROBLEMS = {
    problem.name: problem
    for problem in (
        Problem(
            "inverse",
            phrase("distance and azimuths between two points (§ 77)"),
            inverse_and_direct.inverse,
            _LINE + _OF_LINES,
            {
                "distance": "length",
                "azimuth1": "azimuth",
                "azimuth2": "azimuth",
                "convergence": "angle",
            },
        ),
        Problem(
            "direct",
            phrase("the far end of a line, by the indirect solution (§ 77)"),
            inverse_and_direct.direct,
            _RAY + _OF_LINES,
            {
                "latitude": "latitude",
                "longitude": "difference",
                "azimuth2": "azimuth",
                "longitude2": "longitude",
            },
        ),
        Problem(
            "triangle",
            phrase("a triangle from three of its parts, among them a side (§§ 40–44)"),
            triangle,
            _TRIANGLE + _ON_SPHERE,
            {**{p.key: p.kind for p in _TRIANGLE}, "excess": "seconds", "misclosure": "seconds"},
        ),
        Problem(
            "resection",
            phrase("a new point P from the angles to three known points A, M and B (§ 43 III)"),
            resection,
            _RESECTION + _ON_SPHERE,
            {"phi": "angle", "psi": "angle", "pa": "length", "pm": "length", "pb": "length"},
        ),
        Problem(
            "soldner",
            phrase("Soldner coordinates from latitude and longitude (§ 78)"),
            conversions.soldner,
            _POINT + _SYSTEM,
            {"x": "x", "y": "y", "convergence": "angle"},
        ),
        Problem(
            "geographic",
            phrase("latitude and longitude from Soldner coordinates (§ 78)"),
            conversions.geographic,
            _PLANE + _SYSTEM,
            {"latitude": "latitude", "longitude": "longitude", "convergence": "angle"},
        ),
    )
}

# The figures that are given without a name, by their number.
ORDERS: dict[str, tuple[tuple[str, ...], ...]] = {
    "inverse": (
        ("latitude1", "latitude2", "longitude"),
        ("latitude1", "longitude1", "latitude2", "longitude2"),
    ),
    "direct": (
        ("latitude1", "azimuth1", "distance"),
        ("latitude1", "longitude1", "azimuth1", "distance"),
    ),
    "triangle": ((),),
    "resection": ((),),
    "soldner": (("latitude", "longitude"),),
    "geographic": (("x", "y"),),
}

# Options that give two parameters at once.
PAIRS = {
    "origin": ("origin_latitude", "origin_longitude"),
    "false_origin": ("false_x", "false_y"),
    "near": ("near_latitude", "near_azimuth"),
}


def lacking(problem: Problem, keys: Collection[str]) -> list[Parameter]:
    """What the problem needs beside these. Two longitudes stand for their difference."""
    needed = {p.key for p in problem.parameters if p.required}
    if problem.name == "inverse" and "longitude" not in keys and set(POINTS) & set(keys):
        needed = needed - {"longitude"} | set(POINTS)
    return [p for p in problem.parameters if p.key in needed and p.key not in keys]


def solve(
    name: str,
    given: Mapping[str, Given | None],
    ellipsoid: Ellipsoid | None,
    frame: Frame | None = None,
    units: Mapping[str, str] | None = None,
) -> Form:
    """Without an ellipsoid, on that of the frame's system, or else on Jordan's."""
    problem = PROBLEMS[name]
    inputs = Inputs(problem.parameters, given, ellipsoid, frame or Frame(), units or {})
    for parameter in lacking(problem, inputs.figures):
        raise InputError(f"{parameter.key} is missing: {parameter.meaning}")
    terms, kinds = inputs.terms, problem.kinds
    figures = {
        key: terms.inward(kinds[key], value)
        for key, value in inputs.figures.items()
        if kinds[key] != "offset"
    }
    try:
        form = problem.form(inputs.earth, method=inputs.words["method"], **figures)
    except ArithmeticError:
        raise InputError(f"these figures are too extreme for the {name} form") from None
    form = replace(form, cautions=(*inputs.cautions, *form.cautions))
    if (earth := inputs.earth).pen.rounds:
        form = replace(form, rounded=Rounded(sorted(earth.tables_read), sorted(earth.computed)))
    return terms.restated(form, kinds, problem.results)
