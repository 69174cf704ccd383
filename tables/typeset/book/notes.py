"""What a page says of its table: the columns, formulas, constants, notation and a look-up."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from ...appendix.definitions import Column
from ...appendix.interpolations import Entry, example_of, interpolated, place_of
from ...appendix.remarks import REMARKS
from ...appendix.tables import Table
from ...geodesy.formulas import Formula, fixed_values, fixed_variable
from ...geodesy.quantities import SEVENTH
from ...languages import Phrase, gettext, ngettext, phrase, translated
from ...notation.numbers import book_number
from ..markup.engine import grouped
from ..markup.mathematics import definition_tex, formula_tex
from ..pages.columns import Style, formula_label, shared_settings
from ..pages.ellipsoids import ellipsoid_text
from ..pages.entries import Head, label_of
from ..pages.sources import constants_of, definitions_of, uses_ellipsoid
from ..pages.workings import argument_text

_LONGEST_FIGURE = 60  # in a worked look-up
_NO_DEGREES = re.compile(r"^0°(?:0+′)?0?(?=\d)")  # 0°00′20″ is 20″
_DERIVED = {
    "log_": phrase("logarithm of the {quantity}"),
    "sign_": phrase("sign of the {quantity}"),
}
_CHANGES = {
    "star": phrase("A figure with a star takes the next leading digits."),
    "small": phrase("A figure with a small first digit takes the next leading digits."),
    "bar": phrase("A figure with a bar takes the next leading digits."),
}


class Constant(NamedTuple):
    head: Head
    figure: str
    meaning: str = ""


class Equation(NamedTuple):
    tex: str
    source: str = ""
    of: str = ""  # the left side, where that is a column's head and no formula


class Notes(NamedTuple):
    description: str = ""
    columns: Sequence[tuple[Head, str]] = ()
    formulas: Sequence[Equation] = ()
    ellipsoid: str = ""
    constants: Sequence[Constant] = ()
    paragraphs: Sequence[tuple[str, str]] = ()  # each with its heading


def notes_of(table: Table, styles: list[Style]) -> Notes:
    definition, layout = table.definition, table.definition.layout
    values = [(i, s) for i, s in enumerate(styles, 1) if s.column.role == "value"]
    if not layout.notes:
        return _indispensable(table, values)

    def prose(text: str) -> str:
        return layout.pointed_text(translated(text)) if isinstance(text, Phrase) else text

    remark = REMARKS[definition.remark](table.ellipsoid) if definition.remark else ""
    paragraphs = {
        gettext("Notation"): " ".join(_notation(table, styles) + _arrangement(table)),
        gettext("Look-up"): grouped(_worked(table, values[0][1])) if values else "",
        gettext("Attested in the book"): prose(definition.attested),
        gettext("Our choice"): prose(definition.chosen),
    }
    formulas = [*dict.fromkeys(formula for i, s in values for formula in _own_formulas(s, i))]
    formulas += (Equation(definition_tex(q), gettext(q.source)) for q in definitions_of(table))
    return Notes(
        f"{prose(definition.description)} {prose(remark)}".strip(),
        list({_listed(s, i): _described(s) for i, s in values}.items()),
        formulas,
        grouped(layout.pointed_text(ellipsoid_text(table.ellipsoid))) * uses_ellipsoid(table),
        [
            Constant(
                Head(q.label, q.tex),
                _with_unit(layout.pointed(book_number(*figure)), q.unit),
                gettext(q.meaning),
            )
            for q, figure in constants_of(table)
            if not any(c.constant and c.formula.text == q.name for c in table.columns)
        ],
        [(heading, text) for heading, text in paragraphs.items() if text],
    )


def _indispensable(table: Table, values: list[tuple[int, Style]]) -> Notes:
    """What stays without our notes: the user's own words, and what a head had no room for."""
    description = table.definition.description
    numbered = [(i, s) for i, s in values if label_of(s, i).text != s.label]
    return Notes(
        "" if isinstance(description, Phrase) else description,
        list({_listed(s, i): s.column.heading for i, s in numbered if s.column.heading}.items()),
        [
            *dict.fromkeys(
                x for i, s in numbered if not s.column.heading for x in _own_formulas(s, i)
            )
        ],
    )


