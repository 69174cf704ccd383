"""Random classic tables with errors planted, and faultless tables of functions we do not know."""

import random
from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

from proofread.planting import FILES, Printed, bare, displaced, furnished, spoilt
from proofread.printing import angle, decimal, mp, rounded, set_in


class Function(NamedTuple):
    heading: str
    value: Callable
    places: tuple = (4, 5, 6, 7)


class Family(NamedTuple):
    """Functions that stand in one table. A range is (first, last, step), and a page lies in it."""

    heading: str
    ranges: tuple
    functions: tuple


F = Function


def _plus_ten(value):
    """As the books print the logarithm of a fraction."""
    return mp.log10(value) + 10 * (value < 1 - mp.mpf(10) ** -40)


def _circular(unit, logarithms=False):
    def function(name):
        def natural(x):
            return getattr(mp, name)(x * unit)

        if logarithms:
            return F(f"log {name}", lambda x: _plus_ten(natural(x)))
        return F(name, natural)

    return tuple(map(function, ("sin", "cos", "tan", "cot", "sec", "csc")))


def _interest(formula):
    return tuple(
        F(f"{rate}%", lambda n, rate=rate: formula(mp.mpf(rate) / 100, n), (4, 5, 6))
        for rate in ("2", "2.5", "3", "3.5", "4", "4.5", "5", "6", "8")
    )


_DEGREES = ("1", "89", "1"), ("1", "89", "1/2"), ("1", "89", "1/6"), ("1", "89", "1/60")
_GON = ("1", "99", "1"), ("1", "99", "0.1"), ("1", "99", "0.01")
_RADIANS = ("0.01", "1.5", "0.01"), ("0.02", "1.5", "0.02"), ("0.1", "1.5", "0.001")
_YEARS = (("1", "60", "1"),)
_WHOLE = ("1", "120", "1"), ("100", "999", "1")

CLASSIC = {
    "logarithms": Family(
        "N",
        (*_WHOLE, ("1", "9.99", "0.01"), ("1000", "9999", "1")),
        (F("log", mp.log10), F("ln", mp.ln)),
    ),
    "mantissae": Family(
        "N",
        (("100", "999", "1"), ("1000", "9999", "1"), ("10000", "99999", "1")),
        (F("log", lambda x: mp.frac(mp.log10(x) + mp.mpf(10) ** -40), (5, 6, 7)),),
    ),
    "antilogarithms": Family(
        "x",
        (("0", "0.99", "0.01"), ("0", "0.999", "0.001")),
        (F("antilog", lambda x: 10**x, (3, 4, 5, 6)),),
    ),
    "degrees": Family("Angle", _DEGREES, _circular(mp.pi / 180)),
    "log degrees": Family("Angle", _DEGREES, _circular(mp.pi / 180, True)),
    "gon": Family("gon", _GON, _circular(mp.pi / 200)),
    "log gon": Family("gon", _GON, _circular(mp.pi / 200, True)),
    "radians": Family("x", _RADIANS, _circular(1)),
    "log radians": Family("x", _RADIANS, _circular(1, True)),
    "powers": Family(
        "n",
        _WHOLE,
        (
            F("Square", lambda x: x**2, (0,)),
            F("Cube", lambda x: x**3, (0,)),
            F("Square root", mp.sqrt),
            F("Cube root", mp.cbrt),
            F("√10n", lambda x: mp.sqrt(10 * x)),
            F("Reciprocal", lambda x: 1 / x, (6, 7, 9)),
        ),
    ),
    "exponentials": Family(
        "x",
        (("0", "3", "0.01"), ("0", "6", "0.1"), ("0", "4", "0.05")),
        (
            F("exp x", mp.exp),
            F("exp −x", lambda x: mp.exp(-x), (5, 6, 7)),
            *(F(f"{name} x", getattr(mp, name)) for name in ("sinh", "cosh", "tanh")),
        ),
    ),
    "amounts": Family("Years", _YEARS, _interest(lambda i, n: (1 + i) ** n)),
    "present values": Family("Years", _YEARS, _interest(lambda i, n: (1 + i) ** -n)),
    "annuities": Family("Years", _YEARS, _interest(lambda i, n: (1 - (1 + i) ** -n) / i)),
    "probability": Family(
        "x", (("0", "2", "0.01"), ("0", "2", "0.02")), (F("Φ(x)", mp.ncdf), F("erf x", mp.erf))
    ),
    "gamma": Family("x", (("1", "2", "0.01"), ("1", "2", "0.005")), (F("Γ(x)", mp.gamma),)),
    "bessel": Family(
        "x",
        (("0", "12", "0.1"), ("0", "3", "0.01")),
        (F("J0(x)", lambda x: mp.besselj(0, x)), F("J1(x)", lambda x: mp.besselj(1, x))),
    ),
    "elliptic": Family("m", (("0", "0.99", "0.01"),), (F("K", mp.ellipk), F("E", mp.ellipe))),
}

