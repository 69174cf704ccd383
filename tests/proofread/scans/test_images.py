"""Every kind of image gives the same lines, with boxes where a viewer shows the figures."""

import io
import os
import re
import struct
import subprocess
import sys
import zlib

import numpy as np
import pypdfium2
import pytest
from PIL import Image, ImageDraw, ImageFont, ImageOps
from proofread.scans.press import digits, font_file, holds

from hilfstafeln import InputError
from hilfstafeln.proofread.scans import pictures
from hilfstafeln.proofread.sources import read_sources


def saved(image, kind="PNG", **options):
    buffer = io.BytesIO()
    image.save(buffer, kind, **options)
    return buffer.getvalue()


def pages_of(source, **options):
    return read_sources(source, **options)[1].pages


def assert_read(page, scan, moved=lambda box: box):
    assert page.scanned
    for cell in scan.values:
        found = [
            (line, w) for line in page.lines for w in line.placed if holds(moved(cell.box), w.box)
        ]
        assert digits("".join(word.text for _, word in found)) == digits(cell.printed)
        assert len({line for line, _ in found}) == 1


def transparent(image):
    ink = Image.new("RGBA", image.size, "black")
    ink.putalpha(ImageOps.invert(image.convert("L")))
    return saved(ink)


def with_exif_rotation(image):
    exif = Image.Exif()
    exif[0x0112] = 6
    return saved(image.rotate(90, expand=True), "JPEG", exif=exif, quality=95)


def plain_pgm(image):
    pixels = np.asarray(image.convert("L")).ravel()
    head = f"P2\r\n# a scan\n{image.width} {image.height} 255\n"
    return (head + " ".join(map(str, pixels.tolist()))).encode()


def as_cielab(image):
    neutral = Image.new("L", image.size, 128)
    return saved(Image.merge("LAB", [image.convert("L"), neutral, neutral]), "TIFF")


KINDS = {
    "cielab": as_cielab,
    "plain pgm": plain_pgm,
    "pgm on one line": lambda image: saved(image.convert("L"), "PPM").replace(b"\n", b" ", 2),
    "exif": with_exif_rotation,
    "tiff": lambda image: saved(image, "TIFF", compression="tiff_lzw"),
    "jpeg 2000": lambda image: saved(image, "JPEG2000"),
    "webp": lambda image: saved(image, "WEBP", quality=95),
    "16 bits": lambda image: saved(Image.fromarray(np.uint16(image.convert("L")) * 257)),
    "transparent": transparent,
    "pdf": lambda image: saved(image, "PDF", resolution=200, quality=95),
}


@pytest.mark.parametrize("kind", KINDS)
def test_each_format_gives_the_pixels_that_a_viewer_shows(slip, kind):
    picture = pictures.Picture(KINDS[kind](slip.image), in_pdf=kind == "pdf")
    assert kind == "pdf" or pictures.is_image(picture.file)
    with picture.opened() as image:
        assert image.size == slip.image.size
        assert np.corrcoef(np.ravel(image), np.ravel(slip.image.convert("L")))[0, 1] > 0.97


def test_a_plain_bitmap_is_an_image_and_a_table_of_points_is_none():
    bitmap = b"P1 3 1\n010"
    assert pictures.is_image(bitmap)
    with pictures.Picture(bitmap).opened() as image:
        assert np.ravel(image).tolist() == [255, 0, 255]
    assert not pictures.is_image(b"P1 10 20\nP2 30 40\n")


