"""The pages, through TeX."""

import html
import re
import subprocess
from collections import Counter
from pathlib import Path

import pytest
from pages import HOSTILE, MINE, columns_of, pages_of, places_of, units

from hilfstafeln import table
from hilfstafeln.appendix.catalogue import NAMES, built_in
from hilfstafeln.typeset.book.chapters import Chapter, tex_document
from hilfstafeln.typeset.markup.pdf import compiled
from hilfstafeln.typeset.markup.tex import MATH, escape

pytestmark = pytest.mark.usefixtures("tex")


def digits(cell, is_log, places):
    value = units(cell)
    return str(value % 10 ** (places + 1) if is_log and value < 0 else abs(value))


@pytest.mark.parametrize("name", NAMES)
def test_the_digits_on_the_page_are_the_computed_ones(built, name):
    text = "".join(pages_of((built / "latex" / f"{name}.tex").read_text()))
    # PDF text has no cells, so each row's figures must stand in order within one line.
    lines = [re.sub(r"[^\dn]", "", line) for line in text.splitlines()]
    columns = columns_of(built / "csv" / f"{name}.csv")
    shown = [c for c in built_in(name).columns if not c.constant and c.notation != "dms"]
    panels = [shown[:6], shown[6:]] if name == "series" else [shown]
    patterns = Counter()
    for panel in panels:
        for row in range(len(columns[panel[0].name])):
            figures = []
            for column in panel:
                cells, is_log = columns[column.name], column.formula.is_log
                signs = columns.get("sign_" + column.name[4:])
                if cells[row]:
                    mark = "n" if signs and signs[row] == "-1" else ""
                    figures.append(digits(cells[row], is_log, places_of(cells)) + mark)
                if column.differences and (difference := columns[f"diff_{column.name}"][row]):
                    figures.append(digits(difference, False, 0))
            patterns["(?:10)?0*".join(figures)] += 1
    whole = "|".join(lines)
    for pattern, rows in patterns.items():
        assert len(re.findall(pattern, whole)) >= rows, pattern


@pytest.mark.parametrize("ellipsoid", ["bessel-jordan", "WGS84", "sphere"])
def test_log_v_takes_six_pages(ellipsoid):
    assert len(pages_of(table("log-v", ellipsoid=ellipsoid).render("tex"))) == 6


def test_the_contents_and_bookmarks_of_the_volume_point_to_its_tables(built, tmp_path):
    source, pdf = (built / "latex" / "hilfstafeln.tex").read_text(), tmp_path / "volume.pdf"
    title, _, contents, _, _, guide, *_ = pages = pages_of(source, pdf)
    assert "How to read the tables" in guide
    assert "0.0006426·203" in guide.replace(" ", "")
    assert "Hilfstafeln" in title
    entries = re.findall(r"(?m)^ *[IVX]+ +(.+?)[ .]+(\d+)$", contents)
    assert len(entries) > len(NAMES)
    for heading, number in entries:
        assert heading.replace(" ", "") in pages[int(number) - 1][:400].replace(" ", "")
    outline = outline_of(pdf)
    front = ("Hilfstafeln", 1), ("Contents", 3), ("Preface", 5), ("How to read the tables", 6)
    assert tuple(outline[:4]) == front
    chapters = [entry for entry in outline if re.match(r"[IVX]+\. ", entry[0])]
    assert "Hornisgrinde–Tübingen" in pages[dict(outline)["Example IV: Hornisgrinde–Tübingen"] - 1]
    assert [page for _, page in chapters] == [int(number) for _, number in entries]
    errata = range(*(page for _, page in chapters[-2:]))
    assert len(errata) > 3
    assert all(re.search("Place +Figure +The source text", pages[n - 1]) for n in errata)
    titles = [title.partition(". ")[2] for title, _ in chapters]
    assert titles[: len(NAMES)] == [built_in(name).title for name in NAMES]


