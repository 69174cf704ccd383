"""An expression as a straight list of steps, and its evaluation at one precision."""

import threading
from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

from mpmath.libmp import libmpf

from . import elliptic
from . import enclosures as E
from .enclosures import Enclosure
from .expressions import Expr, lift, size

OPERATIONS: dict[str, Callable[..., Enclosure]] = {
    "add": E.add,
    "sub": E.sub,
    "mul": E.mul,
    "div": E.div,
    "ratio": E.ratio,
    "pow": E.power,
    "timespi": E.timespi,
    "sqrt": E.sqrt,
    "exp": E.exp,
    "ln": E.ln,
    "log10": E.log10,
    "sinpi": E.sinpi,
    "atan2pi": E.atan2pi,
    "arcpi": elliptic.arcpi,
    "abs": E.absolute,
    "sign": E.sign,
    "floor": E.floor,
}
_TRANSCENDENTAL = ("exp", "ln", "log10", "sinpi", "atan2pi", "arcpi")

# mpmath fills its caches of π and log 2 in steps that two threads must not interleave.
LOCK = threading.RLock()


class Step(NamedTuple):
    op: str
    operands: tuple[int, ...]  # earlier steps; the second of `timespi` is the power of π
    number: Fraction  # the value of a `const`
    varies: bool


def steps_of(expr: Expr) -> list[Step]:
    """The steps in an order that can be run, the result last; what repeats is done once."""
    index: dict[Step, int] = {}
    steps: list[Step] = []
    done: dict[Expr, int] = {}

    def place(node: Expr, operands: tuple[int, ...] = ()) -> int:
        varies = node.op == "variable" or any(steps[i].varies for i in operands)
        step = Step(node.op, operands, Fraction(node.number if node.op == "const" else 0), varies)
        if step not in index:
            index[step] = len(steps)
            steps.append(step)
        return index[step]

    pending = [expr]
    while pending:
        node = pending[-1]
        if waiting := [x for x in node.operands if x not in done]:
            pending += waiting
            continue
        operands = tuple(done[x] for x in node.operands)
        if node.op == "timespi":
            operands += (place(lift(node.number)),)
        done[pending.pop()] = place(node, operands)
    return steps


class Program:
    def __init__(self, expr: Expr) -> None:
        self.steps = steps_of(expr)
        self.is_algebraic = not any(s.varies and s.op in _TRANSCENDENTAL for s in self.steps)
        self._written = max(size(step.number) for step in self.steps)
        numbered = [(i, s.op, s.operands, s.varies) for i, s in enumerate(self.steps) if s.operands]
        self._fixed = [step[:3] for step in numbered if not step[3]]
        self._varying = [step[:3] for step in numbered if step[3]]
        self._variable = next((i for i, s in enumerate(self.steps) if s.op == "variable"), None)
        self._constants: dict[int, list[Enclosure]] = {}
        self._last: tuple[int, list[Enclosure]] = 0, []  # a whole run, and its bits

    def run(self, x: Enclosure, bits: int, values: list[Enclosure], settle: bool = False) -> None:
        """Fill `values` with an enclosure of each step, as far as the steps can be done.

        With `settle`, a value that agrees with a whole number to half the bits is taken for it.
        """
        with LOCK:
            if bits in self._constants and not settle:
                values[:] = self._constants[bits]
            else:
                values[:] = [step.number for step in self.steps]
                _execute(self._fixed, values, bits, settle)
                if not settle:
                    if len(self._constants) > 16:
                        self._constants.clear()
                    self._constants[bits] = values[:]
            if self._variable is not None:
                values[self._variable] = x
            before = self._last[1] if self._last[0] == bits and not settle else None
            _execute(self._varying, values, bits, settle, before)
            if not settle:
                self._last = bits, values[:]

    def spread(self, x: Fraction, values: list[Enclosure]) -> int:
        """Bits that cancellation may cost: the longest number given, the largest or least met.

        The distance of a value from a whole number counts as a number met.
        """
        sizes = [self._written, size(x)]
        for value in values:
            if E.certain_sign(value):
                sizes.append(min(abs(E.magnitude(end)) for end in E.interval(value, 8)))
            if isinstance(value, tuple) and not E.holds_whole(value):
                whole = libmpf.mpf_nint(value[0])
                sizes.append(min(-E.magnitude(libmpf.mpf_sub(end, whole, 8)) for end in value))
        return max(sizes)


def _execute(
    steps: list[tuple[int, str, tuple[int, ...]]],
    values: list[Enclosure],
    bits: int,
    settle: bool,
    before: list[Enclosure] | None = None,
) -> None:
    """What follows from a floor that is as it was `before` is not computed again."""
    for i, op, operands in steps:
        x, y = values[operands[0]], values[operands[-1]]
        if before and x is before[operands[0]] and y is before[operands[-1]]:
            values[i] = before[i]
            continue
        value = OPERATIONS[op](bits, x, y) if len(operands) == 2 else OPERATIONS[op](bits, x)
        if op == "floor" and before and value == before[i]:
            value = before[i]
        if isinstance(value, tuple):
            low, high = value
            if low[2] + low[3] > E.LARGEST_MAGNITUDE or high[2] + high[3] > E.LARGEST_MAGNITUDE:
                least = min(map(E.magnitude, value)) if E.certain_sign(value) else 0
                raise E.out_of_range() if least > E.LARGEST_MAGNITUDE else E.Unsettled
            if settle and is_narrow(value, bits) and E.holds_whole(value):
                value = E.fraction(libmpf.mpf_floor(high))
        values[i] = value


def is_narrow(x: E.Interval, bits: int) -> bool:
    """Whether the interval has kept half of the bits that it was computed with."""
    return E.magnitude(libmpf.mpf_sub(x[1], x[0], 8, "c")) < -bits // 2
