"""What a reader can do with a page, in Chromium."""

import random
import re
import tomllib
from pathlib import Path

import pytest
from layouts import BABBAGE, DEFINITIONS, EXAMPLES, SEMI_QUADRANTAL, in_full, made

from hilfstafeln import InputError, table
from hilfstafeln.appendix.catalogue import find_definition
from hilfstafeln.appendix.definitions import Changes
from hilfstafeln.appendix.tables import Table
from hilfstafeln.typeset.pages.workings import argument_text, argument_typed, working

SPELLINGS = tomllib.loads(Path(__file__).with_name("spellings.toml").read_text(encoding="utf-8"))
# What the panel says of the argument: its head, or else its one sentence.
UNDERSTOOD = """typed => typed.map(text => {
    const form = document.getElementById('jump');
    form.elements.to.value = text;
    form.requestSubmit();
    const panel = document.getElementById('working');
    return (panel.querySelector('th') ?? panel.querySelector('p')).textContent;
})"""
WORKED = """typed => typed.map(text => {
    const form = document.getElementById('jump');
    form.elements.to.value = text;
    form.requestSubmit();
    return [...document.querySelectorAll('#working tbody tr')].map(
        row => [...row.cells].map(cell => cell.textContent));
})"""
# Whether each head of the table in the middle of the window is what the reader sees there.
HEADS_IN_VIEW = """async () => {
    await new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)));
    const table = document.elementFromPoint(innerWidth / 3, innerHeight / 2).closest('table');
    const edge = table.parentElement.getBoundingClientRect().right;
    const fixed = table.tBodies[0].rows[0].cells[0].getBoundingClientRect().right;
    const seen = [...table.querySelectorAll('thead th[scope]')].flatMap((head, i) => {
        const box = head.getBoundingClientRect(), x = box.left + box.width / 2;
        const under = table.tBodies[0].rows[0].cells[i].getBoundingClientRect();
        if (x > edge || (i && x < fixed)) return [];
        const top = document.elementFromPoint(x, box.top + box.height / 2);
        return [head.contains(top) && Math.abs(box.left - under.left) < 1];
    });
    return [table.getBoundingClientRect().top, seen];
}"""


def go_to(page, typed):
    page.fill("#jump input", typed)
    page.press("#jump input", "Enter")


def saved(folder, rows):
    rows.save(folder / "page.html")
    return folder / "page.html"


def assert_agreement(page, generated):
    """At seeded arguments, and in the first and last step of every range."""
    axis, arguments, chance = generated.axis, generated.arguments, random.Random(1)
    ends = [arguments.index(grid.start) for grid in axis.grids[1:] if grid.start < axis.last]
    rows = [0, axis.rows - 2, *ends, *(row - 1 for row in ends)]
    rows += [chance.randrange(axis.rows - 1) for _ in range(4)]
    wanted = [axis.first, axis.last]
    for row in rows:
        share = chance.choice([1, 10, 10, 17])  # half a step makes ties
        wanted.append(arguments[row] + (arguments[row + 1] - arguments[row]) * share / 20)
    shown = page.evaluate(WORKED, [argument_text(axis, x) for x in wanted])
    for x, lines in zip(wanted, shown, strict=True):
        expected = [
            [text.replace("-", "−") for text in (label, *map(str, figures))]
            for label, figures in working(generated, x).lines
            if label not in ("computed directly", "error of the result")
        ]
        assert lines == expected, x


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("log-v", Changes(44, 50)),
        ("mid-latitude", Changes(step=15)),  # with a change of sign, and an empty cell
        ("additaments-angle", Changes()),
        ("legendre", Changes()),
        ("meridian-arcs", Changes("-1g", "1g", "0.2g")),
    ],
)
def test_go_to_works_as_lookup_does(visit, tmp_path, name, changes):
    rows = table(name, changes.start, changes.stop, changes.step)
    assert_agreement(visit(saved(tmp_path, rows)), Table(find_definition(name, changes)))


@pytest.mark.parametrize("name", [*DEFINITIONS])
def test_go_to_in_the_classic_layouts(visit, tmp_path, name):
    page = visit(saved(tmp_path, made(tmp_path, DEFINITIONS[name])), width=360)
    assert_agreement(page, Table(find_definition(tmp_path / "mine.toml", Changes())))
    assert page.evaluate("document.documentElement.scrollWidth") <= 360


def test_the_arithmetic_is_exact(visit, tmp_path):
    rows = table("x^2+1/7", 10**20, 10**20 + 3, 1, 40, notation="plain")
    page = visit(saved(tmp_path, rows))
    (lines,) = page.evaluate(WORKED, [f"{10**20 + 1}.3"])
    square = (10**21 + 13) ** 2 * 10**38
    units = square + (2 * 10**40 + 7) // 14
    assert lines[-1] == ["result", f"{units // 10**40}.{units % 10**40:040d}"]


def test_the_rows_used_are_marked_and_in_view(visit, built):
    page = visit(built / "html" / "log-v.html", width=360)
    go_to(page, "48°23′")
    used = page.locator("tr.used")
    assert used.locator("th").all_text_contents() == ["48°20′", "48°30′", "48°40′"]
    assert "0.000 6426·203" in page.inner_text("#working")
    panel = page.locator("#working").bounding_box()["y"]
    assert all(80 < row.bounding_box()["y"] < panel - 20 for row in used.all())
    go_to(page, "50")
    assert used.locator("th").all_text_contents() == ["50°00′"]
    page.click("#working button")
    assert not used.count()
    assert not page.locator("#working").is_visible()


