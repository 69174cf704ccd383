import json
from decimal import Decimal

import pytest
from proofread.printing import ELLIPSOIDS, angle, column, minutes, mp, replaced, text_of

from hilfstafeln import InputError, identify

QUADRANT = minutes(0, 540)
AXES = "a=6377397.155 b=6356078.963"


def table(arguments, *columns):
    return text_of(zip(map(angle, arguments), *columns, strict=True))


@pytest.mark.parametrize(
    ("computed_on", "name", "other"),
    [("axes", AXES, "bessel-jordan"), ("bessel-jordan", "bessel-jordan", AXES)],
)
def test_ten_places_tell_the_quoted_axes_from_jordans_constants(computed_on, name, other):
    result = identify(table(QUADRANT, column("log_V", QUADRANT, 10, ellipsoid=computed_on)))
    exact = {candidate.ellipsoid.name: candidate.exact for candidate in result.candidates}
    assert (result.candidates[0].ellipsoid.name, exact[name], exact[other]) == (name, 540, 498)
    assert other not in [ellipsoid.name for ellipsoid in result.indistinguishable]


def test_seven_places_do_not_and_log_v_says_nothing_of_a():
    result = identify(table(QUADRANT, column("log_V", QUADRANT, 7)))
    alike = {ellipsoid.name for ellipsoid in result.indistinguishable}
    assert alike >= {"bessel-jordan", "bessel-schreiber", "bessel", AXES}
    assert "WGS84" not in alike
    assert result.fit.a is None
    assert "cannot tell" in result.notes[0]
    assert "log V says nothing of a" in result.notes[1]


@pytest.mark.parametrize("ellipsoid", ["krass", "unheard of"])
def test_the_fit_is_undisturbed_by_misprints(ellipsoid):
    arguments = range(0, 90)
    cells = column("N", arguments, 2, ellipsoid=ellipsoid)
    for row in range(0, 90, 4):
        cells[row] = replaced(cells[row], -2 - row % 7)
    result = identify(table(arguments, cells))
    a, e2 = (Decimal(str(constant)) for constant in ELLIPSOIDS[ellipsoid])
    fit = result.fit
    assert abs(fit.a - a) < 4 * fit.a_uncertainty < Decimal("0.005")
    assert abs(fit.e2 - e2) < 4 * fit.e2_uncertainty < Decimal("3e-9")
    assert ("No known ellipsoid" in result.notes[0]) == (ellipsoid == "unheard of")


def test_a_slightly_different_mile():
    arguments, mile = range(0, 90), 63360 / mp.mpf("39.370432")
    columns = [
        column(name, arguments, 3, ellipsoid="clrk66", factor=1 / mile)
        for name in ("degree_lon", "degree_lat")
    ]
    result = identify(table(arguments, *columns))
    assert (result.candidates[0].ellipsoid.name, result.candidates[0].exact) == ("clrk66", 180)
    assert "slightly different mile: one of 1609.329 m" in result.notes[0]


def test_a_table_that_rests_on_no_ellipsoid():
    rows = [[f"{x}°", f"{float(mp.sin(mp.radians(x))):.7f}"] for x in range(40)]
    with pytest.raises(InputError, match="depends on the ellipsoid"):
        identify(text_of(rows))


def test_the_command(run):
    data = table(range(80), column("log_M", range(80), 8, ellipsoid="intl"))
    document = json.loads(run("identify", "-", "--format", "json", stdin=data).out)
    assert (
        document["candidates"][0].items() >= {"ellipsoid": "intl", "exact": 80, "cells": 80}.items()
    )
    assert abs(Decimal(document["fit"]["a"]) - 6378388) < 4 * Decimal(
        document["fit"]["a_uncertainty"]
    )
    assert "The table is on intl" in run("identify", "-", stdin=data).out


def test_a_stated_table(run):
    factors = (mp.sin(mp.radians(x)) ** 3 for x in range(5, 85, 2))
    rows = [
        [f"{x}°", *column("N", [x], 2, ellipsoid="intl", factor=factor)]
        for x, factor in zip(range(5, 85, 2), factors, strict=True)
    ]
    outcome = run("identify", "-", "--as", "N*sin(phi)^3", stdin=text_of(rows))
    assert "The table is on intl" in outcome.out
