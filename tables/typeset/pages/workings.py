"""A look-up, line by line, as a reader of the book would write it down."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import NamedTuple

from ...appendix.axes import Axis
from ...appendix.interpolations import Entry, Interpolation, Place, interpolated, place_of
from ...appendix.tables import Table
from ...errors import InputError, unknown
from ...exact.rounding import exact_places
from ...notation.numbers import plain, shortest
from ..terminal.text import hung, one_line, title_line
from .columns import Figure, Style
from .entries import Head, foot_of, label_of


class Working(NamedTuple):
    wanted: str
    heads: list[Head]
    lines: list[tuple[str, list[Figure]]]
    remarks: list[str]


def value_styles(table: Table) -> list[Style]:
    """The columns that can be looked up. Each figure carries its own tens."""
    columns = [c for c in table.columns if c.role == "value" and not c.constant]
    return [Style(table, column, {column.name: []}) for column in columns]


def argument_text(axis: Axis, x: Fraction) -> str:
    """As a reader would write it: a negative logarithm with its ten."""
    return axis.written(x + 10 * (axis.is_log and -10 <= x < 0))


def factor(x: Fraction) -> str:
    """Exactly: 0.3, or 1/3."""
    return str(x) if exact_places(x) is None else shortest(x)


def working(table: Table, x: Fraction, names: Sequence[str] = ()) -> Working:
    """`names` are the columns wanted; without any, all are."""
    axis, layout, styles = table.axis, table.definition.layout, value_styles(table)
    known = [style.column.name for style in styles]
    if not known:
        raise InputError("the table has only constants, so there is nothing to look up")
    for name in names:
        if name not in known:
            raise unknown("column", name, known, f"choose from {', '.join(known[:12])}")
    heads = [label_of(style, j + 1) for j, style in enumerate(styles)]
    wanted, remarks = f"{axis.variable.label} = {layout.pointed(argument_text(axis, x))}", []
    outside = not axis.first <= x <= axis.last
    if layout.semi_quadrantal and outside and axis.first <= 90 - x <= axis.last:
        x, heads = 90 - x, [foot_of(head, styles) for head in heads]
        remarks.append(f"Read from the foot, for the complement {layout.pointed(axis.written(x))}.")
    chosen = [j for j, name in enumerate(known) if name in names or not names]
    styles, heads = [styles[j] for j in chosen], [heads[j] for j in chosen]
    place = place_of(axis, x)
    found = [interpolated(table, style.column, place) for style in styles]
    remarks += [
        f"The rows give no result for {head.text}: {cause}."
        for head, one in zip(heads, found, strict=True)
        if (cause := _hindrance(one))
    ]
    return Working(wanted, heads, _lines(table, place, styles, found), remarks)


def _lines(
    table: Table, place: Place, styles: list[Style], found: list[Interpolation]
) -> list[tuple[str, list[Figure]]]:
    pointed, p = table.definition.layout.pointed, place.fraction

    def entries(get: Callable[[Interpolation], Entry]) -> list[Figure]:
        pairs = zip(styles, map(get, found), strict=True)
        return [Figure() if u is None else style.figure(u, n) for style, (u, n) in pairs]

    def amounts(get: Callable[[Interpolation], int | None]) -> list[Figure]:
        pairs = zip(styles, map(get, found), strict=True)
        return [Figure("" if units is None else style.difference(units)) for style, units in pairs]

    rows = [f"entry for {table.axis.printed(x)}" for x in place.rows]
    lines = [(rows[0], entries(lambda one: one.entries[0]))]
    if p:
        lines += [
            (rows[1], entries(lambda one: one.entries[1])),
            ("difference", amounts(lambda one: one.difference)),
            (f"proportional part, × {factor(p)}", amounts(lambda one: one.proportional)),
        ]
    if any(one.curvature for one in found):
        lines += [
            ("second difference", amounts(lambda one: one.second_difference)),
            (f"its part, × {factor(p * (p - 1) / 2)}", amounts(lambda one: one.curvature)),
        ]
    lines.append(("result", entries(lambda one: one.result)))
    lines.append(("computed directly", entries(lambda one: one.direct)))
    if any(map(_error, found)):
        lines.append(("error of the result", amounts(_error)))
    return [(pointed(label), figures) for label, figures in lines]


def _error(found: Interpolation) -> int | None:
    result, direct = found.result.units, found.direct.units
    return None if result is None or direct is None else result - direct


def _hindrance(found: Interpolation) -> str:
    if any(entry.units is None for entry in found.entries):
        return "an entry is empty"
    return "the number changes its sign between them" * (found.result.units is None)


def working_text(table: Table, worked: Working) -> str:
    heads = [[worked.wanted, ""], *([head.text, head.note] for head in worked.heads)]
    labels, figures = zip(*worked.lines, strict=True)
    cells = [labels, *(hung(column) for column in zip(*figures, strict=True))]
    columns = [[*map(one_line, head), *rest] for head, rest in zip(heads, cells, strict=True)]
    left, *widths = (max(map(len, column)) for column in columns)
    lines = [
        "   ".join([label.ljust(left), *map(str.rjust, row, widths)]).rstrip()
        for label, *row in zip(*columns, strict=True)
    ]
    remarks = [""] * bool(worked.remarks) + [*map(one_line, worked.remarks)]
    return "\n".join([title_line(table), "", *filter(None, lines), *remarks, ""])


def for_browsers(table: Table) -> dict[str, object]:
    """The printed entries, as lookup.js needs them. A number is a text there, to stay exact."""
    axis, layout, styles = table.axis, table.definition.layout, value_styles(table)

    def column(style: Style, head: Head) -> dict[str, object]:
        cells = table.cells[style.column.name]
        signs = table.cells[style.signs.name] if style.signs else []
        return {
            "label": head.text,
            "foot": foot_of(head, styles).text if layout.semi_quadrantal else "",
            "note": head.note,
            "places": style.column.places,
            "notation": "log" if style.is_book_log else style.column.notation,
            "mantissa": style.is_mantissa,
            "units": ",".join("" if units is None else plain(units, 0) for units in cells),
            "negative": [row for row, sign in enumerate(signs) if sign == -1],
        }

    def ratio(x: Fraction) -> list[str]:
        return [plain(x.numerator, 0), plain(x.denominator, 0)]

    return {
        "label": axis.variable.label,
        "kind": axis.variable.kind,
        "gon": axis.gon,
        "logarithm": axis.is_log,
        "complement": layout.semi_quadrantal,
        "decimal": layout.decimal,
        "grids": [[ratio(grid.start), ratio(grid.step), grid.rows] for grid in axis.grids],
        "arguments": [layout.pointed(axis.printed(x)) for x in table.arguments],
        "columns": [column(style, label_of(style, j + 1)) for j, style in enumerate(styles)],
    }
