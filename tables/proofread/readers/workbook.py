"""xlsx: every visible sheet, with each number as its format shows it.

openpyxl's own reader would pad each row to its last coloured cell, turn angles into dates, and
show either a formula or its value; so the sheets are read here.
"""

import io
import math
import posixpath
import re
import zlib
from collections.abc import Iterator
from itertools import groupby
from xml.etree.ElementTree import Element, ParseError, iterparse
from zipfile import BadZipFile, ZipFile

from ...appendix.stamps import STAMP
from ...errors import InputError
from ..page import MAX_COLUMNS, Document, Line, Page
from .limits import Tally, check_size, check_width
from .marks import lowered, raised, spanning
from .number_formats import formatted

_MAX_UNPACKED = 250 * 2**20
_MAX_RATIO = 100  # Sheets of figures shrink by about 10; only filler shrinks by hundreds.
_TAGS_OF_A_CELL = 8  # with a formula, and its share of the row's
_LEAST_ROWS = 3  # Fewer are no table.
_SCRIPTS = {"superscript": raised, "subscript": lowered}
_DAMAGE = (BadZipFile, zlib.error, ParseError, LookupError, ValueError, EOFError, OSError)

_Rows = dict[int, dict[int, str]]  # the filled cells, by row and column


def read_workbook(data: bytes) -> Document:
    try:
        with ZipFile(io.BytesIO(data)) as archive:
            _inspect(archive, len(data))
            book = _Workbook(archive)
            sheets = {name: book.rows(path) for name, path in book.sheets.items()}
    except InputError:
        raise
    except (*_DAMAGE, OverflowError, RuntimeError):  # the last for an unknown method of packing
        raise InputError("the workbook is damaged or cut off; save it again, or as CSV") from None
    stamp, tally, pages = "", Tally(), []
    for name, rows in sheets.items():
        page = f"sheet {name}" if len(sheets) > 1 else ""
        stamps = [list(row.values())[1:] for row in rows.values() if row.get(1) == STAMP]
        stamp = "".join(stamps[0]) if stamps else stamp
        if rows and not (stamps and page):  # That sheet describes the table; it is none itself.
            pages.append(Page(page, list(map(tally.admit, _lines(rows, page)))))
    if book.uncomputed >= _LEAST_ROWS > sum(_has_value(x) for page in pages for x in page.lines):
        raise InputError(
            "the workbook's formulas have no stored values; "
            "open it in a spreadsheet program and save it again"
        )
    if not pages:
        raise InputError("the workbook is empty, or its sheets are hidden")
    return Document(pages, stamp=stamp)


