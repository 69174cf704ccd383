"""From letters that stand anywhere on a page to upright lines of words."""

import math
from bisect import bisect
from collections.abc import Iterator
from itertools import groupby, pairwise
from statistics import median
from typing import NamedTuple

from ...notation.printed import BAR, RAISED
from ..page import Word
from .marks import lowered, raised

# In heights of the type.
_SPACE = 0.12  # less than a thin space (1/6), and more than any kerning
_TOUCH = 0.3  # a letter set within this of the last one goes on with it
_OVERPRINT = 0.1  # the same letter again so near is fake bold; the narrowest is twice as wide
_LEVEL = 0.2  # baselines so near are one
_SHIFT = 0.08  # TeX lowers an index by 0.11 at least
_SCRIPT = 0.55  # no mark is raised or lowered further, and no two lines are so close
_SMALL = 0.85  # type below this size may be a mark's

_STEEPEST = 0.1  # No page is scanned more askew than 6°.


class Glyph(NamedTuple):
    """As it runs: `left` and `right` along its line, and its `baseline` upwards across it."""

    left: float
    right: float
    baseline: float
    size: float
    text: str


class Rule(NamedTuple):
    """In the measure of `Glyph`."""

    left: float
    right: float
    bottom: float
    top: float


class _Run(NamedTuple):
    """Glyphs that were set one after the other, with the baseline and size of the largest."""

    baseline: float
    size: float
    glyphs: list[Glyph]


def lines_of(glyphs: list[Glyph], rules: list[Rule]) -> Iterator[list[Word]]:
    """The lines from the top. The glyphs run in one direction, and come as they were set."""
    digits = [glyph for glyph in glyphs if glyph.text.isdecimal()] or glyphs
    size = median(glyph.size for glyph in digits)
    digit = max(median(glyph.right - glyph.left for glyph in digits), size / 10)
    gaps = [b.left - a.right for a, b in pairwise(digits) if abs(b.left - a.right) < _TOUCH * size]
    tracking = max(0, median(gaps or [0]))  # Some pages space all their letters.
    runs = list(_runs(glyphs))
    slope = _slope(runs)
    rows = _rows([x._replace(baseline=x.baseline - slope * x.glyphs[0].left) for x in runs])
    baselines = [row[0].baseline for row in rows]
    walls: list[list[float]] = [[] for _ in rows]
    bars: list[list[Rule]] = [[] for _ in rows]
    dots: list[list[Rule]] = [[] for _ in rows]
    for rule in rules:
        low, high = (y - slope * rule.left for y in (rule.bottom, rule.top))
        if rule.right - rule.left < _TOUCH * size < high - low:
            for row in range(bisect(baselines, low - size / 3), bisect(baselines, high - size / 3)):
                walls[row].append(rule.left)
        elif high - low < _LEVEL * size:
            dot = rule.right - rule.left < _LEVEL * size
            start = high if dot else low - size  # of the baselines that it may mark
            for row in range(bisect(baselines, start), bisect(baselines, start + size / 2)):
                (dots if dot else bars)[row].append(rule)
    for index in reversed(range(len(rows))):
        letters = _letters(rows[index], bars[index], dots[index])
        words = list(_words(letters, sorted(walls[index]), tracking))
        shift = slope * baselines[index]  # The columns lean as the lines do.
        yield [
            word._replace(left=(word.left + shift) / digit, right=(word.right + shift) / digit)
            for word in words
        ]


def _runs(glyphs: list[Glyph]) -> Iterator[_Run]:
    start = 0
    for at in range(1, len(glyphs) + 1):
        if at < len(glyphs):
            last, glyph = glyphs[at - 1], glyphs[at]
            size = max(glyph.size, last.size)
            touches = last.left - _TOUCH * size < glyph.left < last.right + _TOUCH * size
            if touches and abs(glyph.baseline - last.baseline) < _SCRIPT * size:
                continue
        main = max(glyphs[start:at], key=lambda glyph: (glyph.size, glyph.text.isalnum()))
        yield _Run(main.baseline, main.size, glyphs[start:at])
        start = at


def _slope(runs: list[_Run]) -> float:
    """OCR sets each word level, even where its line is not."""
    steps = (
        (b.glyphs[0].left - a.glyphs[0].left, b.baseline - a.baseline, a.size)
        for a, b in pairwise(runs)
    )
    slopes = [y / x for x, y, size in steps if abs(y) < min(_STEEPEST * x, _SCRIPT * size)]
    return median(slopes) if len(slopes) > len(runs) / 4 else 0


