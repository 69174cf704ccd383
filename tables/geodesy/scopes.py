"""What the names in a formula mean: from a syntax tree to an expression."""

import operator
from collections.abc import Callable, Collection, Mapping
from functools import cache

from ..exact import expressions as X
from ..exact.expressions import Expr
from ..notation.syntax import Node, parse
from .quantities import DEFINED
from .variables import VARIABLES

FUNCTIONS: dict[str, tuple[int, Callable[..., Expr]]] = {
    "sqrt": (1, X.sqrt),
    "cbrt": (1, lambda x: X.sign(x) * abs(x) ** (X.lift(1) / 3)),
    "exp": (1, X.exp),
    "ln": (1, X.ln),
    "log10": (1, X.log10),
    "log2": (1, lambda x: X.ln(x) / X.ln(X.lift(2))),
    "sin": (1, X.sin),
    "cos": (1, X.cos),
    "tan": (1, X.tan),
    "cot": (1, lambda x: X.cos(x) / X.sin(x)),
    "sec": (1, lambda x: 1 / X.cos(x)),
    "csc": (1, lambda x: 1 / X.sin(x)),
    "asin": (1, X.asin),
    "acos": (1, X.acos),
    "atan": (1, X.atan),
    "atan2": (2, X.atan2),
    "sinh": (1, lambda x: (X.exp(x) - X.exp(-x)) / 2),
    "cosh": (1, lambda x: (X.exp(x) + X.exp(-x)) / 2),
    "tanh": (1, lambda x: X.sign(x) * (2 / (1 + X.exp(-2 * abs(x))) - 1)),
    "asinh": (1, lambda x: X.ln(x + X.sqrt(x**2 + 1))),
    "acosh": (1, lambda x: X.ln(x + X.sqrt(x**2 - 1))),
    "atanh": (1, X.atanh),
    "abs": (1, abs),
    "sign": (1, X.sign),
    "floor": (1, X.floor),
    "min": (2, lambda x, y: (x + y - abs(x - y)) / 2),
    "max": (2, lambda x, y: (x + y + abs(x - y)) / 2),
}
# For the definitions of the quantities only.
_SPECIAL: dict[str, tuple[int, Callable[..., Expr]]] = {
    "sinc": (1, lambda x: X.ratio(X.sin(x), x)),
    "atanhc": (1, lambda x: X.ratio(X.atanh(x), x)),
    "arc": (2, X.arc),
}
_ALL_FUNCTIONS = FUNCTIONS | _SPECIAL
_OPERATORS: dict[str, Callable[..., Expr]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": operator.pow,
    "negative": operator.neg,
}
PREFIXES: dict[str, Callable[[Expr], Expr]] = {"log_": lambda x: X.log10(abs(x)), "sign_": X.sign}

tree_of = cache(parse)


def unprefixed(name: str, own: Collection[str] = ()) -> tuple[str, str]:
    """A name as its prefix and the rest: ("log_", "V"). `own` are a table's own variables."""
    if name not in DEFINED and name not in own:
        for prefix in PREFIXES:
            if name.startswith(prefix):
                return prefix, name.removeprefix(prefix)
    return "", name


@cache
def variables_of(name: str) -> tuple[str, ...]:
    """The variables that a quantity depends on, its argument first."""
    quantity = DEFINED[name]
    formula = quantity.regular or quantity.formula
    found = free_variables(tree_of(formula)) if formula else set()
    return tuple(variable for variable in VARIABLES if variable in found)


def free_variables(tree: Node, own: Collection[str] = ()) -> set[str]:
    found = set()
    for node in tree.walk():
        name = unprefixed(node.text, own)[1]
        if node.kind == "name" and (name in VARIABLES or name in own):
            found.add(name)
        elif node.kind in ("name", "call") and name in DEFINED:
            found.update(variables_of(name)[len(node.operands) :])
    return found


class Scope:
    """Values for a, e² and the variables. Each quantity is built from them once."""

    def __init__(self, given: Mapping[str, Expr]) -> None:
        self._given = given
        self._built = {"pi": X.PI, **given}

    def expression(self, tree: Node, own: Mapping[str, Expr] | None = None) -> Expr:
        """`own` names hold in this formula only: a user's n leaves the ellipsoid's n alone."""
        if tree.kind == "number":
            return X.lift(tree.number)
        operands = [self.expression(operand, own) for operand in tree.operands]
        if tree.kind in _OPERATORS:
            return _OPERATORS[tree.kind](*operands)
        if tree.kind == "call" and tree.text in _ALL_FUNCTIONS:
            return _ALL_FUNCTIONS[tree.text][1](*operands)
        prefix, name = unprefixed(tree.text, own or ())
        scope = self
        if operands:  # V(phi + 5′): the quantity at other values of its variables
            scope = Scope({**self._given, **dict(zip(variables_of(name), operands, strict=False))})
        value = own[name] if own and name in own else scope._named(name)
        return PREFIXES[prefix](value) if prefix else value

    def _named(self, name: str) -> Expr:
        if name not in self._built:
            quantity = DEFINED[name]
            value = self.expression(tree_of(quantity.regular or quantity.formula))
            if quantity.needs:
                value = X.provided(value, self.expression(tree_of(quantity.needs)))
            self._built[name] = value
        return self._built[name]
