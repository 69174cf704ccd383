"""The check against the book, as text, JSON and a chapter."""

from typing import NamedTuple

from markupsafe import Markup

from ...appendix.layouts import Layout
from ...appendix.published.verifying import Verdict, Verification
from ...languages import gettext, translated
from ...proofread.judge.kinds import marked
from ..exports.data import FORMAT_VERSION, json_text
from ..markup.engine import render
from ..markup.tex import Tex
from ..terminal.text import aligned
from .chapters import Chapter

_NO_SLIP = "{what} (no slip: it follows from rounded lines)"


class Line(NamedTuple):
    verdict: Verdict
    place: str
    what: str
    printed: str
    correct: str
    remark: str


def errata_chapter(verification: Verification, layout: Layout | None = None) -> Chapter:
    def line(verdict: Verdict) -> Line:
        figure = verdict.figure
        remark = translated(verdict.surprise) or gettext(figure.cause)
        texts = gettext(figure.source), gettext(figure.what), figure.printed, verdict.correct
        return Line(verdict, *map((layout or Layout()).pointed_text, (*texts, remark)))

    verdicts = [v for v in verification.verdicts if not v.reproduced]
    sections = [
        (gettext("Not as recorded"), verification.surprises),
        (gettext("Errata"), [v for v in verdicts if abs(v.units_off) > 1]),
        (gettext("One unit in the last place"), [v for v in verdicts if abs(v.units_off) == 1]),
        (
            gettext("No slips: they follow from rounded lines"),
            [v for v in verification.verdicts if v.reproduced],
        ),
        (gettext("Figures that agree"), [v for v in verdicts if not v.units_off]),
    ]
    source = gettext(
        "They are the figures of the book’s text, on Jordan’s ellipsoid; the pages of the appendix "
        "were not at hand. The source is an OCR, so a wrong figure may be the book’s or the OCR’s. "
        "A cause is given only where it can be shown."
    )
    replay = gettext(
        "The worked examples are also replayed as by hand, from our tables and with every line "
        "rounded."
    )
    context = {
        "lead": [
            f"{translated(verification.summary)} {source}",
            f"{replay} {translated(verification.rounded_summary)}",
        ],
        "marked": marked,
        "sections": [(title, [*map(line, listed)]) for title, listed in sections if listed],
    }
    return Chapter(
        "verify",
        gettext("The check against the book"),
        gettext("Figures from Jordan's text, recomputed"),
        Markup(render("errata.html", **context)),
        Tex(render("errata.tex", **context)),
    )


def errata_text(verification: Verification) -> str:
    rows = [
        [
            v.figure.id,
            f"for {v.figure.printed}",
            f"read {v.correct}",
            f"{v.units_off:+}",
            _NO_SLIP.format(what=v.figure.what) if v.reproduced else v.figure.what,
        ]
        for v in verification.verdicts
        if v.units_off
    ]
    return aligned(rows)


def errata_json(verification: Verification) -> str:
    figures = [
        {
            "id": v.figure.id,
            "source": v.figure.source,
            "what": v.figure.what,
            "printed": v.figure.printed,
            "correct": v.correct,
            "units_off": v.units_off,
            "as_recorded": not v.surprise,
            "cause": v.figure.cause,
            "rounded": v.rounded,
            "reproduced": v.reproduced,
        }
        for v in verification.verdicts
    ]
    return json_text(
        {
            "format_version": FORMAT_VERSION,
            "summary": verification.counts,
            "rounded": verification.rounded_counts,
            "figures": figures,
        }
    )
