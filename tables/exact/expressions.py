"""Real expressions in one variable, as graphs over a few primitive operations.

Powers of π are kept outside, in `timespi` nodes. So an angle in degrees times ϱ stays rational,
and the sine of 30° is exactly one half.
"""

from __future__ import annotations

import operator
from fractions import Fraction

Number = int | Fraction

_FOLD = {"add": operator.add, "sub": operator.sub, "mul": operator.mul, "div": operator.truediv}
_LARGEST_FOLDED = 512  # bits; larger numbers are left to the evaluator, which has limits

# The argument ∞, as in the last row of a table of t. It is a fraction so that it can stand among
# the others, and a float can hold it. It is never computed with: see `INFINITE`.
INFINITY = Fraction(2**1000 + 1)


class Expr:
    """One operation on its operands. `number` is the value of a `const`, the power of `timespi`."""

    __slots__ = ("number", "op", "operands")

    def __init__(self, op: str, *operands: Expr, number: Number = 0) -> None:
        self.op = op
        self.operands = operands
        self.number = number

    def __add__(self, other: Expr | Number) -> Expr:
        return _sum("add", self, lift(other))

    def __radd__(self, other: Number) -> Expr:
        return lift(other) + self

    def __sub__(self, other: Expr | Number) -> Expr:
        return _sum("sub", self, lift(other))

    def __rsub__(self, other: Number) -> Expr:
        return lift(other) - self

    def __mul__(self, other: Expr | Number) -> Expr:
        (x, j), (y, k) = _split(self), _split(lift(other))
        return _timespi(_binary("mul", x, y), j + k)

    def __rmul__(self, other: Number) -> Expr:
        return lift(other) * self

    def __truediv__(self, other: Expr | Number) -> Expr:
        (x, j), (y, k) = _split(self), _split(lift(other))
        return _timespi(_binary("div", x, y), j - k)

    def __rtruediv__(self, other: Number) -> Expr:
        return lift(other) / self

    def __pow__(self, other: Expr | Number) -> Expr:
        exponent = lift(other)
        if (
            exponent.op == "const"
            and exponent.number.denominator == 1
            and size(exponent.number) < 8
        ):
            x, k = _split(self)
            return _timespi(Expr("pow", x, exponent), k * exponent.number)
        return Expr("pow", self, exponent)

    def __rpow__(self, other: Number) -> Expr:
        return lift(other) ** self

    def __neg__(self) -> Expr:
        return 0 - self

    def __abs__(self) -> Expr:
        x, k = _split(self)
        return _timespi(Expr("abs", x), k)


def lift(x: Expr | Number) -> Expr:
    return x if isinstance(x, Expr) else Expr("const", number=Fraction(x))


def size(x: Number) -> int:
    """The bits that it takes to write a rational number."""
    return max(x.numerator.bit_length(), x.denominator.bit_length())


def _is(x: Expr, number: int) -> bool:
    return x.op == "const" and x.number == number


def _split(x: Expr) -> tuple[Expr, Number]:
    return (x.operands[0], x.number) if x.op == "timespi" else (x, 0)


def _timespi(x: Expr, power: Number) -> Expr:
    return Expr("timespi", x, number=power) if power and not _is(x, 0) else x


def _binary(op: str, x: Expr, y: Expr) -> Expr:
    if y is INFINITE and op == "div":
        return 0 * x
    if y is INFINITE and op in ("add", "mul"):
        x, y = y, x
    if x is INFINITE and y.op == "const" and (y.number > 0 or op in ("add", "sub")):
        return x
    # 0·x is not simplified: it is undefined wherever x is.
    if _is(y, 0 if op in ("add", "sub") else 1):
        return x
    if (op == "add" and _is(x, 0)) or (op == "mul" and _is(x, 1)):
        return y
    if x.op == y.op == "const" and y.number and size(x.number) + size(y.number) < _LARGEST_FOLDED:
        return lift(_FOLD[op](x.number, y.number))
    return Expr(op, x, y)


def _sum(op: str, left: Expr, right: Expr) -> Expr:
    (x, j), (y, k) = _split(left), _split(right)
    if j == k or _is(x, 0):
        return _timespi(_binary(op, x, y), k)
    return _binary(op, left, right)


VARIABLE = Expr("variable")
PI = _timespi(lift(1), 1)
# It has no value, but one may divide by it, and add or multiply a number first.
INFINITE = Expr("div", lift(1), lift(0))


def at_infinity(expr: Expr) -> Expr:
    """The expression with `INFINITE` for its variable."""
    done = {VARIABLE: INFINITE, INFINITE: INFINITE}
    pending = [expr]
    while pending:
        node = pending[-1]
        if waiting := [x for x in node.operands if x not in done]:
            pending += waiting
        elif pending.pop() not in done:
            operands = [done[x] for x in node.operands]
            is_binary = node.op in _FOLD
            done[node] = (
                _binary(node.op, *operands)
                if is_binary
                else Expr(node.op, *operands, number=node.number)
            )
    return done[expr]


def sqrt(x: Expr) -> Expr:
    return Expr("sqrt", x)


def exp(x: Expr) -> Expr:
    return Expr("exp", x)


def ln(x: Expr) -> Expr:
    return Expr("ln", x)


def log10(x: Expr) -> Expr:
    return Expr("log10", x)


def sin(x: Expr) -> Expr:
    return Expr("sinpi", x / PI)


def cos(x: Expr) -> Expr:
    return Expr("sinpi", x / PI + Fraction(1, 2))


def tan(x: Expr) -> Expr:
    return sin(x) / cos(x)


def atan2(y: Expr, x: Expr) -> Expr:
    return Expr("atan2pi", y, x) * PI


def atan(x: Expr) -> Expr:
    return atan2(x, lift(1))


def asin(x: Expr) -> Expr:
    return atan2(x, sqrt(1 - x**2))


def acos(x: Expr) -> Expr:
    return atan2(sqrt(1 - x**2), x)


def atanh(x: Expr) -> Expr:
    return ln((1 + x) / (1 - x)) / 2


def sign(x: Expr) -> Expr:
    return Expr("sign", x)


def floor(x: Expr) -> Expr:
    return Expr("floor", x)


def positive(x: Expr) -> Expr:
    """The truth of x > 0, as 1 or 0."""
    return lift(int(x.number > 0)) if x.op == "const" else Expr("positive", x)


def choice(truth: Expr, x: Expr, y: Expr) -> Expr:
    """x where `truth` is 1, and y where it is 0. The other need not have a value there."""
    if truth.op == "const":
        return x if truth.number else y
    return Expr("choice", truth, x, y)


def sinc(x: Expr) -> Expr:
    return Expr("sincpi", x / PI)


def atanhc(x: Expr) -> Expr:
    return Expr("atanhc", x)


def arc(x: Expr, m: Expr) -> Expr:
    """∫ (1 − m sin²u)^(−3/2) du from 0 to x, for 0 ≤ m < 1."""
    return Expr("arcpi", x / PI, m)


def provided(x: Expr, condition: Expr) -> Expr:
    """x where condition ≥ 0, and undefined elsewhere."""
    return x + 0 * sqrt(condition)
