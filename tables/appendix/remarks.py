"""Sentences for a table's page whose figures are computed, not typed."""

from collections.abc import Callable
from fractions import Fraction

from ..exact.tabulation import Grid, tabulate
from ..geodesy.ellipsoids import Ellipsoid
from ..geodesy.formulas import Formula
from ..languages import phrase
from ..notation.numbers import plain


def correction_worth(ellipsoid: Ellipsoid) -> str:
    """What the second term of § 34 (27) does for the table of log V."""
    entries, degrees = Grid(Fraction(0), Fraction(1, 6), 541), Grid(Fraction(0), Fraction(1), 90)

    def cells(formula: str, grid: Grid, places: int) -> list[int]:
        return [x or 0 for x in tabulate(Formula(formula).function(ellipsoid), grid, places)]

    def changed(chain: str) -> int:
        return sum(x != y for x, y in zip(cells(chain, entries, 3), direct, strict=True))

    def worst(closure: str, places: int) -> str:
        return plain(max(map(abs, cells(closure, degrees, places))), places)

    direct = cells("log_V", entries, 10)
    uncorrected = "log_V_uncorrected(phi+50′)-first_term(phi+50′)-1e7*log_V(phi+1°)"
    return phrase(
        "With the second term, no degree misses its closure by more than {closure} units of the "
        "7th place, and {changed} of the {entries} ten-place entries differ from direct "
        "evaluation; without it, the chain drifts by up to {drift} units and {uncorrected} "
        "entries change.",
        closure=worst("closure", 10),
        changed=changed("log_V_interpolated"),
        entries=entries.rows,
        drift=worst(uncorrected, 5),
        uncorrected=changed("log_V_uncorrected"),
    )


REMARKS: dict[str, Callable[[Ellipsoid], str]] = {"correction-worth": correction_worth}
