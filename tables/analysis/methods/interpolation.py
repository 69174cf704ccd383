"""A table of which every n-th entry was computed, and the rest interpolated."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from math import log2
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .patternless import patternless_bits
from .scoring import is_hit, rough_bits
from .series import GUARD, TIE, Floats, Indices, Mask, Replay, Series, cutting
from .stencils import MIXED, MOST_ORDER, NODES, STENCILS, interpolated, schemes

BY_STEPS = "steps"
MOST_EVERY = 200
_ROUND_EVERY = (2, 3, 4, 5, 6, 8, 10, 12, 15, 20, 24, 25, 30, 40, 50, 60, 100, 120, 200)
_LIKELIEST = 12  # spacings that are tried for the soundness of their nodes alone
_FEW, _MANY = 120, 2000  # cells, on which every spacing is tried, and then the best ones
_FINALISTS = 4
_MUCH_WORSE = 3  # times as many figures missed
_PRICE = 4.0  # bits, for the method as such
_NO_VALUE = 1e60  # stands for a node at which the function has none


class Spacing(NamedTuple):
    every: int
    phase: int  # the steps from the first row to the first node


class Nodes(NamedTuple):
    """How the nodes were taken, and whether the results were cut off."""

    extra: int  # places beyond the printed ones
    cut_off: bool = False
    nodes_cut_off: bool = False
    as_printed: bool = False  # with their errors
    by_steps: bool = False  # One step's difference is rounded, and added again and again.


_KINDS = (
    Nodes(0),
    Nodes(GUARD),
    Nodes(1),
    Nodes(2),
    Nodes(0, cut_off=True),
    Nodes(GUARD, cut_off=True),
    Nodes(0, cut_off=True, nodes_cut_off=True),
    Nodes(0, as_printed=True),
    Nodes(0, by_steps=True),
    Nodes(0, as_printed=True, by_steps=True),
)


class _Found(NamedTuple):
    bits: float
    price: float
    spacing: Spacing
    kind: Nodes
    order: int
    scheme: str
    shifts: Floats


def interpolations(series: Series) -> Iterator[Replay]:
    """The few that account best for the figures, if any may."""
    grid = _Grid(series)
    spacings = grid.spacings()
    if not spacings:
        return
    few, many = grid.drawn(_FEW), grid.drawn(_MANY)
    spacings.sort(key=lambda spacing: grid.best(spacing, few, _KINDS)[0].bits)
    found = [each for spacing in spacings[:_FINALISTS] for each in grid.best(spacing, many, _KINDS)]
    found.sort(key=lambda each: each.bits)
    if len(many) < len(grid.cells):
        found = grid.best(found[0].spacing, grid.cells, (found[0].kind,))[:1]
    for each in found[:_FINALISTS]:
        if not each.kind.as_printed or grid.stands_out(each, many):
            yield _replay(grid, each)


def _replay(grid: "_Grid", found: _Found) -> Replay:
    series, kind = grid.series, found.kind
    nodes, shifts = grid.nodes(found.spacing), np.zeros(len(series))
    shifts[grid.cells] = found.shifts
    parameters = {
        "every": found.spacing.every,
        "order": found.order,
        "first_node": float(series.arguments[0] + found.spacing.phase * grid.step),
    } | ({"places": series.last_place + kind.extra} if kind.extra < GUARD else {})
    scheme = BY_STEPS if kind.by_steps else found.scheme
    replay = Replay("interpolated", shifts, found.price, parameters, scheme, kind.cut_off, nodes)
    if not kind.as_printed:
        return replay
    price = found.price + patternless_bits(series.x[nodes], series.residuals[nodes])
    return replace(replay, price=price, taken=nodes & ~is_hit(series.residuals))


class _Grid:
    """The series by its usual step, with the true values at whole steps, also beyond its ends."""

    def __init__(self, series: Series) -> None:
        self.series, self.places = series, series.usual_places
        steps = Counter(b - a for a, b in pairwise(series.arguments))
        self.step = steps.most_common(1)[0][0] if steps else Fraction(1)
        self.positions = np.array(
            [float((x - series.arguments[0]) / self.step) for x in series.arguments]
        )
        self.cells = np.flatnonzero(np.array(series.places) == self.places)
        self._one = 10**GUARD
        self._fine = np.array(series.fine, object)
        self._rows = {self.positions[row]: row for row in self.cells.tolist()}
        self._beyond: dict[int, int | None] = {}

    def drawn(self, size: int) -> Indices:
        if len(self.cells) <= size:
            return self.cells
        return np.sort(np.random.default_rng(0).choice(self.cells, size, replace=False))

    def nodes(self, spacing: Spacing) -> Mask:
        return np.asarray((self.positions - spacing.phase) % spacing.every == 0)

    def spacings(self) -> list[Spacing]:
        """The round ones, and those whose nodes are sounder than the other cells."""
        most = min(MOST_EVERY, int(self.positions[-1]), len(self.cells) - 1)
        chosen = [s for every in _ROUND_EVERY if every <= most for s in self._round(every)]
        whole = np.flatnonzero((self.positions % 1 == 0) & (self.positions < 2**53))
        exact = is_hit(self.series.residuals[whole])
        gains = np.where(exact, -log2((exact.sum() + 1) / (len(exact) + 2)), -4.0)
        ranked = []
        for every in range(2, most + 1):
            sums = np.bincount(self.positions[whole].astype(int) % every, gains)
            for phase in np.argsort(-sums)[:3].tolist():
                spacing = Spacing(every, phase)
                ranked.append((self._price(spacing) - sums[phase], spacing))
        return [*dict.fromkeys([*chosen, *(spacing for _, spacing in sorted(ranked)[:_LIKELIEST])])]

    def _round(self, every: int) -> list[Spacing]:
        """Nodes that begin with the table, or that stand at round arguments."""
        phase = -self.series.arguments[0] / self.step % every
        return [Spacing(every, int(p)) for p in (phase, 0) if p.denominator == 1]

    def _price(self, spacing: Spacing) -> float:
        every = spacing.every
        for_every = log2(len(_ROUND_EVERY) if every in _ROUND_EVERY else MOST_EVERY)
        return _PRICE + for_every + (0 if spacing in self._round(every) else 1 + log2(every))

    def best(self, spacing: Spacing, cells: Indices, kinds: tuple[Nodes, ...]) -> list[_Found]:
        """For each order and each way to choose the stencils; the best first."""
        where, t = np.divmod(self.positions[cells] - spacing.phase, spacing.every)
        pieces, starts, piece_of = np.unique(where, return_index=True, return_inverse=True)
        pieces = np.clip(pieces, -(2**50), 2**50).astype(int)
        shifts = self._shifts(spacing, cells, kinds, pieces, piece_of, t / spacing.every)
        bits = rough_bits((self.series.residuals[cells] - shifts) * self.series.signs[cells])
        for at, kind in enumerate(kinds):
            if kind.as_printed:  # It must pay for the errors of its nodes.
                bits[at] += np.where(t == 0, rough_bits(self.series.residuals[cells]), 0)
        by_piece = np.add.reduceat(bits, starts, axis=-1) * len(self.cells) / len(cells)
        found = []
        for order in range(1, MOST_ORDER + 1):
            for total, price, at, name, stencils in _schemes(by_piece, order, pieces):
                price += self._price(spacing)
                own = shifts[at, stencils[piece_of], np.arange(len(cells))]
                found.append(_Found(total + price, price, spacing, kinds[at], order, name, own))
        return sorted(found, key=lambda each: each.bits)

    def _shifts(
        self,
        spacing: Spacing,
        cells: Indices,
        kinds: tuple[Nodes, ...],
        pieces: Indices,
        piece_of: Indices,
        t: Floats,
    ) -> Floats:
        """By the kind of nodes, the stencil and the cell."""
        numbers, window = np.unique(pieces[:, None] + NODES, return_inverse=True)
        window = window.reshape(len(pieces), -1)
        positions = (numbers * spacing.every + spacing.phase).tolist()
        known = [self._true(position) for position in positions]
        fine = np.array([value or 0 for value in known], object)
        # Floats hold only the differences from the piece's first node, so long figures fit too.
        origins = fine[window[:, -NODES[0]]]
        relative = self._in_units(fine[window] - origins[:, None])
        relative[np.array([value is None for value in known])[window]] = _NO_VALUE
        errors = self._errors_of_nodes(positions, fine, kinds)
        nodes = (relative + errors[:, window])[:, piece_of]
        values = interpolated(nodes, t)
        for at in (at for at, kind in enumerate(kinds) if kind.by_steps):
            first, second = nodes[at, :, -NODES[0]], nodes[at, :, 1 - NODES[0]]
            step = (second - first) / spacing.every
            whole = np.sign(step) * np.floor(np.abs(step) + 0.5 + TIE)
            values[at] = first + whole * t * spacing.every
        cuts = np.array([kind.cut_off for kind in kinds])[:, None, None]
        true = self._in_units(self._fine[cells] - origins[piece_of])
        return np.asarray(values - true + cuts * cutting(self.series.signs[cells]))

    def _in_units(self, fine: NDArray[np.object_]) -> Floats:
        limit = int(_NO_VALUE) * self._one
        return np.asarray(np.clip(fine, -limit, limit).astype(float) / float(self._one))

    def _true(self, position: int) -> int | None:
        if (row := self._rows.get(position)) is not None:
            return self.series.fine[row]
        if position not in self._beyond:
            x = self.series.arguments[0] + position * self.step
            self._beyond[position] = self.series.true(x, self.places + GUARD)
        return self._beyond[position]

    def _errors_of_nodes(
        self,
        positions: list[int],
        fine: NDArray[np.object_],
        kinds: tuple[Nodes, ...],
    ) -> Floats:
        series = self.series
        fractions = self._in_units(fine % self._one)
        upwards = (fine < 0).astype(bool) & (not series.tens_added)
        rows = np.array([self._rows.get(position, -1) for position in positions])
        printed = series.residuals[rows]
        # Where a node stands out from both of its neighbours, it was misprinted afterwards.
        beside = np.maximum(*(np.abs(series.residuals[(rows + n) % len(series)]) for n in (-1, 1)))
        usable = (rows >= 0) & (np.abs(printed) < 2 + 4 * beside)

        def errors(kind: Nodes) -> Floats:
            if kind.nodes_cut_off:
                return np.asarray(np.where(upwards, np.ceil(fractions), 0) - fractions)
            scale = float(series.base**kind.extra)
            rounded = np.floor(fractions * scale + 0.5) / scale - fractions
            return np.where(usable & kind.as_printed, printed, rounded)

        return np.array([errors(kind) for kind in kinds])

    def stands_out(self, found: _Found, cells: Indices) -> bool:
        """Printed nodes follow any smooth error. They count only if other rows do much worse."""
        every, phase = found.spacing

        positions = self.positions[cells]
        inner = (every <= positions) & (positions <= self.positions[-1] - every)

        def missed(spacing: Spacing) -> int:
            shifts = self.best(spacing, cells, (found.kind,))[0].shifts
            return int((inner & ~is_hit(self.series.residuals[cells] - shifts)).sum())

        shifted = Spacing(every, (phase + every // 2) % every)
        return _MUCH_WORSE * (missed(found.spacing) + 1) < missed(shifted)


def _schemes(
    by_piece: Floats, order: int, pieces: Indices
) -> Iterator[tuple[float, float, int, str, Indices]]:
    """The best regular scheme of an order, and the best stencil for each piece on its own.

    `by_piece` has the bits by the kind of nodes, the stencil and the piece. Each result is the
    bits, the price, the kind, the scheme's name and the stencil of each piece.
    """
    own = np.array([at for at, stencil in enumerate(STENCILS) if stencil.order == order])
    names, regular = schemes(order, pieces)
    # The kinds of nodes, like the orders, are listed with the commonest first.
    prices = order + np.log2(1 + np.arange(len(by_piece))) * 1.5
    best, least = own[by_piece[:, own].argmin(axis=1)], by_piece[:, own].min(axis=1)
    choice = log2(len(own))
    # Towards its ends a table runs out of nodes, and any formula may have been taken there.
    ends = np.minimum(pieces - pieces[0], pieces[-1] - pieces) < order
    bits = by_piece[:, regular, np.arange(len(pieces))]
    other = ends & (least[:, None] + choice < bits)
    bits = np.where(other, least[:, None], bits).sum(axis=-1)
    paid = prices[:, None] + log2(len(names)) + choice * other.sum(axis=-1)
    kind, scheme = map(int, np.unravel_index((bits + paid).argmin(), bits.shape))
    stencils = np.where(other[kind, scheme], best[kind], regular[scheme])
    yield float(bits[kind, scheme]), float(paid[kind, scheme]), kind, names[scheme], stencils
    # A free choice costs the less, the more of the stencils give the same figures.
    choices = -np.log2(np.exp2(least[:, None] - by_piece[:, own]).mean(axis=1)).sum(axis=-1)
    paid = prices + log2(len(names)) + 1 + choices
    kind = int((least.sum(axis=-1) + paid).argmin())
    if order > 1:
        yield float(least[kind].sum()), float(paid[kind]), kind, MIXED, best[kind]
