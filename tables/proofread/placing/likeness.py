"""How much a figure on the page resembles a right one. Floats will do: no digit is judged here."""

import re
from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from math import isclose, isfinite, log2, log10, nan, pi
from typing import NamedTuple, cast

import numpy as np
from numpy.typing import NDArray

from ...errors import InputError
from ...exact.expressions import INFINITY
from ..description.model import DescribedColumn, Range
from ..figures.notations import figure_under
from ..judge.kinds import slip
from .words import Span

DIGIT = log2(10)  # All likeness is counted in bits.
LIKE = 6.0  # About two digits agree. A right figure has so much, however short it is.
_FLOAT_DIGITS = 13  # Of a longer figure only so many are compared.
_MOST_PLACES = 290  # on either side of the point; floats end soon after
_SLIP = 7.0  # for saying which digit is wrong, and how
_RIGHT, _OFF = 4.0, 2.5  # for ending where the right figure ends, and for being a unit off
_SHORTENED = 2.0  # for leading digits that are left out
_UNPOINTED, _POWER = 2.0, 4.0  # for a point that is left out, and one that is moved
_MEASURES = {"": 1.0, "radians": 180 / pi, "seconds": 1 / 3600}  # in degrees
_MOST_HITS = 6  # A figure that is right for more arguments does not say which is its own.


class Manner(NamedTuple):
    """How a column's digits go with its values."""

    power: int = 0  # of ten, by which a figure with a point is multiplied
    places: int = 0  # of the value, at which a figure without a point ends
    measure: str = ""  # of the value, where figures in sixtieths are not of the value itself

    def unscaled(self) -> "Manner":
        return self._replace(power=0, places=self.places - self.power)


class Likeness(NamedTuple):
    bits: float
    is_right: bool = False  # or a unit off


UNLIKE = Likeness(0.0)


class Digits(NamedTuple):
    """A figure, as far as likeness needs it."""

    text: str
    number: int
    places: int
    pointed: bool
    negative: bool
    scale: int  # 60 for each of its sixtieths, since it counts the last


