"""Which columns of a grid hold its arguments."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ...figures.cells import MOST, Cells, side_by_side
from .arguments import Arguments, is_short, read_arguments
from .model import Grid
from .steps import SAMPLE, regularity

_AS_REGULAR = 0.1  # by which minutes may be less regular with their degrees than alone
REGULAR, PLAINLY_REGULAR = 0.5, 0.9  # of the rows follow a round step


class Span(NamedTuple):
    """Neighbouring columns that together hold an argument, such as degrees and minutes."""

    start: int
    stop: int
    sample: Arguments
    regular: float

    @property
    def in_step(self) -> float:
        """How many rows; degrees that are printed once are regular too, but few."""
        return self.regular * len(self.sample.values)


def is_marked(span: Span) -> bool:
    return any(row.cell and re.search("[°º′'’:d]", row.cell.text) for row in span.sample.rows)


def together(grid: Grid, start: int, stop: int, rows: int | None = None) -> Cells:
    cells = grid.columns[start][:rows]
    for column in grid.columns[start + 1 : stop]:
        cells = side_by_side(cells, column)
    return cells


def is_field(before: Cells, cells: Cells) -> bool:
    """Whether they may be the minutes or the seconds of the column before."""
    texts = [cell.text for cell in cells[:SAMPLE] if cell]
    fields = sum(bool(re.fullmatch(r"\d?\d(?:[.,]\d)? ?\W{0,2}", text)) for text in texts)
    has_degree = before[0] and cells[0] and re.search(r"[°º] ?\d", cells[0].text)
    return fields > MOST * len(texts) and not has_degree


def argument_spans(grid: Grid) -> Iterator[Span]:
    def span(start: int, stop: int) -> Span:
        cells = together(grid, start, stop, SAMPLE)
        sample = read_arguments(cells, grid.lines[:SAMPLE])
        share = len(sample.values) / max(1, sum(map(bool, cells)))
        return Span(start, stop, sample, regularity(sample.values) * share)

    def is_sparser(at: int) -> bool:
        """Degrees may be left out where minutes are printed, but never the other way round."""
        before, own = (sum(map(bool, grid.columns[n][:SAMPLE])) for n in (at - 1, at))
        return own < before / 2

    start, found, fields = 0, False, 3
    while start < len(grid.columns):
        column = grid.columns[start]
        best = None
        if is_short(column) or not found:
            options = [span(start, start + 1)]
            for stop in range(start + 2, min(start + fields, len(grid.columns)) + 1):
                if not is_field(*grid.columns[stop - 2 : stop]) or (found and is_sparser(stop - 1)):
                    break
                longer = span(start, stop)
                alone = span(start + 1, stop).regular if longer.regular > REGULAR else 1
                options += [longer] * (longer.regular >= alone - _AS_REGULAR)
            best = max(reversed(options), key=lambda option: option.in_step)
            best = best if best.regular > REGULAR else options[0]
        if best and len(best.sample.values) > (0 if found else len(column[:SAMPLE]) / 3):
            yield best
            if not found and best.regular > REGULAR and best.sample.angle:
                fields = max(2, best.stop - best.start)  # The other blocks have no more.
            found = True
        start = best.stop if best else start + 1
