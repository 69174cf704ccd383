"""How well a source accounts for a column, in floats. Nothing here decides a digit."""

import math
import random
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import accumulate
from statistics import median
from typing import NamedTuple

from ...geodesy.ellipsoids import Ellipsoid
from ...geodesy.formulas import Formula
from ...geodesy.units import UNITS
from ..entries import Entries
from .sources import Source

NEAR = 1.5  # units of the last place: right, or one off
EXACT = 0.5001
_FLOAT_NOISE = 2e-14


class Sample(NamedTuple):
    """Some of a column's cells: their rows, their values and the units of their last places."""

    rows: list[int]
    values: list[float]
    units: list[float]
    digits: list[int]

    @classmethod
    def of(cls, entries: Entries, rows: Sequence[int], size: int) -> "Sample":
        """`rows` come in an order of preference, so that the columns share their arguments."""
        sample = cls([], [], [], [])
        for row in rows:
            entry = entries.cells[row]
            if entry and entry.figure and abs(entry.places) < 20_000:
                sample.rows.append(row)
                sample.values.append(entry.value)
                sample.units.append(10.0 ** -min(entry.places, 250))
                sample.digits.append(len(entry.figure.digits))
                if len(sample.rows) == size:
                    break
        return sample

    def head(self, size: int) -> "Sample":
        return Sample(self.rows[:size], self.values[:size], self.units[:size], self.digits[:size])


def shuffled(rows: list[int]) -> list[int]:
    """Always the same disorder, so that no pattern in a table's errors meets the sample's."""
    order = list(rows)
    random.Random(0).shuffle(order)
    return order


@dataclass(frozen=True)
class Model:
    """printed = (sign · source + offset) · 10^power, with the source in `unit`."""

    source: Source
    unit: str = ""
    power: int = 0
    offset: int = 0
    sign: int = 1
    unsigned: bool = False  # the column prints sizes only

    @property
    def is_log(self) -> bool:
        return self.source.formula.is_log

    @property
    def rarity(self) -> float:
        foreign = self.unit not in ("", "km")
        rare = self.unit in ("legal-m", "paris-ft")
        odd = (self.power not in (0, 7)) + (self.offset % 10 != 0 and self.unit != "km")
        second = self.unit.startswith("us-")
        return (
            self.source.rarity + foreign + rare + 0.1 * second + 0.3 * odd + 0.6 * (self.sign < 0)
        )

    def predicted(self, estimates: Sequence[float], ellipsoid: Ellipsoid) -> list[float]:
        """On the printed scale, from the source's estimates in its own unit."""
        factor, scale = _conversion(self.source, self.unit, ellipsoid), 10.0**self.power
        if self.is_log:
            shift = self.sign * math.log10(factor) + self.offset
            return [(self.sign * value + shift) * scale for value in estimates]
        return [self.sign * value * factor * scale for value in estimates]

    def residuals(
        self, sample: Sample, estimates: list[float], ellipsoid: Ellipsoid
    ) -> "Residuals":
        """Printed less predicted, in units of the last place."""
        predicted = self.predicted(estimates, ellipsoid)
        floor = _FLOAT_NOISE * 10.0**self.power * self.is_log
        tens = self.is_log and self.power == 0
        errors, sizes = [], []
        for value, true, unit in zip(sample.values, predicted, sample.units, strict=True):
            if not math.isfinite(true):
                errors.append(1e9)
                sizes.append(0.0)
                continue
            miss = value - (abs(true) if self.unsigned else true)
            if tens and abs(miss) > 9:
                miss = (miss + 5) % 10 - 5
            unit = max(unit, floor, 10 * _FLOAT_NOISE * abs(true))
            errors.append(miss / unit)
            sizes.append(true / unit)
        return Residuals(errors, sizes, self.is_log)


