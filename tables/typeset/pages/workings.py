"""A look-up, line by line, as a reader of the book would write it down."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

from ...appendix.axes import Axis
from ...appendix.interpolations import Entry, Interpolation, Place, interpolated, place_of
from ...appendix.tables import Table
from ...errors import InputError, unknown
from ...exact.rounding import exact_places
from ...formulas.units import UNITS
from ...formulas.variables import Variable
from ...languages import gettext, phrase
from ...notation.numbers import plain, shortest
from ...notation.sixtieths import is_sexagesimal
from .columns import Figure, Style
from .entries import Head, foot_of, label_of

# The words of a look-up, here and in the browser.
WORDS = {
    "entry": phrase("entry for {argument}"),
    "difference": phrase("difference"),
    "proportional": phrase("proportional part, × {factor}"),
    "second": phrase("second difference"),
    "curvature": phrase("its part, × {factor}"),
    "result": phrase("result"),
    "direct": phrase("computed directly"),
    "error": phrase("error of the result"),
    "foot": phrase("Read from the foot, for the complement {argument}."),
    "empty": phrase("The rows give no result for {column}: an entry is empty."),
    "sign": phrase(
        "The rows give no result for {column}: the number changes its sign between them."
    ),
    "unsure": phrase(
        "Interpolation fails here for {columns}: the neighbouring rows would change the "
        "result by more than two units of its last place."
    ),
    "untested": phrase("No further row is there to test the interpolation for {columns}."),
    "unread": phrase("“{typed}” cannot be read as an argument; write it like {example}."),
    "outside": phrase("{argument} is outside the table, which runs from {first} to {last}."),
}


class Working(NamedTuple):
    wanted: str
    heads: list[Head]
    lines: list[tuple[str, list[Figure]]]
    remarks: list[str]


def _said(key: str, **values: str) -> str:
    return gettext(WORDS[key], **values)


def value_styles(table: Table) -> list[Style]:
    """The columns that can be looked up. Each figure carries its own tens."""
    columns = [c for c in table.columns if c.role == "value" and not c.constant]
    return [Style(table, column, {column.name: []}) for column in columns]


def argument_typed(table: Table, typed: str) -> Fraction:
    """templates/html/arguments.js reads the same. A table's own decimal comma is no riddle."""
    if table.definition.layout.decimal == "," and not is_sexagesimal(typed):
        typed = re.sub(r"^(\s*[-+−]?[0-9]+),(?=[0-9]{3}(?![0-9,.]))", r"\1.", typed)
    return table.axis.parse(typed, table.axis.gon)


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
        remarks.append(_said("foot", argument=layout.pointed(axis.written(x))))
    chosen = [j for j, name in enumerate(known) if name in names or not names]
    styles, heads = [styles[j] for j in chosen], [heads[j] for j in chosen]
    place = place_of(axis, x)
    found = [interpolated(table, style.column, place) for style in styles]
    remarks += [
        _said(cause, column=head.text)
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
        return [Figure() if u is None else style.figure(u, n, own) for style, (u, n, own) in pairs]

    def amounts(get: Callable[[Interpolation], int | None]) -> list[Figure]:
        return [
            Figure("" if (units := get(one)) is None else style.difference(units, one.places))
            for style, one in zip(styles, found, strict=True)
        ]

    def share(words: str, x: Fraction) -> str:
        return _said(words, factor=pointed(factor(x)))

    rows = [_said("entry", argument=pointed(table.axis.printed(x))) for x in place.rows]
    lines = [(rows[0], entries(lambda one: one.entries[0]))]
    if p:
        lines += [
            (rows[1], entries(lambda one: one.entries[1])),
            (_said("difference"), amounts(lambda one: one.difference)),
            (share("proportional", p), amounts(lambda one: one.proportional)),
        ]
    if any(one.curvature for one in found):
        lines += [
            (_said("second"), amounts(lambda one: one.second_difference)),
            (share("curvature", p * (p - 1) / 2), amounts(lambda one: one.curvature)),
        ]
    lines.append((_said("result"), entries(lambda one: one.result)))
    lines.append((_said("direct"), entries(lambda one: one.direct)))
    if any(map(_error, found)):
        lines.append((_said("error"), amounts(_error)))
    return lines


def _error(found: Interpolation) -> int | None:
    result, direct = found.result.units, found.direct.units
    return None if result is None or direct is None else result - direct


def _hindrance(found: Interpolation) -> str:
    if any(entry.units is None for entry in found.entries):
        return "empty"
    return "sign" * (found.result.units is None)


def _lengths(variable: Variable) -> Iterator[tuple[str, Fraction]]:
    """The units in which the argument may be typed, each in its own unit."""
    names = (name for unit in UNITS.values() for name in (unit.name, *unit.aliases.split()))
    for name in (name + plural for name in names for plural in ("", "s")):
        with suppress(InputError):
            yield name, variable.parse(f"1 {name}")


def for_browsers(table: Table) -> dict[str, object]:
    """The printed entries, as lookup.js needs them. A number is a text there, to stay exact."""
    axis, layout, styles = table.axis, table.definition.layout, value_styles(table)

    lengths = _lengths(axis.variable) if axis.variable.unit else ()

    def column(style: Style, head: Head) -> dict[str, object]:
        cells = table.cells[style.column.name]
        signs = table.cells[style.signs.name] if style.signs else []
        return {
            "label": head.text,
            "foot": foot_of(head, styles).text if layout.semi_quadrantal else "",
            "note": head.note,
            "places": style.column.places,
            "digits": style.column.digits,
            "groups": style.column.groups,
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
        "unit": axis.variable.unit,
        "lengths": {name: ratio(size) for name, size in lengths},
        "gon": axis.gon,
        "sexagesimal": axis.sexagesimal,
        "words": {key: _said(key) for key in WORDS},
        "logarithm": axis.is_log,
        "complement": layout.semi_quadrantal,
        "decimal": layout.decimal,
        "grids": [[ratio(grid.start), ratio(grid.step), grid.rows] for grid in axis.finite.grids],
        "arguments": [layout.pointed(axis.printed(x)) for x in axis.finite],
        "columns": [column(style, label_of(style, j + 1)) for j, style in enumerate(styles)],
    }
