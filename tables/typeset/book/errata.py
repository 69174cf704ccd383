"""The check against the book, as text, JSON and a chapter."""

from markupsafe import Markup

from ...appendix.published.verifying import Verification
from ...proofread.judge.kinds import marked
from ..exports.data import FORMAT_VERSION, json_text
from ..markup.engine import render
from ..markup.tex import Tex
from ..terminal.text import aligned
from .chapters import Chapter

_NO_SLIP = "{what} (no slip: it follows from rounded lines)"


def errata_chapter(verification: Verification) -> Chapter:
    verdicts = [v for v in verification.verdicts if not v.reproduced]
    sections = [
        ("Not as recorded", verification.surprises),
        ("Errata", [v for v in verdicts if abs(v.units_off) > 1]),
        ("One unit in the last place", [v for v in verdicts if abs(v.units_off) == 1]),
        (
            "No slips: they follow from rounded lines",
            [v for v in verification.verdicts if v.reproduced],
        ),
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
