"""The computing forms for programs: `hilfstafeln.solve.inverse("49°30′", "50°30′", "1°")`.

An angle given as a number is in degrees, and a length in metres. So are the results, but for the
excess and the misclosure, which are in seconds; `angles="gon"` and `unit` choose other units for
the results. With `rounded=True` a form is worked as by hand, from the printed tables and its own
rounded lines. Unusable input raises `InputError`.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, Literal, TypedDict, TypeVar, Unpack, overload

from .appendix.coefficients import PrintedTables
from .errors import InputError
from .files import StrPath, write
from .geodesy.ellipsoids import Ellipsoid
from .geodesy.forms import problems
from .geodesy.forms.inputs.systems import find_system, names_system
from .geodesy.forms.inputs.terms import Frame
from .geodesy.forms.model import Form
from .languages import speaking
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
    _frame: Frame = field(repr=False, compare=False)

    @property
    def angles(self) -> str:
        """The unit of the results' angles: "deg" or "gon"."""
        return self._form.terms["angles"]

    @property
    def unit(self) -> str:
        """That of their lengths. The deviation is always in metres."""
        return self._form.terms["unit"]

    @property
    def rounded(self) -> bool:
        """Whether the form was worked as by hand."""
        return self._form.rounded is not None

    def render(self, format: str = "text", *, language: str = "en") -> str:
        """As text, json, csv, html or tex."""
        name = format_of(format, None, FORMATS)
        if name == "pdf":
            raise InputError("pdf is no text; write it to a file with save()")
        with speaking(language):
            return str(written(self._form, self._frame, name))

    def save(self, path: StrPath, format: str | None = None, *, language: str = "en") -> None:
        """In any format, pdf too; by default the one that the file's ending names."""
        with speaking(language):
            write(path, written(self._form, self._frame, format_of(format, path, FORMATS)))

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
    longitude2: Decimal | None = field(default=None, repr=False)  # where longitude1 is given
    greenwich_longitude: Decimal | None = field(default=None, repr=False)  # as in Geographic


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
    # Only where longitudes count from another meridian.
    greenwich_longitude: Decimal | None = field(default=None, repr=False)


class _Options(TypedDict, total=False):
    ellipsoid: str | Ellipsoid  # Jordan's, unless the origin is a system with its own
    angles: Literal["deg", "gon"]
    unit: str
    rounded: bool  # work the form as by hand


class _OnSphere(_Options, total=False):
    latitude: Given  # the sphere has the radius r there; 50° unless given
    method: Literal["jordan", "rigorous"]


class _OfLine(_Options, total=False):
    method: Literal["jordan", "rigorous"]
    azimuths_from: Literal["north", "south"]
    longitudes_from: Given  # greenwich, ferro, paris, or a meridian's longitude from Greenwich


class _OfGrid(_Options, total=False):
    method: Literal["jordan", "loewe", "rigorous"]
    axes: Literal["north-east", "north-west", "south-west", "south-east"]
    longitudes_from: Given


_Kind = TypeVar("_Kind", bound=Solution)
_Pair = tuple[Given, Given]


def _solved(kind: type[_Kind], figures: tuple[Given, ...], /, **named: Any) -> _Kind:
    name = kind.__name__.lower()
    orders = [keys for keys in problems.ORDERS[name] if len(figures) <= len(keys)]
    if not orders:
        raise TypeError(f"{name}() is given too many figures")
    order = max(orders, key=lambda keys: len(named.keys() & keys[len(figures) :]))
    given: dict[str, Given | None] = dict(zip(order, figures, strict=False))
    system = None
    if "origin" in named and names_system(named["origin"]):
        system = find_system(named.pop("origin"))
    for option, keys in problems.PAIRS.items():
        if (
            keys[0] in problems.PROBLEMS[name].kinds
            and (pair := named.pop(option, None)) is not None
        ):
            given |= zip(keys, _pair(pair, option), strict=True)
    if (rounded := named.pop("rounded", None)) not in (None, False, True):
        raise InputError("rounded is True or False")
    tables = PrintedTables() if rounded else None
    frame = Frame.of(named.pop("angles", None), named.pop("unit", None), system, tables)
    ellipsoid = Ellipsoid(named.pop("ellipsoid")) if "ellipsoid" in named else None
    for key in named:
        if key in given or key not in problems.PROBLEMS[name].kinds:
            raise TypeError(f"{name}() got an unexpected or repeated argument {key!r}")
    form = problems.solve(name, given | named, ellipsoid, frame)
    found: dict[str, Any] = dict(form.solved.decimals)
    if kind is Triangle:
        found["methods"] = {solved.method: solved.decimals for solved in form.methods}
    rigorous, warnings = form.solved.rigorous, form.warnings
    return kind(**found, rigorous=rigorous, warnings=warnings, _form=form, _frame=frame)


