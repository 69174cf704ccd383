"""The values that computers have taken for constants."""

import math
from decimal import ROUND_DOWN, ROUND_HALF_UP, Context, Decimal
from typing import NamedTuple

_MOST_DIGITS = 9
_MOST_UNSEEN = 7  # of a constant that the formula does not name; some long value always suits


class Familiar(NamedTuple):
    name: str
    value: float


# Napier's second table ends in 9995001.222927, where it should have 9995001.224804, and all his
# logarithms rest on that figure (Macdonald's notes to the Constructio, 1889).
NAPIER = Familiar(
    "Napier's factor, 1 − 3.76·10⁻⁷", math.log(0.9995001224804) / math.log(0.9995001222927)
)
# Napier's logarithm as it is often retold, to the base 1 − 10⁻⁷.
NAPIERS_BASE = Familiar("the base 1 − 10⁻⁷", -1e-7 / math.log1p(-1e-7))
_FRACTIONS_FOR_PI = {"22/7": 22 / 7, "355/113": 355 / 113, "377/120": 377 / 120, "√10": 10**0.5}


def shortened(name: str, value: float, most: int = _MOST_DIGITS) -> list[Familiar]:
    """A constant as it would be quoted: rounded, or else cut off."""
    exact = Decimal(repr(value))
    figures = dict.fromkeys(
        Context(digits, rounding).normalize(exact)
        for rounding in (ROUND_HALF_UP, ROUND_DOWN)
        for digits in range(2, most + 1)
    )
    known = {f"{figure:f}": float(figure) for figure in figures if figure != exact}
    known |= _FRACTIONS_FOR_PI if value == math.pi else {}
    return [Familiar(f"{name} = {text}", each) for text, each in known.items()]


def as_factors(name: str, value: float, power: int = 1) -> list[Familiar]:
    """What a short value of a constant does to a product that holds this power of it."""
    known = shortened(name, value, _MOST_UNSEEN)
    return [Familiar(text, (short / value) ** power) for text, short in known]


def of_angles() -> list[Familiar]:
    """Factors of an angle that is turned into radians."""
    radian = 180 / math.pi
    return [
        *as_factors("π", math.pi),
        *as_factors("1°", 1 / radian),
        *as_factors("ϱ°", radian, -1),
        *as_factors("ϱ′", 60 * radian, -1),
        *as_factors("ϱ″", 3600 * radian, -1),
    ]


def of_common_logarithms() -> list[Familiar]:
    return [*as_factors("the modulus", 1 / math.log(10)), *as_factors("ln 10", math.log(10), -1)]


def of_natural_logarithms() -> list[Familiar]:
    inverses = [Familiar(name, 1 / value) for name, value in of_common_logarithms()]
    return [NAPIER, NAPIERS_BASE, *inverses]


def of_exponents() -> list[Familiar]:
    return [Familiar(name, math.log(value)) for name, value in shortened("e", math.e)]


def near(value: float) -> list[Familiar]:
    """For a constant of which nothing is known: well-known ones, times a power of ten."""
    ln10 = math.log(10)
    known = {
        "π": math.pi,
        "2π": 2 * math.pi,
        "π/4": math.pi / 4,
        "4π/3": 4 * math.pi / 3,
        "π/180": math.pi / 180,
        "ln 10": ln10,
        "the modulus": 1 / ln10,
        "e": math.e,
        "√2": 2**0.5,
    }
    found = []
    for name, right in known.items() if value else ():
        power = round(math.log10(abs(value) / right))
        scale = math.copysign(10.0**power, value)
        times = f", times {scale:g}" * (scale != 1)
        if abs(value / scale / right - 1) < 0.01:
            # With fewer than three digits, a value is near to some constant by chance.
            short = [s for s in shortened(name, right) if abs(s.value / right - 1) < 1e-3]
            own = [Familiar(name, right), *short]
            found += [Familiar(text + times, each * scale) for text, each in own]
    scale = math.copysign(10.0 ** round(math.log10(abs(value) or 1)), value)
    return [*found, Familiar(NAPIER.name, NAPIER.value * scale)]
