"""What a page should show, worked out from the CSV without the package's own notation."""

import csv
import re
import shutil
import subprocess

import pytest

from hilfstafeln.typeset.markup.pdf import compiled

HOSTILE = r"50% & a_b <i> \input{x}"
MINE = f"""title = '{HOSTILE}'
description = '<script>document.title = "run"</script> \\end{{document}} ~^#$'

[argument]
name = "x"
heading = "[x] *"
from = -1
to = 1
step = 0.05

[[column]]
formula = "log10(abs(x))"
name = "=SUM(A1)"
heading = "[1] <b>"
differences = true
"""


def columns_of(path):
    head, *rows = csv.reader(path.read_text().splitlines())
    return dict(zip(head, zip(*rows, strict=True), strict=True))


def units(figure):
    """A figure's digits as a whole number, with its sign; None for an empty cell."""
    digits = re.sub(r"\D", "", figure)
    return int(digits) * (-1 if figure.lstrip()[0] in "-−" else 1) if digits else None


def read_cell(figure, head, places):
    """A printed cell in units of its last place, and whether it has Jordan's n."""
    if angle := re.fullmatch(r"(\d+)°(\d+)′([\d.]+)″", figure):
        return (int(angle[1]) * 60 + int(angle[2])) * 60 * 10**places + units(angle[3]), False
    digits, negative, tens = re.fullmatch(r"(.*?)(n)?(?:(?<=\S)\s−(\d0))?", figure).groups()
    announced = re.search(r"−(\d0)$", head)
    value = units(digits)
    if value:
        value -= int(tens or (announced[1] if announced else 0)) * 10**places
    return value, bool(negative)


def places_of(cells):
    return max(len(cell.partition(".")[2]) for cell in cells)


def pages_of(source, path=None):
    """The text of each page; TeX must have had nothing to complain of. `path` gets the PDF."""
    if not shutil.which("pdftotext"):
        pytest.skip("needs pdftotext")
    pdf, log = compiled(source)
    assert not re.findall(r"(?im)^.*(?:overfull|rerun to|missing character|warning(?!/)).*$", log)
    if path:
        path.write_bytes(pdf)
    text = subprocess.run(["pdftotext", "-layout", "-", "-"], input=pdf, capture_output=True)
    return text.stdout.decode().split("\f")[:-1]