@pytest.mark.parametrize(
    ("kind", "options", "size"),
    [
        ("TIFF", {"dpi": (200, 100)}, (40, 60)),
        ("PNG", {"dpi": (100, 200)}, (80, 30)),
        ("JPEG", {"dpi": (200, 100)}, (40, 60)),
        ("JPEG", {"dpi": (300, 1)}, (40, 30)),
        ("TIFF", {"tiffinfo": {274: 6}}, (30, 40)),
        ("TIFF", {"tiffinfo": {274: 6}, "dpi": (200, 100)}, (60, 40)),
    ],
)
def test_a_file_is_shown_upright_and_with_square_pixels(tmp_path, kind, options, size):
    stored = Image.linear_gradient("L").resize((40, 30))
    stored.save(file := tmp_path / "image", kind, **options)
    shown = stored.rotate(-90, expand=True) if "tiffinfo" in options else stored
    with pictures.Picture(file).opened() as image:
        assert image.size == size
        assert abs(np.asarray(image, int) - shown.resize(size)).max() < 9


def test_reading_a_scan_leaves_the_home_folder_empty(slip, tmp_path):
    (home := tmp_path / "home").mkdir()
    kept = {k: v for k, v in os.environ.items() if not k.startswith(("ORT_", "XDG_"))}
    program = (
        "import os, sys; from hilfstafeln.proofread.sources import read_sources;"
        "assert read_sources(sys.stdin.buffer)[1].pages[0].lines;"
        "assert os.environ['ORT_DISABLE_TELEMETRY'] == '1'"
    )
    environment = kept | {"HOME": str(home)}
    subprocess.run([sys.executable, "-c", program], input=slip.file(), env=environment, check=True)
    assert list(home.iterdir()) == []


@pytest.mark.parametrize("turns", [1, 2, 3])
def test_a_page_that_lies_on_its_side_keeps_the_boxes_of_the_image(slip, turns):
    def moved(box):
        width, height = slip.image.size
        for _ in range(turns):
            box, width, height = (box[1], width - box[2], box[3], width - box[0]), height, width
        return box

    (page,) = pages_of(saved(slip.image.rotate(90 * turns, expand=True)))
    assert_read(page, slip, moved)
    assert page.picture.turns == 4 - turns


@pytest.mark.parametrize("turns", [0, 1])
def test_lines_that_are_set_tight_are_not_taken_for_columns(scan_of, turns):
    rows = [[str(7919 * (row + 3 * column) + 1000)[-4:] for column in range(3)] for row in range(6)]
    font = ImageFont.truetype(font_file("Old Standard"), 30)
    image = Image.new("L", (320, 220), "white")
    for (r, c), figure in np.ndenumerate(rows):
        ImageDraw.Draw(image).text((40 + 85 * c, 20 + 28 * r), figure, "black", font)
    (page,) = pages_of(saved(image.rotate(90 * turns, expand=True)))
    assert [line.text.split() for line in page.lines] == rows


def test_a_negative_is_read(slip):
    assert_read(*pages_of(saved(ImageOps.invert(slip.image))), slip)


def test_an_open_book_is_two_pages(slip):
    width, height = slip.image.size
    spread = Image.new("RGB", (2 * width + 14, height))
    for left in 0, width + 14:
        spread.paste(slip.image, (left, 0))
    left, right = pages_of(saved(spread))
    assert (left.name, right.name) == ("page 1, left", "page 1, right")
    assert_read(left, slip)
    assert_read(right, slip, lambda b: (b[0] + width + 14, b[1], b[2] + width + 14, b[3]))


def test_pages_are_chosen_and_progress_is_told(slip):
    blank = Image.new("RGB", (200, 300), "white")
    book = saved(blank, "TIFF", save_all=True, append_images=[blank, *[slip.image.copy()] * 2])
    told = []
    pages = pages_of(book, pages="2-3", progress=lambda *now: told.append(now))
    assert [(page.name, page.trouble, bool(page.lines)) for page in pages] == [
        ("page 2", "", False),
        ("page 3", "", True),
    ]
    assert [page.number for page in pages + pages_of(b"1 2\n")] == [2, 3, 1]
    assert told[-2:] == [(1, 2), (2, 2)]
    with pytest.raises(InputError, match="no page 5: the input ends with page 4"):
        pages_of(book, pages=[1, 5])


