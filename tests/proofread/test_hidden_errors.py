"""Errors that could pass for a notation, and sound tables that could pass for faulty."""

import io
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise

import openpyxl
import pytest

from hilfstafeln import check, compare, identify, table, value
from hilfstafeln.typeset.markup.pdf import compiled, find_engine

RADII = table("log_M,log_N", 47, 49, "10′")
ROWS = [[f"{x // 1}° {x % 1 * 60}'", *map(str, cells.values())] for x, cells in RADII]
MINUTES = table("log_M,log_N", 50, "50:29", "1′", places=7)


def text(rows=ROWS, changes=(), head=("Breite", "log M", "log N")):
    rows = [list(row) for row in rows]
    for row, column, cell in changes:
        rows[row][column] = cell
    return "".join("\t".join(row) + "\n" for row in (head, *rows)).encode()


def found(report):
    assert report.complete
    return [(f.kind, f.printed, f.read) for f in report.findings if not f.passes]


def test_a_misprinted_characteristic_that_is_printed_once():
    tails = [(row, 2, ROWS[row][2][-4:]) for row in range(1, len(ROWS))]
    report = check(text(changes=[(0, 2, "8.8054201"), *tails]))
    assert found(report) == [("digit_replaced", "8.8054201", "6.8054201")]


def test_a_characteristic_that_is_wrong_throughout():
    rows = [[*row[:2], "5" + row[2][1:]] for row in ROWS]
    assert found(check(text(rows))) == [("wrong_scale", "5.8054201", "6.8054201")]
    assert found(check(text(rows), columns="log_M,log_N-1")) == []
    assert found(check(text(rows, head=("Breite", "log M", "log N/10")))) == []


def test_mantissas_alone_are_a_notation():
    assert found(check(text([[*row[:2], row[2][1:]] for row in ROWS]))) == []


@pytest.mark.parametrize("cell", ["6.80411556.8054769", "6.8041155.88"])
def test_figures_run_together_are_no_last_digit(cell):
    assert found(check(text(changes=[(4, 1, cell)]))) == [("unreadable", cell, "6.8041155")]


def test_a_lost_bar():
    rows = [[str(x), f"2\u0304.{str(c['log_k1'] + 2)[2:]}"] for x, c in table("log_k1", 47, 56)]
    report = check(text(rows, [(3, 1, "2.51013353")], ("φ", "log [1]")))
    assert found(report) == [("wrong_sign", "2.51013353", "2\u0304.51013353")]


def test_a_misprinted_first_degree():
    minutes = [(row, 0, ROWS[row][0][4:]) for row in range(len(ROWS)) if row % 6]
    report = check(text(changes=[(0, 0, "41° 0'"), *minutes]))
    assert found(report) == [("misprinted_argument", "41° 0'", "47°")]


def test_a_column_that_has_slipped_by_a_row():
    rows = [[*row[:2], below[2]] for row, below in pairwise(ROWS)]
    kinds = [kind for kind, _, _ in found(check(text(rows)))]
    assert kinds[:-1] == ["neighbouring_row"] * (len(rows) - 1)


def test_columns_overrule_even_if_they_are_wrong():
    report = check(text(), columns="log_N,log_M")
    assert [column.quantity for column in report.columns] == ["log_N", "log_M"]
    assert not report.passed


def test_a_unit_that_the_figures_gainsay_is_mentioned():
    rows = [[str(x), str(cells["N"])] for x, cells in table("N", 47, 56)]
    remarks = [check(text(rows, head=("φ", f"N ({u})"))).columns[0].remark for u in ("m", "km")]
    assert remarks == ["", "so the figures say, whatever unit is named"]


def test_ten_minutes_as_two_decimals_of_a_degree():
    degrees = [(row, 0, f"{float(x):.2f}") for row, x in enumerate(RADII.arguments)]
    assert found(check(text(changes=degrees))) == []


def test_a_raised_o_is_a_degree_sign():
    rows = "".join("<tr><td>" + "<td>".join(row).replace("°", "<sup>o</sup>") for row in ROWS)
    assert found(check(f"<table>{rows}</table>".encode())) == []


def test_the_rule_of_a_markdown_table_is_no_heading():
    rows = [("φ", "log M", "log N"), ("-", "-:", ":-:"), *ROWS]
    report = check("".join("|" + "|".join(row) + "|\n" for row in rows).encode())
    assert [column.heading for column in report.columns] == ["log M", "log N"]


