"""The small plots of an HTML page."""

from typing import NamedTuple

from ...appendix.tables import Table
from .columns import Style
from .entries import Head, label_of

_WIDTH, _HEIGHT = 1000, 400
_MOST_POINTS, _MOST_PLOTS, _LONGEST_LABEL = 600, 8, 24


class Plot(NamedTuple):
    head: Head
    path: str  # for SVG, in a box of _WIDTH by _HEIGHT
    lowest: str
    highest: str


def plots_of(table: Table, styles: list[Style]) -> list[Plot]:
    axis, plots = table.axis.finite, []
    rows = sorted({*range(0, axis.rows, -(-axis.rows // _MOST_POINTS)), axis.rows - 1})
    extent = axis.last - axis.first or 1
    across = [(table.arguments[i] - axis.first) * _WIDTH // extent for i in rows]
    for number, style in enumerate(styles, 1):
        cells = table.cells[style.column.name]
        defined = [units for units in cells if units is not None]
        if style.column.role != "value" or len(defined) < 2:
            continue
        low, high = min(defined), max(defined)
        path, pen = [], "M"
        for x, units in zip(across, (cells[i] for i in rows), strict=True):
            if units is not None:
                y = (high - units) * _HEIGHT // (high - low) if high > low else _HEIGHT // 2
                path.append(f"{pen}{x} {y}" + "h0" * (pen == "M"))
            pen = "M" if units is None else "L"
        ends = [
            str(style.figure_in(cells.index(units))._replace(negative=False))
            for units in (low, high)
        ]
        ends = [end if len(end) <= _LONGEST_LABEL else end[:_LONGEST_LABEL] + "…" for end in ends]
        plots.append(Plot(label_of(style, number), "".join(path), *ends))
    return plots[:_MOST_PLOTS]
