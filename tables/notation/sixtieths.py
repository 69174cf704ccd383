"""Figures in sixtieths: 37;04,55 is 37 + 4/60 + 55/60², and has two places."""

import re
from fractions import Fraction
from typing import NamedTuple

from ..errors import InputError, quoted

SEXAGESIMAL = "sexagesimal"  # the name of the notation
MOST_SIXTIETHS = 100
USUAL_SIXTIETHS = 3  # as in the Babylonians' 1;24,51,10

_SIGN, _WHOLE, _PLACE = r"(?P<sign>[-+−–]?) ?", "[0-9]{1,200}", "[0-9]{1,2}"
# The whole part is decimal. 1,20;30 is not read, for that is also a line of a German CSV file.
_MODERN = re.compile(rf"{_SIGN}{_WHOLE} ?; ?{_PLACE}(?:, ?{_PLACE})*")
# With one place these would be a decimal, a time or two cells, unless sixtieths are expected.
_ON_A_PAGE = re.compile(
    rf"{_SIGN}{_WHOLE}(?:(?: +{_PLACE})+|(?: ?: ?{_PLACE})+|(?: ?\. *{_PLACE})+\.?"
    rf"|[°ºpᵖ] ?{_PLACE}['′’](?: ?{_PLACE}(?:[\"″”]|'')(?: ?{_PLACE}(?:‴|'''))?)?)"
)
_FIELD = re.compile("[0-9]+")


class Sixtieths(NamedTuple):
    units: int  # of the last place, with the sign
    places: int
    is_proper: bool = True  # whether every place is less than 60; a misprint may not be

    @property
    def value(self) -> Fraction:
        return Fraction(self.units, 60**self.places)


def read_sixtieths(text: str, places: int | None = None) -> Sixtieths | None:
    """A figure as a page has it: 37;04,55, 37 4 55, 37:04:55, 37. 4.55 or 37ᵖ 4′ 55″.

    With `places`, it must have just so many. Without, only the semicolon marks a figure of one.
    """
    text = " ".join(text.split())
    modern = _MODERN.fullmatch(text)
    if not (found := modern or _ON_A_PAGE.fullmatch(text)):
        return None
    units, *rest = map(int, _FIELD.findall(text))
    least = 1 if modern or places else 2
    if not least <= len(rest) <= MOST_SIXTIETHS or places not in (None, len(rest)):
        return None
    for field in rest:
        units = units * 60 + field
    return Sixtieths(units if found["sign"] in ("", "+") else -units, len(rest), max(rest) < 60)


def is_sexagesimal(given: object) -> bool:
    """Whether it is typed with the semicolon of sixtieths."""
    return isinstance(given, str) and ";" in given


def parse_sixtieths(text: str) -> Fraction:
    """A number as it is typed, which is always with the semicolon."""
    figure = read_sixtieths(text) if is_sexagesimal(text) else None
    if figure is None:
        raise InputError(f"{quoted(text)} is not a number; write sixtieths like 37;04,55")
    if not figure.is_proper:
        raise InputError(f"each place of {quoted(text)} must be less than 60")
    return figure.value


def _fields(units: int, places: int) -> list[int]:
    whole, rest = abs(units), []
    for _ in range(places):
        whole, field = divmod(whole, 60)
        rest.append(field)
    return [whole, *reversed(rest)]


def sexagesimal(units: int, places: int) -> str:
    """A figure given in units of 60^−places: 37;04,55."""
    from .numbers import plain

    whole, *rest = _fields(units, places)
    text = plain(whole, 0) + ";" * bool(rest) + ",".join(f"{field:02d}" for field in rest)
    return "-" + text if units < 0 else text


def restyled_sixtieths(pattern: str, units: int) -> str:
    """Another figure with the places and the marks of `pattern`, which `read_sixtieths` reads."""
    body = pattern.strip().lstrip("-+−– ")
    _, *printed = _FIELD.findall(body)
    # Nothing but a place of one digit shows that the page leaves out its noughts.
    bare = any(len(field) == 1 for field in printed)
    padded = not bare and (any(x[0] == "0" for x in printed) or ";" in body or ":" in body)
    whole, *rest = _fields(units, len(printed))
    fields = iter([str(whole), *(f"{field:0{1 + padded}d}" for field in rest)])
    return "-" * (units < 0) + _FIELD.sub(lambda _: next(fields), body)


def exact_sixtieths(x: Fraction) -> int | None:
    """The places that write x exactly; None if there are too many, or no end."""
    return next((n for n in range(MOST_SIXTIETHS + 1) if 60**n % x.denominator == 0), None)


def checked_sixtieths(places: int | None, digits: int | None = None) -> int:
    """The places of a figure in sixtieths, from those that were asked for, if any."""
    if digits:
        raise InputError("sixtieths are counted in places, and not in digits")
    if places is not None and not 0 <= places <= MOST_SIXTIETHS:
        raise InputError(f"a figure in sixtieths has from 0 to {MOST_SIXTIETHS} places")
    return USUAL_SIXTIETHS if places is None else places
