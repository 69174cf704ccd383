"""§§ 40–44: a spherical triangle by Legendre's theorem, by additaments and to the fourth order.

The corners are numbered 0, 1 and 2: side i lies opposite angle i. The excess is in seconds.
"""

from collections.abc import Sequence
from typing import NamedTuple

from ....languages import phrase
from ..arithmetic.reals import Real, sin
from ..model import Block, Figure, Line, Step, angle, line, log, seconds, total
from .sphere import Sphere

SIDES = "a", "b", "c"
ANGLES = "α", "β", "γ"
ANGLE_KEYS = "alpha", "beta", "gamma"
CORNERS = range(3)


class Triangle(NamedTuple):
    sides: Sequence[Real]
    angles: Sequence[Real]  # spherical
    excess: Real


class Worked(NamedTuple):
    """A triangle by each method and by the closed formulas, with the steps that lead there."""

    steps: list[Step]
    legendre: Triangle
    additaments: Triangle
    fourth_order: Triangle
    rigorous: Triangle


def others(i: int) -> tuple[int, int]:
    j, k = (corner for corner in CORNERS if corner != i)
    return j, k


def placed(i: int, own: Real, first: Real, second: Real) -> list[Real]:
    """Three values in the order of the corners: that of corner i, and those of the others."""
    values = [first, second]
    values.insert(i, own)
    return values


def excess_block(
    sphere: Sphere, i: int, b: Real, c: Real, alpha: Real, mark: str = ""
) -> tuple[Real, Block]:
    """§ 40 (9), from the angle at corner i and the sides that enclose it."""
    j, k = others(i)
    factors = {
        f"log {SIDES[j]}": b,
        f"log {SIDES[k]}": c,
        f"log sin {ANGLES[i]}{mark}": sin(alpha),
    }
    return excess_of(sphere, factors)


def excess_of(sphere: Sphere, factors: dict[str, Real]) -> tuple[Real, Block]:
    """From the factors of twice the area, each under the label of its line."""
    product, lines = sphere.excess_factor, []
    for label, factor in factors.items():
        written = sphere.pen.log(factor, 6)
        product *= written
        lines.append(line(label, log(written, 6)))
    excess = sphere.pen.number(product, 3)
    lines += [
        sphere.factor_line(6),
        total("log ε", log(product, 6)),
        line("ε", seconds(excess, 3, key="legendre.excess")),
    ]
    return excess, Block(phrase("The excess"), lines)


def angle_table(columns: dict[str, Sequence[Real | None]], places: int) -> Block:
    """Sets of three angles side by side, each with its sum."""

    def figure(value: Real | None) -> Figure | None:
        return None if value is None else angle(value, places)

    def summed(angles: Sequence[Real | None]) -> Real | None:
        known = [x for x in angles if x is not None]
        return sum(known, Real(0)) if len(known) == 3 else None

    lines = [line(ANGLES[i], *(figure(x[i]) for x in columns.values())) for i in CORNERS]
    sums = total(phrase("sum"), *(figure(summed(x)) for x in columns.values()))
    return Block("", [*lines, sums], tuple(columns))


def reductions(sphere: Sphere, sides: Sequence[Real], area: Real) -> tuple[list[Real], Step]:
    """§ 44 (31a)–(36): what each spherical angle exceeds the plane one by, in seconds."""
    pen, r2, squares = sphere.pen, sphere.r**2, [side**2 for side in sides]
    all_squares = sum(squares, Real(0))
    area, rho, three = (pen.log(x, 7) for x in (area, sphere.earth("rho"), Real(3)))
    quotient = area * rho / (three * r2)
    third = pen.number(quotient, 6)
    fourth = [pen.number(third * (7 * all_squares - 6 * x) / (120 * r2), 6) for x in squares]
    whole = [third + term for term in fourth]

    def row(label: str, first: Real, second: Real, key: str, ruled: bool = False) -> Line:
        figures = seconds(first, 6), seconds(second, 6), seconds(first + second, 6, key=key)
        return Line(label, figures, ruled)

    rows = [
        row(f"{ANGLES[i]} − {ANGLES[i]}*", third, fourth[i], f"reduction_{ANGLE_KEYS[i]}")
        for i in CORNERS
    ]
    rows.append(row("ε", 3 * third, sum(fourth, Real(0)), "", ruled=True))
    areas = [
        line("log r", log(sphere.r, 7)),
        line("log △", log(area, 7, "log_plane_area")),
        line("log F", log(area * (1 + all_squares / (24 * r2)), 7, "log_area")),
    ]
    if pen.rounds:  # the five places of log (ϱ/2r²) are too few here
        areas += [
            total("log ϱ", log(rho, 7)),
            line("log 3r²", log(three * r2, 7)),
            total("log (△ϱ/3r²)", log(quotient, 7)),
        ]
    formulas = (
        "α − α* = △ϱ/3r² + △ϱ (a² + 7b² + 7c²)/360r⁴",
        "F = △ (1 + (a² + b² + c²)/24r²)",
    )
    note = phrase(
        "△ is the area of the plane triangle with the same sides, F that of the spherical one."
    )
    blocks = [
        Block("", areas),
        Block("", rows, (phrase("second order"), phrase("fourth order"), phrase("together"))),
    ]
    return whole, Step(phrase("To the fourth order (§ 44)"), blocks, formulas, note)
