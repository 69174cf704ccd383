"""Approximations held against Arb. As a script, it is the sweep: python tests/polynomials.py 400"""

import math
import random
import re
import sys
import time
from collections import Counter
from fractions import Fraction
from itertools import pairwise

from flint import arb, ctx
from random_formulas import formulas

import hilfstafeln

BITS = 400
ROUNDING = 16 * 2.0**-53  # of the terms' sum: a bound below it is taken to be rounding's


def error(value, x, truth, relative=False):
    """From below, so that a bound which is less is certainly broken; they differ by a hair."""
    with ctx.workprec(BITS):
        true = truth(arb(x))
        distance = abs(arb(value) - true) / (abs(true) if relative else 1)
        assert distance.is_finite() and distance.rad() < 1e-25 * max(1, abs(value)), x
        return max(float(distance.lower()), 0.0)


def fused(piece, x):
    """Horner's rule with one rounding a step."""
    t, value = Fraction((x - piece.centre) * piece.scale), piece.coefficients[-1]
    for c in reversed(piece.coefficients[:-1]):
        value = float(Fraction(value) * t + Fraction(c))
    return value


def probes(piece, truth, relative, rng, count=8):
    """Its ends and their neighbours, its centre's, some at random, and the error's extremes."""
    start, stop = piece.start, piece.stop

    def size(x):
        return error(piece.at(x), x, truth, relative)

    n = 3 * len(piece.coefficients)
    grid = [
        min(stop, start + (stop - start) * math.sin(math.pi / 2 * j / n) ** 2) for j in range(n + 1)
    ]
    sizes = list(map(size, grid))
    points = [start, stop, math.nextafter(start, stop), math.nextafter(stop, start)]
    points += [piece.centre * (1 + k * 2.0**-52) for k in (-9, 0, 9)]
    points += [rng.uniform(start, stop) for _ in range(count)]
    for j in range(1, n):
        (a, b, c), width = sizes[j - 1 : j + 2], (grid[j + 1] - grid[j - 1]) / 2
        if a < b >= c:  # the peak of the parabola through the three
            points += grid[j], grid[j] + width * (a - c) / (2 * (a - 2 * b + c))
    return [x for x in points if start <= x <= stop]


def largest_error(found, truth, relative=False, count=8):
    """With and without fused multiply-add."""
    rng = random.Random(1896)
    assert all(a.stop == b.start for a, b in pairwise(found.pieces))
    return max(
        error(value, x, truth, relative)
        for piece in found.pieces
        for x in probes(piece, truth, relative, rng, count)
        for value in {piece.at(x), fused(piece, x)}
    )


def is_rounding(found, relative):
    """Whether the bound is no more than Horner's rule may well lose."""

    def terms(piece, x):
        t = abs(x - piece.centre) * piece.scale
        total = sum((k + 1) * abs(c) * t**k for k, c in enumerate(piece.coefficients))
        return total / (abs(piece.at(x)) if relative else 1)

    sums = [terms(piece, x) for piece in found.pieces for x in (piece.start, piece.stop)]
    return found.bound <= ROUNDING * max(*sums, 1e-12)


def trial(seed, depth=3):
    """What became of one random request. Its assertions are the promises."""
    rng = random.Random(seed)
    while True:  # until it has a value at both ends
        formula = formulas(rng, rng.randint(1, depth))
        start = rng.randrange(-200, 200) / 100
        stop = start + rng.choice((0.01, 0.3, 1, 2.5))
        if all(formula.in_arb(arb(x)).is_finite() for x in (start, stop)):
            break
    within = float(f"{10 ** rng.uniform(-16.5, -2):.1g}")
    options = {"relative": rng.random() < 0.3, "pieces": rng.choice((None, None, None, 1, 3))}
    request, outcome = (formula.text, start, stop), "proved"
    try:
        found = hilfstafeln.approximate(*request, within, **options)
    except hilfstafeln.InputError as refusal:
        if not (offer := re.search(r"can be had is (\S+)", str(refusal))):
            return (
                "refused: "
                + re.search(r"no value|pole|jumps|zero|too \w+|effort|no acc", str(refusal))[0]
            )
        within, outcome = float(offer[1]), "proved at the accuracy offered"
        found = hilfstafeln.approximate(*request, within, **options)
    seen = largest_error(found, formula.in_arb, options["relative"])
    assert seen <= found.bound <= within, (request, within, options)
    if found.bound <= 4 * seen:
        return outcome
    assert is_rounding(found, options["relative"]), (request, within, options, found.bound, seen)
    return f"{outcome}, rounding dominates"


if __name__ == "__main__":
    outcomes, slowest = Counter(), (0, 0)
    for seed in range(*map(int, sys.argv[1:] or [400])):
        begun = time.process_time()
        try:
            outcomes[trial(seed)] += 1
        except Exception as failure:
            outcomes["FAILED"] += 1
            print(f"seed {seed}: {failure!r}", flush=True)
        slowest = max(slowest, (time.process_time() - begun, seed))
    for outcome, count in sorted(outcomes.items()):
        print(f"{count:5} {outcome}")
    print("the slowest took {:.1f} s, at seed {}".format(*slowest))
    sys.exit(outcomes["FAILED"] > 0)
