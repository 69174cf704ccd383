"""A printed column beside its true values, and what a method would have made of it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]
Indices = NDArray[np.intp]

GUARD = 8  # decimal places beyond the printed ones, to which the true values are taken
TIE = 1e-6  # So near to half a unit, a value may be rounded either way.
_HUGE = 10**100  # units; the square of a greater number would not fit a float


@dataclass(frozen=True)
class Series:
    """The arguments rise, and each has a true value. Figures count in units of their last place.

    `true(x, places)` is the function, correctly rounded, or None where it has no value.
    """

    arguments: Sequence[Fraction]
    printed: Sequence[int]
    places: Sequence[int]
    true: Callable[[Fraction, int], int | None]
    sixtieths: int = 0  # places that come before the decimal ones, as minutes and seconds do
    # Added to a negative logarithm, they make a positive figure; that is then cut off downwards.
    tens_added: bool = False

    def __len__(self) -> int:
        return len(self.arguments)

    @cached_property
    def fine(self) -> list[int]:
        """The true values, with `GUARD` more places."""
        cells = zip(self.arguments, self.places, strict=True)
        return [self.true(x, places + GUARD) or 0 for x, places in cells]

    @cached_property
    def x(self) -> Floats:
        return np.array([float(x) for x in self.arguments])

    @cached_property
    def values(self) -> Floats:
        return self._in_units(self.fine)

    @cached_property
    def residuals(self) -> Floats:
        """Printed less true. The subtraction is exact, however long the figures are."""
        one = 10**GUARD
        return self._in_units([p * one - f for p, f in zip(self.printed, self.fine, strict=True)])

    @cached_property
    def signs(self) -> Floats:
        """Of the figures as they are printed."""
        return np.where((self.values < 0) & (not self.tens_added), -1.0, 1.0)

    @cached_property
    def ties(self) -> Mask:
        return np.abs(np.abs(self.residuals) - 0.5) <= TIE

    @cached_property
    def usual_places(self) -> int:
        places, counts = np.unique(self.places, return_counts=True)
        return int(places[counts.argmax()])

    @property
    def base(self) -> int:
        return 60 if self.sixtieths and not self.usual_places else 10

    @property
    def last_place(self) -> int:
        """As a reader counts it, in decimals or in sixtieths."""
        return self.usual_places or self.sixtieths

    @cached_property
    def ones(self) -> Floats:
        """The units that make 1, for each cell."""
        return np.asarray(10.0 ** np.array(self.places, float) * 60.0**self.sixtieths)

    def _in_units(self, numbers: list[int]) -> Floats:
        one = 10**GUARD
        return np.array([max(-_HUGE * one, min(_HUGE * one, n)) / one for n in numbers])


def cutting(signs: Floats) -> Floats:
    """To cut a value off is to move it by this and to round it. A whole number stays whole."""
    return -signs * (0.5 - 2 * TIE)


class FittedConstant(NamedTuple):
    name: str
    estimate: float
    # Half of the range that reproduces the most cells; where they scatter, a standard error.
    uncertainty: float
    right: float | None = None  # None if the formula leaves the constant open
    familiar: str = ""  # a well-known value that suits the figures


@dataclass(frozen=True)
class Replay:
    """`shifts` is the method's value less the true one, before the last rounding."""

    method: str
    shifts: Floats
    price: float  # the bits that it takes to say which method, and with which parameters
    parameters: Mapping[str, float] = field(default_factory=dict)
    variant: str = ""  # which form of the method, where it has several
    cut_off: bool = False
    nodes: Mask | None = None  # of an interpolation
    taken: Mask | None = None  # wrong cells that it takes as they are, and has paid for
    constants: tuple[FittedConstant, ...] = ()
