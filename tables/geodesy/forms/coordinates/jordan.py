"""§ 78: Soldner coordinates by series, both ways.

x runs north along the origin's meridian to the footpoint, at the latitude φ₁; y runs east from
there. The series go from x and y to φ and λ, and are iterated to go back.
"""

from typing import NamedTuple

from ....errors import InputError
from ....languages import phrase
from ..arithmetic.earth import Earth
from ..arithmetic.pen import Pen
from ..arithmetic.reals import MOST_ROUNDS, Real, cos
from ..model import Block, Line, Step, angle, line, log, metres, seconds, total

_FORMULAS = (
    "(φ − φ₁)/V² = −v² t/2 + v⁴ t (1 + 3t²)/24",
    "λ cos φ₁ = v − v³ t²/3 + v⁵ t² (1 + 3t²)/15",
    "γ = v t − v³ t (1 + 2t² + η²)/6 + v⁵ t (1 + 20t² + 24t⁴)/120",
)
_NOTE = phrase(
    "v is y/N; N, V, η and t belong to the footpoint. Each term is taken times ϱ, in seconds."
)
DIVERGES = (
    "the series do not converge for so long a y or so near the pole; try the method 'rigorous'"
)


class Converted(NamedTuple):
    """x and y, or φ and λ in degrees; the meridian convergence γ; and the way there."""

    north: Real
    east: Real
    convergence: Real
    steps: list[Step]


class _Series(NamedTuple):
    """φ − φ₁, λ and γ in seconds."""

    fall: Real
    l: Real
    gamma: Real
    steps: list[Step]


def check_ordinate(earth: Earth, foot: Real, y: Real) -> None:
    """The series in y converge only as far as the pole is from the footpoint."""
    if abs(foot) >= 90 or abs(y) >= earth("parallel_radius", foot):
        raise InputError(DIVERGES)


def _series(earth: Earth, foot: Real, y: Real) -> _Series:
    check_ordinate(earth, foot, y)
    pen = earth.pen
    y, rho, cos_foot = pen.log(y), pen.log(earth("rho")), pen.cos(foot)
    t, eta2 = pen.log(earth("t", foot)), pen.log(earth("eta2", foot), 5)
    N, V2, tabled = earth.read("N", foot), earth.read("V2", foot), pen.places(8, 7)
    v, t2 = y / N, t**2
    falls = {"v²": -(v**2) * t / 2, "v⁴": v**4 * t * (1 + 3 * t2) / 24}  # (2)
    widths = {"v": v, "v³": -(v**3) * t2 / 3, "v⁵": v**5 * t2 * (1 + 3 * t2) / 15}  # (3)
    turns = {  # (4)
        "v": v * t,
        "v³": -(v**3) * t * (1 + 2 * t2 + eta2) / 6,
        "v⁵": v**5 * t * (1 + 20 * t2 + 24 * t2**2) / 120,
    }
    fall, of_latitude = _summed(pen, falls, rho * V2, "φ − φ₁")
    l, of_longitude = _summed(pen, widths, rho / cos_foot, "λ")
    gamma, of_convergence = _summed(pen, turns, rho, "γ")
    ordinate = [line("log y", log(y)), line("log N", log(N, tabled)), total("log v", log(v))]
    factors = [line("log ϱ", log(rho)), line("log t", log(t)), line("log cos φ₁", log(cos_foot))]
    small = [line("log V²", log(V2, tabled)), line("log η²", log(eta2, 5))]
    terms = [
        Block(phrase("Latitude"), of_latitude),
        Block(phrase("Longitude"), of_longitude),
        Block(phrase("Convergence"), of_convergence),
    ]
    blocks = [Block("", x) for x in (ordinate, factors, small)]
    return _Series(
        fall, l, gamma, [Step(phrase("The series"), blocks, _FORMULAS, _NOTE), Step("", terms)]
    )


