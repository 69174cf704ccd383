"""Formulas in TeX, written from their syntax trees; the HTML pages take MathML from that."""

import re

from ...formulas.syntax import Node, needs_parentheses, tree_of
from ...formulas.vocabulary import Quantity
from ...geodesy.formulas import Formula
from ...geodesy.quantities import QUANTITIES, unprefixed
from ...geodesy.variables import VARIABLES
from ...languages import gettext

_ANGLE_MARKS = {"deg": r"^{\circ}", "arcmin": "'", "arcsec": "''"}
_FENCES = {"sqrt": r"\sqrt{%s}", "cbrt": r"\sqrt[3]{%s}", "abs": r"\left|%s\right|"}
_FENCES["floor"] = r"\left\lfloor %s\right\rfloor"
_OPERATORS = {"log10": r"\log", "log2": r"\log_2", "asin": r"\arcsin", "acos": r"\arccos"}
_OPERATORS |= {"atan": r"\arctan", "log_": r"\log", "sign_": r"\operatorname{sign}"}
_OPERATORS["lg"] = r"\lg"
# The special functions, whose arguments always stand in brackets.
_SYMBOLS = {"gamma": r"\Gamma", "loggamma": r"\ln\Gamma", "zeta": r"\zeta", "ncdf": r"\Phi"}
_SYMBOLS |= {"ellipk": "K", "ellipe": "E", "ellipf": "F"}
_SYMBOLS |= {name: rf"\operatorname{{{name.title()}}}" for name in ("ei", "si", "ci")}
_SYMBOLS["ninv"] = r"\Phi^{-1}"
# Those whose first argument is an index.
_INDEXED = {f"bessel{letter}": letter.upper() for letter in "jyik"} | {"legendre": "P"}
_PIECES = "call", "piecewise"
_RELATIONS = {"<": "<", "<=": r"\leq ", ">=": r"\geq ", ">": ">", "=": "="}
_TRIGONOMETRIC = ("sin", "cos", "tan", "cot", "sec", "csc")


def formula_tex(formula: Formula) -> str:
    return _tex(formula.tree, formula.own)


def definition_tex(quantity: Quantity) -> str:
    shown = gettext(quantity.shown) or _tex(tree_of(quantity.formula), ())
    return f"{gettext(quantity.tex)} = {shown}"


def name_tex(name: str) -> str:
    """A variable of the user's own naming, which has only letters, digits and underscores."""
    prefix, rest = ("log_", name[4:]) if name.startswith("log_") and name[4:] else ("", name)
    known = VARIABLES.get(rest)
    text = known.tex if known else rest if len(rest) == 1 else rf"\text{{{rest.replace('_', ' ')}}}"
    return rf"\log {text}" if prefix else text


def _bracketed(text: str) -> str:
    return rf"\left({text}\right)" if re.search(r"\\(frac|begin)", text) else f"({text})"


def _tex(tree: Node, own: tuple[str, ...]) -> str:
    if tree.kind == "number":
        digits, _, exponent = tree.text.lower().partition("e")
        power = f"10^{{{exponent.lstrip('+')}}}"
        return digits if not exponent else power if digits == "1" else rf"{digits}\cdot {power}"
    parts = [_tex(operand, own) for operand in tree.operands]
    if tree.kind in ("name", "call"):
        return _named(tree, parts, own)
    if tree.kind == "comparison":
        pairs = zip(tree.text.split(), parts[1:], strict=True)
        return parts[0] + "".join(_RELATIONS[relation] + side for relation, side in pairs)
    if tree.kind == "/":
        return rf"\frac{{{parts[0]}}}{{{parts[1]}}}"
    if tree.kind == "^":
        return _power(tree.operands[0], parts[0], parts[1])
    if _is_angle(tree):
        return parts[0] + _ANGLE_MARKS[tree.operands[1].text]
    for i, operand in enumerate(tree.operands):
        is_open = needs_parentheses(tree, i) or (operand.kind, operand.text) == _PIECES
        if is_open and operand.kind != "/" and not _is_angle(operand):
            parts[i] = _bracketed(parts[i])
    if tree.kind == "*":
        # Without the dot, what follows sin φ or log V would seem to be part of its argument.
        open_ended = re.search(r"\\(sin|cos|tan|cot|log|ln)\S* [^()]*$", parts[0])
        apart = parts[1][0].isdigit() or (open_ended and tree.operands[1].kind != "call")
        return (r"\cdot " if apart else r"\,").join(parts)
    return tree.text.join(parts) if len(parts) == 2 else "-" + parts[0]


def _is_angle(tree: Node) -> bool:
    kinds = [operand.kind for operand in tree.operands]
    plain = tree.kind == "*" and kinds == ["number", "name"] and "e" not in tree.operands[0].text
    return plain and tree.operands[1].text in _ANGLE_MARKS and "E" not in tree.operands[0].text


def _named(tree: Node, parts: list[str], own: tuple[str, ...]) -> str:
    prefix, name = unprefixed(tree.text, own)
    if name in VARIABLES or (name in own and not parts):
        text = name_tex(name)
    elif name in QUANTITIES:
        text = gettext(QUANTITIES[name].tex) + (_bracketed(",".join(parts)) if parts else "")
    elif name in _FENCES:
        return _FENCES[name] % parts[0]
    elif name in _SYMBOLS:
        return _SYMBOLS[name] + _bracketed(r"\mid ".join(parts))
    elif name in _INDEXED:
        return f"{_INDEXED[name]}_{{{parts[0]}}}{_bracketed(parts[1])}"
    elif name == "inf":
        return r"\infty"
    elif name == "binomial":
        return rf"\binom{{{parts[0]}}}{{{parts[1]}}}"
    elif name == "piecewise":
        return _cases(parts)
    elif name == "factorial":
        return f"{parts[0] if re.fullmatch(r'[a-z]|[0-9]+', parts[0]) else _bracketed(parts[0])}!"
    else:
        plain = name in (*_TRIGONOMETRIC, "ln", "exp", "min", "max", "sinh", "cosh", "tanh")
        operator = _OPERATORS.get(name, "\\" + name if plain else rf"\operatorname{{{name}}}")
        first = tree.operands[0]
        doubled = first.kind == "*" and [x.kind for x in first.operands] == ["number", "name"]
        bare = len(parts) == 1 and (first.kind in ("name", "number", "/", "call") or doubled)
        return f"{operator} {parts[0] if bare else _bracketed(','.join(parts))}"
    return f"{_OPERATORS[prefix]} {text}" if prefix else text


def _cases(parts: list[str]) -> str:
    conditions = [*parts[:-1:2], "\\text{" + gettext("otherwise") + "}"]
    values = parts[1::2] + parts[-1:] * (len(parts) % 2)
    lines = (f"{value} & {condition}" for value, condition in zip(values, conditions, strict=False))
    return r"\begin{cases}" + r" \\ ".join(lines) + r"\end{cases}"


def _power(base: Node, text: str, exponent: str) -> str:
    if base.kind == "call" and base.text in _TRIGONOMETRIC and exponent.isdigit():
        return text.replace(" ", f"^{{{exponent}}} ", 1)
    if base.kind == "name" and re.fullmatch(r"\\?[a-zA-Z]+\^2", text) and exponent in tuple("234"):
        return f"{text[:-2]}^{{{2 * int(exponent)}}}"  # η⁴, as the book writes it
    simple = base.kind in ("name", "number") and re.fullmatch(r"\\?[\w.]+|\[\d\]", text)
    return f"{text if simple else _bracketed(text)}^{{{exponent}}}"
