"""Found cells say where the others stand: following a series through the loose figures."""

from collections import Counter
from collections.abc import Callable, Iterator
from math import isfinite

from ...figures.samples import EXACT
from ...judge.kinds import slip
from .pool import Loose, Pool

WINDOW = 60  # words from one figure of a series to the next, at most
_LONGEST_GAP = 12  # arguments in a row for which nothing is found
_NEAR = 3  # words
_FEWEST_DIGITS = 3  # Shorter figures are too often right by chance, unless they stand in place.

# The value at the kth argument of the series, on the printed scale.
Predicted = Callable[[int], float]


def usual_lag(places: dict[int, int]) -> int:
    lags = Counter(places[k + 1] - at for k, at in places.items() if k + 1 in places)
    return lags.most_common(1)[0][0] if lags else 1


def miss(loose: Loose, value: float, is_log: bool) -> float:
    """In units of its last place; a logarithm may have tens added."""
    apart = loose.value - value
    if is_log and loose.figure.pointed:
        apart = (apart + 5) % 10 - 5
    return abs(apart) / loose.unit


def followed(
    pool: Pool, known: dict[int, int], predicted: Predicted, digits: int, is_log: bool
) -> dict[int, Loose]:
    """More figures of a series whose kth stands at the word `known[k]` and has so many digits.

    First come those that are right, wherever they stand nearby. What then stands in a gap is
    taken however damaged, if its place leaves no doubt.
    """
    places, found, lag = dict(known), {}, usual_lag(known)

    def right(k: int, near: int, apart: int) -> Loose | None:
        value, due = predicted(k), near + apart * lag
        for at in sorted(
            range(min(near, due) - WINDOW, max(near, due) + WINDOW), key=lambda at: abs(at - due)
        ):
            for loose in pool.starting.get(at, ()):
                telling = loose.significant >= max(_FEWEST_DIGITS, digits - 1) or (
                    at == due and loose.significant
                )
                if telling and pool.is_free(loose) and miss(loose, value, is_log) <= EXACT:
                    short = loose.significant < digits - 1 and len(loose.figure.digits) < digits
                    if not short or miss(loose, value, is_log) < 1e-6:
                        return loose
        return None

    for side in (1, -1):
        k = last = min(places) if side > 0 else max(places)
        while abs(k - last) <= _LONGEST_GAP or min(places) < k < max(places):
            k += side
            if (
                k not in places
                and abs(k - last) <= _LONGEST_GAP
                and isfinite(predicted(k))
                and (loose := right(k, places[last], k - last))
            ):
                found[k], places[k] = loose, loose.first
                pool.claim(loose)
            last = k if k in places else last
    for k in range(min(places) - 1, max(places) + 2):
        if (
            k not in places
            and isfinite(predicted(k))
            and (loose := next(_in_gap(pool, places, k, lag, predicted(k)), None))
        ):
            found[k] = loose
            pool.claim(loose)
    return found


def _in_gap(pool: Pool, places: dict[int, int], k: int, lag: int, value: float) -> Iterator[Loose]:
    """What stands just where both neighbours put it; or near them, and is a slip from right."""
    sides = [side for side in (-1, 1) if k + side in places]
    due = [places[k + side] - side * lag for side in sides]
    lengths = {len(f.cell.text) for side in sides for f in pool.starting.get(places[k + side], ())}
    near = [at + more for at in due for more in range(-_NEAR, _NEAR + 1)] if len(due) > 1 else []
    for at in dict.fromkeys(due + near):
        for loose in reversed(pool.starting.get(at, ())):
            if pool.is_free(loose) and len(loose.cell.text) in lengths:
                digits = loose.figure.digits
                right = f"{abs(value) * 10.0**loose.figure.places:.0f}".zfill(len(digits))
                if due.count(at) > 1 or (
                    len(digits) > _FEWEST_DIGITS and slip(digits, right) != "other"
                ):
                    yield loose


def leaves_smoothly(pool: Pool, places: dict[int, int], predicted: Predicted, is_log: bool) -> bool:
    """Whether the figures go on beyond an end, and part from the function by degrees.

    Then the function only touches their curve, and is not theirs.
    """
    lag = usual_lag(places)
    for end, side in ((min(places), -1), (max(places), 1)):
        steps = 0
        for more in (1, 2, 3):
            value, before = predicted(end + side * more), predicted(end + side * (more - 1))
            for loose in pool.starting.get(places[end] + side * more * lag, ()):
                step = abs(value - before) / loose.unit
                if (
                    0.5 < miss(loose, value, is_log) < 3 + step / 2
                    and loose.significant >= _FEWEST_DIGITS
                ):
                    steps += 1
                    break
        if steps > 1:
            return True
    return False
