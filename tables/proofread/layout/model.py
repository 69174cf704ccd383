"""What the layout is made of, from a line's cells to the finished transcription."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from ..reading.document import Line

NO_ROW = "it is no row of the table"


class Cell(NamedTuple):
    text: str
    line: Line


@dataclass(slots=True)
class Run:
    """Rows that follow each other with no text between them, and the text above them."""

    position: int
    head: list[Line]
    rows: list[list[Cell]]
    headings: list[str] = field(default_factory=list)
    leads: Line | None = None  # the line that gave the first row its leading digits


Grid = list[Run]  # runs whose rows all have the same columns
Unused = list[tuple[Line, str]]  # lines with figures that were not read, and why


@dataclass(slots=True)
class Argument:
    """A row's argument: degrees if the column is written as an angle, else the bare number."""

    text: str
    value: Fraction | None
    damage: str = ""
    implied: Fraction | None = None  # 1° or 1′, if only the part below that is printed


@dataclass(slots=True)
class Row:
    line: Line
    argument: Argument
    cells: list[Cell]
    echoes: tuple[Cell, ...] = ()  # the argument again, as at the right margin


@dataclass(slots=True)
class Transcription:
    """One table, with its blocks and pages put one below the other."""

    rows: list[Row]
    headings: list[str]
    argument_heading: str = ""
    angle: bool = False
    title: str = ""


@dataclass(slots=True)
class Layout:
    tables: list[Transcription]
    unused: Unused
    description: str
    lines: list[Line]
    firm: bool  # the file itself says where every cell ends
