"""§ 77, p. 407: the far end of a line, by going through the mid-latitude formulas until they close.

As in the book, the corrections are taken with the principal terms, so l needs no approximation.
"""

from typing import NamedTuple

from ....errors import InputError
from ....languages import phrase
from ..arithmetic.earth import Earth
from ..arithmetic.pen import Pen
from ..arithmetic.reals import MOST_ROUNDS, Real, wrapped
from ..methods import MID_LATITUDE, TRUE_GEODESIC
from ..model import (
    Block,
    Form,
    Given,
    Result,
    Solved,
    Step,
    angle,
    azimuth,
    line,
    log,
    seconds,
    total,
)
from . import geodesics
from .mid_latitude import CURE, Coefficients, check_reach, corrected, source

_FORMULAS = (
    "log l = log ([2] s sin α/cos φ) + [3] l² sin²φ − [4] b²",
    "log Δφ = log [1] s cos α + [5] l² cos²φ + [6] b²",
    "log Δα = log [2] s sin α tan φ + [7] l² cos²φ + [8] b² + [3] l² sin²φ − [4] b²",
)
_DIVERGES = f"the indirect solution does not converge so far or so near the pole; {CURE}"


class _Round(NamedTuple):
    """From the middle values φ and α to the differences, in seconds."""

    phi: Real
    alpha: Real
    l: Real
    rise: Real
    turn: Real
    logarithms: list[Real]  # of sin α, cos α, tan φ, l, Δφ and Δα
    rows: list[list[Block]]


def _round(earth: Earth, s: Real, phi: Real, alpha: Real) -> _Round:
    pen = earth.pen
    s, phi, alpha = pen.log(s), pen.angle(phi, 5), pen.angle(alpha, 5)
    sin_alpha, cos_alpha, cos_phi, tan_phi = (
        pen.sin(alpha),
        pen.cos(alpha),
        pen.cos(phi),
        pen.tan(phi),
    )
    k = Coefficients(earth, phi)
    l_cos, b = k[2] * s * sin_alpha, k[1] * s * cos_alpha
    l_first, l_sin = l_cos / cos_phi, l_cos * tan_phi
    if abs(l_first) > 180 * 3600:
        raise InputError(_DIVERGES)
    b2, l_cos2, l_sin2 = ("b²", b**2), ("l² cos²φ", l_cos**2), ("l² sin²φ", l_sin**2)

    of_l = [k.term(3, *l_sin2), k.term(-4, *b2)]
    l, east = corrected(pen, l_first, of_l, "l")
    rise, north = corrected(pen, b, [k.term(5, *l_cos2), k.term(6, *b2)], "Δφ")
    turn, turning = corrected(pen, l_sin, [k.term(7, *l_cos2), k.term(8, *b2), *of_l], "Δα")
    del turning[6:12]  # the logarithms of the last two terms stand under the longitude
    logarithms = [sin_alpha, cos_alpha, tan_phi, l, rise, turn]
    l, rise, turn = (pen.number(x, 4) for x in (l, rise, turn))

    log_s = line("log s", log(s))
    across = [log_s, line("log [2]", log(k[2])), line("log sin α", log(sin_alpha))]
    longitude = [
        *across,
        total("log [2] s sin α", log(l_cos)),
        line("log cos φ", log(cos_phi)),
        total("log (l)", log(l_first)),
    ]
    latitude = [
        log_s,
        line("log [1]", log(k[1])),
        line("log cos α", log(cos_alpha)),
        total("log (Δφ)", log(b)),
    ]
    direction = [*across, line("log tan φ", log(tan_phi)), total("log (Δα)", log(l_sin))]
    middle = [line("φ", angle(phi, 5)), line("α", azimuth(alpha, 5))]
    rows = [
        [Block("", middle), *k.blocks()],
        [
            Block(phrase("Longitude"), longitude),
            Block(phrase("Latitude"), latitude),
            Block(phrase("Azimuth"), direction),
        ],
        [
            Block("", [*east, line("l", seconds(l))]),
            Block("", [*north, line("Δφ", seconds(rise))]),
            Block("", [*turning, line("Δα", seconds(turn))]),
        ],
    ]
    return _Round(phi, alpha, l, rise, turn, logarithms, rows)