def _rows(runs: list[_Run]) -> list[list[_Run]]:
    """From the bottom. The first run of each is on its baseline."""
    levels: list[list[_Run]] = []
    for run in sorted(runs, key=lambda run: run.baseline):
        if levels and run.baseline - levels[-1][-1].baseline < _LEVEL * run.size:
            levels[-1].append(run)
        else:
            levels.append([run])
    rows: list[list[_Run]] = []
    for level in levels:
        if rows and _is_script(level, rows[-1]):
            rows[-1] += level
        elif rows and _is_script(rows[-1], level):
            rows[-1] = level + rows[-1]
        else:
            rows.append(level)
    return rows


def _is_script(level: list[_Run], row: list[_Run]) -> bool:
    """Whether a level holds only the row's raised or lowered marks, and is no line itself."""
    main = row[0]
    if abs(level[0].baseline - main.baseline) > _SCRIPT * main.size or any(
        run.size > _SMALL * main.size and any(x.text.isdigit() for x in run.glyphs) for run in level
    ):
        return False
    # Two lines of small type, in a margin, may both be near the row; they must not be shuffled.
    taken = sorted(x for run in row for x in run.glyphs if x.text.isalnum())
    lefts = [glyph.left for glyph in taken]
    centres = ((x.left + x.right) / 2 for run in level for x in run.glyphs if x.text.isalnum())
    return not any((at := bisect(lefts, x)) and x < taken[at - 1].right for x in centres)


def _letters(row: list[_Run], bars: list[Rule], dots: list[Rule]) -> list[Glyph]:
    """From the left, each once, and with what is set over or under it."""
    letters: list[Glyph] = []
    glyphs = (glyph for run in row for glyph in run.glyphs)
    for glyph in sorted(glyphs, key=lambda glyph: glyph.left + glyph.right):
        near = _OVERPRINT * glyph.size
        if any(
            x.text[0] == glyph.text[0] and abs(x.left - glyph.left) < near for x in letters[-2:]
        ):
            continue
        if letters and (marked := _marked(letters[-1], glyph) or _marked(glyph, letters[-1])):
            letters[-1] = marked
        else:
            letters.append(glyph)
    lefts = [glyph.left for glyph in letters]
    for dot in dots:
        at = max(0, bisect(lefts, dot.left) - 1)
        mark = Glyph(dot.left, dot.right, -math.inf, 0, ".")
        letters[at] = _marked(letters[at], mark) or letters[at]
    for bar in bars:
        near = _SPACE * row[0].size
        first, end = bisect(lefts, bar.left - near), bisect(lefts, bar.right - near)
        # A bar covers just one or two digits. Anything longer is a rule of the table.
        if (
            0 < end - first <= 2
            and lefts[first] - bar.left < near > bar.right - letters[end - 1].right
        ):
            for at in range(first, end):
                if letters[at].text.isdecimal():
                    letters[at] = letters[at]._replace(text=letters[at].text + BAR)
    return letters


def _marked(digit: Glyph, mark: Glyph) -> Glyph | None:
    if not digit.text.isdecimal() or not digit.left < (mark.left + mark.right) / 2 < digit.right:
        return None
    below = mark.text == "." and digit.baseline - mark.baseline > _SHIFT * digit.size
    accent = RAISED if below else {"¯": BAR, "ˉ": BAR, "‾": BAR, "˙": "˙"}.get(mark.text)
    return digit._replace(text=digit.text + accent) if accent else None


def _words(letters: list[Glyph], walls: list[float], tracking: float) -> Iterator[Word]:
    start, ruled, edge = 0, False, letters[0].right
    for at in range(1, len(letters) + 1):
        walled = False
        if at < len(letters):
            last, glyph = letters[at - 1], letters[at]
            centres = (last.left + last.right) / 2, (glyph.left + glyph.right) / 2
            walled = bisect(walls, centres[0]) != bisect(walls, centres[1])
            if not walled and glyph.left - edge - tracking < _SPACE * max(glyph.size, last.size):
                edge = max(edge, glyph.right)
                continue
        yield Word(_spelt(letters[start:at]), letters[start].left, edge, ruled)
        if at < len(letters):
            start, ruled, edge = at, walled, letters[at].right


def _spelt(letters: list[Glyph]) -> str:
    main = max(letters, key=lambda glyph: glyph.size)

    def side(glyph: Glyph) -> int:
        shift = (glyph.baseline - main.baseline) / main.size
        return (shift > _SHIFT) - (shift < -_SHIFT) if glyph.size < _SMALL * main.size else 0

    text = ""
    for where, group in groupby(letters, key=side):
        piece = "".join(glyph.text for glyph in group)
        text += (raised if where > 0 else lowered)(piece, text) if where else piece
    return text.replace("′′", "″")
