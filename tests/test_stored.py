"""What users stored with a release must open in every later one. Never rewrite tests/stored/."""

import json
from pathlib import Path

import pytest

from hilfstafeln import check, table
from hilfstafeln.appendix.definitions import Changes
from hilfstafeln.proofread.description.documents import described

VERSIONS = sorted(path.parent for path in Path(__file__).parent.glob("stored/*/export.csv"))


@pytest.mark.parametrize("folder", VERSIONS, ids=lambda folder: folder.name)
def test_a_definition_gives_the_table_that_it_gave(folder):
    rows = table(folder / "definition.toml")
    assert rows.render("csv") == (folder / "export.csv").read_text()
    then, now = json.loads((folder / "export.json").read_text()), json.loads(rows.render("json"))
    assert then.keys() <= now.keys()
    assert then["rows"] == now["rows"]


@pytest.mark.parametrize("ending", ["json", "xlsx", "tex"])
@pytest.mark.parametrize("folder", VERSIONS, ids=lambda folder: folder.name)
def test_an_export_opens_whole(folder, ending):
    report = check(folder / f"export.{ending}")
    assert (report.findings, report.complete) == ([], True)
    assert report.summary.exact >= 19


def test_a_description_with_every_key_gives_the_report_that_it_gave():
    folder = Path(__file__).parent / "stored" / "2"
    report = check(folder / "described.txt", stated=folder / "description.toml")
    assert [(finding.line, finding.kind) for finding in report.findings] == [
        (6, "unreadable"),
        (24, "irregular"),
    ]
    assert (report.summary.exact, report.summary.differenced, len(report.readings)) == (34, 20, 3)
    assert described(folder / "description-of-a-scan.toml", Changes()).boxes == ["2:10%,5%,90%,60%"]
