import csv
import json
from dataclasses import fields

import pytest

from hilfstafeln import solve

ORIGIN = "--origin", "-33:30", "70:40W"


def solved(run, *arguments):
    outcome = run("solve", *arguments, "--format", "json")
    assert outcome.status == 0, outcome.err
    return json.loads(outcome.out)


def test_example_one(run):
    outcome = run("solve", "inverse", "49:30", "50°30′", "1")
    assert (outcome.status, outcome.err) == (0, "")
    assert "s = 132 315.375 m" in outcome.out and "α₁ = 32°25′21.511″" in outcome.out


@pytest.mark.parametrize(
    ("arguments", "same", "promised"),
    [
        (
            ("inverse", "-33:30", "34S", "-0:30"),
            lambda **on: solve.inverse(-33.5, -34, -0.5, **on),
            "distance azimuth1 azimuth2",
        ),
        (
            ("direct", "-.5", "-45", "50km"),
            lambda **on: solve.direct(-0.5, 315, 50_000, **on),
            "latitude longitude azimuth2",
        ),
        (
            ("triangle", "--c", "9 000", "--alpha", "50g", "--beta", "70", "--latitude", "-10"),
            lambda **on: solve.triangle(c=9000, alpha=45, beta=70, latitude=-10, **on),
            "a b c alpha beta gamma excess",
        ),
        (
            ("resection", "--a=4e4", "--b=5e4", "--gamma=150", "--alpha=35", "--beta=45"),
            lambda **on: solve.resection(a=4e4, b=5e4, gamma=150, alpha=35, beta=45, **on),
            "phi psi pa pm pb",
        ),
        (
            ("soldner", "-33", *ORIGIN, "-71", "--method", "loewe"),
            lambda **on: solve.soldner(-33, -71, origin=(-33.5, "-70:40"), method="loewe", **on),
            "x y convergence",
        ),
        (
            ("geographic", *ORIGIN, "-1e4", "-2000,5"),
            lambda **on: solve.geographic(-1e4, -2000.5, origin=(-33.5, "-70:40"), **on),
            "latitude longitude convergence",
        ),
    ],
)
def test_json_csv_and_the_library_agree(run, arguments, same, promised):
    arguments = (*arguments, "--ellipsoid", "clrk66")
    document, solution = solved(run, *arguments), same(ellipsoid="clrk66")
    (row,) = csv.DictReader(run("solve", *arguments, "--format", "csv").out.splitlines())
    assert (document["format_version"], document["ellipsoid"]) == (1, "clrk66")
    assert {field.name for field in fields(solution)} >= set(document["rigorous"])
    for key in (*promised.split(), "deviation"):
        assert document[key] == row[key] == format(getattr(solution, key), "f")
    assert solution != same()


def test_a_warning_goes_to_standard_error(run):
    outcome = run("solve", "inverse", 45, 55, 10, "--format", "json")
    (warning,) = json.loads(outcome.out)["warnings"]
    assert outcome.status == 0
    assert "15 m" in warning and warning in outcome.err


def test_the_ending_chooses_the_format(run, tmp_path):
    assert run("solve", "inverse", 1, 2, 1, "-o", tmp_path / "form.html").out == ""
    assert (tmp_path / "form.html").read_text(encoding="utf-8").startswith("<!DOCTYPE html>")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((), "PROBLEM"),
        (("inverse", 1, 2), "DLON must be given"),
        (("inverse", 1, 2, "east"), "longitude: 'east' is not an angle"),
        (("inverse", 89, 89, 180), "over the pole"),
        (("direct", 1, 2, "132,315"), "two ways"),
        (("soldner", 1, 2), "--origin must be given"),
        (("soldner", 1, 2, *ORIGIN, "--method", "gauss"), "unknown method"),
        (("resection", "--a", 1), "--b, --gamma, --alpha, --beta must be given"),
        (("inverse", 1, 2, 3, "--ellipsoid", "a=1e400 rf=300"), "needs an ellipsoid"),
        (("inverse", 1, 2, 3, "--format", "xlsx"), "unknown format"),
        (("inverse", 1, 2, 3, "--batch", "-"), "either here or"),
    ],
)
def test_an_unusable_call_gets_one_line(run, arguments, cause):
    outcome = run("solve", *arguments)
    (line,) = outcome.err.splitlines()
    assert (outcome.status, outcome.out) == (2, "")
    assert cause in line


@pytest.mark.parametrize("name", [name for name in solve.__all__ if name.islower()])
def test_each_problem_has_its_help(run, name):
    outcome = run("solve", name, "--help")
    assert outcome.status == 0 and "--batch" in outcome.out
