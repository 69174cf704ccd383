"""A table as CSV, TSV and JSON, all of which stream."""

import io
import json
from collections.abc import Iterator, Sequence
from typing import Any

from ...appendix.definitions import Column
from ...appendix.roundings import Rounded
from ...appendix.tables import Cells, Chunk, Table
from ...geodesy.formulas import Formula, fixed_values, fixed_variable
from ...notation.columns import Pattern, filled, plain_column
from ...notation.numbers import plain
from ...notation.sixtieths import sexagesimal
from ..pages.sources import constants_of, definitions_of

FORMAT_VERSION = 1


def csv_text(text: str, delimiter: str = ",") -> str:
    """A field that a spreadsheet shows as the text it is, and does not compute."""
    text = "'" + text if text[:1] in tuple("=+-@\t\r") else text
    needs_quotes = any(c in text for c in delimiter + '"\r\n')
    return '"' + text.replace('"', '""') + '"' if needs_quotes else text


def _patterns(table: Table, chunk: Chunk) -> list[Pattern]:
    """The figures under `table.names`; an undefined one is empty."""
    first = table.row_of(chunk)
    columns = [pattern_of(table, c, chunk.cells[c.name], first) for c in table.columns]
    return table.axis.data(chunk.grid) + columns


def pattern_of(table: Table, column: Column, cells: Cells, first: int = 0) -> Pattern:
    """Sixtieths stay as they are, for no decimal would be exact."""
    if column.rounding.kind == "places":
        return plain_column(cells, column.places)
    return Pattern("%s", [[_text(x) if x else "" for x in table.figures(column, cells, first)]])


def _text(figure: Rounded) -> str:
    if figure.base == 60:
        return sexagesimal(figure.units, figure.places)
    places = max(figure.places, 0)
    return plain(figure.in_places(places), places)


def plain_rows(table: Table) -> Iterator[Sequence[str]]:
    for chunk in table.chunks():
        yield from zip(*map(Pattern.strings, _patterns(table, chunk)), strict=True)


def csv(table: Table, delimiter: str = ",") -> Iterator[str]:
    head = delimiter.join(csv_text(name, delimiter) for name in table.names) + "\n"
    for chunk in table.chunks():
        columns = [_fenced(column, delimiter) for column in _patterns(table, chunk)]
        yield head + filled(delimiter.join(column.text for column in columns) + "\n", columns)
        head = ""


def _fenced(column: Pattern, delimiter: str) -> Pattern:
    """In quotes where a figure holds the delimiter, as 37;04,55 does."""
    if column.text != "%s":
        return column
    return Pattern("%s", [[f'"{x}"' if delimiter in str(x) else x for x in column.fields[0]]])


def json_text(document: object) -> str:
    text = io.StringIO()  # json.dumps would hold every little piece at once.
    json.dump(document, text, indent=2)
    return text.getvalue() + "\n"


def described(table: Table, column: Column) -> dict[str, Any]:
    formula = column.formula
    description = {
        "name": column.name,
        "role": column.role,
        "formula": formula.text,
        "unit": "" if column.role == "sign" else formula.unit,
        "places": column.places,
    }
    if column.digits:
        description["digits"] = column.digits
    if column.base != 10:
        description["base"] = column.base
    if column.of:
        description["of"] = column.of
    if fixed := fixed_values([formula], table.axis.variable, column.at):
        description["at"] = {
            name: value.text
            if isinstance(value, Formula)
            else fixed_variable(name, column.at).written(value)
            for name, value in fixed.items()
        }
    return description


def about(table: Table) -> dict[str, Any]:
    """Everything but the cells."""
    from ...appendix.stamps import stamp

    return {
        "format_version": FORMAT_VERSION,
        "name": table.definition.name,
        "title": table.definition.title,
        "source": table.definition.source,
        "ellipsoid": table.ellipsoid.name,
        "ellipsoid_definition": table.ellipsoid.definition,
        "columns": [described(table, column) for column in table.columns],
        "formulas": {quantity.name: quantity.formula for quantity in definitions_of(table)},
        "constants": {quantity.name: plain(*figure) for quantity, figure in constants_of(table)},
    } | stamp(table)


def json_table(table: Table) -> Iterator[str]:
    keys = [json.dumps(name).replace("%", "%%") + ": " for name in table.names]
    lead = json_text(about(table)).removesuffix("\n}\n") + ',\n  "rows": [\n'
    for chunk in table.chunks():
        columns = [_quoted(column) for column in _patterns(table, chunk)]
        line = ", ".join(key + column.text for key, column in zip(keys, columns, strict=True))
        yield lead + filled("    {" + line + "},\n", columns)[:-2]
        lead = ",\n"
    yield "\n  ]\n}\n"


def _quoted(column: Pattern) -> Pattern:
    if column.text != "%s":  # only a column of ready strings can have an empty cell
        return Pattern(f'"{column.text}"', column.fields)
    return Pattern("%s", [[f'"{cell}"' if cell else "null" for cell in column.fields[0]]])
