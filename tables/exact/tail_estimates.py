"""The tails of the gamma and beta distributions and their quantiles, in floats.

They guide searches, and no digit is taken from here. One shape means the gamma distribution, and
two mean that of the odds z/(1 − z) of a beta variate z. The variate is given by its logarithm u,
and a tail by its logarithm too, so that nothing underflows.
"""

import math
from collections.abc import Iterator
from functools import lru_cache
from itertools import count, islice

_MOST_TERMS = 20_000  # A continued fraction needs about the root of the larger shape.
_MOST_STEPS = 60
_LAST_STEP = 1e-9  # Newton's next would be lost in the rounding.
_TINY = 1e-300
_LARGEST_EXPONENT = 700
_LARGEST_SHAPE = 1e7  # beyond any that has a value; the series would never end


def tail(upper: bool, x: float, *shapes: float) -> float:
    if not (x >= 0 and all(0 < shape <= _LARGEST_SHAPE for shape in shapes)):
        return math.nan
    return math.exp(_logarithms(upper, math.log(x), shapes)[0]) if x else float(upper)


def quantile(upper: bool, p: float, *shapes: float) -> float:
    if not (0 <= p <= 1 and all(0 < shape <= _LARGEST_SHAPE for shape in shapes)):
        return math.nan
    if p in (0, 1):
        return 0.0 if p == upper else math.nan
    return math.exp(log_quantile(upper != (p > 0.5), math.log(min(p, 1 - p)), shapes))


@lru_cache(4096)
def log_quantile(upper: bool, log_p: float, shapes: tuple[float, ...]) -> float:
    """By Newton's method, which cannot go astray: the tail's logarithm is concave in u."""
    a = shapes[0]
    if len(shapes) == 2:
        u = math.log(a / shapes[1])
    else:  # The upper tail falls so steeply that the steps must come from beyond the quantile.
        u = math.log(a + math.sqrt(-2 * a * log_p) - log_p if upper else a)
    for _ in range(_MOST_STEPS):
        log_tail, log_density = _logarithms(upper, u, shapes)
        step = (log_tail - log_p) * math.exp(min(log_tail - log_density, _LARGEST_EXPONENT))
        u += step if upper else -step
        if abs(step) < _LAST_STEP * max(1, abs(u)):
            break
    return u


def _logarithms(upper: bool, u: float, shapes: tuple[float, ...]) -> tuple[float, float]:
    """Of the tail, and of the density of u."""
    is_upper, share, log_density = _gamma(u, *shapes) if len(shapes) == 1 else _beta(u, *shapes)
    log_tail = log_density + math.log(share)
    if is_upper != upper:
        log_tail = math.log(max(-math.expm1(log_tail), _TINY))
    return log_tail, log_density


def _gamma(u: float, a: float) -> tuple[bool, float, float]:
    """Which tail converges well, its ratio to the density, and the density's logarithm."""
    x = math.exp(u)
    log_density = a * u - x - math.lgamma(a)
    if x > a + 1:  # Legendre's continued fraction
        terms = ((n * (a - n), x + 2 * n + 1 - a) for n in count(1))
        return True, 1 / _continued(x + 1 - a, terms), log_density
    total = term = 1 / a
    while term > 1e-17 * total:
        a += 1
        term *= x / a
        total += term
    return False, total, log_density


def _beta(u: float, a: float, b: float) -> tuple[bool, float, float]:
    """The same."""
    larger = -math.log1p(math.exp(-abs(u)))
    log_z, log_rest = larger + min(u, 0), larger - max(u, 0)
    log_density = a * log_z + b * log_rest + math.lgamma(a + b) - math.lgamma(a) - math.lgamma(b)
    if is_upper := u > math.log((a + 1) / (b + 1)):
        a, b, log_z = b, a, log_rest
    return is_upper, 1 / (a * _continued(1, _beta_terms(math.exp(log_z), a, b))), log_density


def _beta_terms(z: float, a: float, b: float) -> Iterator[tuple[float, float]]:
    for m in count():
        n = a + 2 * m
        yield -(a + m) * (a + b + m) * z / (n * (n + 1)), 1
        yield (m + 1) * (b - m - 1) * z / ((n + 1) * (n + 2)), 1


def _continued(first: float, terms: Iterator[tuple[float, float]]) -> float:
    """first + p₁/(q₁ + p₂/(q₂ + …)), by Lentz's method."""
    value, above, below = first, first, 0.0
    for p, q in islice(terms, _MOST_TERMS):
        above, below = q + p / above or _TINY, 1 / (q + p * below or _TINY)
        value *= above * below
        if abs(above * below - 1) < 1e-15:
            break
    return value
