"""Definitions as they are stored: in TOML files, and within our exports."""

import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from .. import files
from ..errors import InputError, quoted
from ..exact.rounding import checked_precision
from ..formulas.variables import Variable
from ..geodesy.ellipsoids import Ellipsoid
from ..geodesy.formulas import Formula, argument_of, check_used, declared, fixed_values
from ..geodesy.variables import VARIABLES
from ..notation.sixtieths import SEXAGESIMAL, checked_sixtieths
from .arguments import ARGUMENT_KEYS, KINDS, RANGE_KEYS, axis_of, kind_of, second_axis, variable_of
from .axes import Axis
from .cofunctions import cofunction
from .definitions import (
    MOST_COLUMNS,
    Column,
    Definition,
    checked_notation,
    conflicts,
    name_of,
    spread,
)
from .layouts import CHOICES, Layout, paper_of
from .remarks import REMARKS
from .sections import Section

FORMAT_VERSION = 1
_LARGEST_FILE = 1_000_000

_NOTES = ("description", "attested", "chosen", "source", "remark")
_SECTIONS = ("argument", "second_argument", "at", "column", "layout")
_SWITCHES = ("differences", "constant", "mantissa", "raised")
_FIGURES = ("places", "digits", "notation", "groups", "leading")
_COLUMN = ("formula", "name", "heading", "foot", "unit", "at", *_FIGURES)
_COUNTS = {"rows": 60, "blocks": 8, "group": 60, "across": 60}  # of [layout], with their limits
_MOST_LEADING = 100


def read_definition(path: files.StrPath) -> Definition:
    document, text = read_document(path)
    return from_document(document, str(path), text)


def read_document(path: files.StrPath) -> tuple[dict[str, Any], str]:
    """A TOML file, parsed, and its text."""
    text = files.decode(files.read_bytes(path, _LARGEST_FILE), str(path))
    try:
        # A number with a point stays as it was written; a float would not.
        document = tomllib.loads(text, parse_float=lambda number: number.replace("_", ""))
    except (ValueError, RecursionError) as error:
        cause = "nested too deeply" if isinstance(error, RecursionError) else str(error)[:200]
        raise InputError(f"{path} is not valid TOML: {cause}") from None
    return document, text


def from_document(
    document: Mapping[str, Any], path: str, text: str = "", within: str = ""
) -> Definition:
    """`text` is the TOML that the document came from, for the line of a mistake, and `within` is
    what stands before the key of one."""
    top = Section(document, path, text, within)
    with top.key("format_version"):
        if (version := top.get("format_version", int, FORMAT_VERSION)) != FORMAT_VERSION:
            raise InputError(f"this release reads version {FORMAT_VERSION}, not {version}")
    top.allow("format_version", "name", "title", "ellipsoid", *_NOTES, *_SECTIONS)
    argument, entries = top.section("argument"), top.list("column")
    with top.key("column"):
        if not 0 < len(entries) <= MOST_COLUMNS:
            raise InputError(f"a table needs from 1 to {MOST_COLUMNS} [[column]] sections")
    second = second_axis(top)
    argument.allow(*ARGUMENT_KEYS, "logarithm", "example", "leading")
    variable = variable_of(argument, _name(argument, entries, top, second))
    axis = axis_of(argument, variable)
    with top.key("second_argument"):
        if second and second.variable.name == variable.name:
            raise InputError(f"{variable.name} is the first argument; name another")
    layout = _layout(top.section("layout"), argument, axis, second)
    columns: list[Column] = []
    for entry in entries:
        columns += _columns(entry, axis, second, top.section("at"), columns)
        _check_foot(entry, columns[-1], variable, layout)
        for key, cause in conflicts(columns[-1], layout):
            with entry.key(key):
                raise InputError(cause)
    with top.key("second_argument"):
        if second and not any(column.series for column in columns):
            raise InputError(f"no column's formula has {second.variable.name} in it")
        if len(columns) > MOST_COLUMNS:
            raise InputError(f"this makes {len(columns)} columns; the limit is {MOST_COLUMNS}")
    for section in (top.section("at"), *(entry.section("at") for entry in entries)):
        for key in section.data:
            with section.key(key):
                check_used([column.formula for column in columns], [key])
    with argument.key("example"):
        example = argument.get("example", str, "")
        looked_up = variable.parse(example, axis.gon) if example else None
    with top.key("ellipsoid"):
        ellipsoid = Ellipsoid(top.get("ellipsoid", str)) if "ellipsoid" in top.data else None
    notes = {key: top.get(key, str, "") for key in _NOTES}
    with top.key("remark"):
        if notes["remark"] not in ("", *REMARKS):
            raise InputError("is for the built-in tables; put your text under 'description'")
    return Definition(
        top.get("name", str, Path(path).stem),
        top.get("title", str),
        axis,
        tuple(columns),
        ellipsoid,
        **notes,
        example=looked_up,
        layout=layout,
    )


