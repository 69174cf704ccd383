"""From the network's chances to a word, and the chance that it shows any given digits."""

import math
import re
from string import digits

import numpy as np
from numpy.typing import NDArray

from .network import ALPHABET, BLANK, MARKS, Chances

# Old-style figures have these very shapes.
_TWINS = {"0": "oO", "1": "Ili"}
# Among digits, any other sign must be so much likelier than a digit to be believed.
_STRANGER = 1 / 200
_AS_FIGURE = np.diag(
    [1 if sign in BLANK + digits + MARKS + "n()[]½¼¾" else _STRANGER for sign in ALPHABET]
).astype(np.float32)
for _digit, _letters in _TWINS.items():
    for _letter in _letters:
        _AS_FIGURE[ALPHABET.index(_letter)] = [sign == _digit for sign in ALPHABET]
POINTS = re.compile("[.,·]")
_DIGITS = slice(1, 11)  # of the ALPHABET
_SURE = 0.8  # A first reading with a smaller chance is doubtful.
_NEVER = 1e-30


def digits_in(text: str) -> str:
    return re.sub("[^0-9]", "", text)


def likeliest(chances: Chances) -> str:
    best = chances.argmax(1)
    signs = "".join(ALPHABET[at] for at in best[np.diff(best, prepend=-1) != 0] if at)
    return " ".join(signs.split())


def steps_of_digits(chances: Chances) -> NDArray[np.intp]:
    """Where each digit of the likeliest reading is seen."""
    best = chances.argmax(1)
    return np.flatnonzero((np.diff(best, prepend=-1) != 0) & (best > 0) & (best <= len(digits)))


def as_figure(chances: Chances, has_degrees: bool = True) -> Chances:
    """The chances, given that the print is a figure."""
    weighed = chances @ _AS_FIGURE + _NEVER
    if not has_degrees:  # An old-style 0 between two descending digits looks like their sign.
        ring = ALPHABET.index("°")
        weighed[:, ALPHABET.index("0")] += weighed[:, ring]
        weighed[:, ring] = _NEVER
    return np.asarray(weighed / weighed.sum(1, keepdims=True), np.float32)


def is_figure(text: str) -> bool:
    """Whether a free reading is mostly digits, or letters of the same shape."""
    signs = [sign for sign in text if sign not in MARKS]
    twins = sum(sign in "".join(_TWINS.values()) for sign in signs)
    sound = len(digits_in(text))
    if sound + twins == len(signs) or (twins and text.endswith(("°", "′"))):
        return bool(signs)
    return sound > 0 and 2 * sound + twins >= len(signs)


def figure_in(chances: Chances) -> str:
    return likeliest(chances).replace(" ", "")


def is_sure(chances: Chances, read: str) -> bool:
    # The likeliest path alone mostly suffices, and is far quicker to price than all of them.
    best = np.maximum(chances[:, _DIGITS].max(1), 1 - chances[:, _DIGITS].sum(1))
    return bool(best.prod() > _SURE) or chance_of_digits(chances, read) > _SURE


def chance_of_digits(chances: Chances, wanted: str) -> float:
    """The chance that these are the digits, whatever stands between them.

    This is the forward sum of connectionist temporal classification.
    """
    signs = chances[:, _DIGITS].astype(float)
    others = chances[:, 0] + chances[:, _DIGITS.stop :].sum(1)
    table = np.column_stack([others, signs])
    states = np.zeros(2 * len(wanted) + 1, int)
    states[1::2] = [int(sign) + 1 for sign in wanted]
    may_skip = states[2:] != states[:-2]
    reached = np.zeros(len(states))
    reached[0] = 1
    for step in table[:, states]:
        before = reached.copy()
        reached[1:] += before[:-1]
        reached[2:] += before[:-2] * may_skip
        reached *= step
    return max(float(reached[-2:].sum()), _NEVER)


def legibility(chances: Chances) -> float:
    """The chance of the likeliest sign, on average over the steps that show one."""
    shown = chances[chances.argmax(1) > 0]
    return math.exp(np.log(shown.max(1)).mean()) if len(shown) else 0.0
