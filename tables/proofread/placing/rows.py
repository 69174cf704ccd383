"""The runs that were found, joined into the rows of the table; and the cells that they lack."""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from itertools import islice, pairwise
from math import isfinite

from ...errors import InputError
from ..description.model import DescribedTable
from ..figures.cells import Cell
from ..notes import lacking_rows
from ..page import Line
from .fields import Field
from .likeness import Target
from .patterns import Pattern, Record
from .readings import Readings

_MOST_MISSING = 1_000_000  # rows

Key = tuple[int, bool]  # a described column, and whether these are its differences
_Places = dict[tuple[Fraction, Key], Cell]  # where the cells that were not found would stand


class Row:
    __slots__ = ("argument", "cells", "line", "record", "x")

    def __init__(self, x: Fraction, line: Line, record: Record | None) -> None:
        self.x, self.line, self.record = x, line, record
        self.argument: Cell | None = None
        self.cells: dict[Key, Cell] = {}


_Rows = dict[tuple[int, int], list[Row]]  # by their arguments; a Fraction is slow to hash


def rows_and_gaps(
    table: DescribedTable, targets: list[Target], records: list[Record], readings: Readings
) -> tuple[list[Row], _Places, list[tuple[Fraction, int]]]:
    """The rows in the order of their arguments, and the argument and column of each gap."""
    rows, places = _rows(records)
    for x, number in readings.without_cells(lambda x, n: _has(rows, x, n)):
        # Without a step any argument is in the range, even one that is mistyped.
        known = [own[0].x for own in rows.values() if own]
        is_stepped = table.range.axis or table.range.step
        if is_stepped or (x, (number, False)) in places or x in known + lacking_rows([*known]):
            _add(rows, x, number, places, records[0].line)
    every = sorted((row for own in rows.values() for row in own), key=lambda row: float(row.x))
    return every, places, [*_gaps(table, [t for t in targets if not t.towards], rows, places)]


def key_of(own: Field) -> Key:
    assert own.target
    return own.target.number, bool(own.target.towards)


def groups_of(pattern: Pattern) -> list[tuple[Fraction, dict[Key, int]]]:
    """The fields that make one row of the table, with what they add to the argument."""
    groups: list[tuple[Fraction, dict[Key, int]]] = []
    for at, own in enumerate(pattern.fields):
        if own.target:
            free = (
                fields
                for more, fields in groups
                if more == own.offset and key_of(own) not in fields
            )
            if (fields := next(free, None)) is None:
                groups.append((own.offset, fields := {}))
            fields[key_of(own)] = at
    return groups


def _rows(records: list[Record]) -> tuple[_Rows, _Places]:
    """Runs that hold different columns of the same rows are joined."""
    rows: _Rows = defaultdict(list)
    places: _Places = {}
    groups = {p: (groups_of(p), p.argument) for p in {record.pattern for record in records}}
    for record in records:
        own_groups, argument = groups[record.pattern]
        for offset, fields in own_groups:
            x = record.x + offset if offset else record.x
            cells = {key: cell for key, at in fields.items() if (cell := record.cells[at])}
            for key in fields.keys() - cells.keys() if len(cells) < len(fields) else ():
                if record.places and (usual := record.places[fields[key]]):
                    places[x, key] = Cell("", record.line, usual.left, usual.right)
            if not cells:
                continue
            same = rows[x.numerator, x.denominator]
            row = (
                next((r for r in same if cells.keys().isdisjoint(r.cells)), None) if same else None
            )
            if not row:
                same.append(row := Row(x, record.line, record))
            row.cells = row.cells | cells if row.cells else cells
            if argument is not None and not offset and not row.argument:
                row.argument, row.record = record.cells[argument], record
    return rows, places


def _has(rows: _Rows, x: Fraction, number: int) -> bool:
    return any((number, False) in row.cells for row in rows.get((x.numerator, x.denominator), ()))


def _add(rows: _Rows, x: Fraction, number: int, places: _Places, line: Line) -> None:
    """An empty cell, for a person's reading of one that was not found."""
    same = rows[x.numerator, x.denominator]
    nearest = min((own[0] for own in rows.values() if own), key=lambda row: abs(row.x - x))
    place = places.get((x, (number, False))) or Cell("", nearest.line or line)
    if not same:
        same.append(Row(x, place.line, None))
    same[0].cells[number, False] = place


def _gaps(
    table: DescribedTable, columns: list[Target], rows: _Rows, places: _Places
) -> Iterator[tuple[Fraction, int]]:
    """Without a stated step, the rows that an otherwise even table lacks are missing."""
    found = sorted((own[0].x for own in rows.values() if own), key=float)
    if table.range.axis or table.range.step:
        every = (x for a, b in _uneven(found, table) for x in table.range.between(a, b))
        lacking = [*islice(every, _MOST_MISSING + 1)]
    else:
        lacking = lacking_rows([*found])
    if len(lacking) > _MOST_MISSING:
        raise InputError(
            f"more than {_MOST_MISSING:,} stated rows are not in it; state its own step"
        )
    count = len(columns)
    short = [
        own[0].x
        for own in rows.values()
        if own
        and len(own[0].cells) < 2 * count
        and any((t.number, False) not in own[0].cells for t in columns)
    ]
    empty = {x for x, _ in places if found[0] < x < found[-1] and x in table.range}
    for x in sorted({*lacking, *short, *empty}):
        for target in columns:
            has_value = not target.column.quantity or isfinite(target.value(x))
            if has_value and not _has(rows, x, target.number):
                yield x, target.number


def _uneven(found: list[Fraction], table: DescribedTable) -> Iterator[tuple[Fraction, Fraction]]:
    """The neighbours between which a stated argument may lie. Floats spare a long table's time."""
    axis = table.range.axis
    step = min(grid.step for grid in axis.grids) if axis else table.range.step
    is_plain = not axis or len(axis.grids) == 1
    least = 1.5 * float(step or 0) * is_plain
    pairs = zip(pairwise(found), pairwise(map(float, found)), strict=True)
    return (pair for pair, (a, b) in pairs if b - a > least)
