"""hilfstafeln build"""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from ..appendix.catalogue import NAMES
from ..geodesy.ellipsoids import Ellipsoid
from ..typeset.book.building import STEPS, build
from .console import progress
from .options import add_ellipsoid
from .verify import judged


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("--out", default="build", metavar="DIR", help="(default: build)")
    parser.add_argument("--no-pdf", action="store_true", help="do not run TeX")
    add_ellipsoid(parser)


def run(options: Namespace) -> int:
    ellipsoid, folder = Ellipsoid(options.ellipsoid), Path(options.out)
    with progress(STEPS, "tables and PDFs") as advance:
        verification, without_pdf = build(folder, ellipsoid, not options.no_pdf, advance)
    print(f"{len(NAMES)} tables on {ellipsoid} written; begin at {folder / 'html' / 'index.html'}")
    if without_pdf and not options.no_pdf:
        print(f"No PDF was made: {without_pdf}")
    if without_pdf and any(folder.glob("pdf/*.pdf")):
        print(f"The files in {folder / 'pdf'} are from an earlier build.")
    print(verification.summary)
    return judged(verification)
