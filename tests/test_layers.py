import ast
from pathlib import Path

import pytest

PACKAGE = Path(__file__).parents[1] / "tables"
LAYERS = "exact notation formulas geodesy appendix proofread analysis typeset cli".split()  # noqa: SIM905


@pytest.mark.parametrize("layer", LAYERS[:-1])
def test_a_folder_imports_only_from_those_before_it(layer):
    later = LAYERS[LAYERS.index(layer) + 1 :]
    for path in (PACKAGE / layer).rglob("*.py"):
        depth = len(path.relative_to(PACKAGE).parts)
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level == depth:
                assert (node.module or "").partition(".")[0] not in later, path
