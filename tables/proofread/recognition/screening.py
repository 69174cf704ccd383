"""The few sources that a column may be, before the ellipsoid is settled."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from ...errors import InputError, quoted
from ...geodesy.ellipsoids import Ellipsoid
from ...geodesy.formulas import Formula
from ..headings import quantity_hint
from . import sources as S
from .columns import Column, Survey
from .matching import Match, matches, may_match
from .models import EXACT, Model
from .requests import Request

_KEPT = 5  # sources that a column may still be when the ellipsoid is chosen
_GLANCE = 14  # cells on which most sources are already seen not to fit
# Every ellipsoid of the books has nearly the shape of one of these.
_SHAPES = [
    Ellipsoid(name) for name in ("bessel-jordan", "WGS84", "krass", "intl", "clrk66", "clrk80")
]


def screen(found: Survey, column: Column, request: Request, ellipsoid: Ellipsoid) -> None:
    """Find the few sources that have the column's shape."""
    kind, glance = found.scale.kind, column.sample.head(_GLANCE)

    def tried(sources: Iterable[S.Source], on: Ellipsoid = ellipsoid) -> Iterator[Match]:
        for source in sources:
            hinted = source in column.hinted
            if hinted or may_match(source, glance, found.estimates.of(source, on, glance.rows)):
                estimates = found.estimates.of(source, on, column.sample.rows)
                yield from matches(source, column.sample, estimates, on, hinted and column.forced)

    def price(match: Match) -> float:
        return match.cost - 2 * (match.model.source in column.hinted)

    formulas = []
    names = quantity_hint(column.heading) | {column.heading}
    if isinstance(column.wanted, Formula):
        source = S.of_formula(column.wanted, kind, request.at)
        if source is None:
            meaning = "an angle" if kind == "angle" else found.scale.meaning
            raise InputError(
                f"{quoted(column.wanted.text)} is no function of this table's argument, which "
                f"reads as {meaning}; check --columns"
            )
        open_azimuth = "alpha" in source.formula.variables - dict(request.at).keys()
        column.hinted = set() if open_azimuth else {source}
        ranked = list(tried(column.hinted))
        formulas = [column.wanted]
    else:
        given = [source for source in request.sources if S.kind_of(source.variable) == kind]
        own = list(S.of_heading(column.heading, kind, request.at))
        known = S.catalogue(kind, request.at)
        column.hinted = {*given, *own, *(source for source in known if source.name in names)}
        given.sort(key=lambda source: source.name not in names)
        ranked = list(tried(list(dict.fromkeys(given + own))))
        if not any(match.free.share(EXACT) > 0.9 for match in ranked):
            ranked += tried([source for source in known if source not in given + own])
        formulas = [Formula(name) for name in names & {"R", "log_R"}]
    named = sorted(
        (s for s in column.hinted if column.forced or s.name in names),
        key=lambda s: (s.name, s.rarity),
    )[:2]
    likeliest = list(dict.fromkeys(named + [m.model.source for m in sorted(ranked, key=price)]))
    for other in _SHAPES:
        if other != ellipsoid and not any(
            m.raw.share(EXACT) > 0.5 and m.raw.spread > 20 for m in ranked
        ):
            ranked += tried(likeliest[:_KEPT], other)
    if not any(column.accepts(match.model, match.free) for match in ranked):
        precise = [replace(source, precise=True) for source in named]
        column.hinted.update(precise)
        ranked += [match for match in tried(precise) if match.free.share(EXACT) > 0.5]
    if not request.at and not any(match.raw.share(EXACT) > 0.5 for match in ranked):
        best = min(ranked, key=price, default=None)
        if best and best.free.quantile(0.4) < 1 + 0.1 * best.free.spread:
            formulas.append(best.model.source.formula)
        for formula in dict.fromkeys(formulas):
            others = tried(S.with_other_settings(formula, kind))
            ranked += [match for match in others if match.raw.share(EXACT) > 0.5]
    cheapest: dict[Model, Match] = {}
    for match in sorted(ranked, key=price):
        cheapest.setdefault(match.model, match)
    ranked = list(cheapest.values())
    few = list(dict.fromkeys(model.source for model in cheapest))[:_KEPT]
    column.matches = [
        match
        for match in ranked
        if match.model.source in few
        and match.cost <= 1.5 * ranked[0].cost + 0.7 * len(column.sample.rows) + 5
    ]
