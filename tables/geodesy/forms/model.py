"""A filled-in form. Text, JSON, CSV, HTML and LaTeX are all set from this.

A label is written once, in plain symbols: "log l cos φ". A figure is rounded when it is printed,
unless the form's pen has rounded it before. Words are marked as a `phrase`, to be translated.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from math import log10 as float_log10
from typing import Literal, NamedTuple

from ...exact.rounding import exact_places, to_decimal
from ...languages import phrase
from ...notation.angles import GON, dms
from ...notation.numbers import book_logarithm, book_number, plain
from ..ellipsoids import Ellipsoid
from .arithmetic.reals import Real, log10, wrapped
from .methods import RIGOROUS as RIGOROUS
from .methods import Method

CENTIMETRE = Fraction(1, 100)

Kind = Literal["log", "angle", "azimuth", "seconds", "metres", "units"]
_DATA_PLACES = {"angle": 10, "azimuth": 10, "seconds": 6, "metres": 5}


class Measure(NamedTuple):
    """A unit that is not the book's."""

    name: str
    size: Real  # in degrees, seconds or metres

    @property
    def more_places(self) -> int:
        """That it needs to show as much."""
        return max(0, round(float_log10(self.size)))


IN_GON = Measure("gon", Real(GON))
IN_CC = Measure("cc", Real(GON * 3600 / 10_000))


class Figure(NamedTuple):
    """`value` is the number itself where its logarithm is printed, and degrees for an angle."""

    kind: Kind
    value: Real
    places: int  # of the seconds, for an angle
    signed: bool = False
    key: str = ""  # for a figure that the book prints
    measure: Measure | None = None

    @property
    def _is_angle(self) -> bool:
        return self.kind in ("angle", "azimuth")

    @property
    def _scale(self) -> Real:
        """From `value` to the number that has `places` decimals."""
        if self.measure is None:
            return Real(3600 if self._is_angle else 1)
        return Real(10**self._shift) / self.measure.size

    @property
    def _shift(self) -> int:
        """A gon's 4th place stands for the second."""
        return 4 if self._is_angle else self.measure.more_places if self.measure else 0

    def _rounded(self, scale: Real, places: int) -> int:
        units = (self.value * scale).units(places)
        # 359°59′59.9999″ may round to north.
        return units % (360 * scale).units(places) if self.kind == "azimuth" else units

    def units(self, places: int) -> int:
        """What is printed, in units of its last place."""
        if self.kind == "log":
            return log10(abs(self.value)).units(places)
        return self._rounded(self._scale, places)

    def in_full(self) -> "Figure":
        """With more places, if up to nine show a given figure exactly."""
        value = self.value * self._scale
        exact = None if isinstance(value.enclosure, tuple) else exact_places(value.enclosure)
        return self._replace(places=max(self.places, min(exact or 0, 9)))

    @property
    def printed(self) -> str:
        """In Jordan's notation."""
        if self.kind == "log" and not self.value:
            return "-∞"
        units, places = self.units(self.places), self.places
        if self.kind == "log":
            return book_logarithm(units, places, self.value < 0)
        sign = "+" if self.signed and units > 0 else ""
        if self.kind == "units":
            return sign + plain(units, places).replace(".", "·")
        if self.measure:
            number = plain if self._is_angle else book_number
            return f"{sign}{number(units, places + self._shift)} {self.measure.name}"
        if self._is_angle:
            return sign + dms(units, places)
        return sign + book_number(units, places) + (" m" if self.kind == "metres" else "″")

    @property
    def decimal(self) -> Decimal:
        """For programs: in its measure, to about a hundredth of a millimetre."""
        places, scale = _DATA_PLACES[self.kind], Real(1)
        if self.measure:
            places, scale = places + self.measure.more_places, 1 / self.measure.size
        return to_decimal(self._rounded(scale, places), places)


def log(x: Real, places: int = 8, key: str = "") -> Figure:
    return Figure("log", x, places, key=key)


def angle(degrees: Real, places: int = 4, key: str = "") -> Figure:
    return Figure("angle", degrees, places, key=key)


def azimuth(degrees: Real, places: int = 3, key: str = "") -> Figure:
    return Figure("azimuth", degrees, places, key=key)


def seconds(x: Real, places: int = 4, signed: bool = False, key: str = "") -> Figure:
    return Figure("seconds", x, places, signed, key)


def metres(x: Real, places: int = 3, key: str = "") -> Figure:
    return Figure("metres", x, places, key=key)


def seventh(x: Real, places: int = 2, key: str = "") -> Figure:
    """A correction to a logarithm, in units of its 7th place."""
    return Figure("units", x, places, True, key)


