"""§§ 40–42 and 44: a triangle from one side and two or three of its angles."""

from collections.abc import Sequence

from ....errors import InputError
from ....languages import phrase
from ..arithmetic.pen import UNROUNDED, Pen
from ..arithmetic.reals import Real, settled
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
    reductions,
)
from .sphere import Sphere

_NO_EXCESS = "the excess does not converge; the triangle is too slender for its size"


class _Problem:
    """Worked with `pen`, to `more` places than 8 of a logarithm and 3 of a metre."""

    def __init__(
        self,
        sphere: Sphere,
        i: int,
        side: Real,
        measured: Sequence[Real | None],
        pen: Pen,
        more: int = 0,
    ) -> None:
        self.sphere, self.i, self.side, self.pen, self.more = sphere, i, side, pen, more
        self.of_angles, self.of_logs = 6 if more else 3, 8 + more  # places
        self.measured = [None if x is None else pen.angle(x, self.of_angles) for x in measured]
        self.known = [x for x in self.measured if x is not None]
        self.surplus = sum(self.known, Real(-180))

    def closed(self, excess: Real) -> list[Real]:
        """The spherical angles: a misclosure is shared out equally, or a missing angle found."""
        lack = excess / 3600 - self.surplus
        share = self.pen.angle(lack / 3, self.of_angles) if len(self.known) == 3 else 0
        return _possible([lack if x is None else x + share for x in self.measured])

    def plane(self, excess: Real, reductions: Sequence[Real]) -> list[Real]:
        pairs = zip(self.closed(excess), reductions, strict=True)
        return _possible([x - self.pen.number(by, self.of_angles) / 3600 for x, by in pairs])

    def sines(self, angles: Sequence[Real]) -> list[Real]:
        return [self.pen.sin(x, self.of_logs) for x in angles]

    def sides(self, sines: Sequence[Real]) -> list[Real]:
        """As their logarithms give them."""
        side = self.pen.log(self.side, self.of_logs)
        diameter = side / sines[self.i]
        sides = placed(self.i, side, *(diameter * sines[j] for j in others(self.i)))
        self.sphere.check(*sides)
        return sides

    def in_metres(self, sides: Sequence[Real]) -> list[Real]:
        found = (self.pen.number(sides[j], 3 + self.more) for j in others(self.i))
        return placed(self.i, self.side, *found)

    def legendre_excess(self, assumed: Real) -> Real:
        sines = self.sines(self.plane(assumed, [assumed / 3] * 3))
        return 2 * _area(self.sides(sines), sines) * self.sphere.excess_factor

    def rigorous(self, assumed: Real) -> Triangle:
        angles, (j, k) = self.closed(assumed), others(self.i)
        first = self.sphere.side_from_angles(self.side, angles[j], angles[k])
        second = self.sphere.side_from_angles(self.side, angles[k], angles[j])
        excess = self.sphere.excess(self.side, first, angles[k]) * 3600
        return Triangle(placed(self.i, self.side, first, second), angles, excess)

    def sine_rule(self, side: Real, sines: Sequence[Real], marks: str) -> list[list[Line]]:
        """The lines that lead from the side to the diameter, and from that to each other side.

        `marks` are those of the side and of the angles: "′ " for b′ with β.
        """
        on_side, on_angle = (mark.strip() for mark in marks)
        names = [f"sin {name}{on_angle}" for name in ANGLES]
        lines = [
            line(f"log {name}", log(x, self.of_logs)) for name, x in zip(names, sines, strict=True)
        ]
        label = f"log ({SIDES[self.i]}{on_side}/{names[self.i]})"
        diameter = log(side / sines[self.i], self.of_logs)
        return [
            [lines[self.i], total(label, diameter)],
            *([line(label, diameter), lines[j]] for j in others(self.i)),
        ]

    def plane_blocks(
        self, sides: Sequence[Real], sines: Sequence[Real], mark: str, method: str
    ) -> list[Block]:
        base, *columns = self.sine_rule(sides[self.i], sines, " " + mark)
        for j, column in zip(others(self.i), columns, strict=True):
            name = SIDES[j]
            column.append(total(f"log {name}", log(sides[j], self.of_logs, f"{method}.log_{name}")))
            column.append(line(name, metres(sides[j], 3 + self.more, f"{method}.{name}")))
        base.insert(0, line(f"log {SIDES[self.i]}", log(sides[self.i], self.of_logs)))
        return [Block("", lines) for lines in (base, *columns)]

    def by_additaments(self, angles: Sequence[Real]) -> tuple[list[Real], list[Block]]:
        sines = self.sines(angles)
        reduced, reducing = self.sphere.reduced(SIDES[self.i], self.side)
        base, *columns = self.sine_rule(reduced, sines, "′ ")
        found = []
        for j, column in zip(others(self.i), columns, strict=True):
            side, lines = self.sphere.restored(SIDES[j], reduced * sines[j] / sines[self.i])
            column += [*lines, line(SIDES[j], metres(side))]
            found.append(side)
        blocks = [Block("", lines) for lines in (reducing + base, *columns)]
        return placed(self.i, self.side, *found), blocks


