"""How many errors two tables would share if they had been computed apart."""

import math
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable
from typing import NamedTuple

# Two gross errors in one cell are the same error far less often than this.
SAME_SLIP = 1 / 9
SIGNIFICANT = 0.01
SMALL = (-2, -1, 1, 2)  # errors that any computation may leave; the others are gross


class Pair(NamedTuple):
    """The errors of one cell in the two tables, in units of the last common place."""

    original: int
    reprint: int
    column: Hashable
    # Values near a half go wrong in any computation, so they are shuffled only among themselves.
    closeness: int


class Evidence(NamedTuple):
    cells: int
    original_errors: int
    reprint_errors: int
    shared: int
    expected: float
    probability: float

    @property
    def beyond_chance(self) -> bool:
        return self.probability < SIGNIFICANT


def evidence(pairs: Iterable[Pair]) -> Evidence:
    """Shuffle each table's errors among like cells: how often would so many coincide?"""
    pairs = list(pairs)
    columns: dict[Hashable, list[Pair]] = defaultdict(list)
    strata: dict[Hashable, list[Pair]] = defaultdict(list)
    for pair in pairs:
        columns[pair.column].append(pair)
        strata[pair.column, pair.closeness].append(pair)
    expected = 0.0
    for cells in strata.values():
        ours, theirs = Counter(p.original for p in cells), Counter(p.reprint for p in cells)
        expected += sum(ours[error] * theirs[error] for error in SMALL) / len(cells)
    for cells in columns.values():
        gross = sum(abs(p.original) > 2 for p in cells) * sum(abs(p.reprint) > 2 for p in cells)
        expected += SAME_SLIP * gross / len(cells)
    shared = sum(pair.original == pair.reprint != 0 for pair in pairs)
    wrong = (sum(pair.original != 0 for pair in pairs), sum(pair.reprint != 0 for pair in pairs))
    return Evidence(len(pairs), *wrong, shared, expected, at_least(shared, expected))


def at_least(count: int, mean: float) -> float:
    """Poisson's tail. It is wider than the true one, so it errs against a charge of copying."""
    if count == 0:
        return 1.0

    def term(k: int) -> float:
        return math.exp(k * math.log(mean) - mean - math.lgamma(k + 1))

    if count <= mean:
        return max(0.0, 1 - sum(map(term, range(count))))
    return min(1.0, sum(map(term, range(count, count + 60 + round(10 * math.sqrt(mean))))))
