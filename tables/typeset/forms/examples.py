"""The book's worked examples, as the closing chapter of the appendix."""

from ...appendix.layouts import Layout
from ...appendix.published.examples import examples, worked
from ...appendix.published.figures import published
from ...appendix.published.verifying import verify
from ...languages import gettext, phrase, translated
from ..book.chapters import Chapter
from .pages import chapter
from .sheets import Panel, Part, Row, cell_of, repointed, sheet_of

_LEAD = phrase(
    "The forms are filled in with the quantities of the tables, on Jordan’s ellipsoid. Every line "
    "is rounded from its own unrounded value, so a sum may differ by a unit from that of the "
    "figures above it. The column “by hand” has what the form gives when each line follows from "
    "the rounded ones. The five normal examples of § 73 show how far the mid-latitude formulas "
    "carry: the book gives them as true geodesics."
)


def _from_the_book(name: str) -> list[Panel]:
    verdicts = verify(figure for figure in published() if figure.example == name).verdicts
    replayed = any(verdict.rounded for verdict in verdicts)
    rows = []
    for verdict in verdicts:
        figure, off = verdict.figure, f"{verdict.units_off:+}" if verdict.units_off else "0"
        texts = [figure.printed, verdict.correct, off] + [verdict.rounded or ""] * replayed
        # The sheet's title already says which example this is.
        section = gettext(figure.source.removesuffix(", example"))
        what = gettext(figure.what).rpartition(": ")[2]
        rows.append(Row(f"{section}: {what}", [*map(cell_of, texts)]))
    heads: tuple[str, ...] = (
        gettext("the source text"),
        gettext("recomputed"),
        gettext("units off"),
    )
    heads += (gettext("by hand"),) * replayed
    return [Panel("", heads, rows)] if rows else []


def examples_chapter(layout: Layout | None = None) -> Chapter:
    sheets = []
    for name, example in examples().items():
        sheet = sheet_of(worked(name), gettext(example.title))
        book = _from_the_book(name)
        if not any(gettext("by hand") in panel.heads for panel in book):  # there is room
            sheets.append(sheet._replace(beside=tuple(book)))
        else:
            sheets.append(
                sheet._replace(parts=[*sheet.parts, Part(gettext("Beside the book"), book)])
            )
    summary = gettext("The computations that the tables were made for, line by line")
    sheets = repointed(sheets, layout.pointed_text) if layout else sheets
    title, lead = gettext("The worked examples"), translated(_LEAD)
    return chapter("examples", title, summary, sheets, headed=True, lead=lead)
