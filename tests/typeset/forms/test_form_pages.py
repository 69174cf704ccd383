import json
import re
import shutil
import subprocess

import pytest

from hilfstafeln import InputError, solve
from hilfstafeln.typeset.book.chapters import html_page, tex_document
from hilfstafeln.typeset.forms.examples import examples_chapter
from hilfstafeln.typeset.forms.pages import symbols
from hilfstafeln.typeset.markup import pdf

needs_tex = pytest.mark.skipif(
    not (pdf.find_engine() and shutil.which("pdftotext")), reason="needs TeX and pdftotext"
)
SOLUTIONS = {
    "inverse": lambda: solve.inverse(-30, -31, -1),
    "equal points": lambda: solve.inverse(0, 0, 0),
    "long direct": lambda: solve.direct(70, 70, 1e6),
    "angles": lambda: solve.triangle(b=105972.85, alpha=40, gamma=53),
    "sides": lambda: solve.triangle(a=105972.85, b=84941.06, gamma=140),
    "resection": lambda: solve.resection(a=4e4, b=5e4, gamma=150, alpha=35, beta=45),
    "in line": lambda: solve.resection(a=4e3, b=5e3, gamma=250, alpha=0, beta=45),
    "three sides": lambda: solve.triangle(a=7e4, b=1e5, c=8e4, angles="gon", unit="toise"),
    "rigorous": lambda: solve.direct(90, 10, 30, 1e7, method="rigorous", azimuths_from="south"),
    "system": lambda: solve.geographic(-1e5, 5e4, origin="EPSG:8044", angles="gon", unit="us-ft"),
    "soldner": lambda: solve.soldner(52, 12, origin=(52.4, 13.6)),
    "loewe": lambda: solve.geographic(-46000, 60000, origin=(52.4, 13.6), method="loewe"),
}
every_form = pytest.mark.parametrize("name", SOLUTIONS)


def figures(solution):
    steps = json.loads(solution.render("json"))["steps"]
    lines = (line for step in steps for block in step["blocks"] for line in block["lines"])
    return [figure for line in lines for figure in line["figures"] if figure]


def solid(text):
    return re.sub(r"\s", "", text).replace("−", "-")


def text_of(data):
    return subprocess.run(
        ["pdftotext", "-raw", "-", "-"], input=data, capture_output=True, check=True
    ).stdout.decode()


@every_form
def test_the_text_has_every_figure(name):
    solution = SOLUTIONS[name]()
    text = str(solution)
    assert [figure for figure in figures(solution) if figure not in text] == []


@every_form
def test_the_page_has_every_figure_and_fits_a_phone(browser, name):
    solution = SOLUTIONS[name]()
    page = browser.new_page(viewport={"width": 360, "height": 700})
    page.set_content(solution.render("html"))
    cells = [solid(text) for text in page.locator("tbody td").all_text_contents() if text]
    expected = list(map(solid, figures(solution)))
    assert cells[: len(expected)] == expected
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    page.close()


@needs_tex
@every_form
def test_the_pdf_has_every_figure_and_no_overfull_box(name):
    solution = SOLUTIONS[name]()
    compiled = pdf.compiled(solution.render("tex"))
    assert not re.search("Overfull|Missing character", compiled.log)
    digits = re.sub(r"\D", "", text_of(compiled.pdf))
    assert [x for x in figures(solution) if re.sub(r"\D", "", x) not in digits] == []


@pytest.mark.parametrize("name", ["text", "html", pytest.param("tex", marks=needs_tex)])
def test_the_result_has_the_rigorous_figures_beside_the_books(name):
    solution = solve.inverse(45, 55, 10)
    written = solution.render(name)
    text = text_of(pdf.compiled(written).pdf) if name == "tex" else re.sub("<.*?>", "", written)
    assert f"s={solution.distance:.3f}m1320284.368m+14.3" in solid(text.rpartition("esult\n")[2])


def test_a_correction_stands_under_the_seventh_place():
    lines = str(solve.inverse(49.5, 50.5, 1)).splitlines()
    correction = next(i for i, line in enumerate(lines) if line.startswith("  sum"))
    dots = [[dot.start() for dot in re.finditer("·", x)] for x in lines[correction:][:2]]
    assert len(dots[0]) == 3 and dots[0] == dots[1]
    assert max(map(len, lines)) <= 100


def test_a_given_figure_is_shown_in_full():
    assert "φ₁ = 49°30′00.123456″" in str(solve.inverse("49:30:0.123456", 50, 1))


def test_symbols_are_told_from_words():
    label = "log s sin α of PAM by Loewe’s 12 m"
    assert [text for text, is_symbol in symbols(label) if is_symbol] == ["s", "α", "PAM"]
    assert "".join(text for text, _ in symbols(label)) == label


def test_save_goes_by_the_ending(tmp_path):
    solution = solve.inverse(49.5, 50.5, 1)
    solution.save(tmp_path / "form.json")
    assert json.loads((tmp_path / "form.json").read_text())["distance"] == str(solution.distance)
    with pytest.raises(InputError, match="save"):
        solution.render("pdf")


def test_the_chapter_has_the_books_examples():
    text = solid(re.sub("<.*?>", "", html_page(examples_chapter())))
    for expected in (
        "s = 132 315.375 m",
        "α1 = 32°25′21.511″",
        "Example I the other way round",
        "1 320 284.368",
        "Mecklenburg",
        "Tübingen",
        "Königsberg",
        "a = 69 194.105 m",
    ):
        assert solid(expected) in text


@needs_tex
def test_the_chapter_sets_without_an_overfull_box():
    compiled = pdf.compiled(tex_document(examples_chapter()))
    assert not re.search("Overfull|Missing character", compiled.log)
    assert "Inselsberg" in text_of(compiled.pdf)
