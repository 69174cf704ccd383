"""Rows in which a guessed function may be at fault, and not the printed figure."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import groupby, pairwise, takewhile

from ..description.truth import Truth
from ..figures.arguments import parts_of
from ..findings import CheckedColumn
from .series.table_guess import TableGuess

_SAMPLE = 50  # rows
_A_FEW = 4  # units of the last place
_TOGETHER = 4  # rows that are all far off


def far_off(column: CheckedColumn) -> list[int]:
    """Stretches of rows that are all far off, by no slip and in no pattern.

    So many misprints do not come together. The rows are of something else, or were misread.
    So are rows that leave the function more and more towards an end of the table, as a curve
    leaves the first term of its series.
    """
    rows = [row for row, verdict in enumerate(column.verdicts) if verdict]

    def is_far(row: int) -> bool:
        verdict = column.verdicts[row]
        is_other = verdict and verdict.finding and verdict.finding.kind == "other"
        return bool(verdict and is_other and abs(verdict.error or 9) > 3)

    stretches = [
        own for far, group in groupby(rows, is_far) if far and len(own := [*group]) >= _TOGETHER
    ]
    ends = [_fading(column, way) for way in (rows, rows[::-1]) if way and is_far(way[0])]
    if fading := [stretch for stretch in ends if len(stretch) > 1]:
        # The function is then only near the table's, which may round otherwise anywhere.
        findings = column.verdicts.findings()
        stretches += [*fading, [row for row in findings if findings[row].kind == "last_digit"]]
    return [row for stretch in stretches for row in stretch]


def _fading(column: CheckedColumn, rows: list[int]) -> list[int]:
    """The first of the rows, as far as their errors keep their sign and shrink."""
    errors = ((verdict.error or 0) if (verdict := column.verdicts[row]) else 0 for row in rows)
    shrinking = (0 < b * a < a * a for a, b in pairwise(errors))
    return rows[: 1 + len([*takewhile(bool, shrinking)])]


def by_rounded_arguments(guess: TableGuess, column: CheckedColumn, truth: Truth) -> Iterator[int]:
    """The rows whose figures are right for a number which rounds to the argument.

    Only where the arguments look rounded themselves: they go by no step, and end in any digit.
    """
    table, findings = guess.table, column.verdicts.findings()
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
        bounds = (guess.scale.value(x + side) for side in (-half, half))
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
            yield row
