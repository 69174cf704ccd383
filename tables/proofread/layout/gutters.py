"""Text that is set in columns: the cells end where all rows have a gap."""

import re
from collections.abc import Sequence

from ..reading.document import Line
from .grids import Piece, Span, headings_over, pieces_of
from .model import Cell, Grid, Run, Unused
from .words import is_illegible_row, looks_like_row

_PHRASE = re.compile(r"\S+(?:\s\S+)*")
_WIDEST = 3000


def by_gutters(lines: Sequence[Line]) -> tuple[list[Grid], Unused]:
    """No grid at all, unless the gutters account for nearly all wide gaps."""
    groups: list[tuple[set[Span], list[Piece[Line]]]] = []
    for piece in pieces_of(lines, lambda line: line if _is_row(line) else None):
        taken = {phrase.span() for line in piece[2] for phrase in _PHRASE.finditer(line.text)}
        if groups and _suit(groups[-1][0], taken):
            groups[-1][0].update(taken)
            groups[-1][1].append(piece)
        else:
            groups.append((taken, [piece]))
    grids = [_grid(pieces, _columns(taken)) for taken, pieces in groups]
    rows = [row for grid in grids for run in grid for row in run.rows]
    ragged = sum(
        len(row) < 2 or len(_PHRASE.findall(row[0].line.text)) > 1 + sum(bool(c.text) for c in row)
        for row in rows
    )
    return grids if ragged <= 0.05 * len(rows) else [], []


def _is_row(line: Line) -> bool:
    spaced = "  " in line.text and len(line.text) < _WIDEST
    return spaced and (looks_like_row(line) or is_illegible_row(line))


def _columns(taken: set[Span]) -> list[Span]:
    columns: list[Span] = []
    for left, right in sorted(taken):
        if columns and left < columns[-1][1] + 2:
            columns[-1] = columns[-1][0], max(right, columns[-1][1])
        else:
            columns.append((left, right))
    return columns


def _suit(above: set[Span], below: set[Span]) -> bool:
    """Whether the columns of the one are among those of the other, and none run together."""
    sides, both = [_columns(above), _columns(below)], _columns(above | below)
    return len(both) == max(map(len, sides)) and all(
        sum(left <= start < right for start, _ in side) < 2
        for left, right in both
        for side in sides
    )


def _grid(pieces: list[Piece[Line]], columns: list[Span]) -> Grid:
    return [
        Run(
            position,
            head,
            [[Cell(" ".join(line.text[a:b].split()), line) for a, b in columns] for line in rows],
            headings_over(head, columns),
        )
        for position, head, rows in pieces
    ]
