"""A form for the terminal."""

from itertools import zip_longest
from textwrap import fill

from ...languages import gettext
from ..terminal.text import one_line
from .sheets import SEVEN_PLACES, Cell, Panel, Sheet

WIDTH = 100
_INDENT, _GAP = "  ", "    "


def _column(panel: Panel, index: int) -> list[str]:
    def parted(cell: Cell) -> tuple[str, str]:
        if not cell.seventh:
            return cell.head, cell.tail
        text = cell.head.rjust(len(SEVEN_PLACES))
        return text[: -len(SEVEN_PLACES)], text[-len(SEVEN_PLACES) :] + cell.tail

    cells = [row.cells[index] for row in panel.rows]
    after = max(len(parted(cell)[1]) for cell in cells)
    texts = list(panel.heads[index : index + 1])
    for cell in cells:
        head, tail = parted(cell)
        texts.append(head if cell.flush else head + tail.ljust(after))
    return [text.rjust(max(map(len, texts))) for text in texts]


def _lines(panel: Panel) -> list[str]:
    labels = [""] * bool(panel.heads) + [row.label for row in panel.rows]
    labels = [label.ljust(max(map(len, labels))) for label in labels]
    columns = [_column(panel, i) for i in range(len(panel.rows[0].cells))]
    texts = ["  ".join(row) for row in zip(labels, *columns, strict=True)]
    ruled = [False] * bool(panel.heads) + [row.ruled for row in panel.rows]
    lines = [panel.title] if panel.title else []
    for text, rule in zip(texts, ruled, strict=True):
        lines += ["-" * len(text), text] if rule else [text]
    return [line.ljust(max(map(len, lines))) for line in lines]


def _beside(panels: list[Panel]) -> str:
    """Side by side, as far as the width allows."""
    bands: list[list[list[str]]] = [[]]
    for lines in map(_lines, panels):
        used = sum(len(other[0] + _GAP) for other in bands[-1])
        if bands[-1] and len(_INDENT + lines[0]) + used > WIDTH:
            bands.append([])
        bands[-1].append(lines)

    def joined(band: list[list[str]]) -> str:
        rows = (
            _GAP.join(text.ljust(len(lines[0])) for text, lines in zip(row, band, strict=True))
            for row in zip_longest(*band, fillvalue="")
        )
        return "\n".join((_INDENT + row).rstrip() for row in rows)

    return "\n\n".join(map(joined, bands))


def _results(panel: Panel) -> list[str]:
    """Each as an equation that can be searched for, with the rigorous figure to its right."""
    rows = [list(panel.heads)] if panel.heads else []
    for row in panel.rows:
        first, *others = (cell.head + cell.tail for cell in row.cells)
        rows.append([f"{row.label} {first}", *others])
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [_INDENT + _GAP.join(map(str.ljust, row, widths)).rstrip() for row in rows]


def _prose(text: str) -> str:
    return fill(one_line(text), WIDTH, initial_indent=_INDENT, subsequent_indent=_INDENT)


def text(sheet: Sheet) -> str:
    paragraphs = [f"{one_line(sheet.title)}\n{one_line(sheet.summary)}"]
    for part in sheet.parts:
        above = [part.title, *map(_prose, (*part.formulas, part.note))]
        apart = "\n\n" if part.formulas or part.note else "\n"
        paragraphs.append(
            ("\n".join(filter(None, above)) + apart + _beside(part.panels)).strip("\n")
        )
    paragraphs.append(
        "\n".join([gettext("Result"), *_results(sheet.results), _prose(sheet.verdict)])
    )
    return "\n\n".join(paragraphs) + "\n"
