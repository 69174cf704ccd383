"""The operations that every expression is made of, one record each."""

import math
import operator

from . import elliptic, quotients, special, strays, tails
from . import enclosures as E
from .primitive import Primitive

PRIMITIVES = {
    "add": Primitive(E.add, operator.add, strays.total, "add", is_quick=True),
    "sub": Primitive(E.sub, operator.sub, strays.total, "subtract", is_quick=True),
    "mul": Primitive(E.mul, operator.mul, strays.product, "multiply", is_quick=True),
    "div": Primitive(E.div, operator.truediv, strays.quotient, "divide", is_quick=True),
    "pow": Primitive(E.power, math.pow, strays.power, "power", is_quick=True),
    "timespi": Primitive(E.timespi, lambda x, k: x * math.pi**k, strays.timespi, is_quick=True),
    "sqrt": Primitive(E.sqrt, math.sqrt, strays.sqrt, "sqrt", is_quick=True),
    "exp": Primitive(E.exp, math.exp, strays.exp, "exp"),
    "ln": Primitive(E.ln, math.log, strays.ln, "log"),
    "log10": Primitive(E.log10, math.log10, strays.log10, "log10"),
    "sinpi": Primitive(E.sinpi, lambda x: math.sin(math.pi * x) if x % 1 else 0.0, strays.sine),
    "atan2pi": Primitive(E.atan2pi, lambda y, x: math.atan2(y, x) / math.pi, strays.direction),
    "arcpi": Primitive(elliptic.arcpi, elliptic.arcpi_estimate, strays.arc),
    "abs": Primitive(E.absolute, abs, strays.absolute, "abs", is_quick=True),
    "sign": Primitive(
        E.sign, lambda x: int(x > 0) - int(x < 0), strays.sign, "sign", is_quick=True, jumps=True
    ),
    "floor": Primitive(E.floor, math.floor, strays.floor, "floor", is_quick=True, jumps=True),
    "positive": Primitive(
        E.positive,
        lambda x: x if math.isnan(x) else float(x > 0),
        strays.sign,
        is_quick=True,
        jumps=True,
    ),
    "choice": Primitive(
        E.choice,
        lambda truth, x, y: truth if math.isnan(truth) else x if truth else y,
        strays.choice,
        is_quick=True,
    ),
    **quotients.PRIMITIVES,
    **special.PRIMITIVES,
    **tails.PRIMITIVES,
}
