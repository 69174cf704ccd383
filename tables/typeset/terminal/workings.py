"""A look-up for the terminal."""

from ...appendix.tables import Table
from ..pages.workings import Working
from .lines import one_line
from .text import hung, title_line


def working_text(table: Table, worked: Working) -> str:
    heads = [[worked.wanted, ""], *([head.text, head.note] for head in worked.heads)]
    labels, figures = zip(*worked.lines, strict=True)
    cells = [labels, *(hung(column) for column in zip(*figures, strict=True))]
    columns = [[*map(one_line, head), *rest] for head, rest in zip(heads, cells, strict=True)]
    left, *widths = (max(map(len, column)) for column in columns)
    lines = [
        "   ".join([label.ljust(left), *map(str.rjust, row, widths)]).rstrip()
        for label, *row in zip(*columns, strict=True)
    ]
    remarks = [""] * bool(worked.remarks) + [*map(one_line, worked.remarks)]
    return "\n".join([title_line(table), "", *filter(None, lines), *remarks, ""])
