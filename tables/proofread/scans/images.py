"""From an image to its pages, with both looks."""

import threading
from collections.abc import Callable
from dataclasses import replace

from ..page import Page, Query
from .first_look import Sheet, prints_in, sheet_of
from .pictures import Picture
from .regions import Region
from .second_look import looked_again

Queries = Callable[[Page], list[Query]]

_ROUNDS = 2
_ASKING = threading.Lock()  # The search for series is Python's work, which threads do not speed.


def _mended(page: Page, sheet: Sheet, queries: Queries) -> Page:
    """Cells that are read anew may bring a column to light, whose own cells then get their turn."""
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
    prints, turns = prints_in(picture, region)
    blank = replace(blank, scanned=True, picture=replace(picture, turns=turns))
    pages = []
    for on, side in zip(prints, [", left", ", right"] if len(prints) == 2 else [""], strict=False):
        sheet = sheet_of(on, blank.name + side)
        page = replace(blank, name=blank.name + side, lines=sheet.lines)
        pages.append(_mended(page, sheet, queries) if queries and page.lines else page)
    return pages or [blank]
