"""No sound figure is accused, no gross slip is hidden, and a report says what it left out."""

import json
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest
from proofread.printing import mp, replaced, rounded, tabulated, text_of

from hilfstafeln import check
from hilfstafeln.proofread.figures.entries import read_entries
from hilfstafeln.proofread.guess.file_guess import guess_file
from hilfstafeln.proofread.guess.files import transcribed
from hilfstafeln.proofread.guess.request import Request
from hilfstafeln.proofread.judge.smooth_columns import tested_by_differences as by_differences
from hilfstafeln.proofread.page import Document, Line, Page, Word
from hilfstafeln.proofread.report import report_on
from hilfstafeln.typeset.reports.checks import formatted

ZETA = tabulated([f"{2 + n / 20:.2f}" for n in range(40)], 6, mp.zeta)


def shifted(text, units):
    return f"{float(text) + units / 10**6:.6f}"


def test_a_formula_that_fits_no_column_without_arguments_is_a_misfit():
    rows = [[f"row {chr(97 + n)}", str(n**7 % 9973)] for n in range(3, 20)]
    report = check(text_of(rows, ";"), columns="log10(x)")
    assert not report.passed and not report.findings


def test_no_constant_is_fitted_to_the_errors_of_interpolation():
    pivots = {n: mp.mpf(rounded(mp.log10, n, 7)) for n in range(2000, 2106, 5)}

    def between(x):
        low = int(x) // 5 * 5
        return pivots[low] + (pivots[low + 5] - pivots[low]) * (x - low) / 5

    report = check(text_of([["x", "log"], *tabulated(range(2000, 2101), 7, between)]))
    (column,) = report.columns
    assert (column.quantity, [finding.kind for finding in report.findings]) == (
        "log10(x)",
        ["drift"],
    )
    assert all(column.verdicts[row].status == "exact" for row in range(0, 101, 5))


def test_an_added_constant_corrects_nothing_but_the_differences_show_a_slip():
    rows = tabulated(range(50, 90), 5, lambda x: mp.log10(x * mp.mpf("3.71")))
    assert check(text_of(rows)).summary.exact == 40
    rows[20][1] = replaced(rows[20][1], -3)
    found = [(finding.printed, finding.kind) for finding in check(text_of(rows)).findings]
    assert found == [(rows[20][1], "irregular")]


@pytest.mark.parametrize("small", [6, -9, 40, 700])
@pytest.mark.parametrize("apart", [-4, -1, 2, 4, 7])
def test_a_small_slip_hides_no_gross_one(small, apart):
    rows = [[*row] for row in ZETA]
    rows[20][1] = shifted(rows[20][1], 3_000_000)
    rows[20 + apart][1] = shifted(rows[20 + apart][1], small)
    found = {finding.argument for finding in check(text_of(rows)).findings}
    assert "3" in found and found <= {"3", rows[20 + apart][0].rstrip("0")}
    assert len(found) == 2 or small < 100


def test_the_rows_that_differences_could_not_test_are_named():
    rows = [[*row] for row in ZETA]
    rows[14][1], rows[18][1] = shifted(rows[14][1], 3_000_000), shifted(rows[18][1], 6)
    report = check(text_of(rows))
    assert report.unchecked_columns[0].remark.endswith("tested so at 2.85 to 2.95")
    assert (report.summary.differenced, report.unchecked_cells) == (37, 3)


def test_a_row_that_has_lost_the_minus_of_its_argument_keeps_its_figures():
    rows = [
        [f"-{n / 10}", *(rounded(mp.ncdf, f"-{10 * n + k}/100", 4) for k in range(10))]
        for n in range(25, 5, -1)
    ]
    rows[8][0] = rows[8][0][1:]
    report = check(text_of([["z", *(f".0{k}" for k in range(10))], *rows]))
    assert ([f.printed for f in report.findings], report.summary.exact) == (["1.7"], 200)


