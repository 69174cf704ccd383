"""The language of the pages. English is written in the source; each other is a file in locale/.

A catalogue is read as the PO file that its translator wrote, so no compiled copy can fall behind
it. Values go into a message by name, as in "entry for {argument}".
"""

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from pathlib import Path
from typing import NamedTuple

from .errors import unknown

ENGLISH = "en"
_FOLDER = Path(__file__).with_name("locale")
_FIELD = re.compile(r'(?m)^(msgid|msgid_plural|msgstr)(?:\[\d\])? +((?:".*"\s*)+)')
_ESCAPES = {"n": "\n", "t": "\t"}


class Language(NamedTuple):
    code: str
    babel: str  # its name in LaTeX; empty for English, which needs none
    messages: Mapping[str, list[str]]  # one translation, or one for each plural form
    plural: Callable[[int], int]


_current = ContextVar("language", default=ENGLISH)


def codes() -> list[str]:
    return [ENGLISH, *sorted(path.stem for path in _FOLDER.glob("*.po"))]


@cache
def language(code: str) -> Language:
    if code == ENGLISH:
        return Language(code, "", {}, lambda count: count != 1)
    if code not in codes():
        raise unknown("language", code, codes(), f"choose from {', '.join(codes())}", careful=True)
    from gettext import c2py

    messages = dict(_entries((_FOLDER / f"{code}.po").read_text(encoding="utf-8")))
    header = dict(re.findall(r"(?m)^([\w-]+): *(.*)", messages.pop("")[0]))
    plural = c2py(header["Plural-Forms"].partition("plural=")[2].rstrip("; "))
    return Language(code, header.get("X-Babel", ""), messages, plural)


def _entries(text: str) -> Iterator[tuple[str, list[str]]]:
    """As in gettext, an entry that is empty or marked as fuzzy does not count."""
    for entry in re.split(r"\n\s*\n", text):
        fields = [(name, _unquoted(lines)) for name, lines in _FIELD.findall(entry)]
        forms = [words for name, words in fields if name == "msgstr"]
        if forms and all(forms) and not (fields[0][1] and re.search(r"(?m)^#,.*fuzzy", entry)):
            yield fields[0][1], forms


def _unquoted(lines: str) -> str:
    text = "".join(re.findall(r'"(.*)"', lines))
    return re.sub(r"\\(.)", lambda escape: _ESCAPES.get(escape[1], escape[1]), text)


def current() -> Language:
    return language(_current.get())


@contextmanager
def speaking(code: str) -> Iterator[None]:
    """Whatever is typeset within is in this language."""
    before = _current.set(language(code).code)
    try:
        yield
    finally:
        _current.reset(before)


class Phrase(str):
    """Words of ours that are made before the language is known.

    It is the English text, which data files and messages take as it is; a page has it `translated`.
    """

    message: str
    values: Mapping[str, object]


def phrase(message: str, /, **values: object) -> str:
    made = Phrase(message.format_map(values) if values else message)
    made.message, made.values = message, values
    return made


def translated(text: str) -> str:
    """A phrase in the language of the page. Any other text, such as a user's, stays as it is."""
    return gettext(text.message, **text.values) if isinstance(text, Phrase) else text


def gettext(message: str, /, **values: object) -> str:
    return _filled(current().messages.get(message, [message])[0], values)


def ngettext(one: str, many: str, count: int, /, **values: object) -> str:
    """The message may name the number as {count}."""
    forms = current().messages.get(one)
    message = forms[current().plural(count)] if forms else one if count == 1 else many
    return _filled(message, {**values, "count": count})


def _filled(message: str, values: Mapping[str, object]) -> str:
    said = {name: translated(x) if isinstance(x, str) else x for name, x in values.items()}
    return message.format_map(said) if said else message
