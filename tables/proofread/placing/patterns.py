"""What the rows of a table look like, and the alignment of one row's words with that."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from math import isfinite

from ..description.model import DescribedTable
from ..figures.cells import Cell
from ..figures.shapes import OTHER_KIND
from ..page import Line
from .arguments import partial_readings, says, whole_readings
from .fields import Field, Placed, has_columns, is_the_whole
from .likeness import LIKE, UNLIKE, Likeness
from .words import Span, Word

# Bits, beside those of a figure's likeness.
_NAMES = {"whole": Likeness(14.0, True), "end": Likeness(LIKE, True), "": UNLIKE}
_FOR_A_DIGIT = 2.0  # of a shape that the field has had; so no group of a figure is dropped
# For standing where the field stood, and for standing elsewhere. A file's own cells bind.
_OWN_PLACE, _OTHER_PLACE, _IN_LINE = 13.0, -25.0, 3.0
_FOR_A_WORD, _MOST_FOR_A_GAP = 1.5, 6.0  # more or fewer between two fields than usual
_BINDS = 20.0  # for the whole argument in its place, so that no figures outweigh it
_FOR_A_JOIN = 1.0
_REACH = 4  # words beyond its usual place in which a field is sought
_KEPT = 4  # partial alignments
_DEGREES = re.compile(r"[°º˚d:]|\d\W? \d")


@dataclass(slots=True, eq=False)
class Record:
    """A row as it was found: a cell for each field of its pattern, or none."""

    pattern: "Pattern"
    x: Fraction
    line: Line
    cells: Sequence[Cell | None]
    score: float
    bits: float  # of the likeness of its figures
    right: int  # of its figures
    like: int
    count: int
    is_named: bool  # its printed argument says x
    is_due: bool = False  # x follows from the row before
    at: int = 0  # the number of its line, or of its first word in the stream
    # These are dropped where a long table only repeats its pattern.
    placed: Sequence[Placed | None] = ()
    words: Sequence[Word] = ()
    places: Sequence[Cell | None] = ()  # where each field stood before

    @property
    def is_firm(self) -> bool:
        """Whether its figures bear out its argument. A third do, where many are misprinted."""
        return 3 * self.right >= self.count > 0


@dataclass(eq=False)
class Pattern:
    table: DescribedTable
    fields: list[Field]
    factor: Fraction  # of the printed argument
    period: int = 0  # words in a row, if the rows run on regardless of the lines
    trailing: int = 0  # other words after the last field
    is_stated: bool = False  # by a region's columns

    @cached_property
    def argument(self) -> int | None:
        """Which field it is."""
        return next((at for at, own in enumerate(self.fields) if not own.target), None)

    @cached_property
    def is_across(self) -> bool:
        """Whether it is by double entry."""
        return any(own.offset for own in self.fields)

    @property
    def other_words(self) -> int:
        return self.trailing + sum(own.gap for own in self.fields)

    def whole_readings(self, text: str) -> list[Fraction]:
        axis = self.table.definition.axis
        if self._lacks_its_degree(text):
            return []
        return whole_readings(text, self.factor, axis.variable.is_angle, axis.is_log)

    def readings(self, text: str, near: Fraction) -> list[Fraction]:
        is_angle = self.table.variable.is_angle
        partial = partial_readings(text, near, is_angle) if is_angle or self.factor == 1 else []
        return self.whole_readings(text) + partial

    def names(self, span: Span, x: float) -> Likeness:
        said = says(span.cell.text, x, *self._way)
        return _NAMES["end" if said and self._lacks_its_degree(span.cell.text) else said]

    @property
    def omits_degrees(self) -> bool:
        shapes = () if self.argument is None else self.fields[self.argument].shapes
        return any(map(self._lacks_its_degree, shapes))

    def _lacks_its_degree(self, text: str) -> bool:
        """Where other rows print degrees and minutes, a lone number is minutes."""
        if self.argument is None or not self.table.variable.is_angle or _DEGREES.search(text):
            return False
        return any(map(_DEGREES.search, self.fields[self.argument].shapes))

    @cached_property
    def _way(self) -> tuple[float, bool, bool]:
        axis = self.table.definition.axis
        return float(self.factor), axis.variable.is_angle, axis.is_log

    def aligned(
        self, words: Sequence[Word], x: Fraction, loose_ends: tuple[bool, bool] = (False, False)
    ) -> Record:
        """A loose end is one at which any number of words may be left.

        A row that has all its words in their places is taken as it stands, whatever they say:
        the figures must not be moved to where they would be right.
        """
        for start in range(len(words)) if loose_ends[0] else [self.fields[0].gap]:
            record = self._as_it_stands(words, x, start, loose_ends[1])
            if record and (record.is_named or self.argument is None or not loose_ends[0]):
                return record
        return self._nearest(words, x, loose_ends)

    def _as_it_stands(
        self, words: Sequence[Word], x: Fraction, at: int, is_open: bool
    ) -> Record | None:
        spans: list[tuple[int, Span]] = []
        for own in self.fields:
            at += own.gap * bool(spans)
            options = words[at].spans[: len(words) - at] if at < len(words) else []
            span = next((span for span in options[::-1] if span.mask in own.shapes), None)
            if not span or self._for_its_place(own, span.cell) < 0:
                return None
            spans.append((at, span))
            at += span.length
        if not is_open and len(words) - at != self.trailing:
            return None
        placed = []
        for own, (start, span) in zip(self.fields, spans, strict=True):
            y = x + own.offset if own.offset else x
            if self.is_across and own.target and y not in self.table.range:
                return None
            like = (
                own.target.likeness(span, y, own.manner)
                if own.target
                else self.names(span, float(x))
            )
            placed.append(Placed(span, start, like))
        whole = placed if self.is_stated else self._completed(words, x, placed)
        record = self.record_of(words, x, whole)
        record.score = sum(p.likeness.bits + _FOR_A_DIGIT * p.span.mask.count("0") for p in placed)
        # In a stream, the words of the next row may have moved up into an empty place.
        is_bounded = not self.period or len(words) - at <= self.trailing
        return record if is_bounded or record.like == record.count or record.is_firm else None

    def moved(self, words: Sequence[Word], start: int) -> Iterator[Record]:
        """As the first row of another block, whose argument is this word."""
        assert self.argument is not None
        first = start - sum(own.gap + 1 for own in self.fields[1 : self.argument + 1])
        spans = words[start].spans[::-1] if first >= 0 else []
        for x, span in ((x, s) for s in spans for x in self.whole_readings(s.cell.text)):
            if x not in self.table.range:
                continue
            fields = [replace(own, shapes={*own.shapes}, last=None) for own in self.fields]
            fields[0].gap = first
            own = fields[self.argument]
            if own.strangeness(span) < OTHER_KIND and not own.is_too_long(span):  # as 10 beside 9
                own.shapes.add(span.mask)
            other = replace(self, fields=fields)
            record = other._as_it_stands(words, x, first, True)
            if record and record.is_named:
                found = [p for p in record.placed if p]
                other.trailing = len(words) - found[-1].start - found[-1].span.length
                yield record

    def _nearest(self, words: Sequence[Word], x: Fraction, loose_ends: tuple[bool, bool]) -> Record:
        """Viterbi's algorithm."""
        # By the next free word and by the words that are owed to the fields that were missed.
        paths: dict[tuple[int, int], tuple[float, tuple[Placed | None, ...]]] = {(0, 0): (0.0, ())}
        for own in self.fields:
            is_loose = loose_ends[0] and (0, 0) in paths
            reach = max(at + owed for at, owed in paths) + own.gap + _REACH + 1
            options = self._options(own, words, x, min(paths)[0], len(words) if is_loose else reach)
            following: dict[tuple[int, int], tuple[float, tuple[Placed | None, ...]]] = {}
            for (at, owed), (score, path) in paths.items():
                is_free = loose_ends[0] and not at
                steps = [((at, 0 if is_free else owed + own.gap), score, (*path, None))]
                for bits, placed in options:
                    if placed.start >= at:
                        bits -= 0 if is_free else _for_a_gap(placed.start - at, owed + own.gap)
                        end = placed.start + placed.span.length
                        steps.append(((end, 0), score + bits, (*path, placed)))
                for key, total, way in steps:
                    if key not in following or total > following[key][0]:
                        following[key] = total, way
            best = sorted(following.items(), key=lambda item: -item[1][0])
            paths = dict(best[: _KEPT + len(words) * loose_ends[0]])

        def whole(key: tuple[int, int]) -> float:
            left = len(words) - key[0], key[1] + self.trailing
            return paths[key][0] - (0 if loose_ends[1] else _for_a_gap(*left))

        last = max(paths, key=whole)
        sure = self._without_guesses(
            len(words), self._completed(words, x, paths[last][1]), loose_ends
        )
        return self.record_of(words, x, sure, whole(last))

    def _completed(
        self, words: Sequence[Word], x: Fraction, placed: Sequence[Placed | None]
    ) -> list[Placed | None]:
        """With the groups that were passed over: leading digits, in which the misprint may be,
        or last ones behind a stray space."""
        found = {at: p for at, p in enumerate(placed) if p}
        used = {p.start + n for p in found.values() for n in range(p.span.length)}
        has_spare = len(words) - len(used) > self.other_words and not self.period
        for at, own in enumerate(self.fields) if len(used) < len(words) else ():
            if not own.target or at not in found:
                continue
            start, length = found[at].start, found[at].span.length
            for first, more in ((start - 1, start - 1), (start, start + length)):
                is_free = more not in used and 0 <= more < len(words)
                for span in words[first].spans[length:][:1] if is_free else ():
                    like = own.target.likeness(span, x + own.offset, own.manner)
                    if is_the_whole(Placed(span, first, like), found[at], own, has_spare):
                        found[at] = Placed(span, first, like)
        return [found.get(at) for at in range(len(placed))]

    def _options(
        self, own: Field, words: Sequence[Word], x: Fraction, first: int, stop: int
    ) -> list[tuple[float, Placed]]:
        target, options = own.target, []
        if target:
            x = x + own.offset if own.offset else x
            if self.is_across and x not in self.table.range:
                return []
        value = target.value(x) if target else float(x)
        for start in range(first, len(words)):
            if start >= stop and (self.period or not own.is_in_line(words[start].cell)):
                continue
            for span in words[start].spans[: len(words) - start]:
                if not target:
                    likeness = self.names(span, value)
                elif span.length > 1 and not target.digits(span):
                    continue
                else:
                    likeness = target.compared(span, value, own.manner)
                bits = likeness.bits + (place := self._for_its_place(own, span.cell))
                bits += _BINDS * (not target and likeness == _NAMES["whole"] and place > 0)
                may_lack_zeros = span.length == 1 and likeness.bits >= 2 * LIKE
                if span.mask in own.shapes or (may_lack_zeros and own.begins_so(span)):
                    bits += _FOR_A_DIGIT * span.mask.count("0")
                elif bits > 0 or own.is_in_line(span.cell):
                    bits -= own.strangeness(span) + _FOR_A_JOIN * (span.length - 1 + span.is_apart)
                else:
                    continue
                # Where the quantity has no value, only a word in its very place is its cell.
                if isfinite(value) or not target or not target.column.quantity or bits > LIKE:
                    options.append((bits, Placed(span, start, likeness)))
        return options

    def _for_its_place(self, own: Field, cell: Cell) -> float:
        if self.period or not own.last:
            return 0.0
        if cell.is_own and own.last.is_own:
            # A converter may have dropped a cell at the head of the row, or added one.
            longer = len(cell.line.cells or ()) - len(own.last.line.cells or ())
            return _OWN_PLACE if cell.right - own.last.right in (0, longer) else _OTHER_PLACE
        if not has_columns(cell.line):
            return 0.0
        return _IN_LINE if own.is_in_line(cell) else -_IN_LINE

    def _without_guesses(
        self, words: int, placed: list[Placed | None], loose_ends: tuple[bool, bool]
    ) -> list[Placed | None]:
        """A word that does not resemble its figure is kept only if its place leaves no doubt.

        By double entry any figure resembles its neighbours, so there it must be right, or else
        stand in a row that has no word too many.
        """
        spare = words - self.other_words - sum(found.span.length for found in placed if found)
        is_crowded = spare > placed.count(None) and not any(loose_ends)
        more, end, owed = [], 0, 0  # words than usual, before each found field and after the last
        for own, found in zip(self.fields, placed, strict=True):
            owed += own.gap
            if found:
                more.append(0 if loose_ends[0] and not end else found.start - end - owed)
                end, owed = found.start + found.span.length, 0
        more.append(0 if loose_ends[1] else words - end - owed - self.trailing)
        found_at = [at for at, found in enumerate(placed) if found]
        for n, at in enumerate(found_at):
            own, found = self.fields[at], placed[at]
            assert found
            if found.likeness.is_right:
                continue
            is_sure = self._is_sure(own, found, not any(more[n : n + 2]))
            # It has leapt over words, as to another block, and now they are lacking behind it.
            has_leapt = more[n] > 0 > sum(more[n + 1 :]) or more[n + 1] > 0 > sum(more[: n + 1]) + 1
            if self.is_across and own.target:
                placed[at] = found if is_sure and not is_crowded else None
            elif not is_sure and (
                has_leapt or found.likeness.bits < LIKE or self._is_astray(own, found)
            ):
                placed[at] = None
        return placed

    def record_of(
        self, words: Sequence[Word], x: Fraction, placed: Sequence[Placed | None], score: float = 0
    ) -> Record:
        figures = [p for own, p in zip(self.fields, placed, strict=True) if p and own.target]
        argument = None if self.argument is None else placed[self.argument]
        first = next(filter(None, [argument, *figures]), None)
        return Record(
            self,
            x,
            (first.span.cell if first else words[0].cell).line,
            [found and found.span.cell for found in placed],
            score,
            sum(found.likeness.bits for found in figures),
            sum(found.likeness.is_right for found in figures),
            sum(found.likeness.bits >= LIKE for found in figures),
            len(figures),
            bool(argument and argument.likeness.is_right),
            placed=placed,
            words=words,
            places=[own.last for own in self.fields],
        )

    def _is_astray(self, own: Field, found: Placed) -> bool:
        """Whether it stands in another column of a page that has columns."""
        cell = found.span.cell
        return self._for_its_place(own, cell) < 0 and bool(
            own.last and own.last.line.page == cell.line.page
        )

    def _is_sure(self, own: Field, found: Placed, has_usual_gaps: bool) -> bool:
        cell = found.span.cell
        if (bits := self._for_its_place(own, cell)) == _OWN_PLACE:
            return True
        is_in_place = bits > 0 or (has_usual_gaps and bits != _OTHER_PLACE)
        is_twice_so = bits > 0 and has_usual_gaps
        return is_twice_so or (is_in_place and own.strangeness(found.span) <= OTHER_KIND)


def _for_a_gap(words: int, usual: int) -> float:
    return min(_MOST_FOR_A_GAP, _FOR_A_WORD * abs(words - usual))
