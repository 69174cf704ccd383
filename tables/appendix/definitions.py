"""What a table is, before an ellipsoid is chosen and a cell computed."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from math import ceil
from typing import Any, NamedTuple

from ..errors import InputError, quoted, unknown
from ..exact.rounding import checked_precision
from ..formulas.formula import say_unconverted
from ..formulas.units import length_unit
from ..geodesy.ellipsoids import Ellipsoid
from ..geodesy.formulas import At, Formula, argument_of, check_used, formulas_of
from ..geodesy.variables import VARIABLES
from ..languages import phrase
from ..notation.angles import GON, is_gon
from ..notation.figures import TABLE_NOTATIONS as NOTATIONS
from ..notation.numbers import Given, parse_number, typed
from ..notation.sixtieths import SEXAGESIMAL, checked_sixtieths, is_sexagesimal
from .axes import Axis, grid_of, usual_step
from .layouts import Layout
from .roundings import Rounding

MOST_COLUMNS = 200
TEXTS = ("title", "source", "description", "attested", "chosen")
_MARKS_IN_ASCII = str.maketrans("°′″;,", "dms__")
_DECIMALS_IN_A_SIXTIETH = Fraction(16, 9)  # log 60, near enough to choose a count of places


class Series(NamedTuple):
    """The place of a column among those that differ only by the second argument."""

    name: str
    axis: Axis
    value: Fraction


@dataclass(frozen=True)
class Column:
    name: str
    formula: Formula
    places: int  # decimals, or sixtieths; see `rounding`
    heading: str = ""  # the user's text; without it, the formula is the heading
    notation: str = "book"  # on pages; data files are plain, or else in sixtieths
    at: Mapping[str, str] = field(default_factory=dict)
    differences: bool = False
    constant: bool = False  # stated once on a page, not in every row
    # A table adds a "difference" or a "sign" column after the "value" column that it is `of`.
    role: str = "value"
    of: str = ""
    # These, like the layout, are for text and pages only.
    leading: int = 0  # digits that are printed once
    mantissa: bool = False  # the decimals alone
    raised: bool = False  # mark a last digit that rounding has raised
    foot: str = ""  # the user's text for the foot of a semi-quadrantal page
    series: Series | None = None
    groups: int = 0  # digits between two gaps, in place of the notation's own
    digits: int = 0  # significant ones, in place of `places`
    # Whether the file or the call said so, or else a default holds.
    rounding_stated: bool = field(default=False, compare=False)
    notation_stated: bool = field(default=False, compare=False)

    @property
    def base(self) -> int:
        return 60 if self.notation == SEXAGESIMAL else 10

    @property
    def rounding(self) -> Rounding:
        if self.digits:
            return Rounding("digits", self.digits)
        return Rounding("sixtieths" if self.base == 60 else "places", self.places)


@dataclass(frozen=True)
class Definition:
    name: str
    title: str
    axis: Axis
    columns: tuple[Column, ...]
    ellipsoid: Ellipsoid | None = None
    description: str = ""
    attested: str = ""  # what the book says of the table
    chosen: str = ""  # what is our choice
    source: str = ""  # its place in the book
    remark: str = ""  # the name of a sentence computed from the cells
    example: Fraction | None = None  # the argument of the worked look-up
    layout: Layout = field(default_factory=Layout)

    @property
    def is_classic(self) -> bool:
        """Whether it is set otherwise than in plain columns, a row to each argument."""
        marked = any(column.leading or column.raised or column.series for column in self.columns)
        return marked or self.layout.moves_figures

    def in_phrases(self) -> "Definition":
        """A built-in table's texts are ours, and so are translated; a user's never are."""
        texts: dict[str, Any] = {key: phrase(getattr(self, key)) for key in TEXTS}
        return replace(self, **texts)


@dataclass(frozen=True)
class Changes:
    """What a call may ask for beyond a name. Whatever is left out stays as defined."""

    start: Given | None = None
    stop: Given | None = None
    step: Given | None = None
    places: int | None = None
    unit: str = ""
    at: At = field(default_factory=dict)
    notation: str = ""
    differences: bool = False
    digits: int | None = None
    notes: bool = True


def checked_notation(notation: str, formula: Formula) -> str:
    if notation not in NOTATIONS:
        raise unknown("notation", notation, NOTATIONS, f"choose from {', '.join(NOTATIONS)}")
    if notation == "dms" and not formula.is_seconds:
        raise InputError(
            f"dms prints seconds of arc, and {quoted(formula.text)} is not in seconds; "
            "multiply an angle in radians by rho"
        )
    return notation


def conflicts(column: Column, layout: Layout) -> Iterator[tuple[str, str]]:
    """What cannot go together in a column: the key at fault, and why."""
    notation, in_sixties = column.notation, column.notation in ("dms", SEXAGESIMAL)
    if column.digits and in_sixties:
        yield "digits", f"the notation {notation} counts places, and not digits"
    if column.digits and (column.mantissa or column.leading or layout.parts != "none"):
        yield "digits", "mantissa, leading and parts need the same places in every row, not digits"
    if column.groups and in_sixties:
        yield "groups", f"groups are for decimals; {notation} has its own"
    if notation == SEXAGESIMAL and (column.mantissa or column.leading or layout.parts != "none"):
        yield "notation", "mantissa, leading and parts are for decimals, and not for sixtieths"


def name_of(formula: Formula) -> str:
    """A column's name unless it is given one. A spreadsheet would compute what begins with -."""
    return f"({formula.text})" if formula.text[0] in "+-" else formula.text


