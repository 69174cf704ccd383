"""What users stored with a release must open in every later one. Never rewrite tests/stored/."""

import json
from pathlib import Path

import pytest

from hilfstafeln import check, table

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
