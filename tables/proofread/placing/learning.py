"""Which word of a row is which column's: the vote of some rows whose arguments are known."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from itertools import pairwise, product, starmap
from math import log2
from operator import gt
from statistics import mode
from typing import NamedTuple

from .fields import Field, Placed
from .likeness import LIKE, Manner, Target
from .patterns import Pattern, Record
from .runs import SLACK, Text
from .words import Span, Word

_VOTERS = 12  # rows
_MOST_COMPARED = 20_000  # figures with values; of a very wide table fewer rows vote
_MOST_MANNERS = 2
_FEW = 3
_CHANCE = 2.0  # bits that a figure of about the right size has anyhow
# By double entry, the step from row to row is cut into tenths, sixths and so on.
_DIVISIONS = (10, 6, 5, 12, 20, 4, 2, 3, 15, 30)
_MOST = 0.6  # of a field's figures
_AGAIN = 0.8  # of its bits must another field have, for a column to be taken as printed twice


class _Row(NamedTuple):
    x: Fraction
    words: Sequence[Word]
    spans: list[tuple[int, Span]]  # that are free, each with its first word
    has_cells: bool  # of the file's own, one for each word
    origin: int  # the word from which the others are counted


@dataclass(eq=False)
class _Vote:
    bits: float
    field: Field
    found: dict[int, Placed]  # by the row
    place: float  # of its end: among the cells of the file, or from the origin of the rows

    @property
    def is_right(self) -> bool:
        return sum(p.likeness.is_right for p in self.found.values()) > _MOST * len(self.found)


def learnt(
    scouts: list[Record], seed: Record, targets: list[Target], text: Text, taken: set[Word]
) -> Pattern:
    """The whole pattern, from rows of which only the argument and one figure were sought.

    The words that other runs have `taken` are none of its figures.
    """
    first = seed.pattern
    size = len(seed.words) * len(targets) * 3
    count = max(3, min(_VOTERS, _MOST_COMPARED // size))
    scouts = _in_order_with(seed, scouts)
    good = [r for r in scouts if r is not seed and r.like and r.placed]
    records = [seed, *good[:: len(good) // count + 1]]
    anchor = next(at for at, own in enumerate(first.fields) if own.target)
    # The rows of a stream differ in their words, as when a degree is printed only once.
    starts = [text.positions[_first(record).span.word] for record in scouts if first.period]
    lengths = zip(scouts, pairwise(starts), strict=False)
    periods = {record: b - a for record, (a, b) in lengths if b - a <= first.period + SLACK}
    rows, shifts = zip(
        *(
            _row(record, anchor, text, taken, periods.get(record, first.period))
            for record in records
        ),
        strict=True,
    )
    if not all(row.has_cells for row in rows):
        rows = tuple(row._replace(has_cells=False) for row in rows)
    chosen: list[_Vote] = []
    if first.argument is not None:
        found = {
            n: p._replace(start=p.start + shifts[n])
            for n, record in enumerate(records)
            if (p := record.placed[first.argument]) and record.is_named
        }
        places = [_place(rows[n], p.start, p.span) for n, p in found.items()]
        chosen.append(_Vote(0.0, Field(None), found, mode(places)))
    step = usual_step(scouts)
    for target in targets if step else ():
        target.take_step(step or Fraction(0))
    votes = [vote for target in targets for vote in _of_a_target(target, rows)]
    elected = _elected([v for v in votes if v.field.target and not v.field.target.towards], chosen)
    elected += _elected([v for v in votes if _follows_its_column(v, elected)], chosen + elected)
    for column in dict.fromkeys(vote.field.target for vote in elected):
        own = [vote for vote in elected if vote.field.target is column]
        others = [vote for vote in elected if vote not in own]
        across = _across(own, rows, step, chosen + others) if step else []
        # In a stream, figures with other words between them are those of the following rows.
        if across and (not first.period or all(starmap(_are_neighbours, pairwise(across)))):
            elected = others + across
    chosen += elected
    return _pattern(first, chosen, rows)


def _in_order_with(seed: Record, scouts: list[Record]) -> list[Record]:
    """Where the order breaks, the pattern may change, as it does from −0.0 to 0.0."""
    breaks = [at for at, record in enumerate(scouts) if not record.is_due] + [len(scouts)]
    at = scouts.index(seed)
    own = scouts[max(n for n in breaks if n <= at) : min(n for n in breaks if n > at)]
    return own if len(own) >= _VOTERS / 2 else scouts


def usual_step(records: list[Record]) -> Fraction | None:
    steps = [b.x - a.x for a, b in pairwise(records[: 20 * _VOTERS])]
    step = mode(steps or [Fraction(0)])
    return step if step and _FEW * steps.count(step) >= len(steps) else None


def _first(record: Record) -> Placed:
    return next(found for found in record.placed if found)


def _row(
    record: Record, anchor: int, text: Text, taken: set[Word], period: int
) -> tuple[_Row, int]:
    """And by how much its words have moved, since a stream's row begins with its first field."""
    found = record.placed[anchor]
    assert found
    words, shift = record.words, 0
    if period:
        start = _first(record)
        at, shift = text.positions[start.span.word], -start.start
        words = text.stream[at : at + max(period, found.start + found.span.length + shift)]
    free = ((at, word) for at, word in enumerate(words) if word not in taken)
    spans = [(at, span) for at, word in free for span in word.spans[: len(words) - at]]
    has_cells = not period and all(word.cell.is_own for word in words)
    return _Row(record.x, words, spans, has_cells, found.start + shift + found.span.length), shift


