"""The tails of the gamma and beta distributions and their quantiles, in Arb's ball arithmetic.

An operation takes the variate or the probability, and then the shapes: one for the gamma
distribution, and two for that of the odds z/(1 − z) of a beta variate z. The odds, unlike z, keep
their digits in both tails. Each operation is monotonic in every operand, so two corners of the
operands' intervals bound it.
"""

import math
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from typing import Any

from mpmath.libmp import libmpf

from ..errors import InputError
from . import enclosures as E
from . import strays, tail_estimates
from .balls import arb, ball_of, enclosure_of
from .enclosures import Enclosure
from .primitive import Primitive

# A shape is half the degrees of freedom, or a count. Beyond these, a value takes Arb too long.
_LEAST_SHAPE, _MOST_SHAPE = Fraction(1, 2_000_000), Fraction(1_000_001)
_LARGE_SHAPE = 100  # From here on Arb may take seconds and lose all bits, so we sum the series.
# At longer odds the series of the larger tail is the quicker, unless the smaller one is below
# exp(−_FAR_OUT), and so many digits would cancel.
_LONG_ODDS, _FAR_OUT = 8, 700
_TERMS_AT_ONCE = 8
_GUARD = 32  # bits
_MOST_LOST = 1 << 15  # bits that Arb may lose to cancellation
_MOST_STEPS = 40  # of Newton's method, each of which doubles the digits
_DISC_BITS = 128
_BELOW_LN_THREE_HALVES = Fraction(2, 5)
_ZERO, _HALF, _ONE = Fraction(0), Fraction(1, 2), Fraction(1)

_Shapes = tuple[Enclosure, ...]


def tail(upper: bool, bits: int, x: Enclosure, *shapes: Enclosure) -> Enclosure:
    """The probability below x, or above it."""
    _check_shapes(bits, shapes)
    _check_not_negative(x)
    # The lower tail grows with x and the second shape, and falls with the first.
    return _by_corners(partial(_tail_at, upper, bits), bits, (x, *shapes), (0, 1, 0))


def quantile(upper: bool, bits: int, p: Enclosure, *shapes: Enclosure) -> Enclosure:
    """The x that has the probability p below it, or above it."""
    _check_shapes(bits, shapes)
    rest = E.sub(bits, _ONE, p)
    below, above = (rest, p) if upper else (p, rest)
    _check_not_negative(below)
    if (sign := E.certain_sign(above)) != 1:
        raise E.Unsettled if sign is None else E.Undefined
    return _by_corners(partial(_quantile_at, upper, bits), bits, (p, *shapes), (upper, 0, 1))


def _check_not_negative(x: Enclosure) -> None:
    if E.certain_sign(x) == -1:
        raise E.Undefined
    if isinstance(x, tuple) and x[0][0]:
        raise E.Unsettled


def _check_shapes(bits: int, shapes: _Shapes) -> None:
    if any(E.certain_sign(shape) in (-1, 0) for shape in shapes):
        raise E.Undefined
    for shape in shapes:
        margins = E.sub(bits, shape, _LEAST_SHAPE), E.sub(bits, _MOST_SHAPE, shape)
        signs = [E.certain_sign(margin) for margin in margins]
        if -1 in signs and E.certain_sign(shape):
            raise E.OutOfRange(
                "degrees of freedom must be from 0.000001 to 2,000,000, or inf, "
                "and a count may be at most 1,000,000"
            )
        if -1 in signs or None in signs:
            raise E.Unsettled


def _by_corners(
    function: Callable[..., Enclosure], bits: int, operands: _Shapes, sides: tuple[int, ...]
) -> Enclosure:
    """`sides` tell which end of each operand belongs to one extreme."""
    if not any(isinstance(x, tuple) for x in operands):
        return function(*operands)
    pairs = list(zip(operands, sides, strict=False))
    corners = (
        [(x[side ^ flip],) * 2 if isinstance(x, tuple) else x for x, side in pairs]
        for flip in (0, 1)
    )
    return E.hull(bits, *(function(*corner) for corner in corners))


