"""How each column of a table was computed."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import NamedTuple, Unpack

import numpy as np

from ..errors import InputError
from ..formulas.syntax import Node, written
from ..geodesy.ellipsoids import Ellipsoid
from ..proofread.description.documents import Stated
from ..proofread.findings import UNREADABLE, CheckedColumn, Finding, Verdict
from ..proofread.judge.kinds import OF_A_COLUMN, WITHOUT_SIZE, slip
from ..proofread.report import Report
from ..proofread.sources import Sources
from .formula_parts import Parts, substituted
from .methods.choice import method_of, simplest_of
from .methods.patternless import UNEXPLAINED, Pattern, pattern_of
from .methods.scoring import Trial
from .methods.series import FittedConstant, Series
from .open_constants import Fit, OpenFormula, read_with_constants
from .reading import Columns, Options, PrintedCell, PrintedColumn, Told, columns_of

_FEWEST_CELLS = 5
_MOST_OFF = 10**12  # units; a float does not hold the last digits of a greater residual


class Residual(NamedTuple):
    """One figure less the true value, unrounded and in units of the last place."""

    argument: Fraction
    written: str
    residual: float
    replayed: float  # the same of the method's value, before its last rounding
    reproduced: bool
    node: bool
    misprint: bool


@dataclass(frozen=True)
class ExplainedColumn:
    checked: CheckedColumn = field(repr=False)
    quantity: str
    label: str
    method: str
    parameters: dict[str, float]
    variant: str  # the scheme of an interpolation, say, or the pattern of unexplained errors
    cut_off: bool
    constants: tuple[FittedConstant, ...]
    scatter: float  # of the values about the method's, in units; 0 if it gives them exactly
    cells: int
    reproduces: int
    exact: int  # cells that are correctly rounded
    wrong_nodes: list[str]  # whose errors an interpolation has spread
    errors: Pattern
    misprints: list[Finding]
    residuals: list[Residual] = field(repr=False)

    @property
    def nodes(self) -> list[str]:
        return [each.written for each in self.residuals if each.node]


@dataclass(frozen=True)
class Explanation:
    """What `explain` found. `report` is that of `check`."""

    report: Report
    columns: list[ExplainedColumn]
    notes: list[str]


def explain(
    source: Sources,
    *,
    stated: Stated | None = None,
    fit: Fit = None,
    columns: Columns | None = None,
    ellipsoid: Ellipsoid | str | None = None,
    at: Mapping[str, object] | None = None,
    **options: Unpack[Options],
) -> Explanation:
    """Find the method of each column by replaying it. The table is read as by `check`.

    `fit` names constants of a `stated` formula that are to be fitted, or maps them to first
    values. A letter that has no value otherwise is fitted without that.
    """
    told = Told(stated, columns, ellipsoid, at, **options)
    report, formulas, notes = read_with_constants(source, told, fit)
    by_text = {each.text.partition(":")[0]: each for each in formulas if each.values}
    explained = []
    for column in columns_of(report):
        if found := explained_column(column, by_text.get(column.name)):
            explained.append(found)
        elif column.truth:
            notes.append(f"{column.checked.name} has too few figures to show a method.")
        elif column.checked.quantity and not column.checked.misfit:
            notes.append(f"{column.checked.name} is derived from another column, and is left out.")
    if not explained:
        raise InputError(
            f"{report.file}: nothing can be explained: that takes a known function and "
            f"{_FEWEST_CELLS} of its figures; say what the table holds with --as"
        )
    return Explanation(report, explained, [*notes, *_left_out(report, explained)])


def _left_out(report: Report, explained: list[ExplainedColumn]) -> Iterator[str]:
    if report.doubtful:
        yield f"Cells that are doubtful in the scan are left out: {len(report.doubtful):,}."
    rows = (row for table in report.tables for row in table.rows)
    if count := sum(f.kind != "doubtful" for row in rows for f in row.findings):
        yield f"Misprinted arguments are listed by 'hilfstafeln check': {count:,}."
    if any(column.checked.ellipsoid and column.method == UNEXPLAINED for column in explained):
        yield "Other constants may be behind such errors; 'hilfstafeln identify' fits a and e²."


def _has_size(cell: PrintedCell) -> bool:
    verdict = cell.verdict
    if not verdict or verdict.error is None or verdict.status == UNREADABLE:
        return False
    return not (verdict.finding and verdict.finding.kind in WITHOUT_SIZE and not verdict.error)


@np.errstate(all="ignore")
def explained_column(
    column: PrintedColumn, formula: OpenFormula | None = None
) -> ExplainedColumn | None:
    """None if its function is not known, or if it is too short."""
    series = column.series(x for x, cell in column.cells.items() if _has_size(cell))
    if not (column.truth and series and len(series) >= _FEWEST_CELLS):
        return None
    function, unknowns = column.truth.quantity, None
    if formula:
        unknowns = Parts(function, series).open_constants(formula.tree, formula.values)
    trial = method_of(series, lambda: Parts(function, series).makeup(), unknowns)
    if column.checked.constant and trial.replay.method == "rounded":
        trial = _with_familiar_constant(column, series) or trial
    quantity = written(formula.tree) if formula else column.name
    label = quantity if formula else column.checked.name
    residuals = _residuals(column, series, trial)
    replay = trial.replay
    constants = replay.constants
    if formula and replay.method != "constant" and unknowns:
        constants = simplest_of(series, unknowns).replay.constants
    taken = [] if replay.taken is None else np.flatnonzero(replay.taken).tolist()
    misprints = _misprints(column, residuals, replay.method)
    return ExplainedColumn(
        column.checked,
        quantity,
        label,
        replay.method,
        dict(replay.parameters),
        replay.variant,
        replay.cut_off,
        constants,
        trial.scatter,
        len(series) + sum(not _has_size(c) and not c.is_right for c in _judged(column)),
        int(trial.reproduced.sum()),
        sum(column.cells[x].is_right for x in series.arguments),
        [residuals[at].written for at in taken],
        pattern_of(series.residuals, trial.misprints),
        [replace(finding, quantity=quantity, label=label) for finding in misprints],
        residuals,
    )


def _judged(column: PrintedColumn) -> Iterator[PrintedCell]:
    return (cell for cell in column.cells.values() if cell.verdict)


def _with_familiar_constant(column: PrintedColumn, series: Series) -> Trial | None:
    """A constant that the proofreader has fitted is wrong only if it is such as 3.1416."""
    assert column.truth
    text = column.checked.constant.lstrip("+-−")
    tree = substituted(column.truth.quantity.formula.tree, {text: Node("name", "constant")})
    try:
        unknowns = Parts(column.truth.quantity, series).open_constants(
            tree, {"constant": float(text)}
        )
    except ValueError:
        return None
    trial = simplest_of(series, unknowns)
    return trial if any(" = " in each.familiar for each in trial.replay.constants) else None


def _residuals(column: PrintedColumn, series: Series, trial: Trial) -> list[Residual]:
    nodes = np.zeros(len(series), bool) if trial.replay.nodes is None else trial.replay.nodes
    arrays = series.residuals, trial.replay.shifts, trial.reproduced, nodes, trial.misprints
    return [
        Residual(x, column.cells[x].written, *rest)
        for x, *rest in zip(series.arguments, *(each.tolist() for each in arrays), strict=True)
    ]


def _misprints(column: PrintedColumn, residuals: list[Residual], method: str) -> Iterator[Finding]:
    """The figures that the method leaves over, and those that are damaged or lack a mark."""
    by_argument = {each.argument: each for each in residuals}
    for x, cell in sorted(column.cells.items()):
        verdict, own = cell.verdict, by_argument.get(x)
        if verdict and verdict.finding and not own:
            yield verdict.finding
        elif verdict and verdict.finding and own and own.misprint:
            yield _against_the_method(verdict, verdict.finding, own, method)


def _against_the_method(verdict: Verdict, finding: Finding, own: Residual, method: str) -> Finding:
    """The printer's copy had the method's figure, so that is what shows the kind of a slip."""
    off, printed = round(own.residual - own.replayed), verdict.printed or 0
    if method == "rounded" or abs(off) > _MOST_OFF or off == verdict.error:
        off, remark = verdict.error or 0, "" if finding.kind in OF_A_COLUMN else finding.remark
        is_told = finding.kind not in OF_A_COLUMN
    else:
        rest = "the errors around it" if method == UNEXPLAINED else "what the method gives"
        remark = f"{off:+,} from {rest}"
        is_told = finding.kind in (*WITHOUT_SIZE, "neighbouring_row")
    kind = "last_digit" if abs(off) == 1 else slip(str(abs(printed)), str(abs(printed - off)))
    return replace(finding, kind=finding.kind if is_told else kind, remark=remark)
