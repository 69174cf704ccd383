import math
import zlib

import pytest
from proofread.readers.samples import HELVETICA, document, pdf, rows, set_at

from hilfstafeln import InputError, InputWarning
from hilfstafeln.proofread.readers import pdf as reader
from hilfstafeln.typeset.markup.pdf import compiled

TABLE = [[f"47° {row}0'", f"6.804 11{row}1", f"-{row}.00", "1"] for row in range(6)]
PLAIN = set_at(TABLE)


def turned(degrees):
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    return f"q {cos:f} {sin:f} {-sin:f} {cos:f} 300 300 cm 1 0 0 1 -200 -550 cm "


def shifted(dx, dy):
    return set_at(TABLE, lambda x, y: f"1 0 0 1 {x + dx} {y + dy}")


PAGES = {
    "plain": pdf(PLAIN),
    **{f"turned by {x}°": pdf(turned(x) + PLAIN + "Q") for x in (2, -4, 45, 90, 180, 181, 270)},
    **{f"shown at {x}°": pdf(PLAIN, page=f"/Rotate {x}") for x in (90, 180, 270)},
    "level words on a skewed page": pdf(
        set_at(TABLE, lambda x, y: f"1 0 0 1 {x - 0.04 * y} {y + 0.04 * x}")
    ),
    "each line at its own angle": pdf(
        set_at(TABLE, lambda x, y: f"1 {y % 5 / 500} {-(y % 5) / 500} 1 {x} {y}")
    ),
    "overprinted": pdf(PLAIN + shifted(0.3, 0) + shifted(0.3, 0.3) + shifted(0, 0.3)),
    "overprinted widely": pdf(PLAIN + shifted(0.9, 0)),
    "from the bottom": pdf("".join(reversed(PLAIN.splitlines(True)))),
    "spaced letters": pdf(set_at(TABLE, state="1.5 Tc")),
    "type scaled by the matrix": pdf(
        set_at(TABLE, lambda x, y: f"10 0 0 10 {x} {y}").replace("10 Tf", "1 Tf")
    ),
    "padded": pdf(PLAIN) + bytes(5000),
}


@pytest.mark.parametrize("name", PAGES)
def test_a_page_however_it_is_set(name):
    assert rows(PAGES[name]) == TABLE
    lefts = [line.placed[-1].left for line in document(PAGES[name]).pages[0].lines]
    assert max(lefts) - min(lefts) < 0.1


def test_words_are_placed_in_widths_of_a_digit():
    (page,) = document(pdf(PLAIN)).pages
    words = page.lines[1].words()
    assert (page.name, page.scanned, page.lines[1].number) == ("page 1", False, 2)
    assert [word.text for word in words] == ["47°", "10'", "6.804", "1111", "-1.00", "1"]
    assert (words[3].left, words[3].right) == pytest.approx(
        (180 / 5.56 + 5, 180 / 5.56 + 9), abs=0.05
    )


def test_a_watermark_stays_apart():
    mark = turned(45) + "BT /F 40 Tf 300 700 Td (DRAFT) Tj ET Q "
    assert rows(pdf(mark + PLAIN)) == [*TABLE, ["DRAFT"]]


def test_invisible_text_is_some_ocrs():
    assert document(pdf(set_at(TABLE, state="3 Tr"))).pages[0].scanned


def test_tesseracts_words_reach_over_their_spaces():
    words = "BT /F 10 Tf 3 Tr 100 600 Td (6.805 ) Tj 39 0 Td (4201 ) Tj 60 0 Td (42) Tj ET"
    assert rows(pdf(words, font="/Subtype/Type1/BaseFont/Courier")) == [["6.805 4201", "42"]]


