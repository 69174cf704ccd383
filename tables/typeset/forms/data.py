"""Forms as JSON and as CSV."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from decimal import Decimal
from typing import Any

from ...geodesy.forms.batches import Batch, Row
from ...geodesy.forms.inputs.terms import GREENWICH_KEY, Frame, Kind
from ...geodesy.forms.model import Block, Form
from ...geodesy.forms.problems import PROBLEMS, Problem
from ..exports.data import FORMAT_VERSION, csv_text, json_text

_NUMBER = re.compile(r"[-+][0-9]+(?:\.[0-9]+)?")
_USUAL = ("north", "greenwich", "north-east")  # terms that a single form does not spell out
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
        **form.terms,
        "given": _given(form),
        **_plain(form.solved.decimals),
        "rigorous": _plain(form.solved.rigorous),
        "warnings": list(form.warnings),
    }
    if form.rounded:
        document |= {"rounded": True, "tables": form.rounded.tables}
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


def _results(problem: Problem, keys: Collection[str]) -> dict[str, Kind]:
    """The columns of results, for a problem that is given these."""
    results = dict(problem.results)
    if "longitude1" not in keys:
        results.pop("longitude2", None)
    if "longitudes_from" in keys and "longitude" in results.values():
        results[GREENWICH_KEY] = "longitude"
    return results


def _csv(
    problem: Problem,
    frame: Frame,
    passed: Iterable[str],
    keys: Collection[str],
    rows: Iterable[Row],
) -> Iterator[str]:
    """What the user's terms add comes last, so that every other column keeps its place."""
    kinds, results = problem.kinds, _results(problem, keys)
    figures = [key for key in kinds if key in keys and kinds[key] != "word"]
    words = [key for key in kinds if key in keys and kinds[key] == "word" and key != "method"]
    further = [key for key in results if key in ("longitude2", GREENWICH_KEY)]
    columns: dict[str, Kind] = {
        **{key: kind for key, kind in results.items() if key not in further},
        **dict.fromkeys(_ABOUT, "word"),
        **{key: results[key] for key in further},
        **{f"rigorous_{key}": kind for key, kind in results.items()},
        **dict.fromkeys(words + ["system"] * bool(frame.system), "word"),
        **dict.fromkeys(["rounded"] * bool(frame.tables), "word"),
    }
    heads = [frame.heading(key, kind) for key, kind in columns.items()]
    heads[:0] = _distinct((frame.heading(key, kinds[key]) for key in figures), heads)
    yield ",".join(map(_field, (*_distinct(passed, heads), *heads))) + "\n"
    for row in rows:
        typed, found = row.given, {"error": row.error}
        if form := row.form:
            typed = _given(form)
            found = {
                **_plain(form.solved.decimals),
                **{f"rigorous_{key}": x for key, x in _plain(form.solved.rigorous).items()},
                **form.terms,
                "method": form.solved.method,
                "ellipsoid": form.ellipsoid.name,
                "rounded": "true",
                "warning": "; ".join(form.warnings),
            }
        cells = *(typed.get(key, "") for key in figures), *(found.get(key, "") for key in columns)
        yield ",".join(map(_field, (*row.texts, *cells))) + "\n"


def _marked(lines: Iterable[str]) -> str:
    """Excel takes a file for UTF-8 only if it begins with the byte-order mark."""
    text = "".join(lines)
    return text if text.isascii() else "\ufeff" + text


def form_csv(form: Form, frame: Frame) -> str:
    keys = [given.key for given in form.given]
    keys += (key for key, word in form.terms.items() if word not in _USUAL)
    return _marked(_csv(PROBLEMS[form.problem], frame, (), keys, [Row(1, (), {}, form, "")]))


def batch_csv(batch: Batch, rows: Iterable[Row]) -> str:
    return _marked(_csv(batch.problem, batch.frame, batch.passed, batch.keys, rows))
