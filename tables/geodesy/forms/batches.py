"""Many problems in one CSV file, as a spreadsheet or a person saves it."""

import csv
import io
import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from ...errors import InputError, quoted
from ...formulas.units import find_unit
from ..ellipsoids import Ellipsoid
from .inputs.parameters import Parameter, defined_by
from .inputs.terms import ANGLE_UNITS, Frame
from .model import Form
from .problems import POINTS, Problem, lacking, solve

MOST_BYTES = 20_000_000
_HEADER_WITHIN = 30  # rows
_ELLIPSOID = Parameter("ellipsoid", "word", "the ellipsoid", optional=True)
_ENDINGS = {"m", "metres", "meters", "km", "deg", "degrees", "°", "dms", "gon"}  # of a heading
_NUMBER = re.compile(r"[-+−]?[0-9][0-9.,\s]*(?:[eE][-+]?[0-9]+)?")  # with the file's own marks
_GROUPED = r"[-+−]?[1-9][0-9]{0,2}(?:%s[0-9]{3})+"


class Row(NamedTuple):
    line: int
    texts: tuple[str, ...]  # of the columns that are only passed on
    given: dict[str, str]
    form: Form | None
    error: str


class _Column(NamedTuple):
    parameter: Parameter
    unit: str
    certain: bool  # False where the unit might be part of another name, as in s_mile


class Batch:
    """`defaults` hold for every row that leaves them empty."""

    def __init__(
        self,
        text: str,
        name: str,
        problem: Problem,
        defaults: Mapping[str, str],
        on: Ellipsoid | None,
        frame: Frame,
    ) -> None:
        self.problem, self.frame, self._defaults, self._ellipsoid = problem, frame, defaults, on
        known = {*defaults, *defined_by(frame)}
        delimiter, (self._heads, *self._rows) = _from_header(text, name, problem, frame, known)
        heads = self._heads[1]
        self._columns = _columns(heads, [cells for _, cells in self._rows], problem, frame, name)
        keys = {column.parameter.key for column in self._columns.values()} | known
        self.keys = tuple(
            p.key for p in problem.parameters if p.key in keys or (p.default and p.kind != "word")
        )
        # A line's first longitude is optional, so a file may have it for its own ends too.
        used = {i for i, c in self._columns.items() if not _is_own_too(c, problem)}
        filled = {i for _, cells in self._rows for i, cell in enumerate(cells) if cell.strip()}
        self._passed = [
            i for i, head in enumerate(heads) if i not in used and (head or i in filled)
        ]
        self.passed = tuple(heads[i].strip() for i in self._passed)
        self._commas = delimiter == ";" or (delimiter == "\t" and self._has(","))
        if delimiter == ";" and self._has(".") and not self._has(","):
            self._commas = False
        if not self._rows:
            raise InputError(f"{name} has a header, but no problem under it")

    def __len__(self) -> int:
        return len(self._rows)

    def __iter__(self) -> Iterator[Row]:
        width = len(self._heads[1])
        for number, cells in self._rows:
            padded = cells + [""] * (width - len(cells))
            texts = tuple(padded[i] for i in self._passed)
            typed = {c.parameter.key: padded[i].strip() for i, c in self._columns.items()}
            try:
                if any(cell.strip() for cell in cells[width:]):
                    raise InputError("the row has more cells than the header; quote its commas")
                own = {i: column for i, column in self._columns.items() if padded[i].strip()}
                given = {c.parameter.key: self._value(padded[i], c) for i, c in own.items()}
                units = {c.parameter.key: c.unit for c in own.values()}
                named = given.pop("ellipsoid", None)
                ellipsoid = Ellipsoid(named) if named else self._ellipsoid
                given = {**self._defaults, **given}
                form = solve(self.problem.name, given, ellipsoid, self.frame, units)
                _ = form.solved.decimals  # a result that cannot be rounded fails this row alone
                yield Row(number, texts, typed, form, "")
            except InputError as error:
                yield Row(number, texts, typed, None, str(error))

    def _has(self, mark: str) -> bool:
        """Whether some figure shows beyond doubt that this is the file's decimal mark."""
        figures = [i for i, column in self._columns.items() if column.parameter.kind != "word"]
        cells = (c[i].strip() for _, c in self._rows for i in figures if i < len(c))
        decimal, grouped = rf"[0-9]\{mark}[0-9]+[^.,0-9]*$", _GROUPED % rf"\{mark}"
        return any(re.search(decimal, x) and not re.fullmatch(grouped, x) for x in cells)

    def _value(self, cell: str, column: _Column) -> str:
        text = re.sub(r"^'(?=[-+0-9])", "", cell.strip())  # a spreadsheet's mark for text
        is_number = column.parameter.is_length and _NUMBER.fullmatch(text)
        return self._ungrouped(text) if is_number else text

    def _ungrouped(self, text: str) -> str:
        for group, decimal in (",", "."), (".", ","):
            if re.fullmatch(_GROUPED % rf"\{group}" + rf"\{decimal}[0-9]+", text):
                return text.replace(group, "").replace(",", ".")
        if self._commas and re.fullmatch(_GROUPED % r"\.", text):
            whole = text.replace(".", "")
            raise InputError(f"{quoted(text)} can be read two ways; write {whole} or {text}0")
        return text.replace(",", ".") if self._commas else text


