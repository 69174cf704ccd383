"""The fault of a column is said once, and what stands out from it cell by cell."""

import random
from math import floor, log10, sqrt

import pytest
from proofread.judge.transcripts import alone, column_of, transcript


def roots(error, count=30, scale=1):
    """With an error in units of the fifth place, for each argument."""
    figures = {x: f"{scale * sqrt(x) + error(x) / 1e5:.5f}" for x in range(2, 2 + count)}
    return column_of(transcript("sqrt(x)", figures))


@pytest.mark.parametrize("first", [2, 12, 28])
@pytest.mark.parametrize("errors", [[300] * 4, [130, -4000, 72, 900]])
def test_four_wrong_rows_together_are_all_reported(first, errors):
    wrong = dict(enumerate(errors, first))
    column = roots(lambda x: wrong.get(x, 0))
    assert column.faults == []
    assert {x: finding.units_off for x, finding in alone(column).items()} == wrong


@pytest.mark.parametrize("seed", range(20))
def test_twelve_of_twenty_are_all_reported(seed):
    chance = random.Random(seed)
    sizes = (chance.choice([-1, 1]) * chance.randint(2, 9) * 10 ** (n % 4) for n in range(12))
    wrong = dict(zip(chance.sample(range(2, 22), 12), sizes, strict=True))
    column = roots(lambda x: wrong.get(x, 0), 20)
    assert {x: finding.units_off for x, finding in alone(column).items()} == wrong


@pytest.mark.parametrize("misprints", [(9,), (17, 20, 21), (15, 16, 17), (2, 31)])
def test_misprints_stand_out_from_a_drift_and_their_neighbours_do_not(misprints):
    """So it is in Napier's canon of 1614."""
    column = roots(lambda x: -35 + 4 * log10(x**2) + 100 * (x in misprints))
    assert [(fault.kind, fault.count) for fault in column.faults] == [
        ("drift", 30 - len(misprints))
    ]
    assert (*alone(column),) == misprints


def test_slips_of_a_few_units_stand_out_from_a_wrong_scale():
    slips = {9: 7, 20: -5, 33: 400}
    column = roots(lambda x: slips.get(x, 0) + 0.45 * (x % 3 - 1), 60, scale=1.0064)
    (fault,) = column.faults
    assert (fault.kind, fault.count) == ("wrong_scale", 57)
    assert "0.64% too large" in fault.remark
    assert [*alone(column)] == [*slips]


def test_a_drift_that_begins_like_a_tiny_scale_and_then_grows_is_one_fault():
    figures = {x: f"{sqrt(x) * (1 + 2e-8) + max(0, x - 90) / 3e8:.8f}" for x in range(2, 102)}
    column = column_of(transcript("sqrt(x)", figures))
    assert ([fault.kind for fault in column.faults], alone(column)) == (["drift"], {})


def test_a_slip_stands_out_from_a_wrong_characteristic():
    figures = {x: f"{log10(x) + 2 + 4e-5 * (x == 9):.5f}" for x in range(2, 32)}
    column = column_of(transcript("log10(x)", figures))
    assert "the characteristic is 2 too large" in column.faults[0].remark
    assert [*alone(column)] == [9]


def test_figures_that_are_cut_off_are_one_fault_that_passes():
    figures = {x: f"{floor(sqrt(x) * 1e5) / 1e5:.5f}" for x in range(2, 32)} | {7: "2.64875"}
    column = column_of(transcript("sqrt(x)", figures))
    assert [(fault.kind, fault.passes) for fault in column.faults] == [("truncated", True)]
    assert [*alone(column)] == [7]


def test_rows_that_have_slipped_are_each_told():
    figures = {x: f"{sqrt(x + (10 <= x < 22)):.5f}" for x in range(2, 32)}
    column = column_of(transcript("sqrt(x)", figures))
    assert {x: f.kind for x, f in alone(column).items()} == dict.fromkeys(
        range(10, 22), "neighbouring_row"
    )
