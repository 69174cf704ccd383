"""The parts of a printed table: heads, and cells with their marks."""

import re
from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from ...appendix.axes import Axis
from ...appendix.cofunctions import cofunction
from ...appendix.published.verifying import Verdict
from ...formulas.syntax import written
from ..markup.mathematics import formula_tex, name_tex
from . import layout
from .columns import Figure, Style

_LONGEST_HEAD = 30  # characters; a longer one is replaced by a number, which the notes explain


class Head(NamedTuple):
    text: str
    tex: str = ""  # empty where the text is the user's
    note: str = ""
    name: str = ""
    role: str = "value"  # or argument, difference, sign, part, complement
    figures: float = 0  # the width of the column's figures, and of what hangs beside them
    hang: float = 0
    parted: bool = False  # whether a heavier rule, or more space, stands before the column
    over: str = ""  # the head that it shares with its neighbours

    @property
    def width(self) -> float:
        return max(self.figures + self.hang, 0.48 * len(self.text), 0.4 * len(self.note))


class Cell(NamedTuple):
    figure: Figure = Figure()  # without the lead
    row: int | None = None  # of the table
    verdicts: Sequence[Verdict] = ()
    lead: str = ""  # leading digits, or the degrees of an angle
    repeated: bool = False  # whether the lead stands above, and so is left out here
    changed: bool = False  # whether its leading digits are those of the next row

    @property
    def is_bare(self) -> bool:
        """Whether its text is all that is printed, as with nearly every cell."""
        _, negative, tens, raised, mark = self.figure
        return not (self.lead or self.changed or negative or tens or raised or mark)

    def marked(self) -> tuple[str, str, str, str]:
        """The figure in pieces: up to its last digit, that digit, and the rest; before them the
        first character, if that is to show a change of the leading digits."""
        text = self.figure.text
        last = max(map(text.rfind, "0123456789")) if self.figure.raised else len(text)
        first = int(self.changed and last > 0)
        return text[:first], text[first:last], text[last : last + 1], text[last + 1 :]


def spans(heads: Sequence[Head]) -> list[tuple[Head, int]]:
    """The first of each run of columns under one shared head, and their number; or nothing."""
    runs = [[*run] for _, run in groupby(heads, lambda head: head.over)]
    return [(run[0], len(run)) for run in runs] if any(head.over for head in heads) else []


def label_of(style: Style, number: int) -> Head:
    """`number` counts the columns after the argument, from 1."""
    column = style.column
    if len(style.label) > _LONGEST_HEAD:
        return Head(f"({number + 1})", "", style.note[:_LONGEST_HEAD], column.name)
    is_formula = column.role == "value" and not column.heading
    tex = formula_tex(column.formula) * is_formula
    return Head(style.label, tex, style.note, column.name, column.role)


def foot_of(head: Head, styles: Sequence[Style]) -> Head:
    """On a semi-quadrantal page. A column is named like the one with its cofunction, if any."""
    values = [(j, s) for j, s in enumerate(styles, 1) if s.column.role == "value"]
    own = next((s for _, s in values if s.column.name == head.name), None)
    if own is None or head.role != "value":
        return head
    formula = cofunction(own.column, own.table.axis.variable)
    if own.column.foot or formula is None:
        return head._replace(text=own.column.foot, tex="")
    for j, style in values:
        if (written(style.column.formula.tree), style.column.at) == (formula.text, own.column.at):
            return label_of(style, j)._replace(note=head.note)
    return head._replace(text=formula.label, tex=formula_tex(formula))


def argument_head(axis: Axis) -> Head:
    variable = axis.variable
    tex = variable.tex or (name_tex(variable.name) if variable.label == variable.name else "")
    note = variable.unit or ("−10" if axis.is_log and -10 <= axis.first <= axis.last < 0 else "")
    return Head(variable.label, tex, note, variable.column, "argument")


def measured(head: Head, cells: Sequence[Cell], star: bool) -> Head:
    """With `star`, a change of leading digits takes the room of one."""
    hang = max(map(layout.width, {cell.figure.hung for cell in cells}))
    texts = ("*" * (star and cell.changed) + cell.lead + cell.figure.text for cell in cells)
    wide = layout.width(max(texts, key=len))
    bold = 0.4 * (head.role in ("argument", "complement"))  # the degrees, and a space after them
    return head._replace(figures=round(wide + bold, 2), hang=round(hang, 2))


def argument_cell(text: str) -> Cell:
    """The degrees are its lead, if minutes follow."""
    angle = re.fullmatch("(.*°)(.+)", text)
    return Cell(Figure(angle[2]), lead=angle[1]) if angle else Cell(Figure(text))
