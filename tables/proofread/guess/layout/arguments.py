"""A column of arguments: angles or numbers, with what is left out carried down from above."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from ...figures.arguments import Parts, parts_of, unmarked, usual_step
from ...figures.cells import NEARLY_ALL, Cell, Cells
from ...figures.entries import thousands_mark
from ...figures.programs import as_meant, without_brackets
from ...page import Line
from .model import Argument
from .steps import IN_STEP, SAMPLE, regularity

_MARKED = 0.03  # of a column of angles have two fields: the degree may come once in 30 rows
_PAST_SIXTY = 0.15  # of a column; misprinted minutes are fewer, and hundredths are 3 in 10
_FLAWLESS = 0.95  # of the rows in step; then no other way of reading the column is tried
_LEAD = 0.08  # of the rows, by which another way must be better


class Arguments(NamedTuple):
    rows: list[Argument]
    angle: bool = False
    gon: bool = False

    @property
    def values(self) -> list[Fraction]:
        return [row.printed for row in self.rows if row.printed is not None]


def read_arguments(
    cells: Cells,
    lines: Sequence[Line],
    degrees: Mapping[int, int] | None = None,
    before: Fraction | None = None,
) -> Arguments:
    """`degrees` are those that headings give above a row; `before` ends the block to the left."""
    texts = without_brackets([cell.text if cell else "" for cell in cells])
    # Arguments may also show their thousands by ending at a round one: 1,100 1,200 … 2,000.
    last_text = next(filter(None, reversed(texts)), "")
    thousands = thousands_mark(texts) or "," * bool(re.fullmatch(r"[1-9]\d{0,2},000", last_text))
    parts = [
        c and (parts_of(t, thousands) or unmarked(c)) for c, t in zip(cells, texts, strict=True)
    ]
    read = [part for part in parts if part]
    telling = [p for p in read if p.first is not None or len(p.fields) > 1]
    angle = any(p.first is not None for p in telling) or len(telling) > _MARKED * len(read)
    if telling and telling[0] is read[0]:  # The degree may stand in the first row alone.
        angle |= all(part.fields[-1] < 60 * 10**part.places for part in read)
    lasts = Counter((p.first or 0) + len(p.fields) - 1 for p in telling)
    last = max(lasts, key=lambda rank: (rank > 0, lasts[rank])) if angle else 0

    centesimal = last == 1 and _are_hundredths(read)
    if centesimal:
        parts = [part and _in_minutes_of(part) for part in parts]

    def arguments(last: int, abbreviated: bool = False) -> Arguments:
        values = _carried(parts, last, degrees or {}, before, abbreviated)
        rows = [
            Argument(cell.line if cell else line, cell, x, x, part.damage if part else "", carried)
            for line, cell, part, (x, carried) in zip(lines, cells, parts, values, strict=True)
        ]
        return Arguments(
            rows, (angle or last > 0) and not centesimal, any(part.gon for part in read)
        )

    found = arguments(last)
    if last or len(read) <= 6 or (plainly := regularity(found.values, ordered=True)) > _FLAWLESS:
        return found
    rivals = [arguments(0, abbreviated=True)]  # 1000, 1, 2, 3
    runs_round = any(a > b for a, b in pairwise(found.values[:SAMPLE]))
    if runs_round and all(not p.places and p.fields[-1] <= 360 for p in read[:SAMPLE]):
        minutes = arguments(1)  # 52, 10, 20, 30, 40, 50, 53, 10
        rivals += [minutes] * (regularity(minutes.values, ordered=True) > IN_STEP)
    best = max(rivals, key=lambda rival: regularity(rival.values, ordered=True))
    return best if regularity(best.values, ordered=True) > plainly + _LEAD else found


def _are_hundredths(parts: list[Parts]) -> bool:
    """As in 12 80, 12 90, 13 00: gon and their hundredths, or a number that has lost its point."""
    some = parts[:SAMPLE]
    is_plain = all(part.first is None and not part.places and part.width <= 2 for part in some)
    return is_plain and sum(part.fields[-1] > 60 for part in some) > _PAST_SIXTY * len(some)


def _in_minutes_of(part: Parts) -> Parts:
    """So that they are carried down like minutes."""
    return part._replace(fields=(*part.fields[:-1], 6 * part.fields[-1]), places=1)


def _carried(
    parts: list[Parts | None],
    last: int,
    degrees: Mapping[int, int],
    before: Fraction | None,
    abbreviated: bool,
) -> list[tuple[Fraction | None, bool]]:
    """Each value, and whether it owes something to the rows above."""
    is_carried = last or abbreviated or any(part and part.first for part in parts)
    step = _step(parts, last) if is_carried else Fraction(0)
    values: list[tuple[Fraction | None, bool]] = []
    above, earlier, base = before, None, 0
    if before is None and last:
        above = _counted_back(parts, last, step)
    width = max((part.width for part in parts if part), default=0) * abbreviated
    places = max((part.places for part in parts if part), default=0)
    has_degrees = any(p and (p.first == 0 or len(p.fields) > last) for p in parts)
    for row, part in enumerate(parts):
        if row in degrees and not has_degrees:
            above, earlier, base = None, None, degrees[row]
        part = part and _as_in_its_column(part, last)
        if not part or (part.first is None and len(part.fields) > last + 1):
            values.append((None, False))
            continue
        first = part.first if part.first is not None else last + 1 - len(part.fields)
        if not first and len(part.fields) > 1 and part.fields[-1] > 60 * 10**part.places:
            values.append((None, False))  # There are no such minutes.
            continue
        x, carried = -part.size(first) if part.negative else part.size(first), False
        if abbreviated and part.width == part.places and above is not None:
            x, carried = x + above // 1, True  # 2, .25, .5, .75
        elif abbreviated and not part.places and part.width == places > 1 and above is not None:
            x, carried = x / 10**places + above // 1, True  # .10, 12, 14
        elif first or part.width < width:
            # After a misprint, the row before it says better what is due.
            due = [y + n * step for n, y in enumerate((above, earlier), 1) if y is not None]
            if first:
                x, carried = _with_degree(part, first, x, due, above, base)
            else:
                ends = (y for y in due if abs(y) * step.denominator % 10**part.width == x)
                x, carried = next(((y, True) for y in ends), (x, False))
        earlier, above = above, x
        values.append((x, carried))
    return values


def _counted_back(parts: list[Parts | None], last: int, step: Fraction) -> Fraction | None:
    """The argument before the first, if a page begins within a degree and soon names the next."""
    minutes: list[Fraction] = []
    for part in parts[:SAMPLE]:
        if not part or part.negative:
            return None
        if len(part.fields) > last:
            start = part.size(0) - len(minutes) * step
            in_step = all((start + n * step) % 1 == x for n, x in enumerate(minutes))
            return start - step if minutes and in_step and start >= 1 else None
        minutes.append(part.size(last + 1 - len(part.fields) if part.first is None else part.first))
    return None


def _as_in_its_column(part: Parts, last: int) -> Parts:
    if last and part.first is None and len(part.fields) == last + 2 and part.fields[0] == 1:
        return part._replace(fields=part.fields[1:])  # A rule is read as 1.
    if last == 1 and part.first == 1 and len(part.fields) == 2:
        return part._replace(first=0)  # 48′ 0, where no other row has seconds
    return part


def _with_degree(
    part: Parts, first: int, x: Fraction, due: list[Fraction], above: Fraction | None, base: int
) -> tuple[Fraction, bool]:
    """`base` is the degree of a heading."""
    unit = Fraction(60) ** (1 - first)
    bare = part.first is None and len(part.fields) == 1
    for y in due:
        if abs(y) % unit == abs(x) % unit:
            return y, True
        if bare and y == part.size(0):
            return y, False  # a degree by itself
    if above is None:
        is_degree = bare and not base and not part.places and part.fields[0] % 5
        return (part.size(0), False) if is_degree else (base + x, bool(base))
    size = abs(above) // unit * unit + abs(x)
    return -size if above < 0 or part.negative else size, True


def _step(parts: list[Parts | None], last: int) -> Fraction:
    """The usual step, from the last fields alone."""
    read = [part for part in parts[: 5 * SAMPLE] if part]
    if not last:
        full = max((part.places for part in read), default=0)
        return usual_step([Fraction(part.fields[-1], 10**full) for part in read])
    ends = [
        Fraction(p.fields[-1], 10**p.places) * (p.first != 0 or len(p.fields) > 1) for p in read
    ]
    steps = Counter((b - a + 30) % 60 - 30 for a, b in pairwise(ends) if (b - a) % 60)
    step = steps.most_common(1)[0][0] if steps else Fraction(0)
    if step == -30:
        degrees = [p.fields[0] for p in read if p.first == 0 or len(p.fields) > last]
        rising = sum((b > a) - (b < a) for a, b in pairwise(degrees)) >= 0
        step = -step if rising else step
    southern = sum(part.negative for part in read[:3]) > 0
    return Fraction(-step if southern else step, 60**last)


def looks_like_arguments(cells: Cells) -> bool:
    """Whether a column goes by round steps, and has too few digits to be a function's values."""
    sample = [cell for cell in cells[: 4 * SAMPLE] if cell][: SAMPLE // 2]
    if len(sample) < 2 or not is_short(sample):
        return False
    found = read_arguments([*sample], [cell.line for cell in sample])
    return len(found.values) > len(sample) / 2 and regularity(found.values) > 0.5


def goes_evenly(cells: Sequence[Cell]) -> bool:
    """Whether these are arguments beyond doubt: in order, and with hardly a step amiss."""
    if not is_short(cells):
        return False
    values = read_arguments([*cells[:SAMPLE]], [cell.line for cell in cells[:SAMPLE]]).values
    return regularity(values, ordered=True) * len(values) > NEARLY_ALL * len(cells[:SAMPLE])


def is_short(cells: Sequence[Cell | None]) -> bool:
    most = 5  # significant digits in a row; more are a value's, unless they count by ones
    texts = [re.sub(r"[.,·]", "", as_meant(cell.text)) for cell in cells[:SAMPLE] if cell]
    long = (any(len(run.strip("0")) > most for run in re.findall(r"\d+", text)) for text in texts)
    return sum(long) <= len(texts) / 2 or _count_by_ones(cells)


def _count_by_ones(cells: Sequence[Cell | None]) -> bool:
    texts = [cell.text for cell in cells[:SAMPLE] if cell]
    numbers = [int(text) for text in texts if text.isdecimal() and len(text) < 10]
    return sum(b - a == 1 for a, b in pairwise(numbers)) > NEARLY_ALL * (len(texts) - 1) > 1
