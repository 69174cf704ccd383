"""An expression in floats, for guessing what a table holds. No digit is ever taken from here."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

from .primitives import PRIMITIVES
from .programs import Step

# Its place, its operation and its operands, and whether it has a guard or a third operand.
_Step = tuple[int, Callable[..., float], int, int | None, bool]

# The commonest primitives that have no ufunc. They are too slow element by element.
_ON_ARRAYS: dict[str, Callable[..., Any]] = {
    "timespi": lambda numpy, x, k: x * math.pi**k,
    "sinpi": lambda numpy, x: numpy.where(x % 1 == 0, 0.0, numpy.sin(math.pi * x)),
    "positive": lambda numpy, x: numpy.heaviside(x, 0.0),
    "choice": lambda numpy, truth, x, y: numpy.where(truth == 1, x, y) + 0 * truth,
}


def estimator(steps: list[Step]) -> Callable[[float], float]:
    def run(values: list[float], which: list[_Step]) -> float:
        try:
            for i, operation, x, y, others in which:
                if others:
                    values[i] = _guarded(steps[i], values)
                else:
                    values[i] = (
                        operation(values[x]) if y is None else operation(values[x], values[y])
                    )
        except (ArithmeticError, ValueError):
            return math.nan
        return values[-1]

    fixed: list[_Step] = []
    varying: list[_Step] = []
    for i, (op, operands, _, varies, guard) in enumerate(steps):
        if operands:
            second = operands[1] if len(operands) == 2 else None
            others = len(operands) > 2 or guard is not None
            step = i, PRIMITIVES[op].estimate, operands[0], second, others
            (varying if varies else fixed).append(step)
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


def _guarded(step: Step, values: list[float]) -> float:
    if step.guard is not None and not values[step.guard]:
        return 0.0
    return PRIMITIVES[step.op].estimate(*(values[i] for i in step.operands))


def array_estimates(steps: list[Step], x: Any) -> Any:
    """The same at each element of a numpy array."""
    import numpy

    x = numpy.asarray(x, float)
    values: list[Any] = []
    with numpy.errstate(all="ignore"):
        for op, operands, number, _, _ in steps:
            given = [values[i] for i in operands]
            if not operands:
                value = x if op == "variable" else _or_nan(float, number)
            elif ufunc := PRIMITIVES[op].ufunc:
                value = getattr(numpy, ufunc)(*given)
            elif op in _ON_ARRAYS:
                value = _ON_ARRAYS[op](numpy, *given)
            else:
                each = numpy.frompyfunc(partial(_or_nan, PRIMITIVES[op].estimate), len(given), 1)
                value = numpy.asarray(each(*given), float)
            values.append(numpy.where(numpy.isfinite(value), value, math.nan))
    return values[-1] + numpy.zeros_like(x)


def _or_nan(estimate: Callable[..., float], *operands: object) -> float:
    try:
        return estimate(*operands)
    except (ArithmeticError, ValueError):
        return math.nan
