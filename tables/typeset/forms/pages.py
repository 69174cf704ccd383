"""Forms as a chapter, in HTML and LaTeX."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from math import fsum

from markupsafe import Markup, escape

from ..book.chapters import Chapter
from ..markup.engine import render
from ..markup.tex import Tex
from .sheets import Panel, Sheet

# A letter that stands alone, or the capitals that name points; not the s of "Loewe’s" or metres.
_LETTER = "[A-Za-zÀ-ÖØ-öø-ž’]"
_SYMBOL = re.compile(rf"(?<!{_LETTER})(?:(?!m\b)[A-Za-z]|[ABMP]{{2,3}})(?!{_LETTER})|[α-ωϱ]")
_RAISED = re.compile("([²³⁴⁵]+)|([₀₁₂]+)")
_WIDTHS = dict.fromkeys(" .·′", 0.55) | {"m": 1.7, "n": 1.1, "″": 0.9}  # in digits


def symbols(label: str) -> Iterator[tuple[str, bool]]:
    """The label in pieces, each with whether it is a symbol, which is set in italics."""
    at = 0
    for symbol in _SYMBOL.finditer(label):
        yield label[at : symbol.start()], False
        yield symbol[0], True
        at = symbol.end()
    yield label[at:], False


def _scripts(text: str) -> Markup:
    """With true superscripts and subscripts, which a book's font seldom has as characters."""

    def tagged(script: re.Match[str]) -> str:
        tag = "sup" if script[1] else "sub"
        return f"<{tag}>{unicodedata.normalize('NFKC', script[0])}</{tag}>"

    return Markup(_RAISED.sub(tagged, escape(text)))


def _tail_widths(panel: Panel) -> list[str]:
    columns = (panel.tails(i) for i in range(len(panel.rows[0].cells)))
    widths = (max(fsum(_WIDTHS.get(c, 1) for c in tail) for tail in tails) for tails in columns)
    return [f"{width:.1f}" for width in widths]


def chapter(
    name: str, title: str, summary: str, sheets: Sequence[Sheet], headed: bool, lead: str = ""
) -> Chapter:
    """Unless `headed`, the chapter's title stands for that of its one sheet."""
    context = {"sheets": sheets, "lead": lead, "headed": headed}
    html = render(
        "forms.html", symbols=symbols, scripts=_scripts, tail_widths=_tail_widths, **context
    )
    tex = render("forms.tex", symbols=symbols, **context)
    return Chapter(name, title, summary, Markup(html), Tex(tex))
