"""A checked table set anew: its figures, its marks, its apparatus and its headnote."""

import html
import json
import math
import re

import pypdfium2
import pytest

import hilfstafeln
from hilfstafeln import edition

ROOTS = """
title = "Square roots"
[argument]
name = "x"
from = 101
to = {last}
step = 1
[[column]]
name = "root"
formula = "sqrt(x)"
places = 5
{more}
"""
NOTE = r"<script>x</script> \input{/etc/passwd} 5% & $"


def root(x):
    """By integers alone."""
    units = (math.isqrt(4 * x * 10**10) + 1) // 2
    return f"{units // 10**5}.{units % 10**5:05}"


def reading(x, **keys):
    said = "".join(f"{key} = {json.dumps(value)}\n" for key, value in keys.items())
    return f"[[reading]]\nargument = {x}\n{said}"


@pytest.fixture
def checked(tmp_path):
    def checked(printed, more="", last=130):
        rows = {x: root(x) for x in range(101, last + 1)} | printed
        (path := tmp_path / "roots.toml").write_text(ROOTS.format(last=last, more=more))
        text = "".join(f"{x}  {figure}\n" for x, figure in rows.items() if figure)
        return hilfstafeln.check(text.encode(), stated=path)

    return checked


def words(markup):
    return " ".join(html.unescape(re.sub(r"<[^>]*>", "", markup)).split())


def parts(report):
    """The rows of an edition in HTML, the entries of its apparatus, and its headnote."""
    page = edition(report).render("html")
    rows = re.findall(r'<tr[^>]*><th scope="row"[^>]*>(.*?)</th>(.*?)</tr>', page, re.S)
    feet = "".join(re.findall(r'<ul class="apparatus".*?</ul>', page, re.S))
    return (
        {words(x): [words(c) for c in re.findall(r"<td.*?</td>", own, re.S)] for x, own in rows},
        [words(entry) for entry in re.findall(r"<li>.*?</li>", feet, re.S)],
        " ".join(map(words, re.findall(r'<div class="headnote.*?</div>', page, re.S))),
    )


def test_every_figure_is_right_and_every_other_print_is_accounted_for(checked):
    more = reading(105, note="So in all copies.") + reading(110, illegible=True)
    more += reading(125, reads=root(125), note="Faint.") + reading(500, reads="1")
    printed = {105: "10.24965", 115: None, 116: None, 120: "10.95446", 125: "11.78034"}
    rows, entries, headnote = parts(checked(printed, more))
    marks = {105: "†", 110: "?", 115: "?", 116: "?", 120: "†", 125: "‡"}
    assert rows == {str(x): [root(x) + marks.get(x, "")] for x in range(101, 131)}
    assert entries == [
        "† 105 root: prints 10.24965 for 10.24695 (line 5). So in all copies.",
        "? 110 root: illegible (line 10).",
        "? 115 to 116 root: not found.",
        "† 120 root: prints 10.95446 for 10.95445 (line 18).",
        "‡ 125 root: rightly prints 11.18034 (line 23; read by the editor). Faint.",
    ]
    assert "30 cells: 25 confirmed, 2 corrected, 1 illegible, 2 not found." in headnote
    assert "The reading of root at 500 fits no cell" in headnote


def test_the_fault_of_a_column_is_told_once(checked):
    cut = {x: f"{math.isqrt(x * 10**10) / 10**5:.5f}" for x in range(101, 131)}
    rows, entries, headnote = parts(checked(cut | {105: "10.24965"}))
    assert rows == {str(x): [root(x) + "†" * (x == 105)] for x in range(101, 131)}
    assert (len(entries), headnote.count("cut off after the last place")) == (1, 1)


def test_the_layout_is_the_descriptions(checked):
    more = 'leading = 2\n[layout]\nacross = 10\ndecimal = ","'
    rows, entries, _ = parts(checked({117: "10.81656"}, more, last=129))
    assert [*rows] == ["10", "11", "12"]
    assert rows["11"][7] == root(117)[3:] + "†"
    assert rows["11"][0] == root(110).replace(".", ",")
    assert len(entries) == 1


def test_a_half_that_is_rounded_up_is_not_changed_in_silence():
    text = "".join(f"{x} {(x * x * 25 + 5) // 10 / 10:.1f}\n" for x in range(1, 21))
    rows, entries, _ = parts(hilfstafeln.check(text.encode(), stated="x^2/4", places=1))
    assert (rows["2"], rows["3"]) == (["1.0"], ["2.2‡"])
    assert "‡ 3 x^2/4: prints, as rightly, 2.3 (line 3)." in entries


