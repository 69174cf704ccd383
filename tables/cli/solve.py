"""hilfstafeln solve"""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from pathlib import Path

from .. import files
from ..errors import InputError
from ..geodesy.ellipsoids import Ellipsoid
from ..geodesy.forms.batches import MOST_BYTES, Batch, Row
from ..geodesy.forms.problems import PROBLEMS, Problem, solve
from ..typeset.formats import format_of
from ..typeset.forms.formats import FORMATS, batch_pieces, written
from .console import emit, progress, warn
from .options import add_ellipsoid, add_output

# What stands bare on the command line. The other parameters are options.
_BARE = {
    "inverse": {"latitude1": "LAT1", "latitude2": "LAT2", "longitude": "DLON"},
    "direct": {"latitude1": "LAT1", "azimuth1": "AZIMUTH", "distance": "DISTANCE"},
    "triangle": {},
    "resection": {},
    "soldner": {"latitude": "LAT", "longitude": "LON"},
    "geographic": {"x": "X", "y": "Y"},
}
# Options that take two parameters.
_PAIRS = {
    "origin": {"origin_latitude": "LAT0", "origin_longitude": "LON0"},
    "near": {"near_latitude": "LAT2", "near_azimuth": "AZIMUTH2"},
}
_METAVARS = {"length": "METRES", "latitude": "LAT", "angle": "ANGLE", "method": "NAME"}
_ANGLES = "Write an angle like 48.175, -48:10:30, 48°10′30″ or 53.5g."
_MOST_NAMED = 10  # rows of a batch, on standard error


def configure(parser: ArgumentParser) -> None:
    problems = parser.add_subparsers(dest="problem", metavar="PROBLEM", required=True)
    for name, problem in PROBLEMS.items():
        own = problems.add_parser(name, help=problem.summary, allow_abbrev=False)
        own.description, own.epilog = problem.summary, _ANGLES
        _configure(own, problem)


def _configure(parser: ArgumentParser, problem: Problem) -> None:
    meanings = {parameter.key: parameter.meaning for parameter in problem.parameters}
    for key, name in _BARE[problem.name].items():
        # Not nargs="?", with which argparse lets no option stand between the bare arguments.
        parser.add_argument(key, metavar=name, help=meanings.pop(key)).required = False
    for option, pair in _PAIRS.items():
        if pair.keys() <= meanings.keys():
            about = ", and ".join(meanings.pop(key) for key in pair)
            parser.add_argument(f"--{option}", nargs=2, metavar=tuple(pair.values()), help=about)
    for parameter in problem.parameters:
        if parameter.key in meanings:
            default = f" (default: {parameter.default})" if parameter.default else ""
            metavar = _METAVARS[parameter.kind]
            parser.add_argument(
                f"--{parameter.key}", metavar=metavar, help=parameter.meaning + default
            )
    parser.add_argument(
        "--batch",
        metavar="FILE",
        help="solve each row of a CSV file (- is standard input) and write CSV; its columns are "
        + ", ".join(parameter.key for parameter in problem.parameters),
    )
    add_ellipsoid(parser)
    add_output(parser, FORMATS)


def run(options: Namespace) -> int:
    problem, ellipsoid = PROBLEMS[options.problem], Ellipsoid(options.ellipsoid)
    typed = vars(options).copy()
    for option, pair in _PAIRS.items():
        typed |= dict(zip(pair, typed.get(option) or (), strict=False))
    given = {p.key: typed[p.key] for p in problem.parameters if typed.get(p.key) is not None}
    if options.batch is not None:
        return _run_batch(options, problem, given, ellipsoid)
    name = format_of(options.format, options.output, FORMATS)
    _check_complete(problem, given)
    form = solve(problem.name, given, ellipsoid)
    emit([written(form, name)], name, options.output)
    for warning in form.warnings:
        warn(f"warning: {warning}")
    return 0


def _check_complete(problem: Problem, given: dict[str, str]) -> None:
    names = _BARE[problem.name] | {key: f"--{x}" for x, pair in _PAIRS.items() for key in pair}
    lacking = (p.key for p in problem.parameters if p.required and p.key not in given)
    if needed := ", ".join(dict.fromkeys(names.get(key, f"--{key}") for key in lacking)):
        raise InputError(f"{needed} must be given; see 'hilfstafeln solve {problem.name} --help'")


def _run_batch(options: Namespace, problem: Problem, given: dict[str, str], on: Ellipsoid) -> int:
    ending = Path(options.output or "").suffix
    name = format_of(options.format or (None if ending else "csv"), options.output, FORMATS)
    if given.keys() & _BARE[problem.name].keys():
        raise InputError("give the problem either here or, with --batch, in the file")
    for parameter in problem.parameters:
        if parameter.key in given:
            parameter.parse(given[parameter.key])
    source = "standard input" if options.batch == "-" else options.batch
    if options.batch != "-":
        data = files.read_bytes(source, MOST_BYTES)
        files.check_apart(source, options.output)
    elif len(data := sys.stdin.buffer.read(MOST_BYTES + 1)) > MOST_BYTES:
        raise InputError(f"{source} is larger than the limit of {MOST_BYTES / 1e6:.0f} MB")
    text = files.decode(data, source)
    batch = Batch(text, source, problem, given, on)
    if not text.isascii() and data.decode("cp1252", "replace").split() == text.split():
        warn(f"{source} is not UTF-8, so it is read as Windows-1252; check the names in it")
    errors: list[str] = []
    warnings: list[str] = []

    def rows() -> Iterator[Row]:
        with progress(len(batch), "problems", name != "text" or bool(options.output)) as advance:
            for row in batch:
                if row.form is None:
                    errors.append(f"line {row.line}: {row.error}")
                else:
                    warnings.extend(f"line {row.line}: warning: {x}" for x in row.form.warnings)
                advance(1)
                yield row

    emit(batch_pieces(batch, rows(), name), name, options.output)
    for messages, kind in (warnings, "warnings"), (errors, "rows without a solution"):
        for message in messages[:_MOST_NAMED]:
            warn(f"{source}, {message}")
        if len(messages) > _MOST_NAMED:
            warn(f"{source}: {len(messages):,} {kind} in all")
    return 2 if errors else 0
