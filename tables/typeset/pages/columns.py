"""How a column reads in print: its head, and each figure with what hangs beside it."""

from collections import Counter
from collections.abc import Mapping
from copy import copy
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from ...appendix.definitions import Column
from ...appendix.tables import Cells, Table
from ...geodesy.formulas import Formula, fixed_values, fixed_variable
from ...geodesy.quantities import SEVENTH
from ...languages import gettext, phrase, translated
from ...notation import figures
from ...notation.numbers import book_difference, book_logarithm, in_groups, plain, tens_added

_UNITS = {SEVENTH: phrase("7th place"), "″": phrase("seconds")}  # under a head


class Figure(NamedTuple):
    text: str = ""
    negative: bool = False  # printed as a trailing n
    tens: str = ""  # "−20", where the head of the column says otherwise
    raised: bool = False  # whether its last digit is marked as raised by the rounding
    mark: str = ""  # an edition's sign that refers to its apparatus

    @property
    def hung(self) -> str:
        return "n" * self.negative + (f" {self.tens}" if self.tens else "") + self.mark

    def __str__(self) -> str:
        return self.text + self.hung


class Style:
    """`sample` is the cells that decide which tens the head announces."""

    def __init__(self, table: Table, column: Column, sample: Mapping[str, Cells]) -> None:
        self.table, self.column, self.layout = table, column, table.definition.layout
        self.base = base = next((c for c in table.columns if c.name == column.of), column)
        self.is_mantissa = base.mantissa and base.places > 0 and base.notation != "dms"
        # Added tens would hide which digits are significant.
        as_in_book = (base.notation == "book" or self.is_mantissa) and not base.digits
        self.is_book_log = as_in_book and base.formula.is_log
        self.signs = table.companion(column, "sign")
        self.tens = self._tens(sample[column.name])

    def announcing(self, sample: Cells) -> "Style":
        """The same for a part of the column, which may have other tens."""
        if not any(sample) or (tens := self._tens(sample)) == self.tens:
            return self
        other = copy(self)
        other.tens = tens
        return other

    def _tens(self, sample: Cells) -> int:
        if not self.is_book_log or self.is_mantissa or self.column.role != "value":
            return 0
        tens = Counter(tens_added(x, self.column.places) for x in sample if x)
        return tens.most_common(1)[0][0] if tens and 0 not in tens else 0

    @property
    def label(self) -> str:
        if self.column.role == "value":
            return self.column.heading or formula_label(self.column.formula)
        return gettext("diff.") if self.column.role == "difference" else gettext("sign")

    @property
    def note(self) -> str:
        """What stands under the label: where the column differs from its fellows, and its unit."""
        return ", ".join(filter(None, [self.second, *self.remarks, self.announced]))

    @property
    def second(self) -> str:
        return self.under if self.column.role == "value" else ""

    @property
    def under(self) -> str:
        """The value of the second argument that the column stands under: "α = 15°"."""
        series = self.column.series
        if series is None:
            return ""
        value = self.layout.pointed(series.axis.written(series.value))
        variable = series.axis.variable
        return f"{variable.label} = {value} {variable.unit}".rstrip()

    @cached_property
    def remarks(self) -> list[str]:
        if self.column.role != "value":
            return []
        own = settings(self.table, self.column)
        shared = shared_settings(self.table) if own else []
        parts = [text for text in own if text not in shared]
        unit = self.column.formula.unit
        if unit and self.column.notation != "dms" and not self.is_book_log:
            parts.append(translated(_UNITS.get(unit, unit)))
        elif unit and self.column.formula.conversion:
            parts.append(unit)
        return parts

    @property
    def announced(self) -> str:
        return f"−{self.tens}" * bool(self.tens)

    def figures(self, cells: Mapping[str, Cells], first: int = 0) -> list[Figure]:
        """Of some rows, from the row `first` on."""
        own = cells[self.column.name]
        signs = cells[self.signs.name] if self.signs else own
        return [
            self._figure_of(row, units, bool(self.signs) and sign == -1)
            for row, (units, sign) in enumerate(zip(own, signs, strict=True), first)
        ]

    def _figure_of(self, row: int, units: int | None, negative: bool) -> Figure:
        if units is None:
            return Figure()
        return self.figure(units, negative, self.table.own_places(self.column, row))

    def figure_in(self, row: int) -> Figure:
        """With all its marks. This needs the whole table."""
        table = self.table
        if (units := table.cells[self.column.name][row]) is None:
            return Figure()
        negative = bool(self.signs and table.cells[self.signs.name][row] == -1)
        figure = self._figure_of(row, units, negative)
        if not self.column.raised:
            return figure
        # The digits of a figure with a minus sign were raised if the figure is too low.
        upward = 1 if self.is_book_log else (units > 0) - (units < 0)
        return figure._replace(raised=table.excesses(self.column)[row] * upward > 0)

    def figure(self, units: int, negative: bool = False, own: int | None = None) -> Figure:
        """`own` are the figure's places, where the column is in significant digits."""
        places, pointed = self.column.places, self.layout.pointed
        if self.column.role == "sign":
            return Figure(str(units))
        if self.column.role == "difference":  # read from the foot, it would have the other sign
            return Figure(
                self.difference(abs(units) if self.layout.semi_quadrantal else units, own)
            )
        if self.is_mantissa and (self.is_book_log or 0 <= units < 10**places):
            decimals = in_groups(units % 10**places, places, self.base.groups or places)[2:]
            return Figure(decimals, negative)
        if not self.is_book_log:
            return Figure(self._number(units, own))
        tens = tens_added(units, places)
        hung = f"−{tens}" if units and tens != self.tens else ""
        if self.base.groups:
            return Figure(self._number(units + tens * 10**places), negative, hung)
        return Figure(pointed(book_logarithm(units, places)), negative, hung)

    def difference(self, units: int, own: int | None = None) -> str:
        places = self.base.places
        if self.base.groups and (self.is_mantissa or self.is_book_log):  # its gaps are the entries'
            digits = in_groups(abs(units), places, self.base.groups).replace(".", " ")
            return "-" * (units < 0) + (digits.lstrip("0 ") or "0")
        if self.is_mantissa:
            return plain(units, 0)
        if self.is_book_log:
            return book_difference(units, places)
        return self._number(units, own)

    def _number(self, units: int, own: int | None = None) -> str:
        base, places = self.base, self.base.places
        while own is not None and places > max(own, 0) and units % 10 == 0:
            units, places = units // 10, places - 1
        if base.groups:
            return self.layout.pointed(in_groups(units, places, base.groups))
        return self.layout.pointed(figures.written(units, places, base.notation, False))


def formula_label(formula: Formula) -> str:
    """Some quantities have words for a symbol."""
    own = formula.quantity.label if formula.quantity and not formula.tree.operands else ""
    return formula.label.removesuffix(own) + gettext(own)


def title_of(table: Table) -> str:
    """A table of quantities has their labels for its title."""
    formulas = [column.formula for column in table.definition.columns]
    if table.definition.title == ", ".join(formula.label for formula in formulas):
        return ", ".join(map(formula_label, formulas))
    return translated(table.definition.title)


def settings(table: Table, column: Column) -> list[str]:
    """The fixed values of a column's other variables: "α = 15°"."""
    fixed = fixed_values([column.formula], table.axis.variable, column.at)
    second = column.series.axis.variable.name if column.series else ""
    pointed = table.definition.layout.pointed
    return [
        f"{variable.label} = {pointed(variable.written(value))}"
        for name, value in fixed.items()
        if isinstance(value, Fraction) and name != second
        for variable in [fixed_variable(name, column.at)]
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
