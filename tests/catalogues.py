"""Bring the catalogues in tables/locale/ in step with the source, or begin a new one.

python tests/catalogues.py [CODE]
"""

import ast
import re
import sys
from pathlib import Path

from babel.messages.catalog import Catalog
from babel.messages.pofile import read_po, write_po
from jinja2.ext import extract_from_ast

from hilfstafeln.appendix.catalogue import NAMES, built_in
from hilfstafeln.appendix.definitions import TEXTS
from hilfstafeln.appendix.published.examples import examples
from hilfstafeln.appendix.published.figures import published
from hilfstafeln.appendix.volumes import read_volume
from hilfstafeln.formulas.units import UNITS
from hilfstafeln.geodesy.known_ellipsoids import KNOWN
from hilfstafeln.geodesy.quantities import QUANTITIES, SEVENTH
from hilfstafeln.typeset.markup.engine import environment_of

ROOT = Path(__file__).parents[1]
LOCALE = ROOT / "tables" / "locale"
_LITERALS = {"gettext": 1, "phrase": 1, "ngettext": 2}  # how many arguments are messages
_NO_WORDS = re.compile(r"\\[a-zA-Z]+|\b(?:log|ln|sin|cos|tan|ab|km|gon|Loewe)(?![a-z])")


def in_the_source():
    for path in sorted((ROOT / "tables").rglob("*.py")):
        text = path.read_text(encoding="utf-8")
        nodes = ast.walk(ast.parse(text)) if "languages import" in text else ()
        for call in sorted((x for x in nodes if isinstance(x, ast.Call)), key=lambda x: x.lineno):
            texts = call.args[: _LITERALS.get(getattr(call.func, "id", ""), 0)]
            assert not any(isinstance(x, ast.JoinedStr) for x in texts), f"{path}:{call.lineno}"
            if texts and all(isinstance(x, ast.Constant) for x in texts):
                yield path, texts[0].value if len(texts) == 1 else tuple(x.value for x in texts)


def in_the_templates():
    for folder, ending in ("html", "html"), ("latex", "tex"):
        for path in sorted((ROOT / "templates" / folder).glob(f"*.{ending}")):
            text = path.read_text(encoding="utf-8")
            if "_(" in text:
                tree = environment_of(folder).parse(text)
                for _, _, (message, *_) in extract_from_ast(tree, ["_"], babel_style=False):
                    yield path, message


def in_the_data():
    """Those of its texts that have words, and are not mere symbols."""
    volume = read_volume()
    of_quantities = ("meaning", "label", "tex", "shown", "source")
    texts = {
        "appendix/appendix.toml": [volume.title, volume.subtitle, volume.preface.text],
        **{f"appendix/toml/{x}.toml": [getattr(built_in(x), key) for key in TEXTS] for x in NAMES},
        "geodesy/quantities.py": [
            SEVENTH,
            *(getattr(q, key) for q in QUANTITIES.values() for key in of_quantities),
        ],
        "formulas/units.py": [unit.definition for unit in UNITS.values()],
        "geodesy/known_ellipsoids.py": [description for _, description in KNOWN.values()],
        "appendix/published": [
            *(example.title for example in examples().values()),
            *(text for x in published() for text in (x.source, x.what, x.cause)),
        ],
    }
    for name, found in texts.items():
        for text in found:
            if re.search("[a-z]{2}", _NO_WORDS.sub("", text)):
                yield ROOT / "tables" / name, str(text)


def extracted():
    template = Catalog()
    for path, message in (*in_the_source(), *in_the_templates(), *in_the_data()):
        template.add(message, locations=[(path.relative_to(ROOT).as_posix(), None)])
    return template


def read(path):
    with path.open("rb") as file:
        return read_po(file)


def update(path, template):
    """The head of the file is its translator's; Babel would drop the name for LaTeX from it."""
    if path.exists():
        catalogue, head = read(path), path.read_bytes().partition(b"\n\n")[0]
    else:
        catalogue = Catalog(path.stem)
        fields = {"Language": path.stem, "Content-Type": "text/plain; charset=utf-8"}
        fields |= {"Plural-Forms": catalogue.plural_forms, "X-Babel": ""}
        lines = ['msgid ""', 'msgstr ""', *(f'"{key}: {x}\\n"' for key, x in fields.items())]
        head = "\n".join(lines).encode()
    catalogue.update(template, no_fuzzy_matching=True)
    with path.open("wb") as file:
        file.write(head + b"\n\n")
        write_po(file, catalogue, width=100, omit_header=True)
    lacking = [x for x in catalogue if x.id and not (all(x.string) and x.string)]
    print(f"{path.name}: {len(lacking)} of {len(catalogue)} messages lack their translation")


if __name__ == "__main__":
    messages = extracted()
    for path in {*LOCALE.glob("*.po"), *(LOCALE / f"{code}.po" for code in sys.argv[1:])}:
        update(path, messages)
