"""The grammar of formulas. A formula becomes a tree of `Node`s and is never run as Python."""

import re
from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from ..errors import InputError, quoted
from ..notation.numbers import exact_decimal

MOST_TOKENS = 400
DEEPEST = 40

_TOKEN = re.compile(
    r"""\s*(?:
      (?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)
    | (?P<name>(?:log[ _]?)?\[[1-8]\]|[A-Za-z][A-Za-z0-9_]*|[φϕαπϱρμ∞])
    | (?P<mark>\*\*|[<>=]=|[-+*/^(),−·×°′″²³<>=≤≥])
    )""",
    re.VERBOSE,
)
_SPELLINGS = {"**": "^", "−": "-", "·": "*", "×": "*", "≤": "<=", "≥": ">=", "==": "=", "∞": "inf"}
_SPELLINGS |= {"φ": "phi", "ϕ": "phi", "α": "alpha", "π": "pi", "ϱ": "rho", "ρ": "rho", "μ": "mu"}
ANGLE_MARKS = {"°": "deg", "′": "arcmin", "″": "arcsec"}
RELATIONS = ("<", "<=", "=", ">=", ">")


class Node(NamedTuple):
    """`kind` is number, name, call, negative, comparison, or one of + - * / ^; `at` counts from 1.

    The text of a comparison is the relations between its operands, with spaces between them.
    """

    kind: str
    text: str
    operands: tuple["Node", ...] = ()
    at: int = 1

    @property
    def number(self) -> Fraction:
        return exact_decimal(self.text)

    def walk(self) -> Iterator["Node"]:
        pending = [self]
        while pending:
            node = pending.pop()
            yield node
            pending += reversed(node.operands)


def mistake(formula: str, at: int, cause: object) -> InputError:
    return InputError(f"formula {quoted(formula)}, character {at}: {cause}")


def parse(formula: str) -> Node:
    return _Parser(formula).whole()


tree_of = cache(parse)


def split_list(text: str) -> list[str]:
    """The entries of a comma-separated list; a comma inside parentheses is part of its entry."""
    entries, depth, start = [], 0, 0
    for i, character in enumerate(text):
        depth += (character == "(") - (character == ")")
        if character == "," and depth == 0:
            if text[i + 1 : i + 2].isdigit() and re.search(r"(?<![\w.^])[0-9]+$", text[start:i]):
                cure = "write a decimal with a point, or put a space between two formulas"
                raise mistake(text, i + 1, f"this comma can be read two ways; {cure}")
            entries.append(text[start:i].strip())
            start = i + 1
    return [*entries, text[start:].strip()]


def _tokens(formula: str) -> list[Node]:
    tokens: list[Node] = []
    at, end = 0, len(formula.rstrip())
    while at < end:
        match = _TOKEN.match(formula, at)
        if not match:
            at = len(formula) - len(formula[at:].lstrip())
            raise mistake(formula, at + 1, f"{quoted(formula[at])} has no place in a formula")
        if len(tokens) == MOST_TOKENS:
            raise mistake(formula, at + 1, f"too long; the limit is {MOST_TOKENS} names and signs")
        kind = match.lastgroup or ""
        text = _SPELLINGS.get(match[kind], match[kind])
        if text.endswith("]"):
            text = ("log_k" if text.startswith("log") else "k") + text[-2]
        tokens.append(Node(text if kind == "mark" else kind, text, at=match.start(kind) + 1))
        at = match.end()
    return [*tokens, Node("end", "", at=end + 1)]


