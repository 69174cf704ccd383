"""What the pages of `explain` and `compare` share: their setting, and cuttings from scans."""

import base64
import tempfile
from collections.abc import Iterable, Sequence
from pathlib import Path, PurePath
from typing import NamedTuple

from ...analysis.reading import PrintedCell
from ...proofread.findings import Finding
from ...proofread.judge.kinds import marked
from ...proofread.report import Report
from ..markup import pdf
from ..markup.engine import render
from . import wording
from .facsimiles import Shown, facsimiles
from .pages import in_tex


class MarkedFigure(NamedTuple):
    text: str
    right: str  # what it should read; the same, if it is right
    cell: PrintedCell | None = None


class Cutting(NamedTuple):
    image: Shown
    file: str  # under which TeX finds it


Cuttings = dict[int, Cutting]  # by the identity of the cell


def page(
    template: str, name: str, cuttings: Cuttings | None = None, **context: object
) -> str | bytes:
    """`template` is without its ending. LaTeX source is a single file, and so has no cuttings."""
    shown = cuttings if cuttings and name != "tex" else {}
    context |= {"wording": wording, "marked": marked, "cutting": lambda cell: shown.get(id(cell))}
    if name == "html":
        return render(f"{template}.html", **context)
    source = render(f"{template}.tex", **context, printed=in_tex)
    if name == "tex":
        return source
    with tempfile.TemporaryDirectory() as folder:
        for image, file in shown.values():
            Path(folder, file).write_bytes(base64.b64decode(image.uri.partition(",")[2]))
        return pdf.compiled(source, Path(folder)).pdf


def cuttings_of(reports: Sequence[Report], cells: Iterable[tuple[int, PrintedCell]]) -> Cuttings:
    """Each cell comes with the number of its witness. Only one on a scanned page has a cutting."""
    boxed = [(witness, cell) for witness, cell in cells if cell.box]
    found: Cuttings = {}
    for number, report in enumerate(reports):
        # A facsimile frames findings, so each cell stands in as one, numbered as in the list.
        own = [
            Finding(at, "", "", "", None, None, "", "", page=cell.line.page, box=cell.box)
            for at, (witness, cell) in enumerate(boxed)
            if witness == number
        ]
        for scan in facsimiles(report.pages, own, {each.page for each in own}):
            for frame in scan.frames:
                at = frame.finding.line
                found[id(boxed[at][1])] = Cutting(frame.cutting, f"cutting-{at}.jpg")
    return found


def figure_of(cell: PrintedCell | None, other: PrintedCell | None) -> MarkedFigure:
    """Where the right figure is not known, its digits are marked against the other's."""
    if not cell:
        return MarkedFigure("", "")
    if cell.verdict:
        finding = cell.verdict.finding
        return MarkedFigure(cell.text, finding.read if finding else cell.text, cell)
    return MarkedFigure(cell.text, other.text if other else cell.text, cell)


def short_names(files: Sequence[str]) -> list[str]:
    """Without their folders, if that leaves them distinct."""
    names = [PurePath(file).name or file for file in files]
    return names if len({*names}) == len(names) else [*files]
