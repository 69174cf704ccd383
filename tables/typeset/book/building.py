"""The whole appendix in a folder."""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

from ... import files
from ...appendix.catalogue import NAMES, built_in
from ...appendix.published.verifying import Verification, verify
from ...appendix.tables import Table
from ...geodesy.ellipsoids import Ellipsoid
from ..exports import data
from ..exports.datapackage import checksums, csv_path, datapackage
from ..forms.examples import examples_chapter
from ..markup import pdf
from ..markup.engine import render
from .chapters import Chapter, html_page, tex_document, tex_volume
from .documents import Pages
from .errata import errata_chapter, errata_json
from .guide import guide_chapter
from .notes import ellipsoid_text

VOLUME = "hilfstafeln"
STEPS = 2 * len(NAMES) + 4  # each table, then each PDF


class Built(NamedTuple):
    verification: Verification
    without_pdf: str  # why there is none; empty if there is


def build(
    folder: Path, ellipsoid: Ellipsoid, with_pdf: bool, advance: Callable[[int], None]
) -> Built:
    chapters: list[Chapter] = []
    sources: dict[str, str] = {}
    written = []
    for name in NAMES:
        table = Table(built_in(name), ellipsoid)
        pages = Pages(table)
        chapters.append(pages.chapter())
        sources[name] = pages.tex_document(chapters[-1])
        written.append((table, "".join(data.csv(table)).encode()))
        files.write(folder / csv_path(table), written[-1][1])
        files.write(folder / "json" / f"{name}.json", "".join(data.json_table(table)))
        advance(1)
    files.write(folder / "datapackage.json", datapackage(written))
    files.write(folder / "SHA256SUMS", checksums(written))

    verification = verify()
    files.write(folder / "json" / "verify.json", errata_json(verification))
    for chapter in (errata_chapter(verification), examples_chapter()):
        chapters.append(chapter)
        sources[chapter.name] = tex_document(chapter)
    guide = guide_chapter(ellipsoid)
    sources = {VOLUME: tex_volume(guide, chapters, ellipsoid), **sources}
    for name, source in sources.items():
        files.write(folder / "latex" / f"{name}.tex", source)
    without_pdf = _compile(sources, folder / "pdf", advance) if with_pdf else "not asked for"

    def links(name: str) -> list[tuple[str, str]]:
        kinds = {"CSV": "csv/{}.csv", "JSON": "json/{}.json"} if name in NAMES else {}
        kinds |= {"LaTeX": "latex/{}.tex"} | ({} if without_pdf else {"PDF": "pdf/{}.pdf"})
        return [(label, "../" + path.format(name)) for label, path in kinds.items()]

    for chapter in chapters:
        page = html_page(
            chapter,
            [("Contents", "index.html"), ("How to read", "guide.html"), *links(chapter.name)],
        )
        files.write(folder / "html" / f"{chapter.name}.html", page)
    files.write(folder / "html" / "guide.html", html_page(guide, [("Contents", "index.html")]))
    index = render(
        "index.html",
        chapters=chapters,
        links=links,
        volume=VOLUME,
        ellipsoid=ellipsoid_text(ellipsoid),
        verification=verification,
    )
    files.write(folder / "html" / "index.html", index)
    return Built(verification, without_pdf)


def _compile(sources: dict[str, str], folder: Path, advance: Callable[[int], None]) -> str:
    pool = ThreadPoolExecutor(min(os.cpu_count() or 1, 8))
    try:
        for name, result in zip(sources, pool.map(pdf.compiled, sources.values()), strict=True):
            files.write(folder / f"{name}.pdf", result.pdf)
            advance(1)
    except pdf.TexError as error:
        return str(error)
    finally:
        pool.shutdown(cancel_futures=True)
    return ""