def test_marks_and_rules_as_tex_sets_them():
    body = r"""\thispagestyle{empty}\begin{tabular}{r@{\qquad}r@{\,}|@{\,}r}\hline
    $47^\circ\,10'\,20''$ & 6.805\,4201 & 12 \\ \cline{3-3}
    $\bar{1}.234$ & $\overline{2}.345$ & 7 \\ \hline
    6.80\d{5} & 2.151$_n$ & $^*$0043 \\
    $1.2{\cdot}10^{-5}$ & 6.805$^1$ & diff $J_0$ \end{tabular}"""
    data = compiled(rf"\documentclass{{article}}\begin{{document}}{body}\end{{document}}").pdf
    assert rows(data) == [
        ["47° 10′ 20″", "6.805 4201", "12"],
        ["1\u0304.234", "2\u0304.345", "7"],
        ["6.805\u0323", "2.151n", "*0043"],
        ["1.2·10⁻⁵", "6.805¹", "diff J₀"],
    ]
    assert [word.ruled for word in document(data).pages[0].lines[0].words()] == [0, 0, 0, 0, 0, 1]


OTHER = set_at([["7777777777"] * 4] * 6, lambda x, y: f"1 0 0 1 {x + 2} {y + 1}")
FAR = set_at([["9"]], lambda x, y: "1 0 0 1 550 600")
WHITE = "1 g 0 0 600 800 re f 0 g "
IMAGE = "q %s cm BI /W 1 /H 1 /BPC 8 /CS /G /F /AHx ID FF> EI Q "
NOTE = "/Annots[<</Subtype/%s/Rect[%s]/C[1 1 1]/IC[1 1 1]>>]"
HIDING = {
    "cropped": pdf(PLAIN + FAR, page="/CropBox[50 300 500 700]"),
    "cropped and turned": pdf(PLAIN + FAR, page="/CropBox[50 300 500 700]/Rotate 90"),
    "cropped OCR": pdf("3 Tr " + PLAIN + FAR, page="/CropBox[50 300 500 700]"),
    "off the paper": pdf(PLAIN + FAR.replace("550", "-50")),
    "clipped": pdf(f"q 0 0 9 9 re W n {OTHER} Q {PLAIN}"),
    "clipped to a triangle": pdf(f"0 0 m 660 0 l 0 1800 l h W n {PLAIN}{FAR}"),
    "clipped within a word": pdf("0 0 345.6 800 re W n " + PLAIN.replace("(1)", "(1888)")),
    "painted over": pdf(OTHER + WHITE + PLAIN),
    "painted over and set again": pdf(PLAIN + WHITE + PLAIN),
    "under an image": pdf(PLAIN + FAR + IMAGE % "50 0 0 50 530 580"),
    "under an annotation": pdf(PLAIN + FAR, page=NOTE % ("Square", "530 580 580 630")),
    "white": pdf(f"1 g {OTHER} 0 g {PLAIN}"),
    "invisible": pdf(f"{PLAIN} 3 Tr {FAR}"),
    "a rule painted over": pdf("190 500 0.4 200 re f " + WHITE + PLAIN),
    "nothing, by white on black": pdf("0 0 600 800 re f 1 g " + PLAIN),
    "nothing, by a highlight": pdf(PLAIN, page=NOTE % ("Highlight", "0 0 600 800")),
    "nothing, by a comment": pdf(PLAIN, page=NOTE % ("Text", "180 590 200 610")),
}


@pytest.mark.parametrize("name", HIDING)
def test_what_the_page_does_not_show_is_not_there(name):
    assert rows(HIDING[name]) == TABLE


def test_a_figure_that_was_painted_over_and_corrected():
    old, new = (f"BT /F 10 Tf 100 600 Td ({x}) Tj ET " for x in ("2.34742", "2.34242"))
    assert rows(pdf(old + WHITE + new)) == [["2.34242"]]


def test_one_digit_that_was_painted_over_and_corrected():
    row = "BT /F 10 Tf 100 600 Td (220   2.34742) Tj ET 1 g 160 595 6 15 re f 0 g "
    data = pdf(row + "BT /F 10 Tf 160 600 Td (2) Tj ET", font="/Subtype/Type1/BaseFont/Courier")
    assert rows(data) == [["220", "2.34242"]]


def test_the_ocr_of_a_scan_among_typed_text_is_kept():
    data = pdf(PLAIN + IMAGE % "200 0 0 300 400 400" + "3 Tr " + FAR)
    assert (rows(data)[0][-1], document(data).pages[0].scanned) == ("9", True)


