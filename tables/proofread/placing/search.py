"""Every run of rows in a region that may be of the table."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import islice, pairwise
from typing import NamedTuple

from ..description.model import DescribedTable
from ..page import Line
from .learning import learnt, usual_step
from .likeness import LIKE, Target
from .patterns import Pattern, Record
from .runs import LONG, SLACK, Text, run_through
from .seeds import Seed, Seeds, are_one
from .words import Word

_TRIED = 4  # seeds of one line
_SCOUTED = 4, 30  # rows on either side of a seed: for a first look, and for the vote
_MOST_BESIDE = 12  # rows, among which another block shows a whole argument
_FEWEST = 3  # rows, for their words to count as explained
_WIDEST = 400  # words of a row; a longer line is a stream
_WINDOW = 12  # words of a stream among which a seed is sought
_PATIENCE = 4  # After each so many lines of one kind without a seed, one more is skipped.
# Bits: what any figure of about the right size has, and what a run must have beyond that.
_BY_CHANCE, _BEYOND_CHANCE = 3.5, 6.0
_FIRM = 3  # One row in so many has right figures, in a column that is not wrong throughout.
_SOUGHT = 7.0  # bits, for an argument that was picked from the many that its line offers
_PRINTINGS = 3  # If each argument comes so often, they are no arguments.
_NEAR_DEGREES = 2  # A word before the minutes that is so near their degree is no other figure.
_ROUND_MINUTES = Fraction(5, 60)  # Another column hardly has multiples of 5 in most rows.
_AS_MANY = 0.9  # right figures; a few are right by chance
_IN_ORDER = 0.85  # of the steps
_LONGEST_STREAM = 20 * LONG  # lines, if a table has been found in them already


class _Way(NamedTuple):
    """A kind of row."""

    is_named: bool = True  # by a printed argument
    is_stream: bool = False  # The ends of the lines mean nothing.
    is_right: bool = True  # or else its column may be wrong throughout
    leads: bool = False  # The argument stands before the figure.


_WAYS = (
    _Way(),
    _Way(is_right=False),
    # In a stream a figure also stands before the next row's argument, so that order comes later.
    _Way(is_stream=True, leads=True),
    _Way(is_stream=True),
    _Way(is_stream=True, is_right=False, leads=True),
    _Way(is_named=False),
    _Way(is_named=False, is_stream=True),
)


class Search:
    def __init__(self, table: DescribedTable, targets: list[Target], text: Text) -> None:
        self._targets, self._text, self._seeds = targets, text, Seeds(table, targets)
        self._runs: list[list[Record]] = []
        self._placed: set[Word] = set()
        self._taken: set[Word] = set()  # They are right, or in a row that is beyond doubt.
        self._figures: set[Word] = set()  # and so no arguments
        self._rows: dict[Line, set[tuple[Target, Fraction]]] = defaultdict(set)
        self._named: set[Line] = set()  # with a row that has its printed argument
        self._repeated: set[int] = set()  # the lines of a long table, whose words were not read
        self._failures: Counter[object] = Counter()
        self._skips: Counter[object] = Counter()

    def runs(self) -> list[list[Record]]:
        """The surest kinds are sought first, since their words are then no longer free."""
        text = self._text
        for way in _WAYS:
            is_dear = way.is_stream and len(text.lines) > _LONGEST_STREAM
            if (self._runs and is_dear) or (self._named and not way.is_right):
                continue
            self._failures.clear()
            self._skips.clear()
            for at in range(0, len(text.stream), _WINDOW // 2) if way.is_stream else ():
                self._try(text.stream[at : at + _WINDOW], at, way)
            for at in range(0 if way.is_stream else len(text.lines)):
                if at not in self._repeated and way.is_named < len(text.words(at)) <= _WIDEST:
                    while self._try(text.words(at), at, way):
                        pass
        return self._runs

    def _try(self, words: Sequence[Word], at: int, way: _Way) -> bool:
        """Whether a run was found that explains more words."""
        is_beside = words[0].cell.line in self._named
        free = {word for word in words if word not in self._taken}
        if way.is_stream or not way.is_named:
            free = {word for word in free if word.cell.line not in self._named}
        kind = way.is_stream or (len(words), len(free), is_beside)
        if not free or self._skips[kind] > 0:
            self._skips[kind] -= bool(free)
            return False
        seeds = (
            s
            for s in self._seeds.among(words, free.__contains__, way.is_named)
            if self._suits(s, way)
        )
        scouted = self._scouted(islice(seeds, _TRIED), words, at, way)
        best = max(scouted, key=lambda pair: _merit(pair[1]), default=None)
        run = self._grown(*best) if best else []
        before = len(self._placed), len(self._taken), len(self._named)
        self._claim(run)
        is_gain = before != (len(self._placed), len(self._taken), len(self._named))
        self._runs += [run] * (is_gain or 0 < len(run) < _FEWEST)
        if is_gain and way.is_named:
            self._blocks_beside(run)
        failures = self._failures[kind] = 0 if is_gain else self._failures[kind] + 1
        # Beside a table that is found, the other columns are much the same on every line.
        self._skips[kind] = failures**2 if is_beside else failures // _PATIENCE
        return is_gain

    def _blocks_beside(self, run: list[Record]) -> None:
        """They are like the first, and so are found however wrong their figures are."""
        pattern = run[0].pattern
        if 2 * sum(record.is_firm for record in run) > len(run):
            self._seeds.keep_to(pattern.factor)
        if pattern.period or pattern.argument is None:
            return
        step = usual_step(run)
        joins = {run[0].x - step, run[-1].x + step} if step else set()
        for row in (record for record in run[:_MOST_BESIDE] if record.is_named):
            for start in (n for n, word in enumerate(row.words) if word not in self._placed):
                seeds = (
                    seed
                    for seed in pattern.moved(row.words, start)
                    if self._placed.isdisjoint(p.span.word for p in seed.placed if p)
                    and (seed.like == seed.count or _is_a_block_away(seed.x - row.x, run, step))
                )
                if seed := next(seeds, None):
                    seed.at = row.at
                    other = run_through(seed, self._text, step)
                    is_alike = _FIRM * sum(r.like for r in other) > sum(r.count for r in other)
                    is_joined = not joins.isdisjoint({other[0].x, other[-1].x})
                    if len(other) >= min(_FEWEST, len(run) / 2) and (is_alike or is_joined):
                        self._runs.append(other)
                        self._claim(other)

    def _suits(self, seed: Seed, way: _Way) -> bool:
        word, argument = seed.figure.span.word, seed.argument
        if argument and (
            argument.span.word in self._figures
            or (way.leads and argument.start > seed.figure.start)
        ):
            return False
        if argument and not way.is_right and are_one(argument.span, seed.figure.span):
            return False
        is_known = (seed.target, seed.x) in self._rows.get(word.cell.line, ())
        return not is_known and (seed.figure.likeness.is_right or not way.is_right)

    def _scouted(
        self, seeds: Iterator[Seed], words: Sequence[Word], at: int, way: _Way
    ) -> Iterator[tuple[Record, list[Record]]]:
        for seed in seeds:
            if not way.is_stream:
                first = self._seeds.in_lines(seed, words, at)
                step = None if seed.argument else self._seeds.step_after(seed, at, self._text)
            elif found := self._seeds.in_stream(seed, self._text):
                first, step = found
            else:
                continue
            for most in _SCOUTED:
                scouts = run_through(first, self._text, step, most)
                is_borne_out = _are_firm(scouts) if way.is_right else _are_in_order(scouts)
                if not (is_borne_out and _has_its_arguments(scouts) and _are_alike(scouts)):
                    break
            else:
                yield first, scouts
                if sum(r.right > 0 and r.is_due for r in scouts) > max(_FEWEST, len(scouts) / 2):
                    return

    def _grown(self, first: Record, scouts: list[Record]) -> list[Record]:
        pattern = learnt(scouts, first, self._targets, self._text, self._taken)
        if not any(own.target and not own.target.towards for own in pattern.fields):
            return []
        # The seed may be a chance likeness in a line of heads, so the fullest row is started from.
        rows = (
            self._anew(pattern, scout) for scout in [first, *scouts[:: len(scouts) // _FEWEST + 1]]
        )
        seed = max(rows, key=lambda row: (row.is_named, row.count, row.right))
        run = run_through(seed, self._text, usual_step(scouts)) if seed.count else []
        if _is_in_tenths(run):
            run = self._with_factor(Fraction(10), seed, run) or run
        elif run and pattern.factor == 10 and not pattern.is_across:
            run = self._with_factor(Fraction(1), seed, run) or run
        return run if run and _has_its_arguments(run) and _are_alike(run) else []

    def _with_factor(self, factor: Fraction, seed: Record, run: list[Record]) -> list[Record]:
        """The mantissas of 130.5 and 1305 are the same, so a reader takes the plainer argument."""
        times, step = factor / seed.pattern.factor, usual_step(run)
        fields = [
            replace(own, offset=times * own.offset, manner=own.manner.unscaled())
            for own in seed.pattern.fields
        ]
        pattern = replace(seed.pattern, fields=fields, factor=factor)
        first = self._anew(pattern, replace(seed, x=times * seed.x))
        is_as_like = first.bits >= seed.bits - 1 if pattern.is_across else first.right >= seed.right
        if not is_as_like or not (pattern.is_across or first.x in pattern.table.range):
            return []
        # The squares of 6.1 and 61 have the same digits too, but end at other places.
        manners = Counter(
            max(own.target.manners(found.span, first.x + own.offset), default=(0, own.manner))[1]
            for own, found in zip(fields, first.placed, strict=True)
            if own.target and found and found.likeness.is_right and pattern.is_across
        )
        for own in fields if manners else ():
            own.manner = manners.most_common(1)[0][0]
        other = run_through(first, self._text, step and times * step)
        return other * (sum(r.right for r in other) >= _AS_MANY * sum(r.right for r in run))

    def _anew(self, pattern: Pattern, scout: Record) -> Record:
        words, at = scout.words, scout.at
        if pattern.period:
            at = self._text.positions[next(found for found in scout.placed if found).span.word]
            at = max(0, at - pattern.fields[0].gap)
            words = self._text.stream[at : at + pattern.period + SLACK]
        record = pattern.aligned(words, scout.x, (False, bool(pattern.period)))
        record.at = at
        return record

    def _claim(self, run: list[Record]) -> None:
        """A row with many figures that are not right may be of another pattern, so it is left."""
        for record in run if len(run) >= _FEWEST else ():
            if not record.placed:
                self._repeated.add(record.at)
            for own, found in zip(record.pattern.fields, record.placed, strict=False):
                if not found:
                    continue
                words = record.words[found.start : found.start + found.span.length]
                self._placed.update(words)
                if record.is_named and record.like:
                    self._named.add(found.span.cell.line)
                    (self._figures if own.target else self._taken).update(words)
                if record.is_firm or record.count == 1:
                    is_sure = record.is_named and 2 * record.right > record.count
                    self._taken.update(words if found.likeness.is_right or is_sure else ())
                    if own.target:
                        self._rows[found.span.cell.line].add((own.target, record.x + own.offset))


def _is_a_block_away(distance: Fraction, run: list[Record], step: Fraction | None) -> bool:
    return bool(step and abs(distance) == abs(run[-1].x - run[0].x + step))


def _merit(scouts: list[Record]) -> float:
    """In bits. Arguments that go by a step tell the argument from a column that only could be."""
    fields = scouts[0].pattern.fields
    is_odd = fields[0].target is not None and len(fields) > 1
    is_odd |= any(own.manner.power for own in fields)
    return sum(r.bits + LIKE * (r.is_due and r.is_named) - _BY_CHANCE * is_odd for r in scouts)


def _is_in_tenths(run: list[Record]) -> bool:
    if not run or (pattern := run[0].pattern).table.range.axis or pattern.factor != 1:
        return False
    return run[0].x.denominator == 1 and any(
        own.offset == Fraction(1, 10) for own in pattern.fields
    )


def _has_its_arguments(run: list[Record]) -> bool:
    named = sum(record.is_named for record in run)
    is_varied = _PRINTINGS * len({record.x for record in run[:LONG]}) > len(run[:LONG])
    halved = sum(map(_has_half_its_argument, run[:LONG]))
    is_named = 2 * named > len(run) and 2 * halved <= len(run[:LONG])
    return is_varied and (run[0].pattern.argument is None or is_named)


def _has_half_its_argument(record: Record) -> bool:
    """Minutes alone suit any degree, and a degree alone is near any of its minutes; so a run must
    not pass over the other half where it is printed."""
    at = record.pattern.argument
    found = record.placed[at] if record.placed and at is not None else None
    if not found or not record.pattern.table.variable.is_angle:
        return False

    def distances(start: int) -> Iterator[Fraction]:
        spans = record.words[start].spans[found.span.length :][:1] if start >= 0 else []
        whole = (x for span in spans for x in record.pattern.whole_readings(span.cell.text))
        return (abs(x - record.x) for x in whole)

    is_followed = any(p and p.start == found.start + found.span.length for p in record.placed)
    has_minutes = any(x < 1 and not x % _ROUND_MINUTES for x in distances(found.start))
    has_degree = any(x <= _NEAR_DEGREES for x in distances(found.start - 1))
    return has_degree or (has_minutes and found.span.length == 1 and not is_followed)


def _are_alike(rows: list[Record]) -> bool:
    """Whether the figures have more of the column's digits than a search would find by chance."""
    seen: set[str] = set()
    bits = 0.0
    for row in rows[:LONG]:
        pairs = zip(row.pattern.fields, row.placed, strict=False)
        for found in (found for own, found in pairs if found and own.target):
            # The same word once more proves nothing more.
            bits += (found.span.cell.text not in seen) * (found.likeness.bits - _BY_CHANCE)
            seen.add(found.span.cell.text)
        bits -= _SOUGHT * (not row.is_due)
    return bits > _BEYOND_CHANCE


def _are_firm(rows: list[Record]) -> bool:
    """Leading digits alone are right in many rows, but count only once."""
    firm = {
        tuple(
            cell and cell.text
            for own, cell in zip(r.pattern.fields, r.cells, strict=True)
            if own.target
        )
        for r in rows
        if r.is_firm
    }
    return _FIRM * len(firm) > len(rows) or len(firm) > _MOST_BESIDE


def _are_in_order(rows: list[Record]) -> bool:
    """Any figure of a flat column is like any other, so likeness alone is not enough."""
    rising = sum(a.x < b.x for a, b in pairwise(rows))
    return len(rows) > _FEWEST and max(rising, len(rows) - 1 - rising) >= _IN_ORDER * (
        len(rows) - 1
    )
