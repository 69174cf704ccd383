from decimal import Decimal
from fractions import Fraction

import pyproj
import pytest
from flint import arb
from hypothesis import given
from hypothesis import strategies as st
from oracle import JORDAN, Point, ball, correctly_rounded, log10
from random_formulas import APART

from hilfstafeln import InputError, UndefinedError, value
from hilfstafeln.formulas.functions import ELEMENTARY

IN_ARB = {
    "cbrt": lambda x: x.sgn() * abs(x).root(3),
    "ln": arb.log,
    "log10": lambda x: x.log_base(10),
    "lg": lambda x: x.log_base(10),
    "log2": lambda x: x.log_base(2),
    "abs": abs,
    "sign": arb.sgn,
}
decimals = st.decimals(-30, 30, places=5).filter(bool)


def ours(formula, argument, places):
    try:
        return Fraction(value(formula, argument, places)) * 10**places
    except UndefinedError:
        return None


@pytest.mark.parametrize("name", sorted(ELEMENTARY.keys() - APART))
@given(st.one_of(decimals, st.decimals(-1, 1, places=5).filter(bool)), decimals, st.integers(0, 50))
def test_each_function_is_arbs(name, x, y, places):
    function = IN_ARB.get(name) or getattr(arb, name)
    operands = (x, y)[: ELEMENTARY[name][0]]
    formula = f"{name}(x, {y:f})" if operands[1:] else f"{name}(x)"
    expected = correctly_rounded(lambda: function(*map(ball, operands)), places)
    assert ours(formula, x, places) == expected


def test_formulas_know_the_quantities():
    def coefficient():
        p = Point(JORDAN, 50)
        return 10**10 * p.rho * p.sin / p.cos / (2 * p.M * p.N)

    assert ours("1e10*rho*t/(2*M*N)", 50, 25) == correctly_rounded(coefficient, 25)
    sine = correctly_rounded(lambda: log10(Point(JORDAN, Fraction(15818, 3600)).sin), 7)
    assert ours("log10(sin(phi))", "4:23:38", 7) == sine
    assert value("log[1]", 50) == value("log10([1])", 50, 8) == value("log_k1(50°)", places=8)


@pytest.mark.parametrize(
    ("formula", "result"),
    [("-2^2", -4), ("2^3^2", 512), ("2**-1", "0.5"), ("8/4/2", 1), ("(0.1+0.2-0.3)*1e30", 0)],
)
def test_arithmetic_is_exact_and_binds_as_in_print(formula, result):
    assert value(formula) == Decimal(result)


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("9**9**9**9", "too large"),
        ("exp(exp(exp(100)))", "too large"),
        ("(" * 200 + "1" + ")" * 200, "too long|too deeply"),
        ("-" * 100 + "1", "too deeply"),
        ("1" + "+1" * 5000, "too long"),
        ("__import__('os')", "no place"),
        ("__import__(1)", "no place|unknown function"),
        ("V.real", "no place"),
        ("log(V)", "log10 or ln"),
        ("e^x", "eccentricity"),
        ("V(50)", "takes an angle"),
        ("2 V", "character 3: an operator"),
        ("sin(phi", r"'\)' or an operator"),
        ("atan2(1)", "two arguments"),
        ("log_v", "log_V"),
        ("R", "needs a value for alpha"),
    ],
)
def test_formulas_that_are_refused(formula, cause):
    with pytest.raises(InputError, match=cause):
        value(formula, 50)


@pytest.mark.parametrize(
    ("ours", "epsg"),
    [
        ("km", "kilometre"),
        ("legal-m", "German legal metre"),
        ("feet", "foot"),
        ("us-ft", "US survey foot"),
        ("mi", "Statute mile"),
        ("us-mi", "US survey mile"),
        ("nmi", "nautical mile"),
    ],
)
def test_units_are_epsgs(ours, epsg):
    metres = pyproj.get_units_map("EPSG", "linear")[epsg].conv_factor
    assert float(value("N", 50, 12, unit=ours)) * metres == pytest.approx(
        value("N", 50, 9).__float__(), rel=1e-14
    )


def test_bessels_axis_in_toises():
    # Bessel, Astronomische Nachrichten 19 (1842): a = 3272077.14 toises.
    assert value("a", places=2, unit="toise") == Decimal("3272077.14")


def test_a_degree_of_the_equator_has_fifteen_geographical_miles():
    assert value("degree_lon:geo-mi", 0, 30) == 15


def test_a_unit_reaches_into_logarithms_and_areas():
    assert value("log_N:km", 50) == value("log_N", 50) - 3
    assert value("log_k1:km", 50) == value("log_k1", 50) + 3
    assert value("zone_area:m", 50, 0) == value("zone_area", 50, 6) * 10**6
    with pytest.raises(InputError, match="no length"):
        value("V", 50, unit="km")
