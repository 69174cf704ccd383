"""Where on a leaf the cell of a query stands, and which words the first look made of it."""

import numpy as np

from ..page import Line, Query, Word
from .columns import REACH
from .first_look import Sheet
from .leaves import HEIGHT
from .phrases import Phrase, bodies_at, phrase_at
from .readings import POINTS, digits_in

_OVERHANG = 0.3  # of a digit: a word that reaches further into a column belongs to its cell
SAME_ROW = 0.6 * HEIGHT  # Rows are at least twice as far apart.
_SOUGHT = 0.9 * HEIGHT  # so far above and below where it is expected, a missed row may stand


def _nearest(words: list[Word], query: Query) -> list[Word]:
    return sorted(words, key=lambda word: abs(word.left + word.right - query.left - query.right))


def level_of(sheet: Sheet, words: list[Word], query: Query) -> float:
    """The height on the leaf at which a line of these words passes the query's column."""
    return float(np.median([sheet.places[word].middle for word in _nearest(words, query)[:3]]))


def _origin_of(sheet: Sheet, line: Line, query: Query) -> float:
    word = _nearest(line.words(), query)[0]
    place = sheet.places[word]
    return (place.left + place.right - (word.left + word.right) * sheet.pitch) / 2


def origin_of(sheet: Sheet, query: Query) -> float:
    """Where on the leaf the row's measure begins, as seen from the query's column."""
    own, other = (_origin_of(sheet, x, query) for x in (query.line, query.towards or query.line))
    return own + query.share * (other - own)


def cell_of(sheet: Sheet, query: Query, others: list[Query]) -> Phrase | None:
    """All the ink between the query's sides. `others` are the queries of the same row."""
    origin = origin_of(sheet, query)
    left, right = (side * sheet.pitch + origin for side in (query.left, query.right))
    if query.towards:
        level = _missed_level(sheet, query, query.towards, left, right)
        if level is None:
            return None
    else:
        level = level_of(sheet, list(query.words) or query.line.words(), query)
    walls, centre = np.flatnonzero(sheet.print.walls[int(level)]), (left + right) / 2
    start, end, overhang = left, right, _OVERHANG * sheet.pitch
    for word, place in sheet.places.items():
        reaches_in = place.right > left + overhang and place.left < right - overhang
        if word not in query.words and not (reaches_in and abs(place.middle - level) < SAME_ROW):
            continue
        x = (place.left + place.right) / 2
        between = walls[(walls > min(x, centre)) & (walls < max(x, centre))]
        is_within = (
            left < x < right or min(right, place.right) - max(left, place.left) > sheet.pitch
        )
        if word in query.words or is_within or not len(between):
            # Never less than was read, so that a digit too many shows.
            start, end = min(start, place.left), max(end, place.right)
        elif x < centre:  # It is the next cell, beyond a rule.
            start = max(start, between[0])
        else:
            end = min(end, between[-1])
    for other in others:  # Two cells that were read as one word are parted between them.
        if other.right <= query.left and start < other.right * sheet.pitch + origin:
            start = max(start, (other.right + query.left) / 2 * sheet.pitch + origin)
        elif other.left >= query.right and end > other.left * sheet.pitch + origin:
            end = min(end, (other.left + query.right) / 2 * sheet.pitch + origin)
    return phrase_at(sheet.print, start, end, level)


def _missed_level(
    sheet: Sheet, query: Query, towards: Line, left: float, right: float
) -> float | None:
    """That of the glyphs nearest to where the row should be, which are in neither known line."""
    own, other = (level_of(sheet, line.words(), query) for line in (query.line, towards))
    due = own + query.share * (other - own)
    y = sheet.print.blots.y[bodies_at(sheet.print, left, right, due, _SOUGHT)]
    y = y[(abs(y - own) > SAME_ROW) & (abs(y - other) > SAME_ROW)]
    if not len(y):
        return None
    return float(y[abs(y - y[abs(y - due).argmin()]) < SAME_ROW].mean())


def words_in(sheet: Sheet, cell: Phrase) -> list[Word]:
    """The words, of whatever line, that were read from the cell's ink."""
    ink = set(cell.blots.tolist())
    found = (
        word
        for word, place in sheet.places.items()
        if place.left < cell.right
        and place.right > cell.left
        and abs(place.middle - cell.middle) < SAME_ROW
        if not ink.isdisjoint(place.blots.tolist())
    )
    return sorted(found, key=lambda word: word.left)


def lacks_point(sheet: Sheet, cell: Phrase, text: str) -> bool:
    """Whether it has no point, though most figures of its length above and below it have one."""
    length = len(digits_in(text))
    pointed = [
        bool(POINTS.search(word.text))
        for word, place in sheet.places.items()
        if place.left < cell.right and place.right > cell.left
        if abs(place.middle - cell.middle) < REACH and abs(len(digits_in(word.text)) - length) < 2
    ]
    return not POINTS.search(text) and sum(pointed) > len(pointed) / 2
