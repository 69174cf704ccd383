"""hilfstafeln check"""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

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


def source_of(name: str) -> Source:
    return standard_input() if name == "-" else name


def write(content: str | bytes, name: str, output: str | None) -> None:
    emit([content] if isinstance(content, bytes) else iter([content]), name, output)


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help=FILE_HELP)
    parser.add_argument(
        "--pages", metavar="3-7,12", help="only these pages, counted from 1 through all the files"
    )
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
    path = options.transcription
    delimiter = _DELIMITERS.get(Path(path or "").suffix.lower(), "")
    try:
        with _pages_done() as tell:
            report = check(
                [source_of(file) for file in options.files],
                columns=options.columns,
                ellipsoid=options.ellipsoid,
                tolerance=options.tolerance,
                at=fixed_variables(options.at),
                pages=options.pages,
                progress=tell,
            )
    except Refusal as refusal:
        if not path:
            raise
        emit_keeping(transcription(refusal.pages, None, delimiter), path)
        where = "on standard output" if path == "-" else f"in {path}"
        raise InputError(f"{refusal}; what was read is {where}") from None
    if path:
        emit_keeping(transcription(report.pages, report.doubtful, delimiter), path)
    write(formatted(report, name), name, options.output)
    return 0 if report.passed and (report.complete or not options.strict) else 1
