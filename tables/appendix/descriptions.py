"""The definitions within a description, which may hold several and say more of each.

The further keys are the proofreader's. They concern a printed copy, and `table` passes them over.
"""

import re
from pathlib import Path
from typing import Any

from ..errors import InputError, caution
from ..files import StrPath
from .definitions import Changes, Definition, changed
from .documents import FORMAT_VERSION, from_document, read_document
from .sections import Section

OF_A_TABLE = ("region", "reading")
OF_A_COLUMN = ("power", "added", "unsigned", "differences_per")


def tables_in(path: StrPath) -> list[Section]:
    """The whole file, or each of its [[table]] sections as if it stood alone on its lines."""
    document, text = read_document(path)
    top = Section(document, str(path), text)
    if "table" not in document:
        return [top]
    for key in document.keys() - {"format_version", "table"}:
        with top.key(key):
            raise InputError("stands outside the [[table]] sections; move it into one of them")
    with top.key("table"):
        if not (tables := top.list("table")):
            raise InputError("is empty")
    plain = re.sub(r"(?m)^([ \t]*)(\[\[?)table\.", r"\1      \2", text)
    version = {"format_version": top.get("format_version", int, FORMAT_VERSION)}
    return [
        Section(
            {**version, "title": f"{Path(path).stem}, table {number}", **table.data},
            str(path),
            re.sub(".", " ", plain[: table.at]) + plain[table.at :],
            table.name,
        )
        for number, table in enumerate(tables, 1)
    ]


def defining_part(table: Section) -> dict[str, Any]:
    """Without the proofreader's keys. A description need not have a title."""
    document = {key: value for key, value in table.data.items() if key not in OF_A_TABLE}
    document["column"] = [
        {key: value for key, value in column.data.items() if key not in OF_A_COLUMN}
        for column in table.list("column")
    ]
    return {"title": Path(table.path).stem} | document


def first_definition(path: StrPath, changes: Changes) -> Definition:
    """Of a description, the columns that can be computed. `changes` may complete its range."""
    table, *others = tables_in(path)
    if others:
        caution(f"{path} describes {len(others) + 1} tables; this is the first")
    document = defining_part(table)
    if "title" not in table.data and not table.data.keys() & set(OF_A_TABLE):
        del document["title"]  # It is a plain definition, and these have one.
    known = [column for column in document["column"] if "formula" in column]
    if known and "region" in table.data and len(known) < len(document["column"]):
        caution(f"the columns of {path} that have no formula are left out")
        document["column"] = known
    argument = table.section("argument").data
    if not argument.keys() & {"ranges", "values"}:
        ends = {"from": changes.start, "to": changes.stop, "step": changes.step}
        given = {key: str(x) for key, x in ends.items() if x is not None}
        document["argument"] = given | dict(argument)
    return changed(from_document(document, table.path, table.text, table.name), changes)