def outline_of(pdf):
    """Each bookmark's title and page, as poppler reads them."""
    call = ["pdftohtml", "-xml", "-stdout", "-i", "-l", "1", pdf]
    xml = subprocess.run(call, capture_output=True, check=True).stdout.decode()
    return [
        (html.unescape(title), int(page))
        for page, title in re.findall(r'<item page="(\d+)">(.*)</item>', xml)
    ]


def test_the_notes_are_lists_in_the_type_of_the_text(built):
    pdf = compiled((built / "latex" / "mid-latitude.tex").read_text()).pdf
    text = subprocess.run(
        ["pdftotext", "-f", "11", "-layout", "-", "-"], input=pdf, capture_output=True
    )
    (notes,) = text.stdout.decode().split("\f")[:-1]
    assert len(re.findall(r"(?m)^ *log ?\[\d\] +logarithm of .* places$", notes)) == 8
    assert len(re.findall(r"(?m)\[\d\] ?=.*§ 77 \(2[46]\)$", notes)) >= 5
    assert not re.search("§.*§", notes)
    assert re.search(r"(?m)^ *a = 6 ?377 ?397.15508 m", notes)
    boxes = subprocess.run(
        ["pdftotext", "-f", "11", "-bbox", "-", "-"], input=pdf, capture_output=True
    )
    heights = {
        word: float(bottom) - float(top)
        for top, bottom, word in re.findall(
            r'yMin="(.*?)" xMax.* yMax="(.*?)">(.*)<', boxes.stdout.decode()
        )
    }
    assert heights["correctly"] > 1.05 * heights["Notes"]  # the running head is in 9 points


def test_every_sign_that_latex_has_prints_as_itself():
    signs = set()
    for name in ("t1enc.dfu", "ts1enc.dfu"):
        path = subprocess.run(["kpsewhich", name], capture_output=True, text=True).stdout.strip()
        codes = re.findall(r"(?m)^.DeclareUnicodeCharacter\{(\w+)\}", Path(path).read_text())
        signs |= {chr(int(code, 16)) for code in codes}
    assert len(signs) > 300
    source = escape(" ".join(sorted(signs | set(MATH) | set("⅓⅛"))))
    assert "U+" not in source
    (page,) = pages_of(tex_document(Chapter("signs", "5 ‰", "", "", source)))
    assert all(sign in page for sign in "‰¶®¾¿Þ‡№∂≡")


def test_the_errata_page(built):
    text = "".join(pages_of((built / "latex" / "verify.tex").read_text())).replace(" ", "")
    assert "for14590.098235read14590.598235" in text


def test_a_users_text_stays_text(tmp_path):
    (tmp_path / "mine.toml").write_text(MINE)
    (page,) = pages_of(table(tmp_path / "mine.toml").render("tex"))
    assert all(text in page for text in (HOSTILE, r"\end{document}", "[x] *", "[1] <b>"))


@pytest.mark.parametrize(
    "arguments",
    [
        ("log_k1,M", 0, 2, 1, 1000),
        ("M", 0, 90, 30, 70),
        ("log_V,M,N,r,k1,k2,k3,k4,k5,log_k6,k7,k8", 0, 90, 5, 25),
        ("log_V", 50, 50, 1, 0),
        ("meridian_arc", "-1g", "1g", "0.01g", 3),
        ("log_V", "48°", "48°0′1″", "0.01″", 15),
        ("+".join(["sin(phi)/V^2"] * 30), 0, 3, 1, 5),
        ("sqrt(-V)", 0, 3, 1, 5),
    ],
)
def test_any_shape_of_table_fits_the_page(arguments):
    rows = table(*arguments)
    text = re.sub(r"\D", "", "".join(pages_of(rows.render("tex"))))
    last = rows[rows.columns[-1]][-1]
    assert text
    assert last is None or re.sub(r"\D", "", f"{last:f}") in text
