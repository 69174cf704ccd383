"""The description that the desk saves, in sections that its decisions replace or follow.

Where the user named a table or gave a file, it is that file, with its comments and its layout.
"""

import re
import tomllib
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from ...appendix import catalogue
from ...appendix.catalogue import NAMES
from ...appendix.definitions import Changes
from ...appendix.documents import read_document
from ...errors import InputError
from ...proofread.describing import Part, quoted_text, region_lines
from ...proofread.description.documents import described
from ...proofread.description.model import DescribedTable, Reading
from ...proofread.report import Report

_HEADER = re.compile(r"(?m)^[ \t]*\[\[?[ \t]*([\w.]+)[ \t]*\]\]?[ \t]*(?:#.*)?$")
_COMMENTS = re.compile(r"(?m)^[ \t]*#.*\n")
_KEYS = ("region", "reading")


class Section(NamedTuple):
    text: str
    kind: str = ""  # one of `_KEYS`, if the desk may replace it

    def entries(self) -> dict[str, Any]:
        return tomllib.loads(_HEADER.sub("", self.text, count=1))


class Draft(NamedTuple):
    """One table of the file."""

    sections: list[Section]
    part: Part | None  # None if it was not found
    prefix: str  # of the names of its sections

    def sections_of(self, reading: Reading) -> list[int]:
        own = (at for at, section in enumerate(self.sections) if section.kind == "reading")
        pairs = zip(own, self.part.readings if self.part else (), strict=False)
        return [at for at, other in pairs if other == reading]


def stated_file(stated: str) -> Path | None:
    """The TOML behind what was given to --as, unless that is formulas."""
    if stated in NAMES:
        return Path(catalogue.__file__).with_name("toml") / f"{stated}.toml"
    return Path(stated) if stated.lower().endswith(".toml") else None


def drafts_of(report: Report, parts: list[Part]) -> list[Draft]:
    if path := stated_file(report.stated_as):
        with suppress(InputError):  # It may be gone, or make sense only with some options.
            return [*_of_the_file(path, parts)]
    tables = _tables(report.description())
    prefix = "table." * (len(parts) > 1)
    return [Draft(own, part, prefix) for own, part in zip(tables, parts, strict=False)]


def _of_the_file(path: Path, parts: list[Part]) -> Iterator[Draft]:
    document, text = read_document(path)
    tables, prefix = _tables(text), "table." * ("table" in document)
    if not _is_cut_rightly(tables, document):
        tables = _tables("".join(_written(document)))
    stated = described(path, Changes()).tables
    found: dict[int, Part] = {}
    for part in parts:
        free = (at for at in range(len(stated)) if at not in found)
        found[max(free, key=lambda at: _likeness(stated[at], part))] = part
    for at, sections in enumerate(tables):
        used = found[at].table.stated if at in found else None
        if used and used.regions != stated[at].regions:  # --region stood in for them
            sections = [section for section in sections if section.kind != "region"]
            texts = ("\n".join(region_lines(region)) + "\n" for region in used.regions)
            sections += (Section(x.replace("[[", f"[[{prefix}", 1), "region") for x in texts)
        yield Draft(sections, found.get(at), prefix)


def _likeness(table: DescribedTable, part: Part) -> list[bool]:
    """Options, and what is worked out, may have changed the table that was found."""
    used = part.table.stated
    assert used
    return [
        table.readings == used.readings,
        [column.name for column in table.columns] == [column.name for column in used.columns],
        table.definition.title == used.definition.title,
        table.regions == used.regions,
        table.range == used.range,
        table.columns == used.columns,
    ]


def _tables(text: str) -> list[list[Section]]:
    """A comment on a line of its own belongs to no region or reading, and so always stays."""
    text = text.replace("\r\n", "\n").removesuffix("\n") + "\n"
    headers = [*_HEADER.finditer(text)]
    ends = [*(header.start() for header in headers), len(text)]
    tables, is_first = [[Section(text[: ends[0]])]], True
    for header, end in zip(headers, ends[1:], strict=True):
        own, name = text[header.start() : end], header[1].removeprefix("table.")
        if header[1] == "table":
            tables += [] if is_first else [[]]
            is_first = False
        if name in _KEYS:
            tables[-1].append(Section(_COMMENTS.sub("", own), name))
            tables[-1] += map(Section, _COMMENTS.findall(own))
        else:
            tables[-1].append(Section(own))
    return tables


def _is_cut_rightly(tables: list[list[Section]], document: dict[str, Any]) -> bool:
    """TOML has other ways to write a section, and a long text may hold what looks like one."""
    counts = [[sum(section.kind == key for section in own) for key in _KEYS] for own in tables]
    whole = document.get("table", [document])
    if counts != [[len(table.get(key, ())) for key in _KEYS] for table in whole]:
        return False
    text = "".join(section.text for own in tables for section in own)
    is_closed = any(table.get(key) == [] for table in whole for key in _KEYS)
    with suppress(ValueError):
        again = tomllib.loads(text, parse_float=lambda number: number.replace("_", ""))
        return again == document and not is_closed
    return False


def _written(table: Mapping[str, Any], prefix: str = "") -> Iterator[str]:
    lists = [key for key in (*_KEYS, "table") if key in table]
    yield from (f"{_key(key)} = {_inline(x)}\n" for key, x in table.items() if key not in lists)
    for key in lists:
        for entry in table[key]:
            yield f"\n[[{prefix}{key}]]\n"
            yield from _written(entry, f"{key}.")


def _key(key: str) -> str:
    return key if re.fullmatch(r"[A-Za-z0-9_]+", key) else quoted_text(key)


def _inline(value: object) -> str:
    if isinstance(value, str):
        return quoted_text(value)
    if isinstance(value, Mapping):
        return f"{{ {', '.join(f'{_key(key)} = {_inline(x)}' for key, x in value.items())} }}"
    if isinstance(value, Sequence):
        return f"[{', '.join(map(_inline, value))}]"
    return str(value).lower()
