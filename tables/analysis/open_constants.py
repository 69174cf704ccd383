"""First values for the constants that a formula leaves open, as k in k*log10(31/x).

With these the proofreader can find the table on its page. The replay then refines them.
"""

import itertools
import math
import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import NamedTuple

import numpy as np

from ..appendix.catalogue import NAMES
from ..errors import InputError, quoted
from ..formulas.functions import FUNCTIONS
from ..formulas.syntax import Node, parse, split_list, written
from ..geodesy.ellipsoids import Ellipsoid
from ..geodesy.formulas import Formula, argument_of, declared
from ..proofread.check import Refusal
from ..proofread.description.documents import Stated
from ..proofread.report import Report
from ..proofread.sources import Sources
from .formula_parts import number, substituted
from .methods.fitting import robust_fit
from .methods.series import Floats
from .reading import PrintedColumn, Told, columns_of, held, read

Fit = Iterable[str] | Mapping[str, object] | None  # names, or names with first values

MOST_CONSTANTS = 4
_STARTS = (1.0, 0.01, 100.0, -1.0)
_CELLS = 200  # are enough for a first value
_STEPS = 40
_PERIODIC = ("sin", "cos", "tan", "cot", "sec", "csc")
_NUDGE = 1e-7
_FITS = 0.01  # of the figures' spread; with greater misses, it is another function


class OpenFormula(NamedTuple):
    tree: Node
    unit: str  # with its colon
    values: dict[str, float]

    @property
    def text(self) -> str:
        """With the values in the place of the names."""
        values = {name: number(value) for name, value in self.values.items()}
        return written(substituted(self.tree, values)) + self.unit


def read_with_constants(
    source: Sources, told: Told, fit: Fit
) -> tuple[Report, list[OpenFormula], list[str]]:
    """As `read`. Also the stated formulas, if one of them has open constants, and notes on that."""
    entries, starts, notes = _entries(told.stated), _starts_of(fit), []
    source = held(source) if entries else source
    try:
        report, formulas = _read(source, told, entries, starts)
    except Refusal as refusal:
        letters = [name for entry in entries for name in _ambiguous_letters(entry, told)]
        if not (letters := [name for name in dict.fromkeys(letters) if name not in starts]):
            raise
        try:
            report, formulas = _read(source, told, entries, dict.fromkeys(letters) | starts)
        except InputError:
            raise refusal from None
        notes.append(
            f"The table does not fit with our {' and '.join(letters)}, so a value was fitted."
        )
    return report, formulas, notes


def _entries(stated: Stated | None) -> list[str]:
    """The formulas, unless the table is stated by a name or a file."""
    if isinstance(stated, str):
        is_table = stated in NAMES or stated.lower().endswith(".toml")
        return [] if is_table else split_list(stated)
    return [] if stated is None or isinstance(stated, os.PathLike) else [*stated]


def _read(
    source: Sources, told: Told, entries: list[str], starts: Mapping[str, float | None]
) -> tuple[Report, list[OpenFormula]]:
    formulas = [_opened(entry, told, starts) for entry in entries]
    for name in starts:
        if not any(name in formula.values for formula in formulas):
            raise InputError(f"{quoted(name)} cannot be fitted: no formula of --as holds it")
    if not any(formula.values for formula in formulas):
        return read(source, told), []
    formulas = _with_first_values(source, told, formulas, starts)
    return read(source, told._replace(stated=[formula.text for formula in formulas])), formulas


def _with_first_values(
    source: Sources, told: Told, formulas: list[OpenFormula], starts: Mapping[str, float | None]
) -> list[OpenFormula]:
    given = [name for name, start in starts.items() if start is not None]
    try:
        columns = columns_of(read(source, Told(pages=told.pages, regions=told.regions)))
    except InputError:
        if not given:
            raise
        columns = []
    found = []
    for formula in formulas:
        fitted = _first_values(formula, columns, told, given) if formula.values else formula
        if not fitted and any(name not in given for name in formula.values):
            names = " and ".join(formula.values)
            raise InputError(
                f"no column fits {quoted(written(formula.tree))} with any {names} that was tried; "
                f"give a value to begin with, as in --fit {next(iter(formula.values))}=2.5"
            )
        found.append(fitted or formula)
    return found


def _starts_of(fit: Fit) -> dict[str, float | None]:
    """From names, each perhaps with a first value: "k", "k=0.5" or {"k": 0.5}."""
    entries = [
        name for each in ([fit] if isinstance(fit, str) else fit or ()) for name in each.split(",")
    ]
    if isinstance(fit, Mapping):
        entries = [f"{name}={value}" for name, value in fit.items()]
    starts: dict[str, float | None] = {}
    for name, equals, value in (entry.partition("=") for entry in entries):
        try:
            start = float(value) if equals else None
        except ValueError:
            start = math.nan
        if not name.strip().isidentifier() or not math.isfinite(start or 0):
            raise InputError(
                f"--fit takes NAME or NAME=NUMBER; not {quoted(name + equals + value)}"
            )
        starts[name.strip()] = start
    return starts


def _ambiguous_letters(entry: str, told: Told) -> list[str]:
    """In a formula of x, those that name a quantity, as a and b do, but may be meant as open."""
    names = [node.text for node in parse(entry.partition(":")[0]).walk() if node.kind == "name"]
    own = [name for name in names if len(name) == 1 and name != "x" and name not in (told.at or ())]
    return own if "x" in names else []


