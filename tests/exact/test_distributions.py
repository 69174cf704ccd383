"""The distributions come from Arb, so their judge is mpmath, by other formulas where it has any."""

import math
import random
import sys
from decimal import Decimal
from fractions import Fraction as F
from pathlib import Path

import mpmath
import openpyxl
import pytest
from mpmath import mpf
from random_formulas import function_of

from hilfstafeln import InputError, UndefinedError, invert, table, value, values
from hilfstafeln.exact import enclosures as E
from hilfstafeln.exact.tabulation import Grid, tabulate
from hilfstafeln.formulas.functions import DISTRIBUTIONS

DIGITS = 20
FREEDOMS = ["1", "2", "0.3", "7.5", "30", "199", "201.5", "10000"]
LEVELS = ["1e-100", "0.0005", "0.3", "0.975", "0." + "9" * 60]


def beta(a, b, z):
    """By Euler's transformation, whose terms do not cancel."""
    if z > (a + 1) / (a + b + 2):
        return 1 - beta(b, a, 1 - z)
    series = mpmath.hyp2f1(a + b, 1, a + 1, z, maxterms=10**6, maxprec=10**5)
    return z**a * (1 - z) ** b / (a * mpmath.beta(a, b)) * series


def tcdf(x, k):
    half = beta(k / 2, mpf(1) / 2, k / (k + x**2)) / 2
    return half if x < 0 else 1 - half


def chi2cdf(x, k):
    a, x = k / 2, x / 2
    return x**a * mpmath.exp(-x) / mpmath.gamma(a + 1) * mpmath.hyp1f1(1, a + 1, x, maxterms=10**6)


def fcdf(x, m, k):
    if x > 1e30:  # where 1 − z would be lost
        return 1 - fcdf(1 / x, k, m)
    return beta(m / 2, k / 2, m * x / (m * x + k))


JUDGES = {"n": mpmath.ncdf, "t": tcdf, "chi2": chi2cdf, "f": fcdf}
LAWS = [("n",), *((law, k) for law in ("t", "chi2") for k in FREEDOMS)]
LAWS += [("f", m, k) for m, k in zip(FREEDOMS, FREEDOMS[::-1], strict=True)]
LAWS += [("f", "1", "1"), ("f", "10000", "10000")]


@pytest.mark.parametrize("law", LAWS, ids="-".join)
def test_quantiles_and_tails_are_mpmaths(law):
    name, *freedoms = law
    given = "".join(f",{k}" for k in freedoms)
    for p in LEVELS:
        x = value(f"{name}inv({p}{given})", digits=DIGITS)
        with mpmath.workdps(90):
            half = mpf(10) ** x.as_tuple().exponent / 2
            low, at, high = (
                JUDGES[name](mpf(str(x)) + step, *map(mpf, freedoms)) for step in (-half, 0, half)
            )
            assert low < mpf(p) < high, p
            for text, true in ("", at), ("1-", 1 - at):
                figure = value(f"{text}{name}cdf({x}{given})", digits=12)
                assert figure == Decimal(mpmath.nstr(true, 12)), (text, p)
        if p != LEVELS[-1] and abs(x.adjusted()) < 150:
            estimate = function_of(f"{name}inv(x{given})").estimate(float(p))
            assert estimate == pytest.approx(float(x), 1e-9, 0)
            estimate = function_of(f"{name}cdf(x{given})").estimates([float(x)])[0]
            assert estimate == pytest.approx(float(p), 1e-9, 0)


def test_the_discrete_ones_are_their_sums():
    rng = random.Random(1)
    for n in 1, 5, 20, 250:
        for j in -1, 0, rng.randrange(n), n // 2, n, n + 1:
            p, mean = F(rng.choice((1, 25, 50, 97)), 100), mpf(n) / 2
            terms = (math.comb(n, i) * p**i * (1 - p) ** (n - i) for i in range(min(j, n) + 1))
            assert value(f"binocdf({j}+0.5,{n},{p})", places=12) == round(F(sum(terms)), 12)
            with mpmath.workdps(30):
                true = mpmath.exp(-mean) * sum(mean**i / mpmath.fac(i) for i in range(j + 1))
                assert value(f"poisscdf({j},{n}/2)", digits=12) == Decimal(mpmath.nstr(true, 12))


@pytest.mark.parametrize(
    ("text", "figure"),
    [
        ("finv(0.9,2,1)", "50"),  # 49.5; ties go to the even figure
        ("2.5*tinv(0.75,1)", "2"),
        ("1e4*binocdf(0,5,0.5)", "312"),
        ("1e4*binocdf(4,5,0.5)", "9688"),
        ("tcdf(0,3)+sign(tinv(0.5,3))+sign(ninv(0.5))", "0"),
        ("sign(chi2inv(0.5,2)-ln(4))+sign(tinv(tcdf(pi,e),e)-pi)", "0"),
        ("chi2inv(0,3)+finv(0,2,3)+chi2cdf(-1,3)+fcdf(-1,2,3)+fcdf(0,inf,3)", "0"),
        ("binocdf(0,4,0)+binocdf(3,4,1)+binocdf(4,4,1)+binocdf(0,0,0.3)+poisscdf(0,0)", "4"),
        ("floor(chi2cdf(3000,1))+floor(poisscdf(900,1))+floor(tcdf(50,inf))", "0"),
        ("ln(1-chi2cdf(5000,2))", "-2500"),
        ("binomial(100,50)", str(math.comb(100, 50))),
        ("binomial(-3,2)+binomial(-3,-5)+binomial(-3,-2)+binomial(5,9)", "12"),
        ("legendre(2,0)+legendre(3,-1)", "-2"),
    ],
)
def test_exact_and_nearly_exact_values(text, figure):
    assert str(value(text, places=0)) == figure


