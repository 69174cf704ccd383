"""Proofreading a transcription."""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property

from ..errors import InputError, quoted
from ..exact.rounding import to_units
from ..geodesy.ellipsoids import Ellipsoid
from ..notation.numbers import plain, shortest
from .differencing import Differencer
from .findings import (
    UNREADABLE,
    WRONG,
    CheckedColumn,
    CheckedRow,
    CheckedTable,
    Finding,
    Summary,
    UnusedLine,
)
from .judging import Judge, check_tens, negatives
from .kinds import OF_A_COLUMN
from .layout.arguments import DEGREE_AS_ZERO
from .layout.blocks import echoes
from .layout.model import Cell
from .layout.words import looks_like_row
from .notes import notes_on
from .patterns import find_fault, find_runs
from .reading import Source
from .recognition.columns import Survey
from .recognition.repairs import is_degree_as_zero
from .recognition.requests import SKIP, Columns, Request
from .studying import Study, naming, study
from .truth import Truth
from .writing import digits_of, notation_of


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

    @property
    def columns(self) -> list[CheckedColumn]:
        """Those that were checked."""
        return [column for table in self.tables for column in table.columns if column.quantity]

    @property
    def unchecked_columns(self) -> list[CheckedColumn]:
        return [
            c
            for table in self.tables
            for c in table.columns
            if not c.quantity and not c.repeats_argument
        ]

    @cached_property
    def findings(self) -> list[Finding]:
        """The faults of whole columns, then the cells, row by row."""
        found = [fault for column in self.columns for fault in column.faults]
        for table in self.tables:
            checked = [column.verdicts for column in table.columns if column.quantity]
            for at, row in enumerate(table.rows):
                found += row.findings
                for verdicts in checked:
                    verdict = verdicts[at]
                    if verdict and verdict.finding and verdict.finding.kind not in OF_A_COLUMN:
                        found.append(verdict.finding)
        return found

    @cached_property
    def summary(self) -> Summary:
        """An argument counts as a cell only if something is wrong with it."""
        statuses = Counter(v.status for column in self.columns for v in column.verdicts if v)
        for finding in (f for table in self.tables for row in table.rows for f in row.findings):
            statuses[WRONG if finding.kind == "misprinted_argument" else UNREADABLE] += 1
        return Summary.of(statuses)

    @property
    def passed(self) -> bool:
        """Whether every cell that was checked is within the tolerance."""
        return all(finding.passes for finding in self.findings)

    @property
    def complete(self) -> bool:
        """Whether every column and every line with figures was checked."""
        return not (self.unchecked_columns or self.unused_lines)


def check(
    source: Source,
    *,
    columns: Columns | None = None,
    ellipsoid: Ellipsoid | str | None = None,
    tolerance: int = 1,
    at: Mapping[str, object] | None = None,
) -> Report:
    """Proofread a table, given as a path, as bytes or as an open file.

    `columns` and `ellipsoid` overrule what would be worked out. An error of `tolerance` units in
    the last place is listed but passes.
    """
    tolerance = checked_tolerance(tolerance)
    studied = study(source, Request.of(columns, ellipsoid, at))
    report = report_on(studied, tolerance)
    require_cells(report)
    return report


def checked_tolerance(tolerance: object) -> int:
    if type(tolerance) is not int or tolerance < 0:
        raise InputError("the tolerance is a whole number of units in the last place, 0 or more")
    return tolerance


def require_cells(report: Report) -> None:
    if not any(column.summary.cells for column in report.columns):
        count = len(report.unchecked_columns)
        raise InputError(
            f"{report.file}: nothing could be checked: "
            + (f"none of its {count} columns is" if count > 1 else "its column is not")
            + " recognisably a known quantity; name them with --columns, as in --columns log_V"
        )


def report_on(studied: Study, tolerance: int) -> Report:
    ellipsoid = studied.choice.ellipsoid
    with naming(studied.name):
        tables = [_table(found, ellipsoid, tolerance) for found in studied.surveys]
        _refuse_a_broken_end(studied, tables)
    unused = dict(studied.layout.unused)
    notes = list(notes_on(studied.surveys, tables))
    if studied.request.declared_rows:  # Our own pages have formulas and examples around the table.
        read = [row for table in tables for row in table.rows if row.argument is not None]
        whole = len({row.argument for row in read}) >= studied.request.declared_rows
        own = {row.line for row in read}
        rows = {
            x: why for x, why in unused.items() if x in own or (looks_like_row(x) and not whole)
        }
        notes += ["The figures in the text around the table were not checked."] * (rows != unused)
        unused = rows
    order = {line: at for at, line in enumerate(studied.layout.lines)}
    lines = [
        UnusedLine(line.number, " ".join(line.text[:200].split()), unused[line], line.page)
        for line in sorted(unused, key=order.__getitem__)
    ]
    lines += [
        UnusedLine(1, "", "the page has no text layer", f"page {page}")
        for page in studied.document.blank_pages
    ]
    return Report(
        studied.name,
        ellipsoid,
        studied.choice.reason,
        studied.layout.description,
        tolerance,
        lines,
        notes,
        tables,
    )


