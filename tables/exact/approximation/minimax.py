"""The polynomial that comes nearest to a function, by Remez's exchange. This only searches."""

import math
from fractions import Fraction
from functools import cache, lru_cache, partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .doubles import near_middle
from .goals import Goal
from .horner import Piece, Rounding
from .segments import Cover

_Floats = NDArray[np.float64]

_T_BITS, _V_BITS = 52, 128  # after the binary point
_DENSE, _PER_DEGREE = 400, 4  # samples of the whole range, and of a piece
_OVERHEAD = 1000  # of a fit, in steps of Horner's rule
_MOST_EXCHANGES = 12
_LEVEL = 1.005  # the error is level enough if its peak is within this of its least alternation
_SPARE_PLACES = 4  # of a coefficient, beyond the size of the error
_PARTS = 8  # of a piece, in each of which rounding is bounded apart if it counts
_LARGEST_SCALE = 1000  # as a power of two


class Fit(NamedTuple):
    """Both errors are estimates."""

    piece: Piece
    ideal: float  # in exact arithmetic
    error: float  # in doubles


class OutOfWork(Exception):
    """The search has taken too long."""


class Fitter:
    """Fits do not depend on the accuracy that is asked for, so several searches can share them."""

    def __init__(self, cover: Cover, goal: Goal, work: int) -> None:
        self.cover, self._goal = cover, goal
        self.work = work  # that is left, in steps of Horner's rule
        self.fit = cache(self._fit)
        self._samples = lru_cache(4)(partial(_Samples, cover, goal))

    def _fit(self, start: float, stop: float, degree: int) -> Fit:
        if self.work < 0:
            raise OutOfWork
        is_whole = (start, stop) == (self._goal.start, self._goal.stop)
        samples = self._samples(start, stop, _DENSE if is_whole else _PER_DEGREE * (degree + 1))
        self.work -= samples.count * (degree + 1) + _OVERHEAD
        return samples.fit(degree)


