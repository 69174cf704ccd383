"""Proportional parts and mean differences, in the margin of a table by double entry."""

from dataclasses import replace
from fractions import Fraction

import numpy as np

from ...figures.entries import read_entries
from ...figures.samples import Floats
from ..layout.model import Table
from .models import Model
from .scales import PARTS
from .table_guess import Series, TableGuess

# The step between two columns is cut into tenths, or into minutes or pairs of minutes.
_DIVISIONS = (10, 6, 5, 12, 15, 3)
_PLAIN = 0.85  # of the parts must follow the rule, or it is not taken to be the book's


def proportional_parts(guess: TableGuess) -> list[Series]:
    """The series, the parts among them with their share of a step if one rule explains them all."""
    series, table = list(guess.series), guess.table
    columns = [(at, column.part) for at, column in enumerate(table.columns) if column.part]
    if not columns:
        return series
    named = "proportional parts, by a rule that is not plain"
    if model := series[0].model:
        cells = [
            (row, number, entry.units)
            for at, number in columns
            for row, entry in enumerate(series[at].entries.cells[:5000])
            if entry and entry.figure and guess.arguments[row] is not None
        ]
        rows, numbers, printed = (np.array(part) for part in zip(*cells, strict=True))
        low, high = steps_in_row(guess, model, rows)

        def share(division: int) -> float:
            part = numbers / division
            return float(((printed > part * low - 1) & (printed < part * high + 1)).mean())

        if share(division := max(_DIVISIONS, key=share)) >= _PLAIN:
            for at, number in columns:
                series[at] = replace(series[at], parts=Fraction(number, division), share=1.0)
            return series
    for at, _ in columns:
        series[at] = replace(series[at], remark=named)
    return series


def guess_margin(table: Table) -> TableGuess:
    entries = read_entries([cell.text if cell else "" for cell in table.columns[0].cells])
    series = Series(entries, parts=Fraction(1), share=1.0)
    return TableGuess(table, PARTS, [row.value for row in table.arguments], [series])


def steps_in_row(guess: TableGuess, model: Model, rows: Floats) -> tuple[Floats, Floats]:
    """The least and the greatest step from column to column in each printed row, in units."""
    x, across = guess.x[rows.astype(int)], guess.table.across
    step = np.nan_to_num(guess.x[np.minimum(rows.astype(int) + 1, len(guess.x) - 1)] - x)
    values = [
        replace(model, mantissa=False).predicted(x + at * step) for at in (0, 1, across - 1, across)
    ]
    ends = (
        np.abs([values[1] - values[0], values[3] - values[2]])
        * 10.0 ** guess.series[0].entries.places
    )
    return ends.min(axis=0), ends.max(axis=0)
