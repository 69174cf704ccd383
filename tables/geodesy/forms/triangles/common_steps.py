"""§§ 40–44: a spherical triangle by Legendre's theorem, by additaments and to the fourth order.

The corners are numbered 0, 1 and 2: side i lies opposite angle i. The excess is in seconds.
"""

from collections.abc import Sequence
from typing import NamedTuple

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


def plane_area(sides: Sequence[Real], plane: Sequence[Real]) -> Real:
    return sides[0] * sides[1] * sin(plane[2]) / 2


def excess_block(sphere: Sphere, i: int, b: Real, c: Real, alpha: Real, mark: str = "") -> Block:
    """§ 40 (9), from the angle at corner i and the sides that enclose it."""
    j, k = others(i)
    excess = b * c * sin(alpha) * sphere.excess_factor
    lines = [
        line(f"log {SIDES[j]}", log(b, 6)),
        line(f"log {SIDES[k]}", log(c, 6)),
        line(f"log sin {ANGLES[i]}{mark}", log(sin(alpha), 6)),
        line("log (ϱ/2r²)", log(sphere.excess_factor, 6)),
        total("log ε", log(excess, 6)),
        line("ε", seconds(excess, 3, key="legendre.excess")),
    ]
    return Block("The excess", lines)


def angle_table(columns: dict[str, Sequence[Real | None]], places: int) -> Block:
    """Sets of three angles side by side, each with its sum."""

    def figure(value: Real | None) -> Figure | None:
        return None if value is None else angle(value, places)

    def summed(angles: Sequence[Real | None]) -> Real | None:
        known = [x for x in angles if x is not None]
        return sum(known, Real(0)) if len(known) == 3 else None

    lines = [line(ANGLES[i], *(figure(x[i]) for x in columns.values())) for i in CORNERS]
    sums = total("sum", *(figure(summed(x)) for x in columns.values()))
    return Block("", [*lines, sums], tuple(columns))


def reductions(sphere: Sphere, sides: Sequence[Real], area: Real) -> tuple[list[Real], Step]:
    """§ 44 (31a)–(36): what each spherical angle exceeds the plane one by, in seconds."""
    r2, squares = sphere.r**2, [side**2 for side in sides]
    all_squares = sum(squares, Real(0))
    third = 2 * area * sphere.excess_factor / 3
    fourth = [third * (7 * all_squares - 6 * square) / (120 * r2) for square in squares]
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
    formulas = (
        "α − α* = △ϱ/3r² + △ϱ (a² + 7b² + 7c²)/360r⁴",
        "F = △ (1 + (a² + b² + c²)/24r²)",
    )
    note = "△ is the area of the plane triangle with the same sides, F that of the spherical one."
    blocks = [Block("", areas), Block("", rows, ("second order", "fourth order", "together"))]
    return whole, Step("To the fourth order (§ 44)", blocks, formulas, note)
