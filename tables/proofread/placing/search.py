"""Every run of rows in a region that may be of the table."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import islice, pairwise

from ..description.model import DescribedTable
from ..page import Line
from .learning import learnt, usual_step
from .likeness import LIKE, Target
from .patterns import Pattern, Record
from .runs import LONG, SLACK, Text, run_through
from .seeds import Seed, Seeds
from .words import Word

_TRIED = 4  # seeds of one line
_SCOUTED = 4, 30  # rows on either side of a seed: for a first look, and for the vote
_MOST_BESIDE = 12  # rows, among which another block shows a whole argument
_FEWEST = 3  # rows, for their words to count as explained
_WIDEST = 400  # words of a row; a longer line is a stream
_WINDOW = 12  # words of a stream among which a seed is sought
_PATIENCE = 4  # After each so many lines of one kind without a seed, one more is skipped.
# Bits: what any figure of about the right size has, and what a run must have beyond that.
_BY_CHANCE, _BEYOND_CHANCE = 3.5, 10.0
_MOST_COUNTED = 100  # rows
_IN_ORDER = 0.85  # of the steps
_LONGEST_STREAM = 20 * LONG  # lines, if a table has been found in them already


class Search:
    def __init__(self, table: DescribedTable, targets: list[Target], text: Text) -> None:
        self._targets, self._text, self._seeds = targets, text, Seeds(table, targets)
        self._argument_leads = False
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
        """Rows with printed arguments come first. Either kind is sought a row to a line, and then
        as a stream, in which the ends of the lines mean nothing."""
        text = self._text
        for is_named in (True, False):
            self._failures.clear()
            self._skips.clear()
            for at in range(len(text.lines)):
                if at not in self._repeated and is_named < len(words := text.words(at)) <= _WIDEST:
                    while self._try(words, at, is_named):
                        pass
            if len(text.lines) < _LONGEST_STREAM or not self._runs:
                # A figure stands before the next row's argument too, so that order is tried last.
                for self._argument_leads in (True, False)[: 1 + is_named]:
                    for at in range(0, len(text.stream), _WINDOW // 2):
                        self._try(text.stream[at : at + _WINDOW], None, is_named)
        return self._runs

    def _try(self, words: Sequence[Word], line: int | None, is_named: bool) -> bool:
        """Whether a run was found that explains more words."""
        is_first = is_named and line is not None
        free = {
            w
            for w in words
            if w not in self._taken and (is_first or w.cell.line not in self._named)
        }
        is_beside = words[0].cell.line in self._named
        kind = self._argument_leads if line is None else (len(words), len(free), is_beside)
        if not free or self._skips[kind] > 0:
            self._skips[kind] -= bool(free)
            return False
        seeds = filter(self._is_new, self._seeds.among(words, free.__contains__, is_named))
        if self._failures[kind] >= _PATIENCE:  # A column that is wrong throughout would have shown.
            seeds = (seed for seed in seeds if seed.figure.likeness.is_right)
        scouted = self._scouted(islice(seeds, _TRIED), words, line)
        best = max(scouted, key=lambda pair: _merit(pair[1]), default=None)
        run = self._grown(*best) if best else []
        before = len(self._placed), len(self._taken), len(self._named)
        self._claim(run)
        is_gain = before != (len(self._placed), len(self._taken), len(self._named))
        self._runs += [run] * (is_gain or 0 < len(run) < _FEWEST)
        if is_gain and is_named and len(run) >= _FEWEST:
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
        for row in (record for record in run[:_MOST_BESIDE] if record.is_named):
            for start in (n for n, word in enumerate(row.words) if word not in self._placed):
                for seed in islice(pattern.moved(row.words, start), 1):
                    seed.at = row.at
                    if self._placed.isdisjoint(p.span.word for p in seed.placed if p):
                        other = run_through(seed, self._text, usual_step(run))
                        if len(other) >= min(_FEWEST, len(run) / 2) and _is_alike(other):
                            self._runs.append(other)
                            self._claim(other)

    def _is_new(self, seed: Seed) -> bool:
        word = seed.figure.span.word
        if seed.argument and seed.argument.span.word in self._figures:
            return False
        if self._argument_leads and seed.argument and seed.argument.start > seed.figure.start:
            return False
        return (seed.target, seed.x) not in self._rows.get(word.cell.line, ())

    def _scouted(
        self, seeds: Iterator[Seed], words: Sequence[Word], line: int | None
    ) -> Iterator[tuple[Record, list[Record]]]:
        for seed in seeds:
            step = None
            if line is not None:
                first = self._seeds.in_lines(seed, words, line)
                step = None if seed.argument else self._seeds.step_after(seed, line, self._text)
            elif found := self._seeds.in_stream(seed, self._text):
                first, step = found
            else:
                continue
            for most in _SCOUTED:
                scouts = run_through(first, self._text, step, most)
                if not (_has_its_arguments(scouts) and _is_alike(scouts)):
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
        rows = (self._anew(pattern, scout) for scout in [first, *scouts[:: len(scouts) // _FEWEST + 1]])
        seed = max(rows, key=lambda row: (row.is_named, row.count, row.right))
        run = run_through(seed, self._text, usual_step(scouts)) if seed.count else []
        return run if _has_its_arguments(run) else []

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


def _merit(scouts: list[Record]) -> float:
    """In bits. Arguments that go by a step tell the argument from a column that only could be."""
    fields = scouts[0].pattern.fields
    is_odd = fields[0].target is not None and len(fields) > 1
    is_odd |= any(own.manner.power for own in fields)
    return sum(r.bits + LIKE * (r.is_due and r.is_named) - _BY_CHANCE * is_odd for r in scouts)


def _has_its_arguments(run: list[Record]) -> bool:
    named = sum(record.is_named for record in run)
    return bool(run) and (run[0].pattern.argument is None or 2 * named > len(run))


def _is_alike(scouts: list[Record]) -> bool:
    """Whether the figures have more of the column's digits than chance would give them.

    Any figure of a flat column is like any other, so they must be right or in order too.
    """
    rising = sum(a.x < b.x for a, b in pairwise(scouts))
    is_ordered = max(rising, len(scouts) - 1 - rising) >= _IN_ORDER * (len(scouts) - 1)
    # Leading digits alone are right in many rows, but count only once.
    firm = {
        tuple(c and c.text for own, c in zip(r.pattern.fields, r.cells, strict=True) if own.target)
        for r in scouts[:_MOST_COUNTED]
        if r.is_firm
    }
    is_firm = 3 * len(firm) > min(len(scouts), _MOST_COUNTED) or len(firm) > _MOST_BESIDE
    bits = sum(record.bits - _BY_CHANCE * record.count for record in scouts)
    is_named = scouts[0].pattern.argument is not None and len(scouts) > _FEWEST
    return bits > _BEYOND_CHANCE and (is_firm or (is_ordered and is_named))
