"""Small files of every kind, and what the readers make of them."""

import io
import zipfile

from openpyxl import Workbook

from hilfstafeln import InputError
from hilfstafeln.proofread import readers
from hilfstafeln.proofread.page import WIDE_GAP, Document
from hilfstafeln.proofread.readers.pdf import stamp, text_pages


def document(data):
    data = data.encode() if isinstance(data, str) else data
    if b"%PDF-" not in data[:1024]:
        return readers.read(data)
    pages = text_pages(data)
    if pages and not any(page.lines for page in pages):
        raise InputError(pages[0].trouble)
    return Document(pages, stamp=stamp(data))


def cells(line):
    """Placed words are parted into cells at wide gaps."""
    if line.placed is None:
        return line.text if line.cells is None else list(line.cells)
    found, edge = [], None
    for word in line.placed:
        if edge is None or word.ruled or word.left - edge > WIDE_GAP:
            found.append(word.text)
        else:
            found[-1] += " " + word.text
        edge = word.right
    return found


def rows(data):
    return [cells(line) for page in document(data).pages for line in page.lines]


def workbook(content, change=lambda sheet: None):
    book, stream = Workbook(), io.BytesIO()
    for row in content:
        book.active.append(row)
    change(book.active)
    book.save(stream)
    return stream.getvalue()


def members(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def zipped(content):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, part in content.items():
            archive.writestr(name, part)
    return stream.getvalue()


HELVETICA = "/Subtype/Type1/BaseFont/Helvetica/Encoding/WinAnsiEncoding"


def pdf(*pages, font=HELVETICA, page="", trailer="", second_font=HELVETICA):
    """A PDF whose pages have these content streams."""
    kids = " ".join(f"{4 + 2 * index} 0 R" for index in range(len(pages)))
    objects = [
        b"<</Type/Catalog/Pages 2 0 R>>",
        f"<</Type/Pages/Kids[{kids}]/Count {len(pages)}>>".encode(),
        f"<</Type/Font{font}>>".encode(),
    ]
    for content in pages:
        content = content.encode("cp1252") if isinstance(content, str) else content
        objects.append(
            f"<</Type/Page/Parent 2 0 R/MediaBox[0 0 600 800]"
            f"/Resources<</Font<</F 3 0 R/G<</Type/Font{second_font}>>>>>>"
            f"/Contents {len(objects) + 2} 0 R{page}>>".encode()
        )
        objects.append(b"<</Length %d>>stream\n%s\nendstream" % (len(content), content))
    data, index = b"%PDF-1.4\n", "0000000000 65535 f \n"
    for number, body in enumerate(objects, 1):
        index += f"{len(data):010} 00000 n \n"
        data += b"%d 0 obj\n%s\nendobj\n" % (number, body)
    size = len(objects) + 1
    end = f"trailer<</Size {size}/Root 1 0 R{trailer}>>\nstartxref\n{len(data)}\n%%EOF\n"
    return data + f"xref\n0 {size}\n{index}{end}".encode()


def set_at(table, place=lambda x, y: f"1 0 0 1 {x} {y}", state=""):
    """A content stream with each cell of the table where `place` puts it."""
    return "".join(
        f"BT /F 10 Tf {state} {place(100 + 80 * column, 600 - 12 * row)} Tm ({text}) Tj ET\n"
        for row, line in enumerate(table)
        for column, text in enumerate(line)
    )
