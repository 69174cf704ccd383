"""The phrases of a leaf: runs of glyphs with no wide gap and no rule."""

from dataclasses import dataclass
from typing import NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

from ...errors import InputError
from .leaves import HEIGHT, INK, Blots, Leaf, block
from .network import Pixels
from .pictures import ILLEGIBLE
from .rules import without_rules

Indices = NDArray[np.intp]

_BODY = 0.45 * HEIGHT  # A lower blot is a mark: a point, a dash or a speck.
_TWO_LINES = 1.55 * HEIGHT  # A taller one may be two glyphs that touch.
_LARGEST = 4 * HEIGHT
_GAP = 1.0 * HEIGHT  # between the glyphs of a phrase
_MARK_GAP, _SIGN_GAP = 0.5 * HEIGHT, 1.1 * HEIGHT  # between a phrase and a mark, and its minus
_POINT = 0.35 * HEIGHT  # on either side of its middle, a point counts as a glyph
_MOST_PHRASES = 6000  # More are the grain of a picture.
SPECK = (0.11 * HEIGHT) ** 2  # No point is smaller.


class Phrase(NamedTuple):
    """Ink that is read in one piece, in pixels of the leaf."""

    left: int
    top: int
    right: int
    bottom: int
    middle: float  # the level of its glyphs
    size: float  # their height
    blots: Indices


@dataclass(frozen=True)
class Print:
    """What is on a leaf, without its rules."""

    leaf: Leaf
    darkness: Pixels
    walls: Pixels  # a mask of the upright rules
    blots: Blots
    phrases: list[Phrase]
    marks: Indices  # the small blots, without the leaders
    lining: bool  # its digits all have one height, unlike old-style figures


def bodies_at(on: Print, left: float, right: float, middle: float, reach: float) -> Indices:
    blots = on.blots
    here = (blots.x > left) & (blots.x < right) & (abs(blots.y - middle) < reach)
    return np.flatnonzero(here & (blots.height >= _BODY) & (blots.height < _LARGEST))


def phrase_at(on: Print, left: float, right: float, middle: float) -> Phrase | None:
    """All that stands at this place, however far apart."""
    blots, bodies = on.blots, bodies_at(on, left, right, middle, 0.45 * HEIGHT)
    if not len(bodies):
        return None
    near = (blots.x[on.marks] > left - 2 * _SIGN_GAP) & (blots.x[on.marks] < right + _MARK_GAP)
    marks = np.setdiff1d(on.marks[near], bodies)
    # A dot right over or under a whole digit is no part of the figure.
    whole = bodies[blots.height[bodies] > 0.85 * HEIGHT]
    x, y = blots.x[marks, None], blots.y[marks, None]
    in_line = abs(x - blots.x[whole]) < blots.width[whole] / 2
    clear = abs(y - blots.y[whole]) > blots.height[whole] / 2
    specks = (in_line & clear & (blots.width[whole] < HEIGHT)).any(1)
    return _phrase_of(blots, bodies, marks[~specks], on.walls)


def print_on(leaf: Leaf) -> Print:
    darkness, walls = without_rules(leaf.darkness)
    blots = _parted(_mended(Blots.of(darkness > INK)))
    bodies = (blots.height >= _BODY) & (blots.height < _LARGEST) & (blots.area > 3 * SPECK)
    marks = np.flatnonzero((blots.height < _BODY) & (blots.area >= SPECK))
    marks = marks[~_leaders(blots, marks, bodies)]
    groups = _runs(blots, np.flatnonzero(bodies), marks, walls)
    if len(groups) > _MOST_PHRASES:
        raise InputError(ILLEGIBLE)
    # A long comma, or a piece of a broken glyph, makes a run of its own: a larger one claims it.
    lesser = [g for g in groups if blots.height[g].max() < 0.8 * HEIGHT]
    loose = np.concatenate([marks, *lesser])
    claimed = np.zeros(len(bodies), bool)
    phrases = []
    for group in sorted(groups, key=lambda group: -blots.area[group].sum()):
        if len(group := group[~claimed[group]]):
            claimed[group] = True
            phrases.append(_phrase_of(blots, group, loose[~claimed[loose]], walls))
            claimed[phrases[-1].blots] = True
    phrases = [phrase for phrase in phrases if not _is_dirt(leaf, phrase)]
    return Print(leaf, darkness, walls, blots, phrases, loose, _lining(blots, groups))


