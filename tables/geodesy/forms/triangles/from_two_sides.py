"""§ 43 I and II, and § 44: a triangle from two sides and the angle between them.

The code names them b, c and α, as the book does; the labels name what the user gave.
"""

from ....errors import InputError
from ....languages import phrase
from ..arithmetic.pen import Pen
from ..arithmetic.polar import polar
from ..arithmetic.reals import Real, atan2, cos, sin
from ..model import Block, Line, Step, angle, line, log, metres, total
from .common_steps import ANGLES, SIDES, Triangle, Worked, excess_block, others, placed, reductions
from .sphere import Sphere


def half_difference(
    pen: Pen, half_sum: Real, auxiliary: Real, first: str, second: str
) -> tuple[Real, list[Line]]:
    """§ 43 (6) and (8), for the two angles named, from the auxiliary angle λ."""
    factors = [pen.tan(x) if cos(x) else None for x in (half_sum, 45 - auxiliary)]
    if factors[0] is None or factors[1] is None:  # a tangent is infinite, and has no line
        tangent, half = None, atan2(sin(half_sum) * sin(45 - auxiliary), Real(0))
    else:
        tangent = factors[0] * factors[1]
        half = pen.angle(atan2(tangent, Real(1)), 3)
    of_sum, of_auxiliary, product = (None if x is None else log(x) for x in (*factors, tangent))
    return half, [
        line(f"log tan ½({first} + {second})", of_sum),
        line("log cot (λ + 45°)", of_auxiliary),
        total(f"log tan ½({first} − {second})", product),
    ]


def parted(half_sum: Real, half: Real, first: str, second: str, places: int = 3) -> list[Line]:
    return [
        line(f"½({first} + {second})", angle(half_sum, places)),
        line(f"½({first} − {second})", angle(half, places)),
        total(first, angle(half_sum + half, places)),
        line(second, angle(half_sum - half, places)),
    ]


def _plane(
    pen: Pen, i: int, b: Real, c: Real, plane: Real, mark: str, more: int
) -> tuple[Real, Real, list[Block]]:
    """§ 43 (3) and (4): the third side, and half the difference of the other angles."""
    if not 0 < plane < 180:
        raise InputError("the triangle is too large for Legendre's theorem")
    (j, k), alpha, places = others(i), ANGLES[i] + mark, 8 + more
    less, cosine = pen.log(b - c, places), pen.cos(plane / 2, places)
    both, sine = pen.log(b + c, places), pen.sin(plane / 2, places)
    Z, N = less * cosine, both * sine
    found = polar(pen, Z, N, more)
    a = pen.number(found.length, 3 + more)
    first = [
        line(alpha, angle(plane, 3 + more)),
        total(f"log ({SIDES[j]} − {SIDES[k]})", log(less, places)),
        line(f"log cos ½{alpha}", log(cosine, places)),
        total("log Z", log(Z, places)),
        total(f"log ({SIDES[j]} + {SIDES[k]})", log(both, places)),
        line(f"log sin ½{alpha}", log(sine, places)),
        total("log N", log(N, places)),
    ]
    difference = f"½({ANGLES[j]}{mark} − {ANGLES[k]}{mark})"
    name, function = ("sin", found.sin) if found.by_sine else ("cos", found.cos)
    third = [
        line(f"log tan {difference}", log(Z / N, places)),
        line(f"log {name} {difference}", log(function, places)),
        total(f"log {SIDES[i]}", log(found.length, places)),
        line(SIDES[i], metres(a, 3 + more)),
    ]
    return a, found.angle, [Block("", first), Block("", third)]


def _half_sum(pen: Pen, alpha: Real, excess: Real) -> Real:
    """§ 43 (2): ½(β + γ)."""
    return pen.angle((180 + excess / 3600 - alpha) / 2, 3)


def _by_additaments(
    sphere: Sphere, i: int, b: Real, c: Real, alpha: Real, excess: Real
) -> tuple[Triangle, Step]:
    (j, k), pen = others(i), sphere.pen
    (b1, reducing_b), (c1, reducing_c) = sphere.reduced(SIDES[j], b), sphere.reduced(SIDES[k], c)
    auxiliary, half_sum = pen.angle(atan2(c1, b1), 3), _half_sum(pen, alpha, excess)
    if half_sum >= 90:
        raise InputError("the triangle is too large for the method of additaments")
    half, tangents = half_difference(pen, half_sum, auxiliary, ANGLES[j], ANGLES[k])
    beta, gamma = half_sum + half, half_sum - half
    sin_alpha, sin_beta = pen.sin(alpha), pen.sin(beta)
    a, restoring = sphere.restored(SIDES[i], b1 * sin_alpha / sin_beta)
    a = pen.number(a, 3)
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
        line(f"log sin {ANGLES[j]}", log(sin_beta)),
        line(f"log sin {ANGLES[i]}", log(sin_alpha)),
        *restoring,
        line(SIDES[i], metres(a)),
    ]
    formulas = (
        f"cot λ = {SIDES[j]}′/{SIDES[k]}′",
        "tan ½({0} − {1}) = tan ½({0} + {1}) cot (λ + 45°)".format(ANGLES[j], ANGLES[k]),
    )
    second = [*tangents, angles[0]._replace(ruled=True), *angles[1:]]
    step = Step(
        phrase("By additaments (§ 43 II)"), [Block("", x) for x in (first, second, third)], formulas
    )
    return Triangle(placed(i, a, b, c), placed(i, alpha, beta, gamma), excess), step


def from_sides(sphere: Sphere, i: int, b: Real, c: Real, alpha: Real) -> Worked:
    (j, k), pen = others(i), sphere.pen
    excess, finding = excess_block(sphere, i, b, c, alpha)
    plane = pen.angle(alpha - excess / 3 / 3600, 3)
    a, half, blocks = _plane(pen, i, b, c, plane, "′", 0)
    sphere.check(a)
    half_sum = _half_sum(pen, alpha, excess)
    blocks.append(Block("", parted(half_sum, half, ANGLES[j], ANGLES[k])))
    angles = placed(i, alpha, half_sum + half, half_sum - half)
    legendre = Triangle(placed(i, a, b, c), angles, excess)
    additaments, adding = _by_additaments(sphere, i, b, c, alpha, excess)

    reduced_by, reducing = reductions(sphere, legendre.sides, b * c * sin(plane) / 2)
    plane4 = pen.angle(alpha - reduced_by[i] / 3600, 5)
    a4, half4, blocks4 = _plane(pen, i, b, c, plane4, "*", 2)
    half_sum4 = pen.angle(90 - plane4 / 2, 5)
    beta4, gamma4 = (
        pen.angle(half_sum4 + half4 + reduced_by[j] / 3600, 5),
        pen.angle(half_sum4 - half4 + reduced_by[k] / 3600, 5),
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
        "{a} = Z/sin ½({β} − {γ}) = N/cos ½({β} − {γ})"
        if pen.rounds
        else "{a} = N/cos ½({β} − {γ})",
    )
    steps = [
        Step(
            phrase("The spherical excess (§ 40)"),
            [sphere.block(), finding],
            ("ε = {b} {c} sin {α} · ϱ/2r²".format_map(names),),
        ),
        Step(
            phrase("By Legendre’s theorem (§ 43 I)"),
            blocks,
            tuple(x.format_map(names) for x in formulas),
        ),
        adding,
        reducing,
        Step("", [*blocks4, Block("", lines)]),
    ]
    return Worked(steps, legendre, additaments, fourth, rigorous)
