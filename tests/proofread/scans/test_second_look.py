"""What a cell should read never makes it right, and only a plain reading makes it wrong."""

from dataclasses import replace
from itertools import groupby, product

import numpy as np
import pytest
from PIL import ImageDraw, ImageFilter
from proofread.scans.press import TABLES, digits, holds

from hilfstafeln.proofread.page import Line, Query
from hilfstafeln.proofread.scans import first_look, readings
from hilfstafeln.proofread.scans.network import ALPHABET
from hilfstafeln.proofread.scans.pictures import Picture
from hilfstafeln.proofread.scans.second_look import looked_again
from hilfstafeln.proofread.sources import read_sources


def asked(scan, expectations, with_words=True):
    """For each (cell, expected), the word that stands there after the second look."""

    def found(page, cell):
        return [(line, w) for line in page.lines for w in line.placed if holds(cell.box, w.box)]

    def queries(page):
        for cell, expected in expectations:
            lines, words = zip(*found(page, cell), strict=True)
            yield Query(lines[0], words[0].left, words[-1].right, words * with_words, expected)

    (page,) = read_sources(scan.file(), queries=lambda page: list(queries(page)))[1].pages
    cells = [[word for _, word in found(page, cell)] for cell, _ in expectations]
    return [words[-1]._replace(text="".join(word.text for word in words)) for words in cells]


def other(figure):
    return figure[:-1] + str((int(figure[-1]) + 5) % 10)


@pytest.mark.parametrize("with_words", [True, False])
def test_the_print_is_read_whatever_is_expected(slip, with_words):
    a, b, c, d = slip.values[:4]
    expectations = [(a, other(a.printed)), (b, b.printed + "7"), (c, "-" + c.printed), (d, "")]
    words = asked(slip, expectations, with_words)
    assert [word.text for word in words] == [cell.printed.replace(" ", "") for cell in (a, b, c, d)]
    assert not any(word.doubtful for word in words)
    # A digit or a sign that is missing may have faded, so only the first may accuse.
    assert [word.unproven for word in words] == [False, True, True, True]


def test_a_column_that_is_drawn_too_narrow_cuts_no_digit_off(slip):
    def queries(page):
        line = page.lines[-1]
        word = max(line.placed, key=lambda word: len(word.text))
        return [Query(line, word.left + 1, word.right, (), word.text[1:])]

    once, twice = (read_sources(slip.file(), queries=q)[1].pages[0] for q in (None, queries))
    assert digits(twice.lines[-1].text) == digits(once.lines[-1].text)


def test_a_blotted_digit_is_neither_right_nor_wrong(slip):
    image, cells = slip.image.copy(), slip.values[:4]
    for cell in cells:
        _, top, right, bottom = map(round, cell.box)
        digit = (right - 11, top, right, bottom)
        image.paste(image.crop(digit).filter(ImageFilter.MinFilter(7)), digit)
    words = asked(slip._replace(image=image), [(cell, cell.printed) for cell in cells])
    for word, cell in zip(words, cells, strict=True):
        assert word.unproven
        assert word.doubtful or digits(word.text) != digits(cell.printed)


def sheet_of(scan):
    (on,), _ = first_look.prints_in(Picture(scan.file()), None)
    return first_look.sheet_of(on, "")


@pytest.fixture(scope="module")
def sheet(slip):
    return sheet_of(slip)


def queries_for(line, known, **where):
    return [Query(known, w.left, w.right, (), w.text, **where) for w in line.placed[-2:]]


@pytest.mark.parametrize(
    ("row", "known", "towards", "share"), [(-2, -3, -1, 0.5), (-1, -2, -3, -1), (-3, -2, -1, -1)]
)
def test_a_row_that_was_missed_becomes_a_line(sheet, row, known, towards, share):
    lines, missed = sheet.lines, sheet.lines[row]
    places = {word: place for word, place in sheet.places.items() if word not in missed.placed}
    without = replace(sheet, lines=[line for line in lines if line is not missed], places=places)
    asked = queries_for(missed, lines[known], towards=lines[towards], share=share)
    found = looked_again(without, asked).lines
    assert [line.number for line in found] == [line.number for line in lines]
    assert [(w.text, w.doubtful) for w in found[row].placed] == [(q.expected, False) for q in asked]
    # If the row is there after all, it is not made twice.
    assert [x.text for x in looked_again(sheet, asked).lines] == [x.text for x in lines]


@pytest.mark.parametrize("share", [0.5, -1, -40])
def test_no_row_is_found_where_none_is_printed(sheet, share):
    asked = queries_for(sheet.lines[-1], sheet.lines[-1], towards=sheet.lines[-2], share=share)
    assert [x.text for x in looked_again(sheet, asked).lines] == [x.text for x in sheet.lines]


def test_a_cell_is_cut_whole_across_a_rule(scan_of):
    scan = scan_of(7, "Schola", 200, rows=6, blocks=1, misprints=0, table=TABLES[3])
    first, last = scan.values[0], scan.values[5]  # 4 429 084.790: the rule goes in the second gap
    ends = [
        (box[2] - (box[2] - box[0]) * 6.75 / 11.5, box[at])
        for box, at in ((first.box, 1), (last.box, 3))
    ]
    ImageDraw.Draw(scan.image).line(ends, "black", 2)
    sheet, cell = sheet_of(scan), scan.values[2]
    line, words = next(
        (x, ws) for x in sheet.lines if (ws := [w for w in x.placed if holds(cell.box, w.box)])
    )
    assert words[-1].ruled
    query = Query(line, words[0].left, words[-1].right, (), other(cell.printed))
    found = looked_again(sheet, [query]).lines[line.number - 1].placed
    assert [(w.text, w.doubtful, w.unproven) for w in found if holds(cell.box, w.box)] == [
        (cell.printed.replace(" ", ""), False, False)
    ]


def test_two_cells_that_were_read_as_one_word_are_parted(sheet):
    *others, a, b = (last := sheet.lines[-1]).placed
    both, places = a._replace(text=a.text + b.text, right=b.right), dict(sheet.places)
    one, two = places.pop(a), places.pop(b)
    places[both] = one._replace(right=two.right, blots=np.append(one.blots, two.blots))
    line = Line.of_words(last.number, [*others, both])
    merged = replace(sheet, lines=[*sheet.lines[:-1], line], places=places)
    assert looked_again(merged, queries_for(last, line)).lines[-1].text == last.text


def test_the_forward_sum_is_the_sum_over_all_paths():
    signs = [0, ALPHABET.index("1"), ALPHABET.index("7"), ALPHABET.index(".")]
    chances = np.zeros((5, len(ALPHABET)), np.float32)
    chances[:, signs] = np.random.default_rng(0).dirichlet(np.ones(4), 5)
    sums = {}
    for path in product(signs, repeat=5):
        read = digits("".join(ALPHABET[sign] for sign, _ in groupby(path)))
        sums[read] = sums.get(read, 0) + chances[range(5), path].prod()
    for read, total in sums.items():
        assert readings.chance_of_digits(chances, read) == pytest.approx(total, rel=1e-4)
