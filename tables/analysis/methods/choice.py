"""Which method to name: the simplest that no other, and no mere pattern, clearly outdoes."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from . import roundings
from .constants import Adjustable, fitted, of_any_function
from .familiar import Familiar
from .interpolation import interpolations
from .logarithms import Factor, with_logarithms
from .patternless import BIAS, SCATTER, pattern_of, patternless
from .scoring import Trial, is_hit, tried
from .series import Floats, Replay, Series

# Odds, in bits, after each side has paid its price.
MARGIN = 8.0  # against a simpler account: 250 to 1
_AGAINST_CHANCE = 4.0  # Scatter is fitted to the errors, and so is a hard rival.

_FEWEST_EXPLAINED = 3  # wrong figures; one or two may be misprints that fall by chance
_SMALL = 2.5  # units; any computation may leave such an error
_MOST_LEFT_OVER = 1 / 4  # of the cells, as misprints
_MOST_SCATTER = 1 / 4  # of the size of the errors, which a method may leave unexplained
_SHARP = 0.13  # units; with so little scatter, nine figures in ten are still reproduced
# More last digits than this are wrong by the computing, and not by the printing.
_MOST_SLIPS, _MOST_SLIPS_SHARE = 4, 0.15


class Makeup(NamedTuple):
    """What is known of the function besides its values."""

    constants: Sequence[Adjustable] = ()
    factors: Sequence[Familiar] = ()  # by which the whole of it has been wrong
    products: Sequence[Sequence[Factor]] = ()
    log_scale: float | None = None  # what 1 is printed as, if it is a logarithm


@np.errstate(all="ignore")
def method_of(
    series: Series, makeup: Callable[[], Makeup] = Makeup, unknowns: Adjustable | None = None
) -> Trial:
    """`unknowns` are the constants that the formula leaves open. `makeup` is called if need be."""
    simplest = simplest_of(series, unknowns)
    if not _may_be_of_method(series.residuals - simplest.replay.shifts):
        return simplest
    patterns = list(patternless(series))
    chosen, least = simplest, simplest.bits  # of all simpler methods, named or not
    for replays, scatters in _methods(series, makeup):
        trials = _ranked(series, replays, scatters)
        better = [t for t in trials if t.bits + MARGIN <= chosen.bits and t.bits < least]
        least = min([least, *(trial.bits for trial in trials)])
        chosen = next((trial for trial in better if _holds(series, trial, patterns)), chosen)
        if chosen.bits < 2 * MARGIN:
            break  # The remaining methods cost more than they could gain.
    if chosen is not simplest:
        return chosen
    pattern = min(patterns, key=lambda trial: trial.bits)
    slips = (simplest.misprints & (np.abs(series.residuals) < _SMALL)).sum()
    if pattern.bits + MARGIN > simplest.bits and slips <= max(
        _MOST_SLIPS, _MOST_SLIPS_SHARE * len(series)
    ):
        return simplest
    return pattern._replace(reproduced=is_hit(series.residuals))


@np.errstate(all="ignore")
def simplest_of(series: Series, unknowns: Adjustable | None = None) -> Trial:
    """The function itself, rounded; with the best values of its open constants, if it has any."""
    trials = _ranked(series, fitted(series, unknowns)) if unknowns else []
    return trials[0] if trials else tried(series, roundings.rounded(series), scatters=False)


def _may_be_of_method(misses: Floats) -> bool:
    """A method gives small errors, or large ones side by side, and never just one or two."""
    wrong = ~is_hit(misses)
    beside = np.convolve(wrong, [1, 0, 1])[1:-1] > 0
    is_dense = wrong.mean() > _MOST_LEFT_OVER  # as where every other entry was interpolated
    return bool(
        (wrong & (is_dense | beside | (np.abs(misses) < _SMALL))).sum() >= _FEWEST_EXPLAINED
    )


def _methods(
    series: Series, makeup: Callable[[], Makeup]
) -> Iterator[tuple[Iterable[Replay], bool]]:
    """The simplest first, each with whether the values may scatter about it."""
    yield roundings.truncated(series), True
    yield roundings.rounded_twice(series), False
    known = makeup()
    constants = [*known.constants, *of_any_function(series, known.factors)]
    yield (replay for each in constants for replay in fitted(series, each)), True
    yield with_logarithms(series, known.products, known.log_scale), True
    yield interpolations(series), True


def _ranked(series: Series, replays: Iterable[Replay], scatters: bool = True) -> list[Trial]:
    return sorted((tried(series, replay, scatters) for replay in replays), key=lambda t: t.bits)


def _holds(series: Series, trial: Trial, patterns: list[Trial]) -> bool:
    """Whether it accounts for the errors, and better than a pattern without a method does."""
    size = pattern_of(series.residuals, trial.misprints).size
    is_sharp = trial.scatter <= _SHARP
    if (
        (~is_hit(series.residuals) & ~trial.misprints).sum() < _FEWEST_EXPLAINED
        or trial.misprints.mean() > _MOST_LEFT_OVER
        or not (is_sharp or trial.scatter <= _MOST_SCATTER * size)
    ):
        return False

    def needed(pattern: Trial) -> float:
        kind = pattern.replay.variant
        if kind == BIAS and trial.replay.method in ("truncated", "rounded_twice"):
            return 0  # Each is a bias, of one particular size.
        # A wrong constant gives a smooth drift, so that a drift is the same fit under no name.
        if trial.replay.method == "constant" and kind != SCATTER and (kind != BIAS or is_sharp):
            return -MARGIN
        return _AGAINST_CHANCE

    return all(trial.bits + needed(pattern) <= pattern.bits for pattern in patterns)
