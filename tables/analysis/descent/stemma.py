"""The tree that accounts best for the witnesses' errors, with only those lines that they settle."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations
from math import exp, log
from typing import NamedTuple

from .likelihood import Likelihood, Witness
from .trees import ROOT, Tree, is_lost

SETTLED = 2 / 3  # A line is drawn if it is twice as likely as all others together.
_WORTH_NAMING = 0.05  # of the likelihood, for a rival source
_RIVALS = 6.0  # Trees that are e⁶ times less likely than the best change no verdict.
_MOST_TREES = 12_000  # that are tried once the best is found, to see whether it has rivals
_FEWEST_BORROWED = 2  # errors from each of two sources
_MIXTURES = 4  # from which a search is begun
_LETTERS = "αβγδεζηϑικλμνξπρστυφ"

COPY, FIRST, TWO_SOURCES = "copy", "first", "two_sources"
UNSETTLED, UNRELATED = "unsettled", "unrelated"
LOST = "a lost source"


class Rival(NamedTuple):
    """One account of a witness: the nearest of its ancestors among the files, if it has any."""

    files: tuple[str, ...]
    lost: bool  # whether it was copied from a lost source, and not straight from these
    support: float


@dataclass(frozen=True)
class Descent:
    """Where a witness, or a lost source, comes from. Only a copy has a `parent`."""

    file: str
    parent: str | None
    status: str
    support: float | None = None  # the share of the likelihood that speaks for the best account
    sources: tuple[str, ...] = ()  # if it has two
    rivals: tuple[Rival, ...] = ()  # if its source is not settled


class Stemma(NamedTuple):
    witnesses: list[Descent]
    lost: list[Descent]


class _Origin(NamedTuple):
    """What a tree says of one witness."""

    sources: frozenset[int]  # witnesses, or the root
    by_way_of_a_lost_one: bool


def stemma_of(
    names: Sequence[str],
    witnesses: Sequence[Witness],
    chances: Sequence[float],
    related: Iterable[tuple[int, int]],
) -> Stemma:
    """`related` are the pairs that share more errors than chance would give them."""
    found = [Descent(name, None, UNRELATED) for name in names]
    lost: list[Descent] = []
    for family in _families(len(names), related):
        search = _Search(Likelihood([witnesses[at] for at in family], chances))
        own = _verdicts(search, [names[at] for at in family], len(lost))
        lost += own.lost
        for at, descent in zip(family, own.witnesses, strict=True):
            found[at] = descent
    return Stemma(found, lost)


def _families(count: int, related: Iterable[tuple[int, int]]) -> list[list[int]]:
    families = [{at} for at in range(count)]
    for a, b in related:
        joined = families[a] | families[b]
        families = [joined if at in joined else own for at, own in enumerate(families)]
    return [sorted(own) for at, own in enumerate(families) if len(own) > 1 and at == min(own)]


class _Search:
    def __init__(self, likelihood: Likelihood) -> None:
        self.likelihood, self.witnesses = likelihood, likelihood.witnesses
        self.tried: dict[object, tuple[float, Tree | None]] = {}
        self.top = -float("inf")
        by_errors = sorted(range(len(self.witnesses)), key=lambda w: self._density(w))
        starts = [self._grown(order) for order in (by_errors, by_errors[::-1])]
        best = max(map(self._climbed, starts), key=self.score)
        while self.score(better := self._with_two_sources(best)) > self.score(best):
            best = better
        self._seek_rivals()

    def _density(self, at: int) -> float:
        return self.witnesses[at].has.bit_count() / max(1, self.witnesses[at].cells.bit_count())

    def score(self, tree: Tree) -> float:
        if tree.key not in self.tried:
            score = self.likelihood(tree)
            self.top = max(self.top, score)
            self.tried[tree.key] = score, tree if score > self.top - _RIVALS else None
        return self.tried[tree.key][0]

    @property
    def rivals(self) -> list[tuple[float, Tree]]:
        """The likeliest trees, the best first, each with its likelihood over that one's."""
        near = [(s, tree) for s, tree in self.tried.values() if tree and s > self.top - _RIVALS]
        return [(exp(s - self.top), tree) for s, tree in sorted(near, key=lambda each: -each[0])]

    def _grown(self, order: list[int]) -> Tree:
        """Each witness in turn is put where it fits best."""
        tree = Tree({order[0]: ROOT})
        for node in order[1:]:
            tree = max(tree.grafts(node, tree.order), key=self.likelihood)
        return tree

    def _climbed(self, tree: Tree) -> Tree:
        before = None
        while tree is not before:
            before = tree
            for node in before.order[1:]:
                if node in tree.parents:
                    tree = max([tree, *tree.neighbours(node)], key=self.score)
        return tree

    def _with_two_sources(self, tree: Tree) -> Tree:
        starts = []
        for node, own in enumerate(self.witnesses):
            shared = [own.has & other.has for other in self.witnesses]
            shares = [
                (min((a & ~b).bit_count(), (b & ~a).bit_count()), i, j)
                for (i, a), (j, b) in combinations(enumerate(shared), 2)
            ]
            trees = [
                mixed
                for count, first, second in sorted(shares, reverse=True)[: 2 * _MIXTURES]
                if count >= _FEWEST_BORROWED
                for mixed in tree.mixtures(node, first, second)
                if node in mixed.seconds
            ]
            starts += sorted(trees, key=self.score)[-1:]
        best = sorted(starts, key=self.score)[-_MIXTURES:]
        return max([tree, *map(self._climbed, best)], key=self.score)

    def _seek_rivals(self) -> None:
        limit, done = len(self.tried) + _MOST_TREES, set()
        while len(self.tried) < limit:
            waiting = (tree for share, tree in self.rivals if share > _WORTH_NAMING)
            if not (tree := next((each for each in waiting if each.key not in done), None)):
                break
            done.add(tree.key)
            for node in tree.order[1:]:
                for other in tree.neighbours(node):
                    self.score(other)


