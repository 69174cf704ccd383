"""Every cell of every table, from the CSV that a user gets."""

import csv
from fractions import Fraction
from itertools import pairwise

import pytest
from flint import arb
from oracle import JORDAN, Point, ball, correctly_rounded, log10, radians

import hilfstafeln
from hilfstafeln.appendix.catalogue import NAMES

ELLIPSOIDS = {
    "bessel-jordan": JORDAN,
    "WGS84": {"a": "6378137", "rf": "298.257223563"},
    "sphere": {"a": "6370997", "b": "6370997"},
}


def additament(sigma):
    return 10**7 * (log10(sigma) - log10(sigma.sin()))


def by_latitude(figures, x, name):
    p = Point(figures, x)
    return log10(p.radius(name[6:])) if name.startswith("log_R_") else p[name]


def by_log_s(figures, x, name):
    p, s = Point(figures, 50), arb(10) ** ball(x)
    A = additament(s / p.r)
    seconds = ball(x) + log10(p.rho / p.r)
    return {"s": s, "additament": A, "double_additament": 2 * A, "log_seconds": seconds}[name]


def by_log_sigma(figures, x, name):
    sigma = arb(10) ** ball(x)
    return {"additament_angle": additament(sigma), "central_angle": sigma / radians("1/3600")}[name]


def by_angle(figures, x, name):
    if x == 0:
        return log10(radians("1/3600"))
    return log10({"S": radians(x).sin(), "T": radians(x).tan()}[name] / ball(x * 3600))


def by_k(figures, k, name):
    if name == "log_inv_1me2":
        return 2 * log10(Point(figures).V)
    if name.startswith("log_"):
        return log10(by_k(figures, k, name[4:]))
    p, k = Point(figures), int(k)
    terms = {"power_W": p.e2**k / 2, "power_V": -((-p.ep2) ** k) / 2, "fourier_V": -((-p.n) ** k)}
    if name.removesuffix("2") in terms:
        return p.mu7 * terms[name.removesuffix("2")] / k * (1 + name.endswith("2"))
    mean = {"mean_log_V": (p.a + p.b) / (2 * p.b), "mean_log_W": (p.a + p.b) / (2 * p.a)}
    return 10**7 * log10(mean[name]) if name in mean else p[name]


JUDGES = {
    "latitude": by_latitude,
    "log_s": by_log_s,
    "log_sigma": by_log_sigma,
    "angle": by_angle,
    "k": by_k,
    "s": lambda figures, s, name: ball(s) ** 3 / (6 * Point(figures, 50).r ** 2),
    "asymmetry": lambda figures, x, name: ball(int(name[9:]) * x**2 / (60 * 6370**2)),
}


def argument(text):
    fields = text.replace("d", " ").replace("m", " ").replace("s", "").split()
    return sum(Fraction(field) / 60**i for i, field in enumerate(fields))


def units(text):
    return int(text.replace(".", "")) if text else None


def sign(compute):
    size = correctly_rounded(compute, 60)
    return None if size is None else (size > 0) - (size < 0)


@pytest.mark.parametrize("ellipsoid", ELLIPSOIDS)
@pytest.mark.parametrize("name", NAMES)
def test_every_cell_is_arbs(name, ellipsoid):
    head, *rows = csv.reader(hilfstafeln.table(name, ellipsoid=ellipsoid).render("csv").split())
    columns = dict(zip(head, zip(*rows, strict=True), strict=True))
    arguments = [argument(text) for text in columns.pop(head[0])]
    if f"{head[0]}_deg" in columns:
        degrees = map(Fraction, columns.pop(f"{head[0]}_deg"))
        assert all(abs(x - y) < 1e-10 for x, y in zip(degrees, arguments, strict=True))

    def truth(x, column):
        return lambda: JUDGES[head[0]](ELLIPSOIDS[ellipsoid], x, column)

    assert columns
    for column, cells in columns.items():
        places = max(len(cell.partition(".")[2]) for cell in cells)
        if column.startswith("diff_"):
            printed = [*map(units, columns[column[5:]]), None]
            expected = [None if None in (x, y) else y - x for x, y in pairwise(printed)]
        elif column.startswith("sign_"):
            expected = [sign(truth(x, column[5:])) for x in arguments]
        else:
            expected = [correctly_rounded(truth(x, column), places) for x in arguments]
        assert list(map(units, cells)) == expected, column
        assert all(len(cell.partition(".")[2]) == places for cell in cells if cell)
        assert not any(cell.startswith("-") and units(cell) == 0 for cell in cells)
