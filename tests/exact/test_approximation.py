"""The polynomials and their bounds, against Arb and against Sollya's least degrees."""

import math
import random
from fractions import Fraction as F

import pytest
from flint import acb, arb
from oracle import JORDAN, Point
from polynomials import error, fused, largest_error, trial
from random_formulas import function_of

from hilfstafeln import approximate
from hilfstafeln.exact.approximation import flaws
from hilfstafeln.exact.approximation.bernstein import bernstein, halves
from hilfstafeln.exact.approximation.bounds import proven_bound
from hilfstafeln.exact.approximation.goals import Cause, Goal, Unattainable
from hilfstafeln.exact.approximation.horner import Piece, Rounding
from hilfstafeln.exact.approximation.segments import Cover


def at_latitude(name):
    def truth(x):
        mantissa, exponent = x.man_exp()
        return Point(JORDAN, int(mantissa) * F(2) ** int(exponent))[name]

    return truth


@pytest.mark.parametrize(
    ("what", "start", "stop", "within", "least", "truth"),
    [
        ("log_V", 0, 90, 1e-12, 11, at_latitude("log_V")),
        ("log_V", 45, 57, 1e-12, 5, at_latitude("log_V")),
        ("N", 0, 90, 1e-4, 10, at_latitude("N")),
        ("erf(x)", 0, 4, 1e-10, 22, arb.erf),
    ],
)
def test_one_piece_has_the_degree_that_sollya_finds(what, start, stop, within, least, truth):
    found = approximate(what, start, stop, within, pieces=1)
    (piece,) = found.pieces
    assert len(piece.coefficients) - 1 == least
    seen = largest_error(found, truth)
    assert seen <= found.bound <= min(within, 1.15 * seen)


CASES = {
    "uneven pieces": ("sqrt(x)", 0.001, 100, 1e-9, {}, arb.sqrt),
    "a root at the end": ("sqrt(x)", 0, 1, 1e-3, {}, arb.sqrt),
    "an even function": ("cos(x)", -1, 1, 1e-9, {"pieces": 1}, arb.cos),
    "a narrow peak": (
        "exp(-4000*(x-0.37)^2)",
        0,
        1,
        1e-4,
        {},
        lambda x: (-4000 * (x - arb(37) / 100) ** 2).exp(),
    ),
    "relative, over decades": ("exp(x)", -12, 12, 1e-9, {"relative": True}, arb.exp),
    "relative, near a zero": ("-sin(x)", 1e-4, 1, 1e-9, {"relative": True}, lambda x: -x.sin()),
    "0/0 at the start": (
        "S",
        0,
        2,
        1e-12,
        {"angles": "rad"},
        lambda x: (x.sinc() * arb.pi() / 648000).log_base(10),
    ),
    "a condition at the end": ("degree_arc", 87, 89, 1e-3, {}, at_latitude("degree_arc")),
    "in pieces": (
        "piecewise(x<1, x^2, exp(x-1))",
        0,
        2,
        1e-6,
        {},
        lambda x: x * x if x < 1 else (x - 1).exp(),
    ),
    "a distribution": (
        "chi2cdf(x,5)",
        1,
        9,
        1e-8,
        {},
        lambda x: (x / 2).gamma_lower(2.5, regularized=1),
    ),
    "an elliptic integral": ("ellipe(x)", 0, 0.6, 1e-9, {}, lambda x: acb(x).elliptic_e().real),
    "huge": ("sqrt(x)", 1e290, 3e290, 1e-9, {"relative": True}, arb.sqrt),
    "tiny": ("1e-280*ln(x)", 1e-200, 3e-200, 1e-290, {}, lambda x: x.log() / arb(10) ** 280),
    "three pieces": ("atan(x)", 0, 3, 1e-7, {"pieces": 3}, arb.atan),
}


@pytest.mark.parametrize("name", CASES)
def test_the_bound_holds_and_is_close(name):
    what, start, stop, within, options, truth = CASES[name]
    found = approximate(what, start, stop, within, **options)
    seen = largest_error(found, truth, "relative" in options, count=2)
    assert seen <= found.bound <= min(within, 1.5 * seen)
    assert len(found.pieces) == options.get("pieces", len(found.pieces))


