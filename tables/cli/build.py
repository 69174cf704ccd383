"""hilfstafeln build"""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from ..appendix.volumes import read_volume
from ..geodesy.ellipsoids import Ellipsoid
from ..typeset.book.building import build, steps_of
from .console import progress
from .options import add_ellipsoid, add_language
from .verify import judged


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "volume", nargs="?", metavar="VOLUME.toml", help="(default: Jordan's appendix)"
    )
    parser.add_argument("--out", default="build", metavar="DIR", help="(default: build)")
    parser.add_argument("--no-pdf", action="store_true", help="do not run TeX")
    add_ellipsoid(parser, default=None)
    add_language(parser, default=None)


def run(options: Namespace) -> int:
    ellipsoid = None if options.ellipsoid is None else Ellipsoid(options.ellipsoid)
    volume, folder = read_volume(options.volume, ellipsoid, options.language), Path(options.out)
    with progress(steps_of(volume), "tables and PDFs") as advance:
        verification, without_pdf, ellipsoids = build(folder, volume, not options.no_pdf, advance)
    tables = "1 table" if len(volume.tables) == 1 else f"{len(volume.tables)} tables"
    on = f" on {', '.join(ellipsoids)}" if ellipsoids else ""
    print(f"{tables}{on} written; begin at {folder / 'html' / 'index.html'}")
    if without_pdf and not options.no_pdf:
        print(f"No PDF was made: {without_pdf}")
    if without_pdf and any(folder.glob("pdf/*.pdf")):
        print(f"The files in {folder / 'pdf'} are from an earlier build.")
    if verification is None:
        return 0
    print(verification.summary)
    return judged(verification)
