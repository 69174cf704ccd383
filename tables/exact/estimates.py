"""An expression in floats, for guessing what a table holds. No digit is ever taken from here."""

import math
import operator
from collections.abc import Callable

from .programs import Step

_Step = tuple[int, Callable[..., float], int, int | None]  # its place, operation and operands


def _sinpi(x: float) -> float:
    return 0.0 if x == round(x) else math.sin(math.pi * x)


def _arcpi(x: float, m: float) -> float:
    # The series of `elliptic.arcpi`.
    total = term = math.pi * x
    sin = math.sin(total)
    part, k = m * sin * math.cos(total), 0
    while m**k > 1e-18 and k < 5000:
        k += 1
        term = (term * m * (2 * k - 1) - part) * (2 * k + 1) / (4 * k * k)
        total += term
        part *= m * sin * sin * (2 * k + 1) / (2 * k)
    return total


_OPERATIONS: dict[str, Callable[..., float]] = {
    "add": operator.add,
    "sub": operator.sub,
    "mul": operator.mul,
    "div": operator.truediv,
    "ratio": lambda x, y: x / y if x or y else 1.0,
    "pow": math.pow,
    "timespi": lambda x, k: x * math.pi**k,
    "sqrt": math.sqrt,
    "exp": math.exp,
    "ln": math.log,
    "log10": math.log10,
    "sinpi": _sinpi,
    "atan2pi": lambda y, x: math.atan2(y, x) / math.pi,
    "arcpi": _arcpi,
    "abs": abs,
    "sign": lambda x: float((x > 0) - (x < 0)),
    "floor": math.floor,
}


def estimator(steps: list[Step]) -> Callable[[float], float]:
    def run(values: list[float], which: list[_Step]) -> float:
        try:
            for i, operation, x, y in which:
                values[i] = operation(values[x]) if y is None else operation(values[x], values[y])
        except (ArithmeticError, ValueError):
            return math.nan
        return values[-1]

    fixed: list[_Step] = []
    varying: list[_Step] = []
    for i, (op, operands, _, varies) in enumerate(steps):
        if operands:
            second = operands[1] if len(operands) == 2 else None
            (varying if varies else fixed).append((i, _OPERATIONS[op], operands[0], second))
    try:
        constants = [float(step.number) for step in steps]
    except OverflowError:
        return lambda x: math.nan
    if math.isnan(run(constants, fixed)):
        return lambda x: math.nan
    variable = [i for i, step in enumerate(steps) if step.op == "variable"]

    def estimate(x: float) -> float:
        values = constants[:]
        for i in variable:
            values[i] = x
        return run(values, varying)

    return estimate
