"""Each folder imports only from those before it, as docs/architecture.md says."""

import ast
from functools import cache
from pathlib import Path

import pytest

PACKAGE = Path(__file__).parents[1] / "tables"
ORDERS = {
    "": "exact notation formulas geodesy appendix proofread analysis typeset cli",
    "proofread": "page readers scans sources figures description transcript judge placing guess",
    "typeset": "markup pages terminal exports book forms code reports edition",
    "analysis": "methods reading explain identify descent compare",
}
# The book sets the forms on its pages, and a form may be a document of its own.
BOTH_WAYS = {("typeset.book", "typeset.forms")}


@cache
def imports():
    """Pairs of a module and what it imports, by their dotted names within the package."""
    pairs = set()
    for path in PACKAGE.rglob("*.py"):
        parts = path.relative_to(PACKAGE).with_suffix("").parts
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level:
                module = [*parts[: -node.level], *filter(None, [node.module])]
                pairs |= {(".".join(parts), ".".join([*module, x.name])) for x in node.names}
    return sorted(pairs)


def is_in(name, folder):
    return f"{name}.".startswith(f"{folder}.")


@pytest.mark.parametrize("folder", ORDERS)
def test_a_room_imports_only_from_those_before_it(folder):
    rooms = [f"{folder}.{room}".lstrip(".") for room in ORDERS[folder].split()]
    for at, room in enumerate(rooms):
        own = [(module, name) for module, name in imports() if is_in(module, room)]
        assert any(is_in(name, room) for pair in imports() for name in pair), f"no {room}"
        later = [other for other in rooms[at + 1 :] if (room, other) not in BOTH_WAYS]
        assert [pair for pair in own if any(is_in(pair[1], other) for other in later)] == []


def test_only_check_calls_the_guesser():
    """Its catalogue of functions and ellipsoids guesses nothing, and serves the analysis too."""
    callers = {
        module
        for module, name in imports()
        if is_in(name, "proofread.guess") and not is_in(module, "proofread.guess")
        if not (is_in(name, "proofread.guess.catalogue") and is_in(module, "analysis"))
    }
    assert callers == {"proofread.check"}


def test_the_judge_reaches_neither_placing_nor_guessing_by_a_detour():
    pairs = {(module, name.rpartition(".")[0]) for module, name in imports()}
    reached = {module for module, _ in pairs if is_in(module, "proofread.judge")}
    while more := {used for module, used in pairs if module in reached} - reached:
        reached |= more
    assert "proofread.description.truth" in reached
    assert [
        m for m in reached if is_in(m, "proofread.placing") or is_in(m, "proofread.guess")
    ] == []
