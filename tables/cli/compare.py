"""hilfstafeln compare"""

from argparse import ArgumentParser, Namespace

from ..analysis.compare import MOST_WITNESSES, compare
from ..analysis.descent.collation import Collation
from ..analysis.descent.reprints import Comparison
from ..errors import InputError
from ..typeset.formats import format_of
from ..typeset.reports.comparisons import FORMATS, formatted
from .check import FILE_HELP, add_reading, add_stated, source_of, stated_by, write
from .options import add_ellipsoid, add_output, fixed_variables


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "files",
        nargs="+",
        metavar="FILE",
        help=f"an original and its reprint, or up to {MOST_WITNESSES} witnesses in any order: "
        + FILE_HELP,
    )
    add_stated(parser)
    add_reading(parser)
    parser.add_argument(
        "--reprint-columns",
        metavar="WHAT",
        help="the columns of the files after the first, if they are others",
    )
    add_ellipsoid(parser, default=None)
    add_output(parser, FORMATS)


def run(options: Namespace) -> int:
    name = format_of(options.format, options.output, FORMATS)
    if len(options.files) < 2:
        raise InputError("there is nothing to compare it with; name at least two files")
    if options.files.count("-") > 1:
        raise InputError("only one of the versions can come from standard input")
    original, reprint, *more = map(source_of, options.files)
    comparison: Comparison | Collation = compare(
        original,
        reprint,
        *more,
        **stated_by(options),
        columns=options.columns,
        reprint_columns=options.reprint_columns,
        ellipsoid=options.ellipsoid,
        at=fixed_variables(options.at),
    )
    write(formatted(comparison, name), name, options.output)
    listed = comparison.variants if isinstance(comparison, Collation) else comparison.findings
    return 1 if listed else 0