OUTSIDE = """ninv(0) ninv(1) ninv(-0.1) ninv(1.5) tinv(0,3) tinv(1,3) tinv(0.5,0) tinv(0.5,-2)
tinv(1,inf) tcdf(0,0) tcdf(1,-1) tcdf(1,-inf) tcdf(ln(0),1) chi2inv(1,3) chi2inv(-0.1,3)
chi2inv(0,0) chi2inv(0.5,inf) chi2cdf(-1,-1) finv(1,2,3) finv(1,inf,inf) finv(1,inf,3) finv(-1,2,3)
finv(0,0,3) finv(0.5,2,-3) fcdf(-1,-2,3) binocdf(1,2.5,0.5) binocdf(9,-2,0.5) binocdf(9,2,1.5)
binocdf(-1,2,-0.5) poisscdf(-1,-1) binomial(-3,0.5) legendre(0.5,-1) inf inf-inf 0*inf"""


@pytest.mark.parametrize("text", OUTSIDE.split())
def test_outside_the_domain(text):
    with pytest.raises(UndefinedError):
        value(text)
    assert math.isnan(function_of(text).estimate(0)) and math.isnan(function_of(text).estimates(0))


@pytest.mark.parametrize("text", ["tinv(0.9,1e7)", "chi2cdf(1,1e-9)", "binocdf(1,1e9,0.5)"])
def test_limits(text):
    with pytest.raises(InputError, match="at most 1,000,000"):
        value(text)


@pytest.mark.parametrize(
    ("limit", "other"),
    [
        ("tinv(0.975,x)", "ninv(0.975)"),
        ("tcdf(-1.5,x-1)", "ncdf(-1.5)"),
        ("finv(0.95,4,x)", "chi2inv(0.95,4)/4"),
        ("finv(0.95,x,4)", "4/chi2inv(0.05,4)"),
        ("finv(0.95,x,2*x)", "1"),
        ("fcdf(2,4,x)", "chi2cdf(8,4)"),
        ("fcdf(2,x,4)", "1-chi2cdf(2,4)"),
        ("120/x", "0"),
    ],
)
def test_infinitely_many_degrees_of_freedom(limit, other):
    true = value(other)
    assert value(limit, "inf") == value(limit, math.inf) == value(limit, at={"x": "∞"}) == true
    assert value(limit.replace("x", "inf")) == true
    assert values(limit, ["5", *["inf"] * 500])[1:] == [true] * 500
    assert abs(value(limit, 10**5) - true) < 0.01


def test_infinity_is_no_large_number():
    assert values("x,sin(x),1/ln(x)", ["inf", 1])[0] == (None, None, None)
    assert value("inf+x", 1, 0, at={"inf": 2}) == 3  # a user's own name comes first


@pytest.mark.parametrize("name", DISTRIBUTIONS)
def test_an_interval_of_any_operand_holds_the_values_within(name):
    point = {"ninv": ["0.3"], "binocdf": ["2.2", "7", "0.3"]}.get(name, ["0.3", "2.5", "7.25"])
    point = point[: DISTRIBUTIONS[name][0]]
    for i, x in enumerate(map(F, point)):
        if (name, i) == ("binocdf", 1):  # defined at whole numbers only
            continue
        function = function_of(f"{name}({','.join([*point[:i], 'x', *point[i + 1 :]])})")
        span = E.interval(x, 80)[0], E.interval(x * F(11, 10), 80)[1]
        low, high = map(E.fraction, E.interval(function.enclose(span, 80), 80))
        for y in x * F(1001, 1000), x * F(1099, 1000):
            assert low - F(1, 10**15) <= function.rounded(y, 15) <= high + F(1, 10**15)


@pytest.mark.parametrize("text", ["tcdf(3*x,4.5)", "chi2inv(x,3)", "finv(x,2,inf)"])
def test_a_dense_table_holds_the_single_values(text):
    function, grid = function_of(text), Grid(F(-1, 10), F(1, 300), 250)
    assert tabulate(function, grid, 6) == [function.units(x, 6) for x in grid.arguments()]


def test_tables_and_the_way_back():
    column = table("tinv(0.975,x)", 1, 120, 1, 3)["tinv(0.975,x)"]
    assert [str(column[k - 1]) for k in (1, 10, 120)] == ["12.706", "2.228", "1.980"]
    assert invert("chi2cdf(x,3)", "0.95", 8) == value("chi2inv(0.95,3)", places=8)
    assert invert("tcdf(2,x)", value("tcdf(2,7.5)", places=15), 5, start=1, stop=99) == 7.5


def test_a_stored_definition_with_pieces_and_a_row_for_infinity(tmp_path):
    stored = table(Path(__file__).parents[1] / "stored" / "2" / "infinity.toml")
    assert stored.render("csv").split()[1:] == ["1,12.706,", "120,1.980,1", "inf,1.960,0"]
    assert stored.to_numpy(arguments=True)[1:].tolist() == [[120, 1.98, 1], [math.inf, 1.96, 0]]
    stored.save(tmp_path / "t.xlsx")
    assert [*openpyxl.load_workbook(tmp_path / "t.xlsx").active.values][-1] == ("inf", 1.96, 0)


def test_without_the_extra_the_message_names_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "flint", None)
    with pytest.raises(InputError, match=r"tinv needs .* pip install python-flint"):
        value("tinv(0.875,x)", 1)
    with pytest.raises(InputError, match=r"besselj\(0, …\), which needs .* python-flint"):
        table("J0(x)", 0, 1)
