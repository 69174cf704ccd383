"""Random tables in random layouts, with errors planted."""

import random
from dataclasses import dataclass, field
from itertools import pairwise

from proofread.printing import angle, digits, figure, minutes, set_in, units

QUANTITIES = {
    "log_V": ((7, 8, 10), ("plain", "comma", "book", "german", "raised", "seventh")),
    "log_M": ((7, 8), ("plain", "comma", "book", "german", "raised", "dropped")),
    "log_N": ((7, 8), ("plain", "comma", "book", "german", "raised")),
    "log_r": ((6, 7), ("plain", "book")),
    "log_k1": ((7, 8), ("plain", "book", "german", "tens", "barred")),
    "log_k2": ((7, 8), ("plain", "book", "raised", "tens", "barred")),
    "M": ((0, 1, 3), ("plain", "comma", "spaced", "english", "dropped")),
    "N": ((0, 2), ("plain", "comma", "spaced", "english", "dropped")),
    "meridian_arc": ((1, 3), ("plain", "comma", "spaced", "dropped")),
    "degree_lon": ((0, 1, 2), ("plain", "comma", "spaced")),
    "degree_lat": ((2, 3), ("plain", "spaced", "dropped")),
    "second_lon": ((4, 5), ("plain", "comma", "dropped")),
}
HEADINGS = {
    "M": ("M", "Meridiankrümmungshalbmesser"),
    "N": ("N", "Grande normale"),
    "meridian_arc": ("B", "Meridianbogen"),
    "degree_lon": ("Deg. Par.", "Degré du parallèle"),
    "degree_lat": ("Deg. Mer.", "Breitengrad"),
    "second_lon": ("L",),
}
FILES = (
    "csv",
    "semicolons",
    "tsv",
    "aligned",
    "spaces",
    "markdown",
    "html",
    "latex",
    "xlsx",
    "lines",
)
ARGUMENTS = (
    "marked",
    "unmarked",
    "once",
    "once unmarked",
    "two columns",
    "two columns once",
    "decimal",
)


@dataclass
class Printed:
    data: bytes
    about: dict
    cells: int
    planted: dict = field(default_factory=dict)  # (argument, quantity): the right figure's digits
    slips: dict = field(default_factory=dict)  # a spoilt cell: what should stand there
    arguments: list = field(default_factory=list)
    # By (argument, number of the column): the cells that are not right, and those left empty.
    wrong: set = field(default_factory=set)
    empty: set = field(default_factory=set)


def displaced(cells, about):
    """A few rows that print the figures of the row below, if `displaced` says from where on."""
    first = int(about.get("displaced", 1) * len(cells))
    rows = range(first, min(first + 4, len(cells) - 2))
    return [cells[row + (row in rows)] for row in range(len(cells))]


def spoilt(text, chance, keep):
    """The digits with one slip in them, the first `keep` left alone."""
    while True:
        at = chance.randrange(keep, len(text))
        digit = chance.choice("0123456789")
        slip = chance.choice(
            (
                text[:at] + digit + text[at + 1 :],
                text[:at] + digit + text[at + 1 :],
                text[:at] + text[at + 1 : at + 2] + text[at] + text[at + 2 :],
            )
        )
        if slip != text and (slip[0] != "0" or text[0] == "0"):
            return slip


