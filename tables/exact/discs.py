"""How far an expression can stray on a disc of the complex plane: the M of Cauchy's estimate.

The disc lies about a real point, and its real diameter holds the segment that is to be tabulated.
Step by step, each rule shows that the step agrees on the segment with a function that is analytic
on the whole disc, and bounds by how much that function differs from its value at the centre.
The rules are computed in fractions and rounded up. docs/speed.md says why each holds.
"""

from collections.abc import Callable
from fractions import Fraction
from math import floor
from typing import NamedTuple

from . import enclosures as E
from .enclosures import Enclosure
from .programs import Program

_BITS = 32
_RANGE = E.LARGEST_MAGNITUDE - 2000  # near the limit, each row must speak for itself
_PI = Fraction(22, 7)  # from above
_ZERO = Fraction(0)


class Singular(ArithmeticError):
    """The disc may hold a pole or a branch point, or the segment a kink or a jump."""


class _Centre(NamedTuple):
    """A step's value at the centre of the disc, and the bounds of its size."""

    value: Enclosure
    least: Fraction
    most: Fraction


class _Disc(NamedTuple):
    at: _Centre
    r: Fraction  # how far the step strays on the disc
    reach: Fraction  # and on the segment


class Discs:
    """The discs about the middle of one segment. Raises what `Program.run` does, or `Singular`."""

    def __init__(self, program: Program, first: Fraction, last: Fraction, bits: int) -> None:
        values: list[Enclosure] = []
        program.run((first + last) / 2, bits, values)
        self._steps = program.steps
        self._half = (last - first) / 2
        used = {i for step in self._steps if step.varies for i in step.operands}
        self._centres = {i: _centre(values[i]) for i in sorted(used | {len(values) - 1})}

    def stray(self, ratio: int) -> Fraction:
        """A bound of |f(z) − f(centre)| on a disc `ratio` times as wide as the segment."""
        discs: dict[int, _Disc] = {}
        for i, centre in self._centres.items():
            step = self._steps[i]
            if step.op == "variable":
                r = self._half * ratio
            elif step.varies and any(discs[j].r for j in step.operands):
                r = _rounded_up(RULES[step.op](centre, *[discs[j] for j in step.operands]))
            else:
                r = _ZERO
            discs[i] = _Disc(centre, r, r and r / ratio)  # Schwarz's lemma
        return r


def _centre(value: Enclosure) -> _Centre:
    least, most = E.interval(E.absolute(_BITS, value), _BITS)
    if any(end[1] and abs(E.magnitude(end)) > _RANGE for end in (least, most)):
        raise Singular
    return _Centre(value, E.fraction(least), E.fraction(most))


def _rounded_up(r: Fraction) -> Fraction:
    excess = r.numerator.bit_length() - r.denominator.bit_length()
    if abs(excess) > _RANGE:
        raise Singular
    if (shift := _BITS - excess) < 0:
        return Fraction(-(-r.numerator // (r.denominator << -shift)) << -shift)
    return Fraction(-((-r.numerator << shift) // r.denominator), 1 << shift)


def _most(value: Enclosure) -> Fraction:
    return _centre(value).most


def _clearance(size: Fraction, r: Fraction) -> Fraction:
    """How far from zero a value of this size stays while it strays by r."""
    if size <= r:
        raise Singular
    return size - r


def _expm1(r: Fraction) -> Fraction:
    """A bound of |exp d − 1| for |d| ≤ r."""
    if r > 1000:
        raise Singular
    return r / (1 - r) if 4 * r < 1 else _most(E.exp(_BITS, r)) - 1


def _hyperbolic(r: Fraction) -> tuple[Fraction, Fraction]:
    """Bounds of sinh r and cosh r."""
    exp = 1 + _expm1(r)
    return (exp - 1 / exp) / 2, (exp + 1 / exp) / 2


def _sum(f: _Centre, x: _Disc, y: _Disc) -> Fraction:
    return x.r + y.r


def _product(f: _Centre, x: _Disc, y: _Disc) -> Fraction:
    return x.r * (y.at.most + y.r) + x.at.most * y.r


def _quotient(f: _Centre, x: _Disc, y: _Disc) -> Fraction:
    return (x.r + f.most * y.r) / _clearance(y.at.least, y.r)


def _ln(f: _Centre, x: _Disc) -> Fraction:
    return x.r / _clearance(x.at.least, x.r)


def _sqrt(f: _Centre, x: _Disc) -> Fraction:
    return x.r / (f.least * (1 + _clearance(x.at.least, x.r) / x.at.least))


def _power(f: _Centre, x: _Disc, y: _Disc) -> Fraction:
    n = y.at.value
    if not y.r and isinstance(n, Fraction) and n.denominator == 1 and 0 <= n <= 64:
        return (x.at.most + x.r) ** n.numerator - x.at.most**n.numerator
    exponent = (y.at.most + y.r) * _ln(f, x)  # how far y ln x strays
    if y.r:
        if E.certain_sign(x.at.value) != 1:
            raise Singular  # a negative number has powers at whole exponents only
        exponent += y.r * _most(E.ln(_BITS, x.at.value))
    return f.most * _expm1(exponent)


def _sine(f: _Centre, x: _Disc) -> Fraction:
    sinh, cosh = _hyperbolic(_PI * x.r)
    return f.most * (cosh - 1) + _most(E.sqrt(_BITS, 1 - f.least**2)) * sinh


def _direction(f: _Centre, y: _Disc, x: _Disc) -> Fraction:
    if y.r and E.certain_sign(x.at.value) != 1:
        _clearance(y.at.least, y.reach)  # the direction jumps across the negative x-axis
    r = x.r + y.r
    return r / _clearance(max(x.at.least, y.at.least), r) / 3


def _arc(f: _Centre, x: _Disc, m: _Disc) -> Fraction:
    if m.r:
        raise Singular
    _, cosh = _hyperbolic(_PI * x.r)
    return _PI * x.r / _clearance(Fraction(1), m.at.most * cosh**2) ** 2


def _absolute(f: _Centre, x: _Disc) -> Fraction:
    _clearance(x.at.least, x.reach)
    return x.r


def _sign(f: _Centre, x: _Disc) -> Fraction:
    _clearance(x.at.least, x.reach)
    return _ZERO


def _floor(f: _Centre, x: _Disc) -> Fraction:
    value = x.at.value
    low, high = map(E.fraction, value) if isinstance(value, tuple) else (value, value)
    if floor(low - x.reach) != floor(high + x.reach):
        raise Singular
    return _ZERO


RULES: dict[str, Callable[..., Fraction]] = {
    "add": _sum,
    "sub": _sum,
    "mul": _product,
    "div": _quotient,
    "ratio": _quotient,
    "pow": _power,
    "timespi": lambda f, x, k: _most(E.timespi(_BITS, x.r, k.at.value)),
    "sqrt": _sqrt,
    "exp": lambda f, x: f.most * _expm1(x.r),
    "ln": _ln,
    "log10": lambda f, x: _ln(f, x) / 2,
    "sinpi": _sine,
    "atan2pi": _direction,
    "arcpi": _arc,
    "abs": _absolute,
    "sign": _sign,
    "floor": _floor,
}
