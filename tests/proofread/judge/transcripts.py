"""Transcripts built by hand: no file is read for them, and nothing is placed or guessed."""

from fractions import Fraction

from hilfstafeln.formulas.variables import PLAIN_NUMBER
from hilfstafeln.geodesy.formulas import Formula
from hilfstafeln.notation.numbers import typed
from hilfstafeln.proofread.description.model import Printing, Quantity
from hilfstafeln.proofread.description.truth import Truth
from hilfstafeln.proofread.figures.cells import Cell
from hilfstafeln.proofread.figures.entries import read_entries
from hilfstafeln.proofread.judge.tables import judged
from hilfstafeln.proofread.page import Line
from hilfstafeln.proofread.transcript import TranscribedColumn, Transcript


def transcript(formula, figures, printing=None, **habits):
    """`figures` are the printed texts by their arguments; one is empty if its cell is."""
    lines = [Line.of_cells(n, [str(x), text]) for n, (x, text) in enumerate(figures.items(), 1)]
    quantity = Quantity("y", "y", Formula(formula), PLAIN_NUMBER, printing=printing or Printing())
    cells = [Cell(line.cells[1], line, 1, 2) if line.cells[1] else None for line in lines]
    entries = read_entries([*figures.values()])
    column = TranscribedColumn("", cells, entries, "values", truth=Truth(quantity), **habits)
    arguments = [Cell(line.cells[0], line, 0, 1) for line in lines]
    values = [Fraction(x) for x in figures]
    return Transcript(values, lines, arguments, [column], typed, Fraction, "a number", "by hand")


def column_of(table, tolerance=1):
    return judged(table, tolerance).columns[0]


def alone(column):
    """The findings that are no part of a fault of the column, by their arguments."""
    shared = {fault.kind for fault in column.faults}
    findings = column.verdicts.findings().values()
    return {int(f.argument): f for f in findings if f.kind not in shared}
