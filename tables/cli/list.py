"""hilfstafeln list"""

import sys
from argparse import ArgumentParser, Namespace

from ..appendix.catalogue import NAMES, built_in
from ..errors import unknown
from ..formulas.functions import FUNCTIONS
from ..formulas.units import UNITS
from ..geodesy.known_ellipsoids import KNOWN
from ..geodesy.quantities import QUANTITIES, variables_of
from ..geodesy.variables import VARIABLES
from ..typeset.exports.data import FORMAT_VERSION, json_text
from ..typeset.terminal.text import aligned

_KINDS = ("tables", "quantities", "variables", "functions", "units", "ellipsoids")


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("kind", nargs="?", metavar="KIND", help=f"only one of {', '.join(_KINDS)}")
    parser.add_argument("--format", choices=("text", "json"), default="text")


def run(options: Namespace) -> int:
    if options.kind not in (None, *_KINDS):
        raise unknown("kind", options.kind, _KINDS, f"choose from {', '.join(_KINDS)}")
    lists = {kind: rows for kind, rows in _lists().items() if options.kind in (None, kind)}
    if options.format == "json":
        sys.stdout.write(json_text({"format_version": FORMAT_VERSION, **lists}))
        return 0
    sections = []
    for kind, rows in lists.items():
        body = aligned([["", *list(row.values())[:4]] for row in rows])
        if kind == "functions":
            body = "  " + " ".join(FUNCTIONS) + "\n"
        note = " (log_ before a name is the logarithm of its size)" if kind == "quantities" else ""
        sections.append(f"{kind.capitalize()}{note}\n{body}")
    sys.stdout.write("\n".join(sections))
    return 0


def _lists() -> dict[str, list[dict[str, str]]]:
    return {
        "tables": [{"name": name, "title": built_in(name).title} for name in NAMES],
        "quantities": [
            {
                "name": q.name,
                "variables": ", ".join(variables_of(q.name)),
                "unit": q.unit.removeprefix("units of the "),
                "meaning": q.meaning,
                "source": q.source,
            }
            for q in QUANTITIES.values()
        ],
        "variables": [
            {"name": v.name, "unit": v.unit, "meaning": v.meaning} for v in VARIABLES.values()
        ],
        "functions": [{"name": name} for name in FUNCTIONS],
        "units": [{"name": unit.name, "definition": unit.definition} for unit in UNITS.values()],
        "ellipsoids": [
            {"name": name, "definition": definition, "description": description}
            for name, (definition, description) in KNOWN.items()
        ],
    }
