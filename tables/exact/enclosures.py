"""The primitive operations on enclosures: exact fractions while they last, then intervals.

Only mpmath's low-level functions are used. They take their precision as an argument, so no
context of the caller's is read or changed.
"""

from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache
from math import isqrt

from mpmath.libmp import libelefun, libmpf, libmpi

from ..errors import InputError
from .expressions import size

Bound = tuple[int, int, int, int]  # mpmath's raw number: sign, mantissa, exponent, bit count
Interval = tuple[Bound, Bound]
Enclosure = Fraction | Interval

LARGEST_MAGNITUDE = 33220  # bits: 10¹⁰⁰⁰⁰
_LARGEST_EXPONENT = 32  # bits of an x whose exp x is far past that
_GUARD = 20
_LONG = 1000  # bits of an integer from which mpmath is slow to strip the twos
_ZERO, _ONE, _HALF = Fraction(0), Fraction(1), Fraction(1, 2)


class Undefined(ArithmeticError):
    """The operation certainly has no value."""


class Unsettled(ArithmeticError):
    """An operand is not known well enough to say whether the operation has a value."""


class OutOfRange(InputError):
    """A step's value is certainly past the limit of size."""


def out_of_range() -> InputError:
    return OutOfRange("the formula reaches a number too large or too small; the limit is 1e10000")


def interval(x: Enclosure, bits: int) -> Interval:
    if isinstance(x, tuple):
        return x
    return _quotient(x.numerator, x.denominator, bits)


def _quotient(p: int, q: int, bits: int) -> Interval:
    if q == 1 and p.bit_length() <= bits:
        point = libmpf.from_int(p)
        return point, point
    if q.bit_length() > _LONG and (twos := (q & -q).bit_length() - 1):
        low, high = _quotient(p, q >> twos, bits)
        return libmpf.mpf_shift(low, -twos), libmpf.mpf_shift(high, -twos)
    return libmpf.from_rational(p, q, bits, "f"), libmpf.from_rational(p, q, bits, "c")


def fraction(x: Bound) -> Fraction:
    sign, mantissa, exponent, _ = x
    numerator = -int(mantissa) if sign else int(mantissa)
    return Fraction(numerator << max(exponent, 0), 1 << max(-exponent, 0))


def holds_whole(x: Interval) -> bool:
    return bool(libmpf.mpf_le(x[0], libmpf.mpf_floor(x[1])))


def certain_sign(x: Enclosure) -> int | None:
    """−1, 0 or 1; None for an interval that holds zero."""
    if not isinstance(x, tuple):
        return (x.numerator > 0) - (x.numerator < 0)
    low, high = x
    if high[0]:
        return -1
    return 1 if low[1] and not low[0] else None


def magnitude(x: Bound) -> int:
    """The least n with |x| < 2ⁿ; far below any limit for zero."""
    return x[2] + x[3] if x[1] else -(1 << 62)


def _sign(x: Enclosure) -> int:
    sign = certain_sign(x)
    if sign is None:
        raise Unsettled
    return sign


def _kept(x: Fraction, bits: int) -> Enclosure:
    # Fractions may grow without end; one that outgrows the precision becomes an interval.
    return x if size(x) <= 2 * bits + 512 else interval(x, bits)


def _monotonic(function: Callable[..., Bound], x: Interval, bits: int) -> Interval:
    # mpmath's functions can miss the true value by a hair, even with directed rounding.
    # So compute with guard bits, then widen by a whole unit of the working precision.
    # The ends get no more bits than the precision: with more, mpf_log takes ¼ + ε for 1 + ε.
    low, high = libmpi.mpi_pos(x, bits)
    raw = function(low, bits + _GUARD, "f"), function(high, bits + _GUARD, "c")
    return _mul(raw, _about_one(bits), bits)


_mul: Callable[[Interval, Interval, int], Interval] = libmpi.mpi_mul
_div: Callable[[Interval, Interval, int], Interval] = libmpi.mpi_div
_add: Callable[[Interval, Interval, int], Interval] = libmpi.mpi_add
_sub: Callable[[Interval, Interval, int], Interval] = libmpi.mpi_sub


