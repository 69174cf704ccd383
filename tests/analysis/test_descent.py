"""Families of known descent."""

import csv
import json
import random
from collections import Counter
from itertools import combinations
from pathlib import Path

import pytest
from analysis.computers import computed, half_up, misprinted
from analysis.copyists import Copy, collated, family, named, outcomes
from pages import HOSTILE, pages_of
from proofread.printing import decimal, mp, text_of

from hilfstafeln import InputError, compare
from hilfstafeln.analysis.descent.likelihood import Witness
from hilfstafeln.analysis.descent.stemma import Stemma, stemma_of
from hilfstafeln.typeset.reports.comparisons import formatted

EXAMPLES = Path(__file__).parents[2] / "docs" / "examples"
STORED = Path(__file__).parents[1] / "stored" / "2"


def stemma(copies):
    """From the errors alone, without the cost of reading files."""
    errors = sorted({error for copy in copies.values() for error in copy.errors.items()})

    def bits(flags):
        return sum(flag << at for at, flag in enumerate(flags))

    witnesses = [
        Witness(
            bits(copy.errors.get(row) == figure for row, figure in errors),
            bits(row in copy.rows and copy.errors.get(row) != figure for row, figure in errors),
            sum(1 << row for row in copy.rows),
        )
        for copy in copies.values()
    ]
    pairs = combinations(enumerate(witnesses), 2)
    related = [(i, j) for (i, a), (j, b) in pairs if (a.has & b.has).bit_count() > 1]
    return stemma_of([*copies], witnesses, [1 / 2000] * len(errors), related)


def parents(found):
    descents = found.witnesses if isinstance(found, Stemma) else found.stemma
    return {descent.file: descent.parent for descent in descents}


@pytest.mark.parametrize(
    ("options", "least", "wrong"),
    [
        ({}, 1, 0),
        ({"lost": 1}, 0.9, 0),
        ({"excerpts": True}, 0.8, 0),
        # In one family both copyists correct the same error, which looks like a lost source.
        ({"corrects": 0.15}, 0.8, 3),
    ],
    ids=str,
)
def test_seeded_families(options, least, wrong):
    counts = Counter()
    for seed in range(8):
        witnesses = family(seed, 3 + seed % 3, **options)
        found = stemma({name: copy for name, (copy, _) in witnesses.items()})
        counts += outcomes(witnesses, found.witnesses)
    assert counts["wrong"] <= wrong, counts
    assert counts["right"] >= least * counts.total(), counts


def test_twenty_witnesses():
    witnesses = family(0, 20, lost=2)
    found = stemma({name: copy for name, (copy, _) in witnesses.items()})
    assert outcomes(witnesses, found.witnesses).keys() == {"right"}
    assert len(found.lost) == 2


def test_between_twins_no_line_is_drawn():
    chance = random.Random(1)
    first = Copy().copied(chance, 10)
    twin = first.copied(chance)
    found = stemma({"first": first, "one": twin, "other": twin})
    assert [descent.status for descent in found.witnesses] == ["first", "unsettled", "unsettled"]
    assert parents(found) == {"first": None, "one": None, "other": None}
    assert {rival.files for rival in found.witnesses[1].rivals} == {("first",), ("other",)}


def test_a_lost_source_is_drawn_though_its_own_source_is_not_settled():
    chance = random.Random(1)
    twin = Copy().copied(chance, 10)
    lost = twin.copied(chance)
    found = stemma({"one": twin, "other": twin} | {name: lost.copied(chance) for name in "abc"})
    assert [parents(found)[name] for name in "abc"] == ["lost α"] * 3
    assert [(each.parent, each.status) for each in found.lost] == [(None, "unsettled")]


@pytest.mark.parametrize("related", [False, True])
def test_a_copy_of_two_sources(related):
    chance = random.Random(2)
    first = Copy().copied(chance, 10 * related)
    a, b = first.copied(chance, 12), first.copied(chance, 12)
    found = stemma({"a": a, "mixed": a.mixed_with(b).copied(chance, 5), "b": b})
    mixed = found.witnesses[1]
    assert (mixed.status, mixed.parent, {*mixed.sources}) == ("two_sources", None, {"a", "b"})