def test_the_preview_in_a_tiff_is_no_page():
    page, preview = Image.new("L", (40, 40)), Image.new("L", (10, 10))
    preview.encoderinfo = {"tiffinfo": {254: 1}}
    assert pictures.frames_in(
        saved(page, "TIFF", save_all=True, append_images=[preview, page.copy()])
    ) == [0, 2]


@pytest.mark.parametrize("pages", ["", "0", "3-2", "a", "1,,2", "٣", "9" * 5000])
def test_pages_that_are_none_are_refused(pages):
    with pytest.raises(InputError, match="write them as 3-7"):
        pages_of(b"1 2\n", pages=pages)


def test_a_folder_is_a_book_whose_damaged_page_is_named(slip, tmp_path):
    (tmp_path / "p2.png").write_bytes(slip.file()[:3000])
    (tmp_path / "p3.png").write_bytes(b"")
    (tmp_path / "p10.png").write_bytes(slip.file())
    (tmp_path / "README.txt").write_text("Scanned in 2009")
    name, book = read_sources(tmp_path)
    assert name == str(tmp_path)
    assert [(page.name, bool(page.trouble)) for page in book.pages] == [
        ("p2.png", True),
        ("p3.png", True),
        ("p10.png", False),
    ]
    assert_read(book.pages[2], slip)


def with_text_layer(image, text):
    document = pypdfium2.PdfDocument(saved(image, "PDF", resolution=150, quality=95))
    page, raw = document[0], pypdfium2.raw
    layer = raw.FPDFPageObj_NewTextObj(document.raw, b"Helvetica", 10)
    raw.FPDFText_SetText(layer, (raw.FPDF_WCHAR * (len(text) + 1))(*map(ord, text)))
    raw.FPDFTextObj_SetTextRenderMode(layer, raw.FPDF_TEXTRENDERMODE_INVISIBLE)
    raw.FPDFPageObj_Transform(layer, 1, 0, 0, 1, 10, 20)
    raw.FPDFPage_InsertObject(page.raw, layer)
    page.gen_content()
    document.save(buffer := io.BytesIO())
    return buffer.getvalue()


def test_the_image_of_a_pdf_overrules_its_text_layer(slip, monkeypatch):
    both = with_text_layer(slip.image, "1234 5678")
    assert_read(*pages_of(both), slip)
    monkeypatch.setattr(pictures, "installed", lambda: False)
    assert pages_of(both)[0].lines[0].text == "1234 5678"


@pytest.mark.parametrize("kind", ["PNG", "PDF"])
def test_without_the_extra_its_command_is_given(slip, monkeypatch, kind):
    monkeypatch.setattr(pictures, "installed", lambda: False)
    with pytest.raises(InputError, match=re.escape("pip install 'hilfstafeln[scans]'")):
        pages_of(slip.file(kind))


def claiming(side):
    png = saved(Image.new("L", (1, 1)))
    header = b"IHDR" + struct.pack(">II", side, side) + png[24:29]
    return png[:12] + header + struct.pack(">I", zlib.crc32(header)) + png[33:]


def photograph():
    coarse = np.random.default_rng(1).integers(0, 256, (40, 50), np.uint8)
    return saved(Image.fromarray(coarse).resize((500, 400), Image.Resampling.BICUBIC), "JPEG")


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("data", "message"),
    [
        (claiming(10_000), "more than 80 million pixels"),
        (claiming(100_000), "more than 80 million pixels"),
        (photograph()[:2000], "cut off or damaged"),
        (b"II*\0 and no more", "cut off or damaged"),
        (photograph(), "no legible print"),
        (saved(Image.new("L", (1, 1))), "no legible print"),
        (saved(Image.new("L", (60_000, 30), 255)), "no legible print"),
    ],
    ids=["large", "huge", "cut off", "no TIFF", "photograph", "a pixel", "a ribbon"],
)
def test_an_image_of_no_use_gets_one_line(data, message):
    with pytest.raises(InputError, match=f"^the input: .*{message}.*$"):
        pages_of(data)
