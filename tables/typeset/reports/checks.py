"""The report of `check` as text, JSON and CSV, and the door to its pages."""

from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from typing import Any

from ...proofread.findings import CheckedColumn, Finding, Summary
from ...proofread.report import Report
from ..exports.data import csv_text, json_text
from ..terminal.text import one_line
from . import wording
from .holdings import Holding, holdings, in_runs

FORMATS = ("text", "json", "csv", "html", "tex", "pdf")
FORMAT_VERSION = 1
_CSV = ["line", "argument", "quantity", "printed", "correct", "units_off", "kind", "read", "passes"]
_CSV += ["count", "remark", "page", "note"]


def formatted(report: Report, name: str) -> str | bytes:
    if name == "text":
        return as_lines(_text(report))
    if name == "json":
        return json_text(document(report))
    if name == "csv":
        return as_csv(_CSV, _csv_rows(report))
    from .pages import page

    return page(report, name)


def as_lines(lines: Iterable[str]) -> str:
    return "".join(one_line(line) + "\n" for line in lines)


def as_csv(keys: Sequence[str], rows: Iterable[dict[str, Any]]) -> str:
    def field(key: str, value: object) -> str:
        if value is None or isinstance(value, bool):
            return {None: "", True: "true", False: "false"}[value]
        # Our own figures are numbers, and may begin with a minus; anything else is text.
        is_number = key in ("correct", "units_off") or isinstance(value, int | float)
        return str(value) if is_number else csv_text(one_line(str(value)))

    lines = (",".join(field(key, row.get(key)) for key in keys) for row in rows)
    return "".join(line + "\n" for line in (",".join(keys), *lines))


def decimal(figure: Decimal | None) -> str | None:
    return None if figure is None else format(figure, "f")


def assumptions(report: Report) -> Iterator[str]:
    return (f"  {term}: {text}" for term, text in wording.assumptions(report))


def unused(report: Report) -> Iterator[str]:
    return (wording.unused(line, report) for line in report.unused_lines)


def _text(report: Report) -> Iterator[str]:
    yield f"Assumed for {report.file}"
    yield from assumptions(report)
    faults, cells = wording.faults_and_cells(report)
    sections = (
        [f"{place}: {_held(holding)}" for place, holding in in_runs(holdings(report))],
        [f"{fault.label}, whole column: {wording.fault(fault)}" for fault in faults],
        [
            f"{_place(cell)}: for {cell.printed or 'nothing'} read "
            f"{'perhaps ' * (cell.kind == 'irregular')}{cell.read} ({wording.cause(cell)})"
            for cell in cells
        ],
        [
            f"{_place(cell)}: doubtful: it seems to say {cell.printed}, and should read {cell.read}"
            for cell in report.doubtful
        ],
        [*wording.missing(report)],
        [*wording.settled(report)],
        [*unused(report), *report.notes, *filter(None, [wording.next_step(report)])],
        [wording.summary(report), wording.verdict(report)],
    )
    for section in sections:
        yield from ["", *section] if section else []


def _held(holding: Holding) -> str:
    counts = ", ".join(f"{count} {name}" for name, count in holding.counts.items())
    return f"{holding.what} ({counts})" if counts else holding.what


def _place(finding: Finding) -> str:
    return f"{wording.where(finding.line, finding.page)}, {finding.argument}, {finding.label}"


def finding_data(finding: Finding) -> dict[str, Any]:
    return (
        {
            "line": finding.line,
            "page": finding.page or None,
            "argument": finding.argument,
            "quantity": finding.quantity,
            "column": finding.column,
            "printed": finding.printed,
            "correct": decimal(finding.correct),
            "read": finding.read,
            "units_off": finding.units_off,
            "kind": finding.kind,
            "passes": finding.passes,
            "count": finding.count,
            "remark": finding.remark,
        }
        | ({"box": list(finding.box)} if finding.box else {})
        | ({"note": finding.note} if finding.note else {})
    )


def _csv_rows(report: Report) -> Iterator[dict[str, Any]]:
    yield from map(finding_data, [*report.findings, *report.doubtful, *report.missing])
    # A file of findings alone would pass for a clean bill where something was not read.
    for column in [*report.unchecked_columns, *(c for c in report.columns if c.misfit)]:
        yield {
            "quantity": wording.column_title(column),
            "kind": "not_checked",
            "remark": column.remark,
        }
    for line in report.unused_lines:
        yield {
            "line": line.line,
            "printed": "  ".join(report.rests.get(line, ())) or line.text,
            "kind": "not_checked",
            "remark": line.reason,
            "page": line.page,
        }
    for remark in wording.unplaced(report):
        yield {"kind": "not_checked", "remark": remark}


def _column(column: CheckedColumn) -> dict[str, Any]:
    return {
        "column": column.number,
        "heading": column.heading,
        "quantity": column.quantity,
        "unit": column.unit,
        "places": column.places,
        "power": column.power,
        "at": column.at,
        "notation": column.notation,
        "remark": column.remark,
        "ellipsoid": column.ellipsoid and column.ellipsoid.name,
        "constant": column.constant or None,
        "fits": not column.misfit,
        "summary": _summary(column.summary),
    }


def _summary(summary: Summary, scanned: bool = False, stated: bool = False) -> dict[str, int]:
    """Where every cell was recomputed from text, there is nothing to count apart."""
    apart = {"differenced": summary.differenced, "doubtful": summary.doubtful}
    missing = {"missing": summary.missing} if stated or summary.missing else {}
    return summary._asdict() | (apart if scanned or any(apart.values()) else {}) | missing


def assumed(report: Report) -> dict[str, Any]:
    return {
        "file": report.file,
        "ellipsoid": report.ellipsoid.name,
        "ellipsoid_reason": report.ellipsoid_reason,
        "layout": report.layout,
        "arguments": [wording.argument(table) for table in report.tables],
        "columns": [_column(column) for column in report.columns],
        "unchecked_columns": [
            {"column": column.number, "heading": column.heading, "reason": column.remark}
            | {"differenced": column.summary.differenced, "least_slip": column.least_slip or None}
            for column in report.unchecked_columns
        ],
        "unused_lines": [
            line._asdict()
            | {"page": line.page or None}
            | ({"left": report.rests[line]} if line in report.rests else {})
            for line in report.unused_lines
        ],
    }


def document(report: Report) -> dict[str, Any]:
    return {
        "format_version": FORMAT_VERSION,
        **assumed(report),
        "tolerance": report.tolerance,
        "passed": report.passed,
        "complete": report.complete,
        "unchecked_cells": report.unchecked_cells,
        "summary": _summary(
            report.summary, any(page.scanned for page in report.pages), bool(report.stated_as)
        ),
        "findings": [finding_data(finding) for finding in report.findings],
        "doubtful": [finding_data(finding) for finding in report.doubtful],
        "missing": [finding_data(finding) for finding in report.missing],
        "readings": [
            {"argument": row.written, "column": column.number if column else 0}
            | {key: getattr(reading, key) for key in ("reads", "illegible", "unsure", "note")}
            for row, column, reading in report.readings
        ],
        "stated": report.stated_as or None,
        "absent": report.absent,
        "notes": [*report.notes, *report.stray_readings],
    }
