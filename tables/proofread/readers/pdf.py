"""The text that a PDF's pages show, through PDFium."""

import ctypes
import math
import mmap
import re
import sys
import threading
import unicodedata
import zlib
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager, suppress
from functools import lru_cache
from itertools import islice
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple

from ...errors import InputError
from ..page import Line, Page
from .glyphs import Glyph, Rule, lines_of
from .ink import UNKNOWN, as_shown
from .limits import Tally

NO_TEXT = "it has no text layer"
NO_UNICODE = "its font does not say which characters it shows (it has no Unicode map)"

_MAX_UNPACKED = 500 * 2**20
_MAX_CONTENT = 16 * 2**20  # of one page, which PDFium holds at up to a hundred times its size
_MAX_LETTERS = 500_000  # on one page
_MAX_OBJECTS = 50_000  # A page with more is a drawing, and its lines are no rules.
_LEAST_SCAN = 0.1  # of the page; a smaller image is no scan of a table
_ASKEW = 0.1  # in radians: text whose direction differs by less belongs together
_SIGNS = {
    **{"◦": "°", "∗": "*", "∆": "Δ"},
    **{"\x02": "-", "\ufffe": "-"},  # PDFium's hyphens
    **{"\uf0b0": "°", "\uf0a2": "′", "\uf0b2": "″", "\uf02d": "−", "\uf0d7": "·"},  # font Symbol
    **{chr(0xF730 + digit): str(digit) for digit in range(10)},  # Adobe's old-style digits
}
_TEX_SIGNS = {"\0": "−", "\1": "·", "\x0e": "°", "{": "–"}  # by their places in its bitmap fonts
_FIRST_HALVES, _SECOND_HALVES = range(0xD800, 0xDC00), range(0xDC00, 0xE000)  # of UTF-16
_PDFIUM = threading.RLock()  # It serves one thread at a time, even for different files.


class _Letter(NamedTuple):
    x: float
    y: float
    width: float
    size: float
    turn: float
    text: str


@contextmanager
def _content(data: bytes | Path) -> Iterator[bytes | mmap.mmap]:
    """A scanned book may be too large to read whole."""
    if isinstance(data, bytes):
        yield data
        return
    with data.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as mapped:
        yield mapped


@contextmanager
def opened(data: bytes | Path) -> Iterator[Any]:
    """The pypdfium2 document. Whatever PDFium cannot do with it is an `InputError`."""
    import pypdfium2

    with _content(data) as content:
        end = content.rfind(b"%%EOF")
        if end < 0 or content.find(b" obj", end) >= 0:
            raise InputError("the PDF has no end mark: the file is cut off; fetch it again")
    with _PDFIUM:
        try:
            with closing(pypdfium2.PdfDocument(data)) as document:
                yield document
        except pypdfium2.PdfiumError as error:
            if re.search("password|security", str(error), re.IGNORECASE):
                raise InputError("the PDF is locked; save a copy without the password") from None
            raise InputError("the PDF is damaged; fetch it again, or save its text") from None


def text_pages(data: bytes | Path, numbers: Iterable[int] | None = None) -> list[Page]:
    """The pages with these numbers, counted from 1, or all. One without lines has `trouble`."""
    with _content(data) as content:
        _refuse_bombs(content)
    tally = Tally()
    with opened(data) as document:
        numbers = range(1, len(document) + 1) if numbers is None else numbers
        return [_page(document, number, tally) for number in numbers]


def stamp(data: bytes | Path) -> str:
    with opened(data) as document, suppress(UnicodeError):
        return str(document.get_metadata_value("HilfstafelnTable"))
    return ""


def _refuse_bombs(data: bytes | mmap.mmap) -> None:
    room = _MAX_UNPACKED
    for start in re.finditer(rb"stream(?<!endstream)\r?\n", data):
        about = data[max(0, start.start() - 1000) : start.start()].rpartition(b" obj")[2]
        if re.search(rb"/Subtype\s*/Image", about):
            continue  # never unpacked for its text
        is_content = not re.search(rb"/Length1|/FontType|Type0C|/OpenType|/EmbeddedFile", about)
        floor = max(0, room - _MAX_CONTENT) if is_content else 0
        stream, at = zlib.decompressobj(), start.end()
        with suppress(zlib.error):
            while room > floor and not stream.eof and at < len(data):
                room -= len(stream.decompress(data[at : at + 4096]))
                at += 4096
        if room <= floor:
            raise InputError(
                "the PDF would unpack out of all proportion to a table; save the table's pages"
            )


