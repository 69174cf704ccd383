from decimal import Decimal
from fractions import Fraction

import pyproj
import pytest
from flint import arb, ctx
from geographiclib.geodesic import Geodesic
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from oracle import AT_A_LATITUDE, JORDAN, Point, ball, correctly_rounded

from hilfstafeln import Ellipsoid, UndefinedError, value
from hilfstafeln.geodesy.formulas import Formula
from hilfstafeln.geodesy.quantities import QUANTITIES, variables_of

CHAINS = ("log_V_interpolated", "closure")
PLAIN = ["W", "V", "eta2", "M", "N", "r", "k3", "meridian_arc", "zone_area"]
PLAIN += [name for name in AT_A_LATITUDE if name not in CHAINS]
LOGS = [f"log_{name}" for name in ("V", "W", "M", "N", "r", "k1", "k2", "k4", "k6", "k8")]

latitudes = st.fractions(-89, 89, max_denominator=3600_000)
axes = st.decimals(1000, 10**8, places=3).map(str)
ellipsoids = st.one_of(
    st.just(JORDAN),
    st.fixed_dictionaries({"a": axes, "rf": st.decimals(2, 10**4, places=6).map(str)}),
    st.fixed_dictionaries({"a": axes, "log_e2": st.decimals(-9, "-0.2", places=10).map(str)}),
)


def units(figure, places):
    assert figure.as_tuple().exponent == -places
    return Fraction(figure) * 10**places


def agrees(name, figures, latitude, places):
    ours = value(name, latitude, places, ellipsoid=Ellipsoid(**figures))
    return units(ours, places) == correctly_rounded(lambda: Point(figures, latitude)[name], places)


@settings(max_examples=400)
@given(st.sampled_from(PLAIN + LOGS), ellipsoids, latitudes, st.integers(0, 60))
def test_any_quantity_on_any_ellipsoid(name, figures, latitude, places):
    assert agrees(name, figures, latitude, places)


@settings(max_examples=40)
@given(st.sampled_from(PLAIN + LOGS), ellipsoids, latitudes, st.integers(300, 1000))
def test_up_to_a_thousand_places(name, figures, latitude, places):
    assert agrees(name, figures, latitude, places)


def test_the_limit_of_ten_thousand_places():
    assert agrees("log_V", JORDAN, Fraction(48), 10_000)


@settings(max_examples=25)
@given(
    st.sampled_from(["log_V", "log_k1", "N", "meridian_arc", "log_excess_factor"]),
    st.integers(5, 80),
    st.integers(6, 14),
    st.integers(70, 200),
)
def test_arguments_on_either_side_of_a_rounding_boundary(name, degree, places, bits):
    low, high = Fraction(degree), Fraction(degree + 1)
    with ctx.workprec(400):
        middle = correctly_rounded(lambda: Point(JORDAN, (low + high) / 2)[name], places)
        boundary = ball(Fraction(2 * middle + 1, 2 * 10**places))
        below = Point(JORDAN, low)[name] < boundary
        assume(below != (Point(JORDAN, high)[name] < boundary))
        for _ in range(bits):
            half = (low + high) / 2
            low, high = (
                (half, high) if (Point(JORDAN, half)[name] < boundary) == below else (low, half)
            )
    sides = [units(value(name, x, places), places) for x in (low, high)]
    assert sides == ([middle, middle + 1] if below else [middle + 1, middle])


@pytest.mark.parametrize("name", [name for name, q in QUANTITIES.items() if q.regular])
def test_the_form_that_is_computed_equals_the_form_that_is_printed(name):
    variable = variables_of(name)[0]
    angles = ("3°50′" if QUANTITIES[name].needs else "3°7′", "50°", "88°")  # at steps of 10′
    for x in ("12345", "250000") if variable == "s" else angles:
        assert value(QUANTITIES[name].formula, x, 40) == value(f"1*{name}", x, 40)


def test_the_figures_of_the_design():
    assert str(value("log_V", 48, 30)) == "0.000652292572625701122572907194"
    assert value("log_k1", "50°", places=8) == Decimal("-1.48986647")
    assert value("meridian_arc", 50) == Decimal("5540279.542")
    assert value("zone_area", 90) == Decimal("254975357.1")


