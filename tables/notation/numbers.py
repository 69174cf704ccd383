"""Numbers as people type them, and figures in plain and in Jordan's notation."""

import re
from decimal import Decimal
from fractions import Fraction
from math import isfinite, isqrt, ulp
from numbers import Integral
from typing import NamedTuple

from ..errors import InputError, caution, quoted
from ..exact.expressions import VARIABLE
from ..exact.functions import Function
from ..exact.rounding import MOST_PLACES, exact_places, to_units
from .sixtieths import is_sexagesimal, parse_sixtieths

Given = str | int | float | Decimal | Fraction

MINUS_SIGNS = str.maketrans("−–‒", "---")
_NUMBER = re.compile(r"[+-]?(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)(?:[eE](?P<exponent>[+-]?[0-9]+))?")
_THOUSANDS = re.compile(r"(?<![0-9.,])[0-9]{1,3}(?:\s[0-9]{3})+(?![0-9])")
_AMOUNT = re.compile(
    r"(?P<log>(?:log|lg)\s*)?(?P<body>.*?[0-9.,])(?P<n>\s?\(?n\)?(?![a-z]))?"
    r"(?P<tens>\s?\(?-\s?[1-9]0\)?)?(?P<late_n>\s?n(?![a-z]))?\s*(?P<unit>[a-z][a-z_ -]*)?"
)
# Decimals in groups, perhaps a mark after the seventh, a bar, or tens to take off.
_IN_PRINT = re.compile(
    r"[+-]?(?:[0-9]+\u0304?|[0-9]{1,3}(?: [0-9]{3})+)[.,·]"
    r"(?:(?:[0-9]{3,5} )*[0-9]+|[0-9]{3} ?[0-9]{4}[.·][0-9]+)"
    r"(?: ?\(?- ?[1-9]0\)?)?"
)
_DIGITS_OF_ANTILOGARITHM = 15
# The most that numerator times denominator may be. By chance, one float in 300 is so near one.
_SIMPLE = 10**13


def exact_decimal(text: str) -> Fraction:
    """A decimal, with a point or a comma and perhaps an exponent."""
    match = _NUMBER.fullmatch(text)
    if not match:
        raise _no_number(text)
    exponent = (match["exponent"] or "").lstrip("+-0")
    if len(text) > MOST_PLACES + 100 or len(exponent) > 5 or int(exponent or 0) > MOST_PLACES:
        raise InputError(f"{quoted(text)} is past the limit of {MOST_PLACES:,} digits")
    return Fraction(Decimal(text.replace(",", ".")))


class Amount(NamedTuple):
    """A number as it is typed, or its logarithm, and the name of a unit after it."""

    number: Fraction
    is_log: bool = False
    n: bool = False  # the logarithm is that of a negative number's size
    unit: str = ""

    def value(self) -> Fraction:
        """The number itself. Most antilogarithms have no end, and are cut off with a warning."""
        if not self.is_log:
            return self.number
        if abs(self.number) > MOST_PLACES:
            raise InputError(f"that logarithm is past the limit of ±{MOST_PLACES:,}")
        figure = Function(10**VARIABLE).significant(self.number, _DIGITS_OF_ANTILOGARITHM) or 0
        if self.number.denominator != 1:
            caution(f"the number of log {shortest(self.number)} is taken as {figure}")
        return -Fraction(figure) if self.n else Fraction(figure)


def parse_amount(given: Given) -> Amount:
    """Such as 132 km, 1/3 mi, 37;04,55, 8.510 1335·3 − 10 or log 4.66266n."""
    if isinstance(given, Fraction):
        return Amount(given)
    if isinstance(given, Integral) and not isinstance(given, bool):
        return Amount(Fraction(int(given)))
    text = one_field(given).translate(MINUS_SIGNS)
    if not (parts := _AMOUNT.fullmatch(text)):
        raise _no_number(text)
    body, n = parts["body"], bool(parts["n"] or parts["late_n"])
    if parts["log"]:  # no logarithm has thousands
        body = body if is_sexagesimal(body) else body.replace(",", ".")
    elif n:
        raise InputError(f"the n of {quoted(text)} belongs to a logarithm; write log before it")
    over, slash, under = body.partition("/")
    if slash and not _figure(under):
        raise InputError(f"{quoted(text)} divides by zero")
    number = _figure(over) / _figure(under) if slash else _figure(body + (parts["tens"] or ""))
    if slash and parts["tens"]:
        raise _no_number(text)
    return Amount(number, bool(parts["log"]), n, parts["unit"] or "")


def parse_number(given: Given) -> Fraction:
    """A number exactly. A float stands for the decimal that Python prints for it."""
    amount = parse_amount(given)
    if amount.unit:
        raise _no_number(given)
    return amount.value()


