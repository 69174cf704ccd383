"""How likely the witnesses' errors are under a tree of descent. All values are natural logarithms.

Each copyist adds errors of his own, and corrects some of those that he finds. Nobody knows his
rates, so the likelihood is averaged over all rates, with the expectations that are set out here.
"""

from collections.abc import Sequence
from functools import cache
from itertools import pairwise
from math import comb, lgamma, log
from typing import NamedTuple

import numpy as np

from ..methods.series import Floats
from .trees import ROOT, Tree, is_lost

# The copyists of one table make about as many errors as each other: most of them within a third
# (a gamma distribution of shape 9), and the rest any number (one of shape 1). Whoever computed the
# table is as likely to be unlike them, and then makes some times as many.
_ALIKE, _SHARE_ALIKE, _COMPUTERS_ERRORS = 9, 0.85, 3
# A copyist who corrects finds about a fifth of the errors, and seldom half: a beta distribution.
_CORRECTS, _KEEPS = 2, 8
_FAITHFUL = np.array([0.95, 0.15])  # In one family hardly anyone corrects; in another, most do.
_LOST = log(0.4)  # A source that nobody has seen is assumed only with cause,
_TWO_SOURCES = log(1 / 20)  # and so is a copyist with two books before him.
_FULLER = log(1 / 10)  # A copy seldom has many cells that its source lacks.
_MANY = 0.1  # of its cells


class Witness(NamedTuple):
    """Bit masks. The errors of all the witnesses are numbered in the order of the table."""

    has: int
    lacks: int  # It may do neither, if it does not have the cell or the places.
    cells: int


class Likelihood:
    """`chances` says for each error how likely it is that a new error is just this one."""

    def __init__(self, witnesses: Sequence[Witness], chances: Sequence[float]) -> None:
        self.witnesses = witnesses
        self._every = (1 << len(chances)) - 1
        self._by_chance: dict[float, int] = {}
        for at, chance in enumerate(chances):
            rough = round(2 * log(chance)) / 2
            self._by_chance[rough] = self._by_chance.get(rough, 0) | 1 << at
        self._cells = max(witness.cells.bit_count() for witness in witnesses)
        most = 2 * max(witness.has.bit_count() for witness in witnesses) + 2
        self._rates = np.geomspace(0.2, most, 32)  # of errors to a copy, each as likely as another
        self._of_gains = cache(self._gains)
        self._of_mixture = cache(self._mixture)

    def __call__(self, tree: Tree) -> float:
        seen, known, cells = self._seen(tree)
        states, arisen = {ROOT: 0}, 0
        total, gains, losses = 0.0, [], []
        for node in tree.order[1:]:
            parent = tree.parents[node]
            found, below, forks = states[parent], *seen[node]
            if is_lost(node):
                total += _LOST
                has, unknown = 0, self._every
            else:
                has, unknown = self.witnesses[node].has, self._unknown(node)
            # Where a node is silent, it has what two of its lines have, and what it hands on.
            states[node] = has | unknown & (forks | found & (below | ~known[node]))
            inherited, supplied = found & known[node], cells.get(parent, -1)
            if (second := tree.seconds.get(node)) is not None:
                other = self.witnesses[second]
                choices = (found & other.lacks | other.has & ~found & known[parent]) & ~unknown
                total += self._of_mixture(choices, found & choices, has & choices)
                found |= other.has
                inherited, supplied = found & known[node] & ~choices, supplied | other.cells
            if node >= 0 and parent >= 0:
                own_cells = self.witnesses[node].cells
                is_fuller = (own_cells & ~supplied).bit_count() > _MANY * own_cells.bit_count()
                total += _FULLER * is_fuller
            new = states[node] & ~found
            if again := new & arisen:
                total += sum(c * (again & x).bit_count() for c, x in self._by_chance.items())
            arisen |= new
            gains.append(self._of_gains(new.bit_count(), cells[node].bit_count(), parent == ROOT))
            kept = (inherited & states[node]).bit_count()
            losses.append(_losses(inherited.bit_count() - kept, kept))
        return total + _averaged(gains) + _averaged(losses)

    def _unknown(self, node: int) -> int:
        return self._every & ~(self.witnesses[node].has | self.witnesses[node].lacks)

    def _seen(
        self, tree: Tree
    ) -> tuple[dict[int, tuple[int, int]], dict[int, int], dict[int, int]]:
        """For each node: the errors that show in its branch, and those that show in two lines
        under it; the errors of which its branch says anything; and the cells that it must have."""
        seen: dict[int, tuple[int, int]] = {}
        known: dict[int, int] = {}
        cells: dict[int, int] = {}
        covered: dict[int, int] = {}
        for node in tree.order[:0:-1]:
            once = twice = told = some = several = 0
            for child in tree.children[node]:
                below = seen[child][0]
                once, twice, told = once | below, twice | once & below, told | known[child]
                some, several = some | covered[child], several | some & covered[child]
            if is_lost(node):
                seen[node], known[node] = (once, twice), told
                cells[node], covered[node] = several, some
            else:
                own = self.witnesses[node]
                seen[node] = own.has | once & ~own.lacks, twice
                known[node] = told | own.has | own.lacks
                cells[node], covered[node] = own.cells, own.cells | some
        return seen, known, cells

    def _gains(self, count: int, cells: int, is_first: bool) -> Floats:
        """Of so many new errors in so many cells, at each of the family's possible rates."""

        def under(shape: float, rates: Floats) -> Floats:
            scale = shape / rates
            tail = (shape + count) * np.log(scale + max(cells, 1) / self._cells)
            return np.asarray(lgamma(shape + count) - lgamma(shape) + shape * np.log(scale) - tail)

        copied = np.logaddexp(
            log(_SHARE_ALIKE) + under(_ALIKE, self._rates),
            log(1 - _SHARE_ALIKE) + under(1, self._rates),
        )
        if is_first:
            copied = np.logaddexp(copied, under(1, _COMPUTERS_ERRORS * self._rates)) - log(2)
        return np.asarray(copied)

    def _mixture(self, choices: int, firsts: int, taken: int) -> float:
        """Where two sources differ, a copy follows either at random, or each for a stretch."""
        at_random = 0.0
        for offered in firsts, choices & ~firsts:
            kept = (offered & taken).bit_count()
            at_random += _beta(1 + kept, 1 + offered.bit_count() - kept)
        others = firsts ^ taken  # where it follows the second
        sides = [others >> at & 1 for at in range(choices.bit_length()) if choices >> at & 1]
        turns = sum(a != b for a, b in pairwise(sides))
        in_stretches = -log(2 * len(sides) * comb(len(sides) - 1, turns)) if sides else 0
        either = float(np.logaddexp(at_random, in_stretches)) - log(2)
        return either + _TWO_SOURCES - log(len(self.witnesses))


def _beta(a: float, b: float) -> float:
    return lgamma(a) + lgamma(b) - lgamma(a + b)


@cache
def _losses(corrected: int, kept: int) -> Floats:
    """Of just these corrections, in each kind of family."""
    corrector = np.log(1 - _FAITHFUL) + _beta(_CORRECTS + corrected, _KEEPS + kept)
    corrector -= _beta(_CORRECTS, _KEEPS)
    return np.asarray(corrector if corrected else np.logaddexp(corrector, np.log(_FAITHFUL)))


def _averaged(lines: list[Floats]) -> float:
    """Over what the whole family has in common."""
    return float(np.logaddexp.reduce(np.add.reduce(lines)))
