"""LaTeX to PDF, by whichever engine is installed; the same source gives the same bytes."""

import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import NamedTuple

from ...errors import InputError, caution

ADVICE = "install a TeX with pdflatex (on Debian: apt install texlive-latex-recommended lmodern)"
_ENGINES = ("pdflatex", "xelatex", "lualatex")
_MOST_RUNS = 5


class Failure(InputError):
    """TeX stopped for this cause, at this line of the source."""

    cause, line = "", 0


class TexError(Failure):
    """There is no TeX, or it lacks a package."""


class Compiled(NamedTuple):
    pdf: bytes
    log: str


def find_engine() -> str | None:
    return next(filter(None, map(shutil.which, _ENGINES)), None)


def compiled(source: str, inputs: Path | None = None) -> Compiled:
    """Run TeX until its cross-references are at rest. It finds files in `inputs` too."""
    engine = find_engine()
    if engine is None:
        raise TexError(f"PDF needs TeX; {ADVICE}")
    command = [engine, "-interaction=batchmode", "-halt-on-error", "-no-shell-escape", "tables.tex"]
    environment = os.environ | {"SOURCE_DATE_EPOCH": "0", "FORCE_SOURCE_DATE": "1", "TZ": "UTC"}
    if inputs:  # after our own folder; an empty entry stands for TeX's usual ones
        folders = [".", str(inputs.resolve()), environment.get("TEXINPUTS", "")]
        environment["TEXINPUTS"] = os.pathsep.join(folders)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "tables.tex").write_text(source, encoding="utf-8")
        contents = None
        for _ in range(_MOST_RUNS):
            run = subprocess.run(
                command, cwd=folder, env=environment, stdin=subprocess.DEVNULL, capture_output=True
            )
            log = _read(folder / "tables.log")
            if run.returncode or not (folder / "tables.pdf").exists():
                raise _failure(engine, log)
            before, contents = contents, _read(folder / "tables.toc")
            if not re.search(r"Rerun (?:to|LaTeX)|Please rerun", log) and contents in ("", before):
                break
        if lacking := re.search(r"hilfstafeln: no hyphenation for (\w+)", log):
            caution(
                f"this TeX cannot hyphenate {lacking[1]}, so no word is divided; install its "
                "package for that language (on Debian, for German: texlive-lang-german)"
            )
        return Compiled((folder / "tables.pdf").read_bytes(), log)


def _read(path: Path) -> str:
    return path.read_text(encoding="latin-1") if path.exists() else ""


def _failure(engine: str, log: str) -> Failure:
    cause = next((line[1:].strip() for line in log.splitlines() if line.startswith("!")), "")
    failure = Failure(f"{Path(engine).name} failed: {cause}")
    if not log or re.search("not found|not loadable", cause):
        failure = TexError(f"this TeX is incomplete ({cause or 'it does not start'}); {ADVICE}")
    line = re.search(r"(?m)^l\.(\d+)", log)
    failure.cause, failure.line = cause, int(line[1]) if line else 0
    return failure
