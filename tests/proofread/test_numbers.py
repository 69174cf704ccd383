"""Numbers as programs write them, sixtieths, and columns of angles."""

import math

import pytest
from proofread.printing import mp, replaced, rounded, tabulated, text_of

from hilfstafeln import check


def errata(rows, cells, separator=",", **options):
    report = check(text_of(rows, separator), **options)
    assert (report.summary.cells, report.complete) == (cells, True)
    return [(finding.printed, finding.read) for finding in report.findings]


@pytest.mark.parametrize("separator", [",", " "])
@pytest.mark.parametrize("form", ["%f", "%e", "%.18e", "%.17g", "%.10E", "%.20f"])
def test_a_program_writes_out_a_table_of_four_places(form, separator):
    rows = tabulated([f"{n / 20:.2f}" for n in range(1, 31)], 4, mp.sin)
    right, rows[12][1] = rows[12][1], replaced(rows[12][1])
    rows = [[form % float(cell) for cell in row] for row in rows]
    assert errata(rows, 30, separator) == [(rows[12][1], right)]


def test_float_noise_in_a_few_cells():
    rows = tabulated(range(10, 40), 5, mp.log10)
    for row in rows[::7]:
        row[1] = repr(math.nextafter(float(row[1]), 9))
    assert errata(rows, 30) == []


def test_true_noughts_and_nines_are_no_float_noise():
    rows = tabulated([f"{n}e-9" for n in range(1, 21)], 20, mp.exp)
    rows[5][1] = replaced(rows[5][1])
    assert [printed for printed, _ in errata(rows, 20, columns="exp(x)")] == [rows[5][1]]


@pytest.mark.parametrize("separator", [",", "   "])
def test_negatives_in_brackets(separator):
    rows = tabulated([f"{n / 10:.1f}" for n in range(-12, 13)], 3, mp.sinh)
    right, rows[3][1] = rows[3][1], replaced(rows[3][1])
    rows = [[f"({cell[1:]})" if cell[0] == "-" else cell for cell in row] for row in rows]
    assert errata(rows, 25, separator) == [(rows[3][1], right)]


def test_brackets_round_the_last_figures_of_a_rising_column_are_no_minus():
    rows = tabulated(range(10, 30), 4, mp.sqrt)
    assert errata([*rows[:16], *([x, f"({root})"] for x, root in rows[16:])], 20) == []


def test_angles_with_a_plus():
    minutes = range(-5 * 88, 15 * 88, 88)
    rows = [
        [
            f"{'-' if m < 0 else '+'}{abs(m) // 60}°{abs(m) % 60:02}'",
            rounded(lambda m: mp.sin(m * mp.degree / 60), m, 5),
        ]
        for m in minutes
    ]
    assert errata(rows, 20, "   ") == errata(rows, 20, ";") == []


def fields(value, places):
    units, rest = int(mp.nint(value * 60**places)), []
    for _ in range(places):
        units, field = divmod(units, 60)
        rest.insert(0, field)
    return units, *rest


@pytest.mark.parametrize(
    "form", ["{};{:02},{:02}", "{} {} {}", "{:2} {:2} {:2}", "{}:{:02}:{:02}", "{:2}.{:2}.{:2}"]
)
def test_an_error_in_sixtieths_is_counted_in_the_last(form):
    figures = [fields(60 * mp.sin(n * mp.degree), 2) for n in range(1, 41)]
    assert figures[20] == (21, 30, 7)
    figures[20] = 21, 33, 7
    rows = [[f"{n:2}", form.format(*figure)] for n, figure in enumerate(figures, 1)]
    report = check(text_of(rows, "    "))
    assert (report.summary.exact, report.columns[0].quantity) == (39, "60*sin(phi)")
    (finding,) = report.findings
    assert (finding.argument, finding.units_off, finding.kind) == ("21°", 180, "digit_replaced")
    assert finding.read.replace(" ", "") == form.format(21, 30, 7).replace(" ", "")


def test_chords_by_arguments_in_sixtieths():
    rows = [
        [f"{n // 2};{n % 2 * 30:02}", "{};{:02},{:02},{:02}".format(*fields(chord, 3))]
        for n in range(1, 31)
        for chord in [120 * mp.sin(n * mp.degree / 4)]
    ]
    assert errata(rows, 30, "\t", columns="120*sin(phi/2)") == []
    assert errata(rows, 30, "\t") == []


DECLINATION = "asin(0.4*sin(phi))"


def declination(phi):
    return mp.asin(mp.mpf("0.4") * mp.sin(phi * mp.degree)) / mp.degree


@pytest.mark.parametrize(
    ("form", "places", "spelling"),
    [("+{}°{:02}'", 1, ""), ("{}°{:02}'", 1, "*rho/60"), ("{}°{:02}′{:02}″", 2, ""),
     ("{}°{:02}′{:02}″", 2, "*rho")],
)  # fmt: skip
def test_a_column_of_angles_is_named_by_the_formula_of_the_angle(form, places, spelling):
    rows = [[f"{n}°", form.format(*fields(declination(n), places))] for n in range(3, 90, 3)]
    right, rows[9][1] = rows[9][1], rows[9][1].replace("11°", "17°")
    found = errata(rows, 29, "\t", columns=DECLINATION + spelling)
    assert found == [(rows[9][1], right.lstrip("+").replace("'", "′"))]


def test_an_angle_in_decimal_degrees_needs_no_factor_either():
    rows = tabulated([f"{n}°" for n in range(3, 90, 3)], 4, declination)
    (column,) = check(text_of(rows), columns=DECLINATION).columns
    assert (column.quantity, column.unit, column.summary.exact) == (DECLINATION, "°", 29)


def test_a_known_angle_is_reported_without_a_factor():
    def geocentric(phi):
        return mp.atan((1 - 1 / mp.mpf("298.257223563")) ** 2 * mp.tan(phi * mp.degree)) / mp.degree

    rows = [[n, "{}°{:02}′{:02}″".format(*fields(geocentric(n), 2))] for n in range(5, 86, 4)]
    (column,) = check(text_of(rows)).columns
    assert (column.quantity, column.summary.exact) == ("geocentric_lat", 21)


def test_a_variable_may_be_fixed_at_a_formula_of_the_argument():
    rows = tabulated(range(1, 21), 5, lambda x: mp.sqrt(x + mp.mpf(x) ** 2 / 7))
    assert errata(rows, 20, columns="sqrt(x+h)", at={"h": "x^2/7"}) == []
