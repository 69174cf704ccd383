"""One cell against its right figure. The figures here are those of the `math` module."""

from decimal import Decimal
from fractions import Fraction
from math import cos, log10, sqrt

import pytest
from proofread.judge.transcripts import alone, column_of, transcript

from hilfstafeln.proofread.description.model import Printing, Reading
from hilfstafeln.proofread.judge.tables import judged
from hilfstafeln.proofread.transcript import ArgumentFault, Gap

ROOTS = {x: f"{sqrt(x):.5f}" for x in range(2, 22)}


@pytest.mark.parametrize(
    ("printed", "kind", "passes"),
    [
        ("2.64576", "last_digit", True),
        ("2.64577", "digit_replaced", False),
        ("2.46575", "digits_swapped", False),
        ("2.6575", "digit_lost", False),
        ("2.644575", "digit_added", False),
        ("-2.64575", "wrong_sign", False),
        ("2.82843", "neighbouring_row", False),
        ("2.71111", "other", False),
        ("2.64S75", "ocr_damage", False),
        ("blot", "unreadable", False),
    ],
)
def test_the_kinds_of_misprint(printed, kind, passes):
    column = column_of(transcript("sqrt(x)", ROOTS | {7: printed}))
    (finding,) = alone(column).values()
    assert (finding.line, finding.argument, finding.printed) == (6, "7", printed)
    assert (finding.kind, finding.passes, finding.read) == (kind, passes, "2.64575")
    assert (column.summary.cells, column.summary.exact) == (20, 19)


@pytest.mark.parametrize(("tolerance", "passes"), [(0, False), (2, False), (3, True)])
def test_the_tolerance_lets_a_figure_pass_but_hides_none(tolerance, passes):
    finding = alone(column_of(transcript("sqrt(x)", ROOTS | {7: "2.64572"}), tolerance))[7]
    assert (finding.units_off, finding.passes) == (-3, passes)


def test_a_tie_may_be_rounded_either_way():
    eighths = {1: "0.13", 2: "0.25", 3: "0.37", 4: "0.50", 5: "0.62", 6: "0.76"}
    assert [*alone(column_of(transcript("x/8", eighths)))] == [6]


def test_a_figure_where_there_is_no_value_is_wrong():
    figures = {2: "-0.5000", 3: "-1.0000", 4: "9.9999", 5: "1.0000"}
    assert alone(column_of(transcript("1/(x-4)", figures)))[4].correct is None


@pytest.mark.parametrize(
    ("formula", "text", "printing", "wrong_without"),
    [
        ("sqrt(x)", lambda x: f"{1000 * sqrt(x):.2f}", Printing(power=3), 20),
        ("log10(x)", lambda x: f"{log10(x) + 4:.5f}", Printing(added=4), 20),
        ("log10(x)", lambda x: f"{log10(x) % 1:.5f}", Printing(mantissa=True), 12),
        ("cos(x/7)", lambda x: f"{abs(cos(x / 7)):.5f}", Printing(unsigned=True), 11),
    ],
)
def test_the_judge_knows_only_the_notation_that_it_is_told(formula, text, printing, wrong_without):
    figures = {x: text(x) for x in ROOTS}
    assert column_of(transcript(formula, figures, printing)).summary.exact == 20
    assert column_of(transcript(formula, figures)).summary.wrong == wrong_without


def test_an_n_is_due_only_where_the_transcript_says_so():
    figures = {x: f"{log10(abs(x)):.4f}{'n' * (x < 0)}" for x in range(-19, 20, 2)}
    figures[-5] = figures[-5].rstrip("n")
    column = column_of(transcript("log_x", figures, n_marks="negative"))
    assert {x: f.kind for x, f in alone(column).items()} == {-5: "wrong_sign"}


def test_a_star_and_a_ten_are_due_only_where_the_transcript_says_so():
    figures = {x: f"{log10(x):.5f}"[4 * (x > 1019) :] for x in range(1018, 1028)}
    assert alone(column_of(transcript("log10(x)", figures))) == {}
    finding = alone(column_of(transcript("log10(x)", figures, stars={6: True})))[1024]
    assert (finding.kind, finding.read) == ("wrong_mark", "*030")
    figures = {x: f"{log10(x / 100) + 10:.4f} - {20 if x == 5 else 10}" for x in ROOTS}
    column = column_of(transcript("log10(x/100)", figures, tens=dict.fromkeys(range(20), 10)))
    assert {x: f.read for x, f in alone(column).items()} == {5: "8.6990 − 10"}


def test_an_unsure_cell_is_not_judged_and_an_illegible_one_is_not_confirmed():
    readings = {0: Reading(Fraction(2), "y", illegible=True, note="a hole")}
    table = transcript("sqrt(x)", ROOTS | {7: "9.99999"}, unsure={5: "why"}, readings=readings)
    column = column_of(table)
    assert {x: (f.kind, f.note) for x, f in alone(column).items()} == {2: ("unreadable", "a hole")}
    assert (column.summary.cells, column.summary.exact) == (19, 18)


def test_a_missing_cell_is_counted_apart_and_given_its_figure():
    table = transcript("sqrt(x)", ROOTS | {7: ""})
    table.gaps.append(Gap(Fraction(7), 0))
    column = column_of(table)
    assert [(f.argument, f.correct, f.read) for f in column.missing] == [
        ("7", Decimal("2.64575"), "2.64575")
    ]
    assert (column.summary.cells, column.summary.missing) == (19, 1)


def test_a_misprinted_argument_leaves_its_figure_right():
    table = transcript("sqrt(x)", ROOTS)
    table.faults[5] = [
        ArgumentFault(table.cells[5]._replace(text="1"), "misprinted_argument", "", "7")
    ]
    checked = judged(table, 1)
    assert [(f.printed, f.read) for row in checked.rows for f in row.findings] == [("1", "7")]
    assert checked.columns[0].summary.exact == 20
