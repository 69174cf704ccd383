"""The arguments that a word on the page may stand for."""

from fractions import Fraction
from functools import lru_cache

from ...exact.expressions import INFINITY
from ...notation.angles import GON
from ..description.model import DescribedTable
from ..figures.arguments import Parts, parts_of
from ..figures.words import is_infinite

_ONE = Fraction(1)
_PACKED = Fraction(0)  # in place of a factor: 48.10 for 48°10′
_NOISE = 1e-9
_LONGEST = 40  # characters


def factors_of(table: DescribedTable) -> tuple[Fraction, ...]:
    """By which a printed number may be multiplied to give the argument, the likeliest first.

    By double entry, the last digit of a number stands at the head of its column.
    """
    if not table.variable.is_angle:
        return (_ONE, Fraction(10), *[Fraction(1000)] * (table.variable.unit == "m"))
    if table.definition.axis.gon:
        return GON, 10 * GON
    return _ONE, _PACKED, GON, Fraction(1, 60), Fraction(10), Fraction(1, 3600)


@lru_cache(maxsize=8192)
def whole_readings(text: str, factor: Fraction, is_angle: bool, is_log: bool) -> list[Fraction]:
    """What it says by itself."""
    if len(text) > _LONGEST:
        return []
    if is_infinite(text):
        return [INFINITY]
    marks = ("", ",", ".") if len(text) > len("1,00") and not is_angle else ("",)
    found: list[Fraction] = []
    for parts in dict.fromkeys(parts_of(text, mark) for mark in marks):
        if parts:
            sizes = _angles(parts, factor) if is_angle else _numbers(parts, factor)
            found += (-size if parts.negative else size for size in sizes)
    return found + [x - 10 for x in found if is_log]


def _numbers(parts: Parts, factor: Fraction) -> list[Fraction]:
    return [parts.size(0) * factor] if len(parts.fields) == 1 and not parts.first else []


def _angles(parts: Parts, factor: Fraction) -> list[Fraction]:
    size = parts.size(parts.first or 0)
    if parts.gon:
        return [size * GON]
    if len(parts.fields) > 1 or parts.first is not None:
        is_proper = all(field <= 60 * 10**parts.places for field in parts.fields[1:])
        return [size] * is_proper
    if factor == _PACKED:
        degrees, rest = divmod(size * 10_000, 10_000)
        return [degrees + Fraction(rest // 100, 60) + rest % 100 / 3600]
    # 48.1667 may stand for 48°10′.
    near = (Fraction(round(size * each), each) for each in (60, 3600)[: parts.places // 2])
    rounded = [x for x in near if factor == 1 and 0 < abs(x - size) * 10**parts.places <= 0.5]
    return [*rounded[:1], size * factor]


@lru_cache(maxsize=8192)
def _end_of(text: str, is_angle: bool) -> tuple[Fraction, Fraction] | None:
    """Its size as the end of an argument, and the unit of what it leaves out."""
    parts = parts_of(text, "") if len(text) < _LONGEST else None
    if not parts or parts.first == 0 or parts.gon:
        return None
    if is_angle:
        first = parts.first or 1
        size, modulus = parts.size(first), Fraction(60) ** (1 - first)
    else:
        size, modulus = parts.size(0), Fraction(10) ** (parts.width - parts.places)
    is_single = len(parts.fields) == 1
    return (
        (size, modulus)
        if (size <= modulus and is_single) or (is_angle and size < modulus)
        else None
    )


def partial_readings(text: str, near: Fraction, is_angle: bool) -> list[Fraction]:
    """What it says if it leaves out its degree or its leading digits: those around `near`."""
    end = _end_of(text, is_angle)
    if not end or (not is_angle and abs(near) < end[1]):
        return []
    size, modulus = end
    below = abs(near) - (abs(near) - size) % modulus
    sizes = [below] if below == abs(near) else [below, below + modulus]
    return [-x if near < 0 else x for x in sizes if x >= 0]


@lru_cache(maxsize=8192)
def _rough(
    text: str, factor: float, is_angle: bool, is_log: bool
) -> tuple[set[float], float, float]:
    whole = whole_readings(text, Fraction(factor).limit_denominator(3600), is_angle, is_log)
    size, modulus = ((is_angle or factor == 1) and _end_of(text, is_angle)) or (0, 0)
    return set(map(float, whole)), float(size), float(modulus)


def says(text: str, x: float, factor: float, is_angle: bool, is_log: bool) -> str:
    """Whether it is the "whole" of this argument or its "end". Floats make the test quick."""
    whole, size, modulus = _rough(text, factor, is_angle, is_log)
    if x in whole:
        return "whole"
    turns = (abs(x) - size) / modulus if modulus and abs(x) * _NOISE < 1 else 0.5
    return "end" if abs(turns - round(turns)) < _NOISE and turns > -0.5 + (not is_angle) else ""
