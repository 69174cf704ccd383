"""One printed figure, taken apart. What it is worth depends on its column: see entries.py."""

import re
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from .reading.document import BAR

LOOKALIKES = {
    letter: digit
    for digit, letters in {
        "0": "OoQDОо",
        "1": "Il|i!ıJ]",
        "2": "Zz",
        "3": "З",
        "4": "A",
        "5": "Ss$§",
        "6": "Gbб",
        "7": "T",
        "8": "B",
        "9": "gq",
    }.items()
    for letter in letters
}
UNIT_WORDS = (
    r"km²|km2|qkm|km|mm|m²|m|Meter|Metern|[mM][eè]tres?|meters?|Kilom\.?|Kilometer|[mM]iles?|mi\.?|"
    r"[mM]eilen?|[tT]oise[ns]?|[fF]eet|ft\.?|Fu(?:ss|ß)|[sS]e[ck]\.?|ᵐ"
)
_UNIT = re.compile(rf"\^?\{{?(?<![^\W\d])(?:{UNIT_WORDS})(?![^\W\d])\}}?")
_DITTO = re.compile(r"""["„“”〃»«″]|,,|''|’’|[dD](?:o|to|itto)\.?|[dD]esgl\.?|[iI]d(?:\.|em)|-"-""")
_BLANK = re.compile(r"[-–—−.…·_*:=+|\s]*|n/?a|N/?A|#N/A|NaN|nan|None|null")
_INFINITE = re.compile(
    r"[-−+]?\s?(?:∞|inf(?:\.|ini\.?|inite|inity)?|unendl(?:\.|ich)|undefined)", re.I
)
_PLAIN = re.compile(r"(-?)([0-9]{1,200})(?:\.([0-9]+))?")
_FRAME = re.compile(
    r"(?P<lead>[*\"„“”〃»]|,,|\.\.+|…)? ?(?P<sign>[-+])? ?(?P<body>.+?)"
    r"(?:[eE](?P<power>[-+]?\d{1,2})(?<=[-+\d]\d)|(?: ?[×x·] ?10\^?)(?P<times>-\d{1,2}))?"
    r"(?P<n> ?\(?[nₙ]\)?)?(?: ?\(?- ?(?P<tens>[1-9lI][0O])\)?)?(?P<late_n> ?[nₙ])?"
    r"(?:[*†‡]| ?[*†¹²³]\))?"  # the mark of a footnote
)
_ANGLE = re.compile(
    r"(-?)(?:(\d{1,3}) ?[°ºd] ?)?(\d\d?) ?['′’m] ?"
    r"(?:(\d\d?)(?:[\"″”s]?[.,](\d{1,30}))?(?:[\"″”s]|'')?)"
)
FULL_WIDTH = {chr(ord(c) + 0xFEE0): c for c in "0123456789.,-"}
_TIDY = str.maketrans(
    {
        **dict.fromkeys("−–—‐‑‒", "-"),
        **dict.fromkeys("•∙⋅˙‧", "·"),
        **dict.fromkeys("\u200b\u2060\u00ad", ""),
        **dict.fromkeys("∗⁎", "*"),
        "\u0305": BAR,
        **FULL_WIDTH,
    }
)
_STRAY = str.maketrans(dict.fromkeys("\"“”„″'’‘′`´^°º", " "))
# From the point on. The book's own second mark stands after the seventh place.
_TWO_FIGURES = re.compile(r".(?:[\d ]*[.,·]){2}|.[\d ]*\d \d\d?[.,·]\d{3}|.(?: ?\d){10,}[.,·]")
_LONGEST = 14_000  # 10,000 places, in groups


class Figure(NamedTuple):
    digits: str
    places: int = 0  # how many of them follow the decimal point
    pointed: bool = False
    negative: bool = False
    last_group: int = 0  # digits after the last space, where there is no point
    tens: int = 0  # the 10 of "1.40411 − 10"
    barred: bool = False
    n: bool = False  # the number whose logarithm this is, is negative
    starred: bool = False
    dittoed: bool = False  # a ditto mark stands for the leading digits
    angle: bool = False  # degrees, minutes and seconds; the digits count seconds
    damage: str = ""


def integer(digits: str) -> int:
    return int(digits) if len(digits) < 4000 else int(Decimal(digits))


def is_blank(text: str) -> bool:
    return not text or bool(_BLANK.fullmatch(text))


