"""What a page says of its table: the columns, formulas, constants, notation and a look-up."""

from typing import NamedTuple

from ..appendix.lookups import Lookup, lookup
from ..appendix.remarks import REMARKS
from ..appendix.tables import Table
from ..geodesy.ellipsoids import Ellipsoid
from ..geodesy.formulas import Formula, fixed_values
from ..geodesy.quantities import SEVENTH
from ..geodesy.variables import VARIABLES
from ..notation.numbers import book_number, shortest
from .columns import Style, shared_settings
from .mathematics import definition_tex, formula_tex
from .sheets import Head, label_of
from .sources import constants_of, definitions_of, uses_ellipsoid

_LONGEST_FIGURE = 60  # in a worked look-up
_FIGURES = {"log_a": "log a", "log_e2": "log e²", "log_1me2": "log(1 − e²)", "rf": "1/f"}
_FIGURES |= {"es": "e²", "e2": "e²"}


class Constant(NamedTuple):
    head: Head
    figure: str
    meaning: str = ""


class Notes(NamedTuple):
    remark: str
    columns: list[tuple[Head, str]]
    formulas: list[tuple[str, str]]  # TeX, and its source
    ellipsoid: str
    constants: list[Constant]
    notation: list[str]
    lookup: str


def ellipsoid_text(ellipsoid: Ellipsoid) -> str:
    entries = (entry.split("=") for entry in ellipsoid.definition.split())
    figures = ", ".join(
        f"{_FIGURES.get(key, key)} = {value.replace('-', ' − ').strip()}".replace(" ", "\u00a0")
        for key, value in entries
    )
    return (
        f"{ellipsoid.description} ({ellipsoid.name}): {figures}"
        if ellipsoid.description
        else figures
    )


def notes_of(table: Table, styles: list[Style]) -> Notes:
    definition = table.definition
    values = [(i, s) for i, s in enumerate(styles, 1) if s.column.role == "value"]
    columns = {label_of(s, i)._replace(note="", name=""): _described(s) for i, s in values}
    formulas = [(definition_tex(q), q.source) for q in definitions_of(table)]
    formulas[:0] = dict.fromkeys((tex, "") for i, s in values for tex in _own_formulas(s, i))
    found = lookup(table)
    return Notes(
        REMARKS[definition.remark](table.ellipsoid) if definition.remark else "",
        list(columns.items()),
        formulas,
        ellipsoid_text(table.ellipsoid) if uses_ellipsoid(table) else "",
        [
            Constant(Head(q.label, q.tex), _with_unit(book_number(*figure), q.unit))
            for q, figure in constants_of(table)
            if not any(c.constant and c.formula.text == q.name for c in table.columns)
        ],
        _notation(table, styles),
        _worked(table, found) if found else "",
    )


def stated_once(table: Table) -> list[Constant]:
    """The columns that the definition calls constant."""
    constants = []
    for column in table.columns:
        if column.constant and column.role == "value":
            style = Style(table, column, {column.name: []})
            figure = _with_unit(str(style.figures(table.cells)[0]), style.note)
            quantity = column.formula.quantity
            meaning = quantity.meaning if quantity and not column.formula.prefix else ""
            constants.append(Constant(label_of(style, 0), figure, meaning))
    return constants


def _with_unit(figure: str, unit: str) -> str:
    unit = SEVENTH if SEVENTH.endswith(f" {unit}") else unit
    return figure + unit if unit in ("", "′", "″") else f"{figure} {unit}"


def _described(style: Style) -> str:
    column, formula = style.column, style.column.formula
    parts = [column.heading] if label_of(style, 0).text == "(1)" and column.heading else []
    if formula.quantity:
        lead = {"log_": "logarithm of the ", "sign_": "sign of the "}.get(formula.prefix, "")
        parts.append(lead + formula.quantity.meaning)
    if formula.unit and column.notation != "dms":
        parts.append(f"in {formula.unit}")
    places = {0: "in whole numbers", 1: "to 1 place"}.get(
        column.places, f"to {column.places} places"
    )
    return ", ".join(
        [*parts, places + " of seconds" * (column.notation == "dms" and column.places > 0)]
    )


def _own_formulas(style: Style, number: int) -> list[str]:
    """A column's formula where its head does not show it, and those of its variables."""
    column, table = style.column, style.table
    fixed = fixed_values([column.formula], table.axis.variable, column.at)
    formulas = [
        f"{VARIABLES[name].tex} = {formula_tex(value)}"
        for name, value in fixed.items()
        if isinstance(value, Formula)
    ]
    head = label_of(style, number)
    if not head.tex:  # the argument is the first column
        formulas.append(rf"\text{{column {number + 1}}} = {formula_tex(column.formula)}")
    return formulas


def _notation(table: Table, styles: list[Style]) -> list[str]:
    logs = [s for s in styles if s.is_book_log and s.column.role == "value"]
    differences = [s for s in styles if s.column.role == "difference"]
    cells = table.cells
    sentences = {
        "A negative logarithm has tens added, which the head or the cell takes off again.": any(
            x < 0 for s in logs for x in cells[s.column.name] if x
        ),
        "The raised dot follows the seventh place.": any(s.column.places > 7 for s in logs),
        "A trailing n marks the logarithm of a negative number.": any(
            -1 in cells[s.signs.name] for s in logs if s.signs
        ),
        "A difference is the next printed entry less this one.": bool(differences),
        "Differences of logarithms are in units of the last place, or at most of the seventh.": any(
            s.is_book_log for s in differences
        ),
        "An empty cell has no value.": any(None in cells[s.base.name] for s in styles),
    }
    units = dict.fromkeys(c.formula.conversion for c in table.columns if c.formula.conversion)
    return [
        "Every entry is correctly rounded.",
        *(f"Throughout, {setting}." for setting in shared_settings(table)),
        *(f"The unit {unit.name} is the {unit.definition.removeprefix('the ')}." for unit in units),
        *(sentence for sentence, holds in sentences.items() if holds),
    ]


def _worked(table: Table, found: Lookup) -> str:
    style, axis = Style(table, found.column, table.cells), table.axis

    def figure(units: int) -> str:
        return str(style.figure(units, found.negative)).replace("-", "−")

    def amount(units: int) -> str:
        return style.difference(units).replace("-", "−")

    if len(figure(found.entry)) > _LONGEST_FIGURE:
        return ""
    x = found.argument
    at = (
        axis.variable.written(x + 10 * (axis.is_log and -10 <= x < 0))
        if not axis.gon
        else axis.written(x)
    )
    label = label_of(style, 1).text + "".join(
        f" for {part}" for part in style.note.split(", ") if "=" in part
    )
    wanted = f"Wanted: {label} at {axis.variable.label} = {at}."
    row = f"The row {axis.printed(table.arguments[found.row])} gives {figure(found.entry)}"
    if not found.fraction:
        return f"{wanted} {row}."
    fraction = shortest(found.fraction, 4)
    second = f", and the second difference adds {amount(found.curvature)}" * bool(found.curvature)
    agrees = found.result == found.direct
    return (
        f"{wanted} {row}, and the difference to the next is {amount(found.difference)}. "
        f"For {fraction} of the step that makes {amount(found.proportional)}{second}. "
        f"The result is {figure(found.result)}; "
        + (
            "direct computation agrees."
            if agrees
            else f"direct computation gives {figure(found.direct)}."
        )
    )
