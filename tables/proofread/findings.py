"""What proofreading finds, cell by cell and column by column."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple, overload

from ..geodesy.ellipsoids import Ellipsoid
from .description.truth import Truth
from .figures.entries import Entry
from .page import Box, Line
from .transcript import TranscribedColumn, Transcript

EXACT, LAST_DIGIT, WRONG, UNREADABLE = "exact", "last_digit", "wrong", "unreadable"
DIFFERENCED, DOUBTFUL = "differenced", "doubtful"  # these were not judged, and are counted apart
MISSING = "missing"  # stated, and not found
_MOST_NAMED = 6


@dataclass(frozen=True, slots=True)
class Finding:
    """One wrong cell; or the worst cell of a fault that `count` cells of a column share."""

    line: int
    argument: str
    quantity: str
    printed: str  # as it stands in the file
    correct: Decimal | None  # on the printed scale; None where the quantity has no value
    units_off: int | None
    kind: str
    read: str  # what should stand there, in the table's own notation
    passes: bool = False
    remark: str = ""
    count: int = 1
    page: str = ""
    label: str = ""  # the quantity, as the books write it
    column: int = 0
    box: Box | None = None  # on a scanned page
    note: str = ""  # by the person who described the table


class _Judged(NamedTuple):
    cells: int
    exact: int
    last_digit: int
    wrong: int
    unreadable: int


class Summary(_Judged):
    """As a tuple it holds the cells that were recomputed and judged; the others are beside it."""

    differenced = 0  # checked only by their differences
    doubtful = 0  # on a scan, and read with too little certainty to be judged
    missing = 0  # stated, but not found

    @classmethod
    def of(cls, statuses: Counter[str]) -> "Summary":
        counts = [statuses[name] for name in cls._fields[1:]]
        summary = cls(sum(counts), *counts)
        summary.differenced, summary.doubtful = statuses[DIFFERENCED], statuses[DOUBTFUL]
        summary.missing = statuses[MISSING]
        return summary


class Verdict(NamedTuple):
    """On one cell. Figures count in units of the last of `places`, on the printed scale."""

    status: str
    printed: int | None
    correct: int | None
    places: int
    finding: Finding | None = None

    @property
    def error(self) -> int | None:
        return None if self.printed is None or self.correct is None else self.printed - self.correct


class Verdicts(Sequence[Verdict | None]):
    """One for each row of a column. An entry that is plainly exact stands for its own verdict,
    since a table may have millions."""

    def __init__(self, kept: Iterable[Verdict | Entry | None] = ()) -> None:
        self._kept = list(kept)

    def __len__(self) -> int:
        return len(self._kept)

    @overload
    def __getitem__(self, row: int) -> Verdict | None: ...
    @overload
    def __getitem__(self, row: slice) -> "Verdicts": ...
    def __getitem__(self, row: int | slice) -> "Verdict | Verdicts | None":
        if isinstance(row, slice):
            return Verdicts(self._kept[row])
        kept = self._kept[row]
        if isinstance(kept, Entry):
            return Verdict(EXACT, kept.units, kept.units, kept.places)
        return kept

    def __setitem__(self, row: int, verdict: Verdict | None) -> None:
        self._kept[row] = verdict

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and [*self] == [*other]

    def findings(self) -> dict[int, Finding]:
        """By row."""
        kept = enumerate(self._kept)
        return {row: v.finding for row, v in kept if isinstance(v, Verdict) and v.finding}

    def statuses(self) -> Counter[str]:
        return Counter(v.status if isinstance(v, Verdict) else EXACT for v in self._kept if v)


@dataclass
class CheckedColumn:
    """What a column was taken for. Without a `quantity` it was not recomputed."""

    number: int  # among the table's columns, not counting the argument
    heading: str
    places: int
    quantity: str | None = None
    label: str = ""
    unit: str = ""
    power: int = 0  # the figures are the quantity times this power of ten
    notation: str = ""
    remark: str = ""
    at: dict[str, str] = field(default_factory=dict)
    verdicts: Verdicts = field(default_factory=Verdicts, repr=False)
    faults: list[Finding] = field(default_factory=list)
    repeats_argument: bool = False
    ellipsoid: Ellipsoid | None = None  # if its quantity depends on one
    constant: str = ""  # within its quantity, and fitted to the figures
    least_slip: int = 0  # if it was checked by its differences: the units from which a slip shows
    misfit: bool = False  # it is not what the user named, and so its cells were not judged
    wordy: bool = False  # it holds words, which nobody expects to be checked
    short_rows: list[int] = field(default_factory=list, repr=False)  # judged at fewer places
    missing: list[Finding] = field(default_factory=list, repr=False)
    transcribed: TranscribedColumn | None = field(default=None, repr=False, compare=False)

    @property
    def truth(self) -> Truth | None:
        return self.transcribed.truth if self.transcribed and not self.misfit else None

    @property
    def statuses(self) -> Counter[str]:
        return self.verdicts.statuses() + Counter({MISSING: len(self.missing)})

    @property
    def summary(self) -> Summary:
        return Summary.of(self.statuses)

    @property
    def name(self) -> str:
        return self.label or self.heading or f"column {self.number}"


@dataclass(frozen=True, slots=True)
class CheckedRow:
    """A row of a transcript. It copies nothing, since a table may have a million."""

    transcript: Transcript = field(repr=False, compare=False)
    index: int
    findings: tuple[Finding, ...] = ()  # on its argument

    @property
    def line(self) -> Line:
        return self.transcript.lines[self.index]

    @property
    def printed(self) -> str:
        cell = self.transcript.cells[self.index]
        return cell.text if cell else ""

    @property
    def argument(self) -> Fraction | None:
        """None if the row could not be used."""
        return self.transcript.arguments[self.index]

    @property
    def written(self) -> str:
        return "" if self.argument is None else self.transcript.written(self.argument)

    @property
    def cells(self) -> list[str]:
        cells = (column.cells[self.index] for column in self.transcript.columns)
        return [cell.text if cell else "" for cell in cells]


@dataclass
class CheckedTable:
    argument: str  # what it is, in words
    argument_heading: str
    rows: list[CheckedRow]
    columns: list[CheckedColumn]
    transcript: Transcript = field(repr=False, compare=False)


class UnusedLine(NamedTuple):
    line: int
    text: str
    reason: str
    page: str = ""


def some_of(items: list[str]) -> str:
    more = len(items) - _MOST_NAMED
    return ", ".join(items[:_MOST_NAMED]) + (f" and {more:,} more" if more > 0 else "")
