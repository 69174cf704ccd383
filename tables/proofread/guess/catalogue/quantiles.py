"""The tables of t, χ² and F: a column for each level or numerator, by degrees of freedom."""

import re
from functools import lru_cache

import numpy as np

from ....exact import special
from ....exact.functions import Function
from ....formulas.variables import PLAIN_NUMBER
from ....geodesy.formulas import Formula
from ...figures.samples import Floats
from .. import prices
from .source import JORDANS, Source

_TAILS = [0.0001, 0.0005, 0.001, 0.0025, 0.005, 0.01, 0.02, 0.025, *(n / 20 for n in range(1, 11))]
_MISS = 0.1  # of a tail; a figure of two places gives it more nearly than that
_MOST_FREEDOM = 1000


def quantiles(heading: str, x: Floats, values: Floats) -> list[Source]:
    """Those at whose level a figure or two of the column lie. The head may confirm the level, as
    .05, 5% or t.975 do; a whole number in it may be F's first degrees of freedom."""
    usable = np.flatnonzero((x % 1 == 0) & (x >= 1) & (x <= _MOST_FREEDOM) & (values > 0))
    if 2 * len(usable) <= len(x) or not special.available():
        return []
    numbers = re.findall(r"\d{0,3}[.,·]\d+|\b\d{1,4}\b", heading[:40]) or [""]
    stated = float(re.sub("[,·]", ".", numbers[-1]) or "nan")
    first = "inf" if "∞" in heading else numbers[-1] if numbers[-1].isdigit() and stated else ""
    found = []
    for law, given in [("t", ""), ("chi2", ""), *[("f", first + ",")] * bool(first)]:
        for i in usable[[len(usable) // 3, 2 * len(usable) // 3]]:
            p = _distribution(f"{law}cdf(x,{given}{x[i]:.0f})").estimate(values[i])
            for tail in (t for t in _TAILS if abs(min(p, 1 - p) / t - 1) < _MISS):
                level = tail if p < 0.5 else 1 - tail
                heads = np.outer([tail, 1 - tail, 2 * tail, 1 - 2 * tail], [1, 100])
                is_headed = given or np.isclose(heads, stated).any()
                price = prices.USUAL + (0 if is_headed else prices.PARAMETER)
                formula = Formula(f"{law}inv({level:g},{given}x)")
                found.append(Source(formula, PLAIN_NUMBER, price=price))
    return list(dict.fromkeys(found))


@lru_cache(maxsize=1024)
def _distribution(formula: str) -> Function:
    return Formula(formula).function(JORDANS)
