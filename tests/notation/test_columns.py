"""A column written at once reads as its figures do one by one."""

import json
from fractions import Fraction

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import hilfstafeln
from hilfstafeln.notation.angles import dms
from hilfstafeln.notation.columns import dms_column, plain_column, stepped_column
from hilfstafeln.notation.numbers import plain

STEPS = st.sampled_from([1, 2, 5, 7, 10, 60, 90, 3600, 4000])
STARTS = st.integers(-400, 400) | st.integers(-(10**6), 10**6)


@settings(max_examples=400)
@given(
    st.sampled_from([0, 1, 10, 100, 1000, 7000, 10**12, 10**40]),
    st.sampled_from([-1, 1]),
    st.lists(st.integers(-120, 120), min_size=1, max_size=6),
    st.integers(0, 45),
)
@example(10**700, 1, [0], 3)
@example(1, -1, [0], 5000)
def test_figures(base, sign, offsets, places):
    cells = [sign * base + offset for offset in offsets]
    expected = [plain(cell, places) for cell in cells]
    assert plain_column(cells, places).strings() == expected
    assert plain_column([*cells, None], places).strings() == [*expected, ""]


def test_figures_too_long_for_str():
    assert plain_column([10**5000], 0).strings() == ["1" + "0" * 5000]


@settings(max_examples=300)
@given(STARTS, STEPS, st.integers(1, 200), st.integers(0, 2))
def test_angles(start, step, rows, places):
    units = range(start, start + rows * step, step)
    assert dms_column(units, places).strings() == [dms(x, places, "dms") for x in units]


@settings(max_examples=300)
@given(STARTS, STEPS, st.integers(1, 200), st.sampled_from([1, 6, 9, 100, 360, 3600, 36000]))
def test_arguments(start, step, rows, denominator):
    numerators = range(start, start + rows * step, step)
    expected = [plain(round(Fraction(n * 10**10, denominator)), 10) for n in numerators]
    assert stepped_column(numerators, denominator, 10).strings() == expected


@pytest.mark.parametrize("start", ["-0:40", "88:50"])
def test_data_files_hold_the_cells_across_chunks(start):
    stop = "0:30" if start[0] == "-" else "90"
    table = hilfstafeln.table("log_k5,phi,log_t", start, stop, "1s", 6, differences=True)
    rows = [line.split(",") for line in table.render("csv").splitlines()]
    head = rows.pop(0)
    for name in table.columns:
        cells = ["" if cell is None else f"{cell:f}" for cell in table[name]]
        assert [row[head.index(name)] for row in rows] == cells
    assert table["diff_phi"][4095] == table["phi"][4096] - table["phi"][4095]
    assert json.loads(table.render("json"))["rows"] == [
        {name: cell or None for name, cell in zip(head, row, strict=True)} for row in rows
    ]
