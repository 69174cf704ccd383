"""Plain text, CSV, Markdown and JSON, in every encoding."""

import csv
import io
import random

import pytest
from proofread.readers.samples import cells, document, rows

from hilfstafeln import InputError, files
from hilfstafeln.proofread.page import WIDE_GAP
from hilfstafeln.proofread.readers import limits


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("45,6.80,6.81\n46,6.82,6.83\n", [["45", "6.80", "6.81"], ["46", "6.82", "6.83"]]),
        ("45;6,80\n46;6,82\n", [["45", "6,80"], ["46", "6,82"]]),
        (
            "28 00;2\u0304.5094\n28 10;2\u0304.5095\n",
            [["28 00", "2\u0304.5094"], ["28 10", "2\u0304.5095"]],
        ),
        ("45\t\t6,80\n46\t1\t6,82", [["45", "", "6,80"], ["46", "1", "6,82"]]),
        ('44,"6,365\n","6,387"\n45, "\n6,3",1', [["44", "6,365", "6,387"], ["45", "6,3", "1"]]),
        ('"Breite,\nGrad";"log\n\nN"\n1;2', [["Breite, Grad", "log N"], ["1", "2"]]),
        ('10;";0776\n20;";0903', [["10", '"', "0776"], ["20", '"', "0903"]]),
        ('10;1;"\n20;2;"', [["10", "1", '"'], ["20", "2", '"']]),
        ('";10;";1\n";20;";2', [['"', "10", '"', "1"], ['"', "20", '"', "2"]]),
        ('10";" 0776\n20";" 0903', [['10"', '" 0776'], ['20"', '" 0903']]),
        ('"1°2\'3""",",805"\n', [["1°2'3\"", ",805"]]),
        ("1;2" + ";" * 1000 + "\n" + ";" * 1001, [["1", "2"]]),
        ("   │ 10 │ 0776\n48 │ 20 │ 0903", [["", "10", "0776"], ["48", "20", "0903"]]),
        ("\x1b[1m45\x1b[0m   6.80\f\n", ["45   6.80"]),
        ('="10",="0.1700"\n="11",="1,000"\n', [["10", "0.1700"], ["11", "1,000"]]),
        ('"=""10""";"=""0,1700"""\n11;=""\n', [["10", "0,1700"], ["11", ""]]),
        ('10\t="0,1700"\t=A1\n', [["10", "0,1700", "=A1"]]),
        ("  1   1;02,50\n  2   2;05,38\n", ["  1   1;02,50", "  2   2;05,38"]),
        ('1,"1;02,50"\n2,"2;05,38"\n', [["1", "1;02,50"], ["2", "2;05,38"]]),
        ("1°  1;2,50\n2°  2;5,38\n", ["1°  1;2,50", "2°  2;5,38"]),
        ("45;12,34\n46;12,56\n", [["45", "12,34"], ["46", "12,56"]]),
        ("[[45, 6.80], [46, null]]", [["45", "6.80"], ["46", ""]]),
        ("```json\n// radii\n[[45, 6.80]]\n```\n", [["45", "6.80"]]),
        ('[{"B": 45}, {"B": 46, "\\ud800": "x"}]', [["B", "?"], ["45", ""], ["46", "x"]]),
    ],
)
def test_cells(text, expected):
    assert rows(text) == expected


@pytest.mark.parametrize("mark", ",;\t")
def test_what_the_csv_module_writes(mark):
    chance, stream = random.Random(mark), io.StringIO()
    pieces = ["6.805", "6,805 1", "47°10'20\"", "0776\n0903", "12\n", "", "log N, m"]
    table = [[f"{row}.0", "1.5", *chance.choices(pieces, k=3)] for row in range(300)]
    csv.writer(stream, delimiter=mark).writerows(table)
    assert rows(stream.getvalue()) == [[" ".join(cell.split()) for cell in row] for row in table]