class Target:
    """A stated column, or its differences `towards` the next greater or smaller argument."""

    def __init__(self, number: int, column: DescribedColumn, range: Range, towards: int = 0):
        self.number, self.column, self.towards, self.range = number, column, towards, range
        quantity, defined = column.quantity, column.defined
        self._function = quantity.function() if quantity else None
        self._is_log = bool(quantity and quantity.formula.is_log and not towards)
        self._added = quantity.printing.added % 10 if quantity and not towards else 0
        stated = quantity and "power" in column.stated and not towards
        self._power = quantity.printing.power if quantity and stated else None
        has_places = defined.rounding_stated and defined.rounding.kind == "places"
        self._places = defined.places if has_places else None
        self._known: dict[Fraction, float] = {}
        self._floats_hold: bool | None = None
        self._step = Fraction(0)

    def take_step(self, step: Fraction) -> None:
        """That of the page, for differences beyond what the range says."""
        if self.towards and abs(step) != self._step:
            self._step, self._known = abs(step), {}

    def value(self, x: Fraction) -> float:
        """NaN where there is none."""
        if (value := self._known.get(x)) is None:
            value = self.plain(x) + self._added
            if self.towards:
                y = self.range.following(x, self.towards)
                y = x + self.towards * self._step if y is None and self._step else y
                share = 1 if y is None or not self.column.per else self.column.per / abs(y - x)
                value = nan if y is None else abs(self.plain(y) - value) * float(share)
            self._known[x] = value
        return value

    def plain(self, x: Fraction) -> float:
        """Floats lose the digits of some formulas, as the first value shows."""
        least, most = self.column.quantity.variable.limits if self.column.quantity else (0, 0)
        if not self._function or (least is not None and x < least) or (most and x > most):
            return nan
        with suppress(InputError, OverflowError):
            if x == INFINITY:  # Floats do not find the limit.
                return float(self._function.rounded(x, _FLOAT_DIGITS) or nan)
            value = self._function.estimate(float(x))
            if not self._floats_hold and (self._floats_hold is False or isfinite(value)):
                exact = self._function.significant(x, _FLOAT_DIGITS + 3)
                estimate, value = value, nan if exact is None else float(exact)
                if self._floats_hold is None and estimate and isfinite(value):
                    self._floats_hold = isclose(estimate, value, rel_tol=10.0**-_FLOAT_DIGITS)
            return value
        return nan

    def estimates(self, x: NDArray[np.float64]) -> NDArray[np.float64]:
        assert self._function
        return np.asarray(self._function.estimates(x) + self._added)

    def digits(self, span: Span) -> Digits | None:
        defined = self.column.defined
        key = defined.notation, defined.rounding_stated and defined.places
        if key not in span.figures:
            span.figures[key] = _digits(span, self.column)
        return cast(Digits | None, span.figures[key])

    def likeness(self, span: Span, x: Fraction, manner: Manner) -> Likeness:
        return self.compared(span, self.value(x), manner)

    def compared(self, span: Span, value: float, manner: Manner) -> Likeness:
        if not (isfinite(value) and (digits := self.digits(span))):
            return UNLIKE
        if digits.scale > 1:
            return self._likeness(digits, value * _MEASURES[manner.measure], digits.places)
        own = self._likeness(digits, value, digits.places + manner.power)
        if own.is_right or digits.places + manner.power == manner.places:
            return own
        return max(own, self._likeness(digits, value, manner.places))

    def is_right_to_the_end(self, span: Span, x: Fraction, manner: Manner) -> bool:
        """At all the places of its column, and not only at fewer of its own."""
        digits, value = self.digits(span), self.value(x)
        if not digits or digits.scale > 1 or not isfinite(value):
            return self.compared(span, value, manner).is_right
        return len(digits.text) > 1 and self._likeness(digits, value, manner.places).is_right

    def manners(self, span: Span, x: Fraction) -> Iterator[tuple[float, Manner]]:
        """Those in which it may be the figure of this argument, each with its bits."""
        value, digits = self.value(x), self.digits(span)
        if not (digits and isfinite(value)) or (self.towards and not value):
            return
        if digits.scale > 1:
            for measure, size in _MEASURES.items():
                bits = self._likeness(digits, value * size, digits.places).bits
                yield bits - _UNPOINTED * bool(measure), Manner(measure=measure)
            return
        prices = self._prices(digits)
        # One or two digits are those of any value, at some power of ten.
        if value and digits.number >= (10 if self.towards else 100):
            same_size = round(log10(digits.number) - log10(abs(value) * digits.scale))
            prices.setdefault(same_size, _POWER if digits.pointed else _UNPOINTED)
        for places, price in prices.items():
            power = places - digits.places if digits.pointed else 0
            bits = self._likeness(digits, value, places).bits - price
            if bits > 0:
                yield bits, Manner(power, places)

    def _prices(self, digits: Digits) -> dict[int, float]:
        """The places of the value at which a figure may end, whatever its size."""
        prices = {}
        if self._is_log and not digits.pointed:  # without its characteristic, or with it
            prices = dict.fromkeys((len(digits.text), len(digits.text) - 1), _UNPOINTED)
        if self._places is not None and not digits.pointed:
            prices[self._places] = _UNPOINTED / 2
        return prices | {digits.places + (self._power or 0): 0.0}

    def hits(self, span: Span, values: NDArray[np.float64]) -> list[int]:
        """At which of these values the figure is right, if they are few."""
        digits, found = self.digits(span), []
        if not digits or len(digits.text.lstrip("0")) < 3:
            return []
        if self._is_log and not digits.negative:
            values = values % 10
        prices = self._prices(digits) | ({} if digits.pointed else {len(digits.text): 0})
        for places in (p for p in prices if abs(p) < _MOST_PLACES > len(digits.text)):
            misses = np.abs(values) * digits.scale * 10.0**places - digits.number
            if self._is_log and not digits.pointed:
                misses = (misses + 1) % 10.0 ** len(digits.text) - 1
            found += np.flatnonzero(
                np.abs(misses) < 1 + digits.number * 10.0**-_FLOAT_DIGITS
            ).tolist()
        return found if len(found) <= _MOST_HITS else []

    def _likeness(self, digits: Digits, value: float, places: int) -> Likeness:
        text, printed = digits.text, digits.number
        if self._is_log and not digits.negative:  # Tens may be added.
            value = value % 10
            printed = printed % 10 ** (places + 1) if len(text) == places + 2 > 2 else printed
        if (
            abs(places) > _MOST_PLACES
            or not (size := abs(value) * digits.scale * 10.0**places) < 1e300
        ):
            return UNLIKE
        right = round(size)
        length = len(str(right))
        if (unseen := length - _FLOAT_DIGITS) > 0:
            if len(text) <= unseen:
                return UNLIKE
            right, printed = right // 10**unseen, printed // 10**unseen
            text, length = text[:-unseen], _FLOAT_DIGITS
        told, miss = min(length, len(text)), abs(printed - right)
        bits = told * DIGIT - (digits.negative != (value < 0))
        if len(text) < length:
            modulus = 10 ** len(text)
            miss, bits = min(miss % modulus, -miss % modulus), bits - _SHORTENED
        # A difference of rounded figures is often a unit off, however short it is.
        if miss <= (told > 2 or bool(self.towards)) and (told > 1 or length == 1):
            return Likeness(max(LIKE, bits + _RIGHT * (told > 2) - _OFF * miss), True)
        near = bits - log2(2 * miss + 1)
        if bits - _SLIP > near:
            due = str(right).zfill(len(text))
            if slip(text, due[-len(text) :]) != "other" or slip(text, str(right)) != "other":
                near = bits - _SLIP
        return Likeness(max(0.0, near))


def _digits(span: Span, column: DescribedColumn) -> Digits | None:
    read = figure_under(span.cell.text, column.defined)
    if not read:
        return None
    figure, scale = read[0], 60 ** read[1]
    head, _, rest = span.cell.text.partition(" ")
    # Only leading digits stand apart from their figure, and 0 or 00 is none.
    is_led = span.length == 2 and not re.match(r"\d{0,3}[.,·]", rest)
    if scale == 1 and span.length > 1 and (head in ("0", "00") or (span.is_apart and not is_led)):
        return None
    text = figure.digits
    if figure.barred and figure.places > 0:  # as if ten were added
        text = str(figure.units() % 10 ** (figure.places + 1))
    if len(text) > _MOST_PLACES:
        figure, text = figure._replace(places=figure.places - len(text) + 20), text[:20]
    return Digits(text, int(text), figure.places, figure.pointed, figure.negative, scale)
