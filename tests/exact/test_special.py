"""The special functions come from Arb, so their judge is mpmath."""

import random
import sys
from fractions import Fraction as F

import flint
import mpmath
import pytest
from random_formulas import function_of

from hilfstafeln import InputError, UndefinedError, value
from hilfstafeln.exact.discs import Discs
from hilfstafeln.exact.tabulation import Grid, tabulate
from hilfstafeln.formulas.functions import SPECIAL

ORDERS = ["0", "1", "-3", "7", "0.5", "-2.25"]
PARAMETERS = ["0", "0.5", "0.99", "-3", "1.25"]
CALLS = [f"{name}(x)" for name, (count, _) in SPECIAL.items() if count == 1 or name == "ellipe"]
CALLS += [f"bessel{kind}({n},x)" for kind in "jyik" for n in ORDERS]
CALLS += [f"ellip{kind}(x,{m})" for kind in "ef" for m in PARAMETERS]
CALLS += [f"legendre({n},x)" for n in ORDERS]
CALLS += [*(f"binomial(x,{k})" for k in ORDERS), "binomial(7,x)", "binomial(-2.25,x)"]


def in_mpmath(call, x):
    name, _, operands = call[:-1].partition("(")
    return getattr(mpmath, name)(*(x if y == "x" else mpmath.mpf(y) for y in operands.split(",")))


def number(x):
    return mpmath.mpf(x.numerator) / x.denominator


def test_every_function_is_called():
    assert {call.partition("(")[0] for call in CALLS} == SPECIAL.keys()


@pytest.mark.parametrize("call", CALLS)
def test_values_and_gaps_are_mpmaths(call):
    rng, function = random.Random(call), function_of(call)
    for reach in 1, 1, 1, 4, 4, 30:
        x, places = F(rng.randrange(-1000 * reach, 1000 * reach), 1009), rng.choice((0, 7, 25))
        with mpmath.workdps(75):
            true = in_mpmath(call, number(x))
            true = true.real if abs(true.imag) < abs(true) * 1e-70 else true  # noise in mpmath 1.3
            expected = None if true.imag else int(mpmath.nint(true.real * 10**places))
        assert function.units(x, places) == expected, (x, places)
        estimate = pytest.approx(float("nan" if true.imag else true.real), 1e-9, nan_ok=True)
        assert function.estimate(float(x)) == estimate, x


@pytest.mark.parametrize(
    ("text", "figure"),
    [
        ("ncdf(0)", "0"),  # ties go to the even figure
        ("3*ncdf(0)", "2"),
        ("6*zeta(-1)", "0"),
        ("factorial(25)", "15511210043330985984000000"),
        ("floor(gamma(0.5)^2/pi)", "1"),
        ("sign(zeta(-2))+sign(loggamma(2))+sign(besselj(-3,0))+sign(si(0))", "0"),
        ("besselj(sqrt(2)^2-2,0)", "1"),
        ("100*besselj(sqrt(3)^2,-2)", "-13"),
        ("100*bessely(sqrt(2)^2,1)", "-165"),
        ("ellipe(1)+ellipe(90°,1)+2*ellipe(30°,1)", "3"),
        ("1000*ellipf(45°,2)", "1311"),
        ("sign(ellipf(90°,0.5)-ellipk(0.5))", "0"),
        ("floor(erf(40))+floor(erfc(-40))+floor(2-zeta(3000))", "1"),
        ("ln(besselk(0,3000))", "-3004"),
        ("erfc(1e300)", "0"),
    ],
)
def test_exact_and_nearly_exact_values(text, figure):
    assert str(value(text, places=0)) == figure


POLES = """gamma(0) gamma(-3) gamma(-sqrt(2)^2) factorial(-1) loggamma(0) zeta(1) bessely(0,0)
besselk(1,0) besselj(-0.5,0) ellipk(1) ellipf(90°,1) ellipf(180°,2) ei(0) ci(0)"""


@pytest.mark.parametrize("text", POLES.split())
def test_poles(text):
    with pytest.raises(UndefinedError):
        value(text)


@pytest.mark.parametrize("text", ["gamma(1e300)", "factorial(4000)", "besselj(1e6,1e6)"])
def test_limits(text):
    with pytest.raises(InputError, match=r"too large|at most"):
        value(text)


@pytest.mark.parametrize("call", [call for call in CALLS if function_of(call).program.has_discs])
def test_the_bound_holds_on_the_rim_of_a_disc(call):
    centre, radius = F(2, 5), F(1, 200)
    stray = Discs(function_of(call).program, centre - radius / 8, centre + radius / 8, 80).stray(8)
    rim = [number(centre) + number(radius) * mpmath.expjpi(k / 4) for k in range(5)]
    if call == "ncdf(x)":  # mpmath's takes no complex number
        found = [(mpmath.erf(z / 2**0.5) - mpmath.erf(0.4 / 2**0.5)) / 2 for z in rim]
    else:
        found = [in_mpmath(call, z) - in_mpmath(call, number(centre)) for z in rim]
    assert max(map(abs, found)) <= float(stray)


@pytest.mark.parametrize(
    "text", ["erf(x)", "gamma(x)", "zeta(x)", "ci(x)", "ellipk(x)", "besseli(0.5,x)", "ellipf(x,2)"]
)
def test_a_table_across_poles_and_cuts_holds_the_single_values(text):
    function, grid = function_of(text), Grid(F(-3, 2), F(1, 200), 600)
    assert tabulate(function, grid, 9) == [function.units(x, 9) for x in grid.arguments()]


def test_arbs_precision_neither_matters_nor_changes(monkeypatch):
    monkeypatch.setattr(flint.ctx, "prec", 7)
    assert str(value("erf(1)", places=20)) == "0.84270079294971486934"
    assert flint.ctx.prec == 7


def test_without_the_extra_the_message_names_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "flint", None)
    with pytest.raises(InputError, match="pip install python-flint"):
        value("si(x+0.125)", 1)
