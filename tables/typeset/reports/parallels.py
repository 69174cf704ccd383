"""An original and its reprint side by side, as a page."""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from ...analysis.descent.reprints import ROLES, STATUSES, Comparison, Disagreement, SideBySide
from . import analysis_pages
from .analysis_pages import MarkedFigure, figure_of
from .checks import decimal

_MOST_ROWS = 2000  # Of a longer table, only the marked rows and their neighbours are shown.
_WIDTH = 100  # characters of small type, which a line of the PDF holds
_BESIDES = 17  # of them that a pair of columns takes besides its figures


class Parallel(NamedTuple):
    original: MarkedFigure
    reprint: MarkedFigure
    status: str


class Panel(NamedTuple):
    """As many columns as fit side by side. A row without cells stands for rows left out."""

    labels: list[str]
    rows: list[tuple[str, list[Parallel]]]


class Difference(NamedTuple):
    finding: Disagreement
    figures: tuple[MarkedFigure, MarkedFigure]
    correct: str


def page(comparison: Comparison, name: str, summary: list[str]) -> str | bytes:
    reports = comparison.original, comparison.reprint
    cells = ((w, cell) for f in comparison.findings for w, cell in enumerate(f.cells) if cell)
    differences = {
        status: [_difference(f) for f in comparison.findings if f.status == status]
        for status in STATUSES
    }
    return analysis_pages.page(
        "comparison",
        name,
        analysis_pages.cuttings_of(reports, cells) if name != "tex" else None,
        comparison=comparison,
        names=analysis_pages.short_names([report.file for report in reports]),
        reports=[*zip(ROLES, reports, strict=True)],
        summary=summary,
        differences={status: own for status, own in differences.items() if own},
        panels=[*map(_panel, _fitting(comparison.columns))],
    )


def _difference(finding: Disagreement) -> Difference:
    old, new = finding.cells
    figures = figure_of(old, new), figure_of(new, old)
    if not (old or new):  # a misprinted argument
        a, b = finding.original or "", finding.reprint or ""
        return Difference(finding, (MarkedFigure(a, a), MarkedFigure(b, b)), finding.argument)
    known = [figure.right for figure in figures if figure.cell and figure.cell.verdict]
    return Difference(
        finding, figures, max(known[::-1], key=len, default=decimal(finding.correct) or "")
    )


def _width(column: SideBySide) -> int:
    return max(len(cell.text) for side in column[:2] for cell in side.cells.values())


def _fitting(columns: list[SideBySide]) -> Iterator[list[SideBySide]]:
    panel: list[SideBySide] = []
    for column in columns:
        if panel and sum(2 * _width(each) + _BESIDES for each in [*panel, column]) > _WIDTH:
            yield panel
            panel = []
        panel.append(column)
    yield panel


def _panel(columns: list[SideBySide]) -> Panel:
    sides = [side for column in columns for side in (column.reprint, column.original)]
    written = {x: cell.written for side in sides for x, cell in side.cells.items()}
    arguments = sorted(written)
    marked = {x for column in columns for x in column.statuses}

    def parallel(column: SideBySide, x: Fraction) -> Parallel:
        old, new = column.original.cells.get(x), column.reprint.cells.get(x)
        status = column.statuses.get(x, "")
        return Parallel(
            figure_of(old, new if status else None), figure_of(new, old if status else None), status
        )

    rows: list[tuple[str, list[Parallel]]] = []
    for at, x in enumerate(arguments):
        if len(arguments) <= _MOST_ROWS or not marked.isdisjoint(
            arguments[max(0, at - 1) : at + 2]
        ):
            rows.append((written[x], [parallel(column, x) for column in columns]))
        elif not rows or rows[-1][1]:
            rows.append(("…", []))
    labels = [column.original.checked.name for column in columns]
    return Panel(labels, rows)
