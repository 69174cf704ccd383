"""The report of `check` as one HTML file, and as an errata sheet in LaTeX or PDF."""

import re
from collections.abc import Iterator
from pathlib import PurePath
from typing import NamedTuple

from ...notation.printed import BAR
from ...proofread.findings import CheckedTable, Finding
from ...proofread.judge.kinds import OF_A_COLUMN, marked
from ...proofread.report import Report
from ..markup import pdf, tex
from ..markup.engine import render
from . import wording
from .cases import cases_of, tally
from .desk import MOST_OF_A_KIND, Call, desk_of
from .holdings import holdings, in_runs
from .plots import plots_of

_BARRED = re.compile(rf"(\d){BAR}")


class Cell(NamedTuple):
    text: str
    finding: Finding | None = None
    checked: bool = True


def page(report: Report, name: str, call: Call | None = None) -> str | bytes:
    faults, cells = wording.faults_and_cells(report)
    context = {
        "holdings": in_runs(holdings(report)),
        "report": report,
        "name": PurePath(report.file).name,
        "wording": wording,
        "marked": marked,
        "faults": faults,
        "errata": [finding for finding in cells if not finding.passes],
        "passing": [finding for finding in cells if finding.passes],
    }
    if name == "html":
        cases = cases_of(report)
        is_scanned = any(page.scanned for page in report.pages)
        desk = desk_of(report, cases, call) if is_scanned else None
        scans = enumerate(desk.scans if desk else (), 1)
        context |= {
            "tally": tally(report, cases),
            "desk": desk,
            "most_cards": MOST_OF_A_KIND,
            "shown": {name: at for at, scan in scans for name in scan.names},
        }
        return render("report.html", **context, rows=_rows, plots=plots_of, shared=OF_A_COLUMN)
    source = render("report.tex", **context, printed=in_tex)
    return source if name == "tex" else pdf.compiled(source).pdf


def _rows(table: CheckedTable) -> Iterator[tuple[str, list[Cell]]]:
    """Each row's place in the file and its cells, the argument first."""
    for at, row in enumerate(table.rows):
        used = row.argument is not None
        of_argument = {finding.printed: finding for finding in row.findings}
        cells = [Cell(row.printed, of_argument.get(row.printed), used)]
        for text, column in zip(row.cells, table.columns, strict=True):
            if column.repeats_argument:
                cells.append(Cell(text, of_argument.get(text), used))
            else:
                verdict = column.verdicts[at] if column.verdicts else None
                cells.append(Cell(text, verdict.finding if verdict else None, bool(verdict)))
        yield wording.where(row.line.number, row.line.page).removeprefix("line "), cells


def in_tex(text: str) -> tex.Tex:
    """Part of a figure, with the bar over its characteristic."""
    parts = enumerate(_BARRED.split(text))
    return tex.Tex("".join(rf"\={{{part}}}" if at % 2 else tex.figure(part) for at, part in parts))
