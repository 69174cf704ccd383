"""A description in TOML of the tables that a check has found, for a person to edit."""

import json
import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import groupby, pairwise
from typing import NamedTuple

from ..appendix.documents import FORMAT_VERSION
from ..exact.expressions import INFINITY
from ..formulas.variables import PLAIN_NUMBER, Variable
from ..geodesy.variables import VARIABLES
from ..notation.numbers import typed
from .description.model import SKIPPED, Reading, Region, has_whole_blocks
from .figures.cells import Cell
from .findings import some_of
from .notes import lacking_rows
from .page import Line, Page
from .placing.words import words_in
from .transcript import TranscribedColumn, Transcript

_HEAD = """\
# {file}, as hilfstafeln takes it. Correct what is wrong, and give this file to --as.
# What stands here binds; what you delete is worked out. 'hilfstafeln table' takes it too.
format_version = {version}"""
_BLANK = """
# No table was recognised. Put in its argument and a formula for each column.
title = "A table"

[argument]
name = "x"
kind = "number"  # or "angle", or "latitude"
# from = 1
# to = 100
# step = 1

[[column]]
name = "y"
# formula = "sqrt(x)"
"""
_EVEN = 3  # arguments at one step that are written as a range


class Part(NamedTuple):
    """A table of the description."""

    table: Transcript
    columns: list[TranscribedColumn]
    variable: Variable
    names: dict[TranscribedColumn, str]  # of these columns, and of their differences
    readings: list[Reading]


def parts_of(tables: list[Transcript]) -> Iterator[Part]:
    """Columns on different ellipsoids, or with different variables, make a table each."""
    for table, columns in ((t, own) for t in tables for own in _by_argument(t)):
        is_angle = table.written(Fraction(1)).endswith(("°", "g"))
        variable = next((c.truth.quantity.variable for c in columns if c.truth), table.variable)
        variable = variable or (VARIABLES["sigma"] if is_angle else PLAIN_NUMBER)
        every = _names(table, variable)
        names = {column: every[column] for column in columns}
        for column in table.columns:
            if column.differences and (of := table.columns[column.differences.of]) in columns:
                names[column] = f"diff_{names[of]}"
        unsure = (
            Reading(x, names[column], note=why, unsure=True)
            for column in columns
            for row, why in column.unsure.items()
            if (x := table.arguments[row]) is not None
        )
        yield Part(
            table, columns, variable, names, [*(table.stated.readings if table.stated else unsure)]
        )


def description_of(
    file: str, tables: list[Transcript], pages: list[Page], boxes: Sequence[str] = ()
) -> str:
    parts = [*parts_of(tables)]
    lines = [_HEAD.format(file=" ".join(file.split()), version=FORMAT_VERSION)]
    for part in parts:
        own = _table(part, pages, boxes, is_alone=len(tables) == 1)
        if len(parts) > 1:
            lines += ["", "[[table]]"]
            own = (re.sub(r"^(# )?(\[\[?)", r"\1\2table.", line) for line in own)
        lines += own
    return "\n".join(lines) + "\n" + _BLANK * (not parts)


def _by_argument(table: Transcript) -> list[list[TranscribedColumn]]:
    groups: dict[Variable, list[list[TranscribedColumn]]] = {}
    for column in (c for c in table.columns if c.truth):
        assert column.truth
        quantity = column.truth.quantity
        own = groups.setdefault(quantity.variable, [[]])
        suits = (g for g in own if len({*_ellipsoids([*g, column])}) < 2)
        if (group := next(suits, None)) is None:
            own.append(group := [])
        group.append(column)
    found = [group for own in groups.values() for group in own] or [[]]
    found[0] += [column for column in table.columns if column.role in ("smooth", "unknown")]
    return [sorted(group, key=table.columns.index) for group in found if group]


def _ellipsoids(columns: list[TranscribedColumn]) -> list[str]:
    return [e.name for c in columns if c.truth and (e := c.truth.quantity.ellipsoid)]


def _text(text: object) -> str:
    """A TOML string, unless it is a plain number."""
    is_number = re.fullmatch(r"-?(0|[1-9]\d{0,15})(\.\d+)?", str(text))
    return str(text) if is_number else quoted_text(str(text))


def quoted_text(text: str) -> str:
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")


