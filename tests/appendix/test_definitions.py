import json
from fractions import Fraction
from itertools import pairwise
from pathlib import Path

import pytest
from oracle import correctly_rounded, log10, radians

from hilfstafeln import InputError, table, value
from hilfstafeln.appendix import stamps
from hilfstafeln.appendix.catalogue import NAMES
from hilfstafeln.appendix.remarks import correction_worth
from hilfstafeln.geodesy.ellipsoids import Ellipsoid
from hilfstafeln.typeset.exports.data import csv

VEGA = Path(__file__).parents[2] / "docs" / "examples" / "vega.toml"
MINE = """format_version = 1
title = "Größen"

[argument]
from = "48°"
to = "49°"
step = "30′"

[[column]]
formula = "N"
unit = "km"
places = 2
"""


def mine(folder, text=MINE, encoding="utf-8"):
    path = folder / "mine.toml"
    path.write_bytes(text.encode(encoding))
    return table(path)


@pytest.mark.parametrize(
    ("name", "first", "last", "rows"),
    [
        *((name, 0, 90, 541) for name in ("log-v", "mid-latitude", "excess", "radii")),
        ("principal-coefficients", 45, 57, 721),
        ("meridian-arcs", 40, 56, 97),
        ("trapezoids", 47, 56, 91),
        ("s-and-t", 0, 3, 181),
        ("loewe-1", 47, 56, 541),
    ],
)
def test_ranges(name, first, last, rows):
    arguments = table(name).arguments
    assert (arguments[0], arguments[-1], len(arguments)) == (first, last, rows)


@pytest.mark.parametrize(
    ("name", "column", "formula"),
    [
        ("additaments", "additament", "additament(10^x,50°)"),
        ("additaments-angle", "additament_angle", "additament_angle(10^x)"),
    ],
)
def test_additaments_interpolate_linearly_to_a_tenth(name, column, formula):
    rows = table(name)
    for (x, A), (y, B) in pairwise(zip(rows.arguments, rows[column], strict=True)):
        assert abs((A + B) / 2 - value(formula, (x + y) / 2, 4)) < Fraction(1, 10)


def test_additaments_reach_from_1_km_to_300_km():
    sides = table("additaments")["s"]
    assert sides[0] == 1000
    assert sides[-1] >= 300_000


def test_the_worth_of_the_correction():
    sentence = correction_worth(Ellipsoid())
    for figure in ("than 0.0000000053 units", "0 of the 541", "0.00036 units", "57 entries"):
        assert figure in sentence


def test_vegas_page():
    page = table(VEGA)
    for x, cells in page:
        for name in ("sin", "cos", "tan", "cot"):
            expected = correctly_rounded(lambda: log10(getattr(radians(x), name)()), 7)  # noqa: B023
            assert cells[f"log_{name}"] * 10**7 == expected
    assert len(page) == 121


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("end", ["\n", "\r\n"])
def test_a_definition_however_it_was_saved(tmp_path, encoding, end):
    rows = mine(tmp_path, MINE.replace("\n", end), encoding)
    assert rows.title == "Größen"
    assert rows["N"] == tuple(value("N:km", x, 2) for x in (48, 48.5, 49))


def test_a_step_with_a_point_is_no_float(tmp_path):
    text = MINE.replace('"30′"', "0.1")
    assert mine(tmp_path, text).arguments == tuple(Fraction(n, 10) for n in range(480, 491))


def test_a_latitude_is_phi_under_any_name(tmp_path):
    text = MINE.replace("[argument]", '[argument]\nname = "B"\nkind = "latitude"')
    text = (
        text.replace('"N"', '"N*cos(B)"') + '[[column]]\nformula = "additament"\nat = { s = 3e5 }'
    )
    _, cells = next(iter(mine(tmp_path, text)))
    assert cells["N*cos(B)"] == value("parallel_radius:km", 48, 2)
    assert (
        cells["additament"] == value("additament", 3e5, at={"phi": 48}) != value("additament", 3e5)
    )


def test_an_argument_in_metres_is_a_length(tmp_path):
    text = """title = "The horizon"
    argument = { name = "h", kind = "number", unit = "m", values = [1, 100] }
    column = [{ formula = "sqrt(2*r*h)", name = "d", unit = "km", places = 2, at = { phi = 50 } }]
    """
    assert [str(cell) for cell in mine(tmp_path, text)["d"]] == ["3.57", "35.72"]
    with pytest.raises(InputError, match="no length"):
        mine(tmp_path, text.replace('unit = "m",', ""))


def test_arguments_in_gon(tmp_path):
    text = MINE.replace('"48°"', "50").replace('"49°"', "51").replace('"30′"', '0.5\nunit = "gon"')
    lines = mine(tmp_path, text).render("csv").splitlines()
    assert lines[0] == "latitude,latitude_deg,latitude_gon,N"
    assert lines[2].startswith("45d27m00s,45.45,50.5,")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"N"', '"N*/2"', r"line 10, column\[1\]\.formula: .*character 3"),
        ('"N"', '"__import__(1)"', r"line 10, column\[1\]\.formula"),
        ('"N"', '"9**9**9**9*N"', r"line 10, column\[1\]\.formula: .*too large"),
        ("places", "palces", r"line 12, column\[1\]\.palces: .*places"),
        ("= 2", '= "two"', r"line 12, column\[1\]\.places: must be a whole number"),
        ("= 2", "= 10001", r"line 12, column\[1\]\.places: .*10,000"),
        ('"km"', '"furlong"', r"line 11, column\[1\]\.unit"),
        ('"49°"', '"91°"', r"line 6, argument\.to: .*pole"),
        ('"30′"', "0", r"line 7, argument\.step: .*greater than 0"),
        ('"30′"', "1e-9", r"line 7, argument\.step: .*10,000,000 rows"),
        ('title = "Größen"', "", "title: is missing"),
        ("= 1", "= 2", "line 1, format_version: this release reads version 1"),
        ("[argument]", "[argument", "not valid TOML.*line 4"),
    ],
)
def test_a_mistake_names_the_file_the_key_and_the_place(tmp_path, old, new, message):
    with pytest.raises(InputError, match=r"mine\.toml.*" + message):
        mine(tmp_path, MINE.replace(old, new)).render("csv")


@pytest.mark.parametrize("what", [*NAMES, VEGA])
def test_an_export_holds_all_that_is_needed_to_make_it_again(what):
    original = table(what, ellipsoid="clrk66")
    export = original.render("json")
    assert json.loads(export)["format_version"] == 1
    assert "".join(csv(stamps.table_of(export, "export.json"))) == original.render("csv")
