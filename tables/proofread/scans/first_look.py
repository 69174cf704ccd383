"""The first look at an image: every phrase is read once, and the words are set in lines."""

import math
from dataclasses import dataclass
from itertools import zip_longest
from statistics import fmean

import numpy as np

from ...errors import InputError
from ..page import Box, Line, Word
from . import readings
from .columns import whole_figures, without_dirt
from .leaves import HEIGHT, dark_on_light, darkness_of, leaves_of, lies_sideways
from .network import STEP, Pixels, chances_of
from .phrases import Phrase, Print, print_on
from .pictures import ILLEGIBLE, Picture
from .regions import Region
from .rows import drifts_of, levels_of, rows_of
from .strips import Cut, ink_of, strip_of
from .words import Read, edges_of, with_degrees, words_of

_MOST_PIXELS, _LONGEST = 20_000_000, 10_000  # A larger image is shrunk first.
_SAMPLE = 8  # phrases that tell which way is up
_CLEAR = 0.85  # Print that is read so surely is upright, and no other turn need be tried.
_LEGIBLE = 0.65  # What is read less surely in every turn is a photograph or a drawing.
# The network also reads a column of digits that lie on their sides. Those stand further apart
# than this many heights, and the signs of a true line do not.
_WIDEST = 1.4
_FEWEST_FIGURES = 4  # that show the size of a table's type
_STAINS = 40  # So many illegible phrases may stand on a page that is blank.
_BEARING = 0.07 * HEIGHT  # the white that a digit's type has on either side


@dataclass(frozen=True)
class Sheet:
    """A leaf that has been read, with what a second look needs."""

    name: str
    print: Print
    lines: list[Line]
    places: dict[Word, Phrase]  # where on the leaf each word stands
    pitch: float  # the width of a digit, in pixels of the leaf
    asked: frozenset[tuple[Word, str]] = frozenset()  # read again already, and what was expected


def prints_in(picture: Picture, region: Region | None, size: float = 1) -> tuple[list[Print], int]:
    """The legible leaves of the image, and the quarter turns that set them upright.

    `size` is that of the table's type, as a share of the type that prevails in the image.
    """
    with picture.opened() as image:
        bounds = region.box_on(*image.size) if region else Box(0, 0, *image.size)
        sides = bounds.right - bounds.left, bounds.bottom - bounds.top
        shrunk = math.ceil(max(math.sqrt(math.prod(sides) / _MOST_PIXELS), max(sides) / _LONGEST))
        grey = np.asarray(image.reduce(shrunk, bounds))
    if min(grey.shape) < HEIGHT:
        return [], 0
    grey = dark_on_light(grey)
    darkness = darkness_of(grey)

    def turned(turns: int) -> list[Print]:
        leaves = leaves_of(grey, darkness, turns, bounds, size, may_be_two=not region)
        return [print_on(leaf) for leaf in leaves]

    likely = int(lies_sideways(darkness))
    tried: dict[int, list[Print]] = {}
    legibility: dict[int, float] = {}
    for turns in likely, 1 - likely:
        tried[turns] = turned(turns)
        legibility[turns], legibility[turns + 2] = _legibility(tried[turns])
        if max(legibility.values()) > _CLEAR:
            break
    turns = max(legibility, key=legibility.__getitem__)
    if legibility[turns] > _LEGIBLE:
        return tried.get(turns) or turned(turns), turns
    rows, columns = grey.shape
    inner = grey[rows // 10 : -rows // 10, columns // 10 : -columns // 10]
    pictured = (inner < inner.max() / 2).mean() > 0.01
    if pictured or sum(len(on.phrases) for on in tried[likely]) > _STAINS:
        raise InputError(ILLEGIBLE)
    return [], 0


def _legibility(prints: list[Print]) -> tuple[float, float]:
    """Of a sample of phrases as they stand, and upside down."""
    words = [(on, p) for on in prints for p in on.phrases if p.right - p.left > 2 * p.size]
    if not words:
        return 0, 0
    # Chosen at random, since every n-th phrase might be of one column.
    sample = [words[at] for at in np.random.default_rng(0).permutation(len(words))[:_SAMPLE]]
    strips = [
        strip_of(ink_of(on, phrase), phrase, Cut())[0][:, : 16 * STEP] for on, phrase in sample
    ]

    def judged(shown: list[Pixels]) -> float:
        found = chances_of(shown)
        length = sum(strip.shape[1] for strip in shown) / (Cut().height * Cut().squeeze)
        signs = sum(len(readings.likeliest(chances)) for chances in found)
        return fmean(map(readings.legibility, found)) * (length < _WIDEST * signs)

    return judged(strips), judged([strip[::-1, ::-1] for strip in strips])


def sheet_of(on: Print, name: str) -> Sheet:
    inks = [ink_of(on, phrase) for phrase in on.phrases]
    strips = [strip_of(ink, phrase, Cut()) for ink, phrase in zip(inks, on.phrases, strict=True)]
    chances = chances_of([strip for strip, _, _ in strips])
    reads = without_dirt(
        on,
        [
            read
            for phrase, ink, (_, start, step), found in zip(
                on.phrases, inks, strips, chances, strict=True
            )
            for read in words_of(on, phrase, ink, found, start, step)
        ],
    )
    if not reads:
        return Sheet(name, on, [], {}, HEIGHT)
    left, right, y = edges_of(reads)
    rows = rows_of(left, right, levels_of(left, right, y))
    whole = list(whole_figures(on, [[reads[at] for at in row] for row in rows]))
    drifts = drifts_of(*edges_of(read for row in whole for read in row))
    origins, pitch = iter((drifts * HEIGHT).tolist()), _pitch(reads)
    lines, placed = [], {}
    for number, row in enumerate(whole, 1):
        words, end = [], 0
        for read, following in zip_longest(row, row[1:]):
            place = read.place
            word = Word(
                with_degrees(on, read, following),
                *sides_of(place, next(origins), pitch),
                ruled=bool(on.walls[int(place.middle), end : place.left + 2].any()),
                box=on.leaf.box(*place[:4]),
                doubtful=read.doubtful,
                unproven=True,
            )
            words.append(word)
            placed[word], end = place, place.right - 2
        lines.append(Line.of_words(number, words, name))
    return Sheet(name, on, lines, placed, pitch)


def size_of_figures(sheets: list[Sheet]) -> float:
    """As a share of the height that the leaves were scaled to; 1 if there are too few to tell."""
    heights = [
        place.bottom - place.top
        for sheet in sheets
        for word, place in sheet.places.items()
        if len(readings.digits_in(word.text)) > 2 and not word.doubtful
    ]
    return float(np.median(heights)) / HEIGHT if len(heights) >= _FEWEST_FIGURES else 1


def sides_of(place: Phrase, origin: float, pitch: float) -> tuple[float, float]:
    """In the measure of `Word`, which begins at `origin` on the leaf."""
    return (place.left - _BEARING - origin) / pitch, (place.right + _BEARING - origin) / pitch


def _pitch(reads: list[Read]) -> float:
    widths = [
        (place.right - place.left + 2 * _BEARING) / (len(text) + len(readings.digits_in(text))) * 2
        for text, _, place in reads
        if len(readings.digits_in(text)) > 2
    ]
    return float(np.median(widths)) if widths else 0.72 * HEIGHT