def _table(part: Part, pages: list[Page], boxes: Sequence[str], is_alone: bool) -> Iterator[str]:
    table, columns, variable, names, readings = part
    truths = [column.truth for column in columns if column.truth]
    title = table.stated.definition.title if table.stated else some_of([names[c] for c in columns])
    yield f"title = {quoted_text(title)}"
    yield from (f"ellipsoid = {quoted_text(name)}" for name in _ellipsoids(columns)[:1])
    yield from ("", "[argument]", f'name = "{variable.name}"', f'kind = "{variable.kind}"')
    is_gon = variable.is_angle and table.written(Fraction(9)).endswith("g")
    yield from ['unit = "gon"'] * is_gon + ["logarithm = true"] * variable.name.startswith("log")
    yield from _range(table, variable, is_gon)
    order = _order(table, {c: names[c] for c in columns if c.role != "unknown"}, variable.name)
    # Only its place tells a column without a formula, and that must not cost the others theirs.
    is_placed = any(column.role == "smooth" for column in columns)
    is_placed &= bool(table.stated or not truths or order)
    is_even = len({b - a for a, b in pairwise(_arguments(table))}) == 1
    if table.across and is_even and (is_placed or not table.stated):
        yield from ("", "[layout]", f"across = {table.across}")
    for column in columns:
        lines = _column(table, column, names[column])
        is_used = column.truth or table.stated or (is_placed and column.role == "smooth")
        yield ""
        yield from (
            line if is_used or line[0] == "#" or not (truths or is_placed) else f"# {line}"
            for line in lines
        )
    if is_placed and not (order or table.stated):
        yield from (
            "",
            "# Its rows are not set one to a line, so --as needs a formula to find them.",
        )
    if any(column.role == "parts" for column in table.columns):
        yield from (
            "",
            "# Proportional parts cannot be described; only without --as are they checked.",
        )
    regions = table.stated.regions if table.stated else []
    if not regions and (is_placed or boxes or not is_alone):
        regions = [*_regions(table, pages, boxes, order if is_placed else ())]
    for region in regions:
        yield from region_lines(region)
    for reading in readings:
        yield from _reading(reading, variable)


def _names(table: Transcript, variable: Variable) -> dict[TranscribedColumn, str]:
    """A quantity's own, or else one from the heading."""
    if table.stated:
        defined = (column for column in table.columns if not column.differences)
        return {own: column.name for own, column in zip(defined, table.stated.columns, strict=True)}
    names: dict[TranscribedColumn, str] = {}
    for number, column in enumerate(table.columns, 1):
        plain = re.sub(r"[^A-Za-z0-9]+", "_", column.heading).strip("_")[:30]
        name = column.truth.quantity.name if column.truth else plain
        name = f"({name})" if name[:1] in ("-", "+") else name
        is_free = name and name.isascii() and name not in (variable.name, *names.values())
        names[column] = (
            name if is_free else f"{name if name.isascii() and name else 'column'}_{number}"
        )
    return names


def _arguments(table: Transcript) -> list[Fraction]:
    """The rows that a scan seems to lack are most likely there, and are to be sought."""
    missed = lacking_rows(table.arguments) if table.lines[0].placed and not table.stated else []
    found = (x for x in table.arguments if x is not None)
    return sorted({*found, *(gap.x for gap in table.gaps), *missed})


def _range(table: Transcript, variable: Variable, is_gon: bool) -> Iterator[str]:
    def written(x: Fraction) -> str:
        return _text(table.written(x) if is_gon else argument_text(x, variable))

    values = _arguments(table)
    steps = [(step, [*pairs]) for step, pairs in groupby(pairwise(values), lambda p: p[1] - p[0])]
    ranges = [
        f"from = {written(pairs[0][0])}, to = {written(pairs[-1][1])}, step = {written(step)}"
        for step, pairs in steps
    ]
    if len(ranges) == 1:
        yield from ranges[0].split(", ")
    elif _EVEN * len(ranges) < len(values):
        yield from ("ranges = [", *(f"    {{ {each} }}," for each in ranges), "]")
    else:
        yield f"values = [{', '.join(map(written, values))}]"


def argument_text(x: Fraction, variable: Variable) -> str:
    return "inf" if x == INFINITY else variable.written(x) if variable.is_angle else typed(x)


