"""A quantity's name or a user's formula: what it is, and its function."""

import re
from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import lru_cache
from typing import ClassVar, Protocol, Self

from ..errors import InputError, caution, quoted
from ..exact import expressions as X
from ..exact.expressions import Expr
from ..exact.functions import Function
from .bindings import At, argument_of, check_used, declared, fixed_values, fixed_variable
from .dimensions import NUMBER, dimension
from .doubts import converted_twice, radians_meant
from .scopes import Scope
from .syntax import Node, split_list, tree_of, written
from .units import ANGLE_UNITS, Unit, angle_unit, find_unit, length_unit
from .variables import Variable
from .vocabulary import MATHEMATICS, Vocabulary
from .whitelist import checked_tree

_COMMON_LOGARITHMS = ("log10", "lg")
_PLACES_OF_SECONDS = 5


class Body(Protocol):
    """What gives the constants of a vocabulary their values, as an ellipsoid does."""

    definition: str


class Formula:
    """`unit` converts a result that has a length in it, and only labels a pure number.

    `own` are the variables of the user's own making; the first of them is in `own_unit`.
    A subject lends its names by a subclass, with a `vocabulary` and `constants` of its own.
    """

    vocabulary: ClassVar[Vocabulary] = MATHEMATICS

    @staticmethod
    def constants(definition: str) -> Mapping[str, Expr]:
        """The quantities that have no formula, for the body with this definition."""
        return {}

    def __init__(
        self, text: str, unit: str = "", own: tuple[str, ...] = (), own_unit: str = ""
    ) -> None:
        self.own, self.own_unit = own, own_unit
        self.tree = checked_tree(text, self.vocabulary, own)
        typed = " ".join(text.split())
        self.text = typed if typed.isascii() and "[" not in typed else written(self.tree)
        self.variables = frozenset(self.vocabulary.free_variables(self.tree, own))

        named = self.tree.kind in ("name", "call")
        prefix, name = self.vocabulary.unprefixed(self.tree.text, own) if named else ("", "")
        self.prefix = prefix
        self.quantity = None if name in own else self.vocabulary.quantities.get(name)
        # Within a formula it is in radians; standing alone, it is in a unit of angle.
        self.is_angle = bool(self.quantity and self.quantity.unit == "°" and not prefix)
        self.is_log = _is_log(self.tree, self.vocabulary, own)
        # What the unit belongs to: the number itself, where this is its logarithm.
        self._measured = self.tree._replace(text=name) if prefix == "log_" else self.tree
        if self.tree.kind == "call" and self.tree.text in _COMMON_LOGARITHMS:
            self._measured = self.tree.operands[0]
        self._dimension = dimension(self._measured, self.vocabulary, own, own_unit)
        self.conversion, self.unit = self._units(unit)

    @classmethod
    def listed(cls, what: str | Iterable[str], unit: str = "", at: At | None = None) -> list[Self]:
        """A comma-separated list. An entry may end in `:km`; `unit` is for all lengths."""
        own, formulas, left = declared(at or (), cls.vocabulary), [], []
        for entry in split_list(what) if isinstance(what, str) else what:
            text, _, own_unit = entry.partition(":")
            formula = cls(text, own_unit.strip(), own)
            if own_unit and not (formula.has_length or formula.is_angle):
                raise _no_length(text, own_unit)
            formulas.append(
                formula.in_unit(unit) if formula.has_length and not own_unit else formula
            )
            left += [] if formula.has_length else [formula]
        if unit and length_unit(unit) and len(left) == len(formulas):
            raise _no_length(", ".join(formula.text for formula in formulas), unit)
        check_used(formulas, cls.vocabulary, own)
        say_unconverted(left, unit)
        return formulas

    def in_unit(self, unit: str) -> Self:
        return type(self)(self.text, unit, self.own, self.own_unit)

    def for_notation(self, notation: str) -> Self:
        """dms is written from seconds."""
        return self.in_unit("″") if self.is_angle and notation == "dms" else self

    @property
    def holds_length(self) -> bool:
        """Whether its value depends on the unit of length, as that of N+100 does too."""
        names = (self.vocabulary.unprefixed(node.text, self.own) for node in self.tree.walk())
        logged = [Node("name", name) for prefix, name in names if prefix == "log_"]
        parts = [self._measured, *logged]
        return any(dimension(x, self.vocabulary, self.own, self.own_unit) != NUMBER for x in parts)

    @property
    def has_length(self) -> bool:
        """Whether a unit of length can be asked for.

        Any other power in a user's formula most likely comes of a length typed as a bare number.
        """
        if self._dimension is None or self._dimension == NUMBER:
            return False
        name = self.vocabulary.unprefixed(self._measured.text, self.own)[1]
        return name in self.vocabulary.quantities or sum(self._dimension) in (1, 2, 3)

    @property
    def places(self) -> int:
        """The places that are given unless others are asked for."""
        if self.quantity is None:
            return 7 if self.is_log else 10
        if self.is_angle and self.unit == "″":
            return _PLACES_OF_SECONDS
        return {"": self.quantity.places, "log_": self.quantity.log_places}.get(self.prefix, 0)

    @property
    def label(self) -> str:
        if self.quantity is None or self.tree.operands:
            return self.text
        return self.prefix.replace("_", " ") + self.quantity.label

    def number(self) -> Self | None:
        """`log_X` is the logarithm of a size only. This is the X that has the sign, or for a sum
        of logarithms the product of all such."""
        factors = [
            written(x._replace(text=x.text[4:]))
            for x in _sized_terms(self.tree, self.vocabulary, self.own)
        ]
        return type(self)("*".join(factors), own=self.own) if factors else None

    def function(
        self, body: Body | None = None, argument: Variable | None = None, at: At | None = None
    ) -> Function:
        """The formula as a function of its argument: an angle in degrees, or a number."""
        argument = argument or argument_of([self], self.vocabulary, at)
        values = fixed_values([self], argument, at)
        fixed = tuple((fixed_variable(n, self.vocabulary, at or {}), x) for n, x in values.items())
        for doubt in _doubts(self, (argument, *(variable for variable, _ in fixed))):
            caution(doubt)
        return _function(self, body.definition if body else "", argument, fixed)

    def expression(self, scope: Scope, own: Mapping[str, Expr] | None = None) -> Expr:
        if self.is_angle:
            return scope.expression(self.tree, own) / (X.PI / ANGLE_UNITS[self.unit])
        if self.conversion is None or self._dimension is None:
            return scope.expression(self.tree, own)
        m, km = self._dimension
        factor = X.lift(1000) ** km / scope.expression(tree_of(self.conversion.metres)) ** (m + km)
        value = scope.expression(self._measured, own) * factor
        if self._measured is self.tree:
            return value
        return X.log10(abs(value) if self.prefix else value)

    def _units(self, asked: str) -> tuple[Unit | None, str]:
        quantity = self.quantity if self.prefix != "sign_" else None
        natural = quantity.unit if quantity else ""
        if self.is_angle:
            return None, angle_unit(asked or natural)
        natural = "" if natural == "°" else natural  # its logarithm is that of the radians
        if not asked or asked == natural:
            return None, natural
        if not (quantity or self.has_length) and (
            self._dimension == NUMBER or not find_unit(asked)
        ):
            return None, asked
        unit = length_unit(re.sub(r"(\^?2|²)$", "", asked) if self._is_area() else asked)
        if not self.has_length or self._dimension is None:
            raise _no_length(self.text, unit.name)
        if natural:
            return unit, re.sub("k?m", unit.name, natural)
        power = str(sum(self._dimension))
        return unit, unit.name + {"2": "²", "3": "³"}.get(power, "")

    def _is_area(self) -> bool:
        return self._dimension is not None and sum(self._dimension) == 2

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Formula) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def _key(self) -> tuple[object, ...]:
        return type(self), self.text, self.unit, self.own, self.own_unit

    def __repr__(self) -> str:
        return f"Formula({self.text!r})"


