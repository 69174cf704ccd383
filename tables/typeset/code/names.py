"""What a function is called, in every language."""

import keyword
import re
from collections.abc import Callable, Sequence

from ...errors import InputError, quoted
from ...geodesy.formulas import Formula
from ..exports.c_syntax import identifiers, is_reserved

_LONGEST = 52  # Fortran allows 63, with the endings
_ENDINGS = ("", "_from", "_to", "_bound", "_pieces", "_module")  # that the templates add
# With each language's keywords stand the names that its template uses.
_JAVASCRIPT = """arguments await break case catch class const continue debugger default delete do
else enum eval export extends false finally for function if implements import in instanceof
interface let new null package private protected public return static super switch this throw true
try typeof var void while with yield NaN"""
_RUST = """abstract as async await become box break const continue crate do dyn else enum extern
false final fn for gen if impl in let loop macro main match mod move mut override priv pub ref
return self Self static struct super trait true try type typeof unsafe unsized use virtual where
while yield"""
_PYTHON = "bisect_right float int isinstance len range"
_FORTRAN = "x real64 ieee_value ieee_quiet_nan iso_fortran_env ieee_arithmetic"
_IS_RESERVED: dict[str, Callable[[str], bool]] = {
    "c": is_reserved,
    "python": lambda name: keyword.iskeyword(name) or name in _PYTHON.split(),
    "javascript": lambda name: name in _JAVASCRIPT.split(),
    "rust": lambda name: name in _RUST.split(),
    "fortran": lambda name: name.lower() in _FORTRAN.split(),
}


def names_of(formulas: Sequence[Formula], asked: str = "") -> list[str]:
    """`asked` has a name for each formula, or for several one that all theirs begin with."""
    given = [name.strip() for name in asked.split(",")] if asked else []
    for name in given:
        if not re.fullmatch("[A-Za-z](_?[A-Za-z0-9])*", name) or len(name) > _LONGEST:
            raise InputError(
                f"{quoted(name)} cannot name a function; take up to {_LONGEST} letters, digits and "
                "single underscores, as in log_v"
            )
    if len(given) == len(formulas):
        if any(_clashes(name, given[:i]) for i, name in enumerate(given)):
            raise InputError(f"the names {quoted(asked)} must differ, in more than their case")
        return given
    if len(given) > 1:
        raise InputError(f"there are {len(given)} names for {len(formulas)} functions")
    names: list[str] = []
    for formula in formulas:
        spelled = identifiers([formula.text], "f_")[formula.text].removeprefix("f_")
        stem = name = "_".join([*given, spelled])[: _LONGEST - 3].rstrip("_")
        count = 1
        while _clashes(name, names) or any(test(name) for test in _IS_RESERVED.values()):
            count += 1
            name = f"{stem}_{count}"
        names.append(name)
    return names


def check_names(names: Sequence[str], language: str) -> None:
    for name in names:
        if language in _IS_RESERVED and _IS_RESERVED[language](name):
            raise InputError(f"{quoted(name)} is taken in {language}; choose another --name")


def _clashes(name: str, others: Sequence[str]) -> bool:
    """Fortran knows no case."""
    taken = {other.lower() + ending for other in others for ending in _ENDINGS}
    return any(name.lower() + ending in taken for ending in _ENDINGS)
