"""What a person says that cells read, put in the place of what we read."""

from collections.abc import Callable
from fractions import Fraction

from ..description.model import DescribedTable, Reading
from ..figures.cells import Cell, Cells, SettledCell
from ..page import Page
from ..transcript import ArgumentFault, Transcript
from .arguments import factors_of
from .likeness import Target
from .patterns import Pattern


class Readings:
    def __init__(self, table: DescribedTable, pages: list[Page]) -> None:
        self._table, self._numbers = table, {page.name: page.number for page in pages}
        self._used: set[Reading] = set()

    def without_cells(
        self, is_found: Callable[[Fraction, int], bool]
    ) -> list[tuple[Fraction, int]]:
        """The stated cells that were not found, but that a person has read."""
        numbers = {column.name: n for n, column in enumerate(self._table.columns)}
        cells = (
            (reading.argument, numbers[reading.column])
            for reading in self._table.readings
            if (reading.reads or reading.illegible) and reading.column in numbers
            if reading.page in (0, *self._numbers.values())
        )
        return [c for c in dict.fromkeys(cells) if c[0] in self._table.range and not is_found(*c)]

    def applied(
        self, target: Target, arguments: list[Fraction | None], cells: Cells
    ) -> dict[int, Reading]:
        """The cells are changed. The result is the readings by their rows."""
        found = self._of("diff_" * bool(target.towards) + target.column.name, arguments, cells)
        for row, reading in found.items():
            if (cell := cells[row]) and (reading.reads or reading.illegible):
                cells[row] = SettledCell(*cell._replace(text=reading.reads or cell.text or "?"))
        return found

    def settle_arguments(self, table: Transcript) -> None:
        readers = [Pattern(self._table, [], factor) for factor in factors_of(self._table)]
        table.readings = self._of(self._table.variable.name, table.arguments, table.cells)
        for row, reading in table.readings.items():
            cell, x, text = table.cells[row], reading.argument, reading.reads
            if cell and (text or reading.illegible or reading.unsure):
                table.faults.pop(row, None)
                table.cells[row] = cell = SettledCell(*cell._replace(text=text or cell.text))
                if text and not any(x in reader.readings(text, x) for reader in readers):
                    kind, remark = "misprinted_argument", reading.note
                    table.faults[row] = [ArgumentFault(cell, kind, remark, table.written(x))]

    def _of(self, name: str, arguments: list[Fraction | None], cells: Cells) -> dict[int, Reading]:
        """A page or a line chooses among the places of a cell that is printed more than once.

        Of two readings the later prevails, but a mere note takes nothing back.
        """
        said: dict[int, Reading] = {}
        own = [reading for reading in self._table.readings if reading.column == name]
        rows: dict[Fraction | None, list[int]] = {}
        for row, x in enumerate(arguments if own else ()):
            rows.setdefault(x, []).extend([row] * bool(cells[row]))
        for reading in own:
            found = rows.get(reading.argument, [])
            for row in found:
                if len(found) == 1 or self._is_at(reading, cells[row]):
                    self._used.add(reading)
                    is_note = not (reading.reads or reading.illegible or reading.unsure)
                    earlier = said.get(row, reading) if is_note else reading
                    said[row] = earlier._replace(note=reading.note)
        return said

    def _is_at(self, reading: Reading, cell: Cell | None) -> bool:
        page = cell and self._numbers.get(cell.line.page)
        return bool(cell and reading.page in (0, page) and reading.line in (0, cell.line.number))

    def strays(self) -> list[str]:
        """Those that fit no cell, in words."""
        written = self._table.definition.axis.written
        return [
            f"The reading of {reading.column} at {written(reading.argument)} fits no cell: "
            f"{reading.reads or ('illegible' if reading.illegible else reading.note or 'unsure')}"
            for reading in self._table.readings
            if reading not in self._used
        ]
