"""Following columns through rows of words.

A track remembers what its column has looked like: the shapes of its words, their last values and
their place. Each row is shared out among the tracks in the way that takes the fewest bits, so a
cell may be empty, split by a stray space or out of line, and its neighbours stay where they are.
"""

from collections import Counter
from collections.abc import Sequence
from copy import copy
from functools import cache
from itertools import pairwise, starmap
from math import inf, log2
from typing import NamedTuple

from ...figures.cells import Cell
from ...figures.shapes import NO_FIGURE, Form, form_of, saved, unlike
from .joins import are_groups

# Bits that it takes to say how a row differs from those above it.
_STRAY_SPACE = 7.0
_NEW_COLUMN = 18.0  # more than any odd form: an odd word takes a free place before it makes one
_NOT_THE_LAST = 2.0  # of three short numbers, the first is likelier a difference than a degree
_EMPTY_AT_MOST, _RARELY_EMPTY = 5.0, 1.5
_EMPTY_AGAIN = 0.8  # of that is spared after another empty cell, as at the end of a short block
# At most, for a word that is not under its column.
OUT_OF_LINE, OUT_OF_LINE_IF_RAGGED = 24.0, 6.0
_SUITS = 4.5  # a word that costs less than this suits its column
_REMEMBERED = 3
_LOOK_AHEAD = 3  # words of the next row, so that a stream's row does not take them for its own
_ODD_WORDS = 4
_MOST_TRACKS = 120
_SURPRISE = 1.5  # bits a word by which a row costs more than usual, if a block may have ended
_VAIN_TRIALS = 2  # For each so many trials that found no end, the next needs that surprise more.
_ARGUMENT_DIGITS = 4  # Longer figures may be values, which go up evenly too.
_HOPELESS = 45.0  # bits behind the best way, which another will not make up


class Track:
    def __init__(self, cell: Cell, form: Form, rows: int = 0) -> None:
        self.looks = Counter([form.look])
        self.recent = [form]
        self.last = cell
        self.filled, self.rows = (0, rows) if rows else (_REMEMBERED, _REMEMBERED)
        self.cells: dict[int, Cell] = {}

    def cost(self, cell: Cell, form: Form, out_of_line: float) -> float:
        recent = self.recent
        shape = 0.0 if self.looks[form.look] > 1 else min(unlike(form, r) for r in recent)
        alike = len(recent) > 1 and len(recent[-1].digits) == len(recent[-2].digits)
        step = recent[-1].units - recent[-2].units if alike else 0
        known = max(saved(form, recent[-1], step), *(saved(form, r) - 1 for r in recent[-2::-1]), 0)
        place = 0.0
        if out_of_line and cell.line.page == self.last.line.page:
            apart = max(cell.left - self.last.right, self.last.left - cell.right)
            place = min(out_of_line, 3 + 4 * apart) if apart >= 0 else 0.0
        return shape + place - known

    @property
    def empty(self) -> float:
        return min(_EMPTY_AT_MOST, log2((self.rows + 2) / (self.rows - self.filled + 0.3)))

    @property
    def full(self) -> float:
        return log2((self.rows + 1) / (self.filled + 1))

    def without_cells(self) -> "Track":
        other = copy(self)
        other.looks, other.cells = self.looks.copy(), {}
        return other

    def add(self, row: int, cell: Cell, form: Form) -> None:
        self.cells[row], self.last = cell, cell
        self.looks[form.look] += 1
        self.recent = [*self.recent[1 - _REMEMBERED :], form]
        self.filled += 1


class Move(NamedTuple):
    """So many words go to a track; or, if it is `new`, to one that is put before it."""

    track: int
    words: int
    new: bool
    cost: float


def _cheapest(
    cells: Sequence[Cell], forms: list[Form], tracks: list[Track], out_of_line: float, stream: bool
) -> list[Move]:
    """For all the words. A line must reach the last track; a stream may stop at any."""
    count, width = len(cells), len(tracks)
    # No row is further out of step than its lack of words, and a few odd ones, can put it.
    behind, ahead = max(0, width - count) + _ODD_WORDS, max(0, count - width) + _ODD_WORDS
    pairs = [form_of(a.text + b.text) if a.is_close_to(b) else None for a, b in pairwise(cells)]
    best = [[inf] * (width + 1) for _ in range(count + 1)]
    came: dict[tuple[int, int], Move] = {}
    best[0][0] = 0.0
    empty, full = [track.empty for track in tracks], [track.full for track in tracks]
    for i in range(count + 1):
        limit = min(best[i]) + _HOPELESS + _EMPTY_AT_MOST * (0 if stream else behind - _ODD_WORDS)
        for j in range(max(0, i - ahead), min(width, i + behind) + 1):
            if (so_far := best[i][j]) > limit:
                continue
            options = [(Move(j, 1, True, _NEW_COLUMN), 0.0)] if i < count else []
            if j < width:
                track = tracks[j]
                again = (i, j) in came and not came[i, j].words
                options.append((Move(j, 0, False, empty[j]), -_EMPTY_AGAIN * empty[j] * again))
                if i < count:
                    cost = track.cost(cells[i], forms[i], out_of_line)
                    options.append((Move(j, 1, False, cost), full[j]))
                pair = pairs[i] if i + 1 < count else None
                if pair and len(pair.digits) > 2 and track.looks[pair.look]:
                    cost = track.cost(cells[i].joined(cells[i + 1]), pair, out_of_line)
                    options.append((Move(j, 2, False, cost), full[j] + _STRAY_SPACE))
            for move, more in options:
                to = i + move.words, j + (not move.new)
                if so_far + move.cost + more < best[to[0]][to[1]]:
                    best[to[0]][to[1]], came[to] = so_far + move.cost + more, move
    i, j = count, min(range(width + 1), key=best[count].__getitem__) if stream else width
    if best[i][j] == inf:
        j = min(range(width + 1), key=best[count].__getitem__)
    moves = [Move(track, 0, False, empty[track]) for track in range(width - 1, j - 1, -1)]
    while (i, j) in came:
        moves.append(move := came[i, j])
        i, j = i - move.words, move.track
    return moves[::-1]


