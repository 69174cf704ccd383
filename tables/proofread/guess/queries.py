"""The places on a scanned page that deserve a second look, once its series are known."""

import re
from collections.abc import Iterator
from statistics import median

import numpy as np

from ...errors import InputError
from ..figures.cells import Cell, Cells
from ..findings import CheckedColumn, CheckedTable
from ..judge.tables import judged
from ..page import Document, Line, Page, Query
from .request import Request
from .series.survey import Survey
from .study import study_of
from .transcripts import transcript_of

_NEIGHBOURS = 6  # cells above and below that show where a column stands


def queries_on(page: Page, request: Request | None = None) -> list[Query]:
    try:
        study = study_of(page.name, Document([page]), request or Request())
        surveys = [survey for survey in study.surveys if not survey.complaint]
        tables = [judged(transcript_of(survey, 0, trusting=True)[0], 0) for survey in surveys]
    except InputError:
        return []
    # A line may have been copied, less the parts in its margin.
    own = {line.number: line for line in page.lines}
    found = (query for pair in zip(surveys, tables, strict=True) for query in _queries(*pair))
    is_open = not all(
        (column.quantity and not column.faults) or column.repeats_argument
        for table in tables
        for column in table.columns
    ) or any(row.argument is None for table in tables for row in table.rows)
    # With a rule in it, what was taken for a cell is more likely two.
    whole = (query for query in found if not any(word.ruled for word in query.words[1:]))
    return [query._replace(line=own[query.line.number], may_tell=is_open) for query in whole]


def _queries(survey: Survey, table: CheckedTable) -> Iterator[Query]:
    for column, given in zip(table.columns, survey.table.columns, strict=True):
        is_full = sum(map(bool, given.cells)) > len(given.cells) / 2  # a figure is due in each row
        for row, verdict in enumerate(column.verdicts):
            cell = given.cells[row]
            if cell and (not verdict or verdict.finding):
                expected = verdict.finding.read if verdict and verdict.finding else ""
                yield _query(cell.line, cell, _beside(survey, given.cells, row), expected)
            is_missing = not cell and is_full and survey.arguments[row] is not None
            if is_missing and (near := _beside(survey, given.cells, row)):
                line = survey.table.arguments[row].line
                yield _query(line, None, near, _expected(survey, column, row))
    arguments = [argument.cell for argument in survey.table.arguments]
    for at, checked in enumerate(table.rows):
        cell = arguments[at]
        for finding in checked.findings:
            if cell and finding.printed == cell.text:
                expected = _as_printed(finding.read, cell.text)
                yield _query(cell.line, cell, _beside(survey, arguments, at), expected)


def _as_printed(argument: str, printed: str) -> str:
    """Without the degree, if the cell has only the minutes; and with 0′, if it has both."""
    degrees, mark, minutes = argument.partition("°")
    fields = len(re.findall(r"\d+", printed))
    if not mark or ("°" in printed and fields == 1):
        return argument
    if fields > 1:
        return f"{degrees}° {minutes or '0′'}"
    return (minutes or "0′") if fields == 1 and (minutes or "′" in printed) else degrees


def _beside(survey: Survey, cells: Cells, row: int) -> list[Cell]:
    """The nearest cells of the same column of the page."""
    stride = survey.table.across or 1
    rows = (row + side * n * stride for n in range(1, _NEIGHBOURS + 1) for side in (-1, 1))
    near = [cell for at in rows if 0 <= at < len(cells) and (cell := cells[at])]
    own = cells[row]
    anchor = own or (near[0] if near else None)
    # At the end of a block, the next rows stand elsewhere.
    return [c for c in near if anchor and c.left < anchor.right and anchor.left < c.right][
        :_NEIGHBOURS
    ]


def _query(line: Line, cell: Cell | None, near: list[Cell], expected: str) -> Query:
    lefts = [median(c.left for c in near)] if near else []
    rights = [median(c.right for c in near)] if near else []
    if cell:
        alike = [c for c in near if abs(len(c.text) - len(expected or cell.text)) < 2]
        lefts = [cell.left, *([median(c.left for c in alike)] if alike else [])]
        rights.append(cell.right)
    return Query(line, min(lefts), max(rights), cell.words if cell else (), expected)


def _expected(survey: Survey, column: CheckedColumn, row: int) -> str:
    """Roughly what an empty place should hold; the reading is judged like any other."""
    series = survey.series[column.number - 1]
    if not series.model or not np.isfinite(value := series.model.predicted(survey.x[[row]])[0]):
        return ""
    text = f"{value:.{max(0, min(14, column.places))}f}"
    near = (e for at in range(row - 1, max(-1, row - 4), -1) if (e := series.entries.cells[at]))
    tail = next(near, None)
    return text.replace(".", "")[-tail.tail :] if tail and tail.tail else text
