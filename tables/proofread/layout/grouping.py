"""Where the cells of a model line end, when a single space may also stand inside a figure."""

import re
from itertools import pairwise
from statistics import median
from typing import Literal, NamedTuple

from .aligning import Track, shape, text_of
from .arguments import read_angle
from .words import Word

Doubt = Literal["by evidence", "part", "join"]

_SMALL = re.compile(r"[-−]?\d{1,3}")
_SIXTIES = re.compile(r"(?:[0-5]?\d|60)(?:[.,]\d+)?")


class Style(NamedTuple):
    """One guess at the habits of a text."""

    argument_words: int = 0  # 0: as many as it seems
    doubtful_spaces: Doubt = "by evidence"
    interlined: bool = False  # differences stand on lines of their own


def tracks_of(
    model: list[Word], alike: list[list[Word]], style: Style, spaced: bool
) -> list[Track]:
    """The columns of the model line. Lines `alike` in their number of words are the evidence."""
    keep = [at for at, word in enumerate(model) if word.sort not in ("unit", "ditto")]
    columns = [[line[at].text for line in alike] for at in keep]
    words = [model[at] for at in keep]
    if not words:
        return []
    period = _period(words)
    if period < len(words):  # The blocks are evidence on each other.
        columns = [
            [text for column in columns[at::period] for text in column] for at in range(period)
        ]
    block = words[:period]
    parts = style.argument_words or _argument_words(block, columns, 0)

    def opens_block(at: int) -> bool:
        return (block[at].apart or not spaced) and _opens_block(block, at, parts)

    cells: list[tuple[int, int, int]] = []
    at = 0
    while at < period:
        end, angle_parts = at + 1, 0
        if at == 0 or opens_block(at):
            end = min(period, at + (parts if at == 0 else _width_here(block, at, parts)))
            angle = read_angle(text_of(block[at:end]))
            if angle and (end - at > 1 or angle.first is not None):
                angle_parts = max(len(angle.parts), 2 if _has_minutes(alike) else 1)
        while not angle_parts and end < period:
            # A word that was dropped between two figures parts them.
            if keep[end] != keep[end - 1] + 1 or opens_block(end):
                break
            if not _joins(block, columns, at, end, style, spaced):
                break
            end += 1
        cells.append((at, end, angle_parts))
        at = end
    return [
        Track(text_of(span), len(span), span[0].left, span[-1].right, angle_parts)
        for start in range(0, len(words), period)
        for at, end, angle_parts in cells
        if (span := words[start + at : start + end])
    ]