def _is_own_too(column: _Column, problem: Problem) -> bool:
    return (problem.name, column.parameter.key) == ("direct", "longitude1")


def _column(head: str, problem: Problem, frame: Frame) -> _Column | None:
    """By its heading: "Distance (km)" and "distance_km" are alike."""
    text = unicodedata.normalize("NFKC", head).strip().lstrip("#").strip().lower()
    name, unit, certain = text, "", True
    if bracketed := re.fullmatch(r"(.+?)\s*[(\[](.*)[)\]]", text):
        name, unit = bracketed[1], bracketed[2].strip()
    elif (ending := re.fullmatch(r"(.+?)[\s_]+([^\s_]+)", text)) and (
        ending[2] in (*_ENDINGS, frame.bare_unit.name) or find_unit(ending[2])
    ):
        name, unit, certain = ending[1], ending[2], ending[2] in _ENDINGS
    name = re.sub(r"[\s_-]", "", name)
    for parameter in (*problem.parameters, _ELLIPSOID):
        if name in (x.replace("_", "") for x in (parameter.key, *parameter.aliases.split())):
            return _Column(parameter, unit, certain) if certain or parameter.is_length else None
    return None


def _columns(
    heads: list[str], rows: list[list[str]], problem: Problem, frame: Frame, name: str
) -> dict[int, _Column]:
    found = {i: c for i, head in enumerate(heads) if (c := _column(head, problem, frame))}
    certain = {column.parameter.key for column in found.values() if column.certain}

    def counts(i: int, column: _Column) -> bool:
        """A column that could be the file's own is ours only if the problem has a use for it."""
        key, choices = column.parameter.key, column.parameter.choices
        if key == "method" and "loewe" not in choices:  # a line's may be "tape", say
            return any(row[i].strip().lower() in choices for row in rows if i < len(row))
        if problem.name == "inverse" and key in POINTS:
            return "longitude" not in certain
        return column.certain or key not in certain

    columns = {i: _with_unit(c, heads[i], frame, name) for i, c in found.items() if counts(i, c)}
    for key, count in Counter(column.parameter.key for column in columns.values()).items():
        if count > 1:
            both = " and ".join(quoted(heads[i]) for i, c in columns.items() if c[0].key == key)
            raise InputError(f"{name}: the columns {both} both give {key}; rename one")
    return columns


def _with_unit(column: _Column, head: str, frame: Frame, name: str) -> _Column:
    if not column.unit:
        return column
    if not column.parameter.is_length:
        if column.unit in ANGLE_UNITS:
            return column._replace(unit=ANGLE_UNITS[column.unit])
    elif column.unit == frame.bare_unit.name or find_unit(column.unit):
        return column
    raise InputError(
        f"{name}: the unit of the column {quoted(head)} is not known; "
        "angles are in deg or gon, and 'hilfstafeln list' names the units of length"
    )


def _records(text: str, delimiter: str, name: str) -> Iterator[tuple[int, list[str]]]:
    """Each row that is not empty, with the number of its first line."""
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=True)
    number = 1
    try:
        for cells in reader:
            if any(cell.strip() for cell in cells):
                yield number, cells
            number = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{name}, line {number}: this is not CSV ({error})") from None


def _from_header(
    text: str, name: str, problem: Problem, frame: Frame, known: set[str]
) -> tuple[str, list[tuple[int, list[str]]]]:
    """The delimiter, and the rows from the header on. A title may stand above the header."""
    lines = text.rstrip("\x1a").split("\n")
    # A triangle needs no part in particular, but three in all.
    least = 1 if any(p.required for p in problem.parameters) else max(1, 3 - len(known))
    best: set[str] = set()
    for start, first in enumerate(lines[:_HEADER_WITHIN]):
        for delimiter in ",;\t|":
            heads = (head.strip().strip('"') for head in first[:10_000].split(delimiter))
            found = {c.parameter.key for head in heads if (c := _column(head, problem, frame))}
            if len(found) >= least and not lacking(problem, found | known):
                rest = "\n" * start + "\n".join(lines[start:])
                return delimiter, list(_records(rest, delimiter, name))
            best = max(best, found, key=len)
    first_needed, *more = lacking(problem, best | known) or [
        p for p in problem.parameters if p.kind != "word"
    ]
    wanted = f"column {first_needed.key} ({first_needed.meaning})"
    if more:
        wanted = f"columns {', '.join(p.key for p in (first_needed, *more))}"
    raise InputError(f"{name} needs a header row that names the {wanted}")
