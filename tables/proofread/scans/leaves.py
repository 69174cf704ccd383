"""From an image to its leaves: each page's ink alone, upright, straight and at one scale."""

from dataclasses import dataclass
from typing import NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

from ...errors import InputError
from ..page import Box
from .network import Pixels
from .pictures import ILLEGIBLE
from .rows import Floats, skew_of

HEIGHT = 22  # of a digit on a leaf, in pixels. Every other length is a multiple of it.
INK = 90  # the darkness, of 255, from which a pixel is ink

_SMALLEST_PRINT = 5  # pixels
_FEWEST_GLYPHS = 12  # on a page
_FAINTEST = 30  # darkness: a page whose darkest marks are paler is blank
_MOST_PIXELS = 36_000_000  # of a leaf: a newspaper's page
_LONGEST = 32_000  # OpenCV's limit
_MARGIN = 3 * HEIGHT


class Blots(NamedTuple):
    """The connected patches of ink. That numbered i has the label i + 1."""

    labels: NDArray[np.int32]
    left: NDArray[np.intp]
    top: NDArray[np.intp]
    width: NDArray[np.intp]
    height: NDArray[np.intp]
    area: NDArray[np.intp]

    @classmethod
    def of(cls, ink: NDArray[np.bool_] | Pixels) -> "Blots":
        # OpenCV's own statistics visit the blank paper too, and take three times as long.
        count, labels = cv2.connectedComponents(ink.view(np.uint8))
        y, x = np.divmod(np.flatnonzero(ink.view(bool)), ink.shape[1])
        own = labels[y, x] - 1
        left, top = np.full((2, count - 1), max(ink.shape))
        right, bottom = np.zeros((2, count - 1), int)
        for start, end, along in (left, right, x), (top, bottom, y):
            np.minimum.at(start, own, along)
            np.maximum.at(end, own, along + 1)
        return cls(labels, left, top, right - left, bottom - top, np.bincount(own))

    def mask(self, chosen: NDArray[np.bool_]) -> Pixels:
        mask = np.zeros(self.labels.shape, np.uint8)
        for at in np.flatnonzero(chosen).tolist():
            window = self.window(at)
            mask[window] |= self.labels[window] == at + 1
        return mask

    def window(self, at: int) -> tuple[slice, slice]:
        top, left = self.top[at], self.left[at]
        return slice(top, top + self.height[at]), slice(left, left + self.width[at])

    @property
    def x(self) -> Floats:
        return self.left + self.width / 2

    @property
    def y(self) -> Floats:
        return self.top + self.height / 2


@dataclass(frozen=True)
class Leaf:
    darkness: Pixels
    to_image: Floats  # the affine map to the pixels of the image as it was given
    bounds: Box  # of the part of the image that was read

    def box(self, left: float, top: float, right: float, bottom: float) -> Box:
        corners = np.array([(x, y, 1) for x in (left, right) for y in (top, bottom)])
        placed = (corners @ self.to_image[:2].T).clip(self.bounds[:2], self.bounds[2:])
        return Box(*map(int, np.floor(placed.min(0))), *map(int, np.ceil(placed.max(0))))


def block(width: float, height: float) -> Pixels:
    """A kernel of odd size, which shifts nothing."""
    return np.ones((int(height) | 1, int(width) | 1), np.uint8)


