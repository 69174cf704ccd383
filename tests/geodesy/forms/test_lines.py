import json
from decimal import Decimal
from fractions import Fraction

import pytest
from flint import arb, ctx, fmpq
from geographiclib.geodesic import Geodesic
from hypothesis import given
from hypothesis import strategies as st

from hilfstafeln import InputError, solve

WGS84 = Geodesic.WGS84


def printed(solution, title=""):
    """Each label's figures, in the steps from that title on."""
    steps = json.loads(solution.render("json"))["steps"]
    start = next(i for i, step in enumerate(steps) if step["title"].startswith(title))
    found = {}
    for line in (x for step in steps[start:] for block in step["blocks"] for x in block["lines"]):
        found.setdefault(line["label"], line["figures"][0])
    return found


def test_example_one_has_the_lines_of_page_406():
    lines = printed(solve.inverse("49°30′", "50°30′", "1°"))
    book = {
        "log [1]": "8.510 1335·3",
        "log [6]": "2.151",
        "log l cos φ": "3.364 3700·0",
        "log (b/[1])": "5.046 1689·7",
        "log l sin φ": "3.440 5564·7",
        "log −[3]": "4.6287n",
        "−[3] l² sin²φ": "-32·35",
        "+[4] b²": "+53·02",
        "−[5] l² cos²φ": "-142·72",
        "+[7] l² cos²φ": "+45·68",
        "+[8] b²": "+165·67",
        "log Δα": "3.440 5776·0",
        "log sin α": "9.733 8322·5",
        "log cos α": "9.924 5443·7",
        "Δα/2": "0°22′58.9471″",
        "α₁": "32°25′21.511″",
    }
    assert {label: lines[label] for label in book} == book


def test_the_first_round_has_the_lines_of_page_407():
    found = solve.direct(
        "49:30", "32:25:21.511", "log 5.121 6103·1", near=("50:30:0.1", "33:11:19.5")
    )
    lines = printed(found)
    book = {
        "α": "32°48′20.50550″",
        "log sin α": "9.733 8324·0",
        "log cos α": "9.924 5443·0",
        "log cos φ": "9.808 0673·7",
        "log tan φ": "0.076 1866·8",
        "log (Δφ)": "3.556 2881·4",
        "log Δφ": "3.556 3024·3",
        "Δφ": "3599.9994″",
    }
    assert {label: lines[label] for label in book} == book
    closed = printed(found, "Round 4")
    assert (closed["l"], closed["Δφ"], closed["Δα"]) == ("3600.0000″", "3600.0000″", "2757.8942″")


def test_the_approximations_do_not_change_the_result():
    plain, helped = (solve.direct(49.5, 32, 132315, near=x) for x in (None, (51, 34)))
    assert abs(plain.latitude - helped.latitude) <= Decimal("1e-10")
    assert abs(plain.azimuth2 - helped.azimuth2) <= Decimal("1e-10")


degrees = st.integers(-800_000, 800_000).map(lambda n: Fraction(n, 10_000))
spans = st.integers(1, 50_000).map(lambda n: Fraction(n, 10_000))


@given(degrees, spans, spans)
def test_the_digits_are_those_of_the_formulas_in_arb(latitude, rise, width):
    found = solve.inverse(latitude, latitude + rise, width, ellipsoid="WGS84")
    with ctx.workprec(200):
        phi, b, l = (
            arb(fmpq(x.numerator, x.denominator)) * arb.pi() / 180
            for x in (latitude + rise / 2, rise, width)
        )
        f = 1 / arb("298.257223563")
        eta2, t2 = (1 / (1 - f) ** 2 - 1) * phi.cos() ** 2, phi.tan() ** 2
        V2 = 1 + eta2
        N, across = 6378137 / (1 - f) / V2.sqrt(), (l * phi.cos()) ** 2 / 24
        along = (b / V2) ** 2 / 24
        east = N * l * phi.cos() * (along * (V2 - 9 * eta2 * t2) - across * t2).exp()
        fall = across * (2 * V2 + 3 * t2) + 3 * along * eta2 * (t2 - V2 - 4 * eta2 * t2)
        north = N / V2 * b * (-fall).exp()
        turn = l * phi.sin() * (2 * V2 * across + along * (3 + 8 * eta2 + 5 * eta2**2)).exp()
        s = (east**2 + north**2).sqrt()
        alpha2 = (arb.atan2(east, north) + turn / 2) * 180 / arb.pi()
        units = [int((x + 0.5).floor().unique_fmpz()) for x in (s * 10**5, alpha2 * 10**10)]
    assert [found.distance.scaleb(5), found.azimuth2.scaleb(10)] == units


