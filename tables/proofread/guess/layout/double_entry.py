"""Tables whose argument runs on along the rows, or from the foot of a column to the next one.

The figures show it, whatever the heads say: the step from the end of one row to the start of the
next is like the steps within the row.
"""

import re
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise, starmap, takewhile
from statistics import median, mode

from ...figures.arguments import usual_step
from ...figures.cells import Cell, Cells
from ...figures.shapes import form_of
from ...figures.words import digits_of
from .arguments import read_arguments
from .model import Argument, Column, Table

_DECIMAL = re.compile(r"[-−]?\d*[.,](\d+)")
_HEAD = re.compile(r"(.*?)(?: (\d{1,2}[.,·]\d{1,5}))?")
_SAMPLE = 40
_FEWEST_ACROSS = 3
_MOST_HEADS = 21
_WHOLE_ROWS = (Fraction(1, 100), Fraction(1, 10), 1, 10, 60, 100)  # what the heads may run up to
_FEWEST_PARTS = 3
_ROUNDING = 2  # units by which two steps may differ through rounding alone
_BEND = 0.3  # and the share by which they may differ because the function bends
# The share of the steps that must run on. One misprint spoils three, so even heads count too.
_MOST, _MOST_IF_HEADED = 0.6, 0.3
_STRAYS = 0.15  # A column with cells in no more of its rows is not part of the run.


def unfolded(table: Table) -> Table:
    """With one row for each argument, if it is by double entry; else as it is."""
    if not table.counted and (headed := _by_heads(table)):
        return headed
    plain = [
        at
        for at, column in enumerate(table.columns)
        if not column.echo and sum(map(bool, column.cells)) > _STRAYS * len(column.cells)
    ]
    if len(plain) < 2 or table.counted:
        return table
    figures = _figures([table.columns[at].cells[:_SAMPLE] for at in plain])
    for start in range(min(3, len(plain) - _FEWEST_ACROSS + 1)):
        if found := _along_rows(figures[start:]):
            width, across, towards = found
            run = plain[start : start + width]
            if all(starmap(_are_alike, pairwise(table.columns[at].cells for at in run[1:]))):
                return _by_rows(table, run, across, _step_of(table, across, towards))
    return _by_columns(table, plain) or table


def _by_heads(table: Table) -> Table | None:
    """Heads such as 0 1 … 9 or 0′ 10′ … 60′ say how wide a row is, if the figures agree at all."""
    line = table.arguments[0].line
    cells = [Cell(column.heading, line) for column in table.columns[:_MOST_HEADS]]
    heads = [row.printed for row in read_arguments([*cells], [line] * len(cells)).rows]
    if len(table.columns) == len(heads) > _FEWEST_ACROSS and heads[0] and heads[-1] == 0:
        return _by_heads(replace(table, columns=table.columns[::-1]))  # .09 … .00, for negative z
    if len(heads) <= _FEWEST_ACROSS or heads[0] != 0 or not (step := heads[1]):
        return None
    width = len([*takewhile(bool, (head == n * step for n, head in enumerate(heads)))])
    across = next((n for n in (width - 1, width) if n * step in _WHOLE_ROWS), 0)
    # The head 1 after 54′ may be that of the proportional parts for 1′, and not a whole degree.
    if 0 < across < width and not _are_as_long(
        *(c.cells for c in table.columns[across - 1 : width])
    ):
        width = across
    columns = _figures([column.cells[:_SAMPLE] for column in table.columns[:across]])
    rows = [*zip(*columns, strict=True)]
    for towards in (1, -1) if across > _FEWEST_ACROSS else ():
        run = [figure for row in rows[::towards] for figure in row]
        triples = [*zip(run, run[1:], run[2:], strict=False)]
        if all(_run_on(some, _MOST_IF_HEADED) for some in (triples, triples[across - 2 :: across])):
            return _by_rows(table, [*range(width)], across, _step_of(table, across, towards))
    # An extract leaves rows out. Heads that are minutes or decimals still say what they add.
    starts = [row.value for row in table.arguments[:_SAMPLE] if row.value is not None]
    if across > _FEWEST_ACROSS and step < 1 and not any(x % (across * step) for x in starts):
        within = [t for row in rows for t in zip(row, row[1:], row[2:], strict=False)]
        if _run_on(within) and min(starts, default=-1) >= 0:
            return _by_rows(table, [*range(width)], across, step)
    return None


