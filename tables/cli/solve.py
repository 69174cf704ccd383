"""hilfstafeln solve"""

from argparse import Action, ArgumentParser, Namespace
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from .. import files
from ..appendix.coefficients import PrintedTables
from ..errors import InputError, quoted
from ..geodesy.ellipsoids import Ellipsoid
from ..geodesy.forms.batches import MOST_BYTES, Batch, Row
from ..geodesy.forms.inputs.parameters import Inputs, defined_by
from ..geodesy.forms.inputs.systems import find_system, names_system
from ..geodesy.forms.inputs.terms import Frame
from ..geodesy.forms.problems import ORDERS, PAIRS, PROBLEMS, Problem, lacking, solve
from ..languages import speaking
from ..typeset.formats import format_of
from ..typeset.forms.formats import FORMATS, batch_pieces, written
from .console import emit, progress, standard_input, warn
from .options import add_ellipsoid, add_language, add_output

# What stands bare on the command line. The other parameters are options.
_BARE = {
    "latitude1": "LAT1",
    "longitude1": "LON1",
    "latitude2": "LAT2",
    "longitude2": "LON2",
    "azimuth1": "AZIMUTH",
    "distance": "DISTANCE",
    "latitude": "LAT",
    "longitude": "LON",
    "x": "X",
    "y": "Y",
}
_PAIRS = {"origin": ("LAT0", "LON0"), "false_origin": ("X0", "Y0"), "near": ("LAT2", "AZIMUTH2")}
_METAVARS = {"length": "LENGTH", "latitude": "LAT", "angle": "ANGLE", "word": "NAME"}
_SYSTEM = "; or in their place a Cassini-Soldner system, such as EPSG:3068 (needs pyproj)"
_FIGURES = (
    "Write an angle like 48.175, -48:10:30, 48°10′30″ or 53.5g, a longitude also like "
    '"31:20 Ferro", and a length like 1234.5, 132km, "1000 toise" or "log 5.121 6103".'
)
_MOST_NAMED = 10  # rows of a batch, on standard error


class _Bare(Action):
    """Gathers the bare figures in their order, since their number says what they are."""

    def __call__(
        self, parser: ArgumentParser, options: Namespace, words: Any, _: Any = None
    ) -> None:
        options.bare = [*options.bare, words]


class _Origin(Action):
    """Takes a system or two angles, and hands on the bare figures that follow them."""

    def __call__(
        self, parser: ArgumentParser, options: Namespace, words: Any, _: Any = None
    ) -> None:
        count = 1 if names_system(words[0]) else 2
        if len(words) < count:
            parser.error("--origin takes two angles, LAT0 LON0, or a system such as EPSG:3068")
        options.origin, options.bare = words[:count], [*options.bare, *words[count:]]


def _name(problem: Problem, key: str) -> str:
    """As it is typed."""
    if any(key in order for order in ORDERS[problem.name]):
        return "DLON" if problem.kinds[key] == "difference" else _BARE[key]
    option = next((option for option, pair in PAIRS.items() if key in pair), key)
    return "--" + option.replace("_", "-")


def configure(parser: ArgumentParser) -> None:
    problems = parser.add_subparsers(dest="problem", metavar="PROBLEM", required=True)
    for name, problem in PROBLEMS.items():
        own = problems.add_parser(name, help=problem.summary, allow_abbrev=False)
        own.description, own.epilog = problem.summary, _FIGURES
        _configure(own, problem)


