"""The cells of a stated table that deserve a second look on a scanned page."""

from collections.abc import Iterator

from ...errors import InputError
from ..description.model import Description
from ..judge.tables import judged
from ..page import Document, Page, Query
from ..transcript import Transcript
from .files import placed


def queries_for(page: Page, description: Description) -> list[Query]:
    try:
        found = [placed(table, Document([page]), description.boxes) for table in description.tables]
    except InputError:
        return []
    return [query for own in found if own.transcript for query in _queries(own.transcript)]


def _queries(transcript: Transcript) -> Iterator[Query]:
    table = judged(transcript, 0)
    for own, column in zip(transcript.columns, table.columns, strict=True):
        for row, finding in column.verdicts.findings().items():
            if cell := own.cells[row]:
                yield Query(cell.line, cell.left, cell.right, cell.words, finding.read)
    missing = {(f.column - 1, f.argument): f for column in table.columns for f in column.missing}
    for x, at, place in transcript.gaps:
        if place:
            read = missing[at, transcript.written(x)].read
            yield Query(place.line, place.left, place.right, (), read, may_tell=True)
