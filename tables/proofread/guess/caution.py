"""Whether a cell that seems wrong is where we put it.

If only spaces or line ends part the cells, a word may have been given to the wrong column or row.
Such a cell is accused only if it is plainly its own figure with a slip in it, or if nothing in its
row and its table is out of order. Otherwise its line is named as not checked.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Container, Iterable
from functools import cached_property
from itertools import pairwise
from math import inf, isfinite

from ...errors import quoted
from ...notation.printed import read_figure
from ..figures.cells import Cell, Cells
from ..figures.shapes import OTHER_KIND, form_of, unlike
from ..figures.words import digits_of
from ..findings import CheckedColumn, Finding
from ..judge.kinds import slip
from ..page import Line
from .layout.joins import are_groups
from .series.table_guess import TableGuess

_TWO_FIGURES = re.compile(r"(-?\d*\.\d+) -?\d*\.\d+")  # A converter has merged two rows.
_TELLING = 4  # digits; another figure is one slip from so long a one less than once in 200 times
_WIDER_STEP = 2.5  # times as wide as those near it, as from 2 to 5
_NEAR = 80  # characters, on a line that may hold a whole table
_CONTEXT = 12  # rows on either side; leading digits are repeated about so often


def _is_filled(cells: Cells) -> bool:
    return 2 * sum(map(bool, cells)) > len(cells)


class Caution:
    def __init__(self, guess: TableGuess) -> None:
        self._guess, self._table = guess, guess.table

    def is_sure(self, finding: Finding, cells: Cells, row: int, suspects: Container[int]) -> bool:
        """Whether this row's cell may be accused. `suspects` are all such rows of its column."""
        cell, is_argument = cells[row], not finding.column
        assert cell
        if not (is_argument or self._has_its_argument(row)):
            return False
        if cell.is_own:
            return not (is_argument and any(map(_TWO_FIGURES.fullmatch, cell.line.cells or ())))
        sound = _sound_near(cells, row, suspects)
        is_in_place = is_argument or (" " not in cell.text and _is_in_line(cell, sound.values()))
        if cell.line.placed is not None or (is_in_place and not self._table.loose):
            return True
        if not is_argument and self._may_be_miscut(finding, cells, row):
            return False
        if _is_plainly_its_own(finding):
            return True
        if is_argument and not (self._guess.is_known or self._has_a_row_a_line):
            return False  # In a stream that is only smooth, any column might be the argument.
        if not _looks_like(finding, [cell.text for cell in sound.values()] or [finding.read]):
            return False
        return not self._table.loose or (
            self._is_orderly and self._is_whole(row, cell) and self._is_in_step(row, sound)
        )

    def _has_its_argument(self, row: int) -> bool:
        """A doubtful or damaged argument counts only if the rows above and below both fix it."""
        x, across = self._guess.arguments, self._table.across or 1
        own = self._table.arguments[row - row % across]
        cell, is_mended = own.cell, own.printed != own.value
        if not cell or not (
            own.damage
            or own.printed is None
            or cell.is_doubtful
            or (is_mended and cell.is_unproven)
        ):
            return True
        above, below = (x[at] if 0 <= at < len(x) else None for at in (row - across, row + across))
        is_midway = above is not None and below is not None and (above + below) / 2 == x[row]
        return is_midway and self._counts[self._guess.x[row]] == 1

    def _may_be_miscut(self, finding: Finding, cells: Cells, row: int) -> bool:
        """Whether its whole column may be the head of longer figures, or be of another block."""
        at = finding.column - 1
        own, *following = self._guess.series[at : at + 2]
        if own.damaged and self._table.loose and not self._is_orderly:
            return True
        cell, after = cells[row], following and self._table.columns[at + 1].cells[row]
        # The head of a figure is cut off, and so is often a unit short of being rounded.
        if not (cell and after and cell.is_close_to(after) and abs(finding.units_off or 0) == 1):
            return False
        if are_groups(cell.text, after.text):
            return not (own.is_clean and following[0].is_clean)
        is_sparse = not any(cells is filled for filled in self._filled)
        return is_sparse and not own.is_clean and (cell.text + after.text).isdecimal()

    def _is_in_step(self, row: int, sound: Iterable[int]) -> bool:
        """Whether its argument is its own, and about where the sound rows near it would have it."""
        x = self._guess.x
        rows = [at for at in sound if isfinite(x[at])]
        step = max((abs(x[b] - x[a]) / (b - a) for a, b in pairwise(rows)), default=inf)
        is_near = (abs(x[at] - x[row]) <= _WIDER_STEP * step * abs(at - row) for at in rows)
        return not (self._table.regular and rows) or (any(is_near) and self._counts[x[row]] == 1)

    @cached_property
    def _counts(self) -> Counter[float]:
        return Counter(self._guess.x.tolist())

    @cached_property
    def _is_orderly(self) -> bool:
        """Columns that nothing explains show a wrong cut, if they are many or mostly empty."""
        table = self._table
        if table.across:
            return table.regular
        unexplained = [
            column.cells
            for column, series in self._guess.columns
            if not (series.model or series.differences or column.echo)
        ]
        if self._guess.is_known and 2 * len(unexplained) > len(table.columns):
            return False
        return (table.regular or not unexplained) and all(map(_is_filled, unexplained))

    @cached_property
    def _filled(self) -> list[Cells]:
        return [column.cells for column in self._table.columns if _is_filled(column.cells)]

    @cached_property
    def _strays(self) -> dict[Line, list[Cell]]:
        """And what stands in an argument's place, but is none."""
        unread = (row.cell for row in self._table.arguments if row.printed is None)
        strays = defaultdict(list)
        for cell in filter(None, (*self._table.strays, *unread)):
            strays[cell.line].append(cell)
        return strays

    @cached_property
    def _has_a_row_a_line(self) -> bool:
        rows = zip(self._table.arguments, *self._filled, strict=True)
        together = [all(cell.line is x.line for cell in cells if cell) for x, *cells in rows]
        return 2 * sum(together) > len(together)

    def _is_whole(self, row: int, cell: Cell) -> bool:
        """Whether the row has a word for each column, and none to spare."""
        across = self._table.across or 1
        rows = range(row - row % across, min(row - row % across + across, len(self._guess.x)))
        if self._has_a_row_a_line and cell.line is not self._table.arguments[row].line:
            return False
        strays = self._strays.get(cell.line, ())
        return all(cells[at] for cells in self._filled for at in rows) and not any(
            stray is not cell and abs(stray.left - cell.left) < _NEAR for stray in strays
        )


