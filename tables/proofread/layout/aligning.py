"""Which of a line's words make up which column, judged by the rows above it."""

import math
import re
from collections import Counter
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from ..figures import LOOKALIKES, tidied
from .arguments import read_angle
from .words import Word, masked, sort_of

Span = tuple[int, int] | None  # a column's words, or None if it is empty

_SHAPE = str.maketrans({**dict.fromkeys(LOOKALIKES, "9"), ",": ".", "·": "."})
_TRUSTED_AFTER = 20  # lines of one pattern that were all aligned alike
_LEFT_OVER = 2.5
_MINUTES = re.compile(r"\d\d?['′’°]")


class Alignment(NamedTuple):
    spans: tuple[Span, ...]
    cost: float
    left_over: tuple[int, ...]  # figures that fit no column


@lru_cache(maxsize=8192)
def _shape(mask: str) -> str:
    return re.sub(r"[^9.]", "", re.sub(r"- ?99$", "", tidied(mask)).translate(_SHAPE))


def shape(text: str) -> str:
    """The digits and points of a figure: 9.9999999.9."""
    return _shape(masked(text))


@lru_cache(maxsize=8192)
def _digits(text: str) -> str:
    return re.sub(r"[^0-9]", "", re.sub(r"[-−–—] ?[1-4]0$", "", text[:60]) or text)


@dataclass(slots=True)
class Track:
    """What a column has looked like so far."""

    model: str
    words: int
    left: int
    right: int
    angle_parts: int = 0  # for an argument written as an angle
    recent: list[str] = field(default_factory=list)
    usual: list[str] = field(default_factory=list)  # the commonest shapes
    shapes: Counter[str] = field(default_factory=Counter)
    filled: int = 2
    empty: int = 0

    def __post_init__(self) -> None:
        self.recent = [self.model]
        self.usual = [shape(self.model)]
        self.shapes[shape(self.model)] = 3

    @property
    def is_angle(self) -> bool:
        return bool(self.angle_parts or _MINUTES.match(self.model))

    def remember(self, text: str) -> None:
        form = shape(text)
        self.filled += 1
        self.recent = [self.recent[-1], text]
        self.shapes[form] += 1
        if form not in self.usual and self.shapes[form] >= 3:
            self.usual = [form for form, count in self.shapes.most_common(3) if count >= 3]

    def cost_of_empty(self) -> float:
        return 0.25 if self.empty > 0.4 * self.filled else 0.8

    def cost(self, text: str, words: int) -> float:
        if self.angle_parts and (angle := read_angle(text)):
            excess = len(angle.parts) > self.angle_parts or any(p > 60 for p in angle.parts[1:])
            excess |= "." in shape(text) and "." not in shape(self.model)
            if excess:
                return 1.2 if text[-1] in "'′\"″" else 2.5
            before = [last.parts[-1] for last in map(read_angle, self.recent) if last]
            foreseen = len(before) == 2 and (2 * before[1] - before[0] - angle.parts[-1]) % 60 == 0
            return -0.5 if foreseen else 0.15
        form = shape(text)
        if not form:
            return 1.5
        cost = min([_distance(form, other) for other in self.usual])
        cost += 0.15 * max(0, words - self.words)
        digits = _digits(text)
        return cost + 0.6 * min([_unlikeness(digits, _digits(other)) for other in self.recent])


@lru_cache(maxsize=8192)
def _distance(form: str, known: str) -> float:
    if form == known:
        return 0.0
    more = abs(form.count("9") - known.count("9"))
    if form.lstrip("9") == known.lstrip("9") and more == 1:
        return 0.25  # a number that grew
    short, long = sorted((form, known), key=len)
    if long.endswith(short) and len(short) > 1 and (form == short or "." in long[: -len(short)]):
        return 0.4  # the leading digits left out
    if more == 0:
        return 0.4
    return 0.4 + 0.25 * min(more, 6)


@lru_cache(maxsize=8192)
def _unlikeness(a: str, b: str) -> float:
    """0 for equal digits, 1 for unrelated ones; compared from the right, and from the left."""
    width = min(len(a), len(b))
    if not width:
        return 1.0
    gap = min(abs(int(a[-width:]) - int(b[-width:])), abs(int(a) - int(b)))
    if len(a) != len(b):
        gap = min(gap, abs(int(a[:width]) - int(b[:width])))
    return math.log10(gap + 1) / (width + 0.5)


