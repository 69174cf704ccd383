"""Numbers as the LaTeX package siunitx rounds them, by the rules of its version 3."""

import re
from bisect import bisect
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, ROUND_HALF_UP, Context, Decimal
from functools import lru_cache

from .tex import GROUP, OPTION, cell_shown

_SETUP = rf"\\sisetup\s*+({GROUP})|\\usepackage\s*+({OPTION})\s*+\{{siunitx\}}"
_NUMBER = r"([-+]?(?:\d++[.,]?\d*+|[.,]\d++))(?:[eEdD]([-+]?\d{1,3}))?"
_COMMAND = re.compile(rf"\\(?:num|tablenum|SI|qty)\s*+({OPTION})\s*+\{{\s*+{_NUMBER}\s*+\}}")
# In an S column, braces keep a number as it stands.
_UNBRACED = re.compile(rf"{GROUP}|\[[^\]]*+\]|\(\w*+\)|\\[a-zA-Z]++|{_NUMBER}")
_LONGEST = 2000  # characters of options that are remembered; the last of two settings counts


class Settings:
    r"""What \sisetup has set at each place of a document. A group or an environment ends it."""

    def __init__(self, preamble: str, body: str) -> None:
        options = ",".join((a or b)[1:-1] for a, b in re.findall(_SETUP, preamble))
        self._starts, self._options, outer = [0], [options], []
        tokens = rf"{_SETUP}|(\\begin|\{{)|(\\end(?:group|\b)|\}})|\\."
        for token in re.finditer(tokens, body if "\\sisetup" in body else ""):
            if token[3]:
                outer.append(options)
            elif token[4] and outer:
                options = outer.pop()
            elif setup := token[1] or token[2]:
                options = f"{options},{setup[1:-1]}"[-_LONGEST:]
            if options is not self._options[-1]:
                self._starts.append(token.end())
                self._options.append(options)

    def at(self, position: int) -> str:
        return self._options[bisect(self._starts, position) - 1]


def rounded(cell: str, settings: str, column: str | None) -> str:
    """The source of a cell with its numbers rounded. `column` has the options of an S column."""
    settings = f"{settings},{column or ''}"
    if "\\" in cell:
        cell = _COMMAND.sub(
            lambda x: f"{{{_printed(x[2], x[3], f'{settings},{x[1][1:-1]}')}}}", cell
        )
    if column is None or not re.fullmatch(rf"\W*?{_NUMBER}\D*+", cell_shown(cell).strip()):
        return cell
    return _UNBRACED.sub(lambda x: _printed(x[1], x[2], settings) if x[1] else x[0], cell)


@lru_cache(maxsize=64)
def _options(text: str) -> dict[str, str]:
    pairs = re.findall(rf"([a-z-]++)\s*+(?:=\s*+((?:{GROUP}|[^,])*+))?", text)
    return {key: value.strip("{} \n") or "true" for key, value in pairs}


def _printed(digits: str, exponent: str | None, settings: str) -> str:
    options = _options(settings)

    def whole(key: str, default: int) -> int:
        value = options.get(key, "")
        return int(value) if re.fullmatch(r"-?\d{1,2}", value) else default

    mode, precision = options.get("round-mode"), whole("round-precision", 2)
    if options.get("table-auto-round") == "true":
        places = re.search(r"\.(\d\d?)", options.get("table-format", "3.2"))
        mode, precision = "places", int(places[1]) if places else 0
    number, power = Decimal(digits.replace(",", ".")), int(exponent or 0)
    leading = number.adjusted() + power if number else 0
    powers = {"scientific": leading, "engineering": leading // 3 * 3}
    powers["fixed"] = whole("fixed-exponent", 0)
    wanted = powers.get(options.get("exponent-mode", ""), power)
    half = ROUND_HALF_EVEN if options.get("round-half") == "even" else ROUND_HALF_UP
    ways = {"up": ROUND_CEILING, "down": ROUND_FLOOR}
    context = Context(len(digits) + 1200, ways.get(options.get("round-direction", ""), half))
    number = number.scaleb(power - wanted, context)
    if mode == "figures" and number and precision > 0:
        figures = Context(precision, context.rounding).plus(number)  # 9.99 may become 10.0
        mode, precision = "places", precision - 1 - figures.adjusted()
    shorter = -int(number.as_tuple().exponent) < precision
    if mode == "places" and not (shorter and options.get("round-pad") == "false"):
        number = number.quantize(Decimal(1).scaleb(-precision), context=context)
        if options.get("exponent-mode") == "scientific" and abs(number) >= 10:
            return _printed(f"{number:f}", str(wanted), settings)
    number = number or abs(number)
    text = f"{number:{'+' * digits.startswith('+')}f}"
    if mode != "places" and wanted == power:
        text = digits
    has_power = (wanted or exponent) and options.get("drop-exponent") != "true"
    return text + f"e{wanted}" * bool(has_power and (wanted or wanted == power))
