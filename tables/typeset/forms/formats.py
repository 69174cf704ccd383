"""Every format of a form, or of a batch of them, behind one door."""

from collections.abc import Iterable, Iterator, Sequence

from ...errors import InputError
from ...geodesy.forms.batches import Batch, Row
from ...geodesy.forms.inputs.terms import Frame
from ...geodesy.forms.model import Form
from ...languages import gettext, translated
from ..terminal.text import one_line
from . import data
from .sheets import Sheet, sheet_of
from .text import text

FORMATS = ("text", "json", "csv", "html", "tex", "pdf")
MOST_ON_PAGES = 200


def _document(
    title: str, summary: str, sheets: Sequence[Sheet], name: str, headed: bool = False
) -> str | bytes:
    from ..book.chapters import html_page, tex_document
    from ..markup import pdf
    from .pages import chapter

    whole = chapter("form", title, summary, sheets, headed)
    if name == "html":
        return html_page(whole)
    return tex_document(whole) if name == "tex" else pdf.compiled(tex_document(whole)).pdf


def written(form: Form, frame: Frame, name: str) -> str | bytes:
    if name in ("json", "csv"):
        return data.form_json(form) if name == "json" else data.form_csv(form, frame)
    sheet = sheet_of(form)
    return text(sheet) if name == "text" else _document(sheet.title, sheet.summary, [sheet], name)


def batch_pieces(batch: Batch, rows: Iterable[Row], name: str) -> Iterator[str | bytes]:
    """A row that has no solution has its error in CSV and JSON, and no sheet in the others."""
    sheets = (sheet_of(row.form, _title(row)) for row in rows if row.form)
    if name in ("json", "csv"):
        yield data.batch_json(batch, rows) if name == "json" else data.batch_csv(batch, rows)
    elif name == "text":
        yield from ("\n\n" * bool(i) + text(sheet) for i, sheet in enumerate(sheets))
    elif len(batch) > MOST_ON_PAGES:
        raise InputError(f"{name} takes up to {MOST_ON_PAGES} forms; use csv or json for more")
    else:
        yield _document(
            gettext("Computing forms"), translated(batch.problem.summary), list(sheets), name, True
        )


def _title(row: Row) -> str:
    name = one_line(", ".join(filter(None, map(str.strip, row.texts))))
    name = name if len(name) <= 80 else name[:80] + "…"
    line = gettext("Line {number}", number=row.line)
    return f"{line}: {name}" if name else line
