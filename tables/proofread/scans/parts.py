"""What a file holds, page by page: text, which is read at once, and scans, which are read later."""

import ctypes
import io
import os
import re
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from ... import files
from ...errors import InputError
from .. import readers
from ..page import Document, Page
from ..readers import pdf
from ..readers.limits import MAX_BYTES
from . import pictures
from .ocr_files import OcrPage, is_ocr, ocr_pages
from .pictures import Picture
from .regions import Region

MAX_SCAN_BYTES = 4_000_000_000  # of an image or a PDF on disk, which is read a page at a time
MAX_HELD_BYTES = 500_000_000  # of one that comes through a pipe, and so stays in memory
IMAGE_SUFFIXES = (
    *(".png", ".jpg", ".jpeg", ".tif", ".tiff", ".jp2", ".j2k", ".jpx", ".webp"),
    *(".gif", ".bmp", ".pbm", ".pgm", ".ppm"),
)

_HEAD = 65536  # bytes that tell the kind of a file
# A PDF's page is a scan if images cover half of it, or a tenth where its text has few digits.
_COVERED, _PARTLY_COVERED, _FEW_DIGITS = 0.5, 0.1, 60

Part = Page | Picture | OcrPage


class Contents(NamedTuple):
    parts: list[Part]
    text: Document | None = None  # if the whole file is text
    pdf: Path | bytes | None = None  # the file, if it is a PDF


def head_of(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(_HEAD)
    except OSError:
        return b""


def contents_of(file: Path | bytes, beside: Path | None) -> Contents:
    """`beside` is the file's own path, next to which an OCR file's image may lie."""
    head = file[:_HEAD] if isinstance(file, bytes) else head_of(file)
    is_image, is_pdf = pictures.is_image(head), b"%PDF-" in head[:1024] and head[:2] != b"PK"
    if (is_image or is_pdf) and isinstance(file, Path) and file.stat().st_size > MAX_SCAN_BYTES:
        raise InputError(f"it is larger than the limit of {MAX_SCAN_BYTES // 10**9} GB; split it")
    if is_image:
        if not pictures.installed():
            raise InputError(pictures.NEEDS_EXTRA)
        return Contents([Picture(file, frame) for frame in pictures.frames_in(file)])
    if is_pdf:
        return _pdf_contents(file)
    data = _whole(file, MAX_BYTES)
    if is_ocr(head):
        return Contents(_ocr_parts(ocr_pages(data), beside))
    document = readers.read(data)
    return Contents([*document.pages], document)


def _whole(file: Path | bytes, limit: int) -> bytes:
    if (len(file) if isinstance(file, bytes) else file.stat().st_size) > limit:
        raise InputError(f"it is larger than the limit of {limit // 10**6} MB")
    return file if isinstance(file, bytes) else files.read_bytes(file, limit)


def _scans_in(file: Path | bytes) -> list[bool]:
    import pypdfium2

    def is_scan(page: pypdfium2.PdfPage) -> bool:
        covered = sum(share for share, _ in pictures.images_on(page))
        if not _PARTLY_COVERED < covered < _COVERED:
            return covered >= _COVERED
        with closing(page.get_textpage()) as text:
            return len(re.findall(r"\d", text.get_text_range())) < _FEW_DIGITS

    scans = []
    with pdf.opened(file) as document:
        for number in range(len(document)):
            try:
                with closing(document[number]) as page:
                    scans.append(is_scan(page))
            except pypdfium2.PdfiumError:
                scans.append(True)  # It will be named as damaged when it is read.
    return scans


def _pdf_contents(file: Path | bytes) -> Contents:
    """A page is read from its image if it is a scan, or if its text is of no use."""
    pdf.text_pages(file, [])  # It refuses a PDF that would not fit into memory.
    scans, can_see = _scans_in(file), pictures.installed()
    numbers = [number for number, scan in enumerate(scans, 1) if not (scan and can_see)]
    texts = dict(zip(numbers, pdf.text_pages(file, numbers), strict=True))
    if not can_see and not any(page.lines for page in texts.values()):
        raise InputError(pictures.NEEDS_EXTRA)
    parts: list[Part] = []
    for number, scan in enumerate(scans, 1):
        page = texts.get(number)
        if not page or (can_see and not page.lines):
            parts.append(Picture(file, number - 1, in_pdf=True))
        elif scan:
            parts.append(replace(page, trouble=page.trouble and pictures.NEEDS_EXTRA, scanned=True))
        else:
            parts.append(page)
    pages = [part for part in parts if isinstance(part, Page)]
    return Contents(parts, Document(pages, stamp=pdf.stamp(file)) if pages == parts else None, file)


def cropped_text(file: Path | bytes, index: int, region: Region) -> Page:
    """The text that a PDF's page shows once it is cropped. A pixel is a point there."""
    import pypdfium2

    with pdf.opened(file) as document, closing(pypdfium2.PdfDocument.new()) as copy:
        copy.import_pages(document, [index])
        with closing(copy[0]) as page:
            width, height = map(round, page.get_size())
            box, corners = region.box_on(width, height), []
            for corner in box[:2], box[2:]:  # The page may be turned, or cropped already.
                x, y = ctypes.c_double(), ctypes.c_double()
                pypdfium2.raw.FPDF_DeviceToPage(page.raw, 0, 0, width, height, 0, *corner, x, y)
                corners.append((x.value, y.value))
            page.set_cropbox(*map(min, *corners), *map(max, *corners))
        copy.save(saved := io.BytesIO())
    (cropped,) = pdf.text_pages(saved.getvalue())
    return (
        cropped if cropped.lines else replace(cropped, trouble=f"no text is in the region {region}")
    )


def _ocr_parts(pages: list[OcrPage], beside: Path | None) -> list[Part]:
    if not beside or not pictures.installed():
        return [*pages]
    images = [_image_beside(beside, page.image) for page in pages]
    parts: list[Part] = []
    for at, (page, image) in enumerate(zip(pages, images, strict=True)):
        # Pages that name one image are its frames, if it has just so many.
        try:
            frames = pictures.frames_in(image) if image else []
        except InputError:
            frames = []
        if image and len(frames) == images.count(image):
            parts.append(Picture(image, frames[images[:at].count(image)]))
        else:
            parts.append(page)
    return parts


def _image_beside(path: Path, named: str) -> Path | None:
    """The image that the file names, or that shares its name. No other folder is ever entered."""
    name = re.split(r"[/\\]", named.strip())[-1]
    stems = dict.fromkeys([name.rpartition(".")[0], path.stem, Path(path.stem).stem])
    others = [
        stem + end for stem in stems if stem for s in IMAGE_SUFFIXES for end in (s, s.upper())
    ]
    for candidate in map(path.parent.joinpath, [name, *others]):
        here = os.path.isfile(candidate) and candidate.resolve().parent in (
            path.parent.resolve(),
            path.resolve().parent,
        )
        if here and pictures.is_image(head_of(candidate)):
            return candidate
    return None
