import json
import random
import re
from decimal import Decimal
from math import comb

import pytest
from pages import pages_of
from PIL import Image, ImageDraw
from proofread.printing import (
    angle,
    column,
    minutes,
    mp,
    plain,
    replaced,
    tabulated,
    text_of,
    units,
)

from hilfstafeln import InputError, compare
from hilfstafeln.analysis.descent.chance import at_least
from hilfstafeln.typeset.markup.pdf import find_engine
from hilfstafeln.typeset.reports.comparisons import formatted

X = minutes(45, 30)
RIGHT = column("log_N", X, 7)


def table(cells, arguments=X, gap="\t"):
    return text_of([[angle(x), c] for x, c in zip(arguments, cells, strict=True) if c], gap)


def spoilt(cells, **digits):
    return [
        replaced(cell, digits[f"row{row}"]) if f"row{row}" in digits else cell
        for row, cell in enumerate(cells)
    ]


def statuses(comparison):
    return [(finding.argument, finding.status) for finding in comparison.findings]


ORIGINAL = spoilt(RIGHT, row3=-2, row6=-3, row9=-2)
REPRINT = spoilt(RIGHT, row6=-3, row9=-4, row12=-2)
REPRINT[15] = ""
STATUSES = [
    ("45°30′", "corrected"),
    ("46°", "inherited"),
    ("46°30′", "changed"),
    ("47°", "introduced"),
    ("47°30′", "missing"),
]


def test_each_status():
    comparison = compare(table(ORIGINAL), table(REPRINT))
    assert statuses(comparison) == STATUSES
    introduced = comparison.findings[3]
    assert (introduced.original, introduced.reprint) == (RIGHT[12], REPRINT[12])
    assert introduced.correct == Decimal(RIGHT[12])


def test_whatever_the_layout_range_and_notation():
    other = column("log_M", X, 7, "comma")
    rows = [
        [angle(x), m, n.replace(".", ",")[:5] + " " + n[5:]]
        for x, m, n in zip(X, other, REPRINT, strict=True)
        if n
    ]
    comparison = compare(table(ORIGINAL), text_of(rows[22:1:-1], "   "))
    assert statuses(comparison) == STATUSES
    assert "Only in the reprint, and not compared: log_M." in comparison.notes


def test_fewer_places():
    original = spoilt(column("log_N", X, 9), row3=-1, row6=-5)
    reprint = spoilt(RIGHT, row6=-3, row12=-2)
    comparison = compare(table(original), table(reprint))
    assert statuses(comparison) == [("46°", "inherited"), ("47°", "introduced")]


def test_a_logarithm_with_and_without_its_tens():
    book = spoilt(column("log_k1", X, 7), row6=-3)
    modern = [str(Decimal(cell) - 10) for cell in book]
    assert statuses(compare(table(book), table(modern))) == [("46°", "inherited")]


def test_metres_and_kilometres():
    metres = spoilt(column("degree_lon", X, 1), row6=-3)
    kilometres = [str(Decimal(cell).scaleb(-3)) for cell in metres]
    assert statuses(compare(table(metres), table(kilometres))) == [("46°", "inherited")]


def test_columns_that_cannot_be_recomputed_are_compared_with_each_other():
    cells = [plain(str(int(10**6 * mp.exp(row / 7))), 6) for row in range(30)]
    comparison = compare(table(cells), table(spoilt(cells, row4=-3), gap=";"))
    assert statuses(comparison) == [("45°40′", "changed")]
    assert comparison.findings[0].correct is None


def careless(seed, arguments):
    chance = random.Random(seed)
    errors = [chance.choice([0] * 8 + [1, -1]) for _ in arguments]
    return [plain(str(units("log_N", x, 7) + e), 7) for x, e in zip(arguments, errors, strict=True)]


def test_copying_is_told_from_chance():
    arguments = minutes(30, 200)
    first, second = (table(careless(seed, arguments), arguments) for seed in (1, 2))
    assert compare(first, first).chance.beyond_chance
    apart = compare(first, second).chance
    assert (apart.shared > 0, apart.beyond_chance) == (True, False)


def test_the_probability_is_poissons():
    binomial = sum(comb(10**4, k) * 2e-4**k * (1 - 2e-4) ** (10**4 - k) for k in range(5, 60))
    assert at_least(5, 2.0) == pytest.approx(binomial, rel=2e-3)


def test_tables_with_nothing_in_common():
    with pytest.raises(InputError, match="no cell in common"):
        compare(table(RIGHT), table(column("log_M", X, 7)))


def test_the_command(run, tmp_path):
    (tmp_path / "old").write_bytes(table(ORIGINAL))
    outcome = run("compare", tmp_path / "old", "-", "--format", "json", stdin=table(REPRINT))
    assert outcome.status == 1
    assert json.loads(outcome.out)["findings"][1].items() >= {
        "argument": "46°",
        "quantity": "log_N",
        "original": ORIGINAL[6],
        "reprint": ORIGINAL[6],
        "correct": RIGHT[6],
        "status": "inherited",
    }.items()  # fmt: skip
    (tmp_path / "old").write_bytes(table(RIGHT))
    outcome = run("compare", tmp_path / "old", "-", stdin=table(RIGHT))
    assert (outcome.status, "They share no error" in outcome.out) == (0, True)


def test_side_by_side():
    comparison = compare(table(ORIGINAL), table(REPRINT), stated="log_N")
    assert statuses(comparison) == STATUSES
    page = formatted(comparison, "html")
    parallel = page.partition("<h2>Side by side")[2]
    assert re.findall(r'class="marked status (\w+)"', parallel) == [s for _, s in STATUSES]
    assert (parallel.count('<th scope="row">'), parallel.count("<mark>")) == (30, 1 + 6)
    lines = "".join(pages_of(formatted(comparison, "tex"))).splitlines()
    assert any(re.search(rf"{RIGHT[12]} +{REPRINT[12]} +introduced", line) for line in lines)


def test_a_witness_that_is_a_scan_has_cuttings(tmp_path):
    """Also of the cell that it has right."""
    scanned, typed = (tabulated(range(21, 29), 5, mp.log10) for _ in "12")
    scanned[2][1], typed[5][1] = replaced(scanned[2][1]), replaced(typed[5][1])
    image = Image.new("L", (330, 400), 255)
    for at, row in enumerate(scanned):
        ImageDraw.Draw(image).text((40, 30 + 42 * at), "      ".join(row), font_size=30)
    image.save(tmp_path / "page.png")
    comparison = compare(tmp_path / "page.png", text_of(typed), stated="log10(x)")
    assert statuses(comparison) == [("23", "corrected"), ("26", "introduced")]
    assert formatted(comparison, "html").count('<img src="data:image/jpeg') == 2
    assert "includegraphics" not in formatted(comparison, "tex")
    if find_engine():
        assert formatted(comparison, "pdf").count(b"/DCTDecode") == 2


def test_an_angle_in_seconds_and_in_degrees_minutes_and_seconds():
    seconds = [int(mp.nint(mp.degrees(mp.atan(mp.mpf(x) / 50)) * 360000)) for x in range(1, 31)]
    seconds[7] += 300
    as_dms = [f"{n // 360000}°{n // 6000 % 60:02}′{n % 6000 / 100:05.2f}″" for n in seconds]
    files = (
        text_of(enumerate(cells, 1)) for cells in (as_dms, [plain(str(n), 2) for n in seconds])
    )
    assert statuses(compare(*files, stated="rho*atan(x/50)")) == [("8", "inherited")]
