"""What a piece of LaTeX prints, as near as plain text comes. Nothing is run or included."""

import re
import unicodedata
from collections.abc import Callable

from .marks import barred, dotted, lowered, raised

GROUP = r"\{(?:[^{}]++|\{(?:[^{}]++|\{[^{}]*+\})*+\})*+\}"
ARGUMENT = rf"\s*+({GROUP}|\\[a-zA-Z]++|[^\s\\{{}}])"
OPTION = r"(?:\[[^\]]{0,400}+\])?"
LENGTH = r"[-+]?[\d.,]*+\s*+(?:pt|pc|bp|sp|dd|em|ex|mu|mm|cm|in|fill?|\\[a-zA-Z@]++)"

# The commands whose first one, two or three arguments are settings, and print nothing.
_SETTINGS = {
    1: r"[hv]?phantom|[hv]space|label|noalign|(?:row|cell|text|arrayrule)?color|colorbox|begin|end"
    r"|(?:cmid|c|cdash|hh|Xh)(?:rule|line)|input|include(?:graphics)?|(?:this)?pagestyle|footnote"
    r"|(?:scale|rotate|par)box|(?:pdf)?bookmark|hypertarget|markboth|markright|tnote|cite|ref"
    r"|sisetup|SetCell|SetRow|PadTo|PadTxt|font(?:encoding|family|series|shape)",
    2: r"rule|(?:set|addto)length|settowidth|multirow|fontsize|resizebox|fcolorbox|Xcline",
    3: r"specialrule|rowcolors|definecolor",
}
_SILENT = re.compile(
    "".join(
        rf"\\(?:{names})(?![a-zA-Z])\*?"
        rf"(?:\s*+{OPTION * 3}(?:\(\w*+\))?{ARGUMENT}){{{count}}}(?:\[{LENGTH}\])*+|"
        for count, names in _SETTINGS.items()
    )
    + rf"\\raisebox\s*+{GROUP}{OPTION}{OPTION}"
    r"|\\(?:addlinespace|(?:top|mid|bottom)rule|makebox|(?:no)?pagebreak|footnotemark|num|tablenum"
    rf"|SI|qty)(?![a-zA-Z]){OPTION}{OPTION}"
    # The primitives take their lengths without braces: \kern2pt, \vrule height 2ex depth 0pt.
    rf"|\\(?:m?kern|[hvm]skip|raise|lower|[a-z]++\s*+=(?=\s*+-?[\d.])|[hv]box\s++to)\s*+{LENGTH}"
    rf"(?:\s*+(?:plus|minus)\s*+{LENGTH})*+"
    rf"|\\[hv]rule(?:\s*+(?:width|height|depth)\s*+{LENGTH})++"
    r"|\\[a-zA-Z]++(?:\{-?[\d.]++(?:pt|em|ex)\})++"
)
_SET = re.compile(
    rf"(?<!\\)(\^|_|\\=|\\(?:text(?:super|sub)script|bar|overline|barred|d|raised)(?![a-zA-Z])){ARGUMENT}"
)
# \barred and \raised are those of our own tables.
_EFFECTS: dict[str, Callable[[str, str], str]] = {
    **dict.fromkeys(("^", r"\textsuperscript"), raised),
    **dict.fromkeys(("_", r"\textsubscript"), lowered),
    **dict.fromkeys((r"\=", r"\bar", r"\overline", r"\barred"), barred),
    **dict.fromkeys((r"\d", r"\raised"), dotted),
}
_FUNCTIONS = "log lg ln exp sin cos tan cot sec csc sinh cosh tanh arcsin arctan"
_GREEK = {unicodedata.name(letter).split()[-1]: letter for letter in "αβγδεζηθικμνξπστφχψω"}
_SYMBOLS = {
    **{prefix + name.lower(): letter for name, letter in _GREEK.items() for prefix in ("", "var")},
    **{name.title(): letter.upper() for name, letter in _GREEK.items()},
    **dict.fromkeys(("circ", "degree", "textdegree"), "°"),
    **dict.fromkeys(("cdot", "textperiodcentered", "cdotp"), "·"),
    **dict.fromkeys(("rho", "varrho"), "ϱ"),
    **dict.fromkeys(("ast", "star", "textasteriskcentered"), "*"),
    **dict.fromkeys(("quad", "qquad"), "  "),
    **dict.fromkeys(("thinspace", "enspace", "enskip", "space"), " "),
    **dict.fromkeys(("dots", "ldots", "cdots", "vdots"), "…"),
    **{name: f"{name} " for name in _FUNCTIONS.split()},
    **{"prime": "′", "textquotesingle": "'", "textquotedbl": '"', "textminus": "−"},
    **{"times": "×", "sqrt": "√", "pm": "±", "infty": "∞", "lambda": "λ", "S": "§"},
    **{"dagger": "†", "dag": "†", "arcsecond": "″", "arcminute": "′"},
    **{"lbrack": "[", "rbrack": "]", "textendash": "–", "textemdash": "—"},
}
_IN_A_CELL = re.compile(r"(?<!\\)\$\$?([^$]++)\$\$?|\\\(([^\n]{1,200}?)\\\)")
# In running text a dollar may be money; Pandoc's rule is that no space stands before the second.
_IN_TEXT = re.compile(r"\$\$?([^\s$][^$\n]{0,200}+)(?<!\s)\$\$?(?!\d)|\\\(([^\n]{1,200}?)\\\)")
_WORD = re.compile("[a-zA-Z]{3}")  # Fewer letters may belong to a figure, as in 2.151n or 48g50cc.
_WHITE = re.compile(rf"\\textcolor\{{white\}}{GROUP}|\{{\\color\{{white\}}[^{{}}]*+\}}")
# A command with its arguments, unless it is one that is known to print them.
_UNKNOWN = re.compile(
    r"\\(?!text|math|emph|[mh]box|operatorname|left|[dt]?frac|(?:si|SI|qty|unit|bf|it|rm)\b)"
    rf"([a-zA-Z]++)\*?{OPTION}((?:{GROUP})*+)"
)