def _page(document: Any, number: int, tally: Tally) -> Page:
    name = f"page {number}"
    if not 1 <= number <= len(document):
        raise InputError(f"there is no {name}: the PDF ends with page {len(document)}")
    with closing(document[number - 1]) as page, closing(page.get_textpage()) as text:
        if text.count_chars() > _MAX_LETTERS:
            raise InputError(f"{name} has more than {_MAX_LETTERS:,} letters; save its text")
        rules, is_ocr = _drawn(page) if text.count_chars() else ([], False)
        if is_ocr or not text.count_chars():  # OCR is meant to be unseen, but may be cropped.
            left, bottom, right, top = page.get_bbox()
            letters, unmapped = _letters(text, {})
            letters = [
                x for x in _stretched(letters) if left <= x.x < right and bottom <= x.y < top
            ]
        else:
            shown, signs, rules = as_shown(page, text, rules)
            letters, unmapped = _letters(shown, signs)
            letters = [x for x in letters if x.text != " "]
    if not letters:
        return Page(name, [], NO_TEXT)
    # Without a map PDFium gives the font's own codes, which in TeX's old fonts are mostly right.
    counts = Counter(letter.text for letter in letters)
    garbled = counts[UNKNOWN] > len(letters) / 10 or not any(map(str.isdecimal, counts))
    if garbled and max(unmapped, counts[UNKNOWN]) > len(letters) / 4:
        return Page(name, [], NO_UNICODE)
    rows = (
        row for turn, own in _directions(letters) for row in lines_of(*_turned(own, rules, turn))
    )
    lines = [tally.admit(Line.of_words(n, words, name)) for n, words in enumerate(rows, 1)]
    return Page(name, lines, scanned=is_ocr)


def _letters(text: Any, signs: dict[int, str]) -> tuple[list[_Letter], int]:
    """With the spaces, in the order in which they were set; and how many have no Unicode.

    `signs` overrules the letters with these indexes. One that is empty there is not shown.
    """
    from pypdfium2 import raw

    matrix, box, x, y = raw.FS_MATRIX(), raw.FS_RECTF(), ctypes.c_double(), ctypes.c_double()
    letters: list[_Letter] = []
    page, unmapped = text.raw, 0
    for index in range(text.count_chars()):
        code = raw.FPDFText_GetUnicode(page, index)
        if (
            raw.FPDFText_IsGenerated(page, index)
            or code in _SECOND_HALVES
            or signs.get(index) == ""
        ):
            continue
        if code in _FIRST_HALVES:
            second = raw.FPDFText_GetUnicode(page, index + 1)
            code = 0x10000 + code % 0x400 * 0x400 + second % 0x400
        # PDFium reports no error for the code 0.
        lost = raw.FPDFText_HasUnicodeMapError(page, index) == 1 if code else unmapped > 0
        sign, unmapped = signs.get(index) or _sign(code, lost), unmapped + lost
        raw.FPDFText_GetCharOrigin(page, index, x, y)
        raw.FPDFText_GetLooseCharBox(page, index, box)
        last = letters[-1] if letters and letters[-1].text != " " else None
        # The letters of a ligature share one place, as an accent does with its letter.
        if last and (
            unicodedata.combining(sign) or (sign.isalpha() and last[:2] == (x.value, y.value))
        ):
            width = max(last.width, (box.right - last.x) * math.cos(last.turn))
            letters[-1] = last._replace(text=last.text[:4] + sign, width=width)
            continue
        raw.FPDFText_GetMatrix(page, index, matrix)
        size = raw.FPDFText_GetFontSize(page, index)
        turn = math.atan2(matrix.b * size, matrix.a * size)
        # The box is upright on the page, but its centre is the letter's.
        across, up = box.left + box.right - 2 * x.value, box.top + box.bottom - 2 * y.value
        width = max(0.0, across * math.cos(turn) + up * math.sin(turn))
        size = abs(size) * math.hypot(matrix.c, matrix.d)
        if size > 0 and math.isfinite(size + turn + across + up):
            letters.append(_Letter(x.value, y.value, width, size, turn, sign))
    return letters, unmapped


