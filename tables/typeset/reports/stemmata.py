"""A stemma, drawn with each copy under its source, or written as an outline."""

from collections.abc import Iterator, Mapping

from ...analysis.descent.collation import Collation
from ...analysis.descent.stemma import TWO_SOURCES, UNRELATED, UNSETTLED, Descent
from .drawings import Drawing, Label, Point, Stroke

_LEVEL, _MARGIN = 62, 16
_COLUMN = 58  # for each witness that has no copy
_CLEAR = 12  # between a name and a line
_MARKS = {UNSETTLED: "?", TWO_SOURCES: "*"}


def _copies(collation: Collation) -> dict[str | None, list[Descent]]:
    copies: dict[str | None, list[Descent]] = {}
    for each in [*collation.stemma, *collation.lost]:
        copies.setdefault(each.parent, []).append(each)
    # The heads of families first, and those that stand alone last.
    copies[None].sort(key=lambda each: (each.status == UNRELATED, each.status in _MARKS))
    return copies


def outline(collation: Collation, sigla: Mapping[str, str]) -> Iterator[str]:
    copies = _copies(collation)

    def lines(descent: Descent, depth: int) -> Iterator[str]:
        siglum, mark = sigla.get(descent.file), _MARKS.get(descent.status, "")
        name = f"{siglum}{mark} {descent.file}" if siglum else descent.file + mark
        yield "    " * (depth - 1) + "+-- " * (depth > 0) + name
        for copy in copies.get(descent.file, []):
            yield from lines(copy, depth + 1)

    return (line for head in copies[None] for line in lines(head, 0))


def drawing_of(collation: Collation, sigla: Mapping[str, str]) -> Drawing:
    """A witness whose source is not settled gets no line, and stands at the top with a mark."""
    copies, leaves = _copies(collation), 0
    drawing = Drawing(0, 0, "The stemma")

    def placed(descent: Descent, depth: int) -> Point:
        nonlocal leaves
        under = [placed(copy, depth + 1) for copy in copies.get(descent.file, [])]
        leaves += not under
        x = (under[0][0] + under[-1][0]) / 2 if under else _COLUMN * (leaves - 0.5)
        y = _MARGIN + _LEVEL * depth
        drawing.strokes += [Stroke("line", [(x, y + _CLEAR), (a, b - _CLEAR)]) for a, b in under]
        siglum = sigla.get(descent.file)
        text = (siglum or descent.file) + _MARKS.get(descent.status, "")
        drawing.labels.append(Label(text, (x, y), kind="witness" if siglum else "lost"))
        drawing.height = max(drawing.height, y + _MARGIN)
        return x, y

    for head in copies[None]:
        placed(head, 0)
    drawing.width = _COLUMN * leaves
    return drawing
