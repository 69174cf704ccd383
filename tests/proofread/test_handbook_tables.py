"""Tables as engineers' handbooks and school books print them."""

from fractions import Fraction
from itertools import pairwise

import pytest
from proofread.printing import mp, replaced, rounded, tabulated, text_of, true_value

from hilfstafeln import check
from hilfstafeln.typeset.reports.checks import formatted


def assert_only_the_misprint(rows, write, cells, row=5, column=-1):
    report = check(write(rows))
    assert (report.findings, report.summary.exact) == ([], cells)
    rows[row][column] = replaced(rows[row][column])
    assert [finding.printed for finding in check(write(rows)).findings] == [rows[row][column]]


def in_cells(rows):
    return text_of(rows, ";")


def in_latex(rows):
    body = "".join(" & ".join(row) + " \\\\\n" for row in rows)
    return f"\\begin{{tabular}}{{{'r' * len(rows[0])}}}\n{body}\\end{{tabular}}\n".encode()


def mixed(x, joint=" ", fraction="{}/{}"):
    whole, part = divmod(x, 1)
    parts = [str(whole)] * bool(whole) + [fraction.format(*part.as_integer_ratio())] * bool(part)
    return joint.join(parts)


def circles(*style):
    sizes = [Fraction(n, 16) for n in range(1, 49)]
    rows = tabulated(sizes, 4, lambda d: mp.pi * d, lambda d: mp.pi * d**2 / 4)
    return [[mixed(d, *style), *row[1:]] for d, row in zip(sizes, rows, strict=True)]


@pytest.mark.parametrize(
    ("write", "style"),
    [
        (in_cells, [" "]),
        (in_cells, ["-"]),
        (in_cells, [" ", "{}⁄{}"]),
        (text_of, [" "]),
        (text_of, ["-"]),
        (in_latex, ["", r"$\frac{{{}}}{{{}}}$"]),
    ],
)
def test_diameters_by_sixteenths(write, style):
    assert_only_the_misprint(circles(*style), write, 96, row=20)


def test_a_column_of_fractions_beside_its_decimals_is_no_damage():
    sizes = [Fraction(n, 64) for n in range(1, 64)]
    rows = [[mixed(d), rounded(mp.mpf, d, 6), rounded(lambda d: d * 254 / 10, d, 6)] for d in sizes]
    for order in rows, [[row[1], row[0], row[2]] for row in rows]:
        report = check(in_cells(order))
        assert report.findings == []
        assert report.summary.exact >= 63


@pytest.mark.parametrize("unit", [" M", " s", " g", "A", " kg", " dB"])
def test_a_unit_after_every_figure_is_no_digit(unit):
    rows = [[x, root + unit] for x, root in tabulated(range(11, 41), 5, mp.sqrt)]
    report = check(in_cells(rows))
    assert (report.findings, report.summary.exact) == ([], 30)


def test_a_letter_for_the_last_digit_of_a_few_figures_is_still_damage():
    rows = tabulated(range(11, 41), 5, mp.sqrt)
    damaged = [row for row in rows if row[1].endswith("5")]
    for row in damaged:
        row[1] = row[1][:-1] + "S"
    kinds = [finding.kind for finding in check(in_cells(rows)).findings]
    assert kinds == ["ocr_damage"] * len(damaged) != []


@pytest.mark.parametrize("degrees", [range(0, 81, 10), [0, 1, 2, 30, 31, 45, 60, 61]])
def test_an_extract_of_a_table_by_double_entry(degrees):
    def sine(phi):
        return mp.sin(phi * mp.degree)

    minutes = range(0, 60, 6)
    rows = [[f"{d}°", *(rounded(sine, d + Fraction(m, 60), 4) for m in minutes)] for d in degrees]
    heads = ["Deg.", *(f"{m}′" for m in minutes)]
    assert_only_the_misprint([heads, *rows], in_cells, 10 * len(rows), column=4)


def test_a_last_row_in_another_unit_is_not_accused():
    feet = [10, 20, 25, 30, 40, 50, 60, 75, 80, 100, 125, 150, 200, 250, 300, 500, 1000, 2000]
    rows = tabulated(feet, 2, lambda h: mp.mpf("1.317") * mp.sqrt(h))
    mile = rounded(lambda h: mp.mpf("1.317") * mp.sqrt(h), 5280, 2)
    report = check(in_cells([["Feet", "Miles"], *rows, ["1 Mile", mile]]))
    assert (report.findings, report.summary.exact, len(report.unused_lines)) == ([], 18, 1)


