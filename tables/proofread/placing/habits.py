"""How a column of known values is printed: its places from row to row, its zeros, and its n."""

import re
from collections import Counter
from collections.abc import Callable
from fractions import Fraction
from itertools import groupby
from statistics import median_low

from ..description.truth import Truth
from ..figures.entries import Entries, Entry
from ..transcript import TranscribedColumn, Transcript
from .marks import due_stars, due_tens

_IsRight = Callable[[int, Entry, int], bool]  # a row's entry, at so many places
_Rows = list[tuple[int, int, Entry]]  # with the places that each shows

_BY_CHANCE = 3  # short cells; more are no slips
_STRETCH = 3  # rows with other places than their column's that are taken to mean it
_SAMPLE = 500
_NEARLY_ALL = 0.9
_UNMARKED = "the number is negative in some rows, which the table does not mark"


def learn_habits(table: Transcript, column: TranscribedColumn) -> None:
    truth, entries, arguments = column.truth, column.entries, table.arguments
    assert truth
    truth.prepare(arguments, entries.places)

    def is_right(row: int, entry: Entry, places: int) -> bool:
        if entry.places < places or (x := arguments[row]) is None:
            return False
        units: int = entry.units // 10 ** (entry.places - places)
        return units == truth.units(x, places, units)

    column.own_places = _own_places(entries, arguments, is_right) | column.own_places
    short = [
        (row, entry)
        for row, entry in enumerate(entries.cells if entries.zeros_dropped else ())
        if entry and entry.figure and not entry.tail and entry.figure.places < entry.places
    ]
    # Final zeros may be lacking by chance; many short cells, or a right one, show more.
    column.drops_zeros = len(short) > _BY_CHANCE or any(is_right(r, e, e.places) for r, e in short)
    column.tens, column.stars = due_tens(table, entries, truth), due_stars(table, entries, truth)
    if truth.is_log:
        _learn_marks(table, column, truth)
    elif truth.printing.unsigned:
        column.remark = _UNMARKED


def _learn_marks(table: Transcript, column: TranscribedColumn, truth: Truth) -> None:
    every = len(table.arguments) // _SAMPLE + 1
    counts = Counter(
        (bool(entry.kept and entry.kept.n), truth.is_negative(x))
        for entry, x in zip(column.entries.cells[::every], table.arguments[::every], strict=True)
        if entry and (entry.plain or entry.kept) and x is not None
    )
    if counts[False, True] and not counts[True, True] + counts[True, False]:
        if not any(other.heading.startswith("sign") for other in table.columns):
            column.remark = _UNMARKED
        return
    # Jordan's forms print log −[6]. A heading must say so; without one, nearly every cell must.
    contrary = (counts[True, False] + counts[False, True]) / max(1, counts.total())
    has_minus = re.search(r"[-−–]\s*[^\s\d]", column.heading)
    if (has_minus and 2 * contrary > 1) or (not column.heading and contrary > _NEARLY_ALL):
        column.n_marks, column.remark = (
            "positive",
            "its n marks the rows where the number is positive",
        )
    elif counts[True, True] + counts[False, True]:
        column.n_marks = "negative"


def _own_places(
    entries: Entries, arguments: list[Fraction | None], is_right: _IsRight
) -> dict[int, int]:
    """Rows that together have more or fewer places than the rest, and are right at those."""
    cells, places = entries.cells, {}
    rows = [
        (row, entry.kept.places if entry.kept else entry.places, entry)
        for row, entry in enumerate(cells)
        if entry and (entry.plain or entry.kept) and not entry.tail and arguments[row] is not None
    ]
    for own, group in groupby(rows, key=lambda item: item[1]):
        stretch = list(group)
        if own != entries.places and len(stretch) >= _STRETCH:
            sound = [(row, e) for row, _, e in stretch if is_right(row, e, own)]
            # Where they are right at the column's places too, only zeros were dropped.
            dropped = own < entries.places and all(
                is_right(row, entry, entry.places) for row, entry in sound
            )
            if len(sound) > len(stretch) / 2 and not dropped:
                places.update({row: own for row, _, entry in stretch if entry.places >= own})
    return (
        places
        | _by_significant_digits(entries, rows, is_right)
        | _as_a_program_prints(rows, is_right)
    )


def _as_a_program_prints(rows: _Rows, is_right: _IsRight) -> dict[int, int]:
    """The places of so many significant digits, where final zeros are dropped, as by %g."""
    figures = [(row, entry, entry.kept) for row, _, entry in rows if entry.kept]
    lengths = Counter(len(figure.digits.lstrip("0")) for *_, figure in figures)
    digits = max(lengths, default=0)
    full = [f for *_, f in figures if len(f.digits.lstrip("0")) == digits]
    if 2 * len(full) < len(figures) or len({f.places for f in full}) < 2:
        return {}
    if any(f.places > 0 and f.digits.endswith("0") for f in full):
        return {}
    meant = [
        (row, entry, figure.places + digits - len(figure.digits.lstrip("0")))
        for row, entry, figure in figures
    ]
    # Zeros alone may be missing, so a cell that is right at these places has lost nothing.
    return {
        row: places
        for row, entry, places in meant
        if places < entry.places and not entry.damage and is_right(row, entry, places)
    }


def _by_significant_digits(entries: Entries, rows: _Rows, is_right: _IsRight) -> dict[int, int]:
    """Cells that have fewer places than their column because they have more whole digits."""
    fewer = [
        (row, entry, entry.kept)
        for row, own, entry in rows
        if own < entry.places and entry.kept and not entry.damage
    ]
    if not fewer:
        return {}
    figures = entries.figures()
    digits = median_low(len(f.digits) for f in figures)
    whole = median_low(len(f.digits) - f.places for f in figures)
    return {
        row: figure.places
        for row, entry, figure in fewer
        if len(figure.digits) - figure.places > whole
        and len(figure.digits) >= digits - (figure.places < entry.places - 1)
        and is_right(row, entry, figure.places)
    }