def test_an_angle_that_only_its_format_makes_one():
    book, data = openpyxl.Workbook(), io.BytesIO()
    for x, cells in RADII:
        book.active.append([int(x // 1 * 100 + x % 1 * 60), *map(Decimal, cells.values())])
        book.active.cell(book.active.max_row, 1).number_format = '00"°"00"\'"'
    book.save(data)
    report = check(data.getvalue())
    assert (found(report), report.summary.exact) == ([], 2 * len(ROWS))


def test_misprinted_arguments_are_compared():
    sound, one, other = text(), *(text(changes=[(4, 0, x)]) for x in ("47° 30'", "47° 10'"))
    pairs = [(one, one), (sound, one), (one, sound), (one, other)]
    statuses = [[finding.status for finding in compare(*pair).findings] for pair in pairs]
    assert statuses == [["inherited"], ["introduced"], ["corrected"], ["changed"]]


def test_an_n_on_a_positive_number():
    rows = [[str(x), f"{cells['log_k6'] + 10}n"] for x, cells in table("log_k6", 46, 60)]
    assert [kind for kind, _, _ in found(check(text(rows, head=("φ", "log [6]"))))] == [
        "wrong_sign"
    ] * 15
    report = check(text(rows, head=("φ", "log −[6]")))
    assert found(report) == []
    assert "positive" in report.columns[0].remark


def mantissa(number):
    return f"{value('log10(x)', number, 5) % 1:.5f}"[2:]


def test_mantissas_across_a_power_of_ten():
    rows = [[str(n), mantissa(n)] for n in range(1, 121)]
    report = check(text(rows, [(110, 1, "04582")], ("N", "log")), columns="log10(x)")
    assert found(report) == [("digit_replaced", "04582", "04532")]


def test_logarithms_of_numbers_by_double_entry():
    rows = [[str(n), *(mantissa(10 * n + digit) for digit in range(10))] for n in range(10, 30)]
    report = check(text(rows, [(5, 4, "18496")], "N0123456789"), columns="log10(x)")
    assert found(report) == [("digits_swapped", "18496", "18469")]
    assert (report.findings[0].argument, report.summary.cells) == ("153", 200)


@pytest.mark.parametrize("angle", [0, 90, -90])
def test_a_pdf_of_plain_latex_whichever_way_up(angle):
    if find_engine() is None:
        pytest.skip("needs TeX")
    rows = text(changes=[(4, 2, "6.8054869")]).decode().replace("\t", "&").replace("\n", r"\\")
    body = r"\begin{tabular}{rrr}" + rows.replace("°", r"\textdegree{}") + r"\end{tabular}"
    source = r"\documentclass{article}\usepackage{graphicx}\begin{document}"
    pdf = compiled(source + rf"\rotatebox{{{angle}}}{{{body}}}\end{{document}}").pdf
    assert found(check(pdf)) == [("digit_replaced", "6.8054869", "6.8054369")]


def test_a_column_that_is_named_as_differences_is_checked():
    rows = [[row[0], row[2], "47"] for row in ROWS[:-1]]
    report = check(text(rows, head=("φ", "log N", "Diff.")), columns="log_N,diff")
    assert [printed for _, printed, _ in found(report)] == ["47"] * len(rows)


def shifted(errors):
    rows = table("log_N", 40, 40 + Fraction(len(errors) - 1, 6), "10′")
    cells = (
        cell + Decimal(error) / 10**7 for cell, error in zip(rows["log_N"], errors, strict=True)
    )
    lines = [
        [f"{x // 1}° {x % 1 * 60}'", str(cell)]
        for x, cell in zip(rows.arguments, cells, strict=True)
    ]
    return [kind for kind, _, _ in found(check(text(lines, head=("φ", "log N"))))]


def test_misprints_within_a_drift_are_listed():
    kinds = shifted([(row + 1) // 4 + {7: 9, 19: 7, 39: 12}.get(row, 0) for row in range(61)])
    assert (kinds[0], len(kinds)) == ("drift", 4)


def test_a_run_in_a_short_excerpt_is_no_drift():
    assert shifted([0, *[-10] * 6, 0]) == ["run"] * 6


def test_a_flawless_table_tells_near_ellipsoids_apart():
    axes = "a=6377397.155 b=6356078.963"
    data = table("log_V", 45, 55, "10′", ellipsoid=axes).render("csv").encode()
    assert [str(ellipsoid) for ellipsoid in identify(data).indistinguishable] == [axes]


@pytest.mark.parametrize("gap", [" ", "   "])
@pytest.mark.parametrize("count, row", [(30, 0), (30, 10), (30, 20), (20, 10), (10, 0)])
@pytest.mark.parametrize("digit", [3, 7])
def test_a_misprint_in_a_row_that_repeats_the_leading_digits(gap, count, row, digit):
    rows = [[f"50°{n:02}′", *map(str, cells.values())] for n, (_, cells) in enumerate(MINUTES)]
    rows = [[x, *(f"{cell[:5]} {cell[5:]}" for cell in cells)] for x, *cells in rows[:count]]
    right = rows[row][2]
    wrong = rows[row][2] = right[:digit] + str((int(right[digit]) + 4) % 10) + right[digit + 1 :]
    lines = [
        gap.join([x, *(cell[6:].rjust(len(cell)) if at % 10 else cell for cell in cells)])
        for at, (x, *cells) in enumerate(rows)
    ]
    report = check("\n".join(["φ  log M  log N", *lines, ""]).encode())
    assert [(f.printed, f.read) for f in report.findings] == [(wrong, right)]
    assert (report.unused_lines, report.summary.cells) == ([], 2 * count)
