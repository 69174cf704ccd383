"""A figure in the notation that was asked for."""

from .angles import dms
from .numbers import book_logarithm, book_number, plain
from .sixtieths import SEXAGESIMAL, sexagesimal

NOTATIONS = ("book", "plain", "dms")  # dms is for a number of seconds of arc
TABLE_NOTATIONS = (*NOTATIONS, SEXAGESIMAL)


def written(units: int, places: int, notation: str, is_log: bool, negative: bool = False) -> str:
    if notation == SEXAGESIMAL:  # whose places are sixtieths
        return sexagesimal(units, places)
    if notation == "dms":
        return dms(units, places)
    if notation == "book":
        return book_logarithm(units, places, negative) if is_log else book_number(units, places)
    return plain(units, places)
