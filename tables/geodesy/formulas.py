"""A quantity's name or a user's formula: what it is, and its function on an ellipsoid."""

import re
from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import lru_cache

from ..errors import InputError, quoted, unknown
from ..exact import expressions as X
from ..exact.expressions import Expr
from ..exact.functions import Function
from ..notation.numbers import Given
from ..notation.syntax import Node, mistake, parse, split_list, written
from .dimensions import NUMBER, dimension
from .ellipsoids import Ellipsoid, axis_and_e2
from .quantities import DEFINED, QUANTITIES
from .scopes import FUNCTIONS, Scope, free_variables, tree_of, unprefixed, variables_of
from .units import Unit, find_unit, length_unit
from .variables import LATITUDE, LATITUDE_OF_SIDES, VARIABLES, Variable

At = Mapping[str, Given]  # values for the variables that are not the argument

_NAMES = [*QUANTITIES, *VARIABLES, *(f"log_{name}" for name in QUANTITIES)]
_WITH_SECONDS = [name for name, q in QUANTITIES.items() if "″" in q.unit or name == "q"]


class Formula:
    """`unit` converts a result that has a length in it, and only labels a pure number.

    `own` names the argument of a table that has one of its own making, which is in `own_unit`.
    """

    def __init__(
        self, text: str, unit: str = "", own: tuple[str, ...] = (), own_unit: str = ""
    ) -> None:
        self.own, self.own_unit = own, own_unit
        self.tree = parse(text)
        for node in self.tree.walk():
            if cause := _fault(node, own):
                bare = node is self.tree and node.kind == "name"
                raise InputError(str(cause)) if bare else mistake(text, node.at, cause)
        typed = " ".join(text.split())
        self.text = typed if typed.isascii() and "[" not in typed else written(self.tree)
        self.variables = frozenset(free_variables(self.tree, own))

        named = self.tree.kind in ("name", "call")
        prefix, name = unprefixed(self.tree.text, own) if named else ("", "")
        self.prefix, self.quantity = prefix, None if name in own else QUANTITIES.get(name)
        self.is_log = _is_log(self.tree, own)
        # What the unit belongs to: the number itself, where this is its logarithm.
        self._measured = self.tree._replace(text=name) if prefix == "log_" else self.tree
        if self.tree.kind == "call" and self.tree.text == "log10":
            self._measured = self.tree.operands[0]
        self._dimension = dimension(self._measured, own, own_unit)
        self.conversion, self.unit = self._units(unit)

    @property
    def has_length(self) -> bool:
        """Whether a unit of length can be asked for.

        Any other power in a user's formula most likely comes of a length typed as a bare number.
        """
        if self._dimension is None or self._dimension == NUMBER:
            return False
        named = unprefixed(self._measured.text, self.own)[1] in QUANTITIES
        return named or sum(self._dimension) in (1, 2, 3)

    @property
    def is_seconds(self) -> bool:
        """Whether the result can be taken for seconds of arc."""
        if self.quantity or self.unit or self.is_log:
            return self.unit == "″" and not self.is_log
        names = {node.text for node in self.tree.walk()}
        return bool(names & {"3600", "arcsec", "epsilon", *_WITH_SECONDS})

    @property
    def places(self) -> int:
        """The places that are given unless others are asked for."""
        if self.quantity is None:
            return 7 if self.is_log else 10
        return {"": self.quantity.places, "log_": self.quantity.log_places}.get(self.prefix, 0)

    @property
    def label(self) -> str:
        if self.quantity is None or self.tree.operands:
            return self.text
        return self.prefix.replace("_", " ") + self.quantity.label

    def number(self) -> "Formula | None":
        """`log_X` is the logarithm of a size only. This is the X that has the sign, or for a sum
        of logarithms the product of all such."""
        factors = [written(x._replace(text=x.text[4:])) for x in _sized_terms(self.tree, self.own)]
        return Formula("*".join(factors), own=self.own) if factors else None

    def function(
        self, ellipsoid: Ellipsoid, argument: Variable | None = None, at: At | None = None
    ) -> Function:
        """The formula as a function of its argument: an angle in degrees, or a number."""
        argument = argument or argument_of([self], at)
        fixed = tuple(fixed_values([self], argument, at).items())
        return _function(self, ellipsoid.definition, argument, fixed)

    def expression(self, scope: Scope, own: Mapping[str, Expr] | None = None) -> Expr:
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
        return self.text, self.unit, self.own, self.own_unit

    def __repr__(self) -> str:
        return f"Formula({self.text!r})"


def formulas_of(what: str | Iterable[str], unit: str = "") -> list[Formula]:
    """A comma-separated list. An entry may end in `:km`; `unit` is for all that have a length."""
    formulas = []
    for entry in split_list(what) if isinstance(what, str) else what:
        text, _, own_unit = entry.partition(":")
        formula = Formula(text, own_unit.strip())
        formulas.append(Formula(text, unit) if formula.has_length and not own_unit else formula)
        if own_unit and not formula.has_length:
            raise _no_length(text, own_unit)
    if unit and length_unit(unit) and not any(formula.has_length for formula in formulas):
        raise _no_length(", ".join(formula.text for formula in formulas), unit)
    return formulas


def _no_length(text: str, unit: str) -> InputError:
    hint = (
        "" if text.isidentifier() else "; a bare number counts as none, so convert in the formula"
    )
    return InputError(f"{quoted(text)} is no length, so it cannot be in {unit}{hint}")


