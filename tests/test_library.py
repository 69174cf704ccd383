import decimal
import sys
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from fractions import Fraction

import mpmath
import pytest
from oracle import JORDAN, Point, correctly_rounded

import hilfstafeln
from hilfstafeln import InputError, table, value


def test_the_callers_settings_neither_matter_nor_change(monkeypatch):
    monkeypatch.setattr(mpmath.mp, "prec", 7)
    monkeypatch.setattr(mpmath.iv, "prec", 9)
    with decimal.localcontext(prec=2, rounding=decimal.ROUND_UP, traps=[decimal.Inexact]):
        assert str(value("log_V", 48, 30)) == "0.000652292572625701122572907194"
        assert str(table("meridian-arcs", 50, 50)["meridian_arc"][0]) == "5540279.542"
    assert (mpmath.mp.prec, mpmath.iv.prec) == (7, 9)


def test_threads_at_different_precisions():
    tasks = [(name, 7 * i % 89, 13 * i % 700) for i in range(90) for name in ("log_k1", "N")]
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(8) as pool:
            results = list(pool.map(lambda task: value(*task), tasks))
    finally:
        sys.setswitchinterval(interval)
    for (name, x, places), result in zip(tasks, results, strict=True):
        expected = correctly_rounded(lambda: Point(JORDAN, x)[name], places)  # noqa: B023
        assert Fraction(result) * 10**places == expected


def test_a_table_by_rows_and_by_columns():
    rows = table(["log_V", "k5"], "89°", 90, "30′", places=4)
    assert "k5" in rows
    assert rows.columns == ("log_V", "k5")
    assert rows.arguments == (89, Fraction(179, 2), 90)
    assert rows["k5"] == (value("k5", 89, 4), value("k5", 89.5, 4), None)
    assert list(rows)[-1] == (90, {"log_V": Decimal("0.0000"), "k5": None})
    with pytest.raises(KeyError, match="log_V"):
        rows["logV"]


def test_value_takes_one_quantity():
    with pytest.raises(InputError, match="one quantity"):
        value("M,N", 50)


def test_to_pandas():
    frame = table("principal-coefficients").to_pandas()
    assert frame.loc[50.0, "log_k1"] == -1.48986647
    assert frame["diff_log_k1"].isna().sum() == 1
    assert table("log_V", 48, 48, places=30).to_pandas().iloc[0, 0] == value("log_V", 48, 30)
    assert table("N", 0, 0).to_pandas(exact=True).iloc[0, 0] == Decimal("6377397.155")


def test_pandas_is_optional(monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    with pytest.raises(ImportError, match="pip install pandas"):
        table("log_V").to_pandas()


def test_a_notebook_shows_the_head_of_a_long_table():
    assert "0.000 6522·926" in table("log-v")._repr_html_()
    long = table("log_V", step="1″")._repr_html_()
    assert long.count("<tr") < 1010
    assert "323,001" in long


def test_every_public_name_exists():
    assert all(getattr(hilfstafeln, name) for name in hilfstafeln.__all__)
    assert not hasattr(hilfstafeln, "absent")


def test_numbers_in_sixtieths_are_fractions():
    """Ptolemy's chord of 36° is 37;04,55."""
    chord, sixtieths = 37 + Fraction(4, 60) + Fraction(55, 3600), {"notation": "sexagesimal"}
    assert hilfstafeln.value("120*sin(sigma/2)", 36, 2, **sixtieths) == chord
    assert hilfstafeln.values("120*sin(sigma/2)", [36, None], 2, **sixtieths) == [chord, None]
    assert hilfstafeln.invert("x^2", 2, 1, start=0, **sixtieths) == Fraction(85, 60)
