"""The quantities again, in Arb, sharing no code with the package.

Where there is a second way, it is taken: radii from W rather than V, derivatives from power
series, the meridian arc from Arb's elliptic integral, areas by quadrature.
"""

from fractions import Fraction
from functools import cached_property

from flint import acb, arb, arb_series, ctx, fmpq

JORDAN = {"log_a": "6.8046434637", "log_e2": "-2.1755895763"}


def ball(x):
    x = Fraction(x)
    return arb(fmpq(x.numerator, x.denominator))


def log10(x):
    return abs(x).log() / arb(10).log()


def radians(degrees):
    return ball(degrees) * arb.pi() / 180


def correctly_rounded(compute, places):
    """`compute()` in units of the last place; None if it is undefined."""
    for extra in (100, 400, 3000):
        with ctx.workprec(int(places * 3.33) + extra):
            value = compute()
            if value is None or not value.is_finite():
                continue
            shifted = value * arb(10) ** places + ball("1/2")
            units = shifted.floor().unique_fmpz()
            if units is not None and not shifted.is_integer():
                return int(units)
            if extra == 3000:  # an exact tie
                above = int(shifted.unique_fmpz())
                return above - above % 2
    return None


class Point:
    """A latitude on an ellipsoid. Make it anew at each precision."""

    def __init__(self, figures, degrees=0):
        self.figures, self.degrees = figures, Fraction(degrees)
        given = {key: ball(value) for key, value in figures.items()}
        self.a = given["a"] if "a" in given else arb(10) ** given["log_a"]
        if "log_e2" in given:
            self.e2 = arb(10) ** given["log_e2"]
        elif "b" in given:
            self.e2 = ball(1 - (Fraction(figures["b"]) / Fraction(figures["a"])) ** 2)
        else:
            self.e2 = 1 - (1 - 1 / given["rf"]) ** 2
        self.b = self.a * (1 - self.e2).sqrt()
        self.c, self.ep2 = self.a**2 / self.b, self.e2 / (1 - self.e2)
        self.f = 1 - (1 - self.e2).sqrt()
        self.n = self.f / (2 - self.f)
        self.rho, self.mu7 = 648000 / arb.pi(), 10**7 / arb(10).log()
        turn = fmpq(self.degrees.numerator, self.degrees.denominator * 180)
        self.sin, self.cos = arb.sin_pi_fmpq(turn), arb.cos_pi_fmpq(turn)
        self.W = (1 - self.e2 * self.sin * self.sin).sqrt()
        self.V = self.W / (1 - self.e2).sqrt()
        self.N, self.M = self.a / self.W, self.a * (1 - self.e2) / self.W**3
        self.r = (self.M * self.N).sqrt()
        self.eta2, self.eta2t2 = self.ep2 * self.cos * self.cos, self.ep2 * self.sin * self.sin
        self.k3 = self.mu7 / (24 * self.rho**2)

    def north(self, minutes):
        return Point(self.figures, self.degrees + Fraction(minutes, 60))

    def __getitem__(self, name):
        if name in AT_A_LATITUDE:
            reach, formula = AT_A_LATITUDE[name]
            return formula(self) if self.degrees + Fraction(reach, 60) <= 90 else None
        if name.startswith("log_"):
            return log10(self[name[4:]])
        return getattr(self, name)

    @cached_property
    def meridian_arc(self):
        E = acb.elliptic_e_inc(acb(ball(self.degrees / 180)), acb(self.e2), pi=True).real
        return self.a * (E - self.e2 * self.sin * self.cos / self.W)

    @cached_property
    def zone_area(self):
        def integrand(x, analytic):
            return 1 / (1 - self.e2 * x * x) ** 2

        return 2 * arb.pi() * self.b**2 * acb.integral(integrand, 0, self.sin).real / 10**6

    def derivative(self, order, of_log):
        cos = arb_series([radians(self.degrees), 1], prec=5).cos()
        V = (1 + self.ep2 * cos * cos).sqrt()
        return (V.log() if of_log else V)[order] * (1, 1, 2, 6, 24)[order]

    def radius(self, azimuth):
        """Euler's theorem."""
        sin, cos = radians(azimuth).sin_cos()
        return 1 / (cos * cos / self.M + sin * sin / self.N)


def _first_term(p):
    return -p.mu7 * radians(Fraction(1, 6)) * p.north(5).derivative(1, True)


def _second_term(p):
    m = p.north(5)
    factor = 1000 * m.mu7 * m.ep2 / (24 * (m.rho / 60) ** 3)
    return factor * 2 * m.sin * m.cos * (2 + m.eta2 + 3 * m.eta2t2) / m.V**6


def _chain(degree, steps):
    return 10**7 * log10(degree.V) - sum(degree.north(10 * i)["step"] for i in range(steps))


def _interpolated(p):
    minutes = p.degrees % 1 * 60
    return _chain(p.north(-minutes), int(minutes / 10))


def _closure(p):
    return None if p.degrees % 1 else _chain(p, 6) - 10**7 * log10(p.north(60).V)


# Each with the minutes that it reaches to the north.
AT_A_LATITUDE = {
    "V2": (0, lambda p: p.N / p.M),
    "inv_r2": (0, lambda p: 1 / (p.M * p.N)),
    "k1": (0, lambda p: p.rho / p.M),
    "k2": (0, lambda p: p.rho / p.N),
    "k4": (0, lambda p: p.k3 * (1 + p.eta2 - 9 * p.eta2t2) / p.V**4),
    "k5": (0, lambda p: p.k3 * (3 / (p.cos * p.cos) - 1 + 2 * p.eta2)),
    "k6": (0, lambda p: 3 * p.k3 * (p.eta2t2 * (1 - 4 * p.eta2) - p.eta2 * p.V**2) / p.V**4),
    "k7": (0, lambda p: 2 * p.k3 * p.V**2),
    "k8": (0, lambda p: p.k3 * (3 + 5 * p.eta2) / p.V**2),
    "excess_factor": (0, lambda p: p.rho / (2 * p.M * p.N)),
    "degree_lat": (0, lambda p: p.M * radians(1)),
    "degree_lon": (0, lambda p: p.N * p.cos * radians(1)),
    "degree_arc": (60, lambda p: p.north(60).meridian_arc - p.meridian_arc),
    "degree_area": (60, lambda p: (p.north(60).zone_area - p.zone_area) / 360),
    "second_lat": (0, lambda p: p.M / p.rho),
    "second_lon": (0, lambda p: p.N * p.cos / p.rho),
    "q": (0, lambda p: p.N / p.M * p.sin * p.cos / (2 * p.rho)),
    "sheet_south": (0, lambda p: p["degree_lon"] / 6),
    "sheet_north": (6, lambda p: p.north(6)["degree_lon"] / 6),
    "sheet_side": (6, lambda p: p.north(6).meridian_arc - p.meridian_arc),
    "sheet_area": (6, lambda p: (p.north(6).zone_area - p.zone_area) / 360 / 6),
    "first_term": (10, _first_term),
    "second_term": (10, _second_term),
    "step": (10, lambda p: _first_term(p) - _second_term(p)),
    "log_V_interpolated": (0, _interpolated),
    "closure": (60, _closure),
    **{f"d{n}_ln_V": (0, lambda p, n=n: p.derivative(n, True)) for n in (1, 2, 3)},
    **{f"d{n}_V": (0, lambda p, n=n: p.derivative(n, False)) for n in (1, 2, 3, 4)},
}
