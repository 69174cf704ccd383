"""Options that several commands share."""

import re
from argparse import ArgumentParser

from ..errors import InputError, quoted
from ..formulas.syntax import split_list
from ..notation.sixtieths import is_sexagesimal


def add_ellipsoid(parser: ArgumentParser, default: str | None = "bessel-jordan") -> None:
    parser.add_argument(
        "--ellipsoid",
        default=default,
        help='a name such as WGS84, or a definition such as "a=6377397.155 b=6356078.963"'
        + (f" (default: {default})" if default else ""),
    )


def add_language(
    parser: ArgumentParser, default: str | None = "en", of: str = "text and pages"
) -> None:
    parser.add_argument(
        "--language",
        default=default,
        metavar="CODE",
        help=f"of {of}, such as de for German (default: {default or 'as in the volume'})",
    )


def add_output(parser: ArgumentParser, formats: tuple[str, ...]) -> None:
    parser.add_argument(
        "--format",
        metavar="F",
        help=f"{', '.join(formats)} (default: by the file's ending, or text)",
    )
    parser.add_argument("-o", "--output", metavar="FILE", help="write to this file")


def add_precision(parser: ArgumentParser) -> None:
    parser.add_argument("--places", type=int, metavar="P", help="decimal places, or sixtieths")
    parser.add_argument("--digits", type=int, metavar="D", help="significant digits")


def add_settings(parser: ArgumentParser) -> None:
    parser.add_argument("--unit", default="", help="the unit of lengths, such as km or toise")
    parser.add_argument(
        "--at",
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="fix a variable such as alpha=18:55:03, or one of your own such as i=0.05",
    )


def fixed_variables(entries: list[str]) -> dict[str, str]:
    fixed: dict[str, str] = {}
    for entry in entries:
        for setting in _settings(entry):
            name, equals, value = (part.strip() for part in setting.partition("="))
            if not equals or name in fixed:
                raise InputError(
                    f"--at takes each variable once, as NAME=VALUE; not {quoted(entry)}"
                )
            fixed[name] = value
    return fixed


def _settings(entry: str) -> list[str]:
    """a=1,b=2 are two, but the comma of a=1;30,15 parts nothing."""
    if is_sexagesimal(entry):
        return re.split(r",(?=\s*\w+\s*=)", entry)
    return split_list(entry) if entry.count("=") > 1 else [entry]