def stated_once(table: Table) -> list[Constant]:
    """The columns that the definition calls constant."""
    constants = []
    for column in table.columns:
        if column.constant and column.role == "value":
            style = Style(table, column, {column.name: []})
            figure = _with_unit(str(style.figures(table.cells)[0]), style.note)
            quantity = column.formula.quantity
            meaning = gettext(quantity.meaning) if quantity and not column.formula.prefix else ""
            constants.append(Constant(label_of(style, 0), figure, meaning))
    return constants


def _with_unit(figure: str, unit: str) -> str:
    unit = gettext(SEVENTH) if unit in (SEVENTH, gettext("7th place")) else unit
    return figure + unit if unit in ("", "′", "″") else f"{figure} {unit}"


def _listed(style: Style, number: int) -> Head:
    """Columns that differ only by a fixed value are described once."""
    return label_of(style, number)._replace(note="", name="")


def _described(style: Style) -> str:
    column, formula = style.column, style.column.formula
    parts = [column.heading] if label_of(style, 0).text == "(1)" and column.heading else []
    if formula.quantity:
        meaning, derived = gettext(formula.quantity.meaning), _DERIVED.get(formula.prefix)
        parts.append(gettext(derived, quantity=meaning) if derived else meaning)
    if formula.unit and column.notation != "dms":
        unit = gettext(SEVENTH) if formula.unit == SEVENTH else formula.unit
        parts.append(gettext("in {unit}", unit=unit))
    return ", ".join([*parts, _rounding(column)])


def _rounding(column: Column) -> str:
    kind, count = column.rounding
    if not count:
        return gettext("in whole numbers")
    if column.notation == "dms":
        return ngettext("to {count} place of seconds", "to {count} places of seconds", count)
    if kind == "digits":
        return ngettext("to {count} significant digit", "to {count} significant digits", count)
    if kind == "sixtieths":
        return ngettext("to {count} place of sixtieths", "to {count} places of sixtieths", count)
    return ngettext("to {count} place", "to {count} places", count)


def _own_formulas(style: Style, number: int) -> list[Equation]:
    """A column's formula where its head does not show it, and those of its variables."""
    column, table = style.column, style.table
    fixed = fixed_values([column.formula], table.axis.variable, column.at)
    formulas = [
        Equation(f"{fixed_variable(name, column.at).tex} = {formula_tex(value)}")
        for name, value in fixed.items()
        if isinstance(value, Formula)
    ]
    head = label_of(style, number)
    tex = formula_tex(column.formula)
    if not head.tex and head.text not in (formula_label(column.formula), tex.replace(r"\,", "")):
        # In double entry a column has no number to be known by.
        unnamed = head.text != column.heading and (column.series or table.definition.layout.across)
        name = _part_of(style) if unnamed else head.text
        formulas.append(Equation(tex, of=name))
    return formulas


def _part_of(style: Style) -> str:
    """In double entry each formula has sheets of its own, in the order of the definition."""
    columns = [c for c in style.table.definition.columns if not c.constant]
    names = list(dict.fromkeys(c.series.name if c.series else c.name for c in columns))
    own = style.column.series.name if style.column.series else style.column.name
    if style.layout.pairs:
        names = list(dict.fromkeys(c.series.name for c in columns if c.series))
        return gettext("column {number} of each pair", number=names.index(own) + 1)
    if len(names) == 1:
        return gettext("entry")
    return gettext("part {number}", number=names.index(own) + 1)


