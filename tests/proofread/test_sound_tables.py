"""Tables in makes that invite a false accusation."""

import math

import pytest
from proofread.printing import mp, replaced, rounded, tabulated, text_of
from proofread.seeds import SEEDS, failings_of

from hilfstafeln import check
from hilfstafeln.typeset.reports.checks import formatted


def assert_all_exact(text, cells):
    report = check(text.encode() if isinstance(text, str) else text)
    assert (report.findings, report.summary.exact) == ([], cells)
    return report


def test_a_program_prints_six_digits_and_noisy_arguments():
    x, rows = -2.0, []
    for n in range(-40, 32):
        rows.append(f"{x!r} {float(mp.exp(mp.mpf(n) / 20)):g}\n")
        x += 0.05
    assert any(len(row.split()[0]) > 15 for row in rows)
    assert_all_exact("".join(rows), 72)


def test_arguments_with_their_name():
    rows = [f"x={n}.0 {rounded(lambda x: mp.besselj(3, x), n, 6)}\n" for n in range(1, 16)]
    assert_all_exact("".join(rows), 15)


def test_exact_roots_printed_short_in_one_line():
    def root(n):
        return rounded(mp.sqrt, n, 7).removesuffix(".0000000")

    assert_all_exact(" ".join(f"{n} {root(n)} {n**2} {n**3:,}" for n in range(2, 41)) + "\n", 117)


def test_a_multiple_of_the_cosine_is_no_degree_of_longitude_with_a_fault():
    arguments = [f"{n}°" for n in range(0, 81, 5)]
    rows = tabulated(arguments, 2, lambda phi: mp.mpf("69.17") * mp.cos(phi * mp.degree))
    report = assert_all_exact(text_of([["Lat.", "miles"], *rows]), 17)
    assert report.columns[0].quantity.endswith("*cos(phi)")


def test_the_first_page_of_mantissae_with_its_leading_zeros():
    full = [rounded(mp.log10, n, 5)[2:] for n in range(1000, 1080)]
    cells = [
        m if not at or (at % 10 == 0 and m[:2] != full[at - 10][:2]) else m[2:]
        for at, m in enumerate(full)
    ]
    rows = [[str(100 + row), *cells[10 * row : 10 * row + 10]] for row in range(8)]
    assert_all_exact("".join("".join(f"{cell:>7}" for cell in row) + "\n" for row in rows), 80)


@pytest.mark.parametrize("second", ["1.05062", "1.05063"])
def test_an_exact_tie_may_be_rounded_either_way(second):
    rows = tabulated(range(1, 21), 5, lambda years: mp.mpf("1.025") ** years)
    rows[1][1] = second
    assert_all_exact(text_of(rows), 20)


def test_a_column_that_was_only_differenced_is_not_plotted_as_damaged():
    rows = tabulated(range(20, 50), 5, lambda x: mp.si(x / 10) + mp.ln(3 + x**2))
    report = check(text_of(rows))
    assert report.summary.differenced == 30
    assert "<svg" not in formatted(report, "html")


def test_a_first_row_in_full_among_rows_that_drop_their_zeros():
    assert failings_of("geodetic-2009") == {}


def test_a_misprint_that_gives_the_figure_of_another_row_does_not_move_its_row():
    assert failings_of("geodetic-13043") == {}


def test_a_running_head_is_no_row():
    rows = text_of([["N", "Root"], *tabulated(range(101, 121), 5, mp.sqrt)], "     ")
    report = assert_all_exact(b"[12]      Anhang. Tafeln.\n\nRoots\n\n" + rows, 20)
    assert report.columns[0].heading == "Root"


# A nearly straight unknown curve, an argument that a function passes through, or log sec.
@pytest.mark.parametrize("seed", SEEDS["likeness"])
def test_a_chance_likeness_accuses_nothing(seed):
    found = failings_of(seed)
    assert found.keys() <= ({"unchecked"} if seed.startswith("unknown") else set()), found


# Short figures that a known function happens to follow, and words that fall into cells in two ways.
@pytest.mark.parametrize("seed", SEEDS["two_readings"])
@pytest.mark.long
def test_a_table_with_two_readings_accuses_nothing(seed):
    found = failings_of(seed)
    assert not found.keys() & {"accused", "overlooked"}, found


def test_a_curve_is_not_wrong_where_it_leaves_the_first_term_of_its_series():
    distances = [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000]
    drops = tabulated(distances, 2, lambda s: 6_371_000 * (1 - mp.cos(s / mp.mpf(6371))))
    report = check(text_of(drops, ";"))
    assert (report.findings, report.summary.exact, len(report.unused_lines)) == ([], 7, 3)


