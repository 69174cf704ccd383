"""The cells of a report that need a person's eye or have had it, and the count of all."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from ...proofread.description.model import Reading
from ...proofread.figures.cells import Cell
from ...proofread.findings import (
    DOUBTFUL,
    MISSING,
    UNREADABLE,
    WRONG,
    CheckedColumn,
    CheckedTable,
    Finding,
)
from ...proofread.judge.columns import cells_judged
from ...proofread.judge.kinds import OF_A_COLUMN
from ...proofread.judge.tables import judged
from ...proofread.notes import lacking_rows
from ...proofread.report import Report
from ...proofread.transcript import Gap, TranscribedColumn, Transcript

CONFIRMED = "confirmed"
_STATES = {"doubtful": DOUBTFUL, "unreadable": UNREADABLE, "ocr_damage": UNREADABLE}  # by kind


class Case(NamedTuple):
    state: str  # confirmed, wrong, doubtful, unreadable or missing
    finding: Finding  # of a confirmed cell, it only says where that is and what it reads
    table: Transcript
    column: TranscribedColumn | None  # None for the argument
    x: Fraction
    reading: Reading | None = None  # what the description says of it

    @property
    def is_shared(self) -> bool:
        """Whether the fault of its column says all that there is to say."""
        return self.finding.kind in OF_A_COLUMN and not self.reading


class Count(NamedTuple):
    state: str
    cells: int
    words: str


def cases_of(report: Report) -> list[Case]:
    """Table by table, and row by row."""
    found: list[Case] = []
    for table in report.tables:
        own = [*_of_arguments(table), *_not_found(table, report.tolerance)]
        for column in table.columns:
            own += _of_column(table.transcript, column, report.tolerance)
        found += sorted(own, key=lambda case: case.x)
    return found


def tally(report: Report, cases: list[Case]) -> list[Count]:
    """The first four are given even if there are none."""
    summary = report.summary
    doubtful, missing = (sum(case.state == s for case in cases) for s in (DOUBTFUL, MISSING))
    unsure = sum(len(own.unsure) for table in report.tables for own in table.transcript.columns)
    counts = [
        Count(CONFIRMED, summary.exact, "confirmed"),
        Count(WRONG, summary.wrong + summary.last_digit, "wrong"),
        Count(DOUBTFUL, doubtful, "doubtful"),
        Count(MISSING, missing, "not found"),
        Count(UNREADABLE, summary.unreadable, "illegible"),
        Count("other", summary.differenced, "tested by differences"),
        Count("other", max(0, report.unchecked_cells - unsure), "not checked"),
    ]
    return counts[:4] + [count for count in counts[4:] if count.cells]


def _of_arguments(table: CheckedTable) -> Iterator[Case]:
    for row in table.rows:
        for finding in row.findings:
            assert row.argument is not None
            state = _STATES.get(finding.kind, WRONG)
            yield Case(state, finding, table.transcript, None, row.argument)


def _of_column(table: Transcript, column: CheckedColumn, tolerance: int) -> Iterator[Case]:
    own, findings = table.columns[column.number - 1], column.verdicts.findings()
    # A cell whose place is unsure has no verdict, but we know what it would have to read.
    if own.unsure:
        held = cells_judged(table, column.number - 1, tolerance).verdicts.findings()
        findings |= {row: held[row] for row in own.unsure.keys() & held.keys()}
    for row in sorted({*findings, *own.unsure, *own.readings}):
        x, cell = table.arguments[row], own.cells[row]
        if x is None or cell is None:
            continue
        finding = findings.get(row) or _as_it_stands(cell, table.written(x), column)
        if row in own.unsure:
            finding = replace(finding, kind=DOUBTFUL, passes=False, remark=own.unsure[row])
        state = _STATES.get(finding.kind, WRONG) if finding.kind else CONFIRMED
        yield Case(state, finding, table, own, x, own.readings.get(row))


def _as_it_stands(cell: Cell, argument: str, column: CheckedColumn) -> Finding:
    return Finding(
        cell.line.number,
        argument,
        column.quantity or column.name,
        cell.text,
        None,
        None,
        "",
        cell.text if column.quantity else "",
        page=cell.line.page,
        label=column.name,
        column=column.number,
        box=cell.box,
    )


def _not_found(checked: CheckedTable, tolerance: int) -> Iterator[Case]:
    table, gaps = checked.transcript, checked.transcript.gaps
    if not table.stated and (gaps := [*_gaps(table)]):
        checked = judged(replace(table, gaps=gaps), tolerance)
    findings = [iter(column.missing) for column in checked.columns]
    for gap in gaps:
        finding = next(findings[gap.column])
        if table.stated or finding.correct is not None:
            yield Case(MISSING, finding, table, table.columns[gap.column], gap.x)


def _gaps(table: Transcript) -> Iterator[Gap]:
    """Of a guessed table: what a column lacks between its first cell and its last."""
    lacking = lacking_rows(table.arguments)
    for at, column in enumerate(table.columns):
        if column.role != "values" or (all(column.cells) and not lacking):
            continue
        rows = zip(table.arguments, column.cells, table.lines, strict=True)
        found = set()
        places: dict[Fraction, Cell | None] = dict.fromkeys(lacking)
        for x, cell, line in rows:
            if x is not None and cell:
                found.add(x)
            elif x is not None:
                places[x] = Cell("", line)
        first, last = min(found, default=0), max(found, default=0)
        yield from (Gap(x, at, places[x]) for x in places if first < x < last and x not in found)
