"""How well a function explains a column: in which unit, on which ellipsoid, with what damage."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from math import log2, log10
from typing import NamedTuple

import numpy as np

from ....geodesy.ellipsoids import Ellipsoid
from ...figures.samples import EXACT, FAR, NEAR, Floats, Mask, Sample, best_range, lower
from .. import prices
from ..catalogue.source import Source
from .ellipsoids import rough_errors, sensitivities
from .evidence import (
    CELLS_OF_A_CURVE,
    FEWEST_NEAR,
    another_curve_fits,
    bends_away,
    evidence,
    robust_fit,
)
from .models import Model, conversion
from .notations import notations
from .shortlist import OTHER_SHAPE, OTHER_SIZE, OTHER_UNITS, UNSPOILT

Priced = Mapping[Ellipsoid, float]

_OTHER_E2 = 1.5e-3  # Ellipsoids differ in e² by less.
_CLOSE = 0.02  # of a figure's size; no ellipsoid makes up for a greater error
_KEPT = 4
_DAMAGED = 0.25  # of the cells must be explained only by a fault, for the column to have one
_SOUND = 0.8  # With so many cells near, no damage to the whole column is looked for.
# A computer's drift is a few units, and small beside what the function does over the table.
_MOST_DRIFT, _MOST_DRIFT_OF_RANGE = 60, 0.02
_ROUNDED_TWICE = 0.55  # units; a figure that was first rounded to one more place is as near
_SHORT_FACTOR = 4  # digits
_FLOAT_DIGITS = 1e11  # a constant is fitted in floats, so only to figures shorter than this


class Fit(NamedTuple):
    model: Model
    bits: float  # all is paid for but the ellipsoid
    near: Mask  # the cells that it explains
    damaged: bool = False  # it does so only if the column drifts, or is on other constants
    cost: float = 0.0  # the bits of its name and its errors, by which rivals are ranked

    @property
    def is_plain(self) -> bool:
        return not (self.damaged or self.model.constant)


def fits_of(source: Source, sample: Sample, ellipsoids: Priced, constants: bool) -> list[Fit]:
    """The best few. The first of the ellipsoids is the likeliest."""
    models = notations(source, sample, next(iter(ellipsoids)))
    if not (models and _has_shape(models[0], sample)):
        return []
    best = models
    may_be_other = source.is_geodetic and len(ellipsoids) > 1
    if may_be_other and np.abs(models[0].errors(sample)).max() > EXACT:
        close = [model for model in models if _is_close(model, sample)]
        best = _on_ellipsoids(close, sample, ellipsoids) or models
    found = [fit_of(model, sample) for model in best[:_KEPT]]
    if constants and not any(fit.near.all() and not fit.damaged for fit in found):
        found += filter(None, [with_constant(models[0], sample)])
    return found


def _on_ellipsoids(models: list[Model], sample: Sample, ellipsoids: Priced) -> list[Model]:
    """The likeliest first; among them the one that would be so if only the scale were off."""
    names, own_prices = [*ellipsoids], np.array([*ellipsoids.values()])
    plain: list[tuple[float, int, int]] = []
    scaled: list[tuple[float, int, int]] = []
    for number, model in enumerate(models):
        errors = rough_errors(model, sample, names)
        free = without_scale(errors, model, sample)
        for ranked, own in ((plain, errors), (scaled, free)):
            bits = error_bits(own) + model.price + own_prices
            ranked += [(bits[at], number, at) for at in np.argsort(bits)[:_KEPT].tolist()]
    chosen = [option[1:] for option in sorted(plain)[: _KEPT - 1] + sorted(scaled)[:1]]
    return [replace(models[number], ellipsoid=names[at]) for number, at in dict.fromkeys(chosen)]


def without_scale(errors: Floats, model: Model, sample: Sample) -> Floats:
    """Each row of errors, less what an error of scale can account for."""
    sizes = np.ones(len(sample.x)) if model.is_log else np.abs(sample.values / sample.units) + 1
    large = sizes >= lower(sizes, 0.5)
    return np.asarray(errors - np.median(errors[:, large] / sizes[large], axis=1)[:, None] * sizes)


def error_bits(errors: Floats) -> Floats:
    """What it takes to write the errors down: nothing for a right figure, some bits for others."""
    misses = np.maximum(0, np.abs(errors) - EXACT)
    return np.asarray(np.log2(1 + 8 * misses + 3 * (misses > 0)).sum(axis=-1))


def _has_shape(model: Model, sample: Sample) -> bool:
    """Whether the figures follow it at all, whatever its scale."""
    errors, sizes = model.errors(sample), np.nan_to_num(model.predicted(sample.x)) / sample.units
    if lower(np.abs(errors), FEWEST_NEAR) <= NEAR or len(errors) < 3:
        return True
    slopes = np.ones(len(errors)) if model.is_log else sizes
    large = (np.abs(slopes) >= lower(np.abs(slopes), 0.5)) & (slopes != 0)
    scale = float(lower(errors[large] / slopes[large], 0.5)) if large.any() else 0.0
    spread = np.ptp(sizes * sample.units) / sample.units * abs(1 if model.is_log else 1 + scale)
    return lower(np.abs(errors - scale * slopes) - OTHER_SHAPE * spread, FEWEST_NEAR) <= NEAR


def fit_of(model: Model, sample: Sample) -> Fit:
    errors = model.errors(sample)
    near = np.abs(errors) <= NEAR
    best = Fit(model, evidence(sample, errors) - model.price, near)
    cost = float(error_bits(errors))
    if _varies(sample) and (np.abs(errors) <= EXACT).mean() < _SOUND:
        for rest, price, damaged in _damages(model, sample, errors, near.mean() < _SOUND):
            cost = min(cost, float(error_bits(rest)) + price)
            if (bits := evidence(sample, rest) - price - model.price) > best.bits:
                explained = np.abs(rest) <= NEAR
                best = Fit(
                    model, bits, explained, damaged and explained.mean() > near.mean() + _DAMAGED
                )
    return best._replace(cost=cost + model.price)


def _varies(sample: Sample) -> bool:
    """A column of one number, or nearly, can show neither a fault nor a constant."""
    if len(sample.x) < 4:
        return False
    return bool(lower(sample.values, 0.8) - lower(sample.values, 0.2) > NEAR * sample.units.min())


def _is_close(model: Model, sample: Sample) -> bool:
    """Whether another ellipsoid could make up for its errors."""
    size = 10.0**model.power if model.is_log else np.abs(sample.values).max()
    return bool(lower(np.abs(model.errors(sample)) * sample.units, UNSPOILT) < _CLOSE * size)


def _damages(
    model: Model, sample: Sample, errors: Floats, grave: bool
) -> Iterator[tuple[Floats, float, bool]]:
    """What is left of the errors under each fault of a whole column, and that fault's price."""
    yield errors + np.copysign(0.5, sample.values), prices.CUT_OFF, False
    known = np.abs(errors) < FAR
    if known.sum() < 5:
        return
    sizes = np.nan_to_num(model.predicted(sample.x)) / sample.units

    def less(basis: Floats, price: float) -> tuple[Floats, Floats, float]:
        found = robust_fit(basis[known], errors[known])
        bits = sum(log2(1 + float(np.abs(term).max())) for term in (basis * found).T)
        return found, errors - basis @ found, price + bits

    if model.source.is_geodetic and not model.constant and _is_close(model, sample):
        slopes = sensitivities(model, sample)[:, :2]
        slopes = slopes[:, (used := np.abs(slopes).max(axis=0) > 1)]
        for count in range(1, slopes.shape[1] + 1):
            found, rest, price = less(slopes[:, :count], prices.OTHER_CONSTANTS)
            if (np.abs(found) < np.array([OTHER_SIZE, _OTHER_E2])[used][:count]).all():
                yield rest, price, grave
    t = (sample.x - sample.x.mean()) / np.ptp(sample.x) * 2
    # Many functions begin alike, the more so if they may be scaled; their bends tell them apart.
    if not model.source.is_geodetic or (model.power and not model.is_log):
        sizes = sizes - np.polyval(np.polyfit(t, sizes, 1), t)
    limit = min(_MOST_DRIFT, _MOST_DRIFT_OF_RANGE * float(np.ptp(sizes[known])))
    # A column that leaves a classic function is another function, unless a heading says which.
    is_expected = model.source.is_geodetic or model.source.is_hinted
    if is_expected and lower(np.abs(errors), 0.5) < limit and not model.constant:
        for terms in (2, 4)[: 1 + (len(errors) > 10)]:
            _, rest, price = less(np.polynomial.legendre.legvander(t, terms - 1), prices.DRIFT)
            if np.abs(errors - rest)[known].max() < limit:
                yield rest, price, grave


