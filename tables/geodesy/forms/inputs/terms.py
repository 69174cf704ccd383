"""A surveyor's own terms, and the way from them to the book's and back.

The forms compute in degrees and metres, with azimuths from the north, and with x to the north and
y to the east of the origin. Longitudes need no change, so long as all count from one meridian.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Literal

from ....errors import unknown
from ....formulas.units import UNITS, Unit, length_unit
from ....languages import phrase
from ....notation.angles import format_angle
from ....notation.meridians import GREENWICH, MERIDIANS, Meridian
from ..arithmetic.earth import Earth, Tables
from ..arithmetic.reals import Real, wrapped
from ..model import IN_CC, IN_GON, Figure, Form, Given, Measure, Result, Solved, metres
from .systems import System

# A "difference" is one of longitude, and an "offset" a coordinate of the origin.
Kind = Literal[
    "latitude", "longitude", "difference", "azimuth", "angle", "seconds",
    "length", "x", "y", "offset", "word",
]  # fmt: skip
LENGTHS = ("length", "x", "y", "offset")
GREENWICH_KEY = "greenwich_longitude"  # a further result, where longitudes count from elsewhere
METRE = UNITS["m"]
_OTHER_AXES = {
    "north-west": phrase("Here x runs north and y west."),
    "south-west": phrase("Here x runs south and y west."),
    "south-east": phrase("Here x runs south and y east."),
}
AXES = ("north-east", *_OTHER_AXES)
ANGLE_UNITS = {
    **dict.fromkeys(("deg", "degree", "degrees", "°", "dms"), "deg"),
    **dict.fromkeys(("gon", "gons", "g", "grad", "grads"), "gon"),
}
_IN_GON = {"angle": IN_GON, "azimuth": IN_GON, "seconds": IN_CC}


@dataclass(frozen=True)
class Frame:
    """What holds for every problem of a batch: the results' units, a system, the arithmetic."""

    gon: bool = False
    unit: Unit = METRE
    system: System | None = None
    tables: Tables | None = None  # to read in, where the forms are rounded as by hand

    @classmethod
    def of(
        cls,
        angles: str | None,
        unit: str | None,
        system: System | None,
        tables: Tables | None = None,
    ) -> "Frame":
        name = str(angles or "deg").strip().lower()
        if name not in ANGLE_UNITS:
            raise unknown("unit of angles", name, ("deg", "gon"), "choose deg or gon")
        frame = cls(ANGLE_UNITS[name] == "gon", system=system, tables=tables)
        return replace(frame, unit=frame.find_unit(str(unit)) if unit else frame.bare_unit)

    @property
    def bare_unit(self) -> Unit:
        """That of a length which names none."""
        return self.system.unit if self.system else METRE

    def find_unit(self, name: str) -> Unit:
        return self.bare_unit if name == self.bare_unit.name else length_unit(name)

    def heading(self, key: str, kind: Kind) -> str:
        """Of a column in a data file, which names its unit wherever that is in doubt."""
        if kind in LENGTHS:
            return key if self.unit == self.bare_unit == METRE else f"{key}_{self.unit.name}"
        if self.gon and kind != "word":
            return f"{key}_cc" if kind == "seconds" else f"{key}_gon"
        return key


@dataclass(frozen=True)
class Terms:
    frame: Frame
    earth: Earth
    azimuths_from: str | None  # None where the problem has no azimuth, and likewise below
    meridian: Meridian | None
    axes: str | None
    false_origin: Mapping[str, Real]  # x and y

    def _sign(self, kind: Kind) -> int:
        return -1 if {"x": "south", "y": "west"}[kind] in (self.axes or "") else 1

    def inward(self, kind: Kind, value: Real) -> Real:
        if kind in ("x", "y"):
            return (value - self.false_origin.get(kind, 0)) * self._sign(kind)
        return self.outward(kind, value)

    def outward(self, kind: Kind, value: Real) -> Real:
        if kind in ("x", "y"):
            return value * self._sign(kind) + self.false_origin.get(kind, 0)
        if kind == "azimuth" and self.azimuths_from == "south":
            return wrapped(value + 180, 0)
        return value

    def restated(self, form: Form, kinds: Mapping[str, Kind], results: Mapping[str, Kind]) -> Form:
        """`kinds` are those of the given figures. The steps stay as the book has them."""
        given = [x._replace(figure=self._figure(kinds[x.key], x.figure)) for x in form.given]
        converted = tuple(
            old
            for old, new in zip(form.given, given, strict=True)
            if new.figure.measure or new.figure.value - old.figure.value
        )
        given += [
            Given(
                f"false_{axis}",
                phrase("origin’s {axis}", axis=axis),
                self._figure("offset", metres(x)),
            )
            for axis, x in self.false_origin.items()
        ]
        return replace(
            form,
            given=given,
            methods=[self._solved(solved, results) for solved in form.methods],
            terms=self._named(),
            remarks=tuple(self._sentences()),
            converted=converted,
        )

    def _figure(self, kind: Kind, figure: Figure) -> Figure:
        unit, measure = self.frame.unit, _IN_GON.get(figure.kind) if self.frame.gon else None
        if figure.kind == "metres" and unit != METRE:
            measure = Measure(unit.name, self.earth.metres(unit))
        return figure._replace(value=self.outward(kind, figure.value), measure=measure)

    def _solved(self, solved: Solved, kinds: Mapping[str, Kind]) -> Solved:
        results: list[Result] = []
        for result in solved.results:
            kind = kinds[result.key]
            figure, rigorous = (
                self._figure(kind, result.figure),
                self.outward(kind, result.rigorous),
            )
            results.append(result._replace(figure=figure, rigorous=rigorous))
            if kind == "longitude" and self.meridian and self.meridian.degrees:
                start = Real(self.meridian.degrees)
                results.append(
                    results[-1].counted_from(start, GREENWICH_KEY, phrase("from Greenwich"))
                )
        return replace(solved, results=results)

    def _named(self) -> dict[str, str]:
        named = {
            "angles": "gon" if self.frame.gon else "deg",
            "unit": self.frame.unit.name,
            "azimuths_from": self.azimuths_from,
            "longitudes_from": self.meridian and self.meridian.name,
            "axes": self.axes,
            "system": self.frame.system and self.frame.system.code,
        }
        return {key: name for key, name in named.items() if name}

    def _sentences(self) -> Iterator[str]:
        if system := self.frame.system:
            yield phrase("The system is {system}.", system=str(system))
        if self.azimuths_from == "south":
            yield phrase("Azimuths count from the south through west.")
        if self.meridian and self.meridian != GREENWICH:
            yield _counted_from(self.meridian)
        if self.axes in _OTHER_AXES:
            yield _OTHER_AXES[self.axes]
        if self.frame.unit.name not in UNITS:
            yield phrase("The unit is {definition}.", definition=self.frame.unit.definition)


def _counted_from(meridian: Meridian) -> str:
    if meridian.name in MERIDIANS:
        return phrase("Longitudes count from {place}.", place=str(meridian))
    angle = format_angle(abs(meridian.degrees))
    if meridian.degrees < 0:
        return phrase("Longitudes count from {angle} west of Greenwich.", angle=angle)
    return phrase("Longitudes count from {angle} east of Greenwich.", angle=angle)