def test_lines_are_numbered_as_an_editor_does():
    (page,) = document('a,b\n\n1,"2\n"\r\n3,"4"\n').pages
    assert [line.number for line in page.lines] == [1, 3, 5]


def test_a_stray_quote_swallows_no_table():
    assert len(rows('0;"1\n' + "1;2\n" * 30 + '2;3"\n')) == 32


@pytest.mark.parametrize(
    ("text", "first", "rivals"),
    [
        ("45   6,80   6,81\n", "45   6,80   6,81", []),
        ("45 6,80 6,81\n", "45 6,80 6,81", [["45 6", "80 6", "81"]]),
        ("45,680\n", ["45", "680"], ["45,680"]),
        ("6,356,080\n", ["6", "356", "080"], ["6,356,080"]),
        ("45,6.80,6.81\n", ["45", "6.80", "6.81"], []),
        ("1 2 | **3** 4\n", ["1 2", "3 4"], ["1 2 | 3 4"]),
        ("1\t2\n3\t\t4\n", ["1", "2"], ["1       2"]),
        ("1;2.5\n" * 3 + "see page 12\n" * 9, "1;2.5", [["1", "2.5"]]),
        ("1 0,5 " * 500, "1 0,5 " * 500, []),
    ],
)
def test_an_ambiguous_separator_leaves_a_rival(text, first, rivals):
    read = document(text)
    assert cells(read.pages[0].lines[0]) == first
    assert [cells(pages[0].lines[0]) for pages in read.rivals] == rivals


@pytest.mark.parametrize("around", ["See page 1234567890.\n", "| 1234567 | 7654321 |\n"])
def test_a_tab_parts_cells_in_a_fence_even_just_before_a_tab_stop(around):
    read = document(around * 20 + "```\n" + "101\t1030301\t102\n" * 3 + "```\n")
    _, cube, last = read.pages[0].lines[-2].words()
    assert last.left - cube.right > WIDE_GAP


def test_a_short_table_of_tabs_in_a_long_text_is_cut_at_them():
    (pages,) = document("See page 1234567890.\n" * 20 + "101\t\t102\n" * 3).rivals
    assert cells(pages[0].lines[-1]) == ["101", "", "102"]


def test_markdown():
    text = r"""
| $\varphi$ | N\*cos(phi) | [log N](https://example.org/1)[^1] |
|---:|:--:|---|
| $47^\circ 10'$ | **6.80**<sup>1</sup> | $\bar{1}.234\,5$ |
| 47<sup>o</sup>20&prime; | *0043 | \(1.2\times10^{-5}\) |
| $\begin{array}{c}1\end{array}$ & | 12<br>13 | \| |
"""
    assert rows(text) == [
        ["φ", "N*cos(phi)", "log N"],
        ["47° 10'", "6.80¹", "1\u0304.234 5"],
        ["47°20′", "*0043", "1.2×10⁻⁵"],
        ["c1 &", "12 13", "|"],
    ]


def test_only_a_last_line_without_its_end_is_abrupt():
    assert [document(text).ends_abruptly for text in ("1 2", "1 2\n", "1 2\n ")] == [1, 0, 0]


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        *(("B;log N\n47°10';6,805\n", x) for x in ("cp1252", "mac_roman", "cp850", "cp932")),
        *(("Krümmung;Länge\n47°;6·805\n", x) for x in ("cp1252", "mac_roman", "cp850")),
        *(("Krümmungshalbmesser für Höhe;1\n", x) for x in ("cp1252", "mac_roman", "cp850")),
        ("Degré du méridien, à l’équateur;1\n", "mac_roman"),
        ("Tübingen;Ålesund;São João;Øresund;Besançon;Þórshöfn;m²;km³;µm;½;§ 3;5 €\n", "cp1252"),
        ("47º10´;6\xa0356\xa0080;–12\n", "cp1252"),
        ("Szerokość;Długość łuku południka;Promień\n47°;1\n", "cp1250"),
        ("Zeměpisná šířka;Poloměr křivosti;Délka oblouku poledníku;Šťáva\n47°;1\n", "cp1250"),
        ("Широта;Радиус кривизны\n47°;1\n", "cp1251"),
        ("Широта;M\n47;1\n", "cp1251"),
        ("緯度,子午線曲率半径\n47°10′,1\n", "cp932"),
        ("緯度,子午線の長さ\n47,1\n", "cp932"),
        ("47 │ 6.805\n───┼──────\n", "cp850"),
        *(("Широта;47°\n", x) for x in ("utf-8", "utf-8-sig", "utf-16-le", "utf-16-be", "utf-32")),
    ],
)
def test_encodings(text, encoding):
    assert files.decode(text.encode(encoding), "it") == text


