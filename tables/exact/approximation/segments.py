"""A function as polynomials in integers, proved to be far nearer to it than a double can be.

They are dear to find, but then cheap to evaluate, and all later work is done on them.
"""

import math
from bisect import bisect_left, bisect_right
from fractions import Fraction
from functools import cache, partial
from typing import NamedTuple

from ..expressions import Expr, lift
from ..functions import Function
from ..interpolation import GUARD, anchored
from ..lanes import differences_of
from .bernstein import bernstein
from .doubles import are_neighbours, median, near_middle, shorter, shortest_between
from .flaws import check_neighbours, check_range, checked_value, span_of
from .goals import Cause, Goal, Unattainable

# These numbers decide how much work is done and how tight a bound is, never whether it holds.
_SHARE = Fraction(1, 256)  # of the error allowed, goes to the segments
_FINE = Fraction(1, 2**60)  # of the function's size: no double gains from a smaller error
_NEGLIGIBLE = Fraction(1, 2**40)  # of the error allowed: a function is not taken to be smaller
_SPARE_BITS = 16  # in the integers, for what their own rounding loses
_MOST_ANCHORS = 28
_SAMPLES = 8  # from which the function's size is judged
_DIP, _RISE = 16, 2**20  # for a relative error: how far a segment may be from its smaller end
_WIDE = 1000  # a ratio of its ends, from which a segment is halved by their logarithms
_MOST_EFFORT = 400_000  # steps of the function's program
_DISCS, _OVERHEAD = 8, 12  # a try on discs counts as so many runs, a run as so many more steps
_SMALLEST = Fraction(2) ** -1022  # below it, doubles lose digits


class Segment(NamedTuple):
    """At each double x in it, the function's value is within `error` of Σ termsₖ·vᵏ.

    v = (x − start) / (stop − start). The terms and the error are in the units of the `Cover`.
    """

    start: float
    stop: float
    terms: list[int]
    error: int


class _Exact(NamedTuple):
    """The same in fractions: the terms are over one denominator."""

    terms: list[int]
    denominator: int
    error: Fraction


class Cover:
    """Segments from the start of a range to its stop. A unit is 2^−bits.

    They are as accurate as the goal needs, or with `fine`, as any goal does.
    Raises `Unattainable`.
    """

    def __init__(self, function: Function, goal: Goal, fine: bool = False) -> None:
        search = _Search(function, goal, fine)
        found = search.run()
        self.corners = search.corners  # where the function is not shown to be analytic
        self.bits = max(0, math.ceil(1 / search.finest).bit_length() + _SPARE_BITS)
        self.segments = [
            Segment(
                start,
                stop,
                [(term << self.bits) // exact.denominator for term in exact.terms],
                math.ceil(exact.error * 2**self.bits) + len(exact.terms),
            )
            for start, stop, exact in found
        ]
        self._starts = [segment.start for segment in self.segments]

    def between(self, start: float, stop: float) -> list[Segment]:
        first = bisect_right(self._starts, start) - 1
        return self.segments[first : bisect_left(self._starts, stop)]


class _Search:
    def __init__(self, function: Function, goal: Goal, fine: bool) -> None:
        self._function, self._goal, self._fine, self._runs = function, goal, fine, 0
        is_defined = check_range(function, goal)
        self._extended = Function(_extended(function.expr)) if is_defined else function
        if not self._extended.program.has_discs:
            raise Unattainable(Cause.NO_DISCS)
        self._value = cache(partial(checked_value, function, goal))
        width = goal.stop - goal.start
        inner = (goal.start + width * j / _SAMPLES for j in range(_SAMPLES))
        self._size = max(abs(self._value(x)) for x in (*inner, goal.stop))
        self.corners: list[float] = []
        self.finest = Fraction(1)

    def run(self) -> list[tuple[float, float, _Exact]]:
        found, pending = [], [(self._goal.start, self._goal.stop)]
        most_runs = _MOST_EFFORT // (
            sum(s.varies for s in self._function.program.steps) + _OVERHEAD
        )
        while pending:
            start, stop = pending.pop()
            if self._runs > most_runs:
                raise Unattainable(Cause.EFFORT, start)
            if exact := self._segment(start, stop):
                found.append((start, stop, exact))
            else:
                middle = _middle(start, stop)
                pending += [(middle, stop), (start, middle)]
        return found

    def _segment(self, start: float, stop: float) -> _Exact | None:
        goal, are_close = self._goal, are_neighbours(start, stop)
        size, allowed = max(self._size, goal.within * _NEGLIGIBLE), goal.within
        if goal.relative:
            size, larger = self._sizes(start, stop)
            allowed *= size
            if larger > _RISE * size and not are_close:
                return None
        tolerance = min(allowed, size) * _SHARE
        if self._fine or tolerance < _FINE * size * 16:  # so all goals near rounding share a cover
            tolerance = _FINE * size
        self.finest = min(self.finest, tolerance)
        if are_close:
            self.corners.append(shorter(start, stop))
            return self._line(start, stop, tolerance)
        if exact := self._interpolant(start, stop, tolerance):
            return exact if not goal.relative or _least(exact) * _DIP >= size else None
        return self._constant(start, stop, tolerance)

    def _sizes(self, start: float, stop: float) -> list[Fraction]:
        """Of the values at both ends, the smaller first."""
        self._runs += 2
        while (ends := self._value(start) * self._value(stop)) < 0:
            if are_neighbours(start, stop):
                check_neighbours(self._function, self._goal, start, stop)
                raise Unattainable(Cause.ZERO, start)
            middle = 0.0 if start < 0 < stop else median(start, stop)
            is_before = self._value(start) * self._value(middle) <= 0
            start, stop = (start, middle) if is_before else (middle, stop)
        smaller = min(start, stop, key=lambda x: abs(self._value(x)))
        if abs(self._value(smaller)) < _SMALLEST:
            raise Unattainable(Cause.TOO_SMALL if ends else Cause.ZERO, smaller)
        return sorted(abs(self._value(x)) for x in (start, stop))

    def _interpolant(self, start: float, stop: float, tolerance: Fraction) -> _Exact | None:
        places = _places(tolerance * 2 ** (GUARD - 1))
        found = anchored(self._extended, Fraction(start), Fraction(stop), places, _MOST_ANCHORS)
        self._runs += _DISCS + (len(found.values) if found else 0)
        return found and _through(
            found.values, found.error, Fraction(10) ** -places / 2**found.bits
        )

    def _constant(self, start: float, stop: float, tolerance: Fraction) -> _Exact | None:
        """By intervals. The ends go apart, since a sign or a comparison may change just there."""
        inner = math.nextafter(start, stop), math.nextafter(stop, start)
        values: list[Fraction] = []
        for ends in inner, (start, start), (stop, stop):
            if not (span := span_of(self._extended, *ends)):
                return None
            values += span.low, span.high
            if max(values) - min(values) > 2 * tolerance:
                return None
        self.corners.append(shortest_between(start, stop))
        middle = (min(values) + max(values)) / 2
        return _Exact([middle.numerator], middle.denominator, max(values) - middle)

    def _line(self, start: float, stop: float, tolerance: Fraction) -> _Exact:
        """No double lies between these two, so the line through their values will do."""
        check_neighbours(self._function, self._goal, start, stop)
        self._runs += 2 * _DISCS
        places = _places(tolerance)
        first, last = (self._function.units(Fraction(x), places) for x in (start, stop))
        if first is None or last is None:
            raise Unattainable(Cause.UNDEFINED, start if first is None else stop)
        return _through([first, last], 1, Fraction(10) ** -places)


