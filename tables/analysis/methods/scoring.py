"""How well a replay accounts for the printed figures, in bits: the fewer the better.

The count is that of a message from which a reader who knows the true values could restore the
printed ones. It names the method, and then corrects each figure that the method misses. So a
method with more freedom has a higher price, and a fit by chance does not repay it.
"""

from typing import NamedTuple

import numpy as np

from .series import TIE, Floats, Mask, Replay, Series

# A misprint is any of some 32 changes of a digit or two; it takes more to say how large it is.
_MISPRINT = 5.0
_MISPRINT_RATES = (0.003, 0.03, 0.15, 0.5)
_SCATTER_PRICE = 4.0  # for one of the 16 sizes that are tried
_LEAST_SCATTER = 0.02  # units; less than that would change one figure in a hundred
_CARELESS = 0.1  # Amid more scatter than this, a last digit that is one off is no misprint.
_GROWTH = 3  # An error may be so many times its neighbour's, as towards a pole.
_LOGISTIC = 3**0.5 / np.pi  # the scale of a logistic distribution whose standard deviation is 1


class Score(NamedTuple):
    bits: float
    scatter: float  # of the values about the method's, before rounding; 0 if it gives them exactly
    misprints: Mask


class Trial(NamedTuple):
    replay: Replay
    bits: float  # with the price
    scatter: float
    misprints: Mask
    reproduced: Mask


def is_hit(misses: Floats) -> Mask:
    return np.abs(misses) <= 0.5 + TIE


def tried(series: Series, replay: Replay, scatters: bool = True) -> Trial:
    misses = series.residuals - replay.shifts
    own = np.ones(len(series), bool) if replay.taken is None else ~replay.taken
    score = scored(misses[own], series.ties[own], scatters)
    misprints = np.zeros(len(series), bool)
    misprints[own] = score.misprints
    if score.scatter > _CARELESS:
        misprints &= (np.abs(series.residuals) > 1.5) | (np.abs(misses) > 2.5)
    return Trial(replay, replay.price + score.bits, score.scatter, misprints, is_hit(misses) & own)


def scored(misses: Floats, ties: Mask, scatters: bool = True) -> Score:
    """`misses` are the printed figures less the unrounded replay; `ties` are the true halves."""
    sizes = np.abs(np.nan_to_num(misses, nan=1e100))
    hits = is_hit(sizes)
    chances = hits.astype(np.float64)[None]
    # Where the method gives a half, the message must say how that went; little, if all went alike.
    halves = hits & (sizes >= 0.5 - TIE)
    ups = misses[halves & ~ties] > 0
    share = (ups.sum() + 0.5) / (len(ups) + 1)
    chances[0, halves & ~ties] = np.where(ups, share, 1 - share)
    scatter = np.zeros(1)
    if scatters and not hits.all():
        most = max(1.0, 2 * float(np.quantile(sizes, 0.8)))
        sigma = np.geomspace(max(_LEAST_SCATTER, most / 300), most, 16)
        scatter = np.append(scatter, sigma)
        chances = np.vstack([chances, _rounded_logistic(sizes, _LOGISTIC * sigma[:, None])])
    chances[1:, halves & ties] *= 2  # A true half may go either way, under any method.
    slips = 2.0**-_MISPRINT / np.maximum(1, np.round(sizes))
    rates = [min(_MISPRINT_RATES[0], 1 / (len(sizes) + 1)), *_MISPRINT_RATES[1:]]
    bits = np.array([-np.log2((1 - r) * chances + r * slips).sum(axis=1) for r in rates])
    bits += _SCATTER_PRICE * (scatter > 0)
    rate, best = np.unravel_index(bits.argmin(), bits.shape)
    misprints = ~hits & (rates[rate] * slips > (1 - rates[rate]) * chances[best])
    return Score(float(bits.min()), float(scatter[best]), _standing_out(misses, hits, misprints))


def _standing_out(misses: Floats, hits: Mask, misprints: Mask) -> Mask:
    """Without those that grow, row by row, out of an error which is no misprint."""
    misprints, rows = misprints.copy(), np.flatnonzero(misprints).tolist()
    for side, order in (-1, rows), (1, rows[::-1]):
        for row in order:
            if 0 <= (other := row + side) < len(misses) and not (hits[other] or misprints[other]):
                misprints[row] &= not 0 < misses[row] / misses[other] < _GROWTH
    return misprints


def rough_bits(misses: Floats) -> Floats:
    """For each figure, as a search can afford: no scatter, and one misprint in eight or so.

    A half is expected to go upwards.
    """
    sizes = np.abs(misses)
    return np.where(
        is_hit(sizes), 2.0 * (misses <= TIE - 0.5), _MISPRINT + 2 + np.log2(0.5 + sizes)
    )


def _rounded_logistic(sizes: Floats, scale: Floats) -> Floats:
    """The chance that a value which scatters by this much is rounded to a figure so far away."""
    near = 1 / (1 + np.exp(np.clip((sizes - 0.5) / scale, -700, 700)))
    far = 1 / (1 + np.exp(np.clip(-(sizes + 0.5) / scale, -700, 700)))
    # This product equals the difference of two values of the distribution, and loses no digits.
    return np.asarray(near * far * -np.expm1(-1 / scale))
