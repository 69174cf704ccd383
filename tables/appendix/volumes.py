"""A volume as its TOML file states it: the title page, the preface, the tables and their make."""

import os
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple

from .. import files, languages
from ..errors import InputError, quoted
from ..geodesy.ellipsoids import Ellipsoid
from .catalogue import NAMES, find_definition
from .definitions import Changes, Definition
from .documents import read_document
from .layouts import CHOICES, PAPERS, Layout, Paper, paper_of
from .sections import Section

FORMAT_VERSION = 1
APPENDIX = Path(__file__).with_name("appendix.toml")
MOST_TABLES = 200

_TITLE_PAGE = ("title", "subtitle", "editor", "imprint")
_PARTS = ("guide", "notes", "examples", "verify")
_MAKE = ("language", "ellipsoid", "paper", "decimal", "two_sided", "gutter", "right_hand")
_CHANGES = ("from", "to", "step", "places", "digits", "unit", "notation", "differences", "at")
_OF_A_TABLE = ("table", "name", "title", *_CHANGES, "ellipsoid", "notes", "right_hand")
# The files of a build that are no tables; and the names that Windows keeps for devices.
_RESERVED = ("hilfstafeln", "index", "guide", "examples", "verify", "con", "prn", "aux", "nul")
_LONGEST_NAME = 60
_LONGEST_PREFACE = 1_000_000  # bytes
_PREFACE_FILE = re.compile(r"(?i)[^\n]+\.(tex|txt)")
_GUTTER, _WIDEST_GUTTER = 6, 30  # mm; the first is what a sewn or glued book loses in its fold
_LONG_STRING = r'"""(?:\\.|[^\\])*?"{3,5}' + r"|'''.*?'{3,5}"
_TOKEN = re.compile(rf"""(?s){_LONG_STRING}|"(?:\\.|[^\\"])*"|'[^']*'|#[^\n]*|\S""")


class Preface(NamedTuple):
    text: str = ""
    is_latex: bool = False
    path: Path | None = None  # of its own file, if it has one


class Listed(NamedTuple):
    """A table of the volume. Its definition has the volume's paper, and a name of its own."""

    definition: Definition
    ellipsoid: Ellipsoid
    right_hand: bool
    section: Section  # to name its line, if it turns out that it cannot be set
    path: Path | None


@dataclass(frozen=True)
class Volume:
    path: Path
    section: Section
    title: str
    subtitle: str
    editor: str
    imprint: str
    preface: Preface
    language: str
    layout: Layout  # the paper, gutter and decimal sign of all its pages
    two_sided: bool
    right_hand: bool
    tables: list[Listed]
    guide: bool
    examples: bool
    verify: bool

    @property
    def sources(self) -> list[Path]:
        """The files that it is made from."""
        paths = self.path, self.preface.path, *(table.path for table in self.tables)
        return [path for path in paths if path]


def read_volume(
    path: files.StrPath | None = None,
    ellipsoid: Ellipsoid | None = None,
    language: str | None = None,
) -> Volume:
    """Without a path, our appendix. An ellipsoid or a language replaces all that the file names."""
    file = APPENDIX if path is None else Path(path)
    document, text = read_document(file)
    top = Section(document, str(file), _without_long_strings(text))
    _check_kind(top)
    top.allow("format_version", *_TITLE_PAGE, "preface", *_MAKE, *_PARTS, "tables")
    texts = {key: top.get(key, str, None if key == "title" else "").strip() for key in _TITLE_PAGE}
    with top.key("title"):
        if not texts["title"]:
            raise InputError("is empty")
    preface = _preface(top, file.parent)
    if path is None:
        texts = {key: languages.phrase(words) for key, words in texts.items()}
        preface = Preface(languages.phrase(preface.text))
    with top.key("language"):
        stated = languages.language(top.get("language", str, languages.ENGLISH))
    two_sided, right_hand = top.get("two_sided", bool, True), top.get("right_hand", bool, False)
    tables = [_listed(entry, top, file.parent, ellipsoid) for entry in _entries(top)]
    for section in (top, *(table.section for table in tables)):
        with section.key("right_hand"):
            if section.data.get("right_hand") and not two_sided:
                raise InputError("needs two_sided = true")
    paper = _paper(top, [table.definition for table in tables])
    layout = Layout(
        paper=paper,
        decimal=top.choice("decimal", CHOICES["decimal"]),
        gutter=_gutter(top, paper, two_sided),
    )
    return Volume(
        file,
        top,
        **texts,
        preface=preface,
        language=(stated if language is None else languages.language(language)).code,
        layout=layout,
        two_sided=two_sided,
        right_hand=right_hand,
        tables=[_bound(table, layout, "decimal" in document) for table in _named(tables)],
        **{key: top.get(key, bool, True) for key in _PARTS if key != "notes"},
    )