def dark_on_light(grey: Pixels) -> Pixels:
    """A microfilm's negative is reversed. Ink is what departs further from its surroundings."""
    sample = grey[:: 1 + len(grey) // 1500, :: 1 + len(grey) // 1500]
    departures = sample.astype(np.float32) - cv2.blur(sample, (21, 21))
    return grey if (departures * departures * departures).sum() <= 0 else 255 - grey


def darkness_of(grey: Pixels) -> Pixels:
    """0 for paper, however stained or shaded, and for what lies round it; 255 for full ink."""
    shrink = max(1, max(grey.shape) // 600)
    small = cv2.resize(grey, None, fx=1 / shrink, fy=1 / shrink, interpolation=cv2.INTER_AREA)
    small = cv2.blur(cv2.morphologyEx(small, cv2.MORPH_CLOSE, block(15, 15)), (5, 5))
    paper = cv2.resize(small, grey.shape[::-1])
    darkness = 255 - cv2.divide(grey, paper, scale=255)
    darkness[paper < np.percentile(small, 95) / 3] = 0
    sample = np.ascontiguousarray(darkness[::2, ::2])
    parting, _ = cv2.threshold(sample, 0, 255, cv2.THRESH_OTSU)
    marks = sample[sample > max(parting, _FAINTEST)]
    if not len(marks):
        return np.zeros_like(grey)
    grain, full = np.median(sample), np.percentile(marks, 85)
    shades = (np.arange(256) - grain) * 255 / max(full - grain, 1)
    return np.asarray(cv2.LUT(darkness, shades.clip(0, 255).astype(np.uint8)))


def _glyphs(blots: Blots, size: float = 1) -> tuple[NDArray[np.bool_], float]:
    """Which blots are letters and digits, and the height of the taller ones, times `size`."""
    long, short = np.maximum(blots.width, blots.height), np.minimum(blots.width, blots.height)
    likely = (
        (blots.height >= _SMALLEST_PRINT) & (long < 10 * short) & (blots.area > long * short / 8)
    )
    if likely.sum() < _FEWEST_GLYPHS:
        return np.zeros_like(likely), 0
    heights = np.sort(blots.height[likely])
    # Weighted by size, so that specks count for little; the weight of large stains is capped.
    weights = np.cumsum(np.minimum(heights, np.percentile(heights, 95)) ** 2.0)
    height = size * float(heights[np.searchsorted(weights, 0.6 * weights[-1])])
    return likely & (blots.height > height / 2) & (blots.height < 1.5 * height), height


def lies_sideways(darkness: Pixels) -> bool:
    """Glyphs are nearer to their neighbours in the line than to those in the next line."""
    ink = (darkness > INK).view(np.uint8)
    reach = _glyphs(Blots.of(ink))[1] / 2
    along, down = (
        cv2.connectedComponents(cv2.dilate(ink, kernel))[0]
        for kernel in (block(reach, 1), block(1, reach))
    )
    return bool(down < along)


def leaves_of(
    grey: Pixels, darkness: Pixels, turns: int, bounds: Box, size: float, may_be_two: bool
) -> list[Leaf]:
    """The arrays show what lies within `bounds` in the image, perhaps shrunk by a whole factor."""
    rows, columns = grey.shape
    shrunk = round((bounds.right - bounds.left) / columns)
    to_image = np.array([[shrunk, 0, bounds.left], [0, shrunk, bounds.top], [0, 0, 1.0]])
    for _ in range(turns):
        to_image = to_image @ [[0, -1, columns], [1, 0, 0], [0, 0, 1]]
        rows, columns = columns, rows
    grey, darkness = (np.ascontiguousarray(np.rot90(a, turns)) for a in (grey, darkness))
    blots = Blots.of(darkness > INK)
    glyphs, height = _glyphs(blots, size)
    if not height:
        return []
    fold = may_be_two and (_dark_fold(grey, height) or _blank_fold(blots, glyphs, height))
    leaves = []
    for start, end in [(0, fold), (fold, columns)] if fold else [(0, columns)]:
        here = glyphs & (blots.x >= start) & (blots.x < end)
        # A strip of the facing page, cut off by the image's edge, has only halves of figures.
        if here.sum() >= _FEWEST_GLYPHS and end - start > columns / 4:
            points = np.column_stack([blots.x[here] - start, blots.y[here]])
            straight, back = _straightened(darkness[:, start:end], points, height)
            shift = np.array([[1, 0, start], [0, 1, 0], [0, 0, 1]])
            leaves.append(Leaf(straight, to_image @ shift @ back, bounds))
    return leaves


def _dark_fold(grey: Pixels, height: float) -> int:
    """Where a shadow parts the paper from top to bottom, or 0."""
    scale = min(1, 5 / height)
    small = cv2.resize(grey, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA)
    small = cv2.morphologyEx(small, cv2.MORPH_CLOSE, block(3, 3))
    sheets = Blots.of(small > np.percentile(small, 95) / 2)
    if len(sheets.area) < 2:
        return 0
    first, second = sorted(np.argsort(-sheets.area)[:2], key=lambda at: sheets.left[at])
    end, start = sheets.left[first] + sheets.width[first], sheets.left[second]
    whole = min(sheets.height[[first, second]]) > 0.9 * sheets.height.max()
    wide = min(sheets.width[[first, second]]) > 8 * height * scale
    beside = end - start < sheets.height.max() / 10
    return int((end + start) / 2 / scale) if whole and wide and beside else 0


def _blank_fold(blots: Blots, glyphs: NDArray[np.bool_], height: float) -> int:
    """The middle of a wide image, if two margins meet there that no rule crosses; or 0."""
    rows, columns = blots.labels.shape
    x = np.sort(blots.x[glyphs & (blots.width > height / 2)])  # The fold has thin streaks.
    if columns < rows or rows < 40 * height or len(x) < 4 * _FEWEST_GLYPHS:
        return 0
    stray = 1 + len(x) // 300  # so many blots may lie in the fold
    gaps = x[stray:] - x[:-stray]
    at = int(gaps.argmax())
    inner = x[at : at + stray + 1]
    fold = (inner[:-1] + np.diff(inner) / 2)[np.diff(inner).argmax()]
    others = gaps[(x[stray:] <= x[at]) | (x[:-stray] >= x[at + stray])]
    reach = gaps[at] / 2
    crossed = (blots.left < fold - reach) & (blots.left + blots.width > fold + reach)
    crossed &= (blots.top > blots.y[glyphs].min()) & (blots.top < blots.y[glyphs].max())
    widest = gaps[at] > max(5 * height, 1.3 * others.max(initial=0))
    return int(fold) if widest and abs(fold / columns - 0.5) < 0.08 and not crossed.any() else 0


def _straightened(darkness: Pixels, glyphs: Floats, height: float) -> tuple[Pixels, Floats]:
    """The part that has print, with level rows; and the map back."""
    angle = skew_of(glyphs[:, 0], glyphs[:, 1], height)
    cos, sin = np.cos(angle), np.sin(angle)
    turn = np.array([[cos, sin], [-sin, cos]]) * HEIGHT / height
    placed = glyphs @ turn.T
    corner = placed.min(0) - _MARGIN
    size = (placed.max(0) + _MARGIN - corner).astype(int)
    forth = np.vstack([np.column_stack([turn, -corner]), [0, 0, 1]])
    if size.prod() > _MOST_PIXELS or size.max() > _LONGEST:
        raise InputError(ILLEGIBLE)
    if height > 1.3 * HEIGHT:  # or thin strokes would fall between the new pixels
        darkness = cv2.GaussianBlur(darkness, (0, 0), 0.35 * height / HEIGHT)
    # OpenCV counts from the middle of a pixel, and we from its corner.
    centred = np.column_stack([turn, turn.sum(1) / 2 - 0.5 - corner])
    straight = cv2.warpAffine(darkness, centred, tuple(size), flags=cv2.INTER_CUBIC)
    return straight, np.asarray(np.linalg.inv(forth), float)
