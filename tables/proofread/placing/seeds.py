"""A first row of a table: a figure that suits an argument, printed beside it or not."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import islice
from math import inf
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..description.model import DescribedTable
from .arguments import factors_of
from .fields import Field, Placed
from .likeness import LIKE, Manner, Target
from .patterns import Pattern, Record
from .runs import Text
from .words import Span, Word

_BESIDE = 8  # words from an argument, within which one of its figures stands
_LONGEST_PERIOD = 60  # words from a row of a stream to the next
_MOST_ARGUMENTS = 200_000  # that are tried for a figure without a printed one
_LOOKED_UP = 4  # such figures of a line
_ODD_FACTOR = 1.0  # bits, for each step down the list of what an argument may mean
_ARGUMENT_LAST = 5.0  # bits, for an argument that follows its figure
_A_GROUP = 2.0  # bits by which a word that is right may excel the longer figure that it begins
_MANY_GROUPS = re.compile(r"0+(?: 0+){3,}")
_NO_ARGUMENT = re.compile(r"0+(?: 0+)+ 0{3,}|0{3,} 0{3,}|0+ 0{4,}")
_LEAST = 4.0  # bits of a figure that is wrong by some per cent


class Seed(NamedTuple):
    bits: float
    x: Fraction
    target: Target
    manner: Manner
    figure: Placed
    argument: Placed | None
    factor: Fraction


class Seeds:
    def __init__(self, table: DescribedTable, targets: list[Target]) -> None:
        self._table = table
        self._targets = [target for target in targets if not target.towards]
        self._readers = [Pattern(table, [], factor) for factor in factors_of(table)]
        self._values: dict[Target, NDArray[np.float64]] = {}

    def among(
        self, words: Sequence[Word], is_free: Callable[[Word], bool], is_named: bool
    ) -> Iterator[Seed]:
        """Those with a printed argument, or those without; the likeliest first."""
        spans = [(at, s) for at, word in enumerate(words) for s in word.spans[: len(words) - at]]
        free = [(at, span) for at, span in spans if is_free(span.word)]
        # A page of whole numbers offers very many joins, and few of them are worth a trial.
        free = [(at, span) for at, span in free if not _MANY_GROUPS.fullmatch(span.mask)]
        spans = [(at, span) for at, span in spans if not _NO_ARGUMENT.fullmatch(span.mask)]
        if is_named:
            yield from sorted(self._named(spans, free), key=lambda seed: -seed.bits)
        if not is_named or self._table.variable.is_angle or self._table.range.axis:
            looked_up = self._looked_up(spans * is_named, free)
            own = (seed for seed in looked_up if bool(seed.argument) == is_named)
            yield from sorted(own, key=lambda seed: -seed.bits)

    def keep_to(self, factor: Fraction) -> None:
        """The arguments of one table all mean the same."""
        self._readers = [Pattern(self._table, [], factor)]

    def _named(self, spans: list[tuple[int, Span]], free: list[tuple[int, Span]]) -> Iterator[Seed]:
        is_settled = False
        for n, reader in enumerate(self._readers):
            if n and is_settled:
                return
            for at, span in spans:
                near = [
                    (start, other)
                    for start, other in free
                    if 0 <= max(start - at - span.length, at - start - other.length) < _BESIDE
                ]
                if n:  # An odd meaning is not worth cutting a figure in two for.
                    near = [(k, other) for k, other in near if not are_one(other, span)]
                longer = (s.cell.text for s in span.word.spans[span.length :])
                more = [x for text in longer for x in reader.whole_readings(text)]  # as 25 0 is 25
                for x in (
                    x for x in reader.whole_readings(span.cell.text) if near and x not in more
                ):
                    argument = Placed(span, at, reader.names(span, float(x)))
                    seeds = self._for(x, near, argument, reader.factor)
                    if best := max(seeds, key=lambda seed: seed.bits, default=None):
                        is_settled |= best.figure.likeness.is_right and best.bits > 2 * LIKE
                        odd = n * _ODD_FACTOR + _ARGUMENT_LAST * (best.figure.start < at)
                        yield best._replace(bits=best.bits - odd + span.length)

    def _for(
        self, x: Fraction, spans: list[tuple[int, Span]], argument: Placed | None, factor: Fraction
    ) -> Iterator[Seed]:
        for target in self._targets if x in self._table.range else ():
            for at, span in spans:
                for bits, manner in target.manners(span, x):
                    figure = Placed(span, at, target.likeness(span, x, manner))
                    # The first group of a figure is right at its few places, and is no figure.
                    whole = (s for s in span.word.spans[span.length :] if not s.is_apart)
                    if any(target.likeness(s, x, manner).bits > bits - _A_GROUP for s in whole):
                        continue
                    if bits >= _LEAST or figure.likeness.is_right:
                        yield Seed(bits, x, target, manner, figure, argument, factor)

    def _looked_up(
        self, spans: list[tuple[int, Span]], free: list[tuple[int, Span]]
    ) -> Iterator[Seed]:
        """The row may print a part of its argument, such as the minutes."""
        plain, count = self._readers[0], 0
        for at, span in free if self._arguments else ():
            hits = {n for target in self._targets for n in target.hits(span, self._all(target))}
            for x in (self._arguments[n] for n in sorted(hits)):
                names = [
                    Placed(s, k, plain.names(s, float(x))) for k, s in spans if k + s.length <= at
                ]
                right = (name for name in names[::-1] if name.likeness.is_right)
                argument = max(right, key=lambda name: name.likeness, default=None)
                yield from self._for(x, [(at, span)], argument, plain.factor)
            if (count := count + bool(hits)) >= _LOOKED_UP:
                return

    @cached_property
    def _arguments(self) -> list[Fraction]:
        """All that the table may have, if they can be told."""
        stated = self._table.range
        if stated.axis:
            return list(islice(stated.axis.finite, _MOST_ARGUMENTS))
        if stated.start is not None and stated.step:
            return [stated.start + n * stated.step for n in range(_MOST_ARGUMENTS // 10)]
        minutes = range(90 * 60 + 1) if self._table.variable.is_angle else ()
        return [Fraction(n, 60) for n in minutes]

    def _all(self, target: Target) -> NDArray[np.float64]:
        if target not in self._values:
            self._values[target] = target.estimates(np.array(self._arguments, float))
        return self._values[target]

    def in_lines(self, seed: Seed, words: Sequence[Word], at: int) -> Record:
        record = self._record(seed, words, 0)
        record.at = at
        return record

    def step_after(self, seed: Seed, line: int, text: Text) -> Fraction | None:
        """From line to line, where no argument is printed: as the figures in its place say."""
        below = (text.words(at) for at in range(line + 1, min(line + 1 + _BESIDE, len(text.lines))))
        rows = [words for words in below if len(words) > seed.figure.start]
        steps = Counter(
            (self._arguments[hit] - seed.x) / n
            for n, words in enumerate(rows, 1)
            for span in words[seed.figure.start].spans
            for hit in seed.target.hits(span, self._all(seed.target))
        )
        return next((step for step, _ in steps.most_common() if step), None)

    def in_stream(self, seed: Seed, text: Text) -> tuple[Record, Fraction] | None:
        """With the step to the next row, which shows how many words a row has."""
        ends = sorted(filter(None, (seed.figure, seed.argument)), key=lambda found: found.start)
        first = text.positions[ends[0].span.word]
        width = ends[-1].start + ends[-1].span.length - ends[0].start
        for period in range(1, _LONGEST_PERIOD):
            for y in self._following(seed, text, period):
                spans = _spans_at(text, seed.figure, period)
                likes = (seed.target.likeness(span, y, seed.manner) for span in spans)
                least = 2 * LIKE if seed.argument else inf  # for one that is not right
                if y != seed.x and any(x.bits > (LIKE if x.is_right else least) for x in likes):
                    period = max(period, width)
                    words = text.stream[first : first + period]
                    record = self._record(seed, words, period, ends[0].start)
                    record.at = first
                    return record, y - seed.x
        return None

    def _following(self, seed: Seed, text: Text, period: int) -> list[Fraction]:
        found: list[Fraction | None]
        if seed.argument:
            reader = Pattern(self._table, [], seed.factor)
            # It may lack its degree, or have one.
            before = seed.argument.span.length - 1
            spans = [
                s
                for n in {0, before, -1}
                for s in _spans_at(text, seed.argument, period + n)
                if s.length == 1 + before - n and period + n > 0
            ]
            found = [y for span in spans for y in reader.readings(span.cell.text, seed.x)]
            found.sort(key=lambda y: abs((y or 0) - seed.x))
        else:
            found = [self._table.range.following(seed.x, side) for side in (1, -1)]
        return [y for y in found if y is not None and y in self._table.range]

    def _record(self, seed: Seed, words: Sequence[Word], period: int, origin: int = 0) -> Record:
        found = [(seed.figure, Field(seed.target, manner=seed.manner))]
        found += [(seed.argument, Field(None))] if seed.argument else []
        found = [(placed._replace(start=placed.start - origin), own) for placed, own in found]
        found.sort(key=lambda pair: pair[0].start)
        end = 0
        for placed, own in found:
            own.gap, end = placed.start - end, placed.start + placed.span.length
            own.learn(placed.span)
        fields = [own for _, own in found]
        if period:
            fields[0].gap = period - end
        return Pattern(self._table, fields, seed.factor, period, len(words) - end).record_of(
            words, seed.x, [placed for placed, _ in found]
        )


def are_one(a: Span, b: Span) -> bool:
    joined = (s for s in (*a.word.spans, *b.word.spans) if s.length == a.length + b.length)
    texts = f"{a.cell.text} {b.cell.text}", f"{b.cell.text} {a.cell.text}"
    return any(
        s.cell.text in texts and not s.is_apart and "." in s.mask.replace(",", ".") for s in joined
    )


def _spans_at(text: Text, found: Placed, further: int) -> list[Span]:
    at = text.positions[found.span.word] + further
    return text.stream[at].spans if at < len(text.stream) else []
