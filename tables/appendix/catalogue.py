"""The tables that come with the package, and finding the table that a user names."""

import os
from collections.abc import Iterable
from functools import cache
from pathlib import Path

from ..errors import InputError, unknown
from ..files import StrPath
from ..geodesy.quantities import QUANTITIES
from .definitions import Changes, Definition, changed, of_formulas

# In the order of the book's appendix, as far as it is known.
NAMES = (
    "log-v",
    "log-v-interpolation",
    "series",
    "derivatives",
    "radii",
    "azimuth-radius",
    "principal-coefficients",
    "degrees",
    "meridian-arcs",
    "trapezoids",
    "excess",
    "additaments",
    "additaments-angle",
    "linear-additaments",
    "s-and-t",
    "legendre",
    "mid-latitude",
    "loewe-1",
    "loewe-2",
)


@cache
def built_in(name: str) -> Definition:
    from .documents import read_definition

    return read_definition(Path(__file__).parent / "toml" / f"{name}.toml").in_phrases()


def find_definition(what: StrPath | Iterable[str], changes: Changes) -> Definition:
    """A table's name, a TOML file, or quantities and formulas."""
    if isinstance(what, str) and what in NAMES:
        return changed(built_in(what), changes)
    if isinstance(what, os.PathLike) or (isinstance(what, str) and what.lower().endswith(".toml")):
        from .descriptions import first_definition

        return first_definition(what, changes)
    try:
        return of_formulas(what, changes)
    except InputError as error:
        if not isinstance(what, str) or not what.replace("-", "_").isidentifier():
            raise
        if "unknown quantity" not in str(error) and "-" not in what:
            raise
        names = [*NAMES, *QUANTITIES, *(f"log_{name}" for name in QUANTITIES)]
        cure = "'hilfstafeln list' names them all"
        raise unknown("table or quantity", what, names, cure, careful=True) from None