def _rounds(
    earth: Earth, phi1: Real, alpha1: Real, s: Real, rise: Real, turn: Real
) -> list[_Round]:
    rounds: list[_Round] = []
    lacks: list[tuple[Real, Real]] = []
    while len(rounds) < MOST_ROUNDS and abs(phi1 + rise / 7200) < 90:
        last = _round(earth, s, phi1 + rise / 7200, alpha1 + turn / 7200)
        rounds.append(last)
        lacks.append((last.rise - rise, last.turn - turn))
        if earth.pen.closes(lacks[-1], lacks[:-1]):
            if abs(phi1 + last.rise / 3600) > 90:
                break
            return rounds
        rise, turn = last.rise.cut(), last.turn.cut()
    raise InputError(_DIVERGES)


def _in_full(title: str, one: _Round, formulas: tuple[str, ...] = (), note: str = "") -> list[Step]:
    first, *others = one.rows
    return [Step(title, first, formulas, note), *(Step("", row) for row in others)]


def _every_round(pen: Pen, rounds: list[_Round]) -> list[Step]:
    """The three logarithms that change from round to round, and what each round gives."""
    taken, given = [], []
    for number, (phi, alpha, l, rise, turn, logarithms, _) in enumerate(rounds, 1):
        figures = [log(x) for x in logarithms]
        taken.append(line(str(number), angle(phi, 5), azimuth(alpha, 5), *figures[:3]))
        differences = [seconds(x, pen.places(7, 4)) for x in (l, rise, turn)]
        given.append(line(str(number), *figures[3:], *differences))
    heads = ("φ", "α", "log sin α", "log cos α", "log tan φ")
    note = phrase("Each round takes φ = φ₁ + Δφ/2 and α = α₁ + Δα/2 from the one before.")
    return [
        Step(phrase("Round by round"), [Block("", taken, heads)], note=note),
        Step("", [Block("", given, ("log l", "log Δφ", "log Δα", "l", "Δφ", "Δα"))]),
    ]


def direct(
    earth: Earth,
    given: list[Given],
    latitude1: Real,
    azimuth1: Real,
    distance: Real,
    near_latitude: Real | None,
    near_azimuth: Real | None,
) -> Form:
    phi1, alpha1, s = latitude1, wrapped(azimuth1, 0), distance
    if s > 2 * earth("meridian_arc", Real(90)):
        raise InputError(f"the line is longer than the way from pole to pole; {CURE}")
    check_reach(phi1, phi1, Real(0))
    true_phi, true_l, true_alpha = geodesics.direct(earth, phi1, alpha1, s)
    check_reach(phi1, true_phi, true_l)

    rise = Real(0) if near_latitude is None else (near_latitude - phi1) * 3600
    turn = Real(0) if near_azimuth is None else wrapped(near_azimuth - alpha1) * 3600
    rounds = _rounds(earth, phi1, alpha1, s, rise, turn)
    last = rounds[-1]
    phi2, l, alpha2 = phi1 + last.rise / 3600, last.l / 3600, wrapped(alpha1 + last.turn / 3600, 0)

    note = phrase("(l), (Δφ) and (Δα) are the principal terms; b is (Δφ), and l sin φ is (Δα).")
    steps = _in_full(phrase("The first round"), rounds[0], _FORMULAS, note)
    if len(rounds) > 1:
        title = phrase("Round {number}, which closes", number=len(rounds))
        steps += _every_round(earth.pen, rounds) + _in_full(title, last)
    results = [
        Result("latitude", "φ₂", angle(phi2), true_phi),
        Result("longitude", "l", angle(l), true_l),
        Result("azimuth2", "α₂", azimuth(alpha2), true_alpha),
    ]
    apart, _, _ = geodesics.inverse(earth, phi2, true_phi, true_l - l)
    deviation = max(apart, s * abs(wrapped(alpha2 - true_alpha)) * earth("deg"))
    return Form(
        "direct",
        phrase("The far end of a line by the indirect solution"),
        source(earth),
        earth.ellipsoid,
        given,
        steps,
        [Solved(MID_LATITUDE, results, deviation)],
        TRUE_GEODESIC,
    )