def _opened(entry: str, told: Told, starts: Mapping[str, float | None]) -> OpenFormula:
    """A name is open if it is to be fitted, or if it is a letter that has no value otherwise."""
    text, colon, unit = entry.partition(":")
    tree, vocabulary = parse(text), Formula.vocabulary
    names = [*dict.fromkeys(node.text for node in tree.walk() if node.kind == "name")]
    known = {*vocabulary.quantities, *vocabulary.variables, *FUNCTIONS, *(told.at or ())}
    # k is one of our variables, but beside another it is not the argument.
    if "k" not in (told.at or ()) and len(vocabulary.free_variables(tree)) > 1:
        known.remove("k")
    own = [
        name
        for name in names
        if name in starts or (name not in known and len(name.rstrip("0123456789_")) == 1)
    ]
    if len(own) > MOST_CONSTANTS:
        raise InputError(
            f"{quoted(text)} leaves {len(own)} constants open, and at most {MOST_CONSTANTS} can "
            "be fitted; fix the others with --at"
        )
    return OpenFormula(tree, colon + unit, {name: starts.get(name) or 1.0 for name in own})


@np.errstate(all="ignore")
def _first_values(
    formula: OpenFormula, columns: list[PrintedColumn], told: Told, given: Iterable[str]
) -> OpenFormula | None:
    """For the column that the formula suits best. The constants in `given` have a first value."""
    at = {name: str(value) for name, value in (told.at or {}).items()}
    ellipsoid = Ellipsoid() if told.ellipsoid is None else Ellipsoid(told.ellipsoid)
    found = []
    for column in columns:
        cells = [(x, c.entry) for x, c in sorted(column.cells.items()) if c.entry.figure]
        cells = cells[:: len(cells) // _CELLS + 1]
        if len(cells) < 2 * len(formula.values) + 2:
            continue
        x, y = (np.array(v, float) for v in zip(*((x, e.value) for x, e in cells), strict=True))
        units = 10.0 ** -np.array([entry.places for _, entry in cells], float)
        y = y / units
        spread = float(np.ptp(np.quantile(y, [0.1, 0.9]))) or 1
        # Bare numbers may be degrees, as the proofreader will find too.
        is_marked = any("°" in cell.written for cell in column.cells.values())
        is_periodic = any(node.text in _PERIODIC for node in formula.tree.walk())
        meanings = [is_marked, *[True] * (is_periodic and not is_marked)]
        evaluators = [_evaluator(formula, x, at, ellipsoid, is_angle) for is_angle in meanings]
        for start, values in itertools.product(_starts(formula.values, given), evaluators):
            constants, miss = _fitted(values, start, y, units)
            # A few digits more than the figures have are enough, and keep the formula legible.
            digits = min(17, 4 + math.ceil(math.log10(1 + float(np.median(np.abs(y))))))
            constants = np.array([float(f"{value:.{digits}g}") for value in constants])
            found.append((max(0, miss - 1) / spread, constants))
            if miss < 1:
                break
    miss, constants = min(found, key=lambda each: each[0], default=(math.inf, np.zeros(0)))
    if miss > _FITS:
        return None
    return formula._replace(values=dict(zip(formula.values, constants.tolist(), strict=True)))


def _evaluator(
    formula: OpenFormula, x: Floats, at: dict[str, str], body: Ellipsoid, is_angle: bool
) -> Callable[[Floats], Floats]:
    def values(constants: Floats) -> Floats:
        text = formula._replace(values=dict(zip(formula.values, constants, strict=True))).text
        made = Formula(text.partition(":")[0], formula.unit[1:], declared(at))
        own = {name: value for name, value in at.items() if name in made.variables}
        variable = argument_of([made], own).as_written("1°" if is_angle else None)
        return np.asarray(made.function(body, variable, own).estimates(x), float)

    values(np.array([*formula.values.values()]))  # A mistake in the formula is said at once.
    return values


def _starts(values: Mapping[str, float], given: Iterable[str]) -> Iterator[Floats]:
    options = [(value,) if name in given else _STARTS for name, value in values.items()]
    starts = sorted(itertools.product(*options), key=lambda start: sum(v != 1 for v in start))
    return (np.array(start) for start in starts[:16])


def _fitted(
    values: Callable[[Floats], Floats], constants: Floats, y: Floats, units: Floats
) -> tuple[Floats, float]:
    """Gauss and Newton, with steps halved until they help. Also the usual miss, in units."""

    def tried(constants: Floats) -> tuple[Floats, float]:
        try:
            estimates = values(constants) / units
        except InputError:  # a constant that has run away
            return y, math.inf
        misses = np.sort(np.nan_to_num(np.abs(y - estimates), nan=math.inf))
        return estimates, float(misses[: len(y) * 3 // 4].mean())

    estimates, miss = tried(constants)
    for _ in range(_STEPS if math.isfinite(miss) else 0):
        nudges = _NUDGE * np.where(constants, np.abs(constants), 1)
        slopes = np.array([tried(constants + n)[0] - estimates for n in np.diag(nudges)]).T / nudges
        known = np.isfinite(estimates) & np.isfinite(slopes).all(axis=1)
        solution = known.any() and robust_fit((y - estimates)[known], slopes[known])
        if not solution:
            break
        steps = (constants + solution.steps / 2**halved for halved in range(20))
        better = next(((c, *t) for c in steps if (t := tried(c))[1] < 0.999 * miss), None)
        if not better:
            break
        constants, estimates, miss = better
    return constants, miss
