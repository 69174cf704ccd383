"""The way to Arb's balls and back. Arb comes with the extra `special`."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from mpmath.libmp import libmpf

from . import enclosures as E
from .enclosures import Enclosure

_PRECISION = threading.RLock()  # Arb has one for the whole process


@contextmanager
def arb(bits: int) -> Iterator[Any]:
    """The module `flint`, at this precision."""
    import flint

    with _PRECISION:
        before, flint.ctx.prec = flint.ctx.prec, bits
        try:
            yield flint
        finally:
            flint.ctx.prec = before


def ball_of(flint: Any, x: Enclosure) -> Any:
    if not isinstance(x, tuple):
        return flint.arb(flint.fmpq(x.numerator, x.denominator))
    low, high = (flint.arb((-int(m) if sign else int(m), int(e))) for sign, m, e, _ in x)
    return low if x[0] == x[1] else low.union(high)


def enclosure_of(ball: Any, bits: int) -> Enclosure:
    if not ball.is_finite():
        raise E.Unsettled
    middle, radius = (libmpf.from_man_exp(*map(int, x.man_exp())) for x in (ball.mid(), ball.rad()))
    if not radius[1] and abs(middle[2]) <= bits:
        return E.fraction(middle)
    return libmpf.mpf_sub(middle, radius, bits, "f"), libmpf.mpf_add(middle, radius, bits, "c")
