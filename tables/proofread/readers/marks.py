"""How plain text stands in for what a format can set: raised, lowered, barred and wide cells."""

import re

from ...notation.printed import BAR, RAISED, read_figure

_SMALL = re.compile(r"[-−+′″]?[0-9]+\)?")
_UP = str.maketrans("0123456789-−+", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁻⁺")
_DOWN = str.maketrans("0123456789-−+", "₀₁₂₃₄₅₆₇₈₉₋₋₊")
_UNITS = {"g", "c", "cc", "d", "h", "m", "s", "km", "n"}
_LONGEST_HEADING = 60


def raised(text: str, before: str) -> str:
    """A raised digit must never pass for one more digit of the figure `before` it."""
    text, before = text.strip(), before[-8:].rstrip()
    after_digit = before[-1:].isdigit()
    power_of_ten = re.search(r"[×x·] ?10$", before)
    if text in ("∘", "◦") or (text in ("o", "O", "0") and after_digit and not power_of_ten):
        return "°"
    if _SMALL.fullmatch(text):
        return text.translate(_UP)
    if re.fullmatch(r"\[\w{1,3}\]", text):  # a reference
        return ""
    if not any(map(str.isalnum, text)) or (after_digit and text in _UNITS):
        return text
    return f"^{text}" if text.isalnum() else f"^({text})"


def lowered(text: str, before: str) -> str:
    return text.strip().translate(_DOWN) if _SMALL.fullmatch(text.strip()) else text


def barred(text: str, before: str) -> str:
    return re.sub(rf"(\d){BAR}?", rf"\1{BAR}", text)


def dotted(text: str, before: str) -> str:
    return text + RAISED


def spanning(text: str, columns: int) -> list[str]:
    """The cells under one wide cell. A heading is repeated in each; a figure is not."""
    if columns <= 1:
        return [text]
    short = len(text.strip()) < _LONGEST_HEADING
    heading = short and any(map(str.isalpha, text)) and not read_figure(text.strip())
    return [text] + [text if heading else ""] * (columns - 1)
