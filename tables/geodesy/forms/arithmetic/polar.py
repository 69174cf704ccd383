"""A length and its direction, from its two parts: s and α from s sin α and s cos α."""

from typing import NamedTuple

from .pen import Pen
from .reals import Real, atan2, hypot


class Polar(NamedTuple):
    length: Real
    angle: Real
    sin: Real
    cos: Real
    by_sine: bool  # whether the length is the first part over the sine


def polar(pen: Pen, across: Real, along: Real, more: int = 0) -> Polar:
    """`more` places than 8 of a logarithm and 3 of a second.

    By hand the length comes from the larger part, whose function the angle's rounding moves less.
    """
    angle = pen.angle(atan2(across, along), 3 + more)
    if not (across or along):
        return Polar(Real(0), angle, Real(0), Real(0), False)
    if not pen.rounds:
        length = hypot(across, along)
        return Polar(length, angle, across / length, along / length, False)
    sine, cosine = pen.sin(angle, 8 + more), pen.cos(angle, 8 + more)
    by_sine = abs(across) > abs(along)
    return Polar(across / sine if by_sine else along / cosine, angle, sine, cosine, by_sine)
