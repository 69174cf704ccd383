"""Which columns of several witnesses are the same, and whether two cells say the same."""

import math
from collections.abc import Sequence
from fractions import Fraction
from statistics import median
from typing import NamedTuple

from ...exact.rounding import nearest
from ..reading import PrintedColumn

_SAMPLE = 60  # cells, by which two columns are compared
_NEAR = 2  # units
_ALIKE = 0.3  # If so many of their cells are near, columns of no known function are the same.
_METRIC = {"", "m", "km"}


class Version(NamedTuple):
    """One witness's version of a column."""

    column: PrintedColumn
    power: int = 0  # of ten, by which its figures differ from those of the first version

    @property
    def places(self) -> int:
        """On the scale of the first version."""
        return self.column.checked.places + self.power


Versions = dict[int, Version]  # by the number of the witness


def aligned(witnesses: Sequence[list[PrintedColumn]]) -> list[Versions]:
    """Every column of every witness, with the others that hold the same."""
    groups: list[Versions] = []
    for number, columns in enumerate(witnesses):
        left = list(columns)
        for earlier in range(number):
            open_groups = [group for group in groups if earlier in group and number not in group]
            ours = [group[earlier].column for group in open_groups]
            for at, column, power in _matches(ours, left):
                open_groups[at][number] = Version(column, open_groups[at][earlier].power + power)
                left.remove(column)
        groups += [{number: Version(column)} for column in left]
    return groups


def _matches(
    ours: list[PrintedColumn], theirs: list[PrintedColumn]
) -> list[tuple[int, PrintedColumn, int]]:
    """Paired by their quantities or, where one is not known, by their figures."""
    options = []
    for i, old in enumerate(ours):
        for j, new in enumerate(theirs):
            likeness, power = _likeness(old, new)
            if old.checked.quantity and new.checked.quantity:
                same = (old.name, old.checked.at) == (new.name, new.checked.at)
                if same and not (old.is_differences and old.step != new.step):
                    options.append((2 + likeness, -abs(i - j), i, j, power))
            elif likeness > _ALIKE or (
                old.checked.heading == new.checked.heading != ""
                and (likeness or (old.step == new.step and not (old.truth or new.truth)))
            ):
                options.append((likeness, -abs(i - j), i, j, power))
    chosen: dict[int, tuple[int, PrintedColumn, int]] = {}
    for *_, i, j, power in sorted(options, reverse=True):
        if i not in chosen and all(column is not theirs[j] for _, column, _ in chosen.values()):
            chosen[i] = i, theirs[j], power
    return [*chosen.values()]


def _likeness(old: PrintedColumn, new: PrintedColumn) -> tuple[float, int]:
    """The share of the common cells that nearly agree, and under which power of ten."""
    common = [x for x in old.cells if x in new.cells]
    common = common[:: len(common) // _SAMPLE + 1]
    entries = [(old.cells[x].entry, new.cells[x].entry) for x in common]
    entries = [(p, q) for p, q in entries if p.figure and q.figure and p.value and q.value]
    if not entries:
        return 0.0, 0
    by_size = round(median(math.log10(abs(q.value)) - math.log10(abs(p.value)) for p, q in entries))
    shares = {
        power: sum(
            abs(gap(p.units, p.places, q.units, q.places + power)) <= _NEAR for p, q in entries
        )
        for power in (by_size, 0)
    }
    power = max(shares, key=shares.__getitem__)
    return shares[power] / len(entries), power


def agree(one: Version, other: Version, x: Fraction) -> bool:
    """Whether their cells at this argument say the same, as far as both go."""
    old, new = one.column.cells[x], other.column.cells[x]
    ours, theirs = old.entry, new.entry
    if not (ours.figure and theirs.figure):
        return old.text == new.text or (ours.infinite and theirs.infinite)
    if bool(ours.damage) != bool(theirs.damage):
        return False
    judged_alike = old.verdict and new.verdict and old.is_right == new.is_right
    if ours.figure.n != theirs.figure.n and not judged_alike:
        return False
    a, b = _bare(one.column, x), _bare(other.column, x)
    if a and b and a.unit == b.unit:
        return 2 * abs(a.value - b.value) <= max(a.last_place, b.last_place)
    if a and b and not {a.unit, b.unit} <= _METRIC:
        return False  # In different units, no error is the same.
    return gap(ours.units, ours.places + one.power, theirs.units, theirs.places + other.power) == 0


class _Bare(NamedTuple):
    """A figure as a value of its formula, however its table prints that."""

    value: Fraction
    last_place: Fraction
    unit: str


def _bare(column: PrintedColumn, x: Fraction) -> _Bare | None:
    truth, verdict, units = column.truth, column.cells[x].verdict, column.bare(x)
    if not (truth and verdict) or units is None:
        return None
    printing, conversion = truth.printing, truth.quantity.formula.conversion
    last_place = (
        Fraction(10) ** -(verdict.places + printing.power) / Fraction(60) ** printing.sixtieths
    )
    last_place *= Fraction(math.radians(1)) if printing.radians else 1
    return _Bare(
        printing.sign * units * last_place, last_place, conversion.name if conversion else ""
    )


def gap(a: int, a_places: int, b: int, b_places: int) -> int:
    """Between two figures, in units of the coarser's last place. An exact half agrees both ways."""
    fine, coarse = (b, a) if b_places > a_places else (a, b)
    unit: int = 10 ** abs(b_places - a_places)
    one: int = 10 ** max(0, min(a_places, b_places))
    if (a < 0) != (b < 0) and nearest(abs(fine - coarse * unit), one * unit) == 10:
        # One is a negative logarithm, and the other the same with ten added.
        fine, coarse = fine % (10 * one * unit), coarse % (10 * one)
    return 0 if 2 * abs(fine - coarse * unit) <= unit else nearest(fine, unit) - coarse
