"""Our tables set in Jordan's manner, misprinted, and worn as a scan wears them."""

import io
import random
from fractions import Fraction
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import cv2
import numpy as np
from PIL import Image, ImageDraw, ImageFont

import hilfstafeln

# From Debian's fonts-oldstandard, fonts-texgyre and fonts-ebgaramond.
FACES = {
    "Old Standard": "OldStandard-Regular.ttf",  # after the scientific books of about 1900
    "Schola": "texgyreschola-regular.otf",
    "Termes": "texgyretermes-regular.otf",
    "Garamond": "EBGaramond12-Regular.otf",  # old-style figures
}
TYPEWRITER = {"Cursor": "texgyrecursor-regular.otf"}
# The minutes between rows; each column's heading, formula, places and whether it has differences.
TABLES = [
    (1, [("log [1]", "log_k1", 8, True), ("log [2]", "log_k2", 8, True)]),
    (
        10,
        [("log M", "log_M", 7, False), ("log N", "log_N", 7, False), ("log r", "log_r", 7, False)],
    ),
    (10, [("log V", "log_V", 8, True), ("log N", "log_N", 8, False)]),
    (10, [("B", "meridian_arc", 3, False), ("log M", "log_M", 7, True)]),
]
FINE = 600  # dots an inch at which the type is set


class Cell(NamedTuple):
    printed: str
    right: str
    box: tuple[float, float, float, float]
    role: str  # argument, value or difference


class Scan(NamedTuple):
    image: Image.Image
    cells: list[Cell]
    about: str

    def file(self, kind="PNG", **options):
        buffer = io.BytesIO()
        self.image.save(buffer, kind, **options)
        return buffer.getvalue()

    @property
    def values(self):
        return [cell for cell in self.cells if cell.role == "value"]

    @property
    def misprints(self):
        return [cell for cell in self.cells if cell.printed != cell.right]


@cache
def font_file(face):
    folders = map(Path, ("/usr/share/fonts", "/usr/share/texmf/fonts"))
    return next(
        (path for folder in folders for path in folder.rglob((FACES | TYPEWRITER)[face])), None
    )


def jordan(value, formula):
    """8.510 1335·3, and 4 429 084.790."""
    if not formula.startswith("log"):
        return f"{value:,}".replace(",", " ")
    whole, fraction = f"{value % 10 + 10 if value < 0 else value:f}".split(".")
    return f"{whole}.{fraction[:3]} {fraction[3:7]}·{fraction[7:]}".rstrip("·")


def misprinted(figure, rng):
    """One digit is another, most often the last; or two have changed places."""
    signs = list(figure)
    places = [at for at, sign in enumerate(signs) if sign.isdigit()]
    at = rng.choice([places[-1], rng.choice(places), rng.choice(places)])
    if rng.random() < 0.2 and at + 1 in places and signs[at] != signs[at + 1]:
        signs[at], signs[at + 1] = signs[at + 1], signs[at]
    else:
        signs[at] = rng.choice([digit for digit in "0123456789" if digit != signs[at]])
    return "".join(signs)


def block_of(table, first, rows, omitted):
    """The columns of one block: each a heading, a role and its figures."""
    step, columns = table
    minutes = [first + step * row for row in range(rows + 1)]
    arguments = [
        f"{m // 60}° {m % 60:2}′".replace("  ", " \u2007")
        if m % 60 == 0 or m == first
        else f"{m % 60}′"
        for m in minutes[:-1]
    ]
    found = [("φ", "argument", arguments)]
    for heading, formula, places, differences in columns:
        values = [hilfstafeln.value(formula, Fraction(m, 60), places=places) for m in minutes]
        figures = [jordan(value, formula) for value in values[:-1]]
        if omitted and formula.startswith("log"):
            figures = [
                figure[6:] if row % 10 and figure[:6] == figures[row - 1][:6] else figure
                for row, figure in enumerate(figures)
            ]
        found.append((heading, "value", figures))
        if differences:
            steps = (abs(b - a).scaleb(7) for a, b in pairwise(values))
            found.append(("Diff.", "difference", [f"{d:f}".replace(".", "·") for d in steps]))
    return found


