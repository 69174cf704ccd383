"""The functions that may explain one column, for one meaning of the argument."""

from dataclasses import replace
from functools import cache, lru_cache
from math import pi
from typing import NamedTuple

import numpy as np

from ....geodesy.ellipsoids import Ellipsoid
from ....geodesy.formulas import Formula
from ...figures.entries import Entries
from ...figures.samples import EXACT, Floats, Sample, lower
from .. import prices
from ..catalogue import catalogue, sources_of
from ..catalogue.headings import at_stated_rate, spelt_out, suggested
from ..catalogue.quantiles import quantiles
from ..catalogue.source import Fixed, Source
from ..layout.model import Column
from ..request import OPEN, Request
from .fits import Fit, Priced, fit_of, fits_of, is_harmless
from .models import Model
from .notations import notations
from .scales import COUNTED, Scale
from .shortlist import members, shortlist

SAMPLE = 48  # rows by which a function is recognised
_FITS_AS_NAMED = 0.8  # What a heading or the user names needs no evidence if so many cells agree.
FEW_COLUMNS = 4  # of a definition; of more, only those of the right shape are tried
_FEWEST_FOR_NOISE = 20
# Of random ranks, 3 in 10 are nearer to each other than 0.16 of their number. This allows for luck.
_RANDOM_RANKS = 0.13
_MOST = 0.55  # of the cells: no rival can then explain as many of the others
_SOME_MISPRINTS = 0.1  # of the cells; so many are likelier than a fault in every one


class Asked(NamedTuple):
    """A column, and what the user says that it is."""

    column: Column
    entries: Entries
    wanted: Formula | str


class Found(NamedTuple):
    sample: Sample
    fits: list[Fit]  # those that may be named, the best first
    named: list[Source]  # by the user


def search(
    column: Asked, scale: Scale, x: Floats, rows: list[int], request: Request, ellipsoids: Priced
) -> Found:
    sample = Sample.of(column.entries, x, rows if not column.column.part else [])
    heading, priced = column.column.heading, tuple(ellipsoids.items())
    hints = _Hints(
        request.sources, tuple(s.name for s in request.sources), request.likely_sources, request.at
    )

    def measured(sixtieths: int = 0, radians: bool = False) -> Found:
        """The figures are sought in whole units, or in radians."""
        size = 60.0**sixtieths * (180 / pi if radians else 1)
        own = sample._replace(values=sample.values / size, units=sample.units / size)
        found = _search(_Figures(own, x[rows]), column.wanted, heading, scale, hints, priced)

        def counted(model: Model) -> Model:
            plain = model.fitted_to and counted(model.fitted_to)
            return replace(model, sixtieths=sixtieths, radians=radians, fitted_to=plain)

        if size == 1:
            return found
        fits = [f._replace(model=counted(f.model)) for f in found.fits if not f.model.is_log]
        return Found(sample, [fit for fit in fits if not fit.model.power], found.named)

    found, places = measured(), column.entries.sixtieths
    if places:
        others = [measured(places), measured(places, radians=True)]
    elif found.named and not found.fits:  # An angle may be in decimal degrees, minutes or seconds.
        others = [measured(n, not found.named[0].formula.is_angle) for n in range(3)]
    else:
        return found
    fits = [fit for each in (*others, found) for fit in each.fits]
    return found._replace(fits=sorted(fits, key=lambda f: round(f.cost + _price(f, ellipsoids), 3)))


class _Hints(NamedTuple):
    """What a search takes from the request."""

    sources: tuple[Source, ...]
    names: tuple[str, ...]  # Sources are equal whatever their names.
    likely_sources: tuple[Source, ...]
    at: Fixed


class _Figures:
    """A sample, and the arguments that its table's columns share; equal by their content."""

    def __init__(self, sample: Sample, x: Floats) -> None:
        self.sample, self.x = sample, x
        self._content = tuple(np.asarray(part).tobytes() for part in (*sample, x))

    def __hash__(self) -> int:
        return hash(self._content)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Figures) and self._content == other._content


@lru_cache(maxsize=256)  # Rival readings, and the two looks at a scan, have many columns in common.
def _search(
    figures: _Figures,
    wanted: Formula | str,
    heading: str,
    scale: Scale,
    hints: _Hints,
    priced: tuple[tuple[Ellipsoid, float], ...],
) -> Found:
    sample, x, ellipsoids = figures.sample, figures.x, dict(priced)
    if isinstance(wanted, Formula):
        plain = wanted.in_unit("") if wanted.conversion else wanted
        named = [source for source in sources_of(plain, hints.at) if scale.suits(source)]
        return Found(sample, _best_first(_as_named(named, sample, ellipsoids), ellipsoids), named)
    if wanted != OPEN or scale is COUNTED or not len(sample.x):
        return Found(sample, [], [])
    first, declared = next(iter(ellipsoids)), tuple(filter(scale.suits, hints.sources))
    if len(declared) > FEW_COLUMNS:
        by_name = (source for source in declared if source.name == heading)
        declared = (*by_name, *shortlist(sample, declared, first, x))
    named = [*filter(scale.suits, spelt_out(heading, scale.kind, hints.at))]
    named += sorted(declared, key=lambda source: source.name != heading)
    fits = _as_named(named, sample, ellipsoids)
    if not any(fit.near.all() for fit in fits):  # The shortlist goes by floats.
        fits += _as_named(
            [s for s in hints.sources if scale.suits(s) and _has_steps(s)], sample, ellipsoids
        )
    if any(fit.near.all() and fit.bits > prices.MARGIN for fit in fits) or _is_noise(sample):
        return Found(sample, _best_first(fits, ellipsoids), [])
    known = _known(scale.kind, scale.only, hints.at)
    hinted = suggested(heading, scale.kind, hints.at) | {*hints.likely_sources}
    tried = [
        replace(source, price=prices.HINTED) if source in hinted else source
        for source in shortlist(sample, known, first, x, hinted)
    ]
    for source in tried:
        fits += fits_of(source, sample, ellipsoids, not is_promising(fits))
        usual = (fit for fit in fits if _price(fit, ellipsoids) < prices.RARE_ELLIPSOID)
        if any(fit.near.all() and is_promising([fit]) for fit in usual):
            break
    if not is_promising(fits):
        by_head = (*at_stated_rate(heading), *quantiles(heading, sample.x, sample.values))
        by_shape = members(sample, scale.kind, first, scale.only)
        for source in (*filter(scale.suits, by_head), *by_shape):
            fits += [fit_of(model, sample) for model in notations(source, sample, first)[:1]]
    # The argument itself is no function of it, though a multiple may be.
    fits = [fit for fit in fits if fit.model.source.formula.text != "x"]
    unfitted = [fit.model for fit in fits if not fit.model.constant and fit.bits > 0]
    fits = [fit for fit in fits if is_harmless(fit.model, sample, unfitted)]
    return Found(sample, _best_first(fits, ellipsoids), [])


