"""Proportional parts: what a difference makes for some fractions of the step."""

from collections.abc import Iterable
from fractions import Fraction
from itertools import count
from typing import NamedTuple

from ...appendix.axes import Axis
from ...appendix.layouts import Layout
from ...exact.rounding import exact_places
from ...notation.numbers import plain

SIDE_BY_SIDE = 2  # little tables in the margin
_LINES = 11  # that one of them takes: its head, nine parts and a gap
_SECONDS = (6, 7, 8, 9, 10, 20, 30, 40, 50)  # a tenth of 10″ to 50″ gives 1″ to 5″


class Parts(NamedTuple):
    difference: str
    lines: list[tuple[str, str]]  # the share of the step, and its part


def shares(axis: Axis) -> list[tuple[str, Fraction]]:
    """The minutes or seconds within the step, where they are few; else its tenths."""
    if axis.in_degrees and len(axis.grids) == 1:
        step = axis.grids[0].step
        if step * 60 == 1:
            return [(f"{n}″", Fraction(n, 60)) for n in _SECONDS]
        for mark, units in (("′", step * 60), ("″", step * 3600)):
            if units.denominator == 1 and 2 <= units <= 10:
                return [(f"{n}{mark}", n / units) for n in range(1, int(units))]
    return [(str(n), Fraction(n, 10)) for n in range(1, 10)]


def part(difference: Fraction | int, share: Fraction, places: int = 0) -> str:
    """A half is rounded up, as in the books."""
    return plain((2 * abs(difference * share) * 10**places + 1) // 2, places)


def margin(axis: Axis, layout: Layout, differences: Iterable[int], lines: int) -> list[Parts]:
    """Those of a sheet of so many lines: of each difference, or if room is short of every nth."""
    sizes = [size for size in dict.fromkeys(map(abs, differences)) if size > 1]
    room = SIDE_BY_SIDE * max((lines + 1) // _LINES, 2)
    nth = next(n for n in count(max(len(sizes) // room, 1)) if len(sizes[n // 2 :: n]) <= room)
    fractions = shares(axis)
    places = 0
    if layout.parts == "exact":  # to two places where they have no end, as with sixtieths
        places = max(exact_places(share) or 2 for _, share in fractions)
    return [
        Parts(
            plain(size, 0),
            [(name, layout.pointed(part(size, share, places))) for name, share in fractions],
        )
        for size in sizes[nth // 2 :: nth]
    ]
