"""What Markdown shows in the cells of its tables."""

import re

from . import html, tex

_MARKUP = re.compile(r"[*_`$<&\\\[]")
_EMPHASIS = re.compile(r"(\*\*|__|`)(.+?)\1")
_LINK = re.compile(r"\[([^\[\]]*+)\]\([^()]*+\)|\[\^\w++\]")


def unmarked(cell: str) -> str:
    if not _MARKUP.search(cell):
        return cell
    cell = tex.web_cell_shown(cell)
    cell = _EMPHASIS.sub(r"\2", _LINK.sub(r"\1", cell))
    cell = re.sub(r"^\s*+([*_])([^*_]++)\1\s*+$", r"\2", cell)
    cell = re.sub(r"\\([^\w\s]|_)", r"\1", cell)
    return html.shown(cell) if "<" in cell or "&" in cell else cell
