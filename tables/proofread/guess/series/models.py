"""A function, and the way in which a column prints it."""

from dataclasses import dataclass
from math import log2, log10, pi

import numpy as np

from ....geodesy.ellipsoids import Ellipsoid
from ...description.model import Printing, Quantity
from ...description.quantities import metres
from ...figures.samples import FAR, FLOAT_NOISE, Floats, Sample
from .. import prices
from ..catalogue.source import JORDANS, Source

_RARE_UNITS = ("legal-m", "paris-ft", "us-ft", "us-mi")


@dataclass(frozen=True)
class Model:
    """printed = (sign · source + offset) · 10^power, the source in `unit` and times `measure`."""

    source: Source
    ellipsoid: Ellipsoid = JORDANS
    unit: str = ""
    power: int = 0
    offset: int = 0
    sign: int = 1
    unsigned: bool = False  # the column prints sizes, and seldom or never a minus
    mantissa: bool = False  # and here no characteristic
    constant: str = ""  # a factor or a term within the source, if it was fitted to the figures
    fitted_to: "Model | None" = None  # and the model without it
    sixtieths: int = 0  # the figures count this sexagesimal place: 1 for minutes, 2 for seconds
    radians: bool = False  # the source is an angle in radians, and the figures are of degrees

    @property
    def measure(self) -> float:
        return 60.0**self.sixtieths * (180 / pi if self.radians else 1)

    @property
    def is_log(self) -> bool:
        return self.source.formula.is_log

    @property
    def price(self) -> float:
        """Without that of its ellipsoid."""
        odd = self.is_log and (self.mantissa or self.offset % 10 != 0)
        # A table without points, of sines or of mantissas, is nothing out of the way.
        power = self.power and not (self.mantissa or (self.is_log and self.power == 7))
        return (
            self.source.price
            + unit_price(self.unit)
            + prices.POWER_OF_TEN * bool(power)
            + (prices.ODD_CHARACTERISTIC + log2(1 + abs(self.offset) / 4)) * odd
            + prices.OTHER_SIGN * (self.sign < 0)
        )

    def described(self) -> Quantity:
        source = self.source.in_unit(self.unit) if self.unit else self.source
        flags = self.unsigned, self.mantissa, self.sixtieths, self.radians
        return Quantity(
            source.quantity,
            "−" * (self.sign < 0) + source.label,
            source.formula,
            source.variable,
            dict(source.at),
            self.ellipsoid if source.is_geodetic else None,
            Printing(self.power, self.offset, self.sign, *flags),
            self.constant,
        )

    def predicted(self, x: Floats) -> Floats:
        """On the printed scale."""
        estimates = self.source.estimates(x, self.ellipsoid) * self.measure
        factor, scale = conversion(self.source, self.unit, self.ellipsoid), 10.0**self.power
        if not self.is_log:
            values = estimates * (self.sign * factor * scale)
            return np.abs(values) if self.unsigned else values
        values = self.sign * (estimates + log10(factor))
        return (values % 1 if self.mantissa else values + self.offset) * scale

    def errors(self, sample: Sample) -> Floats:
        """Printed less predicted, in units of the last place. A logarithm may have tens added."""
        predicted = self.predicted(sample.x)
        printed = np.abs(sample.values) if self.unsigned else sample.values
        miss, units = printed - predicted, sample.units
        if self.is_log:
            one = 10.0**self.power
            # A mantissa runs round from 999 to 000, but has no digit before its point.
            is_mantissa = self.mantissa & (sample.values <= one)
            miss = wrapped(
                miss, np.where(is_mantissa, one, 10 * one) if self.mantissa else 10 * one
            )
            units = np.maximum(units, FLOAT_NOISE * one / 10)
        errors = wrapped(miss, sample.moduli) / units
        # Floats cannot tell the end of a very long figure.
        seen = (sample.moduli == 0) | (sample.moduli > 9 * FLOAT_NOISE * np.abs(predicted))
        return np.where((np.abs(errors) < FAR) & seen, errors, FAR)


def wrapped(miss: Floats, moduli: Floats | float) -> Floats:
    """Less the nearest multiple of the modulus, where there is one."""
    if isinstance(moduli, float):
        return np.asarray(miss - np.round(miss / moduli) * moduli)
    if not moduli.any():
        return miss
    return np.asarray(miss - np.round(miss / np.where(moduli, moduli, np.inf)) * moduli)


def unit_price(unit: str) -> float:
    if unit in ("", "km"):
        return prices.KILOMETRES * bool(unit)
    return prices.RARE_UNIT if unit in _RARE_UNITS else prices.FOREIGN_UNIT


def conversion(source: Source, unit: str, ellipsoid: Ellipsoid = JORDANS) -> float:
    if not unit:
        return 1.0
    m, km = source.dimension
    return float(1000**km / metres(unit, ellipsoid if unit == "geo-mi" else JORDANS) ** (m + km))
