"""Single values: rounded as Arb rounds them, with ties, zeros and gaps decided by the rule."""

import decimal
import random
from decimal import Decimal
from fractions import Fraction as F

import mpmath
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracle import ball, correctly_rounded
from random_formulas import APART, BINARY, UNARY, formulas, function_of

from hilfstafeln import InputError
from hilfstafeln.exact import rounding
from hilfstafeln.exact.functions import Function
from hilfstafeln.formulas.functions import ELEMENTARY


def test_the_random_formulas_hold_every_function():
    assert UNARY.keys() | BINARY.keys() | APART == ELEMENTARY.keys()


@pytest.mark.parametrize("seed", range(6))
def test_random_formulas_round_as_in_arb(seed):
    rng, defined, undefined = random.Random(seed), 0, 0
    for _ in range(150):
        formula = formulas(rng, rng.randint(1, 3))
        x, places = F(rng.randrange(-3 * 10**6, 3 * 10**6), 10**6 + 3), rng.choice((0, 7, 10, 60))
        ours = function_of(formula.text).units(x, places)
        theirs = correctly_rounded(lambda f=formula, x=x: f.in_arb(ball(x)), places)
        assert ours == theirs, (formula, x, places)
        defined, undefined = defined + (ours is not None), undefined + (ours is None)
    assert defined > 80 and undefined > 10


@pytest.mark.parametrize("name", UNARY)
@pytest.mark.parametrize("x", ["1e-300", "-1e-300", "0.999999999999999999999999", "700", "-1e300"])
def test_huge_and_tiny_arguments(name, x):
    function, x = function_of(f"{name}(x)"), F(x)
    if x < -(2**32) and name in ("sinh", "cosh"):
        with pytest.raises(InputError, match="too large or too small"):
            function.units(x, 320)
    elif x < -(2**32) and name in ("exp", "tanh"):
        assert function.units(x, 320) == {"exp": 0, "tanh": -(10**320)}[name]
    else:
        assert function.units(x, 320) == correctly_rounded(lambda: UNARY[name](ball(x)), 320)


@pytest.mark.parametrize(
    ("text", "x", "places", "units"),
    [
        ("x", "0.5", 0, 0),
        ("x", "1.5", 0, 2),
        ("x", "-2.5", 0, -2),
        ("x", "250", -2, 2),
        ("sqrt(x)*sqrt(x)", "0.35", 1, 4),
        ("sqrt(x)*sqrt(x)", "0.45", 1, 4),
        ("-exp(ln(x))", "2.5", 0, -2),
        ("exp(ln(x))", "350", -2, 4),
        ("cbrt(x)", "3.375", 0, 2),
        ("x*(sin(1)^2+cos(1)^2)", "0.125", 2, 12),
        # These only lie near a tie.
        ("exp(ln(x))+1e-900", "2.5", 0, 3),
        ("exp(ln(x))-exp(-3000)", "3.5", 0, 3),
        ("x*cos(1e-400)", "1.5", 0, 1),
        ("0.5+tan(sin(x))-sin(tan(x))", "1e-100", 0, 1),
    ],
)
def test_a_tie_goes_to_the_even_figure_and_nothing_else_does(text, x, places, units):
    assert function_of(text).units(F(x), places) == units


@pytest.mark.parametrize(
    ("text", "sign"),
    [
        ("sqrt(x)^2-x", 0),
        ("sin(x)^2+cos(x)^2-1", 0),
        ("floor(exp(ln(x)))-x", 0),
        ("sqrt(exp(ln(x))-x)", 0),
        ("sqrt(x)^2-x+1e-2000", 1),
        ("cos(exp(-1000*x))-1", -1),
        ("(-1)^(x+abs(sqrt(x)^2-x))", 1),
        ("1/(sqrt(x)^2-x)", None),
        ("ln(sqrt(x)^2-x)", None),
        ("0*sqrt(-x)", None),
        ("tan(x*pi/4)", None),
        ("(-x)^sqrt(x)", None),
    ],
)
def test_exact_zeros_and_what_follows_from_them(text, sign):
    assert function_of(text).sign(F(2)) == sign


def test_a_value_that_closes_in_on_a_whole_number_is_not_taken_for_it():
    # Each sine squares the distance from 1, and no step of the formula is itself small.
    text = "sin(pi/2*" * 13 + "x" + ")" * 13
    assert function_of(f"floor({text})").units(F(1, 2), 0) == 0
    assert function_of(f"1.5*{text}").units(F(1, 2), 0) == 1


@pytest.mark.parametrize(
    ("text", "x", "figure"),
    [
        ("floor(tanh(x))+sqrt(max(0,-sin(x)))", "1000", "0.000"),
        ("log10(1-tanh(x))+acos(sqrt(2)*sin(45°))", "1000", "-868.2879338"),
        ("tanh(x)", "3e9", "1.0000000"),
        ("tanh(x)+sqrt(max(0,-sin(1)))", "3e9", "1.0000000"),
        ("exp(-1/x^2)", "1e-9", "0.000"),
        ("ln(exp(-x))", "1e12", "-1000000000000.00"),
        ("sign(exp(-x))+floor(-exp(-x))", "1e300", "0"),
    ],
)
def test_very_small_terms(text, x, figure):
    places = len(figure.partition(".")[2])
    assert f"{function_of(text).rounded(F(x), places):f}" == figure


