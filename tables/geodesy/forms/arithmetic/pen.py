"""How a line of a form is written down: with all its digits, or rounded as by hand.

A form passes each line through its pen and goes on with what comes back. A logarithm is carried
as its number, so the product of two written numbers is the exact sum of their printed logarithms.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from .reals import Real, cos, from_logarithm, log10, sin, tan

_CLOSED = Fraction(1, 10**7)  # seconds
# Rounding alone leaves a form less than this to close, in seconds; more is a swing that stays.
_WIDEST_CYCLE = 1


@dataclass(frozen=True)
class Pen:
    rounds: bool

    def number(self, x: Real, places: int) -> Real:
        """Metres, seconds, or units of the 7th place."""
        return Real(Fraction(x.units(places), 10**places)) if self.rounds else x

    def angle(self, degrees: Real, places: int) -> Real:
        """To so many places of the second."""
        return self.number(degrees * 3600, places) / 3600 if self.rounds else degrees

    def log(self, x: Real, places: int = 8) -> Real:
        """The number whose logarithm is that of x to so many places, with the sign of x."""
        if not self.rounds or not x:
            return x
        return x.sign * from_logarithm(Fraction(log10(abs(x)).units(places), 10**places))

    def sin(self, degrees: Real, places: int = 8) -> Real:
        return self.log(sin(degrees), places)

    def cos(self, degrees: Real, places: int = 8) -> Real:
        return self.log(cos(degrees), places)

    def tan(self, degrees: Real, places: int = 8) -> Real:
        return self.log(tan(degrees), places)

    def places(self, unrounded: int, rounded: int) -> int:
        """For a line that has fewer places by hand, as one from a table has."""
        return rounded if self.rounds else unrounded

    def closes(self, lacks: Sequence[Real], earlier: Sequence[Sequence[Real]]) -> bool:
        """Whether an iteration may stop, by the seconds that this round and earlier ones lack.

        Rounded lines may never close exactly: then they stop when a round brings nothing new.
        """
        most = max(map(abs, lacks))
        if most < _CLOSED:
            return True
        repeats = (not any(x - y for x, y in zip(lacks, old, strict=True)) for old in earlier)
        return self.rounds and most < _WIDEST_CYCLE and any(repeats)


UNROUNDED, ROUNDED = Pen(False), Pen(True)
