"""The grids in which cells stand, and the tables that a grid holds."""

from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from ...figures.cells import Cell, Cells
from ...page import Line


@dataclass(frozen=True)
class Grid:
    lines: list[Line]  # where each row begins
    columns: list[Cells]
    description: str
    loose: bool = False  # only the order of the words says in which column each stands
    headings: tuple[str, ...] = ()  # where they do not stand above their columns
    strays: tuple[Cell, ...] = ()  # words in its rows that are of no column


class Argument(NamedTuple):
    """Values are as printed: an angle in degrees, or a number whose meaning is still open."""

    line: Line
    cell: Cell | None
    printed: Fraction | None
    value: Fraction | None  # the same, unless the rows around it plainly say otherwise
    damage: str = ""
    inherited: bool = False  # part of it, such as the degree, is taken from a row above


class Echo(NamedTuple):
    """A column that repeats the argument, as its complement or in another unit."""

    slope: Fraction
    offset: Fraction
    values: list[float]  # NaN where there is none
    play: float  # by how much its rounding may miss
    angle: bool


@dataclass(frozen=True)
class Column:
    heading: str
    cells: Cells
    echo: Echo | None = None
    part: int = 0  # its number among the proportional parts of a table by double entry


@dataclass(frozen=True)
class Table:
    """One row for each argument, however the page was set."""

    arguments: list[Argument]
    columns: list[Column]
    description: str
    argument_heading: str = ""
    title: tuple[Line, ...] = ()  # the lines above it, its headings among them
    heads: tuple[Line, ...] = ()  # those headings that have figures, as by double entry
    angle: bool = False  # the arguments have the marks or the fields of one
    gon: bool = False
    regular: bool = False  # the arguments go by round steps
    counted: bool = False  # no argument could be read, so the rows are just counted
    margin: bool = False  # of proportional parts, whose exact values are its arguments
    across: int = 0  # by double entry: so many arguments to a printed row
    loose: bool = False
    strays: tuple[Cell, ...] = ()
