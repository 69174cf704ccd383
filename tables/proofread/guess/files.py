"""A guessed file as its transcripts, with the lines that no table has taken."""

import re
from collections import Counter, defaultdict

from ...errors import InputError, quoted
from ..figures.words import masked
from ..page import Line
from ..transcript import NO_COLUMN, TranscribedFile, Transcript
from .catalogue import untried
from .file_guess import FileGuess
from .layout.passages import holds_figures
from .series.table_guess import lines_of
from .transcripts import transcript_of

_LONE_FIGURE = re.compile(r"\W*\d{2,4}\W*")
_PAGE_NUMBERS = 0.15  # to a row, at the most
_FEWEST_LINES = 10
_MOST_REASONS = 5  # for one line, which may hold a whole table
_NO_ROW = "it is no row of a table"


def transcribed(file: FileGuess, tolerance: int) -> TranscribedFile:
    guesses, document = [guess for guess in file.guesses if not guess.complaint], file.document
    for error in (series.tie for guess in guesses for series in guess.series):
        if error:
            raise error
    if not guesses:
        complaints = (guess.complaint for guess in file.guesses if guess.complaint)
        troubles = (page.trouble for page in document.pages if page.trouble)
        none = "no table was found in it: no lines with an argument and figures"
        raise next(complaints, None) or InputError(next(troubles, none))
    reasons: dict[Line, dict[str, None]] = defaultdict(dict)
    tables = []
    for table, left_out in (transcript_of(guess, tolerance) for guess in guesses):
        tables.append(table)
        for line, reason in left_out:
            reasons[line][reason] = None
    is_open = any(c.role in ("smooth", "unknown") for table in tables for c in table.columns)
    notes = [untried()] if is_open and untried() else []
    return TranscribedFile(
        file.name,
        document.pages,
        file.lines,
        tables,
        file.ellipsoid,
        _why_that_ellipsoid(file),
        _unused(file, tables, notes) | {x: _joined([*own]) for x, own in reasons.items()},
        notes,
        ends_abruptly=document.ends_abruptly and not file.guesses[-1].complaint,
    )


def _joined(reasons: list[str]) -> str:
    more = len(reasons) - _MOST_REASONS
    return "; ".join(reasons[:_MOST_REASONS]) + f"; and {more:,} more such figures" * (more > 0)


def _why_that_ellipsoid(file: FileGuess) -> str:
    geodetic = [s for g in file.guesses for s in g.series if s.model and s.model.source.is_geodetic]
    if file.request.ellipsoid:
        return "as given"
    if not geodetic:
        return "no column depends on it"
    if file.ellipsoid == file.request.declared_ellipsoid:
        return "as the file says"
    if all(series.damaged for series in geodetic):
        return "the nearest known one; none fits well"
    return "from the figures"


def _unused(file: FileGuess, tables: list[Transcript], notes: list[str]) -> dict[Line, str]:
    """The lines with figures that no table has taken."""
    used = lines_of([guess for guess in file.guesses if not guess.complaint], usable=True)
    headings = {line.text for guess in file.guesses for line in guess.table.heads}
    places = [at for at, line in enumerate(file.lines) if line in used]
    first, last = (places[0], places[-1]) if places else (0, 0)
    lost = {line for t in tables for line, x in zip(t.lines, t.arguments, strict=True) if x is None}
    unused, pages = {}, {line.page for line in used}
    for at, line in enumerate(file.lines):
        if (line not in used or line in lost) and line.text not in headings:
            within = first < at < last and {file.lines[at - 1], file.lines[at + 1]} <= used
            is_lost_row = line in lost and masked(line.text).count("0") > 2
            if is_lost_row or holds_figures(line, within):
                unused[line] = "its argument cannot be made out" if line in lost else _NO_ROW
    # A short figure alone on its line is a page number, unless there are too many for that.
    lone = [x for x in file.lines if x not in used and _LONE_FIGURE.fullmatch(x.text[:20])]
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
    for cell in (cell for guess in file.guesses for cell in guess.table.strays):
        if masked(cell.text).count("0") > 2 * (cell.line.placed is not None) and cell.line in used:
            unused.setdefault(cell.line, f"{quoted(cell.text)} stands in no column")
    declared = file.request.declared_rows
    arguments = (
        {x for table in tables for x in table.arguments if x is not None} if declared else ()
    )
    if declared and len(arguments) >= declared:
        # Our own pages have formulas and examples around the table.
        notes += ["The figures in the text around the table were not checked."] * bool(unused)
        unused = {}
    return unused | dict.fromkeys(file.partial, NO_COLUMN)
