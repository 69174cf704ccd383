"""Which variable is the argument, and the values that the others are fixed at."""

import re
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import ClassVar, Protocol, TypeVar

from ..errors import InputError, quoted, unknown
from ..notation.numbers import Given, typed
from .syntax import ANGLE_MARKS
from .variables import Variable
from .vocabulary import Vocabulary

At = Mapping[str, Given]  # values for the variables that are not the argument


class Bindable(Protocol):
    """As much of a formula as is needed to give its variables their values."""

    vocabulary: ClassVar[Vocabulary]
    text: str
    own: tuple[str, ...]
    variables: frozenset[str]

    def __init__(self, text: str, *, own: tuple[str, ...] = ()) -> None: ...


F = TypeVar("F", bound=Bindable)


def argument_of(
    formulas: Iterable[Bindable], vocabulary: Vocabulary, at: At | None = None
) -> Variable:
    """The one variable that the formulas run over; the usual one if they are constant."""
    variables = vocabulary.variables
    free = [[v for v in variables if v in f.variables and v not in (at or ())] for f in formulas]
    leading = sorted({names[0] for names in free if names})
    if len(leading) > 1:
        raise InputError(
            f"these quantities take different arguments, {' and '.join(leading)}; "
            f"ask for them apart, or fix one with --at {leading[0]}=…"
        )
    return variables[leading[0]] if leading else vocabulary.usual


def declared(at: Iterable[str], vocabulary: Vocabulary) -> tuple[str, ...]:
    """The variables that the user makes by giving them a value. They come before our names."""
    names = tuple(name for name in at if name not in vocabulary.variables)
    for name in names:
        if (
            not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]{0,39}", str(name))
            or name in ANGLE_MARKS.values()
        ):
            raise InputError(f"{quoted(name)} cannot be a variable; take a name such as i or h0")
    return names


def check_used(formulas: Iterable[Bindable], vocabulary: Vocabulary, at: Iterable[str]) -> None:
    """A variable that no formula holds is a slip, or an attempt to change the ellipsoid's a."""
    used = {name for formula in formulas for name in formula.variables}
    for name in declared(at, vocabulary):
        if name not in used:
            raise _unused(name, vocabulary)


def _unused(name: str, vocabulary: Vocabulary) -> InputError:
    cure = f"no formula holds it, and ours are {', '.join(vocabulary.variables)}"
    return unknown("variable", name, vocabulary.variables, cure, careful=True)


def fixed_variable(name: str, vocabulary: Vocabulary, at: At) -> Variable:
    """One of ours, or the user's: a number, unless its value is written as an angle."""
    tex = name if len(name) == 1 else rf"\text{{{name.replace('_', ' ')}}}"
    own = Variable(name, "number", name, name, tex)
    return vocabulary.variables.get(name) or own.as_written(at[name])


def fixed_values(
    formulas: Iterable[F], argument: Variable, at: At | None
) -> dict[str, Fraction | F]:
    """The value of each other variable that is used: a number, or a formula of the argument."""
    given = dict(at or {})
    fixed: dict[str, Fraction | F] = {}
    for formula in formulas:
        variables = formula.vocabulary.variables
        for name in at or ():
            if name not in variables and name not in formula.own:
                raise _unused(name, formula.vocabulary)
            if name == argument.name and name in formula.variables:
                raise InputError(f"{name} is the argument, so it cannot be fixed as well")
        implied = dict(x for v in formula.variables & set(variables) for x in variables[v].implies)
        for name in sorted(formula.variables - {argument.name}):
            if name not in given and name in variables and argument.stands_for(variables[name]):
                continue
            if name in implied:
                given.setdefault(name, implied[name])
            if name not in given:
                cure = f"give it with --at {name}=…, or under 'at' in a definition"
                raise InputError(f"{quoted(formula.text)} needs a value for {name}; {cure}")
            variable = fixed_variable(name, formula.vocabulary, given)
            fixed[name] = _fixed(variable, given[name], argument, type(formula))
    return fixed


def _fixed(variable: Variable, given: Given, argument: Variable, kind: type[F]) -> Fraction | F:
    if isinstance(given, str) and re.search(rf"(?<![\w.]){argument.name}\b", given):
        formula = kind(given, own=(argument.name,))
        if formula.variables != {argument.name}:
            raise InputError(f"{quoted(given)} may depend on the argument {argument.name} only")
        return formula
    variable, value = variable.read(given)
    if factor := variable.antilog:
        return kind(f"{typed(factor)}*" * (factor != 1) + f"10^({typed(value)})")
    return value