def test_text_under_the_image_of_the_page_is_ocr():
    data = pdf(PLAIN + IMAGE % "600 0 0 800 0 0")
    assert (rows(data), document(data).pages[0].scanned) == (TABLE, True)


@pytest.mark.parametrize("turn", [0, 90, 183])
def test_a_font_of_symbols_with_the_codes_of_digits(turn):
    """Its glyphs are the second and third content streams."""
    font = (
        "/Subtype/Type3/FontBBox[0 0 600 800]/FontMatrix[.001 0 0 .001 0 0]/FirstChar 49"
        "/LastChar 51/Widths[600 600 600]/Encoding<</Differences[49/one/two/three]>>"
        "/CharProcs<</one 7 0 R/two 9 0 R/three 11 0 R>>"
    )
    bar = "600 0 0 0 600 800 d1 40 270 520 50 re f "
    page = "".join(
        f"BT /G 10 Tf 100 {600 - 12 * n} Td ({n}) Tj /F 10 Tf (0.21) Tj ET " for n in (1, 2, 3)
    )
    glyphs = bar + "275 35 50 520 re f", bar, bar + "40 0 520 600 re f"
    data = pdf(turned(turn) + page + "Q", *glyphs, second_font=font)
    with pytest.warns(InputWarning, match="gives the sign . the code of '[12]'"):
        (read,) = reader.text_pages(data, [1])
    assert [line.text for line in read.lines] == ["+0.21", "−0.21", "\ufffd0.21"]


@pytest.mark.parametrize("size", [3, 5, 10, 30])
@pytest.mark.parametrize("font", ["Helvetica", "Times-Italic", "Courier"])
def test_no_true_letter_is_taken_for_a_sign_or_lost(font, size):
    text = "0123456789.,:'*°tTfxXlI/=~+-"
    page = f"BT /F 10 Tf 9 700 Td ({'8' * 40}) Tj /F {size} Tf 0 -99 Td ({text}) Tj ET"
    assert rows(pdf(page, font=HELVETICA.replace("Helvetica", font)))[1] == [text]


def test_chosen_pages_and_a_page_without_text():
    data = pdf(PLAIN, "0 0 9 9 re f", PLAIN)
    pages = reader.text_pages(data, [3, 2])
    assert [(x.name, len(x.lines), x.trouble) for x in pages] == [
        ("page 3", 6, ""),
        ("page 2", 0, reader.NO_TEXT),
    ]
    with pytest.raises(InputError, match="no page 4"):
        reader.text_pages(data, [4])


def test_a_path_is_read_in_place(tmp_path):
    path = tmp_path / "book.pdf"
    path.write_bytes(PAGES["padded"])
    assert [len(page.lines) for page in reader.text_pages(path)] == [6]
    path.write_bytes(REFUSED["would unpack"])
    with pytest.raises(InputError, match="would unpack"):
        reader.text_pages(path)


NUMBERED_GLYPHS = (
    "/Subtype/Type0/BaseFont/X/Encoding/Identity-H/DescendantFonts[<</Type/Font/BaseFont/X"
    "/Subtype/CIDFontType2/CIDSystemInfo<</Registry(Adobe)/Ordering(Identity)/Supplement 0>>>>]"
)
LOCK = f"/ID[<00><00>]/Encrypt<</Filter/Standard/V 1/R 2/P -4/O<{'1' * 64}>/U<{'2' * 64}>>>"
REFUSED = {
    "no text layer": pdf("0 0 9 9 re f"),
    "no Unicode": pdf("BT /F 10 Tf 9 9 Td <0017001A0011001300140015> Tj ET", font=NUMBERED_GLYPHS),
    "locked": pdf(PLAIN, trailer=LOCK),
    "cut off": pdf(PLAIN) + b"9 0 obj\n<<",
    "damaged": b"%PDF-1.5\nnothing\n%%EOF\n",
    "would unpack": pdf(zlib.compress(bytes(20 * 2**20))),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_refusals(cause):
    with pytest.raises(InputError, match=cause):
        document(REFUSED[cause])
