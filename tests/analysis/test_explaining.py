"""From a file to the report of `explain`."""

import csv
import json
from fractions import Fraction
from pathlib import Path

import pytest
from analysis.computers import computed, explained, half_up, mp
from pages import HOSTILE, pages_of
from proofread.printing import ELLIPSOIDS, angle, column, decimal, text_of

from hilfstafeln import InputError, check, explain
from hilfstafeln.typeset.reports.explanations import formatted

EXAMPLES = Path(__file__).parents[2] / "docs" / "examples"
STORED = Path(__file__).parents[1] / "stored" / "2"


def rows_of(arguments, places, function):
    return text_of(
        [x, decimal(half_up(function(mp.mpf(x)) * 10**places), places)] for x in arguments
    )


@pytest.fixture(scope="module")
def interpolated():
    return explain(EXAMPLES / "interpolated.tsv", stated="log10(x)")


@pytest.mark.parametrize("seed", range(3))
def test_logarithms_of_so_many_places(seed):
    table = computed("logarithms", seed, rows=61)
    found = explained(table)
    assert (found.method, found.parameters) == ("logarithms", table.parameters)
    assert [f.printed for f in found.misprints] == [table.texts[row] for row in table.misprints]


def test_a_logarithm_that_is_the_sum_of_rounded_ones():
    def short(value):
        return half_up(mp.log10(value) * 10**6)

    rows = [[x, decimal(short(x + 7) + 2 * short(x), 6)] for x in range(10, 70)]
    (found,) = explain(text_of(rows), stated="log10((x+7)*x^2)").columns
    assert (found.method, found.parameters, found.reproduces) == ("logarithms", {"places": 6}, 60)


@pytest.mark.parametrize(
    ("formula", "function", "name", "familiar"),
    [
        ("pi*x^2", lambda x: mp.mpf("3.1416") * x**2, "π", "π = 3.1416"),
        ("sin(pi*x/180)", lambda x: mp.sin(mp.mpf("3.1416") * x / 180), "π", "π = 3.1416"),
        ("log10(x)", lambda x: mp.mpf("0.43429") * mp.ln(x), "factor", "the modulus = 0.43429"),
        ("ln(x)*100", lambda x: 100 * mp.ln(x) * (1 - mp.mpf("3.756e-7")), "factor", "Napier"),
        ("exp(x/20)", lambda x: mp.mpf("2.71828") ** (x / 20), "factor of the", "e = 2.71828"),
    ],
)
def test_a_wrong_constant_and_the_familiar_value(formula, function, name, familiar):
    (found,) = explain(rows_of(range(5, 45), 6, function), stated=formula).columns
    (constant,) = found.constants
    assert (found.method, found.reproduces) == ("constant", 40)
    assert (constant.name[: len(name)], constant.familiar[: len(familiar)]) == (name, familiar)


def test_a_short_eccentricity(monkeypatch):
    monkeypatch.setitem(ELLIPSOIDS, "short", (mp.mpf(6378245), mp.mpf("0.0066934")))
    rows = zip(
        map(angle, range(0, 90, 2)), column("M", range(0, 90, 2), 1, ellipsoid="short"), strict=True
    )
    (found,) = explain(text_of(rows), stated="M", ellipsoid="krass").columns
    assert found.constants[0].familiar == "e² = 0.0066934"


def test_a_constant_that_the_proofreader_fitted_is_wrong_only_if_it_is_familiar():
    assert explain(EXAMPLES / "circles.tsv").columns[0].constants[0].familiar == "π = 3.1416"
    data = rows_of(range(10, 100, 3), 2, lambda x: mp.mpf("2.617") * x**2)
    assert explain(data).columns[0].method == "rounded"


@pytest.mark.parametrize(
    ("formula", "fit", "function", "values"),
    [
        ("k*log10(31/x)", None, lambda x: 62759 * mp.log10(31 / x), {"k": 62759}),
        ("a*x^b", "a,b=2", lambda x: 0.37 * x**1.84, {"a": 0.37, "b": 1.84}),
    ],
)
def test_constants_that_are_left_open(formula, fit, function, values, run):
    rows = [line.split("\t") for line in rows_of(range(2, 30), 3, function).decode().splitlines()]
    rows[9][1] = str(float(rows[9][1]) + 0.2)[: len(rows[9][1])]
    options = ["--fit", fit] if fit else []
    outcome = run("explain", "-", "--as", formula, *options, "--format=json", stdin=text_of(rows))
    (found,) = json.loads(outcome.out)["columns"]
    assert (found["method"], found["quantity"], found["reproduces"]) == ("constant", formula, 27)
    assert [misprint["argument"] for misprint in found["misprints"]] == ["11"]
    for constant in found["constants"]:
        miss = abs(found["parameters"][constant["name"]] - values[constant["name"]])
        assert miss <= 3 * constant["uncertainty"] < 1e-3 * constant["estimate"]


