"""Angles as people type them, and as tables print them. An angle is a Fraction of degrees."""

import re
from collections.abc import Sequence
from fractions import Fraction

from ..errors import InputError, quoted
from ..exact.rounding import exact_places, to_units
from .numbers import MINUS_SIGNS, Given, exact_decimal, one_field, parse_number, plain
from .sixtieths import is_sexagesimal, parse_sixtieths

GON = Fraction(9, 10)

_MARKS = str.maketrans(
    dict.fromkeys("º˚⁰∘", "°") | dict.fromkeys("′’‘´`ʹʼ", "'") | dict.fromkeys("″”“ʺ˝", '"')
)
_DECIMAL = r"[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+"
_FIELD = re.compile(rf"""({_DECIMAL})\s*(deg|min|sec|[°dD'mM"s:])?\s*""")
_RATIO = rf"(?:{_DECIMAL})\s*/\s*(?:{_DECIMAL})"
_CENTESIMAL = re.compile(
    "".join(rf"(?:({_DECIMAL})\s*(?:{mark})\s*)?" for mark in ("gon|g|ᵍ", "c|ᶜ", "cc|ᶜᶜ"))
)
# A short way for the spellings that long lists have: 48°10′30.5″, 48:10:30.5 and 48 10 30.5.
_USUAL = re.compile(
    r"""(-?)([0-9]{1,3})[°: ]([0-5]?[0-9])[′': ]([0-5]?[0-9])(?:\.([0-9]{1,30}))?[″"]?"""
)
_POSITION = {"°": 0, "d": 0, "'": 1, "m": 1, '"': 2, "s": 2}
_EXAMPLES = "write it like 48.175, 48°10′30″, 48:10:30 or 53.5g"


def parse_angle(given: Given, hemispheres: str = "", gon: bool = False) -> Fraction:
    """An angle in degrees. `hemispheres` are the letters for its two signs: "NS" or "EW".

    With `gon`, a bare number is in gon.
    """
    if gon and is_bare(given):
        return parse_angle(given, hemispheres) * GON
    if not isinstance(given, str):
        return parse_number(given)
    if usual := _USUAL.fullmatch(given):
        minus, degrees, minutes, seconds, decimals = usual.groups("")
        one = 10 ** len(decimals)
        units = (int(degrees) * 60 + int(minutes)) * 60 * one + int(seconds + decimals)
        return Fraction(-units if minus else units, 3600 * one)
    text = one_field(given).translate(_MARKS).translate(MINUS_SIGNS).replace("''", '"')
    if hemispheres == "EW":
        # Ost. Straight after a figure, a small o is rather a degree's mark.
        text = re.sub(r"^O|O$|(?<![0-9a-z])o$", "E", text)
    text, sign = _without_sign(text, hemispheres, given)
    if is_sexagesimal(text) and text[0].isdigit():
        return sign * parse_sixtieths(text.removesuffix("°"))
    text = re.sub(r"(?<=[0-9]M)(\s*[0-9.,]+)S", r"\1s", text)  # 48D10M30S
    text = re.sub(r"""(?<=[0-9])([°'"dms])([.,][0-9]+)$""", r"\2\1", text)  # 30″.5, as of old
    if ratio := re.fullmatch(rf"({_RATIO})\s*(?:°|d|deg|(g|gon|ᵍ))?", text):
        return sign * parse_number(ratio[1]) * (GON if ratio[2] else 1)
    if text and (fields := _CENTESIMAL.fullmatch(text)):
        return sign * _centesimal(fields.groups(), given) * GON
    if re.fullmatch(rf"(?:{_DECIMAL})[eE][+-]?[0-9]+", text):
        return sign * exact_decimal(text)
    return sign * _sexagesimal(text, given, lone_excess=hemispheres != "NS")


def parse_latitude(given: Given, gon: bool = False) -> Fraction:
    latitude = parse_angle(given, "NS", gon)
    if abs(latitude.numerator) > 90 * latitude.denominator:
        raise InputError(f"the latitude {quoted(given)} lies beyond the pole; the limit is ±90°")
    return latitude


def is_gon(given: Given) -> bool:
    pattern = r"[0-9]\s*(g|gon|ᵍ|cc?|ᶜᶜ?)\s*[NSEWO]?\s*$"
    return isinstance(given, str) and bool(re.search(pattern, given))


def is_bare(given: Given) -> bool:
    """Whether it is a plain number, with no mark of degrees or gon: 53.5, 1/3, 53.5N."""
    number = rf"{_RATIO}|(?:{_DECIMAL})(?:[eE][+-]?[0-9]+)?"
    pattern = rf"\s*[-+NSEWO]?\s*(?:{number})\s*[NSEWOnew]?\s*"
    return not isinstance(given, str) or bool(re.fullmatch(pattern, given.translate(MINUS_SIGNS)))


