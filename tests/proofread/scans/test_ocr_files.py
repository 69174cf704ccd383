"""ALTO, hOCR and PAGE give the same page."""

import math
import re

import pytest

from hilfstafeln import InputError
from hilfstafeln.proofread.scans import pictures
from hilfstafeln.proofread.sources import read_sources

ROWS = [[str(n), f"{math.log10(n):.5f}", f"{math.sqrt(n):.4f}"] for n in range(10, 40)]


def boxed(rows=ROWS, sure=lambda text: 0.96):
    """Column by column, as engines often give them, and skewed by more than a row."""
    for c in range(3):
        for r, row in enumerate(rows):
            x, y = 100 + 400 * c - 2 * r, 100 + 40 * r + 22 * c
            yield row[c], x, y, x + 18 * len(row[c]), y + 26, sure(row[c])


def alto(words, image="", version=4):
    lines = "".join(
        f'<TextLine><String CONTENT="{text}" HPOS="{x}" VPOS="{y}" WIDTH="{right - x}" '
        f'HEIGHT="{bottom - y}" WC="{sure}"/></TextLine>'
        for text, x, y, right, bottom, sure in words
    )
    return (
        f'<?xml version="1.0"?><alto xmlns="http://www.loc.gov/standards/alto/ns-v{version}#">'
        "<Description><MeasurementUnit>pixel</MeasurementUnit><sourceImageInformation>"
        f"<fileName>{image}</fileName></sourceImageInformation></Description>"
        f"<Layout><Page><PrintSpace><TextBlock>{lines}</TextBlock></PrintSpace></Page></Layout>"
        "</alto>"
    )


def hocr(words, image=""):
    lines = "".join(
        f"<span class=ocr_line title='bbox 0 0 9 9'> <span class='ocrx_word' "
        f"title='bbox {x} {y} {right} {bottom}; x_wconf {sure * 100:.0f}'>"
        f"<b>{text}</b></span></span><br>"
        for text, x, y, right, bottom, sure in words
    )
    return (
        f"<html><body><div class='ocr_page' title='image \"{image}\"'>{lines}</div></body></html>"
    )


def page_xml(words, image=""):
    lines = "".join(
        f'<pc:TextLine><pc:Coords points="{x},{y} {right},{y} {right},{bottom} {x},{bottom}"/>'
        f'<pc:TextEquiv conf="{sure}"><pc:Unicode>{text}</pc:Unicode></pc:TextEquiv></pc:TextLine>'
        for text, x, y, right, bottom, sure in words
    )
    return (
        '<pc:PcGts xmlns:pc="http://schema.primaresearch.org/PAGE/gts/pagecontent/2019-07-15">'
        f'<pc:Page imageFilename="{image}"><pc:TextRegion>{lines}</pc:TextRegion>'
        "</pc:Page></pc:PcGts>"
    )


FORMATS = pytest.mark.parametrize("written", [alto, hocr, page_xml])


def page_of(source):
    (page,) = read_sources(source)[1].pages
    return page


@FORMATS
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_rows_are_found_from_the_boxes(written, encoding):
    page = page_of(written(boxed()).encode(encoding))
    assert [line.text.split() for line in page.lines] == ROWS
    assert page.lines[1].placed[1].box == (498, 162, 624, 188)
    ends = [line.placed[2].right for line in page.lines]
    assert max(ends) - min(ends) < 0.5


@FORMATS
def test_the_engines_confidence_decides_what_a_word_may_do(written):
    words = boxed(sure=lambda text: {"10": 0.1, "1.00000": 0.7}.get(text, 0.96))
    first = page_of(written(words).encode()).lines[0].placed
    assert [(w.doubtful, w.unproven) for w in first] == [
        (True, True),
        (False, True),
        (False, False),
    ]


def test_an_engine_that_doubts_much_of_a_page_accuses_nothing_on_it():
    page = page_of(alto(boxed(sure=lambda text: 0.6 if len(text) == 2 else 0.99)).encode())
    assert all(word.unproven for line in page.lines for word in line.placed)


def test_rules_and_leaders_that_were_read_as_signs_part_words():
    page = page_of(alto([("12.....1.0792|3.4641]2.2894", 0, 0, 540, 26, 1)]).encode())
    assert [(word.text, word.ruled) for word in page.lines[0].placed] == [
        ("12", False),
        ("1.0792", False),
        ("3.4641", True),
        ("2.2894", True),
    ]


@FORMATS
def test_an_image_is_sought_only_beside_the_file(written, slip, tmp_path):
    (tmp_path / "ocr").mkdir()
    (tmp_path / "scan.png").write_bytes(slip.file())
    file = tmp_path / "ocr" / "words.xml"
    for name in "../scan.png", tmp_path / "scan.png", f"file://{tmp_path}/scan.png", "x" * 5000:
        file.write_text(written(boxed(), name))
        assert page_of(file).picture is None


def test_the_image_beside_the_file_decides_and_is_read_once(slip, tmp_path, monkeypatch):
    (tmp_path / "scan.png").write_bytes(slip.file())
    (tmp_path / "words.xml").write_text(alto(boxed(), r"D:\scans\scan.png", version=2))
    page = page_of(tmp_path)
    assert page.picture.file == tmp_path / "scan.png"
    assert len(page.lines) < len(ROWS)
    monkeypatch.setattr(pictures, "installed", lambda: False)
    assert len(page_of(tmp_path / "words.xml").lines) == len(ROWS)
    assert len(page_of(tmp_path).lines) == len(ROWS)


