"""A column's formula taken apart: the constants that may be wrong, and the factors of a product.

The values here are floats. They say what a method would do to a figure, never what is right.
"""

import math
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress

import numpy as np

from ..errors import InputError
from ..formulas.syntax import Node, written
from ..geodesy.ellipsoids import Ellipsoid
from ..geodesy.formulas import Formula
from ..proofread.description.model import Quantity
from .methods import familiar
from .methods.choice import Makeup
from .methods.constants import Adjustable, Constant
from .methods.logarithms import Factor
from .methods.series import Floats, Series

_MOST_CONSTANTS = 6
_LONG_NUMBER = 3  # significant digits; a shorter number is a coefficient, and was not mistaken
_ROOTS = {"sqrt": 1 / 2, "cbrt": 1 / 3}
_COMMON_LOGARITHMS = ("log10", "lg")
_LABELS = {"pi": "π", "rho": "ϱ", "rho_min": "ϱ′", "mu": "μ"}


def number(value: float) -> Node:
    node = Node("number", repr(abs(float(value))))
    return Node("negative", "-", (node,)) if value < 0 else node


def substituted(tree: Node, values: Mapping[str, Node]) -> Node:
    """`values` are by the text of what they replace."""
    if (text := written(tree)) in values:
        return values[text]
    return tree._replace(operands=tuple(substituted(each, values) for each in tree.operands))


def axis_and_e2(ellipsoid: Ellipsoid) -> tuple[float, float]:
    a, e2 = (Formula(name).function(ellipsoid).estimate(0) for name in ("a", "e2"))
    return a, e2


class Parts:
    """Of a column's quantity, at the arguments of a series."""

    def __init__(self, quantity: Quantity, series: Series) -> None:
        self.quantity, self.series, self.tree = quantity, series, quantity.formula.tree
        printing = quantity.printing
        self._scale = (
            printing.sign * 10.0**printing.power * (180 / math.pi if printing.radians else 1)
        )
        self._values = self._printed(self.tree)

    def makeup(self) -> Makeup:
        is_log = self.quantity.formula.is_log
        factors = _terms(self.tree) if is_log else _factors(self.tree)
        return Makeup(
            [*self._constants(), self._of_the_argument(), *self._eccentricity()],
            self._familiar_factors(),
            [*self._products(factors)],
            self._scale if is_log else None,
        )

    def shifts(
        self, tree: Node | None = None, ellipsoid: Ellipsoid | None = None, factor: float = 1
    ) -> Floats:
        """In units, by another formula, on another ellipsoid, or at a multiple of the argument."""
        return self._printed(tree or self.tree, ellipsoid, factor) - self._values

    def open_constants(self, tree: Node, values: Mapping[str, float]) -> Adjustable:
        """`tree` is the formula with the names of the constants, and not yet with their values."""

        def shifts(changes: Floats) -> Floats:
            pairs = zip(values.items(), changes, strict=True)
            return self.shifts(substituted(tree, {n: number(v + d) for (n, v), d in pairs}))

        constants = (Constant(n, v, familiar.near(v), is_open=True) for n, v in values.items())
        return Adjustable(tuple(constants), shifts)

    def _estimates(
        self, tree: Node, unit: str = "", ellipsoid: Ellipsoid | None = None, factor: float = 1
    ) -> Floats:
        quantity, own = self.quantity, self.quantity.formula
        try:
            formula = Formula(written(tree), unit, own.own, own.own_unit)
            at = {name: x for name, x in quantity.at.items() if name in formula.variables}
            made = formula.function(ellipsoid or quantity.ellipsoid, quantity.variable, at)
            return np.asarray(made.estimates(self.series.x * factor), float)
        except InputError:
            return np.full(len(self.series), np.nan)

    def _printed(self, tree: Node, ellipsoid: Ellipsoid | None = None, factor: float = 1) -> Floats:
        formula = self.quantity.formula
        unit = formula.unit if formula.is_angle else ""
        unit = formula.conversion.name if formula.conversion else unit
        values = self._estimates(tree, unit, ellipsoid, factor) * self._scale * self.series.ones
        return np.asarray(np.abs(values) if self.quantity.printing.unsigned else values)

    def _is_constant(self, tree: Node) -> bool:
        formula = self.quantity.formula
        return not formula.vocabulary.free_variables(tree, formula.own)

    def _constant_parts(self, tree: Node) -> Iterator[Node]:
        """Such as π, √2 and 0.5772. An exponent is exact."""
        if not self._is_constant(tree):
            for operand in tree.operands[: 1 if tree.kind == "^" else None]:
                yield from self._constant_parts(operand)
        elif tree.kind == "number":
            yield from [tree] * (len(f"{tree.text.partition('e')[0]}".strip("0.")) >= _LONG_NUMBER)
        else:
            yield from (node for node in tree.walk() if node.text in _LABELS)
            if any(node.kind == "call" or node.text in _LABELS for node in tree.walk()):
                yield tree

    def _constants(self) -> Iterator[Adjustable]:
        parts = {written(node): node for node in self._constant_parts(self.tree)}
        for text, node in [*parts.items()][:_MOST_CONSTANTS]:
            if math.isfinite(value := float(self._estimates(node)[0])) and value:
                name = _LABELS.get(text, text)
                constant = Constant(name, value, familiar.shortened(name, value))
                yield Adjustable((constant,), self._scaling(node, value))

    def _scaling(self, node: Node, value: float) -> Callable[[Floats], Floats]:
        def shifts(change: Floats) -> Floats:
            # As a factor, it leaves a length a length.
            other = Node("*", "*", (node, number(1 + change[0] / value)))
            return self.shifts(substituted(self.tree, {written(node): other}))

        return shifts

    def _calls(self, *names: str) -> bool:
        return any(node.kind == "call" and node.text in names for node in self.tree.walk())

    def _of_the_argument(self) -> Adjustable:
        known = familiar.of_angles() if self.quantity.variable.is_angle else []
        known += familiar.of_exponents() if self._calls("exp", "sinh", "cosh", "tanh") else []
        constant = Constant("factor of the argument", 1, known)
        return Adjustable((constant,), lambda change: self.shifts(factor=1 + change[0]), 2)

    def _familiar_factors(self) -> list[familiar.Familiar]:
        if self.quantity.formula.is_log:
            return familiar.of_common_logarithms()
        if self._calls("ln"):
            return familiar.of_natural_logarithms()
        return familiar.of_angles() if self.quantity.variable.is_angle else []

    def _eccentricity(self) -> Iterator[Adjustable]:
        if not self.quantity.ellipsoid:
            return
        a, e2 = axis_and_e2(self.quantity.ellipsoid)

        def shifts(change: Floats) -> Floats:
            with suppress(InputError):
                return self.shifts(ellipsoid=Ellipsoid(f"a={a:.9f} es={e2 + change[0]:.18f}"))
            return np.full(len(self.series), np.nan)

        if e2 and np.abs(shifts(np.array([e2 / 1000]))).max() > 0:
            yield Adjustable((Constant("e²", e2, familiar.shortened("e²", e2)),), shifts, 2)

    def _products(self, factors: list[tuple[float, Node]]) -> Iterator[list[Factor]]:
        """Each factor with its own logarithm; and the constant ones with a single logarithm."""
        logged = [Factor(n, np.log10(np.abs(self._estimates(node)))) for n, node in factors]
        if len(logged) > 1 or (logged and abs(logged[0].exponent) != 1):
            yield logged
        fixed = [self._is_constant(node) for _, node in factors]
        constants = [f for f, is_fixed in zip(logged, fixed, strict=True) if is_fixed]
        if len(constants) > 1:
            merged = Factor(1, np.sum([f.exponent * f.logarithms for f in constants], axis=0))
            yield [merged, *(f for f, is_fixed in zip(logged, fixed, strict=True) if not is_fixed)]


