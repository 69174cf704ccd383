"""Where the edition differs from the original, or cannot vouch for it: marks and entries."""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from ...appendix.definitions import Column
from ...appendix.tables import Table
from ...proofread.describing import Part
from ...proofread.findings import (
    DOUBTFUL,
    EXACT,
    MISSING,
    UNREADABLE,
    WRONG,
    CheckedColumn,
    CheckedTable,
    Verdict,
)
from ...proofread.judge.kinds import OF_A_COLUMN
from ...proofread.transcript import TranscribedColumn
from ..reports.cases import CONFIRMED, Case
from ..reports.wording import where

CORRECTED, UNCONFIRMED, NOTED = "†", "?", "‡"
ARGUMENT, NOT_SET = "", " "  # in place of the name of a column, which is never blank

Spot = tuple[str, int]  # a column of the edition, and a row


class Entry(NamedTuple):
    spot: Spot
    mark: str
    argument: str
    column: str
    words: str  # before what the original prints
    printed: str = ""
    right: str = ""  # in the original's notation
    place: str = ""
    note: str = ""
    is_missing: bool = False


def is_listed(case: Case) -> bool:
    """Not if the headnote tells of it, nor if a person found it right and had nothing to add."""
    is_noted = bool(case.reading and case.reading.note)
    return is_noted or not (case.state == CONFIRMED or case.finding.kind in OF_A_COLUMN)


def head_of(column: CheckedColumn) -> str:
    """The name under which the edition has it."""
    name = column.heading if column.heading and column.truth else column.name
    fixed = ", ".join(f"{key} = {x}" for key, x in column.at.items() if f"= {x}" not in name)
    return f"{name} ({fixed})" if fixed else name


