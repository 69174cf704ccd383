"""The words of a line: which are figures, which only decorate them, and which belong together."""

import re
import unicodedata
from fractions import Fraction
from functools import lru_cache

from ...notation.numbers import shortest
from ...notation.printed import LOOKALIKES, read_figure, tidied
from ...notation.sixtieths import read_sixtieths
from ..page import Line
from .cells import Cell, OwnCell

TENS = r"[-−–] ?[1-4]0"  # that are taken off a logarithm, as in 1.40411 − 10

_UNIT_WORDS = (
    r"km²|km2|qkm|km|mm|m²|m|Meter|Metern|[mM][eè]tres?|meters?|Kilom\.?|Kilometer|[mM]iles?|mi\.?|"
    r"[mM]eilen?|[tT]oise[ns]?|[fF]eet|ft\.?|Fu(?:ss|ß)|[sS]e[ck]\.?|ᵐ"
)
_UNIT = re.compile(rf"^[$£€¥](?= ?[\d.])|\^?\{{?(?<![^\W\d])(?:{_UNIT_WORDS})(?![^\W\d])\}}?")
_DITTO = re.compile(r"""["„“”〃»«″]|,,|''|’’|[dD](?:o|to|itto)\.?|[dD]esgl\.?|[iI]d(?:\.|em)|-"-""")
_BLANK = re.compile(r"[-–—−.…·_*:=+|\s]*|n/?a|N/?A|#N/A|NaN|nan|None|null")
_INFINITE = re.compile(
    r"[-−+]?\s?(?:∞|inf(?:\.|ini\.?|inite|inity)?|unendl(?:\.|ich)|undefined)", re.I
)
_RULES = "|│┃║¦"
_LEADER = re.compile(r"[_.…·–—-]{3,}|_+")
_PREFIX = re.compile(r"[-−–+*∗]")
_POWER = re.compile(r"\([-−+]?\d\d?\)")  # of ten, before its figure
_TEN = re.compile(r"10(?:\^[-−]?\d{1,3}|⁻?[⁰¹²³⁴-⁹]{1,3})")
_CALL = re.compile(r"[^\W\d]\w{0,7}\((-?[\d.]+°?)\)|[√∛]([\d.]+)")  # sqrt(2) = 1.4142
_SUFFIX = re.compile(r"[nₙ°º′'’]|\([na-d]\)|[*†¹²³a-d]\)")
_SPECK = re.compile(r"[^\w∞?]{1,2}")
_DEGREES, _MINUTES, _SECONDS = "°º˚", "′'’´", '″"”'
_FIELD = re.compile(
    rf"[-−+]?(?:[\dOlISBG]{{1,3}}[.,]?\d*([{_DEGREES}{_MINUTES}{_SECONDS}]) ?)+[.,]?\d*"
)
_ANGLE = re.compile(r"[-−+]?0+(?:d0+m(?:[0.]+s)?|(?::0+){1,2}(?:[.,]0+)?|[.,]?0* ?(?:g|gon|ᵍ))")
_RANGE = re.compile(r"[0.,°′']+ ?(?:[-–—]|to|bis|à) ?[0.,°′']+")
_FRACTION = re.compile(
    r"(?<![\d/.,])(?:(\d{1,4})[ -]?)??(?:((?<!\d)\d{1,3})[/⁄](\d{1,3})|([½¼¾⅓⅔⅛⅜⅝⅞]))(?![\d/.,])"
)
_FRACTION_PLACES = 15  # for thirds; no table has so many that the rest would show
_LONG = 200  # characters; a longer word is a figure of many places, or nothing of a table
_ZEROS = str.maketrans("123456789０１２３４５６７８９", "0" * 19)
ANGLE_GAP = 3.5  # digit widths; minutes are set right-aligned, so 48°  0′ has two spaces


def masked(text: str) -> str:
    """The look of a text, whatever its digits."""
    return text.translate(_ZEROS)


