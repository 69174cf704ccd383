"""Every kind of file, and files that are damaged or hostile."""

import io
import json
import random
import zipfile
import zlib
from contextlib import suppress

import pytest
from openpyxl import Workbook
from proofread.planting import FILES
from proofread.printing import (
    angle,
    column,
    errata,
    minutes,
    mp,
    replaced,
    set_in,
    simple,
    tabulated,
    text_of,
)

import hilfstafeln
from hilfstafeln import InputError, check
from hilfstafeln.proofread.readers import limits
from hilfstafeln.typeset.markup.pdf import compiled

X = minutes(45, 25)
RIGHT = column("log_N", X, 7, "comma")
ROWS = [[angle(x), cell] for x, cell in zip(X, RIGHT, strict=True)]
ROWS[8][1] = replaced(RIGHT[8])
LINES = [["Querkrümmungshalbmesser"], ["Breite", "log N"], *ROWS]
FOUND = [("46°20′", ROWS[8][1], RIGHT[8], "digit_replaced")]


def saved(book):
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def pdf_of(body):
    return compiled(rf"\documentclass{{article}}\begin{{document}}{body}\end{{document}}").pdf


@pytest.fixture(scope="module")
def pdf():
    return pdf_of(set_in("latex", LINES).decode())


@pytest.mark.parametrize("kind", FILES)
def test_each_kind_of_file(kind):
    assert errata(set_in(kind, LINES), 25) == FOUND


def test_a_pdf(pdf):
    assert errata(pdf, 25) == FOUND
    assert check(pdf).findings[0].page == "page 1"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "cp1252"])
@pytest.mark.parametrize("end", ["\r\n", "\r"])
def test_encodings_and_line_ends(encoding, end):
    data = text_of(LINES, ";").decode().replace("\n", end).encode(encoding)
    (finding,) = check(data).findings
    assert (finding.line, finding.read) == (11, RIGHT[8])


def test_a_path_an_open_file_and_standard_input(tmp_path, run):
    path = tmp_path / "table.pdf"  # The name does not decide.
    path.write_bytes(text_of(LINES))
    with path.open(encoding="utf-8") as text, path.open("rb") as binary:
        assert [check(source).summary.wrong for source in (path, str(path), text, binary)] == [
            1
        ] * 4
    assert "line 11, 46°20′, log N: for" in run("check", "-", stdin=text_of(LINES)).out


def test_json_rows():
    assert errata(json.dumps([{"B": x, "log N": y} for x, y in ROWS], indent=1), 25) == FOUND


def test_a_column_that_the_first_json_row_lacks():
    rows = [
        {"B": x, "log M": m, "log N": n}
        for (x, n), m in zip(ROWS, column("log_M", X, 7), strict=True)
    ]
    del rows[0]["log N"]
    assert errata(json.dumps(rows), 49) == FOUND


def test_a_spreadsheets_numbers():
    book = Workbook()
    book.active.append(["φ", "N", "log N"])
    N, log_N = column("N", X, 2), column("log_N", X, 7)
    for x, a, b in zip(X, N, log_N, strict=True):
        book.active.append([float(x), float(a), float(b)])
    book.active["C4"] = float(replaced(log_N[2]))
    book.active["B9"] = "=B8+30"
    book.create_sheet("Notes")["A1"] = "typed from the second edition"
    report = check(saved(book))
    assert [(f.line, f.argument, f.read, f.kind) for f in report.findings] == [
        (4, "45°20′", log_N[2], "digit_replaced"),
        (9, "46°10′", N[7], "unreadable"),
    ]


def test_a_spreadsheet_is_judged_by_what_it_shows():
    book = Workbook()
    for row, (x, cell) in enumerate(zip(X, column("N", X, 8), strict=True), 1):
        book.active.append([angle(x), float(cell)])
        book.active.cell(row, 2).number_format = "#,##0.00"
    assert check(saved(book)).columns[0].places == 2
    assert errata(saved(book), 25) == []


def test_html_as_people_write_it():
    rows = "".join(
        f"<TR><TH align=right>{x.replace('°', '&deg;')}<TD><font>{y[:5]}</font>&thinsp;{y[5:]}"
        for x, y in ROWS
    )
    page = f"<html><script>var a = '<td>45 6.1234567';</script><TABLE>{rows}</TABLE></html>"
    assert [found[2].replace(" ", "") for found in errata(page, 25)] == [RIGHT[8]]


def test_latex_as_people_write_it():
    rows = "".join(
        rf"${angle(x, '{d}')}^\circ {angle(x, '{m}')}'$ & 6 & {y[2:5]}\,{y[5:]} \\ % row 99 & 1"
        + "\n\\hline\n"
        for x, (_, y) in zip(X, ROWS, strict=True)
    )
    head = r"\begin{longtable}{|c|r@{,}l|}$\varphi$ & \multicolumn{2}{c}{$\log N$}\\ \endhead"
    found = errata(f"{head}\n{rows}\\end{{longtable}}\n", 25)
    assert [read.replace(" ", "") for _, _, read, _ in found] == [RIGHT[8]]


