"""Which ellipsoid a table was computed on."""

import math
import random
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import compress
from typing import Unpack

import numpy as np

from ..errors import InputError
from ..geodesy.ellipsoids import Ellipsoid
from ..proofread.check import require_cells
from ..proofread.description.documents import Stated
from ..proofread.description.quantities import metres
from ..proofread.description.truth import Truth
from ..proofread.guess.catalogue.geodetic import ellipsoid_prices
from ..proofread.report import Report
from ..proofread.sources import Sources
from .ellipsoid_fit import Estimate, fit
from .formula_parts import Parts, axis_and_e2
from .methods.fitting import best_range
from .methods.series import Floats, Series
from .reading import Columns, Options, PrintedColumn, Told, columns_of, read

MOST_CELLS = 3000  # Of a larger table, so many are drawn.
_FEWEST_DRAWN = 50  # of each column
_FLOAT_NOISE = 1e-13  # of a value, after the few dozen operations of a formula
_FAR = 1e15  # units; a figure so far off is left out of the fit
_CLEAR = 3  # standard errors


@dataclass(frozen=True)
class Candidate:
    ellipsoid: Ellipsoid
    exact: int
    cells: int
    # Where the lengths fit only when they are all multiplied by this; and the count without it.
    scale: Decimal | None = None
    exact_unscaled: int | None = None


@dataclass(frozen=True)
class Fit:
    """A figure is None where the table says nothing of it. Uncertainties are standard errors."""

    a: Decimal | None
    a_uncertainty: Decimal | None
    e2: Decimal | None
    e2_uncertainty: Decimal | None
    cells_used: int


@dataclass(frozen=True)
class Identification:
    report: Report
    candidates: list[Candidate]  # the best first
    indistinguishable: list[Ellipsoid]  # the best, and those that this table cannot tell from it
    fit: Fit
    notes: list[str]


class _Column:
    """One that depends on the ellipsoid."""

    def __init__(self, printed: PrintedColumn, truth: Truth, series: Series) -> None:
        self.quantity, self.series = truth.quantity, series
        self.cut_off = any(fault.kind == "truncated" for fault in printed.checked.faults)
        self._parts = Parts(truth.quantity, series)
        # By how many units each figure would grow with the logarithm of its scale.
        per_unit = series.ones * 10.0**truth.printing.power * truth.printing.sign / math.log(10)
        self.sizes = per_unit if truth.is_log else series.values
        formula = truth.quantity.formula
        unit = formula.conversion.name if formula.conversion else ""
        # Only a foreign unit leaves the scale in doubt: in metres, another scale is another a.
        self.foreign_unit = unit if unit == formula.unit and unit not in ("m", "km") else ""

    def errors(self, ellipsoid: Ellipsoid) -> Floats:
        errors = self.series.residuals - self._parts.shifts(ellipsoid=ellipsoid)
        return errors + 0.5 * self.series.signs if self.cut_off else errors

    def exact(self, ellipsoid: Ellipsoid) -> list[bool]:
        """The floats settle the plain cases; the rest are computed with certainty."""
        errors, series = np.abs(self.errors(ellipsoid)), self.series
        doubt = _FLOAT_NOISE * np.maximum(np.abs(self.sizes), np.abs(series.values)) + 1e-7
        verdicts = errors <= 0.5
        unsure = np.flatnonzero(np.abs(errors - 0.5) <= doubt)
        if len(unsure) and not self.cut_off:
            truth = Truth(replace(self.quantity, ellipsoid=ellipsoid))
            for at in unsure.tolist():
                right = truth.bare(series.arguments[at], series.places[at])
                verdicts[at] = right == series.printed[at]
        return [*verdicts.tolist()]


