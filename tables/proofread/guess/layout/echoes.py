"""Columns that only repeat the argument: at the other margin, as its complement, in gon."""

import math
import re
from collections import Counter
from dataclasses import replace
from fractions import Fraction

from ...figures.arguments import usual_step
from .arguments import is_short, read_arguments
from .model import Argument, Column, Echo
from .spans import REGULAR
from .steps import regularity

_SAMPLE = 60
_MOST = 0.75  # of the rows
_OTHER_UNITS = (Fraction(1), Fraction(10, 9))  # in these, it may be rounded
_DECIMAL = re.compile(r"-?\d+\.(\d+)")


def with_echo(column: Column, arguments: list[Argument]) -> Column:
    filled = (row for row, cell in enumerate(column.cells[:_SAMPLE]) if cell)
    rows = [row for row in filled if arguments[row].value is not None]
    if len(rows) < min(3, len(arguments)) or len(rows) < min(_SAMPLE, len(arguments)) / 2:
        return column
    cells = [column.cells[row] for row in rows]
    read = read_arguments(cells, [arguments[row].line for row in rows])
    pairs = [
        (x, y.printed)
        for row, y in zip(rows, read.rows, strict=True)
        if (x := arguments[row].value) is not None and y.printed is not None
    ]
    if not any(x for x, _ in pairs):
        return column
    rough = [(float(x), float(y)) for x, y in pairs]
    places = min((len(m[1]) for c in cells if c and (m := _DECIMAL.fullmatch(c.text))), default=0)
    play = Fraction(1, 2 * 10**places) if places > 1 else Fraction(0)
    relations = [(slope, Fraction(0), play) for slope in _OTHER_UNITS]
    step = usual_step([x for x, _ in pairs])
    may_count = step and len(pairs) > 3 and places < 3 and is_short(cells)
    if may_count and regularity(read.values) > REGULAR:
        slope = usual_step([y for _, y in pairs]) / step
        offset = Counter(y - slope * x for x, y in pairs).most_common(1)[0][0]
        counts = abs(slope * step) == 1 and offset + slope * pairs[0][0] in (0, 1)
        if (abs(slope) in (1, 60, Fraction(1, 60)) and (slope < 0 or not offset)) or counts:
            relations.append((slope, offset, Fraction(0)))
    for slope, offset, play in relations:
        a, b, most = float(slope), float(offset), float(play) * 1.001 + 1e-12
        if sum(abs(a * x + b - y) <= most + 1e-12 * abs(y) for x, y in rough) >= _MOST * len(rows):
            echo = Echo(slope, offset, _values(column, arguments), float(play), read.angle)
            return replace(column, echo=echo)
    return column


def _values(column: Column, arguments: list[Argument]) -> list[float]:
    if all(cell is None or _DECIMAL.fullmatch(cell.text) for cell in column.cells):
        return [float(cell.text) if cell else math.nan for cell in column.cells]
    read = read_arguments(column.cells, [argument.line for argument in arguments])
    return [math.nan if row.printed is None else float(row.printed) for row in read.rows]
