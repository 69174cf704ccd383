"""Text as LaTeX source: ASCII only, so that every engine reads it alike."""

import re
import unicodedata
from functools import lru_cache


class Tex(str):
    """LaTeX source, which is not escaped again."""


_GREEK = (
    "alpha beta gamma delta varepsilon zeta eta vartheta iota kappa lambda mu nu xi o pi rho "
    "varsigma sigma tau upsilon varphi chi psi omega"
)
# fmt: off
MATH = {chr(0x3B1 + i): "\\" + name for i, name in enumerate(_GREEK.split())} | {
    "ο": "o",
    "ϱ": r"\varrho", "ϕ": r"\phi", "Γ": r"\Gamma", "Δ": r"\Delta", "Θ": r"\Theta", "Λ": r"\Lambda",
    "Ξ": r"\Xi", "Π": r"\Pi", "Σ": r"\Sigma", "Φ": r"\Phi", "Ψ": r"\Psi", "Ω": r"\Omega",
    "′": "{}'", "″": "{}''", "‴": "{}'''", "−": "-", "√": r"\surd", "≤": r"\leq", "≥": r"\geq",
    "≈": r"\approx", "≠": r"\neq", "∞": r"\infty", "→": r"\rightarrow", "∫": r"\int",
    "△": r"\triangle", "∓": r"\mp", "∗": r"\ast",
}
_TEXT = {
    "\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}",
    "<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", '"': r"\textquotedbl{}",
    "`": r"\textasciigrave{}",
    # After \\ or a rule, LaTeX would take these for an option.
    "[": "{[}", "]": "{]}", "*": "{*}",
    **{c: "\\" + c for c in "#$%&_{}"},
    "°": r"\textdegree{}", "·": r"\ensuremath{\cdot}", "§": r"\S{}", "–": r"\textendash{}",
    "—": r"\textemdash{}", "…": r"\dots{}", "×": r"\texttimes{}", "±": r"\textpm{}",
    "‘": r"\textquoteleft{}", "’": r"\textquoteright{}", "‚": r"\quotesinglbase{}",
    "“": r"\textquotedblleft{}", "”": r"\textquotedblright{}", "„": r"\quotedblbase{}",
    "«": r"\guillemotleft{}", "»": r"\guillemotright{}", "ß": r"\ss{}", "æ": r"\ae{}",
    "Æ": r"\AE{}", "œ": r"\oe{}", "Œ": r"\OE{}", "ø": r"\o{}", "Ø": r"\O{}", "ł": r"\l{}",
    "Ł": r"\L{}", "ð": r"\dh{}", "þ": r"\th{}", "đ": r"\dj{}", "ı": r"\i{}", "€": r"\texteuro{}",
    "£": r"\pounds{}", "©": r"\textcopyright{}", "†": r"\textdagger{}", "•": r"\textbullet{}",
    "÷": r"\textdiv{}", "½": r"\textonehalf{}", "¼": r"\textonequarter{}",
    "\u00a0": "~", "\u2009": r"\,", "\u202f": r"\,",
}
_ACCENTS = {
    "\u0300": "`", "\u0301": "'", "\u0302": "^", "\u0303": "~", "\u0304": "=", "\u0306": "u",
    "\u0307": ".", "\u0308": '"', "\u030a": "r", "\u030b": "H", "\u030c": "v", "\u0327": "c",
    "\u0328": "k", "\u0323": "d",
}
# fmt: on
# A long word or figure may be broken, or it would run off the page.
_LONG_WORD = re.compile(r"([\S\u2009]{20})(?=[\S\u2009]{5})")
_SHORT_FIGURE = re.compile("[0-9.·−°′″\u2009]{0,24}")  # nearly all that a table holds
_LIGATURE = re.compile(r"(?<=([-',]))(?=\1)")  # between two hyphens, say, which would be a dash


def escape(text: object) -> Tex:
    """LaTeX that prints the text as typed; a character that the fonts lack prints as [U+0416]."""
    if isinstance(text, Tex):
        return text
    runs = _LIGATURE.split(unicodedata.normalize("NFC", str(text)))[::2]
    pieces = ([_characters(piece) for piece in _LONG_WORD.split(run) if piece] for run in runs)
    return Tex(r"\/".join(r"\allowbreak{}".join(run) for run in pieces))


def _characters(text: str) -> str:
    return "".join(map(_character, text))


@lru_cache(1024)
def _character(c: str) -> str:
    if c in _TEXT:
        return _TEXT[c]
    if c in MATH:
        return rf"\ensuremath{{{MATH[c]}}}"
    if c.isspace() or unicodedata.category(c) in ("Cc", "Cf"):
        return " "
    if c.isascii():
        return c
    kind, _, parts = unicodedata.decomposition(c).partition(" ")
    simpler = unicodedata.normalize("NFKD", c)
    if kind in ("<super>", "<sub>"):
        return rf"\text{kind[1:-1]}script{{{escape(simpler)}}}"
    if len(simpler) == 2 and simpler[0].isascii() and simpler[1] in _ACCENTS:
        return rf"\{_ACCENTS[simpler[1]]}{{{simpler[0]}}}"
    if kind == "<compat>" and parts and simpler != c:
        return escape(simpler)
    return f"{{[}}U+{ord(c):04X}{{]}}"


def figure(text: str) -> Tex:
    """A figure, with thin spaces between its groups and a true minus."""
    text = text.replace(" ", "\u2009").replace("-", "−")
    return Tex(_characters(text)) if _SHORT_FIGURE.fullmatch(text) else escape(text)