def random_table(seed, **fixed):
    chance = random.Random(seed)
    about = {
        "file": chance.choice(FILES),
        "arguments": chance.choice(ARGUMENTS),
        "ellipsoid": chance.choice(["bessel-jordan"] * 4 + ["WGS84", "intl", "krass", "clrk66"]),
        "rows": chance.choice((12, 18, 24, 36, 60)),
        "step": chance.choice((1, 5, 10, 10, 30, 60)),
        "blocks": chance.choice((1, 1, 2, 3)),
        "order": chance.choice(("up", "up", "up", "down", "shuffled")),
        "wrong": chance.choice((0, 0.05, 0.05, 0.1, 0.4)),
        "headings": chance.random() < 0.6,
        "furniture": chance.random() < 0.5,
        "abbreviated": chance.random() < 0.25,
        "differences": chance.random() < 0.25,
        "empty": chance.random() < 0.2,
        "stray": chance.random() < 0.15,
        "encoding": chance.choice(("utf-8", "utf-8", "utf-8-sig", "utf-16")),
    } | fixed
    kind, count = about["file"], about["rows"]
    if about["arguments"] == "decimal" and about["step"] < 30:
        about["step"] = 30
    if "once" in about["arguments"] and about["order"] == "shuffled":
        about["order"] = "up"
    if kind == "lines":
        about |= {"blocks": 1, "differences": False, "empty": False}
        about["order"] = about["order"].replace("shuffled", "up")
        about["arguments"] = about["arguments"].replace("two columns once", "once")
    if about["order"] == "shuffled":
        about |= {"blocks": 1, "differences": False, "abbreviated": False}
    arguments = minutes(chance.randrange(5, 86 - count * about["step"] // 60), count, about["step"])
    if about["order"] == "down":
        arguments.reverse()
    elif about["order"] == "shuffled":
        chance.shuffle(arguments)
    printed = Printed(b"", about, 0)
    printed.arguments, height = arguments, count // about["blocks"]
    columns, headings = _argument_columns(arguments, about, height, chance)
    about["columns"] = []
    for name in chance.sample(sorted(QUANTITIES), chance.choice((1, 1, 2, 3))):
        cells = _value_columns(name, arguments, printed, height, chance)
        columns += cells
        headings += [chance.choice(HEADINGS.get(name, (name.replace("_", " "),))), "Diff."][
            : len(cells)
        ]
    rows = [
        [c[block * height + row] for block in range(about["blocks"]) for c in columns]
        for row in range(height)
    ]
    lines = [headings * about["blocks"]] * about["headings"] + rows
    if about["furniture"]:
        lines = furnished(lines, height, about["headings"])
    printed.data = set_in(kind, lines, about["encoding"])
    return printed


def furnished(lines, height, headed):
    """With a title, a break between two pages, and page numbers."""
    middle = len(lines) - height // 2
    return [
        ["Tafel 4."],
        [],
        *lines[:middle],
        [],
        ["— 31 —"],
        ["Anhang. Hilfstafeln."],
        *lines[:1] * headed,
        *lines[middle:],
        ["32"],
    ]


def _argument_columns(arguments, about, height, chance):
    style = about["arguments"]
    parts = [divmod(int(x * 60), 60) for x in arguments]
    shown = [
        "once" not in style or row % height == 0 or d != parts[row - 1][0]
        for row, (d, _) in enumerate(parts)
    ]
    if style == "decimal":
        return [[f"{float(x):g}" for x in arguments]], ["Lat."]
    if style.startswith("two"):
        degrees = [str(d) * show for (d, _), show in zip(parts, shown, strict=True)]
        return [degrees, [str(m) for _, m in parts]], ["Grad", "Min."]
    marks = (
        ("{d} ", "{m:02}")
        if "unmarked" in style
        else chance.choice((("{d}° ", "{m}'"), ("{d}°", "{m:02}′")))
    )
    return [
        [
            (marks[0] * show + marks[1]).format(d=d, m=m)
            for (d, m), show in zip(parts, shown, strict=True)
        ]
    ], ["Breite"]


def _value_columns(name, arguments, printed, height, chance):
    about = printed.about
    places, notation = (chance.choice(options) for options in QUANTITIES[name])
    about["columns"].append((name, places, notation))
    right = [units(name, x, places, about["ellipsoid"]) for x in arguments]
    shorten = (
        about["abbreviated"] and notation in ("book", "german", "raised") and about["step"] <= 10
    )
    wrong = set(chance.sample(range(len(right)), round(about["wrong"] * len(right))))
    cells, column = [], len(about["columns"]) - 1
    for row, (x, number) in enumerate(zip(arguments, displaced(right, about), strict=True)):
        text = digits(number, places)
        if about["empty"] and row > 1 and chance.random() < 0.06:
            cells.append("")
            printed.empty.add((x, column))
            continue
        short = (
            shorten
            and row % height % 6
            and cells[-1]
            and text[:4] == digits(right[row - 1], places)[:4]
        )
        if row in wrong:
            printed.planted[x, name] = text
            keep = 4 if short or notation == "seventh" else notation == "barred"
            text = spoilt(text, chance, keep)
            if notation == "seventh" and len(text.lstrip("0")) <= places - 7:
                text = text[:4] + "7" + text[5:]
        if text != digits(right[row], places):
            printed.wrong.add((x, column))
        cell = figure(text, places, notation)
        cell = cell.partition(" ")[2] if short else cell
        if about["stray"] and chance.random() < 0.1 and cell[-4:].isdigit():
            cell = cell[:-2] + " " + cell[-2:]
        if row in wrong:
            sound = figure(printed.planted[x, name], places, notation)
            printed.slips[cell] = sound.partition(" ")[2] if short else sound
        cells.append(cell)
    printed.cells += sum(map(bool, cells))
    if not about["differences"]:
        return [cells]
    printed.cells += len(right) - 1
    return [cells, [str(abs(b - a)) for a, b in pairwise(right)] + [""]]


def mistakes(printed, report):
    """What the report gets wrong about a printed table."""
    problems = []
    if report.summary.cells != printed.cells:
        problems.append(f"{report.summary.cells} cells checked, not {printed.cells}")
    # A bare page number, or an argument with no figure beside it, may be named.
    if report.unchecked_columns or any(len(line.text) > 8 for line in report.unused_lines):
        problems.append(
            f"left out: {report.unused_lines[:2]} {[c.number for c in report.unchecked_columns]}"
        )
    planted = {
        (angle(x, "{d}°{m:02}′").removesuffix("00′"), name): text
        for (x, name), text in printed.planted.items()
    }
    for finding in report.findings:
        right = planted.pop((finding.argument, finding.quantity), None)
        if right is None:
            problems.append(f"accused: {finding}")
            continue
        figure = finding.correct + 10 * (finding.correct < 0)
        if f"{figure:f}".replace(".", "").lstrip("0") != right.lstrip("0"):
            problems.append(f"misread: {finding}, not {right}")
    return problems + [f"missed: {key}" for key in planted]


def bare(cell):
    """The digits of a cell, less the zeros at its head."""
    return "".join(filter(str.isdigit, cell)).lstrip("0")


def _holds_a_slip(words, printed):
    """Whether they are those words of a spoilt cell in which it is spoilt."""
    return any(
        f" {words} " in f" {cell} " and f" {words} " not in f" {right} "
        for cell, right in printed.slips.items()
    )


def failings(printed, report):
    """The report's failings by kind, whatever names it gave to the arguments and the columns."""
    slips = {bare(cell): right for cell, right in printed.slips.items()}
    blamed = {bare(finding.printed): finding.printed for finding in report.findings}
    recomputed = set()
    for table in report.tables:
        for at, column in enumerate(table.columns):
            for row, verdict in zip(table.rows, column.verdicts, strict=False):
                if verdict and column.quantity:
                    recomputed.add(bare(row.cells[at]))
                if verdict and verdict.status in ("last_digit", "wrong", "unreadable"):
                    blamed[bare(row.cells[at])] = row.cells[at]
    others = [cell for key, cell in blamed.items() if key not in slips]
    found = {
        "accused": [cell for cell in others if not _holds_a_slip(cell, printed)],
        "quoted in part": [cell for cell in others if _holds_a_slip(cell, printed)],
        "missed": [cell for cell in printed.slips if bare(cell) in recomputed - blamed.keys()],
        "passed by": [c for c in printed.slips if bare(c) not in recomputed | blamed.keys()],
        "miscorrected": [
            f"{finding.printed} to {finding.read}"
            for finding in report.findings
            if bare(finding.printed) in recomputed & slips.keys()
            and bare(finding.read).rstrip("0") != bare(slips[bare(finding.printed)]).rstrip("0")
        ],
        "unchecked": [column.name for column in report.unchecked_columns],
    }
    if report.summary.cells < printed.cells and not report.unchecked_columns:
        kind = "overlooked" if report.complete else "left out"
        found[kind] = [f"{printed.cells - report.summary.cells} of {printed.cells} cells"]
    return {kind: cells for kind, cells in found.items() if cells}