@cache
def _known(kind: str, only: str, at: Fixed) -> tuple[Source, ...]:
    """The constants of our tables are known only by their names."""
    varying = (s for s in catalogue(kind, at) if s.formula.variables or not s.name)
    return tuple(source for source in varying if only in ("", source.variable.name))


def _as_named(sources: list[Source], sample: Sample, ellipsoids: Priced) -> list[Fit]:
    """What a heading, a definition or the user names needs no evidence if the cells agree."""
    first, found = next(iter(ellipsoids)), []
    for source in dict.fromkeys(sources) if len(sample.x) else ():
        source = replace(source, price=prices.HINTED)
        fits = fits_of(source, sample, ellipsoids, False)
        if not any(fit.near.all() for fit in fits) and _may_cancel(source, sample, first):
            fits += fits_of(replace(source, precise=True), sample, {first: 0.0}, False)
        for fit in fits:
            exact = float((np.abs(fit.model.errors(sample)) <= EXACT).mean())
            if (
                fit.near.mean() >= _FITS_AS_NAMED
                and not fit.damaged
                and (fit.bits > 0 or fit.model.power in (0, 7))
            ):
                fit = fit._replace(bits=max(fit.bits, 0) + prices.MARGIN + exact + 1e-3)
            found.append(fit)
    return found


def _has_steps(source: Source) -> bool:
    return any(step.op == "floor" for step in source.function(Ellipsoid()).program.steps)


def _may_cancel(source: Source, sample: Sample, ellipsoid: Ellipsoid) -> bool:
    """Whether its floats may mislead: they differ from certified values, or it has steps."""
    if _has_steps(source):
        return True
    x = sample.x[[len(sample.x) // 3, -1]]
    floats, certain = (s.estimates(x, ellipsoid) for s in (source, replace(source, precise=True)))
    return not np.allclose(floats, certain, rtol=0, atol=sample.units.min() / 10, equal_nan=True)


def is_promising(fits: list[Fit]) -> bool:
    """Whether one of them is a usual function as it stands, and far beyond chance."""
    return any(
        fit.bits > prices.BEYOND_DOUBT
        and fit.near.mean() > _MOST
        and fit.model.source.price < prices.RARE
        and fit.is_plain
        for fit in fits
    )


def _is_noise(sample: Sample) -> bool:
    """Figures whose neighbours are no nearer to them than any others are of no function."""
    may_run_round = sample.moduli.any() or (not sample.pointed and np.ptp(sample.digits) == 0)
    if len(sample.x) < _FEWEST_FOR_NOISE or may_run_round:
        return False
    first, second = (lower(np.abs(np.diff(sample.values, order)), 0.5) for order in (1, 2))
    if second < first / 2:  # A wave passes the same values often, but by even steps.
        return False
    ranks = np.argsort(np.argsort(sample.values, kind="stable"))
    apart = (np.abs(ranks[lag:] - ranks[:-lag]) for lag in (1, 2))
    return all(lower(each, 0.3) > _RANDOM_RANKS * len(ranks) for each in apart)


def _best_first(fits: list[Fit], ellipsoids: Priced) -> list[Fit]:
    proven = [fit for fit in fits if fit.bits - max(0, _price(fit, ellipsoids)) > prices.MARGIN]
    proven.sort(key=lambda fit: fit.cost + _price(fit, ellipsoids))
    # No fault is alleged of a column that is sound as another function.
    if proven and _has_a_fault(proven[0]):
        least = proven[0].near.mean() - _SOME_MISPRINTS
        proven.sort(key=lambda fit: bool(_has_a_fault(fit) or fit.near.mean() < least))
    return proven


def _has_a_fault(fit: Fit) -> bool:
    """A multiple of one geodetic quantity is often another with an error of scale."""
    return fit.damaged or bool(fit.model.constant and fit.model.source.is_geodetic)


def _price(fit: Fit, ellipsoids: Priced) -> float:
    model = fit.model
    return ellipsoids[model.ellipsoid] if model.source.is_geodetic else min(ellipsoids.values())
