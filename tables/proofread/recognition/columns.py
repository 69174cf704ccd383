"""What each column of a table may be, before the ellipsoid is settled."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction

from ...errors import InputError, quoted
from ...exact.rounding import to_units
from ...geodesy.ellipsoids import Ellipsoid
from ...geodesy.formulas import Formula
from ...notation.angles import GON
from ..entries import Entries, read_entries
from ..headings import is_difference, quantity_hint
from ..layout.model import Transcription
from . import sources as S
from .differences import Differences, differences
from .matching import Match, matches, may_match
from .models import EXACT, NEAR, Model, Residuals, Sample, agrees, drifts, shuffled
from .requests import DIFFERENCE, OPEN, SKIP, Request

SAMPLE = 40
_KEPT = 5  # sources that a column may still be when the ellipsoid is chosen
_GLANCE = 14  # cells on which most sources are already seen not to fit
# Every ellipsoid of the books has nearly the shape of one of these.
_SHAPES = [
    Ellipsoid(name) for name in ("bessel-jordan", "WGS84", "krass", "intl", "clrk66", "clrk80")
]
_SIGNS = {"+": "1", "-": "-1", "−": "-1"}


@dataclass(eq=False)
class Column:
    heading: str
    entries: Entries
    sample: Sample
    wanted: Formula | str = OPEN
    matches: list[Match] = field(default_factory=list)
    hinted: set[S.Source] = field(default_factory=set)
    # What it turns out to be: one of these three, or nothing.
    model: Model | None = None
    differences: Differences | None = None
    repeats: Fraction | None = None  # the argument again, times this
    remark: str = ""

    @property
    def forced(self) -> bool:
        return isinstance(self.wanted, Formula)

    @property
    def fit(self) -> float:
        """The share of its cells that something accounts for, to the last place."""
        if self.repeats or self.wanted == SKIP or not self.sample.rows:
            return 1.0
        if self.differences:
            return self.differences.share
        return self.matches[0].free.share(NEAR) if self.is_matched else 0.0

    @property
    def is_matched(self) -> bool:
        return bool(self.matches) and self.accepts(self.matches[0].model, self.matches[0].free)

    def accepts(self, model: Model, residuals: Residuals) -> bool:
        """Whether the figures agree beyond chance. Only a likely quantity may drift from them."""
        hinted = model.source in self.hinted
        return agrees(residuals, hinted) or (
            (hinted or model.source.rarity < 0.3) and drifts(residuals, hinted)
        )


@dataclass(eq=False)
class Survey:
    """A table with one understanding of its argument."""

    table: Transcription
    scale: S.Scale
    arguments: list[Fraction | None]
    estimates: S.Estimates
    order: list[int]
    columns: list[Column]
    complaint: InputError | None = None  # why --columns does not suit it
    misprinted: set[int] = field(default_factory=set)  # rows whose argument was put right

    @property
    def is_known(self) -> bool:
        return any(column.model for column in self.columns)

    def explained(self) -> float:
        """About how many printed digits are accounted for."""
        total = 0.0
        for column in self.columns:
            sample = column.sample
            cells = sum(column.entries.cells[row] is not None for row in self.order)
            if column.repeats or column.differences or column.wanted == SKIP:
                total += cells * column.fit * sum(sample.digits) / max(1, len(sample.rows))
            elif column.is_matched:
                misses = [
                    1.5 * math.log10(max(1, 2 * abs(e))) for e in column.matches[0].free.errors
                ]
                right = sum(max(0, n - miss) for n, miss in zip(sample.digits, misses, strict=True))
                total += cells * right / len(sample.rows)
        valued = any(c.matches and c.fit > 0.25 for c in self.columns)
        return total + valued * sum(len(row.argument.text) for row in self.table.rows) * 0.5


def survey(table: Transcription, request: Request, ellipsoid: Ellipsoid) -> Survey | None:
    """The table under the understanding of its argument that accounts for most."""
    entries = [
        read_entries(
            [
                _SIGNS.get(row.cells[at].text, row.cells[at].text)
                if heading.startswith("sign")
                else row.cells[at].text
                for row in table.rows
            ]
        )
        for at, heading in enumerate(table.headings)
    ]
    order = shuffled([at for at, row in enumerate(table.rows) if row.argument.value is not None])
    samples = [Sample.of(column, order, SAMPLE) for column in entries]
    scales = S.scales(table, request.sources)
    if len(request.words) > len(entries) and request.words[0] in S.NAMED_SCALES and not table.angle:
        scales = [S.NAMED_SCALES[request.words[0]]] if scales else []
    best, most = None, -1.0
    for scale in scales:
        arguments = [
            None if (x := row.argument.value) is None else scale.value(x) for row in table.rows
        ]
        floats = [math.nan if x is None else float(x) for x in arguments]
        columns = [Column(*parts) for parts in zip(table.headings, entries, samples, strict=True)]
        found = Survey(table, scale, arguments, S.Estimates(floats), order, columns)
        _place_all(found, request, ellipsoid)
        explained = found.explained() - (0.5 if found.complaint else 0)
        if explained > 1.05 * most or best is None:
            best, most = found, explained
        if any(_beyond_doubt(column) for column in columns):
            break
    return best


def _beyond_doubt(column: Column) -> bool:
    if not column.matches:
        return False
    free = column.matches[0].free
    return free.share(NEAR) > 0.4 and len(free.errors) > 3 and free.spread > 100


def _place_all(found: Survey, request: Request, ellipsoid: Ellipsoid) -> None:
    for at, column in enumerate(found.columns):
        column.repeats = _repeats(found, column)
        if not column.repeats:
            column.differences = _differences(found, at, False)
    try:
        _assign(found.columns, request)
    except InputError as error:
        found.complaint = error
    for at, column in enumerate(found.columns):
        if column.wanted == SKIP or column.forced:
            column.repeats = column.differences = None
        if column.wanted == SKIP or column.repeats or not column.sample.rows:
            continue
        if column.wanted != DIFFERENCE and not (
            column.differences and is_difference(column.heading)
        ):
            try:
                screen(found, column, request, ellipsoid)
            except InputError as error:
                found.complaint = error
        named = column.matches and column.matches[0].model.source in column.hinted
        if column.forced or (named and column.matches[0].free.share(EXACT) > 0.5):
            column.differences = None
        else:
            column.differences = _differences(found, at, True) or column.differences
            if column.differences:
                column.matches = []


def _assign(columns: list[Column], request: Request) -> None:
    """Hand out the entries of --columns, which may leave out what is no quantity."""
    entries, words = request.entries, request.words
    if not entries:
        return
    open_to = [column for column in columns if not column.repeats]
    plain = [
        c for c in open_to if not c.differences and not c.heading.startswith(("diff_", "sign_"))
    ]
    options = [(entries, words)]
    if words[0] in S.NAMED_SCALES or words[0] == SKIP:
        options.append((entries[1:], words[1:]))
    for size in range(1, len(entries) // 2 + 1):  # the same for each of several blocks
        for gap in (0, 1):
            block = words[:size]
            if [*block, *([SKIP] * gap + block) * ((len(words) - size) // (size + gap))] == words:
                options.append((entries[:size], block))
    fits = [
        (given, targets)
        for given, _ in options
        for targets in (columns, open_to, plain)
        if len(given) == len(targets)
    ]
    named_argument = words[0] in S.NAMED_SCALES and entries[0] == OPEN
    given, targets = fits[0] if fits else (entries[named_argument:], open_to)
    if len(given) > len(targets):
        raise InputError(
            f"--columns names {len(given)} columns, but the table has {len(targets)} "
            "beside its argument; leave some out"
        )
    for column, entry in zip(targets, given, strict=False):
        column.wanted = entry


def _repeats(found: Survey, column: Column) -> Fraction | None:
    """The factor, if the column is the argument in another unit, as latitude_deg is."""
    rows = column.sample.rows
    if found.scale.kind.startswith("log") or (
        len(rows) < 3 and not column.heading.endswith(("_deg", "_gon"))
    ):
        return None
    for factor in (Fraction(1), 1 / GON if found.scale.kind == "angle" else Fraction(1, 1000)):
        same = 0
        for row in rows:
            entry, x = column.entries.cells[row], found.arguments[row]
            same += bool(
                entry and x is not None and entry.units == to_units(x * factor, entry.places)
            )
        if rows and same > 0.6 * len(rows) and (len(set(column.sample.values)) > 0.6 * len(rows)):
            return factor
    return None


def _differences(found: Survey, at: int, true: bool) -> Differences | None:
    """Against another column as printed, or as it should be: it may be full of errors."""
    column = found.columns[at]
    for other in range(at - 1, max(-1, at - 9), -1):
        entries = found.columns[other].entries
        match = next(iter(found.columns[other].matches), None) if true else None
        if found.columns[other].repeats or (true and not match):
            continue

        def value(row: int, entries: Entries = entries, match: Match | None = match) -> float:
            if match:
                estimates = found.estimates.of(match.model.source, match.ellipsoid, [row])
                return match.model.predicted(estimates, match.ellipsoid)[0]
            entry = entries.cells[row]
            return entry.value if entry and entry.figure else math.nan

        angle = found.scale.kind == "angle"
        if manner := differences(other, entries, column.sample, found.arguments, value, angle):
            return manner
    return None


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
        names = quantity_hint(column.heading) | {column.heading}
        given = [source for source in request.sources if S.kind_of(source.variable) == kind]
        own = list(S.of_heading(column.heading, kind, request.at))
        known = S.catalogue(kind, request.at)
        column.hinted = {*given, *own, *(source for source in known if source.name in names)}
        given.sort(key=lambda source: source.name not in names)
        ranked = list(tried(list(dict.fromkeys(given + own))))
        if not any(match.free.share(EXACT) > 0.9 for match in ranked):
            ranked += tried([source for source in known if source not in given + own])
        formulas = [Formula(name) for name in names & {"R", "log_R"}]
    likeliest = list(dict.fromkeys(match.model.source for match in sorted(ranked, key=price)))
    for other in _SHAPES:
        if other != ellipsoid and not any(_is_settled(found, column, match) for match in ranked):
            ranked += tried(likeliest[:_KEPT], other)
    if not request.at and not any(_share_exact(found, column, match) > 0.5 for match in ranked):
        formulas += [match.model.source.formula for match in sorted(ranked, key=price)[:1]]
        for formula in dict.fromkeys(formulas):
            others = tried(S.with_other_settings(formula, kind))
            ranked += [match for match in others if _share_exact(found, column, match) > 0.5]
    best: dict[Model, Match] = {}
    for match in sorted(ranked, key=price):
        best.setdefault(match.model, match)
    ranked = list(best.values())
    few = list(dict.fromkeys(model.source for model in best))[:_KEPT]
    column.matches = [
        match
        for match in ranked
        if match.model.source in few
        and match.cost <= 1.5 * ranked[0].cost + 0.7 * len(column.sample.rows) + 5
    ]


def _share_exact(found: Survey, column: Column, match: Match) -> float:
    """With no constant adjusted."""
    if match.free.share(EXACT) <= 0.4:
        return 0.0
    estimates = found.estimates.of(match.model.source, match.ellipsoid, column.sample.rows)
    return match.model.residuals(column.sample, estimates, match.ellipsoid).share(EXACT)


def _is_settled(found: Survey, column: Column, match: Match) -> bool:
    return match.free.spread > 20 and _share_exact(found, column, match) > 0.5
