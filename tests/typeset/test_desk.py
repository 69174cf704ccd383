"""The desk in a browser: from the report, through the saved description, to the second check."""

import json
import math
import shlex
import shutil
import tomllib
from pathlib import Path

import pytest
from PIL import Image
from proofread.printing import column

EXAMPLES = Path(__file__).parents[2] / "docs" / "examples"
STORED = Path(__file__).parents[1] / "stored" / "2"
ROOTS = """# From my own copy.
title = "Roots"
[argument]
name = "x"
from = 101
to = 120
step = 1
[[column]]
name = "root"
formula = "sqrt(x)"
[layout]
rules = "grid"
"""


def root(x):
    units = (math.isqrt(4 * x * 10**10) + 1) // 2
    return f"{units // 10**5}.{units % 10**5:05}"


def hocr(*pages):
    """Of rows of an argument, a figure and its confidence."""

    def word(text, left, row, sure=99):
        box = f"{left} {50 + 30 * row} {left + 12 * len(text)} {70 + 30 * row}"
        return f"<span class='ocrx_word' title='bbox {box}; x_wconf {sure}'>{text}</span> "

    lines = (
        "".join(
            f"<span class='ocr_line'>{word(str(x), 40, at)}{word(figure, 140, at, sure)}</span>"
            for at, (x, figure, sure) in enumerate(rows)
        )
        for rows in pages
    )
    body = "".join(f"<div class='ocr_page' title='bbox 0 0 400 900'>{own}</div>" for own in lines)
    return f"<html><body>{body}</body></html>"


def rows(first=101, last=120):
    """With a misprint at 103, doubts at 106 and 109, and no row for 112."""
    odd = {103: ("10.14898", 99), 106: ("10.29568", 10), 109: (root(109), 10)}
    return [(x, *odd.get(x, (root(x), 99))) for x in range(first, last + 1) if x != 112]


class Desk:
    def __init__(self, run, context, folder):
        self.run, self.context, self.folder, self.complaints = run, context, folder, []

    def open(self, *arguments):
        outcome = self.run("check", *arguments, "-o", "report.html")
        assert outcome.status < 2, outcome.err
        self.page = page = self.context.new_page()
        page.on("pageerror", lambda error: self.complaints.append(error))
        page.goto((self.folder / "report.html").as_uri())
        return page

    def press(self, *keys):
        for key in keys:
            (self.page.keyboard.type if key[0] == "=" else self.page.keyboard.press)(
                key.lstrip("=")
            )

    def save(self, how=None):
        with self.page.expect_download() as download:
            how() if how else self.press("s")
        download.value.save_as(path := self.folder / download.value.suggested_filename)
        return path.read_text(encoding="utf-8")

    @property
    def call(self):
        return shlex.split(self.page.locator("#command").inner_text())[2:]

    def again(self):
        outcome = self.run("check", *self.call, "--format", "json")
        assert outcome.status < 2, outcome.err
        return json.loads(outcome.out)

    @property
    def tally(self):
        return [" ".join(x.split()) for x in self.page.locator(".tally li").all_inner_texts()]