class Line(NamedTuple):
    label: str
    figures: tuple[Figure | None, ...]
    ruled: bool  # a rule stands above it, as above a sum


def line(label: str, *figures: Figure | None) -> Line:
    return Line(label, figures, False)


def total(label: str, *figures: Figure | None) -> Line:
    return Line(label, figures, True)


class Block(NamedTuple):
    """One column of the book's form, or a small table whose columns have `heads`."""

    title: str
    lines: list[Line]
    heads: tuple[str, ...] = ()


class Step(NamedTuple):
    """Blocks that stand side by side, under the formulas that they work out."""

    title: str
    blocks: list[Block]
    formulas: tuple[str, ...] = ()
    note: str = ""


class Given(NamedTuple):
    key: str
    label: str
    figure: Figure


class Result(NamedTuple):
    key: str
    label: str
    figure: Figure
    rigorous: Real

    @property
    def rigorous_figure(self) -> Figure:
        return self.figure._replace(value=self.rigorous)

    @property
    def difference(self) -> Figure:
        """The figure less the rigorous one, to the 5th place; that of two angles in seconds."""
        kind, value, *_, measure = self.figure
        if kind in ("angle", "azimuth"):
            turn = wrapped(value - self.rigorous) * 3600
            return Figure("seconds", turn, 5, True, measure=IN_CC if measure else None)
        return Figure(kind, value - self.rigorous, 5, True, measure=measure)

    def shifted(self, by: Real) -> "Result":
        figure = self.figure._replace(value=self.figure.value + by)
        return self._replace(figure=figure, rigorous=self.rigorous + by)

    def counted_from(self, start: Real, key: str, label: str) -> "Result":
        """A difference of longitude as a longitude: from 0° to 360° if `start` is beyond 180°."""
        longitude = wrapped(start + self.figure.value, 0 if start > 180 else -180)
        return self.shifted(longitude - self.figure.value)._replace(key=key, label=label)


@dataclass(frozen=True)
class Solved:
    """What one method gives. `deviation` is its distance from the rigorous result, in metres."""

    by: Method
    results: list[Result]
    deviation: Real

    @property
    def method(self) -> str:
        return self.by.name

    @property
    def verdict(self) -> str:
        return phrase(self.by.verdict, distance=distance_text(self.deviation))

    @property
    def warning(self) -> str:
        return phrase(self.by.warning, distance=distance_text(self.deviation))

    @cached_property
    def decimals(self) -> dict[str, Decimal]:
        found = {result.key: result.figure.decimal for result in self.results}
        return found | {"deviation": metres(self.deviation).decimal}

    @property
    def rigorous(self) -> dict[str, Decimal]:
        return {result.key: result.rigorous_figure.decimal for result in self.results}


class Rounded(NamedTuple):
    """Where a form that was worked as by hand had its coefficients from."""

    tables: list[str]
    computed: list[str]  # the symbols of those that no table gave


@dataclass(frozen=True)
class Form:
    problem: str
    title: str
    source: str
    ellipsoid: Ellipsoid
    given: list[Given]
    steps: list[Step]
    methods: list[Solved]  # the last is the result
    rigorous: Method  # what the results are compared with
    cautions: tuple[str, ...] = ()
    rounded: Rounded | None = None
    # Where the user's terms are not the book's:
    terms: Mapping[str, str] = field(default_factory=dict)  # for programs
    remarks: tuple[str, ...] = ()  # the same in words
    converted: tuple[Given, ...] = ()  # the given figures that the steps take otherwise

    @property
    def solved(self) -> Solved:
        return self.methods[-1]

    @property
    def warnings(self) -> tuple[str, ...]:
        far = (method.warning for method in self.methods if method.deviation > CENTIMETRE)
        return (*self.cautions, *far)

    def figure(self, key: str) -> Figure:
        """A keyed figure of the steps, or a result: "distance", "rigorous.distance"."""
        lines = [line for step in self.steps for block in step.blocks for line in block.lines]
        found = {figure.key: figure for line in lines for figure in line.figures if figure}
        for result in self.solved.results:
            found[result.key] = result.figure
            found[f"rigorous.{result.key}"] = result.rigorous_figure
        return found[key]


def distance_text(metres: Real) -> str:
    """A deviation, to two or three digits."""
    for limit, scale, places, unit in _SCALES:
        if metres < limit:
            units = (metres * scale).units(places)
            return f"{book_number(units, places)} {unit}" if units else phrase("less than 0.01 mm")
    return f"{book_number((metres / 1000).units(0), 0)} km"


_SCALES = (
    (Fraction(1, 1000), 1000, 2, "mm"),
    (Fraction(1, 10), 1000, 1, "mm"),
    (Fraction(10), 1, 2, "m"),
    (Fraction(10_000), 1, 0, "m"),
)
