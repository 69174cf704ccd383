"""What `check` assumed and found, and how it is put together from the transcripts."""

from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property

from ..errors import InputError, quoted
from ..geodesy.ellipsoids import Ellipsoid
from .description.model import Reading
from .findings import (
    DOUBTFUL,
    UNREADABLE,
    WRONG,
    CheckedColumn,
    CheckedRow,
    CheckedTable,
    Finding,
    Summary,
    UnusedLine,
)
from .judge.corrections import digits_of
from .judge.kinds import OF_A_COLUMN
from .judge.tables import judged
from .leftovers import left_out_of
from .notes import notes_on
from .page import Page
from .readers.limits import check_findings
from .transcript import NO_COLUMN, TranscribedFile

NEXT_STEP = (
    "to say what it is, give --as and its formulas, or write a description with "
    "--describe table.toml, edit that, and give --as table.toml"
)


@dataclass(frozen=True)
class Report:
    """What `check` assumed and found."""

    file: str
    ellipsoid: Ellipsoid
    ellipsoid_reason: str
    layout: str
    tolerance: int
    unused_lines: list[UnusedLine]
    notes: list[str]
    tables: list[CheckedTable] = field(repr=False)
    pages: list[Page] = field(default_factory=list, repr=False)
    # For the unused lines of which some cells were checked: the figures that were not.
    rests: dict[UnusedLine, list[str]] = field(default_factory=dict, repr=False)
    # Neither recomputed nor tested. Outside the columns, each word that is a figure counts as one.
    unchecked_cells: int = 0
    stated_as: str = ""  # the name of the description, unless the table was guessed
    stray_readings: list[str] = field(default_factory=list)  # a person's, which fit no cell
    absent: list[str] = field(default_factory=list)  # the stated tables that were not found
    boxes: list[str] = field(default_factory=list, repr=False)  # to which the pages were cut

    @property
    def columns(self) -> list[CheckedColumn]:
        """Those whose function is known, or was named."""
        return [column for table in self.tables for column in table.columns if column.quantity]

    @property
    def unchecked_columns(self) -> list[CheckedColumn]:
        """Those that were not recomputed, though their differences may have been tested."""
        every = (column for table in self.tables for column in table.columns)
        return [c for c in every if not (c.quantity or c.repeats_argument or c.wordy)]

    @cached_property
    def _remarks(self) -> list[Finding]:
        found = [fault for column in self.columns for fault in column.faults]
        for table in self.tables:
            columns = [own for column in table.columns if (own := column.verdicts.findings())]
            for at, row in enumerate(table.rows):
                found += row.findings
                found += (
                    own[at] for own in columns if at in own and own[at].kind not in OF_A_COLUMN
                )
        return found

    @cached_property
    def findings(self) -> list[Finding]:
        """The faults of whole columns, then the cells, row by row."""
        return [finding for finding in self._remarks if finding.kind != "doubtful"]

    @cached_property
    def doubtful(self) -> list[Finding]:
        """The cells of a scan that were read with too little certainty to be judged."""
        return [finding for finding in self._remarks if finding.kind == "doubtful"]

    @cached_property
    def missing(self) -> list[Finding]:
        """The stated cells that were not found, between the first and the last that were."""
        return [gap for table in self.tables for column in table.columns for gap in column.missing]

    @property
    def readings(self) -> list[tuple[CheckedRow, CheckedColumn | None, Reading]]:
        """What a description says of single cells. That of an argument has no column."""
        found: list[tuple[CheckedRow, CheckedColumn | None, Reading]] = []
        for table in self.tables:
            found += ((table.rows[row], None, r) for row, r in table.transcript.readings.items())
            for own, column in zip(table.transcript.columns, table.columns, strict=True):
                found += ((table.rows[row], column, r) for row, r in own.readings.items())
        return found

    @cached_property
    def summary(self) -> Summary:
        """An argument counts as a cell only if something is wrong with it."""
        columns = (column for table in self.tables for column in table.columns)
        statuses = sum((column.statuses for column in columns), Counter[str]())
        for finding in (f for table in self.tables for row in table.rows for f in row.findings):
            statuses[
                {"misprinted_argument": WRONG, "doubtful": DOUBTFUL}.get(finding.kind, UNREADABLE)
            ] += 1
        return Summary.of(statuses)

    @property
    def passed(self) -> bool:
        """Whether every cell that was checked is within the tolerance, and what was named fits."""
        return all(f.passes for f in self.findings) and not any(c.misfit for c in self.columns)

    @property
    def complete(self) -> bool:
        """Whether every column and every line with figures was recomputed and judged."""
        misfits = any(column.misfit for column in self.columns)
        unsure = any(reading.unsure for *_, reading in self.readings)
        left = (
            unsure
            or self.unchecked_columns
            or self.unused_lines
            or self.missing
            or self.stray_readings
        )
        return not (left or self.doubtful or self.absent or misfits)

    def description(self) -> str:
        """What the tables were taken for, in TOML. It can be edited, and given as `stated`."""
        from .describing import description_of

        return description_of(
            self.file, [t.transcript for t in self.tables], self.pages, self.boxes
        )


