"""What is worth knowing about a table and is no error in a figure."""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise

import numpy as np

from .findings import CheckedTable
from .guess.catalogue import untried
from .guess.series.survey import Survey

_ZERO = Fraction(0)
_LONGEST_GAP = 3  # rows; a longer gap is taken to be meant


def notes_on(surveys: list[Survey], tables: list[CheckedTable], all_read: bool) -> Iterator[str]:
    """Unless `all_read`, what seems to be missing from the book may only have escaped us."""
    for found in surveys:
        if found.table.margin:
            continue
        if doubled := _doubled(found):
            yield f"Given more than once, and checked each time: {some_of(doubled)}."
        if lacking := _lacking(found):
            yield f"{'There is no row' if all_read else 'No row was read'} for {some_of(lacking)}."
    pairs = zip(surveys, tables, strict=True)
    checked = [(found, c) for found, table in pairs for c in table.columns if c.quantity]
    for found, column in checked:
        if short := [found.scale.written(found.arguments[r] or _ZERO) for r in column.short_rows]:
            yield f"{column.name} has fewer places at {some_of(short)}, and was judged at those."
    empty = sum(
        not cell and x is not None
        for found, column in checked
        if column.verdicts and not str(column.quantity).startswith(("diff_", "parts_"))
        for cell, x in zip(
            found.table.columns[column.number - 1].cells, found.arguments, strict=True
        )
    )
    if empty:
        state = "empty" if all_read else "empty or unread"
        yield f"{empty:,} {'cell is' if empty == 1 else 'cells are'} {state}."
    if any(column.faults for _, column in checked):
        yield "'hilfstafeln explain' looks for the method behind a fault of a whole column."
    faults = sum(
        fault.kind != "truncated" and column.summary.exact < column.summary.cells
        for _, column in checked
        for fault in column.faults
    )
    if any(column.ellipsoid and column.faults for _, column in checked) and 2 * faults >= len(
        checked
    ):
        yield "Other constants may be behind such faults; 'hilfstafeln identify' fits them."
    unknown = (c for t in tables for c in t.columns if not (c.quantity or c.wordy))
    if any(not column.repeats_argument for column in unknown) and untried():
        yield untried()


def _doubled(found: Survey) -> list[str]:
    _, first, counts = np.unique(found.x, return_index=True, return_counts=True)
    again = (found.arguments[row] for row in sorted(first[counts > 1]))
    return [found.scale.written(x) for x in again if x is not None]


def _lacking(found: Survey) -> list[str]:
    """The arguments that an otherwise even table leaves out."""
    rough = np.diff(np.unique(found.x[np.isfinite(found.x)]))
    if not len(rough) or rough.max() < 1.5 * np.median(rough):
        return []
    values = sorted(dict.fromkeys(x for x in found.arguments if x is not None))
    steps = [b - a for a, b in pairwise(values)]
    step, count = max(Counter(steps).items(), key=lambda item: item[1], default=(0, 0))
    if count < max(4, 0.8 * len(steps)):
        return []
    gaps = [(x, gap / step) for x, gap in zip(values, steps, strict=False) if gap != step]
    return [
        found.scale.written(x + row * step)
        for x, rows in gaps
        if rows.denominator == 1 and rows <= _LONGEST_GAP + 1
        for row in range(1, rows.numerator)
    ]


def some_of(items: list[str]) -> str:
    return ", ".join(items[:6]) + (f" and {len(items) - 6:,} more" if len(items) > 6 else "")
