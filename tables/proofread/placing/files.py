"""Each table of a description, placed on the pages of a file."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..description.model import DescribedTable, Region
from ..page import Document, Line, Page
from ..transcript import Transcript
from .choice import chosen
from .likeness import LIKE, Target
from .orders import stated_runs
from .patterns import Record
from .readings import Readings
from .runs import LONG, Text
from .search import Search
from .transcripts import transcript_of

_BESIDE = 2  # lines from a row, within which another that looks alike is not passed over
_SOUND = 0.9  # of the figures are right, so that no other way to cut the lines need be tried
_CLEARLY = 1.05  # times better must a later cut be, since a misprint may suit it by chance
_UNPLACED = "it looks like a row of the table, but its argument was not found"


class Placement(NamedTuple):
    transcript: Transcript | None  # None if the table is not in the file
    pages: list[Page]
    unused: dict[Line, str]
    stray_readings: list[str]
    right: float  # the share of its figures, give or take a unit
    bits: float  # by which they are like the right ones
    cells: int
    named: int  # rows that print their arguments


@np.errstate(all="ignore")
def placed(table: DescribedTable, document: Document, boxes: Sequence[str] = ()) -> Placement:
    """`boxes` are the regions of the whole description, by which the pages were read."""
    targets = [
        Target(number, column, table.range, towards)
        for number, column in enumerate(table.columns)
        for towards in (0, 1, -1)[: 3 if column.defined.differences and column.quantity else 1]
    ]
    best: tuple[float, list[Page], list[tuple[Text, list[Record]]]] = (0, document.pages, [])
    for pages in (document.pages, *document.rivals):
        found = [*_in_regions(table, targets, pages, boxes)]
        records = [record for _, own in found for record in own]
        # A figure that had to be pieced together from two cells speaks against this cut.
        pieced = sum(p.span.is_apart for record in records for p in record.placed[1:] if p)
        named = sum(record.is_named for record in records)
        bits = sum(record.bits + record.count for record in records) + LIKE * (named - pieced / 2)
        best = (bits, pages, found) if bits > _CLEARLY * best[0] else best
        lines = sum(len(text.lines) for text, _ in found)
        is_whole = named == len(records) > lines / 3 and not any(
            _left_beside(*own) for own in found
        )
        is_sound = sum(r.right for r in records) > _SOUND * sum(r.count for r in records)
        # Another cut may show that a word which is passed over is a part of a figure.
        is_bare = not any(own.other_words for own in {record.pattern for record in records})
        if is_whole and ((is_sound and not pieced and is_bare) or lines > LONG):
            break
    _, pages, found = best
    records, readings = [r for _, own in found for r in own], Readings(table, pages)
    count = sum(record.count for record in records)
    transcript = transcript_of(table, targets, records, readings) if count else None
    unused = {line: _UNPLACED for text, own in found for line in _left_beside(text, own)}
    right = sum(record.right for record in records) / max(1, count)
    bits, named = sum(r.bits for r in records), sum(r.is_named for r in records)
    return Placement(transcript, pages, unused, readings.strays(), right, bits, count, named)


def _in_regions(
    table: DescribedTable, targets: list[Target], pages: list[Page], boxes: Sequence[str]
) -> Iterator[tuple[Text, list[Record]]]:
    """A column without a formula can be told only by its place: unless one is stated, its own."""
    is_known = all(column.quantity for column in table.columns)
    usual = () if is_known else (table.variable.name, *(column.name for column in table.columns))
    for region in table.regions or [Region()]:
        text = Text([line for page in pages for line in _lines_in(region, page, boxes)])
        if order := region.columns or usual:
            runs = [*stated_runs(table, targets, text, order)]
        else:
            runs = Search(table, targets, text).runs()
        yield text, chosen(runs, text)


def lines_in(table: DescribedTable, pages: list[Page], boxes: Sequence[str]) -> int:
    """How many lie within its regions."""
    return sum(
        len(_lines_in(r, page, boxes)) for r in table.regions or [Region()] for page in pages
    )


def _lines_in(region: Region, page: Page, boxes: Sequence[str]) -> Sequence[Line]:
    is_boxed = page.region and boxes[page.region - 1] == region.box
    if region.page not in (0, page.number) or (region.box and not is_boxed):
        return ()
    return [x for x in page.lines if x.number in region.lines] if region.lines else page.lines


def _left_beside(text: Text, records: list[Record]) -> list[Line]:
    """The lines among the rows, or next to them, whose figures have the shapes of the table's."""
    rows = {record.at: record for record in records if not record.pattern.period}
    used = {cell.line for r in records if r.pattern.period for cell in r.cells if cell}
    ends = (at for at in rows if at - 1 not in rows or at + 1 not in rows)
    near = {at + n: rows[at] for at in ends for n in range(-_BESIDE, _BESIDE + 1)}
    left = []
    for at, row in sorted(near.items()):
        if at in rows or not 0 <= at < len(text.lines) or text.lines[at] in used:
            continue
        pattern, words = row.pattern, text.words(at)
        figures = [own for own in pattern.fields if own.target]
        shapes = {mask for own in figures for mask in own.shapes if mask.count("0") > 2}
        count = sum(any(span.mask in shapes for span in word.spans) for word in words)
        arguments = (x for word in words[:1] for x in pattern.whole_readings(word.cell.text))
        is_outside = pattern.argument == 0 and {x in pattern.table.range for x in arguments} == {
            False
        }
        if (
            2 * count > len(figures)
            and not is_outside
            and len(words) <= 2 * len(row.words or words)
        ):
            left.append(text.lines[at])
    return left
