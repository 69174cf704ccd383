"""From one row that is found to those before and after it."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import chain, islice

from ..figures.arguments import parts_of
from ..figures.shapes import OTHER_KIND
from ..figures.words import masked
from ..page import Line
from .likeness import LIKE
from .patterns import Pattern, Record
from .words import Word, words_in

_MOST_MISSED = 12  # lines with other figures, such as heads and notes, between two rows
SLACK = 6  # words by which a row of a stream may be longer than usual
_TELLING = 1.5 * LIKE  # bits a figure
_TRUST = 3  # rows that a known step counts for
_NEAR = 2  # words from its usual place, within which an argument is read
LONG = 1000  # lines; so long a table was made by a program, and its lines are all alike

# Where a row may be, its words, its loose ends, and whether other words were passed over for it.
_Offer = tuple[int, Sequence[Word], tuple[bool, bool], bool]


class Text:
    """The lines of a region. Their words are read when they are needed."""

    def __init__(self, lines: Sequence[Line]) -> None:
        self.lines = lines
        self._words: dict[int, list[Word]] = {}

    def words(self, at: int) -> list[Word]:
        if at not in self._words:
            self._words[at] = words_in(self.lines[at])
        return self._words[at]

    @cached_property
    def stream(self) -> list[Word]:
        return [*chain.from_iterable(map(self.words, range(len(self.lines))))]

    @cached_property
    def positions(self) -> dict[Word, int]:
        return {word: at for at, word in enumerate(self.stream)}


def run_through(seed: Record, text: Text, step: Fraction | None, most: int = 0) -> list[Record]:
    """The rows of its pattern, in the order of the page; `most` on each side, if it is given."""
    _learn(seed)
    after = _onwards(seed, text, 1, step, most)
    _learn(seed)
    step = after[0].x - seed.x if after and after[0].is_firm else step
    before = _onwards(seed, text, -1, step and -step, most)
    records = [*before[::-1], seed, *after]
    for record, due in zip(records[1:], [r.is_due for r in before[::-1]], strict=False):
        record.is_due = due  # It was found by going back, from the row after.
    records[0].is_due = False
    return records


def _learn(record: Record) -> None:
    for own, found in zip(record.pattern.fields, record.placed, strict=False):
        if found and found.likeness.is_right:
            own.learn(found.span)
        elif found and (found.likeness.bits >= LIKE or found.span.mask in own.shapes):
            own.last = found.span.cell


def _onwards(seed: Record, text: Text, side: int, step: Fraction | None, most: int) -> list[Record]:
    """A row that neither its argument nor its figures bear out waits for one that follows it."""
    pattern, last = seed.pattern, seed
    records: list[Record] = []
    waiting: list[Record] = []
    steps = [step] if step else []  # the usual one, and the last
    order = _TRUST if step else 0  # by how many more rows have kept the order than have not
    while not 0 < most <= len(records) + len(waiting):
        dues = _dues(last, steps)
        offers = islice(_offers(last, text, side), most or None)
        # Only a table that keeps its order can leave out a part of its arguments.
        is_short = pattern.omits_degrees or (last.is_named and not _is_named_in_full(last))
        is_ordered = order > 0 or is_short
        record = next(filter(None, (_best(last, o, dues, is_ordered) for o in offers)), None)
        if not record:
            break
        order += 1 if record.is_due else -1
        if record.is_firm or (record.is_named and record.count):
            records += [*(waiting if record.is_due else ()), record]
            waiting = []
        else:
            waiting.append(record)
        if own := record.x - last.x:
            steps = [own] if own in steps or not steps else [steps[0], own]
        _learn(record)
        last = record
        if len(text.lines) > LONG and record.is_due and record.is_named and not waiting:
            records += _repeats(record, text, side, steps[0], most)
            last = records[-1]
    if pattern.argument is None or pattern.is_stated:
        # Nothing but their place speaks for these; one that is unlike may be the last.
        unlike = next((n for n, record in enumerate(waiting) if not record.like), len(waiting))
        records += waiting if pattern.is_stated else waiting[: unlike + 1]
    return records


def _dues(last: Record, steps: list[Fraction]) -> list[Fraction]:
    """The arguments that the next row may have, if it keeps the order."""
    stated = last.pattern.table.range
    sides = (1, -1) if not steps else (1 if steps[0] > 0 else -1,)
    following = [stated.following(last.x, side) for side in sides if not last.pattern.is_across]
    dues = dict.fromkeys([*(last.x + step for step in steps), *following])
    return [x for x in dues if x is not None and _is_within(last.pattern, x)]


def _is_within(pattern: Pattern, x: Fraction) -> bool:
    stated = pattern.table.range
    return x in stated or any(own.offset and x + own.offset in stated for own in pattern.fields)


def _offers(last: Record, text: Text, side: int) -> Iterator[_Offer]:
    """The words that may be the next row."""
    if not (period := last.pattern.period):
        rest = range(last.at + side, len(text.lines) if side > 0 else -1, side)
        with_words = (at for at in rest if text.words(at))
        for missed, at in enumerate(islice(with_words, _MOST_MISSED)):
            yield at, text.words(at), (False, False), missed > 0
        return
    spans = [found.span for found in last.placed if found]
    for missed in range(_MOST_MISSED):
        # Behind a head the row may begin anywhere, so these windows overlap by a whole row.
        passed, width = max(0, missed - 1) * period, (1 + bool(missed)) * period + SLACK
        if side > 0:
            start = text.positions[spans[-1].word] + spans[-1].length + passed
            stop = start + width
        else:
            stop = text.positions[spans[0].word] - passed
            start = max(0, stop - width)
        if stop > 0 and (words := text.stream[start:stop]):
            begins = _beginnings(last.pattern, words)
            if side > 0:
                words = words[: next((at for at in begins if at > 1 and begins[0] < at), None)]
            elif begins:
                start, words = start + begins[-1], words[begins[-1] :]
            yield start, words, (side < 0 or missed > 0, side > 0 or missed > 0), missed > 0


def _beginnings(pattern: Pattern, words: Sequence[Word]) -> list[int]:
    """Where the rows of a stream begin, if their arguments lead and look like no figure."""
    first, *figures = pattern.fields
    shapes = {mask for own in figures for mask in own.shapes}
    if first.target or first.gap or first.shapes & shapes:
        return []
    is_own: list[bool] = []
    while len(is_own) < len(words):
        spans = words[len(is_own)].spans
        known = [s for s in spans if s.mask in first.shapes or s.mask in shapes or s.is_its_line]
        is_own += [known[-1].mask in first.shapes] * known[-1].length if known else [False]
    return [at for at, own in enumerate(is_own) if own and not (at and is_own[at - 1])]


def _best(last: Record, offer: _Offer, dues: list[Fraction], is_ordered: bool) -> Record | None:
    """A printed argument that keeps the order binds. Otherwise the figures choose, if the table
    keeps any order; if it does not, the printed argument is all there is."""
    at, words, loose_ends, is_astray = offer
    pattern = last.pattern

    def rows(arguments: list[Fraction]) -> Iterator[Record]:
        for x in arguments:
            record = pattern.aligned(words, x, loose_ends)
            record.is_due, record.at = x in dues, at
            is_far = pattern.table.variable.is_angle and abs(x - last.x) > 1
            if is_far and record.is_named and not (record.right or _is_named_in_full(record)):
                continue  # Its degree would have been printed.
            if _is_a_row(record, is_astray, any((x - last.x) * (y - last.x) > 0 for y in dues)):
                yield record

    options = []
    for record in rows(dues):
        is_bound = record.is_named and (record.is_firm or _is_named_in_full(record))
        if is_bound and (not pattern.period or _is_next(record, loose_ends)):
            return record
        options.append(record)
    options += rows(_printed(last, words, dues))
    if pattern.period and (named := [r for r in options if r.is_named and r.count]):
        # Of several rows in the window, the nearest is meant.
        nearest = (min if loose_ends[1] else max)(named, key=_first)
        options = [r for r in options if _overlap(r, nearest)]
        bound = (r for r in options if r.is_named and (r.is_firm or _is_named_in_full(r)))
        options = [r for r in bound if r.is_due] or options

    def merit(record: Record) -> tuple[float, ...]:
        is_due = is_ordered and record.is_due and record.is_named
        is_said = is_ordered or record.is_named + _is_named_in_full(record)
        return is_said, record.right, is_due, record.is_named, record.score

    return max(options, key=merit, default=None)


def _is_named_in_full(record: Record) -> bool:
    cell = record.cells[record.pattern.argument or 0]
    return bool(cell and record.is_named and record.x in record.pattern.whole_readings(cell.text))


def _first(record: Record) -> int:
    return next(found.start for found in record.placed if found)


def _is_next(record: Record, loose_ends: tuple[bool, bool]) -> bool:
    """Whether no other row can stand between it and the last."""
    found = [p for p in record.placed if p]
    if loose_ends[1]:
        return found[0].start <= record.pattern.fields[0].gap + 1
    return (
        len(record.words) - found[-1].start - found[-1].span.length <= record.pattern.trailing + 1
    )


def _overlap(a: Record, b: Record) -> bool:
    return bool({p.start for p in a.placed if p} & {p.start for p in b.placed if p})


def _printed(last: Record, words: Sequence[Word], dues: list[Fraction]) -> list[Fraction]:
    """What the words at the place of the argument say."""
    pattern = last.pattern
    if pattern.argument is None:
        return []
    own = pattern.fields[pattern.argument]
    before = [found.start for found in last.placed[pattern.argument :][:1] if found]
    usual = {*before, own.gap + sum(f.gap + 1 for f in pattern.fields[: pattern.argument])}
    near = dues[0] if dues else last.x
    found = (
        x
        for at, word in enumerate(words)
        if pattern.period or any(abs(at - n) < _NEAR for n in usual) or own.is_in_line(word.cell)
        for span in word.spans
        if not pattern.period or own.strangeness(span) <= OTHER_KIND
        if not (span.length > 2 and own.is_too_long(span))  # A word before it is no degree.
        for x in pattern.readings(span.cell.text, near)
    )
    return [x for x in dict.fromkeys(found) if x not in dues and _is_within(pattern, x)]


def _is_a_row(record: Record, is_astray: bool, is_onward: bool) -> bool:
    """`is_astray` says that other words were passed over to reach it, and `is_onward` that its
    argument goes the same way as those before, if by another step."""
    pattern, count = record.pattern, record.count
    # A line of heads or of prose has words where the row has its figures, but few that suit.
    pairs = [
        (own, found.span) for own, found in zip(pattern.fields, record.placed, strict=True) if found
    ]
    lacking = len(pattern.fields) - len(pairs)
    used = sum(span.length if span.mask in own.shapes else 1 for own, span in pairs)
    spare = len(record.words) - used - pattern.trailing - sum(own.gap for own in pattern.fields)
    if min(lacking, spare) > max(1, count) and not (pattern.period and record.is_firm):
        return False
    # A short word is often like a figure by chance, so it must have the shape too.
    odd = [own.strangeness(span) for own, span in pairs if own.target and own.target.digits(span)]
    looks_so = 2 * odd.count(0) > count or record.bits > _TELLING * count
    is_whole = not (lacking or spare or is_astray) and len(odd) == count
    if record.is_named and record.is_due:
        is_alike = 2 * max(record.like, sum(bits < OTHER_KIND for bits in odd)) > count
        is_empty = not (count or pattern.period)
        return looks_so or is_alike or is_whole or is_empty or pattern.is_stated
    if record.is_named:
        return looks_so or (record.is_firm and not lacking) or (is_whole and is_onward)
    looks_so |= pattern.argument is None and record.right == count > 0 and not is_astray
    return record.is_due and looks_so and (not is_astray or record.is_firm or record.like == count)


def _repeats(model: Record, text: Text, side: int, step: Fraction, most: int) -> Iterator[Record]:
    """The following lines that differ from a row only in their digits, and have the due argument.

    Their figures need not be looked at, since nothing could move them.
    """
    pattern, argument = model.pattern, model.pattern.argument
    if most or pattern.period or argument is None or model.line.placed is not None:
        return
    has_cells = model.line.cells is not None
    if not all(c and (not has_cells or (c.is_own and c.right - c.left == 1)) for c in model.cells):
        return
    cells = [cell for cell in model.cells if cell]
    look, x, stated = _look(model.line), model.x, pattern.table.range
    is_plain = _plainly(cells[argument].text) == x
    merits = model.score, model.bits, model.right, model.like, model.count
    for at in range(model.at + side, len(text.lines) if side > 0 else -1, side):
        line, x = text.lines[at], x + step
        if _look(line) != look:
            return
        own = [type(c)(_at(line, c.left, c.right), line, c.left, c.right, c.ruled) for c in cells]
        text_of_x = own[argument].text
        is_named = (is_plain and _plainly(text_of_x) == x) or x in pattern.whole_readings(text_of_x)
        if not is_named or x not in stated:
            return
        yield Record(pattern, x, line, own, *merits, is_named=True, is_due=True, at=at)


def _plainly(argument: str) -> Fraction | None:
    """Its commonest reading, which is much quicker to find than all of them."""
    parts = parts_of(argument, "")
    return parts.size(0) if parts and not parts.negative else None


def _look(line: Line) -> str:
    return masked(line.typed if line.cells is None else "\t".join(line.cells))


def _at(line: Line, left: float, right: float) -> str:
    if line.cells is not None:
        return line.cells[int(left)]
    return " ".join(line.typed.expandtabs()[int(left) : int(right)].split())
