"""A table for the terminal."""

from collections.abc import Iterator, Sequence
from itertools import chain

from ...appendix.tables import Chunk, Table
from ...languages import gettext
from ..pages.columns import Figure, Style, shared_settings, styles_of, title_of
from ..pages.ellipsoids import ellipsoid_figures
from ..pages.sources import uses_ellipsoid
from .lines import one_line as one_line


def aligned(rows: Sequence[Sequence[str]]) -> str:
    """Rows of words in columns."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "".join("  ".join(map(str.ljust, row, widths)).rstrip() + "\n" for row in rows)


def text(table: Table) -> Iterator[str]:
    chunks = table.chunks()
    # A classic layout is set from the whole table; plain columns stream.
    is_classic = table.definition.is_classic
    if is_classic:
        from ..pages import sheets
        from . import text_sheets

        sheets.checked_for_pages(table)
    first = Chunk(table.axis.grids[0], table.cells) if is_classic else next(chunks)
    styles = styles_of(table, first.cells)
    yield title_line(table) + "\n\n"
    constants = [Style(table, c, {c.name: []}) for c in table.columns if c.constant and not c.of]
    for style in constants:
        figure = style.figures(first.cells)[0]
        yield one_line(f"{style.label} = {figure} {style.note}").rstrip() + "\n"
    yield "\n" * bool(constants)
    if is_classic:
        yield from text_sheets.text_sheets(table, styles)
    else:
        yield from _plain_columns(table, styles, first, chunks)


def title_line(table: Table) -> str:
    on = gettext("ellipsoid {name}", name=table.ellipsoid.name)
    if not table.ellipsoid.description:
        on = table.definition.layout.pointed_text(ellipsoid_figures(table.ellipsoid))
    about = [on] * uses_ellipsoid(table) + shared_settings(table)
    return one_line(title_of(table)) + f" ({', '.join(about)})" * bool(about)


def _plain_columns(
    table: Table, styles: list[Style], first: Chunk, chunks: Iterator[Chunk]
) -> Iterator[str]:
    axis = table.axis
    heads = [[axis.variable.label, axis.variable.unit], *([s.label, s.note] for s in styles)]
    widths = [max(map(len, head)) for head in heads]
    widths[0] = max(widths[0], len(axis.printed(axis.first)), len(axis.printed(axis.finite.last)))
    for chunk in chain([first], chunks):
        columns = _columns(table, styles, chunk)
        widths = [
            max(width, *map(len, cells)) for width, cells in zip(widths, columns, strict=True)
        ]
        rows: list[Sequence[str]] = list(zip(*columns, strict=True))
        if chunk is first:
            lines = [[one_line(head[i]) for head in heads] for i in (0, 1)]
            rows[:0] = [line for line in lines if any(line)]
        yield "".join("   ".join(map(str.rjust, row, widths)).rstrip() + "\n" for row in rows)


def _columns(table: Table, styles: list[Style], chunk: Chunk) -> list[list[str]]:
    pointed, first = table.definition.layout.pointed, table.row_of(chunk)
    arguments = [pointed(table.axis.printed(x)) for x in chunk.grid.arguments()]
    return [arguments, *(hung(style.figures(chunk.cells, first)) for style in styles)]


def hung(figures: Sequence[Figure]) -> list[str]:
    """Pad so that the digits stay in line whatever hangs beside them."""
    hang = max(len(str(figure)) - len(figure.text) for figure in figures)
    return [str(figure).ljust(len(figure.text) + hang) for figure in figures]
