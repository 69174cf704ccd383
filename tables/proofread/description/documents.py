"""What a user states, from a table's name, from formulas, or from a description in TOML."""

import os
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from typing import Any

from ...appendix.axes import Axis, grid_of
from ...appendix.catalogue import NAMES, find_definition
from ...appendix.definitions import Changes, Column, Definition, changed, name_of
from ...appendix.descriptions import defining_part, tables_in
from ...appendix.documents import from_document
from ...appendix.sections import Section
from ...appendix.stamps import table_of
from ...errors import InputError, quoted, unknown
from ...exact.tabulation import Grid
from ...files import StrPath
from ...geodesy.ellipsoids import Ellipsoid
from ...notation.numbers import Given
from ..scans.regions import Region as Box
from .model import (
    SKIPPED,
    DescribedColumn,
    DescribedTable,
    Description,
    Printing,
    Quantity,
    Range,
    Reading,
    Region,
    has_whole_blocks,
)
from .quantities import label_of, needs_ellipsoid

Stated = StrPath | Iterable[str]

_ENDS = ("from", "to", "step")
_CIRCULAR = re.compile(r"(?:\b|_)(?:sin|cos|tan|cot|sec|csc|cosec|hav|vers\w*)\b")
_MOST_READINGS = 20_000  # More do not fit in a description of the largest size.
_LARGEST_POWER = 250  # of ten; floats, by which figures are sought, end soon after


def described(
    what: Stated, changes: Changes, ellipsoid: Ellipsoid | None = None, boxes: Sequence[str] = ()
) -> Description:
    """`what` and `changes` are those of `table`, but may leave the range open.

    `boxes` stand in for the description's own regions.
    """
    found = _described(what, changes, ellipsoid)
    tables = [
        replace(t, regions=tuple(Region(box=box, columns=_order(t)) for box in boxes) or t.regions)
        for t in found.tables
    ]
    return replace(found, tables=tuple(tables))


def _order(table: DescribedTable) -> tuple[str, ...]:
    return next((region.columns for region in table.regions), ())


def as_angle(table: DescribedTable) -> DescribedTable | None:
    """If its argument is any number, as in sin(x), the same table by degrees."""
    variable, axis = table.variable.as_written("1°"), table.definition.axis
    texts = (column.defined.formula.text for column in table.columns)
    if variable == table.variable or table.is_kind_stated or not any(map(_CIRCULAR.search, texts)):
        return None
    definition = replace(table.definition, axis=replace(axis, variable=variable))
    return _with_quantities(
        replace(table, definition=definition), lambda q: replace(q, variable=variable)
    )


def on_ellipsoid(table: DescribedTable, ellipsoid: Ellipsoid) -> DescribedTable:
    return _with_quantities(table, lambda q: replace(q, ellipsoid=q.ellipsoid and ellipsoid))


def _with_quantities(
    table: DescribedTable, change: Callable[[Quantity], Quantity]
) -> DescribedTable:
    columns = (replace(c, quantity=c.quantity and change(c.quantity)) for c in table.columns)
    return replace(table, columns=tuple(columns))


def with_arguments(table: DescribedTable, arguments: list[Fraction]) -> DescribedTable | None:
    """If its range is open, the same table at those of these arguments that it allows."""
    grids = tuple(Grid(x, Fraction(1), 1) for x in sorted({*arguments}) if x in table.range)
    if table.range.axis or not grids:
        return None
    return replace(table, range=Range(replace(table.definition.axis, grids=grids)))


def _described(what: Stated, changes: Changes, ellipsoid: Ellipsoid | None) -> Description:
    if isinstance(what, os.PathLike) or (isinstance(what, str) and what.lower().endswith(".toml")):
        tables = tuple(_of_section(table, changes, ellipsoid) for table in tables_in(what))
        return Description(os.fspath(what), tables)
    what = what if isinstance(what, str) else [*what]
    ends = changes.start, changes.stop, changes.step
    if what in NAMES or None not in ends:
        definition = find_definition(what, changes)
        stated = Range(definition.axis)
    else:
        definition = find_definition(what, _one_row(changes))
        stated = _open_range(definition.axis, *ends)
    definition = replace(definition, ellipsoid=ellipsoid or definition.ellipsoid)
    columns = tuple(_column(column, definition) for column in definition.columns)
    table = _table(definition, stated, columns)
    return Description(what if isinstance(what, str) else ",".join(what), (table,))


