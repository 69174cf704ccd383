"""A guessed table as a transcript. Here the guesser says of which cells it is not sure."""

import numpy as np

from ...formulas.variables import Variable
from ..description.truth import Truth
from ..figures.words import is_figure
from ..judge.columns import cells_judged
from ..judge.tables import checked_column
from ..page import Line
from ..placing.habits import learn_habits
from ..transcript import Role, TranscribedColumn, Transcript
from .argument_faults import argument_faults
from .catalogue.headings import stated_factors, stated_power
from .caution import Caution, unplaced
from .layout.model import Column
from .misfits import by_rounded_arguments, far_off
from .series.models import Model
from .series.table_guess import Series, TableGuess

_SAMPLE = 500
_ANOTHER_FUNCTION = "its figures do not follow the column's function"
_ROUNDED = "its figures suit the argument only if that is rounded"
_REMARKS = {
    "misfit": "it does not fit the figures, so none is judged; if it is right, state it with --as",
    "argument": "the argument again",
    "words": "it holds no figures",
    "unknown": "no known function fits it, and its differences do not settle",
}
# A heading's mile or foot may be any of them.
_SAME_WORD = dict.fromkeys(("us-mi", "geo-mi", "nmi"), "mi") | {"legal-m": "m"}
_SAME_WORD |= dict.fromkeys(("us-ft", "paris-ft"), "ft")


@np.errstate(all="ignore")
def transcript_of(
    guess: TableGuess, tolerance: int, trusting: bool = False
) -> tuple[Transcript, list[tuple[Line, str]]]:
    """And the lines in which a figure is not to be judged, each with the reason.

    Unless it is `trusting`, figures that are far off in several rows are among these.
    """
    given, scale = guess.table, guess.scale
    variable = next((m.source.variable for s in guess.series if (m := s.model or s.misfit)), None)
    table = Transcript(
        guess.arguments,
        [row.line for row in given.arguments],
        [row.cell for row in given.arguments],
        [_column(guess, *pair) for pair in guess.columns],
        scale.written,
        scale.printed,
        _meaning(guess, variable),
        given.description,
        variable,
        given.argument_heading,
        given.across,
    )
    derived = (series for series in guess.series if series.differences or series.parts)
    needed = {series.differences.of if series.differences else 0 for series in derived}
    for at, (column, series) in enumerate(zip(table.columns, guess.series, strict=True)):
        if series.model:
            learn_habits(table, column)
            column.wrong_scale = _against_heading(column.heading, series, series.model)
            cells_judged(table, at, tolerance)
            if at not in needed:  # The right figures that a truth remembers take much memory.
                column.truth = Truth(series.model.described())
    caution, left_out = Caution(guess), list[tuple[Line, str]]()
    for at, column in enumerate(table.columns):
        judged = cells_judged(table, at, tolerance)
        column.unsure = unplaced(caution, column.cells, judged)
        if column.truth and (findings := judged.verdicts.findings()):
            rounded = by_rounded_arguments(guess, judged, column.truth)
            column.unsure = dict.fromkeys(rounded, _ROUNDED) | column.unsure
            if not trusting and any(finding.kind == "other" for finding in findings.values()):
                far = far_off(checked_column(table, at, tolerance))
                column.unsure |= dict.fromkeys(far, _ANOTHER_FUNCTION)
        left_out += (
            (c.line, why) for row, why in column.unsure.items() if (c := column.cells[row])
        )
    table.faults = argument_faults(guess, table, caution, left_out)
    return table, left_out


def _column(guess: TableGuess, given: Column, series: Series) -> TranscribedColumn:
    role, model = _role(guess, given, series), series.model or series.misfit
    remark = series.remark if role in ("words", "unknown") or role not in _REMARKS else ""
    return TranscribedColumn(
        given.heading,
        given.cells,
        series.entries,
        role,
        "skipped, as asked" if series.skipped else remark or _REMARKS.get(role, ""),
        Truth(model.described()) if model else None,
        series.differences,
        series.parts,
        series.smooth,
        drops_zeros=series.entries.zeros_dropped,
    )


def _role(guess: TableGuess, given: Column, series: Series) -> Role:
    roles: dict[Role, object] = {
        "differences": series.differences,
        "margin": guess.table.margin,
        "parts": series.parts,
        "values": series.model,
        "smooth": series.smooth,
        "misfit": series.misfit,
        "argument": given.echo,
        "unknown": series.skipped,
    }
    if role := next((role for role, holds in roles.items() if holds), None):
        return role
    texts = [cell.text for cell in given.cells[:_SAMPLE] if cell]
    return "unknown" if 2 * sum(map(is_figure, texts)) > len(texts) else "words"


def _meaning(guess: TableGuess, variable: Variable | None) -> str:
    scale = guess.scale
    if guess.table.counted or guess.table.margin:
        return scale.meaning
    if variable and variable.name == "s":
        return f"the side s {scale.meaning or 'in metres'}"
    unknown = "an angle" if scale.kind == "angle" else "a number"
    return f"{variable.meaning or variable.label if variable else unknown} {scale.meaning}".strip()


def _against_heading(heading: str, series: Series, model: Model) -> str:
    """A unit or a power of ten that the figures contradict is a fault of the whole column."""
    stated = series.stated_unit
    may_have_power = not (model.is_log or "10" in model.source.formula.text)
    power = stated_power(heading) if may_have_power else None
    is_length = bool(stated) and model.source.dimension == (1, 0) and not model.constant
    own = model.unit or "m"
    pointed = series.entries.places > 0 or abs(model.power) == 3
    if model.power and any(set(x) <= {*"0.1"} for x in stated_factors(heading)):
        is_length = False  # It is for a tenth of a degree, say.
    if is_length and _SAME_WORD.get(own, own) != _SAME_WORD.get(stated, stated):
        return f"its unit is given as {stated}, but the figures are in {own}"
    shifts = (0, -3, 3) if own == "km" else (0, -3)  # between metres and kilometres
    if (
        power is not None
        and not model.constant
        and all(power != abs(model.power + n) for n in shifts)
    ):
        return f"its heading has the power 10^{power}, but the figures are times 10^{model.power}"
    if is_length and power is None and model.power and pointed and not model.is_log:
        return f"its unit is given as {stated}, but the figures are 10^{model.power} times that"
    return ""
