"""When an interval that will not part from a whole number or a tie is taken to be it.

No precision tells an exact zero from a near one, so there is a cap. Each step has a cap of its
own, from the numbers met on the way to it: no other step, done or not yet done, has a say in it.
"""

from fractions import Fraction

from mpmath.libmp import libmpf

from . import enclosures as E
from .enclosures import Enclosure
from .expressions import size
from .primitives import PRIMITIVES
from .programs import LOCK, Program, guarded

MARGIN = 1024  # bits beyond twice the first precision
_ORDER = 8  # of the cancellation allowed for: tan sin x − sin tan x begins with x⁷


class Settling:
    """A run at so many bits, where the first try was at `first`."""

    def __init__(self, bits: int, first: int) -> None:
        self._bits, self._spare = bits, bits - 2 * first - MARGIN
        self._met: list[int] = []  # the bits that cancellation may cost, for each step by itself

    def run(self, program: Program, x: Fraction) -> tuple[Enclosure, bool]:
        """The value, and whether its cap is reached. Raises `Undefined` or `Unsettled`."""
        values: list[Enclosure] = []
        spreads: list[int] = []
        with LOCK:
            for step in program.steps:
                operands = [values[i] for i in step.operands]
                if operands:
                    truth = Fraction(1) if step.guard is None else values[step.guard]
                    value = guarded(truth, step.op, self._bits, *operands)
                    hides = PRIMITIVES[step.op].hides if truth else None
                    met = max(_spread(value), hides(*operands) if hides else 0)
                else:
                    value = x if step.varies else step.number
                    met = size(value)
                spread = max([met, *(spreads[i] for i in step.operands)])
                if self._is_capped(value, spread) and isinstance(value, tuple):
                    value = _whole_within(value)
                if not isinstance(value, tuple):  # an exact number hides nothing of its past
                    met, spread = min(met, size(value)), min(spread, size(value))
                self._met.append(met)
                values.append(value)
                spreads.append(spread)
        return value, self._is_capped(value, spread)

    def is_hopeless(self, most_bits: int) -> bool:
        """Whether every cap is reached but those for numbers too small for any precision."""
        short = [met for met in self._met if _ORDER * met > self._spare]
        return bool(short) and min(short) > most_bits

    def _is_capped(self, value: Enclosure, spread: int) -> bool:
        if not isinstance(value, tuple):
            return True
        width = libmpf.mpf_sub(value[1], value[0], 8, "c")
        return _ORDER * spread <= self._spare and E.magnitude(width) < -self._bits // 2


def _whole_within(value: E.Interval) -> Enclosure:
    return E.fraction(libmpf.mpf_floor(value[1])) if E.holds_whole(value) else value


def _spread(value: Enclosure) -> int:
    """In bits, how large or small the value is, or how near to a whole number."""
    if not E.certain_sign(value):
        return 0
    spread = min(abs(E.magnitude(end)) for end in E.interval(value, 8))
    if not isinstance(value, tuple):
        return max(spread, _spread(off) if (off := value - round(value)) != value else 0)
    if E.holds_whole(value):
        return spread
    whole = libmpf.mpf_nint(value[0])
    return max(spread, min(-E.magnitude(libmpf.mpf_sub(end, whole, 8)) for end in value))