@pytest.mark.parametrize("latitude", [-50, -0.1, 0, 20, 45.24, 50])
@pytest.mark.parametrize("azimuth", range(0, 360, 45))
def test_every_direction_in_both_hemispheres(latitude, azimuth):
    line = WGS84.Direct(latitude, 0, azimuth, 40_000)
    far = round(line["lat2"], 12), round(line["lon2"], 12)
    there = solve.direct(latitude, azimuth, 40_000, ellipsoid="WGS84")
    back = solve.inverse(latitude, *far, ellipsoid="WGS84")
    assert (float(there.latitude), float(there.longitude)) == pytest.approx(far, abs=1e-9)
    assert float(back.distance) == pytest.approx(40_000, abs=1e-4)
    for ours, true in (back.azimuth1, azimuth), (there.azimuth2, line["azi2"]):
        assert 0 <= ours < 360
        assert abs((float(ours) - true + 180) % 360 - 180) < 1e-7
    assert "Result" in str(there) and "Result" in str(back)


def test_six_is_marked_negative_below_45_degrees():
    lines = printed(solve.inverse(30, 31, 1))
    assert lines["log [6]"].endswith("n") and not lines["log −[6]"].endswith("n")
    assert lines["−[6] b²"].startswith("+")


def test_two_equal_points():
    found = solve.inverse(-33, -33, 0)
    assert (found.distance, found.azimuth1, found.deviation, found.warnings) == (0, 0, 0, ())
    assert "no azimuth" in str(found)
    assert printed(found)["log l"] == "-∞"
    stay = solve.direct(-33, 70, 0)
    assert (stay.latitude, stay.longitude, stay.azimuth2) == (-33, 0, 70)


def test_an_azimuth_that_rounds_to_north_is_zero():
    found = solve.inverse(10, 11, "-1e-13")
    assert found.azimuth1 == 0
    assert "α₁ = 0°00′00.000″" in str(found)


def test_the_longitude_is_taken_the_short_way():
    assert solve.inverse(10, 11, 359) == solve.inverse(10, 11, "1°W")


def test_on_a_sphere_it_is_section_76():
    found = solve.inverse(49.5, 50.5, 1, ellipsoid="R=6370000")
    true = Geodesic(6370000, 0).Inverse(49.5, 0, 50.5, 1)
    assert float(found.distance) == pytest.approx(true["s12"], abs=1e-3)
    assert "§ 76" in str(found)


def test_it_warns_past_a_centimetre():
    assert solve.inverse(49.5, 50.5, 1).warnings == ()
    (warning,) = solve.inverse(53, 54.5, 3.5).warnings
    assert "19.1 mm" in warning


@pytest.mark.parametrize(
    ("method", "arguments", "cause"),
    [
        (solve.inverse, (89, 89, 180), "over the pole"),
        (solve.inverse, (80, 90, 5), "at a pole"),
        (solve.inverse, (91, 50, 0), "latitude1: .*beyond the pole"),
        (solve.inverse, (0, 0, 400), "whole turn"),
        (solve.inverse, (0, float("nan"), 0), "latitude2"),
        (solve.direct, (89, 0, 200_000), "over the pole"),
        (solve.direct, (-89, 180, 200_000), "over the pole"),
        (solve.direct, (90, 180, 1000), "at a pole"),
        (solve.direct, (89, 90, 500_000), "does not converge"),
        (solve.direct, (0, 0, 4e7), "longer than"),
        (solve.direct, (0, 0, -1), "negative"),
    ],
)
def test_what_has_no_solution_is_refused(method, arguments, cause):
    with pytest.raises(InputError, match=cause):
        method(*arguments)


def test_too_flat_an_ellipsoid_is_refused():
    with pytest.raises(InputError, match="flattening"):
        solve.inverse(1, 2, 3, ellipsoid="a=6e6 f=0.2")
