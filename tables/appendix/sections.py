"""The sections of a TOML file, whose mistakes name the file, the line and the key."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import chain, count, repeat
from typing import Any

from ..errors import InputError, quoted, unknown

_LONGEST_TEXT = 2000
_TYPES = {str: "text in quotes", int: "a whole number", bool: "true or false"}
_HEADER = re.compile(r"[ \t]*\[")
_INLINE = re.compile(r'"[^"\n]*"|=[ \t]*\{|(\{)')  # the brace that opens an entry of a list


class _Mistake(InputError):
    """An error that already says where it is."""


class Section:
    """A TOML table that knows where it stands, so that a mistake can say so."""

    def __init__(self, data: Mapping[str, Any], path: str, text: str, name: str = "", at: int = 0):
        self.data, self.path, self.text, self.name = data, path, text, name
        self.at = at or text.rfind("\n", 0, len(text) - len(text.lstrip())) + 1

    def _find(self, key: str) -> Sequence[int]:
        """Where in the text the key stands; the section's own start if it is not found."""
        # A reading's `column = "y"` is not the [[column]] that is sought.
        opening = r"[ \t]*[\[{]" * isinstance(self.data.get(key), list | dict)
        key = re.escape(key)
        pattern = re.compile(rf"(?m)^[ \t]*\[\[?{key}\]|(?:^|[{{,])[ \t]*{key}[ \t]*={opening}")
        return [match.start() for match in pattern.finditer(self.text, self.at)] or [self.at]

    @contextmanager
    def key(self, key: str) -> Iterator[None]:
        try:
            yield
        except _Mistake:
            raise
        except InputError as error:
            at = self._find(key)[0] if key in self.data else self.at
            line = f", line {self.text.count(chr(10), 0, at) + 1}" if self.text else ""
            raise _Mistake(f"{self.path}{line}, {self.name}{quoted(key)[1:-1]}: {error}") from None

    def allow(self, *keys: str) -> None:
        for key in self.data:
            with self.key(key):
                if key not in keys:
                    raise unknown("key", key, keys, f"the keys here are {', '.join(keys)}")

    def get(self, key: str, kind: type, default: Any = None) -> Any:
        with self.key(key):
            value = self.data.get(key, default)
            if value is None:
                raise InputError("is missing")
            if kind is str and type(value) is int and value.bit_length() < 2000:
                return str(value)
            if type(value) is not kind:
                raise InputError(f"must be {_TYPES[kind]}")
            if isinstance(value, str) and len(value) > _LONGEST_TEXT:
                raise InputError(f"is longer than the limit of {_LONGEST_TEXT} characters")
            return value

    def count(self, key: str, most: int) -> int:
        with self.key(key):
            if key in self.data and not 1 <= self.get(key, int) <= most:
                raise InputError(f"must be from 1 to {most}")
        return int(self.data.get(key, 0))

    def choice(self, key: str, choices: tuple[str, ...]) -> str:
        """The first, unless the key is there."""
        with self.key(key):
            if (value := self.get(key, str, choices[0])) not in choices:
                raise InputError(f"must be one of {', '.join(map(repr, choices))}")
        return str(value)

    def section(self, key: str) -> "Section":
        with self.key(key):
            if not isinstance(data := self.data.get(key, {}), dict):
                raise InputError(f"must be a section, [{key}]")
        return Section(data, self.path, self.text, f"{self.name}{key}.", self._find(key)[0])

    def list(self, key: str, most: int = 1000) -> list["Section"]:
        with self.key(key):
            entries = self.data.get(key, [])
            if not isinstance(entries, list) or not all(isinstance(x, dict) for x in entries):
                raise InputError(f"must be a list of sections, [[{self.name}{key}]]")
            if len(entries) > most:
                raise InputError(f"has more than {most} entries, the limit")
        starts = self._find(key)
        if not _HEADER.match(self.text, starts[0]):
            starts = [m.start(1) for m in _INLINE.finditer(self.text, starts[0]) if m[1]] or starts
        return [
            Section(x, self.path, self.text, f"{self.name}{key}[{number}].", at)
            for number, x, at in zip(count(1), entries, chain(starts, repeat(starts[0])))
        ]
