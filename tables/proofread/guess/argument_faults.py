"""What is wrong with the printed arguments of a guessed table."""

import math
import re
from collections.abc import Iterator
from fractions import Fraction

from ...notation.angles import format_angle
from ...notation.numbers import shortest
from ..figures.arguments import DEGREE_AS_ZERO
from ..figures.cells import Cell
from ..figures.words import digits_of
from ..judge.tables import finding_on_argument
from ..page import Line
from ..transcript import ArgumentFault, Transcript
from .caution import Caution, why_unplaced
from .layout.model import Echo
from .series.table_guess import TableGuess

_NO_SHIFT = Fraction(0)
_NEAR_WORDS = 20  # characters on either side


def argument_faults(
    guess: TableGuess, table: Transcript, caution: Caution, left_out: list[tuple[Line, str]]
) -> dict[int, list[ArgumentFault]]:
    """A line whose argument seems wrong, but may be misread by us, is added to `left_out`."""
    scale = guess.scale
    echoes = [(column.echo, column.cells) for column in guess.table.columns if column.echo]
    found: dict[int, list[ArgumentFault]] = {}
    shift = _NO_SHIFT
    doubted_lines = {line for line, _ in left_out}
    own_cells = [argument.cell for argument in guess.table.arguments]
    suspects = {at for at, row in enumerate(guess.table.arguments) if row.printed is not row.value}
    # Unless some column follows them, the words that look like damaged arguments may be none.
    is_explained = any(series.model or series.smooth for series in guess.series)
    for at, (argument, x) in enumerate(zip(guess.table.arguments, guess.arguments, strict=True)):
        if x is None:
            continue
        cell, printed, faults = argument.cell, argument.printed, []
        above, shift = shift, _NO_SHIFT
        if cell and printed is not x:
            shift = _NO_SHIFT if printed is None else x - scale.value(printed)
            # A misprinted degree is reported where it stands, not in the rows that inherit it.
            inherited = argument.inherited and shift == above
            is_wrong = printed is None or (
                shift and not (inherited or _has_its_minutes(cell, x, guess.table.angle))
            )
            if is_wrong and guess.table.loose:
                is_wrong = not _stands_in_prose(cell, scale.printed(x))
            if is_wrong and is_explained:
                faults.append(_misprint(cell, printed is None, scale.written(x)))
        if is_explained and not faults and cell and (damage := argument.damage or scale.damage):
            faults.append(ArgumentFault(cell, "ocr_damage", damage, scale.written(x)))
        for echo, cells in echoes:
            again = cells[at]
            if not (again and is_explained) or argument.value is None:
                continue
            if not faults or (guess.is_known and not (cell and cell.text == again.text)):
                own = x if shift and scale.is_plain else argument.value
                faults += _repeated_wrongly(again, echo, echo.values[at], own)
        for fault in faults:
            finding = finding_on_argument(table, at, fault)
            column = next(c for c in (own_cells, *(c for _, c in echoes)) if c[at] is fault.cell)
            is_miscut = guess.table.loose and fault.cell.line in doubted_lines
            if not is_miscut and caution.is_sure(finding, column, at, suspects):
                found.setdefault(at, []).append(fault)
            else:
                left_out.append((fault.cell.line, why_unplaced(finding)))
    return found


def _has_its_minutes(cell: Cell, x: Fraction, angle: bool) -> bool:
    """Where only the minutes are printed, it is we who have supplied the degree."""
    found = re.fullmatch(r"(\d\d?)['′’]?", cell.text)
    return bool(angle and found and int(found[1]) == abs(x) % 1 * 60)


def _stands_in_prose(cell: Cell, right: Fraction) -> bool:
    """Where a sentence runs through a row, we may have taken one of its words for the argument."""
    near = cell.line.text[max(0, int(cell.left) - _NEAR_WORDS) : int(cell.right) + _NEAR_WORDS]
    numbers = re.findall(r"\d+(?:[.,]\d+)?", near)
    return bool(re.search(r"[^\W\d]{3}", near)) and any(
        Fraction(number.replace(",", ".")) == right for number in numbers
    )


def _repeated_wrongly(
    cell: Cell, echo: Echo, printed: float, x: Fraction
) -> Iterator[ArgumentFault]:
    rough = float(echo.slope) * float(x) + float(echo.offset)
    if not math.isclose(printed, rough, rel_tol=1e-12, abs_tol=echo.play * 1.001 + 1e-12):
        due = echo.slope * x + echo.offset
        kind = "unreadable" if math.isnan(printed) else "misprinted_argument"
        read = format_angle(due) if echo.angle else shortest(due, 10)
        yield ArgumentFault(cell, kind, "where it is repeated", read)


def _misprint(cell: Cell, is_unreadable: bool, right: str) -> ArgumentFault:
    digits = digits_of(cell.text)
    degrees, mark, rest = right.partition("°")
    if mark and digits in (f"{degrees}0{rest[:2]}", f"{degrees}0{rest[:2].lstrip('0') or 0}"):
        return ArgumentFault(cell, "ocr_damage", DEGREE_AS_ZERO, right)
    kind = "unreadable" if is_unreadable else "misprinted_argument"
    return ArgumentFault(cell, kind, "the row's figures and its neighbours say so", right)