def digits_of(text: str) -> str:
    return re.sub(r"\D", "", text)


def without_tens(text: str) -> str:
    return re.sub(f" {TENS}$", "", text) if " " in text else text


def is_blank(text: str) -> bool:
    return not text or bool(_BLANK.fullmatch(text))


def is_ditto(text: str) -> bool:
    return bool(_DITTO.fullmatch(text))


def is_unit(text: str) -> bool:
    return bool(_UNIT.fullmatch(text))


def is_infinite(text: str) -> bool:
    return bool(_INFINITE.fullmatch(text))


def without_units(text: str) -> str:
    """In 0d00m00s the m is no metre."""
    is_bare = text[-1:].isdigit() and "m" not in text and text[0] not in "$£€¥"
    return text if is_bare or _ANGLE.fullmatch(masked(text)) else _UNIT.sub(" ", text).strip()


def is_fraction(text: str) -> bool:
    """Such as 3/16, 1 3/16, 1-3/16 or 22½°."""
    return bool(_FRACTION.fullmatch(text.removesuffix("°")))


def in_decimals(text: str) -> str:
    """With its fractions written as decimals."""

    def decimal(found: re.Match[str]) -> str:
        whole, above, below, sign = found.groups()
        if sign:
            above, below = unicodedata.normalize("NFKC", sign).split("⁄")
        if not (int(above) and int(below)) or (whole and int(above) >= int(below)):
            return found[0]
        return shortest(int(whole or 0) + Fraction(int(above), int(below)), _FRACTION_PLACES)

    return _FRACTION.sub(decimal, text)


def is_figure(text: str) -> bool:
    """Whether it may be a figure or an argument, however damaged."""
    return _is_figure(masked(text)) if len(text) < _LONG else read_figure(text) is not None


@lru_cache(maxsize=8192)
def _is_figure(mask: str) -> bool:
    if is_fraction(mask) or read_sixtieths(mask) or re.fullmatch(r"\(0*[.,]0+\)", mask):
        return True
    is_a_name = re.fullmatch(r"[^\W\d]0" if mask[:1] in LOOKALIKES else r"[^\W\d]00?", mask)
    if re.fullmatch(r"0+[.,]00+%", mask) and len(mask) > len("0.00%"):
        return True  # A shorter one is a rate of interest, and heads a column.
    if "0" not in mask or mask.endswith("%") or is_a_name:
        return False
    if _FIELD.fullmatch(mask) or _ANGLE.fullmatch(mask) or _RANGE.fullmatch(mask):
        return True
    # Ones, because a group of digits may not begin with 0.
    text = without_units(mask).replace("0", "1")
    return bool(read_figure(text) or re.fullmatch(r"[-−]?1[1.,· ]*n? ?[-−] ?11|1[1.,· ]{5,}", text))


def last_mark(text: str) -> int | None:
    """0 if it ends in degrees, 1 in minutes, 2 in seconds; None if it is no marked angle."""
    found = _FIELD.fullmatch(text)
    return _rank(found[1]) if found else None


def _rank(mark: str) -> int:
    return 0 if mark in _DEGREES else 1 if mark in _MINUTES else 2


def _first_mark(text: str) -> int | None:
    if not _FIELD.fullmatch(text):
        return None
    return next(_rank(c) for c in text if c in _DEGREES + _MINUTES + _SECONDS)


def words_of(line: Line) -> list[Cell]:
    """Without leaders, units and ditto marks; the fields of an angle, and a phrase, as one."""
    cells: list[Cell] = []
    ruled = False
    for word in line.words():
        cell = Cell(word.text, line, word.left, word.right, ruled or word.ruled)
        if not _is_plain(masked(word.text)):
            ruled = word.text in _RULES
            _add(cells, cell)
            continue
        ruled = False
        if cells and not cells[-1].text[-1].isdigit() and _takes(cells[-1], cell):
            cell = cells.pop().joined(cell)
        if cell.text[0] in "−–-" and cells and _are_tens(cells[-1], cell):
            cell = cells.pop().joined(cell)
        cells.append(cell)
    return [cell for cell in cells if cell.text[-1].isdigit() or not _SPECK.fullmatch(cell.text)]