def _configure(parser: ArgumentParser, problem: Problem) -> None:
    meanings = {parameter.key: parameter.meaning for parameter in problem.parameters}
    orders = ORDERS[problem.name]
    calls = (" ".join([parser.prog, *(_name(problem, key) for key in keys)]) for keys in orders)
    parser.usage = "\n       ".join(f"{call} [options]" for call in calls)
    parser.set_defaults(bare=[])
    for key in dict.fromkeys(key for keys in reversed(orders) for key in keys):
        # Not nargs="?", with which argparse lets no option stand between the bare arguments.
        name, meaning = _name(problem, key), meanings.pop(key)
        parser.add_argument(key, action=_Bare, metavar=name, help=meaning).required = False
    for option, pair in PAIRS.items():
        if pair[0] in meanings:
            how: dict[str, Any] = {"nargs": 2, "help": ", and ".join(map(meanings.pop, pair))}
            if option == "origin":
                how = {"nargs": "+", "action": _Origin, "help": how["help"] + _SYSTEM}
            parser.add_argument(_name(problem, option), metavar=_PAIRS[option], **how)
    for parameter in problem.parameters:
        if parameter.key in meanings:
            default = f" (default: {parameter.default})" if parameter.default else ""
            name, metavar = _name(problem, parameter.key), _METAVARS[parameter.kind]
            parser.add_argument(name, metavar=metavar, help=parameter.meaning + default)
    parser.add_argument("--angles", metavar="UNIT", help="of the results: deg (default) or gon")
    parser.add_argument("--unit", help="of the results' lengths, such as km or toise")
    parser.add_argument(
        "--rounded",
        action="store_true",
        help="work the form as by hand: read each coefficient in the printed tables, and go on "
        "from each line as it is rounded",
    )
    parser.add_argument(
        "--batch",
        metavar="FILE",
        help="solve each row of a CSV file (- is standard input) and write CSV; its columns are "
        + ", ".join(parameter.key for parameter in problem.parameters),
    )
    add_ellipsoid(parser, default=None)
    add_language(parser)
    add_output(parser, FORMATS)


def run(options: Namespace) -> int:
    with speaking(options.language):
        return _run(options)


def _run(options: Namespace) -> int:
    problem = PROBLEMS[options.problem]
    ellipsoid = None if options.ellipsoid is None else Ellipsoid(options.ellipsoid)
    typed = vars(options).copy()
    system = find_system(typed.pop("origin")[0]) if len(typed.get("origin") or ()) == 1 else None
    frame = Frame.of(
        options.angles, options.unit, system, PrintedTables() if options.rounded else None
    )
    for option, pair in PAIRS.items():
        typed |= dict(zip(pair, typed.get(option) or (), strict=False))
    given = {p.key: typed[p.key] for p in problem.parameters if typed.get(p.key) is not None}
    if options.batch is not None:
        if options.bare:
            raise InputError("give the problem either here or, with --batch, in the file")
        return _run_batch(options, problem, given, ellipsoid, frame)
    name = format_of(options.format, options.output, FORMATS)
    given |= _bare(problem, options.bare)
    missing = lacking(problem, {*given, *defined_by(frame)})
    if needed := ", ".join(dict.fromkeys(_name(problem, p.key) for p in missing)):
        raise InputError(f"{needed} must be given; see 'hilfstafeln solve {problem.name} --help'")
    form = solve(problem.name, given, ellipsoid, frame)
    emit([written(form, frame, name)], name, options.output)
    for warning in form.warnings:
        warn(f"warning: {warning}")
    return 0


def _bare(problem: Problem, words: list[str]) -> dict[str, str]:
    for keys in ORDERS[problem.name]:
        if len(words) <= len(keys):
            return dict(zip(keys, words, strict=False))
    surplus = quoted(words[len(keys)])
    raise InputError(f"{surplus} is one figure too many; see 'hilfstafeln solve {problem.name} -h'")


def _run_batch(
    options: Namespace, problem: Problem, given: dict[str, str], on: Ellipsoid | None, frame: Frame
) -> int:
    ending = Path(options.output or "").suffix
    name = format_of(options.format or (None if ending else "csv"), options.output, FORMATS)
    Inputs(problem.parameters, given, on, frame, {})  # a faulty option fails once, not in each row
    source = "standard input" if options.batch == "-" else options.batch
    if options.batch != "-":
        data = files.read_bytes(source, MOST_BYTES)
    elif len(data := standard_input().read(MOST_BYTES + 1)) > MOST_BYTES:
        raise InputError(f"{source} is larger than the limit of {MOST_BYTES / 1e6:.0f} MB")
    text = files.decode(data, source)
    batch = Batch(text, source, problem, given, on, frame)
    if page := files.guessed_code_page(data):
        warn(f"{source} is not UTF-8, so it is read as {page}; check the names in it")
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
