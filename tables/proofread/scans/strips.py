"""A phrase, cut out and scaled for the network."""

from typing import NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

from .leaves import block
from .network import STEP, STRIP_HEIGHT, Pixels
from .phrases import SPECK, Phrase, Print

_REACH = 1.0  # of a line above and below its middle, in heights of its glyphs


class Ink(NamedTuple):
    """A piece of a leaf."""

    darkness: Pixels
    left: int
    top: int


class Cut(NamedTuple):
    """How a phrase is shown to the network."""

    height: float = 24  # of a digit, in pixels of the strip
    squeeze: float = 0.87  # Narrow strips are read sooner; below two STEPs a digit, 00 becomes 0.
    margin: float = 0.2  # at each end, in heights of a digit


def ink_of(on: Print, phrase: Phrase) -> Ink:
    """The phrase's own ink, without its neighbours'."""
    left = max(phrase.left - 3, 0)
    top = max(phrase.top - 3, int(phrase.middle - _REACH * phrase.size), 0)
    bottom = min(phrase.bottom + 3, int(phrase.middle + _REACH * phrase.size) + 1)
    window = np.s_[top:bottom, left : phrase.right + 3]
    labels = on.blots.labels[window]
    own = np.isin(labels, phrase.blots + 1, kind="table")
    # Ink too small to be a point is no neighbour's: it may be all that is left of a hairline.
    others = (labels > 0) & ~own & (on.blots.area[labels - 1] >= SPECK)
    foreign = cv2.dilate(others.view(np.uint8), block(5, 5))
    near = cv2.dilate(own.view(np.uint8), block(3, 3))
    darkness = on.darkness[window] * (near | (1 - foreign))
    if on.lining:
        _clear_under_last(darkness, own, phrase.size)
    return Ink(darkness, left, top)


def _clear_under_last(darkness: Pixels, own: NDArray[np.bool_], size: float) -> None:
    """Take away a mark under the last digit, such as Babbage's dot."""
    inked = np.flatnonzero(own.any(0))
    if not len(inked):
        return
    start = max(0, int(inked[-1] - 0.72 * size))
    others, last = own[:, :start].sum(1), own[:, start:].max(1)
    line = np.flatnonzero(others > others.max() / 4)  # the rows of the other digits, less commas
    if len(line) > 0.85 * size and abs(line[0] - last.argmax()) < 0.15 * size:  # noqa: SIM102
        if last[line[-1] + 2 + int(0.1 * size) :].any():
            darkness[line[-1] + 2 :, start:] = 0


def strip_of(ink: Ink, phrase: Phrase, cut: Cut) -> tuple[Pixels, float, float]:
    """The strip; where on the leaf it begins; and how far one of the network's steps goes."""
    down = cut.height / phrase.size
    along = down * cut.squeeze
    steps = max(
        4, round((phrase.right - phrase.left + 2 * cut.margin * phrase.size) * along / STEP)
    )
    start = (phrase.left + phrase.right - steps * STEP / along) / 2
    move = [
        [along, 0, (ink.left + 0.5 - start) * along - 0.5],
        [0, down, (ink.top + 0.5 - phrase.middle) * down + STRIP_HEIGHT / 2 - 0.5],
    ]
    strip = cv2.warpAffine(
        ink.darkness, np.array(move), (steps * STEP, STRIP_HEIGHT), flags=cv2.INTER_CUBIC
    )
    return strip, start, STEP / along
