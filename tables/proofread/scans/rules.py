"""Removing the rules of a table. The upright ones are remembered as walls, which part words."""

import cv2
import numpy as np
from numpy.typing import NDArray

from .leaves import HEIGHT, INK, Blots, block
from .network import Pixels

# No glyph has a straight stroke so long, nor have two that touch.
_SHORTEST_UPRIGHT, _SHORTEST_LEVEL = 2.8 * HEIGHT, 4 * HEIGHT
_THICKEST = 0.7 * HEIGHT
_FAINT = 45  # A rule is known by its length, so it may be paler than other ink.
_BREAK = 3 * HEIGHT  # A worn rule goes on after a gap as long as this.


def _strokes(darkness: Pixels, length: float) -> Pixels:
    """The darkness of thin upright strokes of at least this length, which may waver a little."""
    wide = cv2.dilate(darkness, block(3, 1))
    long = cv2.morphologyEx(wide, cv2.MORPH_OPEN, block(1, length))
    thin = cv2.morphologyEx(long, cv2.MORPH_TOPHAT, block(_THICKEST, 1))
    # A blurred column of figures is dark all the way down too, but less evenly than a rule.
    even = cv2.blur(long, (1, int(length))) > cv2.blur(wide, (1, int(length))) * np.float32(0.55)
    return np.asarray(long * ((thin > _FAINT) & even), np.uint8)


def without_rules(darkness: Pixels) -> tuple[Pixels, Pixels]:
    """The print alone, and a mask of the walls."""
    walls = (_strokes(darkness, _SHORTEST_UPRIGHT) > 0).view(np.uint8)
    level = cv2.transpose((_level_strokes(cv2.transpose(darkness)) > 0).view(np.uint8))
    clean = darkness * (1 - (cv2.dilate(walls, block(1, 5)) | cv2.dilate(level, block(5, 1))))
    pieces, tall = _pieces(Blots.of(clean > INK), walls)
    clean *= 1 - cv2.dilate(pieces, block(3, 3))
    # Where a glyph touches a rule, restore the ink that is darker than the rule alone.
    rule = cv2.morphologyEx(darkness, cv2.MORPH_OPEN, block(1, 1.5 * HEIGHT))
    touched = cv2.dilate((clean > INK).view(np.uint8), block(5, 1)) & walls & (1 - level)
    clean |= cv2.subtract(darkness, rule) * touched
    walls = cv2.morphologyEx(
        cv2.dilate(walls | tall, block(3, 1)), cv2.MORPH_CLOSE, block(1, _BREAK)
    )
    # Across a gap, a wall must not cut a heading that spans it.
    return clean, _between_columns(cv2.erode(walls, block(3, 1)), clean) & (clean <= INK)


def _pieces(blots: Blots, walls: Pixels) -> tuple[Pixels, Pixels]:
    """Masks of what is left of short and broken rules, and of the taller among that."""
    width, height = blots.width / HEIGHT, blots.height / HEIGHT
    x, y = blots.x.astype(int), blots.y.astype(int)

    def near(mask: Pixels, across: float, down: float) -> NDArray[np.bool_]:
        """Which blots have their middles within so many heights of the mask."""
        return np.asarray(cv2.dilate(mask, block(2 * across * HEIGHT, 2 * down * HEIGHT))[y, x] > 0)

    solid = blots.area > 0.65 * blots.width * blots.height  # as a bracket is not
    too_long = (height > np.where(solid, 1.45, 1.9)) & (width < height / 4)
    splinter = near(walls, 0.05, 0.5) & (width < 0.15)
    # Beside a rule, a thin stroke may be a 1. Where the rule is missing, it is the rule.
    thin, tall = (width < 0.3) & ~near(walls, 0.5, 0), height > 0.4
    course = cv2.morphologyEx(cv2.dilate(walls, block(5, 1)), cv2.MORPH_CLOSE, block(1, 2 * _BREAK))
    in_gap = thin & (course[y, x] > 0)
    # Past the rule's end it may also be a letter of a heading, and so must stand clear of others.
    goes_on = thin & tall & near(walls | blots.mask(too_long), 0.35, 6)
    if goes_on.any():
        goes_on &= ~near(blots.mask(tall & (width >= 0.3)), 0.5, 0.25)
    pieces = too_long | splinter | in_gap | goes_on
    return blots.mask(pieces), blots.mask(pieces & (height > 0.5))


def _between_columns(walls: Pixels, clean: Pixels) -> Pixels:
    """Without those that only part a logarithm's characteristic from its mantissa.

    Such a rule is one digit from the rule before, and the figures run right up to it.
    """
    rules = Blots.of(walls)
    ink = clean > INK
    for at in np.flatnonzero(rules.height > 8 * HEIGHT).tolist():
        window = rules.window(at)
        own = rules.labels[window] == at + 1
        edge = rules.left[at] + own.argmax(1)
        x = edge[:, None] + np.arange(int(-1.2 * HEIGHT), int(0.5 * HEIGHT))
        rows, x = np.r_[window[0]][:, None], x.clip(0, walls.shape[1] - 1)
        before = (walls[rows, x[:, :HEIGHT]] > 0).any(1)
        left, right = ink[rows, x[:, -HEIGHT : -HEIGHT // 2]], ink[rows, x[:, -HEIGHT // 2 :]]
        gaps = (left[:, ::-1].argmax(1) + right.argmax(1))[left.any(1) & right.any(1)]
        if before.mean() > 0.8 and len(gaps) > len(rows) / 4 and np.median(gaps) < 0.4 * HEIGHT:
            walls[window][own] = 0
    return walls


def _level_strokes(turned: Pixels) -> Pixels:
    """The level rules. Serifs that run together are none: they have ink all along one side."""
    strokes = _strokes(turned, _SHORTEST_LEVEL)
    blots = Blots.of(strokes > 0)
    beside = cv2.blur(((turned > INK) & (strokes == 0)).view(np.uint8) * 255, (HEIGHT // 2, 1))
    crowding = np.bincount(blots.labels[strokes > 0], beside[strokes > 0], len(blots.area) + 1)[1:]
    true = (crowding < 0.1 * 255 * blots.area) | (blots.height > 16 * HEIGHT)
    return np.asarray(strokes * blots.mask(true), np.uint8)
