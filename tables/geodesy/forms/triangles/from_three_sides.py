"""A triangle from its three sides, by the formulas of the half angles.

Legendre's theorem and the fourth order take them in the plane. The additaments take those of the
sphere, where each length stands for its sine.
"""

from collections.abc import Sequence

from ....errors import InputError
from ....languages import phrase
from ..arithmetic.pen import UNROUNDED, Pen
from ..arithmetic.reals import Real, atan2, sin, sqrt
from ..model import Block, Step, angle, line, log, metres
from .common_steps import (
    ANGLES,
    CORNERS,
    SIDES,
    Triangle,
    Worked,
    angle_table,
    excess_of,
    reductions,
)
from .sphere import Sphere

_NAMES = ("s", *(f"(s − {side})" for side in SIDES))


def _half_angles(pen: Pen, lengths: Sequence[Real]) -> tuple[Real, list[Real]]:
    """k and the angles, from s, s − a, s − b and s − c, or from their sines."""
    s, *rests = lengths
    k = pen.log(sqrt(rests[0] * rests[1] * rests[2] / s))
    return k, [pen.angle(2 * atan2(k, rest), 3) for rest in rests]


def _tangents(k: Real, lengths: Sequence[Real], angles: Sequence[Real], mark: str) -> Block:
    """`mark` is that of the angles."""
    tangents = [line(f"log tan ½{ANGLES[i]}{mark}", log(k / lengths[i + 1])) for i in CORNERS]
    found = [line(ANGLES[i] + mark, angle(angles[i], 3)) for i in CORNERS]
    return Block("", [line("log k", log(k)), *tangents, found[0]._replace(ruled=True), *found[1:]])


def from_three_sides(sphere: Sphere, sides: Sequence[Real]) -> Worked:
    pen, half = sphere.pen, sum(sides, Real(0)) / 2
    exact = [half, *(half - side for side in sides)]
    s = pen.number(half, 3)
    in_metres = [s, *(pen.number(s - side, 3) for side in sides)]
    if not all(length > 0 for length in exact):
        raise InputError("no triangle has these sides: each must be shorter than the other two")
    if not all(length > 0 for length in in_metres):
        raise InputError("the triangle is too flat or too small for lines rounded to millimetres")
    lengths = [pen.log(x) for x in in_metres]
    (k, plane), s = _half_angles(pen, lengths), lengths[0]
    excess, finding = excess_of(sphere, {"log 2△": 2 * k * s})
    spherical = [x + pen.number(excess / 3, 3) / 3600 for x in plane]

    reduced = [sphere.reduced(name, x) for name, x in zip(_NAMES, lengths, strict=True)]
    sines = [length for length, _ in reduced]
    k1, added = _half_angles(pen, sines)

    reduced_by, reducing = reductions(sphere, sides, k * s)
    spherical4 = [x + reduction / 3600 for x, reduction in zip(plane, reduced_by, strict=True)]
    _, true = _half_angles(UNROUNDED, [sin(length / sphere.degree) for length in exact])

    named = list(zip(_NAMES, in_metres, lengths, strict=True))
    additament_rows = [
        line(name.strip("()"), *(x.figures[0] for x in lines))
        for name, (_, lines) in zip(_NAMES, reduced, strict=True)
    ]
    steps = [
        Step(
            phrase("The plane triangle with the same sides"),
            [
                Block("", [line(name.strip("()"), metres(x)) for name, x, _ in named]),
                Block("", [line(f"log {name}", log(x)) for name, _, x in named]),
                _tangents(k, lengths, plane, "′"),
            ],
            ("s = ½(a + b + c)", "k² = (s − a)(s − b)(s − c)/s", "tan ½α′ = k/(s − a)"),
        ),
        Step(
            phrase("By Legendre’s theorem (§ 41)"),
            [
                sphere.block(),
                finding,
                angle_table({phrase("plane"): plane, phrase("spherical"): spherical}, 3),
            ],
            ("△ = k s", "ε = 2△ · ϱ/2r²", "α = α′ + ε/3"),
        ),
        Step(
            phrase("By additaments (§ 42)"),
            [
                Block("", additament_rows, ("log", phrase("additament"), phrase("reduced"))),
                _tangents(k1, sines, added, ""),
            ],
            ("k² = (s − a)′(s − b)′(s − c)′/s′", "tan ½α = k/(s − a)′"),
        ),
        reducing,
        Step("", [angle_table({phrase("plane"): plane, phrase("spherical"): spherical4}, 6)]),
    ]
    found = (spherical, added, spherical4, true)
    return Worked(steps, *(Triangle(sides, x, sum(x, Real(-180)) * 3600) for x in found))
