"""What `explain` has found, in sentences."""

import math
from collections.abc import Iterator
from decimal import Decimal

from ...analysis.explain import ExplainedColumn
from ...analysis.methods import logarithms, patternless, stencils
from ...analysis.methods.interpolation import BY_STEPS
from ...analysis.methods.series import FittedConstant
from .residual_plots import has_curve, is_jagged
from .wording import counted

_ORDERS = {2: "second", 3: "third", 4: "fourth", 5: "fifth"}
_SCHEMES = {
    BY_STEPS: "The difference for one step was rounded, and added again and again",
    stencils.FORWARD: "Each piece draws on the nodes that follow it",
    stencils.BACKWARD: "Each piece draws on the nodes before it",
    stencils.CENTRAL: "Each piece draws on the nodes on both sides of it",
    stencils.OFF_CENTRE: "Each piece draws on nodes on both sides of it, but unevenly",
    stencils.BESSEL: "Each piece takes the mean of two differences, as in Bessel's formula",
    stencils.STIRLING: "Each figure is reckoned from the nearer node, as in Stirling's formula",
    stencils.BLOCKS: "One polynomial serves all the pieces between its nodes",
    stencils.MIXED: "The pieces draw on their neighbouring nodes by no single rule",
}
_LOGARITHMS = {
    logarithms.RESULT: "Each figure is the number that belongs to its own logarithm, so rounded.",
    logarithms.FACTORS: "The logarithm of each factor was rounded.",
    logarithms.FACTORS_AND_SUM: "The logarithm of each factor was rounded, and so was their sum.",
    logarithms.ANTILOGARITHMS: (
        "Each figure belongs to such a logarithm, a few units from the true one at most; "
        "the terms that it was added up from are not known."
    ),
}
_PATTERNS = {
    patternless.SCATTER: "They scatter about the true values",
    patternless.BIAS: "They scatter about a constant offset",
    patternless.DRIFT: "They follow a smooth curve",
    patternless.WALK: "They wander, as errors do that are carried on from row to row",
}
_SHOWN = 5  # of a list of arguments


def finding(column: ExplainedColumn) -> str:
    """The one sentence."""
    misprints = len(column.misprints)
    left = f"; {counted(misprints, 'misprint')} {'is' if misprints == 1 else 'are'} left over"
    of = f"{column.reproduces:,} of {counted(column.cells, 'cell')}"
    if column.method == "unexplained":
        besides = f", and {counted(misprints, 'misprint')} stand{'s' * (misprints == 1)} out"
        exact = f"{of} {'is' if column.reproduces == 1 else 'are'} exact{besides * bool(misprints)}"
        return f"No method that was tried explains its errors; {exact}."
    gives = f"that reproduces {of}"
    if column.scatter and column.reproduces + misprints < column.cells:
        gives += f", and the others within a scatter of {_units(column.scatter)}"
    return f"It was {_method(column)}; {gives}{left * bool(misprints)}."


def _method(column: ExplainedColumn) -> str:
    given, then_cut = column.parameters, ", and cut off" * column.cut_off
    places = counted(int(given.get("places", 0)), "place")
    if column.method == "rounded":
        return "correctly rounded"
    if column.method == "truncated":
        return f"cut off{' downwards' * bool(column.variant)} after the last place, not rounded"
    if column.method == "rounded_twice":
        return f"rounded twice, first to {places}{', with a half to even' * bool(column.variant)}"
    if column.method == "logarithms":
        return f"computed with logarithms of {places}"
    if column.method == "constant":
        return f"computed with {' and '.join(map(constant, column.constants))}{then_cut}"
    order = int(given["order"])
    how = "linearly" if order == 1 else f"with {_ORDERS[order]} differences"
    return f"interpolated {how} between every {_ordinal(int(given['every']))} entry{then_cut}"