def _is_scrambled(moves: list[Move]) -> bool:
    """Whether a line is too long or too short for its words to be placed by their order."""
    last = max(at for at, move in enumerate(moves) if move.words)
    odd = sum(
        move.new or (not move.words and move.cost > _RARELY_EMPTY) for move in moves[: last + 1]
    )
    return odd > max(3, len(moves) / 6) or sum(move.new for move in moves) > max(3, len(moves) / 6)


def _is_prose(forms: list[Form], placed: list[Move]) -> bool:
    """Whether it has words that no column expects, and too few figures that one does."""
    at, strange = 0, 0
    for move in placed:
        strange += forms[at].marks == "text" and move.cost >= _SUITS
        at += move.words
    odd = sum(move.cost >= _SUITS for move in placed)
    return strange > 0 and (
        odd > len(placed) / 2
        or strange > 1 + len(placed) // 10
        or (odd > strange and 3 * odd > len(placed))
    )


def _is_between_arguments(cells: Sequence[Cell], at: int, width: int) -> bool:
    """Whether the words that begin this row and the next two go up evenly, so that it is full."""
    firsts = [form_of(cell.text) for cell in cells[at : at + 2 * width + 1 : width]]
    if len(firsts) < 3 or len({(form.marks, form.places) for form in firsts}) > 1:
        return False
    a, b, c = (form.units for form in firsts)
    return b - a == c - b != 0 and len(firsts[0].digits) <= _ARGUMENT_DIGITS


def _may_lead(first: Form, second: Form) -> bool:
    """A degree stands before minutes, and leading digits before the rest of their figure."""
    is_degree = first.marks in ("", "°") and len(first.digits) <= 3
    is_minute = second.marks in ("", "′") and len(second.digits) <= 2
    return (is_degree and is_minute) or are_groups(first.look, second.look)


