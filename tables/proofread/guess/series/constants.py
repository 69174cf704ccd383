"""Settling a column's ellipsoid or fitted constant, on more rows than its function was found by."""

from dataclasses import replace
from math import inf

import numpy as np

from ....geodesy.ellipsoids import Ellipsoid
from ...figures.samples import EXACT, NEAR, Floats, Sample, spread_rows
from .. import prices
from ..request import OPEN
from .fits import Fit, Priced, error_bits, is_fair, is_harmless, with_constant, without_scale
from .search import SAMPLE, Asked, Found

_LARGE_SAMPLE = 600  # rows
_MOST_RIVALS = 3  # fits of a column whose ellipsoids are tried on the other columns
_MOST_ELLIPSOIDS = 12  # the usual ones
_MOST_MULTIPLIED, _ROUND = 3, 2  # functions that are tried, and digits of a round factor
_AS_WELL = 0.6  # of its share in the sample; the rest allows for misprints
_DOUBT_OF_A_SECOND = 1.25  # A second ellipsoid must clear a column's errors, not just lessen them.


def on_ellipsoids(
    columns: list[Asked], found: list[Found], x: Floats, ellipsoids: Priced, price: float
) -> list[Fit | None]:
    """Each column's best fit, on the table's ellipsoid unless it plainly has its own.

    `price` is that of the argument's meaning.
    """

    def paid(fit: Fit) -> Fit:
        own = ellipsoids[fit.model.ellipsoid] * fit.model.source.is_geodetic
        return fit._replace(bits=fit.bits - price - max(0, own))

    large = spread_rows(x, _LARGE_SAMPLE)
    samples = [
        Sample.of(c.entries, x, [])
        if not f.fits
        else Sample.of(c.entries, x, spread_rows(x, len(x)) if f.fits[0].model.constant else large)
        for c, f in zip(columns, found, strict=True)
    ]
    found = [
        _true_of_repeated_rows(each, column, x) for each, column in zip(found, columns, strict=True)
    ]
    evidence = [each.fits[0].bits if each.fits and each.fits[0].is_plain else 0.0 for each in found]
    chosen = [
        _best_fair([*map(paid, f.fits)], samples[at], sum(evidence) - evidence[at])
        for at, f in enumerate(found)
    ]
    options: dict[int, dict[Ellipsoid, tuple[float, Fit]]] = {}
    leading = (fit.model for each in found for fit in each.fits[:_MOST_RIVALS])
    rivals = [model.ellipsoid for model in leading if model.source.is_geodetic]
    for at, (sample, best) in enumerate(zip(samples, chosen, strict=True)):
        if not (best and best.model.source.is_geodetic):
            continue
        if best.model.constant or best.model.source.precise:
            continue
        flawless = np.abs(best.model.errors(sample)).max() <= EXACT
        is_settled = flawless or best.damaged or len(large) <= SAMPLE
        others = [] if is_settled else [*ellipsoids][:_MOST_ELLIPSOIDS]
        models = [fit.model for fit in found[at].fits if fit.model.source == best.model.source]
        own = dict.fromkeys(
            replace(m, ellipsoid=e)
            for e in [*rivals, next(iter(ellipsoids)), *others]
            for m in models
        )
        options[at] = {}
        for model in own:
            # Bits for the errors: the figures themselves are the same under each.
            errors = model.errors(sample)
            rescaled = error_bits(without_scale(errors[None], model, sample)[0]) + prices.SCALE
            bits = float(min(error_bits(errors), rescaled)) + model.price
            if bits < options[at].get(model.ellipsoid, (inf,))[0]:
                options[at][model.ellipsoid] = bits, best._replace(model=model)

    def cost(at: int, main: Ellipsoid) -> tuple[float, Fit]:
        def priced(e: Ellipsoid) -> float:
            bits = options[at][e][0]
            if e == main:
                return bits
            return bits * _DOUBT_OF_A_SECOND + prices.SECOND_ELLIPSOID + max(0, ellipsoids[e])

        own = min(options[at], key=priced)
        return priced(own), options[at][own][1]

    if options:
        mains = dict.fromkeys(e for own in options.values() for e in own)
        main = min(mains, key=lambda e: ellipsoids[e] + sum(cost(at, e)[0] for at in options))
        for at in options:
            fit = cost(at, main)[1]
            # Other constants and a fault besides are too much to assume of one column.
            doubly = fit.damaged and fit.model.ellipsoid != main
            chosen[at] = options[at].get(main, (0, None))[1] if doubly else fit
    return chosen


def with_multiples(
    columns: list[Asked], found: list[Found], chosen: list[Fit | None]
) -> list[Fit | None]:
    """A column may be a round multiple of another, as the arc of 3′ is of that of 1′."""
    plain = (fit.model for fit in chosen if fit and fit.is_plain and not fit.model.is_log)
    models = [
        replace(m, source=replace(m.source, price=prices.HINTED)) for m in dict.fromkeys(plain)
    ]
    better = list(chosen)
    for at, (column, (sample, *_), own) in enumerate(zip(columns, found, chosen, strict=True)):
        if column.wanted == OPEN and not (own and not own.model.constant):
            fits = [
                fit
                for model in models[:_MOST_MULTIPLIED]
                if (fit := with_constant(model, sample))
                and len(fit.model.constant.strip("0.")) <= _ROUND
                and fit.bits > prices.MARGIN
                and is_fair(fit, sample)
            ]
            better[at] = min(fits, key=lambda fit: fit.cost, default=own)
    return better


def _true_of_repeated_rows(found: Found, column: Asked, x: Floats) -> Found:
    """A sample has one row for each argument, but a function must explain the others as well."""
    rows = np.flatnonzero(np.isfinite(x))[:_LARGE_SAMPLE]
    if not found.fits or len(np.unique(x[rows])) == len(rows):
        return found
    every = Sample.of(column.entries, x, rows.tolist())

    def holds(fit: Fit) -> bool:
        fault = np.abs(fit.model.errors(found.sample))[fit.near].max() if fit.damaged else 0
        explained = np.abs(fit.model.errors(every)) <= NEAR + fault
        return bool(explained.mean() > _AS_WELL * fit.near.mean())

    return found._replace(fits=[*filter(holds, found.fits)])


def _best_fair(fits: list[Fit], sample: Sample, others: float) -> Fit | None:
    """The first that is sure enough by itself, or else with the evidence of the other columns.

    None is taken that accuses more figures than the best one.
    """
    fits = [fit for fit in fits if is_harmless(_refitted(fit, sample).model, sample)]
    errors = [error_bits(fit.model.errors(sample)) for fit in fits]
    fits = [fit for fit, bits in zip(fits, errors, strict=True) if bits <= errors[0] + 1]
    refitted = ((_refitted(fit, sample), more) for more in (0.0, others) for fit in fits)
    return next((fit for fit, more in refitted if is_fair(fit, sample, more)), None)


def _refitted(fit: Fit, sample: Sample) -> Fit:
    """A constant that suits a few rows may miss some of the others."""
    model = fit.model
    if not model.fitted_to or np.abs(model.errors(sample)).max() <= EXACT:
        return fit
    again = with_constant(model.fitted_to, sample)
    return fit._replace(model=again.model) if again else fit
