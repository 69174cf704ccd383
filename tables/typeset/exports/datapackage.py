"""A Frictionless data package (version 2) that describes the CSV files of a build."""

import hashlib
import re
from collections.abc import Sequence
from typing import Any

from ... import __version__
from ...appendix.tables import Table
from ...languages import Phrase
from .data import FORMAT_VERSION, about, json_text

_SIXTIETHS = "sixtieths, as 37;04,55"
_BOOKS = (
    "W. Jordan, Handbuch der Vermessungskunde, vol. III, Stuttgart 1896 "
    "(urn:nbn:de:hbz:466:1-83087)",
    "H. Loewe, Anfangsgründe der niederen Geodäsie, Liebenwerda 1892 (urn:nbn:de:hbz:466:1-79893)",
)


def csv_path(table: Table) -> str:
    return f"csv/{table.definition.name}.csv"


def checksums(tables: Sequence[tuple[Table, bytes]]) -> str:
    """As `sha256sum -c` reads them."""
    return "".join(f"{hashlib.sha256(csv).hexdigest()}  {csv_path(t)}\n" for t, csv in tables)


def datapackage(tables: Sequence[tuple[Table, bytes]], title: str = "") -> str:
    """Each table comes with the bytes of its CSV file. Without a title, they are the appendix."""
    resources = [_resource(table, csv) for table, csv in tables]
    ellipsoids = [
        {"ellipsoid": table.ellipsoid.name, "ellipsoid_definition": table.ellipsoid.definition}
        for table, _ in tables
    ]
    shared = ellipsoids[0] if all(x == ellipsoids[0] for x in ellipsoids) else {}
    if not shared:
        resources = [resource | own for resource, own in zip(resources, ellipsoids, strict=True)]
    has_ours = any(isinstance(table.definition.source, Phrase) for table, _ in tables)
    return json_text(
        {
            "$schema": "https://datapackage.org/profiles/2.0/datapackage.json",
            "format_version": FORMAT_VERSION,
            "name": "hilfstafeln",
            "title": title or "Jordan's geodetic tables, correctly rounded",
            "version": __version__,
            **shared,
            **({"sources": [{"title": book} for book in _BOOKS]} if has_ours else {}),
            "resources": resources,
        }
    )


def _resource(table: Table, csv: bytes) -> dict[str, Any]:
    facts, axis = about(table), table.axis
    units = {f"{axis.variable.column}_{unit}": unit for unit in ("deg", "gon")}
    fields: list[dict[str, Any]] = [
        {"name": name, "type": "number", "unit": units.get(name, axis.variable.unit)}
        for name, _, _ in axis.decimals
    ]
    if axis.has_text:
        written = _SIXTIETHS if axis.sexagesimal else "degrees, minutes and seconds, as 48d10m00s"
        fields.insert(0, {"name": axis.variable.column, "type": "string", "description": written})
    for column, field in zip(table.columns, facts["columns"], strict=True):
        formula = column.formula
        meaning = formula.quantity.meaning if formula.quantity else formula.text
        description = {
            "value": f"log10 of the size of the {meaning}" if formula.prefix else meaning,
            "sign": f"sign of the {meaning}",
            "difference": f"the next row's {column.of} less this row's",
        }[column.role]
        kind = "integer" if column.role == "sign" else "number"
        if column.rounding.kind == "sixtieths":
            kind, description = "string", f"{description}; in {_SIXTIETHS}"
        fields.append({**field, "type": kind, "description": description})
    return {
        "name": re.sub("[^a-z0-9._-]", lambda c: f"_{ord(c[0]):x}", facts["name"].lower()),
        "type": "table",
        "title": facts["title"],
        "description": table.definition.description,
        "path": csv_path(table),
        "format": "csv",
        "mediatype": "text/csv",
        "encoding": "utf-8",
        "bytes": len(csv),
        "hash": f"sha256:{hashlib.sha256(csv).hexdigest()}",
        **({"sources": [{"title": facts["source"]}]} if facts["source"] else {}),
        "formulas": facts["formulas"],
        "constants": facts["constants"],
        "schema": {"fields": fields, "primaryKey": axis.names[:1], "missingValues": [""]},
    }
