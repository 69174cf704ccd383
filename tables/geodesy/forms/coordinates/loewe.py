"""Loewe, § 34: Soldner coordinates with the meridian arc B, the second L, q and additaments.

His section goes from φ and λ to x and y. The way back and the convergence, tan γ = tan λ sin φ,
are ours, made with the same tables. The additament of y is taken with r at the footpoint.
"""

from ....errors import InputError
from ....languages import phrase
from ..arithmetic.earth import Earth
from ..arithmetic.reals import Real, raised
from ..model import Block, Line, Step, angle, line, log, metres, seconds, seventh, total
from .jordan import DIVERGES, Converted, abscissa, check_ordinate, footpoint

_TABLE = "loewe-1"  # his own, with B, L and q
_WIDEST = 45  # degrees; beyond, log tan λ is nothing like log λ + 2A


def _twice_additament(earth: Earth, arc: Real) -> Real:
    """2A of an arc in seconds: about what the logarithm of its tangent exceeds its own by."""
    if abs(arc) > _WIDEST * 3600:
        raise InputError(DIVERGES)
    return 2 * earth.additament(arc, earth.pen.log(earth("rho"), 7))


def _rise(earth: Earth, phi: Real, l: Real) -> tuple[Real, list[Line]]:
    """(155): what the footpoint's latitude exceeds φ by, in seconds."""
    q, l2 = earth.read("q", phi), earth.pen.log(l**2, 5)
    psi = earth.pen.number(q * l2, 5)
    return psi, [
        line("log λ²", log(l2, 5)),
        line("log q", log(q, 5)),
        total("log ψ", log(q * l2, 5)),
        line("ψ", seconds(psi, 5, True)),
    ]


def _convergence(earth: Earth, phi: Real, tan_l: Real) -> tuple[Real, Step]:
    pen = earth.pen
    sin_phi = pen.sin(phi, 7)
    tan_gamma = tan_l * sin_phi
    twice = _twice_additament(earth, tan_gamma)
    arc = pen.log(raised(tan_gamma, -twice), 7)
    gamma = pen.number(arc, 3)
    lines = [
        line("log tan λ", log(tan_l, 7)),
        line("log sin φ", log(sin_phi, 7)),
        total("log tan γ", log(tan_gamma, 7)),
        line(phrase("−2A of γ"), seventh(-twice, 1)),
        total("log γ", log(arc, 7)),
        line("γ", seconds(gamma, 3, True)),
    ]
    note = phrase("This is not in Loewe’s section. The tangents are in seconds, like their arcs.")
    step = Step(
        phrase("The meridian convergence"), [Block("", lines)], ("tan γ = tan λ sin φ",), note
    )
    return gamma / 3600, step


def to_soldner(earth: Earth, phi0: Real, phi: Real, longitude: Real) -> Converted:
    pen = earth.pen
    width = pen.number(longitude * 3600, 5)
    l = pen.log(width, 7)
    twice_l = _twice_additament(earth, l)
    rise, rising = _rise(earth, phi, l)
    foot = pen.angle(phi + rise / 3600, 5)
    check_ordinate(earth, foot, Real(0))
    x, measuring = abscissa(earth, phi0, foot, _TABLE)

    L, tan_l = earth.read("second_lon", foot), raised(l, twice_l)
    tan_y = pen.log(tan_l * L, 7)
    twice_y = 2 * earth.additament(tan_y, earth.read("r", foot))
    arc = pen.log(raised(tan_y, -twice_y), 7)
    y = pen.number(arc, 3)
    ordinate = [
        line("log λ", log(l, 7)),
        line(phrase("+2A of λ"), seventh(twice_l, 1)),
        line("log L", log(L, 7)),
        total("log tan y", log(tan_y, 7)),
        line(phrase("−2A of y"), seventh(-twice_y, 1)),
        total("log y", log(arc, 7)),
        line("y", metres(y)),
    ]
    blocks = [
        Block(phrase("Footpoint"), [line("λ", seconds(width, 5, True)), *rising]),
        measuring.blocks[0]._replace(title=phrase("Abscissa")),
        Block(phrase("Ordinate"), ordinate),
    ]
    formulas = (
        "φ₁ = φ + ψ = φ + q λ²",
        *measuring.formulas,
        "log tan y = log λ + 2A + log L",
        "log y = log tan y − 2A",
    )
    note = phrase(
        "B is the meridian arc, L the second of the footpoint’s parallel, A an additament."
    )
    gamma, converging = _convergence(earth, phi, pen.log(tan_l, 7))
    return Converted(
        x, y, gamma, [Step(phrase("The coordinates"), blocks, formulas, note), converging]
    )


def to_geographic(earth: Earth, phi0: Real, x: Real, y: Real) -> Converted:
    pen = earth.pen
    foot, finding = footpoint(earth, phi0, x, _TABLE)
    check_ordinate(earth, foot, y)
    y, L = pen.log(y, 7), earth.read("second_lon", foot)
    twice_y = 2 * earth.additament(y, earth.read("r", foot))
    tan_l = pen.log(raised(y, twice_y) / L, 7)
    twice_l = _twice_additament(earth, tan_l)
    l = pen.log(raised(tan_l, -twice_l), 7)
    width = pen.number(l, 5)
    # q belongs to φ, so it is taken twice.
    near = pen.angle(foot - _rise(earth, foot, l)[0] / 3600, 1)
    rise, rising = _rise(earth, near, l)
    phi = foot - rise / 3600
    longitude = [
        line("log y", log(y, 7)),
        line(phrase("+2A of y"), seventh(twice_y, 1)),
        line("log L", log(L, 7)),
        total("log tan λ", log(tan_l, 7)),
        line(phrase("−2A of λ"), seventh(-twice_l, 1)),
        total("log λ", log(l, 7)),
        line("λ", seconds(width, 5, True)),
    ]
    latitude = [line(phrase("φ about"), angle(near, 1)), *rising, total("φ", angle(phi, 5))]
    formulas = ("log tan λ = log y + 2A − log L", "log λ = log tan λ − 2A", "φ = φ₁ − q λ²")
    note = phrase(
        "This is Loewe’s scheme, run backwards. L is the second of the footpoint’s parallel."
    )
    blocks = [Block(phrase("Longitude"), longitude), Block(phrase("Latitude"), latitude)]
    gamma, converging = _convergence(earth, phi, tan_l)
    steps = [finding, Step(phrase("Latitude and longitude"), blocks, formulas, note), converging]
    return Converted(phi, width / 3600, gamma, steps)
