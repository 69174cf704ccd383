"""hilfstafeln explain"""

from argparse import ArgumentParser, Namespace

from ..analysis.explain import explain
from ..typeset.formats import format_of
from ..typeset.reports.explanations import FORMATS, formatted
from .check import FILE_HELP, add_reading, add_stated, source_of, stated_by, write
from .options import add_ellipsoid, add_output, fixed_variables


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help=FILE_HELP)
    parser.add_argument(
        "--pages", metavar="3-7,12", help="only these pages, counted from 1 through all the files"
    )
    parser.add_argument(
        "--region", action="append", default=[], metavar="BOX", help="as for 'check'"
    )
    add_stated(parser)
    parser.add_argument(
        "--fit",
        action="append",
        default=[],
        metavar="NAME[=START]",
        help="a constant in the formula of --as, to be fitted to the figures; a letter that means "
        "nothing else is fitted anyway, as k in 'k*log10(31/x)'",
    )
    add_reading(parser)
    add_ellipsoid(parser, default=None)
    add_output(parser, FORMATS)


def run(options: Namespace) -> int:
    name = format_of(options.format, options.output, FORMATS)
    explanation = explain(
        [source_of(file) for file in options.files],
        **stated_by(options),
        fit=options.fit,
        regions=options.region,
        columns=options.columns,
        ellipsoid=options.ellipsoid,
        at=fixed_variables(options.at),
        pages=options.pages,
    )
    write(formatted(explanation, name), name, options.output)
    return 0
