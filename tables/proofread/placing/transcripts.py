"""The rows that were found, as a transcript of the stated table."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import pairwise

from ..description.model import DescribedTable
from ..figures.arguments import parts_of
from ..figures.cells import Cell
from ..grid import Grid
from ..transcript import ArgumentFault, Gap, Transcript
from .columns import column_of, differences_of
from .fields import Field
from .likeness import Target
from .patterns import Record
from .readings import Readings
from .rows import Key, Row, groups_of, key_of, rows_and_gaps

_NEARLY_ALL = 0.8  # of a pattern's arguments must be as we read them, for another to be accused
_BORNE_OUT = "the row's figures and its neighbours say so"
_UNDAMAGED = re.compile(r"[-+\d.,]+|-?\d+d\d\dm\d\ds")
_SAMPLE = 100  # rows


def transcript_of(
    table: DescribedTable, targets: list[Target], records: list[Record], readings: Readings
) -> Transcript:
    rows, places, missing = rows_and_gaps(table, targets, records, readings)
    axis = table.definition.axis
    blocks = max(len(groups_of(pattern)) for pattern in {record.pattern for record in records})
    transcript = Transcript(
        [row.x for row in rows],
        [row.line for row in rows],
        [row.argument for row in rows],
        [],
        axis.written,
        lambda x: x,
        axis.variable.meaning or axis.variable.label,
        _layout(records),
        axis.variable,
        across=blocks if blocks > 2 else 0,
        stated=table,
    )
    numbers = _add_columns(transcript, targets, rows, records, readings)
    transcript.faults = _argument_faults(rows, records)
    readings.settle_arguments(transcript)
    transcript.gaps = [Gap(x, numbers[n, False], places.get((x, (n, False)))) for x, n in missing]
    for key, at in numbers.items():
        _, are_differences = key
        for row in _between_two(transcript.columns[at].cells) if are_differences else ():
            # A book leaves out the difference at the end of a block, but not between two others.
            place, cells = places.get((rows[row].x, key)), transcript.columns[at].cells
            lines = [cell.line.number for cell in cells[row - 1 : row + 2] if cell]
            if place and all(abs(line - place.line.number) == 1 for line in lines):
                transcript.gaps.append(Gap(rows[row].x, at, place))
    _give_boxes(transcript)
    return transcript


def _between_two(cells: Sequence[Cell | None]) -> Iterator[int]:
    """The rows that have no cell, though both their neighbours have."""
    inner = range(1, len(cells) - 1)
    return (row for row in inner if not cells[row] and cells[row - 1] and cells[row + 1])


def _add_columns(
    transcript: Transcript,
    targets: list[Target],
    rows: list[Row],
    records: list[Record],
    readings: Readings,
) -> dict[Key, int]:
    """Every described column, and those of its differences that were found; with their numbers."""
    first = records[:_SAMPLE]
    is_falling = 2 * sum(b.x < a.x for a, b in pairwise(first)) > len(first)
    fields, numbers = _fields(records), {}
    keys = {(target.number, False) for target in targets} | fields.keys()
    columns = {key: [row.cells.get(key) for row in rows] for key in keys}
    for row in rows:
        row.cells.clear()  # A long table needs the memory for its figures.
    for target in targets:
        key = target.number, bool(target.towards)
        own = fields.get(key, Field(target))
        is_found = key in fields and (target.number, False) in fields
        if own.target is not target or (target.towards and not is_found):
            continue
        cells = columns[key]
        said = readings.applied(target, transcript.arguments, cells)
        column = column_of(transcript, target, own.manner, cells, is_falling)
        column.readings = said
        column.unsure = {row: "it is stated to be unsure" for row, r in said.items() if r.unsure}
        numbers[key] = len(transcript.columns)
        transcript.columns.append(column)
        if target.towards:
            column.role = "differences"
            column.differences = differences_of(transcript, numbers[key], target, own.manner)
    return numbers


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


def _fields(records: list[Record]) -> dict[Key, Field]:
    """For each column, its field in the pattern that has the most rows."""
    patterns = Counter(record.pattern for record in records).most_common()
    return {
        key_of(own): own for pattern, _ in patterns[::-1] for own in pattern.fields if own.target
    }


def _layout(records: list[Record]) -> str:
    ways = {
        ("in order, whatever the lines" if pattern.period else "a row to a line")
        + ", by double entry" * (len(groups_of(pattern)) > 2)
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