def _column(table: Transcript, column: TranscribedColumn, name: str) -> Iterator[str]:
    lines = ["[[column]]", f"name = {quoted_text(name)}"]
    heading = re.sub(r"^[.,·] ?(?=[^\W\d])", "", column.heading[:200])  # without a speck before it
    lines += [f"heading = {quoted_text(heading)}"] * (heading not in ("", name))
    if not column.truth:
        yield (
            "# This column was not recognised. Give it a formula, to have it checked."
            if column.role == "unknown"
            else "# Without a formula, this column is only tested by its differences."
        )
        yield from (*lines, '# formula = ""')
        return
    quantity, printing, entries = column.truth.quantity, column.truth.printing, column.entries
    formula = quantity.formula
    text = f"-({formula.text})" if printing.sign < 0 else formula.text
    is_dms = entries.angle and formula.is_angle
    text = f"({text})*rho" if printing.radians and not formula.is_angle else text
    fitted = f"  # {quantity.constant} is fitted; hold it against the book" * bool(
        quantity.constant
    )
    lines.append(f"formula = {quoted_text(text)}{fitted}")
    lines += [f"unit = {quoted_text(formula.conversion.name)}"] if formula.conversion else []
    at = [f"{k} = {quoted_text(v)}" for k, v in quantity.at.items() if k in formula.variables]
    lines += [f"at = {{ {', '.join(at)} }}"] * bool(at)
    if entries.sixtieths and not entries.angle:
        lines += ['notation = "sexagesimal"', f"places = {entries.sixtieths}"]
    elif is_dms or printing.radians:
        lines += ['notation = "dms"'] + [f"places = {entries.places}"] * (entries.angle == "″")
    elif not (entries.floating or column.own_places) and entries.places + printing.power >= 0:
        lines.append(f"places = {entries.places + printing.power}")
    if printing.power and not (column.wrong_scale or printing.mantissa):
        lines.append(f"power = {printing.power}  # the figures are the value times 10 to this")
    lines += [f"added = {printing.added}"] * bool(printing.added)
    lines += ["mantissa = true"] * bool(printing.mantissa and entries.places + printing.power > 0)
    lines += ["unsigned = true"] * bool(printing.unsigned)
    manners = (c.differences for c in table.columns if c.differences)
    if manner := next((m for m in manners if table.columns[m.of] is column), None):
        lines.append("differences = true")
        per = manner.per and _text(argument_text(manner.per, quantity.variable))
        lines += [f"differences_per = {per}"] * bool(per)
    yield from lines


def _order(
    table: Transcript, names: dict[TranscribedColumn, str], argument: str
) -> tuple[str, ...]:
    """What the fullest line holds, from left to right."""
    named = [(argument, table.cells)]
    for column in table.columns:
        of = column.differences and names.get(table.columns[column.differences.of])
        named.append((names.get(column, f"diff_{of}" if of else SKIPPED), column.cells))
    lines: dict[Line, list[tuple[Cell, str]]] = {}
    for name, cells in named:
        for cell in filter(None, cells):
            lines.setdefault(cell.line, []).append((cell, name))
    line, held = max(lines.items(), key=lambda item: len(item[1]))
    words = (word.cell for word in words_in(line))
    held += [
        (word, SKIPPED)
        for word in words
        if not any(cell.left < word.right and word.left < cell.right for cell, _ in held)
    ]
    order = [name for _, name in sorted(held, key=lambda pair: pair[0].left)]
    if table.across:
        order = [n for name, same in groupby(order) for n in (same if name == SKIPPED else [name])]
    return tuple(order) if len(order) > 1 and has_whole_blocks(order, argument) else ()


def _regions(
    table: Transcript, pages: list[Page], boxes: Sequence[str], order: tuple[str, ...]
) -> Iterator[Region]:
    lines = {
        cell.line
        for own in (table.cells, *(c.cells for c in table.columns))
        for cell in own
        if cell
    }
    for page in pages:
        if own := [line.number for line in lines if line.page == page.name]:
            # A scan's lines may be counted otherwise when it is read again.
            span = None if page.scanned else range(min(own), max(own) + 1)
            box = boxes[page.region - 1] if page.region else ""
            yield Region(page.number * (len(pages) > 1), span, box, order)


def region_lines(region: Region) -> Iterator[str]:
    yield from ("", "[[region]]", *[f"page = {region.page}"] * bool(region.page))
    yield from [f'lines = "{region.lines[0]}-{region.lines[-1]}"'] if region.lines else []
    yield from [f'box = "{region.box}"'] * bool(region.box)
    yield from [f"columns = [{', '.join(map(quoted_text, region.columns))}]"] * bool(region.columns)


def _reading(reading: Reading, variable: Variable) -> Iterator[str]:
    yield from (
        "",
        "[[reading]]",
        f"argument = {quoted_text(argument_text(reading.argument, variable))}",
    )
    for key, value in list(reading._asdict().items())[1:]:
        if value:
            yield f"{key} = {quoted_text(value) if isinstance(value, str) else str(value).lower()}"