@np.errstate(all="ignore")
def identify(
    source: Sources,
    *,
    stated: Stated | None = None,
    columns: Columns | None = None,
    at: Mapping[str, object] | None = None,
    ellipsoid: Ellipsoid | str | None = None,
    **options: Unpack[Options],
) -> Identification:
    """Rank the known ellipsoids by the cells that they reproduce, and fit a and e².

    The table is read as by `check`, but `ellipsoid` is only one more to rank beside them.
    """
    extra = () if ellipsoid is None else (Ellipsoid(ellipsoid),)
    told = Told(stated, columns, None, at, **options)
    report = read(source, told, likely_ellipsoids=extra, ties=True)
    require_cells(report)
    geodetic, drawn = _geodetic_columns(report)
    if not geodetic:
        raise InputError(
            f"{report.file}: none of the columns that were recognised depends on the ellipsoid"
        )
    ellipsoids = list(dict.fromkeys([report.ellipsoid, *ellipsoid_prices(), *extra]))
    candidates, matches = _ranked(geodetic, ellipsoids)
    best = candidates[0]
    alike = [
        c.ellipsoid
        for c in candidates
        if c.scale == best.scale and _is_alike(matches[best.ellipsoid], matches[c.ellipsoid])
    ]
    a, e2 = axis_and_e2(best.ellipsoid)

    def errors(a: float, e2: float) -> list[float]:
        trial = Ellipsoid(f"a={a:.9f} es={e2:.18f}")
        return [
            e if abs(e) < _FAR else math.nan for own in geodetic for e in own.errors(trial).tolist()
        ]

    numbers = [at for at, column in enumerate(geodetic) for _ in column.series.arguments]
    estimate = fit(errors, numbers, a, e2)
    notes = list(_notes(geodetic, candidates, alike, estimate))
    notes += [f"Of a table so large, {best.cells:,} cells were drawn."] * drawn
    return Identification(report, candidates, alike, _rounded(estimate), notes)


