"""Into how many pieces a range is cut, and of what degree they are."""

import math
from fractions import Fraction
from functools import cache, reduce
from typing import NamedTuple, cast

from .bounds import proven_bound
from .doubles import are_neighbours, near_middle, shorter, shortest_between
from .goals import Goal
from .horner import Piece
from .minimax import Fit, Fitter

MOST_PIECES = 256
MOST_DEGREE = 40  # beyond it, the powers of t cancel by more digits than a double has

# These numbers decide what is tried, never whether a bound holds.
_USUAL_DEGREE, HIGH_DEGREE = 10, 20  # of pieces: the second if the first needs too many
_LOOKUP, _COMPARISON = 3, 2  # what finding a piece costs, in steps of Horner's rule
_DEGREES = (1, 2, 4, 7, 10, 14, 20, 28, MOST_DEGREE)  # tried in turn for a given number of pieces
_MOST_FOR_ONE = 8  # pieces, that one polynomial of no greater cost might stand for
_TREND = 0.15  # a smaller change from one width to the next is chance
_FEW = 32  # pieces, whose proofs cost little
_AIM, _FULL = 0.85, 0.6  # of the room for error: what a piece is cut for, and what will do
_MOST_TRIES = 100  # for the end of one piece
_SLIGHT = 1 / 32  # a share that is not worth another try


class Polynomials(NamedTuple):
    pieces: tuple[Piece, ...]  # all of one degree
    bound: Fraction


