"""Numbers as programs and spreadsheets write them, turned back into the figures that were meant."""

import re
from collections.abc import Sequence
from decimal import Context, Decimal

import numpy as np

from .cells import MOST

NUMBER = re.compile(r"[-+]?\d{1,200}(?:[.,]\d{1,200})?(?:[eE][-+]?\d{1,2})?")
BRACKETED = re.compile(r"\( ?(\$?[\d.,]*\d) ?\)")  # as accountants write a negative number

# A float is good for 15 digits, and a few steps of arithmetic spoil the last. If a longer number
# rounds there to so few digits as a table has, the rest is noise.
_FLOAT_DIGITS, _TABLE_DIGITS = 14, 11
_SAMPLE = 200
_FEWEST = 6  # different figures; fewer may all end in 0 by chance


def shortened(text: str) -> str:
    """A `NUMBER` without float noise and final zeros: 1.2999999999999998e+00 is 1.3."""
    number = Decimal(text.replace(",", "."))
    short = number.normalize(Context(_FLOAT_DIGITS))
    is_a_float = abs(Decimal(float(number)) - number).scaleb(_places(text)) <= 1
    if not is_a_float or len(short.as_tuple().digits) > _TABLE_DIGITS:
        short = number.normalize(Context(len(text)))
    return f"{short:f}".replace(".", "," if "," in text else ".")


def as_meant(argument: str) -> str:
    """Plainly, if it has a power of ten or float noise. Other zeros may say how it is written."""
    is_computed = len(argument) > _FLOAT_DIGITS or "e" in argument or "E" in argument
    return shortened(argument) if is_computed and NUMBER.fullmatch(argument) else argument


def without_padding(texts: Sequence[str]) -> Sequence[str]:
    """A column whose figures all end in zeros or in float noise has fewer places than it shows."""
    some = [text for text in texts[:: len(texts) // _SAMPLE + 1] if NUMBER.fullmatch(text)]
    if not _are_padded(some):
        return texts
    short = {text: shortened(text) for text in texts if NUMBER.fullmatch(text)}
    if not _are_padded([*short]) or len({*short.values()}) < max(_FEWEST, MOST * len(short)):
        return texts
    places = [_places(text) for text in short.values()]
    most = max(places)
    if places.count(most) > MOST * len(places):  # Those that have fewer end in a true zero.
        mark = "," if "," in "".join(some) else "."
        short = {
            text: own + mark * (most > n == 0) + "0" * (most - n)
            for (text, own), n in zip(short.items(), places, strict=True)
        }
    return [short.get(text, text) for text in texts]


def _places(text: str) -> int:
    """Those that it shows, with its power of ten."""
    return -int(Decimal(text.replace(",", ".")).as_tuple().exponent)


def _are_padded(numbers: list[str]) -> bool:
    # 12,000 may be thousands, and 1.20e+05 has no places to lose.
    if any(_places(text) < 0 or re.fullmatch(r"\W?[1-9]\d?\d?,\d{3}", text) for text in numbers):
        return False
    places = [(_places(text), _places(shortened(text))) for text in numbers]
    noisy = [shown for shown, meant in places if shown - meant > _FLOAT_DIGITS - _TABLE_DIGITS]
    is_short = all(meant <= _TABLE_DIGITS for _, meant in places)
    is_noisy = is_short and max(noisy, default=0) >= _FLOAT_DIGITS
    return is_noisy or all(meant < shown for shown, meant in places)


def without_brackets(texts: Sequence[str]) -> Sequence[str]:
    """They are a minus, unless the column runs more evenly without: a book may bracket a guess."""
    if not any(text[:1] == "(" and BRACKETED.fullmatch(text) for text in texts):
        return texts
    signed, bare = (
        [sign + found[1] if (found := BRACKETED.fullmatch(text)) else text for text in texts]
        for sign in ("-", "")
    )

    def roughness(column: list[str]) -> float:
        numbers = (re.sub(r"[^-\d]", "", text)[:100] for text in column)
        sizes = [float(text) for text in numbers if NUMBER.fullmatch(text)]
        return float(np.abs(np.diff(sizes, 2)).sum())

    return min(signed, bare, key=roughness)
