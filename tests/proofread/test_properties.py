"""Seeded tables of every make."""

import random
import re

import pytest
from proofread.planting import FILES, mistakes, random_table

from hilfstafeln import check

# Where single spaces or line ends are all that parts the cells, an empty cell or a stray space can
# leave a row with two readings. Those files are held to the second property only.
PLAIN = {"empty": False, "stray": False, "blocks": 1}


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("kind", FILES)
def test_every_planted_error_is_found_and_no_sound_cell_is_accused(kind, seed):
    printed = random_table(
        f"{kind} {seed}", file=kind, **PLAIN if kind in ("spaces", "lines") else {}
    )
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
