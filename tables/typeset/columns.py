"""How a column reads in print: its head, and each figure with what hangs beside it."""

from collections import Counter
from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple

from ..appendix.definitions import Column
from ..appendix.tables import Cells, Table
from ..geodesy.formulas import fixed_values
from ..geodesy.quantities import SEVENTH
from ..geodesy.variables import VARIABLES
from ..notation import figures
from ..notation.numbers import book_difference, book_logarithm, book_number, tens_added


class Figure(NamedTuple):
    text: str = ""
    negative: bool = False  # printed as a trailing n
    tens: str = ""  # "−20", where the head of the column says otherwise

    def __str__(self) -> str:
        return self.text + "n" * self.negative + (f" {self.tens}" if self.tens else "")


class Style:
    """`sample` is the cells that decide which tens the head announces."""

    def __init__(self, table: Table, column: Column, sample: Mapping[str, Cells]) -> None:
        self.table, self.column = table, column
        self.base = next((c for c in table.columns if c.name == column.of), column)
        self.is_book_log = self.base.notation == "book" and self.base.formula.is_log
        self.signs = table.companion(column, "sign")
        self.tens = 0
        if self.is_book_log and column.role == "value":
            tens = Counter(tens_added(x, column.places) for x in sample[column.name] if x)
            self.tens = tens.most_common(1)[0][0] if tens and 0 not in tens else 0

    @property
    def label(self) -> str:
        if self.column.role == "value":
            return self.column.heading or self.column.formula.label
        return "diff." if self.column.role == "difference" else "sign"

    @property
    def note(self) -> str:
        """What stands under the label: where the column differs from its fellows, and its unit."""
        if self.column.role != "value":
            return ""
        shared = shared_settings(self.table)
        parts = [text for text in settings(self.table, self.column) if text not in shared]
        unit = self.column.formula.unit
        if unit and self.column.notation != "dms" and not self.is_book_log:
            parts.append({SEVENTH: "7th place", "″": "seconds"}.get(unit, unit))
        elif unit and self.column.formula.conversion:
            parts.append(unit)
        return ", ".join(parts + [f"−{self.tens}"] * bool(self.tens))

    def figures(self, cells: Mapping[str, Cells]) -> list[Figure]:
        own = cells[self.column.name]
        signs = cells[self.signs.name] if self.signs else own
        return [
            Figure() if units is None else self.figure(units, bool(self.signs) and sign == -1)
            for units, sign in zip(own, signs, strict=True)
        ]

    def figure(self, units: int, negative: bool = False) -> Figure:
        places = self.column.places
        if self.column.role == "sign":
            return Figure(str(units))
        if self.column.role == "difference":
            return Figure(self.difference(units))
        if not self.is_book_log:
            return Figure(figures.written(units, places, self.column.notation, False))
        tens = tens_added(units, places)
        hung = f"−{tens}" if units and tens != self.tens else ""
        return Figure(book_logarithm(units, places), negative, hung)

    def difference(self, units: int) -> str:
        if self.is_book_log:
            return book_difference(units, self.base.places)
        if self.base.notation == "book":
            return book_number(units, self.base.places)
        return figures.written(units, self.base.places, self.base.notation, False)


def settings(table: Table, column: Column) -> list[str]:
    """The fixed values of a column's other variables: "α = 15°"."""
    fixed = fixed_values([column.formula], table.axis.variable, column.at)
    return [
        f"{VARIABLES[name].label} = {VARIABLES[name].written(value)}"
        for name, value in fixed.items()
        if isinstance(value, Fraction)
    ]


def shared_settings(table: Table) -> list[str]:
    """The fixed values that hold wherever their variable is used, and so are stated once."""
    found = dict.fromkeys(text for column in table.columns for text in settings(table, column))
    variables = Counter(text.partition(" = ")[0] for text in found)
    return [text for text in found if variables[text.partition(" = ")[0]] == 1]


def styles_of(table: Table, sample: Mapping[str, Cells]) -> list[Style]:
    """The columns that are printed in every row. Jordan's n takes the place of a sign column."""
    styles = [Style(table, column, sample) for column in table.columns if not column.constant]
    return [s for s in styles if not (s.column.role == "sign" and s.is_book_log)]
