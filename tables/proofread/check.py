"""Proofreading a transcription or a scan."""

from collections.abc import Mapping
from functools import partial

from ..errors import InputError
from ..geodesy.ellipsoids import Ellipsoid
from .guess.queries import queries_on
from .guess.request import Columns, Request
from .guess.study import Study, naming, study_of
from .page import Page
from .report import Report, report_on
from .sources import Pages, Progress, Sources, read_sources


class Refusal(InputError):
    """The pages were read, but cannot be checked. They may still be worth a transcription."""

    pages: list[Page]


def check(
    source: Sources,
    *,
    columns: Columns | None = None,
    ellipsoid: Ellipsoid | str | None = None,
    tolerance: int = 1,
    at: Mapping[str, object] | None = None,
    pages: Pages | None = None,
    progress: Progress | None = None,
) -> Report:
    """Proofread a table, given as a path, as bytes or as an open file; or several, as one book.

    `columns` and `ellipsoid` overrule what would be worked out. An error of `tolerance` units in
    the last place is listed but passes. `pages` chooses, as in "3-7,12"; `progress` is told how
    many pages are read, and how many there are.
    """
    if type(tolerance) is not int or tolerance < 0:
        raise InputError("the tolerance is a whole number of units in the last place, 0 or more")
    request = Request.of(columns, ellipsoid, at)
    name, document = read_sources(source, pages, partial(queries_on, request=request), progress)
    try:
        with naming(name):
            found = study_of(name, document, request)
        document = found.document  # Of the rival ways to cut a text into cells, one is now chosen.
        report = report_on(found, tolerance)
        require_cells(report)
    except InputError as error:
        refusal = Refusal(str(error))
        refusal.pages = document.pages
        raise refusal from None
    return report


def study(
    source: Sources, request: Request, pages: Pages | None = None, progress: Progress | None = None
) -> Study:
    name, document = read_sources(source, pages, partial(queries_on, request=request), progress)
    with naming(name):
        return study_of(name, document, request)


def require_cells(report: Report) -> None:
    summary = report.summary
    if summary.cells + summary.differenced + summary.doubtful or any(
        c.misfit for c in report.columns
    ):
        return
    count = len(report.unchecked_columns)
    if not count:
        raise InputError(f"{report.file}: no table was found in it: no column holds figures")
    raise InputError(
        f"{report.file}: nothing could be checked: "
        + (f"none of its {count} columns is" if count > 1 else "its column is not")
        + " a known function, or smooth enough for a check by differences; "
        "name them with --columns, as in --columns log_V"
    )
