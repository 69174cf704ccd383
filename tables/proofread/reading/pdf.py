"""A PDF's text layer, laid out again as lines of fixed-width text."""

import io
import logging
import re
import zlib
from collections import defaultdict
from collections.abc import Iterator
from statistics import median
from typing import Any, NamedTuple

from ...errors import InputError
from .document import BAR, Document, Line

OCR_ADVICE = (
    "run OCR on it first, for example `ocrmypdf scan.pdf text.pdf` or "
    "`tesseract page.png page --psm 6`, and check the result"
)
_MAX_UNPACKED = 500 * 2**20
# TeX's bitmap fonts name their signs only by number.
_SIGNS = {"◦": "°", "∗": "*", "(cid:176)": "°", "(cid:183)": "·"}
_WIDEST = 2000  # characters to a line


class _Glyph(NamedTuple):
    left: float
    right: float
    baseline: float
    size: float
    text: str


def read_pdf(data: bytes) -> Document:
    if b"%%EOF" not in data[-2048:]:
        raise InputError("the PDF has no end mark: the file is cut off; fetch it again")
    _refuse_bombs(data)
    logging.getLogger("pdfminer").addHandler(logging.NullHandler())
    try:
        pages = [
            [_typed(*row) for glyphs in directions for row in _rows(glyphs)]
            for directions in _pages(data)
        ]
    except Exception as error:  # pdfminer meets damage with errors of every type
        if re.search("Password|Encryption", type(error).__name__):
            raise InputError("the PDF is locked; save a copy without the password") from None
        raise InputError("the PDF is damaged; fetch it again, or save its text") from None
    lines: list[Line] = []
    for page, rows in enumerate(pages, 1):
        lines += [Line(n, text, None, f"page {page}") for n, text in enumerate(rows, 1)]
    if not lines:
        raise InputError(f"the PDF is a scan with no text layer; {OCR_ADVICE}")
    blank = [page for page, rows in enumerate(pages, 1) if not rows]
    return Document([lines], _stamp(data), blank_pages=blank)


def _stamp(data: bytes) -> str:
    from pdfminer.pdfdocument import PDFDocument
    from pdfminer.pdfparser import PDFParser

    for info in PDFDocument(PDFParser(io.BytesIO(data))).info:
        if isinstance(stamp := info.get("HilfstafelnTable"), bytes):
            return stamp.decode(errors="replace")
    return ""


def _refuse_bombs(data: bytes) -> None:
    room = _MAX_UNPACKED
    for start in re.finditer(rb"(?<!end)stream\r?\n", data):
        if b"/Image" in data[max(0, start.start() - 400) : start.start()]:
            continue  # never unpacked
        stream, at = zlib.decompressobj(), start.end()
        try:
            while room > 0 and not stream.eof and at < len(data):
                room -= len(stream.decompress(data[at : at + 4096]))
                at += 4096
        except zlib.error:
            continue
        if room <= 0:
            raise InputError("the PDF would unpack to more than 500 MB; save the table's pages")


def _pages(data: bytes) -> Iterator[list[list[_Glyph]]]:
    """The glyphs of each page, apart by the direction in which they run, and turned upright."""
    from pdfminer.converter import PDFPageAggregator
    from pdfminer.layout import LTChar, LTFigure
    from pdfminer.pdfinterp import PDFPageInterpreter, PDFResourceManager
    from pdfminer.pdfpage import PDFPage

    def characters(container: Any) -> Iterator[Any]:
        for item in container:
            if isinstance(item, LTFigure):
                yield from characters(item)
            elif isinstance(item, LTChar) and item.get_text().strip() and item.size > 0:
                yield item

    resources = PDFResourceManager()
    device = PDFPageAggregator(resources)
    interpreter = PDFPageInterpreter(resources, device)
    for page in PDFPage.get_pages(io.BytesIO(data)):
        interpreter.process_page(page)
        result, directions = device.get_result(), defaultdict(list)
        for item in characters(result):
            turn, glyph = _upright(item, result.width, result.height)
            directions[turn].append(glyph)
        yield [directions[turn] for turn in sorted(directions)]


def _upright(item: Any, width: float, height: float) -> tuple[int, _Glyph]:
    a, b, _, _, x, y = item.matrix
    text = _SIGNS.get(item.get_text(), item.get_text())
    if abs(b) <= abs(a):
        return 0, _Glyph(item.x0, item.x1, y, item.size, text)
    size = item.width or item.size
    if b > 0:
        return 1, _Glyph(item.y0, item.y1, width - x, size, text)
    return 3, _Glyph(height - item.y1, height - item.y0, x, size, text)


def _rows(glyphs: list[_Glyph]) -> Iterator[tuple[list[_Glyph], float]]:
    """The glyphs of each line from the top, with the width of a character of the page."""
    if not glyphs:
        return
    levels: list[list[_Glyph]] = []
    for glyph in sorted(_levelled(glyphs), key=lambda glyph: glyph.baseline):
        if levels and glyph.baseline - levels[-1][-1].baseline < 0.2 * glyph.size:
            levels[-1].append(glyph)
        else:
            levels.append([glyph])
    rows: list[list[_Glyph]] = []
    for level in levels:
        if rows and _is_script(level, rows[-1]):
            rows[-1] += level
        elif rows and _is_script(rows[-1], level):
            rows[-1] = level + rows[-1]
        else:
            rows.append(level)
    pitch = 0.35 * median(glyph.size for glyph in glyphs)
    for row in reversed(rows):
        yield sorted(row, key=lambda glyph: glyph.left + glyph.right), pitch


def _levelled(glyphs: list[_Glyph]) -> Iterator[_Glyph]:
    """A mark that is set right after a glyph belongs to its line, though raised or lowered."""
    last = glyphs[0]
    for glyph in glyphs:
        size = max(glyph.size, last.size)
        touches = -0.2 * size < glyph.left - last.right < 0.3 * size
        if touches and 0 < abs(glyph.baseline - last.baseline) < 0.55 * size:
            glyph = glyph._replace(baseline=last.baseline)
        yield (last := glyph)


def _is_script(level: list[_Glyph], row: list[_Glyph]) -> bool:
    """Whether a level holds only the row's raised or lowered marks, and is no line itself."""
    size = row[0].size
    if abs(level[0].baseline - row[0].baseline) > 0.55 * size:
        return False
    text = "".join(glyph.text for glyph in level)
    return not re.search(r"\d", text) or max(glyph.size for glyph in level) < 0.78 * size


def _typed(row: list[_Glyph], pitch: float) -> str:
    text, edge = "", row[0].left - 1e9
    for glyph in row:
        gap = (glyph.left - edge) / glyph.size
        if gap > 0.62:
            text = (text + "  ").ljust(min(round(glyph.left / pitch), _WIDEST))
        elif gap > 0.12:
            text += " "
        text += glyph.text
        edge = max(edge, glyph.right)
    return re.sub(r"[¯ˉ](\d)|(\d)[¯ˉ]", rf"\1\2{BAR}", text).replace("′′", "″")
