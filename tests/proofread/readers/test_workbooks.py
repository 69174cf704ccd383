import re

import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import PatternFill
from proofread.readers.samples import document, members, rows, workbook, zipped

from hilfstafeln import InputError
from hilfstafeln.proofread.readers.number_formats import formatted

ACCOUNTING = r'_("$"* #,##0.00_);_("$"* \(#,##0.00\);_("$"* "-"??_);_(@_)'
SHEET = "xl/worksheets/sheet1.xml"


@pytest.mark.parametrize(
    ("value", "pattern", "shown"),
    [
        (0.1 + 0.2, "General", "0.3"),
        (-1e-7, "@", "-0.0000001"),
        (1.005, "0.00", "1.01"),
        (-0.001, "0.00", "0.00"),
        (-2.5, "0", "-3"),
        (43, "0000", "0043"),
        (6368906.846, "#,##0.00", "6368906.85"),
        (6368906.846, "#,##0.0,", "6368.9"),
        (6368906.846, "#\\ ###\\ ##0.0", "6 368 906.8"),
        (906.846, "#\\ ###\\ ##0.0", "906.8"),
        (6.80542006, "0.000\\ 0000", "6.805 4201"),
        (1.5, "0.0##", "1.5"),
        (1.23456, "0.0??", "1.235"),
        (2, "0.##", "2"),
        (1.5, ".00", "1.50"),
        (1234.5, ACCOUNTING, "1234.50"),
        (-1234.5, ACCOUNTING, "-1234.50"),
        (0, ACCOUNTING, "0.00"),
        (-1.5, "#,##0.00\\ [$€-407];[Red]\\-#,##0.00\\ [$€-407]", "-1.50"),
        (-1.5, "0.00;[Red]0.00", "-1.50"),
        (-1.5, "0.00;0.00-", "-1.50"),
        (-1.5, '0.000;0.000"n"', "1.500n"),
        (1.5, "+0.0;-0.0", "+1.5"),
        (12.34, '0.0" m2"', "12.3"),
        (12.34, '"Fr. "0.0" km"', "12.3"),
        (9.5, '0.000" − 10"', "9.500 − 10"),
        (150, "[<100]0.00;0.0", "150.0"),
        (0.055, "0.00%", "5.50%"),
        (6.80407755, "0.0000000E+00", "6.8040776E+00"),
        (-0.00099999, "0.00E+00", "-1.00E-03"),
        (0, "0.0E+0", "0.0E+00"),
        (12345, "##0.0E+0", "12.3E+03"),
        (1.25, "# ?/?", "1.25"),
        (4710, '0"°"00"′"', "47°10′"),
        (471020.55, "0\\°00\\'00.0\\\"", "47°10'20.6\""),
        (47.5, '0.00"g"', "47.50g"),
        (2 + 0.5 / 86400, "[h]:mm:ss.0", "48:00:00.5"),
        (2 + 10 / 1440, "h:mm", "48:10"),
        (14 / 24, "[$-409]h:mm:ss AM/PM", "14:00:00"),
        (2890.5 / 86400, "mm:ss.00", "48:10.50"),
        (-(47 + 1 / 6) / 24, "[h]\\°mm\\'ss\\\"", "-47°10'00\""),
        (45566, "d-mmm", "2024-10-01"),
    ],
)
def test_number_formats(value, pattern, shown):
    assert formatted(value, pattern) == shown


def test_a_sheet():
    def change(sheet):
        sheet["B3"].number_format = "0.00"
        sheet["C3"].number_format = "0.00E+00"
        sheet.merge_cells("B1:C1")
        sheet.merge_cells("A3:A4")
        sheet.merge_cells("B4:C4")
        sheet["XFD2"].fill = PatternFill("solid", fgColor="FF0000")
        sheet["ALL6"] = "a note"
        sheet["B2"] = CellRichText("V", TextBlock(InlineFont(vertAlign="superscript"), "2"))

    data = workbook([["B", "log\nN"], [True], [48, 6.8, 1234], [None, 6.9]], change)
    assert rows(data) == [
        ["B", "log N", "log N"],
        ["TRUE", "V²", ""],
        ["48", "6.80", "1.23E+03"],
        ["", "6.9", ""],
        ["", "", "", "", "a note"],
    ]
    assert [line.number for line in document(data).pages[0].lines] == [1, 2, 3, 4, 6]


def test_each_visible_sheet_is_a_page():
    def change(sheet):
        sheet.parent.create_sheet("Radii")["A1"] = 2
        sheet.parent.create_sheet("Old")["A1"] = 3
        sheet.parent["Old"].sheet_state = "hidden"

    pages = document(workbook([[1]], change)).pages
    assert [(page.name, x.page, x.text) for page in pages for x in page.lines] == [
        ("sheet Sheet", "sheet Sheet", "1"),
        ("sheet Radii", "sheet Radii", "2"),
    ]


def with_values(data, value):
    parts = members(data)
    parts[SHEET] = re.sub(rb"<v ?/>|<v></v>", b"<v>%s</v>" % value, parts[SHEET])
    return zipped(parts)


def test_formulas():
    data = workbook([[45, row, f"=SIN(B{row})"] for row in range(1, 9)])
    assert rows(with_values(data, b"0.5"))[0] == ["45", "1", "0.5"]
    for uncomputed in (data, with_values(data, b"0")):
        with pytest.raises(InputError, match="formulas have no stored values"):
            document(uncomputed)


def test_a_formula_that_is_only_a_text_needs_no_value():
    assert rows(workbook([[10, '="0.1700"']] * 4))[0] == ["10", "0.1700"]


def test_formulas_without_values_beside_a_table():
    assert rows(workbook([[row, 6.805, "=A1"] for row in range(9)]))[0] == ["0", "6.805", "=A1"]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (workbook([]), "empty"),
        (workbook([range(401)]), "more than 400 columns"),
        (zipped({"xl/workbook.bin": b""}), "no xlsx"),
        (zipped(members(workbook([[1]])) | {SHEET: b"<row><c"}), "damaged"),
        (zipped({"xl/a": b"</c>" * 1_300_001}), "more than 1,300,000 cells"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals(data, cause):
    with pytest.raises(InputError, match=cause):
        document(data)
