"""The code of every language is run, and held to its bound against Arb."""

import json
import math
import random
import re
import runpy
from functools import cache
from pathlib import Path

import languages as L
import numpy
import openpyxl
import pytest
from flint import arb
from polynomials import error, probes

from hilfstafeln import InputError, approximate
from hilfstafeln.exact.approximation.horner import Piece

# One has many pieces, one a single one, one a high degree, and one is all but constant.
TRUTHS = {
    "sqrt(x)": arb.sqrt,
    "exp(-x/7)": lambda x: (-x / 7).exp(),
    "cos(x)": arb.cos,
    "1+x/1e20": lambda x: 1 + x / 10**20,
}
NAMES = ["t", "y", "p", "i"]  # as the templates' own variables are called
START, STOP, WITHIN = 0.3, 7.0, 4e-15
OUTSIDE = [0.29, 7.01, -1e308, math.inf, -math.inf, math.nan]
JUST_OUTSIDE = [math.nextafter(START, 0), math.nextafter(STOP, 9)]
RUNNERS = [
    ("h", L.in_c),
    ("h", L.in_fused_c),
    ("py", L.in_python),
    ("py", L.in_numpy),
    ("js", L.in_javascript),
    ("mjs", L.in_javascript),
    ("rs", L.in_rust),
    ("f90", L.in_fortran),
    ("json", L.in_json),
]


@pytest.fixture(scope="module")
def found():
    return approximate(list(TRUTHS), START, STOP, WITHIN, name=",".join(NAMES))


@pytest.fixture(scope="module")
def arguments(found):
    rng, functions = random.Random(7), json.loads(found.render("json"))["functions"]
    points = {
        x
        for function, truth in zip(functions, TRUTHS.values(), strict=True)
        for piece in function["pieces"]
        for x in probes(Piece(*piece.values()), truth, False, rng, count=4)
    }
    return sorted(points)


@cache
def missed(what, x, value):
    return error(value, x, TRUTHS[what])


def check(rows, xs, bounds):
    assert len(rows) >= len(xs) > 200
    for x, row in zip(xs, rows, strict=False):
        for what, value, bound in zip(TRUTHS, row, bounds, strict=True):
            assert missed(what, x, value) <= bound <= WITHIN, (what, x)
    assert all(math.isnan(y) for row in rows[len(xs) :] for y in row)


@pytest.mark.parametrize(("ending", "run"), RUNNERS, ids=lambda x: getattr(x, "__name__", x))
def test_a_language_keeps_the_bound(found, arguments, tmp_path, ending, run):
    found.save(path := tmp_path / f"saved.{ending}")
    rows = run(path, NAMES, arguments + OUTSIDE + JUST_OUTSIDE)
    assert len(rows) == len(arguments) + len(OUTSIDE) + 2
    check(rows, arguments, found.bounds.values())
    if run in (L.in_c, L.in_python, L.in_numpy, L.in_javascript, L.in_rust, L.in_json):
        # They never fuse, so every coefficient has survived the trip if the bits are the same.
        assert rows[: len(arguments)] == [found(x) for x in arguments]


def test_a_spreadsheet_keeps_the_bound_though_it_drops_small_differences(tmp_path):
    """There, x − centre is 0 for an x some doubles away, which costs 2⁻⁴⁸ of x times the slope."""
    with pytest.raises(InputError, match=r"in a spreadsheet.*the best that can be had is"):
        approximate("x-100", 99, 101, 1e-14, pieces=1).save(tmp_path / "no.xlsx")
    assert not list(tmp_path.iterdir())

    found = approximate("sqrt(x),cos(x)", 1, 7, 3e-13)
    found.save(path := tmp_path / "saved.xlsx")
    book = openpyxl.load_workbook(path)
    about = " ".join(str(row[-1].value) for row in book["About"].rows)
    bounds = [float(x) for x in re.findall(r"at most (\S+)\.", about)]
    near = [
        x * (1 + k * 2.0**-52)
        for sheet in book.worksheets[2:]
        for row in list(sheet.values)[1:]
        for x in row[:2]
        for k in (-14, -1, 0, 14)
    ]
    xs = [x for x in (*near, *numpy.linspace(1, 7, 200).tolist()) if 1 <= x <= 7]
    rows = L.in_a_spreadsheet(path, found.names, [*xs, 0.99, 7.01, math.nan])
    for x, row in zip(xs, rows, strict=False):
        for what, value, bound in zip(("sqrt(x)", "cos(x)"), row, bounds, strict=True):
            assert missed(what, x, value) <= bound <= 3e-13
    assert numpy.isnan(rows[len(xs) :]).tolist() == [[True, True]] * 3


def test_a_spreadsheet_holds_all_17_digits(tmp_path):
    found = approximate("x/3", 0.1 + 0.2, 1, 1e-3)
    found.save(tmp_path / "saved.xlsx")
    assert openpyxl.load_workbook(tmp_path / "saved.xlsx").worksheets[2]["A2"].value == 0.1 + 0.2


def test_python_takes_arrays_of_any_shape_and_type(found, tmp_path):
    found.save(tmp_path / "saved.py")
    root = runpy.run_path(str(tmp_path / "saved.py"))["t"]
    many = numpy.linspace(0, 8, 40_000, dtype=numpy.float32).reshape(200, 200).T
    assert numpy.array_equal(root(many), found(many)[0], equal_nan=True)
    assert root(many).dtype == numpy.float64
    assert root(4) == root(numpy.float32(4)) == root([4])[0] == found(4)[0]
    assert root(numpy.empty(0)).shape == (0,)
    assert math.isnan(root(10**400))


@pytest.mark.parametrize("format", ["text", "c", "python", "javascript", "rust", "fortran", "html"])
def test_a_file_says_what_it_holds(format):
    text = re.sub("</?span.*?>", "", radius().render(format))
    for words in ("radius of curvature", "km", "WGS84", "45.0", "57.0", "degrees", "alpha"):
        assert words in text
    assert f"at most {radius().bound}" in text
    assert "hilfstafeln approximate R --from 45 --to 57 --within 1mm --ellipsoid WGS84" in text


@cache
def radius():
    return approximate("R", 45, 57, "1mm", ellipsoid="WGS84", unit="km", at={"alpha": 30})


def test_a_users_text_stays_text(tmp_path):
    found = approximate("x*2/3", 0, 1, 1e-3, name="f")
    found.save(path := tmp_path / "a*", "c")
    found.save(page := tmp_path / "<b>\n.html")
    assert "<b>" not in page.read_text(encoding="utf-8")
    found.save(script := tmp_path / "a\nraise SystemExit\n.py")
    assert L.in_python(script, ["f"], [0.0]) == [(found(0),)]
    assert path.read_text().count("*/") == found.render("c").count("*/")


def test_the_plot_fills_the_room_between_the_bounds():
    path = re.search(r'class="error" d="([^"]+)"', radius().render("html"))[1]
    heights = [float(y) for y in re.findall(r" ([-\d.]+)", path)]
    assert 0 <= min(heights) < 40 and 360 < max(heights) <= 400


def test_a_stored_approximation_reads_as_it_did():
    stored = Path(__file__).parents[1] / "stored" / "2" / "approximation.json"
    then, now = json.loads(stored.read_text(encoding="utf-8")), json.loads(radius().render("json"))
    assert then.keys() <= now.keys()
    assert then["functions"][0].keys() <= now["functions"][0].keys()
    assert then["pieces"][0].keys() <= now["pieces"][0].keys()
    ((value,),) = L.in_json(stored, ["R"], [50.0])
    assert abs(value - radius()(50)) <= then["bound"] + now["bound"]
