"""hilfstafeln compare"""

from argparse import ArgumentParser, Namespace

from ..analysis.compare import compare
from ..errors import InputError
from ..typeset.formats import format_of
from ..typeset.reports.comparisons import FORMATS, formatted
from .check import FILE_HELP, add_reading, source_of, write
from .options import add_ellipsoid, add_output, fixed_variables


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("original", metavar="ORIGINAL", help=FILE_HELP)
    parser.add_argument("reprint", metavar="REPRINT", help="the later version, in any of these")
    add_reading(parser)
    parser.add_argument(
        "--reprint-columns", metavar="WHAT", help="the reprint's columns, if they are others"
    )
    add_ellipsoid(parser, default=None)
    add_output(parser, FORMATS)


def run(options: Namespace) -> int:
    name = format_of(options.format, options.output, FORMATS)
    if options.original == options.reprint == "-":
        raise InputError("only one of the two versions can come from standard input")
    comparison = compare(
        source_of(options.original),
        source_of(options.reprint),
        columns=options.columns,
        reprint_columns=options.reprint_columns,
        ellipsoid=options.ellipsoid,
        at=fixed_variables(options.at),
    )
    write(formatted(comparison, name), name, options.output)
    return 1 if comparison.findings else 0
