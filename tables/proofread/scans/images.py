"""From an image to its pages: a first reading of everything, and a second of what is queried."""

import threading
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from ...errors import InputError
from ..page import Page, Query
from .first_look import Sheet, prints_in, sheet_of, size_of_figures
from .pictures import Picture
from .regions import Region
from .second_look import looked_again

Queries = Callable[[Page], list[Query]]

_ROUNDS = 2
# Figures so much smaller than the prose around them are read again, at their own scale.
_SMALL_TYPE = 0.75
_ASKING = threading.Lock()  # Queries are found in pure Python, which threads do not speed up.


def _mended(page: Page, sheet: Sheet, queries: Queries) -> Page:
    """Cells that are read anew may make a column recognisable, and so there is a second round."""
    for _ in range(_ROUNDS):
        with _ASKING:
            asked = queries(page)
        sheet, before = looked_again(sheet, asked), page
        page = replace(page, lines=sheet.lines)
        is_same = [line.text for line in page.lines] == [line.text for line in before.lines]
        if is_same or not any(query.may_tell for query in asked):
            break
    return page


def read_image(
    blank: Page, picture: Picture, queries: Queries | None, region: Region | None
) -> list[Page]:
    """The blank page with the image's lines; or two pages, if the image shows an open book."""
    sheets, turns = _sheets(blank.name, picture, region, 1)
    if (size := size_of_figures(sheets)) < _SMALL_TYPE:
        with suppress(InputError):  # The page may be too large at that scale.
            sheets, turns = _sheets(blank.name, picture, region, size)
    blank = replace(blank, scanned=True, picture=replace(picture, turns=turns))
    pages = []
    for sheet in sheets:
        page = replace(blank, name=sheet.name, lines=sheet.lines)
        pages.append(_mended(page, sheet, queries) if queries and page.lines else page)
    return pages or [blank]


def _sheets(
    name: str, picture: Picture, region: Region | None, size: float
) -> tuple[list[Sheet], int]:
    prints, turns = prints_in(picture, region, size)
    names = [f"{name}, left", f"{name}, right"] if len(prints) == 2 else [name]
    return [*map(sheet_of, prints, names)], turns