@pytest.mark.parametrize("mark", ["_'''", "oo", "unlimited"])
def test_any_sign_may_stand_at_a_pole(mark):
    rows = tabulated([f"{d}°" for d in range(60, 90)], 4, lambda phi: mp.tan(phi * mp.degree))
    report = check(in_cells([*rows, ["90°", mark]]))
    assert (report.findings, report.summary.exact) == ([], 30)


@pytest.mark.parametrize(
    ("function", "mark"),
    [
        (lambda x: 1 - mp.exp(-x / 10), "tenths"),
        (lambda x: 10 ** (x / 10), ""),
        (lambda x: 10 ** (-x / 10), ""),
        (lambda x: 10 ** (x / 20), ""),
        (lambda x: 10 ** (-x / 20), ""),
        (lambda x: 1 / (x * mp.degree), "°"),
        (lambda x: 50 / mp.sin(x * mp.degree / 2), "°"),
    ],
)
def test_charging_decibels_and_railway_curves(function, mark):
    rows = tabulated(range(1, 21), 4, function)
    for row in rows:
        row[0] = f"{int(row[0]) / 10}" if mark == "tenths" else row[0] + mark
    assert_only_the_misprint(rows, in_cells, 20)


def test_an_editor_s_macro_in_a_few_cells_moves_no_other_cell():
    rows = tabulated(range(1, 31), 4, mp.sqrt, mp.cbrt, mp.ln)
    for row in rows[3::4]:
        row[2] = rf"\corrected{{{replaced(row[2])}}}{{{row[2]}}}"
    report = check(in_latex(rows))
    assert report.summary.exact == 83
    assert {finding.column for finding in report.findings} <= {2}


@pytest.mark.parametrize("heading", ["4½ %", "4.5 per cent"])
def test_a_heading_names_the_rate_of_interest_where_the_last_digits_fall_behind(heading):
    rows = tabulated(range(1, 21), 5, lambda n: mp.mpf("1.045") ** n - n / mp.mpf(2 * 10**6))
    report = check(in_cells([["Years", heading], *rows]))
    assert report.columns[0].quantity == "(1+0.045)^x"


def test_a_column_that_drifts_far_from_its_heading_s_rate_is_not_corrected():
    amount, rows = 10**4, [["Years", "4%"]]
    for years in range(1, 11):
        amount = amount * 104 // 100
        rows.append([str(years), f"{amount / 10**4:.4f}"])
    report = check(in_cells(rows))
    assert (report.findings, report.summary.differenced) == ([], 10)


def test_radii_in_kilometres_at_a_few_latitudes():
    def radius(phi):
        f = 1 / mp.mpf("298.257223563")
        e2 = f * (2 - f)
        return mp.mpf("6378.137") * (1 - e2) / (1 - e2 * mp.sin(phi * mp.degree) ** 2) ** 1.5

    report = check(in_cells(tabulated([f"{d}°" for d in range(0, 91, 15)], 2, radius)))
    assert (report.findings, report.summary.exact, report.columns[0].quantity) == ([], 7, "M")


def test_a_latex_table_that_is_not_closed_is_said_to_be_so_and_is_no_book():
    whole = in_latex(tabulated(range(1, 21), 4, mp.sqrt))
    report = check(whole.replace(b"\\end{tabular}", b""))
    assert (report.summary.exact, report.complete) == (20, False)
    text = formatted(report, "text")
    assert "the table is not closed, so rows may be missing" in text
    assert "no table" not in text


def hyperbolic():
    arguments = [f"{n / 50:.2f}" for n in range(1, 31)]
    return tabulated(arguments, 4, mp.sinh, mp.tanh, lambda u: 2 * mp.atan(mp.tanh(u / 2)))


@pytest.mark.parametrize("write", [in_cells, text_of])
def test_the_point_is_printed_only_in_every_fifth_row(write):
    rows = [[cell[1 + bool(at % 5) :] for cell in row] for at, row in enumerate(hyperbolic())]
    assert rows[5:7] == [[".12", ".1203", ".1194", ".1197"], ["14", "1405", "1391", "1395"]]
    assert_only_the_misprint(rows, write, 90, row=7)


