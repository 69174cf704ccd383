"""Every formula that an export states can be given back to `value`."""

from dataclasses import replace
from fractions import Fraction

import pytest

from hilfstafeln import value
from hilfstafeln.appendix.catalogue import NAMES, built_in
from hilfstafeln.appendix.tables import Table
from hilfstafeln.geodesy.formulas import Formula, argument_of
from hilfstafeln.geodesy.quantities import QUANTITIES
from hilfstafeln.typeset.exports.data import about

AT = {"phi": "48:30", "sigma": "2", "s": "50000", "k": "2", "asymmetry": "30"}
AT |= {"alpha": "30", "epsilon": "3"}


@pytest.mark.parametrize("name", [name for name, q in QUANTITIES.items() if q.formula])
def test_a_quantitys_formula_gives_its_value(name):
    variable = argument_of([Formula(name)]).name
    at = {other: AT[other] for other in Formula(name).variables - {variable}}
    x = "48" if name == "closure" else AT[variable]  # which is of whole degrees
    stated, own = (value(f, x, digits=15, at=at) for f in (QUANTITIES[name].formula, f"1*{name}"))
    assert stated == own


@pytest.mark.parametrize("name", NAMES)
def test_a_columns_formula_gives_its_cell(name):
    definition = built_in(name)
    axis, grid = definition.axis, definition.axis.grids[0]
    table = Table(replace(definition, axis=replace(axis, grids=(grid.part(grid.rows // 2, 1),))))
    facts, (x,) = about(table), table.arguments
    assert facts["formulas"].items() <= {(q.name, q.formula) for q in QUANTITIES.values()}
    for column in (column for column in facts["columns"] if column["role"] == "value"):
        formula, at = Formula(column["formula"]), column.get("at", {})
        unit = column["unit"] if formula.has_length or formula.is_angle else ""
        text, given = formula.text, axis.variable.written(x)
        if axis.is_log:  # its argument has a name of its own, where `value` says x
            at = {key: setting.replace(axis.variable.name, "x") for key, setting in at.items()}
            text += "*(1+0*x)"
        figure = value(f"{text}:{unit}", given, column["places"], at=at)
        (units,) = table.cells[column["name"]]
        assert figure == Fraction(units, 10 ** column["places"]), column
