"""An approximation as an HTML page, with a plot of its error."""

import math
from fractions import Fraction
from typing import Any, NamedTuple

from ...appendix.approximations import Approximant, Approximations
from ...exact.approximation.flaws import rough_value
from ..markup.engine import render

_WIDTH, _HEIGHT = 1000, 400
_POINTS, _LEAST_POINTS = 600, 8  # in all, and in a piece
_EVEN_ENOUGH = 20  # pieces are drawn to scale unless one is so many times narrower than the mean


class Plot(NamedTuple):
    """For SVG, in a box of _WIDTH by _HEIGHT whose top and bottom are the bound."""

    paths: list[str]
    joints: list[float]
    is_to_scale: bool
    largest: str  # of the errors that are drawn


def page(found: Approximations, data: dict[str, Any]) -> str:
    plots = [_plot(approximant, data["relative"]) for approximant in found.approximants]
    return render("approximation.html", data=data, plots=plots)


def _plot(approximant: Approximant, relative: bool) -> Plot:
    pieces, bound = approximant.pieces, Fraction(approximant.bound)
    whole = pieces[-1].stop - pieces[0].start
    shares = [(piece.stop - piece.start) / whole for piece in pieces]
    is_to_scale = min(shares) * len(pieces) * _EVEN_ENOUGH >= 1
    count = max(_POINTS // len(pieces), _LEAST_POINTS)
    paths, joints, left, largest = [], [], 0.0, Fraction(0)
    for piece, share in zip(pieces, shares, strict=True):
        width, points = _WIDTH * (share if is_to_scale else 1 / len(pieces)), []
        for j in range(count + 1):
            along = math.sin(math.pi / 2 * j / count) ** 2  # the error swings fastest at the ends
            x = min(piece.start + (piece.stop - piece.start) * along, piece.stop)
            true = rough_value(approximant.function, x) or Fraction(0)
            error = (Fraction(piece.at(x)) - true) / (abs(true) if relative else 1)
            largest = max(largest, abs(error))
            points.append(
                f"{left + width * along:.1f} {float(1 - error / bound) * _HEIGHT / 2:.1f}"
            )
        paths.append("M" + "L".join(points))
        joints.append(round(left := left + width, 1))
    return Plot(paths, joints[:-1], is_to_scale, f"{float(largest):.2g}")
