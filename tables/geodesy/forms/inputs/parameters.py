"""What a problem is given, and what each figure means in the user's terms."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from fractions import Fraction
from typing import NamedTuple

from ....errors import InputError, quoted, unknown
from ....notation.angles import is_bare, is_gon, parse_angle, parse_latitude
from ....notation.meridians import GREENWICH, Meridian, parse_meridian, without_meridian
from ....notation.numbers import Given, parse_amount
from ...ellipsoids import Ellipsoid
from ..arithmetic.earth import Earth
from ..arithmetic.reals import Real, from_logarithm, wrapped
from ..model import RIGOROUS
from .terms import AXES, LENGTHS, METRE, Frame, Kind, Terms

_LONGEST = 10**13  # metres
_LARGEST_LOGARITHM = 100
_AS_DEFINED = (
    Fraction(1, 10**9),
    Fraction(1, 10**4),
)  # degrees and metres: our own output's rounding


class Parameter(NamedTuple):
    key: str
    kind: Kind
    meaning: str
    aliases: str = ""  # other headings of its column in a batch file
    default: str | None = None
    optional: bool = False
    choices: tuple[str, ...] = ()  # of a word

    @property
    def required(self) -> bool:
        return self.default is None and not self.optional

    @property
    def is_length(self) -> bool:
        return self.kind in LENGTHS


def defined_by(frame: Frame) -> tuple[str, ...]:
    """The parameters that its system supplies."""
    if not (system := frame.system):
        return ()
    words = {"longitudes_from": system.meridian != GREENWICH, "axes": system.axes != AXES[0]}
    figures = "origin_latitude", "origin_longitude", "false_x", "false_y"
    return *figures, *(key for key, unusual in words.items() if unusual)


class Inputs:
    """The figures of one problem, in degrees and metres; `units` are those of a batch's columns."""

    def __init__(
        self,
        parameters: Sequence[Parameter],
        given: Mapping[str, Given | None],
        ellipsoid: Ellipsoid | None,
        frame: Frame,
        units: Mapping[str, str],
    ) -> None:
        system = frame.system
        self.frame, self._units = frame, units
        self.earth = Earth(ellipsoid or (system.ellipsoid if system else Ellipsoid()), frame.tables)
        self._bare: dict[str, list[str]] = {"angle": [], "length": []}
        self._gon, self._other_unit = frame.gon, frame.unit != frame.bare_unit

        typed: dict[str, Given] = {p.key: p.default for p in parameters if p.default}
        if system:
            typed["axes"] = system.axes
        typed |= {key: value for key, value in given.items() if value is not None}
        self.meridian = system.meridian if system else GREENWICH
        if "longitudes_from" in typed:
            with _naming("longitudes_from"):
                self.meridian = parse_meridian(typed["longitudes_from"])
        self.words = {p.key: _word(p, typed[p.key]) for p in parameters if p.choices}
        if frame.tables and self.words["method"] == RIGOROUS:
            raise InputError(
                "the method 'rigorous' has no lines to round; leave out either it or 'rounded'"
            )
        self.figures = self._of_system()
        self._changed = ["ellipsoid"] if system and system.ellipsoid != self.earth.ellipsoid else []
        for parameter in parameters:
            if parameter.kind != "word" and parameter.key in typed:
                with _naming(parameter.key):
                    self._take(parameter, typed[parameter.key])
        self._has_meridian = any(p.key == "longitudes_from" for p in parameters)

    @property
    def terms(self) -> Terms:
        false = {x: self.figures[key] for x in "xy" if (key := f"false_{x}") in self.figures}
        azimuths, axes = self.words.get("azimuths_from"), self.words.get("axes")
        meridian = self.meridian if self._has_meridian else None
        return Terms(self.frame, self.earth, azimuths, meridian, axes, false)

    @property
    def cautions(self) -> Iterator[str]:
        if self._gon and self._bare["angle"]:
            yield _read_as(self._bare["angle"], "degrees", "write g after gon, and ° after degrees")
        if self._other_unit and self._bare["length"]:
            name = "metres" if self.frame.bare_unit == METRE else self.frame.bare_unit.name
            yield _read_as(self._bare["length"], name, "write the unit after each length")
        if self.frame.system and self._changed:
            code = self.frame.system.code
            yield f"this is not {code}, which has another {_listed(self._changed)}"

    def _of_system(self) -> dict[str, Real]:
        if not (system := self.frame.system):
            return {}
        return {
            "origin_latitude": Real(system.latitude),
            "origin_longitude": self._from_our_meridian(system.longitude, system.meridian),
            "false_x": Real(system.false_x),
            "false_y": Real(system.false_y),
        }

    def _take(self, parameter: Parameter, given: Given) -> None:
        value = (self._length if parameter.is_length else self._angle)(parameter, given)
        defined = self.figures.get(parameter.key)
        if defined is not None and abs(value - defined) > _AS_DEFINED[parameter.is_length]:
            self._changed.append(parameter.key)
        self.figures[parameter.key] = value

    def _angle(self, parameter: Parameter, given: Given) -> Real:
        kind, unit = parameter.kind, self._units.get(parameter.key)
        given, meridian = without_meridian(given) if kind == "longitude" else (given, None)
        if unit == "gon" and not is_bare(given) and not is_gon(given):
            raise InputError(f"{quoted(given)} stands under gon; write it like -53.5")
        if kind == "latitude":
            degrees = parse_latitude(given, unit == "gon")
        else:
            hemispheres = "EW" if kind in ("longitude", "difference") else ""
            degrees = parse_angle(given, hemispheres, unit == "gon")
        if abs(degrees) > 360:
            raise InputError(f"{quoted(given)} is more than a whole turn; the limit is ±360°")
        self._gon |= unit == "gon" or is_gon(given)
        if degrees and not unit and is_bare(given):
            self._bare["angle"].append(f"{parameter.key} {quoted(given)}")
        return self._from_our_meridian(degrees, meridian or self.meridian)

    def _from_our_meridian(self, degrees: Fraction, meridian: Meridian) -> Real:
        shift = meridian.degrees - self.meridian.degrees
        return wrapped(Real(degrees + shift)) if shift else Real(degrees)

    def _length(self, parameter: Parameter, given: Given) -> Real:
        typed = parse_amount(given)
        name = typed.unit or self._units.get(parameter.key)
        unit = self.frame.find_unit(name) if name else self.frame.bare_unit
        if typed.is_log and abs(typed.number) > _LARGEST_LOGARITHM:
            raise InputError(f"{quoted(given)} is past the limit of ±{_LARGEST_LOGARITHM}")
        number = from_logarithm(typed.number) if typed.is_log else Real(typed.number)
        length = (-number if typed.n else number) * self.earth.metres(unit)
        if length < 0 and parameter.kind == "length":
            raise InputError(f"a length cannot be negative, as {quoted(given)} is")
        if abs(length) > _LONGEST:
            raise InputError(f"{quoted(given)} is past the limit of 1e13 m")
        self._other_unit |= unit != self.frame.bare_unit and unit.name != "km"
        if length and not name:
            self._bare["length"].append(f"{parameter.key} {quoted(given)}")
        return length


@contextmanager
def _naming(key: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{key}: {error}") from None


def _word(parameter: Parameter, given: Given) -> str:
    word, choices = str(given).strip().lower(), parameter.choices
    if word not in choices:
        with _naming(parameter.key):
            what = "method" if parameter.key == "method" else "direction"
            raise unknown(what, word, choices, f"choose {_listed(choices, 'or')}")
    return word


def _listed(items: Sequence[str], conjunction: str = "and") -> str:
    return f" {conjunction} ".join(filter(None, (", ".join(items[:-1]), items[-1])))


def _read_as(figures: Sequence[str], unit: str, cure: str) -> str:
    return f"{_listed(figures)} {'is' if len(figures) == 1 else 'are'} read as {unit}; {cure}"
