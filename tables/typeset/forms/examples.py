"""The book's worked examples, as the closing chapter of the appendix."""

from ...appendix.published.examples import examples, worked
from ...appendix.published.figures import published
from ...appendix.published.verifying import verify
from ..book.chapters import Chapter
from .pages import chapter
from .sheets import Panel, Part, Row, cell_of, sheet_of

_LEAD = (
    "The forms are filled in with the quantities of the tables, on Jordan’s ellipsoid. Every line "
    "is rounded from its own unrounded value, so a sum may differ by a unit from that of the "
    "figures above it. The five normal examples of § 73 show how far the mid-latitude formulas "
    "carry: the book gives them as true geodesics."
)


def _from_the_book(name: str) -> list[Panel]:
    rows = []
    for verdict in verify(figure for figure in published() if figure.example == name).verdicts:
        figure, off = verdict.figure, f"{verdict.units_off:+}" if verdict.units_off else "0"
        cells = [cell_of(text) for text in (figure.printed, verdict.correct, off)]
        section = figure.source.removesuffix(", example")
        rows.append(Row(f"{section}: {figure.what.rpartition(': ')[2]}", cells))
    return [Panel("", ("the source text", "recomputed", "units off"), rows)] if rows else []


def examples_chapter() -> Chapter:
    sheets = []
    for name, example in examples().items():
        sheet = sheet_of(worked(name), example.title)
        book = _from_the_book(name)
        if len(worked(name).methods) == 1:  # there is room beside the result
            sheets.append(sheet._replace(beside=tuple(book)))
        else:
            sheets.append(sheet._replace(parts=[*sheet.parts, Part("Beside the book", book)]))
    summary = "The computations that the tables were made for, line by line"
    return chapter("examples", "The worked examples", summary, sheets, headed=True, lead=_LEAD)
