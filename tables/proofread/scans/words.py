"""The words of a phrase. The network reads the signs; the ink places the gaps and the marks."""

import re
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from . import readings
from .leaves import HEIGHT, INK
from .network import ALPHABET, Chances, chances_of
from .phrases import Phrase, Print
from .rows import Floats
from .strips import Cut, Ink, ink_of, strip_of

# In heights of a digit. "White" is a gap less the room that a narrow glyph leaves on its own type.
_NARROW = 0.15  # Less white is never a space.
_CLEAR = 0.38  # More white is always one,
_WIDE = 0.62  # and so is a wider gap,
_VERY_WIDE = 1.15  # or one so wide, even with a sign of degrees in it.
_DIGIT, _POINT_WIDTH = 0.6, 0.35  # the widths of their ink
_SPACE = ALPHABET.index(" ")
_POINT = re.compile(r"(?<=\d)[.·](?=\d)")


class Read(NamedTuple):
    """A word and its place on the leaf."""

    text: str
    doubtful: bool
    place: Phrase


def edges_of(reads: Iterable[Read]) -> Floats:
    """Their lefts, rights and middles, in heights of a digit."""
    edges = [(read.place.left, read.place.right, read.place.middle) for read in reads]
    return np.asarray(np.reshape(edges, (-1, 3)).T / HEIGHT)


def words_of(
    on: Print, phrase: Phrase, ink: Ink, chances: Chances, start: float, step: float
) -> Iterator[Read]:
    """`start` and `step` place the network's steps on the leaf."""
    inked = ink.darkness > INK
    runs = np.flatnonzero(np.diff(inked.any(0), prepend=False, append=False)) + ink.left
    if not len(runs):
        return
    # Degrees and minutes do not reach down to the middle of the line.
    low = np.flatnonzero(inked[max(0, int(phrase.middle) - ink.top) :].any(0)) + ink.left
    cuts, edges = [0], [int(runs[0])]
    glyphs = runs.reshape(-1, 2)
    widths = np.diff(glyphs)[:, 0] / phrase.size
    # A 1 or a point has white of its own on both sides.
    own = (_DIGIT - widths).clip(0) / 2
    whites = (glyphs[1:, 0] - glyphs[:-1, 1]) / phrase.size - own[:-1] - own[1:]
    closed = set()  # the gaps on either side of a point that stands midway between two glyphs
    midway = (widths[1:-1] < _POINT_WIDTH) & (abs(np.diff(whites)) < _NARROW)
    for at in map(int, np.flatnonzero(midway)):
        start_x, end_x = glyphs[at + 1] - ink.left
        rows = np.flatnonzero(inked[:, start_x:end_x].any(1)) + ink.top
        if rows[0] > phrase.middle and whites[at : at + 2].max() < _WIDE:
            closed |= {at, at + 1}
    for at, ((_, end), (begin, further)) in enumerate(pairwise(glyphs.tolist())):
        white = whites[at]
        if at in closed or (white < _NARROW and begin - end < _WIDE * phrase.size):
            continue
        first, last = max(0, int((end - start) / step - 0.5)), int((begin - start) / step + 0.5)
        spaces = chances[first : last + 1, _SPACE]
        before, is_glyph = low[low < end], ((low >= begin) & (low < further)).any()
        bridged = is_glyph and len(before) and begin - before[-1] > _VERY_WIDE * phrase.size
        if spaces.max(initial=0) > 0.5:
            cuts.append(first + int(spaces.argmax()))
        elif bridged or white > _CLEAR or begin - end > _WIDE * phrase.size:
            cuts.append(round(((end + begin) / 2 - start) / step))
        else:
            continue
        edges += [end, begin]
    edges.append(int(runs[-1]))
    steps = pairwise([*cuts, len(chances)])
    for (first, last), left, right in zip(steps, edges[::2], edges[1::2], strict=True):
        rows = np.flatnonzero(inked[:, left - ink.left : right - ink.left].any(1)) + ink.top
        if len(rows):
            top, bottom = int(rows[0]), int(rows[-1]) + 1
            place = phrase._replace(left=left, top=top, right=right, bottom=bottom)
            if (read := _read(on, place, chances[first:last])).text.strip(".,·|:; "):
                yield read


def read_as_figure(on: Print, phrase: Phrase) -> Read:
    strip, _, _ = strip_of(ink_of(on, phrase), phrase, Cut())
    return _read(on, phrase, readings.as_figure(chances_of([strip])[0]))


def _read(on: Print, place: Phrase, chances: Chances) -> Read:
    text = readings.likeliest(chances)
    if not readings.is_figure(text):
        return Read(text, False, place)
    chances = readings.as_figure(chances)
    text = readings.figure_in(chances)
    doubtful = not readings.is_sure(chances, readings.digits_in(text))
    return Read(with_true_marks(text, on, place), doubtful, place)


def with_degrees(on: Print, read: Read, following: Read | None) -> str:
    """The network overlooks a faint ring. It is there if minutes follow, and ink stands high."""
    pair = f"{read.text} {following.text if following else ''}"
    # Half of a broken ring looks like the sign of minutes.
    number = re.fullmatch(r"(\d{1,3})(?:[.·*]? \d\d?′|[′″] 00?′)", pair)
    if (
        not (number and following)
        or on.walls[int(read.place.middle), read.place.right : following.place.left].any()
    ):
        return read.text
    middle, size = int(read.place.middle), int(read.place.size)
    left, right = read.place.left, min(read.place.right + size, following.place.left - 2)
    upper = on.darkness[max(0, middle - size) : middle, left:right] > INK / 2
    lower = on.darkness[middle : middle + size // 6, left:right] > INK
    last = int(np.flatnonzero(lower.any(0)).max(initial=0))
    ringed = upper[:, last + size // 5 :].any(0).sum() > size / 8
    return number[1] + "°" if ringed and following.place.left - right < 2 * size else read.text


def with_true_marks(text: str, on: Print, place: Phrase) -> str:
    """The network takes a raised dot for a point, a dash or a colon. The ink tells which it is."""
    if not readings.is_figure(text):
        return text
    text = re.sub(r"^[.,·]?(\d\d[°′])[.,·]?$|^(\d[°′])[.,·]$", r"\1\2", text)  # specks
    own = place.blots[np.argsort(on.blots.left[place.blots])]
    left, top, width, height = (sizes[own] for sizes in on.blots[1:5])
    x, y = left + width / 2, top + height / 2
    small = (left > place.left) & (left + width < place.right) & (height < 0.35 * place.size)
    # The pieces of a broken digit stand over or under its other pieces.
    small &= ((x[:, None] > left) & (x[:, None] < left + width)).sum(1) == 1
    small &= y > place.middle - 0.25 * place.size
    dash = small & (width > 0.4 * place.size) & (width > 2 * height)
    if not dash.any():
        text = re.sub(r"(?<=\d)[-:](?=\d)", "·", text)
    # The old-style digits that do not descend show the line on which a point sits.
    feet = (top + height)[
        (height > (0.85 if on.lining else 0.55) * place.size)
        & (y > place.middle - 0.35 * place.size)
    ]
    if not len(feet) or not (on.lining or np.ptp(feet) > 0.2 * place.size):
        return text
    foot = np.median(feet) if on.lining else feet.min()
    raised = (y < foot - 0.25 * place.size)[small & ~dash].tolist()
    if len(raised) != len(_POINT.findall(text)):
        return text
    return _POINT.sub(lambda _: "·" if raised.pop(0) else ".", text)
