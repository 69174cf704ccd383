"""Which of a grid's columns are arguments: of the first block, and of those beside it."""

import re
from collections import Counter
from fractions import Fraction
from itertools import pairwise

from ..figures import is_blank
from .arguments import Arguments, read_angle, read_arguments, regularity
from .model import Argument, Cell
from .words import sort_of


def figured_columns(rows: list[list[Cell]]) -> list[int]:
    return [
        at
        for at, column in enumerate(zip(*rows, strict=True))
        if (sorts := Counter(sort_of(cell.text) for cell in column))["figure"] > sorts["text"]
    ]


def arguments_in(rows: list[list[Cell]], columns: list[int]) -> Arguments:
    texts = [tuple(row[at].text for at in columns) for row in rows]
    return read_arguments([row for row in texts if any(row)] or [("",)])


def is_sixties(rows: list[list[Cell]], column: int) -> bool:
    angles = [read_angle(row[column].text) for row in rows if not is_blank(row[column].text)]
    fit = sum(
        len(angle.parts) == 1
        and angle.parts[0] <= 60
        and (bool(angle.first) or (angle.first is None and 100 % angle.parts[0].denominator == 0))
        for angle in angles
        if angle
    )
    return fit > 0.7 * len(angles)


def argument_parts(rows: list[list[Cell]], columns: list[int], headings: list[str]) -> int:
    """Whether the next one or two columns are the minutes and seconds of the first."""

    def evenness(parts: int) -> float:
        values = arguments_in(rows, columns[:parts]).values
        return regularity(values)[0] * len(values) / len(rows) if len(values) > 1 else 0.0

    best, score = 1, evenness(1)
    for parts in range(2, min(4, len(columns))):
        column = columns[parts - 1]
        first = read_angle(rows[0][columns[0]].text)
        if not is_sixties(rows, column) or (first and len(first.parts) > 1):
            break
        texts = [row[column].text for row in rows] + headings[column : column + 1]
        marked = any(
            re.search(r"(?i)['′’″\"]$|^min|^se[ck]", text) for text in texts[:3] + texts[-1:]
        )
        zeros = sum(not row[column].text.strip("0") for row in rows) > 0.8 * len(rows)
        even = evenness(parts)
        if even > score or zeros or (marked and not re.search(r"\d", texts[-1][3:])):
            best, score = parts, even
    return best


def repeated_blocks(
    rows: list[list[Cell]], kept: list[int], argument: list[int]
) -> list[list[int]]:
    """The arguments of the further blocks, if the columns repeat in their look."""
    if kept[: len(argument)] != argument:
        return []
    parts, longest = len(argument), max(4, _size(rows, kept[0]) + 1)

    def is_like_first(start: int, period: int) -> bool:
        columns = kept[start : start + parts]
        ours, theirs = arguments_in(rows, columns).values, arguments_in(rows, argument).values
        return (
            all(_are_alike(rows, kept[at], kept[start + at]) for at in range(parts, period))
            and all(_size(rows, at, 2) <= longest for at in columns)
            and sum(x.value is not None for x in ours) > len(ours) / 2
            and ours[0].value not in [x.value for x in theirs]
            and (len(ours) < 3 or bool(_steps(ours) & _steps(theirs)))
        )

    for period in range(parts + 1, len(kept) // 2 + 1):
        starts = range(period, len(kept), period)
        if len(kept) % period == 0 and all(is_like_first(start, period) for start in starts):
            return [kept[start : start + parts] for start in starts]
    return []


def _are_alike(rows: list[list[Cell]], one: int, other: int) -> bool:
    return any(abs(_size(rows, one, n) - _size(rows, other, n)) <= 1 for n in (20, 2))


def _steps(arguments: list[Argument]) -> set[Fraction]:
    values = [x.value for x in arguments if x.value is not None]
    return {b - a for a, b in pairwise(values)} - {Fraction(0)}


def _size(rows: list[list[Cell]], column: int, one_in: int = 20) -> int:
    """The digits of a column's figures, leaving aside the longest one in so many."""
    sizes = sorted(len(re.findall(r"\d", row[column].text)) for row in rows)
    return sizes[-1 - len(sizes) // one_in]


def further_blocks(
    rows: list[list[Cell]], figured: list[int], parts: int, headings: list[str], headed: bool
) -> list[list[int]]:
    """The columns that go on in the steps of the first argument."""
    first = arguments_in(rows, figured[:parts])
    step = regularity(first.values)[1] if len(first.values) > 1 else None
    found, index = [], parts + 1
    while index + parts < len(figured):
        columns = figured[index : index + parts]
        other = arguments_in(rows, columns)
        even, other_step = regularity(other.values) if len(other.values) > 1 else (0.0, None)
        names = [headings[at] for at in (figured[0], columns[0]) if at < len(headings)]
        same_name = len(names) == 2 and names[0] == names[1] != ""
        goes_on = step and other.values[0].value in {
            argument.value + step for argument in first.values if argument.value is not None
        } - {argument.value for argument in first.values}
        alike = other.angle == first.angle and (
            (even > 0.5 and other_step == step) or (goes_on and len(other.values) < 3)
        )
        same = sum(a.value == b.value for a, b in zip(first.values, other.values, strict=False))
        if (alike or same_name) and (headed or same <= len(other.values) / 2):
            found.append(columns)
            index += parts
        index += 1
    return found


def is_echo(rows: list[list[Cell]], argument: list[int], column: int) -> bool:
    same = sum(echoes(row[column].text, " ".join(row[at].text for at in argument)) for row in rows)
    return len(rows) > 2 and same > 0.7 * len(rows) and len({row[column].text for row in rows}) > 1


def echoes(text: str, argument: str) -> bool:
    """Whether a cell repeats the argument, or its last part."""
    ours, theirs = re.findall(r"\d+", text), re.findall(r"\d+", argument)
    return bool(ours) and [n.lstrip("0") for n in theirs[-len(ours) :]] == [
        n.lstrip("0") for n in ours
    ]
