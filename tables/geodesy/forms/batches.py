"""Many problems in one CSV file, as a spreadsheet or a person saves it."""

import csv
import io
import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from ...errors import InputError, quoted
from ...notation.angles import is_gon
from ..ellipsoids import Ellipsoid
from .model import Form
from .problems import Parameter, Problem, solve

MOST_BYTES = 20_000_000
_HEADER_WITHIN = 30  # rows
_ELLIPSOID = Parameter("ellipsoid", "method", "the ellipsoid", optional=True)
_UNITS = {
    **dict.fromkeys(("m", "metres", "meters"), "m"),
    **dict.fromkeys(("deg", "degrees", "°", "dms"), "°"),
    "km": "km",
    "gon": "g",
}
_BARE = re.compile(r"[-+−]?[0-9][0-9.,\s]*(?:[eE][-+]?[0-9]+)?")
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


class Batch:
    """`defaults` hold for every row that leaves them empty."""

    def __init__(
        self, text: str, name: str, problem: Problem, defaults: Mapping[str, str], on: Ellipsoid
    ) -> None:
        self.problem, self._defaults, self._ellipsoid = problem, defaults, on
        delimiter, (self._heads, *self._rows) = _from_header(text, name, problem, defaults)
        heads = self._heads[1]
        self._columns = _columns(heads, problem, name)
        filled = {i for _, cells in self._rows for i, cell in enumerate(cells) if cell.strip()}
        self._passed = [
            i for i, head in enumerate(heads) if i not in self._columns and (head or i in filled)
        ]
        self.passed = tuple(heads[i].strip() for i in self._passed)
        keys = {column.parameter.key for column in self._columns.values()} | set(defaults)
        self.keys = tuple(p.key for p in problem.parameters if p.key in keys or p.default)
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
                given = dict(self._defaults) | {
                    column.parameter.key: self._value(padded[i], column)
                    for i, column in self._columns.items()
                    if padded[i].strip()
                }
                ellipsoid = Ellipsoid(given.get("ellipsoid", self._ellipsoid))
                form = solve(self.problem.name, given, ellipsoid)
                _ = form.solved.decimals  # a result that cannot be rounded fails this row alone
                yield Row(number, texts, typed, form, "")
            except InputError as error:
                yield Row(number, texts, typed, None, str(error))

    def _has(self, mark: str) -> bool:
        """Whether some figure shows beyond doubt that this is the file's decimal mark."""
        cells = (c[i].strip() for _, c in self._rows for i in self._columns if i < len(c))
        decimal, grouped = rf"[0-9]\{mark}[0-9]+[^.,0-9]*$", _GROUPED % rf"\{mark}"
        return any(re.search(decimal, x) and not re.fullmatch(grouped, x) for x in cells)

    def _value(self, cell: str, column: _Column) -> str:
        text = re.sub(r"^'(?=[-+0-9])", "", cell.strip())  # a spreadsheet's mark for text
        if column.unit == "g" and not _BARE.fullmatch(text) and not is_gon(text):
            raise InputError(f"{quoted(text)} stands under gon; write it like -53.5")
        if column.parameter.kind == "method" or not _BARE.fullmatch(text):
            return text
        if column.parameter.is_length:
            text = self._ungrouped(text)
        return text + (column.unit if column.unit in ("km", "g") else "")

    def _ungrouped(self, text: str) -> str:
        for group, decimal in (",", "."), (".", ","):
            if re.fullmatch(_GROUPED % rf"\{group}" + rf"\{decimal}[0-9]+", text):
                return text.replace(group, "").replace(",", ".")
        if self._commas and re.fullmatch(_GROUPED % r"\.", text):
            whole = text.replace(".", "")
            raise InputError(f"{quoted(text)} can be read two ways; write {whole} or {text}0")
        return text.replace(",", ".") if self._commas else text


def _plain(head: str) -> tuple[str, str]:
    """A heading as its name and its unit: "Distance (km)" and "distance_km" are alike."""
    text = unicodedata.normalize("NFKC", head).strip().lstrip("#").strip().lower()
    name, unit = text, ""
    if bracketed := re.fullmatch(r"(.+?)\s*[(\[](.*)[)\]]", text):
        name, unit = bracketed[1], bracketed[2].strip()
    elif (ending := re.fullmatch(r"(.+?)[\s_]+([^\s_]+)", text)) and ending[2] in _UNITS:
        name, unit = ending[1], ending[2]
    return re.sub(r"[\s_-]", "", name), unit


def _parameter(head: str, problem: Problem) -> Parameter | None:
    name = _plain(head)[0]
    for parameter in (*problem.parameters, _ELLIPSOID):
        if name in (x.replace("_", "") for x in (parameter.key, *parameter.aliases.split())):
            return parameter
    return None


def _columns(heads: list[str], problem: Problem, name: str) -> dict[int, _Column]:
    columns = {}
    for i, head in enumerate(heads):
        if parameter := _parameter(head, problem):
            written = _plain(head)[1]
            unit = _UNITS.get(written, written)
            if unit not in ("", *(("m", "km") if parameter.is_length else ("°", "g"))):
                raise InputError(
                    f"{name}: the unit of the column {quoted(head)} is not known; "
                    "lengths are in m or km, angles in deg or gon"
                )
            columns[i] = _Column(parameter, unit)
    for key, count in Counter(column.parameter.key for column in columns.values()).items():
        if count > 1:
            both = " and ".join(quoted(heads[i]) for i, c in columns.items() if c[0].key == key)
            raise InputError(f"{name}: the columns {both} both give {key}; rename one")
    return columns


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
    text: str, name: str, problem: Problem, defaults: Mapping[str, str]
) -> tuple[str, list[tuple[int, list[str]]]]:
    """The delimiter, and the rows from the header on. A title may stand above the header."""
    lines = text.rstrip("\x1a").split("\n")
    needed = [p.key for p in problem.parameters if p.required and p.key not in defaults]
    best: set[str] = set()
    for start, first in enumerate(lines[:_HEADER_WITHIN]):
        for delimiter in ",;\t|":
            heads = (head.strip().strip('"') for head in first[:10_000].split(delimiter))
            found = {p.key for head in heads if (p := _parameter(head, problem))}
            if (
                found >= set(needed)
                and len(found) >= (1 if needed else 3 - len(defaults))
                and found
            ):
                return delimiter, list(
                    _records("\n" * start + "\n".join(lines[start:]), delimiter, name)
                )
            best = max(best, found, key=len)
    lacking = [key for key in needed if key not in best] or [p.key for p in problem.parameters]
    meanings = [f" ({p.meaning})" for p in problem.parameters if [p.key] == lacking]
    wanted = f"column {lacking[0]}{meanings[0]}" if meanings else f"columns {', '.join(lacking)}"
    raise InputError(f"{name} needs a header row that names the {wanted}")
