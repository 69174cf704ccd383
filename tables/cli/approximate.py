"""hilfstafeln approximate"""

from argparse import ArgumentParser, Namespace

from ..appendix.approximations import ANGLES, Approximations, Request
from ..errors import InputError
from ..geodesy.ellipsoids import Ellipsoid
from ..typeset.code.formats import FORMATS, document, format_of, through_template
from .console import emit
from .options import add_ellipsoid, add_output, add_settings, fixed_variables


def configure(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("what", metavar="WHAT", help="quantities and formulas, with commas between them")
    add("--from", dest="start", metavar="A", required=True, help="the least argument")
    add("--to", dest="stop", metavar="B", required=True, help="the greatest argument")
    add("--within", metavar="E", required=True, help="the error allowed, such as 1e-9 or 0.1mm")
    add("--relative", action="store_true", help="bound the relative error")
    add("--pieces", type=int, metavar="N", help="so many (default: what is cheapest to evaluate)")
    add("--name", default="", help="the function's name; for several, a list or a prefix")
    add(
        "--angles",
        default="",
        metavar="UNIT",
        help=f"of the argument, and of a bare A and B: {', '.join(ANGLES)} (default: degrees)",
    )
    add_ellipsoid(parser)
    add_settings(parser)
    add_output(parser, FORMATS)
    add("--template", metavar="FILE", help="render through your jinja2 template")


def run(options: Namespace) -> int:
    if options.template and options.format:
        raise InputError("give --template or --format, not both")
    format = "template" if options.template else format_of(options.format, options.output)
    request = Request(
        options.what,
        options.start,
        options.stop,
        options.within,
        options.relative,
        options.pieces,
        options.angles,
        Ellipsoid(options.ellipsoid),
        options.unit,
        fixed_variables(options.at),
    )
    found = Approximations(request)
    if options.template:
        content = through_template(found, options.name, options.template, options.output)
    else:
        content = document(found, options.name, format, options.output)
    emit([content], format, options.output)
    return 0
