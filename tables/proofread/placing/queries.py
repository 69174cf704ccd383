"""The cells of a stated table that deserve a second look on a scanned page."""

from ...errors import InputError
from ..description.model import Description
from ..judge.tables import judged
from ..page import Document, Page, Query
from ..queries import queries_in
from .files import placed


def queries_for(page: Page, description: Description) -> list[Query]:
    try:
        found = [placed(table, Document([page]), description.boxes) for table in description.tables]
    except InputError:
        return []
    tables = [judged(own.transcript, 0) for own in found if own.transcript]
    return [query for table in tables for query in queries_in(table)]
