"""The distributions of statistics, from the tails of the gamma and beta distributions.

The relations are those of Abramowitz and Stegun, chapter 26. As in Octave, p is the lower tail.
Infinitely many degrees of freedom give the limit.
"""

from fractions import Fraction
from functools import partial

from ..exact import expressions as X
from ..exact.expressions import Expr

# With one shape they are the gamma distribution's, and with two those of a beta variate's odds.
_below, _above = partial(Expr, "lower_tail"), partial(Expr, "upper_tail")
_from_below, _from_above = partial(Expr, "lower_quantile"), partial(Expr, "upper_quantile")
_ZERO, _HALF, _ONE = X.lift(0), X.lift(Fraction(1, 2)), X.lift(1)


def _given(value: Expr, x: Expr, *freedoms: Expr) -> Expr:
    """Undefined where x is, or a number of degrees of freedom is not positive, in every case."""
    for k in freedoms:
        value = X.provided(value, 1 / k)
    return value + 0 * x


def _unless_infinite(k: Expr, value: Expr, limit: Expr) -> Expr:
    return X.choice(X.positive(1 / k), value, limit)


def _both_tails(p: Expr) -> Expr:
    """Of a symmetric distribution, beyond the quantile of p and its mirror image."""
    return X.choice(X.positive(_HALF - p), 2 * p, 2 - 2 * p)


def ninv(p: Expr) -> Expr:
    return X.sign(p - _HALF) * X.sqrt(2 * _from_above(_both_tails(p), _HALF))


def tcdf(x: Expr, k: Expr) -> Expr:
    both = _unless_infinite(k, _above(x**2 / k, _HALF, k / 2), _above(x**2 / 2, _HALF))
    return _given((1 + X.sign(x)) / 2 - X.sign(x) * both / 2, x, k)


def tinv(p: Expr, k: Expr) -> Expr:
    size = X.sqrt(k * _from_above(_both_tails(p), _HALF, k / 2))
    return _given(_unless_infinite(k, X.sign(p - _HALF) * size, ninv(p)), p, k)


def chi2cdf(x: Expr, k: Expr) -> Expr:
    return _below(X.choice(X.positive(x), x / 2, _ZERO), k / 2)


def chi2inv(p: Expr, k: Expr) -> Expr:
    return 2 * _from_below(p, k / 2)


def fcdf(x: Expr, m: Expr, k: Expr) -> Expr:
    by_k = _unless_infinite(k, _above(k / (2 * x), k / 2), 1 - X.positive(1 - x))
    by_m = _unless_infinite(k, _below(m * x / k, m / 2, k / 2), _below(m * x / 2, m / 2))
    return _given(X.choice(X.positive(x), _unless_infinite(m, by_m, by_k), _ZERO), x, m, k)


def finv(p: Expr, m: Expr, k: Expr) -> Expr:
    by_k = _unless_infinite(k, k / (2 * _from_above(p, k / 2)), 1 + 0 * X.ln(1 - p))
    by_m = _unless_infinite(k, k * _from_below(p, m / 2, k / 2), chi2inv(p, m)) / m
    value = X.choice(X.positive(p), _unless_infinite(m, by_m, by_k), _ZERO)
    return _given(X.provided(value, p), p, m, k)


def binocdf(j: Expr, n: Expr, p: Expr) -> Expr:
    count = X.floor(j) + 1
    some = X.choice(X.positive(1 - p), _above(p / (1 - p), count, n + 1 - count), _ZERO)
    value = X.choice(X.positive(count), X.choice(X.positive(n + 1 - count), some, _ONE), _ZERO)
    for condition in n, X.floor(n) - n, p, 1 - p:
        value = X.provided(value, condition)
    return value


def poisscdf(j: Expr, mean: Expr) -> Expr:
    count = X.floor(j) + 1
    return X.provided(X.choice(X.positive(count), _above(mean, count), _ZERO), mean)
