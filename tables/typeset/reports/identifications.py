"""The report of `identify`."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from ...analysis.identify import Candidate, Identification
from ..exports.data import json_text
from ..terminal.text import aligned
from . import checks
from .checks import decimal

FORMATS = ("text", "json", "csv")
_SHOWN = 8


def formatted(result: Identification, name: str) -> str:
    if name == "text":
        return checks.as_lines(_text(result))
    candidates = [_candidate(candidate) for candidate in result.candidates]
    if name == "csv":
        return checks.as_csv(tuple(candidates[0]), candidates)
    figures = ("a", "a_uncertainty", "e2", "e2_uncertainty")
    return json_text(
        {
            "format_version": checks.FORMAT_VERSION,
            **checks.assumed(result.report),
            "candidates": candidates,
            "indistinguishable": [ellipsoid.name for ellipsoid in result.indistinguishable],
            "fit": {key: decimal(getattr(result.fit, key)) for key in figures}
            | {"cells_used": result.fit.cells_used},
            "notes": result.notes,
        }
    )


def _candidate(candidate: Candidate) -> dict[str, Any]:
    return {
        "ellipsoid": candidate.ellipsoid.name,
        "exact": candidate.exact,
        "cells": candidate.cells,
        "scale": decimal(candidate.scale),
        "exact_unscaled": candidate.exact_unscaled,
    }


def _figure(value: Decimal | None, uncertainty: Decimal | None, unit: str = "") -> str:
    return "not determined" if value is None else f"{decimal(value)} ± {decimal(uncertainty)}{unit}"


def _text(result: Identification) -> Iterator[str]:
    yield f"Assumed for {result.report.file}"
    yield from list(checks.assumptions(result.report))[1:]
    yield from (f"  {line}" for line in checks.unused(result.report))
    yield ""
    rows = [("ellipsoid", "exact", "")]
    for candidate in result.candidates[:_SHOWN]:
        scale = f", lengths times {candidate.scale}" if candidate.scale else ""
        count = f"{candidate.exact:,} of {candidate.cells:,}"
        rows.append((candidate.ellipsoid.name, count, candidate.ellipsoid.description + scale))
    yield from aligned(rows).splitlines()
    yield ""
    fit = result.fit
    yield f"Fitted to {fit.cells_used:,} cells, with standard errors"
    yield f"  a  = {_figure(fit.a, fit.a_uncertainty, ' m')}"
    yield f"  e² = {_figure(fit.e2, fit.e2_uncertainty)}"
    yield ""
    yield from result.notes
