"""The marks beside a figure: the n of a negative number, the − 10, and the star."""

from collections import Counter
from dataclasses import replace

from ...notation.numbers import plain
from ..description.truth import Truth
from ..figures.entries import Entry
from ..findings import EXACT, WRONG, Verdicts
from .cells import Judge


def check_tens(judge: Judge, truth: Truth) -> None:
    """The '− 10' behind a logarithm must take off what was added."""
    nets: dict[int, int] = {}
    for row, (entry, x) in enumerate(zip(judge.entries.cells, judge.found.arguments, strict=True)):
        if not (entry and entry.kept and entry.kept.tens):
            continue
        if (verdict := judge.column.verdicts[row]) and verdict.status == EXACT:
            assert x is not None and verdict.printed is not None
            added = (verdict.printed - (truth.bare(x, verdict.places) or 0)) // 10 ** max(
                0, verdict.places
            )
            nets[row] = added - entry.kept.tens
    usual = Counter([0, *nets.values()]).most_common(1)[0][0] if len(nets) > 2 else None
    for row, net in nets.items():
        verdict, entry = judge.column.verdicts[row], judge.entries.cells[row]
        if usual is not None and net != usual and verdict and entry and entry.figure:
            verdict = judge.faulted(row, verdict._replace(status=WRONG), "digit_replaced")
            assert verdict.finding
            read = (
                verdict.finding.read.rpartition(" ")[0]
                + " "
                + plain(entry.figure.tens + net - usual, 0)
            )
            judge.column.verdicts[row] = verdict._replace(
                finding=replace(verdict.finding, read=read, units_off=None)
            )


def check_stars(judge: Judge) -> None:
    """A star says that the leading digits have changed since they were last printed.

    Some books star every such figure, others only the first; the column shows which it does.
    """
    if not judge.entries.abbreviated:
        return
    cells, verdicts = judge.entries.cells, judge.column.verdicts
    marks: list[tuple[int, bool, bool, bool]] = []  # row, starred, changed, and only just so
    printed = above = None
    for row, (entry, verdict) in enumerate(zip(cells, verdicts, strict=True)):
        if not (entry and verdict and verdict.correct is not None):
            continue
        if not entry.tail:
            printed = above = verdict.correct
        elif printed is not None and above is not None and entry.kept:
            one: int = 10**entry.tail
            lead, before, last = (abs(x) // one for x in (verdict.correct, printed, above))
            marks.append((row, entry.kept.starred, lead != before, lead != last))
            above = verdict.correct
    if not any(starred for _, starred, _, _ in marks):
        return
    across = judge.found.across
    rules = [{row: changed for row, _, changed, _ in marks}, {row: new for row, _, _, new in marks}]
    if across:  # By double entry, each row answers to its own first figure.
        rules.append(_changed_in_row(verdicts, marks, cells, across))
    due = min(rules, key=lambda rule: sum(rule[row] != starred for row, starred, _, _ in marks))
    for row, starred, _, _ in marks:
        verdict = verdicts[row]
        if starred != due[row] and verdict and verdict.status == EXACT:
            remark = "it is missing" if due[row] else "they have not changed here"
            verdict = judge.faulted(row, verdict._replace(status=WRONG), "wrong_mark", remark)
            assert verdict.finding
            read = "*" * due[row] + verdict.finding.read.lstrip("*")
            verdicts[row] = verdict._replace(
                finding=replace(verdict.finding, read=read, units_off=None)
            )


def _changed_in_row(
    verdicts: Verdicts,
    marks: list[tuple[int, bool, bool, bool]],
    cells: list[Entry | None],
    across: int,
) -> dict[int, bool]:
    changed = {}
    for row, starred, *_ in marks:
        first, own, entry = verdicts[row - row % across], verdicts[row], cells[row]
        changed[row] = starred
        if first and own and entry and first.correct is not None and own.correct is not None:
            changed[row] = (
                abs(first.correct) // 10**entry.tail != abs(own.correct) // 10**entry.tail
            )
    return changed