def _origin(tree: Tree, node: int) -> _Origin:
    sources = {tree.extant_above(node), tree.seconds.get(node, tree.extant_above(node))}
    return _Origin(frozenset(sources), is_lost(tree.parents[node]))


def _shares(rivals: list[tuple[float, Tree]], node: int) -> dict[_Origin, tuple[float, Tree]]:
    """Each origin counts with the best tree that has it."""
    best: dict[_Origin, tuple[float, Tree]] = {}
    for share, tree in rivals:
        best.setdefault(_origin(tree, node), (share, tree))
    total = sum(share for share, _ in best.values())
    return {origin: (share / total, tree) for origin, (share, tree) in best.items()}


def _support(tree: Tree, node: int, shares: dict[_Origin, tuple[float, Tree]]) -> float:
    """A lost source of the same witnesses is the same source, wherever it came from itself."""

    def sisters(tree: Tree) -> int:
        parent = tree.parents[node]
        return tree.clades[parent] if is_lost(parent) and node not in tree.seconds else 0

    return sum(
        share
        for origin, (share, other) in shares.items()
        if origin == _origin(tree, node) or sisters(other) == sisters(tree) != 0
    )


def _simplified(search: _Search) -> Tree:
    """The best tree, without those lost copies of lost sources that it hardly needs."""
    tree = search.rivals[0][1]
    for node in filter(is_lost, tree.order):
        if is_lost(tree.parents.get(node, ROOT)):
            simpler = tree.contracted(node)
            if search.score(tree) - search.score(simpler) < log(SETTLED / (1 - SETTLED)):
                tree = simpler
    return tree


def _verdicts(search: _Search, names: list[str], earlier: int) -> Stemma:
    """`earlier` is the number of lost sources that have been named in other families."""
    tree, rivals = _simplified(search), search.rivals
    shares = [_shares(rivals, node) for node in range(len(names))]
    support = [_support(tree, node, own) for node, own in enumerate(shares)]
    copies = [n for n, share in enumerate(support) if share >= SETTLED and n not in tree.seconds]
    # The lost sources that are sure enough, though the place of each in the tree is not.
    adrift = {
        tree.parents[node]
        for node in copies
        if is_lost(tree.parents[node])
        and shares[node].get(_origin(tree, node), (0,))[0] < SETTLED * support[node]
    }
    needed = {above for node in copies for above in _lost_above(tree, node, adrift)}
    called = dict(enumerate(names))
    for at, node in enumerate(node for node in tree.order if node in needed):
        called[node] = f"lost {_LETTERS[earlier + at]}"

    def descent(node: int) -> Descent:
        name, parent = called[node], called.get(tree.parents[node])
        share = None if is_lost(node) else round(support[node], 2)
        if is_lost(node) and node in adrift:
            return Descent(name, None, UNSETTLED)
        if is_lost(node) or node in copies:
            return Descent(name, parent, COPY if parent else FIRST, share)
        mixed = sum(own for origin, (own, _) in shares[node].items() if len(origin.sources) > 1)
        if node in tree.seconds and mixed >= SETTLED:
            sources = parent or LOST, names[tree.seconds[node]]
            return Descent(name, None, TWO_SOURCES, round(mixed, 2), sources)
        return Descent(name, None, UNSETTLED, share, (), (*_rivals(shares[node], names),))

    lost = [descent(node) for node in called if is_lost(node)]
    return Stemma([descent(node) for node in range(len(names))], lost)


def _lost_above(tree: Tree, node: int, adrift: set[int]) -> Iterator[int]:
    while node not in adrift and is_lost(node := tree.parents[node]):
        yield node


def _rivals(shares: dict[_Origin, tuple[float, Tree]], names: list[str]) -> Iterator[Rival]:
    for at, ((sources, lost), (share, _)) in enumerate(shares.items()):
        if at < 2 or share >= _WORTH_NAMING:
            files = (names[source] for source in sorted(sources) if source != ROOT)
            yield Rival((*files,), lost, round(share, 2))
