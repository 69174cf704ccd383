"""Many arguments at once, as whole numbers over one denominator."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import lcm
from operator import mul
from typing import cast

from ..exact.expressions import INFINITY
from ..notation.numbers import Given
from .variables import Variable

_MOST_DIGITS = 40  # before the point and after it, of what is read in bulk
_WHOLE = rf"-?[0-9]{{1,{_MOST_DIGITS}}}+"
_DECIMAL = rf"{_WHOLE}(?:\.[0-9]{{1,{_MOST_DIGITS}}}+)?+"
_OF_FLOATS = range(14, 21)  # the places that Python prints; one denominator serves for them all
_POWERS = [10**n for n in range(_MOST_DIGITS + 1)]
_LARGEST_DENOMINATOR = 3600 * _POWERS[-1]


class Arguments:
    """Some rows of a list, whose values are all of one variable."""

    def __init__(
        self, variable: Variable, rows: Sequence[int], numerators: list[int], denominator: int
    ) -> None:
        self.variable, self.rows = variable, rows
        self.numerators, self.denominator = numerators, denominator
        self.low, self.high = (Fraction(end(numerators), denominator) for end in (min, max))

    def at(self, index: int) -> Fraction:
        return Fraction(self.numerators[index], self.denominator)


def arguments_of(given: Sequence[Given], variable: Variable) -> Iterator[Arguments]:
    """What `Variable.read` makes of each. A row that is "" is left out."""
    rows = range(len(given))
    kinds = set(map(type, given))
    lines = cast("Sequence[str]", given)
    if kinds != {str}:
        lines = list(map(str if kinds <= {str, float} else _line, given))
    if plain := _decimals(lines, rows, variable):
        yield plain
        return
    matches = re.compile(_DECIMAL).fullmatch
    some = [row for row in rows if matches(lines[row])]
    if some and (plain := _decimals([lines[row] for row in some], some, variable)):
        yield plain
    read = defaultdict[Variable, dict[int, Fraction]](dict)
    for row in sorted(set(rows) - set(plain.rows if plain else ())):
        if not isinstance(given[row], str) or str(given[row]).strip():
            as_given, x = variable.as_written(given[row]).read(given[row])
            read[as_given][row] = x
    for as_given, values in read.items():
        yield from _fractions(values, as_given)


def _line(given: Given) -> str:
    """Its text, where that is quick to write."""
    is_long = isinstance(given, Fraction) or (isinstance(given, int) and abs(given) > _POWERS[-1])
    return "" if is_long else str(given)


def _decimals(lines: Sequence[str], rows: Sequence[int], variable: Variable) -> Arguments | None:
    """None unless all are plain decimals that the variable takes."""
    text = "\n".join(lines) + "\n"
    places = len(lines[0].partition(".")[2])
    alike = 0 < places <= _MOST_DIGITS and re.fullmatch(
        rf"(?:{_WHOLE}\.[0-9]{{{places}}}\n)*+", text
    )
    if not (alike or re.fullmatch(rf"(?:{_DECIMAL}\n)*+", text)):
        return None
    numerators = list(map(int, text.replace(".", "").split()))
    if len(numerators) != len(lines):
        return None
    if not alike:
        own = [len(line.partition(".")[2]) for line in lines]
        places = _OF_FLOATS[-1] if max(own) in _OF_FLOATS else max(own)
        numerators = list(map(mul, numerators, map(_POWERS[places::-1].__getitem__, own)))
    found, (least, most) = Arguments(variable, rows, numerators, _POWERS[places]), variable.limits
    beyond = (least is not None and found.low < least) or (most is not None and found.high > most)
    return None if beyond else found


def _fractions(values: dict[int, Fraction], variable: Variable) -> Iterator[Arguments]:
    """Together as far as a denominator of moderate size allows, and the rest one by one."""
    common = 1
    for denominator in sorted({x.denominator for x in values.values()}):
        if (wider := lcm(common, denominator)) <= _LARGEST_DENOMINATOR:
            common = wider
    shared, infinite = {}, []
    for row, x in values.items():
        if x == INFINITY:
            infinite.append(row)
        elif common % x.denominator:
            yield Arguments(variable, [row], [x.numerator], x.denominator)
        else:
            shared[row] = x.numerator * (common // x.denominator)
    if infinite:
        yield Arguments(variable, infinite, [INFINITY.numerator] * len(infinite), 1)
    if shared:
        yield Arguments(variable, list(shared), list(shared.values()), common)
