"""What an edition says once, before its table."""

from collections import Counter
from collections.abc import Iterator
from pathlib import PurePath

from ...appendix.tables import Table
from ...proofread.describing import Part
from ...proofread.findings import EXACT, CheckedColumn, CheckedTable, some_of
from ...proofread.report import Report
from ..reports.cases import Case
from ..reports.wording import counted, fault
from .apparatus import CORRECTED, NOTED, UNCONFIRMED, Apparatus, head_of

_MEANINGS = {
    CORRECTED: "marks a corrected figure",
    UNCONFIRMED: "marks one that could not be confirmed in the original",
    NOTED: "marks one that has a note",
}
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_FATES = {
    "confirmed": "confirmed",
    "wrong": "corrected",
    "doubtful": "doubtful",
    "unreadable": "illegible",
    "missing": "not found",
}


def headnote(
    report: Report,
    checked: CheckedTable,
    part: Part,
    table: Table,
    cases: list[Case],
    apparatus: Apparatus,
) -> list[str]:
    """Its paragraphs."""
    pairs = zip(part.table.columns, checked.columns, strict=True)
    columns = [column for own, column in pairs if own in part.names and column.quantity]
    marks = {*apparatus.marks.values()}
    legend = "; ".join(f"{mark} {words}" for mark, words in _MEANINGS.items() if mark in marks)
    first = [
        f"Every figure is computed anew, and was held against {PurePath(report.file).name}.",
        _account(columns, cases),
        f"The sign {legend}." * bool(legend),
        "The foot of each page says what the original prints, in its own notation."
        * bool(apparatus.entries),
    ]
    faults = (
        f"{head_of(column)}, whole column: {fault(own)}. These cells are corrected without a mark."
        for column in columns
        for own in column.faults
    )
    last = [*_manners(columns, apparatus), *_left_out(checked, part, table)]
    paragraphs = [" ".join(filter(None, first)), *faults, " ".join(last)]
    return [paragraph for paragraph in paragraphs if paragraph]


def _account(columns: list[CheckedColumn], cases: list[Case]) -> str:
    """Each print of a cell counts, so that the sum is the original's."""
    numbers = {column.number for column in columns}
    counts = Counter(case.state for case in cases if case.finding.column in numbers)
    counts["confirmed"] = sum(column.statuses[EXACT] for column in columns)
    fates = ", ".join(
        f"{counts[state]:,} {words}" for state, words in _FATES.items() if counts[state]
    )
    read = sum(bool(case.reading and case.reading.reads) for case in cases)
    by_editor = f" The editor has read {read:,} of them." * bool(read)
    return f"The original has {counted(counts.total(), 'cell')}: {fates}.{by_editor}" * bool(fates)


def _manners(columns: list[CheckedColumn], apparatus: Apparatus) -> Iterator[str]:
    """How the original writes its figures, where the edition does otherwise."""
    alike: dict[str, list[str]] = {}
    for column in columns:
        own = column.transcribed
        if not (own and own.truth):
            continue
        printing = own.truth.printing
        ways = [
            f"times 10{str(printing.power).translate(_RAISED)}" * bool(printing.power),
            f"with {printing.added} added" * bool(printing.added % 10),
            "without signs" * printing.unsigned,
            "in part to other places" * apparatus.has_other_places(own),
        ]
        alike.setdefault(", ".join(filter(None, ways)), []).append(head_of(column))
        if column.constant:
            yield f"The constant {column.constant} in {column.name} is fitted to the original."
        if column.misfit:
            yield f"The original's column is not {column.name}, and none of it is confirmed."
    for way, names in alike.items():
        what = "its figures" if len(alike) == 1 else some_of(names)
        yield from [f"The original prints {what} {way}."] * bool(way)


def _left_out(checked: CheckedTable, part: Part, table: Table) -> Iterator[str]:
    names = {column.name for column in table.columns}
    left = [
        column.name
        for own, column in zip(part.table.columns, checked.columns, strict=True)
        if not (own.truth or column.repeats_argument or part.names.get(own) in names)
        if own in part.names or not own.differences
    ]
    if left:
        yield f"These columns of the original are not set: {some_of(left)}."
    if table.definition.layout.parts != "none":
        yield "The proportional parts are computed from this edition, and bear no marks."
    added = names - {*part.names.values()}
    if any(column.role == "difference" and column.name in added for column in table.columns):
        yield "Differences that were not found in the original are added without a mark."
    stated = part.table.stated
    if stated and (axis := stated.range.axis) and axis.rows > table.axis.rows:
        ends = " to ".join(map(axis.printed, (axis.first, axis.last)))
        yield f"The table is stated from {ends}; it is set as far as it was found."


def closing_note(report: Report, unset: list[CheckedTable]) -> list[str]:
    """What of the file and its description has no place in any table of the edition."""
    sentences = [f"The table {title} was not found." for title in report.absent]
    if unset:
        columns = [column.name for table in unset for column in table.columns]
        sentences.append(f"A table of {some_of(columns)} has no formula, and is not set.")
    if report.unused_lines:
        count = counted(len(report.unused_lines), "line")
        sentences.append(f"The check left {count} of the original unread; its report has them.")
    return [*sentences, *(f"{stray}." for stray in report.stray_readings)]
