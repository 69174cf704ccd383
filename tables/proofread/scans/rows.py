"""From the boxes of words to straight rows and columns, however the page leans or curves."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

MOST_SKEW = 12  # degrees
# In heights of a digit:
_SAME_ROW = 0.6  # Rows are at least 1.2 apart.
_SAME_COLUMN = 0.5  # by which both sides of two words of one column may differ
_LONG = 1.5  # A narrower word is one or two digits.
_DRIFT = 0.01  # A row may rise or fall by so much of its length.
_SCATTER = 0.12  # of the middles of neighbours that are truly in line
_FEWEST_PAIRS = 30  # to fit a warp to
_NEIGHBOURS = 150  # in the order along a row or column, among which the next word is sought


def skew_of(x: Floats, y: Floats, height: float) -> float:
    """The angle, in radians, at which the points fall most sharply into rows."""

    def sharpness(degrees: float) -> float:
        angle = np.radians(degrees)
        across = (y * np.cos(angle) - x * np.sin(angle)) * 8 / height
        counts = np.convolve(np.bincount((across - across.min()).astype(int)), [1, 2, 3, 2, 1])
        return float((counts**2).sum())

    def best(trials: Floats) -> float:
        return float(max(sorted(trials, key=abs), key=sharpness))

    rough = best(np.linspace(-MOST_SKEW, MOST_SKEW, 8 * MOST_SKEW + 1))
    return float(np.radians(best(rough + np.linspace(-0.25, 0.25, 21))))


def _warp(along: Floats, across: Floats, pairs: list[tuple[int, int]]) -> Floats:
    """For each point, the shift across that brings the pairs in line. It varies smoothly."""
    if len(pairs) < _FEWEST_PAIRS:
        return np.zeros_like(along)
    size = max(np.ptp(along), np.ptp(across))
    u, v = (along - along.mean()) / size, (across - across.mean()) / size
    terms = np.column_stack([u**i * v**j for i in (1, 2, 3) for j in (0, 1, 2)])
    first, second = np.array(pairs).T
    design = terms[second] - terms[first]
    offsets = across[second] - across[first]
    weights = np.ones(len(pairs))
    for _ in range(5):  # Each round gives less weight to pairs that stay out of line.
        weighed = design.T * weights
        fit = np.linalg.solve(weighed @ design + 1e-3 * np.eye(9), weighed @ offsets)
        weights = 1 / (1 + ((offsets - design @ fit) / _SCATTER) ** 2)
    return np.asarray(terms @ fit)


def _pairs(along: Floats, edges: Floats, reach: float) -> list[tuple[int, int]]:
    """Each box with the next one along whose `edges` are all within reach of its own."""
    order = np.argsort(edges[:, 0])
    pairs = []
    for rank, at in enumerate(order):
        near = order[max(0, rank - _NEIGHBOURS) : rank + _NEIGHBOURS]
        near = near[(along[near] > along[at]) & (abs(edges[near] - edges[at]).max(1) < reach)]
        if len(near):
            pairs.append((int(at), int(near[along[near].argmin()])))
    return pairs


def levels_of(left: Floats, right: Floats, y: Floats) -> Floats:
    """Where each box would stand if its row were level. All is in heights of a digit."""
    x = (left + right) / 2
    return y - _warp(x, y, _pairs(x, y[:, None], _SAME_ROW))


def drifts_of(left: Floats, right: Floats, y: Floats) -> Floats:
    """How far each box stands to the right of where it would if its column were upright."""
    return _warp(y, (left + right) / 2, _pairs(y, np.column_stack([left, right]), _SAME_COLUMN))


def rows_of(left: Floats, right: Floats, level: Floats) -> list[list[int]]:
    """The boxes of each row, from the top left. A row is followed from word to word."""
    x, half, short = (left + right) / 2, (right - left) / 2, right - left < _LONG
    row_of = np.full(len(x), -1)
    rows: list[list[int]] = []
    # Long words first: a lone digit may rise or descend, and would lead its row astray.
    for at in map(int, np.lexsort((left, short))):
        apart = abs(level - level[at])
        near = np.flatnonzero((row_of >= 0) & (apart < _SAME_ROW))
        taken = row_of[near[abs(x[near] - x[at]) < np.maximum(half[near], half[at])]]
        near = near[~np.isin(row_of[near], taken)]
        if len(near):
            cost = apart[near] + _DRIFT * abs(x[near] - x[at]) + _SCATTER * short[near]
            row_of[at] = row_of[near[cost.argmin()]]
        else:
            row_of[at] = len(rows)
            rows.append([])
        rows[row_of[at]].append(at)
    rows.sort(key=lambda row: float(np.median(level[row])))
    return [sorted(row, key=lambda at: left[at]) for row in rows]
