"""The book's worked examples, as the closing chapter of the appendix."""

from ...appendix.published.examples import examples, worked
from ...appendix.published.figures import published
from ...appendix.published.verifying import verify
from ..book.chapters import Chapter
from .pages import chapter
from .sheets import Panel, Part, Row, cell_of, sheet_of

_BY_HAND = "by hand"
_LEAD = (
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
        section = figure.source.removesuffix(", example")
        rows.append(Row(f"{section}: {figure.what.rpartition(': ')[2]}", [*map(cell_of, texts)]))
    heads = ("the source text", "recomputed", "units off") + (_BY_HAND,) * replayed
    return [Panel("", heads, rows)] if rows else []


def examples_chapter() -> Chapter:
    sheets = []
    for name, example in examples().items():
        sheet = sheet_of(worked(name), example.title)
        book = _from_the_book(name)
        if not any(_BY_HAND in panel.heads for panel in book):  # it has room beside the result
            sheets.append(sheet._replace(beside=tuple(book)))
        else:
            sheets.append(sheet._replace(parts=[*sheet.parts, Part("Beside the book", book)]))
    summary = "The computations that the tables were made for, line by line"
    return chapter("examples", "The worked examples", summary, sheets, headed=True, lead=_LEAD)