def spread(column: Column, second: Axis) -> list[Column]:
    """A column for each value of the second argument, if its formula depends on that."""
    variable = second.variable.name
    if variable not in column.formula.variables:
        return [column]
    if variable in column.at:
        raise InputError(f"{variable} is the second argument, so it cannot be fixed as well")
    return [
        replace(
            column,
            name=f"{column.name}_{second.written(value).translate(_MARKS_IN_ASCII)}",
            at={**column.at, variable: second.written(value)},
            series=Series(column.name, second, value),
        )
        for value in second
    ]


def of_formulas(what: str | Iterable[str], changes: Changes) -> Definition:
    """The table of some quantities. A latitude runs from 0° to 90° by 1° unless told."""
    formulas = formulas_of(what, at=changes.at)
    if not 0 < len(formulas) <= MOST_COLUMNS:
        raise InputError(f"a table has from 1 to {MOST_COLUMNS} columns")
    variable = argument_of(formulas, changes.at)
    variable = variable.as_written(changes.start, changes.stop, changes.step)
    if not variable.is_angle and None in (changes.start, changes.stop, changes.step):
        changes = replace(changes, step=usual_step(variable, changes.start, changes.stop))
    names = [name_of(formula) for formula in formulas]
    columns = tuple(
        Column(
            f"{name}:{f.conversion.name}" if f.conversion and names.count(name) > 1 else name,
            f,
            f.places,
        )
        for name, f in zip(names, formulas, strict=True)
    )
    axis = Axis.of(variable, [grid_of(variable, 0, 90, 1)])
    return changed(
        Definition("table", ", ".join(f.label for f in formulas), axis, columns), changes
    )


