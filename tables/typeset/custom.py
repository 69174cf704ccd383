"""A table through the user's own jinja2 template."""

import traceback

import jinja2
from jinja2.sandbox import SandboxedEnvironment

from .. import files
from ..appendix.tables import Table
from ..errors import InputError
from .data import about, plain_rows
from .documents import checked_for_pages
from .tex import escape

_LARGEST_TEMPLATE = 1_000_000


def through_template(table: Table, path: str) -> str:
    checked_for_pages(table)
    source = files.decode(files.read_bytes(path, _LARGEST_TEMPLATE), path)
    environment = SandboxedEnvironment(
        undefined=jinja2.StrictUndefined,
        autoescape=any(part in ("html", "htm", "xml") for part in path.lower().split(".")[1:]),
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters["tex"] = escape
    try:
        template = environment.from_string(source)
    except jinja2.TemplateSyntaxError as error:
        raise InputError(f"{path}, line {error.lineno}: {error.message}") from None
    except RecursionError:
        raise InputError(f"{path} is nested too deeply") from None
    names = table.names
    rows = [dict(zip(names, row, strict=True)) for row in plain_rows(table)]
    try:
        return template.render(about(table), rows=rows, names=names)
    except Exception as error:  # the template is a program, and any fault in it is the user's
        frames = traceback.extract_tb(error.__traceback__)
        lines = [f", line {frame.lineno}" for frame in frames if frame.filename == "<template>"]
        raise InputError(f"{path}{''.join(lines[-1:])}: {error}") from None