def with_constant(model: Model, sample: Sample) -> Fit | None:
    """The function times the shortest constant that suits the figures; a logarithm plus one."""
    source, is_log = model.source, model.is_log
    sizes = sample.values / sample.units
    if not _varies(sample) or np.abs(sizes).max() > _FLOAT_DIGITS:
        return None
    values = source.estimates(sample.x, model.ellipsoid) * model.measure
    values = np.nan_to_num(values / sample.units, nan=FAR)
    if not is_log:
        values = np.abs(values) if model.unsigned else values
        # A short factor of a power makes exact ties, which may be rounded either way.
        constant = _shortest_in(best_range(sizes, values, EXACT))
        is_short = constant and len(constant.normalize().as_tuple().digits) <= _SHORT_FACTOR
        if not (is_short and source.function(model.ellipsoid).program.is_algebraic):
            constant = _shortest_in(best_range(sizes, values))
    elif model.sign > 0 and not (model.power or model.mantissa):
        constant = _shortest_in(best_range(sizes - values, 1 / sample.units))
    else:
        return None
    if not constant or _is_a_unit(source, float(constant) if is_log else log10(abs(constant))):
        return None
    own, text = source.formula.text, f"{constant:f}"
    if is_log:
        formula = f"{own}{constant:+f}"
    elif own.startswith("1/") and source.formula.tree.operands[0].text == "1":
        formula = text + own[1:]
    else:
        formula = f"{text}*({own})" if source.formula.tree.kind in "+-" else f"{text}*{own}"
    fitted = Model(source.written_as(formula), model.ellipsoid, unsigned=model.unsigned)
    fitted = replace(fitted, constant=text, fitted_to=model)
    fitted = replace(fitted, sixtieths=model.sixtieths, radians=model.radians)
    errors, digits = fitted.errors(sample), len(constant.normalize().as_tuple().digits)
    if digits > log10(1 + np.abs(sizes).max() * len(sizes) ** 2) + 1:
        return None  # The figures cannot fix so many digits.
    if not is_harmless(fitted, sample):
        return None
    own_bits = min(digits * log2(10), log2(1 + np.abs(sizes).max() * len(sizes) ** 0.5))
    price = fitted.price + prices.CONSTANT + own_bits
    bits, cost = evidence(sample, errors) - price, float(error_bits(errors)) + price
    return Fit(fitted, bits, np.abs(errors) <= NEAR, cost=cost)


