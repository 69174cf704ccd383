"""The check by differences, for a column whose function is not known.

A slip of e shows in the differences of order k as e times the binomial coefficients, with
alternating signs. So a figure is a suspect if the differences around it are larger than rounding
can make them, and if changing it alone quiets them all. This certifies nothing: it cannot see a
drift, and near a pole the differences never settle.
"""

from itertools import combinations, pairwise
from math import ceil
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from ..figures.samples import ROUNDING, Floats, Mask, Sample
from ..transcript import Smoothness
from .kinds import slip

_FEWEST = 9  # cells
_ORDERS = range(2, 11)  # Ten places by steps of 0.2 need the tenth.
_AS_QUIET = 1.3  # times the noise of the quietest order
_ENDS = 2  # rows, at the least
_WIDER = 2.6  # times; a step may go from 2 to 5
_STEEPER = 4  # times, within a few rows
_QUIET = 4.0  # standard errors that a difference may have
_ROUGHEST = 6.0  # times the noise of rounding; a rougher column is not called smooth
_LEAST_RANGE = 40  # times the noise: figures that hardly change would pass for smooth anyhow
_SETTLED = 0.55  # of the cells must have quiet differences
_MOST_SUSPECTS = 0.2  # of the cells; with more, the column is rough rather than misprinted
_LEAST_SLIP = 12.0  # standard errors, or 3½ units in a column that is correctly rounded
# At an end, or beside another slip, a sudden turn of the function would look the same.
_LEAST_AT_AN_END, _LEAST_OF_A_PAIR = 25.0, 3.0  # times as much
_GROSS = (1000, 50)  # times the noise around it; at an end, only the first is enough


class _Differences(NamedTuple):
    """Each is a weighted sum of neighbouring figures, scaled to the size of a figure's error."""

    weights: Floats
    sums: Floats
    noise: float  # the standard error of a figure, in units

    @property
    def quiet(self) -> Mask:
        return np.abs(self.sums) <= _QUIET * self.noise


