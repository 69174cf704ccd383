"""HTML: the rows of its tables and the lines of its running text, as a browser shows them."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from html import unescape

from ...appendix.stamps import STAMP
from ...errors import InputError
from ..page import MAX_COLUMNS, Document, Line, Page
from .limits import Tally, check_size, check_width
from .marks import barred, dotted, lowered, raised, spanning
from .tex import web_cell_shown

# A tag or a comment that is not closed ends with the file. html.parser is not used, because it
# takes quadratic time on such tags.
_TOKEN = re.compile(
    r"(?P<text>[^<]++|<(?![a-z/!?]))"
    r"|<!--.*?(?:-->|\Z)|<(?P<raw>script|style)\b.*?(?:</(?P=raw)\s*+>|\Z)"
    r"""|<(?P<end>/?)(?P<tag>[a-z][^\s/>]*+)(?P<rest>(?:=\s*+(?:"[^"]*+"|'[^']*+')|[^>])*+)>?"""
    r"|<[^>]*+>?",
    re.IGNORECASE | re.DOTALL,
)
_UNSEEN = {"svg", "template", "annotation", "title", "select", "nav"}
_VOID = {"br", "hr", "img", "input", "meta", "link", "col", "wbr", "area", "base", "source"}
_BLOCKS = {"p", "div", "br", "li", "caption", "pre", "section", "dt", "dl", "hr", "body"}
_BLOCKS |= {"figcaption", *(f"h{level}" for level in range(1, 7))}
_CELLS = ("td", "th")
_HIDDEN = re.compile(r"display\s*+:\s*+none|visibility\s*+:\s*+hidden")
_SCRIPTS = {"sup": raised, "sub": lowered, "msup": raised, "msub": lowered}
_DEEPEST = 20  # No figure is set within more elements than this.


def read_html(text: str) -> Document | str:
    """A page that holds nothing but preformatted text gives that text, with its line numbers."""
    check_size(text.count("<td") + text.count("<TD"))
    start = re.search(rf'<script [^<>]{{0,80}}id="{STAMP}">', text)
    stamp = text[start.end() : text.find("</script>", start.end())] if start else ""
    page = _Page(text, _UNSEEN | {"figure"} if stamp else _UNSEEN)  # Our own figures are plots.
    if page.open_tables:
        raise InputError("the HTML ends inside a table: the file is cut off; fetch it again")
    numbered = {line.number: line.text for line in page.lines} if page.only_pre else {}
    if numbered and len(numbered) == len(page.lines):
        return "".join(numbered.get(n + 1, "") + "\n" for n in range(max(numbered)))
    return Document([Page("", page.lines)], stamp=stamp)


def shown(fragment: str) -> str:
    return " ".join(line.text for line in _Page(fragment).lines)


@dataclass(slots=True)
class _Element:
    """An open element within a line or a cell."""

    tag: str
    start: int  # of the pieces of text that `effect` sets; in MathML, those of its last child
    effect: Callable[[str, str], str] | None


class _Page:
    def __init__(self, source: str, unseen_tags: set[str] = _UNSEEN) -> None:
        self._unseen_tags = unseen_tags
        self.lines: list[Line] = []
        self.open_tables = 0
        self._tally = Tally()
        self._opened: set[str] = set()
        self._number = 1
        self._text: list[str] = []
        self._text_number = 0
        self._elements: list[_Element] = []
        self._row: list[str] | None = None
        self._row_number = 0
        self._span: tuple[int, int] | None = None  # of the open cell: columns, rows
        self._covered: dict[int, int] = {}  # column: rows that a cell above still covers
        self._unseen, self._unseen_depth = "", 0
        self._preformatted = False
        for token in _TOKEN.finditer(source):
            text, _, end, tag, rest = token.groups()
            if tag and not self._skips(tag := tag.lower(), bool(end)):
                self._close(tag) if end else self._open(tag, rest.lower())
            elif text and not self._unseen:
                self._add(text)
            self._number += token[0].count("\n")
        self._end_row()
        self._end_line()
        self.only_pre = "pre" in self._opened and "tr" not in self._opened

    def _skips(self, tag: str, end: bool) -> bool:
        if not self._unseen:
            return False
        # The end tags of rows and cells may be left out.
        ends_row = tag == "table" if end else tag == "tr"
        ends_cell = ends_row or tag == "tr" or (tag in _CELLS and not end)
        if ends_row if self._unseen == "tr" else self._unseen in _CELLS and ends_cell:
            self._unseen = ""
            return False
        if tag == self._unseen:
            self._unseen_depth += -1 if end else 1
            self._unseen = tag if self._unseen_depth else ""
        return True

    def _open(self, tag: str, attributes: str) -> None:
        empty = tag in _VOID or attributes.endswith("/")
        if not empty and (tag in self._unseen_tags or (attributes and _is_hidden(attributes))):
            self._unseen, self._unseen_depth = tag, 1
            if tag not in _CELLS or "visibility" not in attributes:  # Such a cell is only empty.
                return
        self._opened.add(tag)
        if tag in ("table", "tr"):
            self._end_row()
            self._end_line()
            if tag == "table":
                self.open_tables += 1
                self._covered = {}
            else:
                self._row, self._row_number = [], self._number
        elif tag in _CELLS:
            self._end_cell()
            if self._row is None:
                self._row, self._row_number = [], self._number
            self._end_line()
            self._span = _count("colspan", attributes), _count("rowspan", attributes)
        elif tag in _BLOCKS:
            self._break()
            self._preformatted |= tag == "pre"
        elif tag in ("mspace", "dd"):  # A definition stays on the line of its term.
            self._text.append(" " if tag == "mspace" else "\xa0\xa0")
        elif not empty and len(self._elements) < _DEEPEST:
            if self._elements and self._elements[-1].tag in ("msup", "msub"):
                self._elements[-1].start = len(self._text)
            if self._elements and self._elements[-1].tag == "mfrac":
                self._text.append("/" * (len(self._text) > self._elements[-1].start))
            self._elements.append(_Element(tag, len(self._text), _effect(tag, attributes)))

    def _close(self, tag: str) -> None:
        if tag in _CELLS:
            self._end_cell()
        elif tag in ("tr", "table", "thead", "tbody"):
            self._end_row()
            self.open_tables -= tag == "table" and self.open_tables > 0
            self._covered = self._covered if tag == "tr" else {}
        elif tag in _BLOCKS and tag != "dt":
            self._break()
            self._preformatted &= tag != "pre"
        else:
            while any(element.tag == tag for element in self._elements):
                if self._end_element() == tag:
                    break

    def _end_element(self) -> str:
        element = self._elements.pop()
        if element.effect:
            before = "".join(self._text[max(0, element.start - 4) : element.start])
            text = element.effect("".join(self._text[element.start :]), before)
            self._text[element.start :] = [text]
        return element.tag

    def _add(self, text: str) -> None:
        pieces = text.split("\n") if self._preformatted and not self._span else [text]
        for offset, piece in enumerate(pieces):
            if offset:
                self._end_line()
            if not self._text_number and piece.strip():
                blank = len(piece) - len(piece.lstrip())
                self._text_number = self._number + offset + piece.count("\n", 0, blank)
            # No character has a number of eight digits, and unescape() fails on very long ones.
            self._text.append(unescape(re.sub(r"&#\d{8,}", "?", piece)) if "&" in piece else piece)

    def _taken(self) -> str:
        while self._elements:
            self._end_element()
        text = "".join(self._text).replace("\u2061", " ")  # MathML's mark after log or sin
        self._text, self._text_number = [], 0
        return text

    def _end_line(self) -> None:
        number, text = self._text_number or self._number, self._taken()
        if text.strip():
            text = text if self._preformatted else re.sub(r"[ \t\n]+", " ", text).strip()
            self.lines.append(self._tally.admit(Line(number, text)))

    def _break(self) -> None:
        if self._span:
            self._text.append(" ")
        else:
            self._end_line()

    def _end_cell(self) -> None:
        if self._span is None or self._row is None:
            return
        columns, rows = self._span
        self._skip_covered(self._row)
        if rows > 1:
            self._covered |= {len(self._row) + at: rows for at in range(columns)}
        self._row += spanning(web_cell_shown(self._taken()), columns)
        check_width(len(self._row))
        self._span = None

    def _skip_covered(self, row: list[str]) -> None:
        while len(row) in self._covered:
            row.append("")

    def _end_row(self) -> None:
        self._end_cell()
        if self._row is not None:
            self._skip_covered(self._row)
            line = self._tally.admit(Line.of_cells(self._row_number, self._row))
            if any(line.cells or ()):
                self.lines.append(line)
            self._covered = {at: rows - 1 for at, rows in self._covered.items() if rows > 1}
        self._row = None


def _is_hidden(attributes: str) -> bool:
    if "hidden" not in attributes and "none" not in attributes:
        return False
    names = re.sub(r"""=\s*+(?:"[^"]*+"|'[^']*+'|\S*+)""", " ", attributes).split()
    return "hidden" in names or bool(_HIDDEN.search(attributes))


def _effect(tag: str, attributes: str) -> Callable[[str, str], str] | None:
    if re.search('overline|overbar|class="barred"', attributes):
        return barred
    if 'class="raised"' in attributes:  # as our own tables have it
        return dotted
    aligned = re.search(r"vertical-align\s*+:\s*+(su[pb])", attributes)
    return _SCRIPTS.get(aligned[1] if aligned else tag)


def _count(name: str, attributes: str) -> int:
    """People write colspan=1000 for "all the way"."""
    found = name in attributes and re.search(rf"""{name}\s*+=\s*+["']?([0-9]{{1,6}})""", attributes)
    count = max(1, int(found[1])) if found else 1
    return 1 if name == "colspan" and count > MAX_COLUMNS else count
