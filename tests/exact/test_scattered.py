"""Polynomials on stretches give what each argument gives by itself."""

import random
from fractions import Fraction as F

import pytest
from random_formulas import formulas, function_of

from hilfstafeln.exact import interpolation, scattered, stretches
from hilfstafeln.exact.scattered import Scattered


def decided(columns, blocks, every=1):
    """The share of the cells that the polynomials gave; all that they gave is checked."""
    learner, given, asked = Scattered(columns), 0, 0
    for numerators, denominator in blocks:
        found = learner.units(numerators, denominator)
        for (function, places), cells in zip(columns, found, strict=True):
            for x, units in list(zip(numerators, cells, strict=True))[::every]:
                assert units is None or units == function.units(F(x, denominator), places), x
            given, asked = given + len(cells) - cells.count(None), asked + len(cells)
    return given / asked


def block(rng, low, high, count, denominator=10**6):
    ends = int(low * denominator), int(high * denominator)
    return [rng.randint(*ends) for _ in range(count)], denominator


@pytest.mark.parametrize("seed", range(6))
def test_random_formulas_ranges_and_places(seed, monkeypatch):
    if seed % 2:  # so wide a bound that many cells are in doubt, and a flaw in it shows
        monkeypatch.setattr(interpolation, "GUARD", 6)
        monkeypatch.setattr(stretches, "GUARD", 5)
    rng, shares = random.Random(seed), []
    for _ in range(12):
        columns = [
            (function_of(formulas(rng, rng.randint(1, 2)).text), rng.choice((-1, 0, 3, 7, 10, 25)))
            for _ in range(rng.choice((1, 1, 2)))
        ]
        low, width = rng.uniform(-2, 2), rng.choice((0.01, 0.3, 2))
        denominators = rng.choices((10**5, 3600_000, 7 * 10**18), k=2)
        shares.append(
            decided(columns, [block(rng, low, low + width, 130, q) for q in denominators])
        )
    assert sum(shares) > 3


def test_nearly_every_latitude_is_decided_by_a_polynomial():
    rng = random.Random(1)
    columns = [(function_of(x), n) for x, n in (("log_V", 10), ("meridian_arc", 3), ("log_k1", 30))]
    assert decided(columns, [block(rng, -90, 90, 5000) for _ in range(3)], every=101) > 0.998


@pytest.mark.parametrize(
    "text", ["1/(x-0.7)", "x+1e-12/(x-0.7)", "abs(x-0.7)", "floor(x)", "ln(x)"]
)
def test_poles_kinks_and_jumps(text):
    numerators, denominator = block(random.Random(text), -0.5, 2, 1200, 1000)
    assert 0.3 < decided([(function_of(text), 9)], [([*numerators, 700, 1000], denominator)]) < 1


def test_ties_are_left_in_doubt():
    cells = Scattered([(function_of("exp(ln(x))"), 0)]).units(range(2000, 2400), 20)[0]
    assert [i for i, units in enumerate(cells) if units is None] == list(range(10, 400, 20))


def test_arguments_that_come_one_by_one_or_ascend_or_crowd():
    rng, columns = random.Random(2), [(function_of("ln(x)"), 10)]
    assert decided(columns, [block(rng, 2, 3, 1) for _ in range(400)]) > 0.7
    assert decided(columns, [block(rng, n, n + 1, 200) for n in range(2, 9)], 7) > 0.99
    assert decided(columns, [([int(10 ** rng.uniform(3, 12)) for _ in range(4000)], 1)], 13) > 0.9


def test_it_forgets_rather_than_grow(monkeypatch):
    monkeypatch.setattr(scattered, "_REMEMBERED", 40)
    rng, learner = random.Random(3), Scattered([(function_of("ln(x)"), 5)])
    for n in range(2, 40):
        assert learner.units(*block(rng, n, n + 1, 160))[0].count(None) < 16
        assert len(learner._pieces.starts) < 100


def test_a_function_without_a_bound_does_not_hold_up_the_others():
    columns = [(function_of("binomial(x,0.5)"), 5), (function_of("sin(x)"), 5)]
    assert 0.49 < decided(columns, [block(random.Random(4), 0, 1, 200)]) <= 0.5
