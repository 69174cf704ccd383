"""A check on the network: comparing a digit with the other digits of its page.

The network may take a 6 or an 8 that has lost some ink for a 3. But such a glyph does not look
like the other threes of the page.
"""

from collections import defaultdict
from typing import NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

from .first_look import Sheet
from .leaves import HEIGHT
from .phrases import Print
from .readings import digits_in

Patch = NDArray[np.float32]

_WIDTH, _HEIGHT = int(0.75 * HEIGHT), int(1.2 * HEIGHT)
_FEWEST, _MOST = 3, 40  # specimens of a digit
# Unlikeness is 1 less the correlation. A sound digit has about 0.03 to its own type
# and 0.4 to others.
_FAIR = 0.15  # A fair specimen of a digit is no more unlike it than this,
_PLAINLY = 1 / 3  # nor than this share of its unlikeness to the other digit.
_RATHER = 1 / 2  # This share alone is enough, where the deviation is likely in itself.
_PLAY = 0.45 * HEIGHT  # by which the network may misplace a digit, and old-style ones descend


class Type(NamedTuple):
    """What one digit looks like on this page."""

    shape: Patch  # the mean of the specimens
    spread: float  # how unlike it they commonly are


def _patch(on: Print, x: float, y: float, play: float = 0) -> Patch:
    size = _WIDTH + int(2 * play), _HEIGHT + int(2 * play)
    patch = cv2.getRectSubPix(on.darkness, size, (float(x) - 0.5, float(y) - 0.5))
    return np.asarray(cv2.GaussianBlur(patch.astype(np.float32), (0, 0), 0.8))


def _unlikeness(patch: Patch, shape: Patch) -> float:
    return 1 - float(cv2.matchTemplate(patch, shape, cv2.TM_CCOEFF_NORMED).max())


def types_on(sheet: Sheet) -> dict[str, Type]:
    """From the sure words whose digits all stand apart."""
    blots = sheet.print.blots
    x, y = blots.x, blots.y
    found = defaultdict(list)
    for word, place in sheet.places.items():
        own = place.blots[blots.height[place.blots] > HEIGHT / 2]
        own = own[(x[own] > place.left) & (x[own] < place.right)]
        if not word.doubtful and len(digits := digits_in(word.text)) == len(own) > 2:
            for digit, at in zip(digits, own[np.argsort(x[own])], strict=True):
                found[digit].append(at)
    types = {}
    for digit, specimens in found.items():
        if len(specimens) >= _FEWEST:
            some = specimens[:: len(specimens) // _MOST + 1]
            shape = np.median([_patch(sheet.print, x[at], y[at]) for at in some], 0)
            unlike = [_unlikeness(_patch(sheet.print, x[at], y[at], 2), shape) for at in some]
            types[digit] = Type(shape, float(np.median(unlike)))
    return types


def looks_as_read(
    types: dict[str, Type],
    on: Print,
    glyphs: list[tuple[str, str, float]],
    y: float,
    is_likely: bool,
) -> bool:
    """Each glyph is a digit as read, the other digit that is due there, and its place.

    One must plainly be the digit that was read, and none may look more like the one that is due.
    """
    is_plain = False
    for read, due, x in glyphs:
        if read not in types or due not in types:
            is_plain = True  # The page has no specimens that could gainsay the network.
            continue
        patch = _patch(on, x, y, _PLAY)
        own, other = (_unlikeness(patch, types[digit].shape) for digit in (read, due))
        if other < own:
            return False
        is_plain |= is_likely and own < _RATHER * other
        is_plain |= own < min(_PLAINLY * other, max(_FAIR, 2 * types[read].spread))
    return is_plain
