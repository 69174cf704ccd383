"""Moving the cut between two columns, where only a space parts them.

A space may stand between two figures or within one. The layout can only guess; a function knows.
"""

from collections.abc import Iterator
from dataclasses import replace

from ..figures.cells import Cells
from .layout.joins import are_groups
from .layout.model import Column
from .request import Request
from .series.columns import survey_of
from .series.survey import Survey
from .worth import worth_of

_SAMPLE = 40
_MOST = 0.7  # of the rows; the others may be damaged
_MOST_TRIED = 8

_Cut = list[Cells]


def recut(survey: Survey, request: Request) -> Survey:
    if request.entries or not survey.is_known:
        return survey
    at = tried = 0
    while at < len(survey.series) and tried < _MOST_TRIED:
        columns = survey.table.columns
        for cut in _other_cuts(survey, at):
            tried += 1
            new = [Column(columns[at].heading * (not n), cells) for n, cells in enumerate(cut)]
            table = replace(survey.table, columns=[*columns[:at], *new, *columns[at + 2 :]])
            other = survey_of(table, request, thorough=False)
            if _clean(other) > _clean(survey) and worth_of(other) > worth_of(survey):
                survey, at = other, at - 1
                break
        at += 1
    return survey


def _clean(survey: Survey) -> float:
    """How many of its columns are right as they stand, less a half for each of the others."""
    return sum(1 if series.is_clean else -0.5 for series in survey.series)


def _other_cuts(survey: Survey, at: int) -> Iterator[_Cut]:
    """Each stands for this column and the next, if there is one."""
    columns, series = survey.table.columns[at : at + 2], survey.series[at : at + 2]
    if all(s.is_clean for s in series) or any(c.echo or c.part for c in columns):
        return
    first, *others = (column.cells for column in columns)
    heads, tails = zip(
        *(c.cut(c.text.rfind(" ")) if c else (None, None) for c in first), strict=True
    )
    # A function that nearly fits may have been given a word too many.
    too_long = series[0].model and not series[0].is_clean and _mostly([*map(bool, tails)], first)
    for second in others:
        pairs = [(a, b) for a, b in zip(first[:_SAMPLE], second, strict=False) if a and b]
        if _mostly([a.is_close_to(b) for a, b in pairs], first) and not series[1].is_clean:
            if series[0].model or _mostly([are_groups(a.text, b.text) for a, b in pairs], first):
                yield [_joined(first, second)]
            if too_long:
                yield [[*heads], _joined([*tails], second)]
    if too_long:
        yield [[*heads], [*tails], *others]


def _mostly(marks: list[bool], cells: Cells) -> bool:
    return sum(marks[:_SAMPLE]) > _MOST * sum(map(bool, cells[:_SAMPLE]))


def _joined(first: Cells, second: Cells) -> Cells:
    return [a.joined(b) if a and b else a or b for a, b in zip(first, second, strict=True)]
