"""§ 43 III: a new point P from the angles α = APM and β = MPB to three known points.

AM is a and MB is b; γ is the angle BMA on the side of P; φ lies at A, and ψ at B. The angles of
the triangle PAM vanish or are 180° where P is in line with A and M, and are negative beyond that
line; so are those of PMB.
"""

from typing import NamedTuple

from ....errors import InputError
from ....languages import phrase
from ..arithmetic.earth import Earth
from ..arithmetic.pen import UNROUNDED, Pen
from ..arithmetic.reals import Real, atan2, cos, hypot, settled, sin, wrapped
from ..methods import ADDITAMENTS, CLOSED_FORMULAS
from ..model import (
    RIGOROUS,
    Block,
    Form,
    Given,
    Result,
    Solved,
    Step,
    angle,
    distance_text,
    line,
    log,
    metres,
    seconds,
    total,
)
from .from_two_sides import half_difference, parted
from .sphere import Sphere

# Degrees by which φ + ψ differs from what it is on the circle through A, M and B.
DANGER = 1
_WEAK = 10
_FORMULAS: tuple[str, ...] = (
    "φ + ψ = 360° + ε₁ + ε₂ − (α + β + γ)",
    "tan λ = (a′/sin α)/(b′/sin β)",
    "tan ½(φ − ψ) = tan ½(φ + ψ) cot (λ + 45°)",
)
_IN_LINE = phrase(
    "Here ε₁ and ε₂ are left out. P is in line with {point} and M, so {angle} is 0° or 180°."
)
_SHIFT = phrase("An error of 1″ in α and in β moves P by about {distance}.")
_NEAR_THE_CIRCLE = phrase(
    "P is not far from the danger circle: an error of 1″ in α and in β moves P by about {distance}"
)


_Pair = tuple[Real, Real]


class _Angles(NamedTuple):
    phi: Real
    psi: Real
    blocks: list[Block]


def _from_circle(both: Real, alpha: Real, beta: Real) -> Real:
    """How far φ + ψ is from what it is on the circle through A, M and B.

    That is 180°, but on the arcs next to M, where α and β differ in sign, it is 0°.
    """
    off = abs(wrapped(both - 180))
    return min(off, 180 - off) if sin(alpha) * sin(beta) < 0 else off


def _angles(pen: Pen, a: Real, b: Real, alpha: Real, beta: Real, both: Real, mark: str) -> _Angles:
    """(7) and (8): φ and ψ from their sum, with the sides as the sine rule takes them.

    `mark` is that of the sides.
    """
    both = wrapped(pen.angle(both, 3), 0)
    if _from_circle(both, alpha, beta) < DANGER:
        raise InputError(
            "P lies on or near the danger circle through A, M and B, where the angles do not fix "
            f"it: φ + ψ is within {DANGER}° of {180 * (90 < both < 270)}°; sight another point"
        )
    if not sin(alpha):
        phi, psi, block = _in_line(both, beta, "φ", "ψ")
        return _Angles(phi, psi, [block])
    if not sin(beta):
        psi, phi, block = _in_line(both, alpha, "ψ", "φ")
        return _Angles(phi, psi, [block])
    sin_alpha, sin_beta, half_sum = pen.sin(alpha), pen.sin(beta), pen.angle(both / 2, 3)
    first, second = pen.log(a) / sin_alpha, pen.log(b) / sin_beta
    auxiliary = pen.angle(atan2(first, second), 3)
    half, tangents = half_difference(pen, half_sum, auxiliary, "φ", "ψ")
    PM = (
        sin(half_sum + half) * first if _through_PAM(alpha, beta) else sin(half_sum - half) * second
    )
    if PM < 0:  # the tangent leaves a half turn open
        half = wrapped(half + 180)
    phi, psi = wrapped(half_sum + half), wrapped(half_sum - half)
    quotients = [
        line("log sin α", log(sin_alpha)),
        line(f"log (a{mark}/sin α)", log(first)),
        line("log sin β", log(sin_beta)),
        line(f"log (b{mark}/sin β)", log(second)),
        total("log tan λ", log(first / second)),
        line("λ", angle(auxiliary, 3)),
    ]
    blocks = [Block("", x) for x in (quotients, tangents, parted(half_sum, half, "φ", "ψ"))]
    return _Angles(phi, psi, blocks)


def _in_line(both: Real, measured: Real, flat: str, other: str) -> tuple[Real, Real, Block]:
    """One angle is 0° or 180°, whichever gives the other the sign of the `measured` one."""
    straight = Real(0 if sin(both) * sin(measured) > 0 else 180)
    rest = wrapped(both - straight)
    lines = [line("φ + ψ", angle(both, 3)), line(flat, angle(straight, 3))]
    return straight, rest, Block("", [*lines, total(other, angle(rest, 3))])


