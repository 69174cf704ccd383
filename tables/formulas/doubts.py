"""What a formula may hold and its writer will hardly have meant."""

from collections.abc import Collection, Iterator
from itertools import permutations

from .syntax import Node, written


def radians_meant(tree: Node, angles: Collection[str]) -> Iterator[tuple[str, str]]:
    """Each bare number that counts in radians, and how it meets an angle."""
    for node in tree.walk():
        if node.kind in ("+", "-", "comparison"):
            for angle, term in permutations(node.operands, 2):
                if _is_angle(angle, angles) and _is_bare(term) and written(term).strip("0."):
                    yield (
                        written(term),
                        "compared with" if node.kind == "comparison" else "added to",
                    )


def converted_twice(tree: Node, angles: Collection[str]) -> Iterator[str]:
    """Each angle that is multiplied by the degree or the like, as if it were a number."""
    for node in tree.walk():
        if node.kind == "*":
            for angle, unit in node.operands, node.operands[::-1]:
                if unit.text in ("deg", "gon") and unit.text in angles and _is_angle(angle, angles):
                    yield written(node)


def _is_bare(tree: Node) -> bool:
    return not any(node.kind in ("name", "call") for node in tree.walk())


def _is_angle(tree: Node, angles: Collection[str]) -> bool:
    if tree.kind in ("name", "call"):
        return tree.text in angles
    if tree.kind in ("+", "-", "negative"):
        return any(_is_angle(operand, angles) for operand in tree.operands)
    if tree.kind not in ("*", "/"):
        return False
    x, y = tree.operands
    if tree.kind == "*" and _is_bare(x):
        return _is_angle(y, angles)
    return _is_bare(y) and _is_angle(x, angles)
