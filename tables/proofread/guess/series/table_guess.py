"""A table with what explains each of its columns."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import compress

from ....errors import InputError
from ...figures.entries import Entries
from ...figures.samples import Floats, rough
from ...page import Line
from ...transcript import Differences, Smoothness
from ..layout.model import Column, Table
from .models import Model
from .scales import Scale

# Of a clean column's figures so many are exact. Only half are, if the figures are cut off, or if
# they end in a digit of their neighbours.
_CLEAN = 0.8


@dataclass(frozen=True)
class Series:
    """A column: of a function, of another's differences or parts, merely smooth, or none."""

    entries: Entries
    model: Model | None = None
    differences: Differences | None = None
    parts: Fraction | None = None  # of the step, for a column of proportional parts
    smooth: Smoothness | None = None
    share: float = 0.0  # of its cells that this explains
    exact: float = 1.0  # and the share of those that are right to the last digit
    damaged: bool = False  # it follows its function only with a drift, or on other constants
    misfit: Model | None = None  # what the user named, if that does not fit
    stated_unit: str = ""  # by its heading or by the user
    skipped: bool = False
    remark: str = ""
    tie: InputError | None = None  # another reading is as good, and accuses other cells

    @property
    def is_recomputed(self) -> bool:
        return bool(self.model or self.differences or self.parts)

    @property
    def is_settled(self) -> bool:
        """Whether it is recomputed, or else the user has said what it is."""
        return self.is_recomputed or bool(self.misfit) or self.skipped

    @property
    def is_clean(self) -> bool:
        """Whether it is recomputed, and has no fault that runs through it."""
        return self.is_recomputed and self.exact > _CLEAN


@dataclass(frozen=True)
class TableGuess:
    table: Table
    scale: Scale
    arguments: list[Fraction | None]  # None where a row cannot be used
    series: list[Series]
    complaint: InputError | None = None  # what the user named cannot be this table

    @cached_property
    def x(self) -> Floats:
        return rough(self.arguments)

    @property
    def is_known(self) -> bool:
        return any(series.model for series in self.series)

    @property
    def columns(self) -> list[tuple[Column, Series]]:
        return [*zip(self.table.columns, self.series, strict=True)]


def lines_of(guesses: list[TableGuess], usable: bool = False) -> set[Line]:
    """The lines that their rows stand in; if `usable`, only the rows that have an argument."""
    lines: set[Line] = set()
    for guess in guesses:
        table, rows = guess.table, [x is not None or not usable for x in guess.arguments]
        lines.update(argument.line for argument in compress(table.arguments, rows))
        for cells in ([row.cell for row in table.arguments], *(c.cells for c in table.columns)):
            own = [*filter(None, compress(cells, rows))]
            lines.update(cell.line for cell in own)
            lines.update(part.line for cell in own if cell.start for part in cell.parts)
    return lines
