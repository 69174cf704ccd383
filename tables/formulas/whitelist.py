"""What a formula may hold, and what to tell the user of anything else."""

import re

from ..errors import InputError, misspelt, quoted
from ..exact import special
from .functions import ALSO_WITH_ONE, FUNCTIONS
from .syntax import Node, mistake, parse
from .vocabulary import Vocabulary

# What other books and languages call the very same function.
_SYNONYMS = {
    **{
        f"{arc}{name}": f"a{name}"
        for arc in ("arc", "ar")
        for name in FUNCTIONS
        if f"a{name}" in FUNCTIONS
    },
    **{"tg": "tan", "tang": "tan", "ctg": "cot", "cotg": "cot", "cosec": "csc", "arctg": "atan"},
    **{"ld": "log2", "sgn": "sign", "lgamma": "loggamma", "fac": "factorial", "fact": "factorial"},
    **dict.fromkeys(("if", "where", "cases", "Piecewise"), "piecewise"),
    **dict.fromkeys(("norminv", "qnorm", "probit"), "ninv"),
    **{"normcdf": "ncdf", "pnorm": "ncdf", "qt": "tinv", "pt": "tcdf", "qf": "finv", "pf": "fcdf"},
    **{"qchisq": "chi2inv", "pchisq": "chi2cdf", "pbinom": "binocdf", "ppois": "poisscdf"},
    **dict.fromkeys(("choose", "comb", "nchoosek"), "binomial"),
}
_ARGUMENTS = {1: "one argument", 2: "two arguments", 3: "three arguments"}
_WHICH_BASE = "log could mean either base; write log10 or ln"
_PIECES = "write it like piecewise(x < 0, -x, x < 1, x^2, 1)"


def checked_tree(text: str, vocabulary: Vocabulary, own: tuple[str, ...]) -> Node:
    if (apart := re.fullmatch(r"\s*log[ -](\w+)\s*", text)) and "log" not in own:
        logarithms = [f"log_{name}" for name in vocabulary.quantities]
        if meant := misspelt(f"log_{apart[1]}", logarithms):
            raise InputError(f"unknown quantity {quoted(text)}; {_offer(meant, vocabulary)}")
    tree = parse(text)
    conditions = {x for node in tree.walk() for x in _conditions(node)}
    for node in tree.walk():
        cause = _fault(node, vocabulary, own)
        if node.kind == "comparison" and node not in conditions:
            cause = f"a comparison can only be the condition of a piece; {_PIECES}"
        if cause:
            bare = node is tree and node.kind == "name"
            raise InputError(cause) if bare else mistake(text, node.at, cause)
    return tree


def _conditions(node: Node) -> tuple[Node, ...]:
    return node.operands[:-1:2] if (node.kind, node.text) == ("call", "piecewise") else ()


def _fault(node: Node, vocabulary: Vocabulary, own: tuple[str, ...]) -> str | None:
    """Why a node is not on the whitelist."""
    quantities, variables = vocabulary.quantities, vocabulary.variables
    name = vocabulary.unprefixed(node.text, own)[1]
    if node.text == "log" and name not in own:
        return _WHICH_BASE
    if node.kind == "name":
        if node.text in FUNCTIONS and name not in own:
            return f"{name} is a function; write {name}(…)"
        if name not in quantities and name not in variables and name not in (*own, "inf"):
            return _unknown_name(node.text, vocabulary, own)
    elif node.kind == "call":
        if name in variables or name in own:
            return f"{name} is a variable here and no function; is a * missing?"
        if node.text == "piecewise":
            if {condition.kind for condition in _conditions(node)} != {"comparison"}:
                return f"piecewise takes conditions and values by turns; {_PIECES}"
        elif node.text in FUNCTIONS:
            wanted = FUNCTIONS[name][0]
            if len(node.operands) not in (wanted, 1 if name in ALSO_WITH_ONE else wanted):
                return f"{name} takes {_ARGUMENTS[wanted]}"
        elif name not in quantities:
            return _unknown_function(node.text, name, vocabulary)
        elif len(node.operands) > len(takes := vocabulary.variables_of(name)):
            return f"{name} depends on {' and '.join(takes) or 'nothing'}; is a * missing?"
        elif not any(map(_has_angle, node.operands[:1])) and variables[takes[0]].is_angle:
            return f"{name}(…) takes an angle; write it like {name}(50°), or is a * missing?"
    elif node.kind == "^" and "e" in quantities and "e" not in own:
        base, exponent = node.operands
        if (base.kind, base.text) == ("name", "e") and exponent.kind != "number":
            return "e is the eccentricity; for the exponential write exp(…)"
    return None


def _unknown_name(name: str, vocabulary: Vocabulary, own: tuple[str, ...]) -> str:
    prefix, rest = vocabulary.unprefixed(name, own)
    names = [*vocabulary.quantities, *vocabulary.variables, *own]
    meant = [prefix + x for x in misspelt(rest, names)]
    if not meant and name.lower().startswith("log"):
        meant = [f"log_{x}" for x in misspelt(name[3:], names)]
    cure = f"'hilfstafeln list' names them all, and --at {rest}=… makes it a variable of yours"
    return f"unknown quantity {quoted(name)}; {_offer(meant, vocabulary) if meant else cure}"


def _unknown_function(text: str, name: str, vocabulary: Vocabulary) -> str:
    if name in FUNCTIONS:  # log_gamma is not loggamma
        outer = "log10" if text.startswith("log") else "sign"
        return f"unknown function {quoted(text)}; write {outer}({name}(…))"
    if bessel := re.fullmatch(r"([JYIKjy])_?([0-9]{1,4})", text):
        cure = f"write bessel{bessel[1].lower()}({bessel[2]}, …)"
        cure += "" if special.available() else f", which needs {special.EXTRA}"
        return f"unknown function {quoted(text)}; {cure}"
    meant = [_SYNONYMS[text]] if text in _SYNONYMS else misspelt(text, FUNCTIONS)
    meant = meant or [text.removesuffix(name) + x for x in misspelt(name, vocabulary.quantities)]
    cure = _offer(meant, vocabulary) if meant else f"choose from {', '.join(FUNCTIONS)}"
    return f"unknown function {quoted(text)}; {cure}"


def _offer(names: list[str], vocabulary: Vocabulary) -> str:
    """With its meaning, since m and M may be quite different things."""
    offers = []
    for name in names:
        quantity = vocabulary.quantities.get(vocabulary.unprefixed(name)[1])
        offers.append(f"'{name}' ({quantity.meaning})" if quantity else f"'{name}'")
    return f"did you mean {' or '.join(offers)}?"


def _has_angle(tree: Node) -> bool:
    # V(50) would be V at 50 radians, which nobody means.
    return any(node.kind in ("name", "call") for node in tree.walk())