def _pair(pair: _Pair, name: str) -> _Pair:
    if isinstance(pair, str) or not hasattr(pair, "__len__") or len(pair) != 2:
        if name == "false_origin":
            raise InputError("false_origin takes two lengths, x and y, like (10000, 40000)")
        system = ', or a system, like "EPSG:3068"' if name == "origin" else ""
        raise InputError(f"{name} takes two angles, like (52.5, 13.4){system}")
    return pair


@overload
def inverse(
    latitude1: Given, latitude2: Given, longitude: Given, **options: Unpack[_OfLine]
) -> Inverse: ...
@overload
def inverse(
    latitude1: Given,
    longitude1: Given,
    latitude2: Given,
    longitude2: Given,
    **options: Unpack[_OfLine],
) -> Inverse: ...
def inverse(*figures: Given, **named: Any) -> Inverse:
    """Distance and azimuths by § 77, or with `method="rigorous"` for a line of any length.

    From `latitude1, latitude2, longitude`, which is how far east the second point lies; or from
    `latitude1, longitude1, latitude2, longitude2`.
    """
    return _solved(Inverse, figures, **named)


@overload
def direct(
    latitude1: Given,
    azimuth1: Given,
    distance: Given,
    *,
    near: _Pair | None = None,
    **options: Unpack[_OfLine],
) -> Direct: ...
@overload
def direct(
    latitude1: Given,
    longitude1: Given,
    azimuth1: Given,
    distance: Given,
    *,
    near: _Pair | None = None,
    **options: Unpack[_OfLine],
) -> Direct: ...
def direct(*figures: Given, **named: Any) -> Direct:
    """The far end of a line by § 77, or with `method="rigorous"` of a line of any length.

    From `latitude1, azimuth1, distance`, or from `latitude1, longitude1, azimuth1, distance`.
    `near` is the far latitude and azimuth, for the first round.
    """
    return _solved(Direct, figures, **named)


def triangle(
    *,
    a: Given | None = None,
    b: Given | None = None,
    c: Given | None = None,
    alpha: Given | None = None,
    beta: Given | None = None,
    gamma: Given | None = None,
    **options: Unpack[_OnSphere],
) -> Triangle:
    """From a side and two or three angles, two sides and the angle between, or three sides.

    By §§ 40–44. The results are those of the fourth order.
    """
    return _solved(Triangle, (), a=a, b=b, c=c, alpha=alpha, beta=beta, gamma=gamma, **options)


def resection(
    *, a: Given, b: Given, gamma: Given, alpha: Given, beta: Given, **options: Unpack[_OnSphere]
) -> Resection:
    """P by § 43 III, from a = AM, b = MB, γ = BMA on P's side, α = APM and β = MPB."""
    return _solved(Resection, (), a=a, b=b, gamma=gamma, alpha=alpha, beta=beta, **options)


def soldner(
    latitude: Given,
    longitude: Given,
    *,
    origin: _Pair | str,
    false_origin: _Pair | None = None,
    **options: Unpack[_OfGrid],
) -> Soldner:
    """x along the origin's meridian, and y across it.

    `origin` is a latitude and a longitude, or a system such as "EPSG:3068", which needs pyproj.
    `false_origin` is the x and y that the origin has.
    """
    point = latitude, longitude
    return _solved(Soldner, point, origin=origin, false_origin=false_origin, **options)


def geographic(
    x: Given,
    y: Given,
    *,
    origin: _Pair | str,
    false_origin: _Pair | None = None,
    **options: Unpack[_OfGrid],
) -> Geographic:
    """The reverse of `soldner`. In a system, a bare x or y is in the system's unit."""
    return _solved(Geographic, (x, y), origin=origin, false_origin=false_origin, **options)
