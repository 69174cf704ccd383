"""What a heading or a title suggests, in German, French or English. The figures decide."""

import re
import unicodedata
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache

from ....errors import InputError
from ....geodesy.ellipsoids import Ellipsoid
from ....geodesy.formulas import Formula
from ....geodesy.known_ellipsoids import KNOWN
from ....geodesy.quantities import QUANTITIES
from ....notation.numbers import shortest
from ...figures.words import TENS, in_decimals, without_tens
from .. import prices
from . import catalogue, classic_sources, families, sources_of
from .source import NUMBER, Fixed, Source

_DEGREE, _SECOND = r"(?:deg|grad|1 ?°)", r"(?:se[ck]|1 ?[\"′]{1,2})"
_MERIDIAN, _PARALLEL = r"(?:\bmer|\blat|breiten)", r"(?:\bpar|\blon|l[aä]e?ngen)"
# The first pattern that is found decides.
_WORDS = (
    (r"querkr|prime vert|grande normale|\bnormal|transvers|premier vert", "N"),
    (r"mitt\w* (?:kr|halb|rad)|mean rad|rayon moyen|gauss", "r"),
    (r"(?:radius|rayon|halbmesser).*parall|parallelkreis-?(?:radius|halbm)", "parallel_radius"),
    (r"meridian-?kr|(?:radius|rayon|halbmesser|curvature).*merid|meridional rad", "M"),
    (rf"{_DEGREE}.*{_MERIDIAN}|(?:meridian|breiten)-?grad", "degree_lat degree_arc"),
    (rf"{_DEGREE}.*{_PARALLEL}|(?:parallel\w*?|l[aä]e?ngen)-?grad", "degree_lon"),
    (rf"{_SECOND}.*{_MERIDIAN}|breiten-?se[ck]", "second_lat"),
    (rf"{_SECOND}.*{_PARALLEL}|l[aä]e?ngen-?se[ck]", "second_lon"),
    (r"meridional.?(?:parts|teile)|vergro\w+ breite|latitudes? croiss", "meridional_parts"),
    (r"meridian-?bogen|\barc\b.*merid|meridi\w* (?:arc|dist)", "meridian_arc degree_arc"),
    (r"additament", "additament additament_angle linear_additament"),
    (r"exce[sz]s|exces", "excess_factor"),
    (r"\bzone", "zone_area"),
)
_LOG = re.compile(r"(?:\blog(?:10|arithm\w*)?|\blg)[ ._]*", re.IGNORECASE)
_DIFFERENCE = re.compile(r"(?i)diff|^d(?:\.|$| ?1)|^[Δ∆δ](?! ?A)")
_RATE = re.compile(r"(?<![\d.,])(\d\d?(?:[.,]\d{1,6})?) ?(?:%|(?i:per ?cent|pro[zc]ent|p\. ?c))")
_UNITS = {
    "km": r"\bkm\b|kilom",
    "nmi": r"nautical|seemeile|\bnmi\b",
    "mi": r"\bmiles?\b|\bmi\b",
    "geo-mi": r"meile|geogr",
    "toise": r"toise",
    "ft": r"\bfeet|\bft\b",
    "paris-ft": r"\bfuss|\bfuß|\bpieds?\b",
    "legal-m": r"legal",
    "m": r"[(\[]m[)\]]|\b(?:in|en) m\b|\bmet(?:er|re)[ns]?\b",
}
_PEOPLE = {
    "clarke.{0,12}1866": "clrk66",
    "clarke.{0,12}1880": "clrk80",
    "krass?o[vw]sk|красовск": "krass",
    "hayford|international": "intl",
    "wgs.?84": "WGS84",
    "grs.?(?:19)?80": "GRS80",
    "schreiber": "bessel-schreiber",
}


def _plain(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text[:2000])
    return "".join(c for c in letters if not unicodedata.combining(c))


def _squeezed(text: str) -> str:
    return re.sub(r"[\s^]", "", _plain(text))


@lru_cache(maxsize=1)
def _symbols() -> dict[str, list[str]]:
    symbols: dict[str, list[str]] = {}
    for name, quantity in QUANTITIES.items():
        for symbol in {name, _squeezed(quantity.label)}:
            symbols.setdefault(symbol, []).append(name)
    return symbols