def is_ditto(text: str) -> bool:
    return bool(_DITTO.fullmatch(text))


def is_unit(text: str) -> bool:
    return bool(_UNIT.fullmatch(text))


def is_infinite(text: str) -> bool:
    return bool(_INFINITE.fullmatch(text))


def tidied(text: str) -> str:
    """With one kind of space, minus and raised dot, and without unit words."""
    return " ".join(_UNIT.sub(" ", text.translate(_TIDY)).split())


@lru_cache(maxsize=4096)
def read_figure(text: str, thousands: str = "") -> Figure | None:
    """The figure, or None if the text is none. `thousands` is a mark known to group digits."""
    if len(text) > _LONGEST:
        return None
    if thousands != "." and (plain := _PLAIN.fullmatch(text)):
        sign, whole, fraction = plain.groups("")
        return Figure(whole + fraction, len(fraction), bool(fraction), bool(sign))
    if angle := _ANGLE.fullmatch(" ".join(text.translate(_TIDY).split())):
        sign, degrees, minutes, seconds, fraction = angle.groups("")
        total = int(degrees or 0) * 3600 + int(minutes) * 60 + int(seconds)
        return Figure(f"{total}{fraction}", len(fraction), bool(fraction), bool(sign), angle=True)
    frame = _FRAME.fullmatch(tidied(text))
    if not frame:
        return None
    body = frame["body"].translate(_STRAY).strip()
    barred = BAR in body or "¯" in body
    body = re.sub(rf"[{BAR}¯]", "", body)
    body = re.sub(r" *([.,·]) *", r"\1", body).rstrip(".,·")
    strange = [c for c in body if c not in "0123456789.,· "]
    sound = sum(c in "0123456789" for c in body)
    unknown = sum(c not in LOOKALIKES for c in strange)
    if not sound or len(strange) > sound or unknown > min(2, sound // 2) or "log" in body:
        return None
    damage = ", ".join(f"'{c}' for {LOOKALIKES.get(c, 'a digit')}" for c in dict.fromkeys(strange))
    if strange:
        body = "".join(LOOKALIKES.get(c, "0") if c in strange else c for c in body)
    point = _decimal_point(body, thousands)
    second = point >= 0 and re.search("[.,·]", body[point + 1 :])
    if second and (_TWO_FIGURES.match(body, point) or (point > 2 and " " in body[point:])):
        return None
    digits = re.sub(r"\D", "", body)
    places = len(re.sub(r"\D", "", body[point:])) if point >= 0 else 0
    if len(digits) - places > 200:
        return None
    return Figure(
        digits,
        places - int(frame["power"] or frame["times"] or 0),
        pointed=point >= 0,
        negative=frame["sign"] == "-",
        last_group=len(body.rpartition(" ")[2]) if point < 0 and " " in body else 0,
        tens=int("".join(LOOKALIKES.get(c, c) for c in frame["tens"] or "0")),
        barred=barred,
        n=bool(frame["n"] or frame["late_n"]),
        starred=frame["lead"] == "*",
        dittoed=frame["lead"] not in (None, "*"),
        damage=damage,
    )


def _decimal_point(body: str, thousands: str) -> int:
    """Where the decimal point is, or -1. A second mark is the book's, after the seventh place."""
    marks = [at for at, c in enumerate(body) if c in ".,·"]
    if not marks:
        return -1
    first = body[marks[0]]
    if first != "·" and (len(marks) > 1 or first == thousands):
        mark = re.escape(first)
        grouped = re.fullmatch(rf"[1-9]\d{{0,2}}(?:{mark}\d{{3}})+((?!{mark})[.,·][\d ]+)?", body)
        if grouped:
            return grouped.start(1)
    return marks[0]


def restyled(pattern: str, digits: str) -> str | None:
    """The pattern's spacing and marks around other digits, if it has room for just so many."""
    frame = _FRAME.fullmatch(tidied(pattern))
    if not frame or frame["power"] or frame["times"]:
        return None
    body = re.sub(r" *([.,·]) *", r"\1", frame["body"].translate(_STRAY).strip()).rstrip(".,·")
    slots = [c not in f".,· ¯{BAR}" for c in body]
    if sum(slots) != len(digits):
        return None
    supply = iter(digits)
    return "".join(next(supply) if slot else c for c, slot in zip(body, slots, strict=True))
