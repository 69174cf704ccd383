"""The rows that were found, as a transcript of the stated table."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from fractions import Fraction
from itertools import islice, pairwise
from math import isfinite

from ...errors import InputError
from ..description.model import DescribedTable
from ..figures.arguments import parts_of
from ..figures.cells import Cell
from ..grid import Grid
from ..notes import lacking_rows
from ..page import Line
from ..transcript import ArgumentFault, Gap, Transcript
from .columns import column_of, differences_of
from .habits import learn_habits
from .likeness import Target
from .patterns import Field, Pattern, Record
from .readings import Readings

_NEARLY_ALL = 0.8  # of a pattern's arguments must be as we read them, for another to be accused
_BORNE_OUT = "the row's figures and its neighbours say so"
_UNDAMAGED = re.compile(r"[-+\d.,]+|-?\d+d\d\dm\d\ds")
_MOST_MISSING = 1_000_000  # rows

_Key = tuple[int, bool]  # a described column, and whether these are its differences


class Row:
    __slots__ = ("argument", "cells", "line", "record", "x")

    def __init__(self, x: Fraction, line: Line, record: Record | None) -> None:
        self.x, self.line, self.record = x, line, record
        self.argument: Cell | None = None
        self.cells: dict[_Key, Cell] = {}


def transcript_of(
    table: DescribedTable, targets: list[Target], records: list[Record], readings: Readings
) -> Transcript:
    rows, places = _rows(records)
    for reading in readings.without_cells(lambda x, n: _has(rows, x, n)):
        # Without a step any argument is in the range, even one that is mistyped.
        x, stated = reading[0], table.range
        known = [own[0].x for own in rows.values() if own]
        if stated.axis or stated.step or reading in places or x in known + lacking_rows([*known]):
            _add(rows, reading, places, records[0].line)
    every = sorted((row for own in rows.values() for row in own), key=lambda row: float(row.x))
    axis, fields = table.definition.axis, _fields(records)
    transcript = Transcript(
        [row.x for row in every],
        [row.line for row in every],
        [row.argument for row in every],
        [],
        axis.written,
        lambda x: x,
        axis.variable.meaning or axis.variable.label,
        _layout(records),
        axis.variable,
        across=max(len(_groups(pattern)) for pattern in {r.pattern for r in records}),
        stated=table,
    )
    transcript.across *= transcript.across > 2
    is_falling = 2 * sum(b.x < a.x for a, b in pairwise(records[:100])) > len(records[:100])
    numbers = {}
    for target in targets:
        key = target.number, bool(target.towards)
        own = fields.get(key, Field(target))
        if own.target is not target or (
            target.towards and (key not in fields or (key[0], False) not in fields)
        ):
            continue
        cells = [row.cells.get(key) for row in every]
        said = readings.applied(target, transcript.arguments, cells)
        column = column_of(transcript, target, own.manner, cells, is_falling)
        column.readings = said
        column.unsure = {row: "it is stated to be unsure" for row, r in said.items() if r.unsure}
        numbers[key] = len(transcript.columns)
        transcript.columns.append(column)
        if target.towards:
            column.role = "differences"
            column.differences = differences_of(transcript, numbers[key], target, own.manner)
        elif column.truth:
            learn_habits(transcript, column)
    transcript.faults = _argument_faults(every, records)
    readings.settle_arguments(transcript)
    wanted = [(t, numbers[t.number, False]) for t in targets if not t.towards]
    transcript.gaps = [*_gaps(table, wanted, rows, places)]
    for (number, are_differences), at in numbers.items():
        cells = transcript.columns[at].cells
        # A book leaves out the difference at the end of a block, but not between two others.
        for row in range(1, len(cells) - 1) if are_differences else ():
            place = places.get((every[row].x, -1 - number))
            if (
                place
                and not cells[row]
                and all(
                    c and abs(c.line.number - place.line.number) == 1
                    for c in (cells[row - 1], cells[row + 1])
                )
            ):
                transcript.gaps.append(Gap(every[row].x, at, place))
    _give_boxes(transcript)
    return transcript


def _give_boxes(table: Transcript) -> None:
    """A cell of a scan that only a person has read keeps the place where it was missing."""
    if not any(own.readings for own in table.columns):
        return
    grid = Grid(table)
    for number, own in enumerate(table.columns):
        for row in own.readings:
            cell, x = own.cells[row], table.arguments[row]
            if cell and x is not None and cell.line.placed and not cell.box:
                spot = grid.of_gap(own.cells, Gap(x, number, cell if cell.right else None))
                own.cells[row] = cell._replace(spot=spot.box if spot else None)


def _key(own: Field) -> _Key:
    assert own.target
    return own.target.number, bool(own.target.towards)


def _groups(pattern: Pattern) -> list[tuple[Fraction, dict[_Key, int]]]:
    """The fields that make one row of the table, with what they add to the argument."""
    groups: list[tuple[Fraction, dict[_Key, int]]] = []
    for at, own in enumerate(pattern.fields):
        if own.target:
            free = (
                fields for more, fields in groups if more == own.offset and _key(own) not in fields
            )
            if (fields := next(free, None)) is None:
                groups.append((own.offset, fields := {}))
            fields[_key(own)] = at
    return groups


_Rows = dict[tuple[int, int], list[Row]]  # by their arguments; a Fraction is slow to hash
_Places = dict[
    tuple[Fraction, int], Cell
]  # where cells would stand; differences count from −1 down


def _rows(records: list[Record]) -> tuple[_Rows, _Places]:
    """Runs that hold different columns of the same rows are joined."""
    rows: _Rows = defaultdict(list)
    places: _Places = {}
    groups = {p: (_groups(p), p.argument) for p in {record.pattern for record in records}}
    for record in records:
        own_groups, argument = groups[record.pattern]
        for offset, fields in own_groups:
            x = record.x + offset if offset else record.x
            cells = {key: cell for key, at in fields.items() if (cell := record.cells[at])}
            for key in fields.keys() - cells.keys() if len(cells) < len(fields) else ():
                if record.places and (usual := record.places[fields[key]]):
                    places[x, -1 - key[0] if key[1] else key[0]] = Cell(
                        "", record.line, usual.left, usual.right
                    )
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


def _add(rows: _Rows, cell: tuple[Fraction, int], places: _Places, line: Line) -> None:
    """An empty cell, for a person's reading of one that was not found."""
    x, number = cell
    same = rows[x.numerator, x.denominator]
    nearest = min((own[0] for own in rows.values() if own), key=lambda row: abs(row.x - x))
    place = places.get(cell) or Cell("", nearest.line or line)
    if not same:
        same.append(Row(x, place.line, None))
    same[0].cells[number, False] = place


