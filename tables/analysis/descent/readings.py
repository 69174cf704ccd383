"""The witnesses' readings of each cell, and which of them are evidence of copying."""

import re
from bisect import bisect
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from ...proofread.findings import CheckedRow, Finding
from ...proofread.judge.kinds import OF_A_COLUMN
from ...proofread.report import Report
from ..explain import ExplainedColumn, explained_column
from ..methods.patternless import BIAS, SCATTER, UNEXPLAINED
from ..methods.series import GUARD
from ..reading import PrintedCell, PrintedColumn
from .alignment import Versions, agree
from .chance import SMALL, Evidence, Pair, evidence

_GROSS = 1000  # Multiples of this stand for the large errors of a cell, one for each reading.
# How far a value lies beyond its last place decides how easily it goes wrong, and which way.
_FRACTIONS = (0.2, 0.35, 0.44, 0.5, 0.56, 0.65, 0.8)
ARGUMENTS = -1  # in the place of a column's number


class Reading(NamedTuple):
    """What some witnesses have in common at one place."""

    text: str  # as the first of them prints it
    witnesses: tuple[int, ...]
    right: bool | None  # None if that cannot be computed
    of_method: bool = False  # Anyone who computed in that way would have this error.


@dataclass(frozen=True)
class Variant:
    """A cell or an argument in which a witness is wrong, or differs from another."""

    argument: str
    quantity: str
    label: str
    correct: Decimal | None
    read: str  # the right figure in the notation of a witness, or ""
    readings: tuple[Reading, ...]
    texts: dict[int, str]  # by the witness, if it has the cell
    cells: dict[int, PrintedCell] = field(default_factory=dict, repr=False, compare=False)

    @property
    def of_method(self) -> bool:
        """Whether it holds no error but those of a method."""
        return all(reading.right or reading.of_method for reading in self.readings)


class Place(NamedTuple):
    """A cell or an argument, as evidence."""

    x: Fraction
    column: int
    closeness: int  # Values near a half go wrong in any computation.
    errors: dict[int, int]  # of the witnesses that tell anything; equal if they read the same
    variant: Variant | None


class Readings:
    """`places` are in the order of the table, row by row."""

    def __init__(self, reports: Sequence[Report], groups: Sequence[Versions]) -> None:
        self.methods = {
            version.column: found
            for group in groups
            for version in group.values()
            if (found := explained_column(version.column))
        }
        places = [place for at, group in enumerate(groups) for place in self._of_cells(at, group)]
        self.places = sorted([*_of_arguments(reports), *places], key=lambda place: place.x)

    def method_of(self, column: PrintedColumn) -> str | None:
        """The name of the method or the trend that has given a column errors, if one has."""
        found = self.methods.get(column)
        return _method_name(found) if found else None

    def evidence(self, one: int, other: int) -> Evidence:
        return evidence(
            Pair(place.errors[one], place.errors[other], place.column, place.closeness)
            for place in self.places
            if one in place.errors and other in place.errors
        )

    def _of_cells(self, number: int, versions: Versions) -> Iterator[Place]:
        finest_first = sorted(versions.items(), key=lambda item: -item[1].places)
        of_method = {
            w: _errors_of_method(v.column, self.methods.get(v.column)) for w, v in versions.items()
        }
        first = next(iter(versions.values())).column
        rows: dict[Fraction, dict[int, PrintedCell]] = {}
        for witness, version in finest_first:
            for x, cell in version.column.cells.items():
                rows.setdefault(x, {})[witness] = cell
        for x, cells in rows.items():
            judged = [w for w, cell in cells.items() if cell.verdict and versions[w].column.truth]
            closeness = _closeness(versions[judged[-1]].column, x) if judged else 0
            errors, variant = dict.fromkeys(judged, 0), None
            if not all(cell.is_right for cell in cells.values()):
                readings = [
                    Reading(
                        cells[min(own)].text,
                        (*sorted(own),),
                        next((cells[w].is_right for w in own if cells[w].verdict), None),
                        any(x in of_method[w] for w in own),
                    )
                    for own in _alike(versions, cells, x)
                ]
                errors = _errors(versions, cells, x, readings, judged)
                if len(readings) > 1 or readings[0].right is False:
                    variant = _variant(first, dict(sorted(cells.items())), readings)
            yield Place(x, number, closeness, errors, variant)


def _method_name(found: ExplainedColumn) -> str | None:
    is_slight = found.variant == BIAS and abs(found.errors.bias) < 0.5
    if found.method == "rounded" or found.variant == SCATTER or is_slight:
        return None
    return found.variant if found.method == UNEXPLAINED else found.method


