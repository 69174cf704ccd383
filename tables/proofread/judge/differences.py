"""The right figures of a column of differences."""

from fractions import Fraction
from itertools import product

from ..description.truth import Truth
from ..figures.arguments import usual_step
from ..figures.entries import Entries, Entry
from ..findings import CheckedColumn
from ..transcript import Differences

_GUARD = 4


class Differencer:
    """A difference is right if it is that of the right entries, or that of the printed ones.

    So a misprinted entry is reported once, and not again through the differences beside it.
    """

    def __init__(
        self,
        manner: Differences,
        arguments: list[Fraction | None],
        entries: Entries,
        of: CheckedColumn,
        truth: Truth,
    ):
        self._manner, self._arguments, self._of, self._truth = manner, arguments, of, truth
        self._step = usual_step([x for x in arguments[:2000] if x is not None])
        self._guard = 0
        cells = [
            (row, e)
            for row, e in enumerate(entries.cells[:600])
            if e and e.figure and arguments[row] is not None
        ]

        def wrong(
            way: tuple[Differences, int], among: list[tuple[int, Entry]]
        ) -> list[tuple[int, Entry]]:
            self._manner, self._guard = way
            return [(row, e) for row, e in among if self.right(row, e.places, e.units) != e.units]

        # Floats cannot tell from nearly even differences which way they look. And some books round
        # the true difference instead.
        mirrored = manner._replace(towards=-manner.towards, sign=-manner.sign)
        plain, *others = product((manner, mirrored), (0, _GUARD))
        left = wrong(plain, cells)
        costs = {plain: len(left)} | {
            way: len(wrong(way, cells)) + bool(way[1])
            for way in others
            if len(wrong(way, left)) + bool(way[1]) < len(left)
        }
        self._manner, self._guard = min(costs, key=costs.__getitem__)

    @property
    def description(self) -> str:
        manner, variable = self._manner, self._truth.quantity.variable
        per: dict[Fraction | None, str] = {
            Fraction(1, 60): "per minute",
            Fraction(1, 3600): "per second",
            Fraction(1): "per unit",
        }
        parts = [
            "to the row below" if manner.towards > 0 else "from the row above",
            per.get(manner.per, "")
            or (f"per {variable.written(manner.per)}" if manner.per else ""),
            "before rounding" * bool(self._guard),
        ]
        return ", ".join(filter(None, parts))

    def right(self, row: int, places: int, printed: int | None) -> int | None:
        x, other = self._arguments[row], row + self._manner.towards
        assert x is not None
        while 0 <= other < len(self._arguments) and self._arguments[other] == x:
            other += self._manner.towards  # A page may begin with the last row of the one before.
        beside = self._arguments[other] if 0 <= other < len(self._arguments) else None
        behind = (
            self._arguments[at]
            if 0 <= (at := row - self._manner.towards) < len(self._arguments)
            else None
        )
        onwards = [
            x + self._manner.towards * self._step,
            *([] if behind is None else [2 * x - behind]),
        ]
        partners = [y for y in (beside, *onwards) if y is not None and y != x]
        options = []
        for y in dict.fromkeys(partners):
            fine = self._of.places + self._guard
            here, there = self._truth.bare(x, fine), self._truth.bare(y, fine)
            if here is not None and there is not None:
                options.append(self._scaled(Fraction(there - here), fine, y - x, places, printed))
            if options and options[-1] == printed:
                return printed
        if beside is not None and beside != x:
            ours, theirs = self._of.verdicts[row], self._of.verdicts[other]
            if ours and theirs and ours.printed is not None and theirs.printed is not None:
                change = (
                    theirs.printed / Fraction(10) ** theirs.places
                    - ours.printed / Fraction(10) ** ours.places
                )
                if self._scaled(change, 0, beside - x, places, printed) == printed:
                    return printed
        if printed == 0 and beside is None and row in (0, len(self._arguments) - 1):
            return None  # It only fills the place of the last row, which has no difference.
        if printed is None or not options:
            return next(iter(options), None)
        return min(options, key=lambda option: abs(option - printed))

    def _scaled(
        self, change: Fraction, its_places: int, step: Fraction, places: int, printed: int | None
    ) -> int:
        """A tenth of a difference often ends in an exact half, which may go either way."""
        exact = change * self._manner.factor(step) * Fraction(10) ** (places - its_places)
        exact = self._manner.sign * exact if self._manner.sign else abs(exact)
        return printed if printed is not None and 2 * abs(exact - printed) == 1 else round(exact)
