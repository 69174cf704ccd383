"""The second look: a cell that is missing or disagrees is cut anew, and read in several ways.

The digits are those that the ways agree on, freely. What the cell should read only decides
whether they are sure enough to accuse it; it never chooses them.
"""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from statistics import fmean

import cv2
import numpy as np

from ...notation.printed import restyled
from ..page import Line, Query, Word
from . import readings
from .cells import SAME_ROW, cell_of, lacks_point, level_of, origin_of, words_in
from .first_look import Sheet, sides_of
from .leaves import HEIGHT
from .network import Chances, chances_of
from .phrases import Phrase, Print
from .readings import POINTS
from .specimens import Type, looks_as_read, types_on
from .strips import Cut, Ink, ink_of, strip_of
from .words import with_true_marks

_SETTLED = 0.6  # the mean chance, over the ways, below which a reading stays doubtful
_PLAIN = 0.98  # A reading so likely that agrees with what is expected needs no further ways.
_ODDS = 1000  # for the reading against the right figure, before a cell is called wrong
# A unit in the last place is by far the commonest deviation in real tables, and so needs less.
_ODDS_OF_A_UNIT = 100


def looked_again(sheet: Sheet, queries: list[Query]) -> Sheet:
    queries = [q for q in queries if not any((w, q.expected) in sheet.asked for w in q.words)]
    if not queries:
        return sheet
    places, asked, types = dict(sheet.places), set(sheet.asked), types_on(sheet)
    mended = replace(sheet, places=places)
    own = {line: line.words() for line in sheet.lines}
    rows = list(own.values())
    in_row = defaultdict(list)
    for query in queries:
        in_row[query.line, query.towards, query.share].append(query)
    for query in queries:
        cell = cell_of(sheet, query, in_row[query.line, query.towards, query.share])
        old = words_in(mended, cell) if cell else []
        if not cell or any(word not in sheet.places for word in old):
            continue  # Nothing is there, or another query has had this place.
        if not (new := _words(sheet, query, cell, old, types)):
            continue
        words = _missed_row(mended, rows, query, cell) if query.towards else own[query.line]
        for row in rows if old else ():
            row[:] = [word for word in row if word not in old]
        for word in old:
            del places[word]
        places.update(new)
        words[:] = sorted([*words, *new], key=lambda word: word.left)
        if not query.towards:
            asked.update((word, query.expected) for word in new)
    lines = [Line.of_words(n, words, sheet.name) for n, words in enumerate(filter(None, rows), 1)]
    return replace(mended, lines=lines, asked=frozenset(asked))


def _words(
    sheet: Sheet, query: Query, cell: Phrase, old: list[Word], types: dict[str, Type]
) -> dict[Word, Phrase]:
    """The cell as one word, with its place. Groups of digits that were read rightly stay apart."""
    on, before = sheet.print, "".join(word.text for word in old)
    # Where a row is only supposed to be, there may be a heading, or a row of another table.
    if query.towards and not readings.is_figure(readings.likeliest(next(_ways(on, cell))[0])):
        return {}
    text, doubtful, unproven = _reading(on, cell, before, query.expected, types)
    if not readings.digits_in(text):
        return {}
    unproven = (
        unproven or bool(query.towards) or _at_edge(on, cell) or lacks_point(sheet, cell, text)
    )
    if text == before and tuple(old) == query.words and not any(w.ruled for w in old[1:]):
        return {w._replace(doubtful=doubtful, unproven=unproven): sheet.places[w] for w in old}
    left, right = sides_of(cell, origin_of(sheet, query), sheet.pitch)
    ruled, box = bool(old) and old[0].ruled, on.leaf.box(*cell[:4])
    return {Word(text, left, right, ruled, box, doubtful, unproven): cell}


def _missed_row(sheet: Sheet, rows: list[list[Word]], query: Query, cell: Phrase) -> list[Word]:
    """The row that passes through the cell; or a new one, put in its place among the rows."""
    below = {at: level_of(sheet, row, query) - cell.middle for at, row in enumerate(rows) if row}
    at = min(below, key=lambda at: abs(below[at]))
    if abs(below[at]) > SAME_ROW:
        at += below[at] < 0
        rows.insert(at, [])
    return rows[at]


def _at_edge(on: Print, phrase: Phrase) -> bool:
    """The figure may go on where the image, or the region, ends."""
    room = HEIGHT / 4
    box = on.leaf.box(phrase.left - room, phrase.middle, phrase.right + room, phrase.middle)
    return any(side == edge for side, edge in zip(box, on.leaf.bounds, strict=True))


def _ways(on: Print, phrase: Phrase) -> Iterator[tuple[Chances, float, float]]:
    """Five readings that fail differently: at two sizes, bolder, thinner, and with all its ink."""
    ink = ink_of(on, phrase)
    rows, columns = ink.darkness.shape
    window = np.s_[ink.top : ink.top + rows, ink.left : ink.left + columns]
    untouched = np.where(on.walls[window], ink.darkness, on.leaf.darkness[window])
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
    glyphs = zip(best, right, np.mean(places, 0), strict=True)
    differing = [(read, due, x) for read, due, x in glyphs if read != due]
    is_unit = abs(int(best) - int(right)) == 1
    if odds < math.log(_ODDS_OF_A_UNIT if is_unit else _ODDS):
        return text, False, True
    return text, False, not looks_as_read(types, on, differing, phrase.middle, is_unit)


def _signs(text: str) -> str:
    return re.sub("[^-n]", "", text.replace("−", "-"))


def _pattern(text: str) -> str:
    """The figure's signs, its length, and the places of its first point, degrees and minutes."""
    bare = re.sub(r"[^-\d.n°′]", "", POINTS.sub(".", text.replace("−", "-"))).rstrip(".°′")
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
    places = [place(expected, point.start()) for point in POINTS.finditer(expected)]
    kept = POINTS.sub(lambda point: point[0] * (place(text, point.start()) in places), text)
    kept = re.sub(r"([.,·])[.,·]+", r"\1", kept)
    return kept if _pattern(kept) == _pattern(expected) else text