def _is_dirt(leaf: Leaf, phrase: Phrase) -> bool:
    """A lone blot with no clean paper round it, as on the edges of a book's leaves."""
    if phrase.right - phrase.left > 2 * HEIGHT:
        return False
    around = leaf.darkness[
        max(phrase.top - HEIGHT // 2, 0) : phrase.bottom + HEIGHT // 2,
        max(phrase.left - HEIGHT // 2, 0) : phrase.right + HEIGHT // 2,
    ]
    return bool((around < INK / 4).mean() < 0.3)


def _runs(blots: Blots, bodies: Indices, marks: Indices, walls: Pixels) -> list[Indices]:
    """The glyphs in groups of close neighbours in one line."""
    open_ = 1 - cv2.dilate(walls, block(1, HEIGHT))
    left, top, width, height, area = (sizes[bodies] for sizes in blots[1:])
    # A typewriter gives a point the room of a digit, so a point joins the glyphs on either side.
    points = np.zeros(walls.shape, np.uint8)
    for x, y in np.column_stack([blots.x, blots.y])[marks[blots.width[marks] < _BODY]].tolist():
        points[max(0, int(y - 0.3 * HEIGHT)), max(0, int(x - _POINT)) : int(x + _POINT) + 1] = 1

    def joined(run_of: Indices, reach: float) -> Indices:
        """Draw a band through the middle of each run, `reach` longer, and join those that meet."""
        count = run_of.max(initial=-1) + 1
        starts = np.full(count, walls.shape[1])
        ends, sizes = np.zeros((2, count), int)
        np.minimum.at(starts, run_of, left)
        np.maximum.at(ends, run_of, left + width)
        np.maximum.at(sizes, run_of, height.clip(0, HEIGHT))
        y = np.bincount(run_of, (top + height / 2) * area) / np.bincount(run_of, area)
        edges = np.column_stack([y - 0.28 * sizes, y + 0.28 * sizes, starts - reach, ends + reach])
        bands = points.copy()
        for above, below, start, end in edges.clip(0).round().astype(int).tolist():
            bands[above:below, start:end] = 1
        _, labels = cv2.connectedComponents(bands & open_, connectivity=4)
        runs = labels[y.astype(int), (starts + ends) // 2]
        alone = -1 - np.arange(count)  # for those that stand in a wall
        return np.unique(np.where(runs, runs, alone), return_inverse=True)[1][run_of]

    # An old-style 7 hangs too low to meet the 6 beside it, so the runs are joined a second time.
    run_of = joined(joined(np.arange(len(bodies)), _GAP / 2), _GAP / 5)
    groups = np.split(bodies[np.argsort(run_of, kind="stable")], np.cumsum(np.bincount(run_of)))
    return groups[:-1]


def _lining(blots: Blots, groups: list[Indices]) -> bool:
    """Whether the tall glyphs of a run stand level, as old-style figures do not."""
    whole = (group[blots.height[group] > 0.85 * HEIGHT] for group in groups)
    uneven = [np.std(blots.top[group]) for group in whole if len(group) > 2]
    return bool(uneven) and bool(np.percentile(uneven, 60) < 0.07 * HEIGHT)


def _mended(blots: Blots) -> Blots:
    """With the halves of each glyph joined that has lost its hairline, as an old-style 2 does."""
    halves = (blots.height < _BODY) & (blots.width > 0.3 * HEIGHT) & (blots.width < 0.8 * HEIGHT)
    apart = blots.mask(halves)
    bridges = cv2.morphologyEx(apart, cv2.MORPH_CLOSE, block(1, 0.3 * HEIGHT)) > apart
    return Blots.of((blots.labels > 0) | bridges) if bridges.any() else blots


def _parted(blots: Blots) -> Blots:
    """With a cut through each blot that belongs to two lines."""
    tall = (blots.height > _TWO_LINES) & (blots.height < 2 * _LARGEST)
    if not tall.any():
        return blots
    bands = np.zeros(blots.labels.shape, bool)
    whole = (blots.height > 0.6 * HEIGHT) & (blots.height < 1.25 * HEIGHT)
    for left, top, width, height in np.column_stack(blots[1:5])[whole].tolist():
        bands[top + height // 5 : top + height - height // 5, left : left + width] = True
    ink = blots.labels > 0
    for at in np.flatnonzero(tall).tolist():
        left, top, width, height = (int(sizes[at]) for sizes in blots[1:5])
        along = slice(max(0, left - 2 * HEIGHT), left + width + 2 * HEIGHT)
        beside = bands[top : top + height, along].any(1)
        edges = np.flatnonzero(np.diff(beside, prepend=False, append=False))
        own = blots.labels[blots.window(at)] == at + 1
        for end, start in edges[1:-1].reshape(-1, 2):
            waist = end + int(own[end:start].sum(1).argmin())
            if own[waist].sum() < 0.4 * HEIGHT:
                ink[top + waist, left : left + width] &= ~own[waist]
    return Blots.of(ink)


def _leaders(blots: Blots, marks: Indices, bodies: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """Which marks stand three or more in a row, with no glyph between them."""
    bands, glyphs = np.zeros((2, *blots.labels.shape), np.uint8)
    x, y = blots.x[marks].astype(int), blots.y[marks].astype(int)
    half = HEIGHT // 2
    for at, level in zip(marks, y, strict=True):
        start, end = blots.left[at] - half, blots.left[at] + blots.width[at] + half
        bands[max(0, level - 1) : level + 2, max(0, start) : end] = 1
    for left, top, width, height in np.column_stack(blots[1:5])[bodies].tolist():
        bands[max(0, top - 4) : top + height + 4, left + width // 2] = 0
        glyphs[
            max(0, top - half) : top + height + half, max(0, left - half) : left + width + half
        ] = 1
    runs = cv2.connectedComponents(bands, connectivity=4)[1][y, x]
    # Marks that all keep close to glyphs are points and pieces of broken digits.
    is_leader = (np.bincount(runs) >= 3) & (np.bincount(runs, glyphs[y, x] == 0) > 0)
    # A leader's marks are alike. One that is as wide as all the others is a minus beside specks.
    widths = blots.width[marks]
    is_minus = (2 * widths > np.bincount(runs, widths)[runs]) & (widths < 1.5 * HEIGHT)
    return np.asarray(is_leader[runs] & (runs > 0) & ~is_minus)


def _phrase_of(blots: Blots, bodies: Indices, marks: Indices, walls: Pixels) -> Phrase:
    """These glyphs, with those of the marks that belong to them: points, signs and degrees."""
    tops, heights, widths = blots.top[bodies], blots.height[bodies], blots.width[bodies]
    left, right = blots.left[bodies].min(), (blots.left[bodies] + widths).max()
    middle = float((tops + heights / 2) @ blots.area[bodies] / blots.area[bodies].sum())
    # Only a heading is much larger than the page's digits.
    size = float(np.sort(heights)[2 * (len(heights) - 1) // 3])
    size = size if size > 1.25 * HEIGHT else max(0.85 * HEIGHT, min(HEIGHT, heights.max()))
    below = blots.top[marks] + blots.height[marks] / 2 - middle
    # After old-style figures, the sign of degrees stands high above them.
    above = np.where(blots.left[marks] > right - 3, 0.95, 0.72)
    marks = marks[(below < 0.72 * size) & (below > -above * max(size, HEIGHT))]
    starts, ends = blots.left[marks], blots.left[marks] + blots.width[marks]
    drop = (blots.top[marks] + blots.height[marks] / 2 - middle) / size
    dash = blots.width[marks] > np.maximum(2 * blots.height[marks], 0.3 * size)
    inside = (ends > left) & (starts < right)
    reach = np.where(dash, _SIGN_GAP, _MARK_GAP)
    outside = (ends > left - reach) & (starts < right + _MARK_GAP)
    outside &= ~(dash & (abs(drop) > 0.3))  # the rest of a leader or a rule
    outside &= (blots.width[marks] < 1.8 * size) & (blots.height[marks] < 0.7 * size)
    dot = np.maximum(blots.width[marks], blots.height[marks]) < 0.27 * size
    outside &= ~(dot & (drop < np.where(ends < right, 0.1, -0.2)))  # No point stands so high.
    for at in np.flatnonzero(outside & ~inside):
        outside[at] = not walls[int(middle), min(ends[at], right) : max(starts[at], left)].any()
    own = np.concatenate([bodies, marks[inside | outside]])
    return Phrase(
        int(blots.left[own].min()),
        int(blots.top[own].min()),
        int((blots.left[own] + blots.width[own]).max()),
        int((blots.top[own] + blots.height[own]).max()),
        middle,
        float(size),
        own,
    )