def test_a_bar_over_a_raised_last_digit_is_no_characteristic():
    rows = hyperbolic()
    raised = [row for row in rows if mp.mpf(row[1]) > mp.sinh(mp.mpf(row[0]))]
    assert len(raised) > 10
    for row in raised:
        row[1] = rf"${row[1][:-1]}\bar{{{row[1][-1]}}}$"
    assert_only_the_misprint(rows, in_latex, 90)


def test_a_figure_that_has_grown_by_a_digit_may_drop_places():
    rows = [*tabulated([f"{n / 10:.1f}" for n in range(5, 30)], 5, mp.cosh), ["3.0", "10.068"]]
    assert_only_the_misprint(rows, in_cells, 26)
    rows[-1][1] = "10.069"
    assert "10.069" in [finding.printed for finding in check(in_cells(rows)).findings]


def test_annuities_that_were_rounded_twice_under_rates_with_no_head_for_the_years():
    def twice(rate):
        return lambda n: mp.mpf(rounded(lambda n: (1 - (1 + rate) ** -n) / rate, int(n), 6))

    rates = [mp.mpf(rate) / 100 for rate in (9, 10, 11)]
    rows = tabulated(range(1, 23), 5, *map(twice, rates))
    report = check(b"9% 10% 11%\n" + text_of(rows, " "))
    assert [column.heading for column in report.columns] == ["9%", "10%", "11%"]
    assert (report.summary.cells, {f.kind for f in report.findings}) == (66, {"last_digit"})


def test_figures_for_rounded_arguments_are_not_held_to_their_rounding():
    numbers = {f"π/{n}": mp.pi / n for n in (1, 2, 3, 6, 8)}
    numbers |= {f"{n}π": n * mp.pi for n in (2, 3, 4, 5, 7)}
    rows = [
        [f"{name} = {float(x):.3f}", *(f"{float(y):.3f}" for y in (mp.sqrt(x), mp.cbrt(x), x**2))]
        for name, x in numbers.items()
    ]
    report = check(in_cells([["n", "Square root", "Cube root", "Square"], *rows]))
    assert (report.findings, report.complete) == ([], False)
    rows[6][1] = replaced(rows[6][1])
    assert [finding.printed for finding in check(in_cells(rows)).findings] == [rows[6][1]]


def test_degrees_in_japanese_with_a_note():
    rows = tabulated(range(0, 50, 2), 5, lambda phi: mp.cos(phi * mp.degree))
    rows = [[f"{x}度" + "(赤道)" * (x == "0"), y] for x, y in rows]
    rows[18] = ["35度39分29秒15", rounded(lambda s: mp.cos(s * mp.degree / 3600), "128369.15", 5)]
    assert_only_the_misprint(rows, in_cells, 25)


def test_a_heading_that_asks_for_a_tenth_of_a_degree_contradicts_no_unit():
    def tenth(phi):
        return true_value("degree_lon", Fraction(int(phi)), "WGS84") / 10_000

    rows = tabulated(range(0, 90, 5), 4, tenth)
    assert check(in_cells([["Lat.", "0.1° of longitude (km)"], *rows])).findings == []
    (finding,) = check(in_cells([["Lat.", "1° of longitude (km)"], *rows])).findings
    assert finding.kind == "wrong_scale"


def test_quarters_written_short_in_a_table_on_one_line():
    sizes = [Fraction(n, 4) for n in range(1, 31)]
    rows = tabulated(sizes, 5, lambda d: mp.pi * d**2 / 4, lambda d: mp.pi * d)
    for d, row in zip(sizes, rows, strict=True):
        row[0] = f"{float(d % 1)}"[1:] if d % 1 else f"{d}."
    assert_only_the_misprint(rows, lambda rows: " ".join(map(" ".join, rows)).encode() + b"\n", 60)


def test_a_figure_that_is_right_or_a_unit_off_at_fewer_places_has_lost_no_digit():
    rows = tabulated(range(11, 31), 5, mp.sqrt)
    assert (rows[0][1], rows[3][1]) == ("3.31662", "3.74166")
    rows[0][1], rows[3][1] = "3.3166", "3.7417"
    assert (rows[6][1], rows[8][1]) == ("4.12311", "4.35890")
    rows[6][1], rows[8][1] = "4.1232", "4.3890"
    report = check(in_cells(rows))
    found = [(finding.printed, finding.read, finding.kind) for finding in report.findings]
    assert found == [("4.1232", "4.1231", "last_digit"), ("4.3890", "4.35890", "digit_lost")]
    assert report.notes == ["sqrt(x) has fewer places at 11, 14, 17, and was judged at those."]