def _summed(pen: Pen, terms: dict[str, Real], factor: Real, label: str) -> tuple[Real, list[Line]]:
    whole, logarithms, parts = Real(0), [], []
    for i, (power, term) in enumerate(terms.items()):
        places = 8 if i == 0 else 5
        product = pen.log(term * factor, places)
        part = pen.number(product, 5)
        logarithms.append(line(phrase("log term in {power}", power=power), log(product, places)))
        parts.append(
            Line(phrase("term in {power}", power=power), (seconds(part, 5, True),), i == 0)
        )
        whole += part
    return whole, [*logarithms, *parts, total(label, seconds(whole, 5, True))]


def abscissa(earth: Earth, phi0: Real, foot: Real, table: str = "") -> tuple[Real, Step]:
    """x from the footpoint's latitude."""
    B0, B = (earth.read("meridian_arc", phi, table) for phi in (phi0, foot))
    lines = [
        line("φ₁", angle(foot, 5)),
        total("B₁", metres(B)),
        line("B₀", metres(B0)),
        total("x", metres(B - B0)),
    ]
    return B - B0, Step(phrase("The abscissa"), [Block("", lines)], ("x = B₁ − B₀",))


def footpoint(earth: Earth, phi0: Real, x: Real, table: str = "") -> tuple[Real, Step]:
    """The footpoint's latitude from x."""
    B0, x = earth.read("meridian_arc", phi0, table), earth.pen.number(x, 3)
    foot = earth.pen.angle(earth.latitude_of_arc(B0 + x, phi0, table), 5)
    lines = [
        line("B₀", metres(B0)),
        line("x", metres(x)),
        total("B₁", metres(B0 + x)),
        line("φ₁", angle(foot, 5)),
    ]
    note = phrase("B is the meridian arc from the equator.")
    return foot, Step(phrase("The footpoint"), [Block("", lines)], ("B₁ = B₀ + x",), note)


def to_geographic(earth: Earth, phi0: Real, x: Real, y: Real) -> Converted:
    foot, finding = footpoint(earth, phi0, x)
    fall, l, gamma, steps = _series(earth, foot, y)
    return Converted(foot + fall / 3600, l / 3600, gamma / 3600, [finding, *steps])


def to_soldner(earth: Earth, phi0: Real, phi: Real, l: Real) -> Converted:
    pen, shown = earth.pen, earth.pen.places(7, 5)
    phi, l = pen.angle(phi, 4), pen.angle(l, 4)
    foot, y = phi, pen.number(l * earth("degree_lon", phi), 4)
    rounds: list[Line] = []
    lacks: list[tuple[Real, Real]] = []
    while len(rounds) < MOST_ROUNDS:
        series = _series(earth, foot, y)
        north, east = (phi - foot) * 3600 - series.fall, l * 3600 - series.l
        lacks.append((north, east))
        figures = angle(foot, 5), metres(y, 4), *(seconds(x, shown, True) for x in lacks[-1])
        rounds.append(line(str(len(rounds) + 1), *figures))
        if pen.closes(lacks[-1], lacks[:-1]):
            break
        better = pen.angle((foot + north / 3600).cut(), 5)
        y = pen.number((y * l * 3600 / series.l * cos(better) / cos(foot)).cut(), 4)
        foot = better
    else:
        raise InputError(DIVERGES)
    note = phrase(
        "Each round puts φ₁ and y into the series, and corrects them by what φ and λ still lack."
    )
    table = Block("", rounds, ("φ₁", "y", phrase("φ lacks"), phrase("λ lacks")))
    x, measuring = abscissa(earth, phi0, foot)
    title = phrase("The series in round {number}, which closes", number=len(rounds))
    last = series.steps[0]._replace(title=title)
    wanted = Block("", [line("φ", angle(phi)), line("λ", seconds(l * 3600, 4, True))])
    steps = [
        Step(phrase("Round by round"), [wanted, table], note=note),
        last,
        *series.steps[1:],
        measuring,
    ]
    return Converted(x, y, series.gamma / 3600, steps)
