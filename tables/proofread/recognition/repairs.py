"""Rows whose figures belong to another argument than the printed one."""

import math
import re
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise

from ...geodesy.ellipsoids import Ellipsoid
from ..kinds import slip
from ..layout.model import Unused
from .columns import Survey
from .deciding import residuals_of
from .models import NEAR, Sample

_MOST_GAPS = 12
_FIRST_ROWS = 3


class _Witnesses:
    """The recognised columns, as evidence of a row's argument."""

    def __init__(self, found: Survey, ellipsoid: Ellipsoid):
        self._ellipsoid = ellipsoid
        self._columns = []
        self.printed = set(found.arguments)
        for column in found.columns:
            if column.model:
                residuals = residuals_of(found, column.model, column.sample, ellipsoid)
                limit = max(NEAR, 6 * residuals.quantile(0.3))
                if residuals.spread > 2 and limit < NEAR + 0.1 * residuals.spread:
                    estimate = column.model.source.estimator(ellipsoid)
                    self._columns.append((column.entries, column.model, estimate, limit))

    def __bool__(self) -> bool:
        return bool(self._columns)

    def votes(self, row: int, x: Fraction | None, slips: bool = False) -> tuple[int, int]:
        """How many of the row's cells suit the argument, and how many were asked."""
        agree = asked = 0
        for entries, model, estimate, limit in self._columns:
            entry = entries.cells[row]
            if not (entry and entry.figure):
                continue
            asked += 1
            true = math.nan if x is None else estimate(float(x))
            if not math.isfinite(true):
                continue
            sample = Sample.of(entries, [row], 1)
            if not sample.rows:
                continue
            (error,), (right,), _ = model.residuals(sample, [true], self._ellipsoid)
            if abs(error) <= limit:
                agree += 1
            elif slips and 100 < abs(right) < 1e15:
                digits = entry.figure.digits
                slipped = slip(digits, str(abs(round(right))).zfill(len(digits))) != "other"
                agree += slipped or abs(error) < 1e-4 * abs(right)
        return agree, asked


def repair_arguments(found: Survey, ellipsoid: Ellipsoid, unused: Unused) -> None:
    """Put right what the figures show to be misprinted; drop the rows that have no argument."""
    arguments, rows = found.arguments, found.table.rows
    steps = Counter(
        b - a for a, b in pairwise(arguments) if a is not None and b is not None and a != b
    )
    step = steps.most_common(1)[0][0] if steps else Fraction(0)
    witnesses = _Witnesses(found, ellipsoid)
    gaps = _gaps(arguments)
    as_printed, doubtful = list(arguments), []
    for row in range(len(rows)):
        if not _in_sequence(arguments, row, step) and not _repair(
            found, row, step, witnesses, gaps
        ):
            doubtful.append(row)
    # A misprinted degree carries on through its minutes; the first degree is put right from below.
    for above, row in reversed(list(pairwise([-1, *doubtful]))):
        _repair(found, row, step, witnesses, gaps)
        while (row := row - 1) > above and _repair(found, row, step, witnesses, gaps):
            pass
    for row, (printed, right) in enumerate(zip(as_printed, arguments, strict=True)):
        if right is not printed and right is not None:
            implied = rows[row].argument.implied  # a degree that is not printed is no misprint
            if printed is None or ((right - printed) % implied if implied else right != printed):
                found.misprinted.add(row)
    ordered = len(doubtful) < 0.6 * len(rows)  # else being out of sequence means nothing
    for row in doubtful:
        if arguments[row] is None:
            unused.append((rows[row].line, "its argument cannot be read"))
        elif ordered and witnesses and _is_stray(arguments, row, step, witnesses):
            unused.append((rows[row].line, "its figures suit no argument"))
            arguments[row] = None
    found.estimates = type(found.estimates)(
        [math.nan if x is None else float(x) for x in arguments]
    )


def _in_sequence(arguments: list[Fraction | None], row: int, step: Fraction) -> bool:
    above = arguments[row - 1] if row else None
    return above is not None and arguments[row] == above + step


def _gaps(arguments: list[Fraction | None]) -> list[Fraction]:
    """Arguments that an even table would have, and this one lacks."""
    values = sorted(dict.fromkeys(x for x in arguments if x is not None))
    steps = Counter(b - a for a, b in pairwise(values))
    if not steps:
        return []
    step = steps.most_common(1)[0][0]
    gaps = [a + step for a, b in pairwise(values) if b - a > step]
    return [*gaps[:_MOST_GAPS], values[0] - step, values[-1] + step]


def _alternatives(
    found: Survey, row: int, step: Fraction, gaps: list[Fraction]
) -> Iterator[Fraction]:
    arguments = found.arguments
    near = [arguments[at] if 0 <= at < len(arguments) else None for at in range(row - 2, row + 3)]
    for nearer, further, sense in ((near[1], near[0], 1), (near[3], near[4], -1)):
        if nearer is not None:
            yield nearer + sense * step
            if further is not None:
                yield 2 * nearer - further
    x, implied = near[2], found.table.rows[row].argument.implied
    if x is not None and implied:
        yield from (x + implied, x - implied)
        if implied == 1 and row < _FIRST_ROWS:  # The line that gave the degree may be lost.
            yield from (x % 1 + degree for degree in range(90))
    yield from gaps


def _repair(
    found: Survey, row: int, step: Fraction, witnesses: _Witnesses, gaps: list[Fraction]
) -> bool:
    arguments = found.arguments
    printed = arguments[row]
    agree, asked = witnesses.votes(row, printed)
    above, below = (
        arguments[at] if 0 <= at < len(arguments) else None for at in (row - 1, row + 1)
    )
    between = above + step if above is not None and below == above + 2 * step else None
    best = None
    if between is not None and between != printed:
        # Its neighbours say what it is. Only its own figures can gainsay them.
        for_it = witnesses.votes(row, between)[0]
        if for_it > agree or (
            for_it == agree and (printed is None or between in gaps or not agree)
        ):
            best = (
                between
                if for_it or printed is None or witnesses.votes(row, between, True)[0]
                else None
            )
    if best is None and 2 * agree <= asked:
        others = [x for x in dict.fromkeys(_alternatives(found, row, step, gaps)) if x != printed]
        if asked == 1 and printed is not None and not found.table.rows[row].argument.implied:
            # One figure that suits another row is likelier wrong itself.
            others = [x for x in others if x not in witnesses.printed]
        votes = [witnesses.votes(row, x)[0] for x in others]
        if votes and max(votes) > agree and 2 * max(votes) >= asked:
            best = others[votes.index(max(votes))]
    if best is None:
        return False
    arguments[row] = best
    return True


def _is_stray(
    arguments: list[Fraction | None], row: int, step: Fraction, witnesses: _Witnesses
) -> bool:
    """Whether a line that is out of sequence has no figure even like the right one."""
    x = arguments[row]
    assert x is not None
    above, below = (
        arguments[at] if 0 <= at < len(arguments) else None for at in (row - 1, row + 1)
    )
    if below == x + step or (
        above is not None and below is not None and min(above, below) < x < max(above, below)
    ):
        return False
    agree, asked = witnesses.votes(row, x, slips=True)
    return bool(asked) and not agree and len(arguments) > 3


def is_degree_as_zero(text: str, right: str) -> bool:
    """Whether the printed argument is the right one with a 0 for its degree sign."""
    digits = re.sub(r"\D", "", text)
    return "°" not in text and any(
        digits == re.sub(r"\D", "", form.replace("°", "0"))
        for form in (right, right + "0", right + "00", right.replace("°0", "°"))
    )