class Apparatus:
    def __init__(self, table: Table, part: Part, checked: CheckedTable, cases: list[Case]) -> None:
        self._table, self._part = table, part
        self._rows = {x: row for row, x in enumerate(table.arguments)}
        set_here = {column.name: column for column in table.columns}
        self._columns = {own: set_here[n] for own, n in part.names.items() if n in set_here}
        self._checked = dict(zip(part.table.columns, checked.columns, strict=True))
        self._shifts = {own: self._shift(own) for own in self._columns}
        self._close_differences()
        self.entries = [self._entry(case) for case in cases if is_listed(case)]
        self.entries += (entry for own in self._columns for entry in self._variants(own))
        self.entries.sort(key=lambda entry: entry.spot[1])
        self.marks = self._marks()

    def has_other_places(self, own: TranscribedColumn) -> bool:
        """Whether the original has figures that are shorter or longer than the edition's."""
        if own not in self._columns or own.entries.sixtieths or own.entries.angle:
            return own.entries.angle == "′"
        return any(
            not self._is_comparable(own, row + self._shifts[own], verdict)
            for row, verdict in self._verdicts(own)
            if verdict.status == EXACT and verdict.correct
        )

    def _verdicts(self, own: TranscribedColumn) -> Iterator[tuple[int, Verdict]]:
        """By the edition's rows."""
        for x, verdict in zip(
            self._part.table.arguments, self._checked[own].verdicts, strict=False
        ):
            if verdict and x is not None:
                yield self._rows[x], verdict

    def _shift(self, own: TranscribedColumn) -> int:
        """We set a difference in the first of its two rows, and the original may in the second."""
        if not own.differences:
            return 0
        cells, verdicts = self._table.cells[self._columns[own].name], [*self._verdicts(own)]

        def agreeing(shift: int) -> int:
            pairs = ((cells[row + shift], v.correct) for row, v in verdicts if row + shift >= 0)
            return sum(abs(a) == abs(b) for a, b in pairs if a is not None and b is not None)

        return max((0, -1) if own.differences.towards > 0 else (-1, 0), key=agreeing)

    def _close_differences(self) -> None:
        """A page of a longer table has a difference in its last row too, to the next page."""
        table = self._table
        for own, differences in self._columns.items():
            if not own.differences or self._shifts[own] or differences.digits:
                continue
            column = next(column for column in table.columns if column.name == differences.of)
            last = table.cells[column.name][-1]
            if last is not None and table.axis.rows - 1 in dict(self._verdicts(own)):
                x = table.axis.last + table.axis.grids[-1].step
                beyond = column.rounding.of(table.function(column), x)
                table.cells[differences.name][-1] = beyond and beyond.units - last

    def _is_comparable(self, own: TranscribedColumn, row: int, verdict: Verdict) -> bool:
        column = self._columns[own]
        places = column.places if column.role != "value" else self._table.own_places(column, row)
        sixtieths = own.entries.sixtieths * (not own.entries.angle)
        return verdict.places + self._checked[own].power + sixtieths == places

    def _variants(self, own: TranscribedColumn) -> Iterator[Entry]:
        """Right figures that are not ours: a half rounded the other way, or a difference that was
        taken before rounding."""
        column, checked, table = self._columns[own], self._checked[own], self._part.table
        for at, (x, verdict) in enumerate(zip(table.arguments, checked.verdicts, strict=False)):
            if x is None or not verdict or verdict.status != EXACT or verdict.correct is None:
                continue
            row, cell = self._rows[x] + self._shifts[own], own.cells[at]
            ours = row >= 0 and self._is_comparable(own, row, verdict) and self._units(column, row)
            # Whatever sign or tens the original has, one unit more makes an even figure odd.
            if ours and cell and (ours - verdict.correct) % 2:
                yield Entry(
                    (column.name, row),
                    NOTED,
                    self._printed(x),
                    head_of(checked),
                    "prints, as rightly,",
                    cell.text,
                    place=where(cell.line.number, cell.line.page),
                )

    def _units(self, column: Column, row: int) -> int | None:
        figure = self._table.rounded(column, row)
        return figure and figure.units

    def _printed(self, x: Fraction) -> str:
        return self._table.definition.layout.pointed(self._table.axis.printed(x))

    def _entry(self, case: Case) -> Entry:
        finding, own, reading = case.finding, case.column, case.reading
        row = self._rows[case.x] + (self._shifts.get(own, 0) if own else 0)
        # A cell that the edition lacks has its entry at the page of its row.
        column = self._columns.get(own) if own and row >= 0 else None
        is_read = bool(reading and reading.reads)
        mark, words, printed, right = NOTED, "rightly prints", finding.printed, ""
        if case.state == WRONG and finding.kind == "irregular":
            mark, words = UNCONFIRMED, "irregular; prints"
        elif case.state == WRONG:
            mark, words, right = CORRECTED, "prints", finding.read
        elif case.state == MISSING:
            mark, words = UNCONFIRMED, "not found"
        elif case.state == UNREADABLE and reading and reading.illegible:
            mark, words, printed = UNCONFIRMED, "illegible", ""
        elif case.state == UNREADABLE:
            mark, words = UNCONFIRMED, "damaged; has"
        elif case.state == DOUBTFUL:
            mark, words = UNCONFIRMED, "doubtful; seems to print"
        place = where(finding.line, finding.page) if finding.line else finding.page
        return Entry(
            (column.name if column else NOT_SET if own else ARGUMENT, max(0, row)),
            mark,
            self._printed(case.x),
            head_of(self._checked[own]) if own else "argument",
            words,
            printed,
            right,
            "; ".join(filter(None, [place, "read by the editor" * is_read])),
            self._note(case),
            case.state == MISSING,
        )

    def _note(self, case: Case) -> str:
        if case.column:
            return case.reading.note if case.reading else ""
        cell = case.x, self._part.variable.name
        return " ".join(r.note for r in self._part.readings if (r.argument, r.column) == cell)

    def _marks(self) -> dict[Spot, str]:
        """A cell that is printed twice is confirmed by either print, and corrected for either."""
        marks: dict[Spot, str] = {}
        for own, column in self._columns.items():
            judged = {
                row + self._shifts[own]
                for row, verdict in self._verdicts(own)
                if verdict.status not in (DOUBTFUL, UNREADABLE)
            }
            cells = enumerate(self._table.cells[column.name])
            unconfirmed = (row for row, x in cells if x is not None and row not in judged)
            marks |= {(column.name, row): UNCONFIRMED for row in unconfirmed}
        for entry in self.entries:
            if entry.mark == CORRECTED:
                marks[entry.spot] = CORRECTED
            else:
                marks.setdefault(entry.spot, entry.mark if entry.spot[0] == ARGUMENT else NOTED)
        return marks
