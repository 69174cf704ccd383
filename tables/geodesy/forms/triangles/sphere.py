"""The sphere that a triangle is computed on, and the closed formulas that are rigorous on it."""

from dataclasses import replace

from ....errors import InputError
from ....languages import phrase
from ..arithmetic.earth import Earth
from ..arithmetic.reals import Real, atan2, cos, hypot, raised, sin, sqrt, tan
from ..methods import CLOSED_FORMULAS
from ..model import Block, Form, Line, Solved, Step, angle, line, log, seventh, total


class Sphere:
    """Of radius r = √(MN) at the mean latitude: § 40 (1). Sides are in metres.

    The book's methods take `r` and `excess_factor`, which may be read in the tables. The closed
    formulas take `degree`, which is never rounded.
    """

    def __init__(self, earth: Earth, latitude: Real) -> None:
        self.earth, self.pen, self.latitude = earth, earth.pen, earth.pen.angle(latitude, 0)
        self.r = earth.read("r", self.latitude)
        self.excess_factor = earth.read("excess_factor", self.latitude)
        self.degree = earth("r", latitude) * earth("deg")

    def factor_line(self, places: int) -> Line:
        """The table has five places."""
        return line("log (ϱ/2r²)", log(self.excess_factor, self.pen.places(places, 5)))

    def block(self) -> Block:
        lines = [line("log r", log(self.r, 7)), self.factor_line(7)]
        return Block(
            phrase("The sphere"), [line(phrase("latitude"), angle(self.latitude, 0)), *lines]
        )

    def rigorously(self, form: Form, title: str) -> Form:
        """The form with the results of the closed formulas alone."""
        results = [x._replace(figure=x.rigorous_figure) for x in form.solved.results]
        return replace(
            form,
            title=title,
            source=phrase("Spherical trigonometry"),
            steps=[Step("", [self.block()])],
            methods=[Solved(CLOSED_FORMULAS, results, Real(0))],
        )

    def check(self, *sides: Real) -> None:
        if max(sides) > self.r:
            raise InputError("a side is longer than the earth's radius; the series need short ones")

    def reduced(self, name: str, s: Real) -> tuple[Real, list[Line]]:
        """s′ from s, by its additament: § 42 (9)."""
        s = self.pen.log(s)
        A = self.earth.additament(s, self.r)
        reduced = raised(s, -A)
        return reduced, [
            line(f"log {name}", log(s)),
            line(phrase("additament"), seventh(-A, 1)),
            total(f"log {name}′", log(reduced)),
        ]

    def restored(self, name: str, reduced: Real) -> tuple[Real, list[Line]]:
        """s from s′."""
        self.check(reduced)
        A = self.earth.restoring_additament(reduced, self.r)
        s = raised(reduced, A)
        return s, [
            total(f"log {name}′", log(reduced)),
            line(phrase("additament"), seventh(A, 1, f"additament_{name}")),
            total(f"log {name}", log(s, key=f"additaments.log_{name}")),
        ]

    def excess(self, b: Real, c: Real, alpha: Real) -> Real:
        """Rigorous, in degrees, from two sides and the angle between."""
        product = tan(b / self.degree / 2) * tan(c / self.degree / 2)
        return 2 * atan2(product * sin(alpha), 1 + product * cos(alpha))

    def side_from_angles(self, b: Real, alpha: Real, gamma: Real) -> Real:
        """a, from b and the angles at its ends."""
        arc = b / self.degree
        below = cos(arc) * cos(gamma) * sin(alpha) + sin(gamma) * cos(alpha)
        return atan2(sin(arc) * sin(alpha), below) * self.degree

    def from_sides(self, b: Real, c: Real, alpha: Real) -> tuple[Real, Real]:
        """a and β, from b, c and the angle between."""
        b, c = b / self.degree, c / self.degree
        sin_a_sin = sin(b) * sin(alpha)
        sin_a_cos = cos(b) * sin(c) - sin(b) * cos(c) * cos(alpha)
        cos_a = cos(b) * cos(c) + sin(b) * sin(c) * cos(alpha)
        return atan2(hypot(sin_a_sin, sin_a_cos), cos_a) * self.degree, atan2(sin_a_sin, sin_a_cos)

    def sine_rule(self, a: Real, alpha: Real, beta: Real) -> Real:
        """b, where it is less than a quadrant."""
        sine = sin(a / self.degree) * sin(beta) / sin(alpha)
        return atan2(sine, sqrt(1 - sine**2)) * self.degree

    def projection(self, s: Real, alpha: Real) -> Real:
        """The leg of a right triangle that lies at the angle α to its hypotenuse s: § 44 (4)."""
        return atan2(sin(s / self.degree) * cos(alpha), cos(s / self.degree)) * self.degree
