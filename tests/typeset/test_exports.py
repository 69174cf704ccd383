import csv
import shutil
import subprocess
from decimal import Decimal
from pathlib import Path
from xml.etree import ElementTree

import openpyxl
import pytest
from markdown_it import MarkdownIt
from pages import HOSTILE, MINE

from hilfstafeln import table, value
from hilfstafeln.typeset.markup import pdf

EXAMPLES = Path(__file__).parents[2] / "docs" / "examples"


def workbook(rows, folder):
    rows.save(folder / "table.xlsx")
    return openpyxl.load_workbook(folder / "table.xlsx")


def test_a_workbook_holds_numbers_and_shows_their_zeros(tmp_path):
    rows = table("mid-latitude", 50, 90, 40)
    head, middle, pole = workbook(rows, tmp_path)["Table"].rows
    assert [cell.value for cell in head[2:]] == list(rows.columns)
    assert [Decimal(repr(cell.value)) for cell in middle[2:]] == [rows[c][0] for c in rows.columns]
    assert (middle[3].value, middle[3].number_format) == (-1.4910705, "0.00000000")
    assert pole[6].value is None


@pytest.mark.parametrize(("places", "kind"), [(8, "n"), (9, "s")])
def test_past_fifteen_digits_a_figure_is_text(tmp_path, places, kind):
    cell = workbook(table("N", 50, 50, places=places), tmp_path)["Table"]["C2"]
    assert cell.data_type == kind
    assert Decimal(str(cell.value)) == value("N", 50, places)


def test_a_users_text_is_no_formula(tmp_path):
    (tmp_path / "mine.toml").write_text(MINE)
    rows = table(tmp_path / "mine.toml")
    cells = [cell for sheet in workbook(rows, tmp_path) for row in sheet.rows for cell in row]
    assert {"=SUM(A1)", HOSTILE} <= {cell.value for cell in cells}
    assert all(cell.data_type != "f" for cell in cells)
    assert rows.render("csv").startswith("x,'=SUM(A1),")


def test_the_c_header_compiles(run, tmp_path):
    if not shutil.which("cc"):
        pytest.skip("needs a C compiler")
    template = EXAMPLES / "table.h.j2"
    assert (
        run("table", "mid-latitude", "--template", template, "-o", tmp_path / "table.h").status == 0
    )
    flags = ["-std=c99", "-Wall", "-Werror", "-I", tmp_path, "-o", tmp_path / "lookup"]
    subprocess.run(["cc", *flags, EXAMPLES / "lookup.c"], check=True)
    assert subprocess.check_output(tmp_path / "lookup") == b"-1.48986647\n"


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("\n{% for %}", "mine.j2, line 2"),
        ("\n\n{{ rows[0].log_W }}", "mine.j2, line 3"),
        ("{{ title.__class__.__mro__ }}", "unsafe"),
    ],
)
def test_a_mistake_in_a_template(run, tmp_path, source, cause):
    (tmp_path / "mine.j2").write_text(source)
    outcome = run("table", "log_V", "--template", tmp_path / "mine.j2")
    assert (outcome.status, outcome.out, outcome.err.count("\n")) == (2, "", 1)
    assert cause in outcome.err


def test_tsv_has_the_cells_of_the_csv(tmp_path):
    (tmp_path / "mine.toml").write_text(MINE + '[[column]]\nformula = "x"\nname = "a,\\"b"\n')
    for rows in table("mid-latitude"), table("atan2(x, 2)", 0, 1, 1), table(tmp_path / "mine.toml"):
        rows.save(tmp_path / "table.tsv")
        cells = list(csv.reader((tmp_path / "table.tsv").read_text().splitlines(), "excel-tab"))
        assert cells == list(csv.reader(rows.render("csv").splitlines()))


def test_markdown_renders_as_the_cells_of_the_csv(tmp_path):
    names = ["a|b", "*a* _b_ `c`", "<b>&amp;", "[x](y)", "~~a~~\\"]
    columns = "".join(f"[[column]]\nformula = 'x'\nname = '{name}'\n" for name in names)
    (tmp_path / "mine.toml").write_text(MINE.replace("=SUM", "SUM") + columns)
    for rows in table("log_k5,M*N*2", step="5′"), table(tmp_path / "mine.toml"):
        rows.save(tmp_path / "table.md")
        page = MarkdownIt("js-default", {"html": True}).render((tmp_path / "table.md").read_text())
        cells = [[cell.text or "" for cell in row] for row in ElementTree.XML(page).iter("tr")]
        assert cells == list(csv.reader(rows.render("csv").splitlines()))


needs_tex = pytest.mark.skipif(
    not (pdf.find_engine() and shutil.which("pdftotext")), reason="needs TeX and pdftotext"
)


@needs_tex
def test_a_latex_template_is_compiled_with_the_files_beside_it(run, tmp_path):
    source = (EXAMPLES / "table.tex.j2").read_text()
    (tmp_path / "x.tex.j2").write_text(source.replace(r"\end{doc", r"\input{more}\end{doc"))
    (tmp_path / "more.tex").write_text("Neighbour")
    for name in "x.pdf", "x.tex":
        options = "--template", tmp_path / "x.tex.j2", "-o", tmp_path / name
        assert run("table", "log_k1", *options).status == 0
    text = subprocess.check_output(["pdftotext", tmp_path / "x.pdf", "-"], text=True)
    assert "1.48986647" in text and "Neighbour" in text
    assert (tmp_path / "x.tex").read_text().startswith(r"\documentclass")


@pytest.mark.parametrize(
    ("template", "source", "output", "cause"),
    [
        ("x.html.j2", "<p>", "x.pdf", "only a LaTeX template"),
        ("x.j2", "{{ title }}", "x.PDF", "only a LaTeX template"),
        ("x.tex.j2", "a & b", "x.pdf", r"has no \documentclass"),
        ("x.tex.j2", "", "x.xlsx", "leave out --template"),
        ("x.j2", "", "x.docx", "a .docx file is none"),
        ("x.j2", "", "x.csv.gz", "a .gz file is none"),
        pytest.param(
            "x.tex.j2", r"\documentclass{article}\oops", "x.pdf", "Undefined", marks=needs_tex
        ),
    ],
)
def test_an_ending_that_a_template_cannot_fill(run, tmp_path, template, source, output, cause):
    (tmp_path / template).write_text(source)
    (tmp_path / output).write_text("kept")
    outcome = run("table", "log_V", "--template", tmp_path / template, "-o", tmp_path / output)
    assert (outcome.status, outcome.err.count("\n")) == (2, 1)
    assert cause in outcome.err and (tmp_path / output).read_text() == "kept"