# Each takes two parameters between 0.3 and 1.7. Many lie near a function of the catalogue, since
# that is where a chance fit would come from.
_SHAPES = (
    lambda x, a, b: a * x / (b + x),
    lambda x, a, b: mp.sqrt(a + b * x**2),
    lambda x, a, b: mp.exp(-a * x / 4) * mp.cos(b * x),
    lambda x, a, b: mp.ln(1 + a * x + b * x**2),
    lambda x, a, b: a + b * x + x**2 / 7 - x**3 / 90,
    lambda x, a, b: a * x ** (b + mp.mpf("0.013")),
    lambda x, a, b: 1 / (1 + a * mp.exp(-b * x)),
    lambda x, a, b: mp.si(a * x),
    lambda x, a, b: mp.e1(a * x / 4) + b,
    lambda x, a, b: mp.psi(0, x + a),
    lambda x, a, b: mp.besselj(2, a * x),
    lambda x, a, b: mp.sin(x) + a * mp.sin(3 * x) / 200,
    lambda x, a, b: mp.log10(x + a / 50),
    lambda x, a, b: mp.exp(x) * (1 + a * x / 500),
    lambda x, a, b: mp.sqrt(x) + a * x / 300,
    lambda x, a, b: 6 * mp.exp(17 * a * x / (24 * b + x)),
)
_SHAPES_OF_AN_ANGLE = (
    lambda x, a, b: mp.mpf("9.78") * (1 + a * mp.sin(x) ** 2 / 190 - b * mp.sin(2 * x) ** 2 / 1e5),
    lambda x, a, b: 58 * a * mp.tan(x) - b * mp.tan(x) ** 3 / 15,
    lambda x, a, b: x - a * mp.sin(x) / 10,
    lambda x, a, b: mp.asin(mp.sin(x) / (1 + a)),
    lambda x, a, b: mp.cos(x) / mp.sqrt(1 - a * mp.sin(x) ** 2 / 9),
    lambda x, a, b: 6000 * (1 + a * mp.cos(2 * x) / 400 + b * mp.cos(3 * x) / 900),
)
_ANY_RANGE = ("0.1", "6", "0.1"), ("0.5", "5", "0.01"), ("1", "5", "0.05"), ("1", "3", "0.001")


def classic_table(seed, **fixed):
    chance = random.Random(f"classic {seed}")
    about = {"family": chance.choice(sorted(CLASSIC)), "wrong": chance.choice((0, 0.03, 0.05, 0.1))}
    about |= _make(chance) | fixed
    return _table(CLASSIC[about["family"]], about, chance)


def unknown_table(seed, **fixed):
    chance = random.Random(f"unknown {seed}")
    about = {"family": chance.choice(("number", "number", "whole", "angle")), "wrong": 0}
    about |= _make(chance) | fixed
    heading, ranges, shapes, unit = {
        "number": ("x", _ANY_RANGE, _SHAPES, 1),
        "whole": ("t", (("1", "120", "1"), ("10", "600", "10")), _SHAPES, mp.mpf(1) / 97),
        "angle": (
            "Angle",
            tuple(("1", "80", r[2]) for r in _DEGREES),
            _SHAPES_OF_AN_ANGLE,
            mp.degree,
        ),
    }[about["family"]]

    def function(name):
        shape = chance.choice(shapes)
        a, b = (mp.mpf(chance.uniform(0.3, 1.7)) for _ in "ab")
        return F(f"{name}{shapes.index(shape)}", lambda x: shape(x * unit, a, b), (3, 4, 5, 6, 7))

    return _table(Family(heading, ranges, tuple(map(function, "fgh"))), about, chance)


def _make(chance):
    return {
        "file": chance.choice(FILES),
        "double": chance.random() < 0.3,
        "rows": chance.choice((12, 18, 24, 36, 48)),
        "blocks": chance.choice((1, 1, 2, 3)),
        "mark": chance.choice("...,"),
        "leading": chance.random() < 0.5,
        "headings": chance.random() < 0.7,
        "furniture": chance.random() < 0.4,
        "encoding": chance.choice(("utf-8", "utf-8", "utf-8-sig", "utf-16")),
    }


