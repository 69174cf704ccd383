"""A survey's columns, judged: by their functions, as differences or parts, or by smoothness."""

from dataclasses import replace
from fractions import Fraction
from itertools import chain, groupby

import numpy as np

from ..figures.words import is_figure
from ..findings import DIFFERENCED, WRONG, CheckedColumn, CheckedTable, Verdict, Verdicts
from ..guess.argument_faults import rows_of
from ..guess.catalogue.headings import stated_factors, stated_power
from ..guess.caution import Placing, unplaced
from ..guess.layout.steps import usual_step
from ..guess.series.models import Model
from ..guess.series.survey import Series, Survey
from ..notes import some_of
from ..page import Line
from .cells import Judge, Right
from .corrections import notation_of
from .differences import Differencer
from .doubts import by_rounded_arguments, set_aside_doubts
from .faults import find_fault, find_runs, foreign_rows, withdrawn
from .marks import check_stars, check_tens, negatives
from .truth import Truth

_ANOTHER_FUNCTION = "its figures do not follow the column's function"
# A heading's mile or foot may be any of them.
_SAME_WORD = {
    "us-mi": "mi",
    "geo-mi": "mi",
    "nmi": "mi",
    "us-ft": "ft",
    "paris-ft": "ft",
    "legal-m": "m",
}


@np.errstate(all="ignore")
def table_of(
    survey: Survey, tolerance: int, withdraw: bool = True
) -> tuple[CheckedTable, list[tuple[Line, str]]]:
    """And the lines in which a figure was not judged after all, each with the reason."""
    pairs = [*zip(survey.table.columns, survey.series, strict=True)]
    columns = [
        CheckedColumn(at, c.heading, s.entries.places, remark=s.remark)
        for at, (c, s) in enumerate(pairs, 1)
    ]
    placing, left_out = Placing(survey), list[tuple[Line, str]]()
    needed = {s.differences.of for s in survey.series if s.differences} | {
        0 for s in survey.series if s.parts
    }
    truths: dict[int, Truth] = {}
    foreign: list[int] = []
    for at, (column, series) in enumerate(zip(columns, survey.series, strict=True)):
        if series.model:
            truth = Truth(series.model)
            left_out += _by_function(survey, series, column, truth, tolerance, placing)
            foreign += chain.from_iterable(withdrawn(column) if withdraw else ())
            truths |= {at: truth} if at in needed else {}
    for column, (given, series) in zip(columns, pairs, strict=True):
        if series.differences:
            _as_differences(
                survey, series, column, columns[series.differences.of], truths, tolerance
            )
        elif survey.table.margin:
            _in_the_margin(survey, series, column, tolerance)
        elif series.parts:
            _as_parts(survey, series, column, columns[0], truths[0], tolerance)
        elif series.smooth:
            _by_smoothness(survey, series, column, tolerance)
        elif series.misfit:
            _describe(column, Truth(series.misfit))
            column.misfit, column.remark = (
                True,
                "it does not fit the figures, so none is judged; is --columns right?",
            )
        elif given.echo:
            column.repeats_argument, column.remark = True, "the argument again"
        elif not series.model:
            texts = [cell.text for cell in given.cells[:500] if cell]
            column.wordy = sum(map(is_figure, texts)) <= len(texts) / 2 and not series.skipped
            why = (
                "it holds no figures"
                if column.wordy
                else "no known function fits it, and its differences do not settle"
            )
            column.remark = "skipped, as asked" if series.skipped else series.remark or why
        if not series.model:
            left_out += unplaced(placing, given.cells, column)
    foreign += foreign_rows(columns) if withdraw else ()
    left_out += ((survey.table.arguments[row].line, _ANOTHER_FUNCTION) for row in foreign)
    variable = next((m.source.variable for s in survey.series if (m := s.model or s.misfit)), None)
    names = (variable.column, variable.label) if variable else ("argument", "argument")
    rows = rows_of(survey, *names, placing, left_out)
    meaning = (
        (variable.meaning or variable.label)
        if variable
        else "an angle"
        if survey.scale.kind == "angle"
        else "a number"
    )
    if variable and variable.name == "s":
        meaning = "the side s" + " in metres" * (not survey.scale.meaning)
    meaning = (
        survey.scale.meaning
        if survey.table.counted or survey.table.margin
        else f"{meaning} {survey.scale.meaning}".strip()
    )
    return CheckedTable(meaning, survey.table.argument_heading, rows, columns), left_out