def test_two_rows_that_a_converter_has_merged_accuse_no_argument():
    rows = tabulated([f"{n / 4:g}" for n in range(1, 16)], 4, mp.sinh, mp.cosh, mp.tanh)
    first, second, third = rows[3:6]
    first[1:] = f"{first[1]} {second[1]}", f"{first[2]} {second[2]}", second[3]
    rows[4:6] = [[f"{second[0]} {third[0]}", *third[1:]]]
    kinds = {finding.kind for finding in check(in_cells(rows)).findings}
    assert kinds <= {"unreadable"}


@pytest.mark.parametrize("mark", [" (a)", "[1]", "ᵃ", " a)", "^b^"])
def test_the_mark_of_a_footnote_is_no_damage(mark):
    rows = tabulated(range(2, 22), 4, mp.ln)
    rows[3][1] += mark
    assert_only_the_misprint(rows, in_cells, 20)


def test_twelfths_past_the_whole():
    rows = [[f"{n}/12", rounded(lambda n: mp.atan(n / 12) / mp.degree, n, 3)] for n in range(1, 19)]
    assert_only_the_misprint(rows, in_cells, 18)


def test_a_sign_that_is_printed_only_where_it_changes():
    rows = tabulated([f"{n / 4:.2f}" for n in range(26)], 4, mp.cos)
    for above, row in reversed([*pairwise(rows)]):
        if above[1][0] == "-":
            row[1] = row[1][1:] if row[1][0] == "-" else f"+{row[1]}"
    assert sum(row[1][0] == "-" for row in rows) == 1
    assert_only_the_misprint(rows, in_cells, 26, row=12)


def test_a_raised_digit_counts_the_zeros():
    def short(cell):
        zeros = len(cell) - len(cell.lstrip("0.")) - 2
        return f"0.0{'⁰¹²³⁴⁵'[zeros]}{cell.lstrip('0.')}" if zeros > 2 else cell

    rows = [[x, short(y)] for x, y in tabulated(range(1, 13), 9, lambda x: mp.exp(-x))]
    assert rows[7][1] == "0.0³335463"
    assert_only_the_misprint(rows, in_cells, 12, row=2)


def test_percentages():
    rows = tabulated([f"{n / 10:.1f}" for n in range(20)], 2, lambda z: 100 * mp.ncdf(z))
    assert_only_the_misprint([[z, f"{p}%"] for z, p in rows], in_cells, 20)


def test_negative_arguments_under_heads_that_fall():
    rows = [
        [f"-{n / 10}", *(rounded(mp.ncdf, f"-{10 * n + k}/100", 4) for k in range(9, -1, -1))]
        for n in range(14, 8, -1)
    ]
    heads = ["z", *(f".0{k}" for k in range(9, -1, -1))]
    assert_only_the_misprint([heads, *rows], in_cells, 60, row=3)


def test_each_band_of_a_table_on_its_side_has_its_own_arguments():
    bands = [tabulated([f"{n / 10}" for n in range(k, k + 10)], 3, mp.exp) for k in (1, 11)]
    lines = [
        [name, *cells] for band in bands for name, *cells in zip(("x", "exp"), *band, strict=True)
    ]
    assert [c.quantity for c in check(text_of(lines, "   ")).columns] == ["exp(x)"] * 2


def test_ends_of_figures_may_be_ties_but_have_no_minus():
    cells = [rounded(lambda x: 1 / x, f"{n}/100", 4) for n in range(110, 170)]
    rows = [[f"{1.1 + n / 10:.1f}", *cells[10 * n : 10 * n + 10]] for n in range(6)]
    rows = [[x, first, *(cell[2:] for cell in others)] for x, first, *others in rows]
    assert rows[1][9] == "7813"
    rows[3][4] = f"-{rows[3][4]}"
    found = check(in_cells([["", *"0123456789"], *rows])).findings
    assert [(finding.printed, finding.kind) for finding in found] == [(rows[3][4], "wrong_sign")]


def test_the_distance_from_the_centre_is_not_taken_for_w():
    def distance(phi):
        N = true_value("N", Fraction(int(phi)))
        a, p = true_value("N", Fraction(0)), true_value("M", Fraction(0))
        return mp.hypot(N * mp.cos(phi * mp.degree), N * p / a * mp.sin(phi * mp.degree)) / a

    assert_only_the_misprint(tabulated(range(0, 91, 5), 6, distance), in_cells, 19)
