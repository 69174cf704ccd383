"""A column without a formula, made ready for the check by differences."""

import numpy as np

from ..figures.entries import LOST_POINT, Entries
from ..figures.samples import Floats, Sample, spread_rows
from ..transcript import Smoothness
from .smoothness import smoothness

_NEARLY_ALL = 0.85  # of the cells; the others may be misprinted
_MOST_LACKING = 30  # places; floats could not hold more


def tested_by_differences(entries: Entries, x: Floats, only_slips: bool) -> Smoothness | None:
    """With each figure in the steps to which it is rounded."""
    rows = spread_rows(x, len(x))
    sample, grains = Sample.of(entries, x, rows), _grains(entries)
    coarser = np.array([grains.get(row, 1) for row in sample.rows.tolist()], float)
    sample = sample._replace(units=sample.units * coarser)
    smooth = smoothness(sample, only_slips)
    if not smooth:
        return None
    # We may be wrong to have moved a figure's point, unless the differences bear it out.
    ends = (*rows[: smooth.ends], *rows[-smooth.ends :])
    doubted = smooth.tested if entries.zeros_dropped else (*smooth.suspects, *ends)
    ours = {row for row in doubted if (e := entries.cells[row]) and LOST_POINT in e.damage}
    if len(rows) < _NEARLY_ALL * np.isfinite(x).sum():
        ours |= {*smooth.suspects}  # A column with so many repeats is hardly the argument.
    tested = {row for row in smooth.tested if row not in ours}
    if len(rows) < len(x):  # A doubled row is as good as its twin.
        figures = [entry and (at, entry.units) for entry, at in zip(entries.cells, x, strict=True)]
        sound = {figures[row] for row in tested - smooth.suspects.keys()}
        tested |= {row for row, figure in enumerate(figures) if figure and figure in sound}
    return smooth._replace(
        tested=sorted(tested),
        suspects={r: n * grains.get(r, 1) for r, n in smooth.suspects.items() if r not in ours},
        least=smooth.least * min(grains.values(), default=1) if coarser.min() > 1 else smooth.least,
    )


def _grains(entries: Entries) -> dict[int, int]:
    """The rows that are rounded to more than a unit of the last place, and to how many.

    A column may be rounded to fives. A figure with fewer places may only have dropped its zeros,
    unless its neighbours are as short.
    """
    cells = {row: entry for row, entry in enumerate(entries.cells) if entry}
    lacking = {
        row: entry.places - entry.kept.places
        for row, entry in cells.items()
        if entry.kept and entry.kept.places < entry.places and not (entry.tail or entry.damage)
    }
    grains = {
        row: 10 ** min(places, _MOST_LACKING)
        for row, places in lacking.items()
        if not entries.zeros_dropped or row - 1 in lacking or row + 1 in lacking
    }
    # So many significant digits, filled up with zeros: 857, 1140, 1520, 2020.
    tens = {row for row, entry in cells.items() if entry.places <= 0 and entry.units % 10 == 0}
    runs = ({row - 1, row, row + 1} for row in tens if {row - 1, row + 1} <= tens)
    grains = {row: 10 for run in runs for row in run} | grains
    for grain in (10, 5):
        if sum(entry.units % grain == 0 for entry in cells.values()) > _NEARLY_ALL * len(cells):
            return dict.fromkeys(cells, grain) | grains
    return grains
