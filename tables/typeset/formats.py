"""Every format of a table, behind one door."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from .. import files
from ..appendix.tables import Table
from ..errors import unknown

FORMATS = ("text", "csv", "tsv", "json", "markdown", "c", "html", "tex", "pdf", "xlsx")
PLAIN = ("csv", "tsv", "json", "markdown", "c", "xlsx")  # plain decimals, one row an argument
BINARY = ("pdf", "xlsx")
_ALIASES = {"txt": "text", "htm": "html", "latex": "tex", "md": "markdown", "h": "c"}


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


def pieces(table: Table, name: str, path: files.StrPath | None = None) -> Iterator[str | bytes]:
    """`path` is where they will go, which gives a C header its names."""
    if name == "text":
        from .terminal.text import text

        return text(table)
    if name in ("csv", "tsv", "json"):
        from .exports import data

        if name == "json":
            return data.json_table(table)
        return data.csv(table, "," if name == "csv" else "\t")
    if name == "markdown":
        from .exports.markdown import markdown

        return markdown(table)
    if name == "c":
        from .exports.c_header import header

        return iter([header(table, path)])
    if name == "xlsx":
        from .exports.workbooks import workbook

        return iter([workbook(table)])
    from .book import documents

    return iter([documents.table_document(table, name)])


def save(parts: Iterable[str | bytes], path: files.StrPath) -> None:
    with files.replacing(path) as stream:
        for part in parts:
            stream.write(part.encode(errors="replace") if isinstance(part, str) else part)
