"""What an image does not settle is neither right nor wrong."""

from dataclasses import replace

from ..findings import DOUBTFUL, EXACT, Finding
from .cells import Judge


def doubted(finding: Finding) -> Finding:
    return replace(finding, kind="doubtful", passes=False, remark="")


def set_aside_doubts(judge: Judge) -> None:
    """A word that is read well enough to confirm a figure may not be so to accuse one."""
    verdicts = judge.column.verdicts
    cells = judge.own.cells
    for row, cell in enumerate(cells):
        if (
            cell
            and cell.line.placed is not None
            and (verdict := verdicts[row])
            and (cell.is_doubtful or (verdict.finding and cell.is_unproven))
        ):
            finding = (
                verdict.finding
                or judge.faulted(row, verdict._replace(status=EXACT), "other").finding
            )
            assert finding
            verdicts[row] = verdict._replace(
                status=DOUBTFUL, printed=None, finding=doubted(finding)
            )
