"""Whether a column holds the differences of another, and in what manner."""

import math
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from statistics import median

import numpy as np

from ...figures.samples import FLOAT_PLACES, Sample
from ...transcript import Differences
from ..catalogue.source import ANGLE
from .table_guess import TableGuess

_LEAST_DIGITS = 2.5  # that must agree; in fewer, any small numbers might
_MISS, _LOOSE = 0.5, 0.1  # digits that a cell takes off again, if it disagrees or only just agrees
_FEWEST_AGREEING = 0.45  # of the cells; each misprinted entry may spoil two differences
_LEAN, _LEAN_BY_CHANCE = 0.2, 0.8  # units that the errors may sum to, per cell and per √cells
_FOR_A_MISS = 0.2  # of a cell's score, if it is a whole unit off
_PER = 0.02  # Of two manners that do alike, that for a whole step is the likelier.


def differences(guess: TableGuess, of: int, sample: Sample) -> Iterator[Differences]:
    """The manners in which the sample may be the differences of the function of the column `of`."""
    model, arguments = guess.series[of].model, guess.arguments
    assert model
    rows = np.unique(np.add.outer([0, *sample.rows], [-1, 0, 1]).clip(0, len(arguments) - 1))
    true = replace(model, mantissa=False).predicted(guess.x[rows])
    value = dict(zip(rows.tolist(), true.tolist(), strict=True))
    unit = 10.0 ** -min(guess.series[of].entries.places, FLOAT_PLACES)
    steps = (Fraction(1, 60), Fraction(1, 3600)) if guess.scale.kind == ANGLE else (Fraction(1),)
    noise = 1e-13 * abs(value[0]) if math.isfinite(value[0]) else 0.0
    cells = [*zip(sample.rows.tolist(), sample.values.tolist(), sample.units.tolist(), strict=True)]
    for towards in (1, -1):
        cases = []
        for row, printed, own_unit in cells:
            other = row + towards
            here, there = arguments[row], arguments[other] if 0 <= other < len(arguments) else None
            if here is not None and there is not None and here != there:
                change = value[other] - value[row]
                if math.isfinite(change):
                    cases.append((printed, own_unit, change, float(abs(there - here))))
        moving = [case for case in cases if case[0] and abs(case[2]) > unit / 2]
        if len(cases) < len(sample.rows) / 2 or not moving:
            continue
        agreeing = sum((printed > 0) == (change > 0) for printed, _, change, _ in moving)
        sign = 1 if agreeing > len(moving) / 2 else -1
        if all(case[0] >= 0 for case in cases) and min(agreeing, len(moving) - agreeing) > 1:
            sign = 0
        for per in (None, *steps):
            parts = [float(per) / step if per else 1.0 for *_, step in cases]
            ratios = [
                abs(printed / change) * (step / float(per) if per else 1.0)
                for printed, _, change, step in moving
            ]
            if not 1e-40 < median(ratios) < 1e40:
                continue
            power = round(math.log10(median(ratios)))
            score = evidence = lean = 0.0
            for (printed, own_unit, change, _), part in zip(cases, parts, strict=True):
                scale = part * 10.0**power
                error = printed - (sign * change if sign else abs(change)) * scale
                miss = abs(error)
                grain = max(own_unit, unit * scale, noise * scale)
                # A place more than the entries have comes from their true values, or else is 0.
                is_finer = (
                    math.isclose(unit * scale, 10 * own_unit) and round(printed / own_unit) % 10
                )
                if (
                    miss <= 1.05 * (own_unit if is_finer else grain)
                    and unit * scale < 11 * own_unit
                ):
                    score, lean = score + 1 - _FOR_A_MISS * miss / grain, lean + error / grain
                    evidence += math.log10(max(1, abs(printed) / grain))
                    evidence -= _LOOSE * (miss > grain / 2)
                else:
                    evidence -= _MISS
            # Rounding errors cancel over many rows, so the errors must not lean to one side.
            even = abs(lean) < _LEAN * score + _LEAN_BY_CHANCE * math.sqrt(score)
            if score > _FEWEST_AGREEING * len(cases) and evidence > _LEAST_DIGITS and even:
                yield Differences(
                    of, towards, sign, power, per, score / len(cases) - _PER * bool(per)
                )
