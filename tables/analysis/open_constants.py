"""First values for the constants that a formula leaves open, as k in k*log10(31/x).

With these the proofreader can find the table on its page. The replay then refines them.
"""

import itertools
import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import NamedTuple

import numpy as np

from ..errors import InputError, quoted
from ..formulas.functions import FUNCTIONS
from ..formulas.syntax import Node, parse, written
from ..geodesy.ellipsoids import Ellipsoid
from ..geodesy.formulas import Formula, argument_of, declared
from .formula_parts import number, substituted
from .methods.fitting import robust_fit
from .methods.series import Floats
from .reading import PrintedColumn, Told

MOST_CONSTANTS = 4
_STARTS = (1.0, 0.01, 100.0, -1.0)
_CELLS = 200  # are enough for a first value
_STEPS = 40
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


def starts_of(fit: Iterable[str] | Mapping[str, object] | None) -> dict[str, float | None]:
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


def opened(entry: str, told: Told, starts: Mapping[str, float | None]) -> OpenFormula:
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
def first_values(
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
        unit = 10.0**-column.checked.places
        values = _evaluator(formula, x, at, ellipsoid, column)
        for start in _starts(formula.values, given):
            constants, miss = _fitted(values, start, y, unit)
            found.append((miss / (float(np.ptp(np.quantile(y, [0.1, 0.9]))) or 1), constants))
            if miss < unit:
                break
    miss, constants = min(found, key=lambda each: each[0], default=(math.inf, np.zeros(0)))
    if miss > _FITS:
        return None
    return formula._replace(values=dict(zip(formula.values, constants.tolist(), strict=True)))


def _evaluator(
    formula: OpenFormula, x: Floats, at: dict[str, str], body: Ellipsoid, column: PrintedColumn
) -> Callable[[Floats], Floats]:
    is_angle = any("°" in cell.written for cell in itertools.islice(column.cells.values(), 5))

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
    values: Callable[[Floats], Floats], constants: Floats, y: Floats, unit: float
) -> tuple[Floats, float]:
    """Gauss and Newton, with steps that are halved until they help. Also the usual miss."""

    def tried(constants: Floats) -> tuple[Floats, float]:
        try:
            estimates = values(constants)
        except InputError:  # a constant that has run away
            return y, math.inf
        misses = np.sort(np.nan_to_num(np.abs(y - estimates), nan=math.inf))
        return estimates, float(misses[: len(y) * 3 // 4].mean())

    estimates, miss = tried(constants)
    for _ in range(_STEPS if math.isfinite(miss) else 0):
        nudges = _NUDGE * np.where(constants, np.abs(constants), 1)
        slopes = np.array([tried(constants + n)[0] - estimates for n in np.diag(nudges)]).T / nudges
        known = np.isfinite(estimates) & np.isfinite(slopes).all(axis=1)
        solution = known.any() and robust_fit((y - estimates)[known] / unit, slopes[known] / unit)
        if not solution:
            break
        steps = (constants + solution.steps / 2**halved for halved in range(20))
        better = next(((c, *t) for c in steps if (t := tried(c))[1] < 0.999 * miss), None)
        if not better:
            break
        constants, estimates, miss = better
    return constants, miss
