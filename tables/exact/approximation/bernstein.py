"""Polynomials in Bernstein's form, in integers.

Over its interval, a polynomial is a weighted mean of these coefficients, with weights that depend
on the degree and the place alone. The first and the last are its values at the ends.
"""

from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise
from math import lcm

from ..lanes import binomials


def bernstein(
    terms: Sequence[int], denominator: int, low: Fraction, high: Fraction, degree: int
) -> list[int]:
    """Of Σ termsₖ·tᵏ / denominator from t = low to high. Each is cut by less than 1.

    `degree` may be higher than that of the terms.
    """
    common = lcm(low.denominator, high.denominator)
    a, b = int(low * common), int(high * common)
    # Horner's rule, in which t = (a·(1 − v) + b·v) / common, and 1 = (1 − v) + v.
    sums, power = [terms[-1]], 1
    for n, term in enumerate(reversed(terms[:-1]), 1):
        power *= common
        added = term * power
        rows = zip([*sums, 0], [0, *sums], binomials(n, n + 1), strict=True)
        sums = [a * x + b * y + added * weight for x, y, weight in rows]
    while len(sums) <= degree:
        sums = [x + y for x, y in pairwise([0, *sums, 0])]
    weights = binomials(degree, degree + 1)
    return [x // (weight * power * denominator) for x, weight in zip(sums, weights, strict=True)]


def halves(coefficients: list[int]) -> tuple[list[int], list[int]]:
    """Those of each half of the interval, by de Casteljau. Each is cut by less than their count."""
    left, right = [], []
    while coefficients:
        left.append(coefficients[0])
        right.append(coefficients[-1])
        coefficients = [(x + y) >> 1 for x, y in pairwise(coefficients)]
    return left, right[::-1]
