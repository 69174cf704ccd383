"""The stamp that an export carries, from which its table can be generated again."""

import json

from ..errors import InputError
from ..geodesy.ellipsoids import Ellipsoid
from .documents import from_document, to_document
from .tables import Table

STAMP = "hilfstafeln-table"


def stamp(table: Table) -> dict[str, object]:
    return {"ellipsoid": table.ellipsoid.name, "definition": to_document(table.definition)}


def table_of(stamped: str | bytes, path: str) -> Table:
    """The table of a stamp, or of a whole JSON export."""
    try:
        document = json.loads(stamped)
        definition = from_document(dict(document["definition"]), path)
        return Table(definition, Ellipsoid(document["ellipsoid"]))
    except InputError:
        raise
    except (ValueError, TypeError, LookupError, RecursionError):
        raise InputError(f"the table definition within {path} is damaged") from None
