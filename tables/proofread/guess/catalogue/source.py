"""A function that a column may hold."""

import math
from contextlib import suppress
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property, lru_cache

import numpy as np

from ....errors import InputError
from ....exact.functions import Function
from ....formulas.dimensions import dimension
from ....formulas.variables import Variable
from ....geodesy.ellipsoids import Ellipsoid
from ....geodesy.formulas import Formula
from ...description.quantities import label_of, limit_of, needs_ellipsoid, settings_of
from ...figures.samples import Floats
from .. import prices

Fixed = tuple[tuple[str, str], ...]

ANGLE, NUMBER = "angle", "number"
JORDANS = Ellipsoid()


@dataclass(frozen=True)
class Source:
    """A formula as a function of a table's argument."""

    formula: Formula
    variable: Variable
    at: Fixed = ()
    name: str = field(default="", compare=False)  # where it is not the formula itself
    price: float = field(default=prices.USUAL, compare=False)
    # The floats of a logarithm or a reciprocal are taken from those of the function itself.
    of: "Source | None" = field(default=None, compare=False)
    reach: float = field(default=math.inf, compare=False)  # no table of it goes further
    precise: bool = False  # floats lose its digits, as in the small difference of large numbers

    @property
    def quantity(self) -> str:
        return self.name or self.formula.text

    @property
    def is_hinted(self) -> bool:
        """Whether a heading, the user or another table of the file suggests it."""
        return self.price == prices.HINTED

    @property
    def kind(self) -> str:
        return ANGLE if self.variable.is_angle else NUMBER

    def function(self, ellipsoid: Ellipsoid) -> Function:
        return self.formula.function(ellipsoid, self.variable, dict(self.at))

    def estimates(self, x: Floats, ellipsoid: Ellipsoid) -> Floats:
        """NaN where it has no value."""
        return _estimates(self, x.tobytes(), ellipsoid if self.is_geodetic else JORDANS)

    @cached_property
    def _hash(self) -> int:
        return hash((self.formula, self.variable.name, self.at, self.precise))

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def is_geodetic(self) -> bool:
        """Whether it depends on the ellipsoid."""
        return self.of.is_geodetic if self.of else needs_ellipsoid(self.formula)

    def in_unit(self, unit: str) -> "Source":
        return replace(self, formula=self.formula.in_unit(unit), of=None)

    def written_as(self, text: str) -> "Source":
        return replace(self, formula=Formula(text, own=self.formula.own), name="", of=None)

    @cached_property
    def number(self) -> "Source | None":
        """The quantity itself, if this is the logarithm of its size."""
        formula = self.formula.number()
        return Source(formula, self.variable, self.at) if formula else None

    @cached_property
    def dimension(self) -> tuple[float, float]:
        """The powers of the metre and the kilometre, if the unit is open to choice."""
        formula = self.number.formula if self.number else self.formula
        if self.formula.conversion or not self.formula.has_length or formula.is_log:
            return 0, 0
        m, km = dimension(formula.tree, formula.vocabulary, formula.own) or (0, 0)
        return float(m), float(km)

    @property
    def label(self) -> str:
        return label_of(self.formula, self.variable, dict(self.at))

    @property
    def settings(self) -> dict[str, str]:
        return settings_of(self.formula, self.variable, dict(self.at))


@dataclass(frozen=True)
class Family:
    """Functions that differ by a `parameter`, such as the rate of interest, in `template`."""

    template: str
    variable: Variable
    parameter: Variable
    values: tuple[str, ...]
    at: Fixed = ()

    def member(self, value: str, price: float = prices.USUAL + prices.PARAMETER) -> Source:
        name = self.parameter.name
        if f"{{{name}}}" in self.template:
            return Source(
                Formula(self.template.format(**{name: value})), self.variable, price=price
            )
        at = (*self.at, (name, value + "°" * self.parameter.is_angle))
        return Source(Formula(self.template, own=self._own[1:]), self.variable, at, price=price)

    def across(self, x: Fraction, ellipsoid: Ellipsoid) -> Floats:
        """Every member's estimate at one argument."""
        text = self.template.format(**{self.parameter.name: self.parameter.name})
        formula = Formula(text, own=self._own[:1] * (text != self.template))
        at = {self.variable.name: x}
        try:
            function = formula.function(ellipsoid, self.parameter, at)
        except InputError:
            return np.full(len(self.values), np.nan)
        return np.asarray(function.estimates(np.array(self.values, float)))

    @property
    def _own(self) -> tuple[str, ...]:
        return (self.parameter.name,)


def logarithm(source: Source) -> Source:
    text, price = source.formula.text, source.price
    formula = Formula(
        f"log_{text}" if text.isidentifier() and source.formula.quantity else f"log10({text})"
    )
    return replace(source, formula=formula, name="", price=price, of=source)


def reciprocal(source: Source) -> Source:
    text = source.formula.text
    formula = Formula(f"1/{text}" if text.isidentifier() else f"1/({text})")
    return replace(source, formula=formula, name="", price=prices.RARE, of=source)


@lru_cache(maxsize=4096)
def _estimates(source: Source, packed: bytes, ellipsoid: Ellipsoid) -> Floats:
    x = np.frombuffer(packed)
    with np.errstate(all="ignore"):
        if source.of and not source.precise:
            plain = source.of.estimates(x, ellipsoid)
            if not source.formula.is_log:
                values = 1 / plain
            else:
                values = np.log10(np.abs(plain) if source.number else plain)
            return np.where(np.isfinite(values), values, np.nan)
        try:
            function = source.function(ellipsoid)
        except InputError:
            return np.full(len(x), np.nan)
        limit = min(limit_of(source.variable, source.is_geodetic), source.reach)
        x = np.where(np.abs(x) <= limit, x, np.nan)
        if source.precise:
            return np.array([_precisely(function, each) for each in x.tolist()])
        return np.asarray(function.estimates(x))


def _precisely(function: Function, x: float) -> float:
    with suppress(InputError, ValueError, OverflowError):
        value = function.significant(Fraction(x).limit_denominator(10**9), 17)
        return math.nan if value is None else float(value)
    return math.nan