def constant(fitted: FittedConstant) -> str:
    estimate, uncertainty = figures(fitted)
    text = f"{fitted.name} = {estimate} ± {uncertainty}"
    if fitted.name.replace(".", "").isdigit():  # a number in the formula
        text = f"{estimate} ± {uncertainty} instead of {fitted.name}"
    elif fitted.right not in (None, 0, 1):
        text += f" instead of {fitted.right:.{len(estimate.partition('.')[2])}f}"
    return text.replace("-", "−") + (f", which suits {fitted.familiar}" if fitted.familiar else "")


def figures(fitted: FittedConstant) -> tuple[str, str]:
    """The estimate and its uncertainty, as far as the latter's second digit."""
    places = max(0, 1 - math.floor(math.log10(fitted.uncertainty)))
    return f"{fitted.estimate:.{places}f}", f"{fitted.uncertainty:.{places}f}"


def details(column: ExplainedColumn) -> Iterator[str]:
    if column.method == "interpolated":
        yield from _of_interpolation(column)
    elif column.method == "logarithms":
        yield _LOGARITHMS[column.variant]
    if column.method != "constant" and column.constants:
        yield f"The true values were taken with {' and '.join(map(constant, column.constants))}."
    errors = column.errors
    if column.method == "unexplained":
        yield (
            f"The errors have a size of {_units(errors.size)} (root mean square; rounding alone "
            f"gives 0.29), reach {_signed(errors.largest)}, and have a bias of "
            f"{_signed(errors.bias)}."
        )
        yield (
            f"{_PATTERNS[column.variant]}. Their signs make {counted(errors.runs, 'run')}, where "
            f"chance would make {errors.expected_runs:,.0f}; the longest has "
            f"{counted(errors.longest_run, 'cell')}."
        )
    elif column.method != "rounded" and all(c.right is not None for c in column.constants):
        yield (
            f"Correct rounding reproduces {column.exact:,}. "
            f"The method's errors reach {_signed(errors.largest)} units of the last place."
        )


def _of_interpolation(column: ExplainedColumn) -> Iterator[str]:
    nodes, given = column.nodes, column.parameters
    taken = "with more places than are printed"
    if "places" in given:
        taken = f"to {counted(int(given['places']), 'place')}"
    if nodes:
        yield f"The nodes are at {_some(nodes)}, and were taken {taken}."
    if given["order"] > 1 or column.variant == BY_STEPS:
        yield _SCHEMES[column.variant] + "."
    if column.wrong_nodes:
        yield f"The errors of wrong nodes have spread, at {_some(column.wrong_nodes)}."


def legend(column: ExplainedColumn) -> str:
    parts = ["Each dot is a printed figure less the true value, in units of the last place."]
    within = "a figure within half a unit of it is reproduced."
    if is_jagged(column):
        parts.append(f"A ring is what the method gives before it rounds; {within}")
    elif column.method == "unexplained":
        parts += ["The line is the trend of the errors."] * has_curve(column)
    elif has_curve(column):
        moved = ", moved by half a unit since it cuts off" * column.cut_off
        parts.append(f"The line is the replayed method{moved}; {within}")
    parts += ["Squares are the nodes."] * bool(column.nodes)
    if any(each.misprint for each in column.residuals):
        parts.append("A cross is a misprint, and stands outside the field if it is too large.")
    return " ".join(parts)


def _some(arguments: list[str]) -> str:
    if len(arguments) > _SHOWN:
        return f"{', '.join(arguments[:3])}, … {arguments[-1]}"
    return ", ".join(arguments)


def _ordinal(n: int) -> str:
    endings = {1: "st", 2: "nd", 3: "rd"} if n % 100 not in (11, 12, 13) else {}
    return f"{n}{endings.get(n % 10, 'th')}"


def _units(size: float) -> str:
    return f"{Decimal(f'{size:.2g}'):,f} units"


def _signed(size: float) -> str:
    return (f"{size:+z.2f}" if abs(size) < 10 else f"{size:+,.0f}").replace("-", "−")
