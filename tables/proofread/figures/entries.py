"""A column's figures read together: its places, its marks, the leading digits it leaves out."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import inf
from typing import cast

from ...notation.printed import SOME_DIGIT, Figure, integer, read_figure
from ...notation.sixtieths import read_sixtieths
from .cells import MOST
from .omissions import shortened_in
from .programs import without_brackets, without_padding
from .words import is_blank, is_ditto, is_fraction, is_infinite, is_unit, masked, without_units

LOST_POINT = "the decimal point is lost or misplaced"

_SAMPLE = 2000
_POWER = re.compile(r"\d[eE][-+]?\d|10[\^⁻⁰¹²³⁴-⁹]|^\( ?[-−]?\d")  # of ten
_LETTERS = re.compile(r"(?<=\d) ?(?:[^\W\d_]+|%)$")
# Shares of a column's cells. Damage and odd rows may mark a few, so no rule asks for all or none.
_DAMAGED = 0.1  # So many may show a thing by accident.
_A_HABIT = 0.3  # What so many show is meant, though the others do without it.
_LONGER = 0.35  # So many with more places are the rule, and the others have dropped zeros.
_UNSTEADY = 0.2  # If the places change more often, they do not follow the figures' size.


@dataclass(slots=True)
class Entry:
    """A cell that is not empty. As such it is a plain decimal, and keeps little: a table may have
    millions. `_Read` has room for everything else that a cell may show."""

    text: str
    units: int = 0  # the value, in units of the last of `places`
    places: int = 0

    plain, infinite, barred, tail, damage = True, False, False, 0, ""
    kept = cast(Figure | None, None)

    @property
    def figure(self) -> Figure | None:
        """None if it is infinite, or past reading."""
        return read_figure(self.text) if self.plain else self.kept

    @property
    def value(self) -> float:
        """For guessing only; infinite if floats cannot hold it."""
        units: int = self.units
        scale: int = 10 ** abs(self.places)
        try:
            return units / scale if self.places >= 0 else float(units * scale)
        except OverflowError:
            return inf if units > 0 else -inf


@dataclass(slots=True)
class _Read(Entry):
    kept: Figure | None = None
    tail: int = 0  # how many digits are printed, if the leading ones are left out
    damage: str = ""
    infinite: bool = False
    barred: bool = False  # so the digits after the point count upwards

    plain = False


@dataclass(slots=True)
class Entries:
    cells: list[Entry | None]
    places: int = 0
    zeros_dropped: bool = False
    abbreviated: bool = False
    floating: bool = False  # a fixed number of significant digits, not of places
    sixtieths: int = 0  # the sexagesimal places that the figures have; they count the last
    angle: str = ""  # ″ or ′, if they are written as an angle that ends in this mark

    @property
    def readable(self) -> float:
        """The share of the cells that hold a figure, however damaged."""
        some = [entry for entry in self.cells[:: len(self.cells) // _SAMPLE | 1] if entry]
        return sum(bool(e.plain or e.kept or e.infinite) for e in some) / max(1, len(some))

    def figures(self) -> list[Figure]:
        """Enough of them to show how the column is written."""
        some = self.cells[:: len(self.cells) // _SAMPLE | 1]
        return [figure for entry in some if entry and (figure := entry.figure)]


def read_entries(texts: Sequence[str], heading: str = "") -> Entries:
    """The heading may end in the leading digits that all the cells leave out."""
    texts = without_padding(without_brackets(texts))
    if simple := _all_plain(texts) or _in_sixtieths(texts):
        return simple
    sample = [text for text in texts[:: len(texts) // _SAMPLE + 1] if text]
    if sum(map(is_fraction, sample)) > _A_HABIT * len(sample):
        return Entries([_Read(text) if text else None for text in texts])  # They are as words.
    thousands, unit = thousands_mark(texts), _shared_unit(sample)
    lead = re.search(r"(?:^| )(\d{1,2}[.,·]\d{2,5})$", heading) if _may_be_ends(sample) else None
    cells: list[Entry | None] = []
    above: _Read | None = None
    for text in texts:
        if not text[-1:].isdigit() and (is_blank(text) or is_unit(text)):
            cells.append(None)
        elif not text[-1].isdigit() and is_ditto(text):
            cells.append(above and _Read(text, kept=above.kept, infinite=above.infinite))
        else:
            whole = f"{lead[1]} {text}" if lead and not above else text
            whole = whole.removesuffix(unit).removeprefix("+")
            figure = read_figure(whole, thousands)
            if not figure or figure.damage:
                figure = read_figure(without_units(whole), thousands)
            above = _Read(text, kept=figure, infinite=not figure and is_infinite(text))
            above.damage = figure.damage if figure else ""
            cells.append(above)
    column = Entries(cells)
    read = [entry for entry in cells if isinstance(entry, _Read) and entry.kept]
    if sum(SOME_DIGIT in entry.damage for entry in read) > max(2, MOST * len(read)):
        return Entries([_Read(text) if text else None for text in texts])  # such as 2h 10m
    if read:
        column.angle = _carry_minutes(read)
        column.sixtieths = "′″".find(column.angle) + 1 if column.angle else 0
        _point_at_gaps(read)
        short = set() if column.angle else shortened_in([*map(_figure, read)])
        if not short:
            _point_as_above(read)
        shortened = {id(read[at]) for at in short}
        full = [entry for entry in read if id(entry) not in shortened]
        _settle_places(column, full)
        if not column.floating:
            _restore_points(full, column.places)
        if any(entry.barred for entry in full):  # A cell that has lost its bar is read with one.
            for entry in full:
                entry.barred |= not _figure(entry).negative
        if shortened:
            column.abbreviated = True
            _complete(read, shortened, column.places)
    return column


def with_point(text: str, figure: Figure, places: int) -> Entry:
    """A figure that has lost its decimal point."""
    return _Read(text, figure.units(), places, kept=figure, damage=LOST_POINT)


def as_it_stands(text: str, figure: Figure, places: int, tail: int = 0) -> Entry:
    """At so many places, whatever its column has. With a `tail`, it is the end of a figure."""
    return _Read(text, figure.units(places), places, figure, tail, barred=figure.barred)


def _may_be_ends(sample: list[str]) -> bool:
    """As 4201 and 4201·5 may, but not 33.54 under the heading 0.05."""
    looks = Counter(masked(text.replace(" ", "")) for text in sample[:20])
    look, count = looks.most_common(1)[0] if looks else ("", 0)
    return count > looks.total() / 2 and bool(re.fullmatch(r"0{2,}|0{4}[.,·]0+", look))


def _shared_unit(sample: list[str]) -> str:
    """The letters in which most cells end, unless they are the n of a logarithm."""
    ends = Counter(m[0] for text in sample if (m := _LETTERS.search(text[-20:])))
    unit, count = ends.most_common(1)[0] if ends else ("", 0)
    return unit if count > max(2, MOST * len(sample)) and unit.strip() not in "nₙ" else ""


def _all_plain(texts: Sequence[str]) -> Entries | None:
    """A long column of decimals with one number of places needs none of the care below."""
    if len(texts) < _SAMPLE or not (first := re.fullmatch(r"-?\d+\.(\d{1,2}|\d{4,200})", texts[0])):
        return None
    places = len(first[1])
    is_plain = re.compile(rf"-?[0-9]{{1,200}}\.[0-9]{{{places}}}").fullmatch
    odd = [at for at, text in enumerate(texts) if text and not is_plain(text)]
    if len(odd) > len(texts) / 100:
        return None
    cells = [
        Entry(text, int(text.replace(".", "")), places) if is_plain(text) else None
        for text in texts
    ]
    for at in odd:
        around = [*[texts[0]] * 4, *texts[max(0, at - 8) : at + 1]]
        cells[at] = read_entries(around).cells[-1]
    return Entries(cells, places)


def _in_sixtieths(texts: Sequence[str]) -> Entries | None:
    """A column of 37;04,55. One with the marks of an angle may have decimals, and is read later."""
    some = [text for text in texts[:: len(texts) // _SAMPLE + 1] if text]
    found = (read_sixtieths(t) for t in some if not ((f := read_figure(t)) and f.angle))
    counts = Counter(figure.places for figure in found if figure and figure.is_proper)
    places, count = counts.most_common(1)[0] if counts else (0, 0)
    if count <= MOST * len(some):
        return None

    def entry(text: str) -> Entry:
        # Final places that are nought may be left out.
        own = read_sixtieths(text, places) or read_sixtieths(text + ";0" * (";" not in text))
        if not own or own.places > places:
            return _Read(text, infinite=is_infinite(text))
        units = own.units * 60 ** (places - own.places)
        return _Read(text, units, kept=Figure(str(abs(units)), negative=units < 0))

    return Entries([None if is_blank(text) else entry(text) for text in texts], sixtieths=places)


def _carry_minutes(read: list[_Read]) -> str:
    """In a column of 8′ 28″.78, a bare 28.14 has the minutes of the row above."""
    marks = Counter(_figure(entry).angle for entry in read)
    mark = max("″′", key=marks.__getitem__)
    if not marks[mark] or (marks[mark] < _A_HABIT * len(read) and not _figure(read[0]).angle):
        return ""
    above = 0.0
    for entry in read:
        figure = _figure(entry)
        one: int = 10 ** max(0, figure.places)
        units = integer(figure.digits)
        if not figure.angle:
            if fields := re.fullmatch(r"(\d\d?)\D? (\d\d?)[.,]\d+", entry.text):
                whole = (60 * int(fields[1]) + int(fields[2])) * one + units % one
                # Otherwise the space is a stray one, within the seconds.
                if abs(whole / one - above) < 60 or units >= 60 * one:
                    units = whole
            if units < 60 * one:
                units += round((above - units / one) / 60) * 60 * one
            entry.kept = figure._replace(digits=str(units), angle=mark)
        above = units / one
    return mark


def _figure(entry: Entry) -> Figure:
    assert entry.kept
    return entry.kept


def thousands_mark(texts: Sequence[str]) -> str:
    """The mark in 1,234, where other cells of the column show that it is no decimal point."""
    sample = [text for text in texts[:: len(texts) // 500 + 1] if text]
    for mark, other in (",.", ".,"):
        marked = [text for text in sample if mark in text]
        pattern = rf"[-+−]?[1-9]\d{{0,2}}(?:[{mark}]\d{{3}})+(?:[{other}]\d+)?"
        grouped = [text for text in marked if re.fullmatch(pattern, text)]
        if not grouped or len(grouped) < MOST * len(marked):
            continue
        if sum(text.count(mark) > 1 or other in text for text in grouped) > _DAMAGED * len(grouped):
            return mark
        for a, b in pairwise(sample):  # 987 next to 1,012
            small, large = sorted((a, b), key=len)
            if re.fullmatch(rf"[1-9]\d\d \d\d?[{mark}]\d{{3}}", f"{small} {large}"):
                return mark
    return ""


def _point_at_gaps(read: list[_Read]) -> None:
    """Some books leave a space for the comma: 110564 0."""
    gaps = Counter(_figure(entry).last_group for entry in read)
    for width in (1, 2):
        pointed = sum(_figure(entry).places == width for entry in read)
        if gaps[width] >= _A_HABIT * len(read) and gaps[width] + pointed >= MOST * len(read):
            for entry in read:
                if _figure(entry).last_group == width:
                    entry.kept = _figure(entry)._replace(places=width, pointed=True)


def _point_as_above(read: list[_Read]) -> None:
    """Some books print the point of a fraction only in every fifth row: .0998, 1197, 1395."""
    places, bare = 0, []
    for entry in read:
        figure = _figure(entry)
        if figure.pointed:
            places = figure.places * (len(figure.digits.lstrip("0")) <= figure.places)
        elif len(figure.digits) == places > 1:
            bare.append(entry)
    for entry in bare if len(bare) > max(2, _A_HABIT * len(read)) else ():
        entry.kept = _figure(entry)._replace(places=len(_figure(entry).digits), pointed=True)


def _settle_places(column: Entries, full: list[_Read]) -> None:
    figures = [_figure(entry) for entry in full]
    counts = Counter(figure.places for figure in figures)
    places = max(counts, key=lambda candidate: (counts[candidate], candidate))
    if not any(figure.places > 0 and figure.digits.endswith("0") for figure in figures):
        places = max(p for p in counts if p == places or counts[p] >= _LONGER * len(figures))
    column.places = places
    column.zeros_dropped = min(counts) < places and not any(
        figure.pointed and figure.digits.endswith("0")
        for figure in figures
        if figure.places == places
    )
    significant = Counter(len(figure.digits.lstrip("0")) for figure in figures)
    digits, uniform = significant.most_common(1)[0]
    is_pointed = sum(not figure.pointed for figure in figures) < _DAMAGED * len(figures)
    # Figures that have lost their point have the column's digits too, and prove nothing.
    lost = sum(not f.pointed and len(f.digits.lstrip("0")) == digits for f in figures)
    floating = uniform - lost > counts[places] + 1 and is_pointed
    with_powers = sum(bool(_POWER.search(entry.text)) for entry in full) > MOST * len(full)
    floating = column.floating = with_powers or (floating and _places_follow_size(figures))
    for entry, figure in zip(full, figures, strict=True):
        own = len(figure.digits.lstrip("0"))
        wanted = figure.places + digits - own if floating and own else places
        _set(entry, figure, figure.places, max(wanted, figure.places))


def _places_follow_size(figures: list[Figure]) -> bool:
    """A fixed number of significant digits: the places change in stretches, not here and there."""
    changes = sum(a.places != b.places for a, b in pairwise(figures))
    return changes <= len({figure.places for figure in figures}) + _UNSTEADY * len(figures)


def _set(entry: _Read, figure: Figure, own_places: int, places: int) -> None:
    units, entry.barred = figure.units(own_places), figure.barred and own_places > 0
    entry.units, entry.places = units * 10 ** (places - own_places), places


def _restore_points(full: list[_Read], places: int) -> None:
    """A cell with its neighbours' digits but not their point is read with it, and says so."""
    for at, entry in enumerate(full) if places > 0 else ():
        figure = _figure(entry)
        if figure.places == places:
            continue
        near = [e for e in full[max(0, at - 2) : at + 3] if _figure(e).places == places]
        beside = [e for e in near if len(_figure(e).digits) == len(figure.digits)]
        # Where the figures grow by a digit, so do those that follow; a lost point stands alone.
        if beside and (
            len(near) > 2
            or not figure.pointed
            or (len(near) == min(2, len(full) - 1) and at in (0, len(full) - 1))
        ):
            mended = _Read(entry.text, kept=figure)
            _set(mended, figure, places, places)
            if min(abs(mended.value - e.value) for e in beside) < 0.5 * min(
                abs(entry.value - e.value) for e in near
            ):
                entry.units, entry.places = mended.units, places
                entry.damage = ", ".join(filter(None, (entry.damage, LOST_POINT)))


def _complete(read: list[_Read], shortened: set[int], places: int) -> None:
    """Give each shortened cell the leading digits that bring it nearest to the cell above."""
    full = [entry for entry in read if id(entry) not in shortened and entry.places == places]
    if not full:
        return
    width = Counter(len(_figure(e).digits) for e in read if id(e) in shortened).most_common(1)[0][0]
    above, step = full[0], 0
    for entry in read:
        if id(entry) in shortened:
            entry.tail, entry.places, entry.barred = width, places, above.barred
            entry.units = completed(entry, above.units + step)
        if entry.places == places:
            # The step is learnt only where it is plain: from two figures printed in full.
            if not entry.tail and not above.tail and abs(entry.units - above.units) < 10**width:
                step = (entry.units - above.units) // 2
            above = entry


def completed(entry: Entry, near: int) -> int:
    """The value nearest to `near` that ends in the entry's digits."""
    figure = _figure(entry)
    modulus: int = 10**entry.tail
    sign = -1 if near < 0 and not entry.barred else 1
    return near + (sign * integer(figure.digits) - near + modulus // 2) % modulus - modulus // 2
