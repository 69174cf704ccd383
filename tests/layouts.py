"""Definitions with the classic layouts, and how a reader takes the figures from such a page."""

import re
from pathlib import Path

from hilfstafeln import table

EXAMPLES = Path(__file__).parents[1] / "docs" / "examples"
BABBAGE, SEMI_QUADRANTAL = EXAMPLES / "babbage.toml", EXAMPLES / "semi-quadrantal.toml"
DOT = "\u0323"


def definition(argument, layout, *columns, second=""):
    """Each part is TOML, with ; for the end of a line."""
    sections = [f"[argument]; {argument}", f"[layout]; {layout}"]
    sections += [f"[second_argument]; {second}"] * bool(second)
    sections += [f"[[column]]; {column}" for column in columns]
    return "\n".join(["title = 'Mine'", *sections]).replace("; ", "\n") + "\n"


def made(folder, text, *arguments, **options):
    (folder / "mine.toml").write_text(text, encoding="utf-8")
    return table(folder / "mine.toml", *arguments, **options)


ANGLE = "name = 'x'; kind = 'angle'"
DEFINITIONS = {
    "minutes": definition(
        f"{ANGLE}; from = 20; to = '25:54'; step = '6m'",
        "across = 10; parts = 'mean'; decimal = ','; figures = 'old-style'",
        "formula = 'sin(x)'; places = 4",
    ),
    "between": definition(
        "from = 0; to = 12; step = '10m'",
        "differences = 'between'; parts = 'exact'; paper = 'a5'; decimal = ','",
        "formula = 'log_N'; places = 7; leading = 4; differences = true; raised = true",
        "formula = 'log_k6'; places = 4; differences = true",
    ),
    "second": definition(
        "name = 'n'; kind = 'number'; from = 1; to = 12; step = 1",
        "rules = 'grid'; group = 3",
        "formula = '(1+p/100)^n'; name = 'amount'; places = 4",
        "formula = '(1+p/100)^-n'; name = 'worth'; heading = 'Worth'; places = 4",
        second="name = 'p'; kind = 'number'; unit = '%'; values = [2.5, 5, 10]",
    ),
    "pairs": definition(
        "name = 'x'; notation = 'sexagesimal'; from = '-0;50'; to = 2; step = '0;10'",
        "pairs = true",
        "formula = 'sin(x*n)'; notation = 'sexagesimal'; places = 2; differences = true",
        "formula = 'x*exp(9*x*n)'; digits = 3",
        "formula = 'log10(x+1)'; places = 12; groups = 5",
        second="name = 'n'; kind = 'number'; values = [1, 2]",
    ),
    "bar": definition(
        "name = 'x'; from = 1.003; to = 1.6; step = 0.001",
        "across = 10; change = 'bar'; paper = '5.5x8.5in'; rules = 'none'",
        "formula = 'log10(x)'; places = 5; leading = 3; differences = true",
    ),
    "seconds": definition(
        f"{ANGLE}; from = '44:45'; to = 45; step = '10s'",
        "semi_quadrantal = true; differences = 'between'; parts = 'whole'; paper = 'b5'",
        "formula = 'log10(sin(x))'; places = 7; differences = true",
        "formula = '2*x'; foot = 'rest & <b>'; places = 5",
    ),
}


def rows_of(text):
    """The cells of the lines of a ruled table in plain text, without its heads and margin."""
    rows = [[cell.strip() for cell in line.split("|")] for line in text.splitlines()]
    return [row for row in rows if len(row) > 2 and re.fullmatch(r"[-\d.,°′″g ]+", row[0])]


def in_full(rows, tail):
    """The figures of a table of double entry, each with the leading digits that it takes."""
    leads = []
    for row in rows:
        leads.append(next(filter(None, row))[:-tail] or leads[-1])
    for row, lead, following in zip(rows, leads, [*leads[1:], None], strict=True):
        for cell in filter(None, row):
            if cell.startswith("*"):
                yield (following or "*") + cell[1:]
            else:
                yield cell if len(cell) > tail else lead + cell
