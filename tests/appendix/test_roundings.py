"""Sixtieths, significant digits, groups and pairs, from a definition to its exports."""

import csv
import io
import json
import shutil
import subprocess
from fractions import Fraction
from itertools import pairwise
from pathlib import Path

import mpmath
import pytest
from layouts import EXAMPLES, definition, made

from hilfstafeln import InputError, table
from hilfstafeln.appendix.catalogue import find_definition
from hilfstafeln.appendix.definitions import Changes
from hilfstafeln.appendix.stamps import table_of
from hilfstafeln.cli.options import fixed_variables
from hilfstafeln.notation.numbers import parse_number
from hilfstafeln.typeset.formats import pieces

CHORDS = EXAMPLES / "chords.toml"
STORED = Path(__file__).parents[1] / "stored" / "2"
NUMBER = "name = 'x'; from = -30; to = 30; step = 0.5"


def rows_of(rows):
    return list(csv.DictReader(io.StringIO(rows.render("csv"))))


def test_every_chord_is_rounded_to_its_last_sixtieth():
    rows = rows_of(table(CHORDS))
    assert (len(rows), rows[71]["chord"], rows[119]["chord"]) == (360, "37;04,55", "60;00,00")
    with mpmath.workdps(40):
        for n, row in enumerate(rows, 1):
            true = 120 * mpmath.sin(n * mpmath.pi / 720)
            assert parse_number(row["chord"]) * 3600 == int(mpmath.nint(true * 3600))


def test_a_tie_goes_to_the_even_sixtieth():
    rows = rows_of(table("x/120", -3, 3, 2, 1, notation="sexagesimal"))
    assert [row["x/120"] for row in rows] == ["-0;02", "0;00", "0;00", "0;02"]


def test_digits_and_their_differences(tmp_path):
    text = definition(
        NUMBER, "", "formula = 'x*exp(x)'; name = 'y'; digits = 4; differences = true"
    )
    rows = rows_of(made(tmp_path, text))
    with mpmath.workdps(40):
        for row in rows:
            x = mpmath.mpf(row["x"])
            assert Fraction(row["y"]) == Fraction(mpmath.nstr(x * mpmath.exp(x), 4))
    assert [rows[i]["y"] for i in (40, 60, 61, 80)] == ["-0.0004540", "0", "0.8244", "220300"]
    for row, following in pairwise(rows):
        assert Fraction(row["diff_y"]) == Fraction(following["y"]) - Fraction(row["y"])


def test_another_notation_keeps_the_precision():
    assert rows_of(table(CHORDS, 36, 36, notation="plain"))[0]["chord"] == "37.0820"


def test_a_column_knows_what_was_stated(tmp_path):
    def stated(what, **changes):
        column = find_definition(what, Changes(**changes)).columns[0]
        return (*column.rounding, column.rounding_stated, column.notation_stated)

    assert stated("log_V*1") == ("places", 10, False, False)
    assert stated("log_V*1", places=10, notation="book") == ("places", 10, True, True)
    assert stated("log_V", digits=3) == ("digits", 3, True, False)
    assert stated(CHORDS) == ("sixtieths", 2, True, True)
    made(tmp_path, definition(NUMBER, "", "formula = '2*x'; notation = 'sexagesimal'"))
    assert stated(tmp_path / "mine.toml") == ("sixtieths", 3, False, True)


@pytest.mark.parametrize(
    ("layout", "column", "cause"),
    [
        ("", "places = 2; digits = 3", "digits: ask for places or for digits"),
        ("", "digits = 0", "digits: digits must be"),
        ("", "digits = 3; notation = 'sexagesimal'", "digits: sixtieths are counted in places"),
        ("", "digits = 3; leading = 1", "digits: mantissa, leading and parts"),
        ("parts = 'whole'", "notation = 'sexagesimal'", "notation: mantissa, leading and parts"),
        ("", "notation = 'sexagesimal'; places = 101", "places: a figure in sixtieths"),
        ("", "notation = 'sexagesimal'; groups = 5", "groups: groups are for decimals"),
        ("pairs = true", "places = 2", "pairs: needs a"),
    ],
)
def test_what_cannot_go_together(tmp_path, layout, column, cause):
    with pytest.raises(InputError, match=cause):
        made(tmp_path, definition(NUMBER, layout, f"formula = 'x'; {column}"))


def test_fixed_values_in_sixtieths():
    assert fixed_variables(["u=1;30,15,v=2"]) == {"u": "1;30,15", "v": "2"}


def test_what_was_stored_opens_whole():
    stored = (STORED / "roundings.json").read_text(encoding="utf-8")
    rows = json.loads(stored)["rows"]
    assert json.loads(table(STORED / "roundings.toml").render("json"))["rows"] == rows
    assert json.loads("".join(pieces(table_of(stored, "stored"), "json")))["rows"] == rows


@pytest.mark.skipif(not shutil.which("cc"), reason="needs a C compiler")
def test_the_bounds_of_a_c_header_hold(tmp_path):
    columns = ("name = 'd'; digits = 3", "name = 's'; notation = 'sexagesimal'; places = 2")
    argument = "name = 'x'; from = 0; to = 5; step = '0;03'"
    rows = made(tmp_path, definition(argument, "", *(f"formula = 'exp(x)'; {c}" for c in columns)))
    rows.save(tmp_path / "mine.h")
    (tmp_path / "main.c").write_text(
        """#include "mine.h"
        int main(void) {
            for (double x = 0; x < 5; x += 0.003)
                if (!(fabs(mine_d_at(x) - exp(x)) <= mine_d_error(x))
                    || !(fabs(mine_s_at(x) - exp(x)) <= mine_s_error(x))) return 1;
            return !(mine_d_error(0.5) < 0.1 && mine_s_MAX_ERROR < 0.002);
        }"""
    )
    subprocess.run(["cc", "main.c", "-o", "main", "-lm"], cwd=tmp_path, check=True)
    subprocess.run([tmp_path / "main"], check=True)