def test_double_entry_without_heads_and_final_zeros():
    cells = [rounded(mp.ncdf, f"{n}/100", 5).rstrip("0") for n in range(400)]
    rows = [[f"{n / 10}", *cells[10 * n : 10 * n + 10]] for n in range(40)]
    assert_all_exact(text_of(rows, ", "), 400)


def test_arguments_of_six_digits_with_one_cell_a_line():
    rows = tabulated(range(100_000, 100_060), 7, mp.log10, mp.sqrt)
    assert_all_exact("".join(f"{cell}\n" for row in rows for cell in row), 120)


def test_ten_places_by_a_long_step_are_tested_by_high_differences():
    rows = tabulated([f"{n / 5:.1f}" for n in range(1, 51)], 10, mp.si)
    report = check(text_of(rows))
    assert (report.findings, report.summary.differenced) == ([], 50)
    rows[20][1] = replaced(rows[20][1])
    assert [finding.printed for finding in check(text_of(rows)).findings] == [rows[20][1]]


def test_a_page_that_begins_within_a_degree_takes_it_from_the_rows_below():
    minutes = range(46 * 60 - 20, 47 * 60 + 30, 10)
    labels = [f"{m // 60}° 0'" if m % 60 == 0 else f"{m % 60}'" for m in minutes]
    sines = [rounded(lambda m: mp.sin(m * mp.degree / 60), m, 6) for m in minutes]
    report = assert_all_exact(text_of([*zip(labels, sines, strict=True)], ";"), len(minutes))
    assert report.tables[0].rows[0].written == "45°40′"


def test_a_few_logarithms_with_ten_added_show_that_the_others_are_no_mantissas():
    assert failings_of("classic-15459") == {}


@pytest.mark.parametrize("seed", ["geodetic-16343", "geodetic-16592"])
def test_a_decimal_comma_parts_no_cells_though_the_next_column_has_points(seed):
    assert failings_of(seed) == {}


@pytest.mark.parametrize("seed", ["geodetic-17063", "geodetic-17975"])
def test_minutes_that_are_taken_for_the_ends_of_figures_prove_no_function(seed):
    assert failings_of(seed) == {}


def test_years_that_skip_one_are_no_minutes():
    rows = tabulated([*range(1, 9), 10], 4, lambda years: mp.mpf("1.04") ** years)
    assert_all_exact(text_of([["Years", "4%"], *rows], ";"), 9)


def test_a_probability_in_the_heading_is_no_leading_digits():
    rows = tabulated(range(1, 31), 2, lambda x: 32 + x * mp.mpf("1.54") + x**2 / 700)
    rows = [[x, cell.rstrip("0").rstrip(".")] for x, cell in rows]
    report = check(text_of([["t", "0.01"], *rows], ";"))
    assert (report.findings, report.summary.differenced) == ([], 30)


def test_a_steep_first_figure_has_not_lost_its_point():
    rows = [[str(n), f"{float(mp.cot(n * mp.degree)):#.4g}"] for n in (5, *range(40, 46))]
    rows += tabulated(range(20, 40), 3, lambda phi: mp.cot(phi * mp.degree))
    assert rows[0][1] == "11.43"
    assert check(text_of(sorted(rows, key=lambda row: int(row[0])), ";")).findings == []


def test_a_line_of_heads_is_no_row_of_misprints():
    rows = tabulated(
        [f"1.{n:02}" for n in range(1, 13)], 4, *(lambda x, n=n: x**n for n in (2, 3, 4))
    )
    report = check(text_of([["1", "2", "3", "4"], *rows], ";"))
    assert (report.findings, report.summary.exact) == ([], 36)


def test_blocks_under_like_headings_need_not_go_on_from_each_other():
    left = ["0.1", "0.2", "0.25", "0.3", "0.4", "0.5", "1.5"]
    right = ["0.6", "0.65", "0.7", "0.8", "0.9", "1.4", "2"]
    rows = [a + b for a, b in zip(*(tabulated(x, 4, mp.ln) for x in (left, right)), strict=True)]
    assert_all_exact(text_of([["x", "ln x"] * 2, *rows], ";"), 14)


def test_three_digits_filled_up_with_zeros_are_no_slips():
    rows = [[str(x), f"{float(f'{0.9 * math.exp(x / 7.03):.3g}'):g}"] for x in range(2, 62, 2)]
    assert rows[-1][1].endswith("0")
    assert check(text_of(rows, ";")).findings == []
