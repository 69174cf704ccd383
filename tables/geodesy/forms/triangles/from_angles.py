"""§§ 40–42 and 44: a triangle from one side and two or three of its angles."""

from collections.abc import Sequence

from ....errors import InputError
from ..arithmetic.reals import Real, settled, sin
from ..model import Block, Line, Step, line, log, metres, seconds, total
from .common_steps import (
    ANGLES,
    SIDES,
    Triangle,
    Worked,
    angle_table,
    excess_block,
    others,
    placed,
    plane_area,
    reductions,
)
from .sphere import Sphere

_NO_EXCESS = "the excess does not converge; the triangle is too slender for its size"


class _Problem:
    def __init__(self, sphere: Sphere, i: int, side: Real, measured: Sequence[Real | None]) -> None:
        self.sphere, self.i, self.side, self.measured = sphere, i, side, measured
        self.known = [x for x in measured if x is not None]
        self.surplus = sum(self.known, Real(-180))

    def closed(self, excess: Real) -> list[Real]:
        """The spherical angles: a misclosure is shared out equally, or a missing angle found."""
        lack = excess / 3600 - self.surplus
        share = lack / 3 if len(self.known) == 3 else 0
        return _possible([lack if x is None else x + share for x in self.measured])

    def plane(self, excess: Real, reductions: Sequence[Real]) -> list[Real]:
        pairs = zip(self.closed(excess), reductions, strict=True)
        return _possible([x - reduction / 3600 for x, reduction in pairs])

    def sides(self, plane: Sequence[Real]) -> list[Real]:
        diameter = self.side / sin(plane[self.i])
        sides = placed(self.i, self.side, *(diameter * sin(plane[j]) for j in others(self.i)))
        self.sphere.check(*sides)
        return sides

    def legendre_excess(self, assumed: Real) -> Real:
        plane = self.plane(assumed, [assumed / 3] * 3)
        return 2 * plane_area(self.sides(plane), plane) * self.sphere.excess_factor

    def rigorous(self, assumed: Real) -> Triangle:
        angles, (j, k) = self.closed(assumed), others(self.i)
        first = self.sphere.side_from_angles(self.side, angles[j], angles[k])
        second = self.sphere.side_from_angles(self.side, angles[k], angles[j])
        excess = self.sphere.excess(self.side, first, angles[k]) * 3600
        return Triangle(placed(self.i, self.side, first, second), angles, excess)

    def sine_rule(self, side: Real, angles: Sequence[Real], marks: str) -> list[list[Line]]:
        """The lines that lead from the side to the diameter, and from that to each other side.

        `marks` are those of the side and of the angles: "′ " for b′ with β.
        """
        on_side, on_angle = (mark.strip() for mark in marks)
        name, opposite = SIDES[self.i] + on_side, f"sin {ANGLES[self.i]}{on_angle}"
        label, diameter = f"log ({name}/{opposite})", log(side / sin(angles[self.i]))
        return [
            [line(f"log {opposite}", log(sin(angles[self.i]))), total(label, diameter)],
            *(
                [line(label, diameter), line(f"log sin {ANGLES[j]}{on_angle}", log(sin(angles[j])))]
                for j in others(self.i)
            ),
        ]

    def plane_blocks(self, plane: Sequence[Real], mark: str, method: str, more: int) -> list[Block]:
        sides = self.sides(plane)
        base, *columns = self.sine_rule(self.side, plane, " " + mark)
        for j, column in zip(others(self.i), columns, strict=True):
            name = SIDES[j]
            column.append(total(f"log {name}", log(sides[j], 8 + more, f"{method}.log_{name}")))
            column.append(line(name, metres(sides[j], 3 + more, f"{method}.{name}")))
        base.insert(0, line(f"log {SIDES[self.i]}", log(self.side)))
        return [Block("", _lengthened(lines, 8 + more)) for lines in (base, *columns)]

    def by_additaments(self, angles: Sequence[Real]) -> tuple[list[Real], list[Block]]:
        reduced, reducing = self.sphere.reduced(SIDES[self.i], self.side)
        base, *columns = self.sine_rule(reduced, angles, "′ ")
        found = []
        for j, column in zip(others(self.i), columns, strict=True):
            side, lines = self.sphere.restored(
                SIDES[j], reduced * sin(angles[j]) / sin(angles[self.i])
            )
            column += [*lines, line(SIDES[j], metres(side))]
            found.append(side)
        blocks = [Block("", lines) for lines in (reducing + base, *columns)]
        return placed(self.i, self.side, *found), blocks


def _lengthened(lines: list[Line], places: int) -> list[Line]:
    """With every logarithm to so many places."""
    return [
        x._replace(figures=(figure._replace(places=places),))
        if (figure := x.figures[0]) and figure.kind == "log"
        else x
        for x in lines
    ]


def _possible(angles: list[Real]) -> list[Real]:
    if not all(0 < x < 180 for x in angles):
        raise InputError("no triangle has these angles: two of them leave nothing for the third")
    return angles


def from_angles(sphere: Sphere, i: int, side: Real, measured: Sequence[Real | None]) -> Worked:
    problem = _Problem(sphere, i, side, measured)
    if len(problem.known) == 3:  # the plane angles do not depend on the excess
        excess = problem.legendre_excess(problem.surplus * 3600)
    else:
        excess = settled(problem.legendre_excess, Real(0), _NO_EXCESS)
    spherical, plane = problem.closed(excess), problem.plane(excess, [excess / 3] * 3)
    sides = problem.sides(plane)
    added, by_additaments = problem.by_additaments(spherical)

    reduced_by, reducing = reductions(sphere, sides, plane_area(sides, plane))
    excess4 = sum(reduced_by, Real(0))
    spherical4, plane4 = problem.closed(excess4), problem.plane(excess4, reduced_by)

    j = others(i)[0]
    first, second = others(j)
    closing = [
        sphere.block(),
        excess_block(sphere, j, sides[first], sides[second], plane[j], "′"),
    ]
    if len(problem.known) == 3:
        misclosure = problem.surplus * 3600 - excess
        lines = [
            line("α + β + γ − 180°", seconds(problem.surplus * 3600, 3, True)),
            line("ε", seconds(excess, 3)),
            total("misclosure", seconds(misclosure, 3, True)),
            line("to each angle", seconds(-misclosure / 3, 3, True)),
        ]
        closing.append(Block("The misclosure", lines))
    angles = angle_table({"given": measured, "spherical": spherical, "plane": plane}, 3)
    formula = f"ε = {SIDES[first]} {SIDES[second]} sin {ANGLES[j]}′ · ϱ/2r²"
    steps = [
        Step("The spherical excess (§ 40)", closing, (formula,)),
        Step("By Legendre’s theorem (§ 41)", [angles], ("α′ = α − ε/3",)),
        Step("", problem.plane_blocks(plane, "′", "legendre", 0)),
        Step("By additaments (§ 42)", by_additaments, ("log s′ = log s − A",)),
        reducing,
        Step("", [angle_table({"spherical": spherical4, "plane": plane4}, 6)]),
        Step("", problem.plane_blocks(plane4, "*", "fourth_order", 2)),
    ]
    true_excess = settled(lambda x: problem.rigorous(x).excess, excess4, _NO_EXCESS)
    return Worked(
        steps,
        Triangle(sides, spherical, excess),
        Triangle(added, spherical, excess),
        Triangle(problem.sides(plane4), spherical4, excess4),
        problem.rigorous(true_excess),
    )
