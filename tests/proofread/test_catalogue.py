"""Statistical tables and zonal harmonics, computed here without the product, name themselves."""

import math
import subprocess
import sys

import mpmath
import pytest

import hilfstafeln

FREEDOMS = [*range(1, 21), 24, 30, 40, 60, 120]


def checked(tmp_path, heads, arguments, cell, planted):
    """The quantities found, where one cell is off by 30 units."""
    lines = ["\t".join(heads)]
    for x in arguments:
        cells = [cell(x, j) + 0.03 * ((x, j) == planted) for j in range(len(heads) - 1)]
        lines.append("\t".join([str(x), *(f"{y:.3f}" for y in cells)]))
    (tmp_path / "table.tsv").write_text("\n".join(lines))
    report = hilfstafeln.check(tmp_path / "table.tsv")
    cells = len(arguments) * (len(heads) - 1)
    assert (report.summary.cells, report.summary.exact) == (cells, cells - 1)
    return [column.quantity for column in report.columns]


def quantile(density, p, start):
    """By Simpson's rule and Newton's method; the variate is u², which smooths the start."""

    def below(u, n=200):
        weights = ((2 + i % 2 * 2 - (i == n)) for i in range(1, n + 1))
        terms = (w * slope(u * i / n) for i, w in enumerate(weights, 1))
        return (slope(1e-9) + sum(terms)) * u / n / 3

    def slope(u):
        return 2 * u * density(u * u)

    u = start**0.5
    for _ in range(9):
        u -= (below(u) - p) / slope(u)
    return u * u


def f_quantile(p, m, k):
    size = math.exp(math.lgamma((m + k) / 2) - math.lgamma(m / 2) - math.lgamma(k / 2))
    return k / m * quantile(lambda r: size * r ** (m / 2 - 1) / (1 + r) ** ((m + k) / 2), p, m / k)


def test_t_by_both_tails(tmp_path):
    def t(k, j):
        return f_quantile((0.8, 0.9, 0.95)[j], 1, k) ** 0.5

    found = checked(tmp_path, ["n", "20%", "10%", "5%"], FREEDOMS[1:], t, (7, 1))
    assert found == ["tinv(0.9,x)", "tinv(0.95,x)", "tinv(0.975,x)"]


def test_chi_square(tmp_path):
    def chi2(k, j):
        size = 1 / (2 ** (k / 2) * math.gamma(k / 2))
        return quantile(lambda x: size * x ** (k / 2 - 1) * math.exp(-x / 2), (0.1, 0.95)[j], k)

    found = checked(tmp_path, ["df", "χ² .90", "χ² .05"], FREEDOMS, chi2, (12, 0))
    assert found == ["chi2inv(0.1,x)", "chi2inv(0.95,x)"]


def test_f(tmp_path):
    def f(k, j):
        return f_quantile(0.95, (2, 4, 12)[j], k)

    found = checked(tmp_path, ["df2", "2", "4", "12"], FREEDOMS[3:], f, (9, 2))
    assert found == ["finv(0.95,2,x)", "finv(0.95,4,x)", "finv(0.95,12,x)"]


@pytest.mark.parametrize("argument", ["x", "cos(sigma)"])
def test_legendres_polynomials(tmp_path, argument):
    def p(x, j):
        x = x if argument == "x" else math.cos(math.radians(x))
        return ((5 * x**3 - 3 * x) / 2, (35 * x**4 - 30 * x**2 + 3) / 8)[j]

    xs = [n / 40 for n in range(41)] if argument == "x" else range(0, 181, 4)
    found = checked(tmp_path, ["arg", "P3", "P4"], xs, p, (xs[9], 1))
    assert found == [f"legendre(3,{argument})", f"legendre(4,{argument})"]


def test_without_the_extra_a_table_of_j0_is_told_of_it(tmp_path):
    rows = (f"{n / 10} {float(mpmath.besselj(0, n / 10)):.5f}\n" for n in range(51))
    (tmp_path / "j0.txt").write_text("x J0\n" + "".join(rows))
    program = "import sys; sys.modules['flint'] = None; from hilfstafeln.cli import main; main()"
    command = [sys.executable, "-c", program, "check", tmp_path / "j0.txt"]
    assert b"pip install python-flint" in subprocess.run(command, capture_output=True).stdout
