"""Choosing doubles between others."""

import math
import struct

_DIGITS = 17  # that tell any two doubles apart


def shortest_between(low: float, high: float) -> float:
    """One with few decimal digits, for a reader's sake. The ends count."""
    if low <= 0 <= high:
        return 0.0
    middle = low + (high - low) / 2
    rounded = (float(f"{middle:.{digits}g}") for digits in range(1, _DIGITS + 1))
    return next(x for x in rounded if low <= x <= high)


def shorter(x: float, y: float) -> float:
    return min(x, y, key=lambda z: len(repr(z)))


def near_middle(low: float, high: float, leeway: float) -> float:
    """A short one that misses the middle by at most this share of the width."""
    width = high - low
    return shortest_between(low + width * (0.5 - leeway), low + width * (0.5 + leeway))


def median(low: float, high: float) -> float:
    """As many doubles lie below it as above, so that 64 halvings lead to any one of them."""
    rank = (_rank(low) + _rank(high)) // 2
    return math.copysign(struct.unpack("d", struct.pack("q", abs(rank)))[0], rank)


def _rank(x: float) -> int:
    rank: int = struct.unpack("q", struct.pack("d", abs(x)))[0]
    return -rank if x < 0 else rank


def are_neighbours(low: float, high: float) -> bool:
    return math.nextafter(low, math.inf) >= high
