"""Every format of a table, behind one door."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from .. import files
from ..appendix.tables import Table
from ..errors import unknown

FORMATS = ("text", "csv", "json", "html", "tex", "pdf", "xlsx")
BINARY = ("pdf", "xlsx")
_ALIASES = {"txt": "text", "htm": "html", "latex": "tex"}


def format_of(
    asked: str | None, path: files.StrPath | None, known: tuple[str, ...] = FORMATS
) -> str:
    """The format asked for, or else the one that the file's ending names; text without either."""
    ending = Path(path).suffix[1:].lower() if path else ""
    name = asked or ending or "text"
    name = _ALIASES.get(name, name)
    if name not in known:
        raise unknown("format", name, known, f"choose one of {', '.join(known)} with --format")
    return name


def pieces(table: Table, name: str) -> Iterator[str | bytes]:
    if name == "text":
        from .text import text

        return text(table)
    if name in ("csv", "json"):
        from . import data

        return data.csv(table) if name == "csv" else data.json_table(table)
    if name == "xlsx":
        from .workbooks import workbook

        return iter([workbook(table)])
    from . import documents

    return iter([documents.table_document(table, name)])


def save(parts: Iterable[str | bytes], path: files.StrPath) -> None:
    with files.replacing(path) as stream:
        for part in parts:
            stream.write(part.encode(errors="replace") if isinstance(part, str) else part)
