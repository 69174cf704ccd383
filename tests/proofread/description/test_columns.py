"""What is stated of a column and of the range binds, and the rest is worked out."""

import io
from math import cos, exp, log10, sin

import openpyxl
import pytest
from proofread.description.pages import PAGE, X, Y, f, page, region, wrong

from hilfstafeln import InputError, check, table

F = "x^1.5/(1+x)"
DIFFERENCES = page(lambda x: f"{x:3}  {f(x):.5f}  {round(f(x + 1) * 1e5) - round(f(x) * 1e5)}")


@pytest.mark.parametrize(
    ("formula", "figure", "key"),
    [
        (F, lambda x: f"{1000 * f(x):.2f}", "power = 3"),
        (F, lambda x: f"{1e5 * f(x):.0f}", "power = 5\nplaces = 5"),
        ("log10(x/100)", lambda x: f"{log10(x / 100) + 10:.5f}", "added = 10"),
        ("log10(x/100)", lambda x: f"{log10(x / 100) + 4:.5f}", "added = 4"),
        ("log10(x)", lambda x: f"{log10(x):.5f}"[2:], "mantissa = true\nplaces = 5"),
        ("cos(x/5)", lambda x: f"{abs(cos(x / 5)):.5f}", "unsigned = true"),
    ],
)
def test_how_a_column_is_printed(stated, formula, figure, key):
    slip = figure(7)[:-2] + str((int(figure(7)[-2]) + 5) % 10) + figure(7)[-1]
    text = page(lambda x: f"{x:3}  {slip if x == 7 else figure(x)}")
    report = stated(text, X + "to = 20\n" + Y.replace(F, formula) + key)
    assert (wrong(report), report.summary.exact) == ([("7", slip)], 19)


@pytest.mark.parametrize("key", ["", "power = 2"])
def test_another_power_is_one_fault_that_names_its_cure(stated, key):
    (fault,) = stated(page(lambda x: f"{x:3}  {1000 * f(x):.2f}"), X + Y + key).findings
    assert (fault.kind, fault.count, fault.passes) == ("wrong_scale", 20, False)
    assert "power = 3" in fault.remark


def test_a_sign_that_is_stated_to_be_printed_is_missed(stated):
    text = page(lambda x: f"{x:3}  {abs(cos(x / 5)):.5f}")
    report = stated(text, X + Y.replace(F, "cos(x/5)") + "unsigned = false")
    assert [finding.kind for finding in report.findings] == ["wrong_sign"] * 13


@pytest.mark.parametrize("step", ["step = 1\n", ""])
@pytest.mark.parametrize("order", ["", region("x", "y", "diff_y")])
def test_differences(stated, step, order):
    report = stated(
        DIFFERENCES.replace("19913", "19943"), X + step + Y + "differences = true\n" + order
    )
    assert (wrong(report), report.summary.cells) == ([("7", "19943")], 40)


def test_stated_differences_that_are_not_printed_are_noted(stated):
    report = stated(PAGE, X + "step = 1\n" + Y + "differences = true")
    assert report.notes == ["No column of differences was found for y."]


@pytest.mark.parametrize(
    ("keywords", "first", "last"),
    [
        ({"start": 5}, 5, 20),
        ({"stop": 10}, 1, 10),
        ({"start": 5, "stop": 10}, 5, 10),
        ({"start": -50, "stop": 50, "step": 1}, 1, 20),
    ],
)
def test_the_range_binds_as_far_as_it_is_given(keywords, first, last):
    report = check(PAGE.encode(), stated=F, **keywords)
    assert [row.argument for row in report.tables[0].rows] == [*range(first, last + 1)]
    assert (report.findings, report.complete) == ([], True)


def test_the_options_change_a_description_as_they_change_a_table(stated):
    assert stated(PAGE, X + "from = 1\nto = 20\nstep = 1\n" + Y, start=5).summary.cells == 16
    assert len(stated(PAGE, X + "from = 1\nto = 20\n" + Y, step="0.5").missing) == 19


