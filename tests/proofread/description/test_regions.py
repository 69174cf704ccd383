"""Where a table stands, and what its columns hold."""

from math import sqrt

import pytest
from proofread.description.pages import PAGE, X, Y, Z, f, one_of_several, page, region, wrong

from hilfstafeln import check

ACROSS = "from = 1\nto = 20.8\nstep = 0.2\n[layout]\nacross = 5\n"


@pytest.mark.parametrize("gap", ["  ", " ", "\t"], ids=repr)
@pytest.mark.parametrize(
    ("cells", "argument", "order", "count"),
    [
        (lambda x: [x, f(x)], "", "xy", 20),
        (lambda x: [f(x), x], "", "yx", 20),
        (lambda x: [x, f(x) + 0.001, f(x)], "", "x-y", 20),
        (lambda x: [x, f(x), x + 20, f(x + 20)], "", "xyxy", 40),
        (lambda x: [f(x), x, f(x + 20), x + 20], "", "yxyx", 40),
        (lambda x: [x, *(f(x + n / 5) for n in range(5))], ACROSS, "xy", 100),
        (lambda x: [f(x)], "from = 1\nto = 20\nstep = 1\n", "y", 20),
    ],
)
def test_the_order_of_the_columns(stated, cells, argument, order, count, gap):
    text = page(lambda x: gap.join(f"{c:2}" if type(c) is int else f"{c:.5f}" for c in cells(x)))
    report = stated(text.replace("2.31503", "7.77777"), X + argument + Y + region(*order))
    assert wrong(report) == [("7", "7.77777")]
    assert (report.summary.cells, report.complete) == (count, True)


def test_a_region_binds_though_a_right_column_stands_beside_it(stated):
    text = page(lambda x: f"{x:3}  {f(x):.5f}  {f(x) + 0.003:.5f}")
    report = stated(text, X + Y + region("x", "-", "y"))
    assert (report.summary.wrong, len(report.findings)) == (20, 1)


def test_only_the_stated_lines_are_read(stated):
    text = PAGE + "\n" + PAGE.replace("2.31503", "2.31803")
    assert stated(text, X + Y + region(lines="1-20")).summary[:2] == (20, 20)
    assert [x.line for x in stated(text, X + Y + region(lines="22-41")).findings] == [28]
    both = region(lines="1-5") + region(lines="37-41")
    assert stated(text, X + Y + both).summary[:2] == (10, 10)


def test_only_the_stated_page_is_read(tmp_path):
    (tmp_path / "table.toml").write_text(X + Y + region(page=2))
    pages = [PAGE.encode(), PAGE.replace("2.31503", "2.31803").encode()]
    report = check(pages, stated=tmp_path / "table.toml")
    assert (report.summary.cells, wrong(report)) == (20, [("7", "2.31803")])


def test_only_the_stated_box_is_read(tmp_path):
    words = (
        f"<span class='ocr_line' title='bbox 0 {30 * x} 600 {30 * x + 20}'>"
        f"<span class='ocrx_word' title='bbox 10 {30 * x} 34 {30 * x + 20}'>{x}</span> "
        f"<span class='ocrx_word' title='bbox 90 {30 * x} 174 {30 * x + 20}'>{f(x):.5f}</span>"
        "</span>"
        for x in range(10, 30)
    )
    hocr = f"<html><body><div class='ocr_page' title='bbox 0 0 600 1000'>{''.join(words)}</div>"
    (tmp_path / "table.toml").write_text(X + Y + region(box="0,0,600,595"))
    report = check(f"{hocr}</body></html>".encode(), stated=tmp_path / "table.toml")
    assert report.summary[:2] == (10, 10)


@pytest.mark.parametrize("gap", ["  ", " ", ","], ids=repr)
@pytest.mark.parametrize("before", ["", Y])
def test_a_column_without_a_formula_is_tested_by_its_differences(stated, before, gap):
    def line(x):
        return gap.join([f"{x:2}", *[f"{f(x):.5f}"] * bool(before), f"{sqrt(x + 50):.5f}"])

    report = stated(page(line).replace("7.68115", "7.68415"), X + before + Z)
    assert [(x.kind, x.read) for x in report.findings] == [("irregular", "7.68115")]
    assert (report.summary.differenced, report.summary.exact) == (20, 20 * bool(before))
    assert not report.complete


def test_figures_in_groups_under_an_angle_in_fields_need_no_formula(stated):
    def line(n):
        digits = f"{sqrt(n + 50):.6f}"
        return f"{48 + n // 6} {n % 6}0   {digits[:5]} {digits[5:]}"

    report = stated(page(line), '[argument]\nname = "phi"\n' + Z)
    assert (report.findings, report.summary.differenced) == ([], 20)


def test_several_tables_and_one_that_is_not_there(stated):
    roots, cubes = (Y.replace("x^1.5/(1+x)", text) for text in ("sqrt(x)", "exp(x/7)"))
    text = PAGE + "\nRoots\n" + page(lambda x: f"{x}  {sqrt(x):.4f}", range(30, 40))
    report = stated(text, "".join(one_of_several(X + y) for y in (Y, cubes, roots)))
    assert [table.columns[0].summary[:2] for table in report.tables] == [(20, 20), (10, 10)]
    assert (report.absent, report.passed, report.complete) == (["table, table 2"], True, False)