def test_a_very_small_value_beside_an_inexact_whole_number():
    assert str(function_of("ln(1+exp(-x^2))*(-1)^cbrt(x)").significant(F(64), 5)) == "1.3483E-1779"


# Each is 1, but stops a run that has not yet settled an inexact zero or whole number.
ONES = [
    "(1+sqrt(max(0,-sin(2))))",
    "(1+acos(sqrt(2)*sin(45°)))",
    "(-1)^cbrt(64)",
    "(-1)^exp(ln(2*x))",
    "(1+sqrt(sqrt(x)^2-x))",
    "floor(sin(x)^2+cos(x)^2)",
    "(1-sign(exp(ln(x))-x))",
]
# Each lies a hair below 1.
NEARLY_ONES = ["tanh(x)", "(1-exp(-2*x))", "cos(exp(-x))", "1/(1+9^-x)", "erf(sqrt(2*x))"]


@given(
    st.sampled_from(ONES),
    st.sampled_from(NEARLY_ONES),
    st.integers(450, 1100),
    st.sampled_from(["{0}*{1}", "{1}*{0}", "({0}-1)+{1}", "{1}+({0}-1)"]),
)
def test_an_inexact_number_and_a_very_small_term_in_either_order(one, nearly, x, joined):
    def units(text):
        return function_of(text).units(F(x), 0)

    assert units(joined.format(one, f"floor({nearly})")) == 0
    assert units(joined.format(one, f"1.5*{nearly}")) == 1
    assert units(joined.format(one, f"ln(1-{nearly})")) == units(f"ln(1-{nearly})") < -800


@pytest.mark.parametrize("text", ["floor(tanh(x))", "floor(erf(x))", "floor(2-zeta(x))"])
def test_what_misses_a_whole_number_by_less_than_any_precision_is_refused(text):
    with pytest.raises(InputError, match="too near"):
        function_of(text).units(F(3 * 10**9), 0)


def test_the_pole_and_the_equator():
    assert function_of("log_V").sign(F(90)) == 0
    assert function_of("k5").units(F(90), 5) is None
    assert function_of("N", "bessel").units(F(0), 2) == 637739716  # a is 6377397.155


@pytest.mark.parametrize(
    ("text", "x", "digits", "figure"),
    [
        ("x", "9.996", 3, "10.0"),
        ("x", "9.9949", 3, "9.99"),
        ("exp(ln(x))", "1000", 2, "1.0E+3"),
        ("exp(ln(x))", "-1", 2, None),
        ("sqrt(x)^2-x", "2", 5, "0"),
        ("exp(x)", "-20000", 6, "1.28932E-8686"),
        ("exp(x)", "20000", 6, "7.75600E+8685"),
        ("sin(x)-x", "1e-50", 4, "-1.667E-151"),
    ],
)
def test_significant_digits(text, x, digits, figure):
    assert str(function_of(text).significant(F(x), digits)) == str(figure)


@pytest.mark.parametrize("text", ["exp(30000*x)", "10^(10^(10*x))", "0.5+exp(-1e6*x)"])
def test_what_is_beyond_the_limits_is_refused(text):
    with pytest.raises(InputError):
        function_of(text).units(F(1), 0)


def test_a_value_does_not_depend_on_those_before_it():
    rng, shared = random.Random(1), function_of("sqrt(floor(x))*x+sin(floor(x/2))/floor(3*x-1)")
    for _ in range(300):
        x, places = F(rng.randrange(-3, 30), 10), rng.choice((3, 3, 3, 40))
        assert shared.units(x, places) == Function(shared.expr).units(x, places)


def test_the_precision_of_the_caller_does_not_matter():
    with mpmath.workprec(5), decimal.localcontext(prec=2):
        figure = function_of("4*atan(x)").rounded(F(1), 20)
        assert mpmath.mp.prec == 5
    assert figure == Decimal("3.14159265358979323846")


def test_estimates_follow_the_exact_values():
    for name in "log_k6", "meridian_arc", "zone_area", "atan2(t,-2)^2+floor(9*phi)*exp(phi)":
        function = function_of(name)
        assert function.estimate(48.5) == pytest.approx(function.units(F(97, 2), 20) / 1e20, 1e-12)


@pytest.mark.parametrize("text", ["log_k6", "meridian_arc", "ln(x)", "besselj(1,x)/x", "2"])
def test_estimates_of_an_array_are_those_of_its_elements(text):
    function, points = function_of(text), [-3.5, 0.0, 0.25, 48.0]
    exact = [function.units(F(x), 20) for x in points]
    expected = [float("nan") if units is None else units / 1e20 for units in exact]
    assert list(function.estimates(points)) == pytest.approx(expected, 1e-12, nan_ok=True)


@given(st.fractions(max_denominator=2000), st.integers(-3, 5))
def test_rounding_in_integers_is_that_of_python(x, places):
    assert rounding.to_units(x, places) == round(x * F(10) ** places)


@given(st.integers(), st.integers(0, 60))
def test_a_figure_keeps_its_places_as_a_decimal(units, places):
    assert rounding.from_decimal(rounding.to_decimal(units, places)) == (units, places)
    assert rounding.exact_places(F(10 * units + 1, 10**places)) == places
    assert rounding.exact_places(F(3 * units + 1, 3 * 10**places)) is None
