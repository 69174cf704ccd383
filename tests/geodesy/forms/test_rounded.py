"""Forms worked as by hand, held against the book, the printed tables and their own print."""

import csv
import io
import json
import random
import re
from decimal import Decimal
from fractions import Fraction
from itertools import product
from pathlib import Path

import pytest

from hilfstafeln import InputError, solve, table

INSELSBERG = {
    "b": "105972.850",
    "alpha": "40:39:30.380",
    "beta": "86:13:58.840",
    "gamma": "53:6:45.630",
    "latitude": "51:22:34",
}
GRID = {"origin": ("52:25", "13:37")}
CASES = {
    "inverse": (solve.inverse, ("48:36:21.8966", "48:31:12.4", "0:50:55.5537"), {}),
    "southern": (solve.inverse, (-33.3, -34.1, -0.7), {"ellipsoid": "WGS84"}),
    "direct": (solve.direct, (-20, 200, 50000), {}),
    "angles": (solve.triangle, (), INSELSBERG),
    "two angles": (solve.triangle, (), {"a": 50000, "alpha": 50, "gamma": "61:01:01.12345"}),
    "two sides": (solve.triangle, (), {"b": 105972.85, "c": 84941.06, "alpha": "40:39:30.38"}),
    "three sides": (solve.triangle, (), {"a": 69194.105, "b": 105972.85, "c": 84941.06}),
    "resection": (solve.resection, (), {"a": 4e4, "b": 5e4, "gamma": 150, "alpha": 35, "beta": 45}),
    "in line": (solve.resection, (), {"a": 4e3, "b": 5e3, "gamma": 250, "alpha": 0, "beta": 45}),
    "soldner": (solve.soldner, (52, 14.5), GRID),
    "geographic": (solve.geographic, (-45989.256, 60656.673), GRID),
    "loewe": (solve.soldner, (52, 14), GRID | {"method": "loewe"}),
    "loewe back": (solve.geographic, (-45989.256, 30656.673), GRID | {"method": "loewe"}),
    "beyond the tables": (solve.geographic, (9e3, -2e4), {"origin": (-20, 0), "method": "loewe"}),
}


def worked(name, rounded=True):
    function, figures, named = CASES[name]
    return function(*figures, **named, rounded=rounded)


def blocks(solution):
    steps = json.loads(solution.render("json"))["steps"]
    return [
        [(line["label"], line["figures"][0]) for line in block["lines"]]
        for step in steps
        for block in step["blocks"]
    ]


def first_lines(solution):
    return dict(reversed([line for block in blocks(solution) for line in block]))


def number(printed):
    """A logarithm without its n; a correction in units of the 7th place as a logarithm."""
    if re.fullmatch(r"[-+]?\d+·\d+", printed):
        return Decimal(printed.replace("·", ".")).scaleb(-7)
    return Decimal(re.sub(r"[ ·nm″]", "", printed))


@pytest.mark.parametrize(
    ("solution", "book"),
    [
        (
            lambda: solve.inverse("49:30", "50:30", 1, rounded=True),
            {  # p. 406
                "log l cos φ": "3.364 3700·0",
                "log (l cos φ/[2])": "4.855 4405·0",
                "log s sin α": "4.855 4425·7",
                "log s cos α": "5.046 1546·8",
                "log Δα": "3.440 5776·0",
                "log tan α": "9.809 2878·9",
                "Δα": "2757.8942″",
            },
        ),
        (
            lambda: solve.direct(
                "49:30",
                "32:25:21.511",
                "log 5.121 6103·1",
                near=("50:30:0.1", "33:11:19.5"),
                rounded=True,
            ),
            {  # p. 407
                "log [2] s sin α": "3.364 3722·1",
                "log (l)": "3.556 3048·4",
                "log (Δφ)": "3.556 2881·4",
                "log (Δα)": "3.440 5588·9",
                "log l": "3.556 3027·7",
                "log Δφ": "3.556 3024·3",
                "l": "3600.0022″",
                "Δφ": "3599.9994″",
            },
        ),
        (
            lambda: worked("angles"),
            {  # § 40 (8), § 42 (13) and § 44
                "log ε": "1.171 717",
                "log b′": "5.025 1746·5",
                "log a′": "4.840 0605·7",
                "log c′": "4.929 1048·4",
                "α − α*": "4.949 900″",
            },
        ),
    ],
)
def test_the_books_own_lines(solution, book):
    lines = first_lines(solution())
    assert {label: lines[label] for label in book} == book


# A line that is a sum or difference, and how many lines above it are its terms.
SUMS = {
    r"log (l (cos|sin) φ|\(l cos φ/\[2\]\)|\(b/\[1\]\)|product|tan α|s|\(l\)|v|ψ|Z|N|tan γ)": 2,
    r"log (\(.′?/sin .[′*]\)|\(b′/sin β\)|(P?[ABMabc])′|P[ABM]|tan ½\(. − .\)|γ|y|λ)": 2,
    r"log (s (sin|cos) α|Δ[αφ]|l|[abc])|x|B₁": 2,
    r"log (\[2\] s sin α|\(Δφ\)|tan y|tan λ)": 3,
    r"log (\(Δα\)|ε)": 4,
}


def sums(solution):
    """For each such line, whether the printed lines above give it, but for tens and rounding."""
    for block in blocks(solution):
        for i, (label, printed) in enumerate(block):
            count = next((n for pattern, n in SUMS.items() if re.fullmatch(pattern, label)), 0)
            above = block[max(0, i - count) : i]
            if not count or len(above) < 2 or not is_sum(label, above):
                continue
            terms, total = [number(x) for _, x in above], number(printed)
            half = Decimal(1).scaleb(total.as_tuple().exponent) / 2
            misses = (
                sum(sign * x for sign, x in zip(signs, terms, strict=True)) - total
                for signs in product((1, -1), repeat=len(terms))
            )
            yield label, any(abs(miss.remainder_near(10)) <= half for miss in misses)


