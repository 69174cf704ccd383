"""Seeded tables as a computer of each method would have made them, apart from the product."""

import math
import random
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache

from mpmath import MPContext

from hilfstafeln import explain

mp = MPContext()
mp.dps = 40

TELLING = 10  # wrong figures; with fewer, a method has hardly left a trace
METHODS = (
    "rounded",
    "truncated",
    "rounded_twice",
    "interpolated",
    "constant",
    "logarithms",
    "unexplained",
)
# A formula, its function, and the first arguments and the steps that its tables may have.
FUNCTIONS = {
    "log10(x)": (mp.log10, (100, 1000, 2003), ("1", "2")),
    "ln(x)": (mp.ln, (10, 50, 107), ("1", "0.1")),
    "sqrt(x)": (mp.sqrt, (20, 100, 333), ("1", "0.5")),
    "exp(x/100)": (lambda x: mp.exp(x / 100), (0, 13, 100), ("1", "0.1")),
    "sin(x/200)": (lambda x: mp.sin(x / 200), (0, 25, 100), ("1", "0.5")),
    "-1000/x": (lambda x: -1000 / x, (101, 200, 700), ("1", "0.2")),
    "pi*x^2": (lambda x: mp.pi * x**2, (1, 10, 25), ("0.1", "0.05")),
    "x^1.5": (lambda x: x * mp.sqrt(x), (2, 10, 51), ("0.1", "0.25")),
}
# Formulas with a constant: the function of it, and the values that were taken for it.
CONSTANTS = {
    "pi*x^2": (lambda x, c: c * x**2, ("3.1416", "3.14", "3.142", "3.1421")),
    "log10(x)": (lambda x, c: c * mp.ln(x), ("0.4343", "0.43429", "0.4345")),
    "sqrt(x)": (lambda x, c: c * mp.sqrt(x), ("1.00002", "0.9999", "1.000007")),
}
# And products: the exponent and the value of each factor.
PRODUCTS = {
    "pi*x^2": lambda x: [(1, mp.pi), (2, x)],
    "x^1.5": lambda x: [(1.5, x)],
    "sqrt(x)": lambda x: [(0.5, x)],
    "-1000/x": lambda x: [(1, 1000), (-1, x)],
}


def exactly(x):
    return mp.mpf(x.numerator) / x.denominator


@cache
def value(formula, x):
    if x <= 0 and formula not in ("exp(x/100)", "sin(x/200)", "pi*x^2"):
        return None
    return FUNCTIONS[formula][0](exactly(x))


def half_up(number):
    return int(mp.sign(number) * mp.floor(abs(number) + 0.5 + mp.mpf(10) ** -20))


@dataclass
class Computed:
    method: str
    formula: str
    arguments: list
    places: int
    figures: list = field(default_factory=list)
    parameters: dict = field(default_factory=dict)
    misprints: list = field(default_factory=list)  # their rows

    def units(self, x, places=None):
        """The true value, in units of the last place."""
        true = value(self.formula, x)
        return None if true is None else true * 10 ** (self.places if places is None else places)

    def true(self, x, places):
        return None if (units := self.units(x, places)) is None else half_up(units)

    @property
    def errors(self):
        """How many figures the method has made wrong."""
        rows = enumerate(zip(self.arguments, self.figures, strict=True))
        return sum(
            abs(figure - self.units(x)) > 0.500001
            for row, (x, figure) in rows
            if row not in self.misprints
        )

    @property
    def texts(self):
        one = 10**self.places
        return [
            f"{'-' * (n < 0)}{abs(n) // one}.{abs(n) % one:0{self.places}}" for n in self.figures
        ]

    @property
    def data(self):
        rows = zip(self.arguments, self.texts, strict=True)
        return "".join(f"{float(x):g}\t{text}\n" for x, text in rows).encode()


def computed(method, seed, rows=None, misprints=None):
    """Of every two tables, one has up to five misprints, unless their number is given."""
    chance = random.Random(f"{method} {seed}")
    choices = {"constant": CONSTANTS, "logarithms": PRODUCTS}.get(method, FUNCTIONS)
    formula = chance.choice(list(choices))
    start, step = map(chance.choice, FUNCTIONS[formula][1:])
    rows = rows or chance.choice([40, 61, 100, 150, 201, 300])
    arguments = [start + row * Fraction(step) for row in range(rows)]
    table = Computed(method, formula, arguments, chance.randint(4, 8))
    table.figures = globals()[f"_{method}"](table, chance)
    count = chance.randint(1, 5) * (seed % 2) if misprints is None else misprints
    table.misprints = sorted(chance.sample(range(rows), count))
    for row in table.misprints:
        table.figures[row] = misprinted(table.figures[row], chance)
    return table


