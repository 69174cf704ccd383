"""What the user, or one of our own exports, says a table is."""

import os
import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace

from ...appendix.axes import Axis
from ...appendix.catalogue import NAMES, built_in, find_definition
from ...appendix.definitions import Changes, Definition
from ...appendix.stamps import table_of
from ...errors import InputError, quoted
from ...formulas.syntax import split_list
from ...geodesy.ellipsoids import Ellipsoid
from ...geodesy.formulas import Formula, check_used, declared, fixed_variable
from ...geodesy.variables import VARIABLES
from ..page import Document
from .catalogue.geodetic import of_definition
from .catalogue.source import Fixed, Source
from .series.scales import NAMED_SCALES, Scale

Columns = str | os.PathLike[str] | Iterable[str]

SKIP, OPEN, DIFFERENCE = "-", "?", "diff"


@dataclass(frozen=True)
class Request:
    entries: tuple[Formula | str, ...] = ()  # of --columns
    scale: Scale | None = None  # if the first of them names the argument
    sources: tuple[Source, ...] = ()  # of a table's definition
    ellipsoid: Ellipsoid | None = None
    declared_ellipsoid: Ellipsoid | None = None
    declared_axis: Axis | None = None
    likely_ellipsoids: tuple[Ellipsoid, ...] = ()
    likely_sources: tuple[Source, ...] = ()  # those of the file's other tables
    at: Fixed = ()
    ties: bool = False  # two ellipsoids may fit equally well

    @classmethod
    def of(
        cls,
        columns: Columns | None,
        ellipsoid: Ellipsoid | str | None,
        at: Mapping[str, object] | None = None,
    ) -> "Request":
        fixed = {name: str(value) for name, value in (at or {}).items()}
        if columns is None and (own := declared(fixed)):
            known = ", ".join(VARIABLES)
            raise InputError(f"unknown variable {quoted(own[0])}; choose from {known}")
        for name, value in fixed.items():
            if any(word in VARIABLES for word in re.findall(r"(?<![\w.])[a-z]+\b", value)):
                Formula(value)  # of the argument
            else:
                fixed_variable(name, fixed).read(value)
        request = cls(
            ellipsoid=None if ellipsoid is None else Ellipsoid(ellipsoid), at=tuple(fixed.items())
        )
        if columns is None:
            return request
        if isinstance(columns, os.PathLike) or (
            isinstance(columns, str) and (columns in NAMES or columns.lower().endswith(".toml"))
        ):
            definition = find_definition(columns, Changes())
            sources = tuple(of_definition(definition))
            return replace(request, sources=sources, declared_ellipsoid=definition.ellipsoid)
        words = [w.strip() for w in (split_list(columns) if isinstance(columns, str) else columns)]
        scale = NAMED_SCALES.get(words[0]) if len(words) > 1 and words[0] != "x" else None
        entries = tuple(_entry(word, declared(fixed)) for word in words[bool(scale) :])
        check_used([entry for entry in entries if isinstance(entry, Formula)], fixed)
        return replace(request, entries=entries, scale=scale)

    @property
    def declared_rows(self) -> int:
        return self.declared_axis.rows if self.declared_axis else 0

    def with_stamp(self, document: Document, name: str) -> "Request":
        """Our own exports say what they hold."""
        if self.sources:
            return self
        if document.stamp:
            with suppress(InputError):  # Without it, the table is worked out like any other.
                table = table_of(document.stamp, name)
                columns = replace(table.definition, columns=tuple(table.columns))
                return replace(
                    self,
                    sources=tuple(of_definition(columns)),
                    declared_ellipsoid=table.ellipsoid,
                    declared_axis=table.axis,
                )
        if definition := _by_title(document):
            sources = tuple(of_definition(definition))
            return replace(self, sources=sources, declared_axis=definition.axis)
        return self


def _entry(word: str, own: tuple[str, ...]) -> Formula | str:
    if word in (SKIP, OPEN, DIFFERENCE, ""):
        return word or OPEN
    if word.startswith("diff_"):
        Formula(word.removeprefix("diff_"), own=own)
        return DIFFERENCE
    if word in NAMED_SCALES and word.startswith(("latitude", "angle")):
        return OPEN
    text, _, unit = word.partition(":")
    return Formula.listed([word])[0] if not own else Formula(text, unit.strip(), own)


def _by_title(document: Document) -> Definition | None:
    """Our tables for the terminal carry no stamp, but begin with their title."""
    first = next((line.text for page in document.pages for line in page.lines), "")
    if not re.match(r"[A-Z][a-z']+,? ", first):
        return None
    title = re.sub(r" \([^()]*\)$", "", first[:300])
    return next((table for table in map(built_in, NAMES) if table.title == title), None)
