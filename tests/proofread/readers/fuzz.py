"""Feeds a reader with mangled files: it must give sound pages, or refuse with an InputError.

    pip install atheris
    PYTHONPATH=tests python tests/proofread/readers/fuzz.py KIND -max_total_time=30

KIND is one of SEEDS; what follows goes to libFuzzer. A workbook is mangled within its archive,
and a PDF also within its page, or nearly every input would be refused at the door.
"""

import math
import sys
import tempfile
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["hilfstafeln"]):
    from hilfstafeln import InputError
    from hilfstafeln.proofread.readers import pdf  # noqa: F401
    from hilfstafeln.proofread.readers.number_formats import formatted
    from hilfstafeln.proofread.readers.workbook import read_workbook  # noqa: F401

from proofread.readers import samples

TABLE = [["Breite", "log N"], ["47° 10'", "6.805 4243"], ["20'", "4285"]]
BOOK = samples.workbook([*TABLE, [48, 6.8], [1, "=A4"]], lambda sheet: sheet.merge_cells("A1:B1"))
PARTS = samples.members(BOOK)
MANGLED = [name for name in PARTS if "sheet" in name or "workbook" in name or "styles" in name]
PAGE = samples.set_at(TABLE) + "150 560 0.4 50 re 100 596 5.5 0.4 re f"
SEEDS = {
    "text": [
        'B,N\n47°,"6,3\n"\n10",",1\n'.encode("cp850"),
        "緯度;N\n47°;6,8\n".encode("cp932"),
        "47\t6.8\n".encode("utf-16"),
        rb"|$1^\circ$|**2**|[a](b)<sup>1</sup>|" + b"\n|---|\n",
    ],
    "html": [
        b"<table><tr hidden><td>1<tr><td rowspan=2 colspan='2'>1<sup>o</sup>&deg;<!-- --><td>"
        b'<b style="overline">1</b><msub><mi>J</mi><mn>0</mn></msub></table>',
        b"<pre>\n1;2\n</pre><script>1</script>",
    ],
    "latex": [
        rb"\def\a{1}\begin{tabular}{*{2}{r@{.}l}}\a&$\bar{1}^{\circ}_n\frac12$\\[1pt]%"
        + b"\n"
        + rb"\multicolumn{2}{c}{\makecell{a\\b}}&\ang{1;2;3}\d5\end{tabular}",
        rb"\begin{matrix}1&2\end{matrix}/HilfstafelnTable <7B>",
    ],
    "json": [b'{"definition":1,"rows":[{"a":1.5,"b":"\\u00b0"},[null,{}]]}', b"[[1,2],\n[3,4]]"],
    "archive": [BOOK],
    "workbook": [bytes([index]) + PARTS[name] for index, name in enumerate(MANGLED)],
    "format": [rb'_(* #,##0.00_);[Red]\(0.0#E+0\);"-"??;@', rb'[<1][h]\ mm:ss.0;0"n"%;d/m/y;# ?/?'],
    "pdf": [samples.pdf(PAGE)],
    "page": [PAGE.encode("cp1252")],
}


def attempt(kind, data):
    if kind == "format":
        for value in (0, -1.5, 47.123456789, 1e-300, 1.7e308):
            formatted(value, data.decode(errors="replace"))
        return
    if kind == "workbook" and data:
        data = samples.zipped(PARTS | {MANGLED[data[0] % len(MANGLED)]: data[1:]})
    try:
        document = samples.document(samples.pdf(data) if kind == "page" else data)
    except InputError as error:
        assert "\n" not in str(error)
        return
    for pages in (document.pages, *document.rivals):
        for line in (line for page in pages for line in page.lines):
            assert b"\n" not in line.text.encode()
            assert all(math.isfinite(x.left) and x.left <= x.right for x in line.words())


def main(kind, *options):
    with tempfile.TemporaryDirectory() as corpus:
        for index, seed in enumerate(SEEDS[kind]):
            Path(corpus, str(index)).write_bytes(seed)
        atheris.Setup([sys.argv[0], corpus, "-timeout=10", *options], lambda x: attempt(kind, x))
        atheris.Fuzz()


if __name__ == "__main__":
    main(*sys.argv[1:])
