"""Two versions of a table against each other and against the truth."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction

from ..errors import InputError
from ..exact.rounding import to_decimal
from ..geodesy.ellipsoids import Ellipsoid
from ..proofread.check import study
from ..proofread.findings import EXACT, UNREADABLE
from ..proofread.guess.request import Columns, Request
from ..proofread.guess.study import Study
from ..proofread.judge.kinds import OF_A_COLUMN
from ..proofread.judge.truth import Truth
from ..proofread.report import Report, report_on
from ..proofread.sources import Sources
from .chance import Evidence, Pair, evidence
from .couples import Couple, Reading, Version, couples, gap, versions_of

STATUSES = ("introduced", "corrected", "inherited", "changed", "missing")
_GROSS = 1000  # stands for an error that has no size, as a wrong sign has none


@dataclass(frozen=True, slots=True)
class Disagreement:
    argument: str
    quantity: str
    original: str | None  # as it stands in the file
    reprint: str | None
    correct: Decimal | None  # on the reprint's scale; None if it cannot be computed
    status: str
    original_line: int | None
    reprint_line: int | None
    label: str = ""
    remark: str = ""


@dataclass(frozen=True)
class Comparison:
    """What `compare` found. `original` and `reprint` are the reports on each file alone."""

    original: Report
    reprint: Report
    quantities: list[str]
    cells: int
    findings: list[Disagreement]
    chance: Evidence
    notes: list[str]

    @property
    def summary(self) -> dict[str, int]:
        counts = Counter(finding.status for finding in self.findings)
        return {"cells": self.cells} | {status: counts[status] for status in STATUSES}


def compare(
    original: Sources,
    reprint: Sources,
    *,
    columns: Columns | None = None,
    reprint_columns: Columns | None = None,
    ellipsoid: Ellipsoid | str | None = None,
    at: Mapping[str, object] | None = None,
) -> Comparison:
    """Compare two versions of a table. `columns` is for both, unless `reprint_columns` is given."""
    first = study(original, Request.of(columns, ellipsoid, at))
    request = Request.of(columns if reprint_columns is None else reprint_columns, ellipsoid, at)
    # A reprint is taken to be on its original's ellipsoid unless its figures plainly say otherwise.
    models = [series.model for survey in first.surveys for series in survey.series if series.model]
    sources = tuple(dict.fromkeys(model.source for model in models))
    second = study(
        reprint, replace(request, likely_ellipsoids=(first.ellipsoid,), likely_sources=sources)
    )
    first, second = _with_arguments_of(second, first), _with_arguments_of(first, second)
    reports = report_on(first, 0), report_on(second, 0)
    ours, theirs = versions_of(first, reports[0]), versions_of(second, reports[1])
    paired = couples(ours, theirs)
    cells = sum(len(old.cells.keys() & new.cells.keys()) for old, new, _ in paired)
    if not cells:
        raise InputError(
            f"{first.name} and {second.name} have no cell in common: no column of one "
            "matches the other's at the same arguments; name them with --columns"
        )
    findings: list[tuple[Fraction, Disagreement]] = []
    pairs: list[Pair] = []
    notes = list(_notes(ours, theirs, paired, reports))
    for couple in paired:
        findings += _disagreements(couple, pairs, notes)
    findings += _misprinted_arguments(reports, pairs)
    findings.sort(key=lambda item: item[0])
    names = [couple.old.name for couple in paired]
    return Comparison(*reports, names, cells, [f for _, f in findings], evidence(pairs), notes)


def _with_arguments_of(known: Study, other: Study) -> Study:
    """A table that nothing explains takes its argument as the other version does."""
    scale = next((found.scale for found in known.surveys if found.is_known), None)
    surveys = list(other.surveys)
    for at, found in enumerate(surveys):
        if scale and not (found.table.angle or found.table.counted or found.is_known):
            values = (row.value for row in found.table.arguments)
            arguments = [None if x is None else scale.value(x) for x in values]
            surveys[at] = replace(found, scale=scale, arguments=arguments)
    return replace(other, surveys=surveys)


def _should_have(series: Version, other: Version) -> Callable[[Fraction], bool]:
    """Whether a version of this range and step ought to have a row."""
    low, high, step = min(series.cells), max(series.cells), series.step
    if not series.differences:  # A range that is just one row short has lost that row.
        low -= step * (min(other.cells) == low - step)
        high += step * (max(other.cells) == high + step)
    return lambda x: low <= x <= high and bool(step) and (x - low) % step == 0


def _disagreements(
    couple: Couple, pairs: list[Pair], notes: list[str]
) -> Iterator[tuple[Fraction, Disagreement]]:
    a, b, power = couple
    original_needs, reprint_needs = _should_have(a, b), _should_have(b, a)
    coarser = a if a.column.places <= b.column.places + power else b
    truth = Truth(coarser.model) if coarser.model else None
    if truth:
        truth.prepare([*a.cells.keys() & b.cells.keys()], coarser.column.places + 1)
    hidden = 0
    for x in sorted(a.cells.keys() | b.cells.keys()):
        old, new = a.cells.get(x), b.cells.get(x)
        some = old or b.cells[x]
        if old and new:
            status, remark = _status(old, new, couple)
            hidden += not status and not old.is_right and bool(old.verdict and new.verdict)
            if truth and (errors := _errors(old, new, status)):
                finer = truth.bare(x, coarser.column.places + 1) or 0
                pairs.append(Pair(*errors, a, {4: 1, 5: 2, 6: 3}.get(finer % 10, 0)))
        else:
            wrong = some.verdict is not None and not some.is_right
            status = "missing" if wrong or (reprint_needs if old else original_needs)(x) else None
            remark = f"not in the {'reprint' if old else 'original'}"
            remark += ", and wrong where it stands" * wrong
        if status:
            texts = [reading.cell.text if reading else None for reading in (old, new)]
            lines = [reading.cell.line.number if reading else None for reading in (old, new)]
            yield (
                x,
                Disagreement(
                    some.written,
                    a.name,
                    texts[0],
                    texts[1],
                    _correct(old, new),
                    status,
                    lines[0],
                    lines[1],
                    a.column.name,
                    remark,
                ),
            )
    if hidden:
        notes.append(
            f"{a.name}: {hidden:,} of the original's errors lie beyond the reprint's last place."
        )


def _misprinted_arguments(
    reports: tuple[Report, Report], pairs: list[Pair]
) -> Iterator[tuple[Fraction, Disagreement]]:
    ours, theirs = (
        {row.argument: row for table in report.tables for row in table.rows} for report in reports
    )
    for x, old in ours.items():
        if x is None or (new := theirs.get(x)) is None:
            continue
        a, b = (
            next((f for f in row.findings if f.kind == "misprinted_argument"), None)
            for row in (old, new)
        )
        same = a and b and _last_number(a.printed) == _last_number(b.printed)
        pairs.append(Pair(_GROSS * bool(a), _GROSS * bool(b) * (1 if same else 2), None, 0))
        if some := a or b:
            both = "inherited" if same else "changed"
            status = both if a and b else "corrected" if a else "introduced"
            yield (
                x,
                Disagreement(
                    some.argument,
                    some.quantity,
                    old.printed,
                    new.printed,
                    some.correct,
                    status,
                    old.line.number,
                    new.line.number,
                    some.label,
                    "misprinted argument",
                ),
            )


def _last_number(argument: str) -> list[int]:
    """Its figures, as far as two layouts can be expected to print them alike."""
    return [int(part) for part in re.findall(r"[0-9]{1,20}", argument) if int(part)][-1:]


def _correct(old: Reading | None, new: Reading | None) -> Decimal | None:
    for reading in (new, old):
        if reading and reading.verdict and reading.verdict.correct is not None:
            return to_decimal(reading.verdict.correct, reading.verdict.places)
    return None


def _agree(old: Reading, new: Reading, couple: Couple) -> bool:
    """Whether the two say the same, as far as both go."""
    ours, theirs = old.entry, new.entry
    if not (ours.figure and theirs.figure):
        return old.cell.text == new.cell.text or (ours.infinite and theirs.infinite)
    if bool(ours.damage) != bool(theirs.damage):
        return False
    judged_alike = old.verdict and new.verdict and old.is_right == new.is_right
    if ours.figure.n != theirs.figure.n and not judged_alike:
        return False
    bare: list[int] = []  # without what each adds to its logarithms, or leaves out
    for verdict, model in ((old.verdict, couple.old.model), (new.verdict, couple.new.model)):
        if verdict and model and verdict.printed is not None:
            places = verdict.places + model.power
            units = model.sign * (verdict.printed - model.offset * 10 ** max(0, places))
            bare += [units, places]
    a, b = couple.old.model, couple.new.model
    if a and b and len(bare) == 4:
        if a.unit != b.unit and {a.unit, b.unit} - {"", "m", "km"}:
            return False  # in different units, no error is the same
        if a.unit == b.unit:
            return gap(*bare) == 0
    return gap(ours.units, ours.places, theirs.units, theirs.places + couple.power) == 0


def _status(old: Reading, new: Reading, couple: Couple) -> tuple[str | None, str]:
    if old.is_right and new.is_right:
        return None, ""
    agree = _agree(old, new, couple)
    if not (old.verdict and new.verdict):
        known = old if old.verdict else new if new.verdict else None
        if agree:
            return "inherited" if known and not known.is_right else None, ""
        if known and known.is_right:
            return "introduced" if known is old else "corrected", ""
        return "changed", "" if known else "which is right cannot be computed"
    if old.is_right:
        return "introduced", "by rounding the original's figure again" * agree
    if new.is_right:
        finer = old.verdict.places > new.verdict.places + couple.power
        return None if agree and finer and old.verdict.status != UNREADABLE else "corrected", ""
    return "inherited" if agree else "changed", ""


def _errors(old: Reading, new: Reading, status: str | None) -> tuple[int, int] | None:
    """The cell as evidence of copying. A fault of method, such as cutting off, is none."""
    errors = []
    for verdict in (old.verdict, new.verdict):
        if not verdict or verdict.error is None:
            return None
        if verdict.finding and verdict.finding.kind in OF_A_COLUMN:
            return None
        errors.append(verdict.error or _GROSS * (verdict.status != EXACT))
    if status in (None, "inherited"):
        shared = min(errors, key=abs) if status else 0
        return shared, shared
    return errors[0], errors[1] + _GROSS * (errors[0] == errors[1])


def _notes(
    ours: list[Version], theirs: list[Version], paired: list[Couple], reports: tuple[Report, Report]
) -> Iterator[str]:
    if reports[0].ellipsoid != reports[1].ellipsoid and all(report.columns for report in reports):
        yield "The two rest on different ellipsoids; each is judged on its own."
    matched = {series for a, b, _ in paired for series in (a, b)}
    for version, columns in (("original", ours), ("reprint", theirs)):
        if alone := [series.name for series in columns if series not in matched]:
            yield f"Only in the {version}, and not compared: {', '.join(alone)}."
    for a, b, _ in paired:
        old, new = len(a.cells.keys() - b.cells.keys()), len(b.cells.keys() - a.cells.keys())
        if old or new:
            yield f"{a.name}: cells only in the original, {old:,}; only in the reprint, {new:,}."
        if not (a.column.quantity or b.column.quantity):
            yield f"{a.name} cannot be recomputed; its two versions are compared with each other."
        for version, own, other in (("original", a, b), ("reprint", b, a)):
            kinds = {f.kind for f in other.column.faults}
            for found in (f for f in own.column.faults if f.kind not in kinds):
                yield f"{a.name}: in the {version} alone, {found.remark}."
        for kind in {f.kind for f in a.column.faults} & {f.kind for f in b.column.faults}:
            fault = kind.replace("_", " ")
            yield f"{a.name}: both have one fault of method ({fault}), which is no sign of copying."
