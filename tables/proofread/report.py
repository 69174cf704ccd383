"""What `check` assumed and found, and how it is put together from a study."""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from functools import cached_property

from ..errors import InputError, quoted
from ..geodesy.ellipsoids import Ellipsoid
from .figures.words import masked
from .findings import (
    DOUBTFUL,
    UNREADABLE,
    WRONG,
    CheckedColumn,
    CheckedTable,
    Finding,
    Summary,
    UnusedLine,
)
from .guess.layout.passages import holds_figures
from .guess.series.survey import lines_of
from .guess.study import Study, naming
from .judge.columns import table_of
from .judge.corrections import digits_of
from .judge.kinds import OF_A_COLUMN
from .leftovers import left_out_of
from .notes import notes_on
from .page import Line, Page
from .readers.limits import check_findings

_LONE_FIGURE = re.compile(r"\W*\d{2,4}\W*")
_PAGE_NUMBERS = 0.15  # to a row, at the most
_FEWEST_LINES = 10
_MOST_REASONS = 5  # for one line, which may hold a whole table
_NO_ROW = "it is no row of a table"


@dataclass(frozen=True)
class Report:
    """What `check` assumed and found."""

    file: str
    ellipsoid: Ellipsoid
    ellipsoid_reason: str
    layout: str
    tolerance: int
    unused_lines: list[UnusedLine]
    notes: list[str]
    tables: list[CheckedTable] = field(repr=False)
    pages: list[Page] = field(default_factory=list, repr=False)
    # For the unused lines of which some cells were checked: the figures that were not.
    rests: dict[UnusedLine, list[str]] = field(default_factory=dict, repr=False)
    # Neither recomputed nor tested. Outside the columns, each word that is a figure counts as one.
    unchecked_cells: int = 0

    @property
    def columns(self) -> list[CheckedColumn]:
        """Those whose function is known, or was named."""
        return [column for table in self.tables for column in table.columns if column.quantity]

    @property
    def unchecked_columns(self) -> list[CheckedColumn]:
        """Those that were not recomputed, though their differences may have been tested."""
        every = (column for table in self.tables for column in table.columns)
        return [c for c in every if not (c.quantity or c.repeats_argument or c.wordy)]

    @cached_property
    def _remarks(self) -> list[Finding]:
        found = [fault for column in self.columns for fault in column.faults]
        for table in self.tables:
            columns = [own for column in table.columns if (own := column.verdicts.findings())]
            for at, row in enumerate(table.rows):
                found += row.findings
                found += (
                    own[at] for own in columns if at in own and own[at].kind not in OF_A_COLUMN
                )
        return found

    @cached_property
    def findings(self) -> list[Finding]:
        """The faults of whole columns, then the cells, row by row."""
        return [finding for finding in self._remarks if finding.kind != "doubtful"]

    @cached_property
    def doubtful(self) -> list[Finding]:
        """The cells of a scan that were read with too little certainty to be judged."""
        return [finding for finding in self._remarks if finding.kind == "doubtful"]

    @cached_property
    def summary(self) -> Summary:
        """An argument counts as a cell only if something is wrong with it."""
        columns = (column for table in self.tables for column in table.columns)
        statuses = sum((column.verdicts.statuses() for column in columns), Counter[str]())
        for finding in (f for table in self.tables for row in table.rows for f in row.findings):
            statuses[
                {"misprinted_argument": WRONG, "doubtful": DOUBTFUL}.get(finding.kind, UNREADABLE)
            ] += 1
        return Summary.of(statuses)

    @property
    def passed(self) -> bool:
        """Whether every cell that was checked is within the tolerance, and what was named fits."""
        return all(f.passes for f in self.findings) and not any(c.misfit for c in self.columns)

    @property
    def complete(self) -> bool:
        """Whether every column and every line with figures was recomputed and judged."""
        misfits = any(column.misfit for column in self.columns)
        return not (self.unchecked_columns or self.unused_lines or self.doubtful or misfits)


def report_on(study: Study, tolerance: int) -> Report:
    surveys = [survey for survey in study.surveys if not survey.complaint]
    reasons: dict[Line, dict[str, None]] = defaultdict(dict)
    tables = []
    with naming(study.name):
        for error in (series.tie for survey in surveys for series in survey.series):
            if error:
                raise error
        if not surveys:
            troubles = [page.trouble for page in study.document.pages if page.trouble]
            complaints = [survey.complaint for survey in study.surveys if survey.complaint]
            raise next(iter(complaints), None) or InputError(
                next(
                    iter(troubles),
                    "no table was found in it: no lines with an argument and figures",
                )
            )
        cells = sum(len(survey.arguments) * (1 + len(survey.series)) for survey in surveys)
        findings = 0
        for survey in surveys:
            table, left_out = table_of(survey, tolerance)
            findings += sum(len(column.verdicts.findings()) for column in table.columns)
            if findings:
                check_findings(cells, findings)
            tables.append(table)
            for line, reason in left_out:
                reasons[line][reason] = None
        _refuse_a_broken_end(study, tables)
    notes: list[str] = []
    unused = _unused(study, tables, notes) | {x: _joined([*own]) for x, own in reasons.items()}
    left = left_out_of(surveys, tables, unused, study.lines)
    for line in study.partial:
        if line not in reasons and left.rests.get(line) == []:
            del unused[line]
    order = {line: at for at, line in enumerate(study.lines) if line in unused}
    named = {
        line: UnusedLine(line.number, " ".join(line.text[:200].split()), unused[line], line.page)
        for line in sorted(unused, key=lambda line: order.get(line, 0))
    }
    lines = [*named.values()]
    lines += [
        UnusedLine(1, "", page.trouble, page.name) for page in study.document.pages if page.trouble
    ]
    is_scanned = any(page.scanned for page in study.document.pages)
    notes[:0] = notes_on(surveys, tables, not (lines or left.cells or is_scanned))
    layout = "; ".join(dict.fromkeys(survey.table.description for survey in surveys))
    return Report(
        study.name,
        study.ellipsoid,
        _reason(study),
        layout,
        tolerance,
        lines,
        notes,
        tables,
        study.document.pages,
        {named[line]: rest for line, rest in left.rests.items() if line in named},
        left.cells,
    )


