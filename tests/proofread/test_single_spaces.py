"""Where only spaces or line ends part the cells, a row may have more than one reading."""

import pytest
from proofread.printing import errata, mp, replaced, simple, tabulated, text_of
from proofread.seeds import SEEDS, failings_of

from hilfstafeln import check

ROOTS = tabulated(range(11, 41), 5, mp.sqrt, mp.cbrt)


def spaced(rows):
    return text_of([[cell for cell in row if cell] for row in rows], " ")


def test_a_figure_wrong_in_many_digits_is_accused_in_a_whole_row():
    rows = [[*row] for row in ROOTS]
    right, rows[9][1] = rows[9][1], "4.91838"
    assert errata(spaced(rows), 60) == [("20", "4.91838", right, "other")]


def test_the_same_figure_beside_an_empty_cell_is_named_but_not_accused():
    rows = [[*row] for row in ROOTS]
    rows[9][1:] = "4.91838", ""
    report = check(spaced(rows))
    assert (report.findings, report.summary.exact, report.complete) == ([], 58, False)
    ((line, _, reason, _),) = report.unused_lines
    assert line == 10
    assert reason == "'4.91838' is not the 4.47214 of sqrt(x) at 20, but may belong elsewhere"


def test_a_plain_slip_is_accused_even_beside_an_empty_cell():
    rows = [[*row] for row in ROOTS]
    rows[9][1:] = replaced(rows[9][1]), ""
    assert errata(spaced(rows), 59) == [("20", rows[9][1], ROOTS[9][1], "digit_replaced")]


def test_cells_of_a_file_leave_no_doubt():
    rows = [[*row] for row in ROOTS]
    rows[9][1:] = "4.91838", ""
    assert errata(text_of(rows, ";"), 59) == [("20", "4.91838", ROOTS[9][1], "other")]


def test_a_dropped_zero_does_not_draw_a_group_from_the_next_figure():
    lengths = simple("degree_lat", 3, 45, 60, "dropped")
    arcs = simple("meridian_arc", 1, 45, 60, "spaced")
    assert any(len(row[1]) < len(lengths[0][1]) for row in lengths)
    assert errata(spaced([[*a, b[1]] for a, b in zip(lengths, arcs, strict=True)]), 120) == []


def test_a_root_sign_makes_a_heading():
    rows = [["n", "Square", "√10n"], *tabulated(range(27, 45), 4, lambda n: mp.sqrt(10 * n))]
    rows[1:] = [[n, str(int(n) ** 2), root] for n, root in rows[1:]]
    assert errata("".join(f"{cell}\n" for row in rows for cell in row), 36) == []


# Degrees beside differences, decimal commas, figures in groups, lines that might be one figure.
@pytest.mark.parametrize("seed", SEEDS["crowded"])
def test_a_crowded_page_is_read_in_full(seed):
    assert failings_of(seed) == {}


@pytest.mark.parametrize("seed", SEEDS["in_part"])
@pytest.mark.long
def test_a_page_that_is_read_only_in_part_accuses_nothing(seed):
    assert not failings_of(seed).keys() & {"accused", "missed", "overlooked"}


def test_decimal_commas_do_not_cut_a_row_into_smooth_halves():
    level = [917, 918, 918, 918, 919, 919, 920, 920, 920, 921, 921, 921]
    turning = [984, 985, 986, 987, 988, 989, 990, 991, 992, 992, 993, 993]
    rows = [
        [f"4,{57 + n}", f"0,{a}", f"-0,{b}", f"1,{4305556 - 8299 * n + 140 * n * n}"]
        for n, (a, b) in enumerate(zip(level, turning, strict=True))
    ]
    report = check(spaced(rows))
    assert (report.findings, report.summary.differenced) == ([], 12)