def _extended(expr: Expr) -> Expr:
    """One with the same values, but with fewer edges to its domain, at which discs would stop.

    The root of a size is analytic wherever the root is, and intervals can bound it across 0.
    """
    done: dict[Expr, Expr] = {}
    pending = [expr]
    while pending:
        node = pending[-1]
        if waiting := [x for x in node.operands if x not in done]:
            pending += waiting
            continue
        operands = [done[x] for x in pending.pop().operands]
        if node.op == "mul" and any(x.op == "const" and not x.number for x in operands):
            done[node] = lift(0)  # as in `provided`
        elif node.op == "sqrt":
            done[node] = Expr("sqrt", Expr("abs", *operands))
        else:
            done[node] = Expr(node.op, *operands, number=node.number)
    return done[expr]


def _middle(start: float, stop: float) -> float:
    if start < 0 < stop:
        return 0.0
    near, far = sorted((abs(start), abs(stop)))
    middle = median(start, stop) if 0 < near * _WIDE < far else near_middle(start, stop, 0.1)
    return middle if start < middle < stop else median(start, stop)


def _places(unit: Fraction) -> int:
    """So many that the last is about this unit, or less."""
    return math.ceil(math.log10(unit.denominator) - math.log10(unit.numerator))


def _through(values: list[int], error: int, unit: Fraction) -> _Exact:
    """Newton's formula for values that are evenly spaced from v = 0 to 1, multiplied out."""
    *differences, highest = differences_of(values)
    terms, denominator, n = [highest], 1, len(differences)
    for k in reversed(range(n)):  # Δᵏ + (n·v − k) / (k + 1) · (what follows)
        terms = [n * a - k * b for a, b in zip([0, *terms], [*terms, 0], strict=True)]
        denominator *= k + 1
        terms[0] += differences[k] * denominator
    return _Exact([x * unit.numerator for x in terms], denominator * unit.denominator, error * unit)


def _least(exact: _Exact) -> Fraction:
    """About the least size of the polynomial; negative if it may change its sign."""
    hull = bernstein(exact.terms, 1, Fraction(0), Fraction(1), len(exact.terms) - 1)
    return Fraction(max(min(hull), -max(hull)), exact.denominator)
