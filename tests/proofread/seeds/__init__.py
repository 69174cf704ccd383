"""Seeded tables that once went wrong, stored so that no change of a generator changes them.

To add one, put the file that `sweep --keep` saves into tables.zip, its count of cells and its
planted slips into planted.json there, and its name into least.toml.
"""

import json
import tomllib
import zipfile
from pathlib import Path

from proofread.planting import Printed, failings

from hilfstafeln import InputError, check

_TABLES = zipfile.Path(Path(__file__).with_name("tables.zip"))
_PLANTED = json.loads((_TABLES / "planted.json").read_bytes())
SEEDS = tomllib.loads(Path(__file__).with_name("least.toml").read_text("utf-8"))
_LEAST = {name: least for group in SEEDS.values() for name, least in group.items()}


def failings_of(name):
    """Those of the report on a stored table, which must have checked its least number of cells."""
    own, (recomputed, checked) = _PLANTED[name], _LEAST[name]
    printed = Printed((_TABLES / name).read_bytes(), own, own["cells"], slips=own["slips"])
    try:
        report = check(printed.data)
    except InputError as error:
        assert not checked and "nothing could be checked" in str(error), error
        return {"refused": [str(error)]}
    summary = report.summary
    assert summary.cells >= recomputed, f"{summary.cells} cells recomputed, not {recomputed}"
    assert summary.cells + summary.differenced >= checked, f"fewer than {checked} cells checked"
    return failings(printed, report)
