"""A survey's unexplained columns, tested by their differences as they are printed."""

from dataclasses import replace
from itertools import accumulate

import numpy as np

from ...figures.cells import Cells
from ...figures.entries import LOST_POINT, Entries
from ...figures.samples import Sample, spread_rows
from ...judge.smoothness import Smoothness, smoothness
from .survey import Survey

_NEARLY_ALL = 0.85  # of the cells; the others may be misprinted
_MOST_LACKING = 30  # places; floats could not hold more


def with_smoothness(survey: Survey) -> Survey:
    if survey.table.loose and not (survey.table.regular or survey.is_known):
        return survey  # Neither rows nor arguments are sure, so a break in the run proves nothing.
    series = list(survey.series)
    rows: list[int] = []
    for at, (column, own) in enumerate(zip(survey.table.columns, series, strict=True)):
        if not (
            own.model
            or own.differences
            or own.parts
            or own.skipped
            or own.misfit
            or column.echo
            or column.part
        ):
            rows = rows or spread_rows(survey.x, len(survey.x))
            smooth = _at_own_places(own.entries, survey, rows)
            if smooth and survey.table.loose:
                smooth = _without_carries(smooth, column.cells)
            if smooth and len(rows) < len(survey.x):  # A doubled row is as good as its twin.
                cells, x = own.entries.cells, survey.x.tolist()
                tested = {
                    (x[row], e.units)
                    for row in smooth.tested
                    if (e := cells[row]) and row not in smooth.suspects
                }
                twins = [row for row, e in enumerate(cells) if e and (x[row], e.units) in tested]
                smooth = smooth._replace(tested=sorted({*smooth.tested, *twins}))
            sound = len({*smooth.tested} - {*smooth.suspects}) if smooth else 0
            share = sound / max(1, sum(map(bool, own.entries.cells)))
            series[at] = replace(own, smooth=smooth, share=share)
    return replace(survey, series=series)


def _at_own_places(entries: Entries, survey: Survey, rows: list[int]) -> Smoothness | None:
    """With each figure in the steps to which it is rounded."""
    sample, grains = Sample.of(entries, survey.x, rows), _grains(entries)
    coarser = np.array([grains.get(row, 1) for row in sample.rows.tolist()], float)
    sample = sample._replace(units=sample.units * coarser)
    smooth = smoothness(sample, only_slips=survey.table.loose or not survey.table.regular)
    if not smooth:
        return None
    # We may be wrong to have moved a figure's point, unless the differences bear it out.
    ends = (*rows[: smooth.ends], *rows[-smooth.ends :])
    doubted = smooth.tested if entries.zeros_dropped else (*smooth.suspects, *ends)
    ours = {row for row in doubted if (e := entries.cells[row]) and LOST_POINT in e.damage}
    if len(rows) < _NEARLY_ALL * np.isfinite(survey.x).sum():
        ours |= {*smooth.suspects}  # A column with so many repeats is hardly the argument.
    return smooth._replace(
        tested=[row for row in smooth.tested if row not in ours],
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


def _without_carries(smooth: Smoothness, cells: Cells) -> Smoothness:
    """Two figures taken for one, or a group taken for a figure, jump where there is a carry."""
    jumps = set()
    for row, size in smooth.suspects.items():
        words = cell.text.split() if (cell := cells[row]) else []
        units = [10**n for n in accumulate(sum(map(str.isdigit, word)) for word in words[::-1])]
        if abs(size) in units or (
            len(words) > 1 and abs(size) < units[0] and _ends_evenly(cells, row)
        ):
            jumps.add(row)
    return smooth._replace(
        tested=[row for row in smooth.tested if row not in jumps],
        suspects={row: size for row, size in smooth.suspects.items() if row not in jumps},
    )


def _ends_evenly(cells: Cells, row: int) -> bool:
    """Whether its last word lies midway between those above and below, and so holds no slip."""
    ends = [cell.text.split()[-1] for cell in cells[max(0, row - 1) : row + 2] if cell]
    if len(ends) < 3 or not all(end.isdecimal() and len(end) < 10 for end in ends):
        return False
    above, own, below = map(int, ends)
    return 2 * own == above + below