def report_on(file: TranscribedFile, tolerance: int) -> Report:
    cells = sum(len(table.arguments) * (1 + len(table.columns)) for table in file.tables)
    tables, findings = [], 0
    for transcript in file.tables:
        tables.append(table := judged(transcript, tolerance))
        findings += sum(len(column.verdicts.findings()) for column in table.columns)
        if findings:
            check_findings(cells, findings)
    _refuse_a_broken_end(file, tables)
    left = left_out_of(tables, file.unused, file.lines)
    order = {line: at for at, line in enumerate(file.lines) if line in file.unused}
    named = {
        line: UnusedLine(line.number, " ".join(line.text[:200].split()), reason, line.page)
        for line, reason in sorted(file.unused.items(), key=lambda item: order.get(item[0], 0))
        if reason != NO_COLUMN or left.rests.get(line) != []
    }
    lines = [*named.values()]
    lines += [UnusedLine(1, "", page.trouble, page.name) for page in file.pages if page.trouble]
    is_scanned = any(page.scanned for page in file.pages)
    return Report(
        file.name,
        file.ellipsoid,
        file.ellipsoid_reason,
        "; ".join(dict.fromkeys(table.layout for table in file.tables)),
        tolerance,
        lines,
        [*notes_on(tables, not (lines or left.cells or is_scanned)), *file.notes],
        tables,
        file.pages,
        {named[line]: rest for line, rest in left.rests.items() if line in named},
        left.cells,
        file.stated_as,
        file.stray_readings,
        file.absent,
        file.boxes,
    )


def _refuse_a_broken_end(file: TranscribedFile, tables: list[CheckedTable]) -> None:
    """A file that stops in the middle of its last figure is cut off, not misprinted."""
    table = tables[-1]
    if not (file.ends_abruptly and table.rows and table.rows[-1].line is file.lines[-1]):
        return
    pairs = zip(table.transcript.columns, table.columns, strict=True)
    filled = [(own.entries.cells[-1], column) for own, column in pairs if own.entries.cells[-1]]
    entry, column = filled[-1] if filled else (None, None)
    verdict = column.verdicts[-1] if column and column.verdicts else None
    if not (column and entry and entry.figure and verdict and verdict.correct is not None):
        return
    due = digits_of(verdict.correct, verdict.places, entry)
    is_short = len(table.rows) - 1 in column.short_rows and entry.places > verdict.places + 2
    if is_short or (verdict.finding and due[:-2].startswith(entry.figure.digits)):
        raise InputError(
            f"the file ends in the middle of a figure, {quoted(entry.text)}: it is cut off; "
            "fetch it again, or remove its last line"
        )
