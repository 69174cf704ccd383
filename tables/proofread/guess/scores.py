"""The score by which rival readings of a page are ranked: how many digits each explains."""

from collections.abc import Iterable

from ..figures.cells import Cell
from ..figures.words import digits_of
from ..page import Line
from .series.table_guess import Series, TableGuess

# A digit counts wholly if a function explains it, and half if it is only smooth.
# It counts for less if the rows are just counted, a constant is fitted or the column has a fault.
SMOOTH, _COUNTED, _FITTED, _WITH_A_FAULT = 0.5, 0.8, 0.9, 0.65
_OF_AN_ODD_ARGUMENT = 4  # digits; a longer one that goes by no step may be several columns
SAMPLE = 200

_ENOUGH = 0.9  # of a passage's digits
ENOUGH_IF_LONG, LONG = 0.3, 2000  # lines; so long a passage has been made by a program
# A likelier reading is given up for a better one, and for a much better one if that proves
# little: almost any columns of a table are smooth, and so are the halves of its figures.
BETTER, CLEARLY_BETTER, MUCH_BETTER = 1.01, 1.08, 1.25
MOST = 0.6  # of its digits


def explained_digits(guess: TableGuess, least: float = 0.5, smooth: bool = True) -> float:
    """The digits of its arguments, and of the columns that are explained to at least that share."""
    cells = [
        column.cells
        for column, series in guess.columns
        if (series.share > least and (smooth or not series.smooth))
        or (guess.is_known and (column.echo or column.part or series.skipped))
    ]
    sure = cells and not guess.complaint and (guess.table.regular or not smooth)
    return _of_the_argument(guess) + sum(map(digits_in, cells)) if sure else 0.0


def _of_the_argument(guess: TableGuess) -> float:
    rows = guess.table.arguments
    digits = digits_in([row.cell for row in rows])
    return digits if guess.table.regular else min(digits, _OF_AN_ODD_ARGUMENT * len(rows))


def digits_in(cells: Iterable[Cell | Line | None]) -> float:
    """As a sample of them shows."""
    filled = [cell for cell in cells if cell]
    some = filled[:: len(filled) // SAMPLE + 1]
    return sum(len(digits_of(cell.text)) for cell in some) * len(filled) / max(1, len(some))


def enough_for(lines: list[Line]) -> float:
    """The score from which no other reading of them is tried."""
    return digits_in(lines) * (ENOUGH_IF_LONG if len(lines) > LONG else _ENOUGH)


def score_of(guess: TableGuess) -> float:
    def weight(series: Series) -> float:
        if series.smooth:
            return series.share * SMOOTH * (_COUNTED if guess.table.counted else 1)
        fitted = _FITTED if series.model and series.model.constant else 1
        return series.share * fitted * (1 if series.is_clean else _WITH_A_FAULT)

    score = sum(digits_in(column.cells) * weight(series) for column, series in guess.columns)
    if guess.complaint or not (score or any(series.misfit for series in guess.series)):
        return 0.0
    others = [c.cells for c, s in guess.columns if c.echo or s.skipped or (c.part and not s.parts)]
    digits = _of_the_argument(guess) + sum(map(digits_in, others))
    return score + digits * (1 if guess.is_known else SMOOTH * score / max(1, score + digits))
