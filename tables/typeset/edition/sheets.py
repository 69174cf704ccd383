"""The sheets of a table with the edition's marks, and the entries that belong under each."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby

from ...appendix.tables import Table
from ..pages import layout
from ..pages.columns import Figure, Style
from ..pages.sheets import Row, Sheet, sheets_of
from .apparatus import ARGUMENT, Apparatus, Entry, Spot

# In points. The apparatus and the headnote are in type of 8 on 9.5 and of 9 on 11.
_LETTER, _LINE, _ABOVE = 4.2, 11, 14
_MOST = 0.3  # of a sheet's height is given up for each of them; a longer apparatus runs on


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
    area = layout.Area(table.definition.layout)
    most = int(_MOST * area.full_sheet)
    area.first_sheet -= min(most, _height(headnote, area))
    sheets = [*sheets_of(table, marked, {}, area)]
    if apparatus.entries:
        texts = ([" ".join(map(_text, own))] for own in _dealt(apparatus.entries, sheets))
        room = min(most, max(_height(text, area) for text in texts))
        area.first_sheet, area.full_sheet = area.first_sheet - room, area.full_sheet - room
        sheets = [*sheets_of(table, marked, {}, area)]
    arguments = {row: mark for (name, row), mark in apparatus.marks.items() if name == ARGUMENT}
    if arguments:
        sheets = [_with_arguments_marked(sheet, arguments) for sheet in sheets]
    return [*zip(sheets, _dealt(apparatus.entries, sheets), strict=True)]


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
