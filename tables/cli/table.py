"""hilfstafeln table"""

import sys
from argparse import ArgumentParser, Namespace

from ..appendix.catalogue import find_definition
from ..appendix.definitions import Changes
from ..appendix.tables import Table
from ..errors import InputError
from ..geodesy.ellipsoids import Ellipsoid
from ..languages import speaking
from ..notation.figures import TABLE_NOTATIONS as NOTATIONS
from ..typeset.formats import FORMATS, PLAIN, format_of, pieces
from .console import emit, progress
from .options import (
    add_ellipsoid,
    add_language,
    add_output,
    add_precision,
    add_settings,
    fixed_variables,
)


def add_table(parser: ArgumentParser, metavar: str) -> None:
    """The options that say which table is meant."""
    parser.add_argument(
        "what", metavar=metavar, help="a table's name, a TOML file, or quantities and formulas"
    )
    parser.add_argument("--from", dest="start", metavar="A", help="the first argument")
    parser.add_argument("--to", dest="stop", metavar="B", help="the last argument")
    parser.add_argument("--step", metavar="S", help="such as 1, 10′, 10m, 0:10 or 0.5g")
    add_precision(parser)
    parser.add_argument(
        "--notation", choices=NOTATIONS, default="", help="of text and pages (default: book)"
    )
    add_ellipsoid(parser, default=None)
    add_settings(parser)


def table_of(options: Namespace, differences: bool = False, notes: bool = True) -> Table:
    changes = Changes(
        options.start,
        options.stop,
        options.step,
        options.places,
        options.unit,
        fixed_variables(options.at),
        options.notation,
        differences,
        options.digits,
        notes,
    )
    ellipsoid = None if options.ellipsoid is None else Ellipsoid(options.ellipsoid)
    return Table(find_definition(options.what, changes), ellipsoid)


def configure(parser: ArgumentParser) -> None:
    add_table(parser, "WHAT")
    parser.add_argument("--differences", action="store_true", help="add difference columns")
    parser.add_argument("--no-notes", action="store_true", help="leave out the notes of a page")
    add_language(parser)
    add_output(parser, FORMATS)
    parser.add_argument("--template", metavar="FILE", help="render through your jinja2 template")


def run(options: Namespace) -> int:
    if options.template and options.format:
        raise InputError("give --template or --format, not both")
    name = "template" if options.template else format_of(options.format, options.output)
    if name in PLAIN and options.notation in ("book", "dms"):
        raise InputError(
            f"{name} is always plain, or in sixtieths; "
            f"--notation {options.notation} is for text, html, tex and pdf"
        )
    table = table_of(options, options.differences, not options.no_notes)
    rows_scroll = not options.output and sys.stdout.isatty()
    with (
        speaking(options.language),
        progress(table.axis.rows, shown=not rows_scroll) as table.progress,
    ):
        if options.template:
            from ..typeset.exports.custom import through_template

            emit([through_template(table, options.template, options.output)], name, options.output)
        else:
            emit(pieces(table, name, options.output), name, options.output)
    return 0