@lru_cache(64)
def _about_one(bits: int) -> Interval:
    one = 1 << (bits - 1)
    return libmpf.from_man_exp(one - 1, 1 - bits), libmpf.from_man_exp(one + 1, 1 - bits)


@lru_cache(64)
def _pi(bits: int) -> Interval:
    point = libelefun.mpf_pi(bits + _GUARD)
    return _mul((point, point), _about_one(bits), bits)


@lru_cache(64)
def _ln10(bits: int) -> Interval:
    return _monotonic(libelefun.mpf_log, interval(Fraction(10), bits), bits)


def add(bits: int, x: Enclosure, y: Enclosure) -> Enclosure:
    if isinstance(x, tuple) or isinstance(y, tuple):
        return _add(interval(x, bits), interval(y, bits), bits)
    return _kept(x + y, bits)


def sub(bits: int, x: Enclosure, y: Enclosure) -> Enclosure:
    if isinstance(x, tuple) or isinstance(y, tuple):
        return _sub(interval(x, bits), interval(y, bits), bits)
    return _kept(x - y, bits)


def mul(bits: int, x: Enclosure, y: Enclosure) -> Enclosure:
    if not x or not y:
        return _ZERO
    if isinstance(x, tuple) or isinstance(y, tuple):
        return _mul(interval(x, bits), interval(y, bits), bits)
    return _kept(x * y, bits)


def div(bits: int, x: Enclosure, y: Enclosure) -> Enclosure:
    if not _sign(y):
        raise Undefined
    if not x:
        return _ZERO
    if isinstance(x, tuple) or isinstance(y, tuple):
        return _div(interval(x, bits), interval(y, bits), bits)
    return _kept(x / y, bits)


def timespi(bits: int, x: Enclosure, k: Enclosure) -> Enclosure:
    return mul(bits, x, power(bits, _pi(bits), k))


def absolute(bits: int, x: Enclosure) -> Enclosure:
    return libmpi.mpi_abs(x, bits) if isinstance(x, tuple) else abs(x)


def sign(bits: int, x: Enclosure) -> Enclosure:
    if isinstance(x, tuple) and certain_sign(x) is None:
        return libmpf.from_int(libmpf.mpf_sign(x[0])), libmpf.from_int(libmpf.mpf_sign(x[1]))
    return Fraction(_sign(x))


def positive(bits: int, x: Enclosure) -> Enclosure:
    """1 if x > 0, and else 0."""
    if isinstance(x, tuple) and certain_sign(x) is None:
        return (libmpf.fzero, libmpf.fone) if x[1][1] else _ZERO
    return _ONE if certain_sign(x) == 1 else _ZERO


def hull(bits: int, x: Enclosure, y: Enclosure) -> Interval:
    (a, b), (c, d) = interval(x, bits), interval(y, bits)
    return a if libmpf.mpf_le(a, c) else c, d if libmpf.mpf_le(b, d) else b


def choice(bits: int, truth: Enclosure, x: Enclosure, y: Enclosure) -> Enclosure:
    return hull(bits, x, y) if isinstance(truth, tuple) else x if truth else y


