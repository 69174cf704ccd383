"""Polynomials for a goal, or else the best accuracy that can be offered instead."""

import math
from bisect import bisect_right
from contextlib import suppress
from fractions import Fraction

from ..functions import Function
from .goals import Cause, Goal, Unattainable
from .minimax import Fitter, OutOfWork
from .pieces import HIGH_DEGREE, Polynomials, Search
from .segments import Cover

# Counted in steps and not in seconds, so that a request has the same answer on every machine.
_WORK, _WORK_FOR_AN_OFFER = 4_000_000, 3_000_000
_FAR_WITHIN = 32  # if a bound is so many times less than asked, much of it may be the cover's
_ROUND = tuple(map(Fraction, ("1", "1.2", "1.5", "2", "3", "5", "7")))  # accuracies to offer
_DECADES = 20  # that are searched for one
_MARGIN = Fraction(31, 32)  # by which it must be attained, since it will get a cover of its own


def approximated(function: Function, goal: Goal) -> Polynomials:
    """Raises `Unattainable`."""
    fitter = Fitter(Cover(function, goal), goal, _WORK)
    search, ulp, found = Search(fitter, goal), _ulp(fitter.cover, goal), None
    cause = Cause.SEARCH
    with suppress(OutOfWork):
        found = search.run() if 2 * goal.within >= ulp else None
        cause = Cause.PIECES
    if found is None:
        fitter.work = _WORK_FOR_AN_OFFER
        if goal.within < 2 * ulp:
            raise Unattainable(Cause.ROUNDING, best=_best(fitter, goal, max(goal.within, ulp), 1))
        # Were the function alike throughout, longer pieces would have so many times the error.
        share = Fraction((search.reached - goal.start) / (goal.stop - goal.start))
        growth = max(share, Fraction(1, 2)) ** -(HIGH_DEGREE + 1)
        raise Unattainable(cause, best=_best(fitter, goal, goal.within, 4 * growth))
    if found.bound * _FAR_WITHIN < goal.within:
        with suppress(Unattainable, OutOfWork):
            finer = Search(Fitter(Cover(function, goal, fine=True), goal, _WORK), goal).run()
            return finer if finer and finer.bound < found.bound else found
    return found


def _ulp(cover: Cover, goal: Goal) -> Fraction:
    """How far apart doubles lie at the function's largest values, or relatively at worst."""
    if goal.relative:
        return Fraction(1, 2**52)
    ends = (x for segment in cover.segments for x in (segment.terms[0], sum(segment.terms)))
    # Just less, since a peak of exactly 1 is neared through the finer doubles below it.
    largest = max(map(abs, ends)) * 1023 // 1024
    return Fraction(2) ** max(largest.bit_length() - cover.bits - 53, -1074)


def _best(fitter: Fitter, goal: Goal, above: Fraction, guess: Fraction | int) -> Fraction | None:
    """The least round accuracy that is attained, as far as the work lasts.

    It is guessed to be so many times `above`.
    """
    decade = math.floor(math.log10(above.numerator) - math.log10(above.denominator))
    figures = (x * Fraction(10) ** n for n in range(decade, decade + _DECADES) for x in _ROUND)
    ladder = [x for x in figures if x > above and not (goal.relative and x >= 1)]
    low, high = 0, len(ladder)
    rung, stride = bisect_right(ladder, above * guess), 1
    with suppress(OutOfWork):
        while low < high:  # away from the guess in growing strides, and then by halves
            rung = rung if low <= rung < high else (low + high) // 2
            if Search(fitter, goal._replace(within=ladder[rung] * _MARGIN)).is_within_reach():
                high, rung = rung, rung - stride
            else:
                low, rung = rung + 1, rung + stride
            stride *= 4
    return ladder[high] if high < len(ladder) else None
