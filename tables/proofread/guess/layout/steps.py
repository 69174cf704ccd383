"""The step of a column of arguments: how well the rows keep it, and mending those that do not."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise
from math import lcm

from ...figures.arguments import usual_step
from .model import Argument

SAMPLE = 120  # rows that show how a column goes
IN_STEP = 0.9  # A column with so many rows in step is regular.
_DISTINCT = 0.8  # of the values; with more repeats, sorting would make anything look regular
_LONGEST_GAP = 5  # rows whose arguments cannot be read
# Times a power of ten. The powers of 5 are halves, quarters and so on down to sixty-fourths.
_ROUND_STEPS = {1, 2, 3, 4, 6, 12, 15, *(5**n for n in range(1, 7))}


def regularity(values: Sequence[Fraction], ordered: bool = False) -> float:
    """The share of the rows that follow a round step, in their own order or else when sorted."""
    if len(values) < 2:
        return 0.0
    one = lcm(*(x.denominator for x in values[:SAMPLE]))
    whole = [x.numerator * (one // x.denominator) for x in values[:SAMPLE]]  # for speed

    def share(rows: Sequence[int]) -> float:
        steps = [b - a for a, b in pairwise(rows)]
        counts = Counter(steps)
        rising = 2 * sum(step > 0 for step in steps) >= sum(map(bool, steps))
        often = (s for s in counts if (counts[s] > 1 or len(steps) < 3) and (s > 0) == rising)
        good = {step for step in often if _is_round(Fraction(step, one))}
        regular = (s in good and (2 * x) % s == 0 for s, x in zip(steps, rows, strict=False))
        return sum(regular) / (len(whole) - 1)

    in_order = share(whole)
    distinct = sorted(set(whole))
    if in_order > IN_STEP or ordered or len(distinct) < _DISTINCT * len(whole):
        return in_order
    return max(in_order, IN_STEP * share(distinct))


@lru_cache(maxsize=1024)
def _is_round(step: Fraction) -> bool:
    for size in (abs(step) * 10**9, abs(step) * 60, abs(step) * 3600 * 10**3):
        if size and size.denominator == 1 and int(str(size).rstrip("0")) in _ROUND_STEPS:
            return size != abs(step) * 60 or size < 60
    return False


def mended(rows: list[Argument]) -> list[Argument]:
    """An argument that is out of step, or a few that cannot be read, while the rows on both sides
    agree, are taken to be what those say."""
    step = usual_step(row.printed for row in rows)
    rough = [float("nan") if row.printed is None else float(row.printed) for row in rows]
    result, size = list(rows), float(step)
    in_step = sum(abs(b - a - size) < abs(size) / 1000 for a, b in pairwise(rough))
    for at in range(1, len(rows) - 1) if step and in_step > len(rows) / 3 else ():
        above = result[at - 1].value
        if above is None or abs(rough[at] - rough[at - 1] - size) < abs(size) / 1000:
            continue
        gap = range(1, min(_LONGEST_GAP, len(rows) - at))
        ahead = (n for n in gap if rows[at + n].printed is not None)
        if (n := next(ahead, 0)) and rows[at + n].printed == above + (n + 1) * step:
            result[at] = rows[at]._replace(value=above + step)
    return result
