"""Tables whose line ends say nothing: one cell a line, or all on one line."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import reduce
from itertools import accumulate, pairwise, takewhile
from math import log2

from ....notation.printed import read_figure
from ...figures.cells import NEARLY_ALL, Cell, Cells
from ...figures.shapes import OTHER_KIND, Form, form_of, saved, unlike
from ...figures.words import is_figure, is_infinite, last_mark, phrases_of, words_of
from ...page import Line
from .arguments import goes_evenly, looks_like_arguments
from .joins import variously_joined
from .model import Grid
from .tracks import Tracker

_SAMPLE = 300  # words that show the period
_LONGEST_PERIOD = 60
_PERIODS_TRIED = 3
_LONGER = 0.5  # bits for each doubling: of two that do alike, the shorter is likelier
# Neighbours in a row can be nearer in value than those in a column, so the shapes weigh more.
_WEIGHT_OF_VALUES = 0.25
_AS_GOOD = 0.7  # bits a word by which the shapes may suit a part of the best period less
_FEWEST_ROWS = 3
_FIRST_ROWS = 8  # enough to show arguments that are written short, as in 1, .25, .5, .75, 2
_FEWEST_HEADS = 6  # Fewer odd words at the start are a first row that is printed in full.
_MOST_HEADS = 10  # The next word may be the first argument, 10.
WIDEST_ROW = 25  # cells; no page has fewer lines
_MOST_GROUPS = 6  # of digits in one figure
_FIGURES_TO_A_WORD = 2  # A line with fewer is a title.


def streams(lines: list[Line], above: Sequence[Line]) -> Iterator[Grid]:
    labels = [cell.text for line in above for cell in phrases_of(line)]
    whole = [cell for line in lines for cell in one_cell(line)]
    if len(whole) > NEARLY_ALL * len(lines):
        yield from _cycles(whole, labels)
    words = [cell for line in lines for cell in figure_words(line)]
    if len(words) > len(whole) or len(whole) <= NEARLY_ALL * len(lines):
        yield from _cycles(words, labels)


def _cycles(words: list[Cell], labels: list[str]) -> Iterator[Grid]:
    words, named, scale = _without_heads(words)
    for columns in _columns(words, len(scale)):
        rows = [next(filter(None, row)).line for row in zip(*columns, strict=True)]
        for grid in variously_joined(Grid(rows, columns, "one figure after another", True), False):
            headings = tuple([*labels, *named, *scale][-len(grid.columns) :])
            enough = len(headings) == len(grid.columns)
            yield replace(grid, headings=headings if enough else ("",))


def _columns(words: list[Cell], heads: int) -> Iterator[list[Cells]]:
    """Cut evenly, if the arguments show that no cell is missing; and by following the columns."""
    widths = [1 + heads] * bool(heads) + [*range(2, WIDEST_ROW)]
    width = next((n for n in widths if _has_arguments_every(words, n)), 0)
    if width:
        filled: Cells = [*words, *[None] * (-len(words) % width)]
        yield [filled[at::width] for at in range(width)]
    forms = [form_of(cell.text) for cell in words[:_SAMPLE]]
    for period, start in _periods(forms):
        if not width or period == width or period % width:
            first = _after_the_heads(forms, period, start)
            seed = _in_phase(words[start : start + period], forms[first : first + period])
            tracker = Tracker(seed)
            tracker.take_stream(words[first:])
            yield _from_the_argument(tracker.columns(), words)


def _has_arguments_every(words: list[Cell], width: int) -> bool:
    """In the first column, or as minutes in the second; from the first row to the last."""
    for at in (0, 1):
        column = words[at : len(words) - len(words) % width : width]
        parts = column[:_FIRST_ROWS], column[:_SAMPLE], column[-_SAMPLE // 3 :]
        if len(column) > _FEWEST_ROWS and all(goes_evenly(part) for part in parts):
            return True
    return False


def _without_heads(words: list[Cell]) -> tuple[list[Cell], list[str], list[str]]:
    """And the heads: words that only look like figures, and 0 1 2 … of a table by double entry.

    They stand at the start of the stream, and again on each page.
    """
    named = [*takewhile(lambda text: text[0].isalpha(), (word.text for word in words))]
    words = [word for word in words if word.text not in named]
    kept: list[Cell] = []
    scale: list[str] = []
    at = 0
    while at < len(words):
        count = _scale_at(words, at) if not at or words[at].line is not words[at - 1].line else 0
        if count:
            scale = [word.text for word in words[at : at + count]]
        else:
            kept.append(words[at])
        at += count or 1
    return kept, named, scale


def _scale_at(words: list[Cell], at: int) -> int:
    """How many short words go from 0 by equal steps, if they are enough to be heads."""
    if words[at].text.strip("0′'″\"") or at + _FEWEST_HEADS > len(words):
        return 0
    forms = [form_of(word.text) for word in words[at : at + _MOST_HEADS]]
    step = forms[1].units
    even = (step and form.units == n * step and not form.places for n, form in enumerate(forms))
    count = len([*takewhile(bool, even)])
    return count if count >= _FEWEST_HEADS else 0


def figure_words(line: Line) -> list[Cell]:
    """None of a line such as "Tafel 4.", or "— 31 —"."""
    words = words_of(line)
    figures = [word for word in words if is_figure(word.text) or is_infinite(word.text)]
    enough = len(figures) > _FIGURES_TO_A_WORD * (len(words) - len(figures))
    return figures if enough else []


def _periods(forms: list[Form]) -> list[tuple[int, int]]:
    """After how many words the stream may repeat itself, and where it first does so well."""
    scores, shapes, starts = {}, {}, {}
    for period in range(2, min(_LONGEST_PERIOD, len(forms) // _FEWEST_ROWS) + 1):
        pairs = [*zip(forms, forms[period:], strict=False)]
        own = [unlike(a, b) for a, b in pairs]
        costs = [
            cost - _WEIGHT_OF_VALUES * saved(b, a) for cost, (a, b) in zip(own, pairs, strict=True)
        ]
        # The mean shows a wrong period, and the median is not moved by a few odd rows.
        scores[period] = sum(costs) / len(costs) + sorted(costs)[len(costs) // 2]
        shapes[period] = sum(own) / len(own)
        early = range(min(len(costs) - period, 4 * period) + 1)
        starts[period] = min(early, key=lambda at: sum(costs[at : at + period]) + at / period)
    best = sorted(scores, key=scores.__getitem__)[:_PERIODS_TRIED]
    # The minutes come round again after some rows, so a multiple of the period may seem better.
    parts = [
        n for n in scores if best and not best[0] % n and shapes[n] < shapes[best[0]] + _AS_GOOD
    ]
    chosen = dict.fromkeys(
        [*sorted(parts, key=scores.__getitem__)[:_PERIODS_TRIED], *parts[:1], *best]
    )
    first = min(chosen, key=lambda n: scores[n] + _LONGER * log2(n), default=0)
    return [(n, starts[n]) for n in dict.fromkeys([first, *sorted(chosen)]) if n]


def _after_the_heads(forms: list[Form], period: int, start: int) -> int:
    """Where the rows begin: back from a typical one, as far as the words go on repeating."""
    gains = (
        OTHER_KIND / 2 - unlike(forms[at], forms[at + period]) for at in reversed(range(start))
    )
    totals = [0.0, *accumulate(gains)]
    first = start - max(range(len(totals)), key=lambda back: (totals[back], back))
    return first if first > _FEWEST_HEADS else 0


def _in_phase(seed: list[Cell], first: list[Form]) -> list[Cell]:
    """A typical row, turned so that it begins as the stream does."""
    forms = [form_of(cell.text) for cell in seed]

    def cost(turn: int) -> float:
        pairs = zip(first, forms[turn:] + forms[:turn], strict=True)
        return sum(unlike(a, b) - saved(a, b) for a, b in pairs)

    turn = min(range(len(seed)), key=cost)
    return seed[turn:] + seed[:turn]


def _from_the_argument(columns: list[Cells], words: list[Cell]) -> list[Cells]:
    """The rows cut anew, so that each begins with the first argument that the stream has."""
    order = {(cell.line, cell.left): at for at, cell in enumerate(words[: 2 * _SAMPLE])}
    firsts = [next(filter(None, column)) for column in columns]
    begins = [order.get((cell.line, cell.left), len(words)) for cell in firsts]
    by_time = sorted(range(len(columns)), key=begins.__getitem__)
    start = next((at for at in by_time if looks_like_arguments(columns[at])), by_time[0])
    pairs = zip(columns[start - 1][:_SAMPLE], columns[start], strict=False)
    both = [a.joined(b) if a and b else b for a, b in pairs]
    if start and begins[start - 1] == begins[start] - 1 and looks_like_arguments(both):
        start = (start - 1) % len(columns)  # the degree, before the minutes
    turned = [[None, *column] for column in columns[start:]]
    turned += [[*column, None] for column in columns[:start]]
    used = [row for row, cells in enumerate(zip(*turned, strict=True)) if any(cells)]
    return [[column[row] for row in used] for column in turned]


def one_cell(line: Line) -> list[Cell]:
    """The line as a cell, if it may be just one."""
    words = figure_words(line)
    cell = reduce(Cell.joined, words) if 0 < len(words) <= _MOST_GROUPS else None
    apart = any(not a.is_close_to(b) for a, b in pairwise(words))
    marked = len(words) > 1 and any(last_mark(word.text) is not None for word in words[:-1])
    is_one = cell and not (apart or marked) and (len(words) == 1 or read_figure(cell.text))
    return [cell] if cell and is_one else []


def has_one_cell_a_line(lines: Sequence[Line]) -> bool:
    """Whether each line may be one figure, and most look unlike the next."""
    forms = [form_of(cell.text) for line in lines for cell in one_cell(line)]
    changes = sum(unlike(a, b) > OTHER_KIND for a, b in pairwise(forms))
    return len(forms) > NEARLY_ALL * len(lines) and changes > len(forms) / 3


def single_cells(lines: Sequence[Line]) -> list[Cell]:
    cells = [cell for line in lines for cell in one_cell(line)]
    return cells if len(cells) == len(lines) else []