@pytest.fixture(scope="module")
def collation():
    """Two copies of a lost source; an excerpt of one of them; and a stranger."""
    chance, rows = random.Random(3), range(60)
    lost = Copy(rows=rows).copied(chance, 6)
    a, b = lost.copied(chance, 6), lost.copied(chance, 6)
    copies = {"a": a, "b": b, "excerpt": b.copied(chance, 4, rows=range(15, 60))}
    copies[HOSTILE] = Copy(rows=rows).copied(chance, 5)
    return copies, collated({name: (copy, None) for name, copy in copies.items()})


def test_the_data_of_a_collation(collation):
    copies, found = collation
    document = json.loads(formatted(found, "json"))
    assert {each["file"]: each["parent"] for each in document["stemma"]} == {
        "a": "lost α",
        "b": "lost α",
        "excerpt": "b",
        HOSTILE: None,
    }
    assert document["lost"] == [{"name": "lost α", "parent": None, "status": "first"}]
    for pair in document["shared"]:
        one, other = (copies[name].errors.items() for name in pair["files"])
        assert pair["shared"] == len(one & other)
        assert pair["beyond_chance"] == (HOSTILE not in pair["files"])
    rows = csv.DictReader(formatted(found, "csv").splitlines())
    wrong = {(r["file"], int(r["argument"]), r["reading"]) for r in rows if r["right"] == "false"}
    assert wrong == {
        (name, 1000 + row, decimal(figure, 7))
        for name, copy in copies.items()
        for row, figure in copy.errors.items()
    }


def test_the_pages_of_a_collation(collation):
    _, found = collation
    assert "  lost α\n  +-- A a\n  +-- B b\n      +-- C excerpt\n" in formatted(found, "text")
    page = formatted(found, "html")
    assert (page.count('<polyline class="line"'), "<i>" in page) == (3, False)
    text = "".join(pages_of(formatted(found, "tex")))
    assert "C was copied from B" in text
    assert r"<i> \input{x}" in text


@pytest.mark.parametrize("method", ["truncated", "rounded_twice", "interpolated"])
def test_the_errors_of_one_method_are_no_evidence(method):
    chance, files = random.Random(4), []
    for name in "abc":
        table = computed(method, 3, rows=100, misprints=0)
        for row in chance.sample(range(100), 3):
            table.figures[row] = misprinted(table.figures[row], chance)
        files.append(named(name, table.data))
    found = compare(*files, stated=table.formula)
    assert table.errors > 5
    assert [descent.status for descent in found.stemma] == ["unrelated"] * 3
    assert (found.errors, method.replace("_", " ") in found.notes[0]) == ([3, 3, 3], True)


def test_careless_computers_go_wrong_in_the_same_cells_by_chance():
    def careless(seed):
        chance = random.Random(seed)
        values = (mp.log10(x) * 10**6 + chance.gauss(0, 0.25) for x in range(100, 400))
        return text_of([x, decimal(half_up(value), 6)] for x, value in enumerate(values, 100))

    chance = compare(careless(1), careless(2), stated="log10(x)").chance
    assert (chance.shared > 5, chance.beyond_chance) == (True, False)


def test_the_command(run):
    files = [EXAMPLES / f"radii-{name}" for name in ("pocket.csv", "scan.txt", "reprint.csv")]
    outcome = run("compare", *files, "--as", "log_M,log_N", "--format", "json")
    now, then = json.loads(outcome.out), json.loads((STORED / "collation.json").read_text())
    assert (outcome.status, now["stemma"][0]["parent"]) == (1, str(files[2]))
    assert then.keys() <= now.keys()
    assert all(then[k][0].keys() <= now[k][0].keys() for k in ("variants", "shared", "stemma"))
    assert "at least two files" in run("compare", files[0]).err


def test_too_many_witnesses_are_refused_before_any_is_read():
    with pytest.raises(InputError, match="at most 20"):
        compare(*["no such file"] * 21)


def test_a_witness_of_another_table_is_named():
    data = Copy(rows=range(20)).data
    with pytest.raises(InputError, match="stranger and the other witnesses have no cell in common"):
        compare(data, data, named("stranger", Copy(rows=range(50, 70)).data), stated="log10(x)")