def has_formulas(text: str) -> bool:
    return len(_IN_TEXT.findall(text)) > 1


def with_formulas_shown(text: str) -> str:
    """A page from the web may have each figure as a formula, and no other frame."""
    return _IN_TEXT.sub(lambda tex: f" {shown(tex[1] or tex[2]).strip()} ", text)


def web_cell_shown(cell: str) -> str:
    """A cell of HTML or Markdown, in which a browser would set the formulas."""
    if "$" not in cell and "\\" not in cell:
        return cell
    return _IN_A_CELL.sub(lambda tex: cell_shown(tex[1] or tex[2]), cell)


def cell_shown(source: str) -> str:
    """Beside a figure, the words and lengths that an unknown command takes are its settings.

    White digits beside a figure only pad it.
    """
    if "\\" in source:
        bare = _SILENT.sub("", _WHITE.sub("", source))
        bare = shown(_UNKNOWN.sub(_without_settings, bare))
        if re.search(r"\d", bare) and not _WORD.search(bare):
            return bare
    return shown(source)


def _without_settings(command: re.Match[str]) -> str:
    if command[1] in _SYMBOLS or "\\" + command[1] in _EFFECTS:
        return command[0]
    printed = (
        group
        for group in re.findall(GROUP, command[2])
        if not re.fullmatch(r"\{-?[\d.]++ ?(?:pt|em|ex|mm|cm|in)\}", group)
        and not _WORD.search(shown(group))
    )
    return f"\\{command[1]} {''.join(printed)}"


def shown(source: str) -> str:
    if not re.search(r"[\\${}~^_]|--", source):
        return source
    text = _SILENT.sub("", source)
    text = re.sub(r"(?<=\d)(?=\$?\\[dt]?frac)", " ", text)  # a mixed number
    text = re.sub(rf"\\[dt]?frac{ARGUMENT}{ARGUMENT}", r"\1/\2", text)
    text = re.sub(r"\\ang\s*+(?:\[[^\]]*+\])?\{([^{}]*+)\}", _angle, text)
    text = re.sub(r"(?<=[\w°])\}\{(?=\w)", " ", text)  # a macro's arguments
    return _plain(_SET.sub(_set, text)).replace("---", "—").replace("--", "–").replace("′′", "″")


def _set(found: re.Match[str]) -> str:
    before = _plain(found.string[max(0, found.start() - 30) : found.start()])
    return "{" + _EFFECTS[found[1]](shown(found[2]), before) + "}"


def _angle(found: re.Match[str]) -> str:
    parts = found[1].split(";")
    return "".join(part + mark for part, mark in zip(parts, "°′″", strict=False) if part)


def _plain(text: str) -> str:
    return re.sub(r"\\([a-zA-Z]++)\s*+|\\(.)|[${}]|(~)", _symbol, text, flags=re.DOTALL)


def _symbol(token: re.Match[str]) -> str:
    word, escaped, tie = token.groups()
    if word:
        return _SYMBOLS.get(word, "")
    if tie or escaped in (",", ";", ":", " ", "\n"):
        return " "
    return escaped if escaped and escaped in "%&#_${}" else ""
