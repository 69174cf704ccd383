"""True values that were rounded, cut off, or rounded twice."""

from collections.abc import Iterator

import numpy as np

from ...exact.rounding import nearest
from .series import GUARD, Replay, Series, cutting

_MOST_EXTRA_PLACES = 3  # With more, a second rounding changes one figure in 20,000.
_CUT_OFF_PRICE, _TWICE_PRICE = 2.0, 3.0  # bits; both are common, the first more so


def rounded(series: Series) -> Replay:
    return Replay("rounded", np.zeros(len(series)), 0, {"places": series.last_place})


def truncated(series: Series) -> Iterator[Replay]:
    places = {"places": series.last_place}
    yield Replay("truncated", cutting(series.signs), _CUT_OFF_PRICE, places, cut_off=True)
    if (series.signs < 0).any():
        downwards = cutting(np.ones(len(series)))
        yield Replay("truncated", downwards, _CUT_OFF_PRICE + 1, places, "downwards", True)


def rounded_twice(series: Series) -> Iterator[Replay]:
    """A second rounding differs from a single one only where the first has left a half."""
    for extra in range(1, _MOST_EXTRA_PLACES + 1):
        finer = series.base**extra
        half = 0.5 / finer
        places = {"places": series.last_place + extra}
        yield Replay("rounded_twice", series.signs * half, _TWICE_PRICE + extra, places)
        # A half that goes to the even figure goes up if the figure below it is odd.
        below = (nearest(fine * finer, 10**GUARD) // finer for fine in series.fine)
        to_even = np.array([half if figure % 2 else -half for figure in below])
        yield Replay("rounded_twice", to_even, _TWICE_PRICE + extra + 1, places, "to even")
