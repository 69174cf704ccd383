"""Three or more witnesses: their variant readings, the errors that they share, and a stemma."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import combinations
from typing import NamedTuple

from ...proofread.report import Report
from .alignment import Versions
from .chance import SAME_SLIP, SIGNIFICANT, SMALL, Evidence
from .likelihood import Witness
from .readings import ARGUMENTS, Place, Readings, Variant
from .stemma import Descent, stemma_of

_CELLS_DRAWN = 500  # by which the witnesses' ranges are compared


class SharedErrors(NamedTuple):
    first: int  # the numbers of the two witnesses, from 0
    second: int
    evidence: Evidence
    beyond_chance: bool  # even among so many pairs


@dataclass(frozen=True)
class Collation:
    """What `compare` found in more than two files. `reports` are those on each alone."""

    files: list[str]
    reports: list[Report] = field(repr=False)
    quantities: list[str]
    cells: list[int]  # of each witness, in the columns that were compared
    errors: list[int]  # of each, as far as they count as evidence
    variants: list[Variant] = field(repr=False)
    shared: list[SharedErrors] = field(repr=False)
    stemma: list[Descent]  # one for each file
    lost: list[Descent]
    notes: list[str]


def collation_of(reports: list[Report], groups: list[Versions], readings: Readings) -> Collation:
    files, numbers = _distinct([report.file for report in reports]), range(len(reports))
    pairs = [(a, b, readings.evidence(a, b)) for a, b in combinations(numbers, 2)]
    shared = [
        SharedErrors(a, b, found, found.probability * len(pairs) < SIGNIFICANT)
        for a, b, found in pairs
    ]
    witnesses, chances = _witnesses(readings.places, len(reports))
    related = [(pair.first, pair.second) for pair in shared if pair.beyond_chance]
    stemma = stemma_of(files, witnesses, chances, related)
    compared = [group for group in groups if len(group) > 1]
    variants = [place.variant for place in readings.places if place.variant]
    return Collation(
        files,
        reports,
        [next(iter(group.values())).column.name for group in compared],
        [sum(len(group[w].column.cells) for group in compared if w in group) for w in numbers],
        [witness.has.bit_count() for witness in witnesses],
        variants,
        shared,
        *stemma,
        [*_notes(files, reports, groups, readings)],
    )


def _distinct(names: list[str]) -> list[str]:
    return [
        f"{name} ({names[: at + 1].count(name)})" if names.count(name) > 1 else name
        for at, name in enumerate(names)
    ]


def _witnesses(places: Sequence[Place], count: int) -> tuple[list[Witness], list[float]]:
    """And for each error, the chance that a new error would be just that one."""

    def kind(place: Place, error: int) -> tuple[int, int | None, int | None]:
        return (
            (place.column, place.closeness, error) if error in SMALL else (place.column, None, None)
        )

    made = Counter(kind(p, error) for p in places for error in p.errors.values() if error)
    room = Counter((p.column, closeness) for p in places for closeness in (p.closeness, None))
    has, lacks, cells, chances = [0] * count, [0] * count, [0] * count, list[float]()
    for place in places:
        for error in sorted({*place.errors.values()} - {0}):
            for witness, own in place.errors.items():
                (has if own == error else lacks)[witness] |= 1 << len(chances)
            share = made[kind(place, error)] / made.total() / room[kind(place, error)[:2]]
            chances.append(share if error in SMALL else share * SAME_SLIP)
    figures = [place for place in places if place.column != ARGUMENTS]
    for at in range(min(len(figures), _CELLS_DRAWN)):
        for witness in figures[max(at, at * len(figures) // _CELLS_DRAWN)].errors:
            cells[witness] |= 1 << at
    return [Witness(*masks) for masks in zip(has, lacks, cells, strict=True)], chances


def _notes(
    files: list[str], reports: list[Report], groups: list[Versions], readings: Readings
) -> Iterator[str]:
    if len({column.ellipsoid for report in reports for column in report.columns} - {None}) > 1:
        yield "The witnesses rest on different ellipsoids; each is judged on its own."
    for at, file in enumerate(files):
        if reports[at].doubtful:
            yield f"Cells that are doubtful in {file} are left out: {len(reports[at].doubtful):,}."
        if alone := [group[at].column.name for group in groups if group.keys() == {at}]:
            yield f"Only in {file}, and not compared: {', '.join(alone)}."
    for group in (group for group in groups if len(group) > 1):
        name = next(iter(group.values())).column.name
        unknown = [files[w] for w, version in group.items() if not version.column.checked.quantity]
        if unknown:
            where = "" if len(unknown) == len(group) else f" in {', '.join(unknown)}"
            yield (
                f"{name} cannot be recomputed{where}, so its readings are listed but are no "
                "evidence; say what it holds with --as."
            )
        methods: dict[str | None, list[str]] = {}
        for witness, version in group.items():
            methods.setdefault(readings.method_of(version.column), []).append(files[witness])
        for method, own in methods.items():
            if method:
                yield (
                    f"{name}: the errors of method ({method.replace('_', ' ')}) in "
                    f"{', '.join(own)} are no sign of copying, and are left out."
                )
