"""How far each primitive can stray on a disc, from how far its operands do.

Each rule shows that the step agrees on the segment with a function that is analytic on the whole
disc, and bounds by how much that function differs from its value at the centre. The rules are
computed in fractions and rounded up. docs/speed.md says why each holds.
"""

import math
from fractions import Fraction
from typing import NamedTuple

from . import enclosures as E
from .enclosures import Enclosure

_BITS, _FINE_BITS = 32, 256
_RANGE = E.LARGEST_MAGNITUDE - 2000  # near the limit, each row must speak for itself
PI = Fraction(22, 7)  # from above
_ZERO = Fraction(0)


class Singular(ArithmeticError):
    """The disc may hold a pole or a branch point, or the segment a kink or a jump."""


class Centre(NamedTuple):
    """A step's value at the centre of the disc, and the bounds of its size."""

    value: Enclosure
    least: Fraction
    most: Fraction


class Disc(NamedTuple):
    at: Centre
    r: Fraction  # how far the step strays on the disc
    reach: Fraction  # and on the segment


def centre_of(value: Enclosure) -> Centre:
    least, largest = E.interval(E.absolute(_BITS, value), _BITS)
    if any(end[1] and abs(E.magnitude(end)) > _RANGE for end in (least, largest)):
        raise Singular
    return Centre(value, E.fraction(least), E.fraction(largest))


def rounded_up(r: Fraction) -> Fraction:
    excess = r.numerator.bit_length() - r.denominator.bit_length()
    if abs(excess) > _RANGE:
        raise Singular
    if (shift := _BITS - excess) < 0:
        return Fraction(-(-r.numerator // (r.denominator << -shift)) << -shift)
    return Fraction(-((-r.numerator << shift) // r.denominator), 1 << shift)


def most(value: Enclosure) -> Fraction:
    return centre_of(value).most


def clearance(size: Fraction, r: Fraction) -> Fraction:
    """How far from zero a value of this size stays while it strays by r."""
    if size <= r:
        raise Singular
    return size - r


def expm1(r: Fraction) -> Fraction:
    """A bound of |exp d − 1| for |d| ≤ r."""
    if r > 1000:
        raise Singular
    return r / (1 - r) if 4 * r < 1 else most(E.exp(_BITS, r)) - 1


def hyperbolic(r: Fraction) -> tuple[Fraction, Fraction]:
    """Bounds of sinh r and cosh r."""
    exp = 1 + expm1(r)
    return (exp - 1 / exp) / 2, (exp + 1 / exp) / 2


def total(f: Centre, x: Disc, y: Disc) -> Fraction:
    return x.r + y.r


def product(f: Centre, x: Disc, y: Disc) -> Fraction:
    return x.r * (y.at.most + y.r) + x.at.most * y.r


def quotient(f: Centre, x: Disc, y: Disc) -> Fraction:
    return (x.r + f.most * y.r) / clearance(y.at.least, y.r)


def ln(f: Centre, x: Disc) -> Fraction:
    return x.r / clearance(x.at.least, x.r)


def sqrt(f: Centre, x: Disc) -> Fraction:
    return x.r / (f.least * (1 + clearance(x.at.least, x.r) / x.at.least))


def power(f: Centre, x: Disc, y: Disc) -> Fraction:
    n = y.at.value
    if not y.r and isinstance(n, Fraction) and n.denominator == 1 and 0 <= n <= 64:
        return (x.at.most + x.r) ** n.numerator - x.at.most**n.numerator
    exponent = (y.at.most + y.r) * ln(f, x)  # how far y ln x strays
    if y.r:
        if E.certain_sign(x.at.value) != 1:
            raise Singular  # a negative number has powers at whole exponents only
        exponent += y.r * most(E.ln(_BITS, x.at.value))
    return f.most * expm1(exponent)


def sine(f: Centre, x: Disc) -> Fraction:
    sinh, cosh = hyperbolic(PI * x.r)
    # From all the bits of the sine: near its peak, the first of them say nothing of the cosine.
    rest = E.sub(_BITS, Fraction(1), E.power(_FINE_BITS, f.value, Fraction(2)))
    return f.most * (cosh - 1) + most(E.sqrt(_BITS, most(rest))) * sinh


def direction(f: Centre, y: Disc, x: Disc) -> Fraction:
    if y.r and E.certain_sign(x.at.value) != 1:
        clearance(y.at.least, y.reach)  # the direction jumps across the negative x-axis
    r = x.r + y.r
    return r / clearance(max(x.at.least, y.at.least), r) / 3


def arc(f: Centre, x: Disc, m: Disc) -> Fraction:
    if m.r:
        raise Singular
    _, cosh = hyperbolic(PI * x.r)
    return PI * x.r / clearance(Fraction(1), m.at.most * cosh**2) ** 2


def elliptic(is_first_kind: bool, f: Centre, x: Disc, m: Disc) -> Fraction:
    """∫ (1 − m sin²u)^∓½ du from 0 to πx: first m strays, with x real, and then x."""
    swing = expm1(2 * PI * x.r) / 2  # of sin²u, from its value on the real line
    highest = most(E.sinpi(_BITS, min(x.at.most + x.r, Fraction(1, 2)))) ** 2  # on the real line
    real = 0 if E.certain_sign(m.at.value) == -1 else m.at.most * highest
    # The real part of 1 − m sin²u is at least k, which is at most 1.
    k = clearance(Fraction(1), real + m.at.most * swing + m.r * (1 + swing))
    if is_first_kind:
        return PI * (m.r * x.at.most / (2 * k * k) + x.r / k)
    return PI * (m.r * x.at.most / (2 * k) + x.r * (1 + (m.at.most + m.r) * (1 + swing) / 2))


def absolute(f: Centre, x: Disc) -> Fraction:
    clearance(x.at.least, x.reach)
    return x.r


def sign(f: Centre, x: Disc) -> Fraction:
    clearance(x.at.least, x.reach)
    return _ZERO


def choice(f: Centre, truth: Disc, x: Disc, y: Disc) -> Fraction:
    if isinstance(truth.at.value, tuple):
        raise Singular
    return x.r if truth.at.value else y.r


def floor(f: Centre, x: Disc) -> Fraction:
    value = x.at.value
    low, high = map(E.fraction, value) if isinstance(value, tuple) else (value, value)
    if math.floor(low - x.reach) != math.floor(high + x.reach):
        raise Singular
    return _ZERO


def timespi(f: Centre, x: Disc, k: Disc) -> Fraction:
    return most(E.timespi(_BITS, x.r, k.at.value))


def exp(f: Centre, x: Disc) -> Fraction:
    return f.most * expm1(x.r)


def log10(f: Centre, x: Disc) -> Fraction:
    return ln(f, x) / 2
