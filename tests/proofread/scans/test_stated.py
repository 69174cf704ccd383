"""With the table stated, each cell is sought where the others say that it stands."""

from dataclasses import replace

import pytest
from proofread.scans.press import holds
from proofread.scans.test_first_look import LEADING, RIGHTS, ROWS, table
from proofread.scans.test_images import saved

import hilfstafeln
from hilfstafeln.proofread.scans import images

STATED = {"stated": "sin(x),ln(x)", "start": 1, "stop": 6, "step": 1}


def middle_of(row, column):
    x, y = RIGHTS[column] - 45, 50 + LEADING * row
    return x, y, x, y


@pytest.mark.parametrize("missed", [0, 2])
def test_a_row_that_the_first_look_missed_is_read(monkeypatch, missed):
    def sheet_of(on, name, whole=images.sheet_of):
        sheet = whole(on, name)
        gone = sheet.lines[missed]
        places = {word: place for word, place in sheet.places.items() if word not in gone.placed}
        return replace(sheet, lines=[x for x in sheet.lines if x is not gone], places=places)

    monkeypatch.setattr(images, "sheet_of", sheet_of)
    report = hilfstafeln.check(saved(table()[0]), **STATED)
    assert [line.text.split() for line in report.pages[0].lines] == ROWS
    assert (report.summary.exact, report.missing) == (12, [])


def test_a_cell_or_a_row_that_is_not_printed_has_its_box():
    rows = [*ROWS[:1], ["2", "", ROWS[1][2]], ROWS[2], ["", "", ""], *ROWS[4:]]
    report = hilfstafeln.check(saved(table(rows)[0]), **STATED)
    assert (report.summary.exact, report.findings, report.doubtful) == (9, [], [])
    missing = {(int(f.argument) - 1, f.column): f for f in report.missing}
    assert sorted(missing) == [(1, 1), (3, 1), (3, 2)]
    for cell, finding in missing.items():
        assert finding.page == "page 1"
        assert holds(finding.box, middle_of(*cell))
