"""A Cassini-Soldner system by its code, such as EPSG:3068. pyproj gives only its definition."""

import re
import warnings
from fractions import Fraction
from math import isclose, radians
from typing import Any, NamedTuple

from ....errors import InputError, quoted
from ....formulas.units import UNITS, Unit
from ....languages import phrase
from ....notation.meridians import MERIDIANS, Meridian
from ....notation.numbers import parse_number, shortest
from ...ellipsoids import Ellipsoid, figures_of
from ...known_ellipsoids import KNOWN

# EPSG's codes for the method and its parameters.
_CASSINI = "9806"
_LATITUDE, _LONGITUDE, _SCALE, _EASTING, _NORTHING = "8801", "8802", "8805", "8806", "8807"
_SIGNS = {"north": 1, "south": -1, "east": 1, "west": -1}


class System(NamedTuple):
    code: str
    name: str
    ellipsoid: Ellipsoid
    unit: Unit
    meridian: Meridian
    axes: str
    latitude: Fraction
    longitude: Fraction  # from `meridian`
    false_x: Fraction  # metres, along `axes`
    false_y: Fraction

    def __str__(self) -> str:
        return self.code if self.name in ("unknown", self.code) else f"{self.code}, {self.name}"


def names_system(word: object) -> bool:
    """A code, a name, WKT or a PROJ string begins with a word, as no angle does."""
    return isinstance(word, str) and bool(re.match(r"\s*\+?[A-Za-z]{3}", word))


def find_system(code: str) -> System:
    try:
        import pyproj
    except ImportError:
        raise InputError(
            f"the system {quoted(code)} needs pyproj: pip install pyproj; or give the origin's "
            "latitude and longitude"
        ) from None
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of old spellings that PROJ still reads
            crs = pyproj.CRS(code.strip())
    except (pyproj.exceptions.CRSError, ValueError):
        raise InputError(
            f"pyproj knows no system {quoted(code)}; write it like EPSG:3068"
        ) from None
    while crs.is_compound or crs.is_bound:  # heights and datum shifts are not our concern
        crs = crs.sub_crs_list[0] if crs.is_compound else crs.source_crs
    named = f"{quoted(code)} ({crs.name})"
    projection = crs.coordinate_operation if crs.is_projected else None
    if not projection or (
        projection.method_code != _CASSINI and projection.method_name != "Cassini"
    ):
        kind = projection.method_name if projection else crs.type_name
        raise InputError(f"{named} is no plain Cassini-Soldner system, but a {kind}")
    parameters = {x.code: x for x in projection.params}
    if parameters.keys() - {_LATITUDE, _LONGITUDE, _SCALE, _EASTING, _NORTHING} or (
        _SCALE in parameters and parameters[_SCALE].value != 1
    ):
        raise InputError(f"{named} has a scale or another parameter that Soldner's has not")
    directions = sorted((axis.direction for axis in crs.axis_info[:2]), key=lambda x: "th" not in x)
    if [x[-2:] for x in directions] != ["th", "st"] or not set(directions) <= _SIGNS.keys():
        raise InputError(f"the axes of {named} run {' and '.join(directions)}, not along the grid")

    def figure(key: str, read: Any) -> Fraction:
        found = parameters.get(key)
        return Fraction(read(found.value, found.unit_conversion_factor) if found else 0)

    axis, prime = crs.axis_info[0], crs.prime_meridian
    return System(
        " ".join(code.split()) if "[" not in code else crs.name,
        crs.name,
        _ellipsoid(crs.ellipsoid),
        _unit(axis.unit_name, axis.unit_conversion_factor),
        _meridian(_degrees(prime.longitude, prime.unit_conversion_factor)),
        "-".join(directions),
        figure(_LATITUDE, _degrees),
        figure(_LONGITUDE, _degrees),
        figure(_NORTHING, _metres) * _SIGNS[directions[0]],
        figure(_EASTING, _metres) * _SIGNS[directions[1]],
    )


def _degrees(value: float, to_radians: float) -> Fraction:
    """Such angles are defined in seconds, so the noise of the float is cut off there."""
    return Fraction(round(value * to_radians / radians(1) * 3600e8), 3600 * 10**8)


def _metres(value: float, to_metres: float) -> Fraction:
    return parse_number(value) * _unit("", to_metres).exact


def _meridian(degrees: Fraction) -> Meridian:
    known = (x for x in MERIDIANS.values() if isclose(x.degrees, degrees, abs_tol=1e-9))
    return next(known, Meridian(shortest(degrees) + "d", degrees))


def _unit(name: str, metres: float) -> Unit:
    for unit in UNITS.values():
        if unit.metres[0].isdigit() and isclose(unit.exact, metres, rel_tol=1e-12):
            return unit
    size = shortest(parse_number(metres))
    short = "-".join(re.findall("[a-z]+", name.lower().replace("'s", "")))
    definition = phrase("the {unit} of {size} m", unit=name, size=size)
    return Unit(short if short and short not in UNITS else "unit", size, definition)


def _ellipsoid(defined: Any) -> Ellipsoid:
    """Under our name for it, if we have one."""
    shape = {"b": defined.semi_minor_metre}
    if defined.is_semi_minor_computed and defined.inverse_flattening:
        shape = {"rf": defined.inverse_flattening}
    ellipsoid = Ellipsoid(a=defined.semi_major_metre, **shape)
    figures = figures_of(ellipsoid.definition)
    same = (name for name, (known, _) in KNOWN.items() if figures_of(known) == figures)
    return Ellipsoid(next(same, ellipsoid))
