"""What is asked of an approximation, and why it may not be had."""

from enum import Enum, auto
from fractions import Fraction
from typing import NamedTuple


class Goal(NamedTuple):
    """The error is to be at most `within` at every double from `start` to `stop`."""

    start: float
    stop: float
    within: Fraction
    relative: bool = False
    pieces: int | None = None  # None leaves their number open
    spreadsheet: bool = False  # whose arithmetic takes nearly equal numbers for equal


class Cause(Enum):
    UNDEFINED = auto()
    EDGE = auto()  # of the domain: it has a value there, but none beyond
    POLE = auto()
    JUMP = auto()
    ZERO = auto()  # of which there is no relative error
    TOO_LARGE = auto()  # for a double
    TOO_SMALL = auto()
    NO_DISCS = auto()  # a primitive has no bound in the complex plane
    EFFORT = auto()  # the cover takes too much
    SEARCH = auto()  # or the search for pieces does
    ROUNDING = auto()
    PIECES = auto()


class Unattainable(Exception):
    """`where` is an argument, and `best` an accuracy that has been attained instead."""

    def __init__(self, cause: Cause, where: float = 0.0, best: Fraction | None = None) -> None:
        self.cause, self.where, self.best = cause, where, best
