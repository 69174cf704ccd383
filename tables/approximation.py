"""`approximate` for programs."""

from bisect import bisect_right
from collections.abc import Iterable, Mapping
from math import nan
from typing import Any

import numpy

from . import files
from .appendix.approximations import Approximant, Approximations, Request
from .errors import InputError
from .exact.approximation.horner import Piece
from .geodesy.ellipsoids import Ellipsoid
from .notation.numbers import Given
from .typeset.code.formats import document, format_of
from .typeset.code.names import names_of


def approximate(
    what: str | Iterable[str],
    start: Given,
    stop: Given,
    within: Given,
    *,
    relative: bool = False,
    pieces: int | None = None,
    name: str = "",
    angles: str = "",
    ellipsoid: str | Ellipsoid = "bessel-jordan",
    unit: str = "",
    at: Mapping[str, Given] | None = None,
) -> "Approximation":
    """Polynomials whose error in doubles is proved to be at most `within` from `start` to `stop`.

    An angle is in degrees, unless `angles` is "radians" or "gon". Raises `InputError` with the
    cause if that cannot be had.
    """
    entries = what if isinstance(what, str) else tuple(what)
    chosen, fixed = Ellipsoid(ellipsoid), dict(at or {})
    request = Request(entries, start, stop, within, relative, pieces, angles, chosen, unit, fixed)
    return Approximation(Approximations(request), name)


class Approximation:
    """What `approximate` returns. It computes just what the saved code does."""

    def __init__(self, found: Approximations, name: str = "") -> None:
        self._found, self._name = found, name
        names = names_of(found.formulas, name)
        self._functions = dict(zip(names, found.approximants, strict=True))

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(self._functions)

    @property
    def bounds(self) -> dict[str, float]:
        """The proven bound of each function, by its name."""
        return {name: float(function.bound) for name, function in self._functions.items()}

    @property
    def bound(self) -> float:
        """The largest of them."""
        return max(self.bounds.values())

    @property
    def pieces(self) -> tuple[Piece, ...]:
        """Each has `start`, `stop`, `centre`, `scale` and `coefficients`, the constant first."""
        first, *others = self._functions.values()
        if others:
            raise InputError("each of several functions has its own pieces; see render('json')")
        return first.pieces

    def __call__(self, x: Any) -> Any:
        """A float for a number, and an array for an array; a tuple of these for several functions.

        Outside the range the value is NaN.
        """
        evaluate = _at_one if numpy.ndim(x) == 0 else _at_many
        values = tuple(evaluate(function, x) for function in self._functions.values())
        return values[0] if len(values) == 1 else values

    def render(self, format: str = "text") -> str:
        """As text, c, python, javascript, rust, fortran, json or html."""
        if (name := format_of(format, None)) == "xlsx":
            raise InputError("xlsx is no text; write it to a file with save()")
        return str(document(self._found, self._name, name, None))

    def save(self, path: files.StrPath, format: str | None = None) -> None:
        """In any format, xlsx too; by default the one that the file's ending names."""
        files.write(path, document(self._found, self._name, format_of(format, path), path))

    def __repr__(self) -> str:
        ends = map(self._found.written, (self._found.start, self._found.stop))
        within = f"within {self.bound}" + " of its size" * bool(self._found.request.relative)
        return f"<Approximation {', '.join(self.names)}: {' to '.join(ends)}, {within}>"

    def __str__(self) -> str:
        return self.render()


def _at_one(function: Approximant, given: Any) -> float:
    pieces, x = function.pieces, float(given)
    if not pieces[0].start <= x <= pieces[-1].stop:
        return nan
    return pieces[bisect_right(pieces, x, key=lambda piece: piece.start) - 1].at(x)


def _at_many(function: Approximant, given: Any) -> Any:
    pieces, x = function.pieces, numpy.asarray(given, numpy.float64)
    inside = (x >= pieces[0].start) & (x <= pieces[-1].stop)
    index = numpy.searchsorted([piece.start for piece in pieces], x, "right") - 1
    values = numpy.full(x.shape, nan)
    for i, piece in enumerate(pieces):
        here = inside & (index == i)
        values[here] = piece.at(x[here])
    return values
