"""One argument as it is written, taken apart into its degrees, minutes and seconds."""

import re
from collections import Counter
from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache
from itertools import islice, pairwise
from typing import NamedTuple

from ...notation.printed import LOOKALIKES, tidied
from ...notation.sixtieths import is_sexagesimal, read_sixtieths
from .cells import Cell
from .programs import as_meant
from .words import in_decimals, without_units

DEGREE_AS_ZERO = "the degree sign is read as 0"

_STEPS = 1200  # that show which is the usual one
_MARKS = str.maketrans(
    dict.fromkeys("º˚⁰∘度", "°") | dict.fromkeys("′’‘´`ʹʼ分", "'") | dict.fromkeys("″”“ʺ˝秒", '"')
)
_RANKS = {"°": 0, "d": 0, "'": 1, "m": 1, '"': 2, "s": 2}
_PLAIN = re.compile(r"(-?)(\d{1,30})(?:\.(\d{1,30}))?")
_NOTE = re.compile(r"(?<=\S) ?[(（]\[?[^\W\d]{2}[^=]*$")  # 90° (pole)
_OURS = re.compile(r"(-?)(\d{1,3})d(\d\d)m(\d\d)s")
_FIELD = re.compile(r"""(\d{1,30}(?:[.,·]\d{0,30})?|[.,·]\d{1,30}) ?([°d'm"s:])? ?""")


class Parts(NamedTuple):
    """One argument taken apart: the numbers of its fields, the last in units of 10^−places."""

    fields: tuple[int, ...]
    places: int = 0
    first: int | None = None  # 0 for degrees, 1 for minutes, 2 for seconds, if marks say so
    negative: bool = False
    damage: str = ""
    gon: bool = False
    width: int = 0  # of the last field, in digits

    def size(self, first: int) -> Fraction:
        *leading, last = self.fields
        one: int = 10**self.places
        whole = 0
        for field in leading:
            whole = 60 * (whole + field)
        return Fraction(whole * one + last, one * 60 ** (first + len(leading)))


@lru_cache(maxsize=2048)  # Rival readings of a page share their words.
def parts_of(text: str, thousands: str) -> Parts | None:
    text = as_meant(text)
    if is_sexagesimal(text) and (own := read_sixtieths(text)) and own.places < 3:
        return Parts(tuple(map(int, re.findall("[0-9]+", text))), 0, 0, own.units < 0)
    if thousands != "." and (plain := _PLAIN.fullmatch(text)):
        sign, whole, decimals = plain.groups("")
        digits = whole + decimals
        return Parts((int(digits),), len(decimals), None, bool(sign), width=len(digits))
    if ours := _OURS.fullmatch(text):
        return Parts((int(ours[2]), int(ours[3]), int(ours[4])), 0, 0, bool(ours[1]))
    text = _NOTE.sub("", text[:200])
    if len(text) > 60:
        return None
    text = in_decimals(without_units(tidied(text))).translate(_MARKS).replace("''", '"')
    text = re.sub(r"^[^=]*[^\W\d][^=]*= ?", "", text)  # x = 0.5, or π/2 = 1.571
    text = re.sub(r"""^(?:["„»〃'*] ?|,, )|[ ._…)}\]/|]+$|[*†]\)?$""", "", text)
    text = re.sub(r"""(?<=[\d°'])(?: ?- ?| (?:to|bis|à) )\d[\d.,°' ]*$""", "", text)  # a range
    negative = text.startswith("-") or bool(re.search(r"""[°'"] ?S$""", text))
    text = re.sub(r"""^[-+] ?|(?<=[°'"]) ?[NS]$""", "", text)
    text, gon = re.subn(r"(?<=\d) ?(?:gon|g|ᵍ)$", "", text)
    letters = [c for c in text if c in LOOKALIKES and not (c == "s" and "m" in text)]
    if len(letters) > sum(c.isdigit() for c in text):
        return None
    damage = [f"'{c}' for {LOOKALIKES[c]}" for c in dict.fromkeys(letters)]
    text = "".join(LOOKALIKES[c] if c in letters else c for c in text)
    text, zero = re.subn(r"^(\d\d?)0 ?(\d\d?')(?<=.{5})", r"\1°\2", text)
    damage += [DEGREE_AS_ZERO] * zero
    if re.fullmatch(rf"[1-9]\d{{0,2}}(?:[ {thousands}]\d{{3}})+(?:[.,]\d+)?", text):
        text = re.sub(f"[ {thousands}]", "", text)
    text = re.sub(r"""([°'"])([.,]\d+)$""", r"\2\1", text)  # 30″.5
    text = re.sub(r'"(\d+)$', r'.\1"', text) if "'" in text else text  # 39′29″15
    fields = [*_FIELD.finditer(text)]
    if not 0 < len(fields) <= 3 or sum(len(field[0]) for field in fields) != len(text):
        return None
    *leading, last = (field[1] for field in fields)
    firsts = {_RANKS[f[2]] - at for at, f in enumerate(fields) if f[2] in _RANKS}
    firsts |= {0} if ":" in text else set()
    if len(firsts) > 1 or min(firsts, default=0) < 0 or not all(map(str.isdigit, leading)):
        return None
    whole, _, decimals = re.sub("[,·]", ".", last).partition(".")
    return Parts(
        (*map(int, leading), int(whole + decimals)),
        len(decimals),
        next(iter(firsts), None),
        negative,
        ", ".join(damage),
        bool(gon),
        len(whole + decimals),
    )


def unmarked(cell: Cell) -> Parts | None:
    """Degrees and minutes whose marks make no sense, as in 48″ 0′; OCR often confuses them."""
    found = re.fullmatch(r"\W?(\d{1,3})\W{1,3}([0-5]?\d)\W{0,2}", cell.text[:20])
    if not (found and re.search("[°º′'’″\"]", cell.text)):
        return None
    damage = "" if cell.line.placed else "its marks are wrong"
    return Parts((int(found[1]), int(found[2])), first=0, damage=damage)


def usual_step(values: Iterable[Fraction | None]) -> Fraction:
    known = islice((x for x in values if x is not None), _STEPS)
    steps = Counter(b - a for a, b in pairwise(known) if a != b)
    return steps.most_common(1)[0][0] if steps else Fraction(0)
