"""The special functions, with mpmath's names and conventions, in Arb's ball arithmetic.

mpmath's intervals lack most of them. What would be complex is undefined.
"""

import math
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple

from mpmath.libmp import libmpf

from ..errors import InputError
from . import enclosures as E
from . import strays
from .balls import arb, ball_of, enclosure_of
from .enclosures import Enclosure
from .primitive import Primitive

_MOST_ORDER = 10_000  # of Bessel's and Legendre's functions; beyond it, Arb loses too many bits
EXTRA = "the extra 'special': pip install python-flint"
_DISC_BITS, _FLOAT_BITS = 128, 50
_ZERO, _HALF, _ONE = Fraction(0), Fraction(1, 2), Fraction(1)


def available() -> bool:
    try:
        import flint  # noqa: F401
    except ImportError:
        return False
    return True


def require(name: str) -> None:
    if not available():
        raise InputError(f"{name} needs {EXTRA}")


class _Special(NamedTuple):
    """A function whose last operand is its argument."""

    in_arb: Callable[..., Any]  # of complex balls
    check: Callable[..., None] | None = None  # raises unless the value is certainly real
    # Whether it has no cut in a complex ball. A pole shows by itself: the value is not finite.
    uncut: Callable[..., bool] | None = None
    is_monotonic: bool = False
    hides: Callable[..., int] | None = None
    in_math: Callable[[float], float] | None = None

    def enclosure(self, bits: int, *operands: Enclosure) -> Enclosure:
        if self.check:
            self.check(bits, *operands)
        x = operands[-1]
        # A wide ball would give one far too wide.
        by_ends = self.is_monotonic and isinstance(x, tuple)
        points = [((end, end),) for end in E.interval(x, bits)] if by_ends else [operands]
        with arb(bits) as flint:
            balls = [[flint.acb(ball_of(flint, y)) for y in at] for at in points]
            values = [enclosure_of(self.in_arb(*at).real, bits) for at in balls]
        return E.hull(bits, *values) if by_ends else values[0]

    def estimate(self, *operands: float) -> float:
        if self.check:
            self.check(53, *map(Fraction, operands))
        if self.in_math:
            return self.in_math(*operands)
        for bits in 64, 320, 1280:
            with arb(bits) as flint:
                value = self.in_arb(*map(flint.acb, operands)).real
            if value.rel_accuracy_bits() > _FLOAT_BITS:
                break
        return float(value) if value.is_finite() else math.nan

    def stray(self, f: strays.Centre, *discs: strays.Disc) -> Fraction:
        *fixed, x = discs
        if any(disc.r for disc in fixed):
            raise strays.Singular
        with arb(_DISC_BITS) as flint:
            about = flint.arb(0, ball_of(flint, x.r).upper())
            balls = [flint.acb(ball_of(flint, disc.at.value)) for disc in fixed]
            balls.append(flint.acb(ball_of(flint, x.at.value) + about, about))
            if not (self.uncut and self.uncut(*balls)):
                raise strays.Singular
            change = self.in_arb(*balls) - ball_of(flint, f.value)
            if not change.is_finite():
                raise strays.Singular
            return strays.most(enclosure_of(change.abs_upper(), _DISC_BITS))

    def primitive(self) -> Primitive:
        stray = self.stray if self.uncut else None
        return Primitive(self.enclosure, self.estimate, stray, hides=self.hides)


def _side(bits: int, x: Enclosure, of: Fraction = _ZERO) -> int:
    """−1, 0 or 1, as x is less than, equal to or greater than `of`."""
    if (sign := E.certain_sign(E.sub(bits, x, of))) is None:
        raise E.Unsettled
    return sign


def _is_whole(x: Enclosure) -> bool:
    if isinstance(x, tuple) and E.holds_whole(x):
        raise E.Unsettled
    return not isinstance(x, tuple) and x.denominator == 1


def _unless(outside: Callable[..., bool]) -> Callable[..., None]:
    def check(bits: int, *operands: Enclosure) -> None:
        if outside(bits, *operands):
            raise E.Undefined

    return check


def _size(x: Enclosure) -> int:
    """A whole number no less than |x|."""
    return max(abs(int(libmpf.to_int(end))) for end in E.interval(x, 32)) + 1


def _bessel(method: str, first_kind: bool) -> _Special:
    def outside(bits: int, n: Enclosure, x: Enclosure) -> bool:
        if not isinstance(n, tuple) and abs(n) > _MOST_ORDER:
            raise InputError(f"the order of a Bessel function may be at most {_MOST_ORDER:,}")
        if E.certain_sign(x) == 1 or (first_kind and _is_whole(n)):
            return False
        return _side(bits, x) < 0 or not first_kind or _side(bits, n) < 0

    return _Special(
        lambda n, x: getattr(x, method)(n),
        _unless(outside),
        lambda n, x: x.real > 0 or (first_kind and n.real.is_integer()),
        # Its series cancels by up to exp 2|x|, and is divided by n!.
        hides=lambda n, x: 3 * min(_size(x), _MOST_ORDER) + _size(n) * _size(n).bit_length(),
    )


def _past_the_quarter(bits: int, x: Enclosure, m: Enclosure, is_first_kind: bool) -> bool:
    """Whether the integral from 0 to πx meets a quarter turn that it cannot pass."""
    size = E.absolute(bits, x)
    if E.certain_sign(E.sub(bits, size, _HALF)) == -1 or (side := _side(bits, m, _ONE)) < 0:
        return False
    return (side > 0 or is_first_kind) and _side(bits, size, _HALF) >= 0


