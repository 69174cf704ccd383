"""What a reading of a page is worth: how many of its digits it explains."""

import re
from collections.abc import Sequence

from ..figures.cells import Cells
from ..page import Line
from .series.survey import Series, Survey

# A reading is worth the digits that it explains: wholly by a function, half by smoothness.
# They count for less if the rows are just counted, a constant is fitted or the column has a fault.
SMOOTH, _COUNTED, _FITTED, _WITH_A_FAULT = 0.5, 0.8, 0.9, 0.65
_OF_AN_ODD_ARGUMENT = 4  # digits; it may be several columns that were taken for one
SAMPLE = 200

ENOUGH = 0.9  # of a passage's digits; then no other reading is tried
ENOUGH_IF_LONG, LONG = 0.3, 2000  # lines; so long a passage has been made by a program
# A likelier reading is given up for a better one, and for a much better one if that proves
# little: almost any columns of a table are smooth, and so are the halves of its figures.
BETTER, CLEARLY_BETTER, MUCH_BETTER = 1.01, 1.08, 1.25
MOST = 0.6  # of its digits


def accounted(survey: Survey, least: float = 0.5, smooth: bool = True) -> float:
    """The digits of its arguments, and of the columns that are explained to at least that share."""
    cells = [
        column.cells
        for column, series in zip(survey.table.columns, survey.series, strict=True)
        if (series.share > least and (smooth or not series.smooth))
        or (survey.is_known and (column.echo or column.part or series.skipped))
    ]
    sure = cells and not survey.complaint and (survey.table.regular or not smooth)
    return _of_the_argument(survey) + sum(map(digits_in, cells)) if sure else 0.0


def _of_the_argument(survey: Survey) -> float:
    rows = survey.table.arguments
    digits = digits_in([row.cell for row in rows])
    return digits if survey.table.regular else min(digits, _OF_AN_ODD_ARGUMENT * len(rows))


def digits_on(lines: Sequence[Line]) -> float:
    some = lines[:: len(lines) // SAMPLE + 1]
    return sum(len(re.findall(r"\d", line.text)) for line in some) * len(lines) / max(1, len(some))


def digits_in(cells: Cells) -> float:
    filled = [cell for cell in cells if cell]
    some = filled[:: len(filled) // SAMPLE + 1]
    return sum(len(re.findall(r"\d", cell.text)) for cell in some) * len(filled) / max(1, len(some))


def worth_of(survey: Survey) -> float:
    def weight(series: Series) -> float:
        if series.smooth:
            return series.share * SMOOTH * (_COUNTED if survey.table.counted else 1)
        fitted = _FITTED if series.model and series.model.constant else 1
        return series.share * fitted * (1 if series.is_clean else _WITH_A_FAULT)

    columns = [*zip(survey.table.columns, survey.series, strict=True)]
    worth = sum(digits_in(column.cells) * weight(series) for column, series in columns)
    if survey.complaint or not (worth or any(series.misfit for series in survey.series)):
        return 0.0
    others = [c.cells for c, s in columns if c.echo or s.skipped or (c.part and not s.parts)]
    digits = _of_the_argument(survey) + sum(map(digits_in, others))
    return worth + digits * (1 if survey.is_known else SMOOTH * worth / max(1, worth + digits))