class Tracker:
    """`seed` is a typical row. `out_of_line` is 0 where the places of the words mean nothing."""

    def __init__(self, seed: Sequence[Cell], out_of_line: float = 0.0) -> None:
        self.tracks = [Track(cell, form_of(cell.text)) for cell in seed]
        self.rows = 0
        self._out_of_line = out_of_line
        self._known: dict[object, list[Move]] = {}

    def expect(self, usual: Sequence[Cell]) -> None:
        """Most rows have only these words; the seed's others are leading parts, such as degrees."""
        forms, seed = [form_of(cell.text) for cell in usual], [t.recent[0] for t in self.tracks]
        leads = [*starmap(_may_lead, pairwise(seed)), False]

        @cache
        def best(word: int, track: int) -> tuple[float, tuple[int, ...]]:
            """The bits for the words from here on, and the tracks that get none."""
            options = []
            if len(seed) - track > len(forms) - word:
                bits, unused = best(word, track + 1)
                odd = _NEW_COLUMN if not leads[track] else _NOT_THE_LAST * leads[track + 1]
                options.append((bits + odd, (track, *unused)))
            if word < len(forms):
                bits, unused = best(word + 1, track + 1)
                options.append(
                    (bits + self.tracks[track].cost(usual[word], forms[word], 0), unused)
                )
            return min(options, default=(0.0, ()))

        for track in best(0, 0)[1] if len(forms) < len(seed) <= _MOST_TRACKS else ():
            self.tracks[track].filled = 1

    def take_line(self, cells: Sequence[Cell], anyhow: bool = False) -> bool:
        """Add a row, unless its words do not suit the tracks."""
        forms = [form_of(cell.text) for cell in cells]
        ends = self._out_of_line and tuple(round(cell.right) for cell in cells)
        key = tuple(form.look for form in forms), ends
        if not (moves := self._known.get(key)):
            moves = _cheapest(cells, forms, self.tracks, self._out_of_line, False)
            moves = self._in_order(cells, forms, moves)
            placed = [move for move in moves if move.words]
            figures = sum(form.marks != "text" for form in forms)
            # Under its column, a figure of any shape suits.
            limit = NO_FIGURE - 1 if self._out_of_line == OUT_OF_LINE else _SUITS
            suiting = sum(move.cost < limit for move in placed)
            whole = all(move.words == 1 and not move.new for move in moves)
            if not anyhow and ((2 * suiting < figures and not whole) or not suiting):
                return False
            if (_is_scrambled(moves) and not self._out_of_line) or _is_prose(forms, placed):
                return False
            lacking = any(not move.words and move.cost > 1 for move in moves)
            if all(move.words < 2 and not move.new for move in moves) and (ends or not lacking):
                self._known[key] = moves
        self._add(cells, forms, moves)
        return True

    def _in_order(self, cells: Sequence[Cell], forms: list[Form], moves: list[Move]) -> list[Move]:
        """A row with a word for each column is read so, unless another way is far likelier.

        In a steep table a figure is often nearer to the one above its neighbour than to its own.
        """
        usual = [track.empty > _RARELY_EMPTY for track in self.tracks]
        if self._out_of_line == OUT_OF_LINE or sum(usual) != len(cells):
            return moves
        words = iter(zip(cells, forms, strict=True))
        plain = [
            Move(at, 1, False, track.cost(*next(words), self._out_of_line))
            if filled
            else Move(at, 0, False, track.empty)
            for at, (track, filled) in enumerate(zip(self.tracks, usual, strict=True))
        ]
        odd = sum(move.words > 1 for move in moves) * _STRAY_SPACE
        more = sum(move.cost for move in plain) - sum(move.cost for move in moves) - odd
        return plain if more < (0 if odd else _NEW_COLUMN + 3 * len(cells)) else moves

    def take_stream(self, cells: Sequence[Cell]) -> None:
        """Add rows until the words are used up. The last block of a page may end early."""
        at, usual, ended, vain = 0, 0.0, 0, 0
        while at < len(cells) and len(self.tracks) <= _MOST_TRACKS:
            ahead, forms, moves = self._next_row(cells, at, ended)
            cost = sum(move.cost for move in moves) / len(moves)
            width = len(self.tracks) - ended
            if self.rows > _REMEMBERED and cost > usual + _SURPRISE * (1 + vain / _VAIN_TRIALS):
                blocks = [n for n in range(2, width // 2 + 1) if not width % n]
                # The row may be odd in itself, and the block end only after it.
                now, later = min(
                    [(0, 0), *((n, n) for n in blocks), *((0, n) for n in blocks)],
                    key=lambda more: self._trial(cells, at, ended + more[0], ended + more[1]),
                )
                if now:
                    ended += now
                    continue
                vain += not later
            usual += (cost - usual) / min(self.rows + 1, 5)
            at += self._add(ahead, forms, moves) or 1

    def _next_row(
        self, cells: Sequence[Cell], at: int, ended: int
    ) -> tuple[Sequence[Cell], list[Form], list[Move]]:
        width = len(self.tracks) - ended
        ahead = cells[at : at + width + _LOOK_AHEAD]
        forms = [form_of(cell.text) for cell in ahead]
        if _is_between_arguments(cells, at, width):
            pairs = enumerate(zip(self.tracks[:width], ahead, forms, strict=False))
            moves = [Move(n, 1, False, t.cost(cell, form, 0.0)) for n, (t, cell, form) in pairs]
        else:
            moves = _cheapest(
                ahead, forms, self.tracks[:width] * (3 if width < 6 else 2), 0.0, True
            )
        own = [move for move in moves if move.track < width]
        return ahead, forms, own + [Move(n, 0, False, 0.0) for n in range(width, width + ended)]

    def _trial(self, cells: Sequence[Cell], at: int, first: int, ended: int) -> float:
        """The cost of a word over the next few rows, if so many of the last tracks have ended:
        `first` for the next row, and `ended` from then on."""
        trial, cost, start = copy(self), 0.0, at
        trial.tracks = [track.without_cells() for track in self.tracks]
        while at < min(len(cells), start + 3 * len(self.tracks)):
            ahead, forms, moves = trial._next_row(cells, at, first if at == start else ended)
            cost += sum(move.cost for move in moves)
            at += trial._add(ahead, forms, moves) or 1
        return cost / (at - start) + _SURPRISE / 2 * bool(ended)

    def _add(self, cells: Sequence[Cell], forms: list[Form], moves: list[Move]) -> int:
        """The result is the number of words that were taken."""
        if not any(move.words for move in moves):
            return 0
        tracks, at = [], 0
        for move in moves:
            track = Track(cells[at], forms[at], self.rows) if move.new else self.tracks[move.track]
            if move.words == 1:
                track.add(self.rows, cells[at], forms[at])
            elif move.words:
                whole = form_of(cells[at].text + cells[at + 1].text)
                track.add(self.rows, cells[at].joined(cells[at + 1]), whole)
            track.rows += 1
            tracks.append(track)
            at += move.words
        if len(tracks) != len(self.tracks):
            self._known.clear()
        self.tracks = tracks
        self.rows += 1
        return at

    def columns(self) -> list[list[Cell | None]]:
        rows = range(self.rows)
        return [[track.cells.get(row) for row in rows] for track in self.tracks if track.cells]
