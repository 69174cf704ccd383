"""A preface, from plain paragraphs or from the user's own LaTeX."""

import re
import unicodedata

from ...appendix.volumes import Preface
from ...languages import translated
from ..markup import tex

_ARGUMENT = r"\{(?:[^{}]|\{[^{}]*\})*\}"
_UNPRINTED = re.compile(
    r"\\(?:begin|end|label|[hv]space|includegraphics|input|index|pagestyle|thispagestyle"
    r"|(?:re)?newcommand|setlength|selectlanguage|color)(?![a-zA-Z])\*?"
    rf"(?:\[[^\]]*\]|{_ARGUMENT})*|\\textcolor{_ARGUMENT}"
)
_MARKS = {command: mark for mark, command in tex.ACCENTS.items() if len(command) == 1}
_ACCENT = re.compile(r"""\\([`'^~=."]|[uvrHckd](?![a-zA-Z]))\s*(?:\{(\w)\}|(\w))""")
_COMMAND = re.compile(r"\\([a-zA-Z]+)\*?(?:\{\}|[ \t]*)|\\(.)|[{}$]", re.DOTALL)
_SYMBOLS = {
    **{
        found[1]: c
        for c, command in (tex.MATH | tex.TEXT).items()
        if (found := re.fullmatch(r"\\([a-zA-Z]+)(?:\{\})?", command))
    },
    **{name: f"{name} " for name in ("log", "ln", "sin", "cos", "tan", "cot")},
    **{"glqq": "„", "grqq": "“", "ldots": "…", "TeX": "TeX", "LaTeX": "LaTeX", "circ": "°"},
    **{"quad": " ", "qquad": " ", "par": "\n\n", "item": "\n\n", "\\": " ", ",": "\u202f"},
    **dict.fromkeys("-/()[]!", ""),
}
_LIGATURES = {"---": "—", "--": "–", "``": "“", "''": "”", '"`': "„", "\"'": "“", "~": "\u00a0"}
_LIGATURES |= {"^°": "°", "^2": "²", "^3": "³"}


def paragraphs(preface: Preface) -> list[str]:
    """Of LaTeX, its words without their type: for the pages that TeX does not set."""
    text = _words(preface.text) if preface.is_latex else translated(preface.text)
    parts = (re.sub(r"[ \t\n]+", " ", part).strip() for part in re.split(r"\n\s*\n", text))
    return [part for part in parts if part]


def _words(source: str) -> str:
    def symbol(token: re.Match[str]) -> str:
        return _SYMBOLS.get(token[1] or token[2], token[2] or "")

    text = _UNPRINTED.sub("", re.sub(r"(?<!\\)%.*(?:\n(?![ \t]*\n))?", "", source))
    text = re.sub(rf"\\(?:sub)*section\*?({_ARGUMENT})", r"\n\n\1\n\n", text)
    text = re.sub(rf"\\footnote({_ARGUMENT})", r" (\1)", text)
    text = re.sub(rf"\\[dt]?frac({_ARGUMENT})({_ARGUMENT})", r"(\1)/(\2)", text)
    text = _ACCENT.sub(lambda found: (found[2] or found[3]) + _MARKS[found[1]], text)
    text = _COMMAND.sub(symbol, text)
    for typed, shown in _LIGATURES.items():
        text = text.replace(typed, shown)
    return unicodedata.normalize("NFC", text)