def of_stamp(stamp: str) -> Description | None:
    """One of our exports, if it is rounded in a way that its figures alone do not show."""
    with suppress(InputError):  # Without its definition, it is worked out like any other table.
        table = table_of(stamp, "")
        definition = replace(table.definition, ellipsoid=table.ellipsoid)
        if any(column.rounding.kind != "places" for column in definition.columns):
            columns = (_column(column, definition) for column in definition.columns)
            own = _table(definition, Range(definition.axis), columns)
            return Description("the definition within the file", (own,))
    return None


def _one_row(changes: Changes) -> Changes:
    """A range that shows only how the arguments are written."""
    x = next((x for x in (changes.start, changes.stop, changes.step) if x is not None), 1)
    return replace(changes, start=x, stop=x, step=1 if changes.step is None else changes.step)


def _open_range(axis: Axis, start: Given | None, stop: Given | None, step: Given | None) -> Range:
    first, last = (None if x is None else axis.parse(x, axis.gon) for x in (start, stop))
    if first is not None and last is not None and last < first:
        raise InputError(f"the range runs backwards from {start} to {stop}; swap them")
    return Range(None, first, last, None if step is None else axis.grids[0].step)


def _table(
    definition: Definition, stated: Range, columns: Iterable[DescribedColumn]
) -> DescribedTable:
    return DescribedTable(definition, stated, tuple(c for c in columns if not c.defined.constant))


def _column(column: Column, definition: Definition) -> DescribedColumn:
    formula, variable = column.formula, definition.axis.variable
    ellipsoid = (definition.ellipsoid or Ellipsoid()) if needs_ellipsoid(formula) else None
    is_named = column.name != name_of(formula) and not (formula.quantity or column.series)
    label = column.heading or (column.name if is_named else label_of(formula, variable, column.at))
    if column.series and column.heading:
        across = column.series.axis
        label += f" ({across.variable.label} = {across.written(column.series.value)})"
    quantity = Quantity(column.name, label, formula, variable, column.at, ellipsoid)
    return DescribedColumn(column.name, quantity, column)


def _of_section(top: Section, changes: Changes, ellipsoid: Ellipsoid | None) -> DescribedTable:
    document, entries = defining_part(top), top.list("column")
    argument = dict(top.section("argument").data)
    given = changes.start, changes.stop, changes.step
    start, stop, step = (
        argument.get(k) if x is None else x for k, x in zip(_ENDS, given, strict=True)
    )
    is_whole = argument.keys() & {"ranges", "values"} or argument.keys() >= set(_ENDS)
    if not is_whole:
        first = argument.get("from", 1)
        document["argument"] = {"step": 1} | argument | {"from": first, "to": first}
    for column in document["column"]:
        if "formula" not in column and "name" in column:
            column["formula"] = "0"  # so that its other keys are read like any column's
    definition = from_document(document, top.path, top.text, top.name)
    if not is_whole:
        with (section := top.section("argument")).key("to"):
            if "to" in argument:
                last = section.get("to", str)
                grid_of(definition.axis.variable, last, last, 1, definition.axis.gon)
        changes = replace(changes, start=start, stop=stop, step=step)
        is_whole = None not in (start, stop, step)
    definition = changed(definition, changes if is_whole else _one_row(changes))
    definition = replace(definition, ellipsoid=ellipsoid or definition.ellipsoid)
    with top.section("argument").key("to"):
        axis = definition.axis
        stated = Range(axis) if is_whole else _open_range(axis, start, stop, step)
    table = _table(definition, stated, _columns(definition, entries))
    regions = tuple(_region(section, table) for section in top.list("region"))
    readings = tuple(_reading(section, table) for section in top.list("reading", _MOST_READINGS))
    is_counted = any(r.columns for r in regions) or not all(c.quantity for c in table.columns)
    with top.section("layout").key("across"):
        if definition.layout.across and is_counted and not (stated.axis or stated.step):
            raise InputError("needs the argument's step, from one column to the next")
    return replace(table, regions=regions, readings=readings, is_kind_stated="kind" in argument)


