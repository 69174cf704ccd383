"""The last row of a table of t, and the last column of one of F."""

import json
import math

import pytest

import hilfstafeln
from hilfstafeln import InputError

F = """
title = "F"
[argument]
name = "k"
kind = "number"
values = [1, 2, 120, inf]
[second_argument]
name = "m"
kind = "number"
ranges = [{ from = 1, to = 2, step = 1 }, { from = inf, to = inf, step = 1 }]
[[column]]
formula = "finv(0.95,m,k)"
name = "F"
places = 2
"""


@pytest.fixture
def path(tmp_path):
    (tmp_path / "f.toml").write_text(F)
    return tmp_path / "f.toml"


def test_data_files_say_inf(path):
    table = hilfstafeln.table(path)
    lines = table.render("csv").splitlines()
    assert (lines[0], lines[-1]) == ("k,F_1,F_2,F_inf", "inf,3.84,3.00,1.00")
    assert lines[1] == "1,161.45,199.50,254.31"
    assert json.loads(table.render("json"))["rows"][-1]["k"] == "inf"
    assert table.arguments[-1] == table.to_numpy(arguments=True)[-1, 0] == math.inf


@pytest.mark.parametrize("format", ["text", "markdown", "html", "tex"])
def test_pages_show_the_sign(path, format):
    page = hilfstafeln.table(path).render(format)
    assert {"markdown": "inf", "tex": r"\infty"}.get(format, "∞") in page
    assert str(2**1000)[:3] + " " + str(2**1000)[3:6] not in page and str(2**1000)[:9] not in page


def test_nothing_is_interpolated_towards_it(path):
    with pytest.raises(InputError, match="no row for inf"):
        hilfstafeln.table(path).render("c")
    assert "ROWS 3" in hilfstafeln.table(path, stop=120).render("c")
