"""Every primitive operation encloses the value that Arb finds, and little more."""

import operator
import random
from fractions import Fraction as F

import pytest
from flint import acb, arb, ctx
from oracle import ball

from hilfstafeln import InputError
from hilfstafeln.exact import enclosures as E
from hilfstafeln.exact import special, tails
from hilfstafeln.exact.primitives import PRIMITIVES

# The special functions are Arb's own, and so have another judge.
IN_ARB = special.PRIMITIVES | tails.PRIMITIVES
OPERATIONS = {op: p.enclosure for op, p in PRIMITIVES.items() if op not in IN_ARB}


def arc(x, m):
    sin, cos = x.sin_cos_pi()
    second_kind = acb.elliptic_e_inc(acb(x), acb(m), pi=True).real
    return (second_kind - m * sin * cos / (1 - m * sin * sin).sqrt()) / (1 - m)


def anything(rng):
    """Ordinary, huge, tiny, or a hair beside a number where a library changes its method."""
    x = F(rng.randrange(1, 10**9), rng.randrange(1, 10**9))
    hair = x / 2 ** rng.randrange(20, 400) * rng.choice((-1, 1))
    beside = F(rng.choice((1, 2, 3, 4, 8, 40)), 4) + hair
    return rng.choice((-1, 1)) * rng.choice((x, x * 10**300, x / 10**300, beside, beside, hair))


def positive(rng):
    return abs(anything(rng))


def moderate(rng):
    return next(x for x in iter(lambda: anything(rng), None) if abs(x) < 1000)


def whole(rng):
    return F(rng.randrange(-9, 10))


def truth(rng):
    return F(rng.randrange(2))


def eccentricity(rng):
    return F(rng.choice((1, 67, 3000, 7000)), 10000)


CASES = [
    ("add", operator.add, anything, anything),
    ("sub", operator.sub, anything, anything),
    ("mul", operator.mul, anything, anything),
    ("div", operator.truediv, anything, anything),
    ("sincpi", lambda x: x.sin_pi() / (x * arb.pi()), anything),
    ("atanhc", lambda x: x.atanh() / x, eccentricity),
    ("pow", operator.pow, positive, moderate),
    ("pow", operator.pow, anything, whole),
    ("timespi", lambda x, k: x * arb.pi() ** k, anything, whole),
    ("sqrt", arb.sqrt, positive),
    ("exp", arb.exp, moderate),
    ("ln", arb.log, positive),
    ("log10", lambda x: x.log() / arb(10).log(), positive),
    ("sinpi", arb.sin_pi, anything),
    ("atan2pi", lambda y, x: arb.atan2(y, x) / arb.pi(), anything, anything),
    ("arcpi", arc, moderate, eccentricity),
    ("abs", abs, anything),
    ("sign", arb.sgn, anything),
    ("floor", arb.floor, anything),
    ("positive", lambda x: (x.sgn() + 1) / 2, anything),
    ("choice", lambda truth, x, y: truth * x + (1 - truth) * y, truth, anything, anything),
]


def ends(value):
    return tuple(map(E.fraction, value)) if isinstance(value, tuple) else (value, value)


def span(low, high, bits=64):
    return E.interval(F(low), bits)[0], E.interval(F(high), bits)[1]


@pytest.mark.parametrize(("name", "at_the_end"), [("sincpi", "0.3001"), ("atanhc", "1.2391")])
def test_a_quotient_is_enclosed_across_its_zero_over_zero(name, at_the_end):
    """sin 0.75π / 0.75π = 0.300105…, and atanh 0.7 / 0.7 = 1.239000…"""
    low, high = ends(OPERATIONS[name](64, span("-0.1", "0.75" if name == "sincpi" else "0.7")))
    assert low <= min(1, F(at_the_end)) and high >= max(1, F(at_the_end))
    assert OPERATIONS[name](64, F(0)) == 1


def test_every_operation_has_a_case():
    assert {case[0] for case in CASES} == set(OPERATIONS)


@pytest.mark.parametrize("case", CASES, ids=lambda case: case[0])
@pytest.mark.parametrize("given", ["fractions", "narrow intervals", "wide intervals"])
def test_the_true_value_is_enclosed(case, given):
    name, in_arb, *kinds = case
    rng, judged = random.Random(f"{name} {given}"), 0
    for _ in range(30 if name == "arcpi" else 150):
        bits = rng.choice((32, 80, 112, 200) if name == "arcpi" else (32, 80, 112, 200, 700, 2600))
        points = [kind(rng) for kind in kinds]
        operands = []
        for x, kind in zip(points, kinds, strict=True):
            below, above = (abs(x) * F(rng.randrange(9), 70) * (given[0] == "w") for _ in "ab")
            exact = given == "fractions" or kind is whole
            operands.append(x if exact else span(x - below, x + above, bits))
        low, high = ends(OPERATIONS[name](bits, *operands))
        with ctx.workprec(2 * bits + 5000):
            true = in_arb(*map(ball, points))
            assert true.is_finite()
            assert not (true < ball(low) or true > ball(high)), (bits, points)
            judged += low == high or bool(ball(low) <= true <= ball(high))
            if given == "fractions" and bits > 32:
                assert ball(high - low) < (abs(true) + 1) / 2 ** (bits - 24), (bits, points)
    assert judged > 25


