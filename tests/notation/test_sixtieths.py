from fractions import Fraction

import pytest

from hilfstafeln import InputError
from hilfstafeln.notation.angles import parse_angle, parse_latitude
from hilfstafeln.notation.numbers import parse_number
from hilfstafeln.notation.sixtieths import read_sixtieths, restyled_sixtieths, sexagesimal

CHORD = 37 * 3600 + 4 * 60 + 55


@pytest.mark.parametrize(
    ("text", "next_but_five"),
    [
        ("37;04,55", "37;05,00"),
        ("37;4,55", "37;5,0"),
        ("37 4 55", "37 5 0"),
        ("37:04:55", "37:05:00"),
        ("37. 4.55", "37. 5.0"),
        ("37ᵖ 4′ 55″", "37ᵖ 5′ 0″"),
    ],
)
def test_the_forms_of_a_page(text, next_but_five):
    assert read_sixtieths(text) == (CHORD, 2, True)
    assert read_sixtieths("−" + text, 2).units == -CHORD
    assert read_sixtieths(text, 3) is None
    assert restyled_sixtieths(text, CHORD + 5) == next_but_five


def test_what_else_a_page_may_hold():
    for text in ("37.04", "37 4", "37:04", "37", "6 356 080", "1.234.567", "37;04.55", "37 4:55"):
        assert read_sixtieths(text) is None
    assert read_sixtieths("37 4", 1).units == read_sixtieths("37;4").units == 37 * 60 + 4
    assert not read_sixtieths("21;63,07").is_proper


def test_what_is_written_is_read_back():
    assert sexagesimal(-1, 2) == "-0;00,01"
    for places in range(5):
        for units in (0, 1, -59, 60, CHORD, -(60**4), 7**20):
            text = sexagesimal(units, places)
            assert parse_number(text) == parse_angle(text) == Fraction(units, 60**places)
    assert parse_latitude("0;30°S") == Fraction(-1, 2)


@pytest.mark.parametrize("text", ["1;60", "1;", ";30", "48,5;11,3", "1;30.5", "1;2;3", "--1;30"])
def test_what_is_refused(text):
    for parse in (parse_number, parse_angle):
        with pytest.raises(InputError):
            parse(text)
