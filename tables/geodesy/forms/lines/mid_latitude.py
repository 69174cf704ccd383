"""§ 77: distance and azimuths by the mid-latitude formulas, as on p. 406.

On a sphere η² is 0, and they are those of § 76. The differences b, l and Δα are in seconds.
"""

from typing import NamedTuple

from ....errors import InputError
from ....languages import phrase
from ..arithmetic.earth import Earth
from ..arithmetic.pen import Pen
from ..arithmetic.polar import Polar, polar
from ..arithmetic.reals import Real, hypot, raised, wrapped
from ..methods import MID_LATITUDE, TRUE_GEODESIC
from ..model import (
    Block,
    Form,
    Given,
    Line,
    Result,
    Solved,
    Step,
    angle,
    azimuth,
    line,
    log,
    metres,
    seconds,
    seventh,
    total,
)
from . import geodesics

WIDEST = 90  # degrees of longitude
NO_AZIMUTH = phrase("The two points are one, so there is no azimuth; north stands for it.")
CURE = "the method 'rigorous' solves it"


class Term(NamedTuple):
    """A correction to a logarithm, such as −[3] l² sin²φ."""

    label: str
    coefficient: Real
    square_label: str
    square: Real


class Coefficients:
    """[1] to [8] at the mid-latitude."""

    def __init__(self, earth: Earth, phi: Real) -> None:
        self._values = {n: earth.read(f"k{n}", phi) for n in range(1, 9)}

    def __getitem__(self, n: int) -> Real:
        return self._values[n]

    def term(self, n: int, square_label: str, square: Real) -> Term:
        """With [n], or with −[n] for a negative n."""
        label = f"+[{n}]" if n > 0 else f"−[{-n}]"
        return Term(label, self[n] if n > 0 else -self[-n], square_label, square)

    def blocks(self) -> list[Block]:
        lines = [
            line(f"log [{n}]", log(self[n], {1: 8, 2: 8, 6: 3}.get(n, 4))) for n in range(1, 9)
        ]
        return [Block("", lines[:4]), Block("", lines[4:])]


def corrected(
    pen: Pen, first: Real, terms: list[Term], label: str, key: str = ""
) -> tuple[Real, list[Line]]:
    """A value with the terms added to its logarithm, and the lines that work it out."""
    lines: list[Line] = []
    sums: list[Line] = []
    correction = Real(0)
    for term in terms:
        square, name = pen.log(term.square, 4), f"{term.label} {term.square_label}"
        product = term.coefficient * square
        lines += [
            total(f"log {term.square_label}", log(square, 4)),
            line(f"log {term.label}", log(term.coefficient, 4)),
            line(phrase("log product"), log(product, 4)),
        ]
        units = pen.number(product, 2)
        sums.append(Line(name, (seventh(units),), not sums))
        correction += units
    value = pen.log(raised(first, correction))
    return value, [
        *lines,
        *sums,
        total(phrase("sum"), seventh(correction)),
        line(phrase("principal term"), log(first)),
        total(f"log {label}", log(value, key=key)),
    ]


def source(earth: Earth) -> str:
    return "Jordan, § 76" if earth.is_sphere else "Jordan, § 77"


def check_reach(phi1: Real, phi2: Real, l: Real) -> None:
    """l in degrees."""
    at_pole = abs(phi1) >= 90 or abs(phi2) >= 90
    if at_pole and (l or not phi1 - phi2):
        raise InputError(f"the line begins or ends at a pole, where the formulas fail; {CURE}")
    if abs(l) > WIDEST:
        raise InputError(
            f"the line runs over the pole, or through more than {WIDEST}° of longitude, which is "
            f"too far for the mid-latitude formulas; {CURE}"
        )


_FORMULAS = (
    "log s sin α = log (l cos φ/[2]) − [3] l² sin²φ + [4] b²",
    "log s cos α = log (b/[1]) − [5] l² cos²φ − [6] b²",
    "log Δα = log l sin φ + [7] l² cos²φ + [8] b²",
)


