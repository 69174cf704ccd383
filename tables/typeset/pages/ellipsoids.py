"""An ellipsoid in words and figures."""

import re

from ...exact.rounding import exact_places, to_units
from ...geodesy.ellipsoids import Ellipsoid, figures_of
from ...geodesy.known_ellipsoids import KNOWN
from ...languages import gettext, phrase, translated
from ...notation.numbers import book_logarithm, book_number, tens_added, typed

_FIGURES = {
    "a": phrase("semi-major axis a = {figure} m"),
    "log_a": phrase("semi-major axis with log a = {figure}"),
    "R": phrase("sphere of radius {figure} m"),
    "b": phrase("semi-minor axis b = {figure} m"),
    "rf": phrase("flattening 1 : {figure}"),
    "f": phrase("flattening f = {figure}"),
    "es": phrase("eccentricity with e² = {figure}"),
    "e2": phrase("eccentricity with e² = {figure}"),
    "e": phrase("eccentricity e = {figure}"),
    "log_e2": phrase("eccentricity with log e² = {figure}"),
    "log_1me2": phrase("eccentricity with log(1 − e²) = {figure}"),
}
_EQUATION = re.compile(r"(?<=[=:−]) | (?=[=:−]|m\b|e²\))|(?<=log) ")  # where no line may end


def ellipsoid_name(ellipsoid: Ellipsoid) -> str:
    """Its figures stand for a name that it lacks."""
    return gettext(ellipsoid.description) or ellipsoid_figures(ellipsoid)


def ellipsoid_text(ellipsoid: Ellipsoid) -> str:
    name, figures = known_as(ellipsoid), unbroken(ellipsoid_figures(ellipsoid))
    return f"{name}: {figures}" if name else figures


def unbroken(figures: str) -> str:
    return _EQUATION.sub("\u00a0", figures)


def known_as(ellipsoid: Ellipsoid) -> str:
    """Its description, or that of the one named ellipsoid that has just its figures."""
    if ellipsoid.description:
        return gettext(ellipsoid.description)
    figures = figures_of(ellipsoid.definition)
    same = [words for known, words in KNOWN.values() if figures_of(known) == figures]
    return gettext(same[0]) if len(same) == 1 else ""


def ellipsoid_figures(ellipsoid: Ellipsoid) -> str:
    """Those that define it, with all their digits."""
    parts = []
    for key, x in figures_of(ellipsoid.definition).items():
        if (places := exact_places(x)) is None:
            figure = typed(x)
        elif key.startswith("log"):
            tens = tens_added(units := to_units(x, places), places)
            figure = book_logarithm(units, places) + f" − {tens}" * bool(tens)
        else:
            figure = book_number(to_units(x, places), places)
        parts.append(translated(_FIGURES[key]).format(figure=figure))
    return ", ".join(parts)