@pytest.mark.parametrize(
    ("keywords", "remark", "wrong_ones"),
    [
        ({"places": 3}, "it prints 5 places, and is judged at those stated", 0),
        ({"digits": 3}, "it is judged at 3 significant digits, as stated", 0),
        ({"places": 5}, "", 1),
        ({"places": 7}, "it prints fewer than the 7 places stated", 1),
    ],
)
def test_places_and_digits(keywords, remark, wrong_ones):
    (column,) = check(PAGE.replace("2.31503", "2.31509").encode(), stated=F, **keywords).columns
    assert (column.remark, column.summary.cells, column.summary.wrong) == (remark, 20, wrong_ones)


def test_a_figure_at_fewer_places_has_lost_no_digit():
    figures = {x: f"{8.7116 * x:.1f}" for x in range(2, 10)} | {10: "87", 11: "95.8", 12: "104"}
    text = page(lambda x: f"{x:3}  {figures[x]}", figures)
    report = check(text.encode(), stated="8.7116*x", digits=3)
    assert [(x.printed, x.kind) for x in report.findings] == [("104", "last_digit")]


def test_a_lost_point_is_seen_where_the_places_vary():
    text = page(lambda x: f"{x:3}  {exp(x / 2 - 5):#.6g}").replace("0.367879", "367879")
    (finding,) = check(text.encode(), stated="exp(x/2-5)").findings
    assert (finding.kind, finding.read) == ("ocr_damage", "0.367879")


def test_a_unit_and_an_ellipsoid():
    def line(degrees):  # N of WGS 84, from its defining constants
        e2 = 1 - (1 - 1 / 298.257223563) ** 2
        return (
            f"{degrees}  {6378.137 / (1 - e2 * sin(degrees / 57.29577951308232) ** 2) ** 0.5:.4f}"
        )

    text = page(line, range(40, 60)).encode()
    assert check(text, stated="N", unit="km", ellipsoid="WGS84").summary.exact == 20
    assert check(text, stated="N", unit="km", ellipsoid="intl").summary.exact == 0


def test_a_notation_and_a_fixed_variable():
    def line(x):
        seconds = round(3600 * f(x))
        return f"{x:3}   {seconds // 3600};{seconds // 60 % 60:02},{seconds % 60:02}"

    report = check(page(line).encode(), stated="x^k/(1+x)", at={"k": "1.5"}, notation="sexagesimal")
    assert report.summary[:2] == (20, 20)


def test_the_keywords_need_a_statement():
    with pytest.raises(InputError, match="need --as"):
        check(PAGE.encode(), places=5)
    with pytest.raises(InputError, match="not both"):
        check(PAGE.encode(), stated=F, columns=F)


@pytest.mark.parametrize("padding", ["0.00000", "0.000000", "#,##0.00000000"])
def test_zeros_that_a_cell_format_adds_are_no_digits(padding):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row, x in enumerate(range(10, 40), 1):
        book.active.cell(row, 1, x)
        book.active.cell(row, 2, round(log10(x), 4)).number_format = padding
    book.save(file)
    for report in check(file.getvalue()), check(file.getvalue(), stated="log10(x)"):
        assert (report.summary[:2], report.columns[0].places) == ((30, 30), 4)


@pytest.mark.parametrize("ending", ["json", "xlsx", "html", "tex"])
def test_an_export_in_digits_is_checked_by_its_own_definition(run, tmp_path, ending):
    path = tmp_path / f"exp.{ending}"
    assert run("table", "exp(x)", "--from=-9", "--to=12", "--digits=4", "-o", path).status == 0
    report = check(path)
    assert (report.findings, report.complete) == ([], True)
    assert {row.argument for row in report.tables[0].rows} == {*range(-9, 13)}
    if ending == "json":
        path.write_text(path.read_text().replace(f"{exp(3):.2f}", "20.90"))
        assert wrong(check(path)) == [("3", "20.90")]


def test_table_takes_a_description(stated):
    more = "power = 3\nplaces = 5\n" + region(lines="1-20")
    stated(page(lambda x: f"{x:3}  {1000 * f(x):.2f}"), X + "step = 2\n" + Y + more)
    rows = table("table.toml", start=3, stop=7).render("csv").splitlines()
    assert rows == ["x,y", *(f"{x},{f(x):.5f}" for x in (3, 5, 7))]
