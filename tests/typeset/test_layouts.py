"""The classic layouts, in plain text and through TeX."""

import re
import subprocess
from decimal import Context, Decimal
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st
from layouts import (
    ANGLE,
    BABBAGE,
    DEFINITIONS,
    DOT,
    SEMI_QUADRANTAL,
    definition,
    in_full,
    made,
    rows_of,
)
from pages import pages_of

from hilfstafeln import InputError, table
from hilfstafeln.appendix import stamps
from hilfstafeln.typeset.exports.data import csv

LOGS = [Decimal(n).log10(Context(prec=30)) for n in range(10000, 10500)]
SEVEN = Decimal("1e-7")
MANTISSAS = [str(log.quantize(SEVEN))[2:] for log in LOGS]


def words(text):
    return [line.split() for line in text.replace("|", " ").splitlines()]


def test_babbages_page_has_his_figures_in_his_places():
    rows = [row[:10] + row[10].split()[:1] for row in rows_of(table(BABBAGE).render())]
    lines = [" ".join(row).replace(DOT, "") for row in rows]
    # Model-transcribed from the printing of 1889, with a star for his small digit.
    assert lines[2] == "2 8677 9111 9544 9977 *0411 *0844 *1277 *1710 *2143 *2576"
    assert lines[3] == "3 0013009 3442 3875 4308 4741 5174 5607 6039 6472 6905"
    assert lines[20] == "1020 6002 6427 6853 7279 7704 8130 8556 8981 9407 9832"
    assert lines[49] == "9 7755 8169 8583 8997 9411 9824 *0238 *0652 *1066 *1479"
    figures = [*in_full([line.split()[1:] for line in lines], 4)]
    assert figures == [*MANTISSAS[:496], "*0238", "*0652", "*1066", "*1479"]
    raised = [cell.endswith(DOT) for row in rows for cell in row[1:]]
    assert raised == [log.quantize(SEVEN) > log for log in LOGS]


def test_the_margin_has_the_parts_that_babbage_prints():
    lines = [line[86:] for line in table(BABBAGE).render().splitlines()]
    head = next(i for i, line in enumerate(lines) if line.split()[-1:] == ["425"])
    parts = [int(line.split()[-1]) for line in lines[head + 1 : head + 10]]
    assert parts == [43, 85, 128, 170, 213, 255, 298, 340, 383]


