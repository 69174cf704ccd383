"""The geodetic functions and the ellipsoids that a table may rest on."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache

from ....appendix.catalogue import built_in
from ....appendix.definitions import Definition
from ....geodesy.ellipsoids import Ellipsoid
from ....geodesy.known_ellipsoids import DEFAULT, KNOWN
from ....geodesy.quantities import QUANTITIES, variables_of
from .. import prices
from .source import Source

_LATITUDES = ("geocentric", "reduced", "conformal", "authalic", "rectifying")
# Common in the books, but with no name of their own.
_UNNAMED = (
    "M*arcmin",
    "N*cos(phi)*arcmin",
    "degree_arc(phi-1°)",
    "degree_arc(phi-30′)",
    "degree_lat(phi+30′)",
    "degree_lon(phi+30′)",
    "meridian_arc(phi+30′)-meridian_arc",
    "(M+N)/2",
    *(f"{a}sqrt(1-e2*(2-e2)*sin(phi)^2)/W" for a in ("", "a*")),  # the distance from the centre
    "N*cot(phi)",
    "N*sin(phi)*cos(phi)/(2*rho^2)",
    "rho*tan(phi)/(2*M*N)",
    "a*isometric_lat",
    "isometric_lat*mu",
    *(f"phi-{name}_lat" for name in _LATITUDES),
    # For a column of seconds that bears no marks.
    *(f"{form.format(name)}*rho" for name in _LATITUDES for form in ("(phi-{}_lat)", "{}_lat")),
)
_USUAL = {"V", "W", "M", "N", "r", "k1", "k2", "meridian_arc", "parallel_radius", "excess_factor"}
_USUAL |= {"degree_lat", "degree_lon", "degree_arc", "second_lat", "second_lon", "meridional_parts"}
_USUAL |= {"additament", "linear_additament"}
# Steps of Jordan's worksheet, and terms of his series: a table that holds them says so.
_BY_NAME_ONLY = {"log_V_interpolated", "log_V_uncorrected", "closure"}
# The built-in tables that have columns beyond the named quantities.
_TABLES = ("azimuth-radius", "additaments", "additaments-angle", "loewe-2", "legendre", "series")

_QUOTED_AXES = "a=6377397.155 b=6356078.963"  # Bessel's, as most books round them
_USUAL_ELLIPSOIDS = [DEFAULT, "bessel", "bessel-schreiber", _QUOTED_AXES, "WGS84", "GRS80", "intl"]
_USUAL_ELLIPSOIDS += ["krass", "clrk66", "clrk80", "airy", "evrst30"]


def formulas() -> Iterator[tuple[str, float]]:
    """With their prices. Their logarithms and reciprocals are known too."""
    for name in QUANTITIES:
        if (variables_of(name) or name == "k3") and name not in _BY_NAME_ONLY:
            yield name, prices.USUAL if name in _USUAL else prices.RARE
    yield from ((text, prices.RARE) for text in _UNNAMED)


def of_definition(definition: Definition) -> list[Source]:
    return [
        Source(column.formula, definition.axis.variable, tuple(column.at.items()), column.name)
        for column in definition.columns
    ]


def of_our_tables() -> Iterator[Source]:
    for name in _TABLES:
        yield from (replace(source, price=prices.RARE) for source in of_definition(built_in(name)))


@cache
def ellipsoid_prices() -> dict[Ellipsoid, float]:
    """The likelier first; of two that fit alike, the earlier is taken."""
    names = dict.fromkeys([*_USUAL_ELLIPSOIDS, *KNOWN])
    return {
        Ellipsoid(name): at / 100
        + (
            prices.USUAL_ELLIPSOID * bool(at)
            if name in _USUAL_ELLIPSOIDS
            else prices.RARE_ELLIPSOID
        )
        for at, name in enumerate(names)
    }
