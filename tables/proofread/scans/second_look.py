"""The second look: a cell that is missing or disagrees is cut anew, and read in several ways.

The digits are those that the ways agree on, freely. What the cell should read only decides
whether they are sure enough to accuse it; it never chooses them.
"""

import math
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from statistics import fmean

import cv2
import numpy as np

from ...notation.printed import restyled
from ..page import Line, Query, Word
from . import readings
from .first_look import Sheet
from .leaves import HEIGHT
from .network import Chances, chances_of
from .phrases import Phrase, Print, anew
from .specimens import Type, is_rather, types_on
from .strips import Cut, Ink, ink_of, strip_of
from .words import with_true_marks

_SETTLED = 0.6  # the mean chance, over the ways, below which a reading stays doubtful
_PLAIN = 0.98
_ODDS = 1000  # for the reading against the right figure, before a cell is called wrong
_OVERHANG = 0.3  # of a digit: a word that reaches further into a column belongs to its cell
_POINTS = re.compile("[.,·]")


def looked_again(sheet: Sheet, queries: list[Query]) -> Sheet:
    queries = [q for q in queries if not any((w, q.expected) in sheet.asked for w in q.words)]
    places, asked = dict(sheet.places), set(sheet.asked)
    rows = {line: list(line.placed or ()) for line in sheet.lines}
    types = types_on(sheet) if queries else {}
    for query in queries:
        words = rows[query.line]
        if not set(query.words) <= set(words) or any(word.ruled for word in query.words[1:]):
            continue  # It is no longer there, or is no single cell.
        if not (phrase := _cut(sheet, query)):
            continue
        shift = _shift(sheet, query)
        left, right = ((x - shift) / sheet.pitch for x in (phrase.left, phrase.right))
        old = [w for w in words if w in query.words or (w.left < right and w.right > left)]
        if any(word not in sheet.places for word in old):
            continue  # Another query has had this place.
        before = "".join(word.text for word in old)
        text, doubtful, unproven = _reading(sheet.print, phrase, before, query.expected, types)
        if not readings.digits_in(text):
            continue
        unproven |= _at_edge(sheet.print, phrase)
        if text == before:
            new = [word._replace(doubtful=doubtful, unproven=unproven) for word in old]
            places.update(zip(new, map(sheet.places.__getitem__, old), strict=True))
        else:
            box = sheet.print.leaf.box(*phrase[:4])
            new = [Word(text, left, right, bool(old) and old[0].ruled, box, doubtful, unproven)]
            places[new[0]] = phrase
        asked.update((word, query.expected) for word in new)
        words[:] = sorted([*new, *(w for w in words if w not in old)], key=lambda w: w.left)
    lines = [Line.of_words(line.number, words, line.page) for line, words in rows.items()]
    return replace(sheet, lines=lines, places=places, asked=frozenset(asked))


def _neighbours(query: Query) -> list[Word]:
    """The words of the line, the nearest first."""
    return sorted(
        query.line.words(), key=lambda w: abs(w.left + w.right - query.left - query.right)
    )


def _shift(sheet: Sheet, query: Query) -> float:
    """Where, on the leaf, the line's measure begins."""
    word = _neighbours(query)[0]
    place = sheet.places[word]
    return (place.left + place.right - (word.left + word.right) * sheet.pitch) / 2


def _cut(sheet: Sheet, query: Query) -> Phrase | None:
    """The cell as its column stands, and never less than was read: a digit too many must show."""
    shift = _shift(sheet, query)
    inside = query.left + _OVERHANG, query.right - _OVERHANG
    read = [
        *query.words,
        *(w for w in query.line.words() if w.right > inside[0] and w.left < inside[1]),
    ]
    left = min([query.left, *(word.left for word in read)]) * sheet.pitch + shift
    right = max([query.right, *(word.right for word in read)]) * sheet.pitch + shift
    middle = np.median(
        [sheet.places[word].middle for word in query.words or _neighbours(query)[:3]]
    )
    walls = np.flatnonzero(sheet.print.walls[int(middle)])
    centre = (left + right) / 2
    if query.words:
        centre = (query.words[-1].left + query.words[-1].right) / 2 * sheet.pitch + shift
    left, right = (
        walls[walls < centre].max(initial=int(left)),
        walls[walls > centre].min(initial=int(right)),
    )
    return anew(sheet.print, left, right, float(middle))


def _at_edge(on: Print, phrase: Phrase) -> bool:
    """The figure may go on where the image, or the region, ends."""
    room = HEIGHT / 4
    box = on.leaf.box(phrase.left - room, phrase.middle, phrase.right + room, phrase.middle)
    return any(side == edge for side, edge in zip(box, on.leaf.bounds, strict=True))