def _table(found: Survey, ellipsoid: Ellipsoid, tolerance: int) -> CheckedTable:
    columns: list[CheckedColumn] = []
    truths: dict[int, Truth] = {}
    arguments = found.arguments
    for at, given in enumerate(found.columns):
        entries = given.entries
        column = CheckedColumn(at + 1, given.heading, entries.places, remark=given.remark)
        columns.append(column)
        if given.model:
            truth = truths[at] = Truth(given.model, ellipsoid)
            _describe(column, truth)
            column.notation = notation_of(entries, given.model.offset, given.model.is_log)
            if given.model.mantissa and given.model.offset:
                column.notation = "without the characteristic"
            truth.prepare((x for x in arguments if x is not None), entries.places)

            def right(
                row: int, places: int, printed: int | None, truth: Truth = truth
            ) -> int | None:
                x = arguments[row]
                return None if x is None else truth.units(x, places, printed)

            judge = Judge(
                found, entries, column, right, tolerance, negatives(found, entries, truth, column)
            )
            column.verdicts = judge.verdicts()
            check_tens(judge, truth)
            find_fault(column, arguments, truth, ellipsoid, tolerance)
            find_runs(column)
        elif given.differences and given.differences.of in truths:
            of = columns[given.differences.of]
            differencer = Differencer(
                given.differences, arguments, entries, of, truths[of.number - 1]
            )
            column.quantity, column.label = f"diff_{of.quantity}", f"diff. of {of.label}"
            column.unit, column.power = of.unit, of.power + given.differences.power
            column.notation, column.at = differencer.description, of.at
            column.verdicts = Judge(found, entries, column, differencer.right, tolerance).verdicts()
        elif given.repeats:
            column.repeats_argument, column.remark = True, "the argument again"
        elif given.wanted == SKIP:
            column.remark = "skipped, as asked"
        elif given.differences:
            column.remark = (
                f"the differences of column {given.differences.of + 1}, which is not checked"
            )
        else:
            column.remark = (
                "no known quantity fits it" if given.sample.rows else "it holds no figures"
            )
    variable = next((truth.source.variable for truth in truths.values()), None)
    name = variable.column if variable else "argument"
    rows = [
        _row(found, at, name, variable.label if variable else name) for at in range(len(arguments))
    ]
    meaning = found.scale.meaning
    if found.scale.kind == "angle":
        meaning = f"{variable.meaning or 'an angle' if variable else 'an angle'} {meaning}"
    return CheckedTable(meaning, found.table.argument_heading, rows, columns)


def _describe(column: CheckedColumn, truth: Truth) -> None:
    source, model = truth.source, truth.model
    column.quantity, column.label = source.name, "−" * (model.sign < 0) + source.label
    column.unit, column.power, column.at = source.formula.unit, model.power, source.settings


def _row(found: Survey, at: int, quantity: str, label: str) -> CheckedRow:
    row, x = found.table.rows[at], found.arguments[at]
    texts = [cell.text for cell in row.cells]
    if x is None:
        return CheckedRow(row.line, row.argument.text, None, "", texts, [])
    right = found.scale.written(x)

    def finding(cell: Cell, kind: str, remark: str, read: str = right) -> Finding:
        factor = 1 if found.scale.damage else found.scale.factor
        correct = Decimal(shortest((x - found.scale.shift) / factor, 10))
        return Finding(
            cell.line.number, right, quantity, cell.text, correct, None, kind, read,
            remark=remark, page=cell.line.page, label=label,
        )  # fmt: skip

    findings = []
    printed = Cell(row.argument.text, row.line)
    if at in found.misprinted and is_degree_as_zero(printed.text, right):
        findings.append(finding(printed, "ocr_damage", DEGREE_AS_ZERO))
    elif at in found.misprinted:
        kind = "unreadable" if row.argument.value is None else "misprinted_argument"
        findings.append(finding(printed, kind, "the row's figures and its neighbours say so"))
    elif damage := row.argument.damage or found.scale.damage:
        findings.append(finding(printed, "ocr_damage", damage))
    else:
        for echo in row.echoes:
            if re.search(r"\d", echo.text) and not (
                echoes(echo.text, printed.text) or echoes(printed.text, echo.text)
            ):
                findings.append(finding(echo, "misprinted_argument", "where it is repeated"))
    for column, cell in zip(found.columns, row.cells, strict=True):
        entry = column.entries.cells[at]
        if column.repeats and entry and at not in found.misprinted:
            places = entry.figure.places if entry.figure else column.entries.places
            units = to_units(x * column.repeats, places)
            if (
                not entry.figure
                or abs(entry.units - units * 10 ** max(0, entry.places - places)) > 1
            ):
                findings.append(
                    finding(
                        cell,
                        "misprinted_argument",
                        "where it is repeated",
                        plain(units, max(0, places)),
                    )
                )
    return CheckedRow(row.line, printed.text, x, right, texts, findings)


def _refuse_a_broken_end(studied: Study, tables: list[CheckedTable]) -> None:
    """A file that stops in the middle of its last figure is cut off, not misprinted."""
    if not studied.document.ends_abruptly:
        return
    found, table = studied.surveys[-1], tables[-1]
    if table.rows[-1].line is not studied.layout.lines[-1]:
        return
    filled = [
        (given.entries.cells[-1], column)
        for given, column in zip(found.columns, table.columns, strict=True)
        if given.entries.cells[-1]
    ]
    entry, column = filled[-1]
    verdict = column.verdicts[-1] if column.verdicts else None
    if entry and entry.figure and verdict and verdict.finding and verdict.correct is not None:
        right = digits_of(verdict.correct, verdict.places, entry)
        if right[:-2].startswith(entry.figure.digits):
            raise InputError(
                f"the file ends in the middle of a figure, {quoted(entry.text)}: it is cut off; "
                "fetch it again, or remove its last line"
            )
