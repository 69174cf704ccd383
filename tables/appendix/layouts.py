"""How a definition wants its table set. None of it changes a cell or a data file."""

import re
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

from ..errors import InputError, unknown
from ..notation.numbers import exact_decimal

# What each key of [layout] may say; the first holds unless another is given.
CHOICES = {
    "change": ("star", "small", "bar"),
    "differences": ("beside", "between"),
    "parts": ("none", "whole", "exact", "mean"),
    "decimal": (".", ","),
    "figures": ("lining", "old-style"),
    "rules": ("horizontal", "none", "columns", "grid"),
}


class Paper(NamedTuple):
    """In millimetres."""

    width: float
    height: float


PAPERS = {
    "a3": Paper(297, 420),
    "a4": Paper(210, 297),
    "a5": Paper(148, 210),
    "b5": Paper(176, 250),
    "letter": Paper(215.9, 279.4),
    "legal": Paper(215.9, 355.6),
}
_MILLIMETRES = {"mm": Fraction(1), "cm": Fraction(10), "in": Fraction(254, 10)}
_SHORTEST_SIDE, _LONGEST_SIDE = 100, 1000  # mm; a smaller page has no room for the notes' formulas


def paper_of(text: str) -> Paper:
    """A name, or width by height: "156x246mm"."""
    if text.lower() in PAPERS:
        return PAPERS[text.lower()]
    sides = re.fullmatch(r"([0-9.]+) ?(mm|cm|in|) ?[x×] ?([0-9.]+) ?(mm|cm|in)", text)
    if not sides:
        cure = f"choose from {', '.join(PAPERS)}, or give width by height, like 156x246mm"
        raise unknown("paper", text, (), cure)
    width = exact_decimal(sides[1]) * _MILLIMETRES[sides[2] or sides[4]]
    height = exact_decimal(sides[3]) * _MILLIMETRES[sides[4]]
    if not all(_SHORTEST_SIDE <= side <= _LONGEST_SIDE for side in (width, height)):
        raise InputError(f"each side must be from {_SHORTEST_SIDE} to {_LONGEST_SIDE} mm")
    return Paper(float(width), float(height))


@dataclass(frozen=True)
class Layout:
    """A count of 0 leaves the choice to the typesetter."""

    rows: int = 0  # of a block
    blocks: int = 0  # side by side
    group: int = 0  # rows between two gaps
    across: int = 0  # consecutive arguments in one row
    semi_quadrantal: bool = False
    leading: int = 0  # digits of the argument that are printed once
    change: str = CHOICES["change"][0]
    differences: str = CHOICES["differences"][0]
    parts: str = CHOICES["parts"][0]
    decimal: str = CHOICES["decimal"][0]
    figures: str = CHOICES["figures"][0]
    rules: str = CHOICES["rules"][0]
    paper: Paper = PAPERS["a4"]
    pairs: bool = False  # whether the columns stand together under each value of a second argument
    notes: bool = True  # whether ours follow the table
    gutter: int = 0  # in a bound volume: the millimetres by which the inner margin is the wider

    @property
    def moves_figures(self) -> bool:
        """Whether plain text, which has no paper and no type, is other than plain columns."""
        plain = Layout(self.rows, self.blocks, decimal=self.decimal, paper=self.paper)
        plain = replace(plain, notes=self.notes, gutter=self.gutter)
        return replace(self, figures=plain.figures, change=plain.change) != plain

    @property
    def is_ruled(self) -> bool:
        return self.rules in ("columns", "grid")

    def pointed(self, figure: str) -> str:
        """A figure with this layout's decimal sign."""
        return figure.replace(".", self.decimal)

    def pointed_text(self, text: str) -> str:
        """The same for the figures within a text of ours, which has full stops too."""
        return re.sub(r"(?<=\d)\.(?=\d)", self.decimal, text)
