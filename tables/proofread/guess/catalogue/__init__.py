"""What a table may be of. A new function is one entry in `classic` or in `geodetic`."""

import math
from contextlib import suppress
from functools import cache

from ....errors import InputError
from ....exact import special
from ....formulas.variables import PLAIN_NUMBER, Variable
from ....geodesy.formulas import Formula, argument_of
from ....geodesy.variables import LATITUDE, VARIABLES
from .. import prices
from . import classic, geodetic
from .source import ANGLE, JORDANS, NUMBER, Family, Fixed, Source, logarithm, reciprocal

_ANY_ANGLE = LATITUDE._replace(kind="angle", meaning="an angle")
_LOGARITHMS = {
    "s": Variable("log_s", "number", "log_s", "log s", r"\log s", "log s"),
    "sigma": Variable("log_sigma", "number", "log_sigma", "log s/r", r"\log s/r", "log s/r"),
}
_WHOLE_DEGREES = tuple(map(str, range(91)))


def sources_of(formula: Formula, at: Fixed = (), price: float = prices.USUAL) -> list[Source]:
    """The formula by each argument that a table may give it; none if it lacks a variable."""
    held = tuple((name, value) for name, value in at if name in formula.variables)
    variable = argument_of([formula], dict(held))
    found = [Source(formula, variable, held, price=price)]
    if not formula.variables - set(dict(held)):
        found += [Source(formula, PLAIN_NUMBER, held, price=price)]
    elif variable.name == "x":
        found += [Source(formula, variable._replace(kind=ANGLE), held, price=price)]
    elif log := _LOGARITHMS.get(variable.name):
        found += [Source(formula, log, (*held, (variable.name, f"10^{log.name}")), price=price)]
    with suppress(InputError):
        found[0].function(JORDANS)
        return found
    return []


def untried() -> str:
    """What to tell of a column that no function fits, if a part of the catalogue is missing."""
    kinds = "Bessel's, the other special functions and the distributions"
    return "" if special.available() else f"{kinds} are known only with {special.EXTRA}"


@cache
def classic_sources(kind: str) -> dict[Source, str]:
    """Each with the pattern of the words that suggest it."""
    entries, variable = (
        (classic.OF_AN_ANGLE, _ANY_ANGLE) if kind == ANGLE else (classic.OF_A_NUMBER, PLAIN_NUMBER)
    )
    found = {}
    for entry in entries:
        if not entry.special or special.available():
            reach = classic.SPECIAL_REACH if entry.special else math.inf
            source = Source(Formula(entry.formula), variable, price=entry.price, reach=reach)
            found[source] = entry.words
            if entry.logarithm:
                found[logarithm(source)] = entry.words
    return found


@cache
def catalogue(kind: str, at: Fixed = ()) -> tuple[Source, ...]:
    """Every function of an angle, or of a number."""
    found = dict.fromkeys(classic_sources(kind))
    for text, price in geodetic.formulas():
        formula = Formula(text)
        by_angle = not formula.variables & {"s", "k", "asymmetry"} - set(dict(at))
        if kind == NUMBER and by_angle and "sigma" not in formula.variables:
            continue
        for source in sources_of(formula, at, price) if kind == NUMBER or by_angle else ():
            if source.kind == kind:
                derived = (
                    []
                    if formula.is_log or formula.is_angle
                    else [logarithm(source), reciprocal(source)]
                )
                found |= dict.fromkeys([source, *derived])
    return (*found, *(s for s in geodetic.of_our_tables() if s.kind == kind and s not in found))


@cache
def families(kind: str) -> tuple[Family, ...]:
    rate, degree = (Variable(name, "number", name, name, name) for name in "in")
    if kind == ANGLE:
        return (
            *(Family(r, LATITUDE, VARIABLES["alpha"], _WHOLE_DEGREES) for r in ("R", "log_R")),
            Family("legendre({n},cos(sigma))", VARIABLES["sigma"], degree, classic.DEGREES),
        )
    return (
        Family("legendre({n},x)", PLAIN_NUMBER, degree, classic.DEGREES),
        *(Family(template, PLAIN_NUMBER, rate, classic.RATES) for template in classic.INTEREST),
        *(
            Family(a, VARIABLES["s"], LATITUDE, _WHOLE_DEGREES)
            for a in ("additament", "linear_additament")
        ),
    )