class Aligner:
    def __init__(self, tracks: list[Track], by_position: float = 0.0, dittos: bool = True):
        """`by_position` is the cost of standing out of line; `dittos` may repeat a value."""
        self.tracks = tracks
        self._by_position = by_position
        self._dittos = dittos
        self._seen: dict[object, tuple[Alignment, int]] = {}

    def align(self, words: list[Word]) -> Alignment:
        pattern = tuple((masked(w.text), w.right if self._by_position else w.apart) for w in words)
        known, times = self._seen.get(pattern, (None, 0))
        if known and (times >= _TRUSTED_AFTER or (times > 1 and None not in known.spans)):
            return known
        found = self._search(words)
        agrees = known is None or (known.spans == found.spans and times > 0)
        if len(self._seen) > 20_000:
            self._seen.clear()
        self._seen[pattern] = (found, times + 1 if agrees else 0)
        return found

    def learn(self, words: list[Word], alignment: Alignment) -> list[str]:
        """The texts of the cells; the columns remember them."""
        texts = []
        for track, span in zip(self.tracks, alignment.spans, strict=True):
            if span is None:
                track.empty += 1
                texts.append("")
                continue
            text = text_of(words[span[0] : span[1]])
            texts.append(text)
            if words[span[0]].sort == "figure":
                track.left, track.right = words[span[0]].left, words[span[1] - 1].right
                track.remember(text)
        return texts

    def _search(self, words: list[Word]) -> Alignment:
        """The cheapest way through words and columns, as in an edit distance."""
        count, columns = len(words), len(self.tracks)
        best: dict[tuple[int, int], tuple[float, tuple[int, int]]] = {(0, 0): (0.0, (0, 0))}

        def offer(state: tuple[int, int], cost: float, origin: tuple[int, int]) -> None:
            if state not in best or cost < best[state][0] - 1e-9:
                best[state] = (cost, origin)

        for at in range(count + 1):
            reached = (best[at, c][0] for c in range(columns + 1) if (at, c) in best)
            bound = min(reached) + 4 + 0.8 * max(0, columns - count)
            for column in range(columns + 1):
                here = (at, column)
                if here not in best or (best[here][0] > bound and at < count):
                    continue
                cost = best[here][0]
                if at < count:
                    offer((at + 1, column), cost + _cost_of_dropping(words[at]), here)
                if column == columns:
                    continue
                track = self.tracks[column]
                offer((at, column + 1), cost + track.cost_of_empty(), here)
                for end in range(at + 1, min(count, at + track.words + 3) + 1):
                    price = self._price(track, words[at:end])
                    if price is not None:
                        offer((end, column + 1), cost + price, here)
                        if price > 3 and end > at + 1:
                            break
        spans: list[Span] = [None] * columns
        left_over, state = [], (count, columns)
        while state != (0, 0):
            origin = best[state][1]
            if origin[1] < state[1] and origin[0] < state[0]:
                spans[origin[1]] = (origin[0], state[0])
            elif origin[0] < state[0] and _cost_of_dropping(words[origin[0]]) == _LEFT_OVER:
                left_over.append(origin[0])
            state = origin
        return Alignment(tuple(spans), best[count, columns][0], tuple(reversed(left_over)))

    def _price(self, track: Track, span: list[Word]) -> float | None:
        first, last = span[0], span[-1]
        astray = self._by_position * (
            abs(first.left - track.left) > 1
            and abs(last.right - track.right) > 1
            and not (track.left <= first.left and last.right <= track.right)
        )
        if len(span) == 1 and first.sort != "figure":
            if first.sort == "unit" or (first.sort == "ditto" and not self._dittos):
                return None
            return {"text": 1.0, "infinite": 0.3}.get(first.sort, 0.15) + astray
        signed = first.text == "-" and track.recent[-1].startswith("-")
        if any(word.sort not in ("figure", "text") for word in span[signed:]):
            return None
        if any(word.line is not first.line for word in span):
            return None
        if len(span) > 1 and _MINUTES.fullmatch(first.text) and not track.is_angle:
            return None
        text = text_of(span)
        gaps: float = sum(word.apart for word in span[1:])
        if gaps:  # A wide gap parts two cells, unless what it parts makes just one.
            whole = read_angle(text) if track.angle_parts > 1 else shape(text) in track.usual
            gaps *= 3.0 if not whole else 0.1 if track.angle_parts > 1 else 1.0
        wordy = sum(word.sort == "text" for word in span) + 3 * (sort_of(text) != "figure")
        return track.cost(text, len(span)) + gaps + 0.5 * wordy + astray - 0.2 * signed


def text_of(words: list[Word]) -> str:
    return words[0].text if len(words) == 1 else " ".join(word.text for word in words)


def _cost_of_dropping(word: Word) -> float:
    if word.sort == "figure" or (word.sort == "text" and re.search(r"\d", word.text)):
        return _LEFT_OVER
    return 0.6 if word.sort in ("text", "infinite") else 0.05
