"""Of the runs that were found, the rows that are the table's. No word belongs to two cells."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import groupby, pairwise

from ..figures.cells import Cell
from ..page import Line
from .fields import Field
from .likeness import LIKE
from .patterns import Pattern, Record
from .runs import Text

_FEW = 3  # rows, which say too little by themselves
_EXAMPLE = 8  # rows at the most
_SAMPLE = 100  # rows
_SOUND = 0.5  # of a column's figures are right, where it is surely the stated one
_STRANGE = 0.25  # With fewer right figures, another stretch of such a column is another table's.

_A_WORD = re.compile(r"[^\W\d]{2,}")

_Stretch = list[Record]


def chosen(runs: list[list[Record]], text: Text) -> list[Record]:
    """Printed arguments go before figures, and a stretch with many right figures before others."""
    stretches = [own for run in runs for own in _stretches(run, text) if own]
    ranks = {id(own): _right_bits(own) for own in stretches}
    best: dict[Pattern, float] = defaultdict(float)
    for own in stretches:
        best[own[0].pattern] = max(best[own[0].pattern], ranks[id(own)])
    # A short stretch says too little by itself, and follows the best one of its run.
    ranks |= {id(own): best[own[0].pattern] for own in stretches if len(own) <= _FEW}
    long = {run[0].pattern for run in runs if len(run) > _FEW}
    stretches.sort(key=lambda own: (_standing(own, long), ranks[id(own)], len(own)), reverse=True)
    taken: dict[Line, list[Record]] = defaultdict(list)
    records: list[Record] = []
    named: set[int] = set()
    patterns: set[Pattern] = set()
    right, count = Counter[int](), Counter[int]()
    found: dict[int, list[Record]] = defaultdict(list)
    for stretch in stretches:
        columns = {own.target.number for own in stretch[0].pattern.fields if own.target}
        is_sound = any(right[n] > _SOUND * count[n] for n in columns)
        stretch = [record for record in stretch if not _overlaps(record, taken)]
        if stretch and stretch[0].pattern.argument is None and columns & named:
            # Where the table has its arguments, a figure without one is known by being right.
            stretch = [
                record
                for record in stretch
                if record.right == record.count and record.bits > 2 * LIKE * record.count
            ]
        if stretch and len(stretch) < _EXAMPLE:
            # The text around a table may quote its figures, among many that are something else.
            known = {record.x for n in columns for record in found[n]}
            stretch = [r for r in stretch if r.x not in known or _is_printed_again(r, patterns)]
        if not stretch or not _belongs(stretch, [r for n in columns for r in found[n]], is_sound):
            continue
        for record in stretch:
            for line in {cell.line for cell in record.cells if cell}:
                taken[line].append(record)
        records += stretch
        patterns.add(stretch[0].pattern)
        named |= columns if stretch[0].pattern in long and stretch[0].is_named else set()
        for n in columns:
            found[n] += stretch
            right[n] += _right(stretch)
            count[n] += sum(record.count for record in stretch)
    return _without_echoes(records, patterns)


def _without_echoes(records: list[Record], patterns: set[Pattern]) -> list[Record]:
    """A running head or a note may name a row, which then seems to stand twice."""
    partly = (r for r in records if r.right < r.count or not all(r.cells))
    odd = {r for r in partly if not _is_printed_again(r, patterns)}
    named = {record.x for record in odd}
    real = {_row_of(r) for r in records if r not in odd and r.x in named} if odd else set()
    return [r for r in records if r not in odd or _row_of(r) not in real]


def _row_of(record: Record) -> tuple[object, ...]:
    return record.x, *(own.target for own in record.pattern.fields)


def _stretches(run: list[Record], text: Text) -> Iterator[_Stretch]:
    """A run is cut where another table may begin: at a head, or where the order breaks."""
    if run[0].pattern.argument is None:
        # Without arguments, many wrong figures together may be right ones behind a lost row.
        groups = [[*own] for _, own in groupby(run, lambda record: record.is_firm)]
        yield [r for own in groups if own[0].is_firm or len(own) <= _FEW for r in own]
        yield from (own for own in groups if not own[0].is_firm and len(own) > _FEW)
        return
    is_ordered = 2 * sum(record.is_due for record in run) > len(run)
    stretch = run[:1]
    for before, record in pairwise(run):
        between = () if record.pattern.period else text.lines[before.at + 1 : record.at]
        is_headed = record.line.page != before.line.page or any(x.text.strip() for x in between)
        if (is_headed and (not record.is_due or len(stretch) > _FEW)) or (
            is_ordered and not record.is_due
        ):
            yield stretch
            stretch = []
        stretch.append(record)
    yield stretch


def _is_printed_again(record: Record, patterns: set[Pattern]) -> bool:
    """As the last row of a page may be at the head of the next, and not quoted in a sentence."""
    words = 0 if record.pattern.period else len(_A_WORD.findall(record.line.text))
    return record.pattern in patterns and all(record.cells) and words <= _FEW * record.count


def _standing(stretch: _Stretch, long: set[Pattern]) -> tuple[bool, ...]:
    """A figure belongs to the argument on its own line sooner than to one on another."""
    pattern = stretch[0].pattern
    is_named = any(record.is_named for record in stretch) and (pattern in long or not long)
    return is_named, is_named and not pattern.period


def _right(stretch: _Stretch) -> int:
    return sum(record.right for record in stretch)


def _right_bits(stretch: _Stretch) -> float:
    return sum(record.bits * (record.right + 0.5) / (record.count + 0.5) for record in stretch)


def _belongs(stretch: _Stretch, before: list[Record], is_sound: bool) -> bool:
    """`before` are the rows that its columns have already."""
    pattern, count = stretch[0].pattern, sum(record.count for record in stretch)
    if pattern.is_stated or not before:
        return True
    known = {record.x + own.offset for record in before for own, _ in _cells(record)}
    own = {record.x + field.offset for record in stretch for field, _ in _cells(record)}
    fills_a_gap = own.isdisjoint(known) and min(known) < min(own) and max(own) < max(known)
    lines = {record.line for record in stretch}
    # Another block on the same lines is as much the same table as another stretch of the run.
    is_a_block = own.isdisjoint(known) and stretch[0].is_named and not pattern.period
    alike = {r.line for r in before if len(r.cells) == len(pattern.fields)} if is_a_block else ()
    is_of_the_run = any(r.pattern is pattern for r in before) or not lines.isdisjoint(alike)
    is_short = len(stretch) <= _FEW and (_right(stretch) or _is_beside(stretch, before))
    is_alike = 3 * sum(record.like for record in stretch) >= count
    is_again = 2 * len(own & known) > len(own)
    if is_again and 2 * _right(stretch) <= count:  # A misprint apart, it is something else.
        return (
            is_of_the_run
            and min(r.bits / max(1, r.count) for r in stretch) > 2 * LIKE
            and len(stretch) <= _FEW
        )
    if is_of_the_run and (fills_a_gap or is_short or (is_alike and own.isdisjoint(known))):
        return True
    first = before[0].pattern
    powers = {own.target: own.manner.power for own in first.fields}
    if any(powers.get(own.target, own.manner.power) != own.manner.power for own in pattern.fields):
        return False
    if (
        pattern.argument is not None
        and first.argument is not None
        and pattern.factor != first.factor
    ):
        return False
    if len(stretch) < _FEW and len(before) >= _FEW:  # It may be an example in the text.
        is_telling = (
            stretch[0].is_named >= (first.argument is not None) and _right_bits(stretch) > 2 * LIKE
        )
        return is_telling and own.isdisjoint(known) and _is_beside(stretch, before)
    usual = sum(record.bits for record in before[:_SAMPLE]) / max(
        1, sum(record.count for record in before[:_SAMPLE])
    )
    is_telling = sum(record.bits for record in stretch) > min(usual / 2, 1.5 * LIKE) * count
    return is_telling and (_right(stretch) >= _STRANGE * count or (is_alike and not is_sound))


def _is_beside(stretch: _Stretch, before: list[Record]) -> bool:
    lines = {(r.line.page, r.line.number + n) for r in stretch for n in range(-_FEW, _FEW + 1)}
    return any((record.line.page, record.line.number) in lines for record in before)


def _overlaps(record: Record, taken: dict[Line, list[Record]]) -> bool:
    """Several runs may share a printed argument, but nothing else."""
    return any(
        cell.line is other.line and cell.left < other.right and other.left < cell.right
        for own, cell in (_cells(record) if record.line in taken or record.pattern.period else ())
        for earlier in taken.get(cell.line, ())
        for theirs, other in _cells(earlier)
        if own.target or theirs.target
    )


def _cells(record: Record) -> Iterator[tuple[Field, Cell]]:
    pairs = zip(record.pattern.fields, record.cells, strict=True)
    return ((own, cell) for own, cell in pairs if cell)
