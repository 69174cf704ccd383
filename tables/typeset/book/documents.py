"""A table as a chapter, and as a document of its own in HTML, LaTeX or PDF."""

import json
from collections.abc import Sequence
from functools import cached_property

from markupsafe import Markup

from ...appendix.published.cells import quoted_cells
from ...appendix.published.verifying import Verdict
from ...appendix.stamps import STAMP, stamp
from ...appendix.tables import Table
from ...languages import gettext, ngettext, translated
from ..markup import pdf
from ..markup.engine import render
from ..markup.tex import Tex
from ..pages import layout
from ..pages.columns import shared_settings, styles_of, title_of
from ..pages.ellipsoids import ellipsoid_name
from ..pages.entries import argument_head
from ..pages.parts import SIDE_BY_SIDE
from ..pages.plots import plots_of
from ..pages.sheets import checked_for_pages, sheets_of
from ..pages.sources import uses_ellipsoid
from ..pages.workings import for_browsers
from .chapters import Chapter, html_page, tex_document
from .notes import Notes, notes_of, stated_once

_MOST_LINKS = 19


class Pages:
    """All that the templates of a table print. With `quotes`, the cells that the book quotes are
    marked, unless the table goes without notes."""

    def __init__(self, table: Table, quotes: bool = True) -> None:
        checked_for_pages(table)
        self.table, self.definition = table, table.definition
        self.styles = styles_of(table, table.cells)
        self.quoted = quoted_cells(table) if quotes and table.definition.layout.notes else {}
        self.sheets = list(sheets_of(table, self.styles, self.quoted)) if self.styles else []
        self.constants = stated_once(table)
        self.group_gap, self.block_gap = layout.GROUP_GAP, layout.BLOCK_GAP
        self.parts_side_by_side = SIDE_BY_SIDE

    @cached_property
    def summary(self) -> str:
        """The source and the ellipsoid; and the fixed values, if no note states them."""
        table, layout = self.table, self.definition.layout
        on = layout.pointed_text(ellipsoid_name(table.ellipsoid)) * uses_ellipsoid(table)
        settings = [] if layout.notes else shared_settings(table)
        return " · ".join(filter(None, [translated(self.definition.source), on, *settings]))

    def html(self) -> Markup:
        axis = self.table.axis
        verdicts = {v.figure.id: v for verdicts in self.quoted.values() for v in verdicts}
        pointed = self.definition.layout.pointed
        return Markup(
            render(
                "table.html",
                pages=self,
                argument=argument_head(axis),
                notes=self._notes,
                plots=plots_of(self.table, self.styles),
                ends=[pointed(axis.printed(x)) for x in (axis.first, axis.finite.last)],
                entries=for_browsers(self.table),
                stops=self._stops(),
                verdicts=list(verdicts.values()),
                stamp=(STAMP, stamp(self.table)),
            )
        )

    def quotation(self, verdict: Verdict) -> str:
        figure, pointed = verdict.figure, self.definition.layout.pointed_text
        said = {"place": gettext(figure.source), "what": gettext(figure.what)}
        said |= {"printed": figure.printed, "correct": verdict.correct}
        if not verdict.units_off:
            agrees = gettext(
                "{place}, {what}: the source text reads {printed}, which agrees.", **said
            )
            return pointed(agrees)
        differs = ngettext(
            "{place}, {what}: the source text reads {printed}, which is {count} unit off; "
            "read {correct}.",
            "{place}, {what}: the source text reads {printed}, which is {count} units off; "
            "read {correct}.",
            abs(verdict.units_off),
            **said,
        )
        return pointed(differs)

    def tex(self) -> Tex:
        return Tex(render("table.tex", pages=self, notes=self._notes))

    def chapter(self, html: bool = True, tex: bool = True) -> Chapter:
        bodies = self.html() if html else Markup(), self.tex() if tex else Tex()
        return Chapter(self.definition.name, title_of(self.table), self.summary, *bodies)

    def tex_document(self, chapter: Chapter) -> str:
        """The chapter alone. Hexadecimal digits carry the stamp safely into the PDF."""
        digits = json.dumps(stamp(self.table)).encode().hex()
        lines = [digits[i : i + 96] for i in range(0, len(digits), 96)]
        return tex_document(chapter, lines, self.definition.layout)

    @cached_property
    def _notes(self) -> Notes:
        return notes_of(self.table, self.styles)

    def _stops(self) -> Sequence[tuple[int, str]]:
        """Rows to link to, evenly spread over the beginnings of groups; whole degrees first."""
        firsts = (group[0] for sheet in self.sheets for block in sheet.blocks for group in block)
        starts = sorted(row.number for row in firsts if row.number is not None)
        whole = [row for row in starts if self.table.arguments[row].denominator == 1]
        starts = whole if len(whole) > 3 else starts
        every = next(
            n for n in (1, 2, 5, 6, 10, len(starts) // 10) if len(starts) <= n * _MOST_LINKS
        )
        axis = self.table.axis
        rows = starts[::every] if len(starts) > 3 else []
        texts = (
            self.definition.layout.pointed(axis.printed(self.table.arguments[i])) for i in rows
        )
        return [
            (i, x.replace("°00′", "°", axis.fields == 2)) for i, x in zip(rows, texts, strict=True)
        ]


def table_document(table: Table, name: str) -> str | bytes:
    if name == "pdf" and pdf.find_engine() is None:
        raise pdf.TexError(f"PDF needs TeX; {pdf.ADVICE}")
    pages = Pages(table)
    if name == "html":
        return html_page(pages.chapter(tex=False))
    source = pages.tex_document(pages.chapter(html=False))
    return source if name == "tex" else pdf.compiled(source).pdf


def notebook_view(table: Table, rows: int) -> str:
    """A bare table, which takes the notebook's own style; `rows` counts those left out too."""
    styles = styles_of(table, table.cells)
    columns = [
        [table.definition.layout.pointed(table.axis.printed(x)) for x in table.axis],
        *(s.figures(table.cells) for s in styles),
    ]
    return render(
        "notebook.html",
        table=table,
        styles=styles,
        rows=zip(*columns, strict=True),
        left_out=rows - table.axis.rows,
        constants=stated_once(table),
    )
