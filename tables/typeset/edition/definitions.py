"""The table that an edition sets: what the description states, and else what the original shows."""

import tomllib
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from ...appendix.definitions import Column, Definition, conflicts, name_of
from ...appendix.descriptions import defining_part
from ...appendix.documents import from_document
from ...appendix.layouts import Layout
from ...appendix.sections import Section
from ...proofread.describing import Part, description_of, parts_of
from ...proofread.transcript import TranscribedColumn, Transcript

_NEARLY_ALL = 0.8  # of a column's figures have as many digits, for that to be its rule
_LONG, _GROUP = 8, 5  # From so many places on, plain decimals are set in groups of so many.


def definitions_of(table: Transcript) -> Iterator[tuple[Part, Definition]]:
    """From the first row that was found to the last, with the columns that have a formula."""
    parts = [*parts_of([table])]
    if not any(column.truth for part in parts for column in part.columns):
        return
    document = tomllib.loads(description_of("", [table], []), parse_float=str)
    for part, data in zip(parts, document.get("table", [document]), strict=True):
        own = defining_part(Section(data, "the description", ""))
        own["column"] = [column for column in own["column"] if "formula" in column]
        if own["column"]:
            yield part, _definition(part, from_document(own, "the description"))


def _definition(part: Part, found: Definition) -> Definition:
    stated = part.table.stated
    defined = {column.name: column.defined for column in stated.columns} if stated else {}
    definition = found
    if stated:
        axis = replace(stated.definition.axis, variable=stated.variable, grids=found.axis.grids)
        definition = replace(stated.definition, axis=axis, ellipsoid=found.ellipsoid, example=None)
    layout = _layout(definition, part.table)
    originals = [column for column in part.columns if column.truth]
    columns = [
        _column(column, defined.get(column.name, column), original, part.table, layout)
        for column, original in zip(found.columns, originals, strict=True)
    ]
    columns += (column for column in definition.columns if column.constant)
    is_untitled = definition.title == ", ".join(part.names[c] for c in part.columns)
    title = (
        ", ".join(c.heading or c.formula.label for c in columns)
        if is_untitled
        else definition.title
    )
    return replace(definition, title=title, columns=tuple(columns), layout=layout)


def _layout(definition: Definition, table: Transcript) -> Layout:
    layout = definition.layout
    if len(definition.axis.grids) > 1 and layout.across:
        return replace(layout, across=0, parts="none" if layout.parts == "mean" else layout.parts)
    is_plain = layout == Layout() and not any(column.series for column in definition.columns)
    if is_plain and len(definition.axis.grids) == 1 and table.across > 1:
        return replace(layout, across=table.across)
    return layout


def _column(
    found: Column, stated: Column, original: TranscribedColumn, table: Transcript, layout: Layout
) -> Column:
    assert original.truth
    entries, printing = original.entries, original.truth.printing
    # Differences for a part of the step are none that we set.
    manners = (c.differences for c in table.columns if c.differences)
    per = any(manner.per for manner in manners if table.columns[manner.of] is original)
    column = replace(stated, differences=stated.differences and not per)
    column = replace(column, mantissa=stated.mantissa or found.mantissa)
    if original.truth.quantity.label == column.name != name_of(column.formula):  # the user's own
        column = replace(column, heading=column.heading or column.name)
    if found.notation != "book" and not stated.notation_stated:  # in sixtieths, or an angle
        places = found.places if found.rounding_stated else 0
        column = replace(column, formula=found.formula, notation=found.notation, digits=0)
        return replace(column, places=places, groups=0, leading=0, mantissa=False)
    if entries.sixtieths or entries.angle:
        return (
            column
            if stated.rounding_stated
            else replace(column, places=found.places * found.rounding_stated)
        )
    if not stated.rounding_stated:
        places = max([entries.places, *original.own_places.values()]) + printing.power
        column = replace(column, places=max(0, places))
        if digits := _digits(original):
            column = _if_it_suits(column, replace(column, places=0, digits=digits), layout)
    has_raised_dots = any("·" in cell.text[-4:] for cell in original.cells if cell)
    is_as_in_book = printing.added > 0 or original.n_marks or has_raised_dots or column.mantissa
    if not (stated.notation_stated or is_as_in_book):
        groups = column.groups or _GROUP * (column.places >= _LONG)
        column = replace(column, notation="plain", groups=groups)
    if not column.leading and (leading := _leading(original)):
        column = _if_it_suits(column, replace(column, leading=leading), layout)
    return column


def _if_it_suits(column: Column, changed: Column, layout: Layout) -> Column:
    return column if any(conflicts(changed, layout)) else changed


def _digits(original: TranscribedColumn) -> int:
    """The significant digits of a column whose places vary, if it keeps to a number of them."""
    if not (original.entries.floating or original.own_places):
        return 0
    counts = Counter(len(figure.digits.lstrip("0")) for figure in original.entries.figures())
    digits, count = max(counts.items(), key=lambda pair: pair[1], default=(0, 0))
    return digits if original.entries.floating or count > _NEARLY_ALL * counts.total() else 0


def _leading(original: TranscribedColumn) -> int:
    """The digits that the original prints only now and then."""
    entries = [entry for entry in original.entries.cells if entry]
    tails = Counter(entry.tail for entry in entries if entry.tail)
    if not tails:
        return 0
    whole = Counter(len(e.figure.digits) for e in entries if not e.tail and e.figure)
    return max(0, whole.most_common(1)[0][0] - tails.most_common(1)[0][0]) if whole else 0
