"""hilfstafeln lookup"""

import sys
from argparse import ArgumentParser, Namespace

from ..languages import speaking
from ..typeset.pages.workings import argument_typed, working
from ..typeset.terminal.workings import working_text
from .options import add_language
from .table import add_table, table_of


def configure(parser: ArgumentParser) -> None:
    add_table(parser, "TABLE")
    parser.add_argument("argument", metavar="ARGUMENT", help="such as 48°23′, 48:23 or 5.0252")
    parser.add_argument(
        "--column",
        action="append",
        default=[],
        metavar="NAME",
        help="only this column, by its name in data files (default: all)",
    )
    add_language(parser, of="the working")


def run(options: Namespace) -> int:
    table = table_of(options)
    x = argument_typed(table, options.argument)
    with speaking(options.language):
        sys.stdout.write(working_text(table, working(table, x, options.column)))
    return 0
