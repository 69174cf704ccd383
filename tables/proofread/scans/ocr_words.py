"""From the tokens of an OCR file to a page. The file's own lines and blocks are not trusted."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from ...errors import InputError
from ..page import Box, Line, Page, Word
from .ocr_files import OcrPage, Token
from .regions import Region
from .rows import drifts_of, levels_of, rows_of, skew_of

# An engine's own confidence: what it takes to confirm a figure, and to accuse one.
_CONFIRMS, _ACCUSES = 0.3, 0.9
_POOR = 0.25  # An engine that doubts so many of a page's figures also errs where it is sure.
_MOST_WORDS = 30_000  # on a page
_MOST_HEIGHTS = 20_000  # across a page: beyond that, its boxes are nonsense
# Rules are read as bars or brackets, and leaders as runs of dots or dashes.
_WORD = re.compile(r"[^\s|]+")
_LEADER = re.compile(r"[._…]{3,}|[-—–]{3,}|_+")
_RULE = re.compile(r"[][(){}](?=\d{3})|(?<=\d{3})[][(){}]|(?<=\d{3})/(?=\d{3})")


def _turned(token: Token, turns: int) -> Token:
    """With its box turned with the clock, by quarters."""
    for _ in range(turns % 4):
        left, top, right, bottom = token[1:5]
        token = token._replace(left=-bottom, top=left, right=-top, bottom=right)
    return token


def _words(token: Token) -> Iterator[Token]:
    """Each line and each word gets its share of the token's box."""
    text = _LEADER.sub(lambda leader: " " * len(leader[0]), _RULE.sub("|", token.text.strip()))
    lines = text.splitlines() or [""]
    step = (token.right - token.left) / max(1, *map(len, lines))
    leading = (token.bottom - token.top) / len(lines)
    for row, line in enumerate(lines):
        end = 0
        for word in _WORD.finditer(line):
            yield token._replace(
                text=word[0],
                left=token.left + step * word.start(),
                top=token.top + leading * row,
                right=token.left + step * word.end(),
                bottom=token.top + leading * (row + 1),
                opens_cell=(token.opens_cell and not end) or "|" in line[end : word.start()],
            )
            end = word.end()


def _box_of(region: Region | None, found: OcrPage) -> Box | None:
    if not region:
        return None
    if region.in_per_cent and not all(found.size):
        raise InputError("it does not say how large its page is; give the region in pixels")
    if not (region.in_per_cent or found.in_pixels):
        raise InputError("it does not measure in pixels; give the region in per cent")
    return region.box_on(*(side or math.inf for side in found.size))


def _is_within(word: Token, box: Box) -> bool:
    x, y = (word.left + word.right) / 2, (word.top + word.bottom) / 2
    return box.left <= x < box.right and box.top <= y < box.bottom


def page_of(found: OcrPage, name: str, region: Region | None) -> Page:
    """Text that runs in another direction than most of the page follows after it."""
    upright: dict[int, list[Token]] = defaultdict(list)
    ruled, box = False, _box_of(region, found)
    for token in filter(lambda token: token.text.strip(), found.tokens):
        turns = round(token.angle / 90) % 4
        token = token._replace(opens_cell=token.opens_cell or ruled)
        for word in _words(_turned(token, turns)):
            if not box or _is_within(_turned(word, -turns), box):
                upright[turns].append(word)
        ruled = token.text.rstrip().endswith("|")
    if sum(map(len, upright.values())) > _MOST_WORDS:
        raise InputError(f"the page has more than {_MOST_WORDS:,} words; split it")
    directions = sorted(upright, key=lambda turns: -len(upright[turns]))
    rows = [row for turns in directions for row in _rows(upright[turns], turns, found.in_pixels)]
    return Page(name, [Line.of_words(n, row, name) for n, row in enumerate(rows, 1)], scanned=True)


def _rows(words: list[Token], turns: int, in_pixels: bool) -> list[list[Word]]:
    figures = [word for word in words if re.search(r"\d\d", word.text)] or words
    height = float(np.median([word.bottom - word.top for word in figures]))
    pitch = float(np.median([(word.right - word.left) / len(word.text) for word in figures]))
    left, top, right, bottom = np.array([word[1:5] for word in words], float).T
    if min(height, pitch) <= 0 or max(np.ptp(left), np.ptp(top)) > _MOST_HEIGHTS * height:
        raise InputError("the boxes of its words make no sense; save it as text")
    x, y, half = (
        (left + right) / 2 / height,
        (top + bottom) / 2 / height,
        (right - left) / 2 / height,
    )
    angle = skew_of(x, y, 1)
    x, y = x * np.cos(angle) + y * np.sin(angle), y * np.cos(angle) - x * np.sin(angle)
    drift, level = drifts_of(x - half, x + half, y), levels_of(x - half, x + half, y)
    starts, ends = ((x - drift + side * half) * height / pitch for side in (-1, 1))
    unsure = sum(w.confidence is not None and w.confidence < _ACCUSES for w in figures)
    poor = unsure > _POOR * len(figures)

    def placed(at: int) -> Word:
        word = words[at]
        sure = 1.0 if word.confidence is None else word.confidence
        box = Box(*map(round, _turned(word, -turns)[1:5])) if in_pixels else None
        start, end = float(starts[at]), float(ends[at])
        return Word(
            word.text, start, end, word.opens_cell, box, sure < _CONFIRMS, poor or sure < _ACCUSES
        )

    return [[*map(placed, row)] for row in rows_of(x - half, x + half, level)]
