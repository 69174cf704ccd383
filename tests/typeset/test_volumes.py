"""A volume of one's own: its file, and what a build makes of it."""

import json
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from geographiclib.geodesic import Geodesic
from pages import HOSTILE, columns_of, pages_of

from hilfstafeln import InputError, table
from hilfstafeln.appendix.catalogue import NAMES, built_in
from hilfstafeln.appendix.volumes import read_volume
from hilfstafeln.geodesy.ellipsoids import Ellipsoid
from hilfstafeln.typeset.book.building import build
from hilfstafeln.typeset.pages.ellipsoids import ellipsoid_text

ROOT = Path(__file__).parents[2]
STORED = ROOT / "tests" / "stored" / "2" / "volume"
BARE = 'title = "Mine"\nguide = false\nexamples = false\nverify = false\n'
SQUARES = (STORED / "squares.toml").read_text()


def written(folder, text, **others):
    for name, content in {"volume": text, **others}.items():
        (folder / f"{name}.toml").write_text(content)
    return folder / "volume.toml"


def made(folder, text, **others):
    build(folder / "out", read_volume(written(folder, text, **others)), False, lambda steps: None)
    return folder / "out"


@pytest.fixture(scope="module")
def stored(tmp_path_factory):
    folder = tmp_path_factory.mktemp("volume")
    build(folder, read_volume(STORED / "volume.toml"), False, lambda steps: None)
    return folder


def test_the_appendix_is_a_volume_of_all_our_tables():
    assert [x.definition.columns for x in read_volume().tables] == [
        built_in(name).columns for name in NAMES
    ]


def test_every_format_follows_a_stored_volume(stored):
    names = ["meridian-arcs", "squares", "halbmesser"]
    expected = {"csv": names, "json": names, "html": [*names, "index"]}
    for folder, stems in (expected | {"latex": [*names, "hilfstafeln"]}).items():
        assert {path.stem for path in (stored / folder).iterdir()} == set(stems)
    arcs = columns_of(stored / "csv" / "meridian-arcs.csv")["meridian_arc"]
    true = Geodesic(6378245, 1 / 298.3).Inverse(0, 0, 52, 0)["s12"]
    assert (len(arcs), arcs[-1]) == (13, f"{true:.3f}")
    own = table(
        "R", 40, 60, "30′", 2, unit="km", at={"alpha": 45}, ellipsoid="WGS84", differences=True
    )
    assert (stored / "csv" / "halbmesser.csv").read_text() == own.render("csv")

    package = json.loads((stored / "datapackage.json").read_text())
    assert (package["title"], "ellipsoid" in package) == ("Kleine Tafeln", False)
    assert [x["name"] for x in package["resources"]] == names
    assert package["resources"][0]["title"] == "The meridian arc from the equator"
    assert package["resources"][2]["ellipsoid"] == "WGS84"

    index = (stored / "html" / "index.html").read_text()
    assert "<p>Die Größe dieser Tafeln ist gering – etwa φ².</p>" in index
    assert all(x in index for x in ("Erster Teil", "N. N.", "Selbstverlag", "Krassowski 1942"))
    assert not re.search("guide|verify|Notiz", index)
    assert "<td>3,61</td>" in (stored / "html" / "squares.html").read_text()


@pytest.mark.usefixtures("tex")
def test_the_volume_is_fit_for_the_printer(stored, tmp_path):
    pdf = tmp_path / "volume.pdf"
    pages = pages_of((stored / "latex" / "hilfstafeln.tex").read_text(), pdf)
    contents = dict(re.findall(r"(?m)^ *([IVX]+) .*?(\d+)$", pages[2]))
    assert contents == {"I": "7", "II": "8", "III": "9"}  # the second need not open on the right
    assert (pages[3].strip(), pages[5].strip(), len(pages) % 2) == ("", "", 0)
    assert "Die Größe dieser Tafeln" in pages[4]
    assert "Schreibweise" in pages[6]
    assert "Schreibweise" not in pages[7]
    assert not any("rf=" in page for page in pages)

    def output(*call):
        return subprocess.run(call, capture_output=True, check=True, text=True).stdout

    facts = dict(re.findall(r"(?m)^([\w ]+): +(.*)", output("pdfinfo", pdf)))
    assert (facts["Title"], facts["Author"]) == ("Kleine Tafeln", "Herausgegeben von N. N.")
    assert facts["Page size"].startswith("419.5")
    boxes = output("pdftotext", "-bbox", pdf, "-").split("<page ")
    folio = r'xMin="([\d.]+)" yMin="\S+" xMax="([\d.]+)" yMax="\S+">%d<'
    left, right = (re.search(folio % n, boxes[n]) for n in (8, 7))
    inner = min(map(float, re.findall(r'xMin="([\d.]+)"', boxes[5])))  # of the preface
    outer, mm = float(left[1]), 72 / 25.4
    assert 148 * mm - float(right[2]) == pytest.approx(outer, abs=0.5)
    assert inner - outer == pytest.approx(10 * mm, abs=0.5)


