"""The sheets of a table with the edition's marks, and the entries that belong under each."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import groupby

from ...appendix.layouts import Layout
from ...appendix.tables import Table
from ...errors import InputError
from ..pages import layout
from ..pages.columns import Figure, Style
from ..pages.sheets import Row, Sheet, sheets_of
from .apparatus import ARGUMENT, Apparatus, Entry, Spot

# In points, and rather too much: the width of a letter, a line, and the space before a note.
_LETTER, _LINE, _ABOVE = 4.2, 11, 14
_MOST = 0.3  # of a sheet's height is given up for each of them; a longer apparatus runs on
_LEGIBLE = 7  # points: no smaller type is taken to make room


class _Marked(Style):
    def __init__(self, style: Style, marks: Mapping[Spot, str]) -> None:
        super().__init__(style.table, style.column, style.table.cells)
        self._marks = marks

    def figure_in(self, row: int) -> Figure:
        return super().figure_in(row)._replace(mark=self._marks.get((self.column.name, row), ""))


def marked_sheets(
    table: Table, styles: list[Style], apparatus: Apparatus, headnote: Sequence[str]
) -> list[tuple[Sheet, list[Entry]]]:
    """They are set once to see how long an apparatus gets, and again with room for it."""
    marked: list[Style] = [_Marked(style, apparatus.marks) for style in styles]
    sheets = [*sheets_of(table, marked, {})]
    legible = min(_LEGIBLE, *(sheet.size for sheet in sheets))
    texts = ([" ".join(map(_text, own))] for own in _dealt(apparatus.entries, sheets) if own)
    for area in _areas(table.definition.layout, headnote, [*texts]):
        with suppress(InputError):  # The rows do not fit.
            closer = [*sheets_of(table, marked, {}, area)]
            if min(sheet.size for sheet in closer) >= legible:
                sheets = closer
                break
    arguments = {row: mark for (name, row), mark in apparatus.marks.items() if name == ARGUMENT}
    if arguments:
        sheets = [_with_arguments_marked(sheet, arguments) for sheet in sheets]
    return [*zip(sheets, _dealt(apparatus.entries, sheets), strict=True)]


def _areas(stated: Layout, headnote: Sequence[str], feet: list[list[str]]) -> Iterator[layout.Area]:
    """What is left for the table, the least first. Where its rows are stated they cannot be fewer:
    then the headnote gets a page to itself, and at last the apparatus runs on."""
    whole = layout.Area(stated)
    most = int(_MOST * whole.full_sheet)
    head = min(most, _height(headnote, whole)) + whole.full_sheet - whole.first_sheet
    foot = min(most, max((_height(own, whole) for own in feet), default=0))
    for above, below in (head, foot), (0, foot), (0, foot // 2), (0, min(foot, _ABOVE + _LINE)):
        area = layout.Area(stated)
        area.full_sheet -= below
        area.first_sheet = area.full_sheet - above
        yield area


def _text(entry: Entry) -> str:
    parts = entry.argument, entry.column, entry.words, entry.printed, entry.right, entry.place
    return "  ".join([*parts, entry.note])


def _height(paragraphs: Sequence[str], area: layout.Area) -> int:
    return _ABOVE + sum(_LINE * (1 + int(len(text) * _LETTER / area.line)) for text in paragraphs)


def _rows(sheet: Sheet) -> Iterator[Row]:
    return (row for block in sheet.blocks for group in block for row in group)


def _dealt(entries: list[Entry], sheets: list[Sheet]) -> list[list[Entry]]:
    """To the first sheet that has an entry's cell, or else its row."""
    of_cell: dict[Spot, int] = {}
    of_row: dict[int, int] = {}
    for at, sheet in enumerate(sheets):
        for row in _rows(sheet):
            for head, cell in zip(sheet.heads, row.cells, strict=True):
                if cell.row is not None:
                    of_cell.setdefault((head.name, cell.row), at)
                    of_row.setdefault(cell.row, at)
    dealt: list[list[Entry]] = [[] for _ in sheets]
    for entry in entries:
        dealt[of_cell.get(entry.spot, of_row[entry.spot[1]])].append(entry)
    return [sorted(_in_runs(own), key=lambda entry: entry.spot[1]) for own in dealt]


def _in_runs(entries: list[Entry]) -> Iterator[Entry]:
    """Neighbours in a column that were not found make one entry."""
    yield from (entry for entry in entries if not entry.is_missing)
    missing = sorted((entry for entry in entries if entry.is_missing), key=lambda e: e.spot)
    for _, run in groupby(enumerate(missing), lambda p: (p[1].spot[0], p[1].spot[1] - p[0])):
        first, *more = (entry for _, entry in run)
        span = f"{first.argument} to {more[-1].argument}" if more else first.argument
        yield first._replace(argument=span, place=first.place * (not more))


def _with_arguments_marked(sheet: Sheet, marks: Mapping[int, str]) -> Sheet:
    def marked(row: Row) -> Row:
        stub, *cells = row.cells
        mark = max(marks.get(cell.row, "") if cell.row is not None else "" for cell in cells)
        return row._replace(cells=[stub._replace(figure=stub.figure._replace(mark=mark)), *cells])

    return sheet._replace(blocks=[[[*map(marked, g)] for g in block] for block in sheet.blocks])
