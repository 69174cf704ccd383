"""The two jinja2 environments. In both, whatever a template prints is escaped unless marked.

LaTeX templates write <% a statement %>, << a value >> and <# a comment #>. Words of ours stand
in _("…"), and a text that may be a phrase of ours goes through the filter `translated`.
"""

import re
from functools import cache
from importlib.resources import files
from typing import Any

import jinja2
from markupsafe import Markup, escape

from ... import __version__, languages
from . import tex


@cache
def mathml(source: str) -> Markup:
    """A formula of ours, never a user's text, from LaTeX to MathML."""
    from latex2mathml.converter import convert

    # Browsers leave no space after the name of a function.
    source = re.sub(r"(\\(?:log|ln|sin|cos|tan|cot)(?:\^\{\d\})?) (?!\(|\\left)", r"\1\\,", source)
    return Markup(convert(source).replace(' xmlns="http://www.w3.org/1998/Math/MathML"', ""))


def grouped(text: str) -> str:
    """Text in which no figure is broken between its groups of digits."""
    return re.sub(r"-(?=\d)", "−", re.sub(r"(?<=\d) (?=\d)", "\u202f", text))


def _gettext_html(message: str, /, **values: object) -> Markup:
    """A value may be markup, such as a link."""
    words = escape(languages.gettext(message))
    return words.format(**values) if values else words


@cache
def environment_of(folder: str) -> jinja2.Environment:
    options: dict[str, Any] = {"autoescape": True}
    if folder == "latex":
        marks = {"block": ("<%", "%>"), "variable": ("<<", ">>"), "comment": ("<#", "#>")}
        options = {"finalize": tex.escape}
        for kind, (start, end) in marks.items():
            options |= {f"{kind}_start_string": start, f"{kind}_end_string": end}
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(str(files("hilfstafeln.templates") / folder)),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        **options,
    )
    environment.globals["version"] = __version__
    environment.globals["language"] = languages.current
    environment.globals["_"] = languages.gettext if folder == "latex" else _gettext_html
    environment.filters |= {"grouped": grouped, "translated": languages.translated}
    if folder == "latex":
        environment.filters |= {
            "figure": tex.figure,
            "raw": tex.Tex,
            "old_style": tex.old_style,
            "bookmark": tex.bookmark,
            "pdf_string": tex.pdf_string,
            "formula": tex.formula,
            "math": lambda source: tex.Tex(f"${tex.formula(source)}$"),
        }
    else:
        environment.filters |= {"figure": lambda text: text.replace("-", "−"), "math": mathml}
    return environment


def render(template: str, **context: object) -> str:
    """`template` is a file of templates/latex/ if it ends in .tex, else of templates/html/."""
    folder = "latex" if template.endswith(".tex") else "html"
    return environment_of(folder).get_template(template).render(context)
