"""Pages as they are typed and scanned. Each has one misprint, which must be all that is found."""

from fractions import Fraction
from itertools import pairwise

import pytest
from proofread.printing import angle, column, errata, minutes, replaced, simple, text_of, units

from hilfstafeln import check

X = minutes(48, 24)
LOG_M, LOG_N = (column(name, X, 8, "german") for name in ("log_M", "log_N"))
WRONG = [*LOG_N[:8], replaced(LOG_N[8]), *LOG_N[9:]]
FOUND = [("49°20′", WRONG[8], LOG_N[8], "digit_replaced")]
ROWS = [[angle(x), m, n] for x, m, n in zip(X, LOG_M, WRONG, strict=True)]


def once(x, pattern="{d}° {m:2}'", rest="    {m:2}'"):
    return angle(x, pattern if x.denominator == 1 else rest)


def lines(rows, gap="   "):
    return "".join(gap.join(row) + "\n" for row in rows)


def side_by_side(rows, blocks=2):
    height = -(-len(rows) // blocks)
    return [[cell for row in rows[at::height] for cell in row] for at in range(height)]


def by(written):
    return [[written(x), *row[1:]] for x, row in zip(X, ROWS, strict=True)]


ONCE = by(once)
TWO = [[once(x, "{d}", ""), angle(x, "{m}"), *row[1:]] for x, row in zip(X, ROWS, strict=True)]
HEAD = "  Breite φ      log M          log N\n"
PAGES = {
    "title, running head and page numbers": (
        "[14]        Anhang. Hülfstafeln.\n\nKrümmungs-Halbmesser (vgl. § 38, S. 230).\n\n"
        f"{HEAD}{lines(ONCE[:12])}\n\f    Handb. d. Vermessungskunde. 4. Aufl. III. Bd.   15\n"
        f"\n{HEAD}{lines(ONCE[12:])}\n          — 16 —\n"
    ),
    "rules": f"{HEAD}{'-' * 40}\n{lines(ONCE[:6])}\n{lines(ONCE[6:])}{'=' * 40}\n",
    "single spaces": lines(ROWS, " "),
    "single spaces, the degree once": lines([[r[0].strip(), *r[1:]] for r in ONCE], " "),
    "blocks": lines(side_by_side(ONCE)),
    "blocks parted by a rule": lines([[*r[:3], "|", *r[3:]] for r in side_by_side(ONCE)]),
    "blocks with a short last one": lines(side_by_side(ROWS, 5)),
    "blocks with a short last one, in cells": lines(side_by_side(ROWS, 5), "\t"),
    "blocks that begin within a degree": lines(side_by_side(ONCE, 3), "\t"),
    "blocks on two pages": lines([*side_by_side(ONCE[:12]), ["Seite 2"], *side_by_side(ONCE[12:])]),
    "blocks with a heading between": lines(
        [*side_by_side(ONCE)[:8], ["(Fortsetzung)"], *side_by_side(ONCE)[8:]], ";"
    ),
    "two columns": lines([["Grad", "Min.", "log M", "log N"], *TWO], ";"),
    "two columns in blocks": lines(side_by_side(TWO), "\t"),
    "the degree as a heading": "".join(
        f"φ = {48 + d}°\n" + lines([[f"{10 * m}'", *ROWS[6 * d + m][1:]] for m in range(6)])
        for d in range(4)
    ),
    "ditto for the degree": lines(by(lambda x: once(x, rest="„ {m}'"))),
    "descending": lines(ROWS[::-1]),
    "out of order": lines(ROWS[12:] + ROWS[5:12] + ROWS[:5]),
    "the argument at both margins": lines([[*row, row[0]] for row in ROWS]),
    "the argument last": lines([[*row[1:], row[0]] for row in ROWS], "\t"),
    "dot leaders": lines([[row[0], ". . . . .", *row[1:]] for row in ROWS], " "),
    "one cell a line": "φ\nlog M\nlog N\n" + lines(ONCE, "\n"),
    "one cell a line, with empty lines": lines(ROWS, "\n\n"),
    "one column after the other": "\n".join(
        f"{heading}\n" + "\n".join(cells) + "\n"
        for heading, cells in zip(
            ("Breite", "log M", "log N"), zip(*ONCE, strict=True), strict=True
        )
    ),
    "the argument above its row": "".join(f"{x.strip()}\n{m} {n}\n" for x, m, n in ONCE),
    "full-width digits": lines([["４８°　０′", *ROWS[0][1:]], *ROWS[1:]], ";"),
    "on its side": lines(
        [
            [name, *cells]
            for name, cells in zip(("φ", "log M", "log N"), zip(*ROWS, strict=True), strict=True)
        ],
        "\t",
    ),
    "a box": lines([["│", " │ ".join(row), "│"] for row in ROWS], " "),
    "colons": lines(by(lambda x: angle(x, "{d}:{m:02}")), ";"),
    "degrees.minutes": lines(by(lambda x: angle(x, "{d},{m:02}")), ";"),
    "with seconds": lines(by(lambda x: angle(x, "{d}° {m}′ 0″"))),
    "three columns": lines(by(lambda x: angle(x, "{d};{m};0")), ";"),
    "rounded decimal degrees": lines(by(lambda x: f"{float(x):.4f}"), ";"),
    "a spreadsheet's decimal degrees": lines(
        by(lambda x: f"{float(x):.15g}".replace(".", ",")), ";"
    ),
    "a spreadsheet's margins": "sep=;\n;;;;;\n;Tafel 3;;;;\n;;;;;\n"
    + lines([["", *row, "", ""] for row in [["φ", "log M", "log N"], *ROWS]], ";")
    + ";;;;;\n",
    "two lines of headings": lines(
        [["Geogr.", "Meridian", "Querkrümmung"], ["Breite", "log M", "log N"], *ROWS], "\t"
    ),
}


@pytest.mark.parametrize("name", PAGES)
def test_a_page(name):
    assert errata(PAGES[name], cells=48) == FOUND


def test_the_rows_own_numbers_are_not_taken_for_the_argument():
    report = check(lines([[str(at), *row] for at, row in enumerate(ROWS, 1)], ";").encode())
    assert [(f.argument, f.printed, f.read, f.kind) for f in report.findings] == FOUND


def test_southern_latitudes_and_the_equator():
    arguments = [Fraction(step, 2) for step in range(-6, 7)]
    cells = column("degree_lon", arguments, 2)
    rows = [["-" * (x < 0) + angle(abs(x)), cell] for x, cell in zip(arguments, cells, strict=True)]
    rows[5][1] = replaced(rows[5][1])
    assert errata(text_of(rows), 13) == [("-0°30′", rows[5][1], cells[5], "digit_replaced")]


def test_gon():
    cells = column("log_N", [Fraction(9 * gon, 10) for gon in range(50, 62)], 7, "comma")
    rows = [[f"{gon}g", cell] for gon, cell in enumerate(cells, 50)]
    rows[3][1] = replaced(cells[3])
    assert errata(text_of(rows), 12) == [("53g", rows[3][1], cells[3], "digit_replaced")]


@pytest.mark.parametrize("gap", ["\t", "   "])
def test_double_entry(gap):
    cells = [column("log_N", minutes(degree, 6), 7) for degree in range(45, 52)]
    right, cells[2][3] = cells[2][3], replaced(cells[2][3])
    found = [("47°30′", cells[2][3], right, "digit_replaced")]
    across = [["φ", *(f"{10 * m}'" for m in range(6))]]
    across += [[f"{degree}°", *row] for degree, row in enumerate(cells, 45)]
    assert errata(lines(across, gap), 42) == found
    assert errata(lines(zip(*across, strict=True), gap), 42) == found


def test_units_and_ditto_marks_between_the_figures():
    arguments = range(40, 52)
    lat, lon = (column(name, arguments, 1, "comma") for name in ("degree_lat", "degree_lon"))
    rows = [[f"{x}°", a, "„", b, "„"] for x, a, b in zip(arguments, lat, lon, strict=True)]
    rows[0][2] = rows[0][4] = "Meter"
    rows[4][3] = replaced(lon[4])
    for gap in (" ", "   ", "\t"):
        assert errata(lines(rows, gap), 24) == [("44°", rows[4][3], lon[4], "digit_replaced")]


def test_differences_between_the_lines():
    right = [units("log_N", x, 7) for x in X]
    page = [f"{row[0]:8}  {row[1]}" for row in simple(start=48, count=24)]
    steps = [f"{b - a:26}" for a, b in pairwise(right)]
    steps[5] = replaced(steps[5])
    text = "".join(f"{line}\n{step}\n" for line, step in zip(page, [*steps, ""], strict=True))
    assert errata(text, 47) == [
        ("48°50′", steps[5].strip(), str(right[6] - right[5]), "digit_replaced")
    ]


def test_two_tables_in_one_file():
    arcs = [[str(x), *column("meridian_arc", [x], 3, "spaced")] for x in range(30, 42)]
    text = f"Tafel I\n{HEAD}{lines(ROWS)}\nTafel II. Meridianbogen\n{lines(arcs)}"
    assert errata(text, 60) == FOUND


def test_empty_cells_do_not_shift_their_neighbours():
    rows = [[f"{row[0]:8}", *row[1:]] for row in ROWS]
    rows[3][1], rows[15][2], rows[8][1] = " " * len(LOG_M[0]), "", "—".center(len(LOG_M[0]))
    for gap in (";", "   "):
        assert errata(lines(rows, gap), 45) == FOUND
    assert "3 cells are empty." in check(lines(rows).encode()).notes


def test_a_doubled_row_is_checked_each_time():
    report = check(lines([*ROWS[:9], [*ROWS[8][:2], LOG_N[8]], *ROWS[9:]]).encode())
    assert (report.summary.cells, [finding.line for finding in report.findings]) == (50, [9])
    assert "49°20′" in report.notes[0]


def test_a_row_that_is_left_out_is_named():
    assert "50°30′" in " ".join(check(lines(ROWS[:15] + ROWS[16:]).encode()).notes)


@pytest.mark.parametrize(
    "intruder", ["log a = 6,804 6434·637", "6,805 4501·1", "x?%/ 6,8~5 44#6 ;; 6,80 ?12'4"]
)
@pytest.mark.parametrize("gap", ["\t", "   "])
def test_a_line_with_figures_that_is_no_row_is_named(intruder, gap):
    report = check(lines([*ROWS[:12], [intruder], *ROWS[12:]], gap).encode())
    assert [line.line for line in report.unused_lines] == [13]
    assert (report.summary.cells, len(report.findings)) == (48, 1)
