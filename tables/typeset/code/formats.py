"""Every format of an approximation, behind one door."""

import json
from functools import cache
from hashlib import sha256
from importlib.resources import files
from pathlib import Path
from typing import Any

import jinja2

from ...appendix.approximations import Approximations
from ...errors import unknown
from ...files import StrPath
from ..exports.c_syntax import comment
from .data import data_of
from .names import check_names, names_of

# Each with its endings. Those before json are a template in templates/code/.
_ENDINGS = {
    "text": "txt",
    "c": "h hpp",
    "python": "py",
    "javascript": "js mjs",
    "rust": "rs",
    "fortran": "f90 f95 f03 f08",
    "json": "",
    "xlsx": "",
    "html": "htm",
}
FORMATS = tuple(_ENDINGS)
_FORMAT_OF = {x: name for name, endings in _ENDINGS.items() for x in (name, *endings.split())}


def format_of(asked: str | None, path: StrPath | None) -> str:
    """The format asked for, or else the one that the file's ending names; text without either."""
    ending = Path(path).suffix[1:] if path else ""
    name = (asked or ending or "text").lower()
    if name not in _FORMAT_OF or (not asked and name == "c"):  # a file of C is a header
        cure = (
            f"choose one of {', '.join(FORMATS)} with --format"
            if asked
            else "end the file in .h, .py, .js, .mjs, .rs, .f90, .xlsx, .json, .html or .txt"
        )
        raise unknown("format", name, (), cure)
    return _FORMAT_OF[name]


def document(found: Approximations, name: str, format: str, path: StrPath | None) -> str | bytes:
    """`name` is what the user asked the functions to be called, and `path` where they will go."""
    names = names_of(found.formulas, name)
    check_names(names, format)
    if format == "xlsx" and not found.spreadsheet:
        found = Approximations(found.request, spreadsheet=True)
    options = _options(name, path)
    if _FORMAT_OF.get(Path(path or "").suffix[1:].lower() or "text") != format:
        options += ["--format", format]
    data = data_of(found, names, options)
    if format == "json":
        return json.dumps(data, indent=2, ensure_ascii=False) + "\n"
    if format == "xlsx":
        from .workbooks import workbook

        return workbook(data, filled("about", data).splitlines())
    if format == "html":
        from .pages import page

        return page(found, data)
    return filled(format, data)


def through_template(
    found: Approximations, name: str, template: str, path: str | None
) -> str | bytes:
    from ..exports.custom import rendered

    options = [*_options(name, path), "--template", Path(template).name]
    return rendered(template, path, data_of(found, names_of(found.formulas, name), options))


def _options(name: str, path: StrPath | None) -> list[str]:
    output = ["-o", Path(path).name] if path and path != "-" else []
    return ["--name", name] * bool(name) + output


def filled(template: str, data: dict[str, Any]) -> str:
    return _environment().get_template(f"{template}.j2").render(data)


@cache
def _environment() -> jinja2.Environment:
    """A float is printed as Python does: by the fewest digits that read back as the same double."""
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(str(files("hilfstafeln.templates") / "code")),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters["c_comment"] = comment
    environment.filters["digest"] = lambda data: sha256(repr(data).encode()).hexdigest()[:8]
    return environment