@pytest.mark.parametrize("bits", [53, 80, 112])
def test_logarithms_where_mpmath_alone_misses(bits):
    hairs = [F(1, 2**n) for n in (bits - 1, bits, bits + 30, bits + 60, 3 * bits)]
    for x in [base + hair for base in (F(1), F(1, 4)) for hair in hairs]:
        low, high = ends(E.ln(bits, span(x, x, 4 * bits)))
        with ctx.workprec(2000):
            assert ball(low) < ball(x).log() < ball(high)


@pytest.mark.parametrize(
    ("name", "operands", "value"),
    [
        ("sinpi", ["1/6"], "1/2"),
        ("sinpi", ["-17/6"], "-1/2"),
        ("sinpi", ["7/2"], "-1"),
        ("sinpi", ["1e400"], "0"),
        ("sqrt", ["9/4"], "3/2"),
        ("sqrt", ["0"], "0"),
        ("exp", ["0"], "1"),
        ("ln", ["1"], "0"),
        ("log10", ["1e-40"], "-40"),
        ("pow", ["0", "0"], "1"),
        ("pow", ["0", "1/3"], "0"),
        ("pow", ["-1", str(10**30 + 1)], "-1"),
        ("pow", ["-2/3", "-3"], "-27/8"),
        ("atan2pi", ["0", "-3"], "1"),
        ("atan2pi", ["-2", "-2"], "-3/4"),
        ("atan2pi", ["5", "0"], "1/2"),
        ("sincpi", ["0"], "1"),
        ("floor", ["-1/3"], "-1"),
        ("arcpi", ["0", "1/100"], "0"),
    ],
)
def test_a_rational_value_stays_exact(name, operands, value):
    assert OPERATIONS[name](64, *map(F, operands)) == F(value)


@pytest.mark.parametrize(
    ("name", "operands", "verdict"),
    [
        ("div", [1, 0], E.Undefined),
        ("div", [0, (-1, 1)], E.Unsettled),
        ("atanhc", [1], E.Undefined),
        ("atanhc", [(-1, 1)], E.Unsettled),
        ("sqrt", [-1], E.Undefined),
        ("sqrt", [(-2, -1)], E.Undefined),
        ("sqrt", [(-1, 0)], E.Unsettled),
        ("ln", [0], E.Undefined),
        ("ln", [(0, 1)], E.Unsettled),
        ("log10", [-10], E.Undefined),
        ("pow", [0, -1], E.Undefined),
        ("pow", [-8, "1/3"], E.Undefined),
        ("pow", [-1, ("2.1", "2.5")], E.Undefined),
        ("pow", [-1, (2, "2.5")], E.Unsettled),
        ("pow", [-1, ("1.5", 2)], E.Unsettled),
        ("atan2pi", [0, 0], E.Undefined),
        ("atan2pi", [(-1, 1), -1], E.Unsettled),
        ("arcpi", [1, 1], E.Undefined),
        ("exp", [2**40], InputError),
    ],
)
def test_what_has_no_value_or_may_have_none(name, operands, verdict):
    with pytest.raises(verdict):
        OPERATIONS[name](64, *(span(*x) if isinstance(x, tuple) else F(x) for x in operands))


def test_an_extreme_within_an_interval_is_enclosed():
    assert ends(E.sinpi(64, span("0.4", "0.6")))[1] == 1
    assert ends(E.power(64, span(-1, 2), F(2))) == (0, 4)
    assert ends(E.absolute(64, span(-3, 2))) == (0, 3)
    assert ends(E.sign(64, span(0, 1))) == (0, 1)
    assert ends(E.sign(64, span(-2, 1))) == (-1, 1)
    assert ends(E.power(64, span(0, 1), F(1, 3)))[0] == 0
    assert ends(E.floor(64, span("-0.5", "1.5"))) == (-1, 1)


def test_a_power_with_an_enormous_exponent():
    x, n = -1 - F(1, 2**70), 2**70 + 1
    low, high = ends(E.power(160, x, F(n)))
    with ctx.workprec(600):
        assert ball(low) < ball(x) ** n < ball(high) < ball(low + F(1, 2**60))


@pytest.mark.parametrize("x", ["-5e9", "-4294967296.5", "-1e30", "-1e3000"])
@pytest.mark.parametrize("bits", [80, 700])
def test_an_exponential_far_below_the_range_is_still_enclosed(x, bits):
    point = E.interval(F(x), bits)[0]
    low, high = (arb((int(end[1]), end[2])) for end in E.exp(bits, (point, point)))
    with ctx.workprec(22_000):
        assert low < ball(E.fraction(point)).exp() < high < low * (1 + arb(2) ** (8 - bits))
