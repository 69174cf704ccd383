"""Which lines are rows of a table, and the words that a line of free text falls into."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise
from typing import Literal, NamedTuple

from ..figures import LOOKALIKES, is_blank, is_ditto, is_infinite, is_unit, read_figure
from ..reading.document import Line
from .arguments import read_angle

Sort = Literal["figure", "ditto", "blank", "unit", "infinite", "text"]

MAX_WORDS = 150
_WORD = re.compile(r"[^ \t]+")
_SOFT_SPACE = re.compile(r"[\xa0\u2000-\u200a\u202f]")
_AS_NINES = str.maketrans("012345678", "9" * 9)
_TENS = re.compile(r"[-−–][1-4]0|place|7th|7th place")  # what a heading says of a logarithm
_ARGUMENT = re.compile(r"(?i)[φϕσxk]|phi|(?-i:B)|(?:log)?s|lat\w*\.?|breite")
_LONE_ANGLE = re.compile(r"\s*(?:\d\d?°|(?:\d\d?° *)?\d\d? ?['′’])")
_FIGURE_FIRST = re.compile(r"\s*[-−]?(?:\d{3}|\d\d?[.,·]\d{3}|\d \d{3} \d{3})")
_LONG_FIGURE = re.compile(r"\d{5}|\d[.,·]\d{3}|\d{3}[.,·]\d|\d \d{3} \d{3}")


class Word(NamedTuple):
    text: str
    sort: Sort
    left: int
    right: int
    apart: bool  # more than one space stands before it
    line: Line


def masked(text: str) -> str:
    return text.translate(_AS_NINES)


def sort_of(text: str) -> Sort:
    return _sort_of_mask(masked(text))


@lru_cache(maxsize=8192)
def _sort_of_mask(text: str) -> Sort:
    if is_blank(text):
        return "blank"
    if is_ditto(text):
        return "ditto"
    if is_unit(text):
        return "unit"
    if is_infinite(text):
        return "infinite"
    if (
        read_figure(text)
        or read_angle(text)
        or re.fullmatch(r"[\d.,]+ ?gon|\d\d?°? ?(?:bis|to|à) ?\d\d?°?", text)
    ):
        return "figure"
    return "text"


def uses_tens(lines: Sequence[Line]) -> bool:
    """Whether '− 10' after a figure completes a logarithm, and is no negative difference."""
    tails = [
        tail
        for line in lines[:300]
        for tail in re.findall(
            r"[.,·]\d[\d .,·]{0,20}?n? {0,2}[-−–—] ?(\d+)(?![\d.,])", line.text[:2000]
        )
    ]
    return sum(tail in ("10", "20", "30", "40") for tail in tails) > 0.8 * len(tails)


def words_of(line: Line, tens: bool = False) -> list[Word]:
    """The line's words, with signs, stars and marks joined to the figures they belong to."""
    text = _SOFT_SPACE.sub(" ", line.text)
    words: list[Word] = []
    end = -2
    for match in _WORD.finditer(text):
        word, (left, right) = match[0], match.span()
        apart, end = left - end > 1 or text[left - 1] == "\t", right
        if words and (not word[0].isdigit() or len(words[-1].text) < 3 or tens):
            while words and _belong(words, word, apart, tens):
                above = words.pop()
                word, left, apart = text[above.left : right], above.left, above.apart
                if not tens or above.sort != "blank":
                    break
        words.append(Word(word, sort_of(word), left, right, apart, line))
        if len(words) > MAX_WORDS and not line.cells:
            break
    return words


def _belong(words: list[Word], word: str, apart: bool, tens: bool) -> bool:
    above = words[-1]
    if above.sort == "figure":
        if tens and re.fullmatch(r"[-−–—] ?[1-4]0", word):
            return len(re.sub(r"\D", "", above.text)) > 2
        if word in ("n", "(n)", "ₙ"):
            return True
        closing = re.fullmatch(r"[°º′'’]|gon|[NS]|(?:[“\"″]|m)?[,·]\d{1,3}", word)
        if closing and word[-1].isdigit() and re.search(r"[.,·]", above.text):
            return False
        return not apart and bool(closing) and (word not in "NS" or not above.text[-1].isdigit())
    if sort_of(word) != "figure":
        return False
    if tens and above.text in "-−–—" and re.fullmatch("[1-4]0", word):
        return True
    if above.text in ("+", "−", "*") or (above.text == "-" and above.apart and len(words) > 1):
        return not apart
    misread = len(above.text) <= 3 and all(c in LOOKALIKES for c in above.text)
    return above.sort == "text" and misread and not apart and len(word) > 2