@lru_cache(maxsize=1024)
def _sign(code: int, lost: bool) -> str:
    sign = chr(code) if code <= sys.maxunicode else UNKNOWN
    if lost and (sign in _TEX_SIGNS or sign < " "):
        return _TEX_SIGNS.get(sign, UNKNOWN)
    if code > 0xFFFF:  # the italic and bold letters of mathematics
        sign = unicodedata.normalize("NFKC", sign)[0]
    sign = " " if sign.isspace() else _SIGNS.get(sign, sign)
    return UNKNOWN if unicodedata.category(sign) in ("Cc", "Co", "Cs") else sign


def _stretched(letters: list[_Letter]) -> Iterator[_Letter]:
    """Tesseract fits each word and the space after it, evenly, to the width of the word alone."""
    start = 0
    for at, space in enumerate(letters):
        if space.text == " ":
            word, start = letters[start:at], at + 1
            apart = (
                start == len(letters)
                or math.dist(space[:2], letters[start][:2]) > space.width + space.size / 6
            )
            even = apart and all(math.isclose(x.width, space.width, rel_tol=0.02) for x in word)
            more = space.width / len(word) if word and even else 0
            dx, dy = more * math.cos(space.turn), more * math.sin(space.turn)
            for n, x in enumerate(word):
                yield x._replace(x=x.x + n * dx, y=x.y + n * dy, width=x.width + more)
    yield from letters[start:]


def _drawn(page: Any) -> tuple[list[Rule], bool]:
    """The boxes of what is drawn, and whether the page's text is OCR.

    OCR is set in invisible type, or lies under the image of the page.
    """
    from pypdfium2 import PdfMatrix, raw

    rules, unseen, frames = [], Counter[bool](), [PdfMatrix()]
    box, has_scan = [ctypes.c_float() for _ in range(4)], False
    for item in islice(page.get_objects(), _MAX_OBJECTS):
        if item.type == raw.FPDF_PAGEOBJ_FORM:
            frames[item.level + 1 :] = [item.get_matrix().multiply(frames[item.level])]
        elif item.type == raw.FPDF_PAGEOBJ_TEXT:
            unseen[
                raw.FPDFTextObj_GetTextRenderMode(item) == raw.FPDF_TEXTRENDERMODE_INVISIBLE
            ] += 1
        elif raw.FPDFPageObj_GetBounds(item, *box):
            left, bottom, right, top = frames[item.level].on_rect(*(side.value for side in box))
            if item.type == raw.FPDF_PAGEOBJ_PATH:
                rules.append(Rule(left, right, bottom, top))
            elif item.type == raw.FPDF_PAGEOBJ_IMAGE:
                share = (right - left) * (top - bottom) / math.prod(page.get_size())
                has_scan |= share > _LEAST_SCAN
                if share > 1 / 2:
                    unseen[True] += unseen.pop(False, 0)
    return rules, unseen[True] > (0 if has_scan else unseen[False])


def _directions(letters: list[_Letter]) -> Iterator[tuple[float, list[_Letter]]]:
    """The letters by the direction in which they run, the commonest first."""
    counts = Counter(round(letter.turn, 2) for letter in letters)
    leaders: dict[float, float] = {}
    for turn, _ in counts.most_common():
        near = (x for x in leaders.values() if abs(math.remainder(x - turn, math.tau)) < _ASKEW)
        leaders[turn] = next(near, turn)
    groups: dict[float, list[_Letter]] = {leader: [] for leader in leaders.values()}
    for letter in letters:
        groups[leaders[round(letter.turn, 2)]].append(letter)
    for leader, own in groups.items():
        yield leader + median(math.remainder(x.turn - leader, math.tau) for x in own), own


def _turned(
    letters: list[_Letter], rules: list[Rule], turn: float
) -> tuple[list[Glyph], list[Rule]]:
    cos, sin = math.cos(turn), math.sin(turn)
    # A bitmap font has no size to speak of; but a letter is about half as wide as its type is high.
    shape = median(letter.width / letter.size for letter in letters)
    scale = 1 if 0.1 < shape < 2 or not shape else 2 * shape
    glyphs = []
    for x, y, width, size, _, text in letters:
        left = x * cos + y * sin
        glyphs.append(Glyph(left, left + width, y * cos - x * sin, size * scale, text))
    upright = []
    for rule in rules:
        corners = (rule.left, rule.bottom), (rule.right, rule.top)
        left, right = sorted(x * cos + y * sin for x, y in corners)
        bottom, top = sorted(y * cos - x * sin for x, y in corners)
        upright.append(Rule(left, right, bottom, top))
    return glyphs, upright
