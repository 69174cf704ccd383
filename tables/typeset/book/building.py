"""A volume in every format, in a folder."""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote

from ... import files
from ...appendix.published.verifying import Verification, verify
from ...appendix.tables import Table
from ...appendix.volumes import APPENDIX, Volume
from ...errors import InputError
from ...languages import gettext, speaking, translated
from ..exports import data
from ..exports.datapackage import checksums, csv_path, datapackage
from ..forms.examples import examples_chapter
from ..markup import pdf
from ..markup.engine import render
from ..markup.tex import Tex
from ..pages.ellipsoids import ellipsoid_figures, known_as, unbroken
from ..pages.layout import Area
from ..pages.sources import uses_ellipsoid
from .chapters import Chapter, html_page, tex_document
from .documents import Pages
from .errata import errata_chapter, errata_json
from .guide import guide_chapter
from .prefaces import paragraphs

VOLUME = "hilfstafeln"

Advance = Callable[[int], None]


class Built(NamedTuple):
    verification: Verification | None  # None if the volume leaves it out
    without_pdf: str  # why there is none; empty if there is
    ellipsoids: list[str]  # the names of those that the tables use


def steps_of(volume: Volume) -> int:
    """Each table, then each PDF."""
    return 2 * len(volume.tables) + 1 + volume.examples + volume.verify


def build(folder: Path, volume: Volume, with_pdf: bool, advance: Advance) -> Built:
    """Nothing is written until all is set, so that a mistake leaves an earlier build whole."""
    with speaking(volume.language):
        book = _Book(volume, advance)
        without_pdf = book.compile(advance) if with_pdf else "not asked for"
        book.add_html(with_pdf=not without_pdf)
    for path in (folder / name for name in book.files):
        if path.is_file() and any(map(path.samefile, volume.sources)):
            raise InputError(f"the build would overwrite {path}; name another folder with --out")
        files.check_writable(path)
    for name, content in book.files.items():
        files.write(folder / name, content)
    return Built(book.verification, without_pdf, [x.name for x in book.ellipsoids])


class _Book:
    """`files` gathers what is to be written, and `sources` the LaTeX of each PDF."""

    def __init__(self, volume: Volume, advance: Advance) -> None:
        self.volume, layout = volume, volume.layout
        self.files: dict[str, str | bytes] = {}
        self.sources: dict[str, str] = {}
        self.chapters: list[Chapter] = []
        self.tables: list[Table] = []
        self._add_tables(advance)
        self.ellipsoids = [*dict.fromkeys(x.ellipsoid for x in self.tables if uses_ellipsoid(x))]
        self.verification = verify() if volume.verify else None
        if self.verification:
            self.files["json/verify.json"] = errata_json(self.verification)
            self._add(errata_chapter(self.verification, layout))
        if volume.examples:
            self._add(examples_chapter(layout))
        self.guide = guide_chapter(self.tables, layout) if volume.guide else None
        self.sources = {VOLUME: self._whole(), **self.sources}
        self.files |= {f"latex/{name}.tex": source for name, source in self.sources.items()}

    def _add_tables(self, advance: Advance) -> None:
        written = []
        for listed in self.volume.tables:
            name = listed.definition.name
            with listed.section.key("table"):
                table = Table(listed.definition, listed.ellipsoid)
                pages = Pages(table, quotes=self.volume.verify)
                self.chapters.append(pages.chapter()._replace(right_hand=listed.right_hand))
            self.tables.append(table)
            self.sources[name] = pages.tex_document(self.chapters[-1])
            written.append((table, "".join(data.csv(table)).encode()))
            self.files[csv_path(table)] = written[-1][1]
            self.files[f"json/{name}.json"] = "".join(data.json_table(table))
            advance(1)
        title = "" if self.volume.path == APPENDIX else self.volume.title
        self.files["datapackage.json"] = datapackage(written, title)
        self.files["SHA256SUMS"] = checksums(written)

    def _add(self, chapter: Chapter) -> None:
        self.chapters.append(chapter._replace(right_hand=self.volume.right_hand))
        self.sources[chapter.name] = tex_document(chapter, layout=self.volume.layout)

    def _front(self) -> dict[str, object]:
        """What the title page and the index both show."""
        volume, pointed = self.volume, self.volume.layout.pointed_text
        texts = {key: translated(getattr(volume, key)) for key in ("title", "subtitle", "editor")}
        return {
            **texts,
            "imprint": volume.imprint,
            "preface": paragraphs(volume.preface),
            "ellipsoids": [
                (known_as(x), pointed(unbroken(ellipsoid_figures(x)))) for x in self.ellipsoids
            ],
            "guide": self.guide,
            "chapters": self.chapters,
        }

    def _whole(self, **changes: object) -> str:
        volume = self.volume
        context = self._front() | {
            "area": Area(volume.layout),
            "two_sided": volume.two_sided,
            "bound": True,
            "latex": Tex(volume.preface.text * volume.preface.is_latex),
        }
        return render("volume.tex", **context | changes)

    def compile(self, advance: Advance) -> str:
        """Why there is no PDF; empty if there are."""
        preface = self.volume.preface
        inputs = preface.path.parent if preface.path and preface.is_latex else None
        pool, made = ThreadPoolExecutor(min(os.cpu_count() or 1, 8)), {}
        try:
            jobs = {
                name: pool.submit(pdf.compiled, source, inputs if name == VOLUME else None)
                for name, source in self.sources.items()
            }
            for name, job in jobs.items():
                made[f"pdf/{name}.pdf"] = job.result().pdf
                advance(1)
        except pdf.Failure as error:
            pool.shutdown(cancel_futures=True)
            if inputs and not made:
                self._blame_preface(error)
            if not isinstance(error, pdf.TexError):
                raise
            return str(error)
        finally:
            pool.shutdown(cancel_futures=True)
        self.files |= made
        return ""

    def _blame_preface(self, error: pdf.Failure) -> None:
        """It is at fault if TeX can set the front of the volume without it."""
        preface = self.volume.preface
        try:
            pdf.compiled(self._whole(chapters=[], guide=None, latex="", preface=[]))
        except pdf.Failure:
            return
        source = self.sources[VOLUME]
        before = source.count("\n", 0, source.index(f"\n{preface.text}\n") + 1)
        line = error.line - before
        where = f", line {line}" if 0 < line <= preface.text.count("\n") + 1 else ""
        with self.volume.section.key("preface"):
            raise InputError(f"TeX stops in {preface.path}{where}: {error.cause}")

    def add_html(self, with_pdf: bool) -> None:
        def links(name: str) -> list[tuple[str, str]]:
            is_table = f"csv/{name}.csv" in self.files
            kinds = {"CSV": "csv/{}.csv", "JSON": "json/{}.json"} if is_table else {}
            kinds |= {"LaTeX": "latex/{}.tex"} | ({"PDF": "pdf/{}.pdf"} if with_pdf else {})
            return [(label, "../" + path.format(quote(name))) for label, path in kinds.items()]

        usual = [(gettext("Contents"), "index.html")]
        if self.guide:
            self.files["html/guide.html"] = html_page(self.guide, usual)
            usual.append((gettext("How to read"), "guide.html"))
        for chapter in self.chapters:
            page = html_page(chapter, usual + links(chapter.name))
            self.files[f"html/{chapter.name}.html"] = page
        self.files["html/index.html"] = render(
            "index.html", **self._front(), links=links, name=VOLUME, verification=self.verification
        )