def is_harmless(model: Model, sample: Sample, plain: Sequence[Model] = ()) -> bool:
    """A fitted constant may make no figure wrong that is right without it, or by one of the
    `plain` functions. An added one may make none wrong: it would fit any error of a column."""
    if not model.fitted_to:
        return True
    wrong = sample.of_cells(np.abs(model.errors(sample)) > EXACT)
    if model.fitted_to.is_log:
        return not len(wrong.x)
    return not any((np.abs(m.errors(wrong)) <= EXACT).any() for m in (model.fitted_to, *plain))


def is_fair(fit: Fit, sample: Sample, others: float = 0.0) -> bool:
    """Whether it is sure enough for what it accuses; see `prices.BEYOND_DOUBT`.

    `others` is the evidence for the other columns of its table. It counts for a plain function.
    """
    model, errors = fit.model, fit.model.errors(sample)
    if model.source.is_hinted and not model.constant:
        return True
    cut_off = errors + np.copysign(0.5, sample.values)
    exact = max((np.abs(errors) <= _ROUNDED_TWICE).sum(), (np.abs(cut_off) <= EXACT).sum())
    drifts = exact < _SOUND * (np.abs(errors) < _MOST_DRIFT).sum()
    if model.constant:  # Many a curve begins as a multiple of a known one, and then bends away.
        drifts |= bends_away(sample, errors)
    elif model.source.is_geodetic:  # Its constants may be to blame.
        drifts = False
    is_short = len(errors) < CELLS_OF_A_CURVE  # Another curve may then fit, and not be found.
    if model.constant and drifts and is_short and fit.bits < prices.BEYOND_DOUBT:
        return False
    is_sure = fit.bits + others * fit.is_plain > prices.BEYOND_DOUBT and not drifts
    return is_sure or not another_curve_fits(sample, errors)


def _is_a_unit(source: Source, exponent: float) -> bool:
    """A length whose scale is a little off is that length with a fault, and no other function."""
    units = OTHER_UNITS if any(source.dimension) else ("",)
    apart = (exponent - log10(conversion(source, unit)) for unit in units)
    return source.is_geodetic and any(abs(each - round(each)) < OTHER_SIZE / 4 for each in apart)


def _shortest_in(bounds: tuple[float, float]) -> Decimal | None:
    middle = sum(bounds) / 2
    if not 1e-30 < abs(middle) < 1e15:
        return None
    rounded = [Decimal(f"{middle:.{places}e}") for places in range(14)]
    constant = next((each for each in rounded if bounds[0] <= each <= bounds[1]), rounded[-1])
    return Decimal(int(constant)) if constant == int(constant) else constant.normalize()
