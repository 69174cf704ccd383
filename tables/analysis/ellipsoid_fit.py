"""a and e² by least squares, undisturbed by misprints. A fit is an estimate, and so in floats."""

import math
import random
from collections import defaultdict
from collections.abc import Callable
from statistics import median
from typing import NamedTuple

_ROUNDING = 1 / math.sqrt(12)  # the standard error of a correctly rounded figure
_STEP = (1e-5, 1e-6)  # of ln a and of e², for the derivatives
_TRIALS = 150
_OUTLIER = 4.5  # standard errors

# The errors of all cells, in units of their last places, for an a and an e².
Errors = Callable[[float, float], list[float]]


class Estimate(NamedTuple):
    a: float | None  # None where the table says nothing of it
    a_uncertainty: float | None
    e2: float | None
    e2_uncertainty: float | None
    used: int
    cells: int
    scatter: float  # of the cells used, in units of the last place


class _Cell(NamedTuple):
    error: float
    slopes: tuple[float, ...]
    column: int


def fit(errors: Errors, columns: list[int], a: float, e2: float) -> Estimate | None:
    """`columns` says which column each cell is of: a careless column then weighs less."""
    free: list[int] = []
    for iteration in range(4):
        here = errors(a, e2)
        moved = errors(a * math.exp(_STEP[0]), e2), errors(a, e2 + _STEP[1])
        slopes = [
            [(x - y) / step for x, y in zip(here, there, strict=True)]
            for there, step in zip(moved, _STEP, strict=True)
        ]
        usable = [at for at, error in enumerate(here) if math.isfinite(error)]
        if not iteration:
            free = [p for p in (0, 1) if any(abs(slopes[p][at]) * _STEP[p] > 1e-7 for at in usable)]
        cells = [_Cell(here[at], tuple(slopes[p][at] for p in free), columns[at]) for at in usable]
        solution = _robust(cells) if free and len(cells) > len(free) else None
        if solution is None and len(free) == 2:  # One latitude does not fix both a and e².
            free = [0]
            continue
        if solution is None:
            return None
        change, uncertainty, used, scatter = solution
        steps, sigmas = (
            dict(zip(free, change, strict=True)),
            dict(zip(free, uncertainty, strict=True)),
        )
        if abs(steps.get(0, 0)) > 0.5 or not -0.1 < e2 + steps.get(1, 0) < 0.5:
            return None
        a, e2 = a * math.exp(steps.get(0, 0)), max(0.0, e2 + steps.get(1, 0))
        if iteration and all(abs(step) < 0.05 * sigmas[p] for p, step in steps.items()):
            break
    return Estimate(
        a if 0 in free else None,
        a * sigmas[0] if 0 in free else None,
        e2 if 1 in free else None,
        sigmas.get(1),
        used,
        len(columns),
        scatter,
    )


def _misses(cells: list[_Cell], change: tuple[float, ...]) -> list[float]:
    if len(change) == 1:
        return [cell.error - cell.slopes[0] * change[0] for cell in cells]
    return [cell.error - cell.slopes[0] * change[0] - cell.slopes[1] * change[1] for cell in cells]


def _robust(cells: list[_Cell]) -> tuple[tuple[float, ...], tuple[float, ...], int, float] | None:
    """Start from the few cells that the most others agree with, then widen to all that agree."""
    count = len(cells[0].slopes)
    chooser = random.Random(0)
    jury = chooser.sample(cells, min(len(cells), 150))
    starts = [(0.0,) * count]
    for _ in range(_TRIALS):
        if solved := _least_squares([(cell, 1.0) for cell in chooser.sample(cells, count)]):
            starts.append(solved[0])
    change = min(
        starts, key=lambda start: sum(math.log1p(4 * miss * miss) for miss in _misses(jury, start))
    )
    result = None
    for _ in range(5):
        misses = _misses(cells, change)
        by_column = defaultdict(list)
        for cell, miss in zip(cells, misses, strict=True):
            by_column[cell.column].append(abs(miss))
        sigma = {column: _scatter(sizes) for column, sizes in by_column.items()}
        kept = [
            (c, miss)
            for c, miss in zip(cells, misses, strict=True)
            if abs(miss) <= _OUTLIER * sigma[c.column]
        ]
        solved = _least_squares([(cell, sigma[cell.column] ** -2) for cell, _ in kept])
        if solved is None:
            break
        change = solved[0]
        result = *solved, len(kept), math.sqrt(sum(miss * miss for _, miss in kept) / len(kept))
    return result


def _scatter(sizes: list[float]) -> float:
    """A column's standard error, though up to half of it be misprints."""
    first = max(_ROUNDING, sorted(sizes)[len(sizes) * 35 // 100] / 0.6)
    kept = [size for size in sizes if size <= _OUTLIER * first] or [median(sizes)]
    return max(_ROUNDING, math.sqrt(sum(size * size for size in kept) / len(kept)))


def _least_squares(
    weighted: list[tuple[_Cell, float]],
) -> tuple[tuple[float, ...], tuple[float, ...]] | None:
    """The changes of the parameters and their standard errors, or None if they are not fixed."""
    xx = sum(w * c.slopes[0] ** 2 for c, w in weighted)
    if not xx:
        return None
    along = sum(w * c.slopes[0] * c.error for c, w in weighted) / xx
    if len(weighted[0][0].slopes) == 1:
        return (along,), (xx**-0.5,)
    # The second parameter is fitted to what its slopes do not share with the first's.
    shared = sum(w * c.slopes[0] * c.slopes[1] for c, w in weighted) / xx
    own = [c.slopes[1] - shared * c.slopes[0] for c, _ in weighted]
    yy = sum(w * y * y for (_, w), y in zip(weighted, own, strict=True))
    if yy <= 1e-14 * xx * shared**2 or not yy:
        return None
    second = sum(w * y * c.error for (c, w), y in zip(weighted, own, strict=True)) / yy
    return (along - shared * second, second), (math.sqrt(1 / xx + shared**2 / yy), yy**-0.5)