def _rational(tree: Node) -> float | None:
    """The value of an exponent such as 2, −1.5 or 2/3."""
    values = [_rational(operand) for operand in tree.operands]
    if tree.kind == "number":
        return float(tree.number)
    if tree.kind == "negative" and values[0]:
        return -values[0]
    return values[0] / values[1] if tree.kind == "/" and values[0] and values[1] else None


def _factors(tree: Node, power: float = 1) -> list[tuple[float, Node]]:
    first, second = [*tree.operands, tree, tree][:2]
    if tree.kind in ("*", "/"):
        return _factors(first, power) + _factors(second, power if tree.kind == "*" else -power)
    if tree.kind == "negative":
        return _factors(first, power)
    if tree.kind == "^" and (exponent := _rational(second)):
        return _factors(first, power * exponent)
    if tree.kind == "call" and tree.text in _ROOTS:
        return _factors(first, power * _ROOTS[tree.text])
    return [(power, tree)]


def _terms(tree: Node, power: float = 1) -> list[tuple[float, Node]]:
    """The factors of the number whose logarithm this is; none if it is no sum of logarithms."""
    if tree.kind in ("+", "-"):
        first, second = tree.operands
        terms = _terms(first, power), _terms(second, power if tree.kind == "+" else -power)
        whole = [x.kind == "number" and x.number.denominator == 1 for x in tree.operands]
        return [*terms[0], *terms[1]] if (terms[0] or whole[0]) and (terms[1] or whole[1]) else []
    if tree.kind == "negative":
        return _terms(tree.operands[0], -power)
    if tree.kind == "call" and tree.text in _COMMON_LOGARITHMS:
        return _factors(tree.operands[0], power)
    if tree.text.startswith("log_"):
        return [(power, tree._replace(text=tree.text.removeprefix("log_")))]
    return []
