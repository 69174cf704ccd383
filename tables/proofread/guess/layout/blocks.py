"""Blocks side by side, each of which carries on the argument of the one before."""

from collections import Counter
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

from ...figures.arguments import usual_step
from ...figures.cells import Cells
from ...figures.shapes import Form, form_of, unlike
from ...figures.words import masked
from .model import Grid
from .spans import PLAINLY_REGULAR, REGULAR, Span, is_field, together
from .steps import SAMPLE

_FURTHEST = 3600  # steps from one block to the next: a degree, by seconds
_MOST_EXTRA = 2  # columns; with more, it holds another block whose arguments were not made out


def blocks_of(grid: Grid, first: Span, spans: list[Span]) -> list[Span]:
    """The spans that carry on the argument, in blocks side by side."""
    # Differences may go nearly as evenly, so the plainest arguments are tried by themselves.
    plainest = _blocks(grid, first, [span for span in spans if span.regular > PLAINLY_REGULAR])
    is_even = len(plainest) > 1 and len(set(_widths(grid, plainest))) == 1
    return plainest if is_even else _blocks(grid, first, spans)


def under_like_headings(spans: list[Span], headings: list[str]) -> list[Span]:
    """Arguments that go by no step still show their blocks, if the headings come round again."""
    blocks = [span for span in spans if headings[span.start] == headings[0] != ""]
    period = blocks[1].start if len(blocks) > 1 else 0
    is_periodic = period > 1 and headings == headings[:period] * len(blocks)
    differ = all(a.sample.values[:3] != b.sample.values[:3] for a, b in pairwise(blocks))
    return blocks if is_periodic and differ else []


def _widths(grid: Grid, blocks: list[Span]) -> list[int]:
    stops = [*(span.start for span in blocks[1:]), len(grid.columns)]
    return [stop - span.stop for span, stop in zip(blocks, stops, strict=True)]


def evened(grid: Grid, blocks: list[Span]) -> Grid | None:
    """With two columns joined in a block that has one too many, so that it looks like the rest."""
    widths = _widths(grid, blocks)
    if not 0 < min(widths) < max(widths) <= min(widths) + _MOST_EXTRA:
        return None
    model, wide = (blocks[widths.index(width)] for width in (min(widths), max(widths)))
    usual = [_usual_form(column) for column in grid.columns[model.stop :][: min(widths)]]
    options = []
    for at in range(wide.stop - 1, wide.stop + max(widths) - 1):
        pairs = [(a, b) for a, b in zip(*grid.columns[at : at + 2], strict=True) if a and b]
        suits = at >= wide.stop or is_field(*grid.columns[at : at + 2])
        if suits and all(a.is_close_to(b) for a, b in pairs):
            columns = [*grid.columns[:at], together(grid, at, at + 2), *grid.columns[at + 2 :]]
            forms = map(_usual_form, columns[wide.stop :])
            options.append((sum(map(unlike, usual, forms)), at, columns))
    return replace(grid, columns=min(options)[2]) if options else None


def _usual_form(cells: Cells) -> Form:
    looks = Counter(masked(cell.text.replace(" ", "")) for cell in cells[:SAMPLE] if cell)
    return form_of(max(looks, key=looks.__getitem__, default=""))


def _blocks(grid: Grid, first: Span, spans: list[Span]) -> list[Span]:
    blocks = [first]
    for span in spans:
        if span.start > blocks[-1].stop and span.stop < len(grid.columns):
            width = span.start - blocks[-1].start
            periodic = len(blocks) > 1 and width == blocks[1].start - blocks[0].start
            if (span.regular > REGULAR or periodic) and _continues(
                grid, blocks[-1], span, periodic
            ):
                blocks.append(span)
    return blocks


def _continues(grid: Grid, left: Span, right: Span, periodic: bool) -> bool:
    pairs = [
        (a.printed, b.printed)
        for a, b in zip(left.sample.rows, right.sample.rows, strict=True)
        if a.printed is not None and b.printed is not None
    ]
    if not pairs:
        return False
    step, other = usual_step(left.sample.values), usual_step(right.sample.values)
    if step and abs((pairs[0][1] - pairs[0][0]) / step) > _FURTHEST:
        return False  # such as the thousands of a figure, which may go up by ones too
    ahead = sum((b - a) * step >= 2 * step * step for a, b in pairs) > len(pairs) / 3
    if step and step == other and sum(0 < (b - a) / step < 1 for a, b in pairs) > len(pairs) / 2:
        return True  # The arguments run across the blocks.
    if step == other or not other:
        in_minutes = _in_minutes(right.sample.values, pairs)
        return ahead or (right.sample.angle and (periodic or in_minutes))
    gap = (right.sample.values[0] - left.sample.values[-1]) / max(step, other, key=abs)
    return step * other > 0 and (0 <= gap <= 2 or (periodic and ahead))


def _in_minutes(values: list[Fraction], pairs: list[tuple[Fraction, Fraction]]) -> bool:
    """Whether the block begins within a degree, which only the block before it names."""
    return 0 < values[0] < 1 <= pairs[0][0] and (pairs[0][0] - values[0]) % 1 != 0
