"""The terminal: what it cannot encode, warnings, output and progress."""

import codecs
import errno
import io
import os
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import Any, NoReturn, cast

from ..errors import InputError

# fmt: off
_PLAIN = {
    "′": "'", "″": '"', "‴": "'''", "−": "-", "–": "-", "°": "d", "·": ".", "…": "...", "×": "x",
    "φ": "phi", "ϱ": "rho", "η": "eta", "μ": "mu", "π": "pi", "α": "alpha", "β": "beta",
    "γ": "gamma", "ε": "epsilon", "σ": "sigma", "λ": "lambda", "Δ": "Delta", "√": "sqrt",
    "≥": ">=", "≤": "<=", "±": "+-", "§": "sect.", "²": "^2", "³": "^3",
}
# fmt: on
_PATIENCE = 1.0  # seconds before progress is shown


def _spelled_out(error: UnicodeError) -> tuple[str, int]:
    import unicodedata

    assert isinstance(error, UnicodeEncodeError)
    simpler = (
        _PLAIN.get(c) or unicodedata.normalize("NFKD", c).encode("ascii", "ignore").decode() or "?"
        for c in error.object[error.start : error.end]
        if not unicodedata.combining(c)  # a mark on a digit must not become a sign beside it
    )
    return "".join(simpler), error.end


class _Closed(io.RawIOBase):
    """Stands in for a closed standard output, which is no fault until something is written."""

    def writable(self) -> bool:
        return True

    def write(self, data: Any) -> NoReturn:
        raise OSError(errno.EBADF, "standard output is closed")


def prepare() -> None:
    # Python has None for a stream that was closed when it started.
    sys.stdout = sys.stdout or io.TextIOWrapper(cast(Any, _Closed()), "utf-8", write_through=True)
    sys.stderr = sys.stderr or io.StringIO()
    codecs.register_error("spelled-out", _spelled_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="spelled-out")


def finish() -> None:
    """Python flushes once more as it exits; what cannot be written must not fail there again."""
    for stream in (sys.stdout, sys.stderr):
        try:
            stream.flush()
        except OSError:
            with suppress(OSError), open(os.devnull, "wb") as nowhere:
                os.dup2(nowhere.fileno(), stream.fileno())


def standard_input() -> io.BufferedReader:
    if sys.stdin is None or sys.stdin.closed:
        raise InputError("there is no standard input: it is closed")
    return cast(io.BufferedReader, getattr(sys.stdin, "buffer", sys.stdin))


def warn(message: str) -> None:
    line = "".join(c if c.isprintable() else " " for c in message)
    with suppress(OSError):  # There is nowhere left to say it; the exit status still tells.
        print(f"hilfstafeln: {line}", file=sys.stderr)


def emit(parts: Iterable[str | bytes], format_name: str, path: str | None) -> None:
    """To the file, or else to standard output, where only text follows the console's encoding."""
    from ..typeset.formats import BINARY, save

    if path and path != "-":
        save(parts, path)
        return
    if format_name in BINARY and sys.stdout.isatty():
        raise InputError(f"{format_name} is not for a terminal; name a file with -o")
    for part in parts:
        if isinstance(part, bytes):
            sys.stdout.buffer.write(part)
        elif format_name == "text" or not hasattr(sys.stdout, "buffer"):
            sys.stdout.write(part)
        else:
            sys.stdout.buffer.write(part.encode(errors="replace"))


def emit_keeping(text: str, path: str) -> None:
    """As `emit`, for a file that its user corrects: what it held is kept under another name."""
    from ..files import write_keeping

    if path == "-":
        emit([text], "text", path)
    elif kept := write_keeping(path, text):
        warn(f"the earlier {path} is kept as {kept}")


@contextmanager
def progress(total: int, what: str = "rows", shown: bool = True) -> Iterator[Callable[[int], None]]:
    """A function to call as work is done. A bar appears on a terminal once it takes a while."""
    begun, done = time.monotonic(), 0
    update: Callable[[], None] | None = None

    def advance(more: int) -> None:
        nonlocal done, update
        done += more
        if (
            update is None
            and shown
            and time.monotonic() - begun > _PATIENCE
            and sys.stderr.isatty()
        ):
            from rich.console import Console
            from rich.progress import Progress

            bar = Progress(console=Console(stderr=True), transient=True, redirect_stdout=False)
            task = stack.enter_context(bar).add_task(f"{total:,} {what}", total=total)
            update = lambda: bar.update(task, completed=done)  # noqa: E731
        if update:
            update()

    with ExitStack() as stack:
        yield advance
