"""Functions in pieces."""

import math
import random
from fractions import Fraction as F

import pytest
from oracle import ball, correctly_rounded
from random_formulas import formulas, function_of

from hilfstafeln import InputError, InputWarning, UndefinedError, invert, value, values
from hilfstafeln.exact.tabulation import Grid, tabulate
from hilfstafeln.formulas.syntax import parse, written
from hilfstafeln.geodesy.formulas import Formula
from hilfstafeln.typeset.markup.mathematics import formula_tex

STEPS = "piecewise(x<-1, ln(-x), -1<=x<0, 7, x=0, 1, x≤1, sin(x)/x, x>2, piecewise(x>=3, 1/x))"


def test_each_piece_holds_in_its_own_range_and_need_have_no_value_elsewhere():
    xs = [-2, -1, 0, 1, 1.5, 2.5, 3]
    expected = [0.693, 7, 1, 0.841, None, None, 0.333]
    assert [y and float(y) for y in values(STEPS, xs, 3)] == expected
    floats = pytest.approx([y or math.nan for y in expected], abs=1e-3, nan_ok=True)
    assert [*map(function_of(STEPS).estimate, xs)] == floats
    assert function_of(STEPS).estimates(xs).tolist() == floats


def test_random_pieces_round_as_in_arb():
    rng, defined = random.Random(0), 0
    for _ in range(120):
        left, right = formulas(rng, 2), formulas(rng, 2)
        x, seam = F(rng.randrange(-3000, 3000), 1009), rng.randrange(-2, 3)
        chosen = left if x < seam else right
        ours = function_of(f"piecewise(x<{seam},{left.text},{right.text})").units(x, 12)
        assert ours == correctly_rounded(lambda f=chosen, x=x: f.in_arb(ball(x)), 12)
        defined += ours is not None
    assert 60 < defined < 120


@pytest.mark.parametrize("text", [STEPS, "piecewise(x<0.1234, exp(x), x)", "piecewise(x>0, ln(x))"])
def test_a_table_across_the_seams_holds_the_single_values(text):
    function, grid = function_of(text), Grid(F(-2), F(1, 200), 1100)
    assert tabulate(function, grid, 9) == [function.units(x, 9) for x in grid.arguments()]


def test_a_seam_that_is_met_exactly():
    assert value("piecewise(sqrt(x)^2<2, ln(0), 5)", 2, 0) == 5
    assert value("piecewise(sigma<=30°, 1, 2)", 30, 0) == 1
    assert value("piecewise(x>1, exp(exp(99)), x)", 1, 0) == 1
    with pytest.raises(UndefinedError):
        value("piecewise(ln(x)<0, 1, 2)", -1)


def test_a_jump_is_no_solution():
    assert invert("piecewise(x<1, x, x+1)", 3, 2) == 2
    with pytest.raises(UndefinedError, match="no solution"):
        invert("piecewise(x<1, x, x+1)", "1.5")


def test_what_is_nested_deeply_is_computed_once():
    text = "x"
    for _ in range(12):
        text = f"tcdf(finv({text},x,x),x)"
    assert len(function_of(text).program.steps) < 2000


@pytest.mark.parametrize(
    "text", ["x<1", "2*(x<1)", "sin(x<1)", "piecewise(x,1,2)", "piecewise(x<1)", "if(x<1,1,2)"]
)
def test_a_misplaced_condition_is_shown_the_way(text):
    with pytest.raises(InputError, match="piecewise"):
        value(text, 1)


def test_angles_and_lengths():
    with pytest.warns(InputWarning, match="45 is compared with an angle"):
        value("piecewise(phi<45, 1, 2)", 50)
    assert value("piecewise(phi<45°, M, phi<60°, N, 0):km", 50, 3) == value("N:km", 50, 3)


def test_it_is_written_back_and_typeset():
    text = "piecewise(-1<=x-1<2*x,-x,x=3,0,x^2)"
    assert written(parse(text)) == text
    cases = r"\begin{cases}-x & -1\leq x-1<2\,x \\ 0 & x=3 \\ x^{2} & \text{otherwise}\end{cases}"
    assert formula_tex(Formula(text)) == cases
