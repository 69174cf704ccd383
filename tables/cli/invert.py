"""hilfstafeln invert"""

from argparse import ArgumentParser, Namespace

from ..appendix.inverses import Inverse
from ..errors import UndefinedError
from ..exact.rounding import from_decimal
from ..geodesy.ellipsoids import Ellipsoid
from ..notation.figures import TABLE_NOTATIONS as NOTATIONS
from ..notation.figures import written
from ..notation.sixtieths import SEXAGESIMAL
from .options import add_ellipsoid, add_precision, add_settings, fixed_variables
from .streams import Answer, answer_stream, is_stream


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("what", metavar="WHAT", help="a quantity or a formula")
    parser.add_argument(
        "values",
        nargs="+",
        metavar="VALUE",
        help="such as 5540279.542, 5540km or 8.5101335-10; - reads them from standard input",
    )
    parser.add_argument("--from", dest="start", metavar="A", help="the least argument to try")
    parser.add_argument("--to", dest="stop", metavar="B", help="the greatest argument to try")
    add_precision(parser)
    parser.add_argument(
        "--notation",
        choices=NOTATIONS,
        default="plain",
        help="(default: plain, an angle in degrees)",
    )
    add_ellipsoid(parser)
    add_settings(parser)


def run(options: Namespace) -> int:
    inverse = Inverse(
        options.what,
        Ellipsoid(options.ellipsoid),
        options.places,
        options.digits,
        options.unit,
        fixed_variables(options.at),
        options.start,
        options.stop,
        seconds=options.notation == "dms",
        sexagesimal=options.notation == SEXAGESIMAL,
    )

    def line(value: str) -> str:
        units, places = from_decimal(inverse.at(value))
        return written(units, inverse.sixtieths or places, options.notation, is_log=False) + "\n"

    def answer(values: list[str]) -> Answer:
        try:
            return Answer(line(values[0]) if values[0].strip() else "\n")
        except UndefinedError as error:
            return Answer("\n", failures=[(0, str(error))])

    if is_stream(options.values):
        return answer_stream(answer, most_lines=1)
    print("".join(map(line, options.values)), end="")
    return 0