def _check_kind(top: Section) -> None:
    with top.key("format_version"):
        if (version := top.get("format_version", int, FORMAT_VERSION)) != FORMAT_VERSION:
            raise InputError(f"this release reads version {FORMAT_VERSION}, not {version}")
    if "column" in top.data and "tables" not in top.data:
        raise InputError(
            f"{top.path} defines a table, not a volume; set it with 'hilfstafeln table', "
            "or name it under 'tables' in a volume"
        )


def _without_long_strings(text: str) -> str:
    """With the same lines. A line of the preface must not be taken for a key's."""

    def emptied(token: re.Match[str]) -> str:
        return '""' + "\n" * token[0].count("\n") if token[0][:3] in ('"""', "'''") else token[0]

    return _TOKEN.sub(emptied, text)


def _preface(top: Section, folder: Path) -> Preface:
    with top.key("preface"):
        text = top.data.get("preface", "")
        if not isinstance(text, str):
            raise InputError("must be text in quotes, or the name of a .txt or .tex file")
        if not (named := _PREFACE_FILE.fullmatch(text.strip())):
            return Preface(text.strip())
        path = folder / named[0]
        text = files.decode(files.read_bytes(path, _LONGEST_PREFACE), str(path))
        is_latex = named[1].lower() == "tex"
        if is_latex and re.search(r"(?m)^[^%\n]*\\(documentclass|(begin|end)\{document\})", text):
            raise InputError(f"{path} is a whole document; keep only what stands within it")
        return Preface(text.rstrip(), is_latex, path)


def _entries(top: Section) -> list[Section]:
    """A bare name is short for { table = "name" }."""
    with top.key("tables"):
        entries = top.data.get("tables")
        if not isinstance(entries, list) or not 0 < len(entries) <= MOST_TABLES:
            raise InputError(f'must list from 1 to {MOST_TABLES} tables, like ["log-v", "my.toml"]')
    starts, sections = list(_starts(top.text)), []
    for i, entry in enumerate(entries):
        at = starts[i] if i < len(starts) else 0
        data = entry if isinstance(entry, dict) else {"table": entry}
        # The text ends with the entry, so that no key is found in the next one.
        text = top.text[: starts[i + 1]] if i + 1 < len(starts) else top.text
        sections.append(Section(data, top.path, text, f"tables[{i + 1}].", at))
    return sections


def _starts(text: str) -> Iterator[int]:
    """Where each entry of `tables` begins, be it in a list or under [[tables]]."""
    yield from (x.start() for x in re.finditer(r"(?m)^[ \t]*\[\[ *tables *\]\]", text))
    key = re.search(r"""(?m)^[ \t]*["']?tables["']?[ \t]*=""", text)
    depth, last = 0, ""
    for token in _TOKEN.finditer(text, key.end()) if key else ():
        if token[0].startswith("#"):
            continue
        if depth == 1 and last in ("[", ",") and token[0] != "]":
            yield token.start()
        depth, last = depth + (token[0] in ("[", "{")) - (token[0] in ("]", "}")), token[0]
        if not depth:
            return


def _listed(entry: Section, top: Section, folder: Path, forced: Ellipsoid | None) -> Listed:
    entry.allow(*_OF_A_TABLE)
    what = entry.get("table", str)
    path = folder / what if what.lower().endswith(".toml") else None
    with entry.key("table"):
        if not path and what not in NAMES and os.path.isfile(folder / f"{what}.toml"):
            raise InputError(f"a file is named with its ending, as {quoted(what + '.toml')}")
    definition = _changed(entry, path or what)
    if "title" in entry.data:
        definition = replace(definition, title=entry.get("title", str))
    notes = entry.get("notes", bool, top.get("notes", bool, True) and definition.layout.notes)
    own, usual = _ellipsoid(entry), _ellipsoid(top)
    return Listed(
        replace(definition, layout=replace(definition.layout, notes=notes)),
        forced or own or definition.ellipsoid or usual or Ellipsoid(),
        entry.get("right_hand", bool, top.get("right_hand", bool, False)),
        entry,
        path,
    )


