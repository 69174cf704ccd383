"""An expression in floats, for guessing what a table holds. No digit is ever taken from here."""

import math
import operator
from collections.abc import Callable

from .programs import Step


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
    def run(values: list[float], which: list[int]) -> float:
        try:
            for i in which:
                values[i] = _OPERATIONS[steps[i].op](*[values[j] for j in steps[i].operands])
        except (ArithmeticError, ValueError):
            return math.nan
        return values[-1]

    try:
        constants = [float(step.number) for step in steps]
    except OverflowError:
        return lambda x: math.nan
    if math.isnan(run(constants, [i for i, s in enumerate(steps) if s.operands and not s.varies])):
        return lambda x: math.nan
    varying = [i for i, step in enumerate(steps) if step.operands and step.varies]
    variable = [i for i, step in enumerate(steps) if step.op == "variable"]

    def estimate(x: float) -> float:
        values = constants[:]
        for i in variable:
            values[i] = x
        return run(values, varying)

    return estimate