def _sound_near(cells: Cells, row: int, suspects: Container[int]) -> dict[int, Cell]:
    near = range(max(0, row - _CONTEXT), min(len(cells), row + _CONTEXT + 1))
    return {at: cell for at in near if at != row and at not in suspects and (cell := cells[at])}


def _is_in_line(cell: Cell, sound: Collection[Cell]) -> bool:
    return not sound or any(other.left < cell.right and cell.left < other.right for other in sound)


def _is_plainly_its_own(finding: Finding) -> bool:
    """Whether it is its own long figure with one slip, or damaged wherever it belongs."""
    own, due = digits_of(finding.printed), digits_of(finding.read)
    if len(due) >= _TELLING and (own == due or slip(own, due) != "other"):
        return True
    if len(own) >= _TELLING and finding.kind in ("digit_replaced", "digits_swapped", "last_digit"):
        return True  # Its final zeros may be dropped.
    figure = read_figure(finding.printed)
    return bool(figure and figure.damage) and " " not in finding.printed


def _looks_like(finding: Finding, sound: list[str]) -> bool:
    """Whether it has the shape of some sound cells near it; one alone may be astray too."""
    if finding.kind == "ocr_damage":
        return True
    if finding.kind == "unreadable":
        return " " not in finding.printed  # or else we have pieced it together
    own = form_of(finding.printed)
    alike = sum(
        unlike(own, form) <= OTHER_KIND and abs(len(own.digits) - len(form.digits)) <= 1
        for form in map(form_of, sound)
    )
    return alike >= min(2, len(sound))


def why_unplaced(finding: Finding) -> str:
    place = f"{finding.label} at {finding.argument}"
    return (
        f"{quoted(finding.printed)} is not the {finding.read} of {place}, but may belong elsewhere"
    )


def unplaced(caution: Caution, cells: Cells, column: CheckedColumn) -> dict[int, str]:
    """The rows with a finding whose cell may belong elsewhere, each with that said."""
    findings = column.verdicts.findings()
    return {
        row: why_unplaced(finding)
        for row, finding in findings.items()
        if cells[row] and not caution.is_sure(finding, cells, row, findings)
    }
