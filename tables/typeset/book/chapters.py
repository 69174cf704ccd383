"""A part of a volume, and the frames that set it alone."""

from collections.abc import Sequence
from typing import NamedTuple

from markupsafe import Markup

from ...appendix.layouts import Layout
from ..markup.engine import render
from ..markup.tex import Tex
from ..pages.layout import Area


class Chapter(NamedTuple):
    """The frame sets the title, and the summary under it; `html` and `tex` are the body."""

    name: str
    title: str
    summary: str
    html: Markup
    tex: Tex
    right_hand: bool = False  # whether a volume opens it on a right-hand page


def html_page(chapter: Chapter, links: Sequence[tuple[str, str]] = ()) -> str:
    return render("chapter.html", chapter=chapter, links=links)


def tex_document(chapter: Chapter, stamp: Sequence[str] = (), layout: Layout | None = None) -> str:
    return render("chapter.tex", chapter=chapter, stamp=stamp, area=Area(layout or Layout()))