def _ways(on: Print, phrase: Phrase) -> Iterator[tuple[Chances, float, float]]:
    """Each way fails differently: by losing faint ink, by keeping specks, by crowding digits."""
    ink = ink_of(on, phrase)
    rows, columns = ink.darkness.shape
    untouched = on.leaf.darkness[ink.top : ink.top + rows, ink.left : ink.left + columns]
    shades = np.arange(256) / 255
    bolder, thinner = (
        cv2.LUT(ink.darkness, (255 * shades**power).astype(np.uint8)) for power in (0.6, 1.8)
    )
    for darkness, cut in (
        (ink.darkness, Cut(30, 0.9, 0.3)),
        (ink.darkness, Cut(22, 1.05, 0.4)),
        (bolder, Cut(26, 1.0, 0.3)),
        (thinner, Cut(27, 1.0, 0.3)),
        (untouched, Cut(25, 0.95, 0.3)),
    ):
        strip, start, step = strip_of(Ink(darkness, ink.left, ink.top), phrase, cut)
        yield chances_of([strip])[0], start, step


def _reading(
    on: Print, phrase: Phrase, before: str, expected: str, types: dict[str, Type]
) -> tuple[str, bool, bool]:
    """The text, whether it is doubtful, and whether it is too unsure to accuse."""
    right = readings.digits_in(expected)
    ways: list[Chances] = []
    places = []  # of the digits on the leaf, in each way
    for seen, start, step in _ways(on, phrase):
        ways.append(way := readings.as_figure(seen, has_degrees="°" in expected or not expected))
        places.append(start + step * (readings.steps_of_digits(way) + 0.5))
        texts = [with_true_marks(readings.figure_in(way), on, phrase) for way in ways]
        chances = {
            digits: [readings.chance_of_digits(way, digits) for way in ways]
            for digits in map(readings.digits_in, texts)
        }
        best = max(chances, key=lambda digits: sum(chances[digits]))
        # What is neither in doubt nor in dispute needs no further way.
        agreed = all(_alike(text, expected or before) for text in texts)
        if agreed and min(chances[best]) > _PLAIN and len(ways) >= (2 if expected else 1):
            break
    text = _with_marks([t for t in (*texts, before) if readings.digits_in(t) == best], expected)
    if fmean(chances[best]) < _SETTLED:
        return text, True, True
    # A digit too few or too many, or a stray point, is more often the scan's than the printer's.
    if len(chances) > 1 or _pattern(text).strip("-n") != _pattern(expected).strip("-n"):
        return text, False, True
    if best == right:  # Only a sign can be wrong, and one that is missing may have faded.
        signs = {_signs(text) for text in texts}
        return text, False, len(signs) > 1 or len(_signs(text)) <= len(_signs(expected))
    against = [readings.chance_of_digits(way, right) for way in ways]
    odds = fmean(math.log(p / q) for p, q in zip(chances[best], against, strict=True))
    witnessed = any(
        is_rather(types.get(read), types.get(due), on, x, phrase.middle)
        for read, due, x in zip(best, right, np.mean(places, 0), strict=True)
        if read != due
    )
    return text, False, odds < math.log(_ODDS) or not witnessed


def _signs(text: str) -> str:
    return re.sub("[^-n]", "", text.replace("−", "-"))


def _pattern(text: str) -> str:
    """The figure's signs, its length, and the places of its first point, degrees and minutes."""
    bare = re.sub(r"[^-\d.n°′]", "", _POINTS.sub(".", text.replace("−", "-"))).rstrip(".°′")
    whole, point, fraction = re.sub(r"\d", "0", bare).partition(".")
    return whole + point + fraction.replace(".", "")


def _alike(text: str, expected: str) -> bool:
    same_digits = readings.digits_in(text) == readings.digits_in(expected)
    return same_digits and _pattern(text) == _pattern(expected)


def _with_marks(texts: list[str], expected: str) -> str:
    """Of free readings with the same digits, one whose points stand as its column's do."""
    signs = Counter(map(_signs, texts)).most_common(1)[0][0]
    texts = [_without_specks(text, expected) for text in texts if _signs(text) == signs]

    def merit(text: str) -> tuple[bool, bool, int]:
        # The network drops a last ′ far more often than it invents one.
        return _pattern(text) == _pattern(expected), text.endswith("′"), texts.count(text)

    return max(texts, key=merit)


def _without_specks(text: str, expected: str) -> str:
    """A point that the column does not have is a speck. No decimal point is ever added."""

    def place(figure: str, at: int) -> int:
        return len(readings.digits_in(figure[at:]))

    if expected.count(",") > 1 and "." not in expected:  # These only group the digits.
        regrouped = restyled(expected, readings.digits_in(text))
        return regrouped if regrouped and _signs(text) == _signs(expected) == "" else text
    places = [place(expected, point.start()) for point in _POINTS.finditer(expected)]
    kept = _POINTS.sub(lambda point: point[0] * (place(text, point.start()) in places), text)
    kept = re.sub(r"([.,·])[.,·]+", r"\1", kept)
    return kept if _pattern(kept) == _pattern(expected) else text
