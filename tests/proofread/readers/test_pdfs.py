import math
import zlib

import pytest
from proofread.readers.samples import document, pdf, rows, set_at

from hilfstafeln import InputError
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
