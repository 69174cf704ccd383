"""The command line: arguments, messages and exit codes. No arithmetic."""

import argparse
import builtins
import gc
import os
import sys
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib import import_module
from typing import Any, NoReturn

from .. import __version__
from ..errors import InputError, InputWarning, quoted, unknown
from .console import finish, prepare, warn

# Each is a module with `configure(parser)` and `run(options)`, imported only when it is called.
COMMANDS = {
    "build": "write the appendix in every format, then verify",
    "list": "name the tables, quantities, units and ellipsoids",
    "value": "print a quantity or a formula, correctly rounded",
    "invert": "find the argument at which a quantity or a formula has a value",
    "table": "generate a table",
    "approximate": "write a function in another language, with a proven bound of its error",
    "lookup": "interpolate in a table, as a reader of the book would",
    "verify": "compare the figures that the book prints with ours",
    "check": "proofread a transcription of a printed table",
    "compare": "compare editions of a table, and say who copied whom",
    "explain": "say how a table was computed",
    "identify": "find the ellipsoid behind a table",
    "solve": "work through one of the book's computing forms",
}
_USAGE = """usage: hilfstafeln COMMAND ...

Jordan's geodetic tables of 1896, correctly rounded, typeset and proofread.

{commands}
'hilfstafeln COMMAND --help' says more.
Exit status: 0 fine, 1 errors found, 2 unusable input, 70 a fault of this program.
"""
OWN_FAULT = 70  # EX_SOFTWARE of sysexits.h


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}; see '{self.prog} --help'")


def main(arguments: Sequence[str] | None = None) -> int:
    prepare()
    # Our arrays are small: more threads would only wait for each other, at twice the CPU time.
    for threads in "OPENBLAS_NUM_THREADS", "OPENCV_FOR_THREADS_NUM":
        os.environ.setdefault(threads, "1")
    # A long table is millions of objects without cycles, which need not be searched so often.
    gc.set_threshold(200_000)
    try:
        with _warnings_as_lines():
            status = _run([*(sys.argv[1:] if arguments is None else arguments)])
        sys.stdout.flush()
    except InputError as error:
        warn(str(error))
        return 2
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        return 141
    except OSError as error:
        warn(f"{error.filename or 'cannot write the output'}: {error.strerror or error}")
        return 2
    except MemoryError:
        warn("there is not enough memory; ask for less at a time")
        return 2
    except Exception as error:  # Python would exit with 1, which says that errors were found.
        _report_fault(error)
        return OWN_FAULT
    finally:
        finish()
    return status


def _report_fault(error: Exception) -> None:
    import traceback

    if os.environ.get("HILFSTAFELN_TRACEBACK"):
        traceback.print_exception(error)
    place = traceback.extract_tb(error.__traceback__)[-1]
    warn(
        f"a fault of this program stopped the work: {type(error).__name__} {quoted(error, 200)} "
        f"in {os.path.basename(place.filename)}, line {place.lineno}; "
        "please report it, with what HILFSTAFELN_TRACEBACK=1 shows"
    )


@contextmanager
def _warnings_as_lines() -> Iterator[None]:
    said: set[str] = set()

    def show(message: Warning | str, category: type[Warning], *where: Any, **more: Any) -> None:
        if not issubclass(category, InputWarning):
            usual(message, category, *where, **more)
        elif str(message) not in said:
            said.add(str(message))
            warn(str(message))

    with warnings.catch_warnings(action="always", category=InputWarning):
        usual, warnings.showwarning = warnings.showwarning, show
        yield


def _run(arguments: list[str]) -> int:
    name = arguments[0] if arguments else "--help"
    if name in ("-h", "--help", "help"):
        lines = "".join(f"  {command:<13}{text}\n" for command, text in COMMANDS.items())
        sys.stdout.write(_USAGE.format(commands=lines))
        return 0
    if name == "--version":
        print(f"hilfstafeln {__version__}")
        return 0
    if name not in COMMANDS:
        raise unknown("command", name, COMMANDS, "see 'hilfstafeln --help'")
    command = import_module(f".{name}", __name__)
    parser = Parser(f"hilfstafeln {name}", description=COMMANDS[name], allow_abbrev=False)
    command.configure(parser)
    options = _parse(parser, arguments[1:])
    if hasattr(options, "output"):
        from .paths import check_paths

        check_paths(options)
    return int(command.run(options))


def _parse(parser: Parser, arguments: list[str]) -> argparse.Namespace:
    # argparse would take -0:30 or -sin(phi) for an option, but not with a space before it.
    def shielded(word: str) -> str:
        return " " + word if word[:1] == "-" and word[1:2] not in ("", "-", "o", "h") else word

    def restored(value: object) -> object:
        if isinstance(value, builtins.list):  # Once imported, the command `list` has the name.
            return [restored(item) for item in value]
        return value[1:] if isinstance(value, str) and value.startswith(" -") else value

    parse = parser.parse_args if parser._subparsers else parser.parse_intermixed_args
    options = parse([shielded(word) for word in arguments])
    return argparse.Namespace(**{key: restored(value) for key, value in vars(options).items()})