def _precisions(bits: int) -> Iterator[int]:
    """Digits cancel, the more so the larger the shapes."""
    extra = _GUARD
    while extra <= _MOST_LOST:
        yield bits + extra
        extra *= 2
    raise InputError("the distribution cannot be computed so far out, with so large a parameter")


def _in_arb(flint: Any, upper: bool, x: Any, *shapes: Any) -> Any:
    """One tail is computed, if possible the smaller, and the other follows from it."""
    is_upper, value = (_gamma if len(shapes) == 1 else _beta)(flint, x, *shapes)
    return value if is_upper == upper else 1 - value


def _gamma(flint: Any, x: Any, a: Any) -> tuple[bool, Any]:
    if a < _LARGE_SHAPE:
        is_upper = bool(x > a)
        return is_upper, (x.gamma_upper if is_upper else x.gamma_lower)(a, regularized=1)
    if x > a + flint.ctx.prec:  # By parts. What is left is a multiple of Γ(a − n, x).
        series = _sum(flint, lambda n: (a - n) / x, lambda n: a / x)
        return True, _density(x, a) / x * series
    return False, _density(x, a) / a * _sum(flint, lambda n: x / (a + n), lambda n: x / (a + n))


def _beta(flint: Any, x: Any, a: Any, b: Any) -> tuple[bool, Any]:
    is_small, density = a + b < _LARGE_SHAPE, _density(x, a, b)
    is_upper = bool(x * b > a)
    if not (is_small or 1 / _LONG_ODDS < x < _LONG_ODDS or density.log() < -_FAR_OUT):
        is_upper = bool(x > 1)
    if is_upper:
        x, a, b = 1 / x, b, a
    z = x / (1 + x)
    if is_small:
        return is_upper, z.beta_lower(a, b, regularized=1)

    def ratio(n: int) -> Any:  # DLMF 8.17.8. It tends to z, from above or from below.
        return z * (a + b + (n - 1)) / (a + n)

    return is_upper, density / a * _sum(flint, ratio, lambda n: ratio(n).max(z))


def _sum(flint: Any, ratio: Callable[[int], Any], bound: Callable[[int], Any]) -> Any:
    """1 + r₁ + r₁r₂ + …, where the rest from term n on is within its size/(1 − bound(n))."""
    total, term, n = flint.arb(0), flint.arb(1), 0
    negligible = flint.arb((1, -flint.ctx.prec))
    while term.is_finite() and not (abs(term) < negligible * total and bound(n) < 1):
        for _ in range(_TERMS_AT_ONCE):
            n += 1
            total, term = total + term, term * ratio(n)
    return total + flint.arb(0, (abs(term) / (1 - bound(n))).upper())


def _density(x: Any, a: Any, b: Any = None) -> Any:
    """Of ln x."""
    rest = -x if b is None else (a + b).lgamma() - b.lgamma() - (a + b) * x.log1p()
    return (a * x.log() - a.lgamma() + rest).exp()


def _is_zero(x: Enclosure) -> bool:
    return not (x[1][1] or x[0][1] if isinstance(x, tuple) else x)


def _tail_at(upper: bool, bits: int, x: Enclosure, *shapes: Enclosure) -> Enclosure:
    if _is_zero(x):
        return Fraction(upper)
    for working in _precisions(bits):
        with arb(working) as flint:
            value = _in_arb(flint, upper, *(ball_of(flint, y) for y in (x, *shapes)))
        if value.rel_accuracy_bits() >= bits:
            break
    return enclosure_of(value, bits)


def _quantile_at(upper: bool, bits: int, p: Enclosure, *shapes: Enclosure) -> Enclosure:
    if E.certain_sign(E.sub(bits, p, _HALF)) == 1:
        rest = (libmpf.mpf_sub(libmpf.fone, p[0]),) * 2 if isinstance(p, tuple) else 1 - p
        upper, p = not upper, rest
    if _is_zero(p):
        return _ZERO
    for working in _precisions(bits):
        with arb(working) as flint:
            bracket = _bracket(flint, upper, bits, *(ball_of(flint, y) for y in (p, *shapes)))
        if bracket is not None:
            break
    return enclosure_of(bracket, bits)