@pytest.mark.parametrize(
    ("what", "start", "stop", "within", "relative", "truth"),
    [
        ("exp(x)", 0, 1, 3e-16, True, arb.exp),
        ("sin(x)", -1, 2, 3e-16, False, arb.sin),
        ("N", 0, 90, 1e-9, False, at_latitude("N")),
        ("x^3-x", -0.7, 9, 1e-12, False, lambda x: x**3 - x),
    ],
)
def test_the_bound_holds_where_it_is_mostly_rounding(what, start, stop, within, relative, truth):
    found = approximate(what, start, stop, within, relative=relative)
    seen = largest_error(found, truth, relative, count=200 // len(found.pieces))
    assert seen <= found.bound <= min(within, 4 * seen)


def test_a_kink_parts_two_lines():
    first, second = approximate("abs(x-0.25)", 0.2, 1, 1e-6).pieces
    assert (first.stop, len(first.coefficients), second.at(1.0)) == (0.25, 2, 0.75)


def test_pieces_are_taken_only_where_they_are_cheaper():
    assert len(approximate("log_V", 0, 90, 1e-12).pieces) == 1
    assert len(approximate("erf(x)", 0, 4, 1e-10).pieces) > 1


def test_a_sweep_of_random_formulas():
    outcomes = [trial(seed, depth=2) for seed in range(12)]
    assert outcomes.count("proved") >= 6


def test_the_proof_trusts_no_coefficient_of_the_search():
    """Taylor's polynomial, which no search would give, is farthest off at the end."""
    piece = Piece(0.0, 1.0, 0.0, 1.0, tuple(1 / math.factorial(k) for k in range(6)))
    goal = Goal(0.0, 1.0, F(1, 500))
    cover = Cover(function_of("exp(x)"), goal, fine=True)
    missed = error(piece.at(1.0), 1.0, arb.exp)
    assert missed <= proven_bound(piece, cover, goal) <= missed * 1.02
    assert proven_bound(piece, cover, goal._replace(within=F(1, 1000))) >= missed


def test_a_gap_in_the_domain_is_not_bridged_where_the_survey_gives_up(monkeypatch):
    monkeypatch.setattr(flaws, "_MOST_ENCLOSURES", 0)
    with pytest.raises(Unattainable) as refusal:
        Cover(function_of("x+0*sqrt((x-0.31)^2-1e-4)"), Goal(0.0, 1.0, F(1, 1000)))
    assert (refusal.value.cause, round(refusal.value.where, 9)) == (Cause.EDGE, 0.3)


def test_the_bound_of_rounding_holds_and_is_nearly_reached():
    rng, shares = random.Random(53), []
    for _ in range(150):
        size = 2.0 ** rng.choice((0, 0, 30, -1060))
        coefficients = tuple(rng.uniform(-1, 1) * size for _ in range(rng.randint(2, 7)))
        centre = rng.choice((0.0, 0.3, -0.7, 45.1))
        piece = Piece(centre - 1, centre + 1, centre, 1.0, coefficients)
        x = rng.uniform(piece.start, piece.stop) * rng.choice(
            (1, 1, 0.01 if abs(centre) < 1 else 1)
        )
        t = piece.t(x)
        exact = sum(F(c) * t**k for k, c in enumerate(coefficients))
        bound = F(Rounding(piece, 1200, False).bound(t, t), 2**1200)
        shares += [abs(F(value) - exact) / bound for value in (piece.at(x), fused(piece, x))]
    assert 0.8 < max(shares) <= 1


def test_an_overflow_has_no_bound():
    piece = Piece(-1.0, 1.0, 0.0, 1.0, (5e307, 5e307))
    assert Rounding(piece, 0, False).bound(F(0), F(1, 2)) is not None
    assert Rounding(piece, 0, False).bound(F(0), F(1)) is None


def test_bernsteins_coefficients_give_the_polynomial_back():
    terms, low, high = [3 << 40, -5 << 40, 0, 7 << 40], F(-1, 3), F(5, 4)
    whole = bernstein(terms, 11, low, high, 5)
    middle = (low + high) / 2
    ends = (low, high), (low, middle), (middle, high)
    for coefficients, (a, b) in zip((whole, *halves(whole)), ends, strict=True):
        for v in F(0), F(2, 7), F(1):
            weights = (math.comb(5, i) * v**i * (1 - v) ** (5 - i) for i in range(6))
            mean = sum(c * w for c, w in zip(coefficients, weights, strict=True))
            true = sum(c * (a + (b - a) * v) ** k for k, c in enumerate(terms)) / 11
            assert 0 <= true - mean < 7
