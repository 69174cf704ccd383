"""A form with every figure printed: what text, HTML and LaTeX lay out."""

import re
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

from ...geodesy.forms.model import (
    RIGOROUS,
    Block,
    Figure,
    Form,
    Given,
    Rounded,
    Step,
    line,
)
from ...languages import gettext, translated
from ..pages.ellipsoids import ellipsoid_name

SEVEN_PLACES = ".000 0000"
_FINER = 2  # more places where the results are compared


class Cell(NamedTuple):
    """A figure, parted where it aligns with those above it."""

    head: str
    tail: str
    seventh: bool = False  # the head stands under the 7th place of the logarithms
    flush: bool = False  # the head is the whole figure, and ends where the longest tail does


class Row(NamedTuple):
    label: str
    cells: list[Cell]
    ruled: bool = False


class Panel(NamedTuple):
    title: str
    heads: tuple[str, ...]
    rows: list[Row]

    def tails(self, column: int) -> list[str]:
        cells = (row.cells[column] for row in self.rows)
        return [SEVEN_PLACES * cell.seventh + cell.tail for cell in cells]


class Part(NamedTuple):
    title: str
    panels: list[Panel]
    formulas: tuple[str, ...] = ()
    note: str = ""


class Sheet(NamedTuple):
    title: str
    summary: str
    parts: list[Part]
    results: Panel
    verdict: str
    warnings: tuple[str, ...]
    beside: tuple[Panel, ...] = ()  # the results, on pages


def cell_of(printed: str) -> Cell:
    """Aligned at its point, or where that would be."""
    parting = re.search(r"[.·]|^-∞|″$| m$|$", printed)
    at = parting.start() if parting else 0
    return Cell(printed[:at], printed[at:])


def _column(figures: Sequence[Figure | None]) -> list[Cell]:
    """Among logarithms, which are there to be added, any other figure stands flush right."""
    places = max(
        (figure.places for figure in figures if figure and figure.kind == "log"), default=0
    )

    def cell(figure: Figure | None) -> Cell:
        if figure is None:
            return Cell("", "")
        if places >= 7 and figure.kind == "units":
            return cell_of(figure.printed)._replace(seventh=True)
        if places and figure.kind != "log":
            return Cell(figure.printed, "", flush=True)
        return cell_of(figure.printed)

    return [cell(figure) for figure in figures]


def _panel(block: Block) -> Panel:
    columns = map(_column, zip(*(x.figures for x in block.lines), strict=True))
    cells = zip(*columns, strict=True)
    rows = [
        Row(translated(x.label), list(own), x.ruled)
        for x, own in zip(block.lines, cells, strict=True)
    ]
    rows[0] = rows[0]._replace(ruled=False)
    return Panel(translated(block.title), tuple(map(translated, block.heads)), rows)


def part_of(step: Step) -> Part:
    panels = [_panel(block) for block in step.blocks]
    return Part(translated(step.title), panels, step.formulas, translated(step.note))


def _comparison(form: Form) -> Step:
    def finer(figure: Figure) -> Figure:
        return figure._replace(
            places=min(figure.places + _FINER, 6 if figure.kind == "seconds" else 5)
        )

    lines = []
    for results in zip(*(method.results for method in form.methods), strict=True):
        figures = [finer(result.figure) for result in results]
        lines.append(line(results[0].label, *figures, finer(results[0].rigorous_figure)))
    heads = *(method.by.head for method in form.methods), form.rigorous.head
    return Step(gettext("Beside the closed formulas"), [Block("", lines, heads)])


def _results(form: Form) -> Panel:
    """The method's figures, and beside them the rigorous ones."""
    solved = form.solved
    if solved.method == RIGOROUS:
        return _panel(
            Block("", [line(f"{translated(x.label)} =", x.figure) for x in solved.results])
        )
    lines = [
        line(f"{translated(x.label)} =", x.figure, x.rigorous_figure, x.difference)
        for x in solved.results
    ]
    return _panel(Block("", lines, (solved.by.head, form.rigorous.head, gettext("difference"))))


def _verdict(form: Form) -> str:
    *others, last = form.methods
    return _paragraph([last.verdict, *(method.verdict for method in others), *form.remarks])


def _paragraph(sentences: Iterable[str]) -> str:
    return " ".join(map(translated, sentences))


def _equations(figures: Iterable[Given]) -> tuple[str, ...]:
    return tuple(f"{translated(x.label)} = {x.figure.in_full().printed}" for x in figures)


def _by_hand(rounded: Rounded) -> Step:
    sentences = [
        gettext("Each line is rounded as it is written, and the next lines follow from it.")
    ]
    if rounded.tables:
        sentence = gettext("The coefficients are interpolated in these tables: {tables}.")
        sentences.append(sentence.format(tables=", ".join(rounded.tables)))
    if rounded.computed:
        sentence = gettext(
            "Where no table serves, these are computed to the same places: {symbols}."
        )
        sentences.append(sentence.format(symbols=", ".join(rounded.computed)))
    return Step(gettext("Rounded as by hand"), [], note=" ".join(sentences))


def sheet_of(form: Form, title: str = "") -> Sheet:
    """`title` takes the place of the form's own, which moves to the line below."""
    steps = [
        Step(gettext("Given"), [], _equations(form.given), _paragraph(form.remarks)),
        *form.steps,
    ]
    if form.rounded:
        steps.insert(1, _by_hand(form.rounded))
    if form.converted and form.solved.method != RIGOROUS:
        steps.insert(
            1, Step(gettext("The same in the book’s terms"), [], _equations(form.converted))
        )
    if len(form.methods) > 1:
        steps.append(_comparison(form))
    own, about = translated(form.title), _about(form)
    return Sheet(
        title or own,
        f"{own}. {about}" if title else about,
        [part_of(step) for step in steps],
        _results(form),
        _verdict(form),
        tuple(map(translated, form.warnings)),
    )


def _about(form: Form) -> str:
    ellipsoid = ellipsoid_name(form.ellipsoid)
    return gettext("{source}; ellipsoid: {ellipsoid}", source=form.source, ellipsoid=ellipsoid)


def repointed(part: Any, pointed: Callable[[str], str]) -> Any:
    """A sheet, or any part of one, with another decimal sign."""
    if isinstance(part, Cell):  # its point may be the first thing in its tail
        whole = pointed(part.head + part.tail)
        return part._replace(head=whole[: len(part.head)], tail=whole[len(part.head) :])
    if isinstance(part, list | tuple):
        return getattr(part, "_make", type(part))(repointed(x, pointed) for x in part)
    return pointed(part) if isinstance(part, str) else part
