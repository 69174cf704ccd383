"""The files that a call names. No output may take the place of an input, or of another output.

Every command is checked here before it runs, by the names under which argparse stores its options.
"""

import os
import stat
import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import IO, Any

from ..errors import InputError
from ..files import check_writable
from .console import standard_input

# A file, a folder, or - for standard input.
INPUTS = ("file", "files", "original", "reprint", "batch", "template")
# A table's name or formulas, unless it ends in .toml.
DEFINITIONS = ("what", "columns", "reprint_columns", "stated", "volume")
# A file, or - for standard output.
OUTPUTS = {
    "output": "-o",
    "transcription": "--transcription",
    "describe": "--describe",
    "edition": "--edition",
}


def check_paths(options: Namespace) -> None:
    inputs = dict(_inputs(options))
    taken: dict[object, str] = {}
    for key, flag in OUTPUTS.items():
        path = getattr(options, key, None) or ("-" if key == "output" else None)
        if path is None:
            continue
        if path != "-":
            check_writable(path)
        identity = _identity(sys.stdout if path == "-" else path)
        if identity in inputs:
            raise InputError(
                f"the output would overwrite {inputs[identity]}; name another file with {flag}"
            )
        place = identity or (path if path == "-" else os.path.realpath(path))
        if place in taken and place != os.devnull:
            first = "the report" if taken[place] == "-o" else taken[place]
            raise InputError(f"{first} and {flag} need a file each; name one with {taken[place]}")
        taken[place] = flag


def _inputs(options: Namespace) -> Iterator[tuple[tuple[int, int], str]]:
    """The identity and the name of each file that will be read."""
    definitions = [x for x in _values(options, DEFINITIONS) if x.lower().endswith(".toml")]
    for name in [*_values(options, INPUTS), *definitions]:
        if name == "-":
            if identity := _identity(standard_input()):
                yield identity, "the file behind standard input"
            continue
        paths = [Path(name)]
        if os.path.isdir(name):
            from ..proofread.sources import files_in

            paths = files_in(Path(name))
        yield from ((identity, str(path)) for path in paths if (identity := _identity(path)))


def _values(options: Namespace, keys: tuple[str, ...]) -> Iterator[str]:
    for key in keys:
        value = getattr(options, key, None) or []
        yield from [value] if isinstance(value, str) else value


def _identity(file: str | Path | IO[Any]) -> tuple[int, int] | None:
    """The same under every name and link of a file. A pipe or a terminal has nothing to lose."""
    with suppress(OSError, ValueError):
        about = os.stat(file if isinstance(file, str | Path) else file.fileno())
        if stat.S_ISREG(about.st_mode):
            return about.st_dev, about.st_ino
    return None