@pytest.mark.parametrize("latitude", [-71.5, 0.25, 33, 90])
def test_the_meridian_arc_is_geographiclibs(latitude):
    ours = value("meridian_arc", latitude, 9, ellipsoid="WGS84")
    assert abs(float(ours)) == pytest.approx(
        Geodesic.WGS84.Inverse(0, 0, latitude, 0)["s12"], abs=2e-8
    )


@pytest.mark.parametrize(
    ("what", "argument", "places", "ellipsoid", "expected"),
    [
        ("N", 0, 2, "bessel", "6377397.16"),  # 6377397.155
        ("N", 0, 2, "bess_nam", "6377483.86"),  # 6377483.865
        ("log_a", None, 9, "a=1 rf=300", "0E-9"),
        ("sin(phi)", 30, 0, "bessel", "0"),
        ("3*sin(phi)", 30, 0, "bessel", "2"),
        ("-5*sin(phi)", 30, 0, "bessel", "-2"),
        ("log_V", 90, 10, "bessel-jordan", "0E-10"),
        ("log_W", 0, 10, "bessel-jordan", "0E-10"),
        ("log_W", "0°00′01″", 7, "bessel-jordan", "0E-7"),
        ("additament_angle", 0, 1, "bessel-jordan", "0.0"),
        ("k6", 30, 5, "sphere", "0.00000"),
    ],
)
def test_ties_go_to_even_and_zero_has_no_sign(what, argument, places, ellipsoid, expected):
    assert str(value(what, argument, places, ellipsoid=ellipsoid)) == expected


@pytest.mark.parametrize(
    ("what", "argument"),
    [("k5", 90), ("log_k5", -90), ("t", 90), ("degree_arc", 89.5), ("log_q", 0), ("closure", 0.5)],
)
def test_what_is_undefined_is_an_error(what, argument):
    with pytest.raises(UndefinedError, match=f"{what} is undefined at"):
        value(what, argument)


def test_k6_changes_sign_where_it_should():
    assert [value("sign_k6", x) for x in ("45°14′22″", "45°14′24″")] == [-1, 1]


def test_every_quantity_can_be_asked_for():
    for name in QUANTITIES:
        fixed = dict.fromkeys(variables_of(name)[1:], "20")
        assert value(name, 3, at=fixed).as_tuple().exponent == -Formula(name).places


def _auxiliary(p):
    """In degrees, each by another way than the package takes."""
    pole, e, degree = Point(p.figures, 90), p.e2.sqrt(), arb.pi() / 180
    psi = (p.sin / p.cos).asinh() - e * (e * p.sin).atanh()
    return {
        "geocentric_lat": (p.N * (1 - p.e2) * p.sin / (p.N * p.cos)).atan() / degree,
        "reduced_lat": (p.N * (1 - p.e2) * p.sin / p.b).asin() / degree,
        "conformal_lat": (2 * psi.exp().atan()) / degree - 90,
        "authalic_lat": (p.zone_area / pole.zone_area).asin() / degree,
        "rectifying_lat": 90 * p.meridian_arc / pole.meridian_arc,
        "isometric_lat": psi,
        "meridional_parts": 60 * psi / degree,
    }


AUXILIARY = [f"{x}_lat" for x in ("geocentric", "reduced", "conformal", "authalic", "rectifying")]


@given(
    st.sampled_from([*AUXILIARY, "isometric_lat", "meridional_parts"]),
    ellipsoids,
    latitudes,
    st.integers(0, 40),
)
def test_the_auxiliary_latitudes(name, figures, latitude, places):
    ours = value(name, latitude, places, ellipsoid=Ellipsoid(**figures))
    expected = correctly_rounded(lambda: _auxiliary(Point(figures, latitude))[name], places)
    assert units(ours, places) == expected


@pytest.mark.parametrize("name", AUXILIARY)
def test_auxiliary_latitudes_at_the_poles_and_on_a_sphere(name):
    assert [value(name, x, 30) for x in (-90, 0, 90)] == [-90, 0, 90]
    assert value(name, "12.25", 1, ellipsoid="sphere") == Decimal("12.2")
    assert value(f"{name}:gon", 90) == 100
    assert value(f"sin({name})", 90) == 1  # within a formula, in radians


def test_meridional_parts_are_mercators():
    northing = pyproj.Proj("+proj=merc +ellps=WGS84")(0, 50)[1]
    parts = value("meridional_parts*a*arcmin", 50, ellipsoid="WGS84")
    assert float(parts) == pytest.approx(northing, abs=1e-8)
    with pytest.raises(UndefinedError):
        value("meridional_parts", 90)
