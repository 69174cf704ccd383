"""The pages, in Chromium."""

import re
from collections import defaultdict
from itertools import pairwise

import pytest
from pages import HOSTILE, MINE, columns_of, places_of, read_cell, units

from hilfstafeln import table
from hilfstafeln.appendix.catalogue import NAMES, built_in

CELLS = """() => [...document.querySelectorAll('.sheet table')].flatMap(table => {
    const heads = [...table.tHead.rows[0].cells];
    return [...table.querySelectorAll('tbody tr')].flatMap(row => [...row.cells].map(
        (cell, i) => [heads[i].dataset.name, heads[i].textContent, cell.textContent]));
})"""


@pytest.mark.parametrize("name", NAMES)
def test_the_digits_on_the_page_are_the_computed_ones(visit, built, name):
    page = visit(built / "html" / f"{name}.html", width=360)
    columns = columns_of(built / "csv" / f"{name}.csv")
    argument, shown = next(iter(columns)), defaultdict(list)
    for column, head, figure in page.evaluate(CELLS):
        shown[column].append((figure, head))

    constants = {column.name for column in built_in(name).columns if column.constant}
    printed = {c for c in columns if not re.match(r"sign_|.*_deg$", c)} - constants
    assert set(shown) == printed
    for column in printed - {argument}:
        cells = columns[column]
        signs = columns.get(column.replace("log_", "sign_", 1)) if column[:4] == "log_" else None
        expected = [(units(x), bool(signs) and signs[i] == "-1") for i, x in enumerate(cells)]
        assert [read_cell(*cell, places_of(cells)) for cell in shown[column]] == expected, column
    if f"{argument}_deg" in columns:
        typed = [re.findall(r"\d+", figure) for figure, _ in shown[argument]]
        exact = [re.findall(r"\d+", x)[: len(typed[0])] for x in columns[argument]]
        assert typed[: len(exact)] == exact

    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    assert page.locator("#notes math").first.bounding_box()["height"] > 5
    assert page.locator(".plots svg path").count()
    notes = page.inner_text("#notes").lower()
    assert all(part in notes for part in ("formulas", "look-up", "attested", "our choice"))


def test_no_page_is_wider_than_a_phone_and_no_link_is_dead(visit, built):
    for path in (built / "html").iterdir():
        for link in re.findall(r'<a href="([^"]+)"', path.read_text()):
            if link.startswith("#"):
                assert f'id="{link[1:]}"' in path.read_text()
            else:
                assert (path.parent / link).is_file()
        if path.stem not in NAMES:
            assert visit(path, 360).evaluate("document.documentElement.scrollWidth") <= 360


@pytest.mark.parametrize("typed", ["48°20′", "48 23", "48,4", "53.75g"])
def test_jumping_to_a_latitude(visit, built, typed):
    page = visit(built / "html" / "log-v.html")
    page.fill("#jump input", typed)
    page.press("#jump input", "Enter")
    row = page.locator(page.evaluate("location.hash"))
    assert "0.000 6438·811" in row.inner_text()
    assert 40 < row.bounding_box()["y"] < 800


def test_the_links_lead_to_whole_degrees(visit, built):
    links = visit(built / "html" / "loewe-1.html").locator("nav.jump a").all_inner_texts()
    assert links == [*(f"{degree}°" for degree in range(47, 57)), "Notes"]


def test_a_quoted_cell_shows_the_figure_and_the_verdict(visit, built):
    page = visit(built / "html" / "principal-coefficients.html")
    cell = page.locator("td.quoted a").first
    cell.hover()
    shown = cell.evaluate("cell => getComputedStyle(cell, '::after').content")
    assert "reads 8.510 1335·3, which agrees" in shown
    assert (
        "quoted"
        not in table("principal-coefficients", ellipsoid="WGS84")
        .render("html")
        .split("</style>")[-1]
    )


def test_in_print_each_sheet_fits_a_page(visit, built):
    for name in ("log-v", "principal-coefficients", "derivatives"):
        page = visit(built / "html" / f"{name}.html", width=680)  # A4 less its margins
        page.emulate_media(media="print")
        assert not page.locator("nav.jump").is_visible()
        for sheet in page.locator(".sheet").all():
            boxes = [block.bounding_box() for block in sheet.locator("table").all()]
            assert all(b["height"] < 1000 and b["x"] + b["width"] <= 680 for b in boxes)
            assert all(a["x"] + a["width"] <= b["x"] for a, b in pairwise(boxes))


def test_a_users_text_stays_text(visit, tmp_path):
    (tmp_path / "mine.toml").write_text(MINE)
    table(tmp_path / "mine.toml").save(tmp_path / "mine.html")
    page = visit(tmp_path / "mine.html")
    assert page.title() == page.inner_text("h1") == HOSTILE
    assert "<script>document.title" in page.inner_text("main")
    assert "[1] <b>" in page.inner_text("thead")
