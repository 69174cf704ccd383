"""The form of a word, and the bits that it takes to say how it differs from another."""

import re
from functools import lru_cache
from math import log2
from typing import NamedTuple

from .words import digits_of, is_figure, last_mark, masked, without_tens

DIGIT = log2(10)
# Bits that it takes to say how a word differs from its column, the more the rarer that is.
_OTHER_LENGTH, _OTHER_PLACES, _OTHER_MARKS, NO_FIGURE = 2.0, 5.0, 7.0, 12.0
OTHER_KIND = 4  # bits; words whose shapes differ by more are hardly of one column


class Form(NamedTuple):
    look: str
    marks: str
    places: int
    digits: str
    units: int


@lru_cache(maxsize=8192)  # Rival grids share their words.
def form_of(text: str) -> Form:
    text = without_tens(text)
    look, marks, places, start = _look(masked(text[:60]))
    digits = digits_of(text[start:60]) if marks != "text" else ""
    return Form(look, marks, places, digits, int(digits or 0))


@lru_cache(maxsize=8192)
def _look(mask: str) -> tuple[str, str, int, int]:
    """And where the digits begin that count."""
    if not is_figure(mask):
        return "text", "text", 0, 0
    if (mark := last_mark(mask)) is not None:  # The degree may be left out; the last field counts.
        last = re.search(r"0+(?:[.,](0+))?\D$|0+\D[.,]?(0+)$", mask)
        start = len(mask) - len(last[0]) if last else 0
        return "°′″"[mark], "°′″"[mark], len(last[1] or last[2] or "") if last else 0, start
    look = re.sub(r"^[*∗] ?|^[-−–+] ?(?=[0.,]{3})|n$|\u0323|\u0304$", "", mask)
    decimals = re.search(r"[.,·]([0 ]*)$", look)
    marks = "-" * (look[0] in "-−–") + "." * bool(re.search(r"[.,·]", look))
    return look, marks, decimals[1].count("0") if decimals else 0, 0


def whole_part(look: str) -> str:
    """What stays of a look where final zeros are dropped, or minutes have one digit."""
    return "00" if look == "0" else re.sub(r"(?<=00)[.,·]0*$", "", look)


@lru_cache(maxsize=8192)  # Trials go over the same rows again.
def unlike(a: Form, b: Form) -> float:
    """Bits for the shape alone."""
    if a.look == b.look:
        return 0.0
    if "text" in (a.marks, b.marks):
        return NO_FIGURE
    if _ends_alike(a, b) or a.look.replace(" ", "") == b.look.replace(" ", ""):
        return _OTHER_LENGTH
    if a.marks.lstrip("-") != b.marks.lstrip("-"):
        thousands = "" in (a.marks, b.marks) and re.search(",000(?!0)", f"{a.look} {b.look}")
        unmarked = {a.marks, b.marks} in ({"", "°"}, {"", "′"}, {".", "″"}, {"°", "′"})
        return _OTHER_LENGTH + 1 if thousands or unmarked else _OTHER_MARKS
    close = a.places == b.places and abs(len(a.digits) - len(b.digits)) <= 1
    return (_OTHER_LENGTH if close else _OTHER_PLACES) + (a.marks != b.marks)


def _ends_alike(a: Form, b: Form) -> bool:
    """Whether one looks like the other without its leading digits, or without its degree."""
    short, long = sorted((a.look, b.look), key=len)
    if long.endswith(short) and len(short) > 3 and re.search("[.,]", long[: -len(short)]):
        return True
    return long.endswith(" " + short) or (len(short) > 2 and long.endswith(" 0" + short))


@lru_cache(maxsize=8192)
def saved(form: Form, known: Form, step: int = 0) -> float:
    """The bits of a word that follow from the `known` one above it."""
    length = len(form.digits)
    if not (length and known.digits):
        return 0.0
    if length != len(known.digits) and _ends_alike(form, known):
        length = min(length, len(known.digits))
        miss = (form.units - known.units - step) % 10**length
        return length * DIGIT - log2(1 + min(miss, 10**length - miss))
    if form.places != known.places:
        ours, theirs = form.units / 10**form.places, known.units / 10**known.places
        apart = abs(ours - theirs) * 10 ** min(form.places, known.places)
        return max(0.0, log2(1 + min(form.units, known.units)) - log2(1 + apart))
    miss = min(abs(form.units - known.units), abs(form.units - known.units - step))
    bits = log2(1 + miss)
    if length == len(known.digits):
        if not form.places and length > 2:  # The end of a long figure runs round.
            bits = min(bits, log2(1 + -miss % 10**length))
        if bits > 2 * DIGIT:  # a misprint, perhaps
            changed = sum(a != b for a, b in zip(form.digits, known.digits, strict=True))
            bits = min(bits, changed * DIGIT + 2)
    return max(0.0, min(length, len(known.digits)) * DIGIT - bits)