def explained(table):
    return explain(table.data, stated=table.formula).columns[0]


def misprinted(figure, chance):
    """With any one digit replaced, the last too."""
    digits = list(str(abs(figure)))
    at = chance.randrange(len(digits))
    digits[at] = chance.choice([d for d in "0123456789"[not at :] if d != digits[at]])
    return int("".join(digits)) * (-1 if figure < 0 else 1)


def _rounded(table, chance):
    return [half_up(table.units(x)) for x in table.arguments]


def _truncated(table, chance):
    return [int(table.units(x) * (1 + mp.mpf(10) ** -30)) for x in table.arguments]


def _rounded_twice(table, chance):
    extra = 1 if len(table.arguments) < 300 else chance.choice([1, 1, 2])
    table.parameters["places"] = table.places + extra
    firsts = (table.true(x, table.places + extra) for x in table.arguments)
    return [half_up(mp.mpf(first) / 10**extra) for first in firsts]


def _interpolated(table, chance):
    every = chance.choice([n for n in (2, 4, 5, 5, 7, 10, 10, 20) if 6 * n < len(table.arguments)])
    # Higher differences of a quadratic vanish, and its true values need no more than the second.
    order = chance.choice([1, 1, 2, 2, 3, 4][: 2 if table.formula == "pi*x^2" else 6])
    phase, extra = chance.choice([0, 0, chance.randrange(every)]), chance.choice([0, 0, 0, 1, 9])
    scheme = chance.choice(["forward", "backward", "central", "blocks", "mixed"])
    table.parameters |= {"every": every, "order": order}
    start, step = table.arguments[0], table.arguments[1] - table.arguments[0]
    last = (len(table.arguments) - 1 - phase) // every
    within = chance.random() < 0.5  # It draws on no node beyond the table's ends.

    @cache
    def first_node(piece):
        back = {"forward": 0, "backward": order - 1, "central": (order - 1) // 2}
        back |= {"blocks": piece % order, "mixed": chance.randrange(order)}
        first = piece - back[scheme]
        return max(min(0, piece), min(first, max(last, piece + 1) - order)) if within else first

    def node(number):
        x = start + (phase + number * every) * step
        figure = table.true(x, table.places + extra) if x > 0 or start == 0 else None
        return None if figure is None else Fraction(figure, 10**extra)

    figures = []
    for row in range(len(table.arguments)):
        t = Fraction(row - phase, every)
        first = first_node(math.floor(t))
        while node(first) is None:
            first += 1
        used = range(first, first + order + 1)
        total = sum(node(j) * math.prod((t - k) / (j - k) for k in used if k != j) for j in used)
        figures.append(half_up(exactly(total)))
    return figures


def _constant(table, chance):
    function, values = CONSTANTS[table.formula]
    constant = mp.mpf(chance.choice(values))
    right = {"pi*x^2": 1, "log10(x)": 1 / mp.ln(10), "sqrt(x)": 1}[table.formula]
    table.parameters["estimate"] = float(constant / right)
    return [half_up(function(exactly(x), constant) * 10**table.places) for x in table.arguments]


def _logarithms(table, chance):
    digits = len(str(abs(table.true(table.arguments[-1], table.places))))
    places = table.parameters["places"] = max(3, digits - chance.randint(0, 2))
    by_factors, sum_rounded = chance.choice([(False, True), (True, False), (True, True)])

    def short(logarithm):
        return mp.mpf(half_up(logarithm * 10**places)) / 10**places

    figures = []
    for x in table.arguments:
        true = value(table.formula, x)
        factors = PRODUCTS[table.formula](exactly(x))
        total = sum(n * (short if by_factors else mp.mpf)(mp.log10(y)) for n, y in factors)
        total = short(total) if sum_rounded else total
        figures.append(half_up(mp.sign(true) * 10**total * 10**table.places))
    return figures


def _unexplained(table, chance):
    """Careless arithmetic, with or without a bias; errors that add up; or a wave."""
    kind, size = chance.choice(["noise", "biased", "walk", "wave"]), chance.choice([0.4, 1, 3, 20])
    errors, total, turns = [], 0, chance.uniform(1.5, 6)
    for row in range(len(table.arguments)):
        total += chance.gauss(0, size)
        errors.append(
            {
                "noise": chance.gauss(0, size),
                "biased": chance.gauss(size, size),
                "walk": total,
                "wave": 2 * size * math.sin(2 * math.pi * turns * row / len(table.arguments)),
            }[kind]
        )
    return [half_up(table.units(x) + e) for x, e in zip(table.arguments, errors, strict=True)]
