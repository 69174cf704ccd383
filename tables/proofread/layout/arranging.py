"""From a grid to tables: which columns are arguments, and how blocks and pages follow on."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from ..figures import Figure, is_blank, read_figure
from ..headings import quantity_hint
from .arguments import read_arguments, regularity
from .blocks import (
    argument_parts,
    arguments_in,
    figured_columns,
    further_blocks,
    is_echo,
    is_sixties,
    repeated_blocks,
)
from .leads import join_leading_column, join_leading_heading
from .model import Argument, Cell, Grid, Row, Run, Transcription, Unused
from .words import has_long_figure, heading_angles, sort_of, words_of

_SAMPLE = 120
_DIGITS = [Fraction(digit, 60) for digit in range(10)]  # headings are read as minutes first


class Arrangement(NamedTuple):
    """One guess at where the arguments are."""

    start: int = 0  # counted among the columns that hold figures
    parts: int = 0  # columns to an argument; 0: as many as it seems
    blocks: bool = True
    across: bool = False  # the headings give the degrees or the minutes
    digits: bool = False  # or one more digit of a number, as in a table of logarithms
    by_shape: bool = True  # blocks are found by the look of their columns, not by their arguments


class _Block(NamedTuple):
    argument: list[int]
    values: list[int]
    echoes: list[int]


@dataclass(slots=True)
class _Strip:
    """One block of one run."""

    run: Run
    block: _Block
    degree: Fraction | None = None
    offset: Fraction | None = None
    digit: int | None = None

    def figures(self, column: int) -> list[Figure]:
        return list(filter(None, (read_figure(row[column].text) for row in self.run.rows[:8])))

    def headings(self, columns: list[int]) -> list[str]:
        given = self.run.headings if self.offset is None else []
        return [given[at] if at < len(given) else "" for at in columns]


def arrangements(grids: list[Grid]) -> Iterator[Arrangement]:
    """The guesses worth trying, the likeliest first."""
    yield Arrangement()
    yield Arrangement(by_shape=False)
    runs = [run for grid in grids for run in grid if run.rows]
    if any(_angles_above(run) for run in runs[:50]):
        yield Arrangement(across=True)
    if any(_angles_above(run) == _DIGITS for run in runs[:50]):
        yield Arrangement(across=True, digits=True)
    yield Arrangement(blocks=False)
    if not runs:
        return
    rows = max(grids, key=lambda grid: sum(len(run.rows) for run in grid))
    sample = [row for run in rows for row in run.rows][:_SAMPLE]
    figured = figured_columns(sample)
    for parts in (1, 2, 3):
        if parts < len(figured) and all(is_sixties(sample, at) for at in figured[1:parts]):
            yield Arrangement(parts=parts)
    for start in range(1, len(figured)):
        if len(sample) > 2 and regularity(arguments_in(sample, [figured[start]]).values)[0] > 0.6:
            yield Arrangement(start=start, blocks=False)


def arrange(grids: list[Grid], guess: Arrangement, unused: Unused) -> list[Transcription]:
    strips = [strip for grid in grids for strip in _strips(grid, guess)]
    strips.sort(key=lambda strip: strip.run.position)
    stacks: list[list[_Strip]] = []
    for strip in strips:
        stack = next((stack for stack in reversed(stacks[-20:]) if _follows(strip, stack[0])), None)
        if stack is None:
            stacks.append([strip])
        else:
            stack.append(strip)
    return [table for stack in stacks for table in _tables(_in_order(stack), unused)]


def _in_order(stack: list[_Strip]) -> list[_Strip]:
    """Text between the rows may end a page, or only interrupt blocks that go on below it."""
    down = sorted(stack, key=lambda strip: strip.block.argument)
    if all(a is b for a, b in zip(stack, down, strict=True)) or len(stack) > 24:
        return stack

    def in_step(strips: list[_Strip]) -> int:
        texts = [
            tuple(row[at].text for at in strip.block.argument)
            for strip in strips
            for row in strip.run.rows[:_SAMPLE]
        ]
        values = [x.value for x in read_arguments([row for row in texts if any(row)]).values]
        steps = Counter(b - a for a, b in pairwise(values) if a is not None and b is not None)
        return max(steps.values(), default=0)

    headed = any(strip.degree is not None for strip in stack)
    return down if not headed and in_step(down) > in_step(stack) else stack


def _strips(grid: Grid, guess: Arrangement) -> Iterator[_Strip]:
    runs = [run for run in grid if run.rows]
    if not runs:
        return
    join_leading_column(runs)
    for run in runs:
        join_leading_heading(run)
    everything = [row for run in runs for row in run.rows]
    headings = next((run.headings for run in runs if run.headings), [])
    kept = [
        at
        for at in range(len(everything[0]))
        if any(sort_of(row[at].text) in ("figure", "text", "infinite") for row in everything)
        or any(heading.startswith("sign") for heading in headings[at : at + 1])
    ]
    sample = everything[:_SAMPLE]
    figured = figured_columns(sample)[guess.start :]
    if not figured or len(kept) < 2:
        return
    parts = min(guess.parts, len(figured)) or argument_parts(sample, figured, headings)
    above = _angles_above(runs[0])
    starts = [figured[:parts]]
    if guess.blocks:
        alike = repeated_blocks(sample, kept, figured[:parts]) if guess.by_shape else []
        starts += alike or further_blocks(sample, figured, parts, headings, len(above) > 1)
    blocks = []
    for argument, following in zip(starts, [*starts[1:], [len(everything[0])]], strict=True):
        begin = argument[0] if argument is not starts[0] else 0
        others = [at for at in kept if begin <= at < following[0] and at not in argument]
        echoes = [at for at in others if is_echo(sample, argument, at)]
        blocks.append(_Block(argument, [at for at in others if at not in echoes], echoes))
    for run in runs:
        angles = _angles_above(run)
        if guess.across and len(blocks) == 1:
            above = angles or above
            for strip in _across(run, blocks[0], above):
                if guess.digits and strip.offset is not None:
                    strip.digit = int(60 * strip.offset)
                yield strip
            continue
        for index, block in enumerate(blocks):
            given = index < len(angles) <= len(blocks) and angles[index].denominator == 1
            if block.values:
                yield _Strip(run, block, angles[index] if given else None)


def _angles_above(run: Run) -> list[Fraction]:
    for line in reversed(run.head[-3:]):
        texts = line.cells or [word.text for word in words_of(line)]
        texts = [re.sub(r"^\D{1,12}[= ]", "", text) for text in texts]
        if angles := heading_angles(texts):
            return angles
    return []


def _across(run: Run, block: _Block, angles: list[Fraction]) -> Iterator[_Strip]:
    """A table of double entry: each heading adds its degrees or minutes to the row's argument."""
    if not angles:
        yield _Strip(run, block)
        return
    each = max(1, len(block.values) // len(angles))
    for index, angle in enumerate(angles):
        if values := block.values[index * each : (index + 1) * each]:
            part = _Block(block.argument, values, [])
            whole = all(angle.denominator == 1 for angle in angles) and angles[:2] != [0, 1]
            yield _Strip(run, part, angle, Fraction(0)) if whole else _Strip(run, part, None, angle)
    if rest := block.values[len(angles) * each :]:
        yield _Strip(run, _Block(block.argument, rest, []))


def _follows(strip: _Strip, first: _Strip) -> bool:
    ours, theirs = strip.block, first.block
    if (len(ours.argument), len(ours.values)) != (len(theirs.argument), len(theirs.values)):
        return False
    if (strip.offset is None) != (first.offset is None):
        return False
    if min(len(strip.run.rows), len(first.run.rows)) > 3 and any(
        _kinds_differ(strip.figures(a), first.figures(b))
        for a, b in zip(ours.values, theirs.values, strict=True)
    ):
        return False
    for a, b in zip(strip.headings(ours.values), first.headings(theirs.values), strict=True):
        hints = [quantity_hint(a), quantity_hint(b)] if a != b else []
        if hints and all(hints) and not hints[0] & hints[1]:
            return False
    return True


def _kinds_differ(ours: list[Figure], theirs: list[Figure]) -> bool:
    """Whether two columns differ in their places, or much in their size."""
    looks = []
    for figures in (ours, theirs):
        full = max(figures, key=lambda figure: len(figure.digits), default=None)
        if not full or sum(len(f.digits) == len(full.digits) for f in figures) < len(figures) / 2:
            return False
        looks.append((full.places, len(full.digits) - full.places))
    (places, size), (other_places, other_size) = looks
    return abs(places - other_places) > 1 or abs(size - other_size) > 3


def _tables(stack: list[_Strip], unused: Unused) -> list[Transcription]:
    """The strips one below the other; one that gives other values for old arguments is apart."""
    sources: list[list[list[Cell]]] = []
    texts: list[tuple[str, ...]] = []
    degrees = {}
    for strip in stack:
        block = strip.block
        rows = [
            r
            for r in strip.run.rows
            if not all(is_blank(r[at].text) for at in block.argument + block.values)
        ]
        if rows and strip.degree is not None:
            degrees[len(texts)] = strip.degree
        sources.append(rows)
        texts += [tuple(row[at].text for at in block.argument) for row in rows]
    if not texts:
        return []
    given = [at for at, row in enumerate(texts) if any(row)]
    renumbered = {at: index for index, at in enumerate(given)}
    degrees = {renumbered[at]: degree for at, degree in degrees.items() if at in renumbered}
    read = read_arguments([texts[at] for at in given] or [("",)], degrees)
    arguments = (
        read.values[renumbered[at]] if at in renumbered else None for at in range(len(texts))
    )
    tables: list[tuple[Transcription, dict[Fraction | None, str]]] = []
    for strip, source in zip(stack, sources, strict=True):
        rows_read = _rows(strip, [(cells, next(arguments)) for cells in source], unused)
        if not rows_read:
            continue
        firsts = {row.argument.value: row.cells[0].text for row in rows_read}
        for table, seen in tables[-20:]:
            clashes = sum(seen.get(value, text) != text for value, text in firsts.items())
            if clashes <= max(2, 0.6 * len(firsts)):
                table.rows += rows_read
                seen.update(firsts)
                break
        else:
            heading = " ".join(dict.fromkeys(strip.headings(strip.block.argument))).strip()
            title = " ".join(line.text for line in strip.run.head[-12:])[:2000]
            headings = strip.headings(strip.block.values)
            angle = read.angle or (strip.offset is not None and strip.digit is None)
            tables.append((Transcription(rows_read, headings, heading, angle, title), firsts))
    if stack[0].offset is not None:
        for table, _ in tables:
            table.rows.sort(key=lambda row: row.argument.value or 0)
    return [table for table, _ in tables]


def _rows(
    strip: _Strip, source: list[tuple[list[Cell], Argument | None]], unused: Unused
) -> list[Row]:
    rows: list[Row] = []
    block = strip.block
    for cells, argument in source:
        values = [cells[at] for at in block.values]
        filled = [at for at, cell in enumerate(values) if not is_blank(cell.text)]
        line = cells[block.argument[-1]].line
        if not filled:
            if argument and (argument.value is None or has_long_figure(argument.text)):
                unused.append((line, f"'{argument.text[:40]}' has no figure beside it"))
            continue
        if argument is None:
            if rows and all(is_blank(rows[-1].cells[at].text) for at in filled):
                for at in filled:  # differences, set between the lines
                    rows[-1].cells[at] = values[at]
                continue
            if len(line.text.strip()) < 4:
                continue  # a page number
            argument = Argument("", None)
        elif strip.digit is not None and argument.value is not None:
            places = len(re.split("[.,·]", argument.text)[-1]) * (not argument.text.isdigit())
            value = argument.value + Fraction(strip.digit, 10 ** (places + 1))
            argument = Argument(argument.text, value if places else 10 * value, argument.damage)
        elif strip.offset and argument.value is not None:
            argument = Argument(argument.text, argument.value + strip.offset, argument.damage)
        if argument.value is None and not any(sort_of(cell.text) == "figure" for cell in values):
            unused.append((line, "no figure in it can be read"))
            continue
        rows.append(Row(line, argument, values, tuple(cells[at] for at in block.echoes)))
    return rows