def test_the_call_overrides_the_file(run, tmp_path):
    path = written(tmp_path, BARE + 'language = "de"\nellipsoid = "intl"\ntables = ["trapezoids"]')
    call = "--language", "en", "--ellipsoid", "WGS84", "--no-pdf", "--out", tmp_path
    outcome = run("build", path, *call)
    assert (outcome.status, outcome.out.partition(";")[0]) == (0, "1 table on WGS84 written")
    assert "south side" in (tmp_path / "html" / "trapezoids.html").read_text()


def test_what_a_table_states_holds_unless_the_volume_says_otherwise(tmp_path):
    own = 'ellipsoid = "airy"\n' + SQUARES.replace("[layout]", '[layout]\npaper = "b5"')
    text = 'title = "T"\nellipsoid = "intl"\ntables = ["own.toml", "radii"]'
    first, second = read_volume(written(tmp_path, text, own=own)).tables
    assert (first.ellipsoid.name, second.ellipsoid.name) == ("airy", "intl")
    assert (first.definition.layout.notes, second.definition.layout.notes) == (False, True)
    assert second.definition.layout.paper == (176, 250)
    first, _ = read_volume(written(tmp_path, text + '\npaper = "a5"')).tables
    assert first.definition.layout.paper == (148, 210)


def test_no_name_leaves_the_folder_or_takes_the_place_of_another(tmp_path):
    text = BARE + 'tables = ["up.toml", "index.toml", "Index.toml", "up.toml", "größe.toml"]'
    others = {
        "up": 'name = "../../up"\n' + SQUARES,
        **dict.fromkeys(("index", "Index", "größe"), SQUARES),
    }
    out = made(tmp_path, text.replace("Mine", HOSTILE.replace("\\", "\\\\")), **others)
    stems = {"up", "up-2", "index-2", "Index-3", "größe"}
    assert {path.stem for path in (out / "csv").iterdir()} == stems
    index = (out / "html" / "index.html").read_text()
    assert 'href="gr%C3%B6%C3%9Fe.html"' in index
    assert "<i>" not in index
    assert r"\input{x}" not in (out / "latex" / "hilfstafeln.tex").read_text()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('tables = [\n  "log-v",\n  # "a", [\n  "radi",\n]', r"line 5, tables\[2\].table: unknown"),
        ('tables = [\n"log-v",\n{table = "radii", from = 5, to = 4}]', r"line 4, tables\[2\].to: "),
        (
            '[[tables]]\ntable = "radii"\nstep = 1\n[[tables]]\ntable = "radii"\nstep = "q"\nto=5',
            r"line 7, tables\[2\].step: 'q'",
        ),
        ('tables = ["none.toml"]', r"line 2, tables\[1\].table: cannot read .*none.toml"),
        ('tables = ["volume"]', "named with its ending, as 'volume.toml'"),
        ('tables = [{table = "radii", note = false}]', "did you mean 'notes'"),
        ('tables = [{table = "radii", name = "a/b"}]', r"tables\[1\].name: .* like 'a-b'"),
        ('tables = [{table = "radii", name = "Guide"}]', "'Guide' is taken"),
        ("tables = []", "line 2, tables: must list"),
        ('preface = """\npaper = 1\n"""\npaper = "a9"\ntables = ["radii"]', "line 5, paper: unkn"),
        ('language = "xx"\ntables = ["radii"]', "line 2, language: .* choose from en, de"),
        ('gutter = 99\ntables = ["radii"]', "line 2, gutter: .* from 0 to 26"),
        ('guide = "no"\ntables = ["radii"]', "line 2, guide: must be true or false"),
        ('two_sided = false\nright_hand = true\ntables = ["radii"]', "line 3, right_hand: needs"),
        ('preface = "none.tex"\ntables = ["radii"]', "line 2, preface: cannot read"),
        ("format_version = 2", "line 2, format_version: this release reads version 1"),
        ("[[column]]", "defines a table, not a volume"),
        ('tables = [{table = "radii", step = "1″"}]', r"line 2, tables\[1\].table: .* too many"),
    ],
)
def test_a_mistake_names_its_line_and_key_and_nothing_is_written(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        made(tmp_path, 'title = "T"\n' + text)
    assert not (tmp_path / "out").exists()


@pytest.mark.usefixtures("tex")
def test_a_mistake_in_the_users_latex_names_its_line(run, tmp_path):
    (tmp_path / "preface.tex").write_text("One.\n\nTwo \\three.\n")
    path = written(tmp_path, BARE + 'preface = "preface.tex"\ntables = ["own.toml"]', own=SQUARES)
    outcome = run("build", path, "--out", tmp_path / "out")
    assert outcome.status == 2
    assert re.search("line 5, preface: .*preface.tex, line 3: Undefined control", outcome.err)


def test_a_build_never_overwrites_what_it_is_made_from(tmp_path):
    preface = tmp_path / "out" / "latex" / "own.tex"
    preface.parent.mkdir(parents=True)
    shutil.copy(STORED / "preface.tex", preface)
    with pytest.raises(InputError, match="would overwrite"):
        made(tmp_path, BARE + 'preface = "out/latex/own.tex"\ntables = ["own.toml"]', own=SQUARES)
    assert preface.read_bytes() == (STORED / "preface.tex").read_bytes()


def test_the_guide_speaks_only_of_what_the_volume_has(tmp_path):
    text = BARE.replace("guide = false", 'tables = ["own.toml"]')
    guide = (made(tmp_path, text, own=SQUARES) / "html" / "guide.html").read_text()
    assert re.findall("<h2>(.*)</h2>", guide) == ["The entries", "Between two rows"]
    assert "from the table “Quadrate”" in guide


def test_without_notes_a_page_still_says_what_its_figures_are(run):
    page = run("table", "additaments", "--to", 3.5, "--no-notes", "--format", "html").out
    assert "as in Jordan · φ = 50°</p>" in page
    assert not re.search('<h2>|href="#notes"', page)
    formula = "sin(phi)+sin(2*phi)+sin(3*phi)+sin(4*phi)"
    assert r"\text{(2)} = \sin" in run("table", formula, "--no-notes", "--format", "tex").out


def test_the_notes_name_a_column_by_its_head_and_a_part_by_its_minutes():
    page = table(ROOT / "docs" / "examples" / "arcs.toml", 50, 51).render("html")
    assert "<span>Bogen = <math" in page
    assert "its part for 2′ is" in page
    assert "its part for 2′34″ is" in table("radii", 51, 52).render("html")


@pytest.mark.parametrize(
    ("definition", "words"),
    [
        (
            "a=6378245 rf=298.3",
            "Krasovsky 1942: semi-major axis a = 6 378 245 m, flattening 1 : 298.3",
        ),
        (
            "a=6378000 b=6356000.5",
            "semi-major axis a = 6 378 000 m, semi-minor axis b = 6 356 000.5 m",
        ),
        ("R=6370000", "sphere of radius 6 370 000 m"),
        (
            "log_a=6.8 log_e2=7.8244104-10",
            "semi-major axis with log a = 6.8, eccentricity with log e² = 7.824 4104 − 10",
        ),
    ],
)
def test_an_ellipsoid_in_words_and_figures(definition, words):
    assert ellipsoid_text(Ellipsoid(definition)).replace("\u00a0", " ") == words


def test_on_a_phone_the_leading_digits_stay_in_view(visit, tmp_path):
    table(ROOT / "docs" / "examples" / "babbage.toml", 10200, 10249).save(tmp_path / "logs.html")
    page = visit(tmp_path / "logs.html", width=360)
    page.evaluate("document.querySelector('.sheet .scroll').scrollLeft = 500")
    stub = page.locator("#row-20 th")  # 1022: log 10220 is 4.009 4509
    assert stub.evaluate("x => getComputedStyle(x, '::after').content") == '"009"'
    assert float(stub.evaluate("x => getComputedStyle(x, '::after').opacity")) > 0.5
    assert 0 <= stub.bounding_box()["x"] < 30
    assert page.locator("#row-20 td").first.inner_text() == "4509"