def inverse(
    earth: Earth, given: list[Given], latitude1: Real, latitude2: Real, longitude: Real
) -> Form:
    check_reach(latitude1, latitude2, wrapped(longitude))
    pen, true_l = earth.pen, wrapped(longitude)
    phi = pen.angle((latitude1 + latitude2) / 2, 4)
    rise, width = pen.number((latitude2 - latitude1) * 3600, 4), pen.number(true_l * 3600, 4)
    b, l, cos_phi, sin_phi = pen.log(rise), pen.log(width), pen.cos(phi), pen.sin(phi)
    k = Coefficients(earth, phi)
    l_cos, l_sin = l * cos_phi, l * sin_phi
    b2, l_cos2, l_sin2 = ("b²", b**2), ("l² cos²φ", l_cos**2), ("l² sin²φ", l_sin**2)

    terms = [k.term(-3, *l_sin2), k.term(4, *b2)]
    s_sin, east = corrected(pen, l_cos / k[2], terms, "s sin α", "log_s_sin")
    terms = [k.term(-5, *l_cos2), k.term(-6, *b2)]
    s_cos, north = corrected(pen, b / k[1], terms, "s cos α", "log_s_cos")
    turn, turning = corrected(pen, l_sin, [k.term(7, *l_cos2), k.term(8, *b2)], "Δα")
    turn = pen.number(turn, 4)

    found = polar(pen, s_sin, s_cos)
    s, alpha, half = pen.number(found.length, 3), wrapped(found.angle, 0), pen.angle(turn / 7200, 4)
    alpha1, alpha2 = (wrapped(pen.angle(alpha + x, 3), 0) for x in (-half, half))

    middle = [line("φ", angle(phi)), line("b", seconds(rise)), line("l", seconds(width))]
    principal = [
        Block(
            phrase("Longitude"),
            [
                line("log l", log(l)),
                line("log cos φ", log(cos_phi)),
                total("log l cos φ", log(l_cos)),
                line("log [2]", log(k[2])),
                total("log (l cos φ/[2])", log(l_cos / k[2])),
            ],
        ),
        Block(
            phrase("Latitude"),
            [
                line("log b", log(b)),
                line("log [1]", log(k[1])),
                total("log (b/[1])", log(b / k[1])),
            ],
        ),
        Block(
            phrase("Azimuth"),
            [
                line("log l", log(l)),
                line("log sin φ", log(sin_phi)),
                total("log l sin φ", log(l_sin)),
            ],
        ),
    ]
    corrections = [
        Block(phrase("Longitude"), east),
        Block(phrase("Latitude"), north),
        Block(phrase("Azimuth"), turning),
    ]
    azimuths = [
        line("Δα", seconds(turn)),
        total("α", azimuth(alpha, key="azimuth")),
        line("Δα/2", angle(half)),
        total("α₁", azimuth(alpha1)),
        line("α₂", azimuth(alpha2)),
    ]
    steps = [
        Step(phrase("The mid-latitude and its coefficients"), [Block("", middle), *k.blocks()]),
        Step(phrase("The principal terms"), principal, _FORMULAS),
        Step(phrase("The corrections, in units of the 7th place"), corrections),
        Step(
            phrase("Distance and azimuths"),
            [*_distance(s_sin, s_cos, found), Block("", azimuths)],
            note="" if s else NO_AZIMUTH,
        ),
    ]

    true_s, true1, true2 = geodesics.inverse(earth, latitude1, latitude2, true_l)
    if not true_s:
        true1, true2 = alpha1, alpha2
    results = [
        Result("distance", "s", metres(s), true_s),
        Result("azimuth1", "α₁", azimuth(alpha1), true1),
        Result("azimuth2", "α₂", azimuth(alpha2), true2),
        Result("convergence", "Δα", angle(turn / 3600), wrapped(true2 - true1)),
    ]
    askew = max(abs(wrapped(alpha1 - true1)), abs(wrapped(alpha2 - true2)))
    deviation = hypot(s - true_s, true_s * askew * earth("deg"))
    return Form(
        "inverse",
        phrase("Distance and azimuths by the mid-latitude formulas"),
        source(earth),
        earth.ellipsoid,
        given,
        steps,
        [Solved(MID_LATITUDE, results, deviation)],
        TRUE_GEODESIC,
    )


def _distance(s_sin: Real, s_cos: Real, found: Polar) -> list[Block]:
    tangent = [line("log s sin α", log(s_sin)), line("log s cos α", log(s_cos))]
    if s_cos:
        tangent.append(total("log tan α", log(s_sin / s_cos)))
    distances = [
        [
            line(f"log s {name} α", log(part)),
            line(f"log {name} α", log(function)),
            total("log s", log(part / function, key=f"log_s_by_{name}")),
        ]
        for name, part, function in (("sin", s_sin, found.sin), ("cos", s_cos, found.cos))
        if function  # a vanishing part says nothing of s
    ]
    return [Block("", lines) for lines in (tangent, *distances)]
