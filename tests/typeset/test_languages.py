"""The catalogues, and the pages in German."""

import html
import re
import warnings
from pathlib import Path
from string import Formatter

import catalogues
import pytest
from pages import pages_of

from hilfstafeln import InputWarning, languages, solve
from hilfstafeln.appendix.catalogue import NAMES
from hilfstafeln.appendix.volumes import read_volume
from hilfstafeln.typeset.book.building import build
from hilfstafeln.typeset.forms.sheets import sheet_of
from hilfstafeln.typeset.forms.text import text as form_text
from hilfstafeln.typeset.markup.tex import escape

EXAMPLES = Path(__file__).parents[2] / "docs" / "examples"
FILES = sorted(catalogues.LOCALE.glob("*.po"))
every_catalogue = pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
# What is no word of any language.
SYMBOLS = {
    "atanh",
    "log",
    "sin",
    "cos",
    "tan",
    "cot",
    "CSV",
    "JSON",
    "LaTeX",
    "PDF",
    "lookup",
    "gon",
}
NAMED = {"AMP", "APM", "BMA", "MPB", "GeographicLib", "Karney", "Geodesy"}


def texts(x):
    return [x] if isinstance(x, str) else list(x)


def names(message):
    return {name for _, name, _, _ in Formatter().parse(message) if name}


@every_catalogue
def test_no_message_lacks_its_translation(path):
    """After a change of the words, run `python tests/catalogues.py` and fill in the gaps."""
    wanted = {texts(x.id)[0] for x in catalogues.extracted() if x.id}
    translations = languages.language(path.stem).messages
    assert len(wanted) > 700
    assert sorted(wanted - translations.keys()) == []
    assert sorted(translations.keys() - wanted) == []
    for message, forms in translations.items():
        if "\\text{" not in message:
            assert [names(form) for form in forms] == [names(message)] * len(forms), message


@every_catalogue
def test_a_catalogue_is_read_as_babel_reads_it(path):
    theirs = {texts(x.id)[0]: texts(x.string) for x in catalogues.read(path) if x.id}
    assert languages.language(path.stem).messages == theirs


def test_a_third_language_is_one_file(tmp_path, monkeypatch, run):
    monkeypatch.setattr(languages, "_FOLDER", tmp_path)
    catalogues.update(path := tmp_path / "pl.po", catalogues.Catalog())
    entries = (
        'msgid "diff."\nmsgstr "\\"róż"\n"nica\\""',
        '#, fuzzy\nmsgid "Notes"\nmsgstr "Uwagi"',
        'msgid "to {count} place"\nmsgid_plural "to {count} places"\nmsgstr[0] "{count} miejsce"\n'
        'msgstr[1] "{count} miejsca"\nmsgstr[2] "{count} miejsc"',
    )
    path.write_text(path.read_text() + "\n\n".join(entries))
    page = html.unescape(
        run("table", "log-v", "--to", 1, "--language", "pl", "--format", "html").out
    )
    assert all(x in page for x in ('lang="pl"', '>"różnica"<', "10 miejsc<", ">Notes<"))


def strange_words(text):
    """Those that no German translation has: the sign of a text that was never marked for one."""
    german = " ".join(x for forms in languages.language("de").messages.values() for x in forms)
    word = re.compile("[A-Za-zÄÖÜäöüß]{3,}")
    return set(word.findall(text)) - set(word.findall(re.sub(r"\{\w+\}", "", german))) - SYMBOLS


def words_of(page):
    spoken = re.findall(r'(?:aria-label|title|placeholder)="([^"]*)"', page)
    shown = re.sub(r"(?s)<(style|script)\b.*?</\1>|<[^>]*>", " ", page)
    return html.unescape(" ".join([shown, *spoken]))


@pytest.fixture(scope="module")
def german(tmp_path_factory):
    """The appendix, with its long tables cut short."""
    folder = tmp_path_factory.mktemp("german")
    long = [x.definition.name for x in read_volume().tables if x.definition.axis.rows > 60]
    short = {"additaments": "to = 3.2", "loewe-2": "to = 3.2", "additaments-angle": "to = -3.5"}
    short |= {"linear-additaments": "to = 10000", "s-and-t": 'to = "5′"'}
    ranges = {name: ", " + short.get(name, 'from = 50, to = 51, step = "30′"') for name in long}
    tables = ", ".join(f'{{table = "{name}"{ranges.get(name, "")}}}' for name in NAMES)
    (folder / "de.toml").write_text(f'title = "Hilfstafeln"\nlanguage = "de"\ntables = [{tables}]')
    build(folder, read_volume(folder / "de.toml"), False, lambda steps: None)
    return folder