def argument_of(formulas: Iterable[Formula], at: At | None = None) -> Variable:
    """The one variable that the formulas run over; the latitude if they are constant."""
    free = [[v for v in VARIABLES if v in f.variables and v not in (at or ())] for f in formulas]
    leading = sorted({names[0] for names in free if names})
    if len(leading) > 1:
        raise InputError(
            f"these quantities take different arguments, {' and '.join(leading)}; "
            f"ask for them apart, or fix one with --at {leading[0]}=…"
        )
    return VARIABLES[leading[0]] if leading else LATITUDE


def fixed_values(
    formulas: Iterable[Formula], argument: Variable, at: At | None
) -> dict[str, Fraction | Formula]:
    """The value of each other variable that is used: a number, or a formula of the argument."""
    given = dict(at or {})
    for name in given:
        if name not in VARIABLES:
            raise unknown("variable", name, VARIABLES, f"choose from {', '.join(VARIABLES)}")
        if name == argument.name and any(name in f.variables for f in formulas):
            raise InputError(f"{name} is the argument, so it cannot be fixed as well")
    fixed: dict[str, Fraction | Formula] = {}
    for formula in formulas:
        for name in sorted(formula.variables - {argument.name}):
            if name == "phi" and argument.kind == "latitude" and name not in given:
                continue  # the argument, under another name
            if name == "phi" and "s" in formula.variables:
                given.setdefault("phi", LATITUDE_OF_SIDES)
            if name not in given:
                cure = f"give it with --at {name}=…, or under 'at' in a definition"
                raise InputError(f"{quoted(formula.text)} needs a value for {name}; {cure}")
            fixed[name] = _fixed(VARIABLES[name], given[name], argument)
    return fixed


def _fixed(variable: Variable, given: Given, argument: Variable) -> Fraction | Formula:
    if not (isinstance(given, str) and re.search(rf"(?<![\w.]){argument.name}\b", given)):
        return variable.parse(given)
    formula = Formula(given, own=(argument.name,))
    if formula.variables != {argument.name}:
        raise InputError(f"{quoted(given)} may depend on the argument {argument.name} only")
    return formula


@lru_cache(512)
def _function(
    formula: Formula,
    ellipsoid: str,
    argument: Variable,
    fixed: tuple[tuple[str, Fraction | Formula], ...],
) -> Function:
    def measured(variable: Variable, value: Expr) -> Expr:
        return value * (X.PI / 180) if variable.is_angle else value

    a, e2 = axis_and_e2(ellipsoid)
    own = {argument.name: measured(argument, X.VARIABLE)}
    known = {"a": a, "e2": e2} | (own if argument.name in VARIABLES else {})
    if argument.kind == "latitude":
        known["phi"] = own[argument.name]
    others = {
        name: value.expression(Scope(known), own)
        if isinstance(value, Formula)
        else measured(VARIABLES[name], X.lift(value))
        for name, value in fixed
    }
    return Function(formula.expression(Scope(known | others), own))


def _fault(node: Node, own: tuple[str, ...]) -> str | InputError | None:
    """Why a node is not on the whitelist."""
    name = unprefixed(node.text, own)[1]
    if node.kind == "name":
        if node.text in FUNCTIONS:
            return f"{name} is a function; write {name}(…)"
        if name not in QUANTITIES and name not in VARIABLES and name not in own:
            cure = "'hilfstafeln list' names them all"
            return unknown("quantity", node.text, [*_NAMES, *own], cure)
    elif node.kind == "call":
        if node.text == "log":
            return "log could mean either base; write log10 or ln"
        if node.text in FUNCTIONS:
            if len(node.operands) != (wanted := FUNCTIONS[node.text][0]):
                return f"{name} takes {('one argument', 'two arguments')[wanted - 1]}"
        elif name in VARIABLES or name in own:
            return f"{name} is no function; is a * missing?"
        elif name not in QUANTITIES:
            return unknown("function", node.text, FUNCTIONS, f"choose from {', '.join(FUNCTIONS)}")
        elif len(node.operands) > len(variables_of(name)):
            variables = " and ".join(variables_of(name)) or "nothing"
            return f"{name} depends on {variables}; is a * missing?"
        elif not any(map(_has_angle, node.operands[:1])) and _takes_angle(name):
            return f"{name}(…) takes an angle; write it like {name}(50°), or is a * missing?"
    elif node.kind == "^" and "e" not in own:
        base, exponent = node.operands
        if (base.kind, base.text) == ("name", "e") and exponent.kind != "number":
            return "e is the eccentricity; for the exponential write exp(…)"
    return None


def _takes_angle(name: str) -> bool:
    return VARIABLES[variables_of(name)[0]].is_angle


def _has_angle(tree: Node) -> bool:
    # V(50) would be V at 50 radians, which nobody means.
    return any(node.kind in ("name", "call") for node in tree.walk())


def _sized_terms(tree: Node, own: tuple[str, ...]) -> list[Node]:
    if tree.kind in ("+", "-", "negative"):
        return [term for operand in tree.operands for term in _sized_terms(operand, own)]
    return [tree] if unprefixed(tree.text, own)[0] == "log_" else []


def _is_log(tree: Node, own: tuple[str, ...]) -> bool:
    if tree.kind in ("+", "-", "negative"):
        return any(_is_log(operand, own) for operand in tree.operands)
    prefix, name = unprefixed(tree.text, own)
    is_log = name in DEFINED and name not in own and DEFINED[name].is_log
    return prefix == "log_" or name == "log10" or is_log
