"""A stated column's cells as figures, with whatever the description leaves open worked out."""

import re
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from math import floor, inf, isfinite, log10
from statistics import median

from ...exact.rounding import nearest
from ...notation.printed import read_figure
from ..description.model import Printing
from ..description.truth import Truth
from ..figures.cells import Cells
from ..figures.entries import Entries, as_it_stands, read_entries, with_point
from ..figures.notations import in_one_notation
from ..judge.smooth_columns import tested_by_differences
from ..transcript import Differences, TranscribedColumn, Transcript
from .likeness import Manner, Target

_SAMPLE = 300  # rows that show how a column is printed
_A_HABIT = 2  # cells that show the same thing; one alone may be a slip
_NEAR = 1.5  # units of the last place: right, or one off


def column_of(
    table: Transcript, target: Target, manner: Manner, cells: Cells, is_falling: bool
) -> TranscribedColumn:
    """A figure that leaves out its leading digits has those above it, so the order matters."""
    described, order = target.column, -1 if is_falling else 1
    texts = in_one_notation([cell.text if cell else "" for cell in cells], described.defined)
    entries = read_entries(texts[::order])
    entries.cells = entries.cells[::order]
    column = TranscribedColumn("" if target.towards else described.defined.heading, cells, entries)
    column.drops_zeros = entries.zeros_dropped
    if not described.quantity:
        column.heading = column.heading or described.name
        column.smooth = tested_by_differences(entries, table.x, only_slips=False)
        column.role = "smooth" if column.smooth else "unknown"
        column.remark = (
            "" if column.smooth else "it has no formula, and its differences do not settle"
        )
    elif not target.towards:
        column.role = "values"
        printing = _printing(table, target, manner, column)
        column.truth = Truth(replace(described.quantity, printing=printing))
        if not entries.sixtieths:
            _reread(table, column)
            _restore_points(table, target, column)
        _hold_to_stated_places(table, target, column)
    return column


def differences_of(table: Transcript, at: int, target: Target, manner: Manner) -> Differences:
    """The column `at` holds those of the one before it."""
    own, of = table.columns[at], table.columns[at - 1]
    assert of.truth
    figures = [(row, e.units) for row, e in enumerate(own.entries.cells[:_SAMPLE]) if e and e.units]
    agreeing, sizes = 0, []  # the powers of ten by which the figures exceed the differences
    for row, units in figures:
        x, y = (table.arguments[n % len(table.arguments)] for n in (row, row + target.towards))
        rise = target.plain(y) - target.plain(x) if x is not None and y is not None else 0
        agreeing += (rise > 0) == (units > 0)
        if x is not None and y is not None and 0 < abs(rise) < inf:
            share = target.column.per / abs(y - x) if target.column.per else 1
            sizes.append(log10(abs(units)) - log10(abs(rise) * share))
    is_signed = any(units < 0 for _, units in figures)
    sign = is_signed * (1 if 2 * agreeing > len(figures) else -1)
    places = round(median(sizes)) if sizes and not of.entries.sixtieths else manner.places
    power = places - own.entries.places - of.truth.printing.power
    return Differences(at - 1, target.towards, sign, power, target.column.per)


def _sample(table: Transcript, target: Target, entries: Entries) -> list[tuple[float, float]]:
    """The printed and the true value of some cells that are printed in full."""
    every = len(entries.cells) // _SAMPLE + 1
    pairs = zip(entries.cells[::every], table.arguments[::every], strict=True)
    found = (
        (e.value, target.plain(x))
        for e, x in pairs
        if e and e.figure and x is not None and not e.tail
    )
    return [(printed, true) for printed, true in found if isfinite(true) and isfinite(printed)]


def _printing(
    table: Transcript, target: Target, manner: Manner, column: TranscribedColumn
) -> Printing:
    described, entries = target.column, column.entries
    assert described.quantity
    stated, is_log = described.quantity.printing, described.quantity.formula.is_log
    texts = [cell.text for cell in column.cells[:_SAMPLE] if cell]
    is_pointed = entries.places > 0 and any((f := read_figure(t)) and f.pointed for t in texts)
    # The end of a figure, such as 1106·0, may have been taken for a whole one on another scale.
    is_pointed &= not (entries.abbreviated and manner.power)
    power = manner.power if is_pointed or entries.floating else manner.places - entries.places
    found = Printing(power)
    if entries.sixtieths:
        in_seconds = manner.measure == "seconds"
        found = Printing(
            sixtieths=entries.sixtieths - 2 * in_seconds, radians=manner.measure == "radians"
        )
    sample = [(a / 10.0**found.power, b) for a, b in _sample(table, target, entries)]
    if is_log and sample:
        odd = [printed for printed, true in sample if floor(true + stated.added) % 10]
        is_mantissa = 2 * sum(0 <= printed < 1 for printed in odd) > len(odd)
        tens = round(median(printed - true for printed, true in sample) / 10) * 10
        found = found._replace(mantissa=is_mantissa, added=0 if is_mantissa else max(0, tens))
    signs = [printed < 0 for printed, true in sample if true < 0 and printed and not is_log]
    found = found._replace(unsigned=len(signs) > _A_HABIT and 2 * sum(signs) < len(signs))
    are_thousands = power == -3 and all(re.fullmatch(r"-?\d{1,3}(,\d{3})*", t) for t in texts)
    is_notation = "power" not in described.stated and (is_log or are_thousands or not is_pointed)
    if found.power != stated.power and not is_notation:
        column.wrong_scale = (
            f"the figures are 10^{found.power - stated.power} times those stated; if that is "
            f"meant, multiply the formula, or give the column power = {found.power}"
        )
    return found._replace(**{key: getattr(stated, key) for key in described.stated - {"power"}})


