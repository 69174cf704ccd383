"""How a formula scales with the unit of length."""

from collections.abc import Sequence
from fractions import Fraction

from .syntax import Node
from .vocabulary import Vocabulary

# The powers of the metre and of the kilometre that a value is given in.
Dimension = tuple[Fraction, Fraction]

NUMBER: Dimension = (Fraction(0), Fraction(0))
_OF_UNIT = {
    "m": (1, 0),
    "″/m": (-1, 0),
    "1/m²": (-2, 0),
    "″/m²": (-2, 0),
    "km": (0, 1),
    "km²": (0, 2),
}


def dimension(
    tree: Node, vocabulary: Vocabulary, own: Sequence[str] = (), own_unit: str = ""
) -> Dimension | None:
    """None where the formula adds lengths to areas, or the like."""
    prefix, name = vocabulary.unprefixed(tree.text, own)
    named = vocabulary.defined.get(name) or vocabulary.variables.get(name)
    if tree.kind in ("name", "call") and (named or name in own):
        unit = named.unit if named and name not in own else own_unit * (name == own[0])
        m, km = (0, 0) if prefix else _OF_UNIT.get(unit, (0, 0))
        return Fraction(m), Fraction(km)
    operands = [operand for operand in tree.operands if operand.kind != "comparison"]
    if tree.text == "piecewise":  # Zero is as much a length as a number.
        operands = [operand for operand in operands if _literal(operand) != 0]
    parts = [dimension(operand, vocabulary, own, own_unit) for operand in operands]
    if all(part == NUMBER for part in parts):
        return NUMBER
    first, last = parts[0], parts[-1]
    if first is None or last is None:
        return None
    if tree.kind in ("*", "/"):
        sign = 1 if tree.kind == "*" else -1
        return first[0] + sign * last[0], first[1] + sign * last[1]
    if tree.kind in ("+", "-", "negative") or tree.text in ("abs", "min", "max", "piecewise"):
        return first if len(set(parts)) == 1 else None
    if tree.kind == "^" or tree.text in ("sqrt", "cbrt"):
        roots = {"sqrt": Fraction(1, 2), "cbrt": Fraction(1, 3)}
        power = roots.get(tree.text) or _literal(tree.operands[1])
        return None if power is None else (first[0] * power, first[1] * power)
    return NUMBER if tree.text in ("atan2", "sign") else None


def _literal(tree: Node) -> Fraction | None:
    parts = [x for operand in tree.operands if (x := _literal(operand)) is not None]
    if tree.kind == "number":
        return tree.number
    if tree.kind == "negative" and parts:
        return -parts[0]
    return parts[0] / parts[1] if tree.kind == "/" and len(parts) == 2 and parts[1] else None
