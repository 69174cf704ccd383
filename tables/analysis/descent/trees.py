"""Trees of descent, and the small changes by which a search goes from one to the next.

Witnesses are numbered from 0. `ROOT` is the true function, and lost sources have numbers below it.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property

ROOT = -1
_REACH = 3  # A branch is moved over so many lines at a time.


def is_lost(node: int) -> bool:
    return node < ROOT


class Tree:
    """`seconds` are the second sources of the witnesses that drew on two.

    A lost source with fewer than two copies leaves no trace, and is dropped.
    """

    def __init__(self, parents: Mapping[int, int], seconds: Mapping[int, int] | None = None):
        self.parents = dict(parents)
        self.children: dict[int, list[int]] = defaultdict(list)
        for node, parent in self.parents.items():
            self.children[parent].append(node)
        for node in [node for node in self.parents if node < ROOT]:
            self._drop_if_idle(node)
        self.order = [ROOT]  # each node before its children
        for node in self.order:
            self.order += self.children[node]
        self.clades = dict.fromkeys(self.order, 0)  # the witnesses at and under a node, as bits
        for node in self.order[:0:-1]:
            self.clades[node] |= 1 << node if node >= 0 else 0
            self.clades[self.parents[node]] |= self.clades[node]
        self.seconds = {
            node: second
            for node, second in (seconds or {}).items()
            if self.parents[node] not in (ROOT, second) and not self.clades[node] >> second & 1
        }

    def _drop_if_idle(self, node: int) -> None:
        while node < ROOT and node in self.parents and len(self.children[node]) < 2:
            parent = self.parents.pop(node)
            self.children[parent].remove(node)
            for child in self.children.pop(node):
                self.parents[child] = parent
                self.children[parent].append(child)
            node = parent

    @cached_property
    def key(self) -> object:
        """The same however the lost sources are numbered."""
        nodes = frozenset((max(node, ROOT - 1), clade) for node, clade in self.clades.items())
        return nodes, frozenset(self.seconds.items())

    def extant_above(self, node: int) -> int:
        """The nearest ancestor that is a witness, or else the root."""
        while is_lost(node := self.parents[node]):
            pass
        return node

    def changed(self, parents: Mapping[int, int]) -> "Tree":
        return Tree({**self.parents, **parents}, self.seconds)

    @property
    def _new(self) -> int:
        return min(self.order) - 1

    def grafts(self, node: int, targets: Iterable[int]) -> Iterator["Tree"]:
        """The node as a copy of each target, as its sister under a lost source, or above it."""
        for target in targets:
            yield self.changed({node: target})
            if target != ROOT:
                above, lost = self.parents[target], self._new
                yield self.changed({lost: above, target: lost, node: lost})
                if node >= 0:
                    yield self.changed({node: above, target: node})
            if node >= 0 and is_lost(target):
                yield self.changed({node: self.parents[target]} | self._moved(target, node))

    def _moved(self, old: int, new: int) -> dict[int, int]:
        return {child: new for child in self.children[old] if child != new}

    def freed(self, node: int) -> "Tree":
        """With a lost source in the place of a witness, which is then a copy of it."""
        lost = self._new
        return self.changed({lost: self.parents[node], node: lost} | self._moved(node, lost))

    def contracted(self, node: int) -> "Tree":
        """With the node's copies as copies of its own source."""
        return self.changed(self._moved(node, self.parents[node]))

    def _around(self, node: int) -> list[int]:
        """The nodes within reach, but for those of its own branch."""
        found = last = [self.parents[node]]
        for _ in range(_REACH):
            near = (x for y in last for x in (self.parents.get(y, y), *self.children[y]))
            last = [x for x in dict.fromkeys(near) if x != node and x not in found]
            found = found + last
        return found

    def neighbours(self, node: int) -> Iterator["Tree"]:
        """The trees in which this node stands otherwise."""
        parent = self.parents[node]
        yield from self.grafts(node, self._around(node))
        if self.children[node]:
            yield self.contracted(node)
        if node >= 0 and self.children[node]:
            yield (freed := self.freed(node))
            yield from freed.grafts(node, freed._around(node))
        if parent != ROOT:
            turned = {node: self.parents[parent], parent: node}
            yield self.changed(turned)
            yield self.changed(turned | self._moved(parent, node))
            yield self.changed(turned | self._moved(parent, node) | self._moved(node, parent))
            yield self._rooted_at(node)
        if node in self.seconds:
            yield Tree(self.parents, {w: s for w, s in self.seconds.items() if w != node})

    def _rooted_at(self, node: int) -> "Tree":
        parents, above = {}, ROOT
        while node != ROOT:
            parents[node], above, node = above, node, self.parents[node]
        return self.changed(parents)

    def mixtures(self, node: int, first: int, second: int) -> Iterator["Tree"]:
        """The witness as a copy of two others, which may have been taken for its descendants."""
        sources, lost = 1 << first | 1 << second, self._new
        leaving = {child: lost for child in self.children[node] if self.clades[child] & sources}
        parents = self.parents | {lost: self.parents[node], node: first} | leaving
        yield (tree := Tree(parents, self.seconds | {node: second}))
        if lost in tree.parents:
            yield tree.contracted(lost)
