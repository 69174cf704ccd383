"""§ 43 I and II, and § 44: a triangle from two sides and the angle between them.

The code names them b, c and α, as the book does; the labels name what the user gave.
"""

from ....errors import InputError
from ..arithmetic.reals import Real, atan2, cos, hypot, sin, tan
from ..model import Block, Figure, Line, Step, angle, line, log, metres, total
from .common_steps import ANGLES, SIDES, Triangle, Worked, excess_block, others, placed, reductions
from .sphere import Sphere


def half_difference(
    half_sum: Real, auxiliary: Real, first: str, second: str
) -> tuple[Real, list[Line]]:
    """§ 43 (6) and (8), for the two angles named, from the auxiliary angle λ."""
    above, below = sin(half_sum) * sin(45 - auxiliary), cos(half_sum) * cos(45 - auxiliary)
    half = atan2(above * (below.sign or 1), abs(below))
    return half, [
        line(f"log tan ½({first} + {second})", _log_tan(half_sum)),
        line("log cot (λ + 45°)", _log_tan(45 - auxiliary)),
        total(f"log tan ½({first} − {second})", _log_tan(half)),
    ]


def _log_tan(x: Real) -> Figure | None:
    return log(tan(x)) if cos(x) else None


def parted(half_sum: Real, half: Real, first: str, second: str, places: int = 3) -> list[Line]:
    return [
        line(f"½({first} + {second})", angle(half_sum, places)),
        line(f"½({first} − {second})", angle(half, places)),
        total(first, angle(half_sum + half, places)),
        line(second, angle(half_sum - half, places)),
    ]


def _plane(
    i: int, b: Real, c: Real, plane: Real, mark: str, more: int
) -> tuple[Real, Real, list[Block]]:
    """§ 43 (3) and (4): the third side, and half the difference of the other angles."""
    if not 0 < plane < 180:
        raise InputError("the triangle is too large for Legendre's theorem")
    Z, N = (b - c) * cos(plane / 2), (b + c) * sin(plane / 2)
    a, half = hypot(Z, N), atan2(Z, N)
    (j, k), alpha, places = others(i), ANGLES[i] + mark, 8 + more
    first = [
        line(alpha, angle(plane, 3 + more)),
        total(f"log ({SIDES[j]} − {SIDES[k]})", log(b - c, places)),
        line(f"log cos ½{alpha}", log(cos(plane / 2), places)),
        total("log Z", log(Z, places)),
        total(f"log ({SIDES[j]} + {SIDES[k]})", log(b + c, places)),
        line(f"log sin ½{alpha}", log(sin(plane / 2), places)),
        total("log N", log(N, places)),
    ]
    difference = f"½({ANGLES[j]}{mark} − {ANGLES[k]}{mark})"
    third = [
        line(f"log tan {difference}", log(Z / N, places)),
        line(f"log cos {difference}", log(N / a, places)),
        total(f"log {SIDES[i]}", log(a, places)),
        line(SIDES[i], metres(a, 3 + more)),
    ]
    return a, half, [Block("", first), Block("", third)]


