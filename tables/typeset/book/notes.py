"""What a page says of its table: the columns, formulas, constants, notation and a look-up."""

from typing import NamedTuple

from ...appendix.interpolations import Entry, example_of, interpolated, place_of
from ...appendix.remarks import REMARKS
from ...appendix.tables import Table
from ...geodesy.ellipsoids import Ellipsoid
from ...geodesy.formulas import Formula, fixed_values, fixed_variable
from ...geodesy.quantities import SEVENTH
from ...notation.numbers import book_number
from ..markup.mathematics import definition_tex, formula_tex
from ..pages.columns import Style, shared_settings
from ..pages.entries import Head, label_of
from ..pages.sources import constants_of, definitions_of, uses_ellipsoid
from ..pages.workings import argument_text, factor

_LONGEST_FIGURE = 60  # in a worked look-up
_ROUNDINGS = {
    "places": ("to {count} place", "to {count} places"),
    "seconds": ("to {count} place of seconds", "to {count} places of seconds"),
    "digits": ("to {count} significant digit", "to {count} significant digits"),
    "sixtieths": ("to {count} place of sixtieths", "to {count} places of sixtieths"),
}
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
    columns = {_listed(s, i): _described(s) for i, s in values}
    formulas = [(definition_tex(q), q.source) for q in definitions_of(table)]
    formulas[:0] = dict.fromkeys((tex, "") for i, s in values for tex in _own_formulas(s, i))
    pointed = definition.layout.pointed
    return Notes(
        REMARKS[definition.remark](table.ellipsoid) if definition.remark else "",
        list(columns.items()),
        formulas,
        ellipsoid_text(table.ellipsoid) if uses_ellipsoid(table) else "",
        [
            Constant(
                Head(q.label, q.tex), _with_unit(pointed(book_number(*figure)), q.unit), q.meaning
            )
            for q, figure in constants_of(table)
            if not any(c.constant and c.formula.text == q.name for c in table.columns)
        ],
        _notation(table, styles) + _arrangement(table),
        _worked(table, values[0][1]) if values else "",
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


def _listed(style: Style, number: int) -> Head:
    """Columns that differ only by a fixed value are described once."""
    return label_of(style, number)._replace(note="", name="")


def _described(style: Style) -> str:
    column, formula = style.column, style.column.formula
    parts = [column.heading] if label_of(style, 0).text == "(1)" and column.heading else []
    if formula.quantity:
        lead = {"log_": "logarithm of the ", "sign_": "sign of the "}.get(formula.prefix, "")
        parts.append(lead + formula.quantity.meaning)
    if formula.unit and column.notation != "dms":
        parts.append(f"in {formula.unit}")
    kind, length = column.rounding
    one, many = _ROUNDINGS["seconds" if column.notation == "dms" else kind]
    rounding = (one if length == 1 else many).format(count=length)
    return ", ".join([*parts, rounding if length else "in whole numbers"])


def _own_formulas(style: Style, number: int) -> list[str]:
    """A column's formula where its head does not show it, and those of its variables."""
    column, table = style.column, style.table
    fixed = fixed_values([column.formula], table.axis.variable, column.at)
    formulas = [
        f"{fixed_variable(name, column.at).tex} = {formula_tex(value)}"
        for name, value in fixed.items()
        if isinstance(value, Formula)
    ]
    head = label_of(style, number)
    if not head.tex:  # the argument is the first column
        name = rf"\text{{column {number + 1}}}"
        if column.series or table.definition.layout.across:  # where columns have no numbers
            name = _part_of(style)
        formulas.append(f"{name} = {formula_tex(column.formula)}")
    return formulas


def _part_of(style: Style) -> str:
    """In double entry each formula has sheets of its own, in the order of the definition."""
    columns = [c for c in style.table.definition.columns if not c.constant]
    names = list(dict.fromkeys(c.series.name if c.series else c.name for c in columns))
    own = style.column.series.name if style.column.series else style.column.name
    if style.layout.pairs:
        names = list(dict.fromkeys(c.series.name for c in columns if c.series))
        return rf"\text{{column {names.index(own) + 1} of each pair}}"
    return r"\text{entry}" if len(names) == 1 else rf"\text{{part {names.index(own) + 1}}}"


def _notation(table: Table, styles: list[Style]) -> list[str]:
    logs = [s for s in styles if s.is_book_log and s.column.role == "value"]
    whole = [s for s in logs if not s.is_mantissa]
    differences = [s for s in styles if s.column.role == "difference"]
    cells, signed = table.cells, not table.definition.layout.semi_quadrantal
    sentences = {
        "A negative logarithm has tens added, which the head or the cell takes off again.": any(
            x < 0 for s in whole for x in cells[s.column.name] if x
        ),
        "The raised dot follows the seventh place.": any(s.column.places > 7 for s in whole),
        "A trailing n marks the logarithm of a negative number.": any(
            -1 in cells[s.signs.name] for s in logs if s.signs
        ),
        "A difference is the next printed entry less this one.": bool(differences) and signed,
        "Differences stand without their sign.": bool(differences) and not signed,
        "Differences of logarithms are in units of the last place, or at most of the seventh.": any(
            s.is_book_log and not s.is_mantissa for s in differences
        ),
        "Sixtieths follow the semicolon: 37;04,55 is 37 + 4/60 + 55/3600.": (
            table.axis.sexagesimal or any(column.base == 60 for column in table.columns)
        ),
        "An empty cell has no value.": any(None in cells[s.base.name] for s in styles),
    }
    units = dict.fromkeys(c.formula.conversion for c in table.columns if c.formula.conversion)
    if any(s.is_mantissa for s in styles):
        sentences["Where an entry has no decimal sign, its decimals stand alone."] = True
    return [
        "Every entry is correctly rounded.",
        *(f"Throughout, {setting}." for setting in shared_settings(table)),
        *(f"The unit {unit.name} is the {unit.definition.removeprefix('the ')}." for unit in units),
        *(sentence for sentence, holds in sentences.items() if holds),
    ]


def _arrangement(table: Table) -> list[str]:
    """How to read a classic layout."""
    layout, columns = table.definition.layout, table.columns
    has_leads = any(column.leading for column in columns)
    mark = {"star": "a star", "small": "a small first digit", "bar": "a bar"}[layout.change]
    sentences = {
        "The argument is that of the row, continued by the head of the column.": layout.across,
        "The difference at the end of a row leads from its last entry to the next row.": (
            layout.across and any(column.differences for column in columns)
        ),
        "The heads go with the argument on the left, and the feet with that on the right.": (
            layout.semi_quadrantal
        ),
        "Leading digits are printed once, and hold until they change.": has_leads or layout.leading,
        f"A figure with {mark} takes the next leading digits.": has_leads and layout.across,
        "A dot under a last digit says that the rounding raised it.": any(
            column.raised for column in columns
        ),
        "The margin has proportional parts of the differences, in units of the last place.": (
            layout.parts in ("whole", "exact")
        ),
        "The last columns are proportional parts of the row's mean difference, in units of the "
        "last place; take them off where the entries fall.": layout.parts == "mean",
    }
    return [sentence for sentence, holds in sentences.items() if holds]


def _worked(table: Table, style: Style) -> str:
    axis, pointed, place = table.axis, table.definition.layout.pointed, example_of(table)
    found = interpolated(table, style.column, place)
    if found.entries[0].units is None:
        return ""
    if found.result.units is None or found.direct.units is None:  # the row alone is the example
        place = place_of(axis, place.rows[0])
        found = interpolated(table, style.column, place)

    def figure(entry: Entry) -> str:
        return str(style.figure(entry.units or 0, entry.negative, entry.places)).replace("-", "−")

    def amount(units: int | None) -> str:
        return style.difference(units or 0, found.places).replace("-", "−")

    if len(figure(found.result)) > _LONGEST_FIGURE:
        return ""
    fixed = [f" for {part}" for part in style.note.split(", ") if "=" in part]
    at = f"{axis.variable.label} = {pointed(argument_text(axis, place.argument))}"
    wanted = f"Wanted: {label_of(style, 1).text}{''.join(fixed)} at {at}."
    row = f"The entry for {pointed(axis.printed(place.rows[0]))} is {figure(found.entries[0])}"
    if not place.fraction:
        return f"{wanted} {row}."
    second = f", and the second difference adds {amount(found.curvature)}" * bool(found.curvature)
    direct = "agrees" if found.result == found.direct else f"gives {figure(found.direct)}"
    return (
        f"{wanted} {row}, and the difference to the next is {amount(found.difference)}. For "
        f"{pointed(factor(place.fraction))} of the step that makes {amount(found.proportional)}"
        f"{second}. The result is {figure(found.result)}; direct computation {direct}."
    )
