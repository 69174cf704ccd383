"""A column's figures as floats, for seeking patterns in them. No digit is judged by these."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .entries import Entries

Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]

NEAR = 1.5  # units of the last place: right, or one off
EXACT = 0.5001
ROUNDING = 12**-0.5  # the standard error of a rounded figure
FAR = 1e30  # the error where a function has no value
FLOAT_NOISE = 2e-13  # of a figure's size: what floats may be wrong by
FLOAT_PLACES = 250  # on either side of the point; beyond them floats overflow in our sums
_LARGEST = 10.0**FLOAT_PLACES
_POINTED = 0.1  # of the figures; fewer points may be specks
_MOST_REPEATS = 4  # Numbers that come more often on average are no function's arguments.


class Sample(NamedTuple):
    """Some of a column's cells, by rising argument."""

    rows: NDArray[np.intp]
    x: Floats
    values: Floats
    units: Floats  # of their last places
    moduli: Floats  # where the leading digits are left out, a unit of the last of those; else 0
    digits: Floats
    pointed: bool

    @classmethod
    def of(cls, entries: Entries, x: Floats, rows: Sequence[int]) -> "Sample":
        cells = [
            (row, entry, figure)
            for row in rows
            if (entry := entries.cells[row])
            and (figure := entry.figure)
            and -FLOAT_PLACES < entry.places < 20_000
            and abs(entry.value) < _LARGEST
        ]
        at = np.array([row for row, *_ in cells], np.intp)
        values = np.array([entry.value for _, entry, _ in cells])
        units = np.array([10.0 ** -min(entry.places, FLOAT_PLACES) for _, entry, _ in cells])
        tails = np.array([entry.tail and 10.0**entry.tail for _, entry, _ in cells], float)
        digits = np.array([len(figure.digits) for *_, figure in cells], float)
        whole = [figure for _, entry, figure in cells if not entry.tail]
        pointed = (
            sum(f.pointed for f in whole) > _POINTED * len(whole) if whole else entries.places > 0
        )
        blurred = np.maximum(units, FLOAT_NOISE * np.abs(values))
        return cls(at, x[at], values, blurred, tails * units, digits, pointed)

    def of_cells(self, kept: Mask) -> "Sample":
        rows, x, values, units, moduli, digits, pointed = self
        return Sample(
            rows[kept], x[kept], values[kept], units[kept], moduli[kept], digits[kept], pointed
        )


def lower(values: Floats, share: float) -> float:
    """A quantile, without numpy's overhead."""
    return float(np.sort(values)[int(share * (len(values) - 1))])


def spread_rows(x: Floats, count: int) -> list[int]:
    """Rows over the whole range, one for each argument, and in no pattern that errors may have."""
    _, rows = np.unique(x, return_index=True)
    rows = rows[np.isfinite(x[rows])]
    if _MOST_REPEATS * len(rows) < np.isfinite(x).sum():
        return []
    if len(rows) > count:
        edges = np.linspace(0, len(rows), count + 1).astype(int)
        rows = rows[np.random.default_rng(0).integers(edges[:-1], edges[1:])]
    return [int(row) for row in rows]


def rough(arguments: Sequence[Fraction | None]) -> Floats:
    return np.array([np.nan if x is None else x.numerator / x.denominator for x in arguments])


def best_range(errors: Floats, slopes: Floats, half: float = 0.5) -> tuple[float, float]:
    """The values of t for which the most of errors − t·slopes are within half a unit."""
    used = (slopes != 0) & (np.abs(errors) < FAR)
    if not used.any():
        return 0.0, 0.0
    ends = np.sort([(errors[used] + side) / slopes[used] for side in (-half, half)], axis=0)
    order = np.argsort(ends.ravel(), kind="stable")
    at = int(np.argmax(np.cumsum(np.where(order < used.sum(), 1, -1))))
    low, high = ends.ravel()[order[at : at + 2]]
    return float(low), float(high)