def to_document(definition: Definition) -> dict[str, Any]:
    """What `from_document` reads back as the same table."""
    axis, variable = definition.axis, definition.axis.variable
    ranges = [(grid.start, grid.at(grid.rows - 1), grid.step) for grid in axis.grids]
    argument = {
        "name": variable.name,
        "kind": variable.kind,
        "heading": variable.label,
        "unit": "gon" if axis.gon else variable.unit,
        "logarithm": axis.is_log,
        "notation": SEXAGESIMAL * axis.sexagesimal,
        "ranges": [dict(zip(RANGE_KEYS, map(axis.written, ends), strict=True)) for ends in ranges],
    }
    columns = [
        {
            "name": column.name,
            "formula": column.formula.text,
            "digits" if column.digits else "places": column.rounding.length,
            "notation": column.notation,
        }
        | _given(
            unit=column.formula.conversion.name
            if column.formula.conversion
            else column.formula.unit,
            heading=column.heading,
            at=dict(column.at),
            differences=column.differences,
            constant=column.constant,
        )
        for column in definition.columns
    ]
    head = {"format_version": FORMAT_VERSION, "name": definition.name, "title": definition.title}
    return head | {"argument": _given(**argument), "column": columns}


def _given(**entries: object) -> dict[str, Any]:
    return {key: value for key, value in entries.items() if value}


def _name(argument: Section, columns: list[Section], top: Section, second: Axis | None) -> str:
    """The argument's name; unless it is given, the variable that the formulas leave free."""
    kind = kind_of(argument)
    with argument.key("name"):
        if name := argument.get("name", str, ""):
            return str(name)
        formulas = [
            _formula(column, VARIABLES["phi"], second, top.section("at")) for column in columns
        ]
        fixed = {key: "" for x in (top, *columns) for key in x.section("at").data}
        fixed |= {second.variable.name: ""} if second else {}
        varies = any(formula.variables - fixed.keys() for formula in formulas)
        return argument_of(formulas, fixed).name if varies else KINDS[kind or "latitude"]


def _layout(section: Section, argument: Section, axis: Axis, second: Axis | None) -> Layout:
    section.allow(*_COUNTS, "semi_quadrantal", "pairs", *CHOICES, "paper", "notes")
    with section.key("paper"):
        paper = paper_of(section.get("paper", str, "a4"))
    keys: dict[str, Any] = {key: section.count(key, most) for key, most in _COUNTS.items()}
    keys |= {key: section.choice(key, choices) for key, choices in CHOICES.items()}
    layout = Layout(
        **keys,
        semi_quadrantal=section.get("semi_quadrantal", bool, False),
        pairs=section.get("pairs", bool, False),
        leading=argument.count("leading", _MOST_LEADING),
        paper=paper,
        notes=section.get("notes", bool, True),
    )
    across, semi_quadrantal = layout.across, layout.semi_quadrantal
    clashes = [
        ("across", across == 1, "must be 2 at least"),
        ("across", across and len(axis.grids) > 1, "needs one range, with from, to and step"),
        ("across", across and second, "the second argument already runs across the page"),
        ("semi_quadrantal", semi_quadrantal and not axis.variable.is_angle, "needs an angle"),
        ("semi_quadrantal", semi_quadrantal and (across or second), "cannot be of double entry"),
        ("pairs", layout.pairs and not second, "needs a [second_argument] to stand under"),
        ("blocks", semi_quadrantal and layout.blocks > 1, "a semi-quadrantal page has one"),
        ("parts", layout.parts == "mean" and not across, "mean differences need 'across'"),
        ("differences", across and layout.differences == "between", "with 'across' they end a row"),
    ]
    for key, arises, cause in clashes:
        with section.key(key):
            if arises:
                raise InputError(cause)
    with argument.key("leading"):
        if layout.leading and axis.sexagesimal:
            raise InputError("is for decimals, and not for sixtieths")
        if layout.leading and ((axis.variable.is_angle and not axis.gon) or semi_quadrantal):
            raise InputError("is for numbers; the degrees of an angle are printed once anyway")
    return layout


