"""The sheets of a classic layout in plain text."""

from collections.abc import Iterator, Sequence
from itertools import pairwise, zip_longest

from ...appendix.layouts import Layout
from ...appendix.tables import Table
from ..pages.columns import Style
from ..pages.entries import Cell, Head
from ..pages.parts import SIDE_BY_SIDE, Parts
from ..pages.sheets import Row, Sheet, sheets_of
from .lines import one_line

RAISED = "\u0323"  # a dot below the digit before it
CHANGED = "*"  # plain text has no small type and no bar
_APART = 4  # blocks, and the margin


def text_sheets(table: Table, styles: list[Style]) -> Iterator[str]:
    layout = table.definition.layout
    for number, sheet in enumerate(sheets_of(table, styles, {})):
        pieces = [_block(sheet, block, layout) for block in sheet.blocks]
        if sheet.parts:
            pieces.append([""] * bool(sheet.caption) + _margin(sheet.parts))
        yield "\n\n" * (number > 0) + "".join(line + "\n" for line in _side_by_side(pieces))


def _width(text: str) -> int:
    return len(text) - text.count(RAISED)


def _side_by_side(pieces: Sequence[list[str]]) -> list[str]:
    widths = [max(map(_width, piece), default=0) + _APART for piece in pieces]
    return [
        "".join(x + " " * (w - _width(x)) for x, w in zip(line, widths, strict=True)).rstrip()
        for line in zip_longest(*pieces, fillvalue="")
    ]


def _figure(cell: Cell, hang: int) -> str:
    first, middle, last, rest = cell.marked()
    lead = CHANGED if cell.changed else "" if cell.repeated else cell.lead
    digits = lead + first + middle + last + RAISED * bool(last) + rest
    return digits + cell.figure.hung.ljust(hang)


def _block(sheet: Sheet, block: list[list[Row]], layout: Layout) -> list[str]:
    heads = sheet.heads
    cells = [row.cells for group in block for row in group]
    hangs = [max(len(cell.figure.hung) for cell in column) for column in zip(*cells, strict=True)]
    groups = [[[*map(_figure, row.cells, hangs)] for row in group] for group in block]
    top, bottom = _heads(heads), _heads(sheet.feet)
    every = [*top, *bottom, *(line for group in groups for line in group)]
    widths = [max(map(_width, column)) for column in zip(*every, strict=True)]
    joints = ["", *(_joint(*pair, layout) for pair in pairwise(heads))]
    shared = _shared_heads(sheet, widths, joints)

    def line(texts: Sequence[str]) -> str:
        columns = zip(joints, widths, texts, strict=True)
        return "".join(joint + " " * (w - _width(x)) + x for joint, w, x in columns)

    blank = line([""] * len(heads))
    rule = blank.replace(" ", "-").replace("|", "+")
    rules = [rule] * (layout.rules != "none")
    sunk = [layout.differences == "between" and head.role == "difference" for head in heads]
    body: list[str] = []
    for group in groups:
        if body and layout.rules == "grid":
            body.append(rule)
        elif body and not any(sunk):  # a difference keeps its rows equally far
            body.append(blank)
        for texts in group:
            body.append(line(["" if low else x for x, low in zip(texts, sunk, strict=True)]))
            if any(sunk):
                body.append(line([x if low else "" for x, low in zip(texts, sunk, strict=True)]))
    if body[-1] == blank:
        body.pop()
    caption = sheet.caption and " ".join(filter(None, [sheet.caption.text, _noted(sheet.caption)]))
    return [
        *([one_line(caption).center(len(blank))] if caption else []),
        *shared,
        *map(line, top),
        *rules,
        *body,
        *(rules if bottom else []),
        *map(line, bottom),
        *([sheet.under.center(len(blank))] if sheet.under else []),
    ]


def _shared_heads(sheet: Sheet, widths: list[int], joints: list[str]) -> list[str]:
    """Their line, if there are any. A column is widened where its shared head needs the room."""
    text, first = "", 0
    for head, count in sheet.spans:
        room = sum(widths[first : first + count]) + sum(map(len, joints[first + 1 : first + count]))
        widths[first] += max(len(head.over) - room, 0)
        text += joints[first] + one_line(head.over).center(room)
        first += count
    return [text] * bool(text)


def _noted(head: Head) -> str:
    return f"({head.note})" * bool(head.note)


def _heads(heads: Sequence[Head]) -> list[list[str]]:
    lines = [[one_line(head.text) for head in heads], [one_line(head.note) for head in heads]]
    return [line for line in lines if any(line)]


def _joint(before: Head, head: Head, layout: Layout) -> str:
    if head.role == before.role == "part":
        return " "
    if layout.is_ruled:
        return " | "
    return "    " if head.parted else "  " if layout.across else "   "


def _margin(tables: Sequence[Parts]) -> list[str]:
    left, right = (max(len(line[i]) for x in tables for line in x.lines) for i in (0, 1))
    right = max(right, *(len(table.difference) for table in tables))
    columns: list[list[str]] = [[] for _ in range(SIDE_BY_SIDE)]
    for i, table in enumerate(tables):
        column = columns[i % SIDE_BY_SIDE]
        column += [""] * bool(column) + [table.difference.rjust(left + right + 3)]
        column += [f"{share:>{left}} | {part:>{right}}" for share, part in table.lines]
    return _side_by_side(columns)