class Residuals(NamedTuple):
    errors: list[float]
    sizes: list[float]  # the true values, in the same units
    is_log: bool

    def share(self, limit: float) -> float:
        return sum(abs(error) <= limit for error in self.errors) / max(1, len(self.errors))

    def quantile(self, share: float) -> float:
        return sorted(map(abs, self.errors))[int(share * (len(self.errors) - 1))]

    @property
    def spread(self) -> float:
        sizes = [size for size in self.sizes if size] or [0.0]
        return max(sizes) - min(sizes)

    def cut_off(self) -> "Residuals":
        """As they would be if the figures were meant to be cut off and not rounded."""
        pairs = zip(self.errors, self.sizes, strict=True)
        return self._replace(errors=[error + math.copysign(0.5, size) for error, size in pairs])

    def best_scale(self) -> float:
        """Like `rescaled`, but the scale under which the very most cells are exact."""
        edges = []
        for error, size in zip(self.errors, self.sizes, strict=True):
            if weight := 1.0 if self.is_log else size:
                low, high = sorted(((error - 0.5) / weight, (error + 0.5) / weight))
                edges += [(low, -1), (high, 1)]
        edges.sort()
        depths = list(accumulate(-change for _, change in edges))
        at = depths.index(max(depths)) if edges else None
        return 0.0 if at is None else (edges[at][0] + edges[at + 1][0]) / 2

    def with_scale(self, scale: float) -> "Residuals":
        pairs = zip(self.errors, self.sizes, strict=True)
        return self._replace(
            errors=[e - scale * (1.0 if self.is_log else size) for e, size in pairs]
        )

    def rescaled(self, of_a_length: bool = True) -> tuple[float, "Residuals"]:
        """The relative error of scale that suits most cells (for a logarithm: the constant)."""
        weights = [1.0] * len(self.sizes) if self.is_log and of_a_length else self.sizes
        pairs = [(e, w) for e, w in zip(self.errors, weights, strict=True) if w]
        if not pairs:
            return 0.0, self
        large = median(abs(w) for _, w in pairs)
        scale = median(e / w for e, w in pairs if abs(w) >= large)
        for _ in range(2):
            if close := [(e, w) for e, w in pairs if abs(e - scale * w) < 1.2]:
                scale = sum(e * w for e, w in close) / sum(w * w for _, w in close)
        errors = [e - scale * w for e, w in zip(self.errors, weights, strict=True)]
        return scale, self._replace(errors=errors)


def cost(errors: Sequence[float]) -> float:
    """Roughly the digits that it would take to write the errors down."""
    return sum(0.8 + math.log10(abs(error) + 0.5) for error in errors if abs(error) > EXACT)


@cache
def _metres(unit: str, ellipsoid: Ellipsoid) -> float:
    return Formula(UNITS[unit].metres).function(ellipsoid).estimate(0)


def _conversion(source: Source, unit: str, ellipsoid: Ellipsoid) -> float:
    if not unit:
        return 1.0
    m, km = source.dimension
    metres = _metres(unit, ellipsoid if unit == "geo-mi" else _ANY)
    return float(1000**km / metres ** (m + km))


_ANY = Ellipsoid()


class Match(NamedTuple):
    """A model that has the column's shape, whatever the ellipsoid."""

    model: Model
    cost: float
    free: Residuals  # with the constant that suits the column best


