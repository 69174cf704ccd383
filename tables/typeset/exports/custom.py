"""A table through the user's own jinja2 template."""

import re
import traceback
from collections.abc import Mapping
from pathlib import Path

import jinja2
from jinja2.sandbox import SandboxedEnvironment

from ... import files
from ...appendix.tables import Table
from ...errors import InputError
from ..markup import pdf
from ..markup.tex import escape
from ..pages.sheets import checked_for_pages
from . import c_syntax
from .data import about, plain_rows

_LARGEST_TEMPLATE = 1_000_000
# A template writes text, which under these endings would be a broken file.
_NOT_TEXT = re.compile(
    r"\.(xls[xmb]?|docx?|pptx?|od[stpg]|epub|dvi|png|jpe?g|gif|tiff?|bmp|webp"
    r"|zip|gz|bz2|xz|zst|7z|tar|parquet|feather|np[yz]|h5|hdf5|pkl|pickle|sqlite3?)"
)


def through_template(table: Table, path: str, output: str | None = None) -> str | bytes:
    checked_for_pages(table)
    names = table.names
    rows = [dict(zip(names, row, strict=True)) for row in plain_rows(table)]
    c_names = c_syntax.identifiers(names[table.axis.has_text :], taken=["ROWS"])
    return rendered(path, output, about(table) | {"rows": rows, "names": names, "c_names": c_names})


def rendered(path: str, output: str | None, context: Mapping[str, object]) -> str | bytes:
    """Text; for an `output` that ends in .pdf, what TeX makes of it."""
    source = files.decode(files.read_bytes(path, _LARGEST_TEMPLATE), path)
    ending = Path(output or "").suffix.lower()
    if _NOT_TEXT.fullmatch(ending):
        cure = "leave out --template" if ending == ".xlsx" else "choose another ending"
        raise InputError(f"a template writes text, and a {ending} file is none; {cure}")
    if ending != ".pdf":
        return _filled(context, source, path)
    if not (_kinds(path) & {"tex", "latex"} or r"\documentclass" in source):
        raise InputError(
            f"only a LaTeX template makes a PDF, and {path} is none; choose another ending"
        )
    document = _filled(context, source, path)
    if r"\documentclass" not in document and r"\input" not in document:
        raise InputError(f"{path} has no \\documentclass, so it makes no PDF; write a .tex file")
    try:
        return pdf.compiled(document, inputs=Path(path).parent).pdf
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def _kinds(path: str) -> set[str]:
    return set(Path(path).name.lower().split(".")[1:])


def _filled(context: Mapping[str, object], source: str, path: str) -> str:
    environment = SandboxedEnvironment(
        undefined=jinja2.StrictUndefined,
        autoescape=bool(_kinds(path) & {"html", "htm", "xml"}),
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters["tex"] = escape
    environment.filters |= {"c_number": c_syntax.number, "c_comment": c_syntax.comment}
    try:
        template = environment.from_string(source)
    except jinja2.TemplateSyntaxError as error:
        raise InputError(f"{path}, line {error.lineno}: {error.message}") from None
    except RecursionError:
        raise InputError(f"{path} is nested too deeply") from None
    try:
        return template.render(context)
    except Exception as error:  # the template is a program, and any fault in it is the user's
        frames = traceback.extract_tb(error.__traceback__)
        lines = [f", line {frame.lineno}" for frame in frames if frame.filename == "<template>"]
        raise InputError(f"{path}{''.join(lines[-1:])}: {error}") from None