def test_a_line_added_to_utf_8_in_another_code_page():
    assert files.decode("1°\n2°\n".encode() + b"3\xb0\n", "it") == "1°\n2°\n3°\n"


def test_only_a_code_page_is_a_guess():
    guesses = [files.guessed_code_page("47°".encode(x)) for x in ("cp850", "utf-8", "utf-16")]
    assert guesses == ["code page 850", "", ""]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"45;6.80\n46;6.8\x001\n", "line 2 has a NUL byte"),
        ("45;6.80".encode("utf-16")[:-1], "cut off"),
        (b"[[1],\n[2],]", "damaged or cut off at line 2"),
        (b"\x1f\x8b\x08\x00", "compressed"),
        (rb"{\rtf1 45 6.80}", "RTF"),
        (b"1;" * 500, "more than 400 columns"),
        (b'"1";' * 500, "more than 400 columns"),
        (b"| 1 " * 500, "more than 400 columns"),
        (b"1 " * 1_300_001, "more than 1,300,000 cells or words"),
        (b"1;2;3\n" * 433_334, "more than 1,300,000 cells or words"),
    ],
    ids=lambda value: str(value[:20]),
)
def test_refusals(data, cause):
    with pytest.raises(InputError, match=cause):
        document(data)


@pytest.mark.parametrize(
    "text",
    [
        "1;;;;;\n" * 20,
        "<table>" + "<tr><td colspan=60>1" * 2 + "</table>",
        r"\begin{matrix}" + r"\multicolumn{60}{c}{1}&\\" * 2 + r"\end{matrix}",
        "[" + ",".join(f'{{"{name}":1}}' for name in range(11)) + "]",
    ],
)
def test_empty_cells_count_towards_the_limit(text, monkeypatch):
    assert rows(text)
    monkeypatch.setattr(limits, "MAX_CELLS", 100)
    with pytest.raises(InputError, match="more than 100 cells"):
        document(text)


def test_the_limit_on_lines(monkeypatch):
    monkeypatch.setattr(limits, "MAX_LINES", 10)
    assert len(rows("1\n\n" * 10)) == 10
    with pytest.raises(InputError, match="more than 10 lines"):
        document("1\n" * 11)


def test_words_are_counted_once_across_pieces():
    assert limits.count_words("123456 " * 30_000) == 30_000


@pytest.mark.parametrize("mark", [",", ";", "\t"])
@pytest.mark.parametrize("odd", ["10{}", "{}10′", "10{} ", "{}"])
def test_a_quoted_cell_may_begin_or_end_with_the_separator(mark, odd):
    written = [[f"{n}", "6.80", "6.81"] for n in range(5)]
    written[3][0] = odd.format(mark)
    out = io.StringIO()
    csv.writer(out, delimiter=mark, lineterminator="\n").writerows(written)
    assert rows(out.getvalue()) == [[cell.strip() for cell in row] for row in written]


def test_two_ditto_marks_side_by_side_are_no_quoted_cell():
    assert rows('1,6.80,6.81,6.82\n2,",",6.83\n')[1] == ["2", '"', '"', "6.83"]
