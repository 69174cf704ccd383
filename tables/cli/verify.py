"""hilfstafeln verify"""

from argparse import ArgumentParser, Namespace

from ..appendix.published.verifying import Verification, verify
from ..languages import speaking
from ..typeset.book import errata
from ..typeset.book.chapters import html_page, tex_document
from ..typeset.formats import format_of
from ..typeset.markup import pdf
from .console import emit, warn
from .options import add_language, add_output

_FORMATS = ("text", "json", "html", "tex", "pdf")


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--errata", action="store_true", help="in text, list each figure that differs"
    )
    add_language(parser, of="html, tex and pdf")
    add_output(parser, _FORMATS)


def run(options: Namespace) -> int:
    name = format_of(options.format, options.output, _FORMATS)
    verification = verify()
    if name == "text":
        listed = errata.errata_text(verification) if options.errata else ""
        emit(
            [listed, f"{verification.summary}\n{verification.rounded_summary}\n"],
            name,
            options.output,
        )
    elif name == "json":
        emit([errata.errata_json(verification)], name, options.output)
    else:
        with speaking(options.language):
            chapter = errata.errata_chapter(verification)
            page = html_page(chapter) if name == "html" else tex_document(chapter)
        emit([pdf.compiled(page).pdf] if name == "pdf" else [page], name, options.output)
    return judged(verification)


def judged(verification: Verification) -> int:
    for verdict in verification.surprises:
        warn(f"{verdict.figure.id}: {verdict.surprise}")
    return 1 if verification.surprises else 0
