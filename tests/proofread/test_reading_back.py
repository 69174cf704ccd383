"""Every table that we write checks clean, with none of its cells left out."""

import pytest

import hilfstafeln
from hilfstafeln.appendix.catalogue import NAMES

FORMATS = ("csv", "json", "xlsx", "txt", "html", "tex", "pdf")
ELLIPSOIDS = ("WGS84", "clrk66", "a=6377800 rf=301.7")


def read_back(run, path, what, *options):
    assert run("table", what, *options, "-o", path).status == 0
    report = hilfstafeln.check(path, tolerance=0)
    assert (report.findings, report.unused_lines, report.unchecked_columns) == ([], [], [])
    return report


def cells_of(name, data):
    """Pages state a constant once, outside the table; only data files have columns of signs."""
    table = hilfstafeln.table(name)._table
    columns = [c for c in table.columns if data or not (c.constant or c.role == "sign")]
    return sum(cell is not None for column in columns for cell in table.cells[column.name])


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("ending", ["csv", "txt"])
@pytest.mark.long
def test_every_table(name, ending, run, tmp_path):
    report = read_back(run, tmp_path / f"table.{ending}", name)
    assert report.summary.exact == cells_of(name, ending == "csv")


@pytest.mark.parametrize(("turn", "name"), list(enumerate(NAMES)))
@pytest.mark.long
def test_the_other_formats_in_turn_on_other_ellipsoids(turn, name, run, tmp_path):
    ending = ("pdf", "json", "xlsx", "html", "tex")[turn % 5]
    report = read_back(run, tmp_path / f"t.{ending}", name, "--ellipsoid", ELLIPSOIDS[turn % 3])
    assert report.summary.exact == cells_of(name, ending in ("json", "xlsx"))


@pytest.mark.parametrize("name", ["additaments-angle", "meridian-arcs", "series"])
def test_pdf_pages_with_uneven_blocks_or_much_text(name, run, tmp_path):
    assert read_back(run, tmp_path / "table.pdf", name).summary.exact == cells_of(name, False)


@pytest.mark.parametrize("ending", FORMATS)
@pytest.mark.parametrize(
    ("what", "options", "cells"),
    [
        ("log_k6,N*cot(phi)", "--from 40 --to 50 --step 0:30 --ellipsoid intl", 42),
        ("degree_lon", "--from -10 --to 10 --unit toise --places 30", 21),
        ("log_V", "--from 50g --to 60g --step 1g --differences", 21),
    ],
)
def test_a_users_own_table(what, options, cells, ending, run, tmp_path):
    report = read_back(run, tmp_path / f"table.{ending}", what, *options.split())
    assert report.summary.exact >= cells


@pytest.mark.parametrize("ending", ["csv", "json", "txt", "html", "tex"])
def test_a_changed_figure_in_our_own_file_is_found(ending, run, tmp_path):
    path = tmp_path / f"table.{ending}"
    run("table", "log_N", "--from", "45", "--to", "50", "--step", "0:10", "-o", path)
    text = path.read_text(encoding="utf-8")
    path.write_text(text.replace("4032", "4832"), encoding="utf-8")
    (finding,) = hilfstafeln.check(path).findings
    assert (finding.argument, finding.units_off) == ("46°20′", 800)


def test_the_tens_under_a_heading_are_no_part_of_its_formula(run, tmp_path):
    options = ["--from", "20°", "--to", "22°", "--step", "0:10", "--places", "5"]
    (column,) = read_back(run, tmp_path / "table.txt", "log10(sin(x))", *options).columns
    assert column.quantity == "log10(sin(x))"