def changed(definition: Definition, changes: Changes) -> Definition:
    if changes.unit and not any(column.formula.has_length for column in definition.columns):
        unit = length_unit(changes.unit)
        raise InputError(f"no column is a length, so none can be in {unit.name}")
    say_unconverted([column.formula for column in definition.columns], changes.unit)
    check_used([column.formula for column in definition.columns], changes.at)
    for name in changes.at:
        values = {column.at[name] for column in definition.columns if name in column.at}
        across = {c.series.axis.variable.name for c in definition.columns if c.series}
        if len(values) > 1 or name in across:
            raise InputError(
                f"the columns differ by {name}; to fix it, ask for the quantity itself"
            )
    columns = tuple(_changed_column(column, changes) for column in definition.columns)
    for column in columns:
        for _, cause in conflicts(column, definition.layout):
            raise InputError(cause)
    if not changes.notes:
        definition = replace(definition, layout=replace(definition.layout, notes=False))
    result = replace(definition, columns=columns, axis=_changed_axis(definition.axis, changes))
    if result == definition:
        return result
    # The notes on range and places describe the table as it was defined.
    result = replace(result, chosen="", remark="")
    if result.is_classic:  # its pages keep their make, whatever range they hold
        return result
    return replace(result, layout=replace(result.layout, rows=0, blocks=0))


def _changed_column(column: Column, changes: Changes) -> Column:
    formula = column.formula
    if changes.unit and formula.has_length:
        formula = formula.in_unit(changes.unit)
    places, digits = column.places, column.digits
    notation = changes.notation or column.notation
    if (in_seconds := formula.for_notation(changes.notation)) != formula:
        formula, places = in_seconds, in_seconds.places
    asked = checked_precision(changes.places, changes.digits)
    if asked != (None, None):
        places, digits = asked[0] or 0, asked[1] or 0
    elif notation == SEXAGESIMAL != column.notation:  # no coarser than it was
        as_fine = ceil(places / _DECIMALS_IN_A_SIXTIETH)
        places = checked_sixtieths(as_fine if column.rounding_stated else None)
    elif column.notation == SEXAGESIMAL != notation:
        places = ceil(places * _DECIMALS_IN_A_SIXTIETH)
    fixed = {x: _text(v) for x, v in changes.at.items() if x in VARIABLES or x in formula.own}
    return replace(
        column,
        formula=formula,
        places=checked_sixtieths(places) if notation == SEXAGESIMAL else places,
        digits=digits,
        rounding_stated=column.rounding_stated or asked != (None, None),
        notation_stated=column.notation_stated or bool(changes.notation),
        at={**column.at, **fixed},
        notation=checked_notation(notation, formula),
        differences=column.differences or (changes.differences and not column.constant),
        heading="" if changes.at.keys() & column.at.keys() & formula.variables else column.heading,
    )


def _text(value: Given) -> str:
    return value if isinstance(value, str) else typed(parse_number(value))


def _changed_axis(axis: Axis, changes: Changes) -> Axis:
    variable = axis.variable
    if changes.start is None and changes.stop is None and changes.step is None:
        return axis
    gon = axis.gon or is_gon(changes.start or "")
    start = axis.first if changes.start is None else axis.parse(changes.start, gon)
    stop = axis.last if changes.stop is None else axis.parse(changes.stop, gon)
    if stop < start:
        ends = " to ".join(map(axis.written, (start, stop)))
        raise InputError(f"the range runs backwards, from {ends}; --from must not exceed --to")
    if changes.step is not None:
        step = variable.parse_step(changes.step, gon)
        gon = axis.gon or is_gon(changes.step) or (gon and is_gon(f"{changes.step}g"))
        grids = [grid_of(variable, start, stop, step)]
    elif len(axis.grids) == 1:
        step = GON if gon and not axis.gon else axis.grids[0].step
        grids = [grid_of(variable, start, stop, step)]
    else:  # several steps: keep the rows that lie within
        if not axis.first <= start <= stop <= axis.last:
            raise InputError("outside the table's own range, --step is needed too")
        parts = [(g, max(0, -((g.start - start) // g.step))) for g in axis.grids]
        grids = [g.part(first, (stop - g.at(first)) // g.step + 1) for g, first in parts]
        grids = [grid for grid in grids if grid.rows > 0]
        if not grids:
            raise InputError("the table has no row in that range; give --step too")
    sexagesimal = axis.sexagesimal or any(map(is_sexagesimal, (changes.start, changes.step)))
    return Axis.of(variable, grids, gon, axis.is_log, sexagesimal)
