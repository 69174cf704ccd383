"""Reading a user's text, and writing files so that none is ever left half written."""

import codecs
import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path
from typing import BinaryIO

from .code_pages import CODE_PAGES, code_page
from .errors import InputError

StrPath = str | os.PathLike[str]

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: StrPath, limit: int) -> bytes:
    """The file's content; one of more than `limit` bytes is refused unread."""
    try:
        with open(path, "rb") as file:
            too_large = os.fstat(file.fileno()).st_size > limit
            data = b"" if too_large else file.read(limit + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read {path}: {_cause(error)}") from None
    if too_large or len(data) > limit:
        raise InputError(f"{path} is larger than the limit of {limit / 1e6:.0f} MB")
    return data


def decode(data: bytes, name: str) -> str:
    """Text in Unicode or a legacy code page, with every line end made a line feed."""
    try:
        text = data.decode(_encoding(data), "hilfstafeln.stray")
    except UnicodeDecodeError:
        raise InputError(f"{name} is not text, or is cut off; save it as UTF-8") from None
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(f"{name} is not text: line {line} has a NUL byte; save it as UTF-8")
    return text


def guessed_code_page(data: bytes) -> str:
    """The name of the code page that `decode` takes the data to be in; empty for Unicode."""
    return CODE_PAGES.get(_encoding(data), "")


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[:4000:2].count(0), data[1:4000:2].count(0)
    if abs(even - odd) > len(data[:4000]) / 8:  # In UTF-16, every digit has a NUL byte.
        return "utf-16-le" if odd > even else "utf-16-be"
    if data.isascii():
        return "utf-8"
    # A few stray bytes do not undo UTF-8: other code pages seldom spell it by chance.
    text = data.decode(errors="ignore")
    strays, spelt = len(data) - len(text.encode()), len(text) - len(text.encode("ascii", "ignore"))
    return "utf-8" if spelt >= 2 * strays else code_page(data)


def _stray(error: UnicodeError) -> tuple[str, int]:
    """What a Windows program added to a file in UTF-8."""
    if not isinstance(error, UnicodeDecodeError) or error.encoding != "utf-8":
        raise error
    return bytes(error.object[error.start : error.end]).decode("cp1252", "replace"), error.end


codecs.register_error("hilfstafeln.stray", _stray)


def check_writable(path: StrPath) -> None:
    """Renaming would replace even a read-only file, so we have to ask."""
    if os.path.isdir(path):
        raise InputError(f"cannot write {path}: it is a directory; name a file")
    # The administrator has access to everything, but a file without any right to write is meant.
    if os.path.isfile(path) and not (os.access(path, os.W_OK) and os.stat(path).st_mode & 0o222):
        raise InputError(f"cannot write {path}: it is read-only; name another file")


@contextmanager
def replacing(path: StrPath) -> Iterator[BinaryIO]:
    """A stream whose content takes the place of `path` once it is whole."""
    check_writable(path)
    try:
        mode = os.stat(path).st_mode if os.path.exists(path) else None
        if mode is not None and not stat.S_ISREG(mode):
            with open(path, "wb") as device:  # a pipe or a device is written to, not replaced
                yield device
            return
        target = Path(os.path.realpath(path))
        if not target.parent.exists():
            target.parent.mkdir(parents=True, exist_ok=True)
        draft = target.with_name(f".{target.name[:40]}.{os.urandom(6).hex()}.part")
        try:
            with open(draft, "xb") as stream:
                yield stream
            if mode is not None:
                draft.chmod(stat.S_IMODE(mode))
            draft.replace(target)
        finally:
            with suppress(OSError):
                draft.unlink()
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot write {path}: {_cause(error)}") from None


def write(path: StrPath, content: str | bytes) -> None:
    with replacing(path) as stream:
        stream.write(content.encode(errors="replace") if isinstance(content, str) else content)


def write_keeping(path: StrPath, content: str) -> Path | None:
    """Write a file that a person may have corrected since it was last written.

    If `page.txt` holds anything else, that is kept as `page.old-1.txt`, or under the next free
    number. The name of this copy is returned.
    """
    data, target, kept = content.encode(errors="replace"), Path(path), None
    with replacing(path) as stream:
        stream.write(data)
        stream.flush()
        if target.is_file() and (old := target.read_bytes()) not in (data, b""):
            names = (target.with_stem(f"{target.stem}.old-{n}") for n in count(1))
            kept = next(name for name in names if not os.path.lexists(name))
            write(kept, old)
            kept.chmod(stat.S_IMODE(target.stat().st_mode))
    return kept


def _cause(error: Exception) -> str:
    return (getattr(error, "strerror", None) or str(error)).lower()