def one_field(given: Given) -> str:
    """Two columns of a table must not run together into one number or angle."""
    text = str(given).strip()
    if re.search(r"[\t\n\r]", text):
        raise InputError(f"{quoted(text)} holds a tab or a line end, so it is more than one value")
    return text


def _figure(text: str) -> Fraction:
    text = text.strip()
    if is_sexagesimal(text):
        return parse_sixtieths(text)
    if re.fullmatch(r"[+-]?[1-9][0-9]{0,2},[0-9]{3}", text):
        whole, decimal = text.replace(",", ""), text.replace(",", ".")
        raise InputError(f"{quoted(text)} can be read two ways; write {whole} or {decimal}")
    solid = _THOUSANDS.sub(lambda groups: "".join(groups[0].split()), text)
    if _NUMBER.fullmatch(solid):
        return exact_decimal(solid)
    from .printed import read_figure, tidied

    # The proofreader's grammar forgives much that must not be guessed at here.
    figure = read_figure(text) if _IN_PRINT.fullmatch(tidied(text)) else None
    if figure is None:
        raise _no_number(text)
    return figure.value


def _no_number(given: Given) -> InputError:
    return InputError(f"{quoted(given)} is not a number; write it like 1234.5")


def intended(given: Given) -> Given:
    """The simple fraction that a float such as 1/3600 stands for; anything else as it is."""
    if not (isinstance(given, float) and isfinite(given)) or float(f"{given:.12g}") == given:
        return given
    exact = Fraction(given)
    if not (most := isqrt(_SIMPLE // abs(exact))):
        return given
    simple = exact.limit_denominator(most)
    return simple if abs(simple - exact) <= 2 * Fraction(ulp(given)) else given


def typed(x: Fraction) -> str:
    """What reads back as the same number: a decimal, or else such as 1/3."""
    if exact_places(x) is None:
        return f"{plain(x.numerator, 0)}/{plain(x.denominator, 0)}"
    return shortest(x)


def _digits(units: int, places: int) -> tuple[str, str]:
    # str() refuses integers of many digits; Decimal does not.
    text = str(abs(units)) if units.bit_length() < 2000 else format(Decimal(abs(units)), "f")
    text = text.zfill(places + 1)
    return text[: len(text) - places], text[len(text) - places :]


def plain(units: int, places: int) -> str:
    """An ordinary decimal: -1.48986647."""
    whole, decimals = _digits(units, places)
    return ("-" if units < 0 else "") + whole + ("." + decimals if places else "")


def shortest(x: Fraction, most: int = 12) -> str:
    """A fraction as a decimal: exactly if it has an end, else to `most` places."""
    places = exact_places(x)
    places = most if places is None else places
    return plain(to_units(x, places), places)


def tens_added(units: int, places: int) -> int:
    """What Jordan adds to a logarithm so that it is not negative: 0, 10, 20, …"""
    return 10 * max(0, -(units // 10 ** (places + 1)))


def book_logarithm(units: int, places: int, negative: bool = False) -> str:
    """A logarithm as Jordan prints it: 8.510 1335·3, and 2.151n for a negative number's.

    The book sets up to five places solid, as in 4.6119 and 1.40411.
    """
    whole, decimals = _digits(units + tens_added(units, places) * 10**places, places)
    if places > 5:
        decimals = f"{decimals[:3]} {decimals[3:7]}" + ("·" + decimals[7:] if places > 7 else "")
    return whole + ("." + decimals if places else "") + ("n" if negative else "")


def book_number(units: int, places: int) -> str:
    """Any other number as Jordan prints it, long runs of digits in threes: 132 315.375."""
    whole, decimals = _digits(units, places)
    if len(whole) > 4:
        whole = re.sub(r"(\d{3})(?=\d)", r"\1 ", whole[::-1])[::-1]
    if places > 5:
        decimals = re.sub(r"(\d{3})(?=\d\d)", r"\1 ", decimals)
    return ("-" if units < 0 else "") + whole + ("." + decimals if places else "")


def in_groups(units: int, places: int, size: int) -> str:
    """With a gap after so many digits, counted both ways from the point: 0.30102 99956 6398."""
    whole, decimals = _digits(units, places)
    group = re.compile(rf"(\d{{{size}}})(?=\d)")
    whole, decimals = group.sub(r"\1 ", whole[::-1])[::-1], group.sub(r"\1 ", decimals)
    return ("-" if units < 0 else "") + whole + ("." + decimals if places else "")


def book_difference(units: int, places: int) -> str:
    """A difference of logarithms, in units of the last place or at most of the seventh: -42·071."""
    return plain(units, max(places - 7, 0)).replace(".", "·")