@pytest.mark.parametrize("towards", [1, -1])
def test_a_difference_is_marked_between_its_two_rows(towards):
    units = {x: int(root(x).replace(".", "")) for x in range(100, 132)}
    steps = {x: abs(units[x + towards] - units[x]) + 30 * (x == 110) for x in range(101, 131)}
    text = "".join(f"{x}  {root(x)}  {step}\n" for x, step in steps.items())
    rows, entries, _ = parts(hilfstafeln.check(text.encode()))
    marked = [x for x, cells in rows.items() if cells[1][-1:] in ("†", "?", "‡")]
    assert (marked, len(entries)) == (["110" if towards > 0 else "109"], 1)
    assert rows["130"][1] == (f"0.0{units[131] - units[130]}" if towards > 0 else "")


def test_a_misprinted_argument_and_a_row_that_stands_twice():
    lines = [f"{x}  {root(x)}" for x in range(101, 131)]
    lines[7] = f"180  {root(108)}"
    lines.insert(15, "115  10.72831")
    rows, entries, _ = parts(hilfstafeln.check("\n".join(lines).encode(), stated="sqrt(x)"))
    assert (rows["108†"], rows["115"]) == ([root(108)], [root(115) + "†"])
    assert entries[0] == "† 108 argument: prints 180 for 108 (line 8)."


def test_each_entry_is_on_the_page_of_its_cell_and_a_note_stays_text(checked, tex, tmp_path):
    wrong = {x: f"{float(root(x)) + 0.002 + x % 7 / 1000:.5f}" for x in range(103, 261, 9)}
    report = checked(wrong, reading(112, note=NOTE) + "[layout]\nblocks = 1", last=260)
    edition(report).save(path := tmp_path / "edition.pdf")
    with pypdfium2.PdfDocument(path) as pdf:
        pages = ["".join(page.get_textpage().get_text_range().split()) for page in pdf]
    homes = set()
    for x, figure in wrong.items():
        (home,) = (page for page in pages if f"{x}{root(x)}†" in page)
        assert f"prints{figure}for{root(x)}" in home
        homes.add(home)
    assert len(homes) > 2
    assert "".join(NOTE.split()) in pages[0]
    assert NOTE in parts(report)[1][1]


def test_stated_rows_on_small_paper_stay_legible_beside_a_long_apparatus(checked):
    wrong = {x: f"{float(root(x)) + x * x % 89 / 1e4 + 1e-3:.5f}" for x in range(102, 140, 2)}
    more = '[layout]\nrows = 40\nblocks = 1\npaper = "a5"'
    source = edition(checked(wrong, more, last=139)).render("tex")
    assert [int(size) >= 7 for size in re.findall(r"(?m)^\\sheet\{(\d+)", source)] == [True]
    assert source.count(r"\entry{") == len(wrong)


def test_several_tables_make_one_page_that_works(visit, tmp_path):
    text = "".join(f"{x}  {root(x)}\n" for x in range(101, 131))
    text += "\nCubes\n" + "".join(f"{x}  {x**3 + 90 * (x == 20)}\n" for x in range(11, 41))
    edition(hilfstafeln.check(text.encode())).save(path := tmp_path / "edition.html")
    page = visit(path, 380)
    assert page.locator("article").count() == 2
    assert page.locator("td:has([data-mark])").all_inner_texts() == ["8000†"]
    anchors = page.evaluate("[...document.querySelectorAll('[id]')].map(e => e.id)")
    assert len(anchors) == len(set(anchors))
    assert page.evaluate("document.documentElement.scrollWidth") <= 380


def test_the_command_refuses_what_cannot_be_an_edition(run, tmp_path):
    (table := tmp_path / "roots.html").write_text(
        "".join(f"{x} {root(x)}\n" for x in range(101, 131))
    )
    assert "pdf, tex or html" in run("check", "absent", "--edition", tmp_path / "a.docx").err
    assert "overwrite" in run("check", table, "--edition", table).err
    assert run("check", table, "--edition", tmp_path / "a.tex").status == 0
    assert root(130) in (tmp_path / "a.tex").read_text()
    smooth = "".join(f"{x} {3.1 + math.atan(x / 17) * x**0.37:.4f}\n" for x in range(20, 60))
    refused = run("check", "-", "--edition", tmp_path / "b.tex", stdin=smooth)
    assert (refused.status, "whose formula is known" in refused.err) == (2, True)
    assert not (tmp_path / "b.tex").exists()
