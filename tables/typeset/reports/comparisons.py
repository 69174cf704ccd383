"""The report of `compare` on a reprint and its original."""

from collections.abc import Iterator
from typing import Any

from ...analysis.descent.collation import Collation
from ...analysis.descent.reprints import STATUSES, Comparison, Disagreement
from ..exports.data import json_text
from . import checks, collations
from .wording import counted

FORMATS = ("text", "json", "csv", "html", "tex", "pdf")
_CSV = ["argument", "quantity", "original", "reprint", "correct", "status"]
_CSV += ["original_line", "reprint_line", "remark"]


def formatted(comparison: Comparison | Collation, name: str) -> str | bytes:
    if isinstance(comparison, Collation):
        return collations.formatted(comparison, name)
    if name in ("html", "tex", "pdf"):
        from .parallels import page

        return page(comparison, name, [_counts(comparison), _verdict(comparison)])
    if name == "text":
        return checks.as_lines(_text(comparison))
    findings = [_finding(finding) for finding in comparison.findings]
    if name == "csv":
        return checks.as_csv(_CSV, findings)
    chance = comparison.chance
    return json_text(
        {
            "format_version": checks.FORMAT_VERSION,
            "original": checks.assumed(comparison.original),
            "reprint": checks.assumed(comparison.reprint),
            "quantities": comparison.quantities,
            "summary": comparison.summary,
            "findings": findings,
            "chance": chance._asdict()
            | {
                "expected": f"{chance.expected:.3g}",
                "probability": f"{chance.probability:.2g}",
                "beyond_chance": chance.beyond_chance,
                "verdict": _verdict(comparison),
            },
            "notes": comparison.notes,
        }
    )


def _finding(finding: Disagreement) -> dict[str, Any]:
    return {key: getattr(finding, key) for key in _CSV} | {
        "correct": checks.decimal(finding.correct)
    }


def _counts(comparison: Comparison) -> str:
    counts = ", ".join(f"{comparison.summary[status]:,} {status}" for status in STATUSES)
    return f"{counted(comparison.cells, 'cell')} compared: {counts}."


def _verdict(comparison: Comparison) -> str:
    chance = comparison.chance
    if not chance.cells:
        return "No cell can be recomputed in both, so nothing follows about copying."
    if not chance.shared:
        besides = " besides a fault of method" * bool(comparison.summary["inherited"])
        return f"They share no error{besides}, so nothing shows that one was copied from the other."
    odds = f"{chance.probability:.2g}" if chance.probability > 1e-300 else "below 1e-300"
    facts = (
        f"They share {counted(chance.shared, 'error')}, of {chance.original_errors:,} and "
        f"{chance.reprint_errors:,}; chance would give {chance.expected:.2g} (probability {odds})."
    )
    if chance.beyond_chance:
        return f"{facts} That is more than chance: one copied the other, or both a third."
    return f"{facts} Chance explains that; it does not show copying."


def _text(comparison: Comparison) -> Iterator[str]:
    for role, report in (("original", comparison.original), ("reprint", comparison.reprint)):
        yield f"Assumed for the {role}, {report.file}"
        yield from checks.assumptions(report)
        yield from (f"  {line}" for line in checks.unused(report))
    yield from [""] if comparison.findings else []
    for finding in comparison.findings:
        parts = [
            f"{role} {text} (line {line})"
            for role, text, line in (
                ("original", finding.original, finding.original_line),
                ("reprint", finding.reprint, finding.reprint_line),
            )
            if text is not None
        ]
        parts += [] if finding.correct is None else [f"correct {checks.decimal(finding.correct)}"]
        remark = f"; {finding.remark}" if finding.remark else ""
        yield f"{finding.argument}, {finding.label}: {finding.status}: {', '.join(parts)}{remark}"
    yield from ["", *comparison.notes] if comparison.notes else []
    yield ""
    yield _counts(comparison)
    yield _verdict(comparison)
