"""From lines to grids of cells, where nothing but spaces parts them."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Sequence

from ..reading.document import Line
from .aligning import Aligner
from .grids import MISFIT, Piece, cells_filled, fits, headings_over, name_left_over, pieces_of
from .grouping import Style, tracks_of
from .model import Cell, Grid, Run, Unused
from .words import (
    MAX_WORDS,
    Word,
    heading_angles,
    is_illegible_row,
    is_row,
    masked,
    uses_tens,
    words_of,
)

_MOST_LAYOUTS = 12  # tables of different make in one text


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
            return words if lone or is_illegible_row(line) or is_row(texts, cut=False) else None

        self.pieces = pieces_of(lines, row)
        if interlined:
            self.pieces = [(at, head, _interlined(rows)) for at, head, rows in self.pieces]

    def columns(self, style: Style) -> Hashable:
        """What a style makes of the model lines. Styles that agree in it need one trial only."""
        if not self.pieces:
            return None
        makers = _makers(_sample(self.pieces)[1], style)
        return tuple(tuple((t.model, t.angle_parts) for t in make().tracks) for make in makers)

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


def _sample(pieces: list[Piece[list[Word]]]) -> tuple[Piece[list[Word]], list[list[Word]]]:
    start = max(range(len(pieces)), key=lambda at: min(len(pieces[at][2]), 30))
    sample = pieces[start][2][:60]
    for _, _, rows in pieces[start + 1 : start + 30] if len(sample) < 12 else []:
        sample += rows[: max(0, 30 - len(sample))]
    return pieces[start], sample


def _peel(
    pieces: list[Piece[list[Word]]], style: Style, unused: Unused
) -> tuple[Grid, list[Piece[list[Word]]]]:
    """The grid of the largest piece and of those like it, and the pieces that are not."""
    largest, sample = _sample(pieces)
    makers = _makers(sample, style)
    make = makers[0] if len(makers) == 1 else min(makers, key=lambda make: _cost(make(), sample))
    aligner, grid, rest = make(), [], []
    for piece in pieces:
        position, head, rows = piece
        if piece is not largest and len(rows) > 1 and not _is_like(rows[:8], aligner):
            rest.append(piece)
            continue
        run = Run(position, head, [])
        for words in rows:
            alignment = aligner.align(words)
            if not fits(alignment):
                unused.append((words[0].line, MISFIT))
                continue
            name_left_over(words, alignment, unused)
            texts = aligner.learn(words, alignment)
            run.rows.append(
                [
                    Cell(text, words[span[0] if span else 0].line)
                    for text, span in zip(texts, alignment.spans, strict=True)
                ]
            )
            if len(run.rows) == 1:
                run.headings = headings_over(head, [(t.left, t.right) for t in aligner.tracks])
        grid.append(run)
    return grid, rest


def _is_like(rows: list[list[Word]], aligner: Aligner) -> bool:
    alignments = [aligner.align(words) for words in rows]
    good = [a for a in alignments if fits(a) and not a.left_over]
    if 2 * len(good) <= len(rows):
        return False
    if len(rows) > 3 and all(
        a.cost - 0.8 * a.spans.count(None) > 0.7 * cells_filled(a) for a in good
    ):
        return False
    # Columns may be empty at the right, where the last block is missing, but hardly in between.
    filled = [any(a.spans[at] for a in good) for at in range(len(aligner.tracks))]
    gaps = [not filled[at] and any(filled[at:]) for at in range(len(filled))]
    return not any(
        gap and t.cost_of_empty() > 0.5 for gap, t in zip(gaps, aligner.tracks, strict=True)
    )


def _cost(aligner: Aligner, sample: list[list[Word]]) -> float:
    total = 0.0
    for words in sample[:8] + sample[8::8]:
        alignment = aligner.align(words)
        aligner.learn(words, alignment)
        total += alignment.cost
    return total


def _makers(sample: list[list[Word]], style: Style) -> list[Callable[[], Aligner]]:
    """An aligner for each of a few lines that may serve as the model of a row."""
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

    distinct = {tuple(masked(word.text) for word in model): model for model in reversed(models)}
    return [maker(model) for model in reversed(distinct.values())]
