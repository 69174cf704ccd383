"""From a file that has text to its pages. The content decides the kind, never the name."""

import os
import re
from typing import IO

from ... import files
from ...errors import InputError
from ..page import Document
from .html import read_html
from .json import read_json
from .latex import TABLES, read_latex
from .limits import MAX_BYTES
from .text import MARKDOWN_RULE, read_text

Source = str | os.PathLike[str] | bytes | IO[bytes] | IO[str]

_ARCHIVES = (b"\x1f\x8b", b"\xfd7zXZ", b"7z\xbc\xaf", b"Rar!\x1a", b"\x28\xb5\x2f\xfd")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f\x7f]")
_ASIDE = r"(?:```|//).*+"  # a line that people leave around JSON: a fence or a comment
_JSON = re.compile(rf'(?:\s|{_ASIDE})*+(?:\{{\s*+(?:"|$)|\[\s*+[\[{{])')
_HTML = re.compile(r"<(?:table|tr|pre|html|body|!doctype\s++html)[\s>]", re.IGNORECASE)
_LATEX = re.compile(rf"\\documentclass|\\begin\{{{TABLES}\}}")
_LATEX_ROW = re.compile(r"&(?:(?<=\d&)|(?<=[\d$} ] &)|(?<=[$}]&))[^&\n]{0,200}\\\\")


def load(source: Source, limit: int = MAX_BYTES) -> tuple[str, bytes]:
    """The name and the content of a path, of bytes or of an open file."""
    if isinstance(source, str | os.PathLike):
        return os.fspath(source), files.read_bytes(source, limit)
    name = getattr(source, "name", None)
    name = "standard input" if name == "<stdin>" else name if isinstance(name, str) else "the input"
    try:
        data = source if isinstance(source, bytes) else source.read(limit + 1)
    except (OSError, UnicodeError) as error:
        raise InputError(f"cannot read {name}: {error}") from None
    if len(data) > limit:
        raise InputError(f"{name} is larger than the limit of {limit // 10**6} MB")
    return name, data.encode(errors="replace") if isinstance(data, str) else data


def read(data: bytes) -> Document:
    """Any file but a PDF, whose pages may be text or scans and go one by one to `pdf`."""
    if data.startswith((b"PK\3\4", b"PK\5\6")):
        from .workbook import read_workbook

        return read_workbook(data)
    if data.startswith(b"AT&TFORM"):
        raise InputError("DjVu is not read; convert it with `ddjvu -format=tiff`")
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("this is an old or locked Office file; save it as xlsx or CSV")
    if data.startswith(_ARCHIVES):
        raise InputError("the file is compressed; unpack it first")
    if data.startswith(b"{\\rtf"):
        raise InputError("this is an RTF document; save it as plain text, HTML or PDF")
    text = files.decode(data, "the file").replace("\ufeff", "").replace("\x1a", "")
    if not text.strip():
        raise InputError("the file is empty")
    if len(_CONTROL.findall(text[:4000])) > min(len(text), 4000) / 50:
        raise InputError("the file is not text; save it as UTF-8")
    return _by_markup(text)


def _by_markup(text: str) -> Document:
    if _JSON.match(text):
        return read_json(re.sub(rf"(?m)^{_ASIDE}", "", text))
    html = _HTML.search(text)
    if html and not re.search(r"<(?:t[dh]|pre|p|br)[\s>/]|^\s*+<", text, re.IGNORECASE):
        html = None
    latex = _LATEX.search(text) or _LATEX_ROW.search(text)
    if latex and "&" not in text and r"\documentclass" not in text:
        latex = None
    markdown = (html or latex) and MARKDOWN_RULE.search(text)
    # The markup that comes first is the file's. What looks like another is text within it.
    if html and all(html.start() < other.start() for other in (latex, markdown) if other):
        page = read_html(text)
        return read_text(page) if isinstance(page, str) else page
    if latex and not (markdown and markdown.start() < latex.start()):
        return read_latex(text)
    return read_text(text)
