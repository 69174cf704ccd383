"""Which neighbouring columns of words are the groups of one figure, as in 6,804 0649."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from math import log2

from ....notation.sixtieths import read_sixtieths
from ...figures.cells import MOST, Cell, Cells, side_by_side
from ...figures.words import (
    ANGLE_GAP,
    TENS,
    digits_of,
    is_figure,
    last_mark,
    masked,
    without_tens,
    words_of,
)
from ...page import WIDE_GAP, Line
from .arguments import looks_like_arguments
from .model import Column, Grid
from .tiers import tiers_in

# A space may part two figures or two groups of one. The first way is the likeliest; if it leaves
# something unexplained, the others are tried.
BY_SMOOTHNESS, WHEREVER_POSSIBLE, NOWHERE = WAYS = ("smooth", "possible", "nowhere")

_SAMPLE = 200
_RARE = 0.12  # A column with words in so few rows may hold the ends of split figures.
_STRAY = 0.1  # A column with words in so few rows is none.
_ALL_TENS = 0.9  # of a column read −10, where that belongs to the logarithms before it
_MOST_FIELDS = 8  # of a figure in sixtieths
_PLAY = 1.5  # bits a row by which a whole figure may seem rougher than its groups
_HEADS = [re.compile(rf"(?:^| ){mark}$") for mark in ("[°º]", "[′']", "(?:[″\"]|'')")]
_TENS = re.compile(rf"\(?{TENS}\)?")
# The last group of one word and the whole of the next, as masks.
_GROUPS = re.compile(
    r"(?:^[-−+]? ?0{1,3}(?: 000)*) 000(?:[.,·]0*)?$"  # thousands
    r"|[.,·]000(?: 000)* (?:0{1,4}|0000[.,·]0+)$"  # decimals in threes, or as in Jordan
    r"|[.,·](0{4,5})(?: \1)* (?:\1|0{3,5})$"
    r"|^(?:0{0,2}[.,·])?0{2,3} 0{3,5}$"  # the leading digits of a mantissa
    r"|^0[.,·] 0+$"
)


def figures_of(line: Line) -> list[Cell]:
    """The words of a line on a page, with a figure's groups or an angle's fields as one."""
    cells: list[Cell] = []
    for word in words_of(line):
        if cells and (
            _are_fields(cells[-1], word)
            or (cells[-1].is_close_to(word) and are_groups(cells[-1].text, word.text.rstrip(".,")))
        ):
            word = cells.pop().joined(word)
        cells.append(word)
    return cells


def with_sixtieths(line: Line) -> list[Cell]:
    """Its words, with those of a figure in sixtieths as one: 37  4 55, or 37. 4.55."""
    words = words_of(line)
    cells, at = words[:1], 1  # The first word is the argument.
    while at < len(words):
        run = [words[at]]
        # A place of one digit is set flush right, and so has one more space before it.
        for before, word in pairwise(words[at : at + _MOST_FIELDS]):
            gap = word.left - before.right - bool(re.match(r"\d(?!\d)", word.text))
            if word.ruled or gap >= WIDE_GAP:
                break
            run.append(run[-1].joined(word))
        last = max((n for n, cell in enumerate(run) if read_sixtieths(cell.text)), default=0)
        cells.append(run[last])
        at += last + 1
    return cells


def _are_fields(degrees: Cell, minutes: Cell) -> bool:
    """Worn print loses the ring of a degree or the stroke of a minute, or confuses them."""
    close = minutes.left - degrees.right < ANGLE_GAP and not minutes.ruled
    found = re.fullmatch(r"\d{1,3}(\W{0,2}) [0-6]?\d(\W{0,2})", f"{degrees.text} {minutes.text}")
    return bool(close and found and (re.search("[°º]", found[1]) or re.search("['′’]", found[2])))


def variously_joined(grid: Grid, spaced: bool, heads: int = 0) -> Iterator[Grid]:
    """The likeliest first. If each word after the argument has one of the `heads` above it,
    that is the grid in which none is joined."""
    seen = []
    for way in WAYS[:: -1 if heads and len(grid.columns) == 1 + heads else 1]:
        columns, strays = _without_strays(joined(grid.columns, way, spaced))
        columns = joined(columns, way, spaced) if strays else columns
        if (cut := [next(filter(None, column)) for column in columns]) not in seen:
            seen.append(cut)
            yield replace(grid, columns=columns, strays=strays)


def with_angles_joined(columns: list[Column]) -> list[Column]:
    """Degrees, minutes and seconds in columns of their own, whose marks stand only in the heads."""
    result: list[Column] = []
    before = None
    for column in columns:
        rank = next((n for n, head in enumerate(_HEADS) if head.search(column.heading)), None)
        is_plain = all(re.fullmatch(r"-?[\d.,]+", c.text) for c in column.cells[:_SAMPLE] if c)
        if rank and is_plain and before == rank - 1:
            pairs = zip(result[-1].cells, column.cells, strict=True)
            cells = [_angle(a, b, "°′″"[rank - 1 : rank + 1]) for a, b in pairs]
            result[-1] = replace(result[-1], cells=cells)
        else:
            result.append(column)
        before = rank if is_plain else None
    return result


def _angle(first: Cell | None, second: Cell | None, marks: str) -> Cell | None:
    if not (first and second):
        return second
    text = f"{first.text.removesuffix(marks[0])}{marks[0]} {second.text}{marks[1]}"
    return first._replace(text=text, right=second.right)


def _without_strays(columns: list[Cells]) -> tuple[list[Cells], tuple[Cell, ...]]:
    """A few words that made a column of their own are of none, unless they are degrees."""
    counts = [sum(map(bool, column)) for column in columns]
    kept, strays = [], []
    for at, (column, count) in enumerate(zip(columns, counts, strict=True)):
        cells = [cell for cell in column if cell]
        rare = count <= _STRAY * max(counts)
        may_be_degrees = rare and all(re.fullmatch(r"\d{1,3}[°º]?", c.text) for c in cells)
        if may_be_degrees and at + 1 < len(columns):
            rare = not looks_like_arguments(columns[at + 1])
        if rare:
            strays += cells
        else:
            kept.append(column)
    return kept, tuple(strays)


def joined(columns: list[Cells], way: str, spaced: bool) -> list[Cells]:
    """`spaced` says that wide gaps part most columns, so that a narrow one means something."""
    result = columns[:1]
    for column in columns[1:]:
        # A first column with a cell in every second line holds arguments, not leading digits.
        are_arguments = len(result) == 1 and tiers_in(result[0]) > 1
        if not are_arguments and _belong_together(result[-1], column, way, spaced):
            result[-1] = side_by_side(result[-1], column)
        else:
            result.append(column)
    return result


def _belong_together(left: Cells, right: Cells, way: str, spaced: bool) -> bool:
    rows = [row for row, (a, b) in enumerate(zip(left, right, strict=True)) if a and b][:_SAMPLE]
    pairs = [(a, b) for row in rows if (a := left[row]) and (b := right[row])]
    if not pairs:
        return False
    filled = sum(map(bool, left)), sum(map(bool, right))
    close = sum(a.is_close_to(b) for a, b in pairs) >= MOST * len(pairs)
    if close and sum(bool(_TENS.fullmatch(b.text)) for _, b in pairs) > _ALL_TENS * len(pairs):
        return bool(re.search(r"[.,·]", pairs[0][0].text))
    if way == NOWHERE or not all(_mostly_figures(side) for side in zip(*pairs, strict=True)):
        return False
    if close and filled[1] <= max(1, _RARE * filled[0]) and _completes(pairs, left):
        return True
    grouped = sum(are_groups(a.text, b.text) for a, b in pairs) >= MOST * len(pairs)
    leading = filled[0] < MOST * filled[1] and len(pairs) >= min(_SAMPLE, MOST * filled[0])
    if leading and _is_minutes_of(pairs):
        return close
    # Leading digits may have a column to themselves.
    if not (close or (grouped and leading and _is_rising(pairs))):
        return False
    if not (grouped or (spaced and _may_be_decimals(pairs))):
        return False
    if way == WHEREVER_POSSIBLE or (
        spaced and grouped and re.search(r"[.,·]\d{3}", pairs[0][0].text)
    ):
        return True
    if leading:
        return not looks_like_arguments(right) or bool(re.search(r"[.,·]", pairs[0][0].text))
    if looks_like_arguments(left) and not re.search(r"[.,·]\d{3}", pairs[0][0].text):
        return sum(b.text.endswith("00") for _, b in pairs) >= MOST * len(pairs)
    places = _places([b.text for _, b in pairs])
    ends = [_digits(b.text).ljust(places, "0") if places else _digits(b.text) for _, b in pairs]
    starts = [_digits(a.text) for a, _ in pairs]
    whole = _roughness([a + b for a, b in zip(starts, ends, strict=True)])
    more = sorted(
        w - a - b for w, a, b in zip(whole, _roughness(starts), _roughness(ends), strict=True)
    )
    return not more or more[len(more) * 3 // 5] <= _PLAY


def _mostly_figures(cells: tuple[Cell, ...]) -> bool:
    return sum(is_figure(cell.text) for cell in cells) >= MOST * len(cells)


def _completes(pairs: list[tuple[Cell, Cell]], left: Cells) -> bool:
    """Whether the few words on the right are ends that the cells on the left lack."""
    lengths = sorted(len(_digits(cell.text)) for cell in left[: 5 * _SAMPLE] if cell)
    usual = lengths[len(lengths) // 2]
    return all(len(_digits(a.text)) < usual >= len(_digits(a.text + b.text)) - 1 for a, b in pairs)


def are_groups(left: str, right: str) -> bool:
    right = re.sub(rf"^[*∗] ?|n?(?: {TENS})?$|[*†]\)?$| |\u0323", "", right)
    return bool(_GROUPS.search(masked(f"{left} {right}").replace("\u0304", "")[-80:]))


def _is_minutes_of(pairs: list[tuple[Cell, Cell]]) -> bool:
    """As in 8′ 28″.78, and 8 24.65 further down."""
    marked = any(last_mark(b.text) == 2 or last_mark(a.text) == 1 for a, b in pairs)
    return marked and all(re.fullmatch(r"\d\d?[.,]\d+", b.text) for _, b in pairs[1:])


def _is_rising(pairs: list[tuple[Cell, Cell]]) -> bool:
    leads = [int(_digits(a.text) or 0) for a, _ in pairs]
    return all(abs(b - a) <= 2 for a, b in pairwise(leads))


def _may_be_decimals(pairs: list[tuple[Cell, Cell]]) -> bool:
    """A space for the comma, as in 110564 0; or groups of no usual length."""
    fitting = sum(b.text.isdigit() and len(_digits(a.text)) > len(b.text) for a, b in pairs)
    return fitting >= MOST * len(pairs)


def _digits(text: str) -> str:
    return digits_of(without_tens(text))[-40:]


def _places(texts: list[str]) -> int:
    """The length to which groups such as 123.4 are filled up, where final zeros are dropped."""
    dropped = all(re.match(r"\d{3}(?:[.,]|$)", text) for text in texts)
    return max(len(_digits(text)) for text in texts) if dropped else 0


def _roughness(figures: list[str]) -> list[float]:
    """The bits that each figure takes, given those above it."""
    level = [int(figure or 0) for figure in figures]
    bits = [log2(1 + abs(b - a)) for a, b in pairwise(level)]
    for _ in range(3):
        level = [b - a for a, b in pairwise(level)]
        for at, (a, b) in enumerate(pairwise(level), len(bits) - len(level) + 1):
            bits[at] = min(bits[at], log2(1 + abs(b - a)))
    return bits
