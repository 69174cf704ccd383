"""A transcript: which figure of the page stands for which cell of a described table.

It is all that the judge is given, whether a user stated the table or we guessed it.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal, NamedTuple

from ..formulas.variables import Variable
from ..geodesy.ellipsoids import Ellipsoid
from .description.model import DescribedTable, Reading
from .description.truth import Truth
from .figures.cells import Cell, Cells
from .figures.entries import Entries
from .figures.samples import Floats, rough
from .page import Line, Page

# What a column holds. A "misfit" is not what --columns named; an "argument" repeats that.
Role = Literal[
    "values", "differences", "parts", "margin", "smooth", "misfit", "argument", "words", "unknown"
]
NO_COLUMN = "no column was found for its figures"  # as the reason for an unused line


class Differences(NamedTuple):
    """printed = sign · (the entry `towards` − the own entry) · 10^power / parts of the step."""

    of: int
    towards: int  # +1: the row below, -1: the row above
    sign: int  # 0: sizes only
    power: int
    per: Fraction | None  # the argument's 1′ or 1″, if they are not for a whole step
    share: float = 1.0  # of the cells that bear this out

    def factor(self, step: Fraction) -> Fraction:
        factor = Fraction(10) ** self.power
        return factor * self.per / abs(step) if self.per and step else factor


class Smoothness(NamedTuple):
    """What a column's own differences say of it."""

    tested: list[int]  # the rows in which a slip would have shown
    suspects: dict[int, int]  # row: by how many units its figure seems too large
    order: int
    least: int  # from this size on a slip shows, away from the ends

    @property
    def ends(self) -> int:
        """The rows at each end that no difference has in its middle. Only a gross slip shows."""
        return max(2, self.order // 2)


class ArgumentFault(NamedTuple):
    cell: Cell
    kind: str
    remark: str
    read: str


class Gap(NamedTuple):
    """A stated cell that was not found."""

    x: Fraction
    column: int
    place: Cell | None = None  # without text: where it would stand, if its row was found


@dataclass(eq=False)
class TranscribedColumn:
    heading: str
    cells: Cells
    entries: Entries
    role: Role = "unknown"
    remark: str = ""
    truth: Truth | None = None
    differences: Differences | None = None
    share: Fraction | None = None  # of a step, for proportional parts
    smooth: Smoothness | None = None
    own_places: dict[int, int] = field(default_factory=dict)  # of rows that differ from the rest
    drops_zeros: bool = False  # at the end of its figures
    n_marks: Literal["", "negative", "positive"] = ""  # the numbers whose logarithms have an n
    tens: dict[int, int] = field(default_factory=dict)  # by row: the 10 that is due in '− 10'
    stars: dict[int, bool] = field(default_factory=dict)  # by row: whether one is due
    wrong_scale: str = ""  # how its unit or its power of ten contradicts what is stated
    unsure: dict[int, str] = field(default_factory=dict)  # rows that are not judged, and why
    readings: dict[int, Reading] = field(default_factory=dict)
    judged: dict[int, Any] = field(default_factory=dict, repr=False)  # the judge's own memory

    @cached_property
    def has_dashes(self) -> bool:
        """Whether a dash stands for the leading digits that are left out."""
        ends = [entry.kept for entry in self.entries.cells if entry and entry.tail and entry.kept]
        return 2 * sum(figure.negative for figure in ends) > len(ends)


@dataclass(eq=False)
class Transcript:
    """One row for each argument, however the page was set."""

    arguments: list[Fraction | None]  # None where a row cannot be used
    lines: list[Line]
    cells: Cells  # of the arguments
    columns: list[TranscribedColumn]
    written: Callable[[Fraction], str]  # an argument, for a reader
    printed: Callable[[Fraction], Fraction]  # and as a decimal in the table's own measure
    meaning: str  # what the argument is, in words
    layout: str
    variable: Variable | None = None
    heading: str = ""
    across: int = 0  # by double entry: so many arguments to a printed row
    faults: dict[int, list[ArgumentFault]] = field(default_factory=dict)
    readings: dict[int, Reading] = field(default_factory=dict)  # of its arguments, by their rows
    gaps: list[Gap] = field(default_factory=list)
    stated: DescribedTable | None = None  # unless it was guessed

    @cached_property
    def x(self) -> Floats:
        return rough(self.arguments)


@dataclass
class TranscribedFile:
    name: str
    pages: list[Page]
    lines: Sequence[Line]
    tables: list[Transcript]
    ellipsoid: Ellipsoid
    ellipsoid_reason: str
    unused: dict[Line, str] = field(default_factory=dict)  # lines with figures that were left
    notes: list[str] = field(default_factory=list)
    stated_as: str = ""  # the name of the user's description
    stray_readings: list[str] = field(default_factory=list)  # that fit no cell
    absent: list[str] = field(default_factory=list)  # the titles of stated tables not in the file
    boxes: list[str] = field(default_factory=list)  # to which the pages were cut
    ends_abruptly: bool = False  # no line end follows the last line