def _centres(values: list[float]) -> list[float]:
    """The median, and the middle of the densest third if that is another."""
    ordered = sorted(values)
    width = max(1, len(ordered) // 3)
    middle = ordered[len(ordered) // 2]
    if len(ordered) < 5:
        return [middle]
    start = min(range(len(ordered) - width), key=lambda at: ordered[at + width] - ordered[at])
    dense = ordered[start + width // 2]
    return [middle] if abs(dense - middle) < 1e-4 * min(1, abs(middle)) else [middle, dense]


def matches(
    source: Source,
    sample: Sample,
    estimates: list[float],
    ellipsoid: Ellipsoid,
    loose: bool = False,
) -> Iterator[Match]:
    """The units, powers of ten and added tens under which the source is like the column.

    With `loose`, the nearest of them is given however badly it fits.
    """
    pairs = [
        (y, t, u)
        for y, t, u in zip(sample.values, estimates, sample.units, strict=True)
        if math.isfinite(t)
    ]
    if len(pairs) < 0.5 * len(estimates) or not pairs:
        return
    guesses = [*_by_ratio(source, pairs, ellipsoid)]
    if source.formula.is_log:
        guesses += _by_offset(source, pairs, sample, ellipsoid)
    if loose:
        guesses.append((Model(source), 1e-4))
    for model, misfit in dict(guesses).items():
        residuals = model.residuals(sample, estimates, ellipsoid)
        free = residuals.rescaled(
            any(source.dimension) or model.power == 0 and abs(median(estimates)) > 0.1
        )[1]
        free = (
            min(free, residuals, key=lambda option: cost(option.errors))
            if len(pairs) > 3
            else residuals
        )
        if loose or free.quantile(0.3) <= NEAR + 0.04 * free.spread:
            yield Match(
                model, cost(free.errors) + 3 * math.log10(1 + misfit / 1e-4) + model.rarity, free
            )


Pairs = list[tuple[float, float, float]]  # printed, true, unit of the last place


def _units(source: Source) -> list[str]:
    return ["", *(u for u in UNITS if u not in ("m", "km"))] if any(source.dimension) else [""]


def _metric(model: Model, exponent: int) -> Model:
    """A power of ten that is a change between metres and kilometres is named as that."""
    m, km = model.source.dimension
    if not model.unit and exponent:
        for unit, shift in (("km", -3 * m), ("m", 3 * km)):
            if exponent == shift:
                return replace(model, unit=unit, **{"offset" if model.is_log else "power": 0})
    return model


def _by_ratio(source: Source, pairs: Pairs, ellipsoid: Ellipsoid) -> Iterator[tuple[Model, float]]:
    usable = [(y, t, u) for y, t, u in pairs if y and t]
    if not usable:
        if all(y == t == 0 for y, t, _ in pairs):
            yield Model(source), 0.0
        return
    if len(usable) > 5:  # Small figures say little about the ratio.
        usable = sorted(usable, key=lambda pair: abs(pair[1]))[len(usable) // 3 :]
    logs = [math.log10(abs(y)) - math.log10(abs(t)) for y, t, _ in usable]
    rounding = min(0.15, median(0.3 * u / abs(y) for y, _, u in usable))
    signs = Counter((y < 0, t < 0) for y, t, _ in pairs if y and t)
    sign = -1 if signs[True, False] + signs[False, True] > len(pairs) / 2 else 1
    unsigned = (
        not signs[True, False] + signs[True, True]
        and min(signs[False, False], signs[False, True]) > 2
    )
    for centre in _centres(logs):
        for unit in [""] if source.formula.is_log else _units(source):
            exponent = centre - math.log10(_conversion(source, unit, ellipsoid))
            misfit = max(0.0, abs(exponent - round(exponent)) - rounding)
            if (
                misfit < (0.0005 if any(source.dimension) and unit else 0.015)
                and abs(exponent) < 40
            ):
                if unit and abs(exponent) > 3.5:
                    continue
                model = Model(source, unit, round(exponent), 0, 1 if unsigned else sign, unsigned)
                if not model.is_log:
                    yield _metric(model, model.power), misfit + 1e-12
                elif model.power:
                    yield model, misfit + 1e-12


def _by_offset(
    source: Source, pairs: Pairs, sample: Sample, ellipsoid: Ellipsoid
) -> Iterator[tuple[Model, float]]:
    size = median(abs(y) for y, _, _ in pairs)
    digits = int(median(sample.digits))
    powers = [0] if size < 60 else {7, digits, digits - 1} if size < 1e30 and digits < 30 else []
    rounding = 0.5 * median(sample.units)
    for power in powers:
        for sign in (1, -1):
            gaps = [y / 10**power - sign * t for y, t, _ in pairs]
            for centre in _centres([(gap + 0.4) % 10 for gap in gaps]):
                near = [gap for gap in gaps if abs((gap + 0.4) % 10 - centre) < 0.1]
                tens = Counter(round(gap - centre + 0.4, -1) for gap in near).most_common(1)[0][0]
                for unit in _units(source) if sign == 1 and not power else [""]:
                    offset = centre - 0.4 + tens - math.log10(_conversion(source, unit, ellipsoid))
                    misfit = max(0.0, abs(offset - round(offset)) - rounding / 10**power)
                    if misfit < (0.0005 if unit else 0.015) and not (unit and round(offset) % 10):
                        model = Model(source, unit, power, round(offset), sign)
                        yield _metric(model, model.offset) if sign == 1 else model, misfit + 1e-12


def convincing(residuals: Residuals, hinted: bool) -> bool:
    """Whether the agreement is beyond chance: cell for cell, or up to a slow drift."""
    count, spread = len(residuals.errors), residuals.spread
    near = sorted(
        s for e, s in zip(residuals.errors, residuals.sizes, strict=True) if abs(e) <= NEAR
    )
    if len(near) >= 0.3 * count:
        # The digits of one figure, and of what changes from each to the next.
        evidence = math.log10(1 + max(map(abs, near)) / 3)
        evidence += sum(math.log10(1 + (b - a) / 3) for a, b in zip(near, near[1:], strict=False))
        if evidence > (3.6 if len(near) >= 0.8 * count else 6) or (
            hinted and len(near) >= count / 2
        ):
            return True
    if count < 4 or spread < 200:
        return False
    if residuals.quantile(0.6) <= (0.02 if hinted else 0.01) * spread:
        return True
    scale, free = residuals.rescaled()
    size = abs(scale) / median(map(abs, residuals.sizes)) if residuals.is_log else abs(scale)
    return size < 5e-4 and free.quantile(0.5) <= NEAR + 0.005 * spread
