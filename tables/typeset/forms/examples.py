"""The book's worked examples, as the closing chapter of the appendix."""

from ...proofread.published.examples import examples, worked
from ...proofread.published.figures import published
from ...proofread.published.verifying import verify
from ..chapters import Chapter
from .pages import chapter
from .sheets import Panel, Part, Row, cell_of, sheet_of

_LEAD = (
    "The forms are filled in with the quantities of the tables, on Jordan’s ellipsoid. Every line "
    "is rounded from its own unrounded value, so a sum may differ by a unit from that of the "
    "figures above it. The five normal examples of § 73 show how far the mid-latitude formulas "
    "carry: the book gives them as true geodesics."
)


def _beside_the_book(name: str) -> list[Part]:
    rows = [
        Row(
            f"{v.figure.source}: {v.figure.what.rpartition(': ')[2]}",
            [
                cell_of(v.figure.printed),
                cell_of(v.correct),
                cell_of(f"{v.units_off:+}" if v.units_off else "0"),
            ],
        )
        for v in verify(figure for figure in published() if figure.example == name).verdicts
    ]
    heads = ("the source text", "recomputed", "units off")
    return [Part("Beside the book", [Panel("", heads, rows)])] if rows else []


def examples_chapter() -> Chapter:
    sheets = []
    for name, example in examples().items():
        sheet = sheet_of(worked(name), example.title)
        sheets.append(sheet._replace(parts=sheet.parts + _beside_the_book(name)))
    summary = "The computations that the tables were made for, line by line"
    return chapter("examples", "The worked examples", summary, sheets, _LEAD)
