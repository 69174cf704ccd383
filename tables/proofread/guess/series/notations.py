"""The units, powers of ten, signs and characteristics that bring a function near the figures."""

from collections import Counter
from dataclasses import replace
from math import log10

import numpy as np

from ....geodesy.ellipsoids import Ellipsoid
from ...figures.samples import ROUNDING, Floats, Sample, lower
from ..catalogue.source import Source
from .models import Model, conversion, wrapped
from .shortlist import MOST_ADDED, OTHER_SIZE, OTHER_UNITS, UNSPOILT, powers_of_a_logarithm

_NEARLY_ALL = 0.9  # of the figures
_UNSPOILT_STEPS = 0.25  # A misprint spoils the steps on both sides of it.
_OTHER_SIGN = 0.1  # units; of two signs that fit alike, the function's own is taken
_SELDOM = 3  # times as many negative numbers as minus signs


def notations(source: Source, sample: Sample, ellipsoid: Ellipsoid) -> list[Model]:
    """The first is in the function's own unit."""
    values = source.estimates(sample.x, ellipsoid)
    known = np.isfinite(values)
    if known.mean() < 0.5:
        return []
    sample, model = sample.of_cells(known), Model(source, ellipsoid)
    units = OTHER_UNITS if any(source.dimension) else ("",)
    of_kind = _of_a_logarithm if source.formula.is_log else _of_a_number
    return of_kind(model, sample, values[known], units)


def _of_a_number(
    model: Model, sample: Sample, values: Floats, units: tuple[str, ...]
) -> list[Model]:
    used = (values != 0) & (sample.values != 0)
    if not used.any():
        return [model]
    sizes = np.abs(sample.values / sample.units)
    used &= sizes >= lower(sizes[used], 0.5) / 2
    ratios = sample.values[used] / values[used]
    # Some books print no minus, and some only where the sign changes.
    marked, due = (sample.values < 0).sum(), (values < 0).sum()
    unsigned = bool(due > _SELDOM * marked and (due > marked + 2 or not marked))
    sign = 1 if unsigned or lower(ratios, 0.5) > 0 else -1
    ratio, play = lower(np.abs(ratios), 0.5), OTHER_SIZE + 1 / lower(sizes[used], 0.5)
    found = []
    for unit in units if 1e-200 < ratio < 1e200 else ():
        exponent = log10(ratio / conversion(model.source, unit))
        power = round(exponent)
        if not unit or (abs(exponent - power) < play / 2 and (unit != "km" or not power)):
            found.append(replace(model, unit=unit, power=power, sign=sign, unsigned=unsigned))
    return found


def _of_a_logarithm(
    model: Model, sample: Sample, values: Floats, units: tuple[str, ...]
) -> list[Model]:
    def roughness(option: tuple[int, int]) -> float:
        """Of the errors, or of their steps if a constant is missing; as a share of a whole one."""
        power, sign = option
        miss, size = sample.values / 10.0**power - sign * values, 10.0**power / sample.units.max()
        own = lower(np.abs(wrapped(miss, 1.0)), UNSPOILT) * size
        steps = (
            lower(np.abs(wrapped(np.diff(miss), 1.0)), _UNSPOILT_STEPS) * size
            if len(miss) > 2
            else own
        )
        if len(miss) > 2 and 2 * steps >= lower(np.abs(np.diff(values)), _UNSPOILT_STEPS) * size:
            steps = own  # They are small only because the function is nearly flat.
        return float((ROUNDING + min(own, 2 + 2 * steps) + _OTHER_SIGN * (sign < 0)) / size)

    options = [(power, sign) for power in powers_of_a_logarithm(sample) for sign in (1, -1)]
    if not options:
        return []
    power, sign = min(options, key=roughness)
    printed = sample.values / 10.0**power
    fractions = (printed >= 0) & (printed < 1)
    # A cell that leaves out its leading digits has those of the one above, misprints and all.
    full = (sample.moduli == 0) | sample.moduli.all()
    found = []
    for unit in units:
        shift = printed - sign * (values + log10(conversion(model.source, unit)))
        wholes = Counter(np.round(shift[full]).tolist())
        offset = max(wholes, key=lambda whole: (wholes[whole], not whole % 10))
        # Where the figures are all below 1 and the logarithm is not, they are mantissas.
        mantissa = bool(fractions.mean() > _NEARLY_ALL) and (
            offset % 10 != 0 or wholes[offset] < _NEARLY_ALL * full.sum()
        )
        # Not so, if more of them are right with their characteristic, as 9.98 is for −0.02.
        agree = np.abs(wrapped(shift, 1.0)) < OTHER_SIZE
        mantissa &= bool((agree & fractions).sum() >= (agree & (np.round(shift) % 10 == 0)).sum())
        suits = lower(np.abs(wrapped(shift, 1.0)), UNSPOILT) < OTHER_SIZE
        if unit == "km":
            suits &= not (offset % 10 or mantissa)
        if (suits or not unit) and (mantissa or abs(offset) < MOST_ADDED):
            # A table of log tan adds ten only below 45°, which may be its smaller part.
            tens = not offset and 2 * (np.round(shift) == 10).sum() > (sign * values < 0).sum() > 0
            offset = 0 if mantissa else 10 if tens else int(offset)
            found.append(
                replace(model, unit=unit, power=power, sign=sign, offset=offset, mantissa=mantissa)
            )
    return found if found and not found[0].unit else []