def _of_a_target(target: Target, rows: Sequence[_Row]) -> Iterator[_Vote]:
    bits: dict[Manner, float] = defaultdict(float)
    for row in rows:
        if best := max(
            (m for _, span in row.spans for m in target.manners(span, row.x)), default=None
        ):
            bits[best[1]] += max(best[0] - LIKE, best[0] / LIKE)  # Short likenesses come by chance.
    for manner in sorted(bits, key=bits.__getitem__, reverse=True)[:_MOST_MANNERS]:
        yield from _votes(target, Fraction(0), manner, rows, bits[manner] / len(rows))


def _votes(
    target: Target, offset: Fraction, manner: Manner, rows: Sequence[_Row], lead: float = 0.0
) -> Iterator[_Vote]:
    """One for each place in the rows at which the figures resemble the column's."""
    places: dict[float, dict[int, Placed]] = defaultdict(dict)
    for n, row in enumerate(rows):
        if offset and row.x + offset not in target.range:
            continue
        value = target.value(row.x + offset)
        for start, span in row.spans:
            if (likeness := target.compared(span, value, manner)).bits > _CHANCE:
                found = places[_place(row, start, span)]
                best = found.get(n)
                # Of two that are as like, the longer comes first, and stays unless it is broken.
                if not best or (likeness, best.span.is_apart) > (best.likeness, span.is_apart):
                    found[n] = Placed(span, start, likeness)
    for place, found in places.items():
        bits = sum(p.likeness.bits for p in found.values()) - _CHANCE * len(rows)
        if bits - log2(len(places)) > LIKE / 2 and 3 * len(found) >= len(rows):
            yield _Vote(bits + lead, Field(target, offset, manner), found, place)


def _place(row: _Row, start: int, span: Span) -> float:
    return span.cell.right if row.has_cells else start + span.length - row.origin


def _elected(votes: list[_Vote], before: list[_Vote]) -> list[_Vote]:
    """The best first. No word is of two fields."""
    taken = {word for vote in before for word in _words(vote)}
    chosen: list[_Vote] = []
    for vote in sorted(votes, key=lambda vote: -vote.bits):
        own, target = _words(vote), vote.field.target
        assert target
        first = next((other for other in chosen if _key(other.field) == _key(vote.field)), None)
        least = max(_AGAIN * first.bits, LIKE * len(vote.found)) if first else 0
        # A column that hardly changes is much the same in the next block, and is no twin.
        varies = 2 * len({p.span.cell.text for p in vote.found.values()}) > len(vote.found)
        is_twin = vote.bits > least and vote.is_right and varies
        if _is_clear(vote, taken) and (
            not first or (is_twin and not target.towards and not vote.field.offset)
        ):
            chosen.append(vote)
            taken |= own
    return chosen


def _follows_its_column(vote: _Vote, columns: list[_Vote]) -> bool:
    """Differences hardly change, so those of another block would do as well."""
    target = vote.field.target
    own = (
        c for c in columns if target and c.field.target and c.field.target.number == target.number
    )
    return bool(target and target.towards) and any(
        c.place < vote.place and _are_neighbours(c, vote) for c in own
    )


def _key(own: Field) -> object:
    return own.target and (own.target.number, bool(own.target.towards), own.offset)


def _words(vote: _Vote) -> set[tuple[int, int]]:
    return {(n, p.start + k) for n, p in vote.found.items() for k in range(p.span.length)}


