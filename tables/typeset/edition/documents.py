"""An edition as HTML, LaTeX or PDF."""

import re
from collections.abc import Iterator
from pathlib import PurePath
from typing import NamedTuple

from markupsafe import Markup

from ...appendix.tables import Table
from ...errors import InputError
from ...files import StrPath
from ...proofread.judge.kinds import marked
from ...proofread.report import Report
from ..book.documents import Pages
from ..formats import format_of
from ..markup import pdf
from ..markup.engine import render
from ..markup.tex import Tex
from ..pages.columns import title_of
from ..pages.layout import Area
from ..pages.sheets import Sheet, checked_for_pages
from ..reports.cases import cases_of
from ..reports.pages import in_tex
from .apparatus import Apparatus, Entry
from .definitions import definitions_of
from .headnotes import closing_note, headnote
from .sheets import marked_sheets

FORMATS = ("pdf", "tex", "html")


class EditedTable(NamedTuple):
    pages: Pages
    title: str
    headnote: list[str]
    sheets: list[tuple[Sheet, list[Entry]]]


def edition_format(asked: str | None, path: StrPath | None) -> str:
    try:
        name = format_of(asked, path, FORMATS)
    except InputError:
        raise InputError("an edition is pdf, tex or html; let its file's name end so") from None
    if name == "pdf" and pdf.find_engine() is None:
        raise pdf.TexError(f"PDF needs TeX; {pdf.ADVICE}")
    return name


def edited(report: Report) -> list[EditedTable]:
    every, tables, unset = cases_of(report), [], []
    for checked in report.tables:
        found = [*definitions_of(checked.transcript)]
        unset += [checked] * (not found)
        left = [case for case in every if case.table is checked.transcript]
        # The first takes the cases of the argument, and of the columns that no table sets.
        others = {column for part, _ in found[1:] for column in part.names}
        for at, (part, definition) in enumerate(found):
            cases = [c for c in left if (c.column in part.names if at else c.column not in others)]
            checked_for_pages(table := Table(definition))
            apparatus = Apparatus(table, part, checked, cases)
            pages = Pages(table, quotes=False)
            said = headnote(report, checked, part, table, cases, apparatus)
            tables.append((pages, apparatus, said))
    if not tables:
        raise InputError(
            f"{report.file}: an edition needs a column whose formula is known; give it with --as"
        )
    tables[0][2].extend(filter(None, [" ".join(closing_note(report, unset))]))
    return [
        EditedTable(
            pages, title_of(pages.table), said, marked_sheets(pages.table, pages.styles, own, said)
        )
        for pages, own, said in tables
    ]


def document(report: Report, tables: list[EditedTable], name: str) -> str | bytes:
    context = {"file": PurePath(report.file).name, "marked": marked}
    if name == "html":
        bodies = [*_in_html(tables)]
        return render("edition.html", **context, tables=[*zip(tables, bodies, strict=True)])
    area = Area(tables[0].pages.definition.layout)
    source = render("edition.tex", **context, tables=[(t, _in_tex(t)) for t in tables], area=area)
    return source if name == "tex" else pdf.compiled(source).pdf


def _in_tex(table: EditedTable) -> Tex:
    def foot(sheet: Sheet, entries: list[Entry]) -> Tex:
        context = {"entries": entries, "is_last": sheet is table.sheets[-1][0]}
        return Tex(render("apparatus.tex", **context, marked=marked, printed=in_tex))

    table.pages.sheets = [sheet._replace(apparatus=foot(sheet, own)) for sheet, own in table.sheets]
    return table.pages.tex()


def _in_html(tables: list[EditedTable]) -> Iterator[Markup]:
    for at, table in enumerate(tables, 1):
        table.pages.sheets = [
            sheet._replace(apparatus=Markup(render("apparatus.html", entries=own, marked=marked)))
            for sheet, own in table.sheets
        ]
        body = str(table.pages.html())
        if len(tables) > 1:
            # The look-up is written for a page with one table, and the anchors must differ.
            body = re.sub(r"(?s)<script.*?</script>", "", body)
            body = re.sub(r'( id="| href="#)', rf"\g<1>table-{at}-", body)
        yield Markup(body)