def test_negative_logarithms_with_their_tens_are_cut_off_downwards():
    cells = (int((10 + mp.log10(mp.sin(mp.radians(x)))) * 10**6) for x in range(1, 41))
    data = text_of([f"{x}°", decimal(cell, 6)] for x, cell in enumerate(cells, 1))
    (found,) = explain(data, stated="log10(sin(sigma))").columns
    assert (found.method, found.variant, found.reproduces) == ("truncated", "", 40)
    assert any(
        "hilfstafeln explain" in note for note in check(data, stated="log10(sin(sigma))").notes
    )


def test_sixtieths():
    cells = (int(120 * mp.sin(mp.radians(x) / 2) * 3600) for x in range(1, 41))
    rows = [[f"{x}°", f"{n // 3600};{n // 60 % 60:02},{n % 60:02}"] for x, n in enumerate(cells, 1)]
    told = {"stated": "120*sin(sigma/2)", "notation": "sexagesimal", "places": 2}
    (found,) = explain(text_of(rows), **told).columns
    assert (found.method, found.parameters, found.reproduces) == ("truncated", {"places": 2}, 40)


def test_the_data(interpolated):
    (found,) = json.loads(formatted(interpolated, "json"))["columns"]
    assert (found["method"], found["reproduces"]) == ("interpolated", 60)
    assert found["parameters"] == {"every": 10, "order": 1, "first_node": 2000, "places": 7}
    assert found["nodes"] == [str(x) for x in range(2000, 2061, 10)]
    assert [(f["printed"], f["kind"]) for f in found["misprints"]] == [
        ("3.3084397", "digits_swapped")
    ]
    lines = (EXAMPLES / "interpolated.tsv").read_text().splitlines()[1:]
    rows = csv.DictReader(formatted(interpolated, "csv").splitlines())
    for line, residual, row in zip(lines, found["residuals"], rows, strict=True):
        x, figure = line.split()
        unrounded = float(int(Fraction(figure) * 10**7) - mp.log10(int(x)) * 10**7)
        assert residual["residual"] == float(row["residual"]) == pytest.approx(unrounded, abs=1e-4)


def test_the_pages_say_the_finding_and_plot_it(interpolated):
    sentence = "interpolated linearly between every 10th entry"
    page = formatted(interpolated, "html")
    marks = {
        kind: page.partition(f'<path class="{kind}" d="')[2].partition('"')[0].count("M")
        for kind in ("dot", "node", "cross")
    }
    assert (marks, sentence in page) == ({"dot": 53, "node": 7, "cross": 1}, True)
    assert page.count('<polyline class="method"') == 1
    (text,) = pages_of(formatted(interpolated, "tex"))
    assert sentence in " ".join(text.split())


def test_a_name_stays_text(tmp_path):
    path = tmp_path / HOSTILE
    path.write_bytes(computed("truncated", 0, rows=20).data)
    found = explain(path, stated=computed("truncated", 0, rows=20).formula)
    assert "<i>" not in formatted(found, "html")
    assert r"\input{x}" not in formatted(found, "tex")


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"stated": "k*sin(x)"}, "no column fits"),
        ({"stated": "ln(x)", "fit": "q"}, "'q' cannot be fitted"),
        ({"stated": "k*ln(x)", "fit": "k=much"}, "NAME=NUMBER"),
        ({"stated": "p*x+z*x^2+u*x^3+v*x^4+w"}, "at most 4"),
        ({"stated": "ln(x)", "start": 2, "stop": 5}, "nothing can be explained"),
    ],
)
def test_what_cannot_be_explained_is_refused(options, cause):
    with pytest.raises(InputError, match=cause):
        explain(rows_of(range(2, 16), 5, mp.ln), **options)


def test_a_stored_report_keeps_its_keys_and_findings(interpolated):
    (then,) = json.loads((STORED / "explanation.json").read_text())["columns"]
    (now,) = json.loads(formatted(interpolated, "json"))["columns"]
    assert then.keys() <= now.keys()
    assert then["residuals"][0].keys() <= now["residuals"][0].keys()
    assert (then["method"], then["parameters"]) == (now["method"], now["parameters"])


def test_a_misprint_in_the_last_digit_does_not_narrow_the_uncertainty():
    table = computed("constant", 5045)
    (constant,) = explained(table).constants
    assert abs(constant.estimate - table.parameters["estimate"]) <= constant.uncertainty
    assert constant.familiar == "π = 3.14"
