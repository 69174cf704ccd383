"""sin x / x and atanh x / x, which are 1 at 0 and analytic there."""

import math
from fractions import Fraction

from . import enclosures as E
from . import strays
from .enclosures import Enclosure
from .primitive import Primitive
from .strays import Centre, Disc

_ONE, _HALF = Fraction(1), Fraction(1, 2)


def sincpi(bits: int, x: Enclosure) -> Enclosure:
    """sin πx / πx."""
    angle = E.timespi(bits, x, _ONE)
    if E.certain_sign(x):
        return E.div(bits, E.sinpi(bits, x), angle)
    return E.hull(bits, _ONE, E.sub(bits, _ONE, E.power(bits, angle, Fraction(2)))) if x else _ONE


def atanhc(bits: int, x: Enclosure) -> Enclosure:
    if E.certain_sign(x):
        odds = E.div(bits, E.add(bits, _ONE, x), E.sub(bits, _ONE, x))
        return E.div(bits, E.ln(bits, odds), E.add(bits, x, x))
    square = E.power(bits, x, Fraction(2))
    if E.certain_sign(E.sub(bits, _HALF, square)) != 1:
        raise E.Unsettled
    return E.hull(bits, _ONE, E.add(bits, _ONE, square)) if x else _ONE  # 1 + x²/3 + x⁴/5 + …


def _sincpi_stray(f: Centre, x: Disc) -> Fraction:
    """sin z / z is ∫ cos zt dt from 0 to 1, and |sin zt| ≤ cosh Im z."""
    r = strays.PI * x.r
    return r * strays.hyperbolic(r)[1] / 2


def _atanhc_stray(f: Centre, x: Disc) -> Fraction:
    """atanh z / z is ∫ dt / (1 − z²t²) from 0 to 1."""
    most = x.at.most + x.r
    return x.r * 2 * most / (3 * strays.clearance(_ONE, most**2) ** 2)


def _sincpi_estimate(x: float) -> float:
    return math.sin(math.pi * x) / (math.pi * x) if x % 1 else float(not x)


PRIMITIVES = {
    "sincpi": Primitive(sincpi, _sincpi_estimate, _sincpi_stray),
    "atanhc": Primitive(atanhc, lambda x: math.atanh(x) / x if x else 1.0, _atanhc_stray),
}
