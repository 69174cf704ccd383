"""A table as a C header: an array for each column, and a function that interpolates in it."""

from collections.abc import Iterator, Sequence
from decimal import ROUND_CEILING, Context
from fractions import Fraction
from hashlib import sha256
from itertools import groupby, pairwise
from pathlib import Path
from string import Template

from ...appendix.definitions import Column
from ...appendix.tables import Table
from ...errors import InputError
from ...exact.cubics import NODES, Stretch, entry_error, stretches
from ...files import StrPath
from ..pages.sources import uses_ellipsoid
from .c_syntax import comment, identifiers, number, word
from .data import described, pattern_of

MOST_FIGURES = 1_000_000
_MOST_PLACES = 300  # a double knows no smaller number
_WIDTH = 96
_UPWARD = Context(1, ROUND_CEILING)  # a bound has one digit
_SHARED = ("ROWS", "stretch", "row", "interpolate")
_ENDINGS = ("_at", "_error", "_stretches", "_MAX_ERROR")

_HEAD = Template("""\
/* $title
 *
 * Written by hilfstafeln, for C99 and C++. Every entry is correctly rounded, or NAN if undefined.
 * For a column NAME, and an x between the first and the last of $x:
 *
 *   NAME[row]        the entry
 *   NAME_at(x)       the value at x, by a cubic through the nearest four rows
 *   NAME_error(x)    a proven bound of the distance of that from the true value
 *   NAME_MAX_ERROR   the largest such bound
 *
 * Both functions give NAN outside the table, and between two rows where no bound was found,
 * as at a pole. The bounds include the rounding of the entries and that of IEEE doubles.
 */
""")
_INTERPOLATION = Template("""\
/* Up to the row `end`, interpolation draws on the rows `first` to `last`, and is within `error`. */
typedef struct { long end, first, last; double error; } ${p}stretch;

/* The last row whose argument is at most x, or -1 if x lies outside the table. */
static inline long ${p}row(double x) {
    long low = 0, high = ${p}ROWS - 1;
    if (!(x >= $x[low] && x <= $x[high])) return -1;
    while (low < high) {
        long middle = high - (high - low) / 2;
        if ($x[middle] <= x) low = middle; else high = middle - 1;
    }
    return low;
}

/* The value at x, or with `bound` its error. No entry is further off than `rounding`. */
static inline double ${p}interpolate(
    const double *y, const ${p}stretch *s, double rounding, double x, int bound
) {
    const double *xs = $x;
    long row = ${p}row(x), first, count, j, k;
    double d[$nodes], t, sum = 0;
    if (row < 0) return NAN;
    while (s->end <= row && s->end < ${p}ROWS - 1) s++;
    if (row == ${p}ROWS - 1 || x == xs[row]) {
        if (!bound || isnan(y[row])) return y[row];
        return isnan(s->error) ? rounding : s->error;
    }
    if (bound || isnan(s->error)) return s->error;
    count = s->last - s->first < $nodes ? s->last - s->first + 1 : $nodes;
    first = row - 1 < s->last + 1 - count ? row - 1 : s->last + 1 - count;
    if (first < s->first) first = s->first;
    t = (double)(row - first) + (x - xs[row]) / (xs[row + 1] - xs[row]);
    for (j = 0; j < count; j++) d[j] = y[first + j];
    for (k = 1; k < count; k++) /* Newton's forward differences */
        for (j = count - 1; j >= k; j--) d[j] -= d[j - 1];
    for (k = count - 1; k >= 0; k--) sum = d[k] + sum * (t - (double)k) / (double)(k + 1);
    return sum;
}
""")
_FUNCTIONS = Template("""\
#define ${name}_MAX_ERROR $most
static const ${p}stretch ${name}_stretches[] = {
$stretches};
static inline double ${name}_at(double x) {
    return ${p}interpolate($name, ${name}_stretches, $rounding, x, 0);
}
static inline double ${name}_error(double x) {
    return ${p}interpolate($name, ${name}_stretches, $rounding, x, 1);
}
""")


