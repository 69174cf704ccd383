"""Which ellipsoid a table was computed on."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from itertools import compress
from typing import NamedTuple

import numpy as np

from ..errors import InputError
from ..geodesy.ellipsoids import Ellipsoid
from ..geodesy.formulas import Formula
from ..proofread.check import require_cells, study
from ..proofread.figures.entries import Entries, completed
from ..proofread.figures.samples import FAR, FLOAT_NOISE, Floats, Sample, best_range, spread_rows
from ..proofread.findings import DOUBTFUL
from ..proofread.guess.catalogue.geodetic import ellipsoid_prices
from ..proofread.guess.request import Columns, Request
from ..proofread.guess.series.models import Model, metres
from ..proofread.guess.series.survey import Survey
from ..proofread.guess.study import Study
from ..proofread.judge.truth import Truth
from ..proofread.report import Report, report_on
from ..proofread.sources import Sources
from .ellipsoid_fit import Estimate, fit

MOST_CELLS = 3000  # Of a larger table, so many are drawn.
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


class _Witness(NamedTuple):
    """A column that depends on the ellipsoid."""

    survey: Survey
    entries: Entries
    model: Model
    sample: Sample
    cut_off: bool

    def errors(self, ellipsoid: Ellipsoid) -> Floats:
        errors = replace(self.model, ellipsoid=ellipsoid).errors(self.sample)
        return errors + np.copysign(0.5, self.sample.values) if self.cut_off else errors

    @property
    def sizes(self) -> Floats:
        """By how many units each figure would grow with the logarithm of its scale."""
        model, sample = self.model, self.sample
        return (10.0**model.power / math.log(10) if model.is_log else sample.values) / sample.units

    def exact(self, ellipsoid: Ellipsoid) -> list[bool]:
        """The floats settle the plain cases; the rest are computed with certainty."""
        errors = np.abs(self.errors(ellipsoid))
        doubt = 10 * FLOAT_NOISE * np.abs(self.sizes)
        verdicts = errors <= 0.5
        unsure = ((np.abs(errors - 0.5) <= doubt) | (doubt >= 0.1)) & (errors <= 2 + doubt)
        truth = Truth(replace(self.model, ellipsoid=ellipsoid)) if unsure.any() else None
        for at in np.flatnonzero(unsure) if truth and not self.cut_off else ():
            row = self.sample.rows[at]
            entry, x = self.entries.cells[row], self.survey.arguments[row]
            assert entry and truth and x is not None
            right = truth.units(x, entry.places, entry.units)
            verdicts[at] = right is not None and right == (
                completed(entry, right) if entry.tail else entry.units
            )
        return [*verdicts.tolist()]


@np.errstate(all="ignore")
def identify(
    source: Sources,
    *,
    columns: Columns | None = None,
    at: Mapping[str, object] | None = None,
    ellipsoid: Ellipsoid | str | None = None,
) -> Identification:
    """Rank the known ellipsoids by the cells that they reproduce, and fit a and e².

    `ellipsoid` is one more to rank beside them.
    """
    extra = () if ellipsoid is None else (Ellipsoid(ellipsoid),)
    studied = study(
        source, replace(Request.of(columns, None, at), likely_ellipsoids=extra, ties=True)
    )
    report = report_on(studied, 1)
    require_cells(report)
    witnesses = _witnesses(studied, report)
    if not witnesses:
        raise InputError(
            f"{studied.name}: none of the columns that were recognised depends on the ellipsoid"
        )
    ellipsoids = list(dict.fromkeys([report.ellipsoid, *ellipsoid_prices(), *extra]))
    candidates, matches = _ranked(witnesses, ellipsoids)
    best = candidates[0]
    alike = [
        c.ellipsoid
        for c in candidates
        if c.scale == best.scale and _is_alike(matches[best.ellipsoid], matches[c.ellipsoid])
    ]
    a, e2 = _constants(best.ellipsoid)

    def errors(a: float, e2: float) -> list[float]:
        trial = Ellipsoid(f"a={a:.9f} es={e2:.18f}")
        return [
            e if abs(e) < FAR else math.nan for w in witnesses for e in w.errors(trial).tolist()
        ]

    numbers = [at for at, witness in enumerate(witnesses) for _ in witness.sample.rows]
    estimate = fit(errors, numbers, a, e2)
    notes = list(_notes(witnesses, candidates, alike, estimate))
    return Identification(report, candidates, alike, _rounded(estimate), notes)


def _witnesses(studied: Study, report: Report) -> list[_Witness]:
    surveys = (survey for survey in studied.surveys if not survey.complaint)
    placed = [
        (survey, series.entries, series.model, column)
        for survey, table in zip(surveys, report.tables, strict=True)
        for series, column in zip(survey.series, table.columns, strict=True)
        if series.model and series.model.source.is_geodetic and not series.model.constant
    ]
    witnesses = []
    for survey, entries, model, column in placed:
        rows = spread_rows(survey.x, max(50, MOST_CELLS // len(placed)))
        rows = [row for row in rows if (v := column.verdicts[row]) and v.status != DOUBTFUL]
        cut_off = any(fault.kind == "truncated" for fault in column.faults)
        witnesses.append(
            _Witness(survey, entries, model, Sample.of(entries, survey.x, rows), cut_off)
        )
    return witnesses


def _ranked(
    witnesses: list[_Witness], ellipsoids: list[Ellipsoid]
) -> tuple[list[Candidate], dict[Ellipsoid, list[bool]]]:
    cells = sum(len(witness.sample.rows) for witness in witnesses)
    # Only a foreign unit leaves the scale in doubt: in metres, another scale is another a.
    loose = [
        w.model.unit not in ("", "km") and w.model.source.dimension == (1, 0) for w in witnesses
    ]
    matches, candidates, scaled = {}, [], []
    for ellipsoid in ellipsoids:
        exact = [witness.exact(ellipsoid) for witness in witnesses]
        matches[ellipsoid] = [verdict for column in exact for verdict in column]
        candidates.append(Candidate(ellipsoid, sum(matches[ellipsoid]), cells))
        if any(loose):
            errors = np.concatenate([w.errors(ellipsoid) for w in compress(witnesses, loose)])
            sizes = np.concatenate([w.sizes for w in compress(witnesses, loose)])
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
        return False  # A table without a slip has no chance to plead.
    return ours - theirs <= 2 * math.sqrt(ours + theirs)


def _constants(ellipsoid: Ellipsoid) -> tuple[float, float]:
    a, e2 = (Formula(name).function(ellipsoid).significant(Fraction(0), 17) for name in ("a", "e2"))
    return float(a or 0), float(e2 or 0)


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
    witnesses: list[_Witness],
    candidates: list[Candidate],
    alike: list[Ellipsoid],
    estimate: Estimate | None,
) -> Iterator[str]:
    best = candidates[0]
    name = f"{best.ellipsoid}" + (
        f" ({best.ellipsoid.description})" if best.ellipsoid.description else ""
    )
    a, e2 = _constants(best.ellipsoid)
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
        unit = next(w.model.unit for w in witnesses if w.model.unit not in ("", "m", "km"))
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
    names = ", ".join(dict.fromkeys(witness.model.source.label for witness in witnesses))
    if estimate is None:
        yield "The cells are too few or too alike to fit a and e²."
    elif estimate.a is None:
        yield f"{names} says nothing of a: it depends on e² alone."
    elif estimate.e2 is None:
        yield f"{names} says nothing of e² here."
    if any(witness.cut_off for witness in witnesses):
        yield "Figures that are cut off, not rounded, are counted as such."
    if (
        best.cells < sum(len(w.survey.arguments) for w in witnesses) * 0.9
        and best.cells >= MOST_CELLS * 0.9
    ):
        yield f"Of a table so large, {best.cells:,} cells were drawn."