def _by_additaments(
    sphere: Sphere, i: int, b: Real, c: Real, alpha: Real, excess: Real
) -> tuple[Triangle, Step]:
    j, k = others(i)
    (b1, reducing_b), (c1, reducing_c) = sphere.reduced(SIDES[j], b), sphere.reduced(SIDES[k], c)
    auxiliary, half_sum = atan2(c1, b1), (180 + excess / 3600 - alpha) / 2
    if half_sum >= 90:
        raise InputError("the triangle is too large for the method of additaments")
    half, tangents = half_difference(half_sum, auxiliary, ANGLES[j], ANGLES[k])
    beta, gamma = half_sum + half, half_sum - half
    a, restoring = sphere.restored(SIDES[i], b1 * sin(alpha) / sin(beta))
    first = [
        *reducing_b,
        reducing_c[0]._replace(ruled=True),
        *reducing_c[1:],
        total("log cot λ", log(b1 / c1)),
        line("λ", angle(auxiliary, 3)),
    ]
    angles = parted(half_sum, half, ANGLES[j], ANGLES[k])
    third = [
        line(f"log {SIDES[j]}′", log(b1)),
        line(f"log sin {ANGLES[j]}", log(sin(beta))),
        line(f"log sin {ANGLES[i]}", log(sin(alpha))),
        *restoring,
        line(SIDES[i], metres(a)),
    ]
    formulas = (
        f"cot λ = {SIDES[j]}′/{SIDES[k]}′",
        "tan ½({0} − {1}) = tan ½({0} + {1}) cot (λ + 45°)".format(ANGLES[j], ANGLES[k]),
    )
    second = [*tangents, angles[0]._replace(ruled=True), *angles[1:]]
    step = Step(
        "By additaments (§ 43 II)", [Block("", x) for x in (first, second, third)], formulas
    )
    return Triangle(placed(i, a, b, c), placed(i, alpha, beta, gamma), excess), step


def from_sides(sphere: Sphere, i: int, b: Real, c: Real, alpha: Real) -> Worked:
    j, k = others(i)
    excess = b * c * sin(alpha) * sphere.excess_factor
    plane = alpha - excess / 3 / 3600
    a, half, blocks = _plane(i, b, c, plane, "′", 0)
    sphere.check(a)
    half_sum = (180 + excess / 3600 - alpha) / 2
    blocks.append(Block("", parted(half_sum, half, ANGLES[j], ANGLES[k])))
    angles = placed(i, alpha, half_sum + half, half_sum - half)
    legendre = Triangle(placed(i, a, b, c), angles, excess)
    additaments, adding = _by_additaments(sphere, i, b, c, alpha, excess)

    reduced_by, reducing = reductions(sphere, legendre.sides, b * c * sin(plane) / 2)
    plane4 = alpha - reduced_by[i] / 3600
    a4, half4, blocks4 = _plane(i, b, c, plane4, "*", 2)
    half_sum4 = 90 - plane4 / 2
    beta4, gamma4 = (
        half_sum4 + half4 + reduced_by[j] / 3600,
        half_sum4 - half4 + reduced_by[k] / 3600,
    )
    lines = parted(half_sum4, half4, ANGLES[j] + "*", ANGLES[k] + "*", 5)
    lines += [total(ANGLES[j], angle(beta4, 5)), line(ANGLES[k], angle(gamma4, 5))]
    fourth = Triangle(
        placed(i, a4, b, c), placed(i, alpha, beta4, gamma4), sum(reduced_by, Real(0))
    )

    (true_a, beta), (_, gamma) = sphere.from_sides(b, c, alpha), sphere.from_sides(c, b, alpha)
    true_excess = sphere.excess(b, c, alpha) * 3600
    rigorous = Triangle(placed(i, true_a, b, c), placed(i, alpha, beta, gamma), true_excess)

    names = {"a": SIDES[i], "b": SIDES[j], "c": SIDES[k]}
    names |= {"α": ANGLES[i], "β": ANGLES[j], "γ": ANGLES[k]}
    formulas = (
        "{α}′ = {α} − ε/3",
        "{β} + {γ} = 180° + ε − {α}",
        "tan ½({β} − {γ}) = Z/N",
        "{a} = N/cos ½({β} − {γ})",
    )
    steps = [
        Step(
            "The spherical excess (§ 40)",
            [sphere.block(), excess_block(sphere, i, b, c, alpha)],
            ("ε = {b} {c} sin {α} · ϱ/2r²".format_map(names),),
        ),
        Step(
            "By Legendre’s theorem (§ 43 I)", blocks, tuple(x.format_map(names) for x in formulas)
        ),
        adding,
        reducing,
        Step("", [*blocks4, Block("", lines)]),
    ]
    return Worked(steps, legendre, additaments, fourth, rigorous)