@pytest.fixture
def desk(run, browser, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    viewport = {"width": 800, "height": 1000}
    context = browser.new_context(offline=True, has_touch=True, viewport=viewport)
    yield (desk := Desk(run, context, tmp_path))
    context.close()
    assert not desk.complaints


def said(document):
    return {r["argument"]: (r["reads"] or r["illegible"], r["note"]) for r in document["readings"]}


def test_the_manuals_walk_on_a_page_that_lies_on_its_side(desk):
    Image.open(EXAMPLES / "page.jpg").rotate(90, expand=True).save("page.png")
    page = desk.open("page.png")
    assert desk.tally == ["77 confirmed", "2 wrong", "1 doubtful", "0 not found"]
    assert page.locator(".leaf path.confirmed").get_attribute("d").count("M") == 77
    desk.press("j")
    assert page.locator("li:focus p").first.inner_text().startswith("At 20°03′, column log [2]")
    desk.press("r", "r", "n", "=A blot hides the last digit.", "Enter", "i")
    assert tomllib.loads(desk.save()) == tomllib.loads((EXAMPLES / "page.toml").read_text("utf-8"))

    # A finger draws a box round the first thirteen rows, once the button is tapped.
    page.get_by_role("button", name="Box round the table").tap()
    page.locator(".leaf").scroll_into_view_if_needed()
    leaf, session = page.locator(".leaf").bounding_box(), desk.context.new_cdp_session(page)
    for kind, x, y in (
        ("Start", 0.02, 0.07),
        ("Move", 0.5, 0.4),
        ("Move", 0.98, 0.687),
        ("End", 0, 0),
    ):
        point = {"x": leaf["x"] + x * leaf["width"], "y": leaf["y"] + y * leaf["height"]}
        points = [point] * (kind != "End")
        session.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": points})
    page.reload()
    assert page.locator("#progress").inner_text() == "3 of 3 settled"
    assert page.locator(".region").count() == 1
    desk.save(page.locator("#save").tap)
    second = desk.again()
    assert (second["doubtful"], second["summary"]["cells"]) == ([], 13 * 4)
    assert [f["printed"] for f in second["findings"][1:]] == ["6112·8", "8.509 6097·4"]
    assert all(finding["box"] for finding in second["findings"])
    assert said(second)["20°01′"] == (True, "A blot hides the last digit.")


@pytest.mark.parametrize("stated", [[], ["--as", "sqrt(x)", "--step", "1"]])
def test_every_kind_of_cell_is_settled_by_one_key(desk, stated):
    Path("my roots.hocr").write_text(hocr(rows()))
    desk.open("my roots.hocr", *stated)
    assert desk.tally[:4] == ["16 confirmed", "1 wrong", "2 doubtful", "1 not found"]
    desk.press("j", "r", "i", "k", "u", "c", "t", "=10.44013", "Enter", "r", "c")
    desk.save()
    second = desk.again()
    assert (second["doubtful"], second["missing"], second["summary"]["exact"]) == ([], [], 18)
    assert [finding["printed"] for finding in second["findings"]] == ["10.14898", "10.44013"]
    assert [*said(second)] == ["103", "106", "109", "112"]


def test_a_second_round_keeps_the_first_and_all_that_the_user_wrote(desk):
    note = '</script> "x" \\ é \u2028 [[reading]]'
    stray = '\n# Not on this page.\n[[reading]]\nargument = 500\nreads = "22.36068"  # sure\n'
    Path("roots.hocr").write_text(hocr(rows()))
    Path("mine.toml").write_text(ROOTS + stray)
    desk.open("roots.hocr", "--as", "mine.toml", "--places", 5)
    desk.press("j", "r", "n")
    desk.page.keyboard.insert_text(note)
    desk.press("Enter", "r")
    assert desk.save().startswith(ROOTS + stray)
    assert desk.call == ["roots.hocr", "--as", "mine.toml", "--places=5"]

    page = desk.open(*desk.call)
    assert "500 fits no cell" in page.locator(".strays").inner_text()
    assert page.locator("#progress").inner_text() == "2 of 4 settled"
    desk.press("j", "c", "i", "j", "c")
    saved = desk.save()
    assert saved.startswith(ROOTS + stray)
    assert len(tomllib.loads(saved)["reading"]) == 5
    assert said(desk.again()) == {
        "103": ("10.14898", ""),
        "106": (root(106), note),
        "109": (root(109), ""),
        "112": (True, ""),
    }


def test_a_description_in_other_toml_and_with_a_table_that_is_absent(desk):
    def table(first, more=""):
        argument = f'{{ name = "x", from = {first}, to = {first + 19}, step = 1 }}'
        return f'{{ argument = {argument}, column = [{{ formula = "sqrt(x)" }}]{more} }}'

    earlier = ', reading = [{ argument = 103, reads = "10.14899" }]'
    Path("two.toml").write_text(f"table = [{table(7001)}, {table(101, earlier)}]")
    Path("roots.hocr").write_text(hocr(rows()))
    desk.open("roots.hocr", "--as", "two.toml")
    desk.press("j", "c", "c", "c", "c")
    absent, found = tomllib.loads(desk.save())["table"]
    assert ("reading" in absent, len(found["reading"])) == (False, 4)
    assert desk.again()["summary"]["exact"] == 20


def test_a_cell_in_the_fault_of_its_column_can_be_read_otherwise(desk):
    cut = [(x, f"{math.isqrt(x * 10**10) / 10**5:.5f}", 99) for x in range(101, 131)]
    wrong = [x for x, figure, _ in cut if figure != root(x)]
    Path("roots.hocr").write_text(hocr(cut))
    page = desk.open("roots.hocr", "--as", "sqrt(x)")
    assert page.locator(".cuttings > li").count() == len(wrong)
    desk.press("j", "c")
    desk.save()
    assert desk.again()["summary"]["last_digit"] == len(wrong) - 1


def test_a_built_in_table_keeps_its_layout(desk):
    figures = column("log_V", range(40, 60), 10)
    rows = [(f"{x}°", figure, 10 if x == 45 else 99) for x, figure in enumerate(figures, 40)]
    Path("page.hocr").write_text(hocr(rows), encoding="utf-8")
    desk.open("page.hocr", "--as", "log-v", "--from", "40", "--to", "59", "--step", "1")
    desk.press("j", "c")
    assert tomllib.loads(desk.save())["layout"] == {"rows": 48, "blocks": 2}
    assert desk.again()["summary"]["exact"] == 20


def test_a_cell_that_stands_on_two_pages_is_settled_on_one(desk):
    second = [(106, root(106), 99), *rows(107, 120)]
    Path("roots.hocr").write_text(hocr(rows(95, 106), second))
    desk.open("roots.hocr", "--as", "sqrt(x)")
    desk.press("j", "j", "r")
    desk.save()
    wrong = [(f["page"], f["printed"]) for f in desk.again()["findings"]]
    assert wrong == [("page 1", "10.14898"), ("page 1", "10.29568")]


def test_a_box_on_one_page_leaves_out_no_other(desk):
    Path("book").mkdir()
    Image.open(EXAMPLES / "page.jpg").crop((0, 60, 747, 310)).save("book/1.png")
    shutil.copy("book/1.png", "book/2.png")
    page = desk.open("book", "--as", "log_k1,log_k2")
    desk.press("b", "=2", "Tab", "=3", "Tab", "=98", "Enter")
    leaf = page.locator(".leaf").first
    leaf.scroll_into_view_if_needed()
    assert tomllib.loads(desk.save())["region"] == [
        {"page": 1, "box": "2%,3%,98%,100%"},
        {"page": 2},
    ]
    size = leaf.bounding_box()
    ends = (
        {"x": size["width"] * x, "y": size["height"] * y} for x, y in ((0.99, 0.995), (0.01, 0.02))
    )
    leaf.drag_to(leaf, source_position=next(ends), target_position=next(ends))
    first, _ = tomllib.loads(desk.save())["region"]
    sides = [float(side.rstrip("%")) for side in first["box"].split(",")]
    assert sides == pytest.approx([1, 2, 99, 99.5], abs=0.5)
    assert [f["page"] for f in desk.again()["findings"]] == ["1.png", "2.png"]


def test_a_description_that_the_desk_saved_opens_whole(run, tmp_path):
    (scan := tmp_path / "roots.hocr").write_text(hocr(rows()))
    report = json.loads(run("check", scan, "--as", STORED / "desk.toml", "--format", "json").out)
    assert (report["doubtful"], report["missing"], len(report["readings"])) == ([], [], 4)
