"""From lines to grids of cells: for files that mark their cells."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from typing import TypeVar

from ..figures import is_blank
from ..reading.document import Line
from .aligning import Aligner, Alignment, Track, text_of
from .arguments import read_angle
from .model import Cell, Grid, Run, Unused
from .words import (
    MAX_WORDS,
    Word,
    heading_angles,
    is_page_number,
    is_row,
    masked,
    sort_of,
    words_of,
)

T = TypeVar("T")
Piece = tuple[int, list[Line], list[T]]  # where it stands, the text above it, its rows
Span = tuple[int, int]  # of characters in a line

MISFIT = "its figures fit no row of the table"


def pieces_of(lines: Sequence[Line], row: Callable[[Line], T | None]) -> list[Piece[T]]:
    pieces: list[Piece[T]] = []
    head: list[Line] = []
    for position, line in enumerate(lines):
        content = row(line)
        if content is None:
            head.append(line)
            continue
        if head or not pieces:
            pieces.append((position, head, []))
            head = []
        pieces[-1][2].append(content)
    return pieces


def delimited_grids(lines: Sequence[Line]) -> tuple[list[Grid], Unused]:
    def row(line: Line) -> Line | None:
        cells = line.cells
        if not cells or heading_angles(cells) or is_page_number(line.text):
            return None
        if len(cells) == 1:  # Its cells are empty, but the rows below may need its degree.
            return line if (angle := read_angle(cells[0])) and len(angle.parts) > 1 else None
        if is_row(cells, cut=True):
            return line
        filled = [cell for cell in cells if not is_blank(cell)]
        lone = len(filled) == 1 and sort_of(filled[0]) == "figure" and filled[0][-1].isdigit()
        # "48, illegible" is a row too; "31, Anhang" is only taken for one, and then found empty.
        return line if lone or (len(cells) == 2 and sort_of(cells[0]) == "figure") else None

    groups: list[tuple[int, list[Piece[Line]]]] = []
    for piece in pieces_of(lines, row):
        width = _width(piece)
        headed = any(len(line.cells or ()) == width for line in piece[1])
        if not groups or (width != groups[-1][0] and (headed or len(piece[2]) > 3)):
            groups.append((width, []))
        groups[-1][1].append(piece)
    unused: Unused = []
    return [_squared(pieces, width, unused) for width, pieces in groups], unused


def _width(piece: Piece[Line]) -> int:
    widths = Counter(len(line.cells or ()) for line in piece[2])
    headed = {len(line.cells or ()) for line in piece[1]}
    common = widths.most_common(1)[0][0]
    return max(w for w, n in widths.items() if w == common or w in headed or n > len(piece[2]) / 4)


def _squared(pieces: list[Piece[Line]], width: int, unused: Unused) -> Grid:
    """Rows with too few or too many cells are aligned with the nearest rows that have them all."""
    whole = [line.cells or () for _, _, rows in pieces for line in rows]
    whole = [cells for cells in whole if len(cells) == width]
    grid, seen = [], 0
    for position, head, lines in pieces:
        run = Run(position, head, [], _headings_of_cells(head, width))
        for line in lines:
            cells = list(line.cells or ())
            seen += len(cells) == width
            while len(cells) > width and not cells[-1]:
                cells.pop()
            if len(cells) != width:
                near = whole[max(0, seen - 2) : seen][::-1] + whole[seen : seen + 6]
                cells = _realigned(line, cells, near, width, unused)
            if cells:
                run.rows.append([Cell(text, line) for text in cells])
        grid.append(run)
    return grid


def _realigned(
    line: Line, cells: list[str], near: list[tuple[str, ...]], width: int, unused: Unused
) -> list[str]:
    models = [next((row[at] for row in near if row[at]), "") for at in range(width)]
    if len(cells) == 1 and read_angle(cells[0]):
        return cells + [""] * (width - 1)
    if len(cells) < width and all(
        not cell or (masked(cell[:3]) == masked(model[:3]) and (at == 0 or cell[:-3] == model[:-3]))
        for at, (cell, model) in enumerate(zip(cells, models, strict=False))
    ):
        return cells + [""] * (width - len(cells))
    tracks = [Track(model, 1, 9 * at, 9 * at + 1) for at, model in enumerate(models)]
    words = [
        Word(cell, sort_of(cell), 9 * at, 9 * at + 1, True, line)
        for at, cell in enumerate(cells[:MAX_WORDS])
        if cell
    ]
    aligner = Aligner(tracks, by_position=0.1)
    alignment = aligner.align(words)
    if not fits(alignment):
        unused.append((line, MISFIT))
        return []
    name_left_over(words, alignment, unused)
    return aligner.learn(words, alignment)


def _headings_of_cells(head: list[Line], width: int) -> list[str]:
    rows = [line.cells for line in head[-4:] if line.cells and len(set(line.cells) - {""}) > 1]
    rows = rows or [line.cells for line in head[-1:] if line.cells and len(line.cells) == width]
    # Degrees and minutes often share one heading, and so the headings are counted from the right.
    rows = [(row[0],) * (width - len(row)) + row[:width] for row in rows if len(row) >= width - 2]
    return [" ".join(dict.fromkeys(filter(None, column))) for column in zip(*rows, strict=True)]


def cells_filled(alignment: Alignment) -> int:
    return len(alignment.spans) - alignment.spans.count(None)


def fits(alignment: Alignment) -> bool:
    filled = cells_filled(alignment)
    empty = len(alignment.spans) - filled
    if filled < 2 or len(alignment.left_over) > filled / 2:
        return False
    return alignment.cost - 0.8 * empty - 2.5 * len(alignment.left_over) < 1.25 * filled


def name_left_over(words: list[Word], alignment: Alignment, unused: Unused) -> None:
    if alignment.left_over:
        rest = " ".join(words[at].text for at in alignment.left_over)
        unused.append((words[alignment.left_over[0]].line, f"'{rest[:40]}' fits no column"))


def headings_over(head: list[Line], columns: list[Span]) -> list[str]:
    """The words of free text that stand above each column."""
    headings: list[list[str]] = [[] for _ in columns]
    for line in [line for line in head[-4:] if len(line.text) < 1000]:
        phrases = [
            p for p in re.finditer(r"[^ \t|]+(?: [^ \t|]+)*", line.text) if not is_blank(p[0])
        ]
        if len(phrases) == 1 and line is head[-1]:
            phrases = list(re.finditer(r"(?:(?:log|lg|Deg)\.? )?\S+(?: \([^)]*\))?", line.text))
            if len(phrases) != len(columns):
                continue
        if len(phrases) == len(columns):
            for heading, phrase in zip(headings, phrases, strict=True):
                heading.append(phrase[0])
        elif len(phrases) > 1:
            for phrase in phrases:
                overlaps = [min(b, phrase.end()) - max(a, phrase.start()) for a, b in columns]
                if max(overlaps) > -3:
                    headings[overlaps.index(max(overlaps))].append(phrase[0])
    return [" ".join(heading) for heading in headings] if any(headings) else []


def transposed(lines: Sequence[Line]) -> tuple[list[Grid], Unused]:
    """A table whose arguments run along a line, with each quantity in a line below."""

    def row(line: Line) -> tuple[str, list[Cell]] | None:
        texts = list(line.cells or re.split(r"\t| {2,}", line.text.strip()))
        if len(texts) == 1:
            texts = [text_of([word]) for word in words_of(line)]
        label = next((at for at, text in enumerate(texts) if sort_of(text) == "figure"), len(texts))
        if len(texts) - label < 3:
            return None
        return " ".join(texts[:label]), [Cell(text, line) for text in texts[label:]]

    grids = []
    for position, head, rows in pieces_of(lines, row):
        starts = [at for at, (label, _) in enumerate(rows) if at == 0 or label == rows[0][0] != ""]
        for start, end in zip(starts, [*starts[1:], len(rows)], strict=True):
            labels, cells = zip(*rows[start:end], strict=True)
            if 1 < len(cells) < 20 and len({len(line) for line in cells}) == 1:
                columns = [list(column) for column in zip(*cells, strict=True)]
                grids.append([Run(position + start, head, columns, list(labels))])
    return grids, []
