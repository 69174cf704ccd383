from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hilfstafeln import InputError
from hilfstafeln.notation.numbers import book_logarithm, book_number, parse_number, plain


@pytest.mark.parametrize(
    ("units", "places", "negative", "printed"),
    [
        (-148986647, 8, False, "8.510 1335·3"),
        (6522926, 10, False, "0.000 6522·926"),
        (68054496, 7, False, "6.805 4496"),
        (-859589, 5, False, "1.40411"),
        (-7849, 3, True, "2.151n"),
        (-136063786, 7, False, "6.393 6214"),
        (-100000, 4, False, "0.0000"),
        (-1, 4, False, "9.9999"),
        (0, 3, False, "0.000"),
    ],
)
def test_jordans_logarithms(units, places, negative, printed):
    assert book_logarithm(units, places, negative) == printed


@given(st.integers(-(10**30), 10**30), st.integers(0, 40))
def test_grouping_changes_no_digit(units, places):
    assert Fraction(Decimal(plain(units, places))) == Fraction(units, 10**places)
    assert book_number(units, places).replace(" ", "") == plain(units, places)


def test_numbers_are_exact():
    assert parse_number(0.1) == parse_number("0,1") == Fraction(1, 10)
    assert parse_number("6 356 080") == 6356080


@pytest.mark.parametrize(("text", "cause"), [("69,194", "two ways"), ("1e999999", "limit")])
def test_numbers_that_are_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_number(text)
