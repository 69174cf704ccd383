"""A LaTeX document: the rows of its tabulars, and the lines of text around them."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ...errors import InputError
from ..page import MAX_COLUMNS, Document, Line, Page
from . import siunitx
from .limits import MAX_BYTES, Tally, check_size, check_width
from .marks import spanning
from .tex import ARGUMENT, GROUP, LENGTH, OPTION, cell_shown, shown

_TABULARS = r"(?:tabular[x*y]?|longtable\*?|array|supertabular|xtabular|tblr|longtblr)"
_MATRICES = r"(?:[pbBvV]|small)?matrix\*?"  # They have no list of columns.
TABLES = rf"(?:{_TABULARS}|{_MATRICES})"

_MARK = re.compile(
    rf"(?P<begin>\\begin\{{{_TABULARS}\}}{OPTION}(?:\{{[\d.]*+(?:\\\w++|cm|mm|in|pt)\}})?"
    rf"\s*+(?P<columns>{GROUP})?|\\begin\{{{_MATRICES}\}}{OPTION})"
    rf"|(?P<end>\\end\{{{TABLES}\}})"
    rf"|(?:\\\\(?:\*(?![\d.]))?|\\tabularnewline)(?:\[ *+{LENGTH} *+\]| ++\[(?=-?[\d.]){LENGTH}\])?"
    r"|\\cr\b"
)
# Several lines in one cell.
_STACK = re.compile(
    rf"\\(?:makecell|shortstack|thead|substack){OPTION}({GROUP})"
    rf"|\\begin\{{tabular\}}{OPTION}\{{@\{{\}}[lcr]@\{{\}}\}}([^&]{{0,200}}?)\\end\{{tabular\}}"
)
_SWITCHED_OFF = re.compile(
    r"\\begin\{comment\}(?:(?!\\begin\{comment).)*?\\end\{comment\}"
    r"|\\iffalse\b(?:(?!\\if).)*?\\(?:fi|else)\b",
    re.DOTALL,
)
_DEFINITION = re.compile(
    r"\\(?:(?:new|renew|provide)command\*?|DeclareRobustCommand|[egx]?def)\s*+\{?(\\[a-zA-Z]++|\\\d)\}?"
    rf"(?:\s*+\[(\d)\](?:\[([^\]]*+)\])?|(?:#(\d))*+)\s*+({GROUP})"
)
# Macros that are left as they stand: programs, and those of our own tables that are known by name.
_PROGRAM = re.compile(r"@(?!\{)|\\if|\\[egx]?def\b|\\(?:barred|raised|partstable)\b")
_LONGEST_MACRO = 300  # characters; a longer one is no abbreviation
_DEEPEST_MACRO = 4  # macros within macros; one that calls itself must end somewhere
_COLUMN_TYPE = re.compile(rf"\\newcolumntype\s*+\{{(\w)\}}(?:\[\d\])?\s*+({GROUP})")
_SPAN = re.compile(rf"\\multicolumn\s*+\{{([0-9]{{1,3}})\}}\s*+({GROUP})")
_SIZES = re.compile(r"\\[a-z]++(?:\{[\d.]++\}){2,}")  # Outside a table, they print nothing.


class _Macro(NamedTuple):
    arguments: re.Pattern[str]
    default: str  # of the optional argument
    body: str


class _Column(NamedTuple):
    joint: str = ""  # joins it to the column before, whose figure it continues, as in r@{.}l
    options: str | None = None  # of siunitx, if it is an S column


def read_latex(text: str) -> Document:
    check_size(text.count("&"))
    source = re.sub(r"(\\.)|%.*", r"\1", text) if "%" in text else text
    source = _SWITCHED_OFF.sub(_line_ends, source)
    preamble, begun, body = source.partition(r"\begin{document}")
    if begun and r"\end{document}" not in body:
        raise InputError(r"the LaTeX has no \end{document}: the file is cut off; fetch it again")
    definitions = _DEFINITION.finditer(source)
    macros = {found[1]: macro for found in definitions if (macro := _macro(found))}
    types = {name: columns[1:-1] for name, columns in _COLUMN_TYPE.findall(source)}
    source = "\n" * preamble.count("\n") + body if begun else source
    for definition in _DEFINITION, _COLUMN_TYPE:
        source = definition.sub(_line_ends, source)
    for _ in range(_DEEPEST_MACRO if macros else 0):
        source = _expanded(source, macros)
    source = re.sub(rf"\\partstable({GROUP})", r"\\\\ \1\\\\ ", source)  # in our own margins
    source = _STACK.sub(lambda stack: (stack[1] or stack[2] or "").replace("\\\\", " "), source)
    settings = siunitx.Settings(preamble if begun else "", source)
    pages = [Page("", list(map(Tally().admit, _lines(source, types, settings))))]
    marks = [mark for mark in _MARK.finditer(source) if mark["begin"] or mark["end"]]
    if marks and marks[-1]["begin"]:
        pages.append(
            Page("the end of the file", [], "the table is not closed, so rows may be missing")
        )
    return Document(pages, stamp=_stamp(text))


def _line_ends(found: re.Match[str]) -> str:
    return "\n" * found[0].count("\n")


def _macro(definition: re.Match[str]) -> _Macro | None:
    name, count, default, last, body = definition.groups()
    if len(body) > _LONGEST_MACRO or _PROGRAM.search(name + body):
        return None
    optional = "" if default is None else r"(?:\[([^\]]*+)\])?"
    arguments = optional + ARGUMENT * (int(count or last or 0) - bool(optional))
    return _Macro(re.compile(arguments), default or "", " ".join(body[1:-1].split("\n")))


def _expanded(source: str, macros: dict[str, _Macro]) -> str:
    """With each macro replaced once. Every line keeps its number."""
    pieces, done, size = [], 0, len(source)
    for name in re.finditer(r"\\[a-zA-Z]++|\\.", source):
        macro = macros.get(name[0]) if name.start() >= done else None
        call = macro and macro.arguments.match(source, name.end())
        if not macro or not call or "\n" in call[0]:
            continue
        values = [x[1:-1] if x[:1] == "{" else x for x in call.groups(macro.default)]
        parts = re.split("#([1-9])", macro.body)
        parts[1::2] = ["".join(values[int(n) - 1 : int(n)]) for n in parts[1::2]]
        # A space after a command is not printed, and keeps its name apart from what follows.
        text = "".join(part + " " * bool(re.search(r"\\[a-zA-Z]++$", part)) for part in parts)
        pieces += [source[done : name.start()], text]
        done, size = call.end(), size + len(text)
        if name[0][-1].isalpha() and not call[0]:
            done += source.startswith(" ", done)
        if size > 2 * MAX_BYTES:
            raise InputError("the macros of the LaTeX expand without end; check its PDF instead")
    return "".join(pieces) + source[done:]


def _stamp(text: str) -> str:
    found = re.search(r"/HilfstafelnTable\s*+<([0-9A-Fa-f%\s]*+)>", text)
    digits = re.sub(r"[%\s]", "", found[1]) if found else ""
    return bytes.fromhex(digits[: len(digits) // 2 * 2]).decode(errors="replace")


def _lines(source: str, types: dict[str, str], settings: siunitx.Settings) -> Iterator[Line]:
    tables: list[list[_Column]] = []
    position, number = 0, 1
    bare = not re.search(rf"\\begin\{{{TABLES}\}}", source)  # rows pasted without a frame
    for mark in _MARK.finditer(source + r" \\"):
        piece = source[position : mark.start()]
        if tables or ("&" in piece and (bare or "\n" not in piece.strip())):
            yield from _row(piece, number, tables[-1] if tables else [], settings.at(position))
        else:
            for offset, line in enumerate(map(shown, _SIZES.sub("", piece).split("\n"))):
                if line.strip():
                    yield Line(number + offset, line)
        number += source.count("\n", position, mark.end())
        position = mark.end()
        if mark["begin"]:
            tables.append(_columns(mark["columns"] or "", types))
        elif mark["end"] and tables:
            tables.pop()
    if tables and not source.rstrip().endswith(r"\\"):
        raise InputError("the LaTeX ends inside a table: the file is cut off; fetch it again")


def _columns(preamble: str, types: dict[str, str]) -> list[_Column]:
    """`types` are the document's own, from \\newcolumntype."""
    repeated = rf"\*\s*+\{{?([0-9]{{1,2}})\}}?\s*+({GROUP})"
    preamble = re.sub(repeated, lambda many: many[2][1:-1] * int(many[1]), preamble[1:-1][:2000])
    columns: list[_Column] = []
    joint = ""
    items = rf"@({GROUP})|[<>!]{GROUP}|([a-zA-Z])\s*+({OPTION})((?:{GROUP})*)"
    for between, letter, options, arguments in re.findall(items, preamble):
        if letter in types:
            own = types[letter].replace("#1", options[1:-1] or arguments[1:-1].partition("}")[0])
            columns += _columns(f"{{{own}}}", {})
        elif letter:
            columns.append(_Column(joint, options[1:-1] if letter == "S" else None))
        mark = shown(between).strip()
        joint = "" if letter else mark if columns and mark in (".", ",", "·") else joint
        check_width(len(columns))
    return columns


def _row(source: str, number: int, columns: list[_Column], settings: str) -> Iterator[Line]:
    cells: list[str] = []
    for part in re.split(r"(?<!\\)&", source, maxsplit=MAX_COLUMNS):
        span = _SPAN.search(part)
        own = _columns(span[2], {}) if span else columns[len(cells) : len(cells) + 1]
        content = _SPAN.sub("", part) if span else part
        if span and own and own[0].options is not None:  # These braces hide no number.
            content = content.replace("{", "", 1).rpartition("}")[0]
        content = siunitx.rounded(content, settings, own[0].options if own else None)
        cells += spanning(cell_shown(content), int(span[1]) if span else 1)
        check_width(len(cells))
    for at in reversed(range(min(len(cells), len(columns)))):
        if columns[at].joint:
            head, tail = cells[at - 1].strip(), cells.pop(at).strip()
            if tail and (tail != head or tail.isdigit()):  # A heading stands over both.
                cells[at - 1] = head + columns[at].joint + tail
    if any(cell.strip() for cell in cells):
        parts = source.split("\n")
        first = next((i for i, part in enumerate(parts) if "&" in part or shown(part).strip()), 0)
        yield Line.of_cells(number + first, cells)
