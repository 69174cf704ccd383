"""Which cells a check has left out, and how many."""

from collections import Counter
from collections.abc import Collection, Sequence
from typing import NamedTuple

from .figures.words import is_figure, masked
from .findings import CheckedTable
from .page import Line

_A_SPECK = 2  # digits; on a scan, rules and specks are read as such short figures


class Leftovers(NamedTuple):
    cells: int
    rests: dict[Line, list[str]]  # for a line that was checked in part, the figures that were not


def left_out_of(
    tables: list[CheckedTable],
    unused: Collection[Line],
    lines: Sequence[Line],
) -> Leftovers:
    count, rests = 0, dict[Line, list[str]]()
    # A page without a table is named by one of its lines, which stands for them all.
    bare = {line.page for line in unused} - {row.line.page for t in tables for row in t.rows}
    named = [*unused, *(line for line in lines if line.page in bare)]
    loose = {line: Counter(word.text for word in line.words()) for line in named}
    skipped: dict[Line, list[str]] = {line: [] for line in loose}
    for table in tables:
        for row in (row for row in table.rows if row.line in loose):
            loose[row.line].subtract((row.printed or row.written).split())
        for given, column in zip(table.transcript.columns, table.columns, strict=True):
            is_due = not (column.wordy or column.repeats_argument)
            if not loose and column.verdicts.statuses().total() == len(given.cells):
                continue
            for at, cell in ((at, cell) for at, cell in enumerate(given.cells) if cell):
                is_judged = bool(column.verdicts and column.verdicts[at])
                is_left = is_due and not is_judged and is_figure(cell.text)
                count += is_left
                if cell.line in loose:
                    loose[cell.line].subtract(cell.text.split())
                    skipped[cell.line] += [cell.text] * is_left
                    rests |= {cell.line: []} if is_judged else {}
    for line, words in loose.items():
        least = _A_SPECK * (line.placed is not None)
        figures = [w for w in words.elements() if is_figure(w) and masked(w).count("0") > least]
        count += len(figures)
        if line in rests:
            rests[line] = skipped[line] + figures
    return Leftovers(count, rests)