def test_what_go_to_reads_and_what_it_refuses(visit, built):
    page = visit(built / "html" / "s-and-t.html")
    spellings = ["0°30′36″", "30′36″", "0:30:36", "0 30.6", "0,51", "30m36s", "0d30'36\""]
    first, *others = page.evaluate(WORKED, spellings)
    assert first[0][0] == "entry for 0°30′"
    assert others == [first] * 6
    for typed in ("0:61", "1.5°20′", "<b>x", "1 2 3 4", "1e0x", "36″30′"):
        go_to(page, typed)
        assert f"“{typed}” cannot be read" in page.inner_text("#working")
    for typed in ("3:01", "-1"):
        go_to(page, typed)
        assert "outside the table, which runs from 0°00′ to 3°00′" in page.inner_text("#working")
    assert not page.locator(".used").count()


@pytest.mark.filterwarnings("ignore:the number of log")
@pytest.mark.parametrize("kind", [*SPELLINGS])
def test_go_to_and_lookup_read_the_same(visit, tmp_path, kind):
    what, *ends = SPELLINGS[kind]["table"]
    page = visit(saved(tmp_path, table(what, *ends)))
    generated = Table(find_definition(what, Changes(*ends)))
    for meant, spellings in SPELLINGS[kind]["legal"].items():
        for typed, shown in zip(spellings, page.evaluate(UNDERSTOOD, spellings), strict=True):
            assert argument_text(generated.axis, argument_typed(generated, typed)) == meant
            understood = shown.partition(" is outside")[0].rpartition(" = ")[2]
            assert understood.replace("−", "-") == meant, typed
    illegal = SPELLINGS[kind]["illegal"]
    for typed, shown in zip(illegal, page.evaluate(UNDERSTOOD, illegal), strict=True):
        assert "cannot be read" in shown, typed
        with pytest.raises(InputError):
            argument_typed(generated, typed)


def test_the_focus_stays_and_back_brings_its_own_panel(visit, built):
    page = visit(built / "html" / "log-v.html")
    for typed in ("48°23′", "50"):
        go_to(page, typed)
        assert page.evaluate("document.activeElement.name") == "to"
    page.go_back()
    assert page.inner_text("#working th") == "φ = 48°23′"
    assert page.input_value("#jump input") == "48°23′"
    page.go_back()
    assert not page.locator("#working").is_visible()
    assert not page.locator(".used").count()
    assert "dotted in green" in page.inner_text(".legend")


def test_go_to_warns_where_interpolation_fails(visit, built):
    page = visit(built / "html" / "mid-latitude.html")
    generated = Table(find_definition("mid-latitude", Changes()))
    failed = 0
    for typed in ("45°05′", "48°23′", "54°37′"):
        go_to(page, typed)
        lines = dict(working(generated, argument_typed(generated, typed)).lines)
        warned = page.eval_on_selector_all(
            "#working tbody tr:last-child td", "cells => cells.map(x => x.matches('.unsure'))"
        )
        for result, direct, unsure in zip(
            lines["result"], lines["computed directly"], warned, strict=True
        ):
            if result.text:
                error = abs(
                    int(re.sub(r"\D", "", result.text)) - int(re.sub(r"\D", "", direct.text))
                )
                assert unsure if error > 3 else error > 1 or not unsure
                failed += error > 3
        assert ("Interpolation fails" in page.inner_text("#working")) == any(warned)
    assert failed


def test_go_to_in_uneven_steps_before_a_row_for_infinity(visit, tmp_path):
    page = visit(saved(tmp_path, table(EXAMPLES / "student.toml")))
    go_to(page, "45")
    assert "Interpolation fails" in page.inner_text("#working")
    go_to(page, "110")
    assert page.inner_text("#working th") == "k = 110"


def test_babbages_page(visit, tmp_path):
    rows = table(BABBAGE)
    page = visit(saved(tmp_path, rows))
    cells = page.eval_on_selector_all(
        ".sheet tbody tr",
        "rows => rows.map(row => [...row.cells].slice(1).map(x => x.textContent))",
    )
    assert [*in_full(cells, 4)][:496] == [str(log)[2:] for log in rows["log"]][:496]
    assert page.locator(".raised").count() == rows.render().count("\u0323")
    go_to(page, "10239.5")
    assert page.locator(".used").all_text_contents() == ["*2575", "0103000"]


def test_the_complement_is_read_from_the_foot(visit, tmp_path):
    page = visit(saved(tmp_path, table(SEMI_QUADRANTAL)))
    go_to(page, "65°20′")
    assert re.match(r"40\s.*\s20$", page.inner_text("tr.used"))
    assert page.locator("#working thead th").all_text_contents()[1:3] == ["log cos", "log cot"]
    assert page.inner_text("#working p") == "Read from the foot, for the complement 24°40′."


@pytest.mark.parametrize(
    ("name", "width"),
    [("log-v", 1200), ("log-v", 360), ("mid-latitude", 1200), ("mid-latitude", 360)],
)
def test_the_heads_stay_in_view(visit, built, name, width):
    page = visit(built / "html" / f"{name}.html", width)
    page.evaluate("document.getElementById('row-25').scrollIntoView({block: 'center'})")
    for sideways in (0, 120):
        page.evaluate(f"document.querySelector('.sheet .scroll').scrollLeft = {sideways}")
        top, seen = page.evaluate(HEADS_IN_VIEW)
        assert top < -50
        assert len(seen) >= 3
        assert all(seen)
