"""The error that differences carry bounds the true one, at every stage."""

import random
from fractions import Fraction as F
from math import comb, prod

import pytest
from flint import ctx
from oracle import ball
from random_formulas import formulas, function_of

from hilfstafeln.exact import interpolation
from hilfstafeln.exact.differences import Differences
from hilfstafeln.exact.lanes import whole_parts


def bound(differences, row):
    terms, _, bits, error = differences
    value = sum(term * comb(row, k) for k, term in enumerate(terms))
    return F(value - error, 2**bits), F(value + error, 2**bits)


def lagrange(anchors, t):
    nodes = range(len(anchors))
    return sum(anchors[j] * prod((t - k) / (j - k) for k in nodes if k != j) for j in nodes)


@pytest.mark.parametrize("seed", range(20))
def test_the_polynomial_through_the_anchors_stays_within_the_bound(seed):
    rng = random.Random(seed)
    count, rows, bits = rng.randint(2, 9), rng.randint(20, 400), rng.randint(1, 40)
    anchors = [rng.randrange(-(10**9), 10**9) // 10 ** (seed % 9) for _ in range(count)]
    whole = Differences.through(anchors, rows, bits, 0)
    first = rng.randrange(rows)
    part = whole.part(first, rng.randint(1, 60), rng.randint(1, 12))
    for differences, offset in (whole, 0), (part, first):
        for row, cell in enumerate(differences.rounded()):
            true = lagrange(anchors, F((offset + row) * (count - 1), rows - 1)) / 2**bits
            low, high = bound(differences, row)
            assert low <= true <= high
            assert cell in (None, round(true))
        assert row == differences.rows - 1


@pytest.mark.parametrize("seed", range(60))
def test_lanes_give_what_each_row_gives(seed):
    rng = random.Random(seed)
    rows, bits = rng.choice((1, 2, 30, 333, 2048)), rng.randint(1, 90)
    size = bits + rng.choice((0, 5, 55, 62, 63, 64, 65, 200))
    terms = [rng.randint(-(2**size), 2**size) // rows**k for k in range(rng.randint(1, 7))]
    margin = rng.choice((0, 2**bits // 50, 2**bits - 1, 2**bits * 3))
    exact = [sum(d * comb(row, k) for k, d in enumerate(terms)) for row in range(rows)]
    expected = [x >> bits if x % 2**bits > margin else None for x in exact]
    assert whole_parts(terms, rows, bits, margin) == expected


def test_a_bound_that_touches_a_tie_is_in_doubt():
    # From 2 by eighths, give or take one: 2⅜, 2½ and 2⅝ may each be the tie.
    assert Differences([16, 1], 8, 3, 1).rounded() == [2, 2, 2, None, None, None, 3, 3]
    assert Differences([-20], 2, 3, 0).rounded() == [None, None]


@pytest.mark.parametrize("guard", [1, 18])
@pytest.mark.parametrize("seed", range(3))
def test_the_bound_of_an_interpolant_holds_in_arb(seed, guard, monkeypatch):
    monkeypatch.setattr(interpolation, "GUARD", guard)
    rng, shares = random.Random(seed), []
    for _ in range(120):
        formula, rows, places = formulas(rng, rng.randint(1, 3)), 101, rng.choice((0, 3, 10, 25))
        first, step = F(rng.randrange(-2000, 2000), 997), F(1, rng.choice((70, 300, 5000, 10**7)))
        function = function_of(formula.text)
        whole = interpolation.interpolant(function, first, first + 100 * step, rows, places, 50)
        if whole is None:
            continue
        assert whole.error * 2**guard <= 2 * 2**whole.bits
        with ctx.workprec(600):
            for row in [*range(8), *range(8, rows, 7), rows - 2]:
                true = formula.in_arb(ball(first + row * step)) * 10**places
                low, high = map(ball, bound(whole, row))
                assert low <= true <= high, (formula, first, step, places)
                shares.append(float(abs(2 * true - low - high) / (high - low)))
    assert len(shares) > 1000 and max(shares) > 0.02


def largest_share(differences, true):
    """Of the error that the bound allows, how much the worst row uses."""
    bounds = (bound(differences, row) for row in range(differences.rows))
    return max(abs(2 * true(i) - low - high) / (high - low) for i, (low, high) in enumerate(bounds))


@pytest.mark.parametrize("count", [2, 3, 5])
def test_the_remainder_covers_what_too_few_anchors_miss(count, monkeypatch):
    monkeypatch.setattr(interpolation, "_enough", lambda stray, ratio, most: count)
    whole = interpolation.interpolant(function_of(f"x^{count}"), F(-1), F(1), 101, 9, 50)
    assert 0.01 < largest_share(whole, lambda row: F(row - 50, 50) ** count * 10**9) <= 1


def test_the_bound_covers_the_worst_rounding_of_the_anchors(monkeypatch):
    monkeypatch.setattr(interpolation, "_enough", lambda stray, ratio, most: 12)
    monkeypatch.setattr(interpolation, "_anchors", lambda *_: [1, -1] * 6)
    whole = interpolation.interpolant(function_of("0*x"), F(0), F(1), 101, 9, 50)
    assert 0.01 < largest_share(whole, lambda row: 0) <= 1


def test_anchors_that_cancellation_spoils_are_computed_again():
    whole = interpolation.interpolant(function_of("(x+pi*1e40)-pi*1e40"), F(0), F(1), 101, 9, 50)
    assert largest_share(whole, lambda row: row * 10**7) <= 1


def test_the_bound_covers_the_differences_that_are_dropped():
    part = Differences([0, 0, 0, 2**40 // 10**6], 1000, 40, 0).part(0, 70, 4)
    assert len(part.terms) == 1
    assert 0.4 < largest_share(part, lambda row: F(2**40 // 10**6 * comb(row, 3), 2**40)) <= 1