def header(table: Table, path: StrPath | None = None) -> str:
    """Every name begins with the table's; for a table of formulas, with that of the file."""
    if table.axis.rows * len(table.columns) > MOST_FIGURES:
        raise InputError(f"a C header holds {MOST_FIGURES:,} figures at most; take a larger step")
    if any(column.places > _MOST_PLACES for column in table.columns):
        raise InputError(f"a C header has {_MOST_PLACES} places at most; a double keeps 15 digits")
    name = table.definition.name
    prefix = word(Path(path).stem if name == "table" and path and path != "-" else name) + "_"
    head, *parts = _parts(table, prefix)
    body = "\n".join(parts)
    # Two tables of one name must clash in the compiler, and not the first stand for both.
    guard = f"{prefix.upper()}H_{sha256(body.encode()).hexdigest()[:8].upper()}"
    return f"{head}#ifndef {guard}\n#define {guard}\n\n{body}\n#endif\n"


def _parts(table: Table, prefix: str) -> Iterator[str]:
    if table.axis.finite is not table.axis:
        raise InputError("a C header interpolates, so it has no row for inf; end it with --to")
    argument, scale, _ = table.axis.decimals[-1]
    names = identifiers(
        [argument, *(column.name for column in table.columns)],
        prefix,
        _ENDINGS,
        (prefix + name for name in _SHARED),
    )
    x, on = names[argument], f", on the ellipsoid {table.ellipsoid}" * uses_ellipsoid(table)
    yield _HEAD.substitute(title=comment(table.definition.title + on), x=x)
    yield f"#include <math.h>\n\n#define {prefix}ROWS {table.axis.rows}\n"
    arguments = [_double(value * scale) for value in table.arguments]
    if any(a == b for a, b in pairwise(arguments)):
        raise InputError("a double cannot tell these arguments apart; take a larger step")
    yield _array(x, prefix, list(map(repr, arguments)))
    yield _INTERPOLATION.substitute(p=prefix, x=x, nodes=NODES)
    for column in table.columns:
        figures = pattern_of(table, column, table.cells[column.name]).strings()
        text = _about(table, column) + _array(names[column.name], prefix, [*map(number, figures)])
        if column.role == "value":
            text += _functions(table, column, names[column.name], prefix)
        yield text


def _double(value: Fraction) -> float:
    try:
        return float(value)
    except OverflowError:
        raise InputError("the arguments are too large for a double") from None


def _about(table: Table, column: Column) -> str:
    about = described(table, column)
    what = {"value": column.formula.text, "sign": f"the sign of {column.formula.text}"}
    text = what.get(column.role, f"the differences of {column.of}")
    fixed = (f"{name} = {value}" for name, value in about.get("at", {}).items())
    return f"/* {comment(', '.join(filter(None, (text, about['unit'], *fixed))))} */\n"


def _lines(items: Sequence[str]) -> str:
    count = max(1, _WIDTH // (max(map(len, items)) + 2))
    return "".join(f"    {', '.join(items[i : i + count])},\n" for i in range(0, len(items), count))


def _array(name: str, prefix: str, figures: Sequence[str]) -> str:
    return f"static const double {name}[{prefix}ROWS] = {{\n{_lines(figures)}}};\n"


def _coarser(found: Sequence[Stretch], units: Sequence[int]) -> Iterator[Stretch]:
    """Entries in significant digits are off by half a unit of their own. A cubic makes less than
    a whole unit of that."""
    begin = 0
    for stretch in found:
        near = (max(units[max(gap - NODES, 0) : gap + NODES]) for gap in range(begin, stretch.end))
        for unit, gaps in groupby(near):
            begin += len(list(gaps))
            error = None if stretch.error is None else stretch.error + unit
            yield stretch._replace(end=begin, error=error)


def _functions(table: Table, column: Column, name: str, prefix: str) -> str:
    def size(units: int | None) -> str:
        if units is None:
            return "NAN"
        value = _UPWARD.divide(units, column.base**column.places)
        return f"{value:.0e}" if value.adjusted() < 308 else "INFINITY"

    cells = table.cells[column.name]
    function, places = table.counted(column)
    found = stretches(function, table.arguments, cells, places)
    rounding = entry_error(cells)
    if column.digits:
        units = [10 ** (places - table.own_places(column, row)) for row in range(len(cells))]
        units = [unit if cell else 0 for unit, cell in zip(units, cells, strict=True)]
        found, rounding = [*_coarser(found, units)], rounding + max(units)
    most = max([rounding, *(x.error or 0 for x in found)])
    entries = [f"{{{x.end}, {x.first}, {x.last}, {size(x.error)}}}" for x in found]
    return _FUNCTIONS.substitute(
        name=name,
        p=prefix,
        most=size(most),
        stretches=_lines(entries or ["{0, 0, 0, NAN}"]),
        rounding=size(rounding),
    )
