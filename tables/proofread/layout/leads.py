"""Leading digits that are printed apart from the figures which they begin."""

import re

from .model import Cell, Run
from .words import sort_of

_SAMPLE = 120
_LEAD = r"\d\d?[.,·]\d{2,4}"
_TAIL = re.compile(r"\*? ?\d{3,5}(?:[.,·]\d+)?n?")


def join_leading_column(runs: list[Run]) -> None:
    """Join a column of `8.510` to the column of `1335.3` beside it."""
    sample = [row for run in runs for row in run.rows][:_SAMPLE]
    for at in range(len(sample[0]) - 1, 1, -1):
        leads = [row[at - 1].text for row in sample if sort_of(row[at - 1].text) == "figure"]
        tails = [row[at].text for row in sample if row[at].text]
        if not leads or len(set(leads)) > len(tails) / 2 or not tails:
            continue
        if all(re.fullmatch(_LEAD, lead) for lead in leads) and sum(
            bool(_TAIL.fullmatch(tail)) for tail in tails
        ) > 0.8 * len(tails):
            for run in runs:
                run.headings = run.headings[:at] + run.headings[at + 1 :]
                for row in run.rows:
                    tail = row.pop(at)
                    row[at - 1] = Cell(f"{row[at - 1].text} {tail.text}".strip(), tail.line)


def join_leading_heading(run: Run) -> None:
    """Put a `6,805` that heads a column, or stands in a row of its own, before its first figure."""
    if len(run.rows) < 3 or run.leads:
        return
    top = [cell.text for cell in run.rows[0]]
    own_row = not top[0] and all(re.fullmatch(_LEAD, text) for text in top if text)
    heads = top if own_row else run.headings
    first, second = run.rows[own_row : own_row + 2]
    leads = {
        at: lead[1]
        for at, head in enumerate(heads[: len(first)])
        if (lead := re.search(rf"(?:^| )({_LEAD})$", head))
        and all(_TAIL.fullmatch(row[at].text) for row in (first, second))
    }
    if own_row and len(leads) < sum(map(bool, top)):
        return
    for at, text in leads.items():
        first[at] = first[at]._replace(text=f"{text} {first[at].text}")
    if leads:
        run.leads = run.rows.pop(0)[0].line if own_row else run.head[-1]
