"""The figures of a table, arranged for a page. Text, HTML and LaTeX are all set from this."""

from collections.abc import Iterator, Sequence
from math import fsum
from typing import NamedTuple

from ...appendix.tables import Table
from ...errors import InputError
from ...languages import gettext
from . import layout, leads, parts
from .arrangements import Columns, Maker, Quoted, SemiQuadrantal, Strip, arrangements_of
from .columns import Style
from .entries import Cell, Head, foot_of, measured, spans

MOST_ROWS = 100_000
MOST_DIGITS = 50_000_000
_MARGIN_SCALE = 0.8  # the size of the proportional parts against that of the table


class Row(NamedTuple):
    line: int
    number: int | None  # the first row of the table in it; None if an earlier sheet has that too
    cells: list[Cell]  # the argument's first

    @property
    def leader(self) -> Cell | None:
        """In double entry, the cell whose leading digits hold for the row."""
        return next((cell for cell in self.cells[1:] if cell.lead), None)


class Sheet(NamedTuple):
    heads: list[Head]
    blocks: list[list[list[Row]]]
    span: str
    rows: int  # of the longest block
    size: int
    leading: str  # in points, like the padding
    padding: str
    wraps: bool  # whether the figures are longer than a line
    caption: Head | None  # over the heads
    feet: list[Head]
    under: str  # under the feet
    parts: list[parts.Parts]
    runs_across: bool
    apparatus: str = ""  # of an edition, as markup

    @property
    def spans(self) -> list[tuple[Head, int]]:
        return spans(self.heads)


def checked_for_pages(table: Table) -> None:
    if table.axis.rows > MOST_ROWS:
        raise InputError(
            f"{table.axis.rows:,} rows are too many for pages; the limit is {MOST_ROWS:,}. "
            "Take a larger step, or --format csv"
        )
    if table.axis.rows * sum(column.places for column in table.columns) > MOST_DIGITS:
        raise InputError(f"pages hold {MOST_DIGITS:,} decimals at most; use --format csv")


def sheets_of(
    table: Table, styles: list[Style], quoted: Quoted, area: layout.Area | None = None
) -> Iterator[Sheet]:
    area = area or layout.Area(table.definition.layout)
    height, anchored = area.first_sheet, set[int]()
    for arrangement in arrangements_of(table, styles, quoted):
        setter = _Setter(arrangement, area, anchored)
        for makers, frame in setter.panels():
            planned = setter.planned(frame.blocks)
            for blocks in planned:
                # A short last sheet is spaced like the full ones before it.
                leading = layout.leading([*planned[0], *blocks], height - setter.trim, frame.size)
                yield setter.sheet(makers, blocks, frame, leading)
                height = area.full_sheet


