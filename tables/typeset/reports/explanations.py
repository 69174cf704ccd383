"""The report of `explain`."""

from collections.abc import Iterator
from typing import Any

from ...analysis.explain import ExplainedColumn, Explanation, Residual
from ..exports.data import json_text
from . import checks, method_wording, wording
from .analysis_pages import page, short_names
from .residual_plots import plot_of

FORMATS = ("text", "json", "csv", "html", "tex", "pdf")
_CSV = ["quantity", "method", "argument", "residual", "replayed", "reproduced", "node", "misprint"]
_PLACES = 4  # of a residual


def formatted(explanation: Explanation, name: str) -> str | bytes:
    if name == "text":
        return checks.as_lines(_text(explanation))
    if name == "json":
        return json_text(_document(explanation))
    if name == "csv":
        return _csv(explanation)
    return page(
        "explanation",
        name,
        explanation=explanation,
        report=explanation.report,
        file=short_names([explanation.report.file])[0],
        method_wording=method_wording,
        plot=plot_of,
    )


def _text(explanation: Explanation) -> Iterator[str]:
    report = explanation.report
    yield f"Assumed for {report.file}"
    yield from checks.assumptions(report)
    yield from (f"  {line}" for line in checks.unused(report))
    for column in explanation.columns:
        yield ""
        twins = sum(other.label == column.label for other in explanation.columns) > 1
        place = f", {wording.column_title(column.checked)}" * twins
        yield f"{column.label}{place}: {method_wording.finding(column)}"
        yield from (f"  {sentence}" for sentence in method_wording.details(column))
        for each in column.misprints:
            yield (
                f"  {wording.where(each.line, each.page)}, {each.argument}: "
                f"for {each.printed or 'nothing'} read {each.read} ({wording.cause(each)})"
            )
    yield from ["", *explanation.notes] if explanation.notes else []


def _document(explanation: Explanation) -> dict[str, Any]:
    return {
        "format_version": checks.FORMAT_VERSION,
        **checks.assumed(explanation.report),
        "columns": [_column(column) for column in explanation.columns],
        "notes": explanation.notes,
    }


def _column(column: ExplainedColumn) -> dict[str, Any]:
    return {
        "column": column.checked.number,
        "heading": column.checked.heading,
        "quantity": column.quantity,
        "places": column.checked.places,
        "method": column.method,
        "parameters": column.parameters,
        "variant": column.variant or None,
        "cut_off": column.cut_off,
        "finding": method_wording.finding(column),
        "details": [*method_wording.details(column)],
        "cells": column.cells,
        "reproduces": column.reproduces,
        "exact": column.exact,
        "scatter": round(column.scatter, _PLACES),
        "constants": [c._asdict() | {"familiar": c.familiar or None} for c in column.constants],
        "nodes": column.nodes,
        "wrong_nodes": column.wrong_nodes,
        "errors": {key: round(value, _PLACES) for key, value in column.errors._asdict().items()},
        "misprints": [checks.finding_data(finding) for finding in column.misprints],
        "residuals": [_residual(each) for each in column.residuals],
    }


def _residual(each: Residual) -> dict[str, Any]:
    return {
        "argument": each.written,
        "residual": round(each.residual, _PLACES) + 0.0,  # never −0
        "replayed": round(each.replayed, _PLACES) + 0.0,
        "reproduced": each.reproduced,
        "node": each.node,
        "misprint": each.misprint,
    }


def _csv(explanation: Explanation) -> str:
    rows = (
        {"quantity": column.quantity, "method": column.method} | _residual(each)
        for column in explanation.columns
        for each in column.residuals
    )
    return checks.as_csv(_CSV, rows)
