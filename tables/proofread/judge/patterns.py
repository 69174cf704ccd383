"""Patterns in a column's errors: runs, a drift, a wrong scale. Errors count in last-place units."""

from bisect import bisect_left
from collections.abc import Sequence
from itertools import combinations, pairwise
from statistics import median

SHORTEST_RUN = 3
_NEAREST = 6  # rows from which an error is foretold


def runs(errors: Sequence[int | None]) -> list[range]:
    """Stretches with one and the same error, give or take the rounding."""
    found = []
    start = 0
    while start < len(errors):
        first, end = errors[start], start + 1
        if first and abs(first) > 1:
            play = abs(first) > 4
            while end < len(errors) and (error := errors[end]) and abs(error - first) <= play:
                end += 1
            if end - start >= SHORTEST_RUN:
                found.append(range(start, end))
        start = end
    return found


def drift(places: Sequence[float], errors: Sequence[int]) -> list[bool] | None:
    """Which errors lie on a slow curve that leaves zero, if there is such a curve.

    `places` are the rows' arguments, in ascending order.
    """
    count = len(errors)
    if count < 6 or sum(error != 0 for error in errors) < 0.3 * count:
        return None
    if max(map(abs, errors)) > 10**200:
        errors = [max(-(10**200), min(10**200, error)) for error in errors]
    curve = [_foretold(places, errors, at, range(count)) for at in range(count)]
    misses = [abs(error - level) for error, level in zip(errors, curve, strict=True)]
    steps = [abs(b - a) for a, b in pairwise(curve)]
    # A steep curve bends between the rows, and the ends are foretold from one side only.
    limits = [
        (1.6 + 0.3 * min(steps[max(0, at - 3) : at + 3])) * (2 if at in (0, count - 1) else 1)
        for at in range(count)
    ]
    noise = 4 * median(misses)
    on_curve = [miss <= max(limit, noise) for miss, limit in zip(misses, limits, strict=True)]
    # Misprints that stand close together spoil the line for their neighbours, so try those again.
    sound = [at for at in range(count) if on_curve[at]]
    for at in (at for at in range(count) if not on_curve[at] and len(sound) > _NEAREST):
        miss = abs(errors[at] - _foretold(places, errors, at, sound))
        on_curve[at] = miss <= max(min(limits[near] for near in _nearest(at, sound)), noise)
    kept = [error for error, on in zip(errors, on_curve, strict=True) if on]
    height = sorted(map(abs, kept))[len(kept) * 9 // 10] if kept else 0
    in_runs = {at for run in runs(errors) for at in run}
    away = [at for at in range(count) if on_curve[at] and abs(errors[at]) > 1]
    if (
        len(kept) < 0.55 * count
        or height < 2
        or height < 1.5 * noise
        or len(away) < max(3, 0.15 * count)
    ):
        return None
    # A run steps aside at once and comes back; a drift gets there by degrees, or never leaves.
    level = sorted(errors[at] for at in away)
    flat = level[-1 - len(level) // 10] - level[len(level) // 10] <= 1
    gradual = sum(error * level[0] > 0 and abs(error) == 1 for error in kept) > 0.15 * count
    comes_back = 0 in (errors[0], errors[-1]) and in_runs >= set(away)
    if flat and not gradual and (len(away) < 0.9 * len(kept) or comes_back):
        return None
    # A lone misprint is no step.
    lone = {at for at in range(1, count - 1) if on_curve[at - 1 : at + 2] == [True, False, True]}
    smooth = [errors[at - (at in lone)] for at in range(count)]
    if not gradual and len(away) < 0.9 * len(kept) and _are_steps(smooth, away, in_runs):
        return None
    return on_curve


def bias(errors: Sequence[float]) -> list[bool]:
    """A drift too small to show in whole units, from errors against the unrounded values.

    Rounding scatters these over one unit. Last-digit slips widen that band; a drift moves it.
    """
    if len(errors) < 20 or sum(0.5 < abs(error) < 3 for error in errors) < 0.25 * len(errors):
        return []
    misses = []
    for at, error in enumerate(errors):
        start = max(0, min(at - 8, len(errors) - 17))
        near = sorted(errors[start : start + 17])
        misses.append(abs(error - (near[2] + near[-3]) / 2))
    small = [miss for miss in misses if miss < 2]
    if len(small) < 0.7 * len(errors) or sum(miss < 0.65 for miss in small) < 0.93 * len(small):
        return []
    return [miss < 1 for miss in misses]


def lean(errors: Sequence[int]) -> list[bool]:
    """A ragged drift: small errors through nearly all of a column, and all to one side."""
    side = 1 if sum(error > 0 for error in errors) > len(errors) / 2 else -1
    sizes = sorted(side * error for error in errors if side * error > 0)
    if len(errors) < 8 or len(sizes) < 0.7 * len(errors) or not 2 <= median(sizes) <= 100:
        return []
    if sum(map(len, runs(errors))) > 0.9 * len(sizes):
        return []
    return [-1 <= side * error <= 6 * median(sizes) for error in errors]


def _are_steps(errors: Sequence[int], away: list[int], in_runs: set[int]) -> bool:
    """Whether the errors are several runs that begin abruptly."""
    abrupt = sum(
        abs(errors[at] - errors[at - 1]) > 1 for at in in_runs if at and at - 1 not in in_runs
    )
    return abrupt > 1 and sum(at in in_runs for at in away) > 0.9 * len(away)


def _nearest(at: int, rows: Sequence[int]) -> list[int]:
    start = max(0, min(bisect_left(rows, at) - _NEAREST // 2, len(rows) - _NEAREST - 1))
    return [row for row in rows[start : start + _NEAREST + 1] if row != at]


def _foretold(
    places: Sequence[float], errors: Sequence[int], at: int, rows: Sequence[int]
) -> float:
    """The error that the nearest of these rows lead one to expect here (Theil and Sen's line)."""
    near = _nearest(at, rows)
    values = [errors[i] for i in near]
    if max(values) - min(values) <= 1:
        return median(values)
    slopes = [
        (errors[j] - errors[i]) / (places[j] - places[i])
        for i, j in combinations(near, 2)
        if places[j] != places[i]
    ]
    slope = median(slopes) if slopes else 0.0
    return median(errors[i] + slope * (places[at] - places[i]) for i in near)
