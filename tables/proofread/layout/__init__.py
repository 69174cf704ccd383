"""The ways in which a file's lines can be read as tables. The figures will choose among them."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import product
from typing import get_args

from ..reading.document import Document, Line
from . import streams
from .arranging import Arrangement, arrange, arrangements
from .grids import delimited_grids, transposed
from .grouping import Doubt, Style
from .gutters import by_gutters
from .model import NO_ROW, Grid, Layout, Transcription, Unused
from .spacing import FreeText
from .words import has_figures, is_heading, looks_like_row, with_arguments_joined

Gridder = Callable[[Sequence[Line]], tuple[list[Grid], Unused]]

_AS_PARTED = "cells as the file parts them"
_TRIAL = 240  # lines on which a reading is tried


def layouts(
    document: Document, settled: Callable[[], bool]
) -> Iterator[tuple[Layout, Callable[[], Layout]]]:
    """Distinct readings of the file's beginning, each with the way to read all of it so.

    Once the argument is `settled`, only readings that part the figures otherwise are offered.
    """
    seen = set()
    for lines, gridder, description, trial in _gridders(document, settled):
        sample = _beginning(lines, trial)
        grids, unused = gridder(sample)
        mark = _mark_of_grids(grids)
        if mark in seen:
            continue
        seen.add(mark)
        for guess in arrangements(grids):
            if (guess.start or guess.parts) and settled():
                break
            layout = _layout(sample, grids, list(unused), guess, description)
            mark = _mark_of_tables(layout.tables)
            if not layout.tables or mark in seen:
                continue
            seen.add(mark)
            if sample is lines:
                yield layout, partial(_as_it_is, layout)
            else:
                yield layout, partial(_whole, lines, gridder, guess, description)


def _beginning(lines: list[Line], trial: int) -> list[Line]:
    start = next((at for at, line in enumerate(lines) if looks_like_row(line)), 0)
    return lines[: start + trial] if len(lines) > start + 1.5 * trial else lines


def _gridders(
    document: Document, settled: Callable[[], bool]
) -> Iterator[tuple[list[Line], Gridder, str, int]]:
    for lines in document.versions:
        cut = any(line.cells and len(line.cells) > 1 for line in lines)
        if cut:
            yield lines, delimited_grids, _AS_PARTED, _TRIAL
        if cut and (len(document.versions) > 1 or settled()):
            continue  # The other version is the same text, uncut.
        if not cut and streams.is_stream(lines):
            for choice in range(3):
                by_rows = partial(streams.by_rows, choice=choice)
                yield lines, by_rows, "one cell a line, row after row", 3 * _TRIAL
            yield lines, streams.by_columns, "one cell a line, column after column", 20_000
        elif not cut:
            lines = with_arguments_joined(lines)
        if not cut:
            yield lines, by_gutters, "text set in columns", _TRIAL
        text, seen = FreeText(_beginning(lines, _TRIAL)), set()
        styles = [Style(words, doubt) for words, doubt in product(range(4), get_args(Doubt))]
        for style in [styles[0], Style(interlined=True), *([] if cut else styles[1:])]:
            columns = style.interlined or text.columns(style)
            if columns not in seen and not (style.argument_words and settled()):
                seen.add(columns)
                yield lines, partial(_free, style), "columns parted by spaces", _TRIAL
    if len(document.versions[0]) < _TRIAL and not settled():
        yield document.versions[0], transposed, "the arguments along a line", _TRIAL


def _free(style: Style, lines: Sequence[Line]) -> tuple[list[Grid], Unused]:
    return FreeText(lines, style.interlined).grids(style)


def _mark_of_grids(grids: list[Grid]) -> int:
    rows = (row for grid in grids for run in grid for row in run.rows)
    return hash(tuple(tuple(cell.text for cell in row) for row in rows))


def _mark_of_tables(tables: list[Transcription]) -> int:
    rows = (row for table in tables for row in table.rows)
    return hash(tuple((row.argument.value, *(cell.text for cell in row.cells)) for row in rows))


def _as_it_is(layout: Layout) -> Layout:
    return layout


def _whole(lines: list[Line], gridder: Gridder, guess: Arrangement, description: str) -> Layout:
    return _layout(lines, *gridder(lines), guess, description)


def _layout(
    lines: list[Line], grids: list[Grid], unused: Unused, guess: Arrangement, description: str
) -> Layout:
    tables = arrange(grids, guess, unused)
    read = {cell.line for table in tables for row in table.rows for cell in row.cells}
    read.update(row.line for table in tables for row in table.rows)
    read.update(line for line, _ in unused)
    read.update(run.leads for grid in grids for run in grid if run.leads)
    rest = [line for line in lines if line not in read]
    # A number alone on its line is a page number, unless there are too many for that.
    bare = {line for line in rest if re.fullmatch(r"[^\w(\[]*\d[\d .,]*\W*", line.text[:100])}
    pages = len(bare) <= 2 + sum(len(table.rows) for table in tables) // 15
    rows = {(row.line.page, row.line.number) for table in tables for row in table.rows}
    for line in rest:
        # Just below a row, "48  illegible" is likelier one more than a running head.
        follows = (line.page, line.number - 1) in rows and re.match(r"\s*\d\S*\s+\S", line.text)
        if (has_figures(line) or follows or (line in bare and not pages)) and not is_heading(line):
            unused.append((line, NO_ROW))
    description += ", with double entry" if guess.across else ""
    widths = {len(line.cells or ()) for line in read}
    firm = len(widths) <= len(grids) and 0 not in widths and description.startswith(_AS_PARTED)
    return Layout(tables, unused, description, lines, firm)
