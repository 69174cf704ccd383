"""The rows of a region that states what its columns hold, so that nothing need be sought."""

from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import accumulate, compress, islice, pairwise

from ..description.model import SKIPPED, DescribedTable
from ..figures.cells import OwnCell
from .arguments import factors_of
from .fields import Field
from .likeness import Manner, Target
from .patterns import Pattern, Record
from .runs import Text, run_through
from .words import Span, Word

_SAMPLE = 40  # lines
_MOST_JOINS, _MOST_CUTS = 10, 200  # of one line; the ways to cut it double with each word


def stated_runs(
    table: DescribedTable, targets: list[Target], text: Text, order: Sequence[str]
) -> Iterator[list[Record]]:
    """Where the argument is named several times, the table stands in so many blocks."""
    places = [*_places(table, targets, order)]
    starts = [at for at, own in enumerate(places) if own and not own.target]
    cuts = [0, *(start - starts[0] for start in starts[1:]), len(places)]
    for first, stop in pairwise(cuts):
        block = [own if first <= at < stop else None for at, own in enumerate(places)]
        pattern, rows = max(
            (
                _with_rows(_pattern(table, block, factor, text), text)
                for factor in factors_of(table)
            ),
            key=lambda pair: (sum(row.right for row in pair[1]), len(pair[1])),
        )
        done: set[int] = set()
        # From the middle, since heads may pass for a row until the shapes of the cells are known.
        for at in sorted(range(len(text.lines)), key=lambda at: not rows or at != rows[0].at):
            if at not in done and (seed := _row(pattern, text, at)):
                run = run_through(seed, text, None)
                if len(run) > 2 or not done:
                    done.update(record.at for record in run)
                    yield run
                if not starts:
                    break


def _places(
    table: DescribedTable, targets: list[Target], order: Sequence[str]
) -> Iterator[Field | None]:
    axis, across = table.definition.axis, table.definition.layout.across
    for name in order:
        if name in (SKIPPED, table.variable.name):
            yield None if name == SKIPPED else Field(None)
        for target in targets:
            series = target.column.defined.series
            if target.towards > 0 and name == f"diff_{target.column.name}":
                yield Field(target)
            elif not target.towards and name in (target.column.name, series and series.name):
                yield from (Field(target, n * axis.grids[0].step) for n in range(across or 1))


def _pattern(
    table: DescribedTable, places: list[Field | None], factor: Fraction, text: Text
) -> Pattern:
    fields, gap = [], 0
    line = next((line for line in text.lines if len(line.cells or ()) == len(places)), None)
    for at, own in enumerate(places):
        if own:
            last = OwnCell("", line, at, at + 1, True) if line else None
            fields.append(Field(own.target, own.offset, gap=gap, last=last))
        gap = 0 if own else gap + 1
    for spans in _plain_lines(text, len(places)):
        for own, span in zip(fields, compress(spans, places), strict=True):
            has_formula = own.target and own.target.column.quantity
            if not own.shapes or (not has_formula and own.is_in_line(span.cell)):
                own.learn(span)
    return Pattern(table, fields, factor, trailing=gap, is_stated=True)


def _sample(text: Text) -> range:
    return range(0, len(text.lines), len(text.lines) // _SAMPLE + 1)


def _plain_lines(text: Text, count: int) -> list[tuple[Span, ...]]:
    """The cells of a line of each shape that plainly has so many, the commonest first. They show
    the places of the columns that no right figure gives away."""
    alike: dict[tuple[str, ...], list[tuple[Span, ...]]] = {}
    for cells in filter(None, (_plain_cells(text.words(at), count) for at in _sample(text))):
        alike.setdefault(tuple(span.mask for span in cells), []).append(cells)
    return [own[-1] for own in sorted(alike.values(), key=len)[::-1]]


def _plain_cells(words: Sequence[Word], count: int) -> tuple[Span, ...]:
    """So many, unless the words can be joined to them as well in two ways."""
    cuts = sorted(islice(_cuts(words, count), _MOST_CUTS), key=_wide_joins)
    is_plain = cuts and all(_wide_joins(cuts[0]) < _wide_joins(other) for other in cuts[1:2])
    return cuts[0] if is_plain else ()


def _cuts(words: Sequence[Word], count: int) -> Iterator[tuple[Span, ...]]:
    """The ways to join the words to so many cells."""
    if len(words) == count:
        yield tuple(word.spans[0] for word in words)
    elif 0 < count < len(words) <= count + _MOST_JOINS:
        for span in words[0].spans[::-1]:
            yield from ((span, *rest) for rest in _cuts(words[span.length :], count - 1))


def _wide_joins(cells: tuple[Span, ...]) -> int:
    return sum(span.is_apart for span in cells)


def _with_rows(pattern: Pattern, text: Text) -> tuple[Pattern, list[Record]]:
    """Some of its rows, the middle one first; from these it learns how its figures are printed."""
    rows = [row for at in _sample(text) if (row := _row(pattern, text, at))]
    rows = rows[: None if pattern.argument is not None else 1]
    below = (
        _row(pattern, text, row.at + 1) if row.at + 1 < len(text.lines) else None for row in rows
    )
    steps = Counter(b.x - a.x for a, b in zip(rows, below, strict=True) if b)
    for n, own in enumerate(pattern.fields):
        if own.target and steps:
            own.target.take_step(steps.most_common(1)[0][0])
        spans = [(found.span, row.x + own.offset) for row in rows if (found := row.placed[n])]
        bits: Counter[Manner] = Counter()
        for span, x in spans if own.target else ():
            assert own.target
            bits.update({manner: round(size) for size, manner in own.target.manners(span, x)})
        own.manner = max(bits, key=bits.__getitem__, default=own.manner)
        for span, _ in spans[len(spans) // 2 :]:
            own.learn(span)
    rows = [row for old in rows if (row := _row(pattern, text, old.at))]
    return pattern, rows[len(rows) // 2 :] + rows[: len(rows) // 2]


def _row(pattern: Pattern, text: Text, at: int) -> Record | None:
    """If the line has an argument and a word for each column. Without one, it is the first."""
    words, stated = text.words(at), pattern.table.range
    if pattern.argument is None:
        first = stated.axis.first if stated.axis else stated.start
        options = [first] if first is not None and words else []
    else:
        ends = [*accumulate(own.gap + 1 for own in pattern.fields)]
        cells = _plain_cells(words, ends[-1] + pattern.trailing)
        spans = (
            [cells[ends[pattern.argument] - 1]] if cells else [s for w in words for s in w.spans]
        )
        options = [x for s in spans for x in pattern.whole_readings(s.cell.text) if x in stated]
    rows = [pattern.aligned(words, x) for x in dict.fromkeys(options)]
    rows = [r for r in rows if all(r.cells) and (r.is_named or pattern.argument is None)]
    if row := max(rows, key=lambda row: row.score, default=None):
        row.at = at
    return row
