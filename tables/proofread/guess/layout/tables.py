"""From a grid to its tables: their rows, and where one ends and the next begins."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import islice, pairwise
from typing import NamedTuple

from ...figures.arguments import usual_step
from ...figures.cells import Cells
from ...figures.words import is_figure, masked
from ...page import Line
from .arguments import looks_like_arguments, read_arguments
from .blocks import blocks_of, evened, under_like_headings
from .double_entry import unfolded
from .echoes import with_echo
from .headings import headings_of
from .joins import with_angles_joined
from .model import Argument, Column, Grid, Table
from .spans import PLAINLY_REGULAR, REGULAR, Span, argument_spans, is_marked, together
from .steps import mended
from .tiers import tiers_of

# For each row that a heading, other text or a new page comes before: the lines that do.
Breaks = Mapping[int, Sequence[Line]]

_MOST_RIVALS = 3
_ONE_WAY = 0.8  # of the steps; in rows of no order, a turn of the argument begins no new table
_MOST_SKIPPED = 4  # lines of a break, each of which may have cost the table two rows
_REPEATED, _NEXT = 6, 8  # A table begins again if so many of the next arguments have been seen.
_MOST_JOINS = 4  # of columns, to make the blocks alike
_FEWEST_COUNTED = 9  # rows, where they have no argument; fewer cannot even be seen to be smooth
_DEGREE = re.compile(r"(?<![\d.,])(\d{1,3}) ?(?:[°º]|[Dd]eg|Grad)(?! ?\d)")


class _Row(NamedTuple):
    at: int  # in the grid
    argument: Argument
    cells: Cells


def readings(grid: Grid, breaks: Breaks, joins: int = _MOST_JOINS) -> Iterator[list[Table]]:
    """The tables of a grid, for each column that may be the argument; the likeliest first."""
    if len(grid.columns) > 1 and grid.lines:
        if tiers := tiers_of(grid):
            above = {0: breaks.get(0, ())}
            each = [next(readings(tier, above, 0), []) for tier in tiers]
            if all(len(tables) == 1 and tables[0].across for tables in each):
                yield [table for (table,) in each]
        spans = list(argument_spans(grid))
        regular = [span for span in spans if span.regular > REGULAR]
        regular.sort(key=lambda span: not is_marked(span))
        first = [span for span in spans[:1] if span not in regular]
        leading = first if first and is_marked(first[0]) else []
        # Where the rows begin with plain arguments, figures that go nearly so are not rivals.
        if spans and spans[0].regular > PLAINLY_REGULAR:
            regular = [span for span in regular if span.regular > PLAINLY_REGULAR]
        taken: list[Span] = []
        for span in [*leading, *regular, *first][:_MOST_RIVALS]:
            if span not in taken:
                blocks = blocks_of(grid, span, spans)
                if len(blocks) == 1 and not span.start:
                    headings = headings_of(grid, breaks.get(0, ()))
                    blocks = under_like_headings(spans, headings) or blocks
                if joins and not taken and (even := evened(grid, blocks)):
                    yield from islice(readings(even, breaks, joins - 1), 1)
                taken += blocks
                yield _tables(grid, blocks, breaks)
                if len(blocks) > 1 and min(b.regular for b in blocks) <= PLAINLY_REGULAR:
                    yield _tables(grid, [span], breaks)
    if len(grid.lines) >= _FEWEST_COUNTED:
        yield [_counted(grid, breaks)]


def _tables(grid: Grid, spans: list[Span], breaks: Breaks) -> list[Table]:
    degrees = {
        at: degree for at, lines in breaks.items() if (degree := degree_in(lines)) is not None
    }
    stops = [*(span.start for span in spans[1:]), len(grid.columns)]
    indices = [[*range(span.stop, stop)] for span, stop in zip(spans, stops, strict=True)]
    if len(spans) == 1 or len(indices[0]) + spans[0].start == len(indices[1]):
        indices[0][:0] = range(spans[0].start)
    blocks, angle, gon, before = [], False, False, None
    for span, own in zip(spans, indices, strict=True):
        read = read_arguments(together(grid, span.start, span.stop), grid.lines, degrees, before)
        blocks.append(_rows(read.rows, [grid.columns[at] for at in own]))
        angle, gon = angle or read.angle, gon or read.gon
        before = next((r.argument.printed for r in blocks[-1][::-1] if r.argument.printed), None)
    tables: list[Table] = []
    for section in _sections(blocks, sorted(breaks)):
        top = min(rows[0].at for rows in section if rows)
        lead = grid.lines[:top] if not tables else []
        title = (*breaks.get(0 if lead else top, ()), *lead)
        headings = headings_of(grid, title if title or not tables else breaks.get(0, ()))
        heads = tuple(line for line in title[-3:] if _is_head(line, section))
        for width in dict.fromkeys(map(len, indices)):
            alike = [at for at, own in enumerate(indices) if len(own) == width and section[at]]
            if alike and width:
                span = spans[alike[0]]
                table = Table(
                    arguments=[],
                    columns=[Column(headings[at], []) for at in indices[alike[0]]],
                    description=grid.description,
                    argument_heading=" ".join(headings[span.start : span.stop]).strip(),
                    title=title,
                    heads=heads,
                    angle=angle,
                    gon=gon,
                    regular=span.regular > REGULAR,
                    loose=grid.loose,
                )
                tables.append(_filled(table, [section[at] for at in alike]))
    tables = [table for table in tables if table.columns]
    return [replace(table, strays=grid.strays) for table in tables[:1]] + tables[1:]


def _is_head(line: Line, section: list[list[_Row]]) -> bool:
    """Whether a line above a table is a heading, and not a first row that could not be read."""
    cells = [cell for rows in section for row in rows[:3] for cell in row.cells if cell]
    looks = {masked(word) for cell in cells for word in cell.text.split() if len(word) > 3}
    own = [masked(word.text) for word in line.words()]
    return sum(look in looks for look in own) < max(1, len(own) / 3)


def degree_in(lines: Sequence[Line]) -> int | None:
    """The degree that a heading such as φ = 48° gives to the rows below it."""
    for line in reversed(lines):
        if len(found := set(_DEGREE.findall(line.text[:200]))) == 1:
            return int(found.pop())
    return None


def _rows(arguments: list[Argument], columns: list[Cells]) -> list[_Row]:
    """The rows of one block. A line without an argument may belong to the row above."""
    rows: list[_Row] = []
    for at, (argument, *cells) in enumerate(zip(arguments, *columns, strict=True)):
        if argument.printed is None:
            if not any(cell and is_figure(cell.text) for cell in cells):
                continue
            if not rows and not (argument.cell and is_figure(argument.cell.text)):
                continue  # a heading
            pairs = [*zip(rows[-1].cells, cells, strict=True)] if rows else []
            if rows and not argument.cell and not any(a and b for a, b in pairs):
                rows[-1].cells[:] = [a or b for a, b in pairs]
                continue
        rows.append(_Row(at, argument, cells))
    step = usual_step(row.argument.printed for row in rows)

    def in_step(at: int) -> bool:
        """A row without figures is kept if it is in step; else it is a page number or a heading."""
        x = rows[at].argument.printed
        near = [r.argument.printed for r in rows[max(0, at - 1) : at] + rows[at + 1 : at + 2]]
        return x is not None and x not in near and (x - step in near or x + step in near)

    return [row for at, row in enumerate(rows) if any(row.cells) or in_step(at)]


def _sections(blocks: list[list[_Row]], breaks: list[int]) -> Iterator[list[list[_Row]]]:
    """Each table's rows, block by block. A table ends where its argument does not go on."""
    leading = [
        (row.at, row.argument.printed) for row in blocks[0] if row.argument.printed is not None
    ]
    rough = [float(x) for _, x in leading]
    lines = [r.argument.line.number for r in blocks[0] if r.argument.printed is not None]
    steps = [b - a for a, b in pairwise(rough)]
    rising, falling = sum(step > 0 for step in steps), sum(step < 0 for step in steps)
    starts = []
    if max(rising, falling) > _ONE_WAY * len(steps) or len(steps) < 2:
        sign = 1 if rising >= falling else -1
        seen: set[float] = set()
        pending = iter(breaks)
        next_break = next(pending, None)
        others = {
            round(float(x), 9) for rows in blocks[1:] for r in rows if (x := r.argument.printed)
        }
        for at, step in enumerate(steps):
            seen.add(rough[at])
            broken = False
            while next_break is not None and next_break <= leading[at + 1][0]:
                broken, next_break = next_break > leading[at][0], next(pending, None)
            near = [abs(s) for s in steps[max(0, at - 2) : at] + steps[at + 1 : at + 3]]
            usual = max(near, default=abs(step))
            after = any(round(rough[at + 1] - sign * s, 9) in others for s in (0, *near))
            skipped = min(_MOST_SKIPPED, abs(lines[at + 1] - lines[at]))
            is_near = 0 <= sign * step <= (1 + 2 * skipped) * usual
            goes_on = is_near or (after and sign * step > 0)
            again = (
                sign * step < 0
                and sum(x in seen for x in rough[at + 1 : at + 1 + _NEXT]) >= _REPEATED
            )
            if again or (broken and not goes_on):
                starts.append(leading[at + 1][0])
                seen = set()
    for start, stop in pairwise([0, *starts, float("inf")]):
        section = [
            [row for row in rows if start <= row.at < stop] if starts else rows for rows in blocks
        ]
        if any(section):
            yield section