def _describe(column: CheckedColumn, truth: Truth) -> None:
    source, model = truth.source, truth.model
    column.quantity, column.label = source.quantity, "−" * (model.sign < 0) + source.label
    column.unit, column.power, column.at = source.formula.unit, model.power, source.settings
    if model.radians or (model.sixtieths and source.formula.is_angle):
        column.unit = "°′″"[model.sixtieths : model.sixtieths + 1]  # what the figures count
    column.ellipsoid, column.constant = (
        model.ellipsoid if source.is_geodetic else None,
        model.constant,
    )


def _judged(judge: Judge) -> Judge:
    judge.column.verdicts = judge.verdicts()
    return judge


def _by_function(
    survey: Survey,
    series: Series,
    column: CheckedColumn,
    truth: Truth,
    tolerance: int,
    placing: Placing,
) -> list[tuple[Line, str]]:
    """The result is the lines whose figure is left unjudged, with the reasons."""
    model, entries, arguments = truth.model, series.entries, survey.arguments
    _describe(column, truth)
    column.notation = (
        "without the characteristic"
        if model.mantissa
        else notation_of(entries, model.offset, model.is_log)
    )
    truth.prepare(arguments, entries.places)

    def right(row: int, places: int, printed: int | None) -> int | None:
        x = arguments[row]
        return None if x is None else truth.units(x, places, printed)

    judge = _judged(
        Judge(survey, entries, column, right, tolerance, negatives(survey, entries, truth, column))
    )
    check_tens(judge, truth)
    check_stars(judge)
    set_aside_doubts(judge)
    left_out = list(unplaced(placing, survey.table.columns[column.number - 1].cells, column))
    left_out += by_rounded_arguments(survey, column, truth)
    find_fault(column, arguments, truth, tolerance, series.damaged)
    find_runs(column)
    _hold_to_heading(judge, series, model)
    return left_out


def _hold_to_heading(judge: Judge, series: Series, model: Model) -> None:
    """A unit or a power of ten that the figures contradict is a fault of the whole column."""
    column, stated = judge.column, series.stated_unit
    power = (
        stated_power(column.heading)
        if not (model.is_log or "10" in model.source.formula.text)
        else None
    )
    is_length = bool(stated) and model.source.dimension == (1, 0) and not model.constant
    own = model.unit or "m"
    pointed = series.entries.places > 0 or abs(model.power) == 3
    if model.power and any(set(x) <= {*"0.1"} for x in stated_factors(column.heading)):
        is_length = False  # It is for a tenth of a degree, say.
    if is_length and _SAME_WORD.get(own, own) != _SAME_WORD.get(stated, stated):
        remark = f"its unit is given as {stated}, but the figures are in {own}"
    elif (
        power is not None
        and not model.constant
        and power
        not in (
            abs(model.power),
            abs(model.power - 3),
            abs(model.power + 3) if own == "km" else power + 1,
        )
    ):
        remark = f"its heading has the power 10^{power}, but the figures are times 10^{model.power}"
    elif is_length and power is None and model.power and pointed and not model.is_log:
        remark = f"its unit is given as {stated}, but the figures are 10^{model.power} times that"
    else:
        return
    column.remark = "so the figures say, whatever unit is named"
    row, verdict = next((row, v) for row, v in enumerate(column.verdicts) if v)
    finding = judge.faulted(row, verdict._replace(status=WRONG), "wrong_scale", remark).finding
    assert finding
    column.faults.append(replace(finding, units_off=None, passes=False, count=column.summary.cells))