class _Samples:
    """The function at Chebyshev's points from `start` to `stop`, and where its segments meet."""

    def __init__(self, cover: Cover, goal: Goal, start: float, stop: float, count: int) -> None:
        self._bits, self._goal = cover.bits, goal
        centre = near_middle(start, stop, 1 / 32)
        fraction, exponent = math.frexp(max(centre - start, stop - centre))
        scale = 2.0 ** min((fraction == 0.5) - exponent, _LARGEST_SCALE)
        self._frame = frame = Piece(start, stop, centre, scale, ())
        self._ends = (start - centre) * scale, (stop - centre) * scale

        segments = cover.between(start, stop)
        joints = [(segment.start - centre) * scale for segment in segments[1:]]
        points = np.unique(np.rint(np.append(self._chebyshev(count), joints) * 2**_T_BITS))
        self._t, self._points = points / 2**_T_BITS, [int(t) for t in points]
        self.count = len(points) + len(segments)
        self._values: list[int] = []  # in integers, since a float would lose what matters
        cuts = [0, *np.searchsorted(self._t, joints), len(points)]
        for segment, (first, last) in zip(segments, pairwise(cuts), strict=True):
            if first < last:
                low, high = frame.t(segment.start), frame.t(segment.stop)
                slope = 2**_V_BITS / (high - low)
                a, b = int(-low * slope), int(slope)
                v = [a + (b * t >> _T_BITS) for t in self._points[first:last]]
                inside = [min(max(x, 0), 1 << _V_BITS) for x in v]
                self._values += _horner(segment.terms, inside, _V_BITS)
        self._floats = self._in_floats(self._values)
        self._sizes = np.abs(self._floats) if goal.relative else np.ones(len(points))

    def fit(self, degree: int) -> Fit:
        try:
            with np.errstate(over="raise", invalid="raise", divide="raise", under="ignore"):
                return self._fit(degree)
        except (ArithmeticError, ValueError, IndexError):  # an overflow, or too few points
            return Fit(self._frame._replace(coefficients=(0.0,)), math.inf, math.inf)

    def _fit(self, degree: int) -> Fit:
        powers = np.vander(self._t, degree + 1, increasing=True) / self._sizes[:, None]
        # Were the reference symmetric, an even or odd function would meet the polynomial on it.
        reference = np.searchsorted(self._t, self._chebyshev(degree + 1) - 2.0**-40)
        reference[0] += reference[1] > 1
        # Floats give the first 15 digits, and the exchange works on what these leave.
        rough = _levelled(powers, self._floats / self._sizes, reference)[:-1]
        correction, ideal = _exchange(powers, self._errors(rough), reference)
        coefficients = (rough + correction).tolist()
        least = max(ideal * self._sizes.min(), math.ldexp(1, -self._bits), math.ulp(0))
        places = _SPARE_PLACES - math.floor(math.log10(least))
        piece = self._frame._replace(
            coefficients=tuple(round(c, places) + 0.0 for c in coefficients)
        )
        errors = np.abs(self._errors(np.array(piece.coefficients)))
        return Fit(piece, ideal, self._with_rounding(piece, errors))

    def _chebyshev(self, count: int) -> _Floats:
        """The extremes of his polynomial of this degree."""
        low, high = self._ends
        shares: _Floats = np.sin(np.arange(count + 1) * (math.pi / 2 / count)) ** 2
        return low + (high - low) * shares

    def _in_floats(self, units: list[int]) -> _Floats:
        one = 1 << self._bits
        largest = one << 1023
        return np.array([x / one if abs(x) < largest else math.inf for x in units])

    def _errors(self, coefficients: _Floats) -> _Floats:
        terms = [(p << self._bits) // q for p, q in map(float.as_integer_ratio, coefficients)]
        pairs = zip(self._values, _horner(terms, self._points, _T_BITS), strict=True)
        return self._in_floats([f - p for f, p in pairs]) / self._sizes

    def _with_rounding(self, piece: Piece, errors: _Floats) -> float:
        rounding = Rounding(piece, self._bits, self._goal.spreadsheet)

        def error(first: int, last: int) -> float:
            bound = rounding.bound(Fraction(self._t[first]), Fraction(self._t[last]))
            lost = math.inf if bound is None else bound / (1 << self._bits)
            return float((errors[first : last + 1] + lost / self._sizes[first : last + 1]).max())

        last = len(errors) - 1
        if (whole := error(0, last)) <= errors.max() * (1 + 1 / _PARTS):
            return whole
        return max(error(last * j // _PARTS, last * (j + 1) // _PARTS) for j in range(_PARTS))


def _horner(terms: list[int], points: list[int], bits: int) -> list[int]:
    sums = [terms[-1]] * len(points)
    for term in reversed(terms[:-1]):
        sums = [(total * t >> bits) + term for total, t in zip(sums, points, strict=True)]
    return sums


def _levelled(powers: _Floats, values: _Floats, reference: NDArray[np.intp]) -> _Floats:
    """The coefficients whose error alternates on the reference, and last the size of that error."""
    signs = (-1.0) ** np.arange(len(reference))
    system = np.column_stack([powers[reference], signs])
    return np.asarray(np.linalg.solve(system, values[reference]), np.float64)


def _exchange(
    powers: _Floats, values: _Floats, reference: NDArray[np.intp]
) -> tuple[_Floats, float]:
    best, least = np.zeros(powers.shape[1]), float(np.abs(values).max())
    for _ in range(_MOST_EXCHANGES):
        try:
            solution = _levelled(powers, values, reference)
        except np.linalg.LinAlgError:  # an error that is mere noise may peak at points too near
            break
        errors = values - powers @ solution[:-1]
        if (peak := float(np.abs(errors).max())) < least:
            best, least = solution[:-1], peak
        if peak <= abs(solution[-1]) * _LEVEL:
            break
        if len(peaks := _alternating(errors, len(reference))) < len(reference):
            break
        reference = np.array(peaks)
    return best, least


def _alternating(errors: _Floats, count: int) -> list[int]:
    """Where the error has its largest peaks of alternating sign; at most so many."""
    sizes = np.abs(errors).tolist()
    cuts = [0, *(np.flatnonzero(np.diff(errors > 0)) + 1).tolist(), len(sizes)]
    peaks = [max(range(first, last), key=sizes.__getitem__) for first, last in pairwise(cuts)]
    while len(peaks) > count:
        heights = [sizes[i] for i in peaks]
        least = heights.index(min(heights))
        if len(peaks) == count + 1 or least in (0, len(peaks) - 1):
            del peaks[0 if heights[0] < heights[-1] else -1]
        else:  # its neighbours have the same sign, so the lower of them goes with it
            first = least - (heights[least - 1] < heights[least + 1])
            del peaks[first : first + 2]
    return peaks
