"""One cell a line, as OCR often gives a table: row after row, or column after column."""

import re
from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise

from ..reading.document import Line
from .aligning import Aligner, Track, shape
from .arguments import read_angle, read_arguments, regularity
from .grids import MISFIT
from .model import Argument, Cell, Grid, Run, Unused
from .words import Word, is_page_number, sort_of

_WIDEST = 40


def is_stream(lines: Sequence[Line]) -> bool:
    sample = [line.text.strip() for line in lines[:400] if any(c.isdigit() for c in line.text)]
    single = [
        text for text in sample if not re.search(r"\t|\d{3} {2,}\d|°.*['′].* \d[\d.,·]{3}", text)
    ]
    return sum(sort_of(text) == "figure" for text in single) > 0.7 * len(sample)


def _cells(lines: Sequence[Line]) -> tuple[list[Cell], list[Line], set[int]]:
    """The cells, the text above the first of them, and which cells follow a line of text."""
    cells: list[Cell] = []
    head, breaks = [], set()
    for line in lines:
        text = " ".join(line.text.split())
        sort = sort_of(text)
        if is_page_number(text):
            breaks.add(len(cells))
        elif sort == "figure" or (cells and (sort in ("infinite", "ditto") or _is_cell(text))):
            cells.append(Cell(text, line))
        elif cells:
            breaks.add(len(cells))
        else:
            head.append(line)
    return cells, head, breaks


def _is_cell(text: str) -> bool:
    """A dash for an empty cell, or what is left of a figure."""
    return text in "-–—" or bool(
        re.fullmatch(r"[^\w\s]|(?=.*\d)(?!.*[^\W\d]{2})[^\[(]{1,14}", text)
    )


