"""hilfstafeln check"""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

from ..errors import InputError
from ..proofread.check import Refusal, check
from ..proofread.readers import Source
from ..proofread.sources import Progress
from ..typeset.formats import format_of
from ..typeset.reports.checks import FORMATS, formatted
from ..typeset.reports.transcriptions import transcription
from .console import emit, emit_keeping, progress, standard_input, warn
from .options import add_ellipsoid, add_output, fixed_variables

FILE_HELP = (
    "CSV, TSV, xlsx, text, Markdown, HTML, LaTeX, JSON, PDF, a page image, ALTO, hOCR or PAGE, "
    "or a folder of them; - for standard input"
)
_DELIMITERS = {".csv": ",", ".tsv": "\t"}  # of a transcription


def add_reading(parser: ArgumentParser) -> None:
    """The options that overrule what would be worked out."""
    parser.add_argument(
        "--columns",
        metavar="WHAT",
        help="a quantity or formula for each column after the argument, such as "
        "log_N,degree_lon:km; - skips a column and ? leaves it to be worked out",
    )
    parser.add_argument(
        "--at",
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="fix a variable that is not the argument, such as phi=52 for additaments",
    )


def add_stated(parser: ArgumentParser) -> None:
    """The options that say what the table is; `stated_by` gives them as keywords of `check`."""
    parser.add_argument(
        "--as",
        dest="stated",
        metavar="WHAT",
        help="what the table is, as for 'table': a name, a TOML file, or formulas; this binds",
    )
    parser.add_argument("--from", dest="start", metavar="A", help="with --as: the first argument")
    parser.add_argument("--to", dest="stop", metavar="B", help="with --as: the last argument")
    parser.add_argument("--step", metavar="S", help="with --as: such as 1, 10′, 0:10 or 0.5g")
    parser.add_argument("--places", type=int, metavar="P", help="with --as: decimal places")
    parser.add_argument("--digits", type=int, metavar="D", help="with --as: significant digits")
    parser.add_argument("--unit", default="", help="with --as: the unit of the lengths")
    parser.add_argument("--notation", default="", help="with --as: such as dms or sexagesimal")


def stated_by(options: Namespace) -> dict[str, Any]:
    names = "stated", "start", "stop", "step", "places", "digits", "unit", "notation"
    return {name: getattr(options, name) for name in names}


def source_of(name: str) -> Source:
    return standard_input() if name == "-" else name


def write(content: str | bytes, name: str, output: str | None) -> None:
    emit([content] if isinstance(content, bytes) else iter([content]), name, output)


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help=FILE_HELP)
    parser.add_argument(
        "--pages", metavar="3-7,12", help="only these pages, counted from 1 through all the files"
    )
    parser.add_argument(
        "--region",
        action="append",
        default=[],
        metavar="BOX",
        help="read only this part of a scan or a PDF: left,top,right,bottom in pixels or in %%; "
        "3:BOX is on page 3 alone",
    )
    add_stated(parser)
    add_reading(parser)
    add_ellipsoid(parser, default=None)
    parser.add_argument(
        "--tolerance",
        type=int,
        default=1,
        metavar="UNITS",
        help="units of the last place that are listed but pass (default: 1)",
    )
    parser.add_argument(
        "--strict",
        action="store_true",
        help="exit with 1 also if something was left unchecked or doubtful",
    )
    parser.add_argument(
        "--transcription",
        metavar="FILE",
        help="write what was read, to be corrected and checked again: text, .csv or .tsv",
    )
    parser.add_argument(
        "--describe",
        metavar="OUT.toml",
        help="write what the table was taken for, to be edited and given to --as",
    )
    parser.add_argument(
        "--edition",
        metavar="OUT.pdf",
        help="set the table anew with the right figures and an apparatus: .pdf, .tex or .html",
    )
    add_output(parser, FORMATS)


@contextmanager
def _pages_done() -> Iterator[Progress]:
    """A bar on a terminal. Elsewhere, as in a log, a book gets a line for every tenth page."""
    with ExitStack() as stack:
        advance = None

        def tell(done: int, total: int) -> None:
            nonlocal advance
            advance = advance or stack.enter_context(progress(total, "pages"))
            advance(1)
            if done % 10 == 0 and not sys.stderr.isatty():
                warn(f"{done} of {total} pages read")

        yield tell


def run(options: Namespace) -> int:
    name = format_of(options.format, options.output, FORMATS)
    if options.edition:
        from ..typeset.edition.documents import edition_format

        edition_format(None, options.edition)  # before a book is read in vain
    path = options.transcription
    delimiter = _DELIMITERS.get(Path(path or "").suffix.lower(), "")
    try:
        with _pages_done() as tell:
            report = check(
                [source_of(file) for file in options.files],
                **stated_by(options),
                regions=options.region,
                columns=options.columns,
                ellipsoid=options.ellipsoid,
                tolerance=options.tolerance,
                at=fixed_variables(options.at),
                pages=options.pages,
                progress=tell,
            )
    except Refusal as refusal:
        written = []
        if path:
            emit_keeping(transcription(refusal.pages, None, delimiter), path)
            written.append(f"what was read is {_where(path)}")
        if options.describe:
            emit_keeping(refusal.description(), options.describe)
            written.append(f"a description to fill in is {_where(options.describe)}")
        raise InputError("; ".join([str(refusal), *written])) from None
    if path:
        emit_keeping(transcription(report.pages, report.doubtful, delimiter), path)
    if options.describe:
        emit_keeping(report.description(), options.describe)
    if name == "html":
        from ..typeset.reports.desk import Call
        from ..typeset.reports.pages import page

        write(page(report, name, Call(options.files, [*_repeated(options)])), name, options.output)
    else:
        write(formatted(report, name), name, options.output)
    if options.edition:
        from ..editions import edition

        edition(report).save(options.edition)
    return 0 if report.passed and (report.complete or not options.strict) else 1


def _repeated(options: Namespace) -> Iterator[str]:
    """The options that a check needs again beside the description that the desk saves."""
    from ..typeset.reports.drafts import stated_file

    given = {"pages": options.pages, "from": options.start, "to": options.stop}
    given |= {
        "step": options.step,
        "tolerance": None if options.tolerance == 1 else options.tolerance,
    }
    if stated_file(options.stated or ""):  # It is saved as it was written.
        keys = "places", "digits", "unit", "notation", "ellipsoid"
        given |= {key: getattr(options, key) for key in keys}
        yield from (f"--at={setting}" for setting in options.at)
    yield from (f"--{key}={x}" for key, x in given.items() if x not in (None, ""))


def _where(path: str) -> str:
    return "on standard output" if path == "-" else f"in {path}"
