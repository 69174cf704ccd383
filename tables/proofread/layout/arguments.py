"""The column of arguments: numbers, or angles whose degrees may be given only once."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from ..entries import LOST_POINT, read_entries
from ..figures import FULL_WIDTH, LOOKALIKES, is_blank, is_ditto
from .model import Argument

DEGREE_AS_ZERO = "the degree sign is read as 0"
_MARKS = str.maketrans(
    {
        **dict.fromkeys("º˚⁰◦", "°"),
        **dict.fromkeys("′’‘´`ʹ", "'"),
        **dict.fromkeys("″”“„〃»ʺ", '"'),
        **dict.fromkeys("−–", "-"),
        "·": ".",
        **FULL_WIDTH,
    }
)
_PART = re.compile(r" ?([0-9]{1,3})(?:[.,]([0-9]{1,20}))? ?([°d'm\"s:]?)(?:[.,]([0-9]{1,20}))?\.?")
_SLOT = {"°": 0, "d": 0, "'": 1, "m": 1, '"': 2, "s": 2}
_GON = re.compile(r"(?<=\d) ?(?:gon|[gᵍ])(?=$|[.,]\d)")
_SIZE = (Fraction(1), Fraction(1, 60), Fraction(1, 3600))


class Written(NamedTuple):
    """The parts of an angle, and which of degrees, minutes and seconds the first is, if marked."""

    parts: tuple[Fraction, ...]
    first: int | None
    negative: bool = False
    damage: str = ""


class Arguments(NamedTuple):
    values: list[Argument]
    angle: bool


@lru_cache(maxsize=8192)
def read_angle(text: str) -> Written | None:
    if len(text) > 48:
        return None
    text = " ".join(text.translate(_MARKS).replace("''", '"').split())
    text = re.sub(r'^(?:[^\W\d]{1,8} ?= ?|" ?|,, ?)', "", text)
    negative = text.startswith("-") or bool(re.search(r"[°'\" ds]S$", text))
    text = re.sub(r"^[-+] ?|(?<=[°'\" ds])[NS]$|(?<=\d)N$", "", text).strip()
    faults = []
    if re.match(r"\d\d?[oO*] ?\d\d?'|\d\d?o(?: |$)|\d\d[O*] \d", text):
        text = re.sub(r"[oO*]", "°", text, count=1)
        faults.append("the degree sign is misread")
    if joined := re.fullmatch(r"(\d\d?)0(\d\d'.*)", text):
        text = f"{joined[1]}°{joined[2]}"
        faults.append(DEGREE_AS_ZERO)
    if not re.fullmatch(r"[\d.dms]+", text) or "d" not in text:
        letters = [c for c in dict.fromkeys(text) if c in LOOKALIKES]
        if letters and not re.search(r"[\d°']", text):
            return None
        faults += [f"'{c}' for {LOOKALIKES[c]}" for c in letters]
        text = "".join(LOOKALIKES.get(c, c) for c in text)
    parts: list[Fraction] = []
    first, at = None, 0
    while at < len(text):
        part = _PART.match(text, at)
        if not part or (
            part.end() < len(text) and not part[3] and text[part.end() - 1 :][:2].isdigit()
        ):
            return None
        if first is None and part[3] in _SLOT:
            first = _SLOT[part[3]] - len(parts)
        elif first is None and part[3] == ":":
            first = 0
        decimals = part[2] or part[4] or ""
        parts.append(Fraction(int(part[1] + decimals), 10 ** len(decimals)))
        at = part.end()
    if not 0 < len(parts) <= 3 - (first or 0) or (first or 0) < 0:
        return None
    if any(part.denominator > 1 for part in parts[:-1]):
        return None
    return Written(tuple(parts), first, negative, ", ".join(faults))


def in_gon(texts: Iterable[str]) -> bool:
    marked = [bool(_GON.search(text)) for text in texts if text]
    return any(marked[:1]) or sum(marked) > len(marked) / 2


def regularity(arguments: Sequence[Argument]) -> tuple[float, Fraction]:
    """The share of the rows that go on by the commonest step, and that step."""
    values = [argument.value for argument in arguments if argument.value is not None]
    best = (0.0, Fraction(0))
    for order in (values, sorted(set(values))):
        steps = Counter(b - a for a, b in pairwise(order) if a != b)
        for step, count in steps.most_common(1):
            if count / (len(arguments) - 1) > best[0] + 0.2 * bool(best[0]):
                best = (count / (len(arguments) - 1), step)
        if best[0] > 0.8:
            break
    return best


def read_arguments(
    rows: Sequence[tuple[str, ...]], degrees: dict[int, Fraction] | None = None
) -> Arguments:
    """Each row gives its argument in one, two or three cells. `degrees` come from headings."""
    if not rows:
        return Arguments([], False)
    texts = [_start_of_range(" ".join(filter(None, row))) for row in rows]
    if len(rows[0]) > 1:
        return Arguments(_angles(texts, [_from_cells(row) for row in rows], degrees or {}), True)
    sample = [read_angle(text) for text in texts[:400]]
    angles = [angle for angle in sample if angle]
    marked = sum(angle.first is not None for angle in angles)
    if not (degrees or marked > 0.3 * len(sample)):
        numbers = _numbers(texts)
        if len(angles) < 0.6 * len(sample) or re.search(r"\d \d{3}", texts[len(sample) - 1]):
            return Arguments(numbers, False)
        parted = sum(len(angle.parts) > 1 for angle in angles) > 0.5 * len(sample)
        if len(angles) > 2 and len(angles[0].parts) > len(angles[1].parts):  # 56 00, 01, 02
            parted |= (angles[1].parts[-1] - angles[0].parts[-1] - _step(angles, 0)) % 60 == 0
        even = regularity(numbers[:400])[0]
        if not parted and (
            even > 0.98 or regularity(_angles(texts[:400], sample, {}, depth=1))[0] <= even
        ):
            return Arguments(numbers, False)
    written = [read_angle(text) for text in texts]
    bare = not marked and all(len(angle.parts) == 1 for angle in angles)
    return Arguments(_angles(texts, written, degrees or {}, 1 if bare or degrees else 0), True)


def _start_of_range(text: str) -> str:
    """The arc from 48° to 49° has the argument 48°."""
    ends = re.fullmatch(r"((\d\d?)°?) ?(?:[-–—]|bis|to|à) ?(\d\d?)°?", text)
    return ends[1] if ends and int(ends[3]) == int(ends[2]) + 1 else text


def _numbers(texts: list[str]) -> list[Argument]:
    gon = in_gon(texts[:400])
    cleaned = [_GON.sub("", text) if gon else text for text in texts]
    cleaned = [text.partition("=")[2].strip() if "=" in text else text for text in cleaned]
    arguments = []
    for text, entry in zip(texts, read_entries(cleaned).cells, strict=True):
        if entry and entry.figure and entry.damage == LOST_POINT:
            entry = read_entries([entry.text]).cells[0]  # 62 may well follow 6.5
        if entry and entry.figure and abs(entry.places) < 60:
            value = entry.units / Fraction(10) ** entry.places
            arguments.append(Argument(text, value, entry.damage))
        else:
            arguments.append(Argument(text, None))
    return arguments


def _from_cells(cells: tuple[str, ...]) -> Written | None:
    given = [
        (at, cell) for at, cell in enumerate(cells) if not is_blank(cell) and not is_ditto(cell)
    ]
    angles = [read_angle(cell) for _, cell in given]
    read = [angle for angle in angles if angle]
    parts = tuple(part for angle in read for part in angle.parts)
    if not read or len(read) < len(angles) or given[0][0] + len(parts) > 3:
        return None
    damage = ", ".join(angle.damage for angle in read if angle.damage)
    return Written(parts, given[0][0], read[0].negative, damage)


def _depth(written: list[Written], least: int) -> int:
    """Whether the column goes down to degrees (0), minutes (1) or seconds (2)."""
    depths = Counter((angle.first or 0) + len(angle.parts) - 1 for angle in written)
    enough = 2 if len(written) > 12 and len(written[0].parts) < 3 else 1
    deepest = max((depth for depth, count in depths.items() if count >= enough), default=0)
    if written and len(written[0].parts) > 1:
        deepest = max(deepest, len(written[0].parts) - 1)
    return max(least, deepest)


def _angles(
    texts: list[str],
    written: Sequence[Written | None],
    degrees: dict[int, Fraction],
    depth: int = 0,
) -> list[Argument]:
    read = [angle for angle in written if angle]
    depth = _depth(read[:2000], depth)
    step = _step(read[:400], depth)
    arguments: list[Argument] = []
    held = [Fraction(0)] * 3  # the degrees, minutes and seconds last printed
    negative = False
    before: Fraction | None = None
    last: Fraction | None = None
    for index, (text, angle) in enumerate(zip(texts, written, strict=True)):
        if index in degrees:
            held, before, last = [degrees[index], Fraction(0), Fraction(0)], None, None
        expected = [v + n * step for n, v in enumerate([last, before], 1) if v is not None]
        before, last = last, None
        if not angle:
            arguments.append(Argument(text, None))
            continue
        parts, damage = list(angle.parts), angle.damage
        first = max(0, depth + 1 - len(parts)) if angle.first is None else angle.first
        opens = index == 0 and not degrees
        if angle.first is None and (opens or (len(parts) == 1 and parts[0] in expected)):
            first = 0  # 49 among minutes is the next degree
        if (
            first == 0
            and depth
            and "°" not in text.translate(_MARKS)
            and _has_extra_zero(parts[0], expected)
        ):
            parts[0], damage = parts[0] / 10, DEGREE_AS_ZERO
        if first == 0:
            negative = angle.negative
        held = [*held[:first], *parts, Fraction(0), Fraction(0)][:3]
        value = held[0] + held[1] / 60 + held[2] / 3600 if depth else held[0]
        implied = _SIZE[first - 1] if first and parts[0] <= 60 else None
        if implied and value not in expected:
            for carry in (1, -1):
                if value + carry * implied in expected:
                    value += carry * implied
                    held[first - 1] += carry
                    break
        last = value
        arguments.append(Argument(text, -value if negative else value, damage, implied))
    return arguments


def _has_extra_zero(degree: Fraction, expected: list[Fraction]) -> bool:
    if degree < 10 or degree % 10 or any(abs(degree - value) < 2 for value in expected):
        return False
    return degree > 90 or any(value // 1 == degree / 10 for value in expected)


def _step(read: list[Written], depth: int) -> Fraction:
    """The commonest step in the last part, which every row prints."""
    steps = Counter(b.parts[-1] - a.parts[-1] for a, b in pairwise(read))
    steps.pop(Fraction(0), None)
    if not steps:
        return Fraction(1)
    return max(steps, key=lambda step: (steps[step], step > 0)) * _SIZE[depth]
