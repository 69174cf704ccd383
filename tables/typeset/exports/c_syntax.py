"""A user's names, text and figures, made fit for C and C++."""

import re
import unicodedata
from collections.abc import Iterable
from math import isinf

from ...errors import InputError, quoted
from ...notation.sixtieths import is_sexagesimal, parse_sixtieths
from ..terminal.lines import one_line

_LONGEST = 48  # characters of a name; a long formula is cut
_OPERATORS = {"+": "plus", "-": "minus", "−": "minus", "/": "over", "^": "pow"}
_KEYWORDS = """alignas alignof and and_eq asm auto bitand bitor bool break case catch char class
compl concept const const_cast consteval constexpr constinit continue decltype default delete do
double dynamic_cast else enum explicit export extern false float for friend goto if inline int
linux long main mutable namespace new noexcept not not_eq nullptr operator or or_eq private
protected public register reinterpret_cast requires restrict return short signed sizeof static
static_assert static_cast std struct switch template this thread_local throw true try typedef typeid
typename typeof union unix unsigned using virtual void volatile while xor xor_eq"""
# What <math.h> declares, with the additions of POSIX and GNU.
_MATH = """a?(cos|sin|tan)(h|pi)? atan2 abs cbrt ceil copysign drem erfc? exp(2|10|m1)? fabs fdim
finite floor fma[x]? fmin fmod fpclassify frexp [lt]?gamma hypot ilogb is(finite|inf|nan|normal)
[jy][01n] ldexp lerp l{0,2}(rint|round) log(2|10|1p|b)? modf nan nearbyint
next(after|toward|up|down) pow remainder remquo scalbl?n? signbit signgam significand
sincos sqrt trunc"""
_MACROS = """NAN NULL INFINITY HUGE(_VALF?L?)? FP_[A-Z]+ M_(E|LN(2|10)|LOG(2|10)E|PI(_[24])?)
M_([12]_PI|2_SQRTPI|SQRT2|SQRT1_2)"""
_RESERVED = "|".join([*_KEYWORDS.split(), *_MACROS.split(), *(f"{x}[fl]?" for x in _MATH.split())])


def word(text: str) -> str:
    """Letters, digits and single underscores, with a letter first: N*cos(φ) is N_cos_phi."""

    def spelled(character: str) -> str:
        if greek := re.fullmatch(r"GREEK (\w+) LETTER (\w+)", unicodedata.name(character, "")):
            name = greek[2].replace("LAMDA", "LAMBDA")
            return f" {name.lower() if greek[1] == 'SMALL' else name.title()} "
        return "" if unicodedata.combining(character) else character

    letters = "".join(map(spelled, unicodedata.normalize("NFKD", text)))
    name = "_".join(re.findall("[A-Za-z0-9]+", letters))[:_LONGEST].rstrip("_")
    return name if name[:1].isalpha() else f"x{name}"


def identifiers(
    names: Iterable[str], prefix: str = "", endings: Iterable[str] = (), taken: Iterable[str] = ()
) -> dict[str, str]:
    """One for each name. None is reserved or `taken`, nor is it with one of the `endings`."""
    found, used, endings = {}, set(taken), ("", *endings)
    for name in names:
        spelled = "".join(f" {_OPERATORS[c]} " if c in _OPERATORS else c for c in name)
        stem = identifier = prefix + word(spelled)
        count = 1
        while any(x in used or is_reserved(x) for x in _forms(identifier, endings)):
            count += 1
            identifier = f"{stem}_{count}"
        used.update(_forms(identifier, endings))
        found[name] = identifier
    return found


def is_reserved(name: str) -> bool:
    return bool(re.fullmatch(_RESERVED, name))


def _forms(identifier: str, endings: Iterable[str]) -> list[str]:
    return [identifier + ending for ending in endings]


def comment(text: object) -> str:
    """Text that neither ends a comment, nor opens one, nor holds a trigraph."""
    return re.sub(r"(?<=\*)(?=/)|(?<=/)(?=\*)|(?<=\?)(?=\?)", " ", one_line(str(text)))


def number(figure: str) -> str:
    """A figure of a data file as a double; an undefined cell is NAN."""
    if not figure:
        return "NAN"
    if is_sexagesimal(figure):
        return repr(float(parse_sixtieths(figure)))
    if isinf(value := float(figure)):
        raise InputError(f"{quoted(figure, 20)} is too large for a double; tabulate its logarithm")
    if not value and figure.strip("-0."):
        return "0.0"  # a compiler warns of a constant that it must round to zero
    return figure if "." in figure else figure + ".0"