def _table(family, about, chance):
    first, last, step = map(Fraction, chance.choice(family.ranges))
    sexagesimal = family.heading == "Angle" and step < 1
    places = next((n for n in range(4) if (step * 10**n).denominator == 1), 0)
    across = 6 if step == Fraction(1, 6) else 10 if step * 10**places == 1 else 0
    if not across or family.heading == "Years":
        about["double"] = False
    if about["double"]:
        first += -first % (step * across)
        room = int((last - first + step) / (step * across))
        height = min(room, chance.choice((6, 10, 15)))
        start, count = first + chance.randint(0, room - height) * across * step, height * across
    else:
        room, count = int((last - first) / step) + 1, about["rows"]
        start = first + chance.choice((0, 1, 1)) * chance.randint(0, room - count) * step
    arguments = [start + row * step for row in range(count)]
    functions = chance.sample(
        family.functions,
        1 if about["double"] else min(len(family.functions), chance.choice((1, 2, 3))),
    )
    columns = []
    about |= {"from": str(start), "step": str(step), "columns": []}
    for function in functions:
        kept = chance.choice(function.places)
        about["columns"].append((function.heading, kept))
        cells = [rounded(function.value, x, kept, about["mark"]) for x in arguments]
        columns.append([cell[2:] for cell in cells] if about["family"] == "mantissae" else cells)
    right, columns = columns, [displaced(column, about) for column in columns]
    moved = [
        [a != b for a, b in zip(*pair, strict=True)] for pair in zip(right, columns, strict=True)
    ]
    if about["double"] and about["leading"] and about["family"] == "mantissae":
        cells, leading = columns[0], max(2, len(columns[0][0]) - 4)
        # A star can tell of one change in a row, and no more.
        if int(cells[10][:leading]) - int(cells[0][:leading]) <= 1 and start >= 1000:
            columns = [without_leading_digits(cells, leading)]
    printed = Printed(b"", about, count * len(columns))
    sound, printed.arguments = [[*column] for column in columns], arguments
    _plant(printed, columns, chance)
    printed.wrong = {
        (x, n)
        for n, column in enumerate(columns)
        for row, x in enumerate(arguments)
        if column[row] != right[n][row] and (moved[n][row] or column[row] != sound[n][row])
    }

    def written(x, places=places):
        return angle(x) if sexagesimal else decimal(int(x * 10**places), places, about["mark"])

    if about["double"]:
        heads = [f"{int(k * step * 60)}'" if sexagesimal else str(k) for k in range(across)]
        stubs = [
            written(x, places - 1) if places or sexagesimal else str(x // 10)
            for x in arguments[::across]
        ]
        lines = [[family.heading, *heads]]
        lines += [[x, *columns[0][at * across :][:across]] for at, x in enumerate(stubs)]
        headed = True
    else:
        blocks = about["blocks"] = 1 if about["file"] == "lines" else about["blocks"]
        height, headed = count // blocks, about["headings"]
        columns.insert(0, [written(x) for x in arguments])
        lines = [[family.heading, *(function.heading for function in functions)] * blocks] * headed
        lines += [
            [column[block * height + row] for block in range(blocks) for column in columns]
            for row in range(height)
        ]
    if about["furniture"]:
        lines = furnished(lines, height, headed)
    if about["file"] == "latex":
        lines = [[cell.replace("%", r"\%") for cell in line] for line in lines]
    printed.data = set_in(about["file"], lines, about["encoding"])
    return printed


def without_leading_digits(cells, leading):
    """Rows of ten, with the leading digits in the first column only and a star after a change."""
    return [
        cell
        if at % 10 == 0
        else "*" * (cell[:leading] != cells[at - at % 10][:leading]) + cell[leading:]
        for at, cell in enumerate(cells)
    ]


def _plant(printed, columns, chance):
    """No spoilt figure equals another cell, so that its digits say which cell a finding means."""
    taken = {bare(cell) for column in columns for cell in column}
    for column in columns:
        for row in chance.sample(range(len(column)), round(printed.about["wrong"] * len(column))):
            right = column[row]
            text = "".join(filter(str.isdigit, right))
            slips = (spoilt(text, chance, 0) for _ in range(100))
            wrong = next((slip for slip in slips if bare(slip) not in taken), None)
            if wrong:
                taken.add(bare(wrong))
                new = iter(wrong)
                column[row] = "".join(next(new) if c.isdigit() else c for c in right)
                printed.slips[column[row]] = right