class _Parser:
    """Recursive descent. As in print, -x^2 is -(x^2), and a^b^c is a^(b^c)."""

    def __init__(self, formula: str) -> None:
        self.formula = formula
        self.tokens = _tokens(formula)[::-1]
        self.depth = 0

    def whole(self) -> Node:
        tree = self.comparison()
        self.expect("end", "an operator such as * is missing")
        return tree

    def take(self, *kinds: str) -> Node | None:
        return self.tokens.pop() if self.tokens[-1].kind in kinds else None

    def expect(self, kind: str, cause: str) -> None:
        if not self.take(kind):
            found = self.tokens[-1]
            if found.kind in (")", ","):
                cause = f"{quoted(found.text)} is not expected here"
            raise mistake(self.formula, found.at, cause)

    def comparison(self) -> Node:
        """A sum, or a chain of them such as 0 <= x < 1."""
        sides, relations = [self.sum()], []
        while relation := self.take(*RELATIONS):
            relations.append(relation)
            sides.append(self.sum())
        if not relations:
            return sides[0]
        text = " ".join(relation.text for relation in relations)
        return Node("comparison", text, tuple(sides), relations[0].at)

    def sum(self) -> Node:
        tree = self.product()
        while sign := self.take("+", "-"):
            tree = sign._replace(operands=(tree, self.product()))
        return tree

    def product(self) -> Node:
        tree = self.factor()
        while sign := self.take("*", "/"):
            tree = sign._replace(operands=(tree, self.factor()))
        return tree

    def factor(self) -> Node:
        self.depth += 1
        if self.depth > DEEPEST:
            cause = f"nested too deeply; the limit is {DEEPEST} levels"
            raise mistake(self.formula, self.tokens[-1].at, cause)
        if sign := self.take("+", "-"):
            tree = self.factor()
            tree = tree if sign.kind == "+" else Node("negative", "-", (tree,), sign.at)
        else:
            tree = self.atom()
            if raised := self.take("²", "³"):
                exponent = Node("number", "2" if raised.kind == "²" else "3", at=raised.at)
                tree = Node("^", "^", (tree, exponent), raised.at)
            elif sign := self.take("^"):
                tree = sign._replace(operands=(tree, self.factor()))
        self.depth -= 1
        return tree

    def atom(self) -> Node:
        if number := self.take("number"):
            try:
                exact_decimal(number.text)
            except InputError as error:
                raise mistake(self.formula, number.at, error) from None
            if mark := self.take(*ANGLE_MARKS):
                unit = Node("name", ANGLE_MARKS[mark.kind], at=mark.at)
                angle = Node("*", "*", (number, unit), mark.at)
                marks = [token.kind for token in self.tokens[-2:-1] if token.kind in ANGLE_MARKS]
                finer = marks and _FIELDS.index(ANGLE_MARKS[marks[0]]) > _FIELDS.index(unit.text)
                if finer and self.tokens[-1].kind == "number":  # 48°10′30″
                    return Node("+", "+", (angle, self.atom()), mark.at)
                return angle
            return number
        name = self.take("name")
        if name and self.tokens[-1].kind != "(":
            return name
        self.expect("(", "a number, a name or '(' is missing")
        operands = [self.comparison()]
        while name and self.take(","):
            operands.append(self.comparison())
        self.expect(")", "')' or an operator is missing")
        return name._replace(kind="call", operands=tuple(operands)) if name else operands[0]


_FIELDS = ("deg", "arcmin", "arcsec")
_BINDING = {"+": 1, "-": 1, "*": 2, "/": 2, "negative": 2, "^": 3}


def needs_parentheses(parent: Node, index: int) -> bool:
    """Whether an operand must be bracketed to be read back as it stands in the tree."""
    child = parent.operands[index]
    inner, outer = _BINDING.get(child.kind, 4), _BINDING.get(parent.kind, 0)
    if parent.kind == "comparison":
        return False
    if parent.kind == "^" or (index and parent.kind != "call") or parent.kind == "negative":
        return inner <= outer or child.kind == "negative"
    return inner < outer


def written(tree: Node) -> str:
    """The formula in ASCII."""
    parts = [
        f"({written(x)})" if needs_parentheses(tree, i) else written(x)
        for i, x in enumerate(tree.operands)
    ]
    if tree.kind == "call":
        return f"{tree.text}({','.join(parts)})"
    if tree.kind == "comparison":
        return parts[0] + "".join(map(str.__add__, tree.text.split(), parts[1:]))
    return tree.text.join(parts) if len(parts) == 2 else tree.text + "".join(parts)
