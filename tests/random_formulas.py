"""Formulas in x of every function that a user can write, each with its value in Arb."""

import operator
from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

from flint import arb
from oracle import ball

from hilfstafeln.geodesy.ellipsoids import Ellipsoid
from hilfstafeln.geodesy.formulas import Formula

_LIKE_NAMED = (
    "sqrt exp sin cos tan cot sec csc asin acos atan sinh cosh tanh asinh acosh atanh floor"
)
UNARY = {name: operator.methodcaller(name) for name in _LIKE_NAMED.split()} | {
    "cbrt": lambda x: x.sgn() * abs(x).root(3),
    "ln": arb.log,
    "log10": lambda x: x.log() / arb(10).log(),
    "lg": lambda x: x.log() / arb(10).log(),
    "log2": lambda x: x.log() / arb(2).log(),
    "abs": abs,
    "sign": arb.sgn,
}
BINARY = {"atan2": arb.atan2, "min": arb.min, "max": arb.max}
APART = {"piecewise", "arc"}  # with tests of their own
OPERATORS = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": operator.pow,
}


class Random(NamedTuple):
    text: str
    in_arb: Callable[[arb], arb]

    def __repr__(self):
        return repr(self.text)


def function_of(text, ellipsoid="bessel-jordan"):
    return Formula(text).function(Ellipsoid(ellipsoid))


def _strict(operation, text, *parts):
    def in_arb(x):
        operands = [part.in_arb(x) for part in parts]
        return operation(*operands) if all(y.is_finite() for y in operands) else arb("nan")

    return Random(text, in_arb)


def _number(text):
    return Random(f"({text})", lambda x: ball(Fraction(text)))


def _of_x(factor, term):
    return Random(f"({factor}*x+({term}))", lambda x: ball(factor) * x + ball(term))


def _called(name, *parts):
    return _strict((UNARY | BINARY)[name], f"{name}({','.join(p.text for p in parts)})", *parts)


def _joined(x, sign, y):
    return _strict(OPERATORS[sign], f"({x.text}{sign}{y.text})", x, y)


def formulas(rng, depth):
    """Each one depends on x."""
    if depth == 0:
        return _of_x(rng.choice(["1", "0.3", "-0.7", "2"]), str(rng.randrange(-999, 1500) / 1000))
    inner, kind = formulas(rng, depth - 1), rng.random()
    if kind < 0.55:
        return _called(rng.choice(list(UNARY)), inner)
    other = formulas(rng, rng.randrange(depth))
    if rng.random() < 0.4:
        other = _number(rng.choice(["2", "3", "-1", "-2", "0.5", "1.7", "-0.25"]))
    x, y = rng.sample([inner, other], 2)
    if kind < 0.7:
        return _called(rng.choice(list(BINARY)), x, y)
    return _joined(x, rng.choice(list(OPERATORS)), y)
