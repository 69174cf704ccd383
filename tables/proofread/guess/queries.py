"""The places on a scanned page that deserve a second look, once its series are known."""

from ...errors import InputError
from ..judge.tables import judged
from ..page import Document, Page, Query
from ..queries import queries_in
from .file_guess import guess_file
from .request import Request
from .transcripts import transcript_of


def queries_on(page: Page, request: Request | None = None) -> list[Query]:
    try:
        file = guess_file(page.name, Document([page]), request or Request())
        guesses = [guess for guess in file.guesses if not guess.complaint]
        tables = [judged(transcript_of(guess, 0, trusting=True)[0], 0) for guess in guesses]
    except InputError:
        return []
    # A line may have been copied, less the parts in its margin.
    own = {line.number: line for line in page.lines}
    found = (query for table in tables for query in queries_in(table))
    is_open = not all(
        (column.quantity and not column.faults) or column.repeats_argument
        for table in tables
        for column in table.columns
    ) or any(row.argument is None for table in tables for row in table.rows)
    # With a rule in it, what was taken for a cell is more likely two.
    whole = (query for query in found if not any(word.ruled for word in query.words[1:]))
    return [query._replace(line=own[query.line.number], may_tell=is_open) for query in whole]