def is_sum(label, above):
    """The same label also heads a column, or follows lines that are not all of its terms."""
    last = above[-1][0]
    return not (
        any("°" in x for _, x in above)
        or (label == "log s" and not re.match("log (sin|cos) α", last))
        or (label in ("log a", "log b", "log c") and re.match(r"log (.′|.. ½|... ½)", last))
        or (label == "log tan λ" and last != "log L")
        or (label in ("log a′", "log b′", "log c′") and above[0][0].startswith("log sin"))
        or (label == "log (b′/sin β)" and above[0][0] != "log b′")
    )


@pytest.mark.parametrize("name", CASES)
def test_every_sum_is_that_of_the_printed_lines(name):
    found = list(sums(worked(name)))
    assert found
    assert [label for label, follows in found if not follows] == []


def test_the_unrounded_form_fails_that_test():
    assert ("log (l cos φ/[2])", False) in sums(solve.inverse("49:30", "50:30", 1))


@pytest.mark.parametrize("name", CASES)
def test_the_results_stay_near_and_the_rigorous_ones_stay(name):
    rounded, unrounded = worked(name), worked(name, False)
    assert (rounded.rounded, unrounded.rounded) == (True, False)
    assert rounded.rigorous == unrounded.rigorous
    assert abs(rounded.deviation - unrounded.deviation) < Decimal("0.01")


def test_a_coefficient_is_interpolated_in_the_printed_table():
    """Somewhere that must differ from the correctly rounded coefficient."""
    rows = list(csv.DictReader(io.StringIO(table("principal-coefficients").render("csv"))))
    draw, differing = random.Random(77), 0
    for _ in range(12):
        row, seconds = draw.randrange(len(rows) - 1), draw.randrange(1, 60)
        first, second = (Fraction(rows[i]["log_k1"]) * 10**8 for i in (row, row + 1))
        expected = (first + round((second - first) * seconds / 60)) % 10**9
        phi = f"{45 + row // 60}:{row % 60}:{seconds}"
        by_hand, direct = (
            number(first_lines(solve.inverse(phi, phi, 0.1, rounded=x))["log [1]"]) * 10**8
            for x in (True, False)
        )
        assert by_hand == expected
        differing += by_hand != direct
    assert differing


@pytest.mark.parametrize(
    ("solution", "computed"),
    [
        (lambda: solve.inverse("45:10", "45:20", 1, rounded=True), "[6]."),
        (lambda: worked("beyond the tables"), "B, L, q."),
    ],
)
def test_the_form_says_what_no_table_gave(solution, computed):
    assert f"computed to the same places: {computed}" in " ".join(str(solution()).split())


def test_the_footpoint_is_read_backwards_in_the_table():
    """Krasovsky's ellipsoid, so that the table must be that of the form's own."""
    on = {"origin": (50, 0), "ellipsoid": "a=6378245 rf=298.3"}
    for x in (0, 9000.123, -123456.789):
        by_hand, direct = (solve.geographic(x, 0, **on, rounded=r).latitude for r in (True, False))
        assert abs(by_hand - direct) * 3600 < Decimal("0.00006")  # 2 mm


def test_equal_points_and_a_sphere():
    assert solve.inverse(50, 50, 0, rounded=True).distance == 0
    quarter = solve.inverse(0, 0, 1, ellipsoid="R=6370000", rounded=True)
    assert (quarter.azimuth1, round(quarter.distance, 1)) == (90, Decimal("111177.5"))


@pytest.mark.parametrize("format", ["text", "html", "tex"])
def test_a_page_says_that_it_is_rounded(run, format):
    call = "solve", "inverse", "49:30", "50:30", "1", "--format", format
    assert "Rounded as by hand" not in run(*call).out
    page = run(*call, "--rounded").out
    assert "Rounded as by hand" in page and "4425" in page and "principal-coefficients" in page


def test_data_says_so_and_keeps_its_columns(run):
    call = "solve", "inverse", "--batch", "-"
    lines = "lat1,lat2,dlon\n49.5,50.5,1\n"
    plain, rounded = (run(*call, *x, stdin=lines).out.splitlines() for x in ((), ("--rounded",)))
    assert rounded[0] == plain[0] + ",rounded"
    assert rounded[1].endswith(",true") and ",132315.37400," in rounded[1]
    (problem,) = json.loads(run(*call, "--rounded", "--format", "json", stdin=lines).out)[
        "problems"
    ]
    assert (problem["rounded"], problem["tables"]) == (
        True,
        ["mid-latitude", "principal-coefficients"],
    )


def test_a_stored_rounded_result_is_input(run):
    stored = Path(__file__).parents[2] / "stored" / "2" / "rounded-form.csv"
    outcome = run("solve", "direct", "--batch", stored, "--rounded")
    (row,) = csv.DictReader(io.StringIO(outcome.out))
    assert outcome.status == 0
    assert abs(Decimal(row["latitude"]) - Decimal("50.5")) < Decimal("1e-7")


def test_what_cannot_be_rounded_is_refused(run):
    outcome = run("solve", "inverse", "--batch", "-", "--rounded", "--method", "rigorous")
    assert (outcome.status, outcome.err.count("\n")) == (2, 1)
    assert "no lines to round" in outcome.err
    with pytest.raises(InputError, match="True or False"):
        solve.inverse(49, 50, 1, rounded="no")
    with pytest.raises(InputError, match="too flat or too small"):
        solve.triangle(a=1, b=1, c="1.9999", rounded=True)
