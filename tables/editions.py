"""A checked table set anew, for programs."""

from . import files
from .errors import InputError
from .proofread.report import Report
from .typeset.edition.documents import document, edited, edition_format


class Edition:
    """The tables of a report with the right figures, and an apparatus of what the original has."""

    def __init__(self, report: Report) -> None:
        if not isinstance(report, Report):
            raise InputError("an edition is made of a report: edition(check(file))")
        self._report, self._tables = report, edited(report)

    def render(self, format: str = "html") -> str:
        """As html or tex."""
        if edition_format(format, None) == "pdf":
            raise InputError("pdf is no text; use save")
        return str(document(self._report, self._tables, edition_format(format, None)))

    def save(self, path: files.StrPath, format: str | None = None) -> None:
        """As pdf, tex or html; by default the one that the file's ending names."""
        files.write(path, document(self._report, self._tables, edition_format(format, path)))

    def __repr__(self) -> str:
        return f"<Edition of {self._report.file}: {'; '.join(t.title for t in self._tables)}>"


def edition(report: Report) -> Edition:
    """Set anew what `check` has proofread, in the layout that its description gives."""
    return Edition(report)
