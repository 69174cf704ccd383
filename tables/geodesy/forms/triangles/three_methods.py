"""The form of a triangle: which case the given parts make, and the three methods side by side."""

from fractions import Fraction

from ....errors import InputError
from ....languages import phrase
from ..arithmetic.earth import Earth
from ..arithmetic.reals import Real, hypot
from ..methods import ALSO_ADDITAMENTS, ALSO_LEGENDRE, CLOSED_FORMULAS, FOURTH_ORDER, Method
from ..model import RIGOROUS, Form, Given, Result, Solved, angle, metres, seconds
from .common_steps import ANGLE_KEYS, ANGLES, CORNERS, SIDES, Triangle, others
from .from_angles import from_angles
from .from_three_sides import from_three_sides
from .from_two_sides import from_sides
from .sphere import Sphere

WORST_MISCLOSURE = 1  # degree
_DOUBTFUL_MISCLOSURE = Fraction(60)  # seconds


def triangle(
    earth: Earth,
    method: str,
    latitude: Real,
    a: Real | None = None,
    b: Real | None = None,
    c: Real | None = None,
    alpha: Real | None = None,
    beta: Real | None = None,
    gamma: Real | None = None,
) -> Form:
    measured = alpha, beta, gamma
    sides = {i: x for i, x in enumerate((a, b, c)) if x is not None}
    angles = {i: x for i, x in enumerate(measured) if x is not None}
    if not all(side > 0 for side in sides.values()):
        raise InputError("no triangle has a side of length 0")
    if not all(0 < x < 180 for x in angles.values()):
        raise InputError("no triangle has these angles: each must lie between 0° and 180°")
    sphere = Sphere(earth, latitude)
    sphere.check(Real(0), *sides.values())
    surplus = (sum(angles.values(), Real(-180))) * 3600 if len(angles) == 3 else None

    if len(sides) == 1 and len(angles) >= 2:
        ((i, side),) = sides.items()
        if surplus is not None:
            _check_misclosure(min(surplus, Real(0)), angles)
        worked = from_angles(sphere, i, side, measured)
    elif len(sides) == 2 and len(angles) == 1 and not set(sides) & set(angles):
        ((i, between),) = angles.items()
        j, k = others(i)
        worked = from_sides(sphere, i, sides[j], sides[k], between)
    elif len(sides) == 3 and not angles:
        worked = from_three_sides(sphere, list(sides.values()))
    else:
        raise InputError(
            "give one side with two or three angles, two sides with the angle between them "
            "(b, c and alpha, say), or three sides"
        )

    cautions = []
    if surplus is not None:
        misclosure = surplus - worked.fourth_order.excess
        _check_misclosure(misclosure, angles)
        if abs(misclosure) > _DOUBTFUL_MISCLOSURE:
            amount = seconds(misclosure, 1, True).printed
            cautions.append(phrase("the angles misclose by {amount}", amount=amount))
    methods = [
        _solved(by, found, worked.rigorous, surplus, earth)
        for by, found in (
            (ALSO_LEGENDRE, worked.legendre),
            (ALSO_ADDITAMENTS, worked.additaments),
            (FOURTH_ORDER, worked.fourth_order),
        )
    ]
    given = [
        *(Given(SIDES[i], SIDES[i], metres(x)) for i, x in sides.items()),
        *(Given(ANGLE_KEYS[i], ANGLES[i], angle(x, 3)) for i, x in angles.items()),
        Given("latitude", phrase("latitude"), angle(latitude, 0)),
    ]
    form = Form(
        "triangle",
        phrase("A spherical triangle, by three methods"),
        "Jordan, §§ 40–44",
        earth.ellipsoid,
        given,
        worked.steps,
        methods,
        CLOSED_FORMULAS,
        tuple(cautions),
    )
    if method == RIGOROUS:
        return sphere.rigorously(form, phrase("A spherical triangle by the closed formulas"))
    return form


def _check_misclosure(misclosure: Real, angles: dict[int, Real]) -> None:
    if abs(misclosure) > WORST_MISCLOSURE * 3600:
        whole = angle(sum(angles.values(), Real(0)), 0).printed
        raise InputError(
            f"no triangle has these angles: their sum, {whole}, is more than "
            f"{WORST_MISCLOSURE}° from 180° and the excess"
        )


def _solved(
    by: Method, found: Triangle, true: Triangle, surplus: Real | None, earth: Earth
) -> Solved:
    results = [
        *(Result(SIDES[i], SIDES[i], metres(found.sides[i]), true.sides[i]) for i in CORNERS),
        *(
            Result(ANGLE_KEYS[i], ANGLES[i], angle(found.angles[i], 3), true.angles[i])
            for i in CORNERS
        ),
        Result("excess", "ε", seconds(found.excess, 4), true.excess),
    ]
    if surplus is not None:
        misclosure = seconds(surplus - found.excess, 4, True)
        results.append(
            Result("misclosure", phrase("misclosure"), misclosure, surplus - true.excess)
        )
    along = max(abs(found.sides[i] - true.sides[i]) for i in CORNERS)
    askew = max(abs(found.angles[i] - true.angles[i]) for i in CORNERS)
    return Solved(by, results, hypot(along, max(true.sides) * askew * earth("deg")))