def _is_clear(vote: _Vote, taken: set[tuple[int, int]]) -> bool:
    """Whether in most rows it has none of these words."""
    return 2 * len({row for row, _ in _words(vote) & taken}) < len(vote.found)


def _across(
    own: list[_Vote], rows: Sequence[_Row], step: Fraction, others: list[_Vote]
) -> list[_Vote]:
    """A column's figures in a row by double entry, if that explains more than its `own` votes.

    The heads may add to the argument or take from it, and may run from the left or the right.
    """
    target, manner = own[0].field.target, own[0].field.manner
    assert target
    taken = {word for vote in others for word in _words(vote)}
    free = {(n, at) for n, row in enumerate(rows) for at, _ in row.spans}
    spare = len(free - taken - _words(own[0]))
    if target.towards or 2 * spare < len(rows):
        return []

    def suits(vote: _Vote) -> bool:
        """Where the whole table is off, a figure must be about as near as the first."""
        is_as_near = not own[0].is_right and vote.bits > own[0].bits - _CHANCE * len(rows)
        return is_as_near or _is_mostly_right(vote, rows)

    @cache
    def votes(offset: Fraction) -> list[_Vote]:
        found = (v for v in _votes(target, offset, manner, rows) if suits(v))
        return [vote for vote in found if _is_clear(vote, taken)]

    def in_turn(part: Fraction, parts: int, side: int) -> list[_Vote]:
        """For each head the nearest place, since in a flat table several may suit."""
        row = [min(votes(Fraction(0)) or own, key=lambda vote: side * vote.place)]
        for n in range(1, parts + 1):
            free = (v for v in votes(n * part) if side * v.place > side * row[-1].place)
            apart = (v for v in free if _is_clear(v, _words(row[-1])))
            row += sorted(apart, key=lambda vote: side * vote.place)[:1]
            if len(row) < n - 1:
                break
        inner = [vote for vote in row[1:] if abs(vote.field.offset) < abs(step)]
        # A few figures with others between them are more likely those of other blocks.
        touch = [_are_neighbours(a, b) for a, b in pairwise(row)]
        follow = [b.field.offset - a.field.offset == part for a, b in pairwise(row)]
        is_unbroken = all(touch)
        if any(map(gt, touch, follow)):  # A head is left out, and yet no word is.
            return []
        return row if 2 * len(inner) >= parts and (is_unbroken or len(inner) > _FEW) else []

    options = (
        in_turn(sign * step / parts, parts, side)
        for parts in _DIVISIONS
        if parts * len(rows) <= 2 * (spare + len(rows))
        for sign, side in product((1, -1), repeat=2)
    )
    best = max(options, key=_bits, default=[])
    return best if _bits(best) > _bits(own) else []


def _are_neighbours(a: _Vote, b: _Vote) -> bool:
    theirs = _words(b)
    touching = {n for n, at in _words(a) if (n, at - 1) in theirs or (n, at + 1) in theirs}
    return 2 * len(touching) >= len(a.found.keys() & b.found.keys())


def _bits(votes: list[_Vote]) -> float:
    return sum(vote.bits for vote in votes)


def _is_mostly_right(vote: _Vote, rows: Sequence[_Row]) -> bool:
    """Near a row's first figure any figure is like it, so only right ones count."""
    own = vote.field
    assert own.target
    found = ((p.span, rows[n].x + own.offset) for n, p in vote.found.items())
    return 3 * sum(own.target.is_right_to_the_end(*pair, own.manner) for pair in found) >= len(rows)


def _pattern(first: Pattern, chosen: list[_Vote], rows: Sequence[_Row]) -> Pattern:
    chosen = sorted(chosen, key=lambda vote: vote.place)
    ends = dict.fromkeys(range(len(rows)), 0)
    for vote in chosen:
        gaps = [p.start - ends[n] for n, p in vote.found.items() if n in ends]
        vote.field.gap = max(0, mode(gaps or [0]))
        ends = {n: p.start + p.span.length for n, p in vote.found.items()}
        # The seed's row comes last, since the search begins beside it.
        for _, found in sorted(vote.found.items(), reverse=True):
            if found.likeness.is_right or not any(p.likeness.is_right for p in vote.found.values()):
                vote.field.learn(found.span)
    trailing = mode([len(rows[n].words) - end for n, end in ends.items()] or [0])
    fields = [vote.field for vote in chosen]
    if first.period and fields:  # What follows the last field stands before the next first.
        trailing = fields[0].gap = trailing + fields[0].gap
    return Pattern(
        first.table,
        fields,
        first.factor,
        first.period and max(len(row.words) for row in rows),
        trailing,
    )