def test_a_damaged_argument_has_its_row_accused_only_where_its_neighbours_fix_it():
    rows = tabulated([11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61, 67], 5, mp.sqrt)
    rows[6] = ["3O", rounded(mp.sqrt, 34, 5)]
    report = check(text_of(rows))
    assert not [finding for finding in report.findings if finding.column]
    assert (report.summary.exact, report.complete) == (14, False)
    rows = tabulated(range(24, 40), 5, mp.sqrt)
    rows[6] = ["3O", replaced(rows[6][1])]
    assert [finding.printed for finding in check(text_of(rows)).findings] == rows[6]


def test_copies_of_one_page_are_each_checked():
    rows = tabulated(range(11, 31), 5, mp.sqrt)
    words = [[Word(x, 0, 2), Word(root, 6, 13)] for x, root in rows]
    pages = []
    for name in (f"page {n}" for n in range(1, 6)):
        own = [[Word(f"Roots, {name}", 0, 12)], *words]
        pages.append(Page(name, [Line.of_words(n, x, name) for n, x in enumerate(own, 1)]))
    assert (
        report_on(transcribed(guess_file("book", Document(pages), Request()), 1), 1).summary.exact
        == 100
    )


def test_a_partial_pass_counts_its_cells_and_is_not_green():
    rows = [[*row, str(int(row[0]) ** 7 % 9973)] for row in tabulated(range(11, 31), 5, mp.sqrt)]
    report = check(text_of(rows))
    assert "That leaves out 20 of 40 cells." in formatted(report, "text")
    assert 'class="partial"' in formatted(report, "html")
    assert 'class="passed"' in formatted(check(text_of(row[:2] for row in rows)), "html")


def test_a_line_that_was_checked_in_part_names_the_figures_left():
    rows = tabulated(range(11, 41), 5, mp.sqrt, mp.cbrt)
    for row in rows[10:14]:
        row[2] = f"{int(row[0]) ** 7 % 9973 / 1000 + 10:.5f}"[1:]
    report = check(text_of(rows, ";"))
    document = json.loads(formatted(report, "json"))
    assert [line["left"] for line in document["unused_lines"]] == [r[2:] for r in rows[10:14]]
    assert (report.summary.exact, document["unchecked_cells"]) == (56, 4)
    stored = json.loads((Path(__file__).parents[1] / "stored/2/report-in-part.json").read_bytes())
    assert all(document[key] == stored[key] for key in ("summary", "unchecked_cells"))
    assert stored["unused_lines"][0].keys() <= document["unused_lines"][0].keys()
    assert "Not checked: part of 4 lines." in formatted(report, "text")


def test_a_row_that_we_could_not_read_is_not_said_to_be_lacking():
    rows = tabulated(range(11, 41), 5, mp.sqrt)
    assert check(text_of(rows[:9] + rows[10:])).notes == ["There is no row for 20."]
    rows[9] = ["see 1234 and 5678, and also 9012 3456"]
    assert check(text_of(rows, "  ")).notes == ["No row was read for 20."]


def test_a_zero_that_fills_the_last_place_of_the_differences_is_not_judged():
    logs = [round(10**5 * mp.log10(x)) for x in range(100, 130)]
    steps = [*(b - a for a, b in pairwise(logs)), 0]
    rows = [
        [str(x), f"{log / 1e5:.5f}", f"{step / 1e5:.5f}"]
        for x, log, step in zip(range(100, 130), logs, steps, strict=True)
    ]
    report = check(text_of(rows, ";"))
    assert (report.findings, report.summary.exact) == ([], 59)


def test_the_jumps_of_figures_converted_from_a_coarser_unit_are_no_slips():
    """As the slopes of Ptolemy's chords, which are rounded to thirds, written as decimals."""
    thirds = [3500 - 5 * n - max(0, n - 40) // 7 + (n == 20) for n in range(200)]
    figures = [f"{third / 60**3 + 0.0004 * (n == 100):.7f}" for n, third in enumerate(thirds)]
    smooth = by_differences(read_entries(figures), np.arange(200.0), only_slips=False)
    assert [*smooth.suspects] == [100]
    assert len(smooth.tested) > 120
