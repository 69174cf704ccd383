"""The sections of a TOML file, whose mistakes name the file, the line and the key."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from ..errors import InputError, quoted, unknown

_LONGEST_TEXT = 2000
_TYPES = {str: "text in quotes", int: "a whole number", bool: "true or false"}


class _Mistake(InputError):
    """An error that already says where it is."""


class Section:
    """A TOML table that knows where it stands, so that a mistake can say so."""

    def __init__(self, data: Mapping[str, Any], path: str, text: str, name: str = "", at: int = 0):
        self.data, self.path, self.text, self.name, self.at = data, path, text, name, at

    def _find(self, key: str, nth: int = 0) -> int:
        """Where in the text the key stands; the section's own start if it is not found."""
        key = re.escape(key)
        pattern = re.compile(rf"(?m)^[ \t]*\[\[?{key}\]|(?:^|[{{,])[ \t]*{key}[ \t]*=")
        found = [match.start() for match in pattern.finditer(self.text, self.at)]
        return found[nth] if nth < len(found) else found[0] if found else self.at

    @contextmanager
    def key(self, key: str) -> Iterator[None]:
        try:
            yield
        except _Mistake:
            raise
        except InputError as error:
            at = self._find(key) if key in self.data else self.at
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
        return Section(data, self.path, self.text, f"{self.name}{key}.", self._find(key))

    def list(self, key: str, most: int = 1000) -> list["Section"]:
        with self.key(key):
            entries = self.data.get(key, [])
            if not isinstance(entries, list) or not all(isinstance(x, dict) for x in entries):
                raise InputError(f"must be a list of sections, [[{self.name}{key}]]")
            if len(entries) > most:
                raise InputError(f"has more than {most} entries, the limit")
        return [
            Section(x, self.path, self.text, f"{self.name}{key}[{i + 1}].", self._find(key, i))
            for i, x in enumerate(entries)
        ]
