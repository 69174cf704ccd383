"""Columns that have no function of their own, but hold differences or proportional parts."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from ...figures.samples import Sample, lower
from ...transcript import Differences
from .. import prices
from ..catalogue.headings import is_difference
from ..catalogue.source import ANGLE
from ..request import DIFFERENCE, OPEN
from .differences import differences
from .parts import proportional_parts
from .search import SAMPLE, Asked
from .smooth_columns import with_smoothness
from .survey import Series, Survey

_TELLING = 100  # units
_MOSTLY = 0.7  # of a column must be differences, for that to go before a function of its own


def with_derived(survey: Survey, columns: list[Asked]) -> Survey:
    """With the columns of differences and of proportional parts, and those that are just smooth."""
    series = list(survey.series)
    for at, (column, own) in enumerate(zip(columns, series, strict=True)):
        asked = column.wanted == DIFFERENCE
        hinted = own.model and own.model.source.price == prices.HINTED and not own.model.constant
        if (
            column.column.echo
            or column.column.part
            or hinted
            or (_is_usual(own) and own.exact == 1 and not asked)
            or not (asked or column.wanted == OPEN)
        ):
            continue
        manner = _differences_in(survey, series, at, asked or is_difference(column.column.heading))
        if manner and (not own.model or own.model.constant or manner.share > _MOSTLY):
            series[at] = Series(own.entries, differences=manner, share=manner.share)
    series = proportional_parts(replace(survey, series=_without_twins(series, columns)))
    return with_smoothness(replace(survey, series=series))


def _without_twins(series: list[Series], columns: list[Asked]) -> list[Series]:
    """No table prints the same column twice. A poor twin belongs to another block."""

    def kind(own: Series) -> object:
        manner = own.differences
        return own.model or (manner and (manner.of, manner.power, manner.per)), own.entries.places

    best: dict[object, Series] = {}
    for own in sorted(series, key=lambda own: (own.is_clean, own.share), reverse=True):
        best.setdefault(kind(own), own)
    twins = {
        at
        for at, (own, column) in enumerate(zip(series, columns, strict=True))
        if column.wanted == OPEN
        and best[kind(own)] is not own
        and (own.differences or (own.model and not own.is_clean))
    }
    # A second column of differences, behind one that is not known, is that one's.
    seen: set[int] = set()
    for at, (before, own) in enumerate(pairwise(series), 1):
        if own.differences and columns[at].wanted == OPEN:
            if own.differences.of in seen and not (before.model or before.differences):
                twins.add(at)
            seen.add(own.differences.of)
    twins |= {
        at for at, own in enumerate(series) if own.differences and own.differences.of in twins
    }
    return [Series(own.entries) if at in twins else own for at, own in enumerate(series)]


def _is_usual(series: Series) -> bool:
    """J₁ is very nearly the difference of J₀, and the cosine that of the sine."""
    model = series.model
    return bool(
        model and not (model.is_log or model.power or model.constant or model.source.is_geodetic)
    )


def _differences_in(
    survey: Survey, series: list[Series], at: int, named: bool
) -> Differences | None:
    entries = series[at].entries
    filled = [
        row
        for row, entry in enumerate(entries.cells)
        if entry and survey.arguments[row] is not None
    ]
    sample = Sample.of(entries, survey.x, filled[:: len(filled) // SAMPLE + 1])
    known = [of for of, other in enumerate(series) if other.model and of != at]
    nearest = sorted(known, key=lambda of: (of > at, abs(of - at)))[:4]
    if len(sample.x) and lower(np.abs(sample.values / sample.units), 0.5) < _TELLING:
        # Small numbers are the differences of many things; these must stand beside their column.
        beside = [
            n
            for n, s in enumerate(series)
            if not (s.differences or survey.table.columns[n].echo) and n != at
        ]
        sides = (
            max((n for n in beside if n < at), default=-1),
            min((n for n in beside if n > at), default=-1),
        )
        nearest = [of for of in nearest if of == sides[0] or (of == sides[1] and sides[0] < 0)]
    found = []
    for of in nearest if len(sample.x) else ():
        model = series[of].model
        assert model
        rows = sorted(
            {
                min(max(0, row + more), len(survey.x) - 1)
                for row in [0, *sample.rows.tolist()]
                for more in (-1, 0, 1)
            }
        )
        values = dict(
            zip(
                rows, replace(model, mantissa=False).predicted(survey.x[rows]).tolist(), strict=True
            )
        )
        angle = survey.scale.kind == ANGLE
        if manner := differences(
            of, series[of].entries, sample, survey.arguments, values.__getitem__, angle
        ):
            found.append(manner)
    if not found and named and nearest and nearest[0] == at - 1:
        main = series[nearest[0]].entries
        whole = entries.places < main.places
        signed = bool((sample.values < 0).any())
        power = main.places - entries.places if whole else 0
        return (
            Differences(nearest[0], 1, int(signed), power, None, 0.0)
            if survey.series[at].model is None and (entries.places == main.places or whole)
            else None
        )
    return max(
        found, key=lambda manner: manner.share + 0.1 * (manner.of == nearest[0]), default=None
    )