def _through_PAM(alpha: Real, beta: Real) -> bool:
    """Whether PM is better had from the triangle PAM than from PMB."""
    return abs(sin(alpha)) >= abs(sin(beta))


def _plane_PM(a: Real, b: Real, alpha: Real, beta: Real, phi: Real, psi: Real) -> Real:
    PM = a * sin(phi) / sin(alpha) if _through_PAM(alpha, beta) else b * sin(psi) / sin(beta)
    _check_rays(PM, a * cos(phi) + PM * cos(alpha), b * cos(psi) + PM * cos(beta))
    return PM


def _check_rays(*rays: Real) -> None:
    if not all(ray > 0 for ray in rays):
        raise InputError(
            "no point sees A, M and B under these angles; is gamma the angle on the side of P?"
        )


def _side(
    sphere: Sphere, name: str, base: str, diameter: Real, at: str, opposite: Real
) -> tuple[Real, Block]:
    opposite = sphere.pen.angle(opposite, 3)
    sine = sphere.pen.sin(opposite)
    _check_rays(diameter * sine)
    side, restoring = sphere.restored(name, diameter * sine)
    side = sphere.pen.number(side, 3)
    lines = [
        line(at, angle(opposite, 3)),
        total(f"log {base}", log(diameter)),
        line(f"log sin {at}", log(sine)),
        *restoring,
        line(name, metres(side)),
    ]
    return side, Block("", lines)


def _along(
    pen: Pen, name: str, known: str, base: Real, at: Real, PM: Real, at_P: Real
) -> tuple[Real, Block]:
    """PA or PB where P is in line with that point and M: a sum or a difference."""
    parts = pen.number(base * cos(at), 3), PM * cos(at_P)
    _check_rays(side := parts[0] + parts[1])
    lines = [line(known, metres(parts[0])), line("PM", metres(parts[1]))]
    return side, Block("", [*lines, total(name, metres(side))])


def _sides(
    sphere: Sphere, bases: _Pair, reduced: _Pair, at_P: _Pair, far: _Pair, excesses: _Pair
) -> list[tuple[Real, Block]]:
    """PA, PM and PB. Each pair is of the triangles PAM and PMB."""

    def by_sines(i: int, name: str, at: str, opposite: Real) -> tuple[Real, Block]:
        base = ("(a′/sin α)", "(b′/sin β)")[i]
        return _side(
            sphere, name, base, reduced[i] / sphere.pen.sin(at_P[i]), at, wrapped(opposite)
        )

    # By hand, the sine of a small angle has lost too many of its digits.
    i = 0 if (_through_PAM(*at_P) if sphere.pen.rounds else sin(at_P[0])) else 1
    to_M = by_sines(i, "PM", "φψ"[i], far[i])
    to_A, to_B = (
        by_sines(i, name, at_M, 180 + excesses[i] / 3600 - at_P[i] - far[i])
        if sin(at_P[i])
        else _along(sphere.pen, name, "ab"[i], bases[i], far[i], to_M[0], at_P[i])
        for i, name, at_M in ((0, "PA", "AMP"), (1, "PB", "PMB"))
    )
    return [to_A, to_M, to_B]


def _rigorous(sphere: Sphere, a: Real, b: Real, alpha: Real, beta: Real, plane: Real) -> list[Real]:
    """φ, ψ, PA, PM and PB. The excess is iterated; every formula is closed."""
    sines = sin(a / sphere.degree), sin(b / sphere.degree)

    def solved(excess: Real) -> tuple[Real, Real, Real]:
        phi, psi, _ = _angles(UNROUNDED, *sines, alpha, beta, plane + excess, "")
        triangle = (a, alpha, phi) if _through_PAM(alpha, beta) else (b, beta, psi)
        return phi, psi, sphere.sine_rule(*triangle)

    def excess_of(assumed: Real) -> Real:
        phi, psi, PM = solved(assumed)
        return sum((_excess(sphere, *x, PM) for x in ((a, phi, alpha), (b, psi, beta))), Real(0))

    failure = "the resection does not converge; P is too near the danger circle for such sides"
    phi, psi, PM = solved(settled(excess_of, Real(0), failure))
    return [phi, psi, _far_side(sphere, a, phi, alpha, PM), PM, _far_side(sphere, b, psi, beta, PM)]


def _far_side(sphere: Sphere, a: Real, phi: Real, alpha: Real, PM: Real) -> Real:
    """PA, as the two parts into which the perpendicular from M cuts it."""
    return sphere.projection(a, phi) + sphere.projection(PM, alpha)