def _bracket(flint: Any, upper: bool, bits: int, p: Any, *shapes: Any) -> Any:
    """A ball whose ends have tails on both sides of p, or None if the precision is too low.

    Newton's method only proposes the ends.
    """
    log_p, width = p.log(), flint.arb((1, -bits))
    try:
        u = tail_estimates.log_quantile(upper, float(log_p), tuple(map(float, shapes)))
    except (ArithmeticError, ValueError):
        u = math.inf
    if not math.isfinite(u):
        raise E.out_of_range()
    x = flint.arb(u).exp().mid()
    for _ in range(_MOST_STEPS):
        value = _in_arb(flint, upper, x, *shapes)
        step = (value.log() - log_p) * value / _density(x, *shapes)
        if not step.rad() < width / 4:
            return None
        x = (x * (step if upper else -step).exp()).mid()
        if step * step * (1 + sum(shapes)) < width / 16:  # what the next step would be, at most
            break
    low, high = (x * (1 - width)).mid(), (x * (1 + width)).mid()
    less, more = (
        _in_arb(flint, upper, end, *shapes) for end in ((high, low) if upper else (low, high))
    )
    return low.union(high) if less < p < more else None


def _hides(x: Enclosure, *shapes: Enclosure) -> int:
    """A tail misses 1 by the other one."""
    ends = [E.interval(y, 64) for y in (x, *shapes)]
    middles = [(end[1], end[1]) for end in ends]
    tails = (_tail_at(upper, 8, *middles) for upper in (False, True))
    return max(-E.magnitude(E.interval(value, 8)[1]) if value else 0 for value in tails)


def _tail_stray(f: strays.Centre, x: strays.Disc, *shapes: strays.Disc) -> Fraction:
    growth = strays.expm1(_log_density_stray(x.at, x.r, shapes))
    return x.r * _density_at(x.at, shapes).most * (1 + growth)


def _quantile_stray(f: strays.Centre, p: strays.Disc, *shapes: strays.Disc) -> Fraction:
    """On a disc where the density strays by less than half, a tail takes each value once, and takes
    all those within half the radius times the density."""
    r = strays.rounded_up(2 * p.r / strays.clearance(_density_at(f, shapes).least, _ZERO))
    strays.clearance(_BELOW_LN_THREE_HALVES, _log_density_stray(f, r, shapes))
    return r


def _density_at(x: strays.Centre, shapes: tuple[strays.Disc, ...]) -> strays.Centre:
    if any(shape.r for shape in shapes) or not x.least:
        raise strays.Singular
    with arb(_DISC_BITS) as flint:
        at, *fixed = (ball_of(flint, y.value) for y in (x, *(shape.at for shape in shapes)))
        return strays.centre_of(enclosure_of(_density(at, *fixed) / at, _DISC_BITS))


def _log_density_stray(x: strays.Centre, r: Fraction, shapes: tuple[strays.Disc, ...]) -> Fraction:
    """Its derivative is (a − 1)/x, less 1 for the gamma distribution, or (a + b)/(1 + x)."""
    bits, (a, *b) = _DISC_BITS, (shape.at.value for shape in shapes)
    gap = strays.clearance(x.least, r)
    rise = E.div(bits, E.sub(bits, a, _ONE), x.value)
    fall = E.div(bits, E.add(bits, a, b[0]), E.add(bits, _ONE, x.value)) if b else _ONE
    change = r * (strays.most(rise) / gap + (strays.most(fall) / (1 + gap) if b else 0))
    return r * (strays.most(E.sub(bits, rise, fall)) + change)


PRIMITIVES = {}
for _side, _upper in ("lower", False), ("upper", True):
    PRIMITIVES[f"{_side}_tail"] = Primitive(
        partial(tail, _upper), partial(tail_estimates.tail, _upper), _tail_stray, hides=_hides
    )
    PRIMITIVES[f"{_side}_quantile"] = Primitive(
        partial(quantile, _upper), partial(tail_estimates.quantile, _upper), _quantile_stray
    )