def test_no_english_is_left_in_html(german):
    pages = {path.name: path.read_text() for path in (german / "html").iterdir()}
    assert len(pages) == len(NAMES) + 4
    assert {name: x for name, page in pages.items() if (x := strange_words(words_of(page)))} == {}
    assert all('<html lang="de">' in page for page in pages.values())
    assert "Meridian-Krümmungs-Halbmesser" in pages["radii.html"]


def test_no_english_is_left_in_latex(german):
    """What is left are names of LaTeX's counters and styles."""
    source = (german / "latex" / "hilfstafeln.tex").read_text().partition(r"\begin{document}")[2]
    source = re.sub(r"(?<!\\)%.*|\\[A-Za-z@]+|\\(?:begin|end)\{\w+\}", " ", source)
    english = {x for message in languages.language("de").messages for x in message.split()}
    assert strange_words(source) & english <= {"part", "page", "empty"}


def test_data_files_stay_as_they_are(german, run):
    for name in ("json", "csv"):
        english = run("table", "legendre", "--format", name).data
        assert (german / name / f"legendre.{name}").read_bytes() == english
        assert run("table", "legendre", "--format", name, "--language", "de").data == english
    assert (german / "json" / "verify.json").read_bytes() == run("verify", "--format", "json").data


@pytest.mark.parametrize("name", ["babbage", "semi-quadrantal", "chords", "traverse", "student"])
def test_a_users_table_has_only_the_users_english(run, name):
    path = EXAMPLES / f"{name}.toml"
    page = run("table", path, "--language", "de", "--format", "html").out
    assert strange_words(words_of(page)) <= set(re.findall(r"\w+", path.read_text()))


def test_a_users_words_are_never_translated(run, tmp_path):
    path = tmp_path / "mine.toml"
    column = '[[column]]\nformula = "sheet_south"\nheading = "south side"'
    path.write_text(f'title = "Notes"\n[argument]\nfrom = 1\nto = 2\nstep = 1\n{column}')
    text = run("table", path, "--language", "de", "--differences").out
    assert re.match(r"Notes \(Ellipsoid bessel-jordan\)\s+φ +south side +Diff\.", text)


@pytest.mark.parametrize(
    "solved",
    [
        lambda: solve.triangle(a=7e4, b=1e5, c=8e4, angles="gon"),
        lambda: solve.triangle(a=105972.85, b=84941.06, gamma=140, method="rigorous"),
        lambda: solve.resection(a=4e3, b=5e3, gamma=250, alpha=0, beta=45),
        lambda: solve.direct(90, 10, 30, 1e7, method="rigorous", azimuths_from="south"),
        lambda: solve.soldner(52, 12, origin=(52.4, 13.6), axes="south-west", longitudes_from=-3),
        lambda: solve.geographic(-46000, 600000, origin=(52.4, 13.6), method="loewe"),
    ],
)
def test_no_english_is_left_in_a_form(solved):
    with languages.speaking("de"):
        assert strange_words(form_text(sheet_of(solved()._form))) <= NAMED


def test_a_warning_stays_english_beside_a_german_form(run):
    outcome = run("solve", "inverse", 53, 54.5, 3.5, "--language", "de")
    assert "Nach den Mittelbreiten-Formeln;" in outcome.out
    assert "warning: the result by the mid-latitude formulas lies" in outcome.err


def test_go_to_answers_in_german(visit, german):
    page = visit(german / "html" / "radii.html")
    assert page.inner_text("#jump").startswith("Gehe zu")
    page.fill("#jump input", "50°10′")
    page.press("#jump input", "Enter")
    assert "Proportionalteil" in page.inner_text("#working")
    assert strange_words(page.inner_text("#working")) == set()


def test_a_long_word_is_left_to_tex_but_a_long_figure_may_break():
    assert "allowbreak" not in escape(
        "der Meridian-Krümmungs-Halbmesser, „Landesvermessungsamtsleitung“"
    )
    assert escape("1" * 50).count("allowbreak") == 2


@pytest.mark.usefixtures("tex")
def test_german_is_hyphenated_as_german_or_not_at_all(run):
    source = run("table", "x^2", "--from", 1, "--to", 2, "--language", "de", "--format", "tex").out
    word = r"\parbox{1pt}{\hfuzz=99pt\hspace{0pt}Landesvermessung}\end{document}"
    source = source.replace(r"\end{document}", word)
    with pytest.warns(InputWarning, match="texlive-lang-german"):
        (page,) = pages_of(source.replace("{ngerman.ldf}", "{lacking.ldf}"))
    assert "Landesvermessung" in page
    with warnings.catch_warnings(record=True) as lacking:
        warnings.simplefilter("always")
        (page,) = pages_of(source)
    if lacking:
        pytest.skip("needs TeX's German")
    assert re.search(r"Lan-\s+des-\s+ver-\s+mes-\s+sung", page)
