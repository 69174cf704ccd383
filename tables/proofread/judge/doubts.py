"""What an image or a rounded argument does not settle is neither right nor wrong."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from ..figures.arguments import parts_of
from ..findings import DOUBTFUL, EXACT, CheckedColumn, Finding
from ..guess.series.survey import Survey
from ..page import Line
from .cells import Judge
from .truth import Truth

_SAMPLE = 50  # rows
_A_FEW = 4  # units of the last place


def doubted(finding: Finding) -> Finding:
    return replace(finding, kind="doubtful", passes=False, remark="")


def set_aside_doubts(judge: Judge) -> None:
    """A word that is read well enough to confirm a figure may not be so to accuse one."""
    verdicts = judge.column.verdicts
    cells = judge.found.table.columns[judge.column.number - 1].cells
    for row, cell in enumerate(cells):
        if (
            cell
            and cell.line.placed is not None
            and (verdict := verdicts[row])
            and (cell.is_doubtful or (verdict.finding and cell.is_unproven))
        ):
            finding = (
                verdict.finding
                or judge.faulted(row, verdict._replace(status=EXACT), "other").finding
            )
            assert finding
            verdicts[row] = verdict._replace(
                status=DOUBTFUL, printed=None, finding=doubted(finding)
            )


def by_rounded_arguments(
    survey: Survey, column: CheckedColumn, truth: Truth
) -> Iterator[tuple[Line, str]]:
    """Take back the findings on figures that are right for a number which rounds to the argument.

    Only where the arguments look rounded themselves: they go by no step, and end in any digit.
    """
    table, findings = survey.table, column.verdicts.findings()
    if table.regular or not findings:
        return
    written = [row.cell and parts_of(row.cell.text, "") for row in table.arguments]
    ends = [p.places > 1 and p.fields[-1] % 5 != 0 for p in written[:_SAMPLE] if p]
    if 2 * sum(ends) <= len(ends):
        return

    def play(row: int) -> range:
        """The figures of the numbers that round to the row's argument."""
        parts, x, verdict = written[row], table.arguments[row].value, column.verdicts[row]
        if not (parts and parts.places and x and verdict):
            return range(0)
        half = Fraction(1, 2 * 10**parts.places * 60 ** (len(parts.fields) - 1))
        bounds = (survey.scale.value(x + side) for side in (-half, half))
        low, high = (truth.units(bound, verdict.places, verdict.printed) for bound in bounds)
        return (
            range(0) if low is None or high is None else range(min(low, high), max(low, high) + 1)
        )

    # Where rounding would have moved the figures far, and most are exact, there was none.
    plays = ((row, play(row)) for row in range(min(_SAMPLE, len(written))))
    telling = [row not in findings for row, own in plays if own.stop - own.start > _A_FEW]
    for row in findings if sum(telling) <= len(telling) / 2 else ():
        verdict = column.verdicts[row]
        if verdict and verdict.error and verdict.printed in play(row):
            column.verdicts[row] = None
            yield table.arguments[row].line, "its figures suit the argument only if that is rounded"
