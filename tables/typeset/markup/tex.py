"""Text as LaTeX source: ASCII only, so that every engine reads it alike."""

import re
import unicodedata
from functools import lru_cache
from itertools import pairwise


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
    "△": r"\triangle", "∓": r"\mp", "∗": r"\ast", "ϵ": r"\epsilon", "ϑ": r"\vartheta",
    "ϖ": r"\varpi", "Υ": r"\Upsilon", "∆": r"\Delta", "∂": r"\partial", "∇": r"\nabla",
    "∑": r"\sum", "∏": r"\prod", "∮": r"\oint", "≡": r"\equiv", "∼": r"\sim", "≃": r"\simeq",
    "≅": r"\cong", "∝": r"\propto", "≪": r"\ll", "≫": r"\gg", "≐": r"\doteq", "∠": r"\angle",
    "⊥": r"\perp", "∥": r"\parallel", "∣": r"\mid", "∈": r"\in", "∉": r"\notin", "∋": r"\ni",
    "⊂": r"\subset", "⊃": r"\supset", "⊆": r"\subseteq", "⊇": r"\supseteq", "∩": r"\cap",
    "∪": r"\cup", "∅": r"\emptyset", "∀": r"\forall", "∃": r"\exists", "∧": r"\wedge",
    "∨": r"\vee", "⊕": r"\oplus", "⊖": r"\ominus", "⊗": r"\otimes", "⊙": r"\odot",
    "∘": r"\circ", "⋅": r"\cdot", "∙": r"\bullet", "⋆": r"\star", "⋄": r"\diamond",
    "⋯": r"\cdots", "⋮": r"\vdots", "↔": r"\leftrightarrow", "↕": r"\updownarrow",
    "⇐": r"\Leftarrow", "⇒": r"\Rightarrow", "⇔": r"\Leftrightarrow", "↦": r"\mapsto",
    "↗": r"\nearrow", "↘": r"\searrow", "↙": r"\swarrow", "↖": r"\nwarrow", "⌊": r"\lfloor",
    "⌋": r"\rfloor", "⌈": r"\lceil", "⌉": r"\rceil", "ℓ": r"\ell", "ℏ": r"\hbar",
    "ℵ": r"\aleph", "℘": r"\wp", "ℜ": r"\Re", "ℑ": r"\Im", "▽": r"\bigtriangledown",
    "♭": r"\flat", "♮": r"\natural", "♯": r"\sharp", "♠": r"\spadesuit", "♣": r"\clubsuit",
    "♡": r"\heartsuit", "♢": r"\diamondsuit",
}
TEXT = {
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
    "¾": r"\textthreequarters{}", "‰": r"\textperthousand{}", "‱": r"\textpertenthousand{}",
    "¡": r"\textexclamdown{}", "¿": r"\textquestiondown{}", "‹": r"\guilsinglleft{}",
    "›": r"\guilsinglright{}", "Ð": r"\DH{}", "Þ": r"\TH{}", "Đ": r"\DJ{}", "Ŋ": r"\NG{}",
    "ŋ": r"\ng{}", "ȷ": r"\j{}", "ẞ": r"\SS{}", "‐": r"\mbox{-}", "‑": r"\mbox{-}",
    "‒": r"\textendash{}", "―": r"\textemdash{}", "¢": r"\textcent{}", "¤": r"\textcurrency{}",
    "¥": r"\textyen{}", "ƒ": r"\textflorin{}", "฿": r"\textbaht{}", "₡": r"\textcolonmonetary{}",
    "₤": r"\textlira{}", "₦": r"\textnaira{}", "₩": r"\textwon{}", "₫": r"\textdong{}",
    "₱": r"\textpeso{}", "¦": r"\textbrokenbar{}", "¬": r"\textlnot{}", "®": r"\textregistered{}",
    "™": r"\texttrademark{}", "℗": r"\textcircledP{}", "¶": r"\textparagraph{}",
    "‡": r"\textdaggerdbl{}", "‖": r"\textbardbl{}", "※": r"\textreferencemark{}",
    "‽": r"\textinterrobang{}", "⁄": r"\textfractionsolidus{}", "⁒": r"\textdiscount{}",
    "⁎": r"\textasteriskcentered{}", "№": r"\textnumero{}", "℞": r"\textrecipe{}",
    "℧": r"\textmho{}", "℮": r"\textestimated{}", "←": r"\textleftarrow{}",
    "↑": r"\textuparrow{}", "↓": r"\textdownarrow{}", "⟨": r"\textlangle{}", "⟩": r"\textrangle{}",
    "\u3008": r"\textlangle{}", "\u3009": r"\textrangle{}", "␣": r"\textvisiblespace{}",
    "␢": r"\textblank{}", "◦": r"\textopenbullet{}", "◯": r"\textbigcircle{}",
    "♪": r"\textmusicalnote{}", "µ": r"\textmu{}", "´": r"\textasciiacute{}",
    "¨": r"\textasciidieresis{}", "¯": r"\textasciimacron{}", "˘": r"\textasciibreve{}",
    "ˇ": r"\textasciicaron{}", "˝": r"\textacutedbl{}", "¸": r"\c{ }", "˙": r"\.{}",
    "˛": r"\k{ }", "˜": r"\textasciitilde{}", "ˆ": r"\textasciicircum{}",
    # Greek capitals that look like Latin ones have no command.
    **dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧ", "ABEZHIKMNOPTX", strict=True)),
    "\u00a0": "~", "\u2009": r"\,", "\u202f": r"\,",
}
ACCENTS = {
    "\u0300": "`", "\u0301": "'", "\u0302": "^", "\u0303": "~", "\u0304": "=", "\u0306": "u",
    "\u0307": ".", "\u0308": '"', "\u030a": "r", "\u030b": "H", "\u030c": "v", "\u0327": "c",
    "\u0328": "k", "\u0323": "d", "\u0326": "textcommabelow",
}
# fmt: on
# A long run of characters may be broken, or it would run off the page.
_LONG_RUN = re.compile(r"[\S\u2009]{25,}")
_PIECE = re.compile(r".{20}(?=.{5})|.+")
# But TeX itself breaks a word, such as Meridian-Krümmungs-Halbmesser, and gives it a hyphen.
_WORD = re.compile(r"\W{0,2}(?:[^\W\d_]{1,32}[-–’'])*[^\W\d_]{1,32}\W{0,3}")
_SHORT_FIGURE = re.compile("[0-9.,·−°′″\u2009]{0,24}")  # nearly all that a table holds
_LIGATURE = re.compile(r"(?<=([-',]))(?=\1)")  # between two hyphens, say, which would be a dash