class _Setter:
    """Cuts one arrangement into sheets. `anchored` gathers the rows that a link can lead to."""

    def __init__(self, arrangement: Columns, area: layout.Area, anchored: set[int]) -> None:
        self.arrangement, self.area, self.anchored = arrangement, area, anchored
        self.layout, self.axis = arrangement.layout, arrangement.axis
        self.semi = arrangement if isinstance(arrangement, SemiQuadrantal) else None
        self.has_feet = bool(self.semi or arrangement.runs_across)
        self.has_margin = self.layout.parts in ("whole", "exact")
        self.whole = range(self.axis.rows)
        self.trim = layout.trim(
            bool(arrangement.caption(self.whole)) or self.layout.pairs, bool(self.semi)
        )
        self.families = arrangement.families()
        self.heads = self._widest_heads()
        for family in self.families:  # a shared head may be wider than its columns
            share = 0.5 * len(self.heads[family[0]].over) / len(family)
            for maker in family:
                head = self.heads[maker]
                self.heads[maker] = head._replace(figures=max(head.figures, share - head.hang))
        self.stub = self._measured(*arrangement.stub(self.whole))
        self.beside = self.stub.width * (2 if self.semi else 1)
        self.wraps = any(self.beside + h.width > area.widest - 2 for h in self.heads.values())

    def panels(self) -> Iterator[tuple[list[Maker], layout.Frame]]:
        """The columns that share a sheet."""
        families, margin = self.families, self._margin_width()
        beside = self.beside + margin
        widths = [[self.heads[maker].width for maker in family] for family in families]
        if any(beside + fsum(family) > self.area.widest - 4 for family in widths):
            families = [[maker] for maker in self.heads]
            widths = [[head.width] for head in self.heads.values()]
        for panel in [range(len(families))] if self.wraps else self.area.panels(beside, widths):
            makers = [maker for i in panel for maker in families[i]]
            sides = [self.stub.width] * (2 if self.semi else 1)
            needs = [*sides, *(self.heads[maker].width for maker in makers)]
            blocks = self.layout.blocks or int(self.has_feet)
            yield makers, self.area.frame(needs, self.axis.rows, blocks, margin)

    def planned(self, blocks: int) -> list[list[layout.Block]]:
        grouped = layout.groups(self.axis, self.layout.group)
        usual = layout.ROWS_ACROSS if self.arrangement.runs_across else layout.usual_rows(self.axis)
        if self.semi:
            whole = self.area.fitting(layout.ROWS_SEMI) == layout.ROWS_SEMI
            most = self.layout.rows or layout.ROWS_SEMI // (1 if whole else 2)
            return layout.closed_sheets(self.axis, grouped, most)
        return layout.sheets(grouped, blocks, self.layout.rows or self.area.fitting(usual))

    def sheet(
        self, makers: list[Maker], blocks: list[layout.Block], frame: layout.Frame, leading: float
    ) -> Sheet:
        arrangement, lines = self.arrangement, range(blocks[0][0].start, blocks[-1][-1].stop)
        strips = [arrangement.stub(lines), *(maker(lines) for maker in makers)]
        if self.semi:
            strips = [*map(_closed, strips), self.semi.complement(lines)]
        rows = [self._rows(strips, block, lines.start) for block in blocks]
        cells = zip(*(row.cells for block in rows for group in block for row in group), strict=True)
        heads = [self._measured(s.head, column) for s, column in zip(strips, cells, strict=True)]
        for i, maker in enumerate(makers, 1):  # every sheet has the same columns, if it can
            if not self.has_feet and (whole := self.heads[maker]).note == heads[i].note:
                heads[i] = whole
        if not self.semi:
            heads[0] = self.stub
        size = layout.size_for(leading, frame.size)
        return Sheet(
            heads,
            rows,
            self._span(lines),
            max(map(layout.rows_in, blocks)),
            size,
            f"{leading:.2f}",
            f"{frame.padding / 2 * size:.2f}",
            self.wraps,
            arrangement.caption(lines),
            [foot_of(h, arrangement.styles) for h in heads] if self.semi else heads * self.has_feet,
            self.semi.under(lines) if self.semi else "",
            self._margin(lines, {head.name for head in heads}, blocks[0]),
            arrangement.runs_across,
        )

    def _rows(self, strips: list[Strip], block: layout.Block, first: int) -> list[list[Row]]:
        own = slice(block[0].start - first, block[-1].stop - first)
        lines = zip(*self._reduced(strips, own), strict=True)
        return [
            [Row(line, self._anchor(line), [*next(lines)]) for line in group] for group in block
        ]

    def _reduced(self, strips: list[Strip], own: slice) -> list[Sequence[Cell]]:
        """The columns of one block, with each lead printed once."""
        columns: list[Sequence[Cell]] = [strip.cells[own] for strip in strips]
        entries = []
        for i, strip in enumerate(strips):
            if strip.head.role == "value" and self.arrangement.runs_across:
                entries.append(i)
            elif strip.head.role == "complement":  # which is read upward
                columns[i] = leads.down(columns[i][::-1])[::-1]
            else:
                columns[i] = leads.down(columns[i])
        across = leads.across([*zip(*(columns[i] for i in entries), strict=True)])
        for i, column in zip(entries, zip(*across, strict=True), strict=True):
            columns[i] = column
        return columns

    def _anchor(self, line: int) -> int | None:
        row = self.arrangement.rows(range(line, line + 1)).start
        if row in self.anchored:
            return None
        self.anchored.add(row)
        return row

    def _widest_heads(self) -> dict[Maker, Head]:
        """Each column as wide as it is anywhere in the table."""
        makers = [maker for family in self.families for maker in family]
        strips = [maker(self.whole) for maker in makers]
        columns = self._reduced(strips, slice(None))
        return {
            maker: self._measured(strip.head, cells)
            for maker, strip, cells in zip(makers, strips, columns, strict=True)
        }

    def _measured(self, head: Head, cells: Sequence[Cell]) -> Head:
        return measured(head, cells, self.layout.change == "star")

    def _span(self, lines: range) -> str:
        table, rows = self.arrangement.table, self.arrangement.rows(lines)
        ends = (table.axis.printed(table.arguments[row]) for row in (rows[0], rows[-1]))
        first, last = map(self.layout.pointed, ends)
        return first if first == last else gettext("{first} to {last}", first=first, last=last)

    def _margin(self, lines: range, names: set[str], block: layout.Block) -> list[parts.Parts]:
        if not self.has_margin or self.wraps:
            return []
        differences = self.arrangement.differences(lines, names)
        room = layout.rows_in(block) + len(block) - 1
        return parts.margin(self.arrangement.table.axis, self.layout, differences, room)

    def _margin_width(self) -> float:
        if not self.has_margin or self.wraps:
            return 0
        names = {head.name for head in self.heads.values()}
        largest = max(self.arrangement.differences(self.whole, names), key=abs, default=0)
        widest = parts.margin(self.arrangement.table.axis, self.layout, [largest], 0)
        line = "".join(widest[0].lines[-1]) if widest else ""
        return _MARGIN_SCALE * parts.SIDE_BY_SIDE * (layout.width(line) + 2) * bool(line)


def _closed(strip: Strip) -> Strip:
    """The last row of a semi-quadrantal sheet closes it: its difference is on the next."""
    if strip.head.role != "difference":
        return strip
    return Strip(strip.head, [*strip.cells[:-1], Cell()])