def _notation(table: Table, styles: list[Style]) -> list[str]:
    logs = [s for s in styles if s.is_book_log and s.column.role == "value"]
    whole = [s for s in logs if not s.is_mantissa]
    differences = [s for s in styles if s.column.role == "difference"]
    cells, signed = table.cells, not table.definition.layout.semi_quadrantal
    settings = (gettext("Throughout, {setting}.", setting=x) for x in shared_settings(table))
    sentences = [gettext("Every entry is correctly rounded."), *settings]
    for unit in dict.fromkeys(c.formula.conversion for c in table.columns if c.formula.conversion):
        meaning = table.definition.layout.pointed_text(gettext(unit.definition))
        words = gettext("The unit {unit} is the {definition}.")
        sentences.append(words.format(unit=unit.name, definition=meaning.removeprefix("the ")))
    add = sentences.append
    if any(x < 0 for s in whole for x in cells[s.column.name] if x):
        add(
            gettext(
                "A negative logarithm has tens added, which the head or the cell takes off again."
            )
        )
    if any(s.column.places > 7 for s in whole):
        add(gettext("The raised dot follows the seventh place."))
    if any(-1 in cells[s.signs.name] for s in logs if s.signs):
        add(gettext("A trailing n marks the logarithm of a negative number."))
    if differences and signed:
        add(gettext("A difference is the next printed entry less this one."))
    elif differences:
        add(gettext("Differences stand without their sign."))
    if any(s.is_book_log and not s.is_mantissa for s in differences):
        add(
            gettext(
                "Differences of logarithms are in units of the last place, or at most of the "
                "seventh."
            )
        )
    if table.axis.sexagesimal or any(column.base == 60 for column in table.columns):
        add(gettext("Sixtieths follow the semicolon: 37;04,55 is 37 + 4/60 + 55/3600."))
    if any(None in cells[s.base.name] for s in styles):
        add(gettext("An empty cell has no value."))
    if any(s.is_mantissa for s in styles):
        add(gettext("Where an entry has no decimal sign, its decimals stand alone."))
    return sentences


def _arrangement(table: Table) -> list[str]:
    """How to read a classic layout."""
    layout, columns = table.definition.layout, table.columns
    has_leads = any(column.leading for column in columns)
    sentences: list[str] = []
    add = sentences.append
    if layout.across:
        add(gettext("The argument is that of the row, continued by the head of the column."))
    if layout.across and any(column.differences for column in columns):
        add(
            gettext("The difference at the end of a row leads from its last entry to the next row.")
        )
    if layout.semi_quadrantal:
        add(
            gettext(
                "The heads go with the argument on the left, and the feet with that on the right."
            )
        )
    if has_leads or layout.leading:
        add(gettext("Leading digits are printed once, and hold until they change."))
    if has_leads and layout.across:
        add(translated(_CHANGES[layout.change]))
    if any(column.raised for column in columns):
        add(gettext("A dot under a last digit says that the rounding raised it."))
    if layout.parts in ("whole", "exact"):
        add(
            gettext(
                "The margin has proportional parts of the differences, in units of the last place."
            )
        )
    if layout.parts == "mean":
        add(
            gettext(
                "The last columns are proportional parts of the row's mean difference, in units "
                "of the last place; take them off where the entries fall."
            )
        )
    return sentences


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
    at = [f"{axis.variable.label} = {pointed(argument_text(axis, place.argument))}"]
    at += (part for part in style.note.split(", ") if "=" in part)
    said = {
        "column": label_of(style, 1).text,
        "argument": ", ".join(at),
        "row": pointed(axis.printed(place.rows[0])),
        "entry": figure(found.entries[0]),
    }
    sentences = [gettext("Wanted: {column} at {argument}. The entry for {row} is {entry}.", **said)]
    if not place.fraction:
        return sentences[0]
    said = {
        "rest": pointed(_NO_DEGREES.sub("", axis.written(place.argument - place.rows[0]))),
        "difference": amount(found.difference),
        "part": amount(found.proportional),
        "second": amount(found.curvature),
        "result": figure(found.result),
        "direct": figure(found.direct),
    }
    add = sentences.append
    add(gettext("The difference is {difference}, and its part for {rest} is {part}.", **said))
    if found.curvature:
        add(gettext("The second difference adds {second}.", **said))
    if found.result == found.direct:
        add(gettext("The result is {result}; direct computation agrees.", **said))
    else:
        add(gettext("The result is {result}; direct computation gives {direct}.", **said))
    return " ".join(sentences)