def _excess(sphere: Sphere, a: Real, phi: Real, alpha: Real, PM: Real) -> Real:
    return sphere.excess(a, _far_side(sphere, a, phi, alpha, PM), phi)


def resection(
    earth: Earth,
    method: str,
    a: Real,
    b: Real,
    gamma: Real,
    alpha: Real,
    beta: Real,
    latitude: Real,
) -> Form:
    if not (a > 0 and b > 0):
        raise InputError("the sides a and b must be longer than 0")
    if not 0 < gamma < 360:
        raise InputError("gamma must lie between 0° and 360°")
    if not (sin(alpha) or sin(beta)):
        raise InputError("P is in line with all three of A, M and B, so the angles do not fix it")
    sphere, pen = Sphere(earth, latitude), earth.pen
    sphere.check(a, b)

    plane_sum = 360 - (alpha + beta + gamma)
    plane = _angles(pen, a, b, alpha, beta, plane_sum, "")
    plane_PM = pen.log(_plane_PM(a, b, alpha, beta, plane.phi, plane.psi), 6)
    sphere.check(plane_PM)
    excess1 = pen.number(a * plane_PM * sin(alpha + plane.phi) * sphere.excess_factor, 3)
    excess2 = pen.number(b * plane_PM * sin(beta + plane.psi) * sphere.excess_factor, 3)
    both = plane_sum + (excess1 + excess2) / 3600

    (a1, reducing_a), (b1, reducing_b) = sphere.reduced("a", a), sphere.reduced("b", b)
    phi, psi, blocks = _angles(pen, a1, b1, alpha, beta, both, "′")
    rays = _sides(sphere, (a, b), (a1, b1), (alpha, beta), (phi, psi), (excess1, excess2))
    (PA, PM, PB), to_points = zip(*rays, strict=True)

    excesses = [
        line("log PM", log(plane_PM, 6)),
        line(phrase("ε₁ of PAM"), seconds(excess1, 3)),
        line(phrase("ε₂ of PMB"), seconds(excess2, 3)),
        total("φ + ψ", angle(wrapped(both, 0), 3)),
    ]
    # The two circles through P cut each other at the angle φ + ψ.
    shift = PM * hypot(PA / a, PB / b) / abs(sin(both)) / earth("rho")
    formulas, note = _FORMULAS, phrase("Here ε₁ and ε₂ are left out.")
    if not sin(alpha) * sin(beta):
        known, flat = ("B", "ψ") if sin(alpha) else ("A", "φ")
        formulas = _FORMULAS[:1]
        note = phrase(_IN_LINE, point=known, angle=flat)
    steps = [
        Step(phrase("First as a plane figure"), plane.blocks, formulas, note),
        Step(
            phrase("The excesses and the additaments"),
            [
                sphere.block(),
                Block(phrase("The excesses"), excesses),
                Block(phrase("The sides"), reducing_a + reducing_b),
            ],
        ),
        Step(phrase("On the sphere"), blocks),
        Step(
            phrase("The sides, by additaments"),
            list(to_points),
            note=phrase(_SHIFT, distance=distance_text(shift)),
        ),
    ]

    true = _rigorous(sphere, a, b, alpha, beta, plane_sum)
    figures = angle(phi, 3), angle(psi, 3), metres(PA), metres(PM), metres(PB)
    names = ("phi", "φ"), ("psi", "ψ"), ("pa", "PA"), ("pm", "PM"), ("pb", "PB")
    results = [Result(*name, x, y) for name, x, y in zip(names, figures, true, strict=True)]
    deviation = max(
        hypot(PA - true[2], PA * wrapped(phi - true[0]) * earth("deg")),
        abs(PM - true[3]),
        hypot(PB - true[4], PB * wrapped(psi - true[1]) * earth("deg")),
    )
    given = [
        Given("a", "a = AM", metres(a)),
        Given("b", "b = MB", metres(b)),
        Given("gamma", "γ = BMA", angle(gamma, 3)),
        Given("alpha", "α = APM", angle(alpha, 3)),
        Given("beta", "β = MPB", angle(beta, 3)),
        Given("latitude", phrase("latitude"), angle(latitude, 0)),
    ]
    weak = _from_circle(both, alpha, beta) < _WEAK
    form = Form(
        "resection",
        phrase("Resection on the sphere"),
        "Jordan, § 43 III",
        earth.ellipsoid,
        given,
        steps,
        [Solved(ADDITAMENTS, results, deviation)],
        CLOSED_FORMULAS,
        (phrase(_NEAR_THE_CIRCLE, distance=distance_text(shift)),) if weak else (),
    )
    if method == RIGOROUS:
        return sphere.rigorously(form, phrase("Resection by the closed formulas"))
    return form
