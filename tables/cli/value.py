"""hilfstafeln value"""

from argparse import ArgumentParser, Namespace
from functools import partial
from typing import TYPE_CHECKING

from ..appendix.values import Figures, Values
from ..exact.rounding import from_decimal
from ..geodesy.ellipsoids import Ellipsoid
from ..geodesy.formulas import Formula
from ..notation.figures import TABLE_NOTATIONS as NOTATIONS
from ..notation.figures import written
from .console import warn
from .options import add_ellipsoid, add_precision, add_settings, fixed_variables
from .streams import Answer, answer_stream, is_stream

if TYPE_CHECKING:
    from ..notation.columns import Pattern


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("what", metavar="WHAT", help="quantities or formulas, with commas between")
    parser.add_argument(
        "arguments",
        nargs="*",
        metavar="ARGUMENT",
        help="such as 48.175, 48°10′30″ or 48:10:30; - reads them from standard input",
    )
    add_precision(parser)
    parser.add_argument("--notation", choices=NOTATIONS, default="plain", help="(default: plain)")
    add_ellipsoid(parser)
    add_settings(parser)


def run(options: Namespace) -> int:
    ellipsoid, at = Ellipsoid(options.ellipsoid), fixed_variables(options.at)
    values = Values(
        options.what, ellipsoid, options.places, options.digits, options.unit, at, options.notation
    )
    if options.notation == "dms":
        from ..appendix.definitions import checked_notation

        for formula in values.formulas:
            checked_notation(options.notation, formula)

    if is_stream(options.arguments):
        return answer_stream(partial(_answer, values, options.notation))
    lines = [_line(values, options.notation, x) for x in options.arguments or [None]]
    print("\n".join(lines))
    return 0


def _line(values: Values, notation: str, argument: str | None) -> str:
    figures = []
    for formula, figure, negative in values.at(argument):
        units, places = from_decimal(figure)
        figures.append(
            written(units, values.sixtieths or places, notation, formula.is_log, negative)
        )
        if negative and notation != "book":
            warn(_of_a_size(formula, argument))
    return "\t".join(figures)


def _of_a_size(formula: Formula, argument: str | None) -> str:
    number, where = (
        (formula.number() or formula).text,
        f" at {argument.strip()}" if argument else "",
    )
    return f"{number} is negative{where}; this is the logarithm of its size"


def _answer(values: Values, notation: str, lines: list[str]) -> Answer:
    from ..notation.columns import filled

    parts = values.read(lines)
    columns, notes, empty = [], [], dict[int, Formula]()
    for figures in values.figures(parts, len(lines)):
        formula, cells = figures.formula, figures.cells
        if not all(cells) and None in cells:  # the first test is the quicker
            empty = {row: formula for row, units in enumerate(cells) if units is None} | empty
            some = next((units for units in cells if units is not None), 0)
            figures = figures._replace(cells=[some if units is None else units for units in cells])
        negatives = values.negatives(formula, parts)
        if notation != "book":
            notes += [(row, _of_a_size(formula, lines[row])) for row in negatives]
        columns.append(_column(figures, notation, negatives, values.sixtieths))
    text = filled("\t".join(column.text for column in columns) + "\n", columns)
    if empty:  # an empty line stays one too, so that the output can be pasted beside the input
        text = "\n".join("" if row in empty else x for row, x in enumerate(text.split("\n")))
    failures = [
        (row, f"{formula.text} is undefined at {lines[row].strip()}")
        for row, formula in sorted(empty.items())
        if lines[row].strip()
    ]
    return Answer(text, [note for row, note in sorted(notes) if row not in empty], failures)


def _column(
    figures: Figures, notation: str, negatives: set[int], sixtieths: int | None
) -> "Pattern":
    from ..notation.columns import Pattern, plain_column

    if notation == "plain" and isinstance(figures.places, int):
        return plain_column(figures.cells, figures.places, in_order=False)
    texts = [
        written(units, sixtieths or places, notation, figures.formula.is_log, row in negatives)
        for row, figure in enumerate(figures.decimals())
        if figure is not None
        for units, places in [from_decimal(figure)]
    ]
    return Pattern("%s", [texts])
