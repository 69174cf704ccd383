"""Recompute each published figure, and compare it digit for digit.

A figure that the book worked out by hand is also replayed, from our tables and our rounded lines.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property

from ...exact.rounding import from_decimal, to_units
from ...geodesy.ellipsoids import Ellipsoid
from ...languages import phrase
from ...notation.angles import dms
from ...notation.numbers import plain, tens_added
from ..values import Values
from .figures import Published, published


@dataclass(frozen=True)
class Verdict:
    figure: Published
    correct: str  # spaced as the printed one is
    units_off: int  # printed less correct, in units of the last printed place

    @cached_property
    def _replayed(self) -> int | None:
        return _replayed(self.figure)

    @property
    def rounded(self) -> str | None:
        """What rounded lines give, spaced as `correct` is; None if the figure is not replayed."""
        return None if self._replayed is None else _like(self.figure, self._replayed)

    @property
    def reproduced(self) -> bool:
        """Whether it differs, but is just what rounded lines give, and so no slip."""
        return bool(self.units_off) and self._replayed == self.figure.units

    @property
    def surprise(self) -> str:
        """What is amiss between this verdict and the record of errata; empty if nothing is."""
        printed, reads = self.figure.printed, self.figure.reads
        if reads == (self.correct if self.units_off else ""):
            return ""
        if not reads:
            sentence = phrase("for {printed} we get {correct}, and no erratum is recorded")
        elif not self.units_off:
            sentence = phrase("{printed} now agrees, but an erratum ({reads}) is recorded")
        else:
            sentence = phrase(
                "for {printed} we get {correct}, but the erratum on record is {reads}"
            )
        return phrase(sentence, printed=printed, correct=self.correct, reads=reads)


@dataclass(frozen=True)
class Verification:
    verdicts: tuple[Verdict, ...]

    @property
    def surprises(self) -> list[Verdict]:
        return [verdict for verdict in self.verdicts if verdict.surprise]

    @property
    def counts(self) -> dict[str, int]:
        offs = [min(abs(verdict.units_off), 2) for verdict in self.verdicts]
        return {
            "figures": len(offs),
            "exact": offs.count(0),
            "last_digit": offs.count(1),
            "wrong": offs.count(2),
            "unrecorded": len(self.surprises),
        }

    @property
    def rounded_counts(self) -> dict[str, int]:
        """Of the figures that differ."""
        differing = [verdict for verdict in self.verdicts if verdict.units_off]
        return {
            "differences": len(differing),
            "replayed": sum(verdict.rounded is not None for verdict in differing),
            "reproduced": sum(verdict.reproduced for verdict in differing),
        }

    @property
    def summary(self) -> str:
        if self.surprises:
            sentence = phrase(
                "{figures} published figures: {exact} agree digit for digit, {last_digit} are one "
                "unit off in the last place, {wrong} are further off; {unrecorded} not as recorded."
            )
        else:
            sentence = phrase(
                "{figures} published figures: {exact} agree digit for digit, {last_digit} are one "
                "unit off in the last place, {wrong} are further off; every difference is recorded."
            )
        return phrase(sentence, **self.counts)

    @property
    def rounded_summary(self) -> str:
        return phrase(
            "Of the {differences} differences, {replayed} can be replayed with rounded lines; "
            "{reproduced} of them are reproduced, and are no slips.",
            **self.rounded_counts,
        )


def verify(figures: Iterable[Published] | None = None) -> Verification:
    """Always on Jordan's own ellipsoid."""
    return Verification(tuple(map(_verdict, published() if figures is None else figures)))


def _verdict(figure: Published) -> Verdict:
    units = _recomputed(figure)
    return Verdict(figure, _like(figure, units), figure.units - units)


def _recomputed(figure: Published) -> int:
    """In units of the last printed place, with Jordan's tens added to a negative logarithm."""
    if figure.example:
        from .examples import worked  # most callers need no form

        return worked(figure.example).figure(figure.key).units(figure.places)
    return _evaluated(figure.formula, figure.argument, figure.places, tuple(figure.at.items()))


@cache  # a build asks twice for each figure that a table holds
def _evaluated(
    formula: str, argument: str | None, places: int, at: tuple[tuple[str, str], ...]
) -> int:
    (value,) = Values([formula], Ellipsoid(), places, at=dict(at)).at(argument)
    units, places = from_decimal(value.figure)
    return units + (tens_added(units, places) * 10**places if value.formula.is_log else 0)


def _replayed(figure: Published) -> int | None:
    """In the same units. A true geodesic has no lines to round."""
    if figure.example and not figure.key.startswith("rigorous."):
        from .examples import replayed

        return replayed(figure.example).figure(figure.key).units(figure.places)
    if figure.lookup:
        from ..coefficients import PrintedTables

        table, column, argument = figure.lookup
        reading = PrintedTables().read(Ellipsoid(), column, Fraction(argument), table)
        return None if reading is None else to_units(reading.figure, figure.places)
    return None


def _like(figure: Published, units: int) -> str:
    if figure.is_angle:
        return re.sub(r"([°′])0?(?=\d)", r"\1 ", dms(units, figure.places))
    digits = plain(units, figure.places).replace(".", "")
    if not digits.isdigit() or len(digits) != len(re.findall(r"\d", figure.printed)):
        return plain(units, figure.places)
    following = iter(digits)
    return re.sub(r"\d", lambda _: next(following), figure.printed)
