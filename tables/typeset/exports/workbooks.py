"""A table as an xlsx workbook."""

import io
import json
import tempfile
import zipfile
from contextlib import suppress
from datetime import datetime
from decimal import Decimal

from openpyxl import Workbook
from openpyxl.cell import Cell, WriteOnlyCell
from openpyxl.styles import Alignment, Font
from openpyxl.utils import get_column_letter
from openpyxl.writer.excel import ExcelWriter

from ...appendix.stamps import STAMP, stamp
from ...appendix.tables import Table
from ...errors import InputError
from ..terminal.text import one_line
from .data import about, plain_rows

_MOST_ROWS = 1_048_575
_MOST_DIGITS, _MOST_PLACES = 15, 30  # what a spreadsheet keeps, and what it shows
_LONGEST_CELL = 30_000
_NO_TIME = datetime(1980, 1, 1)  # the earliest that a zip file can say
_BOLD, _RIGHT = Font(bold=True), Alignment(horizontal="right")


def workbook(table: Table) -> bytes:
    if table.axis.rows > _MOST_ROWS:
        raise InputError(f"a spreadsheet holds {_MOST_ROWS:,} rows at most; use --format csv")
    book = Workbook(write_only=True)
    try:
        _fill(book, table)
        return _timeless(book)
    except OSError as error:  # openpyxl drafts each sheet in a temporary file.
        cause = str(error.strerror).lower()
        raise InputError(
            f"cannot draft the workbook in {tempfile.tempdir or 'a temporary folder'}: {cause}; "
            "make room there, or name another folder in TMPDIR"
        ) from None
    finally:
        _close_drafts(book)


def _close_drafts(book: Workbook) -> None:
    """Left to the garbage collector, a draft that cannot be written would print a traceback."""
    for sheet in book.worksheets:
        for part in "_rows", "_writer":
            with suppress(Exception):
                getattr(sheet, part).close()


def _fill(book: Workbook, table: Table) -> None:
    figures, notes = book.create_sheet("Table"), book.create_sheet("About")

    def text(content: object, bold: bool = False) -> Cell:
        cell = WriteOnlyCell(figures, one_line(str(content)))
        cell.data_type = "s"  # or "=SUM(" would be a formula
        if bold:
            cell.font = _BOLD
        return cell

    def number(figure: str) -> Cell | None:
        if not figure:
            return None
        places = len(figure.partition(".")[2])
        digits = len(figure.lstrip("-0.").replace(".", ""))
        is_decimal = ";" not in figure and figure != "inf"  # The semicolon marks sixtieths.
        if not is_decimal or digits > _MOST_DIGITS or places > _MOST_PLACES:
            cell = text(figure)
            cell.alignment, cell.number_format = _RIGHT, "@"
        else:
            cell = WriteOnlyCell(figures, Decimal(figure))  # type: ignore[arg-type]
            cell.number_format = ("0." + "0" * places).rstrip(".")
        return cell

    figures.freeze_panes = "A2"
    places = [table.axis.places + 6] * len(table.axis.names) + [c.places for c in table.columns]
    for i, (name, wide) in enumerate(zip(table.names, places, strict=True), 1):
        figures.column_dimensions[get_column_letter(i)].width = min(
            max(len(name), wide + 11) + 2, 80
        )
    figures.append([text(name, bold=True) for name in table.names])
    lead = int(table.axis.variable.is_angle)
    for row in plain_rows(table):
        figures.append([*map(text, row[:lead]), *map(number, row[lead:])])

    facts = about(table)
    for letter in "ABC":
        notes.column_dimensions[letter].width = 28
    for key in ("title", "source", "ellipsoid", "ellipsoid_definition"):
        notes.append([text(key.replace("_", " "), bold=True), text(facts[key])])
    notes.append([])
    keys = ("name", "role", "formula", "unit", "places")
    notes.append([text(key, bold=True) for key in keys])
    for column in facts["columns"]:
        at = [f"{name} = {value}" for name, value in column.get("at", {}).items()]
        at += [f"{key} = {column[key]}" for key in ("base", "digits") if key in column]
        notes.append([text(entry) for entry in (*(column[key] for key in keys), *at)])
    notes.append([])
    stamped = json.dumps(stamp(table))
    parts = [stamped[i : i + _LONGEST_CELL] for i in range(0, len(stamped), _LONGEST_CELL)]
    notes.append([text(STAMP, bold=True), *map(text, parts)])


def _timeless(book: Workbook) -> bytes:
    """The workbook's bytes, with no trace of when they were written."""
    book.properties.created = book.properties.modified = _NO_TIME
    book.properties.creator = "hilfstafeln"
    draft, result = io.BytesIO(), io.BytesIO()
    ExcelWriter(book, zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED, compresslevel=1)).save()
    with zipfile.ZipFile(draft) as source, zipfile.ZipFile(result, "w") as target:
        for name in source.namelist():
            target.writestr(zipfile.ZipInfo(name), source.read(name), zipfile.ZIP_DEFLATED)
    return result.getvalue()