def _inspect(archive: ZipFile, size: int) -> None:
    """Refuse what is no workbook, or too large, before any of it is parsed."""
    unpacked = sum(member.file_size for member in archive.infolist())
    if unpacked > min(_MAX_UNPACKED, max(2**22, _MAX_RATIO * size)):
        raise InputError(
            f"the workbook would unpack to {unpacked // 2**20} MB, out of all proportion "
            "to a table; save the sheet as CSV"
        )
    names = archive.namelist()
    if "xl/workbook.bin" in names or not any(name.startswith("xl/") for name in names):
        raise InputError("this is a zip archive but no xlsx workbook; save it as xlsx or CSV")
    cells = tags = 0
    for member in archive.infolist():
        with archive.open(member) as part:
            content = part.read(member.file_size)  # bounded, whatever the stream holds
        if b"<!ENTITY" in content:
            raise InputError("the workbook defines XML entities; save the sheet as CSV")
        cells, tags = cells + content.count(b"</c>"), tags + content.count(b"<")
        check_size(max(cells, tags // _TAGS_OF_A_CELL))


def _has_value(line: Line) -> bool:
    """Whether a figure that is longer than minutes follows the row's argument."""
    figures = [cell for cell in line.cells or () if cell[:1] != "=" and re.search(r"\d", cell)]
    return any(sum(map(str.isdigit, cell)) > 2 for cell in figures[1:])


def _lines(rows: _Rows, page: str) -> Iterator[Line]:
    place: dict[int, int] = {}  # Empty columns side by side count as one.
    for column in sorted({column for row in rows.values() for column in row}):
        gap = column > 1 and column - 1 not in place
        place[column] = next(reversed(place.values()), -1) + 1 + gap
    check_width(max(place.values()) + 1)
    # A sheet stores no empty cells at a row's end, so rows that touch get the same width.
    for _, group in groupby(enumerate(sorted(rows)), key=lambda item: item[1] - item[0]):
        block = [number for _, number in group]
        width = place[max(max(rows[number]) for number in block)] + 1
        for number in block:
            cells = [""] * width
            for column, text in rows.pop(number).items():
                cells[place[column]] = text
            yield Line.of_cells(number, cells, page)


class _Workbook:
    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        self.uncomputed = self._cells = 0
        targets, kinds = {}, {}
        for link in self._elements("xl/_rels/workbook.xml.rels", "Relationship"):
            path = posixpath.normpath(posixpath.join("/xl", link.attrib["Target"])).lstrip("/")
            targets[link.attrib["Id"]] = kinds[link.attrib["Type"].rpartition("/")[2]] = path
        names, self._recalculates = {}, False
        for item in self._elements("xl/workbook.xml", "sheet", "calcPr"):
            self._recalculates |= item.get("fullCalcOnLoad") in ("1", "true")
            for key, value in item.items():
                if key.endswith("}id") and item.get("state", "visible") == "visible":
                    names[targets[value]] = item.attrib["name"]
        self.sheets = {name: path for path, name in names.items()}
        self._strings = list(map(_text, self._elements(kinds.get("sharedStrings"), "si")))
        self._formats = self._number_formats(kinds.get("styles"))

    def _elements(self, path: str | None, *names: str) -> Iterator[Element]:
        """Each is whole, and is emptied once it has been used. Tags lose their namespaces."""
        if path is None:
            return
        with self._archive.open(path) as part:
            for _, element in iterparse(part):
                element.tag = element.tag.rpartition("}")[2]
                if element.tag in names:
                    yield element
                    element.clear()

    def _number_formats(self, path: str | None) -> dict[str, str]:
        """By the number of the cell's style."""
        from openpyxl.styles.numbers import BUILTIN_FORMATS

        patterns = {str(number): pattern for number, pattern in BUILTIN_FORMATS.items()}
        styles = []
        for group in self._elements(path, "numFmts", "cellXfs"):
            if group.tag == "numFmts":
                patterns |= {x.attrib["numFmtId"]: x.attrib["formatCode"] for x in group}
            else:
                styles = [style.get("numFmtId", "0") for style in group]
        return {str(index): patterns.get(style, "General") for index, style in enumerate(styles)}

    def rows(self, path: str) -> _Rows:
        rows: _Rows = {}
        number = 0
        for item in self._elements(path, "row", "mergeCell"):
            if item.tag == "mergeCell":
                self._merge(rows, item.attrib["ref"])
                continue
            number, column = int(item.get("r", number + 1)), 0
            for cell in item:
                column = _address(cell.attrib["r"])[1] if "r" in cell.attrib else column + 1
                if len(cell) and (text := self._shown(cell)).strip():
                    rows.setdefault(number, {})[column] = text
        return rows

    def _merge(self, rows: _Rows, area: str) -> None:
        (number, left), (_, right) = _address(area), _address(area.rpartition(":")[2])
        if left in rows.get(number, ()) and right - left < MAX_COLUMNS:
            cells = spanning(rows[number][left], right - left + 1)
            rows[number] |= {column: text for column, text in enumerate(cells, left) if text}
            self._cells += len(cells)
            check_size(self._cells)

    def _shown(self, cell: Element) -> str:
        kind, value, formula = cell.get("t", "n"), cell.findtext("v"), cell.findtext("f")
        if formula and not value and (literal := re.fullmatch(r'"([^"]*+)"', formula)):
            return literal[1]  # ="0.1736"
        # A program that cannot calculate stores no value, or 0 with the flag to recalculate.
        if (
            formula is not None
            and kind == "n"
            and (not value or (value == "0" and self._recalculates))
        ):
            self.uncomputed += 1
            return "=" + formula
        if kind == "inlineStr":
            return "".join(map(_text, cell.iterfind("is")))
        if value and kind == "s":
            return self._strings[int(value)]
        if value and kind == "n" and math.isfinite(float(value)):
            return formatted(float(value), self._formats.get(cell.get("s", "0"), "General"))
        return {"0": "FALSE", "1": "TRUE"}.get(value or "", "") if kind == "b" else value or ""


def _address(reference: str) -> tuple[int, int]:
    """Row and column."""
    found = re.match(r"([A-Z]{1,3})([0-9]{1,7})", reference)
    if not found:
        raise ValueError(reference)
    column = 0
    for letter in found[1]:
        column = column * 26 + ord(letter) - ord("A") + 1
    return int(found[2]), column


def _text(string: Element) -> str:
    pieces = [string.findtext("t", "")]
    for run in string.iterfind("r"):
        text, place = run.findtext("t", ""), run.find("rPr/vertAlign")
        effect = place is not None and _SCRIPTS.get(place.get("val", ""))
        pieces.append(effect(text, pieces[-1]) if effect else text)
    return re.sub("_x000[9AD]_", " ", "".join(pieces))
