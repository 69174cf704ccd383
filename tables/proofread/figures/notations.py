"""A cell's text as a figure, under the notation that its column is stated to have."""

import re

from ...appendix.definitions import Column
from ...notation.printed import Figure, read_figure
from ...notation.sixtieths import SEXAGESIMAL, read_sixtieths, sexagesimal
from .programs import BRACKETED
from .words import without_units

_UNMARKED_ANGLE = re.compile(r"([-−]?\d{1,3})[ :]+(\d\d?)[ :]+(\d\d?(?:[.,]\d+)?)")


def in_one_notation(texts: list[str], column: Column) -> list[str]:
    """With the marks that the page leaves out, where the figures could not be told without."""
    if column.notation == "dms":
        return [_UNMARKED_ANGLE.sub(r"\1°\2′\3″", text) for text in texts]
    if column.notation == SEXAGESIMAL and column.places == 1:
        read = (read_sixtieths(text, 1) for text in texts)
        return [sexagesimal(x.units, 1) if x else text for x, text in zip(read, texts, strict=True)]
    return texts


def figure_under(text: str, column: Column) -> tuple[Figure, int] | None:
    """And the sixtieths that it has; it then counts the last of them."""
    (text,) = in_one_notation([text], column)
    figure = read_figure(BRACKETED.sub(r"-\1", text) if text[0] == "(" else text.lstrip("+"))
    if figure and figure.angle:
        return figure, 1 + (figure.angle == "″")
    is_decimal = figure and figure.pointed and not figure.damage and " " not in text
    if not is_decimal and (read := read_sixtieths(text)):
        return Figure(str(abs(read.units)), negative=read.units < 0), read.places
    if not figure or figure.damage:
        figure = read_figure(without_units(text))
    return (figure, 0) if figure and column.notation != SEXAGESIMAL else None
