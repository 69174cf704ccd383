"""Plain text, and text whose cells are parted by a mark: CSV, TSV, Markdown and ruled tables."""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress

from ...errors import InputError
from ..page import MAX_COLUMNS, Document, Line, Page
from .limits import Tally, check_size, check_width, count_words
from .markdown import unmarked
from .tex import has_formulas, with_formulas_shown

MARKDOWN_RULE = re.compile(r"^[ :-]*+\|[ :]*+---[ :|-]*+$", re.MULTILINE)

_SAMPLE = 400  # lines that decide on the separator
_COMMON = 0.4  # The share of them that must have it; the others may be titles and notes.
_NEARLY_ALL = 0.9
_IN_LINE = 0.8  # of the lines have their first bar in one place, if it is a rule of the print
_PARTED = 0.7  # of the lines look parted by commas, for that cut to be tried first
_MOST_GROUPS = 4  # of digits in one cell, on average
_WHOLE, _UNMARKED = "whole", "unmarked"  # no separator: lines as they are, or without Markdown
_MOST_BREAKS = 20  # in one cell; past that, its opening quote was a stray one
_TAB_STOP = 8
_RULES = re.compile("[│┃║¦]")
_COLOURS = re.compile(r"\x1b\[[\d;]*+m")
# Commas that cannot belong to a figure: one beside a quote, one just before a figure with a point,
# one between two such figures, or two with other than three or five digits between them.
_SURELY_PARTED = re.compile(r'",|,"|,\d\d?[.·]\d|\.\d++,[^\s.]*+\.\d|,(?!\d{3}\b|\d{5}\b)[^\s,]*+,')
_SIXTIETHS = re.compile(r"(?<![\d;.])\d++;[0-5]?\d(?:,[0-5]?\d)*+(?![.,]?\d|\u0304)")  # 37;04,55
# ="0.1736", bare or as CSV quotes it, keeps a spreadsheet from changing the figure.
_TEXT_FORMULA = re.compile(r'(?<![^\s,;|])(?:"=""([^"\n]*+)"""|="([^"\n]*+)")(?![^\s,;|])')
# A row of a table within a program: [0.05, 0.0563720],
_LISTED = re.compile(r"^[ \t]*+[\[({]++([-+\d., \teE]++)[\])}]++[,;]?[ \t]*+$", re.MULTILINE)


def read_text(text: str) -> Document:
    """Every plausible way to cut the text into cells, the likeliest first."""
    text = _RULES.sub("|", _COLOURS.sub("", text))
    text = text.replace("\f", "").replace("\x85", "\n").replace("\u2028", "\n")
    text = _TEXT_FORMULA.sub(_formula_value, text) if '="' in text else text
    check_size(count_words(text.replace("|", " ")))
    sample = _sample(text)
    if sum(map(bool, map(_LISTED.fullmatch, sample))) > max(2, _COMMON * len(sample)):
        text = _LISTED.sub(lambda row: row[1], text)
        sample = _sample(text)
    if "|" not in text and any(map(has_formulas, sample)):
        text = with_formulas_shown(text)
        sample = _sample(text)
    first, *others = _separators(sample)
    pages, rivals = _cut(text, first), []
    for mark in others:
        with suppress(InputError):  # A way of cutting that exceeds a limit is left out.
            rivals.append(_cut(text, mark))
    return Document(pages, tuple(rivals), ends_abruptly=bool(text[text.rfind("\n") + 1 :].strip()))


def _formula_value(formula: re.Match[str]) -> str:
    value = formula[1] or formula[2] or ""
    around = formula.string[max(0, formula.start() - 1) : formula.end() + 1]
    # It keeps its quotes only if it holds the mark that parts the cells.
    return f'"{value}"' if {around[0], around[-1]} & set(value) & set(",;") else value


def _typed(number: int, line: str) -> Line:
    """A tab parts cells, so it is as wide as two spaces even just before a tab stop."""
    typed, *cells = line.split("\t")
    if len(cells) > MAX_COLUMNS:
        return Line(number, "  ".join([typed, *cells]))
    for cell in cells:
        typed += " " * max(2, _TAB_STOP - len(typed) % _TAB_STOP) + cell
    return Line(number, typed)


def _lines(text: str) -> Iterator[tuple[int, str]]:
    number, at = 1, 0
    for found in re.finditer(r"[^\n]+", text):
        number += text.count("\n", at, found.start())
        at = found.end()
        if not found[0].isspace():
            yield number, found[0]


def _sample(text: str) -> list[str]:
    """Lines with digits, from all over the text."""
    sample, stride = [], 1
    for count, found in enumerate(re.finditer(r"^[^\d\n]*+\d.*", text, re.MULTILINE)):
        if count % stride == 0:
            sample.append(found[0][:2000])
            if len(sample) == 2 * _SAMPLE:
                sample, stride = sample[::2], stride * 2
    return sample


