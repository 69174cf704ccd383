"""The first look alone gives each figure whole, and makes no figure of what is none."""

import math
import random

import pytest
from PIL import Image, ImageDraw, ImageFont
from proofread.scans.press import font_file
from proofread.scans.test_images import pages_of, saved

from hilfstafeln.proofread.page import Query

ROWS = [[str(n), f"{math.sin(n):.5f}", f"{math.log(n):.4f}"] for n in range(1, 7)]
LEADING, RIGHTS = 40, (100, 320, 510)


def font(face="Schola", size=28):
    if not (file := font_file(face)):
        pytest.skip("needs fonts-texgyre")
    return ImageFont.truetype(file, size)


def table(rows=ROWS, face="Schola", size=(600, 320), rights=RIGHTS, top=60):
    image = Image.new("L", size, "white")
    draw = ImageDraw.Draw(image)
    for r, row in enumerate(rows):
        for right, figure in zip(rights, row, strict=True):
            sign = "-" if face == "Cursor" else "−"
            draw.text((right, top + LEADING * r), figure.replace("-", sign), 0, font(face), "rs")
    return image, draw


def read(image):
    return [[line.text.split() for line in page.lines] for page in pages_of(saved(image))]


def test_a_typewriters_point_parts_no_figure():
    assert read(table(face="Cursor")[0]) == [ROWS]


def test_broken_rules_and_specks_are_no_ones_but_a_column_of_ones_is_kept():
    rows = [[*row, "1"] for row in ROWS]
    image, draw = table(rows, rights=(*RIGHTS, 580), size=(700, 320))
    rng = random.Random(1)
    for x in 30, 140, 360, 660:
        y = 20
        while y < 290:
            draw.line([(x, y), (x, y := y + rng.randrange(10, 36))], 0, 2)
            y += rng.randrange(8, 30)
    assert read(image) == [rows]


def test_specks_before_a_minus_do_not_make_it_a_leader():
    image, draw = table()
    left = RIGHTS[1] - font().getlength(ROWS[3][1].replace("-", "−"))
    box = draw.textbbox((left, 60 + 3 * LEADING), "−", font(), "ls")
    y = next(y for y in range(int(box[1]), int(box[3]) + 1) if image.getpixel((left + 8, y)) < 128)
    for x in left - 8, left - 15:
        draw.ellipse((x - 2, y - 1, x + 1, y + 2), 0)
    assert read(image)[0][3][1].lstrip(".·") == ROWS[3][1]


def test_a_figure_that_has_lost_its_point_is_one_word_and_accuses_nobody():
    image, draw = table(face="Cursor")
    pitch = font("Cursor").getlength("0")
    draw.rectangle((RIGHTS[2] - 5 * pitch, 115, RIGHTS[2] - 4 * pitch, 145), "white")

    def queries(page):
        line = page.lines[2]
        assert line.text == "3 0.14112 10986"
        word = line.placed[2]
        return [Query(line, word.left, word.right, (word,), "00001")]

    word = pages_of(saved(image), queries=queries)[0].lines[2].placed[2]
    assert (word.text, word.unproven) == ("10986", True)


def test_a_small_table_is_read_among_larger_prose():
    image, draw = table(size=(1100, 800), top=500)
    for row, words in enumerate(
        ["The bodies which fall freely describe", "in the first 3 seconds, by the table,"] * 3
    ):
        draw.text((30, 30 + 66 * row), words, 0, font(size=48))
    assert read(image)[0][-6:] == ROWS


def test_streaks_in_the_fold_do_not_join_facing_pages():
    image, draw = table(size=(1500, 1000))
    image.paste(table()[0], (920, 17))
    rng = random.Random(2)
    for y in range(30, 960, 50):
        x = rng.randrange(660, 860)
        draw.line([(x, y), (x, y + 18)], 0, 3)
    assert read(image) == [ROWS, ROWS]
