"""What the argument of a table is, and what each of its columns may be."""

import math
from fractions import Fraction

from ...errors import InputError
from ...exact.rounding import to_units
from ...geodesy.ellipsoids import Ellipsoid
from ...notation.angles import GON
from ..entries import Entries, read_entries
from ..headings import is_difference
from ..layout.model import Transcription
from . import sources as S
from .columns import Column, Survey
from .differences import Differences, differences
from .matching import Match
from .models import EXACT, Sample, shuffled
from .requests import DIFFERENCE, OPEN, SKIP, Request
from .screening import screen

_SAMPLE = 40
_SIGNS = {"+": "1", "-": "-1", "−": "-1"}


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
    samples = [Sample.of(column, order, _SAMPLE) for column in entries]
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
        if found.is_beyond_doubt:
            break
    return best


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
            if column.wanted == DIFFERENCE and not column.differences:
                column.differences = _plain_differences(found, at)
            if column.differences:
                column.matches = []


def _plain_differences(found: Survey, at: int) -> Differences | None:
    """For a column that is named as differences, however badly its figures bear that out."""
    of = next((i for i in reversed(range(at)) if found.columns[i].matches), None)
    if of is None:
        return None
    column, other = found.columns[at], found.columns[of]
    in_last_places = not column.entries.places
    signed = any(value < 0 for value in column.sample.values)
    return Differences(of, 1, int(signed), other.entries.places * in_last_places, None, 0.0)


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
