"""`build` for programs."""

from pathlib import Path

from .appendix.volumes import read_volume
from .errors import caution
from .files import StrPath
from .geodesy.ellipsoids import Ellipsoid
from .typeset.book import building


def build(
    volume: StrPath | None = None,
    out: StrPath = "build",
    *,
    ellipsoid: str | Ellipsoid | None = None,
    language: str | None = None,
    pdf: bool = True,
) -> Path:
    """Write the volume of a TOML file, or else Jordan's appendix, in every format.

    The result is the path of its first page, html/index.html. Raises `InputError`. Where TeX is
    missing, or a published figure is not as recorded, there is an `InputWarning`.
    """
    read = read_volume(volume, None if ellipsoid is None else Ellipsoid(ellipsoid), language)
    verification, without_pdf, _ = building.build(Path(out), read, pdf, lambda steps: None)
    if pdf and without_pdf:
        caution(f"no PDF was made: {without_pdf}")
    for verdict in verification.surprises if verification else ():
        caution(f"{verdict.figure.id}: {verdict.surprise}")
    return Path(out) / "html" / "index.html"