def _reread(table: Transcript, column: TranscribedColumn) -> None:
    """A column is first read without its values. They show which figures have places of their
    own, and which are the ends of longer ones."""
    entries, truth = column.entries, column.truth
    assert truth
    own: dict[int, bool] = {}  # whether each that differs from the column is right as it stands
    ends: Counter[int] = Counter()  # the lengths of those that are right as the end of a figure
    read, padded = {}, 0  # so many are right with zeros added
    for row, (entry, x) in enumerate(zip(entries.cells, table.arguments, strict=True)):
        figure = (read_figure(entry.text) or entry.figure) if entry and not entry.plain else None
        if not (entry and figure) or x is None or figure.damage or figure.angle:
            continue
        read[row] = figure
        is_usual = figure.pointed and figure.places == entries.places == entry.places
        if is_usual and not (entry.tail or entry.damage) and len(figure.digits) > figure.places:
            continue
        is_right, as_read = (
            _is_near(truth, x, units, places)
            for units, places in ((figure.units(), figure.places), (entry.units, entry.places))
        )
        if not as_read or figure.places > entries.places:
            own[row] = is_right and (figure.pointed or not entry.tail)
        padded += as_read and figure.places < entries.places and not entry.tail
        right = str(abs(truth.units(x, entries.places) or 0))
        if not (as_read or is_right) and len(right) > len(figure.digits) > 1:
            ends[len(figure.digits)] += right.endswith(figure.digits)
    varies = sum(own.values()) >= max(_A_HABIT, padded + 1)
    for row, figure in read.items():
        entry, width = entries.cells[row], len(figure.digits)
        assert entry
        is_own = own.get(row) and (varies or figure.places >= entries.places or entry.tail)
        if is_own or (varies and row in own and figure.pointed and not entries.abbreviated):
            entries.cells[row] = as_it_stands(entry.text, figure, figure.places)
            column.own_places[row] = figure.places
        elif ends[width] > _A_HABIT:
            entries.cells[row] = as_it_stands(entry.text, figure, entries.places, width)
            entries.abbreviated = True


def _restore_points(table: Transcript, target: Target, column: TranscribedColumn) -> None:
    """Where the places vary, only its value shows where a figure has lost its point."""
    entries, truth = column.entries, column.truth
    assert truth
    read = [(row, e) for row, e in enumerate(entries.cells) if e and e.kept]
    bare = [(row, e) for row, e in read if e.kept and not e.kept.pointed]
    for row, entry in bare if 2 * len(bare) < len(read) else ():
        x, figure = table.arguments[row], entry.kept
        if x is None or not (figure and figure.units() and 0 < abs(target.plain(x)) < inf):
            continue
        places = round(log10(abs(figure.units())) - log10(abs(target.plain(x))))
        places -= truth.printing.power
        is_misread = not (entry.damage or _is_near(truth, x, entry.units, entry.places))
        if places > 0 and is_misread and _is_near(truth, x, figure.units(), places):
            entries.cells[row] = with_point(entry.text, figure, places)
            column.own_places[row] = places
    entries.abbreviated &= any(entry and entry.tail for entry in entries.cells)


def _is_near(truth: Truth, x: Fraction, units: int, places: int) -> bool:
    right = truth.units(x, places, units)
    return right is not None and abs(units - right) < _NEAR


def _hold_to_stated_places(table: Transcript, target: Target, column: TranscribedColumn) -> None:
    """Figures that have more places than are stated are judged at the stated ones."""
    defined, entries, truth = target.column.defined, column.entries, column.truth
    assert truth
    power, kind = truth.printing.power, defined.rounding.kind
    is_longer = kind == "places" and entries.places > defined.places - power
    if not defined.rounding_stated or entries.sixtieths:
        return
    if not (is_longer or kind == "digits"):
        if entries.places < defined.places - power and not entries.floating:
            column.remark = f"it prints fewer than the {defined.places} places stated"
        return
    for row, (entry, x) in enumerate(zip(entries.cells, table.arguments, strict=True)):
        if not (entry and (figure := entry.figure)) or x is None or entry.tail or entry.damage:
            continue
        places = defined.places - power
        if kind == "digits" and (size := abs(target.plain(x))) > 0:
            places = defined.digits - 1 - floor(log10(size)) - power
        more = figure.places - places
        if (more > 0 or (more == 0 and entry.places > places)) and not figure.barred:
            units, right = nearest(figure.units(), 10**more), truth.units(x, places, 0)
            if right is not None and 2 * abs(figure.units() - right * 10**more) == 10**more:
                units = right  # A printed half may go either way.
            cut = figure._replace(digits=str(abs(units)).zfill(places + 1), places=places)
            entries.cells[row] = as_it_stands(entry.text, cut, places)
            column.own_places[row] = places
    if not is_longer:
        column.remark = f"it is judged at {defined.digits} significant digits, as stated"
    else:
        column.remark = f"it prints {entries.places} places, and is judged at those stated"
        entries.places = defined.places - power