def set_page(rng, face, rows, blocks, misprints, table):
    """The clean page, and its cells."""
    em = round(rng.uniform(9, 10.5) * FINE / 72 * (1.1 if face == "Garamond" else 1))
    font = ImageFont.truetype(font_file(face), em, layout_engine=ImageFont.Layout.BASIC)
    signs = ImageFont.truetype(font_file("Old Standard"), em, layout_engine=ImageFont.Layout.BASIC)
    digit = max(map(font.getlength, "0123456789"))
    widths = {" ": 0.5 * digit, ".": 0.5 * digit, "·": 0.5 * digit, "′": 0.5 * digit}
    leading, padding = em * rng.uniform(1.05, 1.3), digit * rng.uniform(0.5, 1.3)
    table, omitted = table or rng.choice(TABLES), rng.random() < 0.7
    start = rng.randrange(20, 60) * 60
    columns = [
        column
        for block in range(blocks)
        for column in block_of(table, start + block * rows * table[0], rows, omitted)
    ]
    places = [
        (c, r) for c, column in enumerate(columns) if column[1] == "value" for r in range(rows)
    ]
    wrong = set(rng.sample(places, misprints))

    def length(figure):
        return sum(widths.get(sign, digit) for sign in figure)

    margin, top = 4 * em, 7.5 * em
    spans = [
        max(font.getlength(head), *map(length, figures)) + 2 * padding
        for head, _, figures in columns
    ]
    edges = margin + np.cumsum([0, *spans])
    baselines = [top + leading * (row + 1 + row // 10 * 0.6) for row in range(rows)]
    foot = baselines[-1] + 0.6 * em
    image = Image.new("L", (round(edges[-1] + margin), round(foot + margin)), 255)
    draw = ImageDraw.Draw(image)
    draw.text((edges.mean(), 4.5 * em), "Hilfstafeln für das Erdellipsoid.", 0, font, "ms")
    for y, weight in (top - 2 * em, 8), (top - 0.1 * em, 4), (foot, 8):
        draw.line([(edges[0], y), (edges[-1], y)], 0, weight)
    for at, x in enumerate(edges):
        heavy = at % (len(columns) // blocks) == 0
        draw.line([(x, top - 2 * em), (x, foot)], 0, 8 if heavy else 3)
    cells = []
    for c, (heading, role, figures) in enumerate(columns):
        draw.text(
            (edges[c : c + 2].mean(), top - 0.7 * em),
            heading,
            0,
            signs if c % (len(columns) // blocks) == 0 else font,
            "ms",
        )
        for r, (right, y) in enumerate(zip(figures, baselines, strict=True)):
            printed = misprinted(right, rng) if (c, r) in wrong else right
            x = left = edges[c + 1] - padding - length(printed)
            for sign in printed:
                width = widths.get(sign, digit)
                if not sign.isspace():
                    place = (x + width / 2, y + rng.gauss(0, em / 120))
                    draw.text(place, sign, 0, signs if sign in "°′" else font, "ms")
                x += width
            cells.append(Cell(printed, right, (left, y - 0.7 * em, x, y + 0.1 * em), role))
    return image, cells


def worn(image, cells, rng, dpi):
    """Uneven ink, skew, specks, blur, yellowed paper, grain and JPEG; or black and white alone."""
    noise = np.random.default_rng(rng.getrandbits(32))

    def clouds(shape, size):
        coarse = noise.standard_normal((shape[0] // size + 2, shape[1] // size + 2), np.float32)
        return cv2.resize(coarse, shape[::-1], interpolation=cv2.INTER_CUBIC)

    ink = cv2.GaussianBlur(1 - np.asarray(image, np.float32) / 255, (0, 0), 1.5)
    edge = rng.uniform(0.3, 0.45) + 0.05 * clouds(ink.shape, 150) + 0.06 * clouds(ink.shape, 5)
    ink = (ink > edge.clip(0.1)).astype(np.uint8) * 255
    for _ in range(round(ink.size / FINE**2 * rng.uniform(2, 12))):
        centre = rng.randrange(ink.shape[1]), rng.randrange(ink.shape[0])
        cv2.circle(ink, centre, rng.choice([1, 2, 2, 3, 3, 4, 5]), rng.choice([255, 255, 0]), -1)
    move = cv2.getRotationMatrix2D((image.width / 2, image.height / 2), rng.uniform(-2.5, 2.5), 1)
    ink = cv2.warpAffine(ink, move, image.size)
    ink = cv2.resize(ink, None, fx=dpi / FINE, fy=dpi / FINE, interpolation=cv2.INTER_AREA)
    ink = cv2.GaussianBlur(ink.astype(np.float32) / 255, (0, 0), rng.uniform(0.3, 0.5 + dpi / 500))
    paper = rng.uniform(195, 240) + 6 * clouds(ink.shape, dpi)
    grey = paper * (1 - rng.uniform(0.7, 0.9) * ink) + rng.uniform(2, 6) * clouds(ink.shape, 1)
    if dpi >= 300 and rng.random() < 0.3:
        scan = Image.fromarray(grey > 0.68 * paper)
    else:
        colours = (grey[..., None] * [1, 0.95, 0.82]).clip(0, 255).astype(np.uint8)
        buffer = io.BytesIO()
        Image.fromarray(colours).save(buffer, "JPEG", quality=rng.randrange(40, 86))
        scan = Image.open(buffer).copy()

    def moved(box):
        corners = np.array([(x, y, 1) for x in box[::2] for y in box[1::2]]) @ move.T * dpi / FINE
        return (*map(float, corners.min(0)), *map(float, corners.max(0)))

    return scan, [cell._replace(box=moved(cell.box)) for cell in cells]


def scan_of(seed, face=None, dpi=None, rows=60, blocks=None, misprints=8, table=None):
    rng = random.Random(seed)
    face = face or list(FACES)[seed % len(FACES)]
    dpi = dpi or rng.choice([150, 200, 250, 300, 400])
    page = set_page(rng, face, rows, blocks or rng.choice([1, 2]), misprints, table)
    return Scan(*worn(*page, rng, dpi), f"seed {seed}, {face}, {dpi} dpi")


def holds(box, other):
    """Whether the middle of the other box lies in this one."""
    x, y = (other[0] + other[2]) / 2, (other[1] + other[3]) / 2
    return box[0] <= x <= box[2] and box[1] <= y <= box[3]


def digits(text):
    return "".join(filter(str.isdecimal, text))