def smoothness(sample: Sample, only_slips: bool = False) -> Smoothness | None:
    """With `only_slips`, a figure that no slip of the pen explains may be of another column."""
    if len(sample.x) < _FEWEST:
        return None
    orders = [order for order in _ORDERS if order <= (len(sample.x) - 3) // 2]
    options = [(_differences(sample, order), order) for order in orders]
    least = min(found.noise for found, _ in options)
    if least > _ROUGHEST * ROUNDING:
        return None
    sizes = np.sort(sample.values / np.median(sample.units))
    spread = sizes[-1 - len(sizes) // 10] - sizes[len(sizes) // 10]
    # The lowest order that does about as well as any: there a slip spoils the fewest differences.
    trials = []
    for found, order in options:
        if found.noise < _AS_QUIET * least and spread >= _LEAST_RANGE * found.noise:
            trials.append(_by_order(sample, found, order, only_slips))
            if len(trials[-1].tested) == len(sample.x):
                break
    most = max((len(trial.tested) for trial in trials), default=0)
    if most < _SETTLED * len(sample.x):
        return None
    best = next(trial for trial in trials if len(trial.tested) >= most - 1)
    return best if len(best.suspects) <= _MOST_SUSPECTS * len(sample.x) else None


def _by_order(sample: Sample, found: _Differences, order: int, only_slips: bool) -> Smoothness:
    settled = found.quiet
    suspects: dict[int, int] = {}
    gross: dict[int, int] = {}
    explained = []
    loud = np.flatnonzero(~settled)
    for stretch in np.split(loud, np.flatnonzero(np.diff(loud) > order) + 1) if len(loud) else ():
        if slips := _slips(found, sample, int(stretch[0]), int(stretch[-1]), only_slips):
            explained.append((stretch, slips))
            settled[stretch] = True
        else:
            gross |= _gross_slips(found, sample, stretch, only_slips)
    # Figures that were converted from a coarser unit jump all along, and such a jump is no slip.
    jumps = np.abs(found.sums[~settled])
    usual = np.median(jumps) if len(jumps) > max(_FEWEST, _MOST_SUSPECTS * len(settled)) else 0
    for stretch, slips in explained:
        if np.abs(found.sums[stretch]).max() > _QUIET * usual:
            suspects |= slips
        else:
            settled[stretch] = False
    rows = sample.rows.tolist()
    if gross and len(rows) - len(gross) > 2 * order:
        # They may hide smaller ones, so the rest is tested again without them.
        rest = sample.of_cells(~np.isin(np.arange(len(rows)), [*gross]))
        again = _by_order(rest, _differences(rest, order), order, only_slips)
        worst = {rows[at]: size for at, size in gross.items()}
        return again._replace(tested=[*again.tested, *worst], suspects=again.suspects | worst)
    # A figure is tested by a difference in which it weighs much: one that it is in the middle of.
    middles = np.clip(np.arange(len(sample.x)) - order // 2, 0, len(settled) - 1)
    tested = settled[middles]
    return Smoothness(
        [rows[at] for at in np.flatnonzero(tested)],
        {rows[at]: size for at, size in suspects.items()},
        order,
        ceil((_LEAST_SLIP + _QUIET + 1) * found.noise),
    )


def _gross_slips(
    found: _Differences, sample: Sample, stretch: NDArray[np.intp], only_slips: bool
) -> dict[int, int]:
    """Those beside which all else in a loud stretch is mere noise."""
    sizes = np.abs(found.sums[stretch])
    for noise in (sizes.max() / times for times in _GROSS):
        if found.noise < noise < np.inf:
            first, last = stretch[sizes > _QUIET * noise][[0, -1]].tolist()
            if slips := _slips(found._replace(noise=noise), sample, first, last, only_slips):
                return slips
    return {}


def _differences(sample: Sample, order: int) -> _Differences:
    x, values, units = (sliding_window_view(each, order + 1) for each in sample[1:4])
    x = (x - x[:, :1]) / (x[:, -1:] - x[:, :1])
    weights = np.ones(x.shape)
    for at in range(order + 1):
        gaps = x - x[:, at, None]
        gaps[:, at] = 1
        weights /= gaps
    weights /= np.sqrt(((weights * units) ** 2).sum(axis=1))[:, None]
    sums = (weights * (values - values[:, :1])).sum(axis=1)
    # The median of |z| is 0.674 standard errors, and its lower quartile 0.319.
    sizes = np.abs(sums)
    noise = min(np.median(sizes) / 0.674, 1.5 * np.quantile(sizes, 0.25) / 0.319)
    return _Differences(weights * units, sums, max(ROUNDING, float(noise)))


def _slips(
    found: _Differences, sample: Sample, first: int, last: int, only_slips: bool
) -> dict[int, int]:
    """The one or two figures whose change quiets the differences from `first` to `last`."""
    count, order = len(found.sums), found.weights.shape[1] - 1
    if last - first > 3 * order:
        return {}
    windows = np.arange(max(0, first - order), min(count, last + order + 1))
    cells = range(first, last + order + 1)
    effects = np.zeros((len(windows), len(cells)))
    for column, cell in enumerate(cells):
        holds = (windows <= cell) & (cell <= windows + order)
        effects[holds, column] = found.weights[windows[holds], cell - windows[holds]]
    sums, limit = found.sums[windows], _QUIET * found.noise
    if not (np.isfinite(effects).all() and np.isfinite(sums).all()):  # Floats have overflowed.
        return {}
    for number, least in ((1, 1.0), (2, _LEAST_OF_A_PAIR)):
        options = []
        for chosen in combinations(range(len(cells)), number):
            sizes = np.linalg.lstsq(effects[:, chosen], sums, rcond=None)[0]
            rest = sums - effects[:, chosen] @ sizes
            options.append((float(rest @ rest), float(np.abs(rest).max()), chosen, sizes))
        options.sort(key=lambda option: option[0])
        squares, worst, chosen, sizes = options[0]
        if worst > limit:
            continue
        if len(options) > 1 and options[1][0] < squares + (2 * found.noise) ** 2:
            return {}  # A neighbour would do as well.
        # Near an end the differences are so few that a corner would explain any of them.
        is_inside = first > 0 and last < count - 1
        # Two slips have as much freedom as a corner, so they must do plainly better than one.
        lead = (_QUIET * found.noise) ** 2 if number > 1 else -(found.noise**2)
        if is_inside and _of_a_corner(found, sample, windows, cells) < squares + lead:
            return {}
        slips = {}
        for column, size in zip(chosen, sizes, strict=True):
            cell, weight = cells[column], float(np.linalg.norm(effects[:, column]))
            if not weight:  # Its places are so many that floats lose it beside its neighbours.
                return {}
            play = limit / weight
            likely = _likely(round(sample.values[cell] / sample.units[cell]), float(size), play)
            if (
                only_slips
                and abs(sample.digits[cell] - np.median(sample.digits[first : cells.stop])) >= 1
            ):
                likely = None
            steps = np.diff(sample.x[max(0, cell - order) : cell + order + 1])
            # Where the step widens, the differences are as little use as at an end.
            widens = steps.max() > _WIDER * steps.min()
            at_an_end = widens or not _ENDS <= cell < count + order - _ENDS
            needed = max(_LEAST_SLIP * found.noise, 2 * play) * least
            needed = max(needed, _LEAST_AT_AN_END * play * at_an_end)
            if abs(size) < needed or (likely is None and (at_an_end or only_slips)):
                return {}
            if at_an_end and _is_steep(sample, cell, float(size)):
                return {}
            slips[cell] = round(size) if likely is None else likely
        return slips
    return {}


def _is_steep(sample: Sample, cell: int, size: float) -> bool:
    """Whether the slope changes fast even without the slip, as it does near a pole."""
    near = slice(max(0, cell - _ENDS - 1), cell + _ENDS + 2)
    values = sample.values[near] - size * sample.units[cell] * (sample.x[near] == sample.x[cell])
    slopes = np.abs(np.diff(values) / np.diff(sample.x[near]))
    return bool(
        slopes.max() > _STEEPER * slopes.min()
        and np.ptp(values) > _LEAST_RANGE * sample.units[cell]
    )


def _of_a_corner(
    found: _Differences, sample: Sample, windows: NDArray[np.intp], cells: range
) -> float:
    """The least sum of squares that is left if the function turns or jumps between two cells."""
    members = windows[:, None] + np.arange(found.weights.shape[1])
    weights, sums = found.weights[windows] / sample.units[members], found.sums[windows]
    turns = [(weights * np.maximum(0, sample.x[members] - sample.x[c])).sum(axis=1) for c in cells]
    squares = []
    for pair in map(np.column_stack, pairwise(turns)):
        rest = sums - pair @ np.linalg.lstsq(pair, sums, rcond=1e-9)[0]
        squares.append(float(rest @ rest))
    return min(squares)


def _likely(printed: int, size: float, play: float) -> int | None:
    """The error within `play` of `size` that one slip of the pen would make, if there is one."""
    near = sorted(
        range(round(size - min(play, 30)), round(size + min(play, 30)) + 1),
        key=lambda e: abs(e - size),
    )
    digits = str(abs(printed))
    for error in near:
        other = str(abs(printed - error))
        width = max(len(digits), len(other))
        if slip(digits.zfill(width), other.zfill(width)) != "other":
            return error
    return None
