"""The scanned pages of a report, with their cells boxed and the findings cut out."""

import base64
import io
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from typing import TYPE_CHECKING, NamedTuple

from ...proofread.findings import Finding
from ...proofread.page import Box, Page
from ...proofread.scans.pictures import Picture
from ...proofread.scans.regions import Region

if TYPE_CHECKING:
    from PIL.Image import Image

_PAGE_SIDE = 1800  # pixels: legible, at about 150 kB a page
_CUTTING_HEIGHT = 96  # pixels, of which the figure takes half
_AROUND = 0.5  # of the figure's height above and below, and twice that at its sides


class Shown(NamedTuple):
    uri: str
    width: int
    height: int


class Place(NamedTuple):
    """In hundredths of the upright page."""

    left: float
    top: float
    width: float
    height: float


class Frame(NamedTuple):
    """A finding on its page."""

    finding: Finding
    number: int  # among the findings, from 1
    place: Place
    cutting: Shown


class Tint(NamedTuple):
    """A cell that is only coloured on its page."""

    state: str
    page: str
    box: Box


class Facsimile(NamedTuple):
    names: list[str]  # of its one or two pages
    number: int  # by which a region names it
    turns: int
    image: Shown
    frames: list[Frame]
    tints: dict[str, list[Place]]  # by state
    regions: list[Place]


def facsimiles(
    pages: list[Page],
    findings: Iterable[Finding],
    wanted: Collection[str],
    tints: Iterable[Tint] = (),
    boxes: Sequence[str] = (),
) -> list[Facsimile]:
    """Of the images that hold a `wanted` page, one at a time, so that a book fits into memory.

    `boxes` are the regions to which the pages were cut.
    """
    pictures: dict[Picture, list[Page]] = defaultdict(list)
    for page in pages:
        if isinstance(page.picture, Picture):
            pictures[page.picture].append(page)
    framed, tinted = defaultdict(list), defaultdict(list)
    for number, finding in enumerate(findings, 1):
        if finding.box:
            framed[finding.page].append((finding, number, Box(*finding.box)))
    for tint in tints:
        tinted[tint.page].append(tint)
    made = []
    for picture, own in pictures.items():
        names, turns = [page.name for page in own], picture.turns
        if not any(name in wanted for name in names):
            continue
        with picture.opened() as image:
            size = image.size
            frames = [
                Frame(finding, number, _place(box, size, turns), cutting)
                for name in names
                for finding, number, box in framed[name]
                if (cutting := _cutting(image, box, turns))
            ]
            image.thumbnail((_PAGE_SIDE, _PAGE_SIDE))
            shown = _shown(image.rotate(90 * turns, expand=True), 40)
        places = defaultdict(list)
        for state, _, box in (tint for name in names for tint in tinted[name]):
            places[state].append(_place(box, size, turns))
        texts = dict.fromkeys(boxes[page.region - 1] for page in own if boxes and page.region)
        regions = [_place(Region.parse(text).box_on(*size), size, turns) for text in texts]
        made.append(Facsimile(names, own[0].number, turns, shown, frames, places, regions))
    return made


def _place(box: Box, size: tuple[int, int], turns: int) -> Place:
    a, b, c, d = (100 * at / side for at, side in zip(box, size * 2, strict=True))
    for _ in range(turns):
        a, b, c, d = b, 100 - c, d, 100 - a
    return Place(*(round(n, 2) for n in (a, b, c - a, d - b)))


def _cutting(image: "Image", box: Box, turns: int) -> Shown | None:
    from PIL.Image import Resampling

    left, top, right, bottom = map(float, box)
    around = _AROUND * max(right - left if turns % 2 else bottom - top, 4)
    x, y = (around, 2 * around) if turns % 2 else (2 * around, around)
    left, top = max(left - x, 0), max(top - y, 0)
    right, bottom = min(right + x, image.width), min(bottom + y, image.height)
    if min(right - left, bottom - top) < 2:  # A cell that was not found may lie off the page.
        return None
    cutting = image.crop((left, top, right, bottom)).rotate(90 * turns, expand=True)
    width = max(1, round(cutting.width * _CUTTING_HEIGHT / cutting.height))
    return _shown(cutting.resize((width, _CUTTING_HEIGHT), Resampling.LANCZOS), 80)


def _shown(image: "Image", quality: int) -> Shown:
    buffer = io.BytesIO()
    image.save(buffer, "JPEG", quality=quality, optimize=True)
    return Shown(
        "data:image/jpeg;base64," + base64.b64encode(buffer.getvalue()).decode(), *image.size
    )