def _area(sides: Sequence[Real], sines: Sequence[Real]) -> Real:
    return sides[0] * sides[1] * sines[2] / 2


def _possible(angles: list[Real]) -> list[Real]:
    if not all(0 < x < 180 for x in angles):
        raise InputError("no triangle has these angles: two of them leave nothing for the third")
    return angles


def from_angles(sphere: Sphere, i: int, side: Real, measured: Sequence[Real | None]) -> Worked:
    unrounded = _Problem(sphere, i, side, measured, UNROUNDED)
    problem, finer = (_Problem(sphere, i, side, measured, sphere.pen, more) for more in (0, 2))

    # As in § 40, a provisional plane triangle gives the excess.
    if len(problem.known) == 3:  # its angles do not depend on the excess
        assumed = unrounded.surplus * 3600
    else:
        assumed = settled(unrounded.legendre_excess, Real(0), _NO_EXCESS)
    rough = unrounded.plane(assumed, [assumed / 3] * 3)
    about, j = unrounded.sides(unrounded.sines(rough)), others(i)[0]
    first, second = others(j)
    excess, finding = excess_block(sphere, j, about[first], about[second], rough[j], "′")

    spherical, plane = problem.closed(excess), problem.plane(excess, [excess / 3] * 3)
    sines = problem.sines(plane)
    sides = problem.sides(sines)
    added, by_additaments = problem.by_additaments(spherical)

    reduced_by, reducing = reductions(sphere, sides, _area(sides, sines))
    excess4 = sum(reduced_by, Real(0))
    spherical4, plane4 = finer.closed(excess4), finer.plane(excess4, reduced_by)
    sines4 = finer.sines(plane4)
    sides4 = finer.sides(sines4)

    closing = [sphere.block(), finding]
    if len(problem.known) == 3:
        misclosure = problem.surplus * 3600 - excess
        lines = [
            line("α + β + γ − 180°", seconds(problem.surplus * 3600, 3, True)),
            line("ε", seconds(excess, 3)),
            total(phrase("misclosure"), seconds(misclosure, 3, True)),
            line(phrase("to each angle"), seconds(-misclosure / 3, 3, True)),
        ]
        closing.append(Block(phrase("The misclosure"), lines))
    angles = angle_table(
        {phrase("given"): problem.measured, phrase("spherical"): spherical, phrase("plane"): plane},
        3,
    )
    formula = f"ε = {SIDES[first]} {SIDES[second]} sin {ANGLES[j]}′ · ϱ/2r²"
    steps = [
        Step(phrase("The spherical excess (§ 40)"), closing, (formula,)),
        Step(phrase("By Legendre’s theorem (§ 41)"), [angles], ("α′ = α − ε/3",)),
        Step("", problem.plane_blocks(sides, sines, "′", "legendre")),
        Step(phrase("By additaments (§ 42)"), by_additaments, ("log s′ = log s − A",)),
        reducing,
        Step("", [angle_table({phrase("spherical"): spherical4, phrase("plane"): plane4}, 6)]),
        Step("", finer.plane_blocks(sides4, sines4, "*", "fourth_order")),
    ]
    true_excess = settled(lambda x: unrounded.rigorous(x).excess, excess4, _NO_EXCESS)
    return Worked(
        steps,
        Triangle(problem.in_metres(sides), spherical, excess),
        Triangle(problem.in_metres(added), spherical, excess),
        Triangle(finer.in_metres(sides4), spherical4, excess4),
        unrounded.rigorous(true_excess),
    )
