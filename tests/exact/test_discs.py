"""The bound on a disc holds around its rim, in Arb's complex arithmetic."""

import operator
import random
from fractions import Fraction as F

import pytest
from flint import acb, arb, ctx, fmpq
from oracle import ball
from random_formulas import function_of

from hilfstafeln.exact import expressions as X
from hilfstafeln.exact import special
from hilfstafeln.exact.discs import Discs, Singular
from hilfstafeln.exact.functions import Function
from hilfstafeln.exact.primitives import PRIMITIVES

x = X.VARIABLE
p = (x + 3) / 6
SPECIAL = special.PRIMITIVES.keys()


def arc(z, m):
    sin, cos = z.sin_cos()
    return (acb.elliptic_e_inc(z, acb(m)) - m * sin * cos / (1 - m * sin * sin).sqrt()) / (1 - m)


def gamma(z, a):
    return z.gamma_lower(a, regularized=1)


def odds(z):
    """The upper tail of the odds of a beta variate with the shapes 2 and 3."""
    return (1 + 4 * z) / (1 + z) ** 4


def direction(y, x, y0, x0):
    """Continued from the centre, less its value there."""
    ahead, back = (x + 1j * y) / (x0 + 1j * y0), (x - 1j * y) / (x0 - 1j * y0)
    return (ahead.log() - back.log()) / 2j


# An expression, and its continuation to z from the centre c. Each rule stands nearly alone, so
# that no slack in another can hide a fault in it.
CASES = {
    "add": (x + x, lambda z, c: 2 * z),
    "sub": (x - -3 * x, lambda z, c: 4 * z),
    "mul": ((x + 1) * (x + 2), lambda z, c: (z + 1) * (z + 2)),
    "div": ((x + 5) / (1 - x), lambda z, c: (z + 5) / (1 - z)),
    "sincpi": (X.sinc(x), lambda z, c: z.sinc()),
    "atanhc": (X.atanhc(x / 3), lambda z, c: (z / 3).atanh() / (z / 3)),
    "lower_tail": (X.Expr("lower_tail", x + 3, X.lift(F(5, 2))), lambda z, c: gamma(z + 3, 2.5)),
    "upper_tail": (X.Expr("upper_tail", x + 3, X.lift(2), X.lift(3)), lambda z, c: odds(z + 3)),
    "lower_quantile": (X.Expr("lower_quantile", p, X.lift(1)), lambda z, c: (3 - z).log()),
    "upper_quantile": (
        X.Expr("upper_quantile", p, X.lift(1), X.lift(2)),
        lambda z, c: (6 / (z + 3)).sqrt(),
    ),
    "pow": (x**5, lambda z, c: z**5),
    "pow, negative": (x**-3, lambda z, c: z**-3),
    "pow, high": (x**70, lambda z, c: z**70),
    "pow, fractional": (x ** F(-5, 2), lambda z, c: z ** acb(-2.5)),
    "pow, of a constant": (F(1, 9) ** x, lambda z, c: acb(9) ** -z),
    "pow, of both": (x**x, lambda z, c: z**z),
    "timespi": (x * X.PI**3, lambda z, c: z * arb.pi() ** 3),
    "sqrt": (X.sqrt(x), lambda z, c: z.sqrt()),
    "exp": (X.exp(x), lambda z, c: z.exp()),
    "ln": (X.ln(x), lambda z, c: z.log()),
    "log10": (X.log10(x), lambda z, c: z.log() / arb(10).log()),
    "sinpi": (X.sin(X.PI * x), lambda z, c: z.sin_pi()),
    "atan2pi": (X.atan2(x, X.lift(-1)), lambda z, c: direction(z, acb(-1), c, acb(-1))),
    "atan2pi, of both": (X.atan2(x - 1, x), lambda z, c: direction(z - 1, z, c - 1, c)),
    "arcpi": (X.arc(X.PI * x, X.lift(F(1, 2))), lambda z, c: arc(z * arb.pi(), arb(0.5))),
    "abs": (abs(x), lambda z, c: z * c.real.sgn()),
    "sign": (X.sign(x) + x, operator.add),
    "floor": (X.floor(x) + x, operator.add),
    "positive": (X.positive(x) + x, operator.add),
    "choice": (
        X.choice(X.positive(x), X.ln(x), 3 * X.sqrt(-x)),
        lambda z, c: z.log() if c.real > 0 else 3 * (-z).sqrt(),
    ),
}