def _geodetic_columns(report: Report) -> tuple[list[_Column], bool]:
    """And whether only some of their cells were drawn."""
    every = [c for c in columns_of(report) if c.checked.ellipsoid and not c.checked.constant]
    every = [column for column in every if column.truth]
    most = max(_FEWEST_DRAWN, MOST_CELLS // max(1, len(every)))
    columns = []
    for column in every:
        rows = random.Random(0).sample([*column.cells], min(most, len(column.cells)))
        if column.truth and (series := column.series(rows)):
            columns.append(_Column(column, column.truth, series))
    return columns, any(len(column.cells) > most for column in every)


def _ranked(
    geodetic: list[_Column], ellipsoids: list[Ellipsoid]
) -> tuple[list[Candidate], dict[Ellipsoid, list[bool]]]:
    cells = sum(len(column.series) for column in geodetic)
    loose = [bool(column.foreign_unit) for column in geodetic]
    matches, candidates, scaled = {}, [], []
    for ellipsoid in ellipsoids:
        exact = [column.exact(ellipsoid) for column in geodetic]
        matches[ellipsoid] = [verdict for column in exact for verdict in column]
        candidates.append(Candidate(ellipsoid, sum(matches[ellipsoid]), cells))
        if any(loose):
            errors = np.concatenate([own.errors(ellipsoid) for own in compress(geodetic, loose)])
            sizes = np.concatenate([own.sizes for own in compress(geodetic, loose)])
            scale = sum(best_range(errors, sizes)) / 2
            count = int((np.abs(errors - scale * sizes) <= 0.5).sum())
            count += sum(sum(column) for column, own in zip(exact, loose, strict=True) if not own)
            if abs(scale) < 1e-3:
                factor = Decimal(f"{1 + scale:.8f}")
                scaled.append(Candidate(ellipsoid, count, cells, factor, candidates[-1].exact))
    candidates.sort(key=lambda candidate: -candidate.exact)
    rescued = max(scaled, key=lambda candidate: candidate.exact, default=None)
    if rescued and rescued.exact > candidates[0].exact + max(4, 0.15 * cells):
        candidates = [rescued, *(c for c in candidates if c.ellipsoid != rescued.ellipsoid)]
    return candidates, matches


def _is_alike(best: list[bool], other: list[bool]) -> bool:
    """Whether the cells that only one of the two reproduces could fall so by chance."""
    ours = sum(a and not b for a, b in zip(best, other, strict=True))
    theirs = sum(b and not a for a, b in zip(best, other, strict=True))
    if all(best) and ours >= min(len(best), max(2, 0.02 * len(best))):
        return False  # The table has no slips, so these cells are not slips either.
    return ours - theirs <= 2 * math.sqrt(ours + theirs)


def _rounded(estimate: Estimate | None) -> Fit:
    def pair(value: float | None, sigma: float | None) -> tuple[Decimal | None, Decimal | None]:
        if value is None or sigma is None:
            return None, None
        sigma = max(sigma, 1e-14 * value, 1e-18)  # The fit is made in floats.
        places = max(0, 1 - math.floor(math.log10(sigma)))
        return Decimal(f"{value:.{places}f}"), Decimal(f"{sigma:.{places}f}")

    if estimate is None:
        return Fit(None, None, None, None, 0)
    return Fit(
        *pair(estimate.a, estimate.a_uncertainty),
        *pair(estimate.e2, estimate.e2_uncertainty),
        estimate.used,
    )


def _notes(
    geodetic: list[_Column],
    candidates: list[Candidate],
    alike: list[Ellipsoid],
    estimate: Estimate | None,
) -> Iterator[str]:
    best = candidates[0]
    name = f"{best.ellipsoid}" + (
        f" ({best.ellipsoid.description})" if best.ellipsoid.description else ""
    )
    a, e2 = axis_and_e2(best.ellipsoid)
    misses = [
        abs(value - known) / max(sigma, 1e-13 * known, 1e-18)
        for value, sigma, known in (
            ((estimate.a, estimate.a_uncertainty, a), (estimate.e2, estimate.e2_uncertainty, e2))
            if estimate
            else ()
        )
        if value is not None and sigma is not None
    ]
    far = max(misses, default=0) > 2 * _CLEAR and best.exact < 0.9 * best.cells
    if best.scale:
        unit = next(own.foreign_unit for own in geodetic if own.foreign_unit)
        size = metres(unit, best.ellipsoid)
        word = "mile" if unit.endswith("mi") else "foot" if unit.endswith("ft") else unit
        yield (
            f"The table is on {name} with a slightly different {word}: one of "
            f"{size / float(best.scale):.7g} m, not {size:.7g} m, reproduces {best.exact:,} of "
            f"{best.cells:,} cells instead of {best.exact_unscaled:,}. "
            "The fitted a takes up that scale."
        )
    elif (
        far
        and best.exact < 0.5 * best.cells
        and estimate
        and estimate.scatter < 0.45
        and estimate.used > estimate.cells / 2
    ):
        fitted = _rounded(estimate)
        yield (
            f"No known ellipsoid fits as well as the fitted constants; the nearest is {name}. "
            "To check the table on them, give "
            f'--ellipsoid "a={fitted.a or round(a, 3)} es={fitted.e2 or e2:f}".'
        )
    elif best.exact < 0.25 * best.cells:
        yield f"No known ellipsoid reproduces much of the table; {name} does best."
    elif len(alike) > 1:
        names = ", ".join(map(str, alike[:8])) + (
            f" and {len(alike) - 8} more" if len(alike) > 8 else ""
        )
        yield f"At these places the table cannot tell these apart: {names}."
    else:
        yield f"The table is on {name}" + (", perhaps with its constants rounded." if far else ".")
    names = ", ".join(dict.fromkeys(column.quantity.label for column in geodetic))
    if estimate is None:
        yield "The cells are too few or too alike to fit a and e²."
    elif estimate.a is None:
        yield f"{names} says nothing of a: it depends on e² alone."
    elif estimate.e2 is None:
        yield f"{names} says nothing of e² here."
    if any(column.cut_off for column in geodetic):
        yield "Figures that are cut off, not rounded, are counted as such."
