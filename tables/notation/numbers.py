"""Numbers as people type them, and figures in plain and in Jordan's notation."""

import re
from decimal import Decimal
from fractions import Fraction
from numbers import Integral

from ..errors import InputError, quoted
from ..exact.rounding import MOST_PLACES, exact_places, to_units

Given = str | int | float | Decimal | Fraction

MINUS_SIGNS = str.maketrans("−–‒", "---")
_NUMBER = re.compile(r"[+-]?(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)(?:[eE](?P<exponent>[+-]?[0-9]+))?")
_THOUSANDS = re.compile(r"(?<![0-9.,])[0-9]{1,3}(?:\s[0-9]{3})+(?![0-9])")


def exact_decimal(text: str) -> Fraction:
    """A decimal, with a point or a comma and perhaps an exponent."""
    match = _NUMBER.fullmatch(text)
    if not match:
        raise InputError(f"{quoted(text)} is not a number; write it like 1234.5")
    exponent = (match["exponent"] or "").lstrip("+-0")
    if len(text) > MOST_PLACES + 100 or len(exponent) > 5 or int(exponent or 0) > MOST_PLACES:
        raise InputError(f"{quoted(text)} is past the limit of {MOST_PLACES:,} digits")
    return Fraction(Decimal(text.replace(",", ".")))


def parse_number(given: Given) -> Fraction:
    """A number exactly. A float stands for the decimal that Python prints for it."""
    if isinstance(given, Fraction):
        return given
    if isinstance(given, Integral) and not isinstance(given, bool):
        return Fraction(int(given))
    text = str(given).strip().translate(MINUS_SIGNS)
    if re.fullmatch(r"[+-]?[1-9][0-9]{0,2},[0-9]{3}", text):
        whole, decimal = text.replace(",", ""), text.replace(",", ".")
        raise InputError(f"{quoted(text)} can be read two ways; write {whole} or {decimal}")
    return exact_decimal(_THOUSANDS.sub(lambda groups: "".join(groups[0].split()), text))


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


def book_difference(units: int, places: int) -> str:
    """A difference of logarithms, in units of the last place or at most of the seventh: -42·071."""
    return plain(units, max(places - 7, 0)).replace(".", "·")
