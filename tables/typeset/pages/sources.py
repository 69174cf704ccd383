"""What a table rests on: the quantities that its formulas use, and the constants."""

from fractions import Fraction

from ...appendix.tables import Table
from ...exact.rounding import from_decimal
from ...formulas.syntax import Node, tree_of
from ...formulas.vocabulary import Quantity
from ...geodesy.formulas import Formula
from ...geodesy.quantities import QUANTITIES, unprefixed

_PLAIN_UNITS = ("pi", "deg", "arcmin", "arcsec", "gon")
_DIGITS = 12


def _used(table: Table) -> list[Quantity]:
    """Each quantity before those that it uses."""
    found: dict[str, Quantity] = {}
    pending: list[tuple[Node, tuple[str, ...]]] = [
        (column.formula.tree, column.formula.own) for column in table.columns
    ]
    for tree, own in pending:
        for node in tree.walk():
            name = unprefixed(node.text, own)[1]
            if name in QUANTITIES and name not in (*found, *own, *_PLAIN_UNITS):
                quantity = found[name] = QUANTITIES[name]
                pending += [(tree_of(x), ()) for x in (quantity.formula, quantity.uses) if x]
    return list(found.values())


def uses_ellipsoid(table: Table) -> bool:
    return any(quantity.name in ("a", "e2") for quantity in _used(table))


def definitions_of(table: Table) -> list[Quantity]:
    return [quantity for quantity in _used(table) if quantity.formula]


def constants_of(table: Table) -> list[tuple[Quantity, tuple[int, int]]]:
    """Each with the units and places of its value."""
    constants = []
    for quantity in sorted(_used(table), key=lambda q: list(QUANTITIES).index(q.name)):
        formula = Formula(quantity.name)
        if not formula.variables:
            function = formula.function(table.ellipsoid)
            if quantity.formula.isdigit():
                figure = function.rounded(Fraction(0), 0)
            else:
                figure = function.significant(Fraction(0), _DIGITS)
            constants += [] if figure is None else [(quantity, from_decimal(figure))]
    return constants
