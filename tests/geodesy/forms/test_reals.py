from fractions import Fraction

import pytest

from hilfstafeln import InputError
from hilfstafeln.geodesy.forms.arithmetic.reals import Real, atan2, settled, sqrt, wrapped

ONE = sqrt(Real(2)) ** 2 / 2  # an interval about 1


@pytest.mark.parametrize(("halves", "even"), [(1, 0), (3, 2), (-1, 0), (-3, -2)])
def test_a_tie_inside_an_interval_goes_to_even(halves, even):
    assert (ONE * Fraction(halves, 2)).units(0) == even


def test_a_near_tie_is_decided():
    assert (ONE / 2 + Fraction(1, 10**30)).units(0) == 1


def test_digits_that_the_interval_does_not_hold_are_refused():
    with pytest.raises(InputError, match="48 digits"):
        ONE.units(60)


def test_directions():
    points = (0, 0), (0, 1), (1, 0), (0, -1), (-1, -1)
    assert [atan2(Real(y), Real(x)).units(0) for y, x in points] == [0, 0, 90, 180, -135]
    assert [wrapped(Real(x), 0).units(0) for x in (-90, 0, 360, 450)] == [270, 0, 0, 90]


def test_an_iteration_that_never_settles_says_so():
    with pytest.raises(InputError, match="no end"):
        settled(lambda x: 1 - x, Real(0), "no end")
