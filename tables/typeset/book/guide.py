"""The page on how to read a volume's tables. It speaks only of what they have."""

from collections.abc import Sequence
from fractions import Fraction

from markupsafe import Markup

from ...appendix.interpolations import example_of
from ...appendix.layouts import Layout
from ...appendix.tables import Table
from ...geodesy.formulas import Formula
from ...languages import gettext, phrase, translated
from ...notation.numbers import book_logarithm, plain, tens_added
from ..markup.engine import render
from ..markup.tex import Tex
from ..pages.columns import title_of
from ..pages.workings import Working, value_styles, working
from .chapters import Chapter

_PLACES = 8  # of log [1] in its table
_LONGEST_FIGURE = 30  # of the example, so that it fits the smallest page

_ENTRIES = phrase(
    "Each is the true value, rounded once to its last place. So it is never more than half a unit "
    "of that place off, and a tie goes to the even digit. An empty cell has no value, as at the "
    "pole."
)
_NOTES = phrase(
    "The notes at the end of a table name its columns, formulas and constants, and say what the "
    "book attests and what is our choice."
)
_ARGUMENT = phrase(
    "It stands on the left. The degrees are printed in bold type where they change, and hold for "
    "the rows below."
)
_LOGARITHMS = phrase(
    "They are to the base 10. As in the book, the decimals of a long one stand in groups of three "
    "and four, and a raised dot follows the seventh place, where a seven-place table would end. A "
    "negative logarithm has 10 added, or 20, which the head of the column takes off again; a cell "
    "that differs from its head carries its own tens. A trailing n says that the number is "
    "negative, and the logarithm is that of its size."
)
_TENS = phrase("Thus log [1] for 50° is printed {printed} under −{tens}, and is {plain}.")
_DIFFERENCES = phrase(
    "A column headed diff. gives the next printed entry less this one. For a logarithm it counts "
    "units of the last place; with more than seven places it counts units of the seventh, and the "
    "raised dot stands as it does in the entry."
)
_BETWEEN = phrase(
    "Let p be the fraction of the step by which the argument exceeds the row before it. To that "
    "row's entry add p times the difference; this is the proportional part. Where the differences "
    "themselves change by four units or more, add p(p − 1)/2 times the second difference too, "
    "which is the next difference less this one. The roundings can leave the result a unit or so "
    "from the true value. Where the differences change quickly, as near a pole or a change of "
    "sign, the error is greater, and the value is better computed."
)


def guide_chapter(tables: Sequence[Table], layout: Layout) -> Chapter:
    styles = [(table, style) for table in tables for style in value_styles(table)]
    has_notes = any(table.definition.layout.notes and table.definition.attested for table in tables)
    paragraphs = {gettext("The entries"): [_ENTRIES, *[_NOTES] * has_notes]}
    if any(table.axis.in_degrees and table.axis.fields > 1 for table in tables):
        paragraphs[gettext("The argument")] = [_ARGUMENT]
    if logs := [table for table, style in styles if style.is_book_log and not style.is_mantissa]:
        paragraphs[gettext("Logarithms")] = [_LOGARITHMS, *_added_tens(logs[0], layout)]
    if any(style.column.differences for _, style in styles):
        paragraphs[gettext("Differences")] = [_DIFFERENCES]
    title, worked = _example(tables)
    example = [gettext("The example is from the table “{title}”:", title=title)] * bool(worked)
    paragraphs[gettext("Between two rows")] = [_BETWEEN, *example]
    texts = {heading: " ".join(map(translated, parts)) for heading, parts in paragraphs.items()}
    html, tex = (render(f"guide.{x}", paragraphs=texts, worked=worked) for x in ("html", "tex"))
    return Chapter("guide", gettext("How to read the tables"), "", Markup(html), Tex(tex))


def _added_tens(table: Table, layout: Layout) -> list[str]:
    units = Formula("log_k1").function(table.ellipsoid).units(Fraction(50), _PLACES) or 0
    printed, whole = (layout.pointed(write(units, _PLACES)) for write in (book_logarithm, plain))
    tens = tens_added(units, _PLACES)
    return [phrase(_TENS, printed=printed, tens=tens, plain=whole)] * bool(tens)


def _example(tables: Sequence[Table]) -> tuple[str, Working | None]:
    """From the first table whose own example lies between two rows, and works."""
    for table in tables:
        if (styles := value_styles(table)) and (place := example_of(table)).fraction:
            worked = working(table, place.argument, [styles[0].column.name])
            longest = max(len(str(figures[0])) for _, figures in worked.lines)
            if not worked.remarks and longest <= _LONGEST_FIGURE:
                return title_of(table), worked
    return "", None
