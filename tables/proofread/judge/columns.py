"""Each cell of a column, judged: by its function, as a difference or a part, or by smoothness."""

from fractions import Fraction
from itertools import groupby

from ..description.quantities import settings_of
from ..description.truth import Truth
from ..figures.arguments import usual_step
from ..findings import DIFFERENCED, UNREADABLE, CheckedColumn, Verdict, Verdicts, some_of
from ..transcript import TranscribedColumn, Transcript
from .cells import Judge, Right
from .corrections import notation_of
from .differences import Differencer
from .doubts import set_aside_doubts
from .marks import check_marks


def cells_judged(table: Transcript, at: int, tolerance: int) -> CheckedColumn:
    """Each by itself, the unsure ones too. The result is kept, and must not be changed."""
    own = table.columns[at]
    if tolerance in own.judged:
        known: CheckedColumn = own.judged[tolerance]
        return known
    column = CheckedColumn(at + 1, own.heading, own.entries.places, remark=own.remark)
    column.repeats_argument, column.wordy = own.role == "argument", own.role == "words"
    column.misfit, column.transcribed = own.role == "misfit", own
    if own.truth:
        _describe(column, own.truth)
    if own.role == "values":
        _by_function(table, own, column, tolerance)
    elif own.role == "smooth":
        _by_smoothness(table, own, column, tolerance)
    elif own.role in ("differences", "parts", "margin"):
        derive = _as_differences if own.role == "differences" else _as_parts
        is_marginal = own.role == "margin"
        right = (
            _in_the_margin(table, column) if is_marginal else derive(table, own, column, tolerance)
        )
        _judged(Judge(table, own, column, right, tolerance))
    own.judged[tolerance] = column
    return column


def _describe(column: CheckedColumn, truth: Truth) -> None:
    quantity, printing = truth.quantity, truth.printing
    formula = quantity.formula
    column.quantity, column.label, column.unit = quantity.name, quantity.label, formula.unit
    column.power, column.at = printing.power, settings_of(formula, quantity.variable, quantity.at)
    if printing.radians or (printing.sixtieths > 0 and formula.is_angle):
        column.unit = "°′″"[printing.sixtieths : printing.sixtieths + 1]  # what the figures count
    column.ellipsoid, column.constant = quantity.ellipsoid, quantity.constant


def _judged(judge: Judge) -> None:
    verdicts = judge.column.verdicts = judge.verdicts()
    check_marks(judge)
    set_aside_doubts(judge)
    for row, reading in judge.own.readings.items():
        if reading.illegible:
            places = judge.entries.places
            verdict = Verdict(UNREADABLE, None, judge.right(row, places, None), places)
            verdicts[row] = judge.faulted(row, verdict, "unreadable", "a person found it illegible")


def _by_function(
    table: Transcript, own: TranscribedColumn, column: CheckedColumn, tolerance: int
) -> None:
    truth, arguments = own.truth, table.arguments
    assert truth
    column.notation = notation_of(own.entries, truth.printing, truth.is_log)

    def right(row: int, places: int, printed: int | None) -> int | None:
        x = arguments[row]
        return None if x is None else truth.units(x, places, printed)

    def has_n(x: Fraction) -> bool:
        return truth.is_negative(x) == (own.n_marks == "negative")

    _judged(Judge(table, own, column, right, tolerance, has_n if own.n_marks else None))


def _taken_from(
    table: Transcript, at: int, column: CheckedColumn, tolerance: int
) -> tuple[CheckedColumn, Truth]:
    of, truth = cells_judged(table, at, tolerance), table.columns[at].truth
    assert truth
    column.unit, column.at, column.ellipsoid = of.unit, of.at, of.ellipsoid
    return of, truth


def _as_differences(
    table: Transcript, own: TranscribedColumn, column: CheckedColumn, tolerance: int
) -> Right:
    assert own.differences
    of, truth = _taken_from(table, own.differences.of, column, tolerance)
    differencer = Differencer(own.differences, table.arguments, own.entries, of, truth)
    column.quantity, column.label = f"diff_{of.quantity}", f"diff. of {of.label}"
    column.power, column.notation = of.power + own.differences.power, differencer.description
    return differencer.right


def _as_parts(
    table: Transcript, own: TranscribedColumn, column: CheckedColumn, tolerance: int
) -> Right:
    """Books take a row's step at its start, its end or as its mean; a part is right for any."""
    of, truth = _taken_from(table, 0, column, tolerance)
    share, guard = own.share or Fraction(0), 3
    step = usual_step([x for x in table.arguments[:2000] if x is not None])

    def right(row: int, places: int, printed: int | None) -> int | None:
        x, across = table.arguments[row], table.across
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
    return right


def _in_the_margin(table: Transcript, column: CheckedColumn) -> Right:
    def right(row: int, places: int, printed: int | None) -> int | None:
        exact = (table.arguments[row] or 0) * Fraction(10) ** places
        return printed if printed is not None and 2 * abs(printed - exact) == 1 else round(exact)

    column.quantity, column.label, column.notation = "parts_margin", "proportional part", "plain"
    return right


def _by_smoothness(
    table: Transcript, own: TranscribedColumn, column: CheckedColumn, tolerance: int
) -> None:
    smooth, cells = own.smooth, own.entries.cells
    assert smooth

    def likely(row: int, places: int, printed: int | None) -> int | None:
        return printed

    judge = Judge(table, own, column, likely, tolerance)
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
    rows = [(x, row) for row, x in enumerate(table.arguments) if x is not None and cells[row]]
    runs = groupby(rows, lambda pair: column.verdicts[pair[1]] is None)
    gaps = ([table.written(x) for x, _ in run] for is_left, run in runs if is_left)
    untested = some_of([" to ".join(dict.fromkeys([gap[0], gap[-1]])) for gap in gaps])
    column.remark = (
        f"{'it has no formula' if table.stated else 'none that we know fits it'}. "
        f"By its differences of order {smooth.order}, a slip of "
        f"{smooth.least} units or more would have shown, except in the {smooth.ends} rows "
        "at each end"
    ) + (f"; it could not be tested so at {untested}" if untested else "")
