"""Naming the functions of a table's columns, from its printed arguments."""

import re
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import product
from math import nan

import numpy as np

from ....errors import InputError, quoted
from ....geodesy.ellipsoids import Ellipsoid
from ....geodesy.formulas import Formula
from ...figures.entries import Entries, read_entries
from ...figures.samples import EXACT, Floats, Sample, rough, spread_rows
from ...figures.words import TENS
from .. import prices
from ..catalogue.geodetic import ellipsoid_prices
from ..catalogue.headings import ellipsoids_named, quantity_hint, unit_hint
from ..layout.model import Column, Table
from ..request import OPEN, SKIP, Request
from .constants import on_ellipsoids, with_multiples
from .derived import with_derived
from .fits import Fit
from .models import Model
from .scales import COUNTED, NUMBERS, Scale, scales
from .search import FEW_COLUMNS, SAMPLE, Asked, Found, is_promising, search
from .smooth_columns import with_smoothness
from .table_guess import Series, TableGuess

# Two readings are tied if the second clears so many cells that the first accuses: a number, a
# share of the column, and a share of those that it accuses in turn.
_FEWEST_DISPUTED, _DISPUTED, _AS_MANY = 3, 0.3, 0.9
_LIKELY_MEANINGS = 2
_PROBES = 4  # columns of a wide table, by which a less likely meaning of its argument is tried


def guess_table(table: Table, request: Request, thorough: bool = True) -> TableGuess:
    """Unless it is `thorough`, only the likeliest meanings of the argument are tried."""
    columns, complaint = _wanted(table, request)
    ellipsoids = _ellipsoids(table, request)
    best: tuple[float, Scale, list[Found]] | None = None
    options = [request.scale] if request.scale and not table.angle else scales(table)
    if not (thorough and (table.regular or len(table.columns) < FEW_COLUMNS)):
        options = options[:_LIKELY_MEANINGS]
    printed = rough([row.value for row in table.arguments])
    rows = spread_rows(printed, SAMPLE)
    for scale in options:
        x = np.full(len(printed), nan)
        x[rows] = rough([scale.value(table.arguments[row].value or Fraction(0)) for row in rows])
        if not (np.diff(x[rows]) > 0).all():
            continue
        seek = partial(search, scale=scale, x=x, rows=rows, request=request, ellipsoids=ellipsoids)
        is_wide = len(columns) > 2 * _PROBES and not (request.entries or request.sources)
        is_a_guess = best or not thorough or len(columns) > len(rows)
        if is_a_guess and is_wide and not any(seek(column).fits for column in _probes(columns)):
            continue
        found = [*map(seek, columns)]
        # An odd meaning of the argument and a fault of the column are too much to assume together.
        if scale.price >= prices.RARE_ARGUMENT and scale != options[0]:
            found = [each._replace(fits=[f for f in each.fits if not f.damaged]) for each in found]
        bits = sum(each.fits[0].bits for each in found if each.fits) - scale.price
        # If nothing fits, the user's formula is still shown, as one of a plain number if it can be.
        bits += 1e-3 * any(each.named for each in found) * (1 + (scale is NUMBERS))
        if best is None or bits > best[0] + 1e-6:
            best = bits, scale, found
        if _settles_the_argument(found):
            break
    nothing = [Found(Sample.of(column.entries, printed, []), [], []) for column in columns]
    _, scale, found = best or (0, options[0], nothing)
    for column, each in zip(columns, found, strict=True):
        if isinstance(column.wanted, Formula) and not each.named:
            complaint = complaint or _no_function(column.wanted, request)
    arguments, x = _arguments(table, scale, printed)
    chosen = on_ellipsoids(columns, found, x, ellipsoids, scale.price)
    chosen = with_multiples(columns, found, chosen)
    if not (any(chosen) or any(each.named for each in found) or scale is COUNTED):
        scale = options[0] if table.angle or table.gon else NUMBERS
        arguments, _ = _arguments(table, scale, printed)
    series = [_series(*each, request) for each in zip(columns, found, chosen, strict=True)]
    return with_derived(TableGuess(table, scale, arguments, series, complaint), columns)


def _arguments(table: Table, scale: Scale, printed: Floats) -> tuple[list[Fraction | None], Floats]:
    arguments = [row.value for row in table.arguments]
    if scale.is_plain:
        return arguments, printed
    arguments = [None if x is None else scale.value(x) for x in arguments]
    return arguments, rough(arguments)


