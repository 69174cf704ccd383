"""From the files that a user names, of any kind, to the pages of one book."""

import os
import re
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from ..errors import InputError, quoted
from . import readers
from .page import Document, Page, Query
from .readers import Source
from .scans import pictures
from .scans.ocr_files import OcrPage, is_ocr
from .scans.parts import (
    IMAGE_SUFFIXES,
    MAX_HELD_BYTES,
    Contents,
    Part,
    contents_of,
    cropped_text,
    head_of,
)
from .scans.pictures import Picture
from .scans.regions import Region

Sources = Source | Iterable[Source]
Pages = str | Iterable[int]
Queries = Callable[[Page], list[Query]]
Progress = Callable[[int, int], None]  # is told the pages done, and how many there are

_MOST_THREADS = 4  # Each holds a page, which takes some 200 MB.


class _Entry(NamedTuple):
    name: str
    number: int
    part: Part
    rivals: tuple[Page, ...]
    in_pdf: tuple[Path | bytes, int] | None  # the file, and the page's index in it
    region: int = 0


def read_sources(
    sources: Sources,
    pages: Pages | None = None,
    queries: Queries | None = None,
    progress: Progress | None = None,
    regions: Sequence[Region] = (),
) -> tuple[str, Document]:
    """The book's name and its pages. A page that cannot be read has `trouble`, unless all have.

    `pages` counts through all the files, from 1. `queries` names the places on a scanned page
    that get a second look. Of a page that has `regions`, only those are read, each as a page.
    """
    spans = None if pages is None else _spans(pages)
    title, listed = _listed(sources)
    files = [_opened(source, alone=len(listed) == 1) for source in listed]
    title = title or files[0][0] + (f" and {len(files) - 1} more" if len(files) > 1 else "")
    text = files[0][1].text if len(files) == 1 else None
    if text and spans is None and not regions:
        cuts = [
            [replace(p, number=n) for n, p in enumerate(cut, 1)]
            for cut in (text.pages, *text.rivals)
        ]
        return title, replace(text, pages=cuts[0], rivals=tuple(cuts[1:]))
    entries = _entries(files)
    last = max([0, *(span[-1] for span in spans or ()), *(region.page or 0 for region in regions)])
    if last > len(entries):
        raise InputError(f"there is no page {last}: {title} ends with page {len(entries)}")
    entries = [
        cropped
        for entry in entries
        if spans is None or any(entry.number in span for span in spans)
        for cropped in _cropped(entry, regions)
    ]
    read = _read(entries, regions, queries, progress)
    book = [page for found in read for page in found]
    if not any(page.lines for page in book):
        trouble = next((page.trouble for page in book if page.trouble), None)
        blank = pictures.ILLEGIBLE if any(page.picture for page in book) else "it holds no words"
        blank = "nothing legible lies in the region" if regions else blank
        raise InputError(f"{title}: {trouble or blank}")
    rivals = tuple(
        [
            page
            for e, found in zip(entries, read, strict=True)
            for page in e.rivals[n : n + 1] or found
        ]
        for n in range(max(len(entry.rivals) for entry in entries))
    )
    return title, Document(book, rivals, text.stamp if text else "")


def _cropped(entry: _Entry, regions: Sequence[Region]) -> list[_Entry]:
    """Where a page has several regions, each is named by its place among all the regions."""
    own = [n for n, region in enumerate(regions, 1) if region.page in (None, entry.number)]
    if own and isinstance(entry.part, Page) and not (entry.in_pdf or entry.part.trouble):
        raise InputError("a region needs a scan, a PDF or an OCR file; in text, delete the rest")
    return [
        entry._replace(name=entry.name + f", region {n}" * (len(own) > 1), region=n) for n in own
    ] or [entry]


def _spans(pages: Pages) -> list[range]:
    text = pages if isinstance(pages, str) else ",".join(map(str, pages))
    spans = []
    for span in text.split(","):
        found = re.fullmatch(r"\s*([0-9]{1,9})\s*(?:[-–]\s*([0-9]{1,9})\s*)?", span)
        if not found or not 1 <= int(found[1]) <= int(found[2] or found[1]):
            raise InputError(f"cannot read the pages {quoted(text)}; write them as 3-7,12")
        spans.append(range(int(found[1]), int(found[2] or found[1]) + 1))
    return spans