def zipped(**members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name.replace("_", "/"), content)
    return stream.getvalue()


def lying_about_its_size(data):
    at = data.index(b"PK\1\2") + 24
    return data[:at] + (100).to_bytes(4, "little") + data[at + 4 :]


XLSX, HTML, LATEX = (set_in(kind, LINES) for kind in ("xlsx", "html", "latex"))
REFUSED = {
    "empty": (b"", "is empty"),
    "blank": (b"\xef\xbb\xbf \r\n\r\n", "is empty"),
    "prose": (b"Dear Sir,\nthe table follows under separate cover.\n", "no table"),
    "headings alone": (b"latitude,log_V\n", "no table"),
    "noise": (random.Random(1).randbytes(5000), "not text"),
    "zeros": (bytes(1000), "not text"),
    "a picture": (b"\x89PNG\r\n\x1a\n" + bytes(100), "cut off or damaged"),
    "an old workbook": (b"\xd0\xcf\x11\xe0" + bytes(100), "save it as xlsx"),
    "another archive": (zipped(word_document="text"), "no xlsx"),
    "a zip bomb": (zipped(xl_sheet=bytes(30_000_000)), "would unpack"),
    "a zip bomb that lies": (lying_about_its_size(zipped(xl_sheet=bytes(10**7))), "damaged"),
    "entities": (zipped(xl_sheet='<!DOCTYPE a [<!ENTITY b "c">]>'), "entities"),
    "half a workbook": (XLSX[: len(XLSX) // 2], "cut off"),
    "half a page": (HTML[: len(HTML) // 2], "cut off"),
    "half a tabular": (LATEX[: len(LATEX) // 2], "cut off"),
    "half of JSON": (json.dumps(ROWS).encode()[:300], "cut off"),
    "deep JSON": (b"[" * 100_000, "damaged"),
    "half a figure": (text_of(simple())[:-5], "cut off"),
    "half a PDF": (b"%PDF-1.5\n1 0 obj\n", "cut off"),
    "no PDF within": (b"%PDF-1.5\nnothing\n%%EOF\n", "damaged"),
    "too wide": (b"1;" * 500 + b"\n", "more than 400 columns"),
    "unknown figures": (text_of([[x, x * x % 97 + 0.5] for x in range(30)]), "--as"),
}


@pytest.mark.parametrize("name", REFUSED)
@pytest.mark.parametrize("command", ["check", "identify"])
def test_a_file_that_cannot_be_used(command, name, run):
    data, cause = REFUSED[name]
    outcome = run(command, "-", stdin=data)
    assert (outcome.status, outcome.out, outcome.err.count("\n")) == (2, "", 1)
    assert cause in outcome.err


def test_a_pdf_without_print_is_refused_with_advice():
    with pytest.raises(InputError, match=r"no legible print.*150 dpi"):
        check(pdf_of(r"\thispagestyle{empty}\rule{5cm}{5cm}"))


def test_a_scanned_page_among_others_is_named():
    scan = r"\newpage\thispagestyle{empty}\rule{5cm}{5cm}"
    report = check(pdf_of(set_in("latex", LINES).decode() + scan))
    assert [line.page for line in report.unused_lines] == ["page 2"]


def test_a_pdf_bomb(monkeypatch):
    monkeypatch.setattr(hilfstafeln.proofread.readers.pdf, "_MAX_UNPACKED", 10**6)
    with pytest.raises(InputError, match="would unpack"):
        check(b"%PDF-1.5\nstream\n" + zlib.compress(bytes(10**7)) + b"\nendstream\n%%EOF")


def test_past_50_megabytes(tmp_path):
    path = tmp_path / "large.csv"
    with path.open("wb") as file:
        file.truncate(50_000_001)
    with path.open("rb") as stream:
        for source in (path, stream):
            with pytest.raises(InputError, match="limit of 50 MB"):
                check(source)


@pytest.mark.parametrize("kind", FILES)
def test_a_mangled_file_is_read_or_refused(kind):
    chance, whole = random.Random(kind), set_in(kind, LINES[:12])
    for _ in range(4):
        data = bytearray(whole)
        for _ in range(chance.choice((1, 3, 10))):
            at = chance.randrange(len(data))
            data[at : at + chance.randrange(4)] = bytes(chance.choices(b"09.,;|&<\\ \n\t-'e", k=2))
        with suppress(InputError):
            assert not check(bytes(data)).passed


def test_figures_that_differ_count_towards_the_limit(monkeypatch):
    rows = tabulated(range(101, 141), 5, mp.sqrt)
    monkeypatch.setattr(limits, "MAX_CELLS", 84)
    for row in rows[5:25:10]:
        row[1] = replaced(row[1])
    assert len(check(text_of(rows)).findings) == 2
    rows[30][1] = replaced(rows[30][1])
    with pytest.raises(InputError, match="3 of its 80 cells differ"):
        check(text_of(rows))