def _probes(columns: list[Asked]) -> list[Asked]:
    return [*columns[: _PROBES - 2], columns[len(columns) // 2], columns[-2]]


def _settles_the_argument(found: list[Found]) -> bool:
    """Whether so much fits, and so plainly, that no other meaning of the argument need be tried."""
    best = [each.fits[0] for each in found if each.fits]
    varying = [fit for fit in best if fit.model.source.formula.variables]
    plain = [fit for fit in varying if fit.model.power >= 0 or fit.model.is_log]
    return is_promising(plain) and 2 * len(best) >= sum(len(f.sample.x) > 0 for f in found) - 1


def with_columns(guess: TableGuess, columns: list[Column]) -> TableGuess:
    """With other cells, which are read anew. Each column keeps its function."""
    series = [
        replace(s, entries=_entries_of(c)) for s, c in zip(guess.series, columns, strict=True)
    ]
    table = replace(guess.table, columns=columns)
    return with_smoothness(replace(guess, table=table, series=series))


def _entries_of(column: Column) -> Entries:
    texts = [cell.text if cell else "" for cell in column.cells]
    return Entries([None] * len(texts)) if column.echo else read_entries(texts, column.heading)


def _wanted(table: Table, request: Request) -> tuple[list[Asked], InputError | None]:
    entries, count = list(request.entries), len(table.columns)
    if len(entries) == count + 1 and entries[0] in (OPEN, SKIP):
        del entries[0]  # It stands for the argument.
    complaint = None
    if len(entries) > count:
        complaint = InputError(
            f"--columns names {len(entries)} columns, and the table has {count} after its argument"
        )
    supply = iter(entries)
    return [
        Asked(c, _entries_of(c), OPEN if c.echo and len(entries) < count else next(supply, OPEN))
        for c in table.columns
    ], complaint


def _no_function(formula: Formula, request: Request) -> InputError:
    try:
        formula.function(at=dict(request.at))
    except InputError as error:
        return error
    return InputError(f"{quoted(formula.text)} is no function of this table's argument")


def _ellipsoids(table: Table, request: Request) -> dict[Ellipsoid, float]:
    """With their prices, the likeliest first."""
    if request.ellipsoid:
        return {request.ellipsoid: 0.0}
    title = "\n".join(line.text[:300] for line in table.title[-10:])
    named = dict.fromkeys([*ellipsoids_named(title), *request.likely_ellipsoids], -1.0)
    if request.declared_ellipsoid:
        named.pop(request.declared_ellipsoid, None)
        named = {request.declared_ellipsoid: -prices.SECOND_ELLIPSOID} | named
    return named | {e: price for e, price in ellipsoid_prices().items() if e not in named}


def _series(column: Asked, found: Found, fit: Fit | None, request: Request) -> Series:
    series = Series(column.entries, skipped=column.wanted == SKIP)
    heading, wanted = column.column.heading, column.wanted
    if not fit:
        return replace(series, misfit=Model(found.named[0]) if found.named else None)
    model = _with_characteristic(fit.model, heading, found.sample)
    hint = {name.removeprefix("log_") for name in quantity_hint(heading)}
    own = model.source.formula.text.removeprefix("log_")
    is_plain = model.source.is_geodetic and not model.constant
    is_contradicted = is_plain and hint and own not in hint and not model.source.is_hinted
    exact = (np.abs(fit.model.errors(found.sample)) <= EXACT).sum()
    named_unit = wanted.conversion.name if isinstance(wanted, Formula) and wanted.conversion else ""
    return replace(
        series,
        model=model,
        share=float(fit.near.mean()) * column.entries.readable,
        exact=float(exact / max(1, fit.near.sum())),
        damaged=fit.damaged,
        stated_unit=named_unit or unit_hint(heading),
        remark="so the figures say, whatever the heading" * bool(is_contradicted),
        tie=next(_ties(found.fits, request), None),
    )


def _with_characteristic(model: Model, heading: str, sample: Sample) -> Model:
    """Tens may be added to a logarithm, and its characteristic may be left off. Any other whole
    number is an error, unless the heading announces it."""
    announced = re.search(r"10|[-+−] ?\d", re.sub(rf"(?:{TENS}|\+ ?[12]0)\b", "", heading))
    if not (model.is_log and model.offset % 10) or model.power or announced or model.constant:
        return model
    if not (model.source.is_geodetic or model.source.is_hinted):
        return model
    true = replace(model, offset=0).predicted(sample.x)
    return replace(model, offset=10 * bool(np.nanmedian(true) < 0 <= np.median(sample.values)))


def _ties(fits: list[Fit], request: Request) -> Iterator[InputError]:
    """Two readings that each clear about as many cells as the other would accuse."""
    for best, other in product(fits[:1], fits[1:]):
        ours, theirs = (best.near & ~other.near).sum(), (other.near & ~best.near).sum()
        if (
            theirs >= max(_FEWEST_DISPUTED, _AS_MANY * ours, _DISPUTED * len(best.near))
            and not other.damaged
        ):
            a, b = best.model, other.model
            if a.source != b.source:
                yield InputError(
                    f"a column is as much {a.source.quantity} as {b.source.quantity}, and the two "
                    "disagree on which figures are wrong; choose with --columns"
                )
            elif a.ellipsoid != b.ellipsoid and not request.ties:
                yield InputError(
                    f"as many figures fit the ellipsoid {a.ellipsoid} as fit {b.ellipsoid}, and "
                    "the two disagree on which are wrong; choose with --ellipsoid"
                )
