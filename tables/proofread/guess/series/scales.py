"""What a table's printed arguments may mean: degrees or gon, minutes, metres or kilometres."""

import re
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from ....notation.angles import GON, format_angle
from ....notation.numbers import shortest
from ...figures.arguments import DEGREE_AS_ZERO
from ..catalogue.source import ANGLE, NUMBER, Source
from ..layout.model import Table
from ..layout.tables import degree_in
from ..prices import RARE_ARGUMENT, USUAL_ARGUMENT

_SAMPLE = 2000
_MOST_TENS = 40  # of degrees or gon, in a full circle
_NEARLY_ALL = 0.8  # of the arguments; the others may be misprinted
# Of the arguments, so many must be moved to a whole minute, and so many must then be on one.
_MOVED, _WHOLE = 0.3, 0.9


class Scale(NamedTuple):
    kind: str
    meaning: str  # for a number: what the variable's own meaning is to be followed by
    price: float = 0.0
    factor: Fraction = Fraction(1)
    shift: int = 0
    packed: bool = False  # 48.10 for 48°10′
    rounded: tuple[int, Fraction] | None = None  # from so many parts of a degree, by at most this
    damage: str = ""  # of every argument
    only: str = ""  # the one variable that it can be

    def value(self, printed: Fraction) -> Fraction:
        if self.rounded:
            parts, most = self.rounded
            whole = Fraction(round(printed * parts), parts)
            return whole if abs(whole - printed) <= most else printed
        if self.packed:
            degrees, rest = divmod(abs(printed) * 10_000, 10_000)
            angle = degrees + Fraction(rest // 100, 60) + rest % 100 / 3600
            return -angle if printed < 0 else angle
        return printed if self.is_plain else printed * self.factor + self.shift

    def suits(self, source: Source) -> bool:
        return source.kind == self.kind and self.only in ("", source.variable.name)

    @property
    def is_plain(self) -> bool:
        return self.factor == 1 and not (self.shift or self.packed or self.rounded)

    def printed(self, value: Fraction) -> Fraction:
        """As a decimal in the table's own measure."""
        is_whole = self.damage or self in (_BY_DIGIT, _THOUSANDS)
        return value if is_whole else (value - self.shift) / self.factor

    def written(self, value: Fraction) -> str:
        if self is COUNTED:
            return f"row {value}"
        if self.kind != ANGLE:
            return shortest(self.printed(value))
        return shortest(value / GON) + "g" if self.meaning == _GONS.meaning else format_angle(value)


DEGREES = Scale(ANGLE, "in degrees")
NUMBERS = Scale(NUMBER, "")
COUNTED = Scale(NUMBER, "none that can be read, so the rows are counted")
PARTS = Scale(NUMBER, "the tenths of the difference above each little table")
_GONS = Scale(ANGLE, "in gon", RARE_ARGUMENT, GON)
_KILOMETRES = Scale(NUMBER, "in kilometres", USUAL_ARGUMENT, Fraction(1000), only="s")
_BY_DIGIT = Scale(NUMBER, "", 0.0, Fraction(10))  # the heads give its last digit
_THOUSANDS = Scale(NUMBER, "", 0.0, Fraction(1000))
NAMED_SCALES = {
    **dict.fromkeys(("latitude", "phi", "latitude_deg", "angle", "sigma", "latitude:deg"), DEGREES),
    **dict.fromkeys(("latitude:gon", "phi:gon", "latitude_gon", "sigma:gon", "angle:gon"), _GONS),
    **dict.fromkeys(("s", "s:m", "log_s", "log_sigma", "k", "asymmetry", "x"), NUMBERS),
    "s:km": _KILOMETRES,
}


def scales(table: Table) -> list[Scale]:
    """The likeliest first."""
    values = sorted(row.value for row in table.arguments[:_SAMPLE] if row.value is not None)
    if table.counted or not values:
        return [COUNTED]
    if table.gon or re.search(r"gon\b|\bgrades?\b|\(g\)", table.argument_heading.lower()):
        tens = [_GONS._replace(factor=10 * GON)] * _has_heads_for_last_digit(table, values)
        return [_GONS._replace(price=0.0), *tens, *([] if table.gon else [DEGREES])]
    return [DEGREES] if table.angle else list(dict.fromkeys(_unmarked(table, values)))


def _has_heads_for_last_digit(table: Table, values: list[Fraction]) -> bool:
    return table.across == 10 and values[0].denominator == 1 and values[1] * 10 % 10 == 1


def _has_commas_for_thousands(table: Table) -> bool:
    """1,250 is no fraction where the other columns have points."""
    texts = [row.cell.text for row in table.arguments[:_SAMPLE] if row.cell]
    firsts = (cell.text for column in table.columns for cell in column.cells[:2] if cell)
    are_grouped = all(re.fullmatch(r"[1-9]\d{0,2},\d{3}", text) for text in texts)
    is_read_so = any(row.value and row.value < 1000 for row in table.arguments[:2])
    return bool(texts) and are_grouped and is_read_so and any("." in text for text in firsts)


def _unmarked(table: Table, values: list[Fraction]) -> Iterator[Scale]:
    low, high = values[len(values) // 10], values[-1 - len(values) // 10]
    whole = all(value.denominator == 1 for value in values)
    if whole and low >= 0 and high <= 60 and (degree := degree_in(table.title)) is not None:
        yield Scale(ANGLE, f"in minutes after {degree}°", 0.0, Fraction(1, 60), degree)
    if _has_commas_for_thousands(table):
        yield _THOUSANDS
    if _has_heads_for_last_digit(table, values):
        yield _BY_DIGIT
        if high < _MOST_TENS:
            yield from (unit._replace(factor=10 * unit.factor) for unit in (DEGREES, _GONS))
    if abs(high) <= 360:
        yield _degrees(values)
    yield NUMBERS
    if 0 < high <= 400:
        yield _GONS
    if low >= 0 and high < 3000:
        yield _KILOMETRES
    if low > 4 and high < 10:
        yield Scale(NUMBER, "with 10 added", USUAL_ARGUMENT, shift=-10, only="log_sigma")
    if sum(value % 10 == 0 for value in values) > _NEARLY_ALL * len(values) and high <= 900:
        yield Scale(ANGLE, "in degrees", RARE_ARGUMENT, Fraction(1, 10), damage=DEGREE_AS_ZERO)
    if not whole and high <= 90 and all(abs(value) * 100 % 100 < 60 for value in values):
        yield Scale(ANGLE, "as degrees.minutes", USUAL_ARGUMENT, packed=True)
    for name, parts, most in (("minutes", 60, 5400), ("seconds", 3600, 20_000)):
        if whole and low >= 0 and high <= most:
            yield Scale(ANGLE, f"in {name}", RARE_ARGUMENT, Fraction(1, parts))


def _degrees(values: list[Fraction]) -> Scale:
    """48.1667 among its like stands for 48°10′."""
    own = sorted(next((n for n in range(12) if 10**n % x.denominator == 0), 12) for x in values)
    places = own[-1 - len(own) // 10]
    most = Fraction(1, 2 * 10**places)
    for parts, name, least in ((60, "minutes", 2), (3600, "seconds", 5)):
        scale = Scale(ANGLE, f"in degrees, rounded from whole {name}", rounded=(parts, most))
        snapped = [scale.value(value) for value in values] if places >= least else values
        moved = sum(a != b for a, b in zip(values, snapped, strict=True))
        whole = sum((value * parts).denominator == 1 for value in snapped)
        if moved > max(2, _MOVED * len(values)) and whole > _WHOLE * len(values):
            return scale
    return DEGREES
