"""An expression as a straight list of steps, and its evaluation at one precision."""

import threading
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from . import enclosures as E
from .enclosures import Enclosure
from .expressions import Expr, Number
from .primitives import PRIMITIVES

# mpmath fills its caches of π and log 2 in steps that two threads must not interleave.
LOCK = threading.RLock()
_TRUE = Fraction(1)


class Step(NamedTuple):
    op: str
    operands: tuple[int, ...]  # earlier steps; the second of `timespi` is the power of π
    number: Fraction  # the value of a `const`
    varies: bool
    # On a side of a choice: the step that is 1 where that side is chosen. Where it is 0, this step
    # is not done, and counts as 0.
    guard: int | None = None


def steps_of(expr: Expr) -> list[Step]:
    """The steps in an order that can be run, the result last; what repeats is done once."""
    index: dict[Step, int] = {}
    steps: list[Step] = []
    done: dict[tuple[Expr, int | None], int] = {}
    outer: dict[int, int | None] = {}  # the guard within which another one holds

    def place(op: str, *operands: int, number: Number = 0, guard: int | None = None) -> int:
        guard = guard if operands else None
        needed = operands if guard is None else (*operands, guard)
        varies = op == "variable" or any(steps[i].varies for i in needed)
        step = Step(op, operands, Fraction(number), varies, guard)
        if step not in index:
            index[step] = len(steps)
            steps.append(step)
        return index[step]

    def found(node: Expr, guard: int | None) -> int | None:
        while (node, guard) not in done and guard is not None:
            guard = outer[guard]
        return done.get((node, guard))

    def guards(truth: int, guard: int | None) -> Iterator[int]:
        """Of the two sides of a choice. Each is a step of its own, so it has one outer guard."""
        one = place("const", number=1)
        for side in truth, place("sub", one, truth):
            inner = place("mul", one if guard is None else guard, side)
            outer[inner] = guard
            yield inner

    pending: list[tuple[Expr, int | None]] = [(expr, None)]
    while pending:
        node, guard = pending[-1]
        needs = [(x, guard) for x in node.operands]
        if node.op == "choice":
            truth = found(*needs[0])
            sides = () if truth is None else guards(truth, guard)
            needs[1:] = zip(node.operands[1:], sides, strict=False)
        operands = [i for need in needs if (i := found(*need)) is not None]
        if len(operands) < len(needs):
            pending += [need for need in needs if found(*need) is None]
            continue
        if node.op == "timespi":
            operands.append(place("const", number=node.number))
        if found(*pending.pop()) is None:
            number = node.number if node.op == "const" else 0
            done[node, guard] = place(node.op, *operands, number=number, guard=guard)
    return steps


class Program:
    def __init__(self, expr: Expr) -> None:
        self.steps = steps_of(expr)
        varying = [PRIMITIVES[s.op] for s in self.steps if s.varies and s.operands]
        self.is_algebraic = all(primitive.is_quick for primitive in varying)
        self.has_discs = all(primitive.stray for primitive in varying)
        numbered = [(i, s.op, s.operands, s.guard) for i, s in enumerate(self.steps) if s.operands]
        self._fixed = [step for step in numbered if not self.steps[step[0]].varies]
        self._varying = [step for step in numbered if self.steps[step[0]].varies]
        self._variable = next((i for i, s in enumerate(self.steps) if s.op == "variable"), None)
        self._constants: dict[int, list[Enclosure]] = {}
        self._last: tuple[int, list[Enclosure]] = 0, []  # a whole run, and its bits

    def run(self, x: Enclosure, bits: int, values: list[Enclosure]) -> None:
        """Fill `values` with an enclosure of each step, as far as the steps can be done."""
        with LOCK:
            if bits in self._constants:
                values[:] = self._constants[bits]
            else:
                values[:] = [step.number for step in self.steps]
                _execute(self._fixed, values, bits)
                if len(self._constants) > 16:
                    self._constants.clear()
                self._constants[bits] = values[:]
            if self._variable is not None:
                values[self._variable] = x
            _execute(self._varying, values, bits, self._last[1] if self._last[0] == bits else None)
            self._last = bits, values[:]

    def is_continuous(self, values: list[Enclosure]) -> bool:
        """Whether a whole run over an interval has shown that no step jumps within it."""
        jumping = (i for i, op, _, _ in self._varying if PRIMITIVES[op].jumps)
        return not any(isinstance(values[i], tuple) for i in jumping)


def enclosed(op: str, bits: int, *operands: Enclosure) -> Enclosure:
    """One step, held to the limit of size."""
    value = PRIMITIVES[op].enclosure(bits, *operands)
    if isinstance(value, tuple):
        low, high = value
        if low[2] + low[3] > E.LARGEST_MAGNITUDE or high[2] + high[3] > E.LARGEST_MAGNITUDE:
            least = min(map(E.magnitude, value)) if E.certain_sign(value) else 0
            raise E.out_of_range() if least > E.LARGEST_MAGNITUDE else E.Unsettled
    return value


def guarded(truth: Enclosure, op: str, bits: int, *operands: Enclosure) -> Enclosure:
    """A step on one side of a choice, with the value of its guard."""
    if not truth:
        return truth
    try:
        return enclosed(op, bits, *operands)
    except (E.Undefined, E.OutOfRange):
        if isinstance(truth, tuple):  # the other side may yet be chosen
            raise E.Unsettled from None
        raise


def _execute(
    steps: list[tuple[int, str, tuple[int, ...], int | None]],
    values: list[Enclosure],
    bits: int,
    before: list[Enclosure] | None = None,
) -> None:
    """What follows from a floor that is as it was `before` is not computed again."""
    for i, op, operands, guard in steps:
        if guard is not None or len(operands) > 2:
            truth = _TRUE if guard is None else values[guard]
            values[i] = guarded(truth, op, bits, *(values[j] for j in operands))
            continue
        x, y = values[operands[0]], values[operands[-1]]
        if before and x is before[operands[0]] and y is before[operands[-1]]:
            values[i] = before[i]
            continue
        value = enclosed(op, bits, x, y) if len(operands) == 2 else enclosed(op, bits, x)
        values[i] = before[i] if op == "floor" and before and value == before[i] else value
