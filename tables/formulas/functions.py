"""The functions and operators of formulas, each in terms of the primitives of `exact`."""

import operator
from collections.abc import Callable
from functools import partial
from itertools import pairwise

from ..exact import expressions as X
from ..exact.expressions import Expr
from . import distributions as D


def _elliptic(op: str, phi: Expr, m: Expr) -> Expr:
    return X.provided(Expr(op, phi / X.PI, m), 1 - m * X.sin(phi) ** 2)


def comparison(relations: str, sides: list[Expr]) -> Expr:
    """The truth of a chain such as 0 <= x < 1, as 1 or 0."""
    truth = X.lift(1)
    for relation, (x, y) in zip(relations.split(), pairwise(sides), strict=True):
        less, greater = X.positive(y - x), X.positive(x - y)
        holds = {"<": less, ">": greater, "<=": 1 - greater, ">=": 1 - less}
        truth *= holds.get(relation) or (1 - less) * (1 - greater)
    return truth


def _piecewise(*operands: Expr) -> Expr:
    """Truths and values by turns. A last value holds elsewhere; without it, nothing does."""
    value = operands[-1] if len(operands) % 2 else X.lift(0) / 0
    for truth, piece in reversed(list(zip(operands[::2], operands[1::2], strict=False))):
        value = X.choice(truth, piece, value)
    return value


# Each with the number of its arguments.
ELEMENTARY: dict[str, tuple[int, Callable[..., Expr]]] = {
    "sqrt": (1, X.sqrt),
    "cbrt": (1, lambda x: X.sign(x) * abs(x) ** (X.lift(1) / 3)),
    "exp": (1, X.exp),
    "ln": (1, X.ln),
    "log10": (1, X.log10),
    "lg": (1, X.log10),
    "log2": (1, lambda x: X.ln(x) / X.ln(X.lift(2))),
    "sin": (1, X.sin),
    "cos": (1, X.cos),
    "tan": (1, X.tan),
    "cot": (1, lambda x: X.cos(x) / X.sin(x)),
    "sec": (1, lambda x: 1 / X.cos(x)),
    "csc": (1, lambda x: 1 / X.sin(x)),
    "asin": (1, X.asin),
    "acos": (1, X.acos),
    "atan": (1, X.atan),
    "atan2": (2, X.atan2),
    "sinh": (1, lambda x: (X.exp(x) - X.exp(-x)) / 2),
    "cosh": (1, lambda x: (X.exp(x) + X.exp(-x)) / 2),
    "tanh": (1, lambda x: X.sign(x) * (2 / (1 + X.exp(-2 * abs(x))) - 1)),
    "asinh": (1, lambda x: X.ln(x + X.sqrt(x**2 + 1))),
    "acosh": (1, lambda x: X.ln(x + X.sqrt(x**2 - 1))),
    "atanh": (1, X.atanh),
    "abs": (1, abs),
    "sign": (1, X.sign),
    "floor": (1, X.floor),
    "min": (2, lambda x, y: (x + y - abs(x - y)) / 2),
    "max": (2, lambda x, y: (x + y + abs(x - y)) / 2),
    "piecewise": (2, _piecewise),  # or more
    # The meridian arc is a(1 − e²) arc(φ, e²).
    "arc": (2, X.arc),
}
# These need the extra `special`.
SPECIAL: dict[str, tuple[int, Callable[..., Expr]]] = {
    "erf": (1, partial(Expr, "erf")),
    "erfc": (1, partial(Expr, "erfc")),
    "ncdf": (1, lambda x: Expr("erfc", -x / X.sqrt(X.lift(2))) / 2),
    "gamma": (1, partial(Expr, "gamma")),
    "loggamma": (1, partial(Expr, "loggamma")),
    "factorial": (1, lambda x: Expr("gamma", x + 1)),
    "zeta": (1, partial(Expr, "zeta")),
    "besselj": (2, partial(Expr, "besselj")),
    "bessely": (2, partial(Expr, "bessely")),
    "besseli": (2, partial(Expr, "besseli")),
    "besselk": (2, partial(Expr, "besselk")),
    "ellipk": (1, partial(Expr, "ellipk")),
    "ellipe": (2, lambda x, m=None: _elliptic("ellipepi", x, m) if m else Expr("ellipe", x)),
    "ellipf": (2, partial(_elliptic, "ellipfpi")),
    "ei": (1, partial(Expr, "ei")),
    "si": (1, partial(Expr, "si")),
    "ci": (1, partial(Expr, "ci")),
    "legendre": (2, partial(Expr, "legendre")),
    "binomial": (2, partial(Expr, "binomial")),
}
# And so do these.
DISTRIBUTIONS: dict[str, tuple[int, Callable[..., Expr]]] = {
    "ninv": (1, D.ninv),
    "tcdf": (2, D.tcdf),
    "tinv": (2, D.tinv),
    "chi2cdf": (2, D.chi2cdf),
    "chi2inv": (2, D.chi2inv),
    "fcdf": (3, D.fcdf),
    "finv": (3, D.finv),
    "binocdf": (3, D.binocdf),
    "poisscdf": (2, D.poisscdf),
}
ALSO_WITH_ONE = ("ellipe",)  # ellipe(m) is the complete integral
FUNCTIONS = ELEMENTARY | SPECIAL | DISTRIBUTIONS
# For the definitions of the quantities only.
_INTERNAL: dict[str, tuple[int, Callable[..., Expr]]] = {
    "sinc": (1, X.sinc),
    "atanhc": (1, X.atanhc),
}
ALL_FUNCTIONS = FUNCTIONS | _INTERNAL
OPERATORS: dict[str, Callable[..., Expr]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": operator.pow,
    "negative": operator.neg,
}
PREFIXES: dict[str, Callable[[Expr], Expr]] = {"log_": lambda x: X.log10(abs(x)), "sign_": X.sign}