@lru_cache(maxsize=1024)
def quantity_hint(heading: str) -> frozenset[str]:
    """The quantities that a heading may mean, with `log_` where it speaks of a logarithm."""
    heading = re.sub(f" (?:{TENS}|7th place)$", "", heading[:200].strip())
    if not heading or is_difference(heading):
        return frozenset()
    rest, logs = _LOG.subn("", heading) if heading not in QUANTITIES else (heading, 0)
    bare = re.sub(r"\s*(?:\(.{1,14}\)|\[\D{1,10}\]|\b(?:in|en) \S+|[ _/]k?m)$", "", rest)
    names = _symbols().get(_squeezed(rest)) or _symbols().get(_squeezed(bare))
    if not names:
        words = _plain(heading).lower()
        names = next((found.split() for pattern, found in _WORDS if re.search(pattern, words)), [])
    return frozenset("log_" * bool(logs) + name for name in names)


@lru_cache(maxsize=1024)
def suggested(heading: str, kind: str, at: Fixed) -> set[Source]:
    """The functions of the catalogue that a heading may mean."""
    names, words = quantity_hint(heading), _plain(heading[:200]).lower()
    found = {s for s in (catalogue(kind, at) if names else ()) if s.formula.text in names}
    is_log = bool(re.search(r"\bl(?:og|g\b|\.)", words))
    for source, pattern in classic_sources(kind).items() if words else ():
        if pattern and re.search(pattern, words) and (not source.of or is_log):
            found.add(source)
    return found


@lru_cache(maxsize=1024)
def spelt_out(heading: str, kind: str, at: Fixed) -> list[Source]:
    """What a heading names outright: a formula, or a column of one of our tables."""
    found = [source for source in catalogue(kind, at) if heading == source.name != ""]
    if 0 < len(heading) < 1000 and re.search("[A-Za-z]", heading):
        with suppress(InputError):
            bare = Formula(without_tens(heading))  # They say how a logarithm is printed.
            formula = bare if bare.is_log else Formula(heading)
            found += [s for s in sources_of(formula, at) if s.kind == kind]
    return [replace(source, price=prices.HINTED) for source in found]


@lru_cache(maxsize=1024)
def at_stated_rate(heading: str) -> list[Source]:
    """The functions of compound interest at the rate in a heading such as 4½ %."""
    found = _RATE.search(in_decimals(heading[:200]))
    if not found or not (rate := Fraction(found[1].replace(",", ".")) / 100):
        return []
    by_rate = (family for family in families(NUMBER) if family.parameter.name == "i")
    return [family.member(shortest(rate), prices.HINTED) for family in by_rate]


def stated_power(heading: str) -> int | None:
    """The size of the power of ten in a heading such as 10⁵·[1]."""
    found = re.search(r"(?<![\w.])10 ?(?:\^\{?[-−]?(\d\d?)|⁻?([⁰¹²³⁴-⁹]{1,2}))", heading[:200])
    return int(_plain(found[1] or found[2])) if found else None


def stated_factors(heading: str) -> list[str]:
    """The numbers in a heading such as "km for 0.1°" or "per 100 ft", by which its quantity may
    be multiplied."""
    numbers = re.findall(r"(?<![\w.,^])\d{1,6}(?:[.,]\d{1,6})?(?![\d.,]\d)", heading[:200])
    return [text.replace(",", ".") for text in numbers if text.strip("0.,") and text != "1"]


def is_difference(heading: str) -> bool:
    return bool(_DIFFERENCE.search(heading))


def unit_hint(text: str) -> str:
    words = _plain(text).lower()
    return next((unit for unit, pattern in _UNITS.items() if re.search(pattern, words)), "")


def ellipsoids_named(title: str) -> list[Ellipsoid]:
    """Those that the text above a table names or defines."""
    names = [name for name in KNOWN if re.search(rf"(?<![\w-]){re.escape(name)}(?![\w-])", title)]
    names += [name for pattern, name in _PEOPLE.items() if re.search(pattern, title.lower())]
    figure = r"[a-z_12]{1,8} ?= ?\d[\d.]*\d(?:-10)?"
    names += re.findall(
        rf"\b(?:(?:log_)?a ?= ?\d[\d.]*\d,? +{figure}|R ?= ?\d{{7}}[\d.]*\b)", title
    )
    found = []
    for name in dict.fromkeys(names):
        with suppress(InputError):
            found.append(Ellipsoid(name))
    return found