def floor(bits: int, x: Enclosure) -> Enclosure:
    if not isinstance(x, tuple):
        return Fraction(x.numerator // x.denominator)
    low, high = (libmpf.mpf_floor(end) for end in x)
    return Fraction(int(libmpf.to_int(low))) if low == high else (low, high)


def sqrt(bits: int, x: Enclosure) -> Enclosure:
    if isinstance(x, tuple):
        if x[0][0]:
            raise Undefined if x[1][0] else Unsettled
    elif x < 0:
        raise Undefined
    elif (root := Fraction(isqrt(x.numerator), isqrt(x.denominator))) ** 2 == x:
        return root
    return libmpi.mpi_sqrt(interval(x, bits), bits)  # type: ignore[no-any-return]


def exp(bits: int, x: Enclosure) -> Enclosure:
    if not x:
        return _ONE
    x = interval(x, bits)
    if not x[1][0] and magnitude(x[1]) > _LARGEST_EXPONENT:
        certain = certain_sign(x) and magnitude(x[0]) >= _LARGEST_EXPONENT
        raise out_of_range() if certain else Unsettled
    return _monotonic(_exp, x, bits)


def _exp(x: Bound, bits: int, rounding: str) -> Bound:
    """However small it is, the result is not zero: mpmath's exponents have no limit."""
    twos = 0
    if magnitude(x) > _LARGEST_EXPONENT:  # mpmath would raise e to a huge power by squaring
        wide = bits + magnitude(x) + _GUARD
        ln2 = libelefun.mpf_ln2(wide)
        twos = int(libmpf.to_int(libmpf.mpf_div(x, ln2, wide)))
        x = libmpf.mpf_sub(x, libmpf.mpf_mul_int(ln2, twos, wide), bits + _GUARD)
    return libmpf.mpf_shift(libelefun.mpf_exp(x, bits, rounding), twos)  # type: ignore[no-any-return]


def ln(bits: int, x: Enclosure) -> Enclosure:
    if _sign(x) <= 0:
        raise Undefined
    return _ZERO if x == 1 else _monotonic(libelefun.mpf_log, interval(x, bits), bits)


def log10(bits: int, x: Enclosure) -> Enclosure:
    if not isinstance(x, tuple) and x > 0 and 1 in (x.numerator, x.denominator):
        whole = x.numerator * x.denominator
        twos = (whole & -whole).bit_length() - 1
        if whole == 10**twos:
            return Fraction(twos if x > 1 else -twos)
    return div(bits, ln(bits, x), _ln10(bits))


def power(bits: int, x: Enclosure, y: Enclosure) -> Enclosure:
    if isinstance(y, tuple) or y.denominator != 1:
        if isinstance(x, tuple) and not x[0][1] and x[1][1] and certain_sign(y) == 1:
            return x[0], interval(power(bits, (x[1], x[1]), y), bits)[1]  # from zero upwards
        if not _sign(x) and _sign(y) > 0:
            return _ZERO
        if isinstance(y, tuple) and _sign(x) < 0 and holds_whole(y):
            raise Unsettled  # y may yet prove to be a whole number
        return exp(bits, mul(bits, y, ln(bits, x)))
    n = y.numerator
    if n < 0:
        return div(bits, _ONE, power(bits, x, -y))
    if not isinstance(x, tuple) and (n * size(x) <= 2 * bits + 512 or x in (-1, 0, 1)):
        return x ** (n if x not in (-1, 0, 1) else min(n, 2 - n % 2))
    if n.bit_length() > 64:
        sized = exp(bits, mul(bits, y, ln(bits, absolute(bits, x))))
        return mul(bits, sized, Fraction(_sign(x) ** (n % 2)))
    return libmpi.mpi_pow_int(interval(x, bits), n, bits)  # type: ignore[no-any-return]


def sinpi(bits: int, x: Enclosure) -> Enclosure:
    """sin πx."""
    if not isinstance(x, tuple):
        # Reduce exactly to −½ … ½, where the rational sines are at 0, ±⅙ and ±½.
        q = x.denominator
        p = (2 * x.numerator + q) % (4 * q) - q
        p = 2 * q - p if p > q else p
        if abs(p) in (0, q):
            return Fraction(p, q)
        if 3 * abs(p) == q:
            return _HALF if p > 0 else -_HALF
        return _monotonic(libelefun.mpf_sin_pi, _quotient(p, 2 * q, bits), bits)
    return libmpi.mpi_sin(_mul(x, _pi(bits), bits), bits)  # type: ignore[no-any-return]


def atan2pi(bits: int, y: Enclosure, x: Enclosure) -> Enclosure:
    """The direction of the point (x, y), in half turns: −1 excluded to 1."""
    if certain_sign(x) == 1:
        return _atanpi(bits, div(bits, y, x))
    if side := _sign(y):
        return sub(bits, side * _HALF, _atanpi(bits, div(bits, x, y)))
    if _sign(x):
        return _ONE
    raise Undefined


def _atanpi(bits: int, x: Enclosure) -> Enclosure:
    if not isinstance(x, tuple) and x in (-1, 0, 1):
        return x / 4
    return _div(_monotonic(libelefun.mpf_atan, interval(x, bits), bits), _pi(bits), bits)
