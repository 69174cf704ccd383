"""How many bits of a column a function predicts better than the column's own differences do."""

from collections.abc import Iterator
from math import comb, inf, log2

import numpy as np

from ...figures.samples import EXACT, FAR, NEAR, ROUNDING, Floats, Mask, Sample, lower

FEWEST_NEAR = 0.3  # of the cells; with more misprints than that a column is past recognising
_HIGHEST_ORDER = 6
_FAR_APART = (5, 9)  # cells
_FEWEST_STEPS = 5  # fewer may be equal by chance
_CLEAN = 0.85  # of the near cells are exact, where a function foretells their very rounding
_LEAST_CURVE = 8  # bits; less is a column of one small number, or nearly
_NEARLY_EQUAL = 0.1  # of their size
_TERMS_OF_A_CURVE, _CELLS_TO_A_TERM = 12, 3  # of the polynomial by which two curves may differ
CELLS_OF_A_CURVE = _TERMS_OF_A_CURVE * _CELLS_TO_A_TERM
_TERMS_OF_A_BEND = 4  # a cubic
_A_FEW = 10  # units; a larger error has reached the last digit but one
_LEAST_MISS = 0.5  # bits; even a plain misprint counts a little against a function


def surprises(x: Floats, values: Floats, units: Floats) -> Floats:
    """The bits that each figure takes, given those before it and the best order of differences."""
    miss, divided, product = np.abs(values), values, np.ones(len(x))
    for order in range(1, min(_HIGHEST_ORDER, len(x) - 1) + 1):
        span = x[order:] - x[:-order]
        divided, product = np.diff(divided) / span, product[1:] * span
        miss[order:] = np.fmin(miss[order:], np.abs(divided * product))
    return np.log2(1 + miss / units)


def evidence(sample: Sample, errors: Floats) -> float:
    """`errors` are printed less predicted, in units of the last place."""
    near = np.abs(errors) <= NEAR
    count = int(near.sum())
    if count < max(FEWEST_NEAR * len(errors), min(len(errors) / 2, 5)) or not count:
        return -inf
    x, values, units = sample.x, sample.values, sample.units
    clean = (np.abs(errors[near]) <= EXACT).mean() > _CLEAN
    bits = min(
        *_of_the_curves(x[near], values[near], units[near], clean),
        _of_equal_steps(sample),
        _of_the_tails(sample.of_cells(near), clean),
        # Short figures are often near by chance, and any of the cells might have been.
        sample.digits[near].sum() * log2(10)
        - count * log2(2 * NEAR) * (not clean)
        - log2(comb(len(near), count)),
    )
    bits -= _of_the_errors(x[near], errors[near])
    bits -= clean * float((np.abs(errors[near]) > EXACT).sum())
    if count < len(errors):
        # Neither the function nor the differences predict a misprint, so that costs little. A
        # figure that only the differences predict counts fully against the function.
        sizes = np.minimum(np.abs(errors), np.abs(np.diff(errors, prepend=FAR)))
        own = np.log2(1 + np.minimum(sizes, 10 * (1 + np.abs(values) / units)))
        costs = np.maximum(_LEAST_MISS, own + 1 - surprises(x, values, units))
        bits -= float(costs[~near & ~_are_slips(errors)].sum())
    return float(bits)


def _are_slips(errors: Floats) -> Mask:
    """One wrong digit makes an error such as 300, and two swapped ones 9 times such a number."""
    sizes = np.abs(np.round(errors))
    plain = [(n >= 10) & (n % 10 ** np.floor(np.log10(n + 0.5)) == 0) for n in (sizes, sizes / 9)]
    return np.asarray((sizes < 1e13) & (plain[0] | plain[1]))


def _of_the_curves(x: Floats, values: Floats, units: Floats, clean: bool) -> Iterator[float]:
    """Figures may be foretold by the argument alone: as nearly equal to it, or a multiple of it."""
    yield _of_the_curve(x, values, units, clean)
    ratios = values[x > 0] / x[x > 0]
    if len(ratios) and np.ptp(ratios) < _NEARLY_EQUAL * abs(ratios[-1]):
        if abs(ratios[-1] - 1) < _NEARLY_EQUAL:
            yield _of_the_curve(x, values - x, units, clean)
        slope = log2(1 + abs(values[-1]) / units[-1] * len(x))
        yield slope + _of_the_curve(x, values - ratios[-1] * x, units, clean)


def _of_the_tails(sample: Sample, clean: bool) -> float:
    """Leading digits that we have supplied are not tested, so their changes prove nothing."""
    if not sample.moduli.all():
        return inf
    tails = sample.values % sample.moduli
    return _of_the_curve(sample.x, tails + (sample.values - tails)[0], sample.units, clean)


def _of_equal_steps(sample: Sample) -> float:
    """Figures that go by equal steps down the page, beside arguments that do not, are foretold
    by their first two. They are the true argument."""
    rows = np.diff(sample.rows)
    if len(rows) < _FEWEST_STEPS or not rows.all():
        return inf
    own, theirs = np.diff(sample.values) / rows, np.diff(sample.x) / rows
    if not own.all() or not np.allclose(own, own[0], atol=0) or np.allclose(theirs, theirs[0]):
        return inf
    return float(surprises(np.arange(2.0), sample.values[:2], sample.units[:2]).sum())


