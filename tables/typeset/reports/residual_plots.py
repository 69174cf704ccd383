"""A column's unrounded residuals against its argument, with the replayed method drawn in."""

import math
from collections.abc import Callable, Iterator

from ...analysis.explain import ExplainedColumn, Residual
from .drawings import Drawing, Label, Point, Stroke

_WIDTH, _HEIGHT = 640, 256
_LEFT, _RIGHT, _TOP, _BOTTOM = 62, 610, 16, 214  # of the field
_MOST_POINTS = 1500  # Of a longer column, some are drawn: the rest would only blacken the field.
_MOST_NODES = 60  # that get a line each
_ARGUMENTS = 6  # that are written out
_OFF_THE_SCALE = 9  # A misprint that is too large stands so far outside the field.


def plot_of(column: ExplainedColumn) -> Drawing:
    every = len(column.residuals) // _MOST_POINTS + 1
    shown = [
        each
        for at, each in enumerate(column.residuals)
        # Irregularly, lest the choice keep step with the nodes.
        if each.misprint or (at * 0.6180339887) % 1 < 1 / every
    ]
    sound = [e.residual for e in column.residuals if not e.misprint]
    low, high = min([-0.6, *sound]), max([0.6, *sound])
    low, high = low - (high - low) / 25, high + (high - low) / 25
    first, last = column.residuals[0].argument, column.residuals[-1].argument

    def across(each: Residual) -> float:
        return round(_LEFT + float((each.argument - first) / (last - first)) * (_RIGHT - _LEFT), 1)

    def height(units: float) -> float:
        if not low <= units <= high:
            return _TOP - _OFF_THE_SCALE if units > high else _BOTTOM + _OFF_THE_SCALE
        return round(_BOTTOM - (units - low) / (high - low) * (_BOTTOM - _TOP), 1)

    drawing = Drawing(_WIDTH, _HEIGHT, f"The residuals of {column.label}")
    for units, text in _ticks(low, high):
        y = height(units)
        drawing.strokes.append(Stroke("grid" if units else "axis", [(_LEFT, y), (_RIGHT, y)]))
        drawing.labels.append(Label(text, (_LEFT - 8, y), "end"))
    for each in _spread(column.residuals, across):
        x = across(each)
        drawing.strokes.append(Stroke("axis", [(x, _BOTTOM + 14), (x, _BOTTOM + 19)]))
        drawing.labels.append(Label(each.written, (x, _BOTTOM + 28)))
    nodes = [across(each) for each in column.residuals if each.node]
    if len(nodes) <= _MOST_NODES:
        drawing.strokes += [Stroke("grid", [(x, _TOP), (x, _BOTTOM)]) for x in nodes]
    method: list[Point] = [(across(e), height(min(high, max(low, e.replayed)))) for e in shown]
    if is_jagged(column):
        drawing.marks["ring"] = method
    elif has_curve(column):
        drawing.strokes.append(Stroke("method", method))
    for each in shown:
        kind = "cross" if each.misprint else "node" if each.node else "dot"
        drawing.mark(kind, (across(each), height(each.residual)))
    return drawing


def is_jagged(column: ExplainedColumn) -> bool:
    """Whether the method's values jump from cell to cell, so that no line should join them."""
    return column.method == "logarithms" or column.variant == "to even"


def has_curve(column: ExplainedColumn) -> bool:
    return any(each.replayed for each in column.residuals)


def _ticks(low: float, high: float) -> Iterator[tuple[float, str]]:
    power = 10.0 ** math.floor(math.log10((high - low) / 6))
    step = max(0.5, next(n * power for n in (1, 2, 5, 10) if (high - low) / (n * power) <= 7))
    for count in range(math.ceil(low / step), math.floor(high / step) + 1):
        units = count * step
        text = f"{units:+g}" if abs(units) < 10**5 else f"{units:+.2g}".replace("e+0", "e")
        yield units, text.replace("e+", "e").replace("-", "−") if count else "0"


def _spread(residuals: list[Residual], across: Callable[[Residual], float]) -> Iterator[Residual]:
    """Rows for the scale: at a round number of rows apart, and never crowded."""
    power = 10 ** max(0, math.floor(math.log10(len(residuals) / _ARGUMENTS)))
    every = next(n * power for n in (1, 2, 5, 10) if len(residuals) <= n * power * _ARGUMENTS + 1)
    start = min(range(every), key=lambda at: sum(len(e.written) for e in residuals[at::every][:2]))
    free = 0.0
    for each in residuals[start::every]:
        if across(each) >= free:
            yield each
            free = across(each) + (_RIGHT - _LEFT) / (_ARGUMENTS + 2)