class Search:
    """Raises `OutOfWork`."""

    def __init__(self, fitter: Fitter, goal: Goal) -> None:
        self._fitter, self._goal, self._within = fitter, goal, float(goal.within)
        self._proof = cache(lambda piece: proven_bound(piece, fitter.cover, goal))
        self.reached = goal.start  # by the last pieces that were too few

    def run(self) -> Polynomials | None:
        pieces = self._cheapest() if self._goal.pieces is None else self._so_many(self._goal.pieces)
        if not pieces:
            return None
        return Polynomials(tuple(pieces), max(cast(Fraction, self._proof(x)) for x in pieces))

    def is_within_reach(self) -> bool:
        """Whether `run` would succeed, at far less cost. Many pieces are not proved."""
        most = self._goal.pieces
        if most == 1:
            return bool(self._so_many(1))
        for degree in (HIGH_DEGREE,) if most is None else _DEGREES[-3:]:
            if pieces := self._greedy(degree, most or MOST_PIECES, False):
                return len(pieces) > _FEW or bool(self._cut(degree, most or MOST_PIECES))
        return False

    def _holds(self, fit: Fit, proved: bool = True) -> bool:
        if not (fit.error <= self._within and proved):
            return fit.error <= self._within
        bound = self._proof(fit.piece)
        return bound is not None and bound <= self._goal.within

    def _whole(self, degrees: range) -> list[Piece]:
        fits = (self._fitter.fit(self._goal.start, self._goal.stop, n) for n in degrees)
        return next(([fit.piece] for fit in fits if self._holds(fit)), [])

    def _cheapest(self) -> list[Piece]:
        low = _USUAL_DEGREE + _LOOKUP + _COMPARISON
        if whole := self._whole(range(low + 1)):
            return whole
        for degree in _USUAL_DEGREE, HIGH_DEGREE:
            if pieces := self._lowered(self._cut(degree, MOST_PIECES)):
                lookup = _LOOKUP + _COMPARISON * (len(pieces) - 1).bit_length()
                cost = len(pieces[0].coefficients) - 1 + lookup
                rivals = range(low + 1, cost + 1 if len(pieces) <= _MOST_FOR_ONE else 0)
                return self._whole(rivals) or pieces
        return []

    def _so_many(self, count: int) -> list[Piece]:
        if count == 1:
            return self._whole(range(MOST_DEGREE + 1))
        low = 0
        for high in _DEGREES:
            if pieces := self._cut(high, count):
                break
            low = high + 1
        while pieces and low < high:
            middle = (low + high) // 2
            if fewer := self._cut(middle, count):
                pieces, high = fewer, middle
            else:
                low = middle + 1
        while 0 < len(pieces) < count:
            widest = max(pieces, key=lambda piece: piece.stop - piece.start)
            if not (halves := self._halves(widest)):
                break
            pieces[pieces.index(widest) : pieces.index(widest) + 1] = halves
        return pieces

    def _halves(self, piece: Piece) -> list[Piece]:
        middle = near_middle(piece.start, piece.stop, _SLIGHT)
        if not piece.start < middle < piece.stop:
            return []
        halves = []
        for start, stop in (piece.start, middle), (middle, piece.stop):
            fit = self._fitter.fit(start, stop, len(piece.coefficients) - 1)
            kept = Fit(piece._replace(start=start, stop=stop), 0, 0)
            halves += [x.piece for x in (fit, kept) if self._holds(x)][:1]
        return halves if len(halves) == 2 else []

    def _lowered(self, pieces: list[Piece]) -> list[Piece]:
        """The same pieces, of the least degree that all of them allow."""
        while pieces and (degree := len(pieces[0].coefficients) - 2) >= 0:
            if not all(self._holds(self._fitter.fit(p.start, p.stop, degree)) for p in pieces):
                break
            pieces = [self._fitter.fit(p.start, p.stop, degree).piece for p in pieces]
        return pieces

    def _cut(self, degree: int, most: int) -> list[Piece]:
        """Each piece as long as it can be; none if that takes too many. Proofs come last."""
        return self._greedy(degree, most, False) and self._greedy(degree, most, True)

    def _greedy(self, degree: int, most: int, proved: bool) -> list[Piece]:
        start, stop = self._goal.start, self._goal.stop
        pieces: list[Piece] = []
        width = stop - start
        while start < stop:
            if len(pieces) == most or not (piece := self._longest(start, width, degree, proved)):
                self.reached = start
                return []
            width = piece.stop - start
            growth = width / (start - pieces[-1].start) if pieces else 1
            if abs(growth - 1) > _TREND:  # then widths are guessed to go on changing as they did
                width *= min(max(growth, 0.5), 4)
            pieces.append(piece)
            start = piece.stop
        return pieces

    def _longest(self, start: float, width: float, degree: int, proved: bool) -> Piece | None:
        good, low, high = None, start, math.inf  # an end at `low` holds, and one at `high` does not
        last: Fit | None = None
        for _ in range(_MOST_TRIES):
            if (stop := self._next_stop(start, width, low, high)) is None:
                break
            fit = self._fitter.fit(start, stop, degree)
            room = self._within - (fit.error - fit.ideal)
            if self._holds(fit, proved):
                good, low = fit.piece, stop
                if stop == self._goal.stop or fit.ideal >= _FULL * room:
                    break
            elif not good and self._is_hopeless(fit):
                break
            else:
                high = stop
            factor = _stretch(fit, last, room)
            width, last = (stop - start) * (factor if low == stop else min(factor, 0.95)), fit
        return good

    def _next_stop(self, start: float, width: float, low: float, high: float) -> float | None:
        """Between `low` and `high`, and about this far from the start."""
        if high < math.inf:
            corners = self._fitter.cover.corners
            # One kink makes several corners, of which the shortest is likely to be the kink.
            passed = low + _SLIGHT * (low - start) * (low in corners)
            if ahead := [x for x in corners if passed < x < high]:
                return reduce(shorter, ahead)
            if high - low <= _SLIGHT * (low - start) or are_neighbours(low, high):
                return None
        elif start + width * (1 + _SLIGHT) >= self._goal.stop:
            return self._goal.stop
        stop = start + width
        if low > start and high < math.inf:
            stop = min(max(stop, low + (high - low) / 4), high - (high - low) / 4)
        leeway = min(stop - low, high - stop, (stop - start) * _SLIGHT) / 2
        stop = shortest_between(stop - leeway, stop + leeway) if leeway > 0 else stop
        stop = max(min(stop, math.nextafter(high, low)), math.nextafter(low, high))
        return min(stop, self._goal.stop)

    def _is_hopeless(self, fit: Fit) -> bool:
        """Whether only the rounding of the value itself is left, which no shorter piece escapes."""
        first, *others = map(abs, fit.piece.coefficients)
        return fit.ideal < self._within * _SLIGHT and sum(others) < first * _SLIGHT**2


def _stretch(fit: Fit, last: Fit | None, room: float) -> float:
    """By what the width must grow for the error to fill the room, if it goes as a power of it."""
    if not (room > 0 and 0 < fit.ideal < math.inf):
        return 16 if room > 0 and not fit.ideal else 0.5
    power = float(len(fit.piece.coefficients))
    if last and 0 < last.ideal < math.inf:  # the power is less at a singularity
        now, before = (math.log(x.piece.stop - x.piece.start) for x in (fit, last))
        if now != before:
            seen = (math.log(fit.ideal) - math.log(last.ideal)) / (now - before)
            power = min(max(seen, 0.1), power)
    return math.exp(min(max((math.log(_AIM * room) - math.log(fit.ideal)) / power, -8), 3))
