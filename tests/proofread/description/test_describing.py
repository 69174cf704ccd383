"""What --describe writes gives the same report with --as, and our own tables go by their names."""

from math import log10, sqrt
from pathlib import Path

import pytest
from proofread.description.pages import PAGE, X, Y, page, reading, region

from hilfstafeln import check, table

EXAMPLES = Path(__file__).parents[3] / "docs" / "examples"
MADE = {
    "no formula, in blocks": page(
        lambda x: (
            f"{x:3}  {sqrt(x + 50) + x**2 / 7777:.5f}    {x + 20:3}  "
            f"{sqrt(x + 70) + (x + 20) ** 2 / 7777 + 0.003 * (x == 9):.5f}"
        )
    ),
    "two tables": page(lambda x: f"{x}  {sqrt(x):.5f}", range(30, 50)).replace("6.08276", "6.08726")
    + "\nLogarithms\n\n"
    + page(lambda x: f"{x}  {log10(x):.4f}", range(100, 120)),
}


def gist(report):
    findings = [(x.line, x.printed, x.kind, x.read) for x in report.findings]
    return findings, report.summary, report.summary.differenced


@pytest.mark.parametrize("name", ["circles.tsv", "logarithms.txt", "vapour.txt", *MADE])
def test_a_guess_comes_back(tmp_path, name):
    source = MADE[name].encode() if name in MADE else EXAMPLES / name
    guessed = check(source)
    (tmp_path / "table.toml").write_text(guessed.description(), encoding="utf-8")
    assert guessed.summary.cells + guessed.summary.differenced >= 15
    assert gist(check(source, stated=tmp_path / "table.toml")) == gist(guessed)


def test_a_description_that_is_written_again_loses_nothing(stated):
    said = reading(7, 'reads = "2.31803"', 'note = "a \\"7\\"?"') + reading(9, "illegible = true")
    first = stated(PAGE, X + Y + region("x", "y", lines="3-18") + said)
    second = stated(PAGE, first.description())
    assert (gist(second), second.findings) == (gist(first), first.findings)
    assert len(table("table.toml").render("csv").splitlines()) == 1 + 16


@pytest.mark.parametrize("ending", ["txt", "html", "tex", "pdf"])
def test_a_part_of_jordans_table_goes_by_its_name(run, tmp_path, ending):
    path = tmp_path / f"page.{ending}"
    assert run("table", "log-v", "--from", "47", "--to", "52", "-o", path).status == 0
    report = check(path, stated="log-v")
    assert (report.findings, report.complete) == ([], True)
    exact = {column.quantity: column.summary.exact for column in report.columns}
    assert exact == {"log_V": 31, "diff_log_V": 30, "second_term": 31}


def test_the_columns_that_a_page_lacks_are_missing(run):
    outcome = run("check", EXAMPLES / "radii-scan.txt", "--as", "radii")
    assert "  column 1: log_W, not found\n" in outcome.out
    assert "47° to 50°50′, log W: 24 cells missing\n" in outcome.out
    assert "49 cells checked" in outcome.out  # with the damaged argument of 50°