def _errors_of_method(column: PrintedColumn, found: ExplainedColumn | None) -> set[Fraction]:
    """Those that a method or a trend accounts for. Only scatter is the computer's own."""
    misprints = {each.argument for each in found.residuals if each.misprint} if found else set()
    explained = set()
    if found and _method_name(found):
        explained = {each.argument for each in found.residuals}
    return {
        x
        for x, cell in column.cells.items()
        if cell.verdict and cell.verdict.finding and x not in misprints
        if x in explained or cell.verdict.finding.kind in OF_A_COLUMN
    }


def _closeness(column: PrintedColumn, x: Fraction) -> int:
    return bisect(_FRACTIONS, (column.fine(x) or 0) % 10**GUARD / 10**GUARD)


def _alike(versions: Versions, cells: dict[int, PrintedCell], x: Fraction) -> list[list[int]]:
    """The witnesses, by what they read. Right figures are alike however they are printed."""
    groups: list[list[int]] = []
    for witness, cell in cells.items():
        for group in groups:
            other = cells[group[0]]
            is_mixed = cell.verdict and other.verdict and cell.is_right != other.is_right
            if (cell.is_right and other.is_right) or (
                not is_mixed and agree(versions[group[0]], versions[witness], x)
            ):
                group.append(witness)
                break
        else:
            groups.append([witness])
    return sorted(groups, key=min)


def _errors(
    versions: Versions,
    cells: dict[int, PrintedCell],
    x: Fraction,
    readings: list[Reading],
    judged: list[int],
) -> dict[int, int]:
    errors = dict.fromkeys(judged, 0)
    for at, reading in enumerate(readings, 1):
        own = [w for w in reading.witnesses if w in judged]
        if reading.right or reading.of_method or not own:
            continue
        sizes = [verdict.error for w in own if (verdict := cells[w].verdict) and verdict.error]
        size = min(sizes, key=abs, default=0)
        is_small = size in SMALL and size not in errors.values()
        errors |= dict.fromkeys(own, size if is_small else at * _GROSS)
        # One with fewer places is right whether or not it was copied from this figure.
        for w in judged:
            is_coarser = versions[w].places < versions[own[0]].places
            if is_coarser and cells[w].is_right and agree(versions[own[0]], versions[w], x):
                errors.pop(w, None)
    return errors


def _variant(
    first: PrintedColumn, cells: dict[int, PrintedCell], readings: list[Reading]
) -> Variant:
    findings = [c.verdict.finding for c in cells.values() if c.verdict and c.verdict.finding]
    rights = [cell for cell in cells.values() if cell.is_right]
    known = next((cell.correct for cell in cells.values() if cell.correct is not None), None)
    return Variant(
        next(iter(cells.values())).written,
        first.name,
        first.checked.name,
        known,
        findings[0].read if findings else rights[0].text if rights else "",
        (*readings,),
        {witness: cell.text for witness, cell in cells.items()},
        cells,
    )


def _of_arguments(reports: Sequence[Report]) -> Iterator[Place]:
    rows: dict[Fraction, dict[int, CheckedRow]] = {}
    for witness, report in enumerate(reports):
        for row in (row for table in report.tables for row in table.rows):
            if (x := row.argument) is not None:
                rows.setdefault(x, {})[witness] = row
    for x, own in rows.items():
        wrong = {witness: f for witness, row in own.items() if (f := misprint_in(row))}
        groups: dict[object, list[int]] = {}
        for witness in own:
            key = last_number(wrong[witness].printed) if witness in wrong else None
            groups.setdefault(key, []).append(witness)
        errors = {
            witness: at * _GROSS * (witness in wrong)
            for at, group in enumerate(groups.values(), 1)
            for witness in group
        }
        variant = None
        if some := next(iter(wrong.values()), None):
            texts = {witness: row.printed for witness, row in own.items()}
            readings = (Reading(texts[g[0]], (*g,), g[0] not in wrong) for g in groups.values())
            variant = Variant(
                some.argument,
                some.quantity,
                some.label,
                some.correct,
                some.read,
                (*readings,),
                texts,
            )
        yield Place(x, ARGUMENTS, 0, errors, variant)


def misprint_in(row: CheckedRow) -> Finding | None:
    return next((f for f in row.findings if f.kind == "misprinted_argument"), None)


def last_number(argument: str) -> tuple[int, ...]:
    """Two layouts may print an argument differently, but will agree in its last number."""
    return (*[int(part) for part in re.findall(r"[0-9]{1,20}", argument) if int(part)][-1:],)
