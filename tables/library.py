"""`value`, `values`, `invert` and `table` for programs."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sized
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from itertools import islice
from numbers import Real
from typing import Any

from .appendix import tables
from .appendix.catalogue import find_definition
from .appendix.definitions import Changes
from .appendix.inverses import Inverse
from .appendix.values import Values
from .errors import InputError, unknown
from .exact.expressions import INFINITY
from .files import StrPath
from .geodesy.ellipsoids import Ellipsoid
from .languages import speaking
from .notation.numbers import Given
from .notation.sixtieths import SEXAGESIMAL
from .typeset.formats import BINARY, format_of, pieces, save

_ROWS_IN_A_NOTEBOOK = 1000
_BLOCK = 2**13  # arguments


def value(
    what: str,
    argument: Given | None = None,
    places: int | None = None,
    *,
    digits: int | None = None,
    ellipsoid: str | Ellipsoid = "bessel-jordan",
    unit: str = "",
    at: Mapping[str, Given] | None = None,
    notation: str = "plain",
) -> Any:
    """A quantity or a formula, correctly rounded to `places` decimals or to `digits` digits.

    An angle given as a number is in degrees. `log_k6` is the logarithm of the size of [6];
    ask for `sign_k6` too. Raises `InputError`, or its kind `UndefinedError`.
    The result is a Decimal; in the notation sexagesimal, a Fraction to `places` sixtieths.
    """
    asked = Values(what, Ellipsoid(ellipsoid), places, digits, unit, at, _checked(notation))
    if len(asked.formulas) != 1:
        raise InputError("value() gives one quantity; for several, use values() or table()")
    if (
        isinstance(argument, Sized)
        and not isinstance(argument, str)
        and getattr(argument, "ndim", 1)
    ):
        raise InputError("value() takes one argument; for many, use values()")
    return _number(asked.at(argument)[0].figure, asked.sixtieths)


def values(
    what: str | Iterable[str],
    arguments: Iterable[Given | None],
    places: int | None = None,
    *,
    digits: int | None = None,
    ellipsoid: str | Ellipsoid = "bessel-jordan",
    unit: str = "",
    at: Mapping[str, Given] | None = None,
    notation: str = "plain",
) -> list[Any]:
    """What `value` gives for each of the arguments, in their order, and far faster.

    They may be any iterable, a numpy array or a pandas Series. An entry is None where the quantity
    is undefined, or the argument is missing: None, NaN or "". For a list of quantities, or several
    with commas between them, each entry is a tuple.
    """
    asked = Values(what, Ellipsoid(ellipsoid), places, digits, unit, at, _checked(notation))
    if not asked.formulas:
        raise InputError("name at least one quantity")
    is_single = isinstance(what, str) and len(asked.formulas) == 1
    found: list[Any] = []
    for block in _blocks(arguments):
        try:
            parts = asked.read(block)
        except InputError:
            for index, argument in enumerate(block, len(found)):
                try:
                    asked.read([argument])
                except InputError as error:
                    raise InputError(f"the argument at index {index}: {error}") from None
            raise
        columns = [figures.decimals() for figures in asked.figures(parts, len(block))]
        if asked.sixtieths is not None:
            columns = [[_number(x, asked.sixtieths) for x in column] for column in columns]
        found += columns[0] if is_single else zip(*columns, strict=True)
    return found


def _checked(notation: str) -> str:
    if notation not in ("plain", SEXAGESIMAL):
        raise InputError(f"a number's notation is plain or {SEXAGESIMAL}; the others are for pages")
    return notation


def _number(figure: Decimal | None, sixtieths: int | None) -> Any:
    return figure if figure is None or sixtieths is None else Fraction(int(figure), 60**sixtieths)


def _argument(x: Fraction) -> Any:
    return math.inf if x == INFINITY else x


def _blocks(arguments: Any) -> Iterator[list[Given]]:
    """With "" for what is missing."""
    if isinstance(arguments, str | bytes) or not isinstance(arguments, Iterable):
        raise InputError("values() takes a list of arguments; for one, use value()")
    if getattr(arguments, "ndim", 1) != 1:
        raise InputError("values() takes one column of arguments, in one dimension")
    # Python's floats are quicker than numpy's, but a float32 would gain digits as one.
    array: Any = getattr(arguments, "array", arguments)
    items = iter(array.tolist() if str(getattr(array, "dtype", "")) == "float64" else array)
    while block := list(islice(items, _BLOCK)):
        yield ["" if _is_missing(x) else x for x in block]


def _is_missing(x: Any) -> bool:
    if isinstance(x, float | Decimal | Real):
        return bool(x != x)
    return x is None or type(x).__name__ in ("NAType", "MaskedConstant")


def invert(
    what: str,
    value: Given,
    places: int | None = None,
    *,
    digits: int | None = None,
    start: Given | None = None,
    stop: Given | None = None,
    ellipsoid: str | Ellipsoid = "bessel-jordan",
    unit: str = "",
    at: Mapping[str, Given] | None = None,
    notation: str = "plain",
) -> Any:
    """The argument at which a quantity or a formula has this value, correctly rounded.

    An angle is in degrees. Raises `UndefinedError` if there is no solution from `start` to `stop`,
    or several are found.
    """
    in_sixtieths = _checked(notation) == SEXAGESIMAL
    inverse = Inverse(
        what, Ellipsoid(ellipsoid), places, digits, unit, at, start, stop, sexagesimal=in_sixtieths
    )
    return _number(inverse.at(value), inverse.sixtieths)


def table(
    what: StrPath | Iterable[str],
    start: Given | None = None,
    stop: Given | None = None,
    step: Given | None = None,
    places: int | None = None,
    *,
    ellipsoid: str | Ellipsoid | None = None,
    unit: str = "",
    at: Mapping[str, Given] | None = None,
    notation: str = "",
    differences: bool = False,
    digits: int | None = None,
    notes: bool = True,
) -> "Table":
    """A table by its name, from a TOML file, or of quantities and formulas. `stop` is included."""
    changes = Changes(
        start, stop, step, places, unit, at or {}, notation, differences, digits, notes
    )
    chosen = None if ellipsoid is None else Ellipsoid(ellipsoid)
    return Table(tables.Table(find_definition(what, changes), chosen))


class Table:
    """What `table` returns. Cells are computed when they are needed; an undefined one is None."""

    def __init__(self, generated: tables.Table) -> None:
        self._table = generated

    @property
    def title(self) -> str:
        return self._table.definition.title

    @property
    def ellipsoid(self) -> Ellipsoid:
        return self._table.ellipsoid

    @property
    def columns(self) -> tuple[str, ...]:
        """The names of the columns, without the argument."""
        return tuple(column.name for column in self._table.columns)

    @property
    def arguments(self) -> tuple[Any, ...]:
        """Fractions, and `math.inf` for a row ∞. Angles are in degrees."""
        return tuple(map(_argument, self._table.arguments))

    def __len__(self) -> int:
        return self._table.axis.rows

    def __contains__(self, name: object) -> bool:
        return name in self.columns

    def __getitem__(self, name: str) -> tuple[Any, ...]:
        """One column, of Decimals; one in sixtieths is of Fractions."""
        for column in self._table.columns:
            if column.name == name:
                return self._table.numbers(column, self._table.cells[name])
        raise KeyError(str(unknown("column", str(name), self.columns, "see Table.columns")))

    def __iter__(self) -> Iterator[tuple[Fraction, dict[str, Any]]]:
        """Each argument with its cells by name, in constant memory."""
        names = self.columns
        for chunk in self._table.chunks():
            first, numbers = self._table.row_of(chunk), self._table.numbers
            columns = [numbers(c, chunk.cells[c.name], first) for c in self._table.columns]
            for x, *row in zip(chunk.grid.arguments(), *columns, strict=True):
                yield _argument(x), dict(zip(names, row, strict=True))

    def render(self, format: str = "text", *, language: str = "en") -> str:
        """As text, csv, tsv, json, markdown, c, html or tex."""
        name = format_of(format, None)
        if name in BINARY:
            raise InputError(f"{name} is no text; write it to a file with save()")
        with speaking(language):
            return "".join(map(str, pieces(self._table, name)))

    def save(self, path: StrPath, format: str | None = None, *, language: str = "en") -> None:
        """In any format, pdf and xlsx too; by default the one that the file's ending names."""
        with speaking(language):
            save(pieces(self._table, format_of(format, path), path), path)

    def to_numpy(self, exact: bool = False, *, arguments: bool = False) -> Any:
        """An array with a row for each of `arguments` and a column for each of `columns`.

        It holds the floats nearest to the figures, with NaN where undefined; with `exact`, or if
        a figure has more than the 15 digits that a float keeps, it holds Decimals and None.
        With `arguments`, they come first, in a column of their own; beside Decimals, as Fractions.
        """
        import numpy

        fits = not exact and all(map(self._table.fits_floats, self._table.columns))
        columns: list[tuple[object, ...]] = [self.arguments] if arguments else []
        columns += [self[name] for name in self.columns]
        return numpy.array(columns, float if fits else object).T.copy()

    def to_pandas(self, exact: bool = False) -> Any:
        """A DataFrame of floats, indexed by the argument; with `exact`, of Decimals.

        A float keeps 15 digits, so a column with more stays in Decimals either way.
        """
        try:
            import pandas
        except ImportError:
            raise ImportError("to_pandas() needs pandas: pip install pandas") from None
        index = pandas.Index(map(float, self.arguments), name=self._table.axis.decimals[0][0])
        series = {}
        for name, column in zip(self.columns, self._table.columns, strict=True):
            fits = not exact and self._table.fits_floats(column)
            series[name] = pandas.Series(self[name], index, float if fits else object)
        return pandas.DataFrame(series)

    def __repr__(self) -> str:
        return f"<Table {self.title!r}: {len(self)} rows of {', '.join(self.columns)}>"

    def __str__(self) -> str:
        return self.render()

    def _repr_html_(self) -> str:
        from .typeset.book.documents import notebook_view

        whole, axis = self._table, self._table.axis
        if len(self) <= _ROWS_IN_A_NOTEBOOK:
            return notebook_view(whole, len(self))
        head = replace(axis, grids=(axis.grids[0].part(0, _ROWS_IN_A_NOTEBOOK),))
        shown = tables.Table(replace(whole.definition, axis=head), whole.ellipsoid)
        return notebook_view(shown, len(self))
