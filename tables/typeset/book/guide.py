"""The page on how to read the tables. Its figures are those of the volume's own ellipsoid."""

from fractions import Fraction

from markupsafe import Markup

from ...appendix.catalogue import built_in
from ...appendix.interpolations import example_of
from ...appendix.tables import Table
from ...geodesy.ellipsoids import Ellipsoid
from ...geodesy.formulas import Formula
from ...notation.numbers import book_logarithm, plain, tens_added
from ..markup.engine import render
from ..markup.tex import Tex
from ..pages.workings import working
from .chapters import Chapter

_PLACES = 8  # of log [1] in its table


def guide_chapter(ellipsoid: Ellipsoid) -> Chapter:
    table = Table(built_in("log-v"), ellipsoid)
    worked = working(table, example_of(table).argument, ["log_V"])
    log_k1 = Formula("log_k1").function(ellipsoid).units(Fraction(50), _PLACES) or 0
    tens = tens_added(log_k1, _PLACES)
    paragraphs = {
        "The entries": "Each is the true value, rounded once to its last place. So it is never "
        "more than half a unit of that place off, and a tie goes to the even digit. An empty cell "
        "has no value, as at the pole. The notes at the end of a table name its columns, formulas "
        "and constants, and say what the book attests and what is our choice.",
        "The argument": "It stands on the left. The degrees are printed in bold type where they "
        "change, and hold for the rows below.",
        "Logarithms": "They are to the base 10. As in the book, the decimals of a long one stand "
        "in groups of three and four, and a raised dot follows the seventh place, where a "
        "seven-place table would end. A negative logarithm has 10 added, or 20, which the head of "
        "the column takes off again; a cell that differs from its head carries its own tens. "
        f"Thus log [1] for 50° is printed {book_logarithm(log_k1, _PLACES)}"
        f"{f' under −{tens}' * bool(tens)}, and is {plain(log_k1, _PLACES)}. A trailing n says "
        "that the number is negative, and the logarithm is that of its size.",
        "Differences": "A column headed diff. gives the next printed entry less this one. For a "
        "logarithm it counts units of the last place; with more than seven places it counts units "
        "of the seventh, and the raised dot stands as it does in the entry.",
        "Between two rows": "Let p be the fraction of the step by which the argument exceeds the "
        "row before it. To that row's entry add p times the difference; this is the proportional "
        "part. Where the differences themselves change by four units or more, add p(p − 1)/2 times "
        "the second difference too, which is the next difference less this one. The roundings can "
        "leave the result a unit or so from the true value. Where the differences change quickly, "
        "as near a pole or a change of sign, the error is greater, and the value is better "
        "computed. In the table of log V:",
    }
    context = {"paragraphs": paragraphs, "worked": worked}
    html, tex = Markup(render("guide.html", **context)), Tex(render("guide.tex", **context))
    return Chapter("guide", "How to read the tables", "", html, tex)
