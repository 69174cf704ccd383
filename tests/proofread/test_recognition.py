"""Working out what a table is."""

import random

import pytest
from proofread.printing import angle, column, minutes, mp, plain, replaced, simple, text_of

from hilfstafeln import InputError, check

X = minutes(20, 40, 60)


def table(*columns, headings=(), arguments=X):
    rows = zip(map(angle, arguments), *columns, strict=True)
    return text_of([headings] * bool(headings) + list(rows))


def described(report):
    return [(c.quantity, c.unit, c.power, c.places) for c in report.columns]


def test_quantity_unit_power_and_places():
    report = check(
        table(
            column("degree_lon", X, 3, factor=mp.mpf("0.001")),
            column("k1", X, 4, factor=10**5),
            column("N", X, 1, factor=mp.mpf("443.296") / 864),
            column("degree_lat", X, 1, factor=1 / mp.mpf("0.3048")),
            column("log_V", X, 10, "seventh"),
        )
    )
    assert [found[0] for found in described(report)] == [
        *("degree_lon", "k1", "N", "degree_lat", "log_V")
    ]
    assert [found[1:] for found in described(report)][:4] == [
        *(("km", 0, 3), ("″/m", 5, 4), ("toise", 0, 1), ("ft", 0, 1))
    ]
    assert (described(report)[4][2:], report.findings) == ((7, 3), [])


@pytest.mark.parametrize("ellipsoid", ["bessel-jordan", "WGS84", "intl", "krass", "clrk66"])
@pytest.mark.parametrize("name", ["log_V", "log_M", "meridian_arc"])
def test_with_nearly_half_of_the_cells_wrong(name, ellipsoid):
    chance = random.Random(name + ellipsoid)
    cells = column(
        name, X, 10 if name == "log_V" else 7 if "log" in name else 4, ellipsoid=ellipsoid
    )
    wrong = sorted(chance.sample(range(40), 19))
    for row in wrong:
        cells[row] = replaced(cells[row], -chance.randrange(1, 8))
    report = check(table(cells))
    assert (report.columns[0].quantity, report.ellipsoid.name) == (name, ellipsoid)
    assert [finding.line - 1 for finding in report.findings] == wrong


@pytest.mark.parametrize(
    ("heading", "name"),
    [
        ("Meridiankrümmungshalbmesser", "M"),
        ("Grande normale", "N"),
        ("Length of a degree of longitude", "degree_lon"),
    ],
)
def test_a_heading_settles_what_one_row_cannot(heading, name):
    report = check(table(column(name, [50], 0), headings=["φ", heading], arguments=[50]))
    assert (report.columns[0].quantity, report.summary.exact) == (name, 1)


def test_the_figures_overrule_a_heading():
    (found,) = check(table(column("log_N", X, 7), headings=["φ", "log M"])).columns
    assert (found.quantity, "whatever the heading" in found.remark) == ("log_N", True)


def test_the_options_overrule_the_figures():
    data = table(column("log_N", X, 7, ellipsoid="intl"), column("log_M", X, 7, ellipsoid="intl"))
    assert check(data).passed
    report = check(data, ellipsoid="WGS84")
    assert (report.ellipsoid.name, report.passed) == ("WGS84", False)
    report = check(data, columns="log_r,-")
    assert ([c.quantity for c in report.columns], report.passed) == (["log_r"], False)


def test_a_unit_in_the_columns():
    data = table(column("degree_lon", X, 3, factor=mp.mpf("0.001")))
    assert check(data, columns="degree_lon:km").summary.exact == 40
    assert not check(data, columns="degree_lon:mi").passed


def test_an_unknown_column_is_named_and_never_called_free_of_errors(run):
    strange = [plain(str(int(10**6 * mp.exp(x / 30))), 6) for x in map(int, X)]
    outcome = run("check", "-", stdin=table(column("log_N", X, 7), strange))
    assert "column 2: not checked" in outcome.out
    assert "Not checked: 1 column." in outcome.out
    assert "no errors" not in outcome.out


def test_two_readings_that_are_equally_good():
    def halves(one, other):
        return table([pair[row % 2] for row, pair in enumerate(zip(one, other, strict=True))])

    with pytest.raises(InputError, match="--columns"):
        check(halves(column("log_N", X, 7), column("log_M", X, 7)))
    mixed = halves(column("log_N", X, 7), column("log_N", X, 7, ellipsoid="intl"))
    with pytest.raises(InputError, match="--ellipsoid"):
        check(mixed)
    assert check(mixed, ellipsoid="intl").summary.wrong == 20


def test_additaments_by_the_side_at_another_latitude():
    sides = range(10_000, 130_000, 10_000)
    r = int(column("r", [20], 0)[0])
    rows = [[f"{s:_}".replace("_", " "), f"{s**3 / (6 * r * r):.4f}"] for s in sides]
    report = check(text_of(rows), at={"phi": 20})
    assert (report.columns[0].quantity, report.summary.exact) == ("linear_additament", 12)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"columns": "log_N,log_M,log_r"}, "names 3 columns"),
        ({"columns": "log_X"}, "log_X"),
        ({"columns": "linear_additament"}, "no function of this table's argument"),
        ({"ellipsoid": "besel"}, "bessel"),
        ({"tolerance": -1}, "tolerance"),
    ],
)
def test_options_that_cannot_be_used(options, cause):
    with pytest.raises(InputError, match=cause):
        check(text_of(simple()), **options)
