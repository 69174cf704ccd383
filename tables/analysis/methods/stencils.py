"""Formulas of interpolation, as the nodes that they draw on.

A piece runs from node 0 to node 1. Newton's, Gauss's, Everett's and Lagrange's formulas of one
order are the same polynomial if they draw on the same nodes.
"""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import polynomial

from .series import Floats, Indices

MOST_ORDER = 5
NODES = np.arange(1 - MOST_ORDER, MOST_ORDER + 1)  # all that any formula draws on

FORWARD, BACKWARD, CENTRAL, OFF_CENTRE = "forward", "backward", "central", "off-centre"
BESSEL, STIRLING, BLOCKS, MIXED = "Bessel", "Stirling", "blocks", "mixed"


class Stencil(NamedTuple):
    order: int
    name: str
    first: int  # the node that it begins with


def _name(order: int, first: int) -> str:
    if first in (0, 1 - order):
        return BACKWARD if first else FORWARD
    return CENTRAL if abs(2 * first + order - 1) <= 1 else OFF_CENTRE


# Of an even order, two formulas are equally central. Bessel takes their mean, and Stirling takes
# the one that is centred on the nearer node.
STENCILS = [
    Stencil(order, _name(order, first), first)
    for order in range(1, MOST_ORDER + 1)
    for first in range(0, -order, -1)
] + [
    Stencil(order, name, -order // 2)
    for order in range(2, MOST_ORDER + 1, 2)
    for name in (BESSEL, STIRLING)
]


def _lagrange(order: int, first: int) -> Floats:
    """For each node, the coefficients of its weight as a polynomial in t."""
    weights = np.zeros((len(NODES), MOST_ORDER + 1))
    used = range(first, first + order + 1)
    for node in used:
        product = polynomial.polyfromroots([other for other in used if other != node])
        weights[node - NODES[0], : order + 1] = product / polynomial.polyval(node, product)
    return weights


@cache
def _weights() -> Floats:
    """By the half of the piece, the stencil, the node and the power of t."""

    def of(stencil: Stencil, half: int) -> Floats:
        order, name, first = stencil
        if name == BESSEL:
            return (_lagrange(order, first) + _lagrange(order, first + 1)) / 2
        return _lagrange(order, first + half * (name == STIRLING))

    return np.array([[of(stencil, half) for stencil in STENCILS] for half in (0, 1)])


def interpolated(nodes: Floats, t: Floats) -> Floats:
    """By each stencil, for cells that lie at t in their piece. `nodes[..., cell, node]`."""
    distinct, inverse = np.unique(t, return_inverse=True)
    powers = distinct[:, None] ** np.arange(MOST_ORDER + 1)
    weights = np.einsum("tsnp,tp->tns", _weights()[1 * (distinct > 0.5)], powers)
    by_cell = np.moveaxis(nodes, -2, 0) @ weights[inverse]
    return np.asarray(np.moveaxis(by_cell, 0, -1))


def schemes(order: int, pieces: Indices) -> tuple[list[str], Indices]:
    """The usual ways to go through a table: their names, and the stencil of each piece."""
    own = [at for at, stencil in enumerate(STENCILS) if stencil.order == order]
    names = [STENCILS[at].name for at in own]
    rows = [np.full(len(pieces), at) for at in own]
    if order > 1:  # One polynomial serves all the pieces between its nodes.
        names += [BLOCKS] * order
        rows += [own[0] + (pieces + start) % order for start in range(order)]
    return names, np.array(rows)