def _of_the_curve(x: Floats, values: Floats, units: Floats, clean: bool) -> float:
    """The bits that it takes to give a smooth curve through these figures.

    Neighbours hide a slight bend in their rounding, so a few cells far apart are tried too; and
    either end first, since a curve that starts at 0 could have started anywhere. All the cells
    count only if they are `clean`: careless last digits are no part of a curve.
    """
    counts = (*_FAR_APART, len(x)) if clean else _FAR_APART
    some = (np.unique(np.linspace(0, len(x) - 1, count).round().astype(int)) for count in counts)
    ways = (way for cells in some for way in (cells, cells[::-1]))
    bits = max(float(surprises(x[way], values[way], units[way]).sum()) for way in ways)
    # Many roundings fix its height and its slope more finely than one does.
    return bits + log2(len(x)) * (bits > _LEAST_CURVE)


def _of_the_errors(x: Floats, errors: Floats) -> float:
    """Careless last digits scatter about any curve. Errors that lean to one side, or that rise
    and fall along the table, show a curve that the function is not."""
    off = int((np.abs(errors) > EXACT).sum())
    if not off or len(x) < 4:
        return 3.0 * off
    basis = np.vander((x - x.mean()) / np.ptp(x), min(4, len(x) // 3))
    rest = errors - basis @ np.linalg.lstsq(basis, errors, rcond=None)[0]
    scatter = max(ROUNDING**2, float(rest @ rest) / (len(x) - basis.shape[1]))
    return len(x) / 2 * log2(max(1, float(np.mean(errors**2)) / scatter))


def another_curve_fits(sample: Sample, errors: Floats) -> bool:
    """Whether some cells are a little off, but all would be right on another smooth curve.

    Careless last digits scatter, so that no curve passes through them all. Neighbours that are
    a few units off may be misprints, or may be where the curves part, so both are tried.
    """
    close = np.abs(errors) <= max(NEAR, 3 * lower(np.abs(errors), 0.5))
    further = ~close & (np.abs(errors) < _A_FEW)
    choices = [close, close | further] if (further[1:] & further[:-1]).any() else [close]
    return any(_lie_on_a_curve(sample.of_cells(c), errors[c], _TERMS_OF_A_CURVE) for c in choices)


def bends_away(sample: Sample, errors: Floats) -> bool:
    """Whether several last digits are off, and one plain bend of the curve would mend them all."""
    near = np.abs(errors) <= NEAR
    off = (np.abs(errors[near]) > EXACT).sum()
    return off > 1 and _lie_on_a_curve(sample.of_cells(near), errors[near], _TERMS_OF_A_BEND)


def _lie_on_a_curve(sample: Sample, errors: Floats, most_terms: int) -> bool:
    if not (np.abs(errors) > EXACT).any():
        return False
    x, units = sample.x, sample.units
    terms = min(most_terms, 1 + len(x) // _CELLS_TO_A_TERM)
    basis = np.polynomial.legendre.legvander((x - x.mean()) / (np.ptp(x) or 1) * 2, terms - 1)
    # Where the places change, a smooth difference of two curves jumps in units of the last place.
    scales = [units.min() / units, np.abs(sample.values) / units] if np.ptp(units) else []
    return any(_can_round(basis * own[:, None], errors) for own in [np.ones(len(x)), *scales])


def _can_round(basis: Floats, errors: Floats) -> bool:
    """Whether some sum of the basis is within half a unit of every error.

    Lawson's iteration seeks the least greatest miss; its weighted miss never exceeds that.
    """
    weights = np.full(len(errors), 1 / len(errors))
    for _ in range(100):
        root = np.sqrt(weights)
        misses = np.abs(
            errors - basis @ np.linalg.lstsq(basis * root[:, None], errors * root, rcond=None)[0]
        )
        if misses.max() <= EXACT or weights @ misses**2 > EXACT**2:
            return bool(misses.max() <= EXACT)
        weights = weights * misses / (weights @ misses)
    return True


def robust_fit(basis: Floats, errors: Floats) -> Floats:
    """The coefficients of the columns of `basis` that suit most of the errors."""
    scales = np.abs(basis).max(axis=0) + 1e-300
    basis, weights = basis / scales, 1 / (1 + np.abs(errors - np.median(errors)))
    found = np.zeros(basis.shape[1])
    for _ in range(12):  # Weights of 1/|miss| lead to the least sum of the misses' sizes.
        root = np.sqrt(weights)
        found = np.linalg.lstsq(basis * root[:, None], errors * root, rcond=1e-12)[0]
        weights = 1 / np.maximum(EXACT, np.abs(errors - basis @ found))
    close = np.abs(errors - basis @ found) <= NEAR
    if close.sum() > basis.shape[1]:
        found = np.linalg.lstsq(basis[close], errors[close], rcond=1e-12)[0]
    return np.asarray(found / scales)