@given(
    formula=st.sampled_from(["log10(x)+1", "1/x+1", "x^3", "sin(x*9)+2", "sqrt(x)*7"]),
    start=st.integers(100, 400),
    rows=st.integers(1, 130),
    across=st.sampled_from([2, 5, 10]),
    leading=st.integers(1, 4),
)
def test_leading_digits_never_mislead(tmp_path_factory, formula, start, rows, across, leading):
    text = definition(
        f"name = 'x'; from = {start / 100}; to = {(start + rows - 1) / 100}; step = 0.01",
        f"across = {across}; rules = 'columns'; rows = 60; paper = 'a3'",
        f"formula = '{formula}'; name = 'y'; places = 5; leading = {leading}; notation = 'plain'",
    )
    mine = made(tmp_path_factory.getbasetemp(), text)
    expected = [f"{cell:f}".replace(".", "") for cell in mine["y"]]
    tail = max(map(len, expected)) - leading
    figures = []
    for page in mine.render().split("\n\n\n"):
        figures += in_full([[x.replace(".", "") for x in row[1:]] for row in rows_of(page)], tail)
    assert len(figures) == rows
    for i, (figure, true) in enumerate(zip(figures, expected, strict=True)):
        if figure[0] == "*":  # in a page's last row: one more or less than the row's own
            own = int(expected[max(i - (start + i) % across, 0)]) // 10**tail
            assert (figure[1:], abs(int(true) // 10**tail - own)) == (true[-tail:], 1)
        else:
            assert int(figure) == int(true)


def test_leading_digits_down_a_column(tmp_path):
    text = definition(
        "name = 'x'; from = -2; to = 2; step = 1",
        "",
        "formula = '1000+3*x'; places = 0; leading = 1",
        "formula = 'x/1000'; places = 3; leading = 2",
    )
    assert words(made(tmp_path, text).render())[4:] == [
        ["-2", "0994", "-0.002"],
        ["-1", "997", "01"],
        ["0", "1000", "0.000"],
        ["1", "003", "01"],
        ["2", "006", "02"],
    ]


@pytest.mark.parametrize(
    ("formula", "figure"),
    [
        ("0.126", f"0.13{DOT}"),
        ("0.124", "0.12"),
        ("-0.126", f"-0.13{DOT}"),
        ("-0.124", "-0.12"),
        ("0.135", f"0.14{DOT}"),
        ("0.13-1e-40", f"0.13{DOT}"),
        ("0.13+1e-40", "0.13"),
        ("sin(30°)", "0.50"),
        ("log10(1000)", "3.00"),
        ("log10(0.5)", f"9.70{DOT}"),  # 9.69897
        ("log10(0.2)", "9.30"),  # 9.30103
    ],
)
def test_a_digit_is_marked_only_if_it_was_raised(tmp_path, formula, figure):
    text = definition("values = [0]", "", f"formula = '{formula}'; places = 2; raised = true")
    assert words(made(tmp_path, text).render())[-1] == ["0°", figure]


def test_the_foot_of_a_semi_quadrantal_page_is_true():
    text = table(SEMI_QUADRANTAL).render()
    lines, rows = words(text), rows_of(text)
    assert (lines[2], lines[-1]) == (["24°"], ["65°"])
    feet = [cell.strip() for cell in text.splitlines()[-3].split("|")]
    rows = [row for row in rows if row[0].isdigit()]
    assert [(row[0], row[-1]) for row in rows] == [(str(m), str(60 - m)) for m in range(61)]
    for function in ("sin", "tan", "cot", "cos"):
        true = table([f"log10({function}(phi))"], 65, 66, "1′", 5)
        printed = [Decimal(row[feet.index(f"log {function}")]) for row in reversed(rows)]
        assert printed == [(cell + 10) % 10 for cell in true[true.columns[0]]]


def test_each_degree_has_its_page_from_0_to_60():
    pages = table(SEMI_QUADRANTAL, "23:30", 25).render().split("\n\n\n")
    minutes = [[row[0] for row in rows_of(page) if row[0].isdigit()] for page in pages]
    assert [(page[0], page[-1]) for page in minutes] == [("30", "60"), ("0", "60")]
    assert [words(page)[-1] for page in pages] == [["66°"], ["65°"]]


def test_double_entry_by_minutes_with_mean_differences(tmp_path):
    lines = words(made(tmp_path, DEFINITIONS["minutes"]).render())
    assert " ".join(lines[3]) == "x 0′ 6′ 12′ 18′ 24′ 30′ 36′ 42′ 48′ 54′ 1′ 2′ 3′ 4′ 5′"
    assert lines[5][:3] + lines[5][-6:] == [
        "20°",
        "0,3420",
        "0,3437",
        "0,3567",
        "3",
        "5",
        "8",
        "11",
        "14",
    ]


@pytest.mark.parametrize(
    ("argument", "across", "heads", "stubs"),
    [
        ("from = 0.37; to = 0.52; step = 0.01", 10, "0 1 2", "0.3 0.4 0.5"),
        ("from = 1; to = 1.09; step = 0.01", 10, "0 1 2", "1.0"),
        ("from = 3; to = 4.5; step = 0.1", 10, ".0 .1 .2", "3 4"),
        ("from = 100; to = 290; step = 10", 10, "0 10 20", "100 200"),
        ("from = 0; to = 1.8; step = 0.2", 5, "0.0 0.2 0.4", "0 1"),
        ("from = -1.3; to = 0.2; step = 0.1", 10, "+0.0 +0.1 +0.2", "-2 -1 0"),
        ("from = 0.05; to = 0.95; step = 0.1", 5, "0.00 0.10 0.20", "0.05 0.55"),
        ("kind = 'angle'; from = 0; to = '2m'; step = '10s'", 6, "0″ 10″ 20″", "0°00′ 01′ 02′"),
        ("kind = 'angle'; from = 0; to = 3; step = '30m'", 4, "0°00′ 0°30′ 1°00′", "0° 2°"),
        ("kind = 'angle'; from = '5g'; to = '6.9g'; step = '0.1g'", 10, ".0 .1 .2", "5g 6g"),
    ],
)
def test_row_and_column_make_up_the_argument(tmp_path, argument, across, heads, stubs):
    text = definition(
        f"name = 'x'; {argument}", f"across = {across}", "formula = '2*x'; places = 2"
    )
    lines = words(made(tmp_path, text).render())
    assert lines[3][1:4] == heads.split()
    assert [line[0] for line in lines[5:-2] if line] == stubs.split()


def test_differences_stand_between_their_rows(tmp_path):
    text = definition(
        "name = 'x'; from = 1; to = 3; step = 1",
        "differences = 'between'",
        "formula = 'x^2'; places = 0; differences = true",
    )
    assert words(made(tmp_path, text).render())[4:] == [
        ["1", "1"],
        ["3"],
        ["2", "4"],
        ["5"],
        ["3", "9"],
    ]


def test_a_second_argument_runs_across(tmp_path):
    mine = made(tmp_path, DEFINITIONS["second"])
    assert mine.columns[:4] == ("amount_2.5", "amount_5", "amount_10", "worth_2.5")
    amounts, worths = mine.render().split("\n\n\n")
    assert "p = 2.5 % | p = 5 % | p = 10 %" in amounts
    for page, sign in ((amounts, 1), (worths, -1)):
        for n, *cells in (row for row in rows_of(page) if row[0].isdigit()):
            rates = (Fraction(1025, 1000), Fraction(105, 100), Fraction(11, 10))
            assert [*map(Fraction, cells)] == [round(q ** (sign * int(n)), 4) for q in rates]


def test_a_second_argument_of_the_quantities_gives_jordans_table(tmp_path):
    second = "name = 'alpha'; from = 0; to = 90; step = 15"
    text = definition("from = 0; to = 90; step = 1", "", "formula = 'log_R'", second=second)
    mine, jordans = made(tmp_path, text, places=7), table("azimuth-radius", places=7)
    assert [mine[name] for name in mine.columns] == [jordans[name] for name in jordans.columns]


@pytest.mark.parametrize("name", DEFINITIONS)
def test_a_layout_leaves_the_data_alone(tmp_path, name):
    text = DEFINITIONS[name]
    keys = "across|semi_quadrantal|parts|decimal|rules|paper|leading|raised|foot"
    bare = re.sub(rf"(?m)^(({keys}) = |differences = 'between').*\n", "", text)
    mine = made(tmp_path, text)
    assert mine.render("csv") == made(tmp_path, bare).render("csv")
    assert mine.render("csv").count("\n") == len(mine) + 1
    assert "".join(csv(stamps.table_of(mine.render("json"), "x"))) == mine.render("csv")


def test_the_decimal_comma_in_plain_columns(tmp_path):
    text = definition("name = 'x'; values = [0.5]", "decimal = ','", "formula = 'x/4'; places = 3")
    assert words(made(tmp_path, text).render())[-1] == ["0,5", "0,125"]


@pytest.mark.parametrize(
    ("argument", "layout", "column", "second", "message"),
    [
        ("", "rules = 'all'", "", "", "line 8, layout.rules: must be one of 'horizontal'"),
        ("", "paper = 'folio'", "", "", "layout.paper: unknown paper 'folio'; choose from a3"),
        ("", "paper = '5x8cm'", "", "", "each side must be from 100 to 1000 mm"),
        ("", "across = 1", "", "", "layout.across: must be 2 at least"),
        ("", "parts = 'mean'", "", "", "mean differences need 'across'"),
        ("", "across = 6; semi_quadrantal = true", "", "", "cannot be of double entry"),
        ("", "semi_quadrantal = true", "", "", r"column\[1\].foot: is missing"),
        ("", "", "foot = 'a'", "", "is for a page with semi_quadrantal"),
        ("", "", "mantissa = true; places = 0", "", "needs places"),
        ("leading = 2", "", "", "", "argument.leading: is for numbers"),
        ("", "", "", "name = 'alpha'; values = [1]", "no column's formula has alpha"),
        ("", "", "", "name = 'x'; kind = 'angle'; values = [1]", "x is of the kind 'number'"),
        ("", "", "", "name = 'k'; from = 1; to = 900; step = 1", "900 values; the limit is 200"),
        ("", "rows = 60; blocks = 1; paper = '20x10cm'", "", "", "the rows do not fit the paper"),
    ],
)
def test_a_mistake_names_its_key(tmp_path, argument, layout, column, second, message):
    argument = f"from = 0; to = 90; step = 1; {argument}"
    text = definition(argument, layout, f"formula = 'V'; {column}", second=second)
    with pytest.raises(InputError, match=message):
        made(tmp_path, text).render("tex")


@pytest.mark.usefixtures("tex")
class TestInTex:
    def test_babbages_page(self, tmp_path):
        page, notes = pages_of(table(BABBAGE).render("tex"))
        rows = re.findall(r"(?m)^ *\d+ +(\d{4}(?:\d{3})?(?: +\*?\d{4}){9})\b", page)
        assert [*in_full([row.split() for row in rows], 4)][:496] == MANTISSAS[:496]
        assert "A dot under a last digit" in notes

    def test_each_raised_digit_has_its_dot(self):
        marks = table(BABBAGE).render("tex").partition(r"\begin{document}")[2].count(r"\raised{")
        assert marks == sum(log.quantize(SEVEN) > log for log in LOGS)

    def test_a_semi_quadrantal_degree_fills_one_page(self):
        page, _ = pages_of(table(SEMI_QUADRANTAL).render("tex"))
        assert re.search(r"24°(?s:.*)log sin.*log cos(?s:.*)log cos.*log sin(?s:.*)65°", page)
        assert re.search(r"\b17 +9.61411 +27 +9.65434 +33 +0.34566 +9.95977 +6 +43\n", page)

    @pytest.mark.parametrize(
        ("name", "size", "shown"),
        [
            ("minutes", "595 x 842", "20°0,34200,34370,3453"),
            ("between", "420 x 595", "6,80464352,9303n"),
            ("second", "595 x 842", "121.34491.79593.1384"),
            ("bar", "396 x 612", "1.02860903945988030072"),
            ("seconds", "499 x 709", "rest&<b>"),
        ],
    )
    def test_each_layout_fits_its_paper(self, tmp_path, name, size, shown):
        pages = pages_of(made(tmp_path, DEFINITIONS[name]).render("tex"), tmp_path / "mine.pdf")
        assert shown in re.sub(r"\s", "", pages[0])
        info = subprocess.run(["pdfinfo", tmp_path / "mine.pdf"], capture_output=True, text=True)
        sides = re.search(r"Page size: +([\d.]+) x ([\d.]+)", info.stdout).groups()
        assert " x ".join(str(round(float(side))) for side in sides) == size

    def test_figures_longer_than_a_line(self, tmp_path):
        column = "formula = 'sin(x)'; places = 200; leading = 2; raised = true"
        mine = made(
            tmp_path, definition(f"{ANGLE}; from = 1; to = 4; step = 1", "across = 2", column)
        )
        digits = re.sub(r"\D", "", "".join(pages_of(mine.render("tex"))))
        assert all(f"{cell:f}"[-60:] in digits for cell in mine["sin(x)"])
