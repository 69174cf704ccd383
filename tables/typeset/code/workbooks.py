"""An approximation as a spreadsheet with live formulas."""

from collections.abc import Sequence
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import Cell, WriteOnlyCell
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter as letter

from ..exports.workbooks import _timeless

_EXAMPLES = 10  # steps across the range, for the rows that are filled in
_WIDTH, _WIDE = 24, 120
_LONGEST_TITLE = 28  # of a sheet: 31, with its number
_FIRST_COEFFICIENT = 4  # its column, after from, centre and scale
_USAGE = "Type arguments into column A of Values, and fill the rest of a row down. NaN is #N/A."
_BOLD, _INPUT = Font(bold=True), PatternFill("solid", fgColor="FFF9E5")


def workbook(data: dict[str, Any], about: Sequence[str]) -> bytes:
    _fill(book := Workbook(write_only=True), data, about)
    return _timeless(book)


def _fill(book: Workbook, data: dict[str, Any], about: Sequence[str]) -> None:
    functions = data["functions"]
    values, notes = book.create_sheet("Values"), book.create_sheet("About")

    def cell(content: str, kind: str, font: Font | None = None) -> Cell:
        made = WriteOnlyCell(values, content)
        made.data_type = kind
        if font:
            made.font, made.alignment = font, Alignment(horizontal="right")
        return made

    def head(sheet: Any, *words: str) -> None:
        for i in range(len(words)):
            sheet.column_dimensions[letter(i + 1)].width = _WIDTH
        sheet.freeze_panes = "A2"
        sheet.append([cell(word, "s", _BOLD) for word in words])

    def number(x: float) -> Cell:
        return cell(repr(x), "n")  # of a float, openpyxl would write 16 digits only

    titles = [f"{i} {f['name'][:_LONGEST_TITLE]}" for i, f in enumerate(functions, 1)]
    for function, title in zip(functions, titles, strict=True):
        sheet = book.create_sheet(title)
        head(sheet, "from", "centre", "scale", *(f"c{k}" for k in range(function["degree"] + 1)))
        for piece in function["pieces"]:
            row = piece["from"], piece["centre"], piece["scale"], *piece["coefficients"]
            sheet.append([*map(number, row)])

    notes.column_dimensions["B"].width = _WIDE
    for word in "from", "to":
        (end := number(data[word])).alignment = Alignment(horizontal="left")
        notes.append([cell(word, "s", _BOLD), end])
    notes.append([])
    for line in (*about, "", _USAGE):
        notes.append([None, cell(line, "s")])

    helpers = [f"{word} of {f['name']}" for f in functions for word in ("piece", "t")]
    results = [_headed(f["name"], f["unit"]) for f in functions]
    head(values, _headed(data["argument"], data["argument_unit"]), *results, *helpers)
    width = data["to"] - data["from"]
    examples = [data["from"] + width * j / _EXAMPLES for j in range(_EXAMPLES)]
    for row_number, x in enumerate([*examples, data["to"]], 2):
        formulas = [
            _formulas(function, title, row_number, len(functions) + 2 + 2 * i)
            for i, (function, title) in enumerate(zip(functions, titles, strict=True))
        ]
        argument = number(x)
        argument.fill = _INPUT
        values.append([argument, *(f[0] for f in formulas), *(x for f in formulas for x in f[1:])])


def _headed(name: str, unit: str) -> str:
    return f"{name} ({unit})" if unit else name


def _formulas(function: dict[str, Any], title: str, row: int, helper: int) -> tuple[str, str, str]:
    """Of the value, the piece and t. The last two stand in the column `helper` and the next."""
    x, piece, t = f"$A{row}", f"{letter(helper)}{row}", f"{letter(helper + 1)}{row}"

    def column(number: int) -> str:
        return f"'{title}'!${letter(number)}$2:${letter(number)}${len(function['pieces']) + 1}"

    def entry(number: int) -> str:
        return f"INDEX({column(number)},{piece})"

    value = entry(_FIRST_COEFFICIENT + function["degree"])
    for k in reversed(range(function["degree"])):
        value = f"{entry(_FIRST_COEFFICIENT + k)}+{t}*({value})"
    is_inside = f"AND(ISNUMBER({x}),{x}>=About!$B$1,{x}<=About!$B$2)"
    return (
        f"={value}",
        f"=IF({is_inside},MATCH(MAX({x},About!$B$1),{column(1)},1),NA())",
        f"=({x}-{entry(2)})*{entry(3)}",
    )
