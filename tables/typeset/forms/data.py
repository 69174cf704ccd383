"""Forms as JSON and as CSV."""

import re
from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from typing import Any

from ...geodesy.forms.batches import Batch, Row
from ...geodesy.forms.model import Block, Form
from ...geodesy.forms.problems import PROBLEMS, Problem
from ..data import FORMAT_VERSION, csv_text, json_text

_NUMBER = re.compile(r"[-+][0-9]+(?:\.[0-9]+)?")
_ABOUT = ("deviation", "method", "ellipsoid", "warning", "error")


def _plain(decimals: Mapping[str, Decimal]) -> dict[str, str]:
    return {key: format(figure, "f") for key, figure in decimals.items()}


def _given(form: Form) -> dict[str, str]:
    return _plain({given.key: given.figure.decimal for given in form.given})


def summary(form: Form) -> dict[str, Any]:
    """Everything but the steps."""
    document: dict[str, Any] = {
        "problem": form.problem,
        "method": form.solved.method,
        "source": form.source,
        "ellipsoid": form.ellipsoid.name,
        "given": _given(form),
        **_plain(form.solved.decimals),
        "rigorous": _plain(form.solved.rigorous),
        "warnings": list(form.warnings),
    }
    if len(form.methods) > 1:
        document["methods"] = {solved.method: _plain(solved.decimals) for solved in form.methods}
    return document


def _block(block: Block) -> dict[str, Any]:
    lines = [
        {"label": x.label, "figures": [f.printed if f else None for f in x.figures]}
        for x in block.lines
    ]
    return {"title": block.title, "heads": block.heads, "lines": lines}


def form_json(form: Form) -> str:
    steps = [
        {
            "title": x.title,
            "formulas": x.formulas,
            "note": x.note,
            "blocks": [*map(_block, x.blocks)],
        }
        for x in form.steps
    ]
    return json_text({"format_version": FORMAT_VERSION, **summary(form), "steps": steps})


def batch_json(batch: Batch, rows: Iterable[Row]) -> str:
    names = _distinct(batch.passed, ())
    problems = [
        {"line": row.line, "columns": dict(zip(names, row.texts, strict=True))}
        | (summary(row.form) if row.form else {"error": row.error})
        for row in rows
    ]
    return json_text({"format_version": FORMAT_VERSION, "problems": problems})


def _distinct(names: Iterable[str], taken: Iterable[str]) -> list[str]:
    """A column that came with the file yields its name to a result, and to an earlier column."""
    seen, distinct = set(taken), []
    for name in names:
        while name in seen:
            name = f"given_{name}"
        seen.add(name)
        distinct.append(name)
    return distinct


def _field(text: str) -> str:
    """A signed number is no formula, so it needs no mark."""
    return text if not text or _NUMBER.fullmatch(text) else csv_text(text)


def _csv(
    problem: Problem, passed: Iterable[str], keys: Iterable[str], rows: Iterable[Row]
) -> Iterator[str]:
    keys, results = [key for key in keys if key != "method"], (*problem.results, *_ABOUT)
    given = _distinct(keys, results)
    yield ",".join(map(_field, (*_distinct(passed, (*given, *results)), *given, *results))) + "\n"
    for row in rows:
        typed, found = row.given, {"error": row.error}
        if form := row.form:
            typed = _given(form)
            found = _plain(form.solved.decimals) | {
                "method": form.solved.method,
                "ellipsoid": form.ellipsoid.name,
                "warning": "; ".join(form.warnings),
            }
        cells = *(typed.get(key, "") for key in keys), *(found.get(key, "") for key in results)
        yield ",".join(map(_field, (*row.texts, *cells))) + "\n"


def _marked(lines: Iterable[str]) -> str:
    """Excel takes a file for UTF-8 only if it begins with the byte-order mark."""
    text = "".join(lines)
    return text if text.isascii() else "\ufeff" + text


def form_csv(form: Form) -> str:
    keys = [given.key for given in form.given]
    return _marked(_csv(PROBLEMS[form.problem], (), keys, [Row(1, (), {}, form, "")]))


def batch_csv(batch: Batch, rows: Iterable[Row]) -> str:
    return _marked(_csv(batch.problem, batch.passed, batch.keys, rows))
