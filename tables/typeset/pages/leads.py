"""Leading digits that are printed once."""

import re
from collections.abc import Iterable, Sequence

from .entries import Cell


def tail_of(figures: Iterable[str], leading: int) -> int:
    """The digits that the longest figure has after its leading ones; 0 if none are to lead."""
    digits = max(sum(map(str.isdigit, figure)) for figure in figures) if leading else 0
    return max(digits - leading, 1) if digits > 1 else 0


def split(cell: Cell, tail: int) -> Cell:
    """All but the last `tail` digits become the lead."""
    text = cell.figure.text
    if not (tail and text):
        return cell
    # A figure without a lead would be read with the one above it, so it gets a nought.
    noughts = "0" * (tail + 1 - sum(map(str.isdigit, text)))
    text = re.sub(r"(?=\d)", noughts, text, count=1)
    at = [i for i, c in enumerate(text) if c.isdigit()][-tail]
    return cell._replace(figure=cell.figure._replace(text=text[at:]), lead=text[:at])


def down(cells: Iterable[Cell]) -> list[Cell]:
    """The cells of one column of a block, each lead printed where it changes."""
    column, above = [], ""
    for cell in cells:
        column.append(cell._replace(repeated=True) if cell.lead and cell.lead == above else cell)
        above = cell.lead
    return column


def across(rows: Sequence[Sequence[Cell]]) -> list[list[Cell]]:
    """The rows of a block of double entry, where the first figure of a row has the lead for all.

    A marked figure takes the lead of the next row. One that neither lead fits stands in full.
    """
    firsts = [next((cell for cell in row if cell.lead), Cell()) for row in rows]
    following = [cell.lead for cell in [*firsts, Cell()][1:]]

    def reduced(cell: Cell, lead: str, next_lead: str) -> Cell:
        if cell.lead in ("", lead):
            return cell._replace(lead="")
        if _are_neighbours(cell.lead, lead) and next_lead in ("", cell.lead):
            return cell._replace(lead="", changed=True)
        return cell

    return [
        [shown if cell is first else reduced(cell, first.lead, next_lead) for cell in row]
        for row, first, shown, next_lead in zip(rows, firsts, down(firsts), following, strict=True)
    ]


def _are_neighbours(lead: str, other: str) -> bool:
    """Whether they differ by one, so that the last row of a block is read without the next."""
    a, b = (int(re.sub(r"\D", "", x)) for x in (lead, other))
    return abs(a - b) == 1 and lead.startswith("-") == other.startswith("-")