def _periods(cells: list[Cell]) -> list[tuple[int, int, int]]:
    """Likely (first cell, cells to a row, cells to the argument), the likeliest first."""
    found = []
    for start in range(min(4, len(cells))):
        for period in range(2, min(_WIDEST, (len(cells) - start) // 2) + 1):
            for parts in (1, 2) if period > 2 else (1,):
                heads = range(start, min(len(cells) - parts, start + 20 * period), period)
                rows = [tuple(cell.text for cell in cells[at : at + parts]) for at in heads]
                if parts == 2 and not all(map(read_angle, rows[0])):
                    continue
                arguments = read_arguments(rows).values
                even = regularity(arguments)[0] if len(rows) > 2 else 0.3
                first = regularity(arguments[:3])[0] if len(rows) > 2 else 0
                length = len(shape(rows[0][0]))
                # A multiple of the period may miss a misprint, and is no likelier for that.
                score = (
                    min(0.7, max(even, 0.7 * first)) - 0.004 * period - 0.03 * start - 0.02 * length
                )
                found.append((score + 0.01 * parts, start, period, parts))
    return [entry[1:] for entry in sorted(found, reverse=True)[:3] if entry[0] > 0.1]


def by_rows(lines: Sequence[Line], choice: int = 0) -> tuple[list[Grid], Unused]:
    cells, head, _ = _cells(lines)
    periods = _periods(cells)
    if choice >= len(periods):
        return [], []
    at, period, parts = periods[choice]
    models = cells[at : at + period]
    aligner = Aligner([Track(cell.text, 1, 0, 0) for cell in models[parts:]])
    lasts = [_number(cell.text) for cell in cells[at + parts - 1 :: period][:12]]
    steps = Counter(b - a for a, b in pairwise(lasts))
    step = max(steps, key=steps.__getitem__, default=Fraction(0))
    rows, unused = [], []
    while at < len(cells):
        end = _next_row(cells, at, period, parts, step, aligner)
        words = [Word(c.text, sort_of(c.text), 0, 0, True, c.line) for c in cells[at + parts : end]]
        alignment = aligner.align(words)
        if words and len(words) != period - parts:
            unused += [(words[index].line, MISFIT) for index in alignment.left_over]
            spans = alignment.spans
        else:
            spans = tuple((index, index + 1) if words else None for index in range(period - parts))
        texts = aligner.learn(words, alignment._replace(spans=spans))
        row = [
            Cell(text, words[span[0]].line if span else cells[at].line)
            for text, span in zip(texts, spans, strict=True)
        ]
        if words:
            rows.append(cells[at : at + parts] + row)
        at = end
    headings = [line.text.strip() for line in head[-period:]]
    return [[Run(0, head, rows, headings if len(headings) == period else [])]], unused


def _number(text: str) -> Fraction:
    """The last part of an argument, which is the one that changes from row to row."""
    if angle := read_angle(text):
        return angle.parts[-1]
    return read_arguments([(text,)]).values[0].value or Fraction(0)


def _next_row(
    cells: list[Cell], at: int, period: int, parts: int, step: Fraction, aligner: Aligner
) -> int:
    """Where the next row begins: a period on, unless a cell is lost or a page number intrudes."""
    expected = _number(cells[min(at + parts, len(cells)) - 1].text) + step

    def is_next(start: int) -> bool:
        if start + parts > len(cells):
            return start == len(cells)
        text = cells[start + parts - 1].text
        number = _number(text)
        if expected % 60 == 0 and "°" in text:
            return True
        return number == expected or (read_angle(text) is not None and number == expected % 60)

    def goes_on(start: int) -> bool:
        """Whether the rows from here on are whole, to judge by the look of their cells."""
        ahead = zip(cells[start + parts : start + period], aligner.tracks, strict=False)
        return start + period <= len(cells) and all(t.cost(c.text, 1) < 0.45 for c, t in ahead)

    nearest = sorted(range(at + parts, at + 2 * period + 2), key=lambda end: abs(end - at - period))
    for end in nearest:
        # After a misprinted argument, a number out of place may be the expected one by chance.
        if is_next(end) and (end == at + period or not goes_on(at + period)):
            return end
    # The argument is misprinted or a row is left out: go by the look of the first value.
    values = [end for end in nearest if end + parts < len(cells)]
    costs = {}
    for end in values:
        first = aligner.tracks[0].cost(cells[end + parts].text, 1)
        costs[end] = round(100 * first) + 30 * abs(end - at - period)
    return min(costs, key=costs.__getitem__) if at + period < len(cells) and costs else len(cells)


def by_columns(lines: Sequence[Line]) -> tuple[list[Grid], Unused]:
    cells, head, breaks = _cells(lines)
    grid: Grid = []
    unused: Unused = []
    at = 0
    while at < len(cells):
        height = _arguments_from(cells, at, breaks)
        if height < 3:
            at += 1  # a page number; any longer figure is named with the lines left unread
            continue
        columns = [cells[at : at + height]]
        at += height
        while at < len(cells) and _arguments_from(cells, at, breaks, like=columns[0]) < 3:
            end = next((end for end in range(at + 1, at + height) if end in breaks), at + height)
            column = cells[at:end]
            at = end
            if len(column) == height - 1 and max(len(shape(c.text)) for c in column) < 6:
                column.append(Cell("", column[-1].line))  # differences
            if len(column) == height:
                columns.append(column)
            elif len(column) > 1:
                unused += [
                    (cell.line, "its column is shorter than the arguments'") for cell in column
                ]
        if 1 < len(columns) <= _WIDEST:
            grid.append(Run(at, head, [list(row) for row in zip(*columns, strict=True)]))
    return [[run] for run in grid], unused


def _arguments_from(
    cells: list[Cell], start: int, breaks: set[int], like: list[Cell] | None = None
) -> int:
    """How many cells from here on are a column of arguments."""
    size = len(shape(like[0].text if like else cells[start].text))
    end = start
    while end < len(cells) and (end == start or end not in breaks):
        text = cells[end].text
        before = len(shape(cells[end - 1].text)) if end > start else size
        if not _is_marked(text) and len(shape(text)) > max(before, 2) + 1:
            break
        end += 1
        if end - start == 6 and regularity(_read(cells[start:end]))[0] < 0.5:
            return 0
    arguments = _read(cells[start:end])
    even, step = regularity(arguments) if len(arguments) > 2 else (0.0, Fraction(0))
    if like and step != regularity(_read(like[:40]))[1]:
        return 0
    # The first column of values may look like arguments; it does not go on like them.
    pairs = enumerate(pairwise(argument.value for argument in arguments), 2)
    last = max((n for n, (a, b) in pairs if a is not None and b == a + step), default=0)
    return (len(arguments) if len(arguments) - last < 2 else last) if even > 0.3 else 0


def _is_marked(text: str) -> bool:
    return "°" in text or "'" in text or "′" in text


def _read(cells: list[Cell]) -> list[Argument]:
    return read_arguments([(cell.text,) for cell in cells]).values
