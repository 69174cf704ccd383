"""A polynomial as the generated code computes it, and a bound of what doubles lose in that."""

from fractions import Fraction
from math import ceil, floor
from typing import NamedTuple

# A spreadsheet takes two numbers for equal, and their difference for 0, if they agree in 15 digits.
# LibreOffice draws that line at 2⁻⁴⁸ of their size.
NEARLY_EQUAL = Fraction(1, 2**45)
_POINT = 128  # the bits of t after the binary point
_HALF_LEAST, _LEAST_NORMAL, _OVERFLOW = -1075, -1022, 1024  # powers of two


class Piece(NamedTuple):
    """From `start` to `stop`, the value is Σ coefficients[k]·tᵏ, with t = (x − centre)·scale.

    It is computed by Horner's rule. `scale` is a power of two.
    """

    start: float
    stop: float
    centre: float
    scale: float
    coefficients: tuple[float, ...]

    def at(self, x: float) -> float:
        t, value = (x - self.centre) * self.scale, self.coefficients[-1]
        for coefficient in reversed(self.coefficients[:-1]):
            value = value * t + coefficient
        return value

    def t(self, x: float | Fraction) -> Fraction:
        return (Fraction(x) - Fraction(self.centre)) * Fraction(self.scale)


class Rounding:
    """In units of 2^−bits.

    Each product and each sum is rounded to the nearest double. A fused multiply-add leaves out the
    first of the two roundings, and so has the same bound.
    """

    def __init__(self, piece: Piece, bits: int, spreadsheet: bool) -> None:
        self._bits, self._spreadsheet = bits, spreadsheet
        ratios = map(float.as_integer_ratio, piece.coefficients)
        self._terms = [(p << bits) // q for p, q in ratios]  # each is cut by less than 1
        self._origin = piece.t(0.0)
        # A spreadsheet may put 0 for whatever is less than a normal double.
        self._least = 1 << max(0, bits + (_LEAST_NORMAL if spreadsheet else _HALF_LEAST))

    def bound(self, low: Fraction, high: Fraction) -> int | None:
        """For every x whose t lies between these. None if a step may overflow."""
        t_low, t_high = floor(low * 2**_POINT), ceil(high * 2**_POINT)
        t_most = max(-t_low, t_high)
        t_error = self._of_t(low, high, t_most)
        # The exact partial sum lies from a to b, and the computed one within `error` of it.
        a, b, error = self._terms[-1], self._terms[-1] + 1, 0
        for term in reversed(self._terms[:-1]):
            error = ((error * (t_most + t_error) + max(-a, b) * t_error) >> _POINT) + 1
            products = a * t_low, a * t_high, b * t_low, b * t_high
            a, b = min(products) >> _POINT, (max(products) >> _POINT) + 1
            product = max(-a, b) + error
            error += self._half_ulp(product)
            a, b = a + term, b + term + 1
            total = max(-a, b) + error
            if max(product, total).bit_length() >= self._bits + _OVERFLOW:
                return None
            error += self._half_ulp(total)
            if self._spreadsheet:
                dropped = ceil((abs(term) + 1) * NEARLY_EQUAL)
                error += dropped if a - error <= dropped and b + error >= -dropped else 0
        return error

    def _half_ulp(self, size: int) -> int:
        return max(self._least, 1 << max(0, size.bit_length() - 54))

    def _of_t(self, low: Fraction, high: Fraction, most: int) -> int:
        """The error of t. Its scale is exact, but for an underflow, which the 1 allows for."""
        error, origin = 1, self._origin
        # By Sterbenz's lemma, x − centre is exact from half the centre to twice the centre.
        first, last = sorted((origin / 2, -origin))
        if origin and not first <= low <= high <= last:
            error += 1 << max(0, most.bit_length() - 54)
        if self._spreadsheet:
            dropped = abs(origin) * NEARLY_EQUAL
            error += ceil(dropped * 2**_POINT) if low <= dropped and high >= -dropped else 0
        return error
