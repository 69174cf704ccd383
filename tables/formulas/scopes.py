"""What the names in a formula mean: from a syntax tree to an expression."""

from collections.abc import Mapping

from ..exact import expressions as X
from ..exact import special
from ..exact.expressions import Expr
from .functions import ALL_FUNCTIONS, DISTRIBUTIONS, OPERATORS, PREFIXES, SPECIAL, comparison
from .syntax import Node, tree_of
from .vocabulary import Vocabulary


class Scope:
    """Values for the given constants and the variables. Each quantity is built from them once."""

    def __init__(self, vocabulary: Vocabulary, given: Mapping[str, Expr]) -> None:
        self._vocabulary, self._given = vocabulary, given
        self._built = {"pi": X.PI, "inf": X.INFINITE, **given}

    def expression(self, tree: Node, own: Mapping[str, Expr] | None = None) -> Expr:
        """`own` names hold in this formula only: a user's n leaves the ellipsoid's n alone."""
        if tree.kind == "number":
            return X.lift(tree.number)
        operands = [self.expression(operand, own) for operand in tree.operands]
        if tree.kind in OPERATORS:
            return OPERATORS[tree.kind](*operands)
        if tree.kind == "comparison":
            return comparison(tree.text, operands)
        if tree.kind == "call" and tree.text in ALL_FUNCTIONS:
            if tree.text in SPECIAL or tree.text in DISTRIBUTIONS:
                special.require(tree.text)
            return ALL_FUNCTIONS[tree.text][1](*operands)
        prefix, name = self._vocabulary.unprefixed(tree.text, own or ())
        scope = self
        if operands:  # V(phi + 5′): the quantity at other values of its variables
            moved = zip(self._vocabulary.variables_of(name), operands, strict=False)
            scope = Scope(self._vocabulary, {**self._given, **dict(moved)})
        value = own[name] if own and name in own else scope._named(name)
        return PREFIXES[prefix](value) if prefix else value

    def _named(self, name: str) -> Expr:
        if name not in self._built:
            quantity = self._vocabulary.defined[name]
            value = self.expression(tree_of(quantity.regular or quantity.formula))
            if quantity.needs:
                value = X.provided(value, self.expression(tree_of(quantity.needs)))
            self._built[name] = value
        return self._built[name]