def _columns(definition: Definition, entries: list[Section]) -> Iterator[DescribedColumn]:
    """An entry makes several columns where there is a second argument."""
    supply, entry, series = iter(entries), entries[0], None
    for column in definition.columns:
        if not column.series or column.series.name != series:
            entry = next(supply)
        series = column.series and column.series.name
        if "formula" not in entry.data:
            yield DescribedColumn(column.name, None, column)
            continue
        own = _column(column, definition)
        assert own.quantity
        printing = Printing(
            _power(entry, "power"),
            _power(entry, "added"),
            unsigned=entry.get("unsigned", bool, False),
            mantissa=column.mantissa,
        )
        with entry.key("added"):
            if printing.added and not column.formula.is_log:
                raise InputError("is for logarithms; add any other constant in the formula")
        with entry.key("differences_per"):
            per = entry.get("differences_per", str, "")
            if per and not column.differences:
                raise InputError("needs differences = true")
            share = definition.axis.variable.parse_step(per, definition.axis.gon) if per else None
        stated = frozenset(entry.data.keys() & {"power", "added", "unsigned", "mantissa"})
        quantity = replace(own.quantity, printing=printing)
        yield replace(own, quantity=quantity, stated=stated, per=share)


def _power(entry: Section, key: str) -> int:
    with entry.key(key):
        if abs(number := int(entry.get(key, int, 0))) > _LARGEST_POWER:
            raise InputError(f"must be from −{_LARGEST_POWER} to {_LARGEST_POWER}")
    return number


def _region(section: Section, table: DescribedTable) -> Region:
    section.allow("page", "lines", "box", "columns")
    page, box = section.count("page", 10**9), section.get("box", str, "")
    with section.key("box"):
        box = str(Box.parse(box, page or None)) if box else ""
    with section.key("lines"):
        text = section.get("lines", str, "")
        found = re.fullmatch(r" *(\d{1,9}) *(?:[-–] *(\d{1,9}) *)?", text)
        if text and not (found and 1 <= int(found[1]) <= int(found[2] or found[1])):
            raise InputError(f'cannot read {quoted(text)}; write the lines as "12-40"')
        lines = range(int(found[1]), int(found[2] or found[1]) + 1) if found else None
    with section.key("columns"):
        order: Any = section.data.get("columns", [])
        if not isinstance(order, list) or not all(isinstance(name, str) for name in order):
            raise InputError(f'must be a list of names, such as ["{table.variable.name}", "-"]')
        series = [c.defined.series.name for c in table.columns if c.defined.series]
        names = [*dict.fromkeys([*_names(table), *series]), SKIPPED]
        for name in order:
            if name not in names:
                raise unknown("column", name, names, f"choose from {', '.join(names[:20])}")
        if order and not set(order) - {SKIPPED, table.variable.name}:
            raise InputError("names none of the table's columns")
        if order and table.variable.name not in order and not table.range.axis:
            raise InputError(f"without {table.variable.name}, the argument needs its range")
        if not has_whole_blocks(order, table.variable.name):
            raise InputError(f"each block needs its {table.variable.name}; or else delete this key")
    return Region(page, lines, box, tuple(order))


def _names(table: DescribedTable) -> list[str]:
    differences = [f"diff_{column.name}" for column in table.columns if column.defined.differences]
    return [table.variable.name, *(column.name for column in table.columns), *differences]


def _reading(section: Section, table: DescribedTable) -> Reading:
    section.allow("argument", "column", "reads", "illegible", "unsure", "note", "page", "line")
    axis, names = table.definition.axis, _names(table)
    with section.key("argument"):
        x = axis.parse(section.get("argument", str), axis.gon)
    with section.key("column"):
        column = section.get("column", str, names[1] if len(table.columns) == 1 else None)
        if column not in names:
            raise unknown("column", column, names, f"choose from {', '.join(names[:20])}")
    reads, note = (section.get(key, str, "").strip() for key in ("reads", "note"))
    illegible, unsure = (section.get(key, bool, False) for key in ("illegible", "unsure"))
    with section.key("reads"):
        if bool(reads) + illegible + unsure > 1 or not (reads or illegible or unsure or note):
            raise InputError("give one of reads, illegible and unsure, or else a note")
    page, line = (section.count(key, 10**9) for key in ("page", "line"))
    return Reading(x, column, reads, illegible, note, page, line, unsure)
