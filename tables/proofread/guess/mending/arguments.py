"""Rows whose figures say that their argument is misprinted, or that they are no rows at all."""

from dataclasses import replace
from fractions import Fraction

import numpy as np

from ...figures.arguments import usual_step
from ...figures.samples import EXACT, NEAR, Sample
from ..series.table_guess import TableGuess

_ORDERED = 0.7  # of a table's steps must be alike, for a row to be out of step
_FOREIGN = 0.02  # of its size; a figure that is further off may be of something else
_MOST_TRIED = 2000


def with_arguments_mended(guess: TableGuess) -> TableGuess:
    arguments, scale = list(guess.arguments), guess.scale
    step = usual_step(arguments)
    if not (step and guess.is_known):
        return guess
    in_step = np.abs(np.diff(guess.x) - float(step)) < abs(float(step)) / 1000
    rows = guess.table.arguments
    pending = {row + more for row in np.flatnonzero(~in_step).tolist() for more in (0, 1)}
    pending |= {at for at, row in enumerate(rows) if row.printed is not row.value}
    queue = sorted(pending, reverse=True)[-_MOST_TRIED:]
    tried = list(queue)
    rows_at = {x: at for at, x in enumerate(arguments)} if queue else {}
    while queue:
        at = queue.pop()
        now = _errors(guess, at, arguments[at])
        best, most = arguments[at], sum(error <= NEAR for error in now)
        if most == len(now) and best is not None:
            continue
        printed = rows[at].printed
        options = [None if printed is None else scale.value(printed)]
        options += [
            x - side * step
            for side in (-1, 1)
            if 0 <= at + side < len(arguments) and (x := arguments[at + side]) is not None
        ]
        for x in dict.fromkeys(options):
            count = 0 if x is None else sum(e <= EXACT for e in _errors(guess, at, x))
            # One misprint can give the figure of another row; it takes more to double that row.
            if count and (other := rows_at.get(x, at)) != at and arguments[other] == x:
                count -= any(e <= EXACT for e in _errors(guess, other, x))
            if count > most:
                best, most = x, count
        if best != arguments[at]:
            arguments[at] = best
            queue += [row for row in (at - 1, at + 1) if 0 <= row < len(arguments)]
    onwards = np.diff(guess.x) * float(step) > 0
    if in_step.mean() <= _ORDERED:  # Where the steps are uneven, only a step back is out of place.
        tried = [at for at in tried if not onwards[max(0, at - 1) : at + 1].all()]
    for at in tried if onwards.mean() > _ORDERED else ():
        if _is_foreign(guess, arguments, at, step):
            arguments[at] = None
    return replace(guess, arguments=arguments)


def _errors(guess: TableGuess, row: int, x: Fraction | None, relative: bool = False) -> list[float]:
    found = []
    for series in guess.series:
        if series.model:
            sample = Sample.of(series.entries, guess.x, [row])
            sample = sample._replace(x=np.full(len(sample.x), np.nan if x is None else float(x)))
            sample = sample.of_cells(sample.values != 0)  # A zero is right for too many rows.
            sizes = 1 + np.abs(sample.values) / sample.units if relative else 1
            found += (np.abs(series.model.errors(sample)) / sizes).tolist()
    return found


def _is_foreign(
    guess: TableGuess, arguments: list[Fraction | None], at: int, step: Fraction
) -> bool:
    x = arguments[at]
    beside = [
        y for y in arguments[max(0, at - 1) : at] + arguments[at + 1 : at + 2] if y is not None
    ]
    if x is None or any(0 < abs(y - x) <= abs(step) for y in beside):
        return False
    if len(beside) == 2 and min(beside) < x < max(beside):
        return False
    return min(_errors(guess, at, x, relative=True), default=1) > _FOREIGN
