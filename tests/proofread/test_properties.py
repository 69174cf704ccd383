"""Seeded tables of every make."""

import random
import re
from contextlib import suppress

import pytest
from proofread.classics import CLASSIC, classic_table, unknown_table
from proofread.handbooks import handbook_table
from proofread.planting import FILES, failings, mistakes, random_table
from proofread.seeds import SEEDS, failings_of

from hilfstafeln import InputError, check


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("kind", FILES)
def test_every_planted_error_is_found_and_no_sound_cell_is_accused(kind, seed):
    printed = random_table(f"{kind} {seed}", file=kind)
    assert mistakes(printed, check(printed.data)) == [], printed.about


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("kind", [kind for kind in FILES if kind != "xlsx"])
def test_no_digit_can_be_changed_unnoticed(kind, seed):
    settings = {"wrong": 0, "rows": 18, "furniture": False, "headings": False, "encoding": "utf-8"}
    text = random_table(f"one {kind} {seed}", file=kind, **settings).data.decode()
    chance = random.Random(f"{kind} {seed}")
    at = chance.choice([digit.start() for digit in re.finditer(r"(?<!&#x)(?<!&#x2)\d", text)])
    other = chance.choice([c for c in "0123456789OlB?" if c != text[at]])
    report = check((text[:at] + other + text[at + 1 :]).encode())
    assert report.findings or report.unused_lines


@pytest.mark.parametrize(("turn", "family"), list(enumerate(CLASSIC)))
def test_every_error_planted_in_a_classic_table_is_found(turn, family):
    kind = FILES[turn % len(FILES)]
    printed = classic_table(family, family=family, file=kind, double=False, wrong=0.05)
    assert failings(printed, check(printed.data)) == {}, printed.about


@pytest.mark.parametrize("kind", FILES)
def test_every_error_planted_in_a_table_of_double_entry_is_found(kind):
    families = ("mantissae", "antilogarithms", "elliptic")
    family = families[FILES.index(kind) % len(families)]
    printed = classic_table(kind, family=family, file=kind, double=True, wrong=0.05)
    assert failings(printed, check(printed.data)) == {}, printed.about


@pytest.mark.parametrize("kind", FILES)
def test_a_faultless_table_of_an_unknown_function_is_not_accused(kind):
    printed = unknown_table(kind, file=kind)
    assert check(printed.data).findings == [], printed.about


@pytest.mark.parametrize("seed", range(20))
def test_changing_steps_places_and_slopes_are_no_slips(seed):
    printed = handbook_table(seed)
    with suppress(InputError):  # Not every column is smooth enough to be checked.
        assert check(printed.data).findings == [], printed.about


@pytest.mark.parametrize("seed", SEEDS["handbook"])
def test_the_handbook_tables_that_once_seemed_to_have_slips(seed):
    assert failings_of(seed).keys() <= {"unchecked"}
