"""What is worth knowing about a table and is no error in a figure."""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise

import numpy as np

from .figures.samples import rough
from .findings import CheckedTable, some_of
from .transcript import Transcript

_ZERO = Fraction(0)
_LONGEST_GAP = 3  # rows; a longer gap is taken to be meant


def notes_on(tables: list[CheckedTable], all_read: bool) -> Iterator[str]:
    """Unless `all_read`, what seems to be missing from the book may only have escaped us."""
    for found in (table.transcript for table in tables):
        if found.columns[:1] and found.columns[0].role == "margin":
            continue
        if doubled := _doubled(found):
            yield f"Given more than once, and checked each time: {some_of(doubled)}."
        if not found.stated and (lacking := lacking_rows(found.arguments)):
            rows = some_of([*map(found.written, lacking)])
            yield f"{'There is no row' if all_read else 'No row was read'} for {rows}."
        held = {column.differences.of for column in found.columns if column.differences}
        values = (at for at, column in enumerate(found.columns) if not column.differences)
        for at, stated in zip(values, found.stated.columns if found.stated else (), strict=False):
            if stated.defined.differences and at not in held:
                yield f"No column of differences was found for {stated.name}."
    checked = [(table.transcript, c) for table in tables for c in table.columns if c.quantity]
    for found, column in checked:
        if short := [found.written(found.arguments[r] or _ZERO) for r in column.short_rows]:
            yield f"{column.name} has fewer places at {some_of(short)}, and was judged at those."
    empty = sum(
        not cell and x is not None
        for found, column in checked
        if column.truth and not found.stated
        for cell, x in zip(found.columns[column.number - 1].cells, found.arguments, strict=True)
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


def _doubled(found: Transcript) -> list[str]:
    _, first, counts = np.unique(found.x, return_index=True, return_counts=True)
    again = (found.arguments[row] for row in sorted(first[counts > 1]))
    return [found.written(x) for x in again if x is not None]


def lacking_rows(arguments: list[Fraction | None]) -> list[Fraction]:
    """The arguments that an otherwise even table leaves out."""
    floats = rough(arguments)
    widths = np.diff(np.unique(floats[np.isfinite(floats)]))
    if not len(widths) or widths.max() < 1.5 * np.median(widths):
        return []
    values = sorted(dict.fromkeys(x for x in arguments if x is not None))
    steps = [b - a for a, b in pairwise(values)]
    step, count = max(Counter(steps).items(), key=lambda item: item[1], default=(0, 0))
    if count < max(4, 0.8 * len(steps)):
        return []
    gaps = [(x, gap / step) for x, gap in zip(values, steps, strict=False) if gap != step]
    return [
        x + row * step
        for x, rows in gaps
        if rows.denominator == 1 and rows <= _LONGEST_GAP + 1
        for row in range(1, rows.numerator)
    ]
