"""Which figure stands in which line and column, before a table is cut into sheets."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property, partial
from itertools import groupby, pairwise
from typing import NamedTuple

from ...appendix.axes import Axis
from ...appendix.published.verifying import Verdict
from ...appendix.tables import Table
from ...exact.rounding import exact_places, to_units
from ...exact.tabulation import Grid
from ...notation.angles import GON, dms, fields_needed
from ...notation.numbers import plain, shortest
from . import leads, parts
from .columns import Figure, Style
from .entries import Cell, Head, argument_cell, argument_head, label_of

Quoted = Mapping[tuple[str, int], Sequence[Verdict]]


class Strip(NamedTuple):
    """A printed column, for some lines."""

    head: Head
    cells: list[Cell]


Maker = Callable[[range], Strip]


class Columns:
    """A line to each argument, and a column to each style."""

    runs_across = False

    def __init__(self, table: Table, styles: list[Style], shown: list[int], quoted: Quoted) -> None:
        self.table, self.styles, self.shown, self.quoted = table, styles, shown, quoted
        self.layout = table.definition.layout
        self._cells: dict[tuple[int, int, int], Cell] = {}
        self._tails = {j: self._tail(styles[j]) for j in shown}

    @cached_property
    def axis(self) -> Axis:
        """The argument of each line."""
        return self.table.axis

    def rows(self, lines: range) -> range:
        """The rows of the table that these lines hold."""
        return lines

    def families(self) -> list[list[Maker]]:
        """The columns after the argument. Those of a family stay on one sheet if they can."""
        runs = groupby(self.shown, lambda j: self.styles[j].base.name)
        return [[partial(self._strip, j) for j in family] for _, family in runs]

    def caption(self, lines: range) -> Head | None:
        """What the figures are, where the heads do not say it."""
        return None

    def stub(self, lines: range) -> Strip:
        cells = [self._stubs[i] for i in lines]
        return Strip(argument_head(self.table.axis), cells)

    def differences(self, lines: range, names: set[str]) -> Iterator[int]:
        """Those that a reader of these lines meets: of the columns that print them, or of all."""
        rows, styles = self.rows(lines), [self.styles[j] for j in self.shown]
        values = [s for s in styles if s.column.role == "value" and s.column.name in names]
        for style in [s for s in values if s.column.differences] or values:
            cells = self.table.cells[style.column.name][rows.start : rows.stop + 1]
            found = {b - a for a, b in pairwise(cells) if a is not None and b is not None}
            ends = [x for x in cells if x is not None]
            shrinks = len(ends) > 2 and abs(ends[1] - ends[0]) > abs(ends[-1] - ends[-2])
            yield from sorted(found, key=abs, reverse=shrinks)

    @cached_property
    def _stubs(self) -> list[Cell]:
        texts = [self.layout.pointed(self._stub_text(x)) for x in self.axis]
        tail = leads.tail_of(texts, self.layout.leading)
        return [leads.split(argument_cell(text), tail) for text in texts]

    def _stub_text(self, x: Fraction) -> str:
        return self.axis.printed(x)

    def _strip(self, j: int, lines: range) -> Strip:
        style = self._style(j, lines)
        return Strip(self._head(style, j), [self._cell(j, style, row) for row in lines])

    def _head(self, style: Style, j: int) -> Head:
        return label_of(style, j + 1)

    def _style(self, j: int, lines: range) -> Style:
        """Tens that hold for a whole sheet go into its head, though they change on another."""
        style, rows = self.styles[j], self.rows(lines)
        return style.announcing(self.table.cells[style.column.name][rows.start : rows.stop])

    def _cell(self, j: int, style: Style, row: int) -> Cell:
        key = (j, style.tens, row)  # each is asked for twice: for the widths, and for its sheet
        if key not in self._cells:
            cell = Cell(style.figure_in(row), row, self.quoted.get((style.column.name, row), ()))
            self._cells[key] = leads.split(cell, self._tails[j])
        return self._cells[key]

    def _tail(self, style: Style) -> int:
        if not style.column.leading:
            return 0
        texts = (figure.text for figure in style.figures(self.table.cells))
        return leads.tail_of(texts, style.column.leading)


class BySecondArgument(Columns):
    """The columns of one formula, headed by the values of its second argument."""

    def caption(self, lines: range) -> Head:
        style = self.styles[self.shown[0]]
        return label_of(style, self.shown[0] + 1)._replace(note=", ".join(style.remarks))

    def _head(self, style: Style, j: int) -> Head:
        if style.column.role != "value":
            return label_of(style, j + 1)
        return Head(style.second, "", style.announced, style.column.name)


class InPairs(Columns):
    """The columns of all formulas, together under each value of the second argument."""

    def families(self) -> list[list[Maker]]:
        under: dict[Fraction | None, list[Maker]] = {None: []}
        for j in self.shown:
            series = self.styles[j].column.series
            family = under.setdefault(series.value if series else None, [])
            family.append(partial(self._paired, j, not family))
        return [family for family in under.values() if family]

    def _paired(self, j: int, is_first: bool, lines: range) -> Strip:
        style = self._style(j, lines)
        head, cells = self._strip(j, lines)
        note = ", ".join(filter(None, [*style.remarks, style.announced]))
        return Strip(head._replace(note=note, over=style.under, parted=is_first), cells)


class Across(Columns):
    """Consecutive entries of one column side by side: double entry by a last digit or minutes."""

    runs_across = True

    @cached_property
    def _skipped(self) -> int:
        """The empty places before the first entry, so that each line begins at a round argument."""
        grid = self.table.axis.grids[0]
        steps = grid.start / grid.step
        return int(steps % self.layout.across) if steps.denominator == 1 else 0

    @cached_property
    def axis(self) -> Axis:
        whole, across = self.table.axis, self.layout.across
        start, step, rows = whole.grids[0]
        lines = Grid(
            start - self._skipped * step, step * across, -(-(rows + self._skipped) // across)
        )
        return Axis.of(whole.variable, [lines], whole.gon, whole.is_log, whole.sexagesimal)

    def rows(self, lines: range) -> range:
        first, stop = (i * self.layout.across - self._skipped for i in (lines.start, lines.stop))
        return range(max(first, 0), min(stop, self.table.axis.rows))

    def caption(self, lines: range) -> Head:
        return label_of(self._style(self.shown[0], lines), self.shown[0] + 1)

    def families(self) -> list[list[Maker]]:
        value, *others = self.shown
        makers: list[list[Maker]] = [
            [partial(self._entries, value, k)] for k in range(self.layout.across)
        ]
        for j in others:
            if self.styles[j].column.role == "difference":
                makers[-1].append(partial(self._closing, j))
            else:  # a sign stays beside its entry
                for k, family in enumerate(makers):
                    family.append(partial(self._entries, j, k))
        if self.layout.parts == "mean":
            makers.append([partial(self._mean, *share) for share in parts.shares(self.table.axis)])
        return makers

    def _row(self, line: int, k: int) -> int | None:
        row = line * self.layout.across + k - self._skipped
        return row if 0 <= row < self.table.axis.rows else None

    def _entries(self, j: int, k: int, lines: range) -> Strip:
        style, across = self._style(j, lines), self.layout.across
        rows = (self._row(line, k) for line in lines)
        cells = [Cell() if row is None else self._cell(j, style, row) for row in rows]
        if style.column.role != "value":
            return Strip(label_of(style, j + 1), cells)
        text = self.layout.pointed(self._offset(k))
        return Strip(Head(text, name=style.column.name, parted=across == 2 * k >= 8), cells)

    def _closing(self, j: int, lines: range) -> Strip:
        """The difference from the last entry of a line to the first of the next."""
        head, cells = self._entries(j, self.layout.across - 1, lines)
        return Strip(head._replace(parted=True), cells)

    def _mean(self, name: str, share: Fraction, lines: range) -> Strip:
        entries = self.table.cells[self.styles[self.shown[0]].column.name]

        def cell(line: int) -> Cell:
            rows = self.rows(range(line, line + 1))
            run = entries[rows.start : rows.stop + 1]
            if len(run) < 2 or None in run or run[0] is None or run[-1] is None:
                return Cell()
            return Cell(Figure(parts.part(Fraction(run[-1] - run[0], len(run) - 1), share)))

        is_first = name == parts.shares(self.table.axis)[0][0]
        return Strip(Head(name, role="part", parted=is_first), [*map(cell, lines)])

    @cached_property
    def _last_place(self) -> int | None:
        """The decimal place of the digit that runs across, if the table is by a last digit."""
        axis = self.table.axis
        if (
            self.layout.across != 10
            or self.axis.first < 0
            or self.axis.first % self.axis.grids[0].step
        ):
            return None
        if axis.in_degrees or axis.sexagesimal:
            return None
        step = axis.grids[0].step / (GON if axis.gon else 1)
        places = exact_places(step)
        return places if places is not None and step * 10**places == 1 else None

    def _stub_text(self, x: Fraction) -> str:
        if (places := self._last_place) is None:
            return self.axis.printed(x)
        gon = self.table.axis.gon
        return plain(to_units(x / (GON if gon else 1), places - 1), max(places - 1, 0)) + "g" * gon

    def _offset(self, k: int) -> str:
        """The head of the kth column: what is added to the argument of the line."""
        if self._last_place is not None:
            return "." * (self._last_place == 1) + str(k)
        axis = self.table.axis
        step, sign = axis.grids[0].step, "+" * (self.axis.first < 0)
        if axis.sexagesimal:
            return sign + axis.printed(k * step)
        if axis.gon or not axis.variable.is_angle:
            step /= GON if axis.gon else 1
            places = axis.decimals[-1][2]
            return sign + plain(to_units(k * step, places), places) + "g" * axis.gon
        last, fields = step * (self.layout.across - 1), fields_needed(step)
        if last < Fraction(1, 60):
            return f"{sign}{shortest(k * step * 3600)}″"
        text = dms(to_units(k * step * 3600, axis.places), axis.places, fields=fields)
        return sign + (text.removeprefix("0°").removeprefix("0") if last < 1 else text)


class SemiQuadrantal(Columns):
    """Read from the head by the argument on the left, and from the foot by its complement."""

    def degree(self, lines: range) -> int | None:
        """The degree that these lines lie in, if they can be headed by it and count minutes."""
        first, last = (self.table.arguments[i] for i in (lines[0], lines[-1]))
        degree = min(first // 1, 89)
        has_minutes = self.axis.in_degrees and self.axis.fields > 1
        return degree if has_minutes and degree >= 0 and last <= degree + 1 else None

    def caption(self, lines: range) -> Head | None:
        degree = self.degree(lines)
        return None if degree is None else Head(f"{degree}°")

    def under(self, lines: range) -> str:
        degree = self.degree(lines)
        return "" if degree is None else f"{89 - degree}°"

    def stub(self, lines: range) -> Strip:
        degree = self.degree(lines)
        return self._side([self.table.arguments[i] for i in lines], degree)

    def complement(self, lines: range) -> Strip:
        degree = self.degree(lines)
        angles = [90 - self.table.arguments[i] for i in lines]
        head, cells = self._side(angles, None if degree is None else 89 - degree)
        return Strip(head._replace(name="", role="complement"), cells)

    def _side(self, angles: list[Fraction], degree: int | None) -> Strip:
        axis, head = self.axis, argument_head(self.axis)
        if degree is None:
            return Strip(
                head, [argument_cell(self.layout.pointed(axis.printed(x))) for x in angles]
            )
        if axis.fields == 2:
            cells = [Cell(Figure(str((x - degree) * 60))) for x in angles]
            return Strip(head._replace(text="′", tex=""), cells)
        seconds = [self.layout.pointed(axis.printed(x).partition("′")[2]) for x in angles]
        minutes = [f"{(x - degree) * 60 // 1}′" for x in angles]
        return Strip(head, [Cell(Figure(s), lead=m) for m, s in zip(minutes, seconds, strict=True)])


def arrangements_of(table: Table, styles: list[Style], quoted: Quoted) -> Iterator[Columns]:
    """A table of double entry has one for each formula, and any other table one in all."""
    layout = table.definition.layout
    if layout.pairs and styles:
        yield InPairs(table, styles, list(range(len(styles))), quoted)
        return

    def formula(j: int) -> str:
        base = styles[j].base
        return base.name if layout.across else base.series.name if base.series else ""

    for name, shown in groupby(range(len(styles)), formula):
        kind = SemiQuadrantal if layout.semi_quadrantal else Columns
        kind = Across if layout.across else BySecondArgument if name else kind
        yield kind(table, styles, list(shown), quoted)