def _derived(
    survey: Survey,
    series: Series,
    column: CheckedColumn,
    of: CheckedColumn,
    right: Right,
    tolerance: int,
) -> None:
    column.unit, column.at, column.ellipsoid = of.unit, of.at, of.ellipsoid
    set_aside_doubts(_judged(Judge(survey, series.entries, column, right, tolerance)))


def _as_differences(
    survey: Survey,
    series: Series,
    column: CheckedColumn,
    of: CheckedColumn,
    truths: dict[int, Truth],
    tolerance: int,
) -> None:
    assert series.differences
    differencer = Differencer(
        series.differences, survey.arguments, series.entries, of, truths[of.number - 1]
    )
    column.quantity, column.label = f"diff_{of.quantity}", f"diff. of {of.label}"
    column.power, column.notation = of.power + series.differences.power, differencer.description
    _derived(survey, series, column, of, differencer.right, tolerance)


def _as_parts(
    survey: Survey,
    series: Series,
    column: CheckedColumn,
    of: CheckedColumn,
    truth: Truth,
    tolerance: int,
) -> None:
    """Books take a row's step at its start, its end or as its mean; a part is right for any."""
    share, guard = series.parts or Fraction(0), 3
    step = usual_step([x for x in survey.arguments[:2000] if x is not None])

    def right(row: int, places: int, printed: int | None) -> int | None:
        x, across = survey.arguments[row], survey.table.across
        values = (
            [truth.bare(x + n * step, of.places + guard) for n in (0, 1, across - 1, across)]
            if x is not None
            else []
        )
        if None in values:
            return printed
        a, b, c, d = (value or 0 for value in values)
        low, high = sorted(abs(each) * share / 10**guard for each in (b - a, d - c))
        return (
            printed
            if printed is not None and low - 1 < printed < high + 1
            else round((low + high) / 2)
        )

    column.quantity, column.label = f"parts_{of.quantity}", f"{share} of a step of {of.label}"
    column.power, column.notation = (
        of.power + of.places,
        f"proportional parts, for {share} of a step",
    )
    _derived(survey, series, column, of, right, tolerance)


def _in_the_margin(survey: Survey, series: Series, column: CheckedColumn, tolerance: int) -> None:
    def right(row: int, places: int, printed: int | None) -> int | None:
        exact = (survey.arguments[row] or 0) * Fraction(10) ** places
        return printed if printed is not None and 2 * abs(printed - exact) == 1 else round(exact)

    column.quantity, column.label, column.notation = "parts_margin", "proportional part", "plain"
    _derived(survey, series, column, column, right, tolerance)


def _by_smoothness(survey: Survey, series: Series, column: CheckedColumn, tolerance: int) -> None:
    smooth, cells = series.smooth, series.entries.cells
    assert smooth

    def likely(row: int, places: int, printed: int | None) -> int | None:
        return printed

    judge = Judge(survey, series.entries, column, likely, tolerance)
    column.least_slip, column.verdicts = smooth.least, Verdicts([None] * len(cells))
    for row in {*smooth.tested, *smooth.suspects}:
        entry = cells[row]
        assert entry
        verdict = Verdict(
            DIFFERENCED, entry.units, entry.units - smooth.suspects.get(row, 0), entry.places
        )
        if row in smooth.suspects:
            verdict = judge.faulted(row, verdict, "irregular")
        elif entry.damage:
            verdict = judge.faulted(row, verdict, "ocr_damage", entry.damage)
        column.verdicts[row] = verdict
    set_aside_doubts(judge)
    rows = [(x, row) for row, x in enumerate(survey.arguments) if x is not None and cells[row]]
    runs = groupby(rows, lambda pair: column.verdicts[pair[1]] is None)
    gaps = ([survey.scale.written(x) for x, _ in run] for is_left, run in runs if is_left)
    untested = some_of([" to ".join(dict.fromkeys([gap[0], gap[-1]])) for gap in gaps])
    column.remark = (
        f"none that we know fits it. By its differences of order {smooth.order}, a slip of "
        f"{smooth.least} units or more would have shown, except in the {smooth.ends} rows "
        "at each end"
    ) + (f"; it could not be tested so at {untested}" if untested else "")