def is_row(texts: Iterable[str], cut: bool) -> bool:
    """Whether these words, or the cells that a file was `cut` into, are mostly figures."""
    texts = list(texts)
    sorts = [sort_of(text) for text in texts]
    figures, wordy = sorts.count("figure"), sorts.count("text")
    if all(_TENS.fullmatch(text) for text in texts if text) or _is_statement(texts):
        return False
    if not figures or figures + sorts.count("infinite") + sorts.count("ditto") < 2:
        return False
    if wordy and (
        figures < wordy * (1 if cut else 2)
        or not has_long_figure(("  " if cut else " ").join(texts))
    ):
        return cut and figures >= wordy and sorts[0] == "figure"
    return True


def _is_statement(texts: list[str]) -> bool:
    """Whether a line states a constant, as in log a = 6.804 6434·637."""
    if "=" not in texts or sort_of(texts[0]) == "figure":
        return False
    return not _ARGUMENT.fullmatch("".join(texts[: texts.index("=")])) or texts.count("=") > 1


def is_page_number(text: str) -> bool:
    """Set off as — 31 — or [31] is. A bare number may be a cell."""
    return bool(re.fullmatch(r"[-–—−] ?\d{1,4} ?[-–—−]|\[ ?\d{1,4} ?\]\.?", text.strip()))


def has_long_figure(text: str) -> bool:
    return bool(_LONG_FIGURE.search(text))


def has_figures(line: Line) -> bool:
    """Whether a line has more in it than the numbers of a title or a running head."""
    text = line.text[:2000]
    digits = sum(map(str.isdecimal, text))
    mostly = digits > 5 and digits > 0.35 * len("".join(text.split()))
    return has_long_figure(line.text) or looks_like_row(line) or mostly


def is_heading(line: Line) -> bool:
    texts = line.cells or line.text[:2000].split()
    return bool(heading_angles(texts)) or all(_TENS.fullmatch(text) for text in texts if text)


def heading_angles(texts: Iterable[str]) -> list[Fraction] | None:
    """The numbers of a line that heads columns, as `48°`, `0′ 10′ 20′` or `1 2 3 4` do."""
    values, slots = [], []
    for text in texts:
        sort = sort_of(text)
        if sort == "figure":
            if len(text) > 8:
                return None
            angle = read_angle(text)
            if not angle or angle.damage or angle.parts[0].denominator > 1 or len(angle.parts) > 1:
                return None
            values.append(angle.parts[0])
            slots.append(angle.first)
        elif sort == "text" and any(c.isdigit() for c in text) and has_long_figure(text):
            return None
    if values and set(slots) == {0}:
        return values
    steps = {b - a for a, b in pairwise(values)}
    if len(values) > 1 and set(slots) == {1} and len(steps) == 1:
        return [value / 60 for value in values]
    if len(values) > 3 and len(steps) == 1 and 0 not in steps and values[0] in (0, 1):
        return [value / 60 for value in values]
    return None


def is_illegible_row(line: Line) -> bool:
    """An angle with its minutes, and then a few words that are no figures."""
    found = re.fullmatch(r"\s*(?:\d\d?° *)?\d\d?['′’](?:\s+\S+){1,4}\s*", line.text[:300])
    return bool(found) and not is_heading(line)


def looks_like_row(line: Line) -> bool:
    texts = line.cells or line.text[:2000].split()
    return is_row(texts, cut=bool(line.cells)) and not heading_angles(texts)


def with_arguments_joined(lines: list[Line]) -> list[Line]:
    """OCR may give an angle a line of its own, above the rest of its row."""
    joined: list[Line] = []
    for line in lines:
        above = joined[-1].text.rstrip() if joined else ""
        if len(above) < 200 and _LONE_ANGLE.fullmatch(above) and _FIGURE_FIRST.match(line.text):
            indent = len(line.text) - len(line.text.lstrip())
            text = above + (line.text[len(above) :] if indent > len(above) else f" {line.text}")
            joined[-1] = replace(line, text=text)
        else:
            joined.append(line)
    return joined
