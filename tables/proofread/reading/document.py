"""What every reader makes of a file: numbered lines, cut into cells where the file says so."""

import re
from dataclasses import dataclass, field

MAX_COLUMNS = 400
BAR = "\u0304"  # The combining macron: how a barred characteristic travels as text.


@dataclass(frozen=True, slots=True, eq=False)
class Line:
    """A line of text, or a row of a table with its `cells`."""

    number: int
    text: str
    cells: tuple[str, ...] | None = None
    page: str = ""  # "page 3" or "sheet Radii", where a line number alone would not find it

    @classmethod
    def of_cells(cls, number: int, cells: list[str], page: str = "") -> "Line":
        tidy = tuple(" ".join(cell.split()) for cell in cells)
        return cls(number, "  ".join(cell for cell in tidy if cell), tidy, page)


@dataclass(slots=True)
class Document:
    """A file's lines. A comma may part cells or mark decimals, so there can be several versions."""

    versions: list[list[Line]]
    stamp: str = ""  # the definition that one of our exports carries, as JSON
    commas: bool = False  # one version is cut at commas, which may be decimal marks
    ends_abruptly: bool = False  # no line end after the last line
    blank_pages: list[int] = field(default_factory=list)  # of a PDF: scans without text, perhaps


def stamp_in_hex(text: str) -> str:
    """The stamp as it stands in a PDF's information, and in the LaTeX that writes it there."""
    found = re.search(r"/HilfstafelnTable\s*<([0-9A-Fa-f%\s]*)>", text)
    digits = re.sub(r"[%\s]", "", found[1]) if found else ""
    return bytes.fromhex(digits[: len(digits) // 2 * 2]).decode(errors="replace")