def _joined(reasons: list[str]) -> str:
    more = len(reasons) - _MOST_REASONS
    return "; ".join(reasons[:_MOST_REASONS]) + f"; and {more:,} more such figures" * (more > 0)


def _reason(study: Study) -> str:
    geodetic = [
        s for v in study.surveys for s in v.series if s.model and s.model.source.is_geodetic
    ]
    if study.request.ellipsoid:
        return "as given"
    if not geodetic:
        return "no column depends on it"
    if study.ellipsoid == study.request.declared_ellipsoid:
        return "as the file says"
    return (
        "the nearest known one; none fits well"
        if all(s.damaged for s in geodetic)
        else "from the figures"
    )


def _unused(study: Study, tables: list[CheckedTable], notes: list[str]) -> dict[Line, str]:
    """The lines with figures that no table has taken."""
    used = lines_of([survey for survey in study.surveys if not survey.complaint], usable=True)
    headings = {line.text for survey in study.surveys for line in survey.table.heads}
    places = [at for at, line in enumerate(study.lines) if line in used]
    first, last = (places[0], places[-1]) if places else (0, 0)
    lost = {row.line for table in tables for row in table.rows if row.argument is None}
    unused, pages = {}, {line.page for line in used}
    for at, line in enumerate(study.lines):
        if (line not in used or line in lost) and line.text not in headings:
            within = first < at < last and {study.lines[at - 1], study.lines[at + 1]} <= used
            if (line in lost and len(re.findall("0", masked(line.text))) > 2) or holds_figures(
                line, within
            ):
                unused[line] = "its argument cannot be made out" if line in lost else _NO_ROW
    # A short figure alone on its line is a page number, unless there are too many for that.
    lone = [x for x in study.lines if x not in used and _LONE_FIGURE.fullmatch(x.text[:20])]
    if len(lone) > _FEWEST_LINES + _PAGE_NUMBERS * len(used):
        unused = dict.fromkeys(lone, _NO_ROW) | unused
    # A page without a table is prose, unless it is full of figures; then it is named once.
    for page, count in Counter(line.page for line in unused if line.page not in pages).items():
        first_line, *others = [line for line in unused if line.page == page]
        for line in [first_line] * (count < _FEWEST_LINES) + others:
            del unused[line]
        if count >= _FEWEST_LINES:
            unused[first_line] = (
                f"nor are {count - 1:,} more lines of the page, in which no table was found"
            )
    for cell in (cell for survey in study.surveys for cell in survey.table.strays):
        if masked(cell.text).count("0") > 2 * (cell.line.placed is not None) and cell.line in used:
            unused.setdefault(cell.line, f"{quoted(cell.text)} stands in no column")
    declared = study.request.declared_rows
    if (
        declared
        and len({row.written for table in tables for row in table.rows if row.written}) >= declared
    ):
        # Our own pages have formulas and examples around the table.
        notes += ["The figures in the text around the table were not checked."] * bool(unused)
        unused = {}
    return unused | dict.fromkeys(study.partial, "no column was found for its figures")


def _refuse_a_broken_end(study: Study, tables: list[CheckedTable]) -> None:
    """A file that stops in the middle of its last figure is cut off, not misprinted."""
    survey, table = study.surveys[-1], tables[-1]
    if (
        not study.document.ends_abruptly
        or survey.complaint
        or table.rows[-1].line is not study.lines[-1]
    ):
        return
    filled = [
        (s.entries.cells[-1], c)
        for s, c in zip(survey.series, table.columns, strict=True)
        if s.entries.cells[-1]
    ]
    entry, column = filled[-1] if filled else (None, None)
    verdict = column.verdicts[-1] if column and column.verdicts else None
    if not (column and entry and entry.figure and verdict and verdict.correct is not None):
        return
    due = digits_of(verdict.correct, verdict.places, entry)
    is_short = len(table.rows) - 1 in column.short_rows and entry.places > verdict.places + 2
    if is_short or (verdict.finding and due[:-2].startswith(entry.figure.digits)):
        raise InputError(
            f"the file ends in the middle of a figure, {quoted(entry.text)}: it is cut off; "
            "fetch it again, or remove its last line"
        )