def _fields(records: list[Record]) -> dict[_Key, Field]:
    """For each column, its field in the pattern that has the most rows."""
    patterns = Counter(record.pattern for record in records).most_common()
    return {_key(own): own for pattern, _ in patterns[::-1] for own in pattern.fields if own.target}


def _layout(records: list[Record]) -> str:
    ways = {
        ("in order, whatever the lines" if pattern.period else "a row to a line")
        + ", by double entry" * (len(_groups(pattern)) > 2)
        + ", without arguments" * (pattern.argument is None): None
        for pattern in dict.fromkeys(record.pattern for record in records)
    }
    return "; ".join(ways)


def _argument_faults(rows: list[Row], records: list[Record]) -> dict[int, list[ArgumentFault]]:
    """Where a row's figures and its neighbours say another argument than is printed."""
    unnamed = Counter(record.pattern for record in records if not record.is_named)
    counts = Counter(record.pattern for record in records) if unnamed else unnamed
    faults = {}
    for at, row in enumerate(rows):
        record, cell = row.record, row.argument
        if not (record and cell) or (record.is_named and _UNDAMAGED.fullmatch(cell.text)):
            continue
        pattern, parts = record.pattern, parts_of(cell.text, "")
        is_rare = unnamed[pattern] <= max(1, (1 - _NEARLY_ALL) * counts[pattern])
        if record.is_named:
            kind, why = "ocr_damage", parts.damage if parts else ""
        else:
            kind = "misprinted_argument" if parts else "unreadable"
            why = _BORNE_OUT * (is_rare and _says_another(record, cell, row.x))
        if why:
            read = pattern.table.definition.axis.written(row.x)
            faults[at] = [ArgumentFault(cell, kind, why, read)]
    return faults


def _says_another(record: Record, argument: Cell, x: Fraction) -> bool:
    pattern, parts = record.pattern, parts_of(argument.text, "")
    shapes = pattern.fields[pattern.argument or 0].shapes
    is_merged = argument.text.count(" ") > max(mask.count(" ") for mask in shapes)
    if is_merged or not (record.is_firm and all(record.cells)):
        return False
    half = Fraction(1, 2 * 10**parts.places) if parts and parts.places else 0
    return not any(abs(y - x) <= half for y in pattern.whole_readings(argument.text))


def _gaps(
    table: DescribedTable, columns: list[tuple[Target, int]], rows: _Rows, places: _Places
) -> Iterator[Gap]:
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
        and any((t.number, False) not in own[0].cells for t, _ in columns)
    ]
    empty = {x for x, _ in places if found[0] < x < found[-1] and x in table.range}
    for x in sorted({*lacking, *short, *empty}):
        for target, number in columns:
            has_value = not target.column.quantity or isfinite(target.value(x))
            if has_value and not _has(rows, x, target.number):
                yield Gap(x, number, places.get((x, target.number)))


def _uneven(found: list[Fraction], table: DescribedTable) -> Iterator[tuple[Fraction, Fraction]]:
    """The neighbours between which a stated argument may lie. Floats spare a long table's time."""
    axis = table.range.axis
    step = min(grid.step for grid in axis.grids) if axis else table.range.step
    is_plain = not axis or len(axis.grids) == 1
    least = 1.5 * float(step or 0) * is_plain
    pairs = zip(pairwise(found), pairwise(map(float, found)), strict=True)
    return (pair for pair, (a, b) in pairs if b - a > least)