def test_every_operation_has_a_rule_and_a_case():
    assert {op for op, primitive in PRIMITIVES.items() if primitive.stray} - SPECIAL == {
        name.partition(",")[0] for name in CASES
    }


@pytest.mark.parametrize("name", CASES)
def test_the_bound_holds_on_the_rim_and_is_not_far_above(name):
    expr, continued = CASES[name]
    program, rng, shares = Function(expr).program, random.Random(name), []
    for _ in range(120):
        centre = F(rng.randrange(-3000, 3000), 1001)
        radius, ratio = F(rng.randrange(1, 300), rng.choice((100, 1000))), rng.choice((3, 8, 80))
        try:
            stray = Discs(program, centre - radius / ratio, centre + radius / ratio, 80).stray(
                ratio
            )
        except ArithmeticError:
            continue
        with ctx.workprec(120):
            c = acb(ball(centre))
            rim = [c + ball(radius) * acb(arb(fmpq(k, 8))).exp_pi_i() for k in range(9)]
            found = [abs(continued(z, c) - continued(c, c)) / ball(stray) for z in rim]
            assert all(share < 1 + arb(2) ** -80 for share in found), (centre, radius)
            shares.append(max(map(float, found)))
    assert len(shares) > 15 and max(shares) > 0.5


@pytest.mark.parametrize("op", ["ellipfpi", "ellipepi"])
@pytest.mark.parametrize("m", [F(-3), F(1, 100), F(4, 5)])
@pytest.mark.parametrize("slopes", [(1, 0), (0, 1), (1, 1)])
def test_the_elliptic_integrals_on_the_rim(op, m, slopes):
    integral = acb.elliptic_f if op == "ellipfpi" else acb.elliptic_e_inc
    program = Function(X.Expr(op, F(2, 5) + slopes[0] * x, m + slopes[1] * x)).program
    stray = Discs(program, -F(1, 400), F(1, 400), 80).stray(8)
    rim = [acb(arb(fmpq(k, 4))).exp_pi_i() / 50 for k in range(5)]
    centre, *around = (
        integral(ball("2/5") + slopes[0] * z, ball(m) + slopes[1] * z, pi=True)
        for z in (acb(0), *rim)
    )
    assert all(abs(value - centre) < ball(stray) for value in around)


@pytest.mark.parametrize(
    ("text", "first", "last"),
    [
        ("1/x", "0.1", "0.3"),
        ("1/(x^2+0.01)", "-0.05", "0.05"),  # the poles lie off the real line
        ("sqrt(x)", "0.1", "0.3"),
        ("ln(x)", "0.1", "0.3"),
        ("x^1.5", "0.1", "0.3"),
        ("x^-2", "-0.3", "-0.1"),
        ("(-2)^x", "1.99", "2.01"),
        ("atan(x)", "-0.4", "0.4"),
        ("atan2(x,-1)", "-0.001", "0.1"),
        ("abs(x)", "-0.001", "1"),
        ("sign(x)", "0", "1"),
        ("floor(x)", "0.5", "1"),
        ("floor(x)", "-0.001", "0.5"),
        ("exp(x)", "22000", "22001"),
        ("meridian_arc", "-70", "70"),
    ],
)
def test_a_disc_with_a_singularity_is_refused(text, first, last):
    with pytest.raises(Singular):
        Discs(function_of(text).program, F(first), F(last), 80).stray(3)


def test_a_kink_beside_the_segment_does_no_harm():
    assert Discs(function_of("abs(x)+floor(x)").program, F(1, 8), F(7, 8), 80).stray(80) == 30
