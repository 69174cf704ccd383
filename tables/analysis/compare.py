"""Witnesses of one table, against each other and against the truth."""

from collections.abc import Mapping
from typing import Any, Unpack, overload

from ..errors import InputError
from ..geodesy.ellipsoids import Ellipsoid
from ..proofread.description.documents import Stated
from ..proofread.sources import Sources
from .descent.alignment import aligned
from .descent.collation import Collation, collation_of
from .descent.readings import Readings
from .descent.reprints import Comparison, comparison_of
from .reading import Columns, Options, Told, columns_of, hints_from, read

MOST_WITNESSES = 20


@overload
def compare(original: Sources, reprint: Sources, **options: Any) -> Comparison: ...
@overload
def compare(
    original: Sources, reprint: Sources, third: Sources, /, *more: Sources, **options: Any
) -> Collation: ...
def compare(  # type: ignore[misc]
    original: Sources,
    reprint: Sources,
    *more: Sources,
    stated: Stated | None = None,
    columns: Columns | None = None,
    reprint_columns: Columns | None = None,
    ellipsoid: Ellipsoid | str | None = None,
    at: Mapping[str, object] | None = None,
    **options: Unpack[Options],
) -> Comparison | Collation:
    """Compare a reprint with its original; or collate up to twenty witnesses, in any order.

    Each is read as by `check`. `reprint_columns` takes the place of `columns` after the first.
    """
    sources = [original, reprint, *more]
    if len(sources) > MOST_WITNESSES:
        raise InputError(
            f"{len(sources)} witnesses are too many; compare at most {MOST_WITNESSES} at a time"
        )
    first = Told(stated, columns, ellipsoid, at, **options)
    later = first if reprint_columns is None else first._replace(columns=reprint_columns)
    reports = [read(original, first, 0)]
    hints = {} if stated else hints_from(reports[0])
    reports += [read(source, later, 0, **hints) for source in sources[1:]]
    groups = aligned([columns_of(report, reports) for report in reports])
    for number, report in enumerate(reports):
        if not any(
            not own[number].column.cells.keys().isdisjoint(other.column.cells)
            for own in groups
            for witness, other in own.items()
            if number in own and witness != number
        ):
            others = "the other witnesses" if more else reports[1].file
            raise InputError(
                f"{report.file} and {others} have no cell in common: no column of one matches the "
                "other's at the same arguments; name them with --columns, or the table with --as"
            )
    readings = Readings(reports, [group for group in groups if len(group) > 1])
    return (collation_of if more else comparison_of)(reports, groups, readings)
