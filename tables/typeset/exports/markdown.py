"""A table as a pipe table of Markdown, with the names and figures of the CSV file."""

import re
from collections.abc import Iterator, Sequence
from itertools import chain, islice

from ...appendix.tables import Table
from ..terminal.lines import one_line
from .data import plain_rows

_MEASURED = 1000  # rows that set the widths, so that the rest can stream
# An underscore within a word is no markup.
_MARKUP = re.compile(r"[\\`*\[\]<>|~^$&]|(?<![^\W_])_|_(?![^\W_])")


def markdown(table: Table) -> Iterator[str]:
    heads = [_MARKUP.sub(r"\\\g<0>", one_line(name)) for name in table.names]
    rows = plain_rows(table)
    first = list(islice(rows, _MEASURED))
    widths = [max(4, *map(len, column)) for column in zip(heads, *first, strict=True)]

    def line(cells: Sequence[str]) -> str:
        return f"| {' | '.join(map(str.rjust, cells, widths))} |\n"

    yield line(heads) + line([":".rjust(width, "-") for width in widths])
    rows = chain(first, rows)
    while text := "".join(map(line, islice(rows, _MEASURED))):
        yield text
