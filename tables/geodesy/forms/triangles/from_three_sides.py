"""A triangle from its three sides, by the formulas of the half angles.

Legendre's theorem and the fourth order take them in the plane. The additaments take those of the
sphere, where each length stands for its sine.
"""

from collections.abc import Sequence

from ....errors import InputError
from ..arithmetic.reals import Real, atan2, sin, sqrt
from ..model import Block, Step, angle, line, log, metres, seconds, total
from .common_steps import ANGLES, CORNERS, SIDES, Triangle, Worked, angle_table, reductions
from .sphere import Sphere

_NAMES = ("s", *(f"(s − {side})" for side in SIDES))


def _half_angles(lengths: Sequence[Real]) -> tuple[Real, list[Real]]:
    """k and the angles, from s, s − a, s − b and s − c, or from their sines."""
    s, *rests = lengths
    k = sqrt(rests[0] * rests[1] * rests[2] / s)
    return k, [2 * atan2(k, rest) for rest in rests]


def _tangents(k: Real, lengths: Sequence[Real], angles: Sequence[Real], mark: str) -> Block:
    """`mark` is that of the angles."""
    tangents = [line(f"log tan ½{ANGLES[i]}{mark}", log(k / lengths[i + 1])) for i in CORNERS]
    found = [line(ANGLES[i] + mark, angle(angles[i], 3)) for i in CORNERS]
    return Block("", [line("log k", log(k)), *tangents, found[0]._replace(ruled=True), *found[1:]])


def from_three_sides(sphere: Sphere, sides: Sequence[Real]) -> Worked:
    s = sum(sides, Real(0)) / 2
    lengths = [s, *(s - side for side in sides)]
    if not all(length > 0 for length in lengths):
        raise InputError("no triangle has these sides: each must be shorter than the other two")
    k, plane = _half_angles(lengths)
    excess = 2 * k * s * sphere.excess_factor
    spherical = [x + excess / 3 / 3600 for x in plane]

    reduced = [sphere.reduced(name, x) for name, x in zip(_NAMES, lengths, strict=True)]
    sines = [length for length, _ in reduced]
    k1, added = _half_angles(sines)

    reduced_by, reducing = reductions(sphere, sides, k * s)
    spherical4 = [x + reduction / 3600 for x, reduction in zip(plane, reduced_by, strict=True)]
    _, true = _half_angles([sin(length / sphere.degree) for length in lengths])

    named = list(zip(_NAMES, lengths, strict=True))
    excess_lines = [
        line("log 2△", log(2 * k * s, 6)),
        line("log (ϱ/2r²)", log(sphere.excess_factor, 6)),
        total("log ε", log(excess, 6)),
        line("ε", seconds(excess, 3, key="legendre.excess")),
    ]
    additament_rows = [
        line(name.strip("()"), *(x.figures[0] for x in lines))
        for name, (_, lines) in zip(_NAMES, reduced, strict=True)
    ]
    steps = [
        Step(
            "The plane triangle with the same sides",
            [
                Block("", [line(name.strip("()"), metres(x)) for name, x in named]),
                Block("", [line(f"log {name}", log(x)) for name, x in named]),
                _tangents(k, lengths, plane, "′"),
            ],
            ("s = ½(a + b + c)", "k² = (s − a)(s − b)(s − c)/s", "tan ½α′ = k/(s − a)"),
        ),
        Step(
            "By Legendre’s theorem (§ 41)",
            [
                sphere.block(),
                Block("The excess", excess_lines),
                angle_table({"plane": plane, "spherical": spherical}, 3),
            ],
            ("△ = k s", "ε = 2△ · ϱ/2r²", "α = α′ + ε/3"),
        ),
        Step(
            "By additaments (§ 42)",
            [
                Block("", additament_rows, ("log", "additament", "reduced")),
                _tangents(k1, sines, added, ""),
            ],
            ("k² = (s − a)′(s − b)′(s − c)′/s′", "tan ½α = k/(s − a)′"),
        ),
        reducing,
        Step("", [angle_table({"plane": plane, "spherical": spherical4}, 6)]),
    ]
    found = (spherical, added, spherical4, true)
    return Worked(steps, *(Triangle(sides, x, sum(x, Real(-180)) * 3600) for x in found))
