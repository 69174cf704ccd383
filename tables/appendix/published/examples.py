"""The book's worked examples, filled in by our own forms."""

import tomllib
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import NamedTuple

from ...geodesy.ellipsoids import Ellipsoid
from ...geodesy.forms.inputs.terms import Frame
from ...geodesy.forms.model import Form
from ...geodesy.forms.problems import solve
from ..coefficients import PrintedTables


class Example(NamedTuple):
    title: str
    problem: str
    given: Mapping[str, str]


@cache
def examples() -> dict[str, Example]:
    text = Path(__file__).with_suffix(".toml").read_text(encoding="utf-8")
    return {name: Example(**entry) for name, entry in tomllib.loads(text)["example"].items()}


@cache
def worked(name: str) -> Form:
    """On Jordan's own ellipsoid."""
    return solve(examples()[name].problem, examples()[name].given, Ellipsoid())


@cache
def replayed(name: str) -> Form:
    """The same, rounded as by hand."""
    example = examples()[name]
    return solve(example.problem, example.given, Ellipsoid(), Frame(tables=PrintedTables()))
