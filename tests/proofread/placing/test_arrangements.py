"""A stated table is found wherever its figures stand, and however wrong they are."""

from math import log10, radians, sin, sqrt
from pathlib import Path

import pytest
from proofread.description.pages import f

from hilfstafeln import InputError, check

FORMULA = "x^1.5/(1+x)"  # which nobody would guess
ROWS = range(1, 21)


def figure(x):
    return "2.31803" if x == 7 else f"{f(x):.5f}"


def checked(lines, formula=FORMULA, **keywords):
    return check("\n".join(lines).encode(), stated=formula, **keywords)


def wrong(report):
    return [(finding.argument, finding.printed) for finding in report.findings]


def in_fours(words):
    return ["  ".join(words[at : at + 4]) for at in range(0, len(words), 4)]


ARRANGEMENTS = {
    "argument last": [f"{figure(x)}  {x}" for x in ROWS],
    "row numbers": [f"{x + 100}  {x}  {figure(x)}" for x in ROWS],
    "other columns": [f"{x}  {sqrt(x):.5f}  {figure(x)}  {x * x}" for x in ROWS],
    "falling": [f"{x}  {figure(x)}" for x in ROWS[::-1]],
    "blocks": [f"{x}  {figure(x)}    {x + 10}  {figure(x + 10)}" for x in ROWS[:10]],
    "one line": [" ".join(f"{x} {figure(x)}" for x in ROWS)],
    "a word to a line": [word for x in ROWS for word in (str(x), figure(x))],
    "tuples": in_fours([f"({x}, {figure(x)})," for x in ROWS]),
    "xml": [f"<row><entry>{x}</entry><entry>{figure(x)}</entry></row>" for x in ROWS],
    "prose": ["Table 3 of 1896, on page 12.", *(f"{x}  {figure(x)}" for x in ROWS), "See 4.25."],
}


@pytest.mark.parametrize("name", ARRANGEMENTS)
def test_every_cell_is_found(name):
    report = checked(ARRANGEMENTS[name])
    assert (wrong(report), report.summary.cells) == ([("7", "2.31803")], 20)
    assert report.complete


@pytest.mark.parametrize("ends", ["\n", " "], ids=["in lines", "on one line"])
@pytest.mark.parametrize("first", [0, 1])
def test_an_array_has_no_arguments(ends, first):
    values = [f"{round(1e4 * sin(radians(x)))}," for x in range(first, 24)]
    text = ends.join(["static const short sine[] = {", *in_fours(values), "};"])
    report = checked([text.replace("1219", "1291")], "sin(phi)", start=first, stop=23, step=1)
    assert (wrong(report), report.summary.cells) == ([("7°", "1291")], 24 - first)


@pytest.mark.parametrize(
    "spoilt", [range(9, 13), [1, 2, 4, 5, 7, 9, 10, 13, 14, 17, 19, 20]], ids=["four", "twelve"]
)
def test_many_wrong_rows_are_all_reported(spoilt):
    report = checked(f"{x}  {f(x) + (x in spoilt) * (x * x % 17 + 2) / 1e4:.5f}" for x in ROWS)
    assert [argument for argument, _ in wrong(report)] == [*map(str, spoilt)]
    assert report.summary.cells == 20


def test_displaced_rows_are_not_moved_to_where_they_would_be_right():
    report = checked(f"{x}  {f(x + (8 <= x <= 13)):.5f}" for x in ROWS)
    assert [argument for argument, _ in wrong(report)] == [*map(str, range(8, 14))]


def test_minutes_are_not_the_first_group_of_a_figure():
    radii = (f"{6378137 / sqrt(1 - 0.00669437999014 * sin(radians(x)) ** 2):,.2f}" for x in ROWS)
    lines = (f"{x} 00 {radius.replace(',', ' ')}" for x, radius in zip(ROWS, radii, strict=True))
    report = checked(lines, "N", ellipsoid="WGS84")
    assert (report.findings, report.summary.exact) == ([], 20)


def test_a_lost_row_is_missing():
    report = checked(f"{x}  {f(x):.5f}" for x in ROWS if x != 11)
    assert (report.summary.cells, report.summary.missing, report.complete) == (19, 1, False)


def test_double_entry_that_is_off_throughout():
    lines = ["N  " + "  ".join(map(str, range(10)))]
    lines += [
        f"{x}  " + "  ".join(f"{sqrt(10 * x + n) + 0.003:.4f}" for n in range(10))
        for x in range(10, 20)
    ]
    report = checked(lines, "sqrt(x)")
    assert (report.summary.cells, report.summary.wrong, len(report.findings)) == (100, 100, 1)


def test_a_head_in_a_stream_costs_no_row():
    words = []
    for x in range(330, 342):
        words += [*"N0123456789D"] * (x == 338)
        words += [x, *(round(1e6 * (log10(10 * x + n) - 3)) for n in range(10)), 130]
    report = checked((f"<cell>{word}</cell>" for word in words), "log10(x)")
    assert (report.findings, report.summary.exact) == ([], 120)


def test_a_row_at_infinity_is_not_accused():
    report = checked([*(f"{x}  {x / (1 + x):.5f}" for x in ROWS), "∞  1.00000"], "x/(1+x)")
    assert report.findings == []
    assert report.summary.cells >= 20


def test_mantissas_keep_their_printed_arguments():
    report = checked((f"{x}  {round(1e5 * log10(x)) % 10**5:05}" for x in ROWS), "log10(x)")
    assert [row.argument for row in report.tables[0].rows] == [*ROWS]


def test_another_table_is_named_and_not_accused():
    with pytest.raises(InputError, match=r"is not in it: the nearest is sqrt\(x\), from 1 to 20"):
        checked(f"{x}  {sqrt(x):.5f}" for x in ROWS)


def test_a_stated_ellipsoid_is_named_when_the_table_is_on_another():
    page = Path(__file__).parents[3] / "docs/examples/radii-scan.txt"
    with pytest.raises(InputError, match=r"log_M on WGS84 is not in it: .* on bessel-jordan"):
        check(page, stated="log_M", ellipsoid="WGS84")
