"""Each cell of a column against its right figure."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

from ...exact.rounding import nearest, to_decimal
from ..figures.entries import LOST_POINT, Entry, completed
from ..findings import (
    EXACT,
    LAST_DIGIT,
    UNREADABLE,
    WRONG,
    CheckedColumn,
    Finding,
    Verdict,
    Verdicts,
)
from ..transcript import TranscribedColumn, Transcript
from .corrections import digits_of, written
from .kinds import WITHOUT_SIZE, slip

# The right figure of a row to so many places, given the printed one.
Right = Callable[[int, int, int | None], int | None]

_ZERO = Fraction(0)


@dataclass
class Judge:
    found: Transcript
    own: TranscribedColumn
    column: CheckedColumn
    right: Right
    tolerance: int
    negative: Callable[[Fraction], bool] | None = None  # where the column must have an n

    def __post_init__(self) -> None:
        self.entries = self.own.entries

    def verdicts(self) -> Verdicts:
        own = self.own.own_places
        return Verdicts(
            None if entry is None or x is None else self._verdict(row, entry, x, own.get(row))
            for row, (entry, x) in enumerate(
                zip(self.entries.cells, self.found.arguments, strict=True)
            )
        )

    def _verdict(
        self, row: int, entry: Entry, x: Fraction, own: int | None
    ) -> Verdict | Entry | None:
        if (
            entry.plain
            and own is None
            and self.negative is None
            and entry.units == self.right(row, entry.places, entry.units)
        ):
            return entry
        figure = entry.figure
        if figure is None:
            places = self.entries.places
            right = self.right(row, places, None)
            if entry.infinite and right is None:
                return Verdict(EXACT, None, None, places)
            if right is None and not any(map(str.isdigit, entry.text)):
                return None  # Where there is no value, any sign may say so.
            status, kind = (WRONG, "other") if entry.infinite else (UNREADABLE, "unreadable")
            return self.faulted(row, Verdict(status, None, right, places), kind)
        places = entry.places if own is None else own
        printed = entry.units // 10 ** (entry.places - places)
        right = self.right(row, places, printed)
        if (
            entry.damage == LOST_POINT
            and self.entries.zeros_dropped
            and figure.value * 10**places == right
        ):
            return Verdict(EXACT, right, right, places)  # It has dropped its point with its zeros.
        if right is not None and right != printed and (short := self._at_own_places(row, entry)):
            return short
        if right is None:
            is_bare = len(figure.digits) < 3 or self.own.differences
            if is_bare and not printed and row in (0, len(self.found.arguments) - 1):
                return None  # A bare 0 is how some books leave the first place of a table empty.
            verdict = Verdict(WRONG, printed, None, places)
            return self.faulted(row, verdict, "other", "the quantity has no value here")
        if entry.tail and len(figure.digits) <= entry.tail:
            printed = completed(entry, right)
            right = self.right(row, places, printed) or right  # which may be a tie
        n_fits = figure.n == self.negative(x) if self.negative else not figure.n
        n_fits &= not (entry.tail and figure.negative and right > 0 and not self.own.has_dashes)
        if (
            printed == right
            and n_fits
            and not entry.damage
            and (not entry.tail or len(figure.digits) == entry.tail or self.entries.zeros_dropped)
        ):
            return Verdict(EXACT, printed, right, places)
        if (
            own is None
            and places > self.entries.places
            and figure.places == places
            and not self.entries.floating
        ):
            if places > self.entries.places + 1 and abs(printed - right) > 1:
                right = self.right(row, self.entries.places, None)
                verdict = Verdict(UNREADABLE, None, right, self.entries.places)
                return self.faulted(row, verdict, "unreadable", "it has too many digits")
            # One digit too many: the figure is judged at the column's places.
            printed = nearest(printed, 10 ** (places - self.entries.places))
            places = self.entries.places
            right = self.right(row, places, printed)
            if right is None:
                return self.faulted(row, Verdict(WRONG, printed, None, places), "other")
        return self._faulty(row, entry, Verdict(WRONG, printed, right, places), n_fits)

    def _at_own_places(self, row: int, entry: Entry) -> Verdict | None:
        """A figure that is right, or a unit off, at fewer places than its column's lost no digit.

        And a function may be so steep that a point which seems lost has only moved.
        """
        figure = entry.figure
        assert figure
        units, places = figure.units(), figure.places
        verdict = Verdict(EXACT, units, self.right(row, places, units), places)
        if entry.damage == LOST_POINT:
            return verdict if figure.pointed and verdict.error == 0 else None
        if places >= entry.places or entry.tail or entry.damage or verdict.error not in (-1, 0, 1):
            return None
        if figure.n != bool(self.negative and self.negative(self.found.arguments[row] or _ZERO)):
            return None
        if self.own.drops_zeros or entry.places - places > max(1, places):
            # A slip may have left final zeros, or a stump: so it must be plainly rounded up.
            right = self.right(row, entry.places, entry.units) or 0
            if verdict.error or abs(entry.units) <= abs(right) + 1:
                return None
        cell = self.own.cells[row]
        if cell and not cell.is_own and cell.is_followed_by(entry.places - places):
            return None  # A stray space may have cut off its last digits.
        self.column.short_rows.append(row)
        off = verdict._replace(status=LAST_DIGIT)
        return self.faulted(row, off, "last_digit") if verdict.error else verdict

    def _faulty(self, row: int, entry: Entry, verdict: Verdict, n_fits: bool) -> Verdict:
        figure, (_, printed, right, places, _) = entry.figure, verdict
        assert figure and printed is not None and right is not None
        digits = digits_of(right, places, entry)
        if entry.damage:
            likely = written(printed, places, self.entries, row, figure.n)
            remark = entry.damage + ("" if printed == right else f"; it seems to say {likely}")
            return self.faulted(row, verdict._replace(status=UNREADABLE), "ocr_damage", remark)
        if self._holds_its_argument(row, entry, digits):
            remark = "its argument has run into it"
            return self.faulted(row, verdict._replace(status=UNREADABLE), "ocr_damage", remark)
        if printed == -right != 0 or (printed == right and not n_fits):
            return self.faulted(row, verdict, "wrong_sign")
        if figure.digits == digits and printed != right:
            if figure.places != places:
                verdict = verdict._replace(status=UNREADABLE, printed=right)
                return self.faulted(row, verdict, "ocr_damage", LOST_POINT)
            return self.faulted(row, verdict, "wrong_sign")  # the bar of the characteristic
        kind = self._slip(entry, digits_of(printed, places, entry), digits, abs(printed - right))
        if self.entries.sixtieths:  # A slip is made in the places as they are written.
            both = (written(units, places, self.entries, row) for units in (printed, right))
            kind = slip(*("".join(n.zfill(2) for n in re.findall(r"\d+", text)) for text in both))
        if abs(printed - right) == 1 and kind not in WITHOUT_SIZE and n_fits:
            return self.faulted(row, verdict._replace(status=LAST_DIGIT), "last_digit")
        if self._is_neighbours(row, printed, places) and printed != right:
            kind = "neighbouring_row"
        return self.faulted(row, verdict, kind)

    def _holds_its_argument(self, row: int, entry: Entry, right: str) -> bool:
        """Whether the space is lost between an argument and a figure of the right length."""
        x, printed = self.found.arguments[row], self.found.cells[row]
        assert entry.figure and x is not None
        argument = self.found.written(x)
        return (
            entry.text.startswith(argument)
            and not (printed and printed.text == argument)
            and entry.figure.digits[:-1] == argument + right[:-1]
        )

    def _slip(self, entry: Entry, padded: str, right: str, size: int) -> str:
        """`padded` are the entry's digits, with zeros up to the column's places."""
        assert entry.figure
        typed = padded if entry.figure.angle else entry.figure.digits
        pairs = [(typed, right), (typed.lstrip("0"), right.lstrip("0"))]  # 0.512 without its 0
        if entry.figure.places < entry.places and self.own.drops_zeros:
            pairs = [(padded, right), *([*pairs, (typed, right.rstrip("0"))] if size > 9 else [])]
        return next((kind for pair in pairs if (kind := slip(*pair)) != "other"), "other")

    def _is_neighbours(self, row: int, printed: int, places: int) -> bool:
        arguments = self.found.arguments
        return any(
            0 <= other < len(arguments)
            and arguments[other] is not None
            and self.right(other, places, printed) == printed
            for other in (row - 1, row + 1)
        )

    def faulted(self, row: int, verdict: Verdict, kind: str, remark: str = "") -> Verdict:
        cell = self.own.cells[row]
        x = self.found.arguments[row]
        assert cell and x is not None
        right, error = verdict.correct, verdict.error
        negative = bool(self.negative and self.negative(x))
        measurable = verdict.status != UNREADABLE and kind not in WITHOUT_SIZE
        read = "nothing"
        if right is not None:
            read = written(right, verdict.places, self.entries, row, negative)
        finding = Finding(
            cell.line.number,
            self.found.written(x),
            self.column.quantity or self.column.name,
            cell.text,
            None if right is None else to_decimal(right, verdict.places),
            error if error is not None and abs(error) < 10**100 else None,
            kind,
            read,
            measurable and 0 < abs(error or 0) <= self.tolerance,
            remark,
            page=cell.line.page,
            label=self.column.name,
            column=self.column.number,
            box=cell.box,
            note=reading.note if (reading := self.own.readings.get(row)) else "",
        )
        return verdict._replace(finding=finding)
