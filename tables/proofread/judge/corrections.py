"""The right figure as the table itself would print it."""

import re
from collections import Counter

from ...notation.angles import dms
from ...notation.numbers import plain
from ...notation.printed import BAR, restyled
from ...notation.sixtieths import read_sixtieths, restyled_sixtieths, sexagesimal
from ..description.model import Printing
from ..figures.entries import Entries, Entry
from ..figures.words import masked, without_units

_NEIGHBOURS = 12


def digits_of(units: int, places: int, entry: Entry) -> str:
    """The digits that the entry would have if it stood for this figure."""
    if entry.barred and units < 0:
        characteristic, mantissa = divmod(units, 10**places)
        units = -characteristic * 10**places + mantissa
    digits = plain(abs(units), max(places, 0)).replace(".", "")
    figure = entry.figure
    if figure and figure.digits[:1] == "0" and not figure.pointed and not entry.tail:
        return digits.zfill(len(figure.digits))  # a mantissa
    if entry.tail:
        return digits[-entry.tail :].zfill(entry.tail)
    if figure and figure.pointed and len(figure.digits) == figure.places:
        return digits.removeprefix("0")
    return digits


def written(units: int, places: int, entries: Entries, row: int, negative: bool = False) -> str:
    """`negative` asks for the n of a negative number's logarithm."""
    entry = entries.cells[row]
    assert entry
    figure = entry.figure
    if entries.sixtieths and not entries.angle:
        is_whole = read_sixtieths(entry.text, entries.sixtieths)
        return (
            restyled_sixtieths(entry.text, units)
            if is_whole
            else sexagesimal(units, entries.sixtieths)
        )
    if entries.angle or (figure and figure.angle):
        return _sexagesimal(
            units, places, entries.angle or (figure.angle if figure else ""), entry.text
        )
    power = re.search(r"\d[.,]\d+([eE]([-+]?\d\d?))$", entry.text)
    if power and places + int(power[2]) >= 0:
        mantissa = plain(units, places + int(power[2]))
        return mantissa.replace(".", "," if "," in entry.text else ".") + power[1]
    first = re.match(r"\( ?([-−+]?) ?(\d\d?)\) ?", entry.text)
    if first and (own := places + int(first[2]) * (-1 if first[1] in ("-", "−") else 1)) >= 0:
        return first[0] + plain(units, own)
    digits = digits_of(units, places, entry)
    around = sorted(
        range(max(0, row - _NEIGHBOURS), min(len(entries.cells), row + _NEIGHBOURS)),
        key=lambda at: abs(at - row),
    )
    models = [other for at in around if (other := entries.cells[at]) and other.figure]
    # The commonest look, so that a cell's stray spaces are not copied.
    looks = Counter(masked(other.text) for other in models)
    models.sort(key=lambda other: (bool(other.damage), -looks[masked(other.text)]))
    body = None
    for other in models:
        assert other.figure
        suits = other.tail == entry.tail and (other.tail or other.figure.places == places)
        if (
            suits
            and "point" not in other.damage
            and (body := restyled(without_units(other.text), digits))
        ):
            # A space for the comma would not be understood in a sentence.
            if other.figure.last_group == places > 0 and not entry.tail:
                body = re.sub(r" (\d+)$", r".\1", body)
            break
    if body is None:
        comma = any(
            re.search(r"\d,\d+$", other.text) and other.figure and other.figure.pointed
            for other in models[:5]
        )
        shown = plain(abs(units) * 10 ** max(0, -places), max(0, places))
        body = digits if entry.tail else shown.replace(".", "," if comma else ".")
    elif entry.barred and units < 0 and BAR not in body and not entry.tail:
        body = body[0] + BAR + body[1:]
    minus = "−" if any("−" in other.text[:1] for other in models) else "-"
    signed = units < 0 and not entry.tail and BAR not in body
    star = "*" if figure and figure.starred else ""
    tens = f" − {figure.tens}" if figure and figure.tens else ""
    return star + minus * signed + body + "n" * negative + tens


def _sexagesimal(units: int, places: int, mark: str, printed: str) -> str:
    """With no more fields than the cell has."""
    if mark == "′":
        degrees, minutes = divmod(abs(units), 60 * 10**places)
        field = plain(minutes, places).zfill(places + 2 + bool(places))
        text = f"{'-' * (units < 0)}{degrees}°{field}′"
    else:
        text = dms(units, places)
    if re.search(r"[′'’] \d", printed):
        text = re.sub(r"(?<=[°′])(?=\d)", " ", text)
    if not re.search("[°ºd]", printed) and (mark == "′" or text.startswith("0°")):
        text = text.partition("°")[2].lstrip().removeprefix("0")
    return text if re.search("[°ºd′'’m ]", printed) else text.rpartition("′")[2] or text


def notation_of(entries: Entries, printing: Printing, is_log: bool) -> str:
    if printing.mantissa:
        return "without the characteristic"
    figures, offset = entries.figures(), printing.added
    traits = {
        "barred characteristic": any(figure.barred for figure in figures),
        f"{offset} added": is_log and offset > 0,
        f"{-offset} taken off": is_log and offset < 0,
        "n for a negative number": sum(figure.n for figure in figures) > 1,
        "in degrees, minutes and seconds": bool(entries.angle),
        f"in sixtieths to {entries.sixtieths} places": entries.sixtieths and not entries.angle,
        "leading digits left out": entries.abbreviated,
        "trailing zeros dropped": entries.zeros_dropped
        and sum(f.places < entries.places for f in figures) > 1,
    }
    return ", ".join(trait for trait, present in traits.items() if present) or "plain"