def _period(words: list[Word]) -> int:
    """The words to a block, if the line repeats its look; else all of them."""
    shapes = [shape(word.text) for word in words]
    for period in range(2, len(words) // 2 + 1):
        pairs = list(zip(shapes, shapes[period:], strict=False))
        if (
            len(words) % period == 0
            and max(map(len, shapes[::period])) < 5 <= max(map(len, shapes))
            and all(("." in a) == ("." in b) and abs(len(a) - len(b)) < 3 for a, b in pairs[1:])
        ):
            return period
    return len(words)


def _has_minutes(lines: list[list[Word]]) -> bool:
    return any(re.search("['′’]", word.text) for line in lines for word in line[:2])


def _argument_words(words: list[Word], columns: list[list[str]], at: int) -> int:
    """1, or 2 or 3 where the next words look like minutes and seconds."""
    count = 1
    while count < 3 and at + count < len(words) - 1:
        angle = read_angle(text_of(words[at : at + count + 1]))
        following = words[at + count].text
        if not angle or len(angle.parts) <= count:
            break
        marked = re.search("['′’″\"]", following)
        if not marked:
            values = [text.replace(",", ".") for text in columns[at + count]]
            if sum(bool(_SIXTIES.fullmatch(value)) for value in values) < 0.8 * len(values):
                break
            if re.search(r"[.,]\d\d", following) or _starts_thousands(words, columns, at + count):
                break
        count += 1
    return count


def _starts_thousands(words: list[Word], columns: list[list[str]], at: int) -> bool:
    """Whether a small number is the 6 of 6 377 397 rather than minutes."""
    if words[at + 1].apart or not re.fullmatch(r"\d{3}(?:[.,]\d+)?", words[at + 1].text):
        return False
    minutes = [int(text) for text in columns[at] if text.isdecimal()]
    return not all(m % 5 == 0 for m in minutes) and len(set(columns[at - 1])) > len(minutes) / 2


def _width_here(words: list[Word], at: int, parts: int) -> int:
    return max(
        (n for n in range(1, parts + 1) if read_angle(text_of(words[at : at + n]))), default=1
    )


def _opens_block(words: list[Word], at: int, parts: int) -> bool:
    """Whether the argument of a further block begins here."""
    if at < parts + 1:
        return False
    if re.search("[°º]", words[at].text) or re.fullmatch(r"\d\d?['′’]", words[at].text):
        return True
    if at + parts >= len(words) or not all(
        _SMALL.fullmatch(w.text) for w in words[at : at + parts]
    ):
        return False
    same_start = shape(words[at + parts].text) == shape(words[parts].text)
    short = all(len(word.text) < 3 for word in words[at : at + parts])
    return same_start and short and (parts > 1 or not words[parts].text.isdecimal())


def _joins(
    words: list[Word], columns: list[list[str]], start: int, at: int, style: Style, spaced: bool
) -> bool:
    word, before = words[at], words[at - 1]
    if word.apart or word.sort != "figure" or before.sort != "figure":
        return False
    left, right = shape(text_of(words[start:at])), shape(word.text)
    if not right or not (word.text[0].isalnum() or word.text[0] in ".,·"):
        return False
    if re.search(r"(?:n|[-−–—] ?\d0)$", before.text[1:]):
        return False
    book = re.fullmatch(r"99?\.999", left) and re.fullmatch(r"9999(?:\.9+)?", right)
    thousands = (
        "." not in left and len(shape(before.text)) <= 3 and re.fullmatch(r"999(?:\.9+)?", right)
    )
    more_places = "." in left and "." not in right
    tenths = "." not in left and len(left) > 3 and right in ("9", "99")
    if start == 0:  # the argument: 40 000, but not 40 and 111 306
        return bool(thousands or (spaced and more_places)) and (
            spaced or sum(text.endswith("00") for text in columns[at]) > len(columns[at]) / 2
        )
    if spaced and not (left.count(".") and right.count(".") and not book):
        return style.doubtful_spaces != "part" or bool(book)
    if not (book or thousands or more_places or tenths):
        return False
    if style.doubtful_spaces != "by evidence":
        return style.doubtful_spaces == "join" or bool(book and len(set(columns[at - 1])) < 4)
    if book:
        return True
    stands_alone = _stands_alone(columns[start:at], columns[at])
    if stands_alone is not None:
        return not stands_alone
    last_group = len(shape(before.text).rpartition(".")[2])
    return bool(thousands) or (more_places and last_group in (3, 5) and len(right) >= 2)


def _stands_alone(left: list[list[str]], right: list[str]) -> bool | None:
    """Whether the words on the right are a column to themselves; None if nothing shows it."""
    rows = [
        (re.sub(r"[^0-9]", "", "".join(head)), re.sub(r"[^0-9]", "", tail))
        for *head, tail in zip(*left, right, strict=True)
    ]
    rows = [(head, tail) for head, tail in rows if 0 < len(head) < 200 and 0 < len(tail) < 200]
    if len(rows) < 4:
        return None
    widths = [len(tail) for _, tail in rows]
    width = int(median(widths))
    if sum(len(tail) > 1 and tail[0] == "0" for _, tail in rows) > 0.04 * len(rows):
        return False
    heads, tails = [int(head) for head, _ in rows], [int(tail) for _, tail in rows]
    steps = [abs(b - a) for a, b in pairwise(heads)]
    if any(
        sum(step == tail != 0 for step, tail in zip(steps, tails[shift:], strict=False))
        > len(steps) / 2
        for shift in (0, 1)
    ):
        return True  # their differences
    if widths.count(width) < 0.7 * len(widths):
        return True
    alone = _roughness(tails)
    if median(alone) > 0.1 * 10**width:
        return False
    together = _roughness(
        [head * 10**width + tail for head, tail in zip(heads, tails, strict=True)]
    )
    if sum(a > b for a, b in zip(together, alone, strict=True)) > 0.45 * len(alone):
        return True
    return False if len(set(heads)) < len(heads) / 2 else None


def _roughness(values: list[int]) -> list[int]:
    return [abs(a - 2 * b + c) for a, b, c in zip(values, values[1:], values[2:], strict=False)]