def _separators(sample: list[str]) -> list[str]:
    """The likeliest first."""
    weights = [(line, len(re.findall(r"\d", line))) for line in sample]
    total = sum(n for _, n in weights) or 1

    def share(pattern: str | re.Pattern[str]) -> float:
        """Of the lines that match, each weighed by its digits so that prose counts little."""
        return sum(n for line, n in weights if re.search(pattern, line)) / total

    # Rules may part only the blocks of a page, and tabs may only align.
    for mark, rival in ("|", _UNMARKED), ("\t", _WHOLE):
        if share(re.escape(mark)) > _COMMON:
            if not share(rf"\S.*{re.escape(mark)}.*\w"):  # It only ends lines, and parts nothing.
                return [rival]
            even = len({line.count(mark) for line in sample} - {0}) == 1
            if even and not share(r"\d[^\w|\t ]? ++[-−*.]?\d"):
                return [mark]
            # Bars that stand one under another, but not at a line's start, are rules of the print.
            firsts = Counter(line.find(mark) for line in sample if mark in line)
            if mark == "|" and firsts[0] == firsts.total():
                return [mark]  # Markdown
            in_line = max(firsts.values()) > _IN_LINE * firsts.total() and not firsts[0]
            return [rival, mark] if in_line and not even and mark == "|" else [mark, rival]
    if share(";") > _COMMON:
        lines = [line for line in sample if ";" in line]
        if sum(map(_is_in_sixtieths, lines)) > _NEARLY_ALL * len(lines):
            return [_WHOLE if share(r"[^\s,] ++[-−]?\d") > _COMMON else ",", ";"]
        return [";"]
    if share(",") > _COMMON:
        spaced = share(r"\d  ++\d")
        if spaced > _NEARLY_ALL and not share(_SURELY_PARTED):
            return [_WHOLE]
        if share(_SURELY_PARTED) > _NEARLY_ALL and not spaced:
            return [","]
        parted = sum("," in x and _parted_by_commas(x) for x in sample) > _PARTED * len(sample)
        return [",", _WHOLE] if parted else [_WHOLE, ","]
    # A short table may stand in a long text.
    rows = {mark: re.compile(rf"\d ?[{mark}] ?-?\d++[.,]\d") for mark in "|\t;,"}
    rows["\t"] = re.compile(r"\d\S? *+\t\s*+\S?\d")
    rare = (mark for mark, row in rows.items() if sum(map(bool, map(row.search, sample))) > 2)
    return [_WHOLE, *rare][:2]


def _is_in_sixtieths(line: str) -> bool:
    """Whether every semicolon is within such a figure, and the line has more than one figure."""
    rest, count = _SIXTIETHS.subn("", line)
    return ";" not in rest and (count > 1 or any(map(str.isdigit, rest)))


def _parted_by_commas(line: str) -> bool:
    if '",' in line or ',"' in line or ", " in line:
        return True
    if re.search(r"\d  ++\d", line) or line.count(" ") > _MOST_GROUPS * (line.count(",") + 1):
        return False
    return " " not in line.strip() or ("." in line and not re.search(r"\d,\d++ \d++\.", line))


def _cut(text: str, mark: str) -> list[Page]:
    lines: Iterator[Line]
    if mark == _WHOLE:
        lines = (_typed(number, line) for number, line in _lines(text))
    elif mark in ("|", _UNMARKED):
        lines = _ruled(text, whole=mark == _UNMARKED)
    else:
        lines = _delimited(text, mark)
    return [Page("", list(map(Tally().admit, lines)))]


def _ruled(text: str, whole: bool) -> Iterator[Line]:
    # Without a frame, a rule at the start of a line follows an empty cell.
    framed = len(re.findall(r"(?m)^ *+\|", text)) > len(re.findall(r"(?m)^ *+[^|\n]++\|", text))
    for number, line in _lines(text):
        if "|" not in line:
            yield _typed(number, line)
        elif whole and line.strip("|-:+= \t"):
            yield _typed(number, "|".join(map(unmarked, line.split("|"))))
        elif line.strip("|-:+= \t"):
            inner = line.strip().removeprefix("|").removesuffix("|") if framed else line
            cells = re.split(r"(?<!\\)\|", inner, maxsplit=MAX_COLUMNS)
            yield Line.of_cells(number, list(map(unmarked, cells)))


def _delimited(text: str, mark: str) -> Iterator[Line]:
    check_size(count_words(text.replace(mark, " ")))
    # The csv module would take a ditto mark, a quote alone in its cell, to open or close a cell.
    field = re.compile(
        rf' *+"(?! *+{mark}(?!\d++"))((?:[^"]++|"")*+)(?<!{mark})(?<!{mark} )" *+'
        rf"(?=[{mark}\n]|\Z)|([^{mark}\n]*+)"
    )
    strict = re.compile(rf'"((?:[^"]++|"")*+)"(?=[{mark}\n]|\Z)|([^{mark}\n]*+)')
    number, at, width = 1, 0, 0
    while at < len(text):
        end = text.find("\n", at)
        end = len(text) if end < 0 else end
        line = text[at:end]
        if '"' not in line:
            if line.count(mark) >= MAX_COLUMNS:  # A spreadsheet pads every row to a far cell.
                line = line.rstrip(mark + " ")
            fields = line.split(mark, MAX_COLUMNS)
        else:
            fields, stop, stray = _fields(field, text, at, len(text))
            if stop > end and (stray or text.count("\n", at, stop) > _MOST_BREAKS):
                fields, stop, _ = _fields(field, text, at, end)
            if stray and stop == end and len(fields) != width:
                # If they make the row too wide, the quotes are no ditto marks but enclose a cell.
                enclosed, _, loose = _fields(strict, text, at, end)
                if not loose and len(enclosed) == width:
                    fields = enclosed
            end = stop
        row = Line.of_cells(number, fields)
        if any(row.cells or ()):
            width = len(fields)
            yield row
        number += text.count("\n", at, end) + 1
        at = end + 1


def _fields(field: re.Pattern[str], text: str, at: int, end: int) -> tuple[list[str], int, bool]:
    """The cells of one record, where it ends, and whether a quote stands loose in it."""
    cells: list[str] = []
    stray = False
    while found := field.match(text, at, end):
        quoted, bare = found.groups("")
        if quoted or bare or len(cells) < MAX_COLUMNS:
            cells.append(bare or quoted.replace('""', '"'))
            check_width(len(cells))
        stray |= '"' in bare
        at = found.end()
        if at == end or text[at] == "\n":
            break
        at += 1
    return cells, at, stray
