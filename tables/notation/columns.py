"""Whole columns of figures at once: the text of `plain` and `dms`, several times as fast.

What the rows of a column share is written once, into a pattern for the % operator, and one use of
that operator then writes all the rows of all the columns.
"""

from collections.abc import Sequence
from typing import NamedTuple, cast

from .angles import dms
from .numbers import plain

_MOST_DIGITS = 600  # % may refuse integers of more
_LARGEST = 10**_MOST_DIGITS
_TWO_DIGITS = [f"{n:02d}" for n in range(60)]


class Pattern(NamedTuple):
    """`text` has one placeholder for each of the `fields`, which have one entry a row."""

    text: str
    fields: Sequence[Sequence[object]]

    def strings(self) -> list[str]:
        return filled(self.text + "\n", [self]).split("\n")[:-1]


def filled(line: str, columns: Sequence[Pattern]) -> str:
    """`line`, which holds the text of each column, once for every row."""
    fields = [field for column in columns for field in column.fields]
    rows = len(fields[0])
    values: list[object] = [None] * (rows * len(fields))
    for i, field in enumerate(fields):
        values[i :: len(fields)] = field
    return line * rows % tuple(values)


def plain_column(cells: Sequence[int | None], places: int) -> Pattern:
    """As `plain` writes each; a cell without a value is empty."""
    units = cast("Sequence[int]", cells)
    try:
        # The cells of a table mostly rise or fall throughout, and those are sorted in one pass.
        ordered = sorted(units)
        low, high = ordered[0], ordered[-1]
        alike = (low >= 0 or high < 0) and max(-low, high) < _LARGEST and places < _MOST_DIGITS
    except TypeError:  # a None among them
        alike = False
    if not alike:
        return Pattern("%s", [["" if x is None else plain(x, places) for x in cells]])
    if not places:
        return Pattern("%d", [units])
    one, sign = 10**places, "-" * (high < 0)
    least, most = sorted((abs(low), abs(high)))
    if (whole := least // one) != most // one:
        sizes = [-x for x in units] if sign else units
        fields = [x // one for x in sizes], [x % one for x in sizes]
        return Pattern(f"{sign}%d.%0{places}d", fields)
    base, top = whole * one, -whole * one
    if sign:
        units = [top - x for x in units]
    elif base:
        units = [x - base for x in units]
    digits = len(str(least - base))
    # Padding is slow, and seldom needed.
    decimals = "0" * (places - digits) + "%d" if most - base < 10**digits else f"%0{places}d"
    return Pattern(f"{sign}{whole}.{decimals}", [units])


def dms_column(units: Sequence[int], places: int) -> Pattern:
    """Ascending angles as `dms` writes each with the marks d, m and s."""
    if units[0] < 0 <= units[-1] or max(-units[0], units[-1]) >= _LARGEST:
        return Pattern("%s", [[dms(x, places, "dms") for x in units]])
    one, sign = 10**places, "-" * (units[0] < 0)
    sizes, minute = [-x for x in units] if sign else units, 60 * one
    minutes = [x // minute for x in sizes]
    heads = {m: f"{sign}{m // 60}d{m % 60:02d}m" for m in set(minutes)}
    fields: list[Sequence[object]] = [[heads[m] for m in minutes]]
    if not places:
        return Pattern("%s%ss", [*fields, [_TWO_DIGITS[x % 60] for x in sizes]])
    fields += [_TWO_DIGITS[x // one % 60] for x in sizes], [x % one for x in sizes]
    return Pattern(f"%s%s.%0{places}ds", fields)