def _outside_legendre(bits: int, n: Enclosure, x: Enclosure) -> bool:
    if not isinstance(n, tuple) and abs(n) > _MOST_ORDER:
        raise InputError(f"the degree of a Legendre function may be at most {_MOST_ORDER:,}")
    if E.certain_sign(E.add(bits, x, _ONE)) == 1 or _is_whole(n):
        return False
    return _side(bits, x, -_ONE) <= 0


def _legendre(n: Any, x: Any) -> Any:
    if not n.real.is_integer():
        return x.legendre_p(n)
    n = n.real if n.real >= 0 else -1 - n.real
    return x.real.legendre_p(n) if x.imag.is_zero() else x.legendre_p(n)


def _legendre_estimate(n: float, x: float) -> float:
    """A polynomial by Bonnet's recurrence, which is far quicker than Arb."""
    if not (0 <= n <= _MOST_ORDER and n % 1 == 0):
        return math.nan if abs(n) > _MOST_ORDER else _SPECIAL["legendre"].estimate(n, x)
    before, value = 0.0, 1.0
    for k in range(int(n)):
        before, value = value, ((2 * k + 1) * x * value - k * before) / (k + 1)
    return value


def _outside_binomial(bits: int, n: Enclosure, k: Enclosure) -> bool:
    """Whether Γ(n + 1) has a pole that none below the bar cancels."""
    is_polynomial = not isinstance(k, tuple) and k.denominator == 1 and k >= 0
    if is_polynomial or E.certain_sign(E.add(bits, n, _ONE)) == 1:
        return False
    return _is_whole(n) and not _is_whole(k)


def _binomial(n: Any, k: Any) -> Any:
    for count in k, n - k:
        if count.real.is_integer() and count.real >= 0:
            return (n - count + 1).rising(count) * (count + 1).rgamma()
    if k.real.is_integer() and (n.real.is_exact() or not n.real.contains_integer()):
        return 0 * k
    return (n + 1).gamma() * (k + 1).rgamma() * (n - k + 1).rgamma()


def _everywhere(x: Any) -> bool:
    return True


def _right_of_zero(x: Any) -> bool:
    return bool(x.real > 0)


def _left_of_one(m: Any) -> bool:
    return bool(m.real < 1)


def _tail(x: Enclosure) -> int:
    """erfc x is about exp(−x²)."""
    return 2 * _size(x) ** 2


_POSITIVE = _unless(lambda bits, x: _side(bits, x) <= 0)
_SPECIAL = {
    "erf": _Special(lambda x: x.erf(), None, _everywhere, True, _tail, math.erf),
    "erfc": _Special(lambda x: x.erfc(), None, _everywhere, True, _tail, math.erfc),
    "gamma": _Special(
        lambda x: x.gamma(),
        _unless(lambda bits, x: _side(bits, x) <= 0 and _is_whole(x)),
        _everywhere,
        in_math=math.gamma,
    ),
    "loggamma": _Special(lambda x: x.lgamma(), _POSITIVE, _right_of_zero, in_math=math.lgamma),
    "zeta": _Special(
        lambda x: x.zeta(),
        _unless(lambda bits, x: not _side(bits, x, _ONE)),
        _everywhere,
        hides=_size,  # ζ(x) is about 1 + 2⁻ˣ
    ),
    "besselj": _bessel("bessel_j", True),
    "bessely": _bessel("bessel_y", False),
    "besseli": _bessel("bessel_i", True),
    "besselk": _bessel("bessel_k", False),
    "ellipk": _Special(
        lambda m: m.elliptic_k(),
        _unless(lambda bits, m: _side(bits, m, _ONE) >= 0),
        _left_of_one,
        is_monotonic=True,
    ),
    "ellipe": _Special(
        lambda m: m.elliptic_e(),
        _unless(lambda bits, m: _side(bits, m, _ONE) > 0),
        is_monotonic=True,
    ),
    # The incomplete integrals, from 0 to πx. The caller sees to it that m sin²πx ≤ 1.
    "ellipfpi": _Special(
        lambda x, m: x.elliptic_f(x, m, pi=True),
        _unless(lambda bits, x, m: _past_the_quarter(bits, x, m, True)),
    ),
    "ellipepi": _Special(
        lambda x, m: x.elliptic_e_inc(x, m, pi=True),
        _unless(lambda bits, x, m: _past_the_quarter(bits, x, m, False)),
    ),
    "ei": _Special(lambda x: x.ei(), _unless(lambda bits, x: not _side(bits, x)), _right_of_zero),
    "si": _Special(lambda x: x.si(), None, _everywhere),
    "ci": _Special(lambda x: x.ci(), _POSITIVE, _right_of_zero),
    "legendre": _Special(
        _legendre, _unless(_outside_legendre), lambda n, x: n.real.is_integer() or x.real > -1
    ),
    "binomial": _Special(_binomial, _unless(_outside_binomial)),
}
PRIMITIVES = {name: special.primitive() for name, special in _SPECIAL.items()}
PRIMITIVES["legendre"] = PRIMITIVES["legendre"]._replace(estimate=_legendre_estimate)


def _complete(f: strays.Centre, m: strays.Disc) -> Fraction:
    return strays.elliptic(False, f, strays.Disc(strays.centre_of(_HALF), _ZERO, _ZERO), m)


# Arb bounds these on none but the smallest discs.
for _name, _rule in (
    ("ellipe", _complete),
    ("ellipfpi", partial(strays.elliptic, True)),
    ("ellipepi", partial(strays.elliptic, False)),
):
    PRIMITIVES[_name] = PRIMITIVES[_name]._replace(stray=_rule)
