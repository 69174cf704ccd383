"""A part of the appendix, and the frames that it is set in."""

from collections.abc import Sequence
from typing import NamedTuple

from markupsafe import Markup

from ...appendix.layouts import PAPERS, Paper
from ...geodesy.ellipsoids import Ellipsoid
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


def html_page(chapter: Chapter, links: Sequence[tuple[str, str]] = ()) -> str:
    return render("chapter.html", chapter=chapter, links=links)


def tex_document(chapter: Chapter, stamp: Sequence[str] = (), paper: Paper = PAPERS["a4"]) -> str:
    return render("chapter.tex", chapter=chapter, stamp=stamp, area=Area(paper))


def tex_volume(guide: Chapter, chapters: Sequence[Chapter], ellipsoid: Ellipsoid) -> str:
    return render("volume.tex", guide=guide, chapters=chapters, ellipsoid=ellipsoid)
