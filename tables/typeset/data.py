"""A table as CSV and as JSON. Both are ASCII, and both stream."""

import json
from collections.abc import Iterator, Sequence
from typing import Any

from ..appendix.definitions import Column
from ..appendix.stamps import stamp
from ..appendix.tables import Chunk, Table
from ..geodesy.formulas import Formula, fixed_values
from ..geodesy.variables import VARIABLES
from ..notation.numbers import plain
from .sources import constants_of, definitions_of

FORMAT_VERSION = 1


def csv_text(text: str) -> str:
    """A field that a spreadsheet shows as the text it is, and does not compute."""
    text = "'" + text if text[:1] in tuple("=+-@\t\r") else text
    return '"' + text.replace('"', '""') + '"' if any(c in text for c in ',"\r\n') else text


def plain_columns(table: Table, chunk: Chunk) -> list[list[str]]:
    """The figures under `table.names`; an undefined one is empty."""
    return table.axis.data(chunk.grid) + [
        ["" if x is None else plain(x, column.places) for x in chunk.cells[column.name]]
        for column in table.columns
    ]


def plain_rows(table: Table) -> Iterator[Sequence[str]]:
    for chunk in table.chunks():
        yield from zip(*plain_columns(table, chunk), strict=True)


def csv(table: Table) -> Iterator[str]:
    head = ",".join(map(csv_text, table.names)) + "\n"
    for chunk in table.chunks():
        rows = zip(*plain_columns(table, chunk), strict=True)
        yield head + "\n".join(map(",".join, rows)) + "\n"
        head = ""


def json_text(document: object) -> str:
    return json.dumps(document, indent=2) + "\n"


def described(table: Table, column: Column) -> dict[str, Any]:
    formula = column.formula
    description = {
        "name": column.name,
        "role": column.role,
        "formula": formula.text,
        "unit": "" if column.role == "sign" else formula.unit,
        "places": column.places,
    }
    if column.of:
        description["of"] = column.of
    if fixed := fixed_values([formula], table.axis.variable, column.at):
        description["at"] = {
            name: value.text if isinstance(value, Formula) else VARIABLES[name].written(value)
            for name, value in fixed.items()
        }
    return description


def about(table: Table) -> dict[str, Any]:
    """Everything but the cells."""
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
    keys = [json.dumps(name) + ": " for name in table.names]
    lead = json_text(about(table)).removesuffix("\n}\n") + ',\n  "rows": [\n'
    for chunk in table.chunks():
        columns = [
            [key + (f'"{cell}"' if cell else "null") for cell in cells]
            for key, cells in zip(keys, plain_columns(table, chunk), strict=True)
        ]
        yield lead + ",\n".join(
            "    {" + ", ".join(row) + "}" for row in zip(*columns, strict=True)
        )
        lead = ",\n"
    yield "\n  ]\n}\n"
