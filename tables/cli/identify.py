"""hilfstafeln identify"""

from argparse import ArgumentParser, Namespace

from ..analysis.identify import identify
from ..typeset.formats import format_of
from ..typeset.reports.identifications import FORMATS, formatted
from .check import FILE_HELP, add_reading, add_stated, source_of, stated_by, write
from .options import add_output, fixed_variables


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help=FILE_HELP)
    add_stated(parser)
    add_reading(parser)
    parser.add_argument("--ellipsoid", help="one more ellipsoid to rank beside the known ones")
    add_output(parser, FORMATS)


def run(options: Namespace) -> int:
    name = format_of(options.format, options.output, FORMATS)
    result = identify(
        source_of(options.file),
        **stated_by(options),
        columns=options.columns,
        ellipsoid=options.ellipsoid,
        at=fixed_variables(options.at),
    )
    write(formatted(result, name), name, options.output)
    return 0
