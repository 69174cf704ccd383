import hashlib
import json
import os
import subprocess
import sys
from pathlib import Path

import frictionless
import pytest

from hilfstafeln.appendix.catalogue import NAMES

ROOT = Path(__file__).parents[2]


def contents(folder):
    return {p.relative_to(folder): p.read_bytes() for p in folder.rglob("*") if p.is_file()}


def test_the_csv_files_are_those_on_record(built):
    assert (built / "SHA256SUMS").read_text() == (ROOT / "build" / "SHA256SUMS").read_text()
    for line in (built / "SHA256SUMS").read_text().splitlines():
        digest, path = line.split()
        assert hashlib.sha256((built / path).read_bytes()).hexdigest() == digest
        assert (built / path).read_bytes().isascii()


@pytest.mark.usefixtures("tex")
@pytest.mark.long
def test_the_same_bytes_in_any_folder_at_any_time(tmp_path):
    settings = {
        "a": {"PYTHONHASHSEED": "1", "TZ": "Asia/Tokyo"},
        "ö b/c": {"PYTHONHASHSEED": "2", "SOURCE_DATE_EPOCH": "999999999", "LC_ALL": "C"},
    }
    for folder, environment in settings.items():
        call = [sys.executable, "-m", "hilfstafeln", "build", "--out", tmp_path / folder]
        subprocess.run(call, env=os.environ | environment, check=True, capture_output=True)
    first, second = (contents(tmp_path / folder) for folder in settings)
    assert first.keys() == second.keys()
    assert [path for path in first if first[path] != second[path]] == []
    assert {path.stem for path in first if path.suffix == ".pdf"} > {*NAMES, "hilfstafeln"}


def test_another_ellipsoid_and_no_tex(run, built, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", "")
    (tmp_path / "csv").mkdir()
    (tmp_path / "csv" / "mine.csv").write_text("mine")
    outcome = run("build", "--out", tmp_path, "--ellipsoid", "sphere")
    assert (outcome.status, outcome.err) == (0, "")
    assert "apt install texlive-latex-recommended lmodern" in outcome.out
    ours, jordans = contents(tmp_path), contents(built)
    assert ours.pop(Path("csv/mine.csv")) == b"mine"
    assert ours.keys() == jordans.keys()
    assert ours[Path("json/verify.json")] == jordans[Path("json/verify.json")]
    assert b"48d00m00s,48.0000000000,0.0000000000," in ours[Path("csv/log-v.csv")]


def test_the_data_package_is_valid(built):
    report = frictionless.validate(built / "datapackage.json")
    assert report.valid, report.flatten(["type", "message"])[:3]
    assert len(report.tasks) == len(NAMES)
    package = json.loads((built / "datapackage.json").read_text())
    arcs = next(r for r in package["resources"] if r["name"] == "meridian-arcs")
    assert arcs["schema"]["fields"][2]["unit"] == "m"
    assert arcs["constants"]["a"].startswith("6377397.155")
    assert "meridian_arc" in arcs["formulas"]
