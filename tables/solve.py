"""The computing forms for programs: `hilfstafeln.solve.inverse("49°30′", "50°30′", "1°")`.

An angle given as a number is in degrees, and a length in metres. So are the results, but for
the excess and the misclosure, which are in seconds. Unusable input raises `InputError`.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, Literal, TypeVar

from .errors import InputError
from .files import StrPath, write
from .geodesy.ellipsoids import Ellipsoid
from .geodesy.forms import problems
from .geodesy.forms.model import Form
from .notation.numbers import Given
from .typeset.formats import format_of
from .typeset.forms.formats import FORMATS, written

__all__ = [
    "Direct",
    "Geographic",
    "Inverse",
    "Resection",
    "Soldner",
    "Solution",
    "Triangle",
    "direct",
    "geographic",
    "inverse",
    "resection",
    "soldner",
    "triangle",
]


@dataclass(frozen=True, kw_only=True)
class Solution:
    """What every form gives. Printed, it is the whole form."""

    deviation: Decimal  # metres from the rigorous result
    rigorous: Mapping[str, Decimal] = field(repr=False, compare=False)
    warnings: tuple[str, ...] = field(repr=False)
    _form: Form = field(repr=False, compare=False)

    def render(self, format: str = "text") -> str:
        """As text, json, csv, html or tex."""
        name = format_of(format, None, FORMATS)
        if name == "pdf":
            raise InputError("pdf is no text; write it to a file with save()")
        return str(written(self._form, name))

    def save(self, path: StrPath, format: str | None = None) -> None:
        """In any format, pdf too; by default the one that the file's ending names."""
        write(path, written(self._form, format_of(format, path, FORMATS)))

    def __str__(self) -> str:
        return self.render()


@dataclass(frozen=True, kw_only=True)
class Inverse(Solution):
    distance: Decimal
    azimuth1: Decimal
    azimuth2: Decimal  # onward, not back to the first point
    convergence: Decimal  # Δα


@dataclass(frozen=True, kw_only=True)
class Direct(Solution):
    latitude: Decimal
    longitude: Decimal  # east of the first point
    azimuth2: Decimal


@dataclass(frozen=True, kw_only=True)
class Triangle(Solution):
    a: Decimal
    b: Decimal
    c: Decimal
    alpha: Decimal
    beta: Decimal
    gamma: Decimal
    excess: Decimal
    misclosure: Decimal | None = None  # only where all three angles are given
    methods: Mapping[str, Mapping[str, Decimal]] = field(repr=False, compare=False)


@dataclass(frozen=True, kw_only=True)
class Resection(Solution):
    phi: Decimal  # the angle PAM
    psi: Decimal  # the angle MBP
    pa: Decimal
    pm: Decimal
    pb: Decimal


@dataclass(frozen=True, kw_only=True)
class Soldner(Solution):
    x: Decimal
    y: Decimal
    convergence: Decimal


@dataclass(frozen=True, kw_only=True)
class Geographic(Solution):
    latitude: Decimal
    longitude: Decimal
    convergence: Decimal


_Kind = TypeVar("_Kind", bound=Solution)


def _solved(kind: type[_Kind], ellipsoid: str | Ellipsoid, *given: Given | None) -> _Kind:
    """`given` is in the order of the problem's parameters."""
    problem = problems.PROBLEMS[kind.__name__.lower()]
    keys = (parameter.key for parameter in problem.parameters)
    form = problems.solve(problem.name, dict(zip(keys, given, strict=True)), Ellipsoid(ellipsoid))
    found: dict[str, Any] = dict(form.solved.decimals)
    if kind is Triangle:
        found["methods"] = {solved.method: solved.decimals for solved in form.methods}
    return kind(**found, rigorous=form.solved.rigorous, warnings=form.warnings, _form=form)


def inverse(
    latitude1: Given,
    latitude2: Given,
    longitude: Given,
    *,
    ellipsoid: str | Ellipsoid = "bessel-jordan",
) -> Inverse:
    """Distance and azimuths by § 77. `longitude` is how far east the second point lies."""
    return _solved(Inverse, ellipsoid, latitude1, latitude2, longitude)


def direct(
    latitude1: Given,
    azimuth1: Given,
    distance: Given,
    *,
    near: tuple[Given, Given] | None = None,
    ellipsoid: str | Ellipsoid = "bessel-jordan",
) -> Direct:
    """The far end of a line by § 77. `near` is its latitude and azimuth, for the first round."""
    start = (None, None) if near is None else _pair(near, "near")
    return _solved(Direct, ellipsoid, latitude1, azimuth1, distance, *start)


def triangle(
    *,
    a: Given | None = None,
    b: Given | None = None,
    c: Given | None = None,
    alpha: Given | None = None,
    beta: Given | None = None,
    gamma: Given | None = None,
    latitude: Given = 50,
    ellipsoid: str | Ellipsoid = "bessel-jordan",
) -> Triangle:
    """From a side and two or three angles, or two sides and the angle between: §§ 40–44.

    The sphere has the radius r at `latitude`. The results are those of the fourth order.
    """
    return _solved(Triangle, ellipsoid, a, b, c, alpha, beta, gamma, latitude)


def resection(
    *,
    a: Given,
    b: Given,
    gamma: Given,
    alpha: Given,
    beta: Given,
    latitude: Given = 50,
    ellipsoid: str | Ellipsoid = "bessel-jordan",
) -> Resection:
    """P by § 43 III, from a = AM, b = MB, γ = BMA on P's side, α = APM and β = MPB."""
    return _solved(Resection, ellipsoid, a, b, gamma, alpha, beta, latitude)


def soldner(
    latitude: Given,
    longitude: Given,
    *,
    origin: tuple[Given, Given],
    method: Literal["jordan", "loewe"] = "jordan",
    ellipsoid: str | Ellipsoid = "bessel-jordan",
) -> Soldner:
    """x to the north and y to the east of the origin's latitude and longitude."""
    return _solved(Soldner, ellipsoid, latitude, longitude, *_pair(origin, "origin"), method)


def geographic(
    x: Given,
    y: Given,
    *,
    origin: tuple[Given, Given],
    method: Literal["jordan", "loewe"] = "jordan",
    ellipsoid: str | Ellipsoid = "bessel-jordan",
) -> Geographic:
    """The reverse of `soldner`."""
    return _solved(Geographic, ellipsoid, x, y, *_pair(origin, "origin"), method)


def _pair(pair: tuple[Given, Given], name: str) -> tuple[Given, Given]:
    if isinstance(pair, str) or not hasattr(pair, "__len__") or len(pair) != 2:
        raise InputError(f"{name} takes two angles, like (52.5, 13.4)")
    return pair
