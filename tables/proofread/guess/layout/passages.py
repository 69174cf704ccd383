"""Which lines may be rows, and which of them look so alike that they may be of one table."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

from ...figures.cells import Cell
from ...figures.shapes import form_of
from ...figures.words import is_figure, is_infinite, masked, own_cells, words_of
from ...page import Line
from .arguments import read_arguments
from .model import Grid
from .spans import REGULAR
from .steps import regularity
from .streams import WIDEST_ROW, has_one_cell_a_line, single_cells

_SHORT = 4  # lines; fewer say too little of their make, and go with their neighbours
_ALIKE = 0.7  # the share of their shapes that two parts of one table have in common
_LONGEST_LABEL = 40  # characters of words in a row
_MANY = 0.15  # of the lines; so many lone numbers are no page numbers
_EVEN = 0.65  # of the steps between heads are alike
_PAGE_NUMBER = re.compile(r"[\[(]?\d{1,4}[\]).]?")
_FEWEST_HEADS, _MOST_HEADS = 4, 100
_MOST_ABOVE = 16  # lines of title and headings


def cells_of(line: Line) -> list[Cell]:
    return own_cells(line) if line.cells is not None else words_of(line)


def figures_in(line: Line) -> tuple[int, int]:
    """How many figures and how many phrases it has; a long phrase counts for several."""
    cells = cells_of(line)
    if line.cells is not None:  # A converter may have merged some.
        cells = [c for cell in cells for c in _split(cell)]
    figures = sum(is_figure(cell.text) or is_infinite(cell.text) for cell in cells)
    text = sum(len(cell.text) for cell in cells if not is_figure(cell.text))
    phrases = len(cells) - figures
    return figures, phrases + (text // _LONGEST_LABEL if line.cells is None else 0)


def _split(cell: Cell) -> list[Cell]:
    words = cell.text.split()
    several = not is_figure(cell.text) and all(map(is_figure, words))
    return [cell._replace(text=word) for word in words] if several else [cell]


def is_scale(line: Line) -> bool:
    """Whether it is the head of a table by double entry: N 0 1 2 3, or 45° 46° 47° 48°."""
    cells = [c for cell in cells_of(line) for c in _split(cell)]
    figures = [cell for cell in cells if is_figure(cell.text)]
    if not _FEWEST_HEADS <= len(figures) <= _MOST_HEADS:
        return False
    figures = figures[:30]
    found = read_arguments([*figures], [line] * len(figures))
    values = found.values
    steps = Counter(b - a for a, b in pairwise(values))
    step, count = steps.most_common(1)[0] if steps else (0, 0)
    if not step or count < max(_FEWEST_HEADS - 1, _EVEN * (len(figures) - 1)):
        return False
    is_marked = found.angle and regularity(values) > REGULAR  # 398 1137 has two fields too.
    return is_marked or values[0] in (0, step) or not is_figure(cells[0].text)


def _row_like(lines: Sequence[Line]) -> Iterator[bool]:
    known: dict[object, bool] = {}
    masks = [hash(masked(line.text)) for line in lines]
    for at, line in enumerate(lines):
        key = masks[at], line.cells is None
        if key not in known:
            figures, phrases = figures_in(line)
            between_dashes = re.fullmatch(r"\s*[—–-] ?\d{1,4} ?[—–-]\s*", line.text[:200])
            are_names = not re.search(r"(?<![^\W_])\d", line.text[:400])  # as in J0 J1 B10
            known[key] = figures > 0 and figures >= phrases and not (between_dashes or are_names)
        # A head looks unlike the rows beside it, which spares most lines the test.
        usual = masks[at] in masks[max(0, at - 1) : at] + masks[at + 1 : at + 2]
        beside = lines[at + 1 : at + 2] or lines[at - 1 : at]
        yield known[key] and (usual or _is_like(line, beside) or not is_scale(line))


def _is_like(line: Line, others: Sequence[Line]) -> bool:
    """Whether it has the long figures of the next line, as a first row has and a head has not."""
    own, theirs = masked(line.text).split(), {w for x in others for w in masked(x.text).split()}
    return sum(word in theirs and len(word) > 4 for word in own) > len(own) / 2


def passages(lines: Sequence[Line]) -> list[list[Line]]:
    """The lines that may be rows, in groups of one make."""
    runs: list[list[Line]] = [[]]
    scales: list[Line] = []
    afresh: set[Line] = set()  # They follow another scale than the lines before them.
    for line, is_row in zip(lines, _row_like(lines), strict=True):
        if not is_row or (runs[-1] and line.page != runs[-1][-1].page):
            runs.append([])
        if is_row:
            runs[-1].append(line)
            if len(scales) > 1:
                afresh.add(line)
                del scales[0]
        elif is_scale(line) and not (scales and _figures(scales[-1]) == _figures(line)):
            scales = [*scales[-1:], line]
    groups: list[list[Line]] = []
    make: Counter[object] = Counter()
    for run in runs:
        if not run or (len(run) == 1 and figures_in(run[0]) == (1, 1) and len(lines) > _SHORT):
            continue  # a running head with its page number
        own = _make(run) if len(run) >= _SHORT else None
        on_its_page = groups and (run[0].placed is None or run[0].page == groups[-1][-1].page)
        on_its_page = on_its_page and not (own is None and run[0] in afresh)
        make = make if on_its_page else Counter()
        if on_its_page and (own is None or not make or _likeness(make, own) >= _ALIKE):
            groups[-1] += run
        else:
            groups.append(run)
        make = own or make
    return [kept for group in groups if (kept := _without_page_numbers(group))]


def _figures(line: Line) -> list[str]:
    return re.findall(r"\d+", line.text)


def _without_page_numbers(lines: list[Line]) -> list[Line]:
    """A short number alone on its line is one, unless many lines are so."""
    lone = {
        line for line in lines if len(line.text) < 200 and _PAGE_NUMBER.fullmatch(line.text.strip())
    }
    if len(lone) > _MANY * len(lines) + 1 or not lone or has_one_cell_a_line(lines[:100]):
        return lines
    if len(lone) >= max(_SHORT, len(lines) / WIDEST_ROW) and single_cells(lines[:100]):
        return lines  # the arguments of a table by double entry
    return [line for line in lines if line not in lone]


def _make(lines: list[Line]) -> Counter[object]:
    make: Counter[object] = Counter()
    for line in lines[:: len(lines) // 30 + 1]:
        for cell in cells_of(line):
            form = form_of(cell.text)
            own = line.cells is not None
            make[own and len(line.cells or ()), form.marks.lstrip("-"), form.places] += 1
    return make


def _likeness(a: Counter[object], b: Counter[object]) -> float:
    return sum(min(a[key] / a.total(), b[key] / b.total()) for key in a)


def holds_figures(line: Line, within_table: bool) -> bool:
    """Whether a line that no table took must be named: it is more than a title or a page number."""
    text = line.text[:400]
    digits, letters = len(re.findall(r"\d", text)), len(re.findall(r"[^\W\d]", text))
    if digits < 3 or (digits < 5 and not re.search(r"\d[.,·]\d|\d\W+\d", text)) or is_scale(line):
        return False
    return digits > letters or (within_table and bool(re.search(r"\d[.,·]\d{3}|\d{5}", text)))


class Surroundings:
    """What stands above and between the rows of a file's passages."""

    def __init__(self, lines: Sequence[Line]) -> None:
        self.lines, self.passages = lines, passages(lines)
        self.index = {line: at for at, line in enumerate(lines)}
        self._rows = {line for passage in self.passages for line in passage}
        self._ends = {passage[-1] for passage in self.passages if len(passage) >= _SHORT}

    def above(self, line: Line) -> list[Line]:
        at = self.index[line]
        lines = self.lines[max(0, at - _MOST_ABOVE) : at]
        last = max((at for at, other in enumerate(lines) if other in self._ends), default=-1)
        return list(lines[last + 1 :])

    def breaks(self, grid: Grid) -> dict[int, list[Line]]:
        found = {0: self.above(grid.lines[0])} if grid.lines else {}
        taken: set[Line] = set()
        for row, (before, line) in enumerate(pairwise(grid.lines), 1):
            start, stop = self.index[before] + 1, self.index[line]
            if stop > start or line.page != before.page:
                taken = taken or {cell.line for column in grid.columns for cell in column if cell}
                between = [
                    x for x in self.lines[max(start, stop - _MOST_ABOVE) : stop] if x not in taken
                ]
                between = [x for x in between if not (x in self._rows and figures_in(x)[0] > 2)]
                if between or line.page != before.page:
                    found[row] = between
        return found