def _check_foot(entry: Section, column: Column, argument: Variable, layout: Layout) -> None:
    with entry.key("foot"):
        if column.foot and not layout.semi_quadrantal:
            raise InputError("is for a page with semi_quadrantal = true under [layout]")
        needs_one = layout.semi_quadrantal and not (column.foot or column.constant)
        if needs_one and not cofunction(column, argument):
            raise InputError("is missing; say what this column is a table of for the complement")


def _formula(entry: Section, argument: Variable, second: Axis | None, shared: Section) -> Formula:
    entry.allow(*_COLUMN, *_SWITCHES)
    first = () if argument == VARIABLES.get(argument.name) else (argument.name,)
    names = [*first, *declared([second.variable.name] if second else [])]
    for section in (shared, entry.section("at")):
        for key in section.data:
            with section.key(key):
                names += declared([key])
    own = tuple(dict.fromkeys(names))
    with entry.key("formula"):
        text = Formula(entry.get("formula", str), own=own).text
    with entry.key("unit"):
        formula = Formula(text, entry.get("unit", str, ""), own, argument.unit if first else "")
    return formula.for_notation(entry.get("notation", str, ""))


def _columns(
    entry: Section, axis: Axis, second: Axis | None, shared: Section, before: list[Column]
) -> list[Column]:
    """One, or one for each value of the second argument."""
    column = _column(entry, _formula(entry, axis.variable, second, shared), axis.variable, shared)
    with entry.key("formula"):
        columns = spread(column, second) if second else [column]
        for each in columns:
            fixed_values([each.formula], axis.variable, each.at)
            if each.formula.quantity is None:  # a number past the limit shows now, with its line
                for end in (axis.first, axis.last):
                    each.formula.function(Ellipsoid(), axis.variable, each.at).units(end, 0)
    with entry.key("name"):
        if taken := {each.name for each in columns} & {earlier.name for earlier in before}:
            raise InputError(f"{quoted(min(taken))} is taken; give each column a name of its own")
    return columns


def _column(entry: Section, formula: Formula, variable: Variable, shared: Section) -> Column:
    at: dict[str, str] = {}
    for section in (shared, entry.section("at")):
        for key in section.data:
            with section.key(key):
                at[key] = section.get(key, str)
                fixed_values([Formula(key, own=declared([key]))], variable, {key: at[key]})
    with entry.key("notation"):
        notation = checked_notation(entry.get("notation", str, "book"), formula)
    stated = {key: entry.get(key, int) for key in ("places", "digits") if key in entry.data}
    with entry.key("digits" if "digits" in stated else "places"):
        places, digits = checked_precision(stated.get("places"), stated.get("digits"))
        if notation == SEXAGESIMAL:
            places = checked_sixtieths(places, digits)
        elif places is None:
            places = 0 if digits else formula.places
    with entry.key("name"):
        name = entry.get("name", str, name_of(formula))
        if not (name.strip() and name.isascii() and name.isprintable()):
            raise InputError("must be ASCII, as it heads a column of CSV; use 'heading' for pages")
    switches = {key: entry.get(key, bool, False) for key in _SWITCHES}
    with entry.key("constant"):
        if switches["constant"] and formula.variables:
            raise InputError("the formula depends on a variable")
    with entry.key("mantissa"):
        if switches["mantissa"] and (notation == "dms" or not places):
            raise InputError("prints the decimals alone, so it needs places, and not dms")
    return Column(
        name,
        formula,
        places,
        entry.get("heading", str, ""),
        notation,
        {key: value for key, value in at.items() if key in formula.variables},
        leading=entry.count("leading", _MOST_LEADING),
        foot=entry.get("foot", str, ""),
        groups=entry.count("groups", _MOST_LEADING),
        digits=digits or 0,
        rounding_stated=bool(stated),
        notation_stated="notation" in entry.data,
        **switches,
    )
