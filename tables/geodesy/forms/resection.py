"""§ 43 III: a new point P from the angles α = APM and β = MPB to three known points.

AM is a and MB is b; γ is the angle BMA on the side of P; φ lies at A, and ψ at B.
"""

from typing import NamedTuple

from ...errors import InputError
from . import sphere as closed_formulas
from .earth import Earth
from .from_sides import half_difference, parted
from .model import (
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
from .reals import Real, atan2, hypot, settled, sin
from .sphere import Sphere

# On the circle through A, M and B, φ + ψ is 180°. These are degrees from that.
DANGER = 1
_WEAK = 10
_FORMULAS = (
    "φ + ψ = 360° + ε₁ + ε₂ − (α + β + γ)",
    "tan λ = (a′/sin α)/(b′/sin β)",
    "tan ½(φ − ψ) = tan ½(φ + ψ) cot (λ + 45°)",
)


class _Angles(NamedTuple):
    phi: Real
    psi: Real
    blocks: list[Block]


def _angles(a: Real, b: Real, alpha: Real, beta: Real, plane: Real, excess: Real) -> _Angles:
    """(7) and (8): φ and ψ from their sum, with the sides as the sine rule takes them."""
    both, mark = plane + excess, "′" if excess else ""
    if abs(both - 180) < DANGER:
        raise InputError(
            "P lies on or near the danger circle through A, M and B, where the angles do not fix "
            f"it: φ + ψ is within {DANGER}° of 180°; sight another point"
        )
    first, second = a / sin(alpha), b / sin(beta)
    auxiliary = atan2(first, second)
    half, tangents = half_difference(both / 2, auxiliary, "φ", "ψ")
    phi, psi = both / 2 + half, both / 2 - half
    if not (0 < phi < 180 - alpha + excess and 0 < psi < 180 - beta + excess):
        raise InputError(
            "no point sees A, M and B under these angles; is gamma the angle on the side of P?"
        )
    quotients = [
        line("log sin α", log(sin(alpha))),
        line(f"log (a{mark}/sin α)", log(first)),
        line("log sin β", log(sin(beta))),
        line(f"log (b{mark}/sin β)", log(second)),
        total("log tan λ", log(first / second)),
        line("λ", angle(auxiliary, 3)),
    ]
    blocks = [Block("", x) for x in (quotients, tangents, parted(both / 2, half, "φ", "ψ"))]
    return _Angles(phi, psi, blocks)


def _side(
    sphere: Sphere, name: str, base: str, diameter: Real, at: str, opposite: Real
) -> tuple[Real, Block]:
    side, restoring = sphere.restored(name, diameter * sin(opposite))
    lines = [
        line(at, angle(opposite, 3)),
        total(f"log {base}", log(diameter)),
        line(f"log sin {at}", log(sin(opposite))),
        *restoring,
        line(name, metres(side)),
    ]
    return side, Block("", lines)


def _rigorous(sphere: Sphere, a: Real, b: Real, alpha: Real, beta: Real, plane: Real) -> list[Real]:
    """φ, ψ, PA, PM and PB. The excess is iterated; every formula is closed."""
    sines = sin(a / sphere.degree), sin(b / sphere.degree)

    def solved(excess: Real) -> tuple[Real, Real, Real]:
        phi, psi, _ = _angles(*sines, alpha, beta, plane, excess)
        return phi, psi, sphere.sine_rule(a, alpha, phi)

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
    earth: Earth, a: Real, b: Real, gamma: Real, alpha: Real, beta: Real, latitude: Real
) -> Form:
    if not (a > 0 and b > 0):
        raise InputError("the sides a and b must be longer than 0")
    if not (0 < alpha < 180 and 0 < beta < 180 and 0 < gamma < 360):
        raise InputError("alpha and beta must lie between 0° and 180°, gamma between 0° and 360°")
    sphere = Sphere(earth, latitude)
    sphere.check(a, b)

    plane_sum = 360 - (alpha + beta + gamma)
    plane = _angles(a, b, alpha, beta, plane_sum, Real(0))
    plane_PM = a * sin(plane.phi) / sin(alpha)
    sphere.check(plane_PM)
    excess1 = a * plane_PM * sin(alpha + plane.phi) * sphere.excess_factor
    excess2 = b * plane_PM * sin(beta + plane.psi) * sphere.excess_factor
    both = plane_sum + (excess1 + excess2) / 3600

    (a1, reducing_a), (b1, reducing_b) = sphere.reduced("a", a), sphere.reduced("b", b)
    phi, psi, blocks = _angles(a1, b1, alpha, beta, plane_sum, both - plane_sum)
    first, second = ("(a′/sin α)", a1 / sin(alpha)), ("(b′/sin β)", b1 / sin(beta))
    PA, to_A = _side(sphere, "PA", *first, "AMP", 180 + excess1 / 3600 - alpha - phi)
    PM, to_M = _side(sphere, "PM", *first, "φ", phi)
    PB, to_B = _side(sphere, "PB", *second, "PMB", 180 + excess2 / 3600 - beta - psi)

    excesses = [
        line("log PM", log(plane_PM, 6)),
        line("ε₁ of PAM", seconds(excess1, 3)),
        line("ε₂ of PMB", seconds(excess2, 3)),
        total("φ + ψ", angle(both, 3)),
    ]
    # The two circles through P cut each other at the angle φ + ψ.
    shift = PM * hypot(PA / a, PB / b) / abs(sin(both)) / earth("rho")
    weakness = f"an error of 1″ in α and in β moves P by about {distance_text(shift)}"
    steps = [
        Step("First as a plane figure", plane.blocks, _FORMULAS, "Here ε₁ and ε₂ are left out."),
        Step(
            "The excesses and the additaments",
            [
                sphere.block(),
                Block("The excesses", excesses),
                Block("The sides", reducing_a + reducing_b),
            ],
        ),
        Step("On the sphere", blocks),
        Step("The sides, by additaments", [to_A, to_M, to_B], note=f"A{weakness[1:]}."),
    ]

    true = _rigorous(sphere, a, b, alpha, beta, plane_sum)
    figures = angle(phi, 3), angle(psi, 3), metres(PA), metres(PM), metres(PB)
    names = ("phi", "φ"), ("psi", "ψ"), ("pa", "PA"), ("pm", "PM"), ("pb", "PB")
    results = [Result(*name, x, y) for name, x, y in zip(names, figures, true, strict=True)]
    deviation = max(
        hypot(PA - true[2], PA * (phi - true[0]) * earth("deg")),
        abs(PM - true[3]),
        hypot(PB - true[4], PB * (psi - true[1]) * earth("deg")),
    )
    given = [
        Given("a", "a = AM", metres(a)),
        Given("b", "b = MB", metres(b)),
        Given("gamma", "γ = BMA", angle(gamma, 3)),
        Given("alpha", "α = APM", angle(alpha, 3)),
        Given("beta", "β = MPB", angle(beta, 3)),
        Given("latitude", "latitude", angle(latitude, 0)),
    ]
    return Form(
        "resection",
        "Resection on the sphere",
        "Jordan, § 43 III",
        earth.ellipsoid,
        given,
        steps,
        [Solved("additaments", "additaments", results, deviation)],
        closed_formulas.NAME,
        (f"P is not far from the danger circle: {weakness}",) if abs(both - 180) < _WEAK else (),
    )