@FORMATS
@pytest.mark.parametrize("entity", ['"1.00000"', 'SYSTEM "other.txt"'])
def test_entities_are_refused(written, entity):
    body = written(boxed()).removeprefix('<?xml version="1.0"?>').replace("1.00000", "&a;")
    with pytest.raises(InputError, match="declares entities"):
        page_of(f"<!DOCTYPE x [<!ENTITY a {entity}>]>{body}".encode())


@FORMATS
def test_a_file_that_is_cut_off_is_refused(written):
    with pytest.raises(InputError, match="cut off"):
        page_of(written(boxed())[:3000].encode())


def test_boxes_without_size_are_refused():
    with pytest.raises(InputError, match="make no sense"):
        page_of(alto([("1.0792", 0, 0, 0, 0, 1)]).encode())


def texts(written):
    return [line.text.split() for line in page_of(written.encode()).lines]


def first_word(written):
    word = page_of(written.encode()).lines[0].placed[0]
    return word.text, word.doubtful, word.unproven


@pytest.mark.parametrize(
    ("word", "read"),
    [
        (
            "1<span class=alternatives><ins class=alt title='nlp 0.01'>0</ins>"
            "<del class=alt title='nlp 5'>8</del></span>",
            ("10", False, False),
        ),
        ("1<ins title='nlp 0.6'>0</ins><del title='nlp 0.8'>8</del>", ("10", False, True)),
        ("<span class=ocr_cinfo title='x_confs 99 20.5'>10</span>", ("10", True, True)),
        ("<i title='x_conf 99'>1</i>\n <i title='x_conf 60'>0</i>", ("10", False, True)),
        ("10<span id=lstm_choices_1><span title='x_confs 2'>7</span></span>", ("10", False, False)),
    ],
)
def test_hocr_gives_the_chosen_reading_and_its_least_sure_sign(word, read):
    assert first_word(hocr(boxed()).replace("<b>10</b>", word)) == read


def test_hocr_may_leave_out_the_end_tags_that_html_may():
    written = hocr(boxed()).removesuffix("</body></html>")
    assert texts(written.replace("<span class=ocr_line", "<p><span class=ocr_line")) == ROWS


@pytest.mark.parametrize(
    ("signs", "doubts"), [("0 1", (False, False)), ("04", (False, True)), ("9 0", (True, True))]
)
def test_altos_confidence_of_each_sign_counts(signs, doubts):
    written = alto(boxed()).replace('CONTENT="10"', f'CONTENT="10" CC="{signs}"')
    assert first_word(written) == ("10", *doubts)


@pytest.mark.parametrize("left_out", [' VPOS="100"| HEIGHT="26"', ' WIDTH="36"'])
def test_an_alto_word_without_a_whole_box_keeps_its_confidence(left_out):
    line = '<TextLine HPOS="100" VPOS="100" WIDTH="36" HEIGHT="26">'
    written = re.sub(left_out, "", alto([("10", 100, 100, 136, 126, 0.2)]))
    assert first_word(written.replace("<TextLine>", line)) == ("10", True, True)


@pytest.mark.parametrize("turns", [1, 2, 3])
@pytest.mark.parametrize(
    ("written", "plain", "turned"),
    [
        (alto, "<TextBlock", '<TextBlock ROTATION="{}"'),
        (hocr, "bbox 0 0 9 9", "bbox 0 0 9 9; textangle {}"),
        (page_xml, "<pc:TextRegion", '<pc:TextRegion orientation="{}"'),
    ],
)
def test_turned_text_is_read_along_its_lines(written, plain, turned, turns):
    words = list(boxed())
    for _ in range(turns):
        words = [(text, y, 2000 - r, b, 2000 - x, sure) for text, x, y, r, b, sure in words]
    page = page_of(written(words).replace(plain, turned.format(90 * turns)).encode())
    assert [line.text.split() for line in page.lines] == ROWS
    assert page.lines[0].placed[0].box == words[0][1:5]


def test_a_word_of_page_xml_has_the_confidence_of_its_line():
    word = (
        '<pc:Word><pc:Coords points="0,0 36,26"/>'
        "<pc:TextEquiv><pc:Unicode>10</pc:Unicode></pc:TextEquiv></pc:Word></pc:TextLine>"
    )
    written = page_xml([("10", 0, 0, 36, 26, 0.1)]).replace("</pc:TextLine>", word)
    assert first_word(written) == ("10", True, True)


@pytest.mark.parametrize("holder", ["TextRegion", "TableCell"])
def test_page_xml_may_have_its_text_on_a_region_or_a_cell_alone(holder):
    whole = page_xml([("\n".join(map("  ".join, ROWS)), 0, 0, 360, 900, 1)])
    written = whole.replace("TextLine", holder).replace(
        "<pc:TextEquiv", '<pc:TextLine><pc:Coords points="0,0 9,9"/></pc:TextLine><pc:TextEquiv'
    )
    assert texts(written) == ROWS
