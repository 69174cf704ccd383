"""The proof: how far a piece, computed in doubles, can lie from the function.

The error is at most the distance of the piece from a segment, plus the segment's own error, plus
the rounding. Bernstein's coefficients bound the first, and the more closely the shorter the
interval. So the interval with the largest bound is halved until little more is to be gained.
"""

import heapq
from fractions import Fraction
from math import inf
from typing import NamedTuple

from .bernstein import bernstein, halves
from .goals import Goal
from .horner import NEARLY_EQUAL, Piece, Rounding
from .segments import Cover, Segment

_POINT = 96  # the bits of a bound after the binary point
_CLOSE = 64  # a bound that exceeds an error which occurs by one part in so many is close enough
_MOST_HALVINGS = 400


class _Part(NamedTuple):
    """From t = low to high."""

    low: Fraction
    high: Fraction
    distances: list[int]  # Bernstein's coefficients of the piece less the segment
    sizes: list[int]  # those of what the error is relative to
    doubt: int  # how far either polynomial may be from what it stands for
    rounding: int | None


def proven_bound(piece: Piece, cover: Cover, goal: Goal) -> Fraction | None:
    """None if there is no finite one."""
    return _Proof(piece, cover, goal).run()


class _Proof:
    def __init__(self, piece: Piece, cover: Cover, goal: Goal) -> None:
        self._piece, self._cover, self._goal = piece, cover, goal
        self._rounding = Rounding(piece, cover.bits, goal.spreadsheet)
        self._unit = Fraction(1, 2 ** (_POINT + (0 if goal.relative else cover.bits)))
        self._start, self._stop = piece.start, piece.stop
        if goal.spreadsheet:  # which may choose this piece for an x that is nearly in it
            self._start = max(goal.start, piece.start - abs(piece.start) * float(NEARLY_EQUAL))
            self._stop = min(goal.stop, piece.stop + abs(piece.stop) * float(NEARLY_EQUAL))
        exact = [Fraction(c) * 2**cover.bits for c in piece.coefficients]
        self._denominator = max(c.denominator for c in exact)  # they are powers of two
        self._terms = [int(c * self._denominator) for c in exact]

    def run(self) -> Fraction | None:
        parts = map(self._part, self._cover.between(self._start, self._stop))
        heap = [(-self._bound(part), part) for part in parts]
        heapq.heapify(heap)
        allowed, reached = self._goal.within // self._unit, 0.0
        for _ in range(_MOST_HALVINGS):
            bound, part = -heap[0][0], heap[0][1]
            reached = max(reached, self._at_the_ends(part))
            if reached > allowed or (bound <= allowed and (bound - reached) * _CLOSE <= reached):
                break
            heapq.heappop(heap)
            for half in self._halves(part):
                heapq.heappush(heap, (-self._bound(half), half))
        bound = -heap[0][0]
        return None if bound == inf else int(bound) * self._unit

    def _part(self, segment: Segment) -> _Part:
        start, stop = max(segment.start, self._start), min(segment.stop, self._stop)
        first, width = Fraction(segment.start), Fraction(segment.stop) - Fraction(segment.start)
        v_low, v_high = ((Fraction(x) - first) / width for x in (start, stop))
        low, high = self._piece.t(start), self._piece.t(stop)
        degree = max(len(segment.terms), len(self._terms)) - 1
        true = bernstein(segment.terms, 1, v_low, v_high, degree)
        ours = bernstein(self._terms, self._denominator, low, high, degree)
        distances = [p - f for p, f in zip(ours, true, strict=True)]
        sizes = [f if true[0] > 0 else -f for f in true] if self._goal.relative else []
        return _Part(
            low, high, distances, sizes, segment.error + 1, self._rounding.bound(low, high)
        )

    def _halves(self, part: _Part) -> list[_Part]:
        middle, doubt = (part.low + part.high) / 2, part.doubt + len(part.distances)
        ends = (part.low, middle), (middle, part.high)
        return [
            _Part(low, high, distances, sizes, doubt, self._rounding_within(part, low, high))
            for (low, high), distances, sizes in zip(
                ends, halves(part.distances), halves(part.sizes), strict=True
            )
        ]

    def _rounding_within(self, part: _Part, low: Fraction, high: Fraction) -> int | None:
        """That of the whole part holds in it too, and will do where it hardly counts."""
        ends = max(abs(part.distances[0]), abs(part.distances[-1]))
        if part.rounding is not None and part.rounding * _CLOSE * 4 < ends:
            return part.rounding
        return self._rounding.bound(low, high)

    def _bound(self, part: _Part) -> float:
        """An integer, or infinity."""
        if part.rounding is None or (part.sizes and min(part.sizes) <= part.doubt):
            return inf
        rest = part.doubt + part.rounding
        if not part.sizes:
            return (max(map(abs, part.distances)) + rest) << _POINT
        # A quotient of two means with the same weights is at most the largest of the quotients.
        return 1 + max(
            ((abs(distance) + rest) << _POINT) // (size - part.doubt)
            for distance, size in zip(part.distances, part.sizes, strict=True)
        )

    def _at_the_ends(self, part: _Part) -> float:
        """What no halving can bring the bound below."""
        return max(
            self._bound(
                part._replace(
                    distances=[part.distances[end]],
                    sizes=part.sizes and [part.sizes[end]],
                    rounding=self._rounding_within(part, t, t),
                )
            )
            for end, t in ((0, part.low), (-1, part.high))
        )
