"""The sections [argument] and [second_argument] of a definition."""

import re

from ..errors import InputError, quoted, unknown
from ..exact.tabulation import Grid
from ..formulas.variables import Variable
from ..geodesy.variables import VARIABLES
from ..notation.angles import is_gon
from ..notation.sixtieths import SEXAGESIMAL, is_sexagesimal
from .axes import Axis, grid_of
from .definitions import (
    MOST_COLUMNS,
)
from .sections import Section

RANGE_KEYS = ("from", "to", "step")
ARGUMENT_KEYS = ("name", "kind", "heading", "unit", "notation", *RANGE_KEYS, "ranges", "values")
KINDS = {"latitude": "phi", "angle": "sigma", "number": "x"}


def kind_of(argument: Section) -> str:
    kind = argument.get("kind", str, "")
    with argument.key("kind"):
        if kind and kind not in KINDS:
            raise unknown("kind", kind, KINDS, f"choose from {', '.join(KINDS)}")
    return str(kind)


def variable_of(argument: Section, name: str) -> Variable:
    kind = kind_of(argument)
    with argument.key("name"):
        if not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]{0,39}", name):
            raise InputError(f"{quoted(name)} cannot be a variable; take a name such as x or log_s")
    variable = VARIABLES.get(name)
    if variable is None or kind not in ("", variable.kind):
        kind = argument.get("kind", str)
        label, tex = (variable.label, variable.tex) if variable else (name, "")
        variable = Variable(name, kind, "latitude" if kind == "latitude" else name, label, tex)
    if (heading := argument.get("heading", str, variable.label)) != variable.label:
        variable = variable._replace(label=heading, tex="")
    with argument.key("unit"):
        unit = argument.get("unit", str, variable.unit)
        if variable.is_angle and unit not in ("", "deg", "gon"):
            raise InputError("an angle is in 'deg' or in 'gon'")
        if variable.unit and unit != variable.unit:
            raise InputError(f"{name} is always in {variable.unit}")
    return variable if variable.is_angle else variable._replace(unit=unit)


def axis_of(argument: Section, variable: Variable) -> Axis:
    gon = variable.is_angle and argument.data.get("unit") == "gon"
    ways = [key for key in ("from", "ranges", "values") if key in argument.data]
    with argument.key(ways[-1] if ways else "from"):
        if len(ways) != 1 or (ways != ["from"] and argument.data.keys() & set(RANGE_KEYS)):
            raise InputError("give either from, to and step, or ranges, or values")
        if ways == ["values"]:
            values = argument.data["values"]
            if not isinstance(values, list) or not 0 < len(values) <= 10_000:
                raise InputError("must be a list of 1 to 10,000 arguments")
            grids = [grid_of(variable, str(x), str(x), 1, gon) for x in values]
            typed = values
            if len({grid.start for grid in grids}) < len(grids):
                raise InputError("an argument stands twice")
        else:
            ranges = [argument] if ways == ["from"] else argument.list("ranges")
            grids = [_grid(entry, variable, gon, entry is not argument) for entry in ranges]
            gon = gon or all(is_gon(entry.data["step"]) for entry in ranges)
            typed = [entry.data[key] for entry in ranges for key in ("from", "step")]
        if not grids:
            raise InputError("is empty")
        is_log = argument.get("logarithm", bool, False) and not variable.is_angle
    sexagesimal = any(map(is_sexagesimal, typed))
    if "notation" in argument.data:
        sexagesimal = argument.choice("notation", ("book", SEXAGESIMAL)) == SEXAGESIMAL
    with argument.key("step" if ways == ["from"] else ways[0]):
        return Axis.of(variable, grids, gon, is_log, sexagesimal)


def _grid(entry: Section, variable: Variable, gon: bool, alone: bool) -> Grid:
    if alone:
        entry.allow(*RANGE_KEYS)
    start, stop, step = (entry.get(key, str) for key in RANGE_KEYS)
    # Each is tried by itself first, so that a mistake names its own key.
    for key, trial in zip(RANGE_KEYS, ((start, start, 1), (start, stop, 1)), strict=False):
        with entry.key(key):
            grid_of(variable, *trial, gon)
    with entry.key("step"):
        return grid_of(variable, start, stop, step, gon)


def second_axis(top: Section) -> Axis | None:
    if "second_argument" not in top.data:
        return None
    section = top.section("second_argument")
    section.allow(*ARGUMENT_KEYS)
    axis = axis_of(section, variable_of(section, section.get("name", str)))
    with section.key("kind"):
        known = VARIABLES.get(axis.variable.name, axis.variable)
        if known.kind != axis.variable.kind:
            raise InputError(f"{known.name} is of the kind '{known.kind}'; take another name")
    with top.key("second_argument"):
        if axis.rows > MOST_COLUMNS:
            raise InputError(f"has {axis.rows:,} values; the limit is {MOST_COLUMNS}")
    return axis
