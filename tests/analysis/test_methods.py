"""The replay of each method, on figures and true values that are made apart from the product."""

import random
from fractions import Fraction
from itertools import count, islice

import numpy as np
import pytest
from analysis.computers import TELLING, Computed, computed, half_up

from hilfstafeln.analysis.methods.choice import method_of
from hilfstafeln.analysis.methods.patternless import pattern_of
from hilfstafeln.analysis.methods.series import Series


def trial_of(table):
    places = [table.places] * len(table.figures)
    return method_of(Series(table.arguments, table.figures, places, table.true))


def misprints(trial):
    return np.flatnonzero(trial.misprints).tolist()


def logarithms(rows=101, places=7, first=1000):
    arguments = [Fraction(first + row) for row in range(rows)]
    table = Computed("rounded", "log10(x)", arguments, places)
    table.figures = [table.true(x, places) for x in arguments]
    return table


def test_a_correctly_rounded_table_is_given_no_other_method():
    """The sweep tries 500."""
    for seed in range(30):
        table = computed("rounded", seed, rows=(12, 25, 40)[seed % 3])
        trial = trial_of(table)
        assert (trial.replay.method, misprints(trial)) == ("rounded", table.misprints), seed


@pytest.mark.parametrize("method", ["truncated", "rounded_twice", "interpolated"])
def test_the_method_is_named_and_its_misprints_are_left_over(method):
    tables = (computed(method, seed, 150 if method == "rounded_twice" else 61) for seed in count())
    for table in islice((table for table in tables if table.errors >= TELLING), 4):
        trial = trial_of(table)
        assert trial.replay.method == method
        assert trial.replay.parameters.items() >= table.parameters.items()
        assert misprints(trial) == table.misprints
        assert trial.reproduced.sum() == len(table.figures) - len(table.misprints)


@pytest.mark.parametrize("seed", range(4))
def test_errors_without_a_method_are_unexplained(seed):
    assert trial_of(computed("unexplained", seed, rows=61)).replay.method == "unexplained"


def test_a_half_that_goes_to_even_in_the_second_rounding():
    table = logarithms(200)
    table.figures = [round(Fraction(table.true(x, 8), 10)) for x in table.arguments]
    replay = trial_of(table).replay
    assert (replay.method, replay.variant, replay.parameters) == (
        "rounded_twice",
        "to even",
        {"places": 8},
    )


def between_nodes(table, every, formula, wrong=None):
    """`formula` takes the fraction of the step and the nodes from −1 to 2."""

    def node(number):
        x = table.arguments[0] + number * every
        return table.true(x, table.places) + (wrong or {}).get(number, 0)

    steps = (divmod(row, every) for row in range(len(table.arguments)))
    values = (formula(Fraction(j, every), *(node(n + k) for k in (-1, 0, 1, 2))) for n, j in steps)
    table.figures = [int(value + Fraction(1, 2)) for value in values]
    return table


def linear(t, a, b, c, d):
    return b + t * (c - b)


def bessel(t, a, b, c, d):
    return linear(t, a, b, c, d) + t * (t - 1) / 4 * (d - c - b + a)


def by_steps(t, a, b, c, d):
    return b + 10 * t * ((c - b + 5) // 10)


@pytest.mark.parametrize(
    ("formula", "order", "variant"), [(bessel, 2, "Bessel"), (by_steps, 1, "steps")]
)
def test_the_formulas_of_the_books(formula, order, variant):
    trial = trial_of(between_nodes(logarithms(61, first=200), 10, formula))
    found = trial.replay.parameters
    assert (found["every"], found["order"], trial.replay.variant) == (10, order, variant)
    assert trial.reproduced.all()


def test_a_wrong_node_that_has_spread_is_no_misprint():
    trial = trial_of(between_nodes(logarithms(), 10, linear, {4: 300}))
    assert (trial.replay.parameters["every"], misprints(trial)) == (10, [])
    assert np.flatnonzero(trial.replay.taken).tolist() == [40]


def test_a_node_that_was_misprinted_afterwards_is_one():
    table = between_nodes(logarithms(), 10, linear)
    table.figures[40] += 300
    assert misprints(trial_of(table)) == [40]


def test_figures_too_long_for_floats_and_rows_that_are_lost():
    table = between_nodes(logarithms(61, places=20, first=10**10), 5, linear)
    del table.arguments[20:28], table.figures[20:28]
    trial = trial_of(table)
    assert (trial.replay.parameters["every"], trial.reproduced.all()) == (5, True)


def test_exact_halves_may_go_either_way():
    arguments = [Fraction(5 + 10 * n, 100) for n in range(60)]

    def true(x, places):
        return round(x * x * 10**places)

    for figure in (lambda x: true(x, 3), lambda x: int(x * x * 1000 + Fraction(1, 2))):
        trial = method_of(Series(arguments, [*map(figure, arguments)], [3] * 60, true))
        assert (trial.replay.method, trial.reproduced.all()) == ("rounded", True)


def test_a_wrong_factor_with_scatter_keeps_its_misprints_apart():
    table, chance = logarithms(60, first=2), random.Random(1)
    values = (table.units(x) * (1 - 4e-6) + chance.gauss(0, 2) for x in table.arguments)
    table.figures = [*map(half_up, values)]
    table.figures[17] += 100
    trial = trial_of(table)
    (factor,) = trial.replay.constants
    assert abs(factor.estimate - (1 - 4e-6)) < 3 * factor.uncertainty < 2e-7
    assert (misprints(trial), 1.4 < trial.scatter < 2.8) == ([17], True)


def test_the_size_bias_and_runs_of_errors():
    errors = np.array([1.0, 1, 1, -3, 500, -3, 3])
    assert pattern_of(errors, errors > 100) == pytest.approx((5**0.5, -3, 0, 3, 1 + 16 / 6, 3))