def _are_alike(left: Cells, right: Cells) -> bool:
    """Only the first column of a row may be written otherwise than the rest."""
    pairs = [(a.text, b.text) for a, b in zip(left[:_SAMPLE], right, strict=False) if a and b]
    return 2 * sum(form_of(a).places == form_of(b).places for a, b in pairs) >= len(pairs)


def _are_as_long(left: Cells, right: Cells) -> bool:
    lengths = ([len(cell.text) for cell in cells[:_SAMPLE] if cell] for cells in (left, right))
    ours, theirs = (median(each or [0]) for each in lengths)
    return theirs >= ours


def _figures(columns: list[Cells]) -> list[list[str]]:
    """The digits of each cell, with the final zeros that it may have dropped."""
    texts = [[cell.text if cell else "" for cell in column] for column in columns]
    places = {text: len(m[1]) for own in texts for text in own if (m := _DECIMAL.fullmatch(text))}
    usual = mode(places.values()) if places else 0
    return [
        [(digits_of(text) + "0" * (usual - places.get(text, usual)))[-30:] for text in own]
        for own in texts
    ]


def _step(a: str, b: str) -> int | None:
    """From one figure to the next, either of which may lack its leading digits."""
    if not (a and b):
        return None
    modulus: int = 10 ** min(len(a), len(b))
    return (int(b) - int(a) + modulus // 2) % modulus - modulus // 2


def _run_on(triples: list[tuple[str, str, str]], most: float = _MOST) -> bool:
    """Whether in most of them the second step is like the first."""
    steps = [(_step(a, b), _step(b, c)) for a, b, c in triples]
    known = [(p, q) for p, q in steps if p is not None and q is not None]
    alike = sum(abs(q - p) <= _ROUNDING + _BEND * abs(p) for p, q in known)
    return bool(known) and alike >= most * len(known) and any(p for p, _ in known)


def _along_rows(columns: list[list[str]]) -> tuple[int, int, int] | None:
    """How many columns run on, how many steps make a row, and whether the next row is below."""
    width = 2
    while width < len(columns) and _run_on([*zip(*columns[width - 2 : width + 1], strict=True)]):
        width += 1
    if width < _FEWEST_ACROSS:
        return None
    inner = [abs(s) for s in map(_step, columns[0], columns[1]) if s is not None]
    options = []
    for across in (width, width - 1):  # The last column may be the next row's first.
        last, before = columns[across - 1], columns[across - 2]
        for towards, cut, on in (
            (1, slice(None, -1), slice(1, None)),
            (-1, slice(1, None), slice(None, -1)),
        ):
            triples = [*zip(before[cut], last[cut], columns[0][on], strict=True)]
            ends = [abs(s) for _, b, c in triples if (s := _step(b, c)) is not None]
            if across >= _FEWEST_ACROSS and _run_on(triples):
                usual = sorted(ends)[: len(ends) * 3 // 4 + 1]  # The largest may be misprints.
                miss = abs(sum(usual) / max(1, len(usual)) - median(inner))
                pairs = zip(columns[width - 1][cut], columns[0][on], strict=True)
                repeats = across < width and sum(a == b for a, b in pairs) > _MOST * len(triples)
                options.append((not repeats, across < width, miss, across, towards))
    if not options:
        return None
    plain, _, _, across, towards = min(options)
    return across if plain else width, across, towards


def _step_of(table: Table, across: int, towards: int) -> Fraction:
    """From one column to the next, where each row runs on into its neighbour."""
    return usual_step(row.value for row in table.arguments) * towards / across


def _by_rows(table: Table, run: list[int], across: int, step: Fraction) -> Table:
    if not step:
        return table
    # In a table of negative arguments the heads add to the size, as they do in the positive part.
    minus = [
        row.value < 0 if row.value else bool(row.cell and row.cell.text[0] in "-−–")  # as -0.0
        for row in table.arguments
    ]
    mirrored = sum(minus[:_SAMPLE]) > len(minus[:_SAMPLE]) / 2
    arguments: list[Argument] = []
    cells: Cells = []
    for row, argument in enumerate(table.arguments):
        for at, index in enumerate(run):
            more = at * (step if minus[row] == mirrored else -step)
            printed, value = (None if x is None else x + more for x in argument[2:4])
            cell = table.columns[index].cells[row]
            line = cell.line if cell else argument.line
            own = argument._replace(line=line, printed=printed, value=value)
            arguments.append(own._replace(cell=None, damage="", inherited=True) if at else own)
            cells.append(cell)
    others = [(at, c) for at, c in enumerate(table.columns) if at not in run and not c.echo]
    after = [column for at, column in others if at > run[-1]]
    parts = {id(column): number for number, column in enumerate(_parts(after), 1)}
    columns = [Column("", cells)]
    for _, column in others:
        # A difference in the margin leads from the row's last figure to the next row.
        place = 0 if id(column) in parts else across - 1
        spread = [cell if at == place else None for cell in column.cells for at in range(len(run))]
        columns.append(Column(column.heading, spread, part=parts.get(id(column), 0)))
    description = f"{table.description}, by double entry"
    return replace(
        table, arguments=arguments, columns=columns, description=description, across=across
    )


def _parts(columns: list[Column]) -> list[Column]:
    """The columns of proportional parts: small whole numbers that rise from left to right."""
    sizes = []
    for column in columns:
        texts = [cell.text for cell in column.cells if cell]
        numbers = [int(text) for text in texts if text.isdigit() and len(text) < 5]
        if len(numbers) > len(column.cells) / 2:
            sizes.append((sum(numbers) / len(numbers), column))
    while len(sizes) >= _FEWEST_PARTS and not all(a[0] < b[0] for a, b in pairwise(sizes)):
        sizes.pop(0)
    return [column for _, column in sizes] if len(sizes) >= _FEWEST_PARTS else []


def _with_lead(column: Column, lead: str | None) -> Column:
    first, *others = column.cells
    if not (lead and first and first.text.lstrip("*").isdecimal()):
        return column
    return replace(column, cells=[first._replace(text=f"{lead} {first.text}"), *others])


def _by_columns(table: Table, run: list[int]) -> Table | None:
    """The heads give the degree, and the rows the minutes."""
    columns = [table.columns[at] for at in run]
    line, values = table.arguments[0].line, [row.value for row in table.arguments]
    # Under its degree, a head may have the leading digits of its column.
    split = [_HEAD.fullmatch(column.heading.rpartition("=")[2].strip()) for column in columns]
    heads = [Cell(found[1] if found else "", line) for found in split]
    columns = [_with_lead(c, found and found[2]) for c, found in zip(columns, split, strict=True)]
    read = read_arguments([*heads], [line] * len(heads))
    known = [x for x in values if x is not None]
    if len(read.values) < len(heads) or len(known) < 3 or None in (values[0], values[-1]):
        return None
    ends = _figures([[*c.cells[:2], *c.cells[-2:]] for c in columns])
    span, step = known[-1] - known[0], usual_step(known)
    if _run_on([(a[2], a[3], b[0]) for a, b in pairwise(ends)]):
        span += step
    elif not _run_on([(a[2], a[3], b[1]) for a, b in pairwise(ends)]):
        return None
    unit: Fraction = usual_step(read.values) / span if span else Fraction(0)
    if unit <= 0:
        return None
    arguments, cells = [], []
    for number, (head, column) in enumerate(zip(read.values, columns, strict=True)):
        for argument, cell in zip(table.arguments, column.cells, strict=True):
            printed, value = (None if x is None else head + unit * x for x in argument[2:4])
            own = argument._replace(printed=printed, value=value)
            arguments.append(own if not number else Argument(own.line, None, value, value))
            cells.append(cell)
    return replace(
        table,
        arguments=arguments,
        columns=[Column("", cells)],
        description=f"{table.description}, by double entry",
        angle=table.angle or read.angle,
    )
