"""The marks beside a right figure: the − 10 of a logarithm, and the star."""

from dataclasses import replace

from ...notation.numbers import plain
from ..findings import EXACT, WRONG
from .cells import Judge


def check_marks(judge: Judge) -> None:
    own, verdicts = judge.own, judge.column.verdicts
    for row in own.tens.keys() | own.stars.keys():
        entry, verdict = own.entries.cells[row], verdicts[row]
        if not (entry and (figure := entry.kept) and verdict and verdict.status == EXACT):
            continue
        tens, star = own.tens.get(row, figure.tens), own.stars.get(row, figure.starred)
        if (tens, star) == (figure.tens, figure.starred):
            continue
        remark = "it is missing" if star else "they have not changed here"
        cause = ("wrong_mark", remark) if tens == figure.tens else ("digit_replaced", "")
        verdict = judge.faulted(row, verdict._replace(status=WRONG), *cause)
        assert verdict.finding
        read = "*" * star + verdict.finding.read.lstrip("*")
        read = read if tens == figure.tens else f"{read.rpartition(' ')[0]} {plain(tens, 0)}"
        verdicts[row] = verdict._replace(
            finding=replace(verdict.finding, read=read, units_off=None)
        )
