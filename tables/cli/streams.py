"""Answering standard input line for line, in blocks of as many lines as are there to be read."""

import sys
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from ..errors import InputError
from .console import standard_input, warn

_BLOCK = 2**16  # bytes
_LONGEST_LINE = 2**20


class Answer(NamedTuple):
    text: str  # a line for each line, empty where there is no value
    notes: Sequence[str] = ()
    failures: Sequence[tuple[int, str]] = ()  # the lines without a value, from 0, and why


def is_stream(words: list[str]) -> bool:
    if "-" in words and words != ["-"]:
        raise InputError("give them either here or, with a lone -, on standard input")
    return words == ["-"]


def answer_stream(answer: Callable[[list[str]], Answer], most_lines: int = 2**13) -> int:
    """A line that cannot be read ends it. One without a value does not, but counts at the end."""
    status = done = 0
    blocks = (x[i : i + most_lines] for x in _blocks() for i in range(0, len(x), most_lines))
    for block in blocks:
        for found in _answers(answer, block, done):
            for note in found.notes:
                warn(note)
            for row, cause in found.failures:
                warn(f"line {done + row + 1} of the input: {cause}")
                status = 2
            sys.stdout.write(found.text)
            sys.stdout.flush()
            done += found.text.count("\n")
    return status


def _answers(
    answer: Callable[[list[str]], Answer], lines: list[str], done: int
) -> Iterator[Answer]:
    """If a line is unusable, all those before it still get their answers."""
    try:
        found = answer(lines)
    except InputError as error:
        if len(lines) == 1:
            raise InputError(f"line {done + 1} of the input: {error}") from None
        half = len(lines) // 2
        yield from _answers(answer, lines[:half], done)
        yield from _answers(answer, lines[half:], done + half)
    else:
        yield found


def _blocks() -> Iterator[list[str]]:
    """It never waits for more while it holds a whole line."""
    stream, held = standard_input(), b""
    while more := _read(stream.read1, _BLOCK):
        if b"\0" in more:  # UTF-16, whose line ends are not single bytes
            held += more + _read(stream.read, -1)
            break
        data = held + more
        # A carriage return at the very end may yet be followed by its line feed.
        end = data.rfind(b"\n") + 1 or data.rfind(b"\r", 0, -1) + 1
        if len(held := data[end:]) > _LONGEST_LINE:
            raise InputError("standard input has a line of more than a million characters")
        yield _lines(data[:end])
    yield _lines(held)


def _read(read: Callable[[int], bytes], size: int) -> bytes:
    try:
        return read(size)
    except OSError as error:
        raise InputError(f"cannot read standard input: {error.strerror}") from None


def _lines(data: bytes) -> list[str]:
    if data.isascii() and b"\0" not in data:
        return data.decode().splitlines()
    from ..files import decode

    return decode(data, "standard input").splitlines()