def _listed(sources: Sources) -> tuple[str, list[Source]]:
    """The folder's name, if one is all that was given, and the files."""
    single = isinstance(sources, str | bytes | os.PathLike) or hasattr(sources, "read")
    given: list[Source] = [sources] if single else list(sources)  # type: ignore[list-item, arg-type]
    if not given:
        raise InputError("no file was named")
    title = ""
    listed: list[Source] = []
    for source in given:
        if isinstance(source, str | os.PathLike) and os.path.isdir(source):
            title = os.fspath(source) if len(given) == 1 else ""
            listed += files_in(Path(source))
        else:
            listed.append(source)
    return title, listed


def files_in(folder: Path) -> list[Path]:
    """In the order of their numbers. Beside scans, other files are taken for notes on them."""
    try:
        paths = [p for p in folder.iterdir() if p.is_file() and not p.name.startswith(".")]
    except OSError as error:
        raise InputError(f"cannot read {folder}: {str(error.strerror).lower()}") from None

    def is_scan(path: Path) -> bool:
        head, by_name = head_of(path), path.suffix.lower() in (*IMAGE_SUFFIXES, ".pdf", ".hocr")
        return by_name or pictures.is_image(head) or is_ocr(head)

    if not paths:
        raise InputError(f"the folder {folder} holds no files")
    paths.sort(key=lambda path: re.sub("[0-9]+", lambda n: n[0].zfill(20), path.name.lower()))
    scans = [path for path in paths if is_scan(path)]
    if not pictures.installed():
        scans = [path for path in scans if is_ocr(head_of(path))] or scans
    return scans if any(path.suffix.lower() != ".pdf" for path in scans) else paths


def _opened(source: Source, alone: bool) -> tuple[str, Contents]:
    """Among several files, one that is damaged is a page with `trouble`."""
    file: Path | bytes
    if isinstance(source, str | os.PathLike) and os.path.isfile(source):
        name, file = os.fspath(source), Path(source).absolute()
    else:
        name, file = readers.load(source, MAX_HELD_BYTES)
    try:
        return name, contents_of(file, file if isinstance(file, Path) else None)
    except InputError as error:
        if alone or str(error) == pictures.NEEDS_EXTRA:
            raise InputError(f"{name}: {error}") from None
        return name, Contents([Page("", [], str(error))])


def _entries(files: list[tuple[str, Contents]]) -> list[_Entry]:
    """Each page with its name. An image that comes with its OCR file is taken once."""
    short = [os.path.basename(name) for name, _ in files]
    distinct = len(set(short)) == len(short)
    entries: list[_Entry] = []
    seen = set()
    for (name, contents), base in zip(files, short, strict=True):
        for at, part in enumerate(contents.parts):
            file = "" if len(files) == 1 else base if distinct else name
            if isinstance(part, Picture):
                if part in seen:
                    continue
                seen.add(part)
                if file and distinct and isinstance(part.file, Path):
                    file = part.file.name
            number = "" if file and len(contents.parts) == 1 else f"page {at + 1}"
            label = ", ".join(filter(None, [file, part.name if isinstance(part, Page) else number]))
            rivals = contents.text.rivals if contents.text else ()
            count, in_pdf = len(entries) + 1, (contents.pdf, at) if contents.pdf else None
            named = (replace(_named(r[at], label), number=count) for r in rivals if at < len(r))
            entries.append(_Entry(label, count, part, tuple(named), in_pdf))
    return entries


def _named(page: Page, name: str) -> Page:
    if name == page.name:
        return page
    return replace(page, name=name, lines=[replace(line, page=name) for line in page.lines])


def _read(
    entries: list[_Entry],
    regions: Sequence[Region],
    queries: Queries | None,
    progress: Progress | None,
) -> list[list[Page]]:
    def pages_of(entry: _Entry) -> list[Page]:
        name, part, in_pdf = entry.name, entry.part, entry.in_pdf
        region = regions[entry.region - 1] if entry.region else None
        try:
            if isinstance(part, Picture):
                from .scans.images import read_image

                blank = Page(name, [], number=entry.number, region=entry.region)
                return read_image(blank, part, queries, region)
            if isinstance(part, OcrPage):
                from .scans.ocr_words import page_of

                return [page_of(part, name, region)]
            if region and in_pdf and part.lines:
                part = cropped_text(*in_pdf, region)
        except InputError as error:
            return [Page(name, [], str(error), scanned=True)]
        return [_named(part, name)]

    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    # Threads will do: the network and OpenCV, which take the time, let go of Python's lock.
    pool = ThreadPoolExecutor(min(cores or 1, _MOST_THREADS))
    read: list[list[Page]] = []
    try:
        for entry, found in zip(entries, pool.map(pages_of, entries), strict=True):
            read.append([replace(page, number=entry.number, region=entry.region) for page in found])
            if progress:
                progress(len(read), len(entries))
    finally:
        pool.shutdown(cancel_futures=True)
    return read