@lru_cache(maxsize=8192)
def _is_plain(mask: str) -> bool:
    return bool(re.fullmatch(r"[-−]?0*[.,·]?0+(?:[.,·]0+)*", mask))


def _are_tens(before: Cell, cell: Cell) -> bool:
    """As in 1.40411 − 10. A plain -10 may be a difference, and is left to its column to settle."""
    is_long = len(before.text) > 3 and before.text[-1] in "0123456789n"
    are_tens = re.fullmatch(rf"(?!-\d){TENS}", cell.text)
    return is_long and before.is_close_to(cell) and bool(are_tens)


def _takes(before: Cell, figure: Cell) -> bool:
    is_a_power = _POWER.fullmatch(before.text) and re.match(r"[-−]?[1-9]\.\d{3}", figure.text)
    return bool(is_a_power or _PREFIX.fullmatch(before.text)) and before.is_close_to(figure)


def _add(cells: list[Cell], cell: Cell) -> None:
    text = cell.text
    if len(text) < _LONG and _LEADER.search(text) and not is_blank(text):
        pieces = list(re.finditer(r"\S+", _LEADER.sub(lambda m: " " * len(m[0]), text)))
        width = (cell.right - cell.left) / len(text)
        for piece in pieces:
            left, right = (cell.left + end * width for end in piece.span())
            _add(cells, cell._replace(text=piece[0], left=left, right=right))
        return
    before = cells[-1] if cells else None
    close = before is not None and before.is_close_to(cell)
    if text == "=" and before and (called := _CALL.fullmatch(before.text)):
        cells[-1] = before._replace(text=called[1] or called[2])
    elif before and close and len(cells) > 1 and before.text in "×x·" and _TEN.fullmatch(text):
        cells[-2:] = [cells[-2].joined(before).joined(cell)]
    elif before and close and _SUFFIX.fullmatch(text) and before.text[-1].isdigit():
        cells[-1] = before._replace(
            text=before.text + " " * (len(text) > 1) + text, right=cell.right
        )
    elif before and close and before.text.isdecimal() and is_fraction(f"{before.text} {text}"):
        cells[-1] = before.joined(cell)
    elif _PREFIX.fullmatch(text):
        cells.append(cell)
    elif text in _RULES or is_blank(text) or is_ditto(text):
        return
    elif (
        before and (_continues_angle(before, cell) or (is_figure(text) and _takes(before, cell)))
    ) or (before and close and _is_word(before.text) and _is_word(text)):
        cells[-1] = before.joined(cell)
    elif not (before and is_unit(text) and is_figure(before.text)):
        cells.append(cell)


def _continues_angle(before: Cell, cell: Cell) -> bool:
    if cell.left - before.right > ANGLE_GAP or cell.ruled:
        return False
    last, first = last_mark(tidied(before.text)), _first_mark(tidied(cell.text))
    return last is not None and first == last + 1 and not before.text[-1].isdigit()


def _is_word(text: str) -> bool:
    return not is_figure(text) and not is_infinite(text) and not _PREFIX.fullmatch(text)


def own_cells(line: Line) -> list[Cell]:
    """The cells of a file that has them, the empty ones left out."""
    return [
        OwnCell(text, line, at, at + 1, True) for at, text in enumerate(line.cells or ()) if text
    ]


def phrases_of(line: Line) -> list[Cell]:
    """What wide gaps and rules part."""
    if line.cells is not None:
        return own_cells(line)
    phrases: list[Cell] = []
    for word in line.words():
        cell = Cell(word.text, line, word.left, word.right, word.ruled)
        if phrases and phrases[-1].is_close_to(cell):
            phrases[-1] = phrases[-1].joined(cell)
        else:
            phrases.append(cell)
    return phrases
