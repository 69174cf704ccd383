"""The check against the book, as text, JSON and a chapter."""

from markupsafe import Markup

from ...appendix.published.verifying import Verification
from ...proofread.judge.kinds import marked
from ..exports.data import FORMAT_VERSION, json_text
from ..markup.engine import render
from ..markup.tex import Tex
from ..terminal.text import aligned
from .chapters import Chapter


def errata_chapter(verification: Verification) -> Chapter:
    verdicts = verification.verdicts
    sections = [
        ("Not as recorded", verification.surprises),
        ("Errata", [v for v in verdicts if abs(v.units_off) > 1]),
        ("One unit in the last place", [v for v in verdicts if abs(v.units_off) == 1]),
        ("Figures that agree", [v for v in verdicts if not v.units_off]),
    ]
    context = {"verification": verification, "marked": marked}
    context["sections"] = [section for section in sections if section[1]]
    return Chapter(
        "verify",
        "The check against the book",
        "Figures from Jordan's text, recomputed",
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
            v.figure.what,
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
        }
        for v in verification.verdicts
    ]
    return json_text(
        {"format_version": FORMAT_VERSION, "summary": verification.counts, "figures": figures}
    )