def _with_mended_arguments(rows: list[_Row]) -> list[_Row]:
    pairs = zip(rows, mended([row.argument for row in rows]), strict=True)
    return [row if new is row.argument else row._replace(argument=new) for row, new in pairs]


def _filled(table: Table, blocks: list[list[_Row]]) -> Table:
    blocks = [*map(_with_mended_arguments, blocks)]
    rows = _in_order(blocks) if len(blocks) > 1 else blocks[0]
    arguments = [row.argument for row in rows]
    columns = [
        replace(column, cells=cells)
        for at, column in enumerate(table.columns)
        if any(cells := [row.cells[at] for row in rows])
    ]
    columns = [with_echo(column, arguments) for column in with_angles_joined(columns)]
    description = table.description + f", in {len(blocks)} blocks" * (len(blocks) > 1)
    return unfolded(replace(table, arguments=arguments, columns=columns, description=description))


def _in_order(blocks: list[list[_Row]]) -> list[_Row]:
    """The blocks of all pages, one below the other."""
    step = usual_step(row.argument.value for row in blocks[0])
    runs: list[list[_Row]] = []
    for rows in blocks:
        runs.append(rows[:1])
        for above, row in pairwise(rows):
            x, y = above.argument.value, row.argument.value
            jumps = x is not None and y is not None and abs(y - x) > 2 * abs(step)
            a, b = above.argument.line, row.argument.line
            if jumps and (row.at, b.number, b.page) != (above.at + 1, a.number + 1, a.page):
                runs.append([])
            runs[-1].append(row)

    def middle(run: list[_Row]) -> Fraction:
        values = sorted(row.argument.value for row in run if row.argument.value is not None)
        return values[len(values) // 2] * step if values else Fraction(0)

    ordered = [row for run in sorted(runs, key=middle) for row in run]
    firsts = [rows[0].argument.value for rows in blocks]
    if step and None not in firsts[:2] and 0 < ((firsts[1] or 0) - (firsts[0] or 0)) / step < 1:
        return sorted(ordered, key=lambda row: row.at)
    return ordered


def _counted(grid: Grid, breaks: Breaks) -> Table:
    title = tuple(breaks.get(0, ()))
    arguments = [
        Argument(line, None, Fraction(at), Fraction(at)) for at, line in enumerate(grid.lines, 1)
    ]
    every = map(Column, headings_of(grid, title), grid.columns)
    columns = [column for column in every if not looks_like_arguments(column.cells)]
    loose = grid.loose and len(grid.columns) > 1
    return Table(arguments, columns, grid.description, title=title, counted=True, loose=loose)


def concatenated(tables: list[Table]) -> Table:
    """Tables with the same columns, one below the other."""
    arguments = [row for table in tables for row in table.arguments]
    columns = [
        replace(parts[0], cells=[cell for part in parts for cell in part.cells], echo=None)
        for parts in zip(*(table.columns for table in tables), strict=True)
    ]
    columns = [
        with_echo(new, arguments) if old.echo else new
        for old, new in zip(tables[0].columns, columns, strict=True)
    ]
    return replace(
        tables[0],
        arguments=arguments,
        columns=columns,
        heads=tuple(line for table in tables for line in table.heads),
        strays=tuple(cell for table in tables for cell in table.strays),
    )
