"""A polynomial as its forward differences in scaled integers, with a bound on its error."""

from collections.abc import Sequence
from math import factorial
from operator import mul
from typing import NamedTuple

from .lanes import binomials, differences_of, whole_parts


class Differences(NamedTuple):
    """In each of so many rows i, the true value is (Σ termsₖ·C(i, k) ± error) / 2^bits."""

    terms: list[int]
    rows: int
    bits: int
    error: int

    @classmethod
    def through(cls, anchors: Sequence[int], rows: int, bits: int, error: int) -> "Differences":
        """From two or more anchors, evenly spaced from the first row to the last.

        `error` bounds how far the polynomial through them is from the true values.
        """
        degree, last = len(anchors) - 1, rows - 1
        # Newton's formula, with its denominators cleared, gives the first rows exactly.
        denominator = factorial(degree) * last**degree
        newton = [
            d * denominator // (factorial(k) * last**k)
            for k, d in enumerate(differences_of(anchors))
        ]
        first_rows = []
        for row in range(degree + 1):
            value = 0
            for k in range(degree, -1, -1):
                value = value * (row * degree - k * last) + newton[k]
            first_rows.append(value)
        # Each term is cut by less than 1, and that grows by its binomial down the rows.
        growth = sum(binomials(last, degree + 1))
        more = growth.bit_length()
        terms = [(d << more) // denominator for d in differences_of(first_rows)]
        return cls(terms, rows, bits + more, (error << more) + growth)

    def part(self, first: int, rows: int, guard: int) -> "Differences":
        """Some of the rows, with fewer terms and bits. The error grows by about 2 / 2^guard."""
        count, rows = len(self.terms), min(rows, self.rows - first)
        ahead, weights = binomials(first, count), binomials(rows - 1, count)
        terms = [sum(map(mul, self.terms[k:], ahead)) for k in range(count)]
        dropped, spare = 0, 1 << self.bits >> guard
        while len(terms) > 1 and (more := dropped + abs(terms[-1]) * weights[-1]) <= spare:
            dropped = more
            del terms[-1], weights[-1]
        growth = sum(weights)
        cut = max(0, self.bits - guard - growth.bit_length())
        error = -(-(self.error + dropped) >> cut) + growth
        return Differences([d >> cut for d in terms], rows, self.bits - cut, error)

    def rounded(self) -> list[int | None]:
        """The integer nearest to the true value in every row; None where it is in doubt."""
        terms, rows, bits, error = self
        # Run the upper end of the bound, plus ½. The lower end has the same whole part, and is no
        # tie, if the fraction of the upper end is more than the distance between them.
        return whole_parts([terms[0] + error + (1 << bits) // 2, *terms[1:]], rows, bits, 2 * error)
