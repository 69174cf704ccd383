"""What a person says of a cell."""

import json

import pytest
from proofread.description.pages import PAGE, X, Y, reading, wrong

DAMAGED = PAGE.replace("1.86339", "1.8#339").replace("2.51416", "").replace(" 12 ", " 72 ")


def test_readings_settle_a_blot_an_empty_cell_and_an_argument(stated, run):
    before = stated(DAMAGED, X + Y)
    assert (wrong(before), len(before.missing)) == ([("5", "1.8#339"), ("12", "72")], 1)
    said = reading(5, 'reads = "1.86339"', 'note = "a blot"') + reading(8, 'reads = "2.51416"')
    after = stated(DAMAGED, X + Y + said + reading(12, 'column = "x"', 'reads = "12"'))
    assert (after.findings, after.summary.exact, after.complete) == ([], 20, True)
    out = run("check", "page.txt", "--as", "table.toml").out
    assert "12, the argument: read by a person as 12\n" in out
    assert "5, y: read by a person as 1.86339; a blot\n" in out
    data = json.loads(run("check", "page.txt", "--as", "table.toml", "--format=json").out)
    assert [(x["argument"], x["column"]) for x in data["readings"]] == [
        ("12", 0),
        ("5", 1),
        ("8", 1),
    ]


def test_a_reading_is_judged_like_any_figure(stated):
    said = reading(7, 'reads = "2.31803"', 'note = "so in two copies"')
    report = stated(PAGE, X + Y + said + reading(3, 'column = "x"', 'reads = "8"'))
    assert [(x.printed, x.kind, x.note) for x in report.findings] == [
        ("8", "misprinted_argument", ""),
        ("2.31803", "digit_replaced", "so in two copies"),
    ]


@pytest.mark.parametrize(
    ("lines", "cells", "exact", "complete"),
    [
        (["illegible = true"], 20, 19, True),
        (["unsure = true"], 19, 19, False),
        (['note = "a broken 3"'], 20, 20, True),
        (['column = "x"', "unsure = true"], 20, 20, False),
    ],
)
def test_the_other_kinds(stated, lines, cells, exact, complete):
    report = stated(PAGE, X + Y + reading(7, *lines))
    assert (report.summary[:2], report.complete, len(report.readings)) == (
        (cells, exact),
        complete,
        1,
    )


def test_the_later_reading_prevails_but_a_note_takes_nothing_back(stated):
    said = reading(7, 'reads = "2.31503"') + reading(7, "illegible = true")
    (finding,) = stated(PAGE, X + Y + said + reading(7, 'note = "torn"')).findings
    assert (finding.kind, finding.note) == ("unreadable", "torn")


def test_a_line_chooses_between_two_printings_of_a_cell(stated):
    report = stated(PAGE + "\n" + PAGE, X + Y + reading(7, 'reads = "2.31803"', "line = 28"))
    assert ([x.line for x in report.findings], report.summary.cells) == ([28], 40)


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ("from = 1\nto = 20\nstep = 1\n", reading(6.5, 'reads = "1.0"')),
        ("from = 1\nto = 90\nstep = 1\n", reading(50, 'reads = "1.0"', "page = 2")),
        ("", reading(50, 'reads = "1.0"')),
    ],
)
def test_a_reading_that_fits_no_cell_is_told_and_accuses_nothing(stated, run, arguments, said):
    report = stated(PAGE, X + arguments + Y + said)
    assert (report.findings, report.summary.cells, report.complete) == ([], 20, False)
    for name in "text", "json", "csv":
        assert (
            "fits no cell: 1.0" in run("check", "page.txt", "--as=table.toml", "--format", name).out
        )