def _ellipsoid(section: Section) -> Ellipsoid | None:
    with section.key("ellipsoid"):
        return Ellipsoid(section.get("ellipsoid", str)) if "ellipsoid" in section.data else None


def _changed(entry: Section, what: Path | str) -> Definition:
    kinds = {"places": int, "digits": int, "differences": bool}
    at = entry.section("at")
    given: dict[str, Any] = {
        key: {x: at.get(x, str) for x in at.data}
        if key == "at"
        else entry.get(key, kinds.get(key, str))
        for key in _CHANGES
        if key in entry.data
    }

    def found(*keys: str) -> Definition:
        names = {"from": "start", "to": "stop"}
        return find_definition(what, Changes(**{names.get(key, key): given[key] for key in keys}))

    def failure(*keys: str) -> str:
        try:
            found(*keys)
        except InputError as error:
            return str(error)
        return ""

    try:
        return found(*given)
    except InputError as error:
        # The key at fault is the first with which just this error arises.
        keys = [*given]
        count = next(n for n in range(len(keys) + 1) if failure(*keys[:n]) == str(error))
        with entry.key(keys[count - 1] if count else "table"):
            raise InputError(re.sub(r"--(from|to|step)\b", r"'\1'", str(error))) from None


def _named(tables: list[Listed]) -> list[Listed]:
    """Each under a name that its files can have. One that is taken gets a number, unless stated."""
    taken = set(_RESERVED)
    stated = {
        i: x.section.get("name", str) for i, x in enumerate(tables) if "name" in x.section.data
    }
    for i, name in stated.items():
        with tables[i].section.key("name"):
            if name != _file_name(name):
                raise InputError(f"must be fit to name a file, like {quoted(_file_name(name))}")
            if name.casefold() in taken:
                raise InputError(f"{quoted(name)} is taken; give the table a name of its own")
        taken.add(name.casefold())
    named = []
    for i, table in enumerate(tables):
        name = stem = stated.get(i) or _file_name(table.definition.name)
        number = 1
        while i not in stated and name.casefold() in taken:
            name = f"{stem}-{(number := number + 1)}"
        taken.add(name.casefold())
        named.append(table._replace(definition=replace(table.definition, name=name)))
    return named


def _file_name(name: str) -> str:
    return re.sub(r"[^\w.-]+", "-", name)[:_LONGEST_NAME].strip("-.") or "table"


def _paper(top: Section, definitions: list[Definition]) -> Paper:
    """Unless the volume names one, that which its tables ask for."""
    with top.key("paper"):
        if "paper" in top.data:
            return paper_of(top.get("paper", str))
        asked = {definition.layout.paper for definition in definitions} - {PAPERS["a4"]}
        if len(asked) > 1:
            raise InputError("is missing, and the tables ask for different ones")
        return asked.pop() if asked else PAPERS["a4"]


def _gutter(top: Section, paper: Paper, two_sided: bool) -> int:
    widest = min(_WIDEST_GUTTER, int(paper.width / 8))
    with top.key("gutter"):
        gutter = top.data.get("gutter", _GUTTER * two_sided)
        if isinstance(gutter, str) and (written := re.fullmatch(r"([0-9]{1,3}) ?mm", gutter)):
            gutter = int(written[1])
        if type(gutter) is not int or not 0 <= gutter <= widest:
            raise InputError(f"must be a whole number of millimetres from 0 to {widest}")
    return gutter


def _bound(table: Listed, volume: Layout, with_decimal: bool) -> Listed:
    """On the volume's paper."""
    layout = table.definition.layout
    if table.section.data["table"] in NAMES and volume.paper != layout.paper:
        layout = replace(layout, rows=0, blocks=0)  # ours were chosen for A4
    decimal = volume.decimal if with_decimal else layout.decimal
    layout = replace(layout, paper=volume.paper, gutter=volume.gutter, decimal=decimal)
    return table._replace(definition=replace(table.definition, layout=layout))