def escape(text: object) -> Tex:
    """LaTeX that prints the text as typed; a character that the fonts lack prints as [U+0416]."""
    if isinstance(text, Tex):
        return text
    runs = _LIGATURE.split(unicodedata.normalize("NFC", str(text)))[::2]
    return Tex(r"\/".join(map(_breakable, runs)))


def _breakable(text: str) -> str:
    runs = (run for run in _LONG_RUN.finditer(text) if not _WORD.fullmatch(run[0]))
    cuts = [x.end() for run in runs for x in [*_PIECE.finditer(text, *run.span())][:-1]]
    return r"\allowbreak{}".join(_characters(text[i:j]) for i, j in pairwise([0, *cuts, None]))


def _characters(text: str) -> str:
    return "".join(map(_character, text))


@lru_cache(1024)
def _character(c: str) -> str:
    if c in TEXT:
        return TEXT[c]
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
    if kind == "<fraction>" and simpler[-1].isdigit():
        above, below = simpler.split("⁄")
        return rf"\textsuperscript{{{above}}}\textfractionsolidus\textsubscript{{{below}}}"
    letter = simpler[0].isascii() or (simpler[0].isalpha() and simpler[0] in TEXT)
    if len(simpler) == 2 and letter and simpler[1] in ACCENTS:
        return rf"\{ACCENTS[simpler[1]]}{{{_character(simpler[0]).removesuffix('{}')}}}"
    if kind == "<compat>" and parts and simpler != c:
        return escape(simpler)
    return f"{{[}}U+{ord(c):04X}{{]}}"


def figure(text: str) -> Tex:
    """A figure, with thin spaces between its groups and a true minus."""
    text = text.replace(" ", "\u2009").replace("-", "−")
    return Tex(_characters(text)) if _SHORT_FIGURE.fullmatch(text) else escape(text)


def old_style(text: object, wanted: bool = True) -> Tex:
    """Text or figures, never a formula, with old-style digits."""
    source = escape(text)
    return Tex(re.sub(r"[0-9]+", r"\\oldstylenums{\g<0>}", source)) if wanted else source


def bookmark(text: str) -> Tex:
    """A text for the outline of a PDF: UTF-16 in the octal escapes that hyperref passes on."""
    codes = " ".join(text.split()).encode("utf-16-be")
    pairs = zip(codes[::2], codes[1::2], strict=True)
    return Tex(
        "".join(
            chr(b) if not a and chr(b).isalnum() and b < 128 else rf"\9{a:03o}\{b:03o}"
            for a, b in pairs
        )
    )


def pdf_string(text: str) -> Tex:
    """A text for the metadata of a PDF, in hexadecimal UTF-16."""
    return Tex(f"<FEFF{text.encode('utf-16-be').hex()}>")


def formula(source: str) -> Tex:
    """A formula of ours, whose words may have been translated."""
    return Tex(
        source if source.isascii() else "".join(c if c.isascii() else _character(c) for c in source)
    )
