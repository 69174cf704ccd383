"""What can be told of a column's formula: its label, and whether it rests on the ellipsoid."""

from collections.abc import Mapping
from functools import cache, lru_cache
from math import inf

from ...formulas.syntax import tree_of
from ...formulas.units import UNITS
from ...formulas.variables import Variable
from ...geodesy.ellipsoids import Ellipsoid
from ...geodesy.formulas import Formula, fixed_variable

_LARGEST_LOGARITHM = 100


def settings_of(formula: Formula, variable: Variable, at: Mapping[str, str]) -> dict[str, str]:
    """The variables that are held fixed."""
    antilog = f"10^{variable.name}"  # our own way to give it by its logarithm
    return {n: v for n, v in at.items() if n in formula.variables and v != antilog}


def limit_of(variable: Variable, is_geodetic: bool) -> float:
    """The size beyond which an argument is absurd."""
    if variable.kind == "latitude" and is_geodetic:
        return 90
    return _LARGEST_LOGARITHM if variable.name.startswith("log") else inf


@cache
def metres(unit: str, ellipsoid: Ellipsoid) -> float:
    return Formula(UNITS[unit].metres).function(ellipsoid).estimate(0)


def label_of(formula: Formula, variable: Variable, at: Mapping[str, str]) -> str:
    settings = settings_of(formula, variable, at)
    fixed = [f"{fixed_variable(name, settings).label} = {x}" for name, x in settings.items()]
    label = formula.label
    # B, L and m mean something only to a reader of one book.
    if len(label.removeprefix("log ")) == 1 and label.replace(" ", "_") != formula.text:
        label = formula.text
    return label + (f" ({', '.join(fixed)})" if fixed else "")


def needs_ellipsoid(formula: Formula) -> bool:
    unit = formula.conversion
    return _names_the_ellipsoid(formula.text, formula.own) or bool(
        unit and unit.metres[0].isalpha()
    )


@lru_cache(maxsize=1024)
def _names_the_ellipsoid(text: str, own: tuple[str, ...] = ()) -> bool:
    vocabulary = Formula.vocabulary
    for node in tree_of(text).walk():
        name = vocabulary.unprefixed(node.text, own)[1]
        if node.kind in ("name", "call") and name not in own and name in vocabulary.defined:
            quantity = vocabulary.defined[name]
            if name in ("a", "e2") or (
                quantity.formula and _names_the_ellipsoid(quantity.regular or quantity.formula)
            ):
                return True
    return False