def is_marked(given: Given | None) -> bool:
    """Whether it can only be an angle. 10m is not: that may be metres."""
    text = given.translate(_MARKS) if isinstance(given, str) else ""
    return is_gon(text) or bool(re.search(r"""[0-9]\s*(?:[°'":]|d(?:eg)?(?![a-z]))""", text))


def _without_sign(text: str, hemispheres: str, given: str) -> tuple[str, int]:
    if hemispheres == "NS" and re.fullmatch(r"[^mM']*[0-9]\s*s|.*[mM]\s*[0-9.,]+S", text):
        raise InputError(f"in {quoted(given)}, is that seconds or south? Write ″ or °S")
    if hemispheres:
        # A small s straight after a figure is seconds, and a small n ends "min" and "gon".
        small = rf"(?<![0-9a-z])[{hemispheres.lower()}]|(?<=[0-9s])[new]"
        letter = re.search(rf"(?:[{hemispheres}]|{small})$|^[{hemispheres}]", text)
        if letter and letter[0].upper() in hemispheres and not re.search(r"[0-9]\s+s$", text):
            text = (text[: letter.start()] + text[letter.end() :]).strip()
            if text[:1] in ("+", "-"):
                raise InputError(f"{quoted(given)} has a sign and a hemisphere; give only one")
            return text, 1 if letter[0].upper() == hemispheres[0] else -1
    return (text[1:].lstrip(), int(text[0] + "1")) if text[:1] in ("+", "-") else (text, 1)


def _centesimal(fields: Sequence[str | None], given: str) -> Fraction:
    """53g 50c 20cc, in gon."""
    found = [(position, text) for position, text in enumerate(fields) if text]
    if not all(text.isdigit() for _, text in found[:-1]):
        raise InputError(f"{quoted(given)} is not an angle; only its last field may have decimals")
    if any(exact_decimal(text) >= 100 for _, text in found[1:]):
        raise InputError(f"the c and cc of {quoted(given)} must be less than 100")
    return sum((exact_decimal(text) / 100**position for position, text in found), Fraction(0))


def _sexagesimal(text: str, given: str, lone_excess: bool) -> Fraction:
    malformed = InputError(f"{quoted(given)} is not an angle; {_EXAMPLES}")
    if not text or text.endswith(":"):
        raise malformed
    degrees, position, at = Fraction(0), -1, 0
    while at < len(text):
        field = _FIELD.match(text, at)
        if not field or (at and not field[1][0].isdigit()):
            raise malformed
        marked = _POSITION.get((field[2] or ":")[0].lower(), position + 1)
        if not position < marked <= 2 or (field.end() < len(text) and not field[1].isdigit()):
            raise malformed
        if field[2] is None and field[0] == field[1] and field.end() < len(text):
            raise malformed
        number = exact_decimal(field[1])
        if marked and number >= 60 and (position >= 0 or not lone_excess):
            part = ("minutes", "seconds")[marked - 1]
            raise InputError(f"the {part} of {quoted(given)} must be less than 60")
        degrees += number / 60**marked
        position, at = marked, field.end()
    return degrees


def dms(units: int, places: int, marks: str = "°′″", fields: int = 3) -> str:
    """An angle given in units of 10^−places seconds. Rounded once, so that 60″ never shows."""
    minutes, seconds = divmod(abs(units), 60 * 10**places)
    degrees, minutes = divmod(minutes, 60)
    parts = (
        plain(degrees, 0),
        f"{minutes:02d}",
        plain(seconds, places).zfill(places + 3 if places else 2),
    )
    text = "".join(part + mark for part, mark in zip(parts[:fields], marks, strict=False))
    return "-" + text if units < 0 else text


def format_angle(degrees: Fraction, places: int | None = None) -> str:
    """48°10′30.000″ with so many places of seconds; without `places`, as short as is exact."""
    if places is not None:
        return dms(to_units(degrees * 3600, places), places)
    seconds, rest = divmod(degrees.numerator * 3600, degrees.denominator)
    if not rest:  # the usual case, in whole numbers for speed
        return dms(seconds, 0, fields=3 if seconds % 60 else 2 if seconds % 3600 else 1)
    places = exact_places(degrees * 3600)
    places = 6 if places is None else places
    return dms(to_units(degrees * 3600, places), places, fields=fields_needed(degrees))


def fields_needed(*angles: Fraction) -> int:
    """1 for whole degrees, 2 for whole minutes, else 3."""
    return next((n + 1 for n in (0, 1) if all((x * 60**n).denominator == 1 for x in angles)), 3)
