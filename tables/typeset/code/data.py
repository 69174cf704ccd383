"""What the JSON holds, which is all that a template of code sees."""

import shlex
from collections.abc import Sequence
from typing import Any

from ...appendix.approximations import Approximant, Approximations
from ...geodesy.ellipsoids import Ellipsoid
from ..terminal.lines import one_line

FORMAT_VERSION = 1
_PREFIXES = {"": "", "log_": "common logarithm of the ", "sign_": "sign of the "}


def data_of(found: Approximations, names: Sequence[str], options: Sequence[str]) -> dict[str, Any]:
    """`options` are those of the command that concern the file, and not the polynomials."""
    request, variable = found.request, found.variable
    functions = [_function(*each) for each in zip(found.approximants, names, strict=True)]
    ellipsoid = request.ellipsoid if found.uses_ellipsoid else None
    data = {
        "format_version": FORMAT_VERSION,
        "command": one_line(shlex.join([*_command(found), *options])),
        "ellipsoid": ellipsoid and ellipsoid.name,
        "ellipsoid_definition": ellipsoid and ellipsoid.definition,
        "argument": variable.name,
        "argument_meaning": variable.meaning,
        "argument_unit": found.argument_unit,
        "at": {name: one_line(str(value).strip()) for name, value in (request.at or {}).items()},
        "from": found.start,
        "to": found.stop,
        "relative": bool(request.relative),
        "bound": max(function["bound"] for function in functions),
    }
    return data | (functions[0] if len(functions) == 1 else {}) | {"functions": functions}


def _function(approximant: Approximant, name: str) -> dict[str, Any]:
    formula = approximant.formula
    meaning = formula.quantity.meaning if formula.quantity else ""
    return {
        "name": name,
        "formula": formula.text,
        "meaning": meaning and _PREFIXES[formula.prefix] + meaning,
        "unit": "" if formula.is_log else formula.unit,
        "log_of_unit": formula.unit if formula.is_log else "",
        "bound": float(approximant.bound),
        "degree": approximant.degree,
        "pieces": [
            {
                "from": piece.start,
                "to": piece.stop,
                "centre": piece.centre,
                "scale": piece.scale,
                "coefficients": list(piece.coefficients),
            }
            for piece in approximant.pieces
        ],
    }


def _command(found: Approximations) -> list[str]:
    request = found.request
    what = request.what if isinstance(request.what, str) else ",".join(request.what)
    given = {
        "--from": request.start,
        "--to": request.stop,
        "--within": request.within,
        "--pieces": request.pieces,
        "--angles": request.angles or None,
        "--ellipsoid": None if request.ellipsoid == Ellipsoid() else request.ellipsoid.name,
        "--unit": request.unit or None,
    }
    words = ["hilfstafeln", "approximate", what.strip()]
    for option, value in given.items():
        words += [] if value is None else [option, str(value).strip()]
    for name, value in (request.at or {}).items():
        words += ["--at", f"{name}={value}"]
    return words + ["--relative"] * bool(request.relative)
