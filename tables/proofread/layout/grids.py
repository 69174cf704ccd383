"""From lines to grids of cells: for files that mark their cells, and for free text."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from typing import TypeVar

from ..figures import is_blank
from ..reading.document import Line
from .aligning import Aligner, Alignment, Track, text_of
from .grouping import Style, tracks_of
from .model import Cell, Grid, Run, Unused
from .words import MAX_WORDS, Word, heading_angles, is_row, masked, sort_of, uses_tens, words_of

T = TypeVar("T")
Piece = tuple[int, list[Line], list[T]]  # where it stands, the text above it, its rows

MISFIT = "its figures fit no row of the table"
_MOST_LAYOUTS = 12  # tables of different make in one text


def _pieces(lines: Sequence[Line], row: Callable[[Line], T | None]) -> list[Piece[T]]:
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
        if not cells or len(cells) < 2 or heading_angles(cells):
            return None
        if is_row(cells, cut=True):
            return line
        filled = [cell for cell in cells if not is_blank(cell)]
        lone = len(filled) == 1 and sort_of(filled[0]) == "figure" and filled[0][-1].isdigit()
        # "48, illegible" is a row too; "31, Anhang" is only taken for one, and then found empty.
        return line if lone or (len(cells) == 2 and sort_of(cells[0]) == "figure") else None

    groups: list[tuple[int, list[Piece[Line]]]] = []
    for piece in _pieces(lines, row):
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
    if not _fits(alignment):
        unused.append((line, MISFIT))
        return []
    _name_left_over(words, alignment, unused)
    return aligner.learn(words, alignment)


def _headings_of_cells(head: list[Line], width: int) -> list[str]:
    rows = [line.cells for line in head[-4:] if line.cells and len(set(line.cells) - {""}) > 1]
    rows = rows or [line.cells for line in head[-1:] if line.cells and len(line.cells) == width]
    # Degrees and minutes often share one heading, and so the headings are counted from the right.
    rows = [(row[0],) * (width - len(row)) + row[:width] for row in rows if len(row) >= width - 2]
    return [" ".join(dict.fromkeys(filter(None, column))) for column in zip(*rows, strict=True)]


def _filled(alignment: Alignment) -> int:
    return len(alignment.spans) - alignment.spans.count(None)


def _fits(alignment: Alignment) -> bool:
    filled = _filled(alignment)
    empty = len(alignment.spans) - filled
    if filled < 2 or len(alignment.left_over) > filled / 2:
        return False
    return alignment.cost - 0.8 * empty - 2.5 * len(alignment.left_over) < 1.25 * filled


def _name_left_over(words: list[Word], alignment: Alignment, unused: Unused) -> None:
    if alignment.left_over:
        rest = " ".join(words[at].text for at in alignment.left_over)
        unused.append((words[alignment.left_over[0]].line, f"'{rest[:40]}' fits no column"))


class FreeText:
    """The rows of a text whose cells are parted by nothing but spaces."""

    def __init__(self, lines: Sequence[Line], interlined: bool = False):
        tens = uses_tens(lines)

        def row(line: Line) -> list[Word] | None:
            words = words_of(line, tens)
            texts = [word.text for word in words]
            if len(words) > MAX_WORDS or heading_angles(texts):
                return None
            lone = interlined and [word.sort for word in words] == ["figure"]
            illegible = len(words) < 6 and re.match(r"\s*(?:\d\d?° ?)?\d\d?['′’] ", line.text)
            return words if lone or illegible or is_row(texts, cut=False) else None

        self.pieces = _pieces(lines, row)
        if interlined:
            self.pieces = [(at, head, _interlined(rows)) for at, head, rows in self.pieces]

    def grids(self, style: Style) -> tuple[list[Grid], Unused]:
        grids: list[Grid] = []
        unused: Unused = []
        pieces = self.pieces
        while pieces and len(grids) < _MOST_LAYOUTS:
            grid, pieces = _peel(pieces, style, unused)
            grids.append(grid)
        unused += [(words[0].line, MISFIT) for _, _, rows in pieces for words in rows]
        return grids, unused


def _interlined(rows: list[list[Word]]) -> list[list[Word]]:
    merged: list[list[Word]] = []
    length = 0
    for words in rows:
        if 2 * len(words) <= length:
            merged[-1] = merged[-1] + [word._replace(apart=True) for word in words]
            if words[0].left > merged[-1][0].right:
                merged[-1].sort(key=lambda word: word.left)
            length = 0
        else:
            merged.append(words)
            length = len(words)
    return merged


def _peel(
    pieces: list[Piece[list[Word]]], style: Style, unused: Unused
) -> tuple[Grid, list[Piece[list[Word]]]]:
    """The grid of the largest piece and of those like it, and the pieces that are not."""
    largest = max(pieces, key=lambda piece: min(len(piece[2]), 30))
    start = pieces.index(largest)
    sample = largest[2][:60]
    for _, _, rows in pieces[start + 1 : start + 30] if len(sample) < 12 else []:
        sample += rows[: 30 - len(sample)]
    make = _best_aligner(sample, style)
    aligner, grid, rest = make(), [], []
    for piece in pieces:
        position, head, rows = piece
        if piece is not largest and len(rows) > 1 and not _is_like(rows[:8], aligner):
            rest.append(piece)
            continue
        run = Run(position, head, [])
        for words in rows:
            alignment = aligner.align(words)
            if not _fits(alignment):
                unused.append((words[0].line, MISFIT))
                continue
            _name_left_over(words, alignment, unused)
            texts = aligner.learn(words, alignment)
            run.rows.append(
                [
                    Cell(text, words[span[0] if span else 0].line)
                    for text, span in zip(texts, alignment.spans, strict=True)
                ]
            )
            if len(run.rows) == 1:
                run.headings = _headings_of_text(head, aligner.tracks)
        grid.append(run)
    return grid, rest


def _is_like(rows: list[list[Word]], aligner: Aligner) -> bool:
    alignments = [aligner.align(words) for words in rows]
    good = [a for a in alignments if _fits(a) and not a.left_over]
    if 2 * len(good) <= len(rows):
        return False
    if len(rows) > 3 and all(a.cost - 0.8 * a.spans.count(None) > 0.7 * _filled(a) for a in good):
        return False
    # Columns may be empty at the right, where the last block is missing, but hardly in between.
    filled = [any(a.spans[at] for a in good) for at in range(len(aligner.tracks))]
    gaps = [not filled[at] and any(filled[at:]) for at in range(len(filled))]
    return not any(
        gap and t.cost_of_empty() > 0.5 for gap, t in zip(gaps, aligner.tracks, strict=True)
    )


def _best_aligner(sample: list[list[Word]], style: Style) -> Callable[[], Aligner]:
    """Try a few lines as the model of a row, and keep the one that the others fit best."""
    by_pattern = defaultdict(list)
    by_length = defaultdict(list)
    for words in sample:
        by_pattern[tuple(masked(word.text) for word in words)].append(words)
        by_length[len(words)].append(words)
    common = sorted(by_pattern.values(), key=len, reverse=True)
    longest = [
        max((g for g in common if len(g) >= n), key=lambda g: len(g[0]), default=common[0])
        for n in (1, 2)
    ]
    shortest = min(common[:8], key=lambda group: len(group[0]))
    models = [common[0][0], sample[0], longest[1][0], longest[0][0], shortest[0], *sample[1:2]]
    spaced = sum(any(word.apart for word in words[1:]) for words in sample) > 0.7 * len(sample)
    edges = Counter(edge for words in sample for w in words[1:] for edge in (w.left, -w.right))
    in_line = spaced and sum(
        max(edges[w.left], edges[-w.right]) > len(sample) / 2 for words in sample for w in words[1:]
    ) > 0.6 * sum(len(words) - 1 for words in sample)
    units = any(
        word.sort == "unit" or re.search(r"\d(?:k?m|ᵐ)", word.text) for word in sample[0][1:]
    )

    def maker(model: list[Word]) -> Callable[[], Aligner]:
        def make() -> Aligner:
            tracks = tracks_of(model, by_length[len(model)], style, spaced)
            return Aligner(tracks, by_position=0.5 * in_line, dittos=not units)

        return make

    def cost(make: Callable[[], Aligner]) -> float:
        aligner, total = make(), 0.0
        for words in sample[:14] + sample[14::6]:
            alignment = aligner.align(words)
            aligner.learn(words, alignment)
            total += alignment.cost
        return total

    distinct = {tuple(masked(word.text) for word in model): model for model in reversed(models)}
    makers = [maker(model) for model in reversed(distinct.values())]
    return makers[0] if len(makers) == 1 else min(makers, key=cost)


def _headings_of_text(head: list[Line], tracks: list[Track]) -> list[str]:
    headings: list[list[str]] = [[] for _ in tracks]
    for line in [line for line in head[-4:] if len(line.text) < 1000]:
        phrases = [
            p for p in re.finditer(r"[^ \t|]+(?: [^ \t|]+)*", line.text) if not is_blank(p[0])
        ]
        if len(phrases) == 1 and line is head[-1]:
            phrases = list(re.finditer(r"(?:(?:log|lg|Deg)\.? )?\S+(?: \([^)]*\))?", line.text))
            if len(phrases) != len(tracks):
                continue
        if len(phrases) == len(tracks):
            for heading, phrase in zip(headings, phrases, strict=True):
                heading.append(phrase[0])
        elif len(phrases) > 1:
            for phrase in phrases:
                overlaps = [
                    min(t.right, phrase.end()) - max(t.left, phrase.start()) for t in tracks
                ]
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
    for position, head, rows in _pieces(lines, row):
        starts = [at for at, (label, _) in enumerate(rows) if at == 0 or label == rows[0][0] != ""]
        for start, end in zip(starts, [*starts[1:], len(rows)], strict=True):
            labels, cells = zip(*rows[start:end], strict=True)
            if 1 < len(cells) < 20 and len({len(line) for line in cells}) == 1:
                columns = [list(column) for column in zip(*cells, strict=True)]
                grids.append([Run(position + start, head, columns, list(labels))])
    return grids, []