def _no_length(text: str, unit: str) -> InputError:
    hint = (
        "" if text.isidentifier() else "; a bare number counts as none, so convert in the formula"
    )
    return InputError(f"{quoted(text)} is no length, so it cannot be in {unit}{hint}")


def say_unconverted(formulas: Iterable[Formula], unit: str) -> None:
    """Name those that hold a length which `unit` does not reach."""
    left = [quoted(f.text) for f in formulas if unit and f.holds_length and not f.has_length]
    if left:
        caution(
            f"not converted to {length_unit(unit).name}, as no plain length, area or volume: "
            f"{', '.join(left)}; convert in the formula"
        )


@lru_cache(512)
def _doubts(formula: Formula, variables: tuple[Variable, ...]) -> list[str]:
    angles = formula.vocabulary.angles - {*formula.own} | {v.name for v in variables if v.is_angle}
    return [
        f"in {quoted(formula.text)}, {term} is {how} an angle and so counts in radians; "
        f"for degrees write {term + '°' if re.fullmatch('[0-9.]+', term) else f'({term})*deg'}"
        for term, how in radians_meant(formula.tree, angles)
    ] + [
        f"in {quoted(product)}, the angle is in radians already; leave the factor out"
        for product in converted_twice(formula.tree, angles)
    ]


@lru_cache(512)
def _function(
    formula: Formula,
    body: str,
    argument: Variable,
    fixed: tuple[tuple[Variable, Fraction | Formula], ...],
) -> Function:
    vocabulary = formula.vocabulary
    own = {argument.name: argument.measured(X.VARIABLE)}
    known = dict(formula.constants(body))
    for name, variable in vocabulary.variables.items():
        if argument.stands_for(variable):
            known[name] = own[argument.name]
    others = {
        variable.name: value.expression(Scope(vocabulary, known), own)
        if isinstance(value, Formula)
        else variable.measured(X.lift(value))
        for variable, value in fixed
    }
    for name, value in others.items():
        (known if name in vocabulary.variables else own)[name] = value
    return Function(formula.expression(Scope(vocabulary, known), own))


def _sized_terms(tree: Node, vocabulary: Vocabulary, own: tuple[str, ...]) -> list[Node]:
    if tree.kind in ("+", "-", "negative"):
        return [
            term for operand in tree.operands for term in _sized_terms(operand, vocabulary, own)
        ]
    return [tree] if vocabulary.unprefixed(tree.text, own)[0] == "log_" else []


def _is_log(tree: Node, vocabulary: Vocabulary, own: tuple[str, ...]) -> bool:
    if tree.kind in ("+", "-", "negative"):
        return any(_is_log(operand, vocabulary, own) for operand in tree.operands)
    prefix, name = vocabulary.unprefixed(tree.text, own)
    is_log = name in vocabulary.defined and name not in own and vocabulary.defined[name].is_log
    return prefix == "log_" or (tree.kind == "call" and name in _COMMON_LOGARITHMS) or is_log
